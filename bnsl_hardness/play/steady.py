"""Keeps a picture still from one edit to the next: old nodes stay, and new ones go where there is room."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from bnsl_hardness.drawing.scene import NODE_HEIGHT, Box, Label, Node, Scene
from bnsl_hardness.parts import part_id

Places = dict[str, complex]
"""By part. `low` and `high` are the corners of the frame, and a box goes by its title."""

_GRID = np.add.outer(np.arange(-60, 61), 1j * np.arange(-24, 25)).ravel() * 16
_ROW, _COLUMN, _ANYWHERE = 1 + 0j, 1j, 0j  # in which direction a node looks for room
_OFF_THE_LINE = 5  # times what a step along it costs
_GAP, _COMFORT, _OFF_LINKS = 24, 100, 34
_PADDING, _MARGIN, _LEAST = 12 + 12j, 44 + 26j, 400 + 280j


def settle(scene: Scene, before: Mapping[str, complex]) -> Places:
    """Move the nodes and boxes of a scene that is not yet routed. Returns where they are.

    A box must hold just its members. So one node may have to leave its place, and failing that all do.
    """
    nodes, names = scene.nodes, [part_id(node.part) if node.part else "" for node in scene.nodes]
    fresh, boxes = [node.at for node in nodes], list(scene.boxes)
    if any(node.part and node.part.sort == "cell" for node in nodes):  # a table must keep its rows and columns in line
        return dict(zip(names, fresh, strict=True))
    members = [[i for i, at in enumerate(fresh) if _is_inside(at, box.low, box.high)] for box in boxes]

    def stray(i: int) -> float:
        mates = [before.get(names[j], fresh[j]) for inside in members if i in inside for j in inside]
        return sum(abs(before.get(names[i], fresh[i]) - at) for at in mates)

    titles = {"".join(box.label) for box in boxes}  # where an empty box stood
    for freed in [set(), titles, *({names[i], *titles} for i in sorted(range(len(nodes)), key=stray, reverse=True))]:
        places = _settled(scene, {name: at for name, at in before.items() if name not in freed}, names, members)
        if _boxes_are_true(scene, members):
            return places
        scene.boxes[:] = boxes
        for node, at in zip(nodes, fresh, strict=True):
            node.at = at
    return dict(zip(names, fresh, strict=True))


def _boxes_are_true(scene: Scene, members: Sequence[Sequence[int]]) -> bool:
    for number, (box, inside) in enumerate(zip(scene.boxes, members, strict=True)):
        strangers = [_bounds([node]) for i, node in enumerate(scene.nodes) if i not in inside]
        for low, high in [*strangers, *((other.low, other.high) for other in scene.boxes[:number])]:
            if _is_inside(0j, low - box.high, high - box.low):  # they overlap
                return False
    return True


def _settled(
    scene: Scene, before: Mapping[str, complex], names: Sequence[str], members: Sequence[Sequence[int]]
) -> Places:
    nodes, fresh = scene.nodes, [node.at for node in scene.nodes]
    old = {before[name]: i for i, name in enumerate(names) if name in before}  # no two in one place
    for at, i in old.items():
        nodes[i].at = at
    placed, linked = list(old.values()), {frozenset((link.tail, link.head)) for link in scene.links}
    for i in (i for i in range(len(nodes)) if old and i not in old.values()):
        if mates := [nodes[j] for inside in members if i in inside for j in inside if j in placed]:
            wish, line = mates[-1].at, _COLUMN if _is_upright(mates) else _ROW
        else:  # it moves as its own gadget has moved, or else its row, or else the whole picture
            gadget = [j for j in placed[len(old) :] if {i, j} in linked]
            row = [j for j in placed if abs(fresh[j].imag - fresh[i].imag) < 1 and not scene.boxes]
            shift = complex(np.mean([nodes[j].at - fresh[j] for j in gadget or row or placed]))
            wish, line = fresh[i] + shift, _ROW if row else _ANYWHERE
        spots = wish + _GRID * (line or _ROW)
        cost = abs(_GRID.real) + abs(_GRID.imag) * (_OFF_THE_LINE if line else 1) + _outside(spots, before)
        foreign = [[nodes[j] for j in inside if j in placed] for inside in members if i not in inside]
        nodes[i].at = complex(spots[(cost + _crowding(spots, i, placed, scene, foreign, bool(line))).argmin()])
        placed.append(i)
    places = dict(zip(names, (node.at for node in nodes), strict=True))
    for number, (box, inside) in enumerate(zip(scene.boxes, members, strict=True)):
        key = "".join(box.label)
        stand_in = Node(box.label, "", before.get(key, (box.low + box.high) / 2))
        scene.boxes[number] = _around(box.label, held := [nodes[i] for i in inside] or [stand_in])
        places[key] = held[0].at
    return places


def frame(scene: Scene, before: Mapping[str, complex]) -> tuple[complex, complex]:
    """It starts with room to spare, and only ever grows, so that the picture is seldom scaled."""
    low, high = scene.bounds()
    if "low" in before and "high" in before:
        old_low, old_high = before["low"], before["high"]
        return _corner(min, low, old_low), _corner(max, high, old_high)
    reach = _corner(max, (high - low) / 2 + _MARGIN, _LEAST / 2)
    return (low + high) / 2 - reach, (low + high) / 2 + reach


def _crowding(spots: Any, new: int, placed: list[int], scene: Scene, boxes: list[list[Node]], is_in_line: bool) -> Any:
    nodes, cost = scene.nodes, np.zeros(len(spots))
    own = complex(nodes[new].label.width, NODE_HEIGHT) / 2 + _GAP * (1 + 1j)
    taken = [_around(Label(""), group)[1:3] for group in boxes if group]
    for low, high in [*(_bounds([nodes[j]]) for j in placed), *taken]:
        cost += 1e6 * _is_inside(spots, low - own, high + own)
    if not is_in_line:
        cost += 2 * np.maximum(_COMFORT - abs(spots[:, None] - [nodes[j].at for j in placed]).min(1), 0)
        for link in scene.links:
            if link.tail in placed and link.head in placed:
                start, chord = nodes[link.tail].at, nodes[link.head].at - nodes[link.tail].at
                nearest = start + chord * ((spots - start) / chord).real.clip(0, 1)
                cost += 6 * np.maximum(_OFF_LINKS - abs(spots - nearest), 0)
    return cost


def _outside(spots: Any, before: Mapping[str, complex]) -> Any:
    if "low" not in before or "high" not in before:
        return 0
    return 60 * ~_is_inside(spots, before["low"] + 32 + 32j, before["high"] - 32 - 32j)


def _is_inside(point: Any, low: complex, high: complex) -> Any:
    return (low.real < point.real) & (point.real < high.real) & (low.imag < point.imag) & (point.imag < high.imag)


def _corner(pick: Any, *points: complex) -> complex:
    return complex(pick(point.real for point in points), pick(point.imag for point in points))


def _bounds(nodes: Sequence[Node]) -> tuple[complex, complex]:
    corners = [node.at + side * complex(node.label.width, NODE_HEIGHT) / 2 for node in nodes for side in (-1, 1)]
    return (_corner(min, *corners), _corner(max, *corners))


def _is_upright(nodes: Sequence[Node]) -> bool:
    return abs((nodes[-1].at - nodes[0].at).imag) > abs((nodes[-1].at - nodes[0].at).real)


def _around(title: Label, nodes: Sequence[Node]) -> Box:
    low, high = _bounds(nodes)
    low, high = low - _PADDING, high + _PADDING
    if _is_upright(nodes):
        return Box(title, low, high + 22j, complex((low + high).real / 2, high.imag + 6))
    return Box(title, low - 30, high, complex(low.real - 11, (low + high).imag / 2))
