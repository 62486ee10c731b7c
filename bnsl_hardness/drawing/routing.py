"""Bends each link around the nodes in its way, and apart from a link between the same two nodes."""

from collections import Counter

from bnsl_hardness.drawing.scene import NODE_HEIGHT, Node, Scene, on_curve

_CLEARANCE = 9
_TIMES = [step / 300 for step in range(301)]
_MARK_ROOM = 32
_MARK_STEPS = sorted(range(8, 41), key=lambda step: abs(step - 24))  # of 48
Path = tuple[complex, complex, complex]
_BENDS = (0, *(side * size for size in (26, 48, 72, 100, 132, 170, 215) for side in (1, -1)))


def gap(point: complex, node: Node) -> float:
    """The distance from a node's outline, which is a pill; negative inside."""
    offset = point - node.at
    return abs(complex(max(abs(offset.real) - (node.label.width - NODE_HEIGHT) / 2, 0), offset.imag)) - NODE_HEIGHT / 2


def route(scene: Scene) -> None:
    nodes = scene.nodes
    centre = sum(node.at for node in nodes) / max(len(nodes), 1)
    pairs = [frozenset((link.tail, link.head)) for link in scene.links]
    count = Counter(pairs)
    controls: dict[frozenset[int], list[complex]] = {}
    titles = [Node(box.label, "", box.label_at) for box in scene.boxes]
    for link, pair in zip(scene.links, pairs, strict=True):
        start, end = nodes[link.tail].at, nodes[link.head].at
        middle, across = (start + end) / 2, (end - start) * 1j / abs(end - start)
        if ((middle - centre) * across.conjugate()).real < 0:  # bend outwards first
            across = -across
        others = [*(node for i, node in enumerate(nodes) if i not in pair), *titles]
        taken, best = controls.setdefault(pair, []), (-1e9, middle)
        for bend in _BENDS[count[pair] > 1 :]:
            control = middle + bend * across
            if all(abs(control - other) > 20 for other in taken):
                room = _room((start, control, end), others, best[0])
                best = max(best, (room, control), key=lambda option: option[0])
                if room >= _CLEARANCE:
                    break
        taken.append(best[1])
        link.path = _trimmed((start, best[1], end), nodes[link.tail], nodes[link.head])
    _place_marks(scene)


def _room(path: Path, obstacles: list[Node], enough: float) -> float:
    """The least gap along a curve, or any that is not above `enough`."""
    chord, bulge = path[2] - path[0], abs(path[1] - (path[0] + path[2]) / 2) / 2
    length, room = abs(chord), float(_CLEARANCE)
    steps = max(8, int(length / 14))
    for node in obstacles:
        offset, reach = (node.at - path[0]) * chord.conjugate() / length, node.label.width / 2 + _CLEARANCE
        if abs(offset.imag) < bulge + reach:  # the curve advances evenly along its chord
            first, last = (int((offset.real + side * reach) / length * steps) for side in (-1, 1))
            near = range(max(first, 1), min(last + 1, steps))
            room = min([room, *(gap(on_curve(path, step / steps), node) for step in near)])
            if room <= enough:
                break
    return room


def _place_marks(scene: Scene) -> None:
    """A cross or a weight stands where it can mean only its own link, and else near the middle."""
    marked = [link for link in scene.links if link.is_cut or link.weight]
    if not marked:
        return
    import numpy as np

    curves = np.array([[on_curve(link.path, t / 48) for t in range(49)] for link in scene.links])
    marks = [node.at for node in scene.nodes]
    for link in marked:
        own = next(i for i, other in enumerate(scene.links) if other is link)
        places = curves[own, _MARK_STEPS]
        others = np.concatenate([np.delete(curves, own, 0).ravel(), [np.inf]])
        room = np.minimum(abs(places[:, None] - others).min(1), abs(places[:, None] - marks).min(1) - NODE_HEIGHT / 4)
        link.mark = complex(places[np.minimum(room, _MARK_ROOM).argmax()])
        marks.append(link.mark)


def _trimmed(path: Path, tail: Node, head: Node) -> Path:
    """The part of a curve between the outlines of its two nodes."""
    a = next((t for t in _TIMES if gap(on_curve(path, t), tail) > 0), 0.0)
    b = next((t for t in reversed(_TIMES) if gap(on_curve(path, t), head) > 1), 1.0)
    control = (1 - a) * (1 - b) * path[0] + (a * (1 - b) + b * (1 - a)) * path[1] + a * b * path[2]
    return on_curve(path, a), control, on_curve(path, b)
