"""Where vertices go: on a ring, in rows, or in boxes, so that the structure of a gadget shows."""

import cmath
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from math import pi, sin
from statistics import fmean
from typing import Any

from bnsl_hardness.drawing.compact import SCREEN
from bnsl_hardness.drawing.scene import NODE_HEIGHT, Box, Label, Node, NodeKind, Scene
from problems import Vertex
from problems.vertices import unique_names

_GAP, _LEAST_GAP, ROW = 44, 14, 112
Arcs = Sequence[tuple[Vertex, Vertex]]


@dataclass
class Layout:
    at: dict[Vertex, complex] = field(default_factory=dict)
    boxes: list[Box] = field(default_factory=list)

    def scene(self, kinds: Mapping[Any, NodeKind], in_order: Iterable[Vertex] = ()) -> tuple[Scene, dict[Vertex, int]]:
        """The nodes, and the number of each vertex's. Of two with one label, the later `in_order` gets the prime."""
        name = unique_names([*in_order, *self.at])
        nodes = [Node(Label.of(v, name[v]), name[v], at, kinds.get(v, "plain")) for v, at in self.at.items()]
        return Scene("", nodes, boxes=self.boxes, is_empty=not nodes), {v: i for i, v in enumerate(self.at)}

    def add_row(self, vertices: Sequence[Vertex], centre: complex, gap: float = _GAP) -> None:
        x = -row_width(vertices, gap) / 2
        for v in vertices:
            self.at[v] = centre + x + Label.of(v).width / 2
            x += Label.of(v).width + gap

    def add_box(self, title: Label, members: Sequence[Vertex], centre: complex, gap: float = 26) -> None:
        """A row in a box, with the title on the side that faces away from the middle."""
        self.add_row(members, centre, gap)
        reach = complex(row_width(members, gap) / 2 + 13, NODE_HEIGHT / 2 + 11)
        left, right = (0, 30) if centre.real > 1 else (30, 0)
        label_at = centre + (reach.real + 11) * (1 if right else -1)
        self.boxes.append(Box(title, centre - reach - left, centre + reach + right, label_at))

    def add_upright_box(self, title: Label, members: Sequence[Vertex], centre: complex) -> None:
        step = NODE_HEIGHT + 28
        self.at |= {v: centre + (i - (len(members) - 1) / 2) * step * 1j for i, v in enumerate(members)}
        widest = max((Label.of(v).width for v in members), default=NODE_HEIGHT)
        reach = complex(widest / 2 + 13, max(len(members), 1) * step / 2)
        self.boxes.append(Box(title, centre - reach, centre + reach + 22j, centre + (reach.imag + 6) * 1j))


def row_width(vertices: Sequence[Vertex], gap: float) -> float:
    return sum(Label.of(v).width + gap for v in vertices) - gap if vertices else NODE_HEIGHT


def _on_circle(count: int, radius: float) -> list[complex]:
    """Clockwise from the top, or from the top left, so that the bottom is level."""
    start = -pi / 2 - (count % 2 == 0) * pi / max(count, 1)
    return [cmath.rect(radius, start + 2 * pi * i / count) for i in range(count)]


def ring(vertices: Sequence[Vertex], hub: Vertex | None = None) -> Layout:
    widest = max((Label.of(v).width for v in (*vertices, hub) if v is not None), default=0)
    count = len(vertices)
    radius = (widest + (92 if count < 9 else 36)) / 2 / sin(pi / max(count, 2))
    places = _on_circle(count, radius if hub is None else max(radius, widest + 84))
    layout = Layout(dict(zip(vertices, places, strict=True)))
    if hub is not None:
        layout.at[hub] = -95j if count == 2 else 0j
    return layout


def ring_of_classes(classes: Sequence[Sequence[Vertex]], spread: float = 0) -> Layout:
    """Boxes at the sides stand upright, so that each box shows its long side to the others."""
    layout, count = Layout(), len(classes)
    longest = max((max(row_width(members, 26), 64 * len(members)) for members in classes), default=0)
    if count <= 2:
        places = [0j, (130 + spread) * 1j]
    else:
        places = _on_circle(count, (longest + 110 + spread) / 2 / sin(pi / count))
        places = [place * (1 if count % 2 else cmath.rect(1, pi / count)) for place in places]
    for color, (members, centre) in enumerate(zip(classes, places, strict=False), 1):
        add = layout.add_upright_box if abs(centre.real) > abs(centre.imag) else layout.add_box
        add(Label("C", str(color)), members, centre)
    return layout


def rows(layers: Iterable[Sequence[Vertex]], arcs: Arcs = (), *, keep: Sequence[Vertex] = ()) -> Layout:
    """One row per layer. Apart from the row `keep`, vertices move towards their neighbours."""
    layout, listed = Layout(), [list(layer) for layer in layers if layer]
    for sweep in range(4):
        for y, layer in enumerate(listed):
            if sweep and layer != list(keep):
                around = {v: [layout.at[b if a == v else a].real for a, b in arcs if v in (a, b)] for v in layer}
                layer.sort(key=lambda v: fmean(around[v] or [layout.at[v].real]))
            room = (SCREEN.real - row_width(layer, 0)) / len(layer)
            layout.add_row(layer, y * ROW * 1j, min(max(room, _LEAST_GAP), _GAP))
    # Short rows are spread out, so that links run steeply and not along a row.
    reach = max((abs(place.real) for place in layout.at.values()), default=0)
    for layer in listed:
        if own := max(abs(layout.at[v].real) for v in layer):
            stretch = max(1, min(reach / own * (1 - 0.6 / len(layer)) / (1 - 0.6 / max(map(len, listed))), 2.5))
            layout.at |= {v: complex(layout.at[v].real * stretch, layout.at[v].imag) for v in layer}
    return layout


def by_depth(vertices: Sequence[Vertex], arcs: Arcs, widest_row: int = 12) -> Layout:
    """A DAG with every arc pointing down, and its isolated vertices last. Anything else goes on a ring."""
    parents = {v: [a for a, b in arcs if b == v] for v in vertices}
    try:
        order = list(TopologicalSorter(parents).static_order())
    except CycleError:
        return ring(vertices)
    linked = {v for arc in arcs for v in arc}
    depth: dict[Vertex, int] = {}
    for v in order:
        depth[v] = 1 + max((depth[u] for u in parents[v]), default=-1) if v in linked else len(vertices)
    layers = [[v for v in vertices if depth[v] == level] for level in sorted(set(depth.values()))]
    return rows((layer[i : i + widest_row] for layer in layers for i in range(0, len(layer), widest_row)), arcs)
