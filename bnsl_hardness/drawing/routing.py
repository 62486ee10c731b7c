"""Bends each link around the nodes in its way, and apart from a link between the same two nodes."""

from bnsl_hardness.drawing.scene import NODE_HEIGHT, Node, Scene, on_curve

_CLEARANCE = 9
_BENDS = (0, *(side * size for size in (26, 48, 72, 100, 132, 170, 215) for side in (1, -1)))


def gap(point: complex, node: Node) -> float:
    """The distance from a node's outline, which is a pill; negative inside."""
    offset = point - node.at
    return abs(complex(max(abs(offset.real) - (node.label.width - NODE_HEIGHT) / 2, 0), offset.imag)) - NODE_HEIGHT / 2


def route(scene: Scene) -> None:
    nodes = scene.nodes
    centre = sum(node.at for node in nodes) / max(len(nodes), 1)
    pairs = [frozenset((link.tail, link.head)) for link in scene.links]
    controls: dict[frozenset[int], list[complex]] = {}
    marks: list[complex] = []
    titles = [Node(box.label, "", box.label_at) for box in scene.boxes]
    for link, pair in zip(scene.links, pairs, strict=True):
        start, end = nodes[link.tail].at, nodes[link.head].at
        middle, across = (start + end) / 2, (end - start) * 1j / abs(end - start)
        if ((middle - centre) * across.conjugate()).real < 0:  # bend outwards first
            across = -across
        others = [
            node for i, node in enumerate(nodes) if i not in pair and abs(node.at - middle) < abs(end - start) + 150
        ]
        others += titles
        taken, best = controls.setdefault(pair, []), (-1e9, middle)
        steps = max(8, int(abs(end - start) / 14))
        for bend in _BENDS[pairs.count(pair) > 1 :]:
            control = middle + bend * across
            if all(abs(control - other) > 20 for other in taken):
                points = [on_curve((start, control, end), step / steps) for step in range(1, steps)]
                room = min((gap(point, node) for point in points for node in others), default=_CLEARANCE)
                best = max(best, (room, control), key=lambda option: option[0])
                if room >= _CLEARANCE:
                    break
        taken.append(best[1])
        link.path = _trimmed((start, best[1], end), nodes[link.tail], nodes[link.head])
        if link.is_cut or link.weight:
            places = [on_curve(link.path, t) for t in (0.5, 0.35, 0.65, 0.25, 0.75)]
            link.mark = max(places, key=lambda place: min([30.0, *(abs(place - mark) for mark in marks)]))
            marks.append(link.mark)


def _trimmed(path: tuple[complex, complex, complex], tail: Node, head: Node) -> tuple[complex, complex, complex]:
    """The part of a curve between the outlines of its two nodes."""
    times = [step / 300 for step in range(301)]
    a = next((t for t in times if gap(on_curve(path, t), tail) > 0), 0.0)
    b = next((t for t in reversed(times) if gap(on_curve(path, t), head) > 1), 1.0)
    control = (1 - a) * (1 - b) * path[0] + (a * (1 - b) + b * (1 - a)) * path[1] + a * b * path[2]
    return on_curve(path, a), control, on_curve(path, b)
