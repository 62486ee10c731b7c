"""Lays a large scene out anew, so that its labels can be read on a projector."""

from typing import Any

from bnsl_hardness.drawing.scene import NODE_HEIGHT, Scene

SCREEN = 760 + 460j
"""The size of a scene whose labels have 16 pixels in one half of a window of 1280 by 800."""
_WORTH_IT = 1.15  # times larger
_ROUNDS = 300
_GAP = 22
_ROOM, _LEAST_ROOM = 3.4, 2.2  # times the area that the nodes and their gaps take


def shrinkage(scene: Scene) -> float:
    """How much too large it is for the `SCREEN`."""
    low, high = scene.bounds()
    return max((high - low).real / SCREEN.real, (high - low).imag / SCREEN.imag)


def compact(scene: Scene) -> None:
    """Only if it is too large, and much can be gained. Boxes need their own layout."""
    if scene.boxes or not scene.links or (before := shrinkage(scene)) <= _WORTH_IT:
        return
    old = [node.at for node in scene.nodes]
    for node, at in zip(scene.nodes, by_distance(scene), strict=True):
        node.at = at
    if before < _WORTH_IT * shrinkage(scene):
        for node, at in zip(scene.nodes, old, strict=True):
            node.at = at


def by_distance(scene: Scene) -> list[complex]:
    """Distances in the picture follow those in the graph, so each gadget stays together. It has the screen's shape."""
    import numpy as np

    widths = np.array([node.label.width for node in scene.nodes]) + _GAP
    at = _majorized(_steps(scene))
    at = (at - at.mean()) * np.exp(-0.5j * np.angle(((at - at.mean()) ** 2).sum()))  # the long side lies level
    share = widths.sum() * (NODE_HEIGHT + _GAP) / (SCREEN.real * SCREEN.imag)
    size = SCREEN * np.sqrt(np.clip(1, _LEAST_ROOM * share, _ROOM * share))
    longest = max(np.ptp(at.real), 1e-9)
    at = at.real / longest * size.real + 1j * at.imag / max(np.ptp(at.imag), longest / 4) * size.imag
    return [complex(round(place.real), round(place.imag)) for place in _pushed_apart(at, widths)]


def _steps(scene: Scene) -> Any:
    import numpy as np
    from rustworkx import PyGraph, distance_matrix

    graph: PyGraph[Any, Any] = PyGraph()
    graph.add_nodes_from(scene.nodes)
    graph.add_edges_from_no_data([(link.tail, link.head) for link in scene.links])
    steps = distance_matrix(graph)
    steps[(steps == 0) & ~np.eye(len(steps), dtype=bool)] = steps.max() + 1  # between components
    return steps


def _majorized(steps: Any) -> Any:
    """Stress majorization. It starts from classical scaling, and a small circle tells twins apart."""
    import numpy as np

    count = len(steps)
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centring @ steps**2 @ centring / 2)
    circle = np.exp(2j * np.pi * np.arange(count) / count)
    # Projecting the circle makes the start the same whichever signs the eigenvectors have.
    main = vectors[:, values > values[-2] - 1e-6]
    at = main @ (main.T @ circle) * count + 0.1 * circle
    weight = (steps > 0) / np.maximum(steps, 1) ** 2
    for _ in range(_ROUNDS):
        offset = at[:, None] - at[None, :]
        at = (weight * (at[None, :] + steps * offset / np.maximum(abs(offset), 1e-9))).sum(1) / weight.sum(1)
    return at


def _pushed_apart(at: Any, widths: Any) -> Any:
    import numpy as np

    order = np.sign(np.subtract.outer(np.arange(len(at)), np.arange(len(at))))
    straight = np.add.outer(widths, widths) / 2 - NODE_HEIGHT - _GAP  # of the two pills, between their round ends
    for _ in range(_ROUNDS):
        offset = at[:, None] - at[None, :] + order * 1e-3j
        offset = offset - offset.real.clip(-straight, straight)
        overlap = np.maximum(NODE_HEIGHT + _GAP + 8 - abs(offset), 0) * abs(order)
        at = at + (overlap / 2 * offset / np.maximum(abs(offset), 1e-9)).sum(1)
    return at
