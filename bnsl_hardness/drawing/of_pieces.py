"""The scene of a piece. A graph has its terminals around it, in order, and as few crossings as a few tries give."""

import cmath
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import pi
from typing import Any

from bnsl_hardness.drawing.compact import compact
from bnsl_hardness.drawing.of_instances import unrouted
from bnsl_hardness.drawing.routing import route
from bnsl_hardness.drawing.scene import Label, Scene
from problems import Gadget
from problems.local.media import Edges, NonEdges
from problems.local.structure import Element
from reductions.pieces.piece import Piece

_TRIES = 12
_NEAREST = 26  # between the outlines of two nodes
_LEAST_RADIUS = 90
Places = list[complex]


def piece_scene(piece: Piece, certificate: Any = None, *, may_mix: bool = False) -> Scene:
    """With `may_mix`, the terminals leave their circle if the picture would be too large to read."""
    scene = unrouted(piece.instance(), certificate)
    name = piece.form.medium.names(piece.structure.sites)
    sorts = {t: "element" if isinstance(t, Element) else piece.form.medium.site_sort for t in piece.terminals}
    number = {(node.part.sort, node.part.item): i for i, node in enumerate(scene.nodes) if node.part}
    terminals = [number[sort, name[t]] for t, sort in sorts.items() if scene.nodes]
    for node in (scene.nodes[i] for i in terminals):
        node.kind = "chosen terminal" if node.kind == "chosen" else "terminal"
    for site in piece.structure.sites if scene.nodes else ():
        if isinstance(site, Gadget) and name[site] != site:  # a variable that has a name besides its number
            variable: Any = name[site]
            for sign, literal in ((1, site), (-1, -site)):
                scene.nodes[number["variable", sign * variable]].label = Label.of(literal)
    if isinstance(piece.form.medium, Edges | NonEdges) and len(scene.nodes) > 1:
        _lay_out(scene, terminals)
        if may_mix:
            compact(scene)
    route(scene)
    return scene


def _lay_out(scene: Scene, terminals: Sequence[int]) -> None:
    edges = [(link.tail, link.head) for link in scene.links]
    best = min(_layouts(len(scene.nodes), edges, terminals), key=lambda at: _clutter(at, edges))
    pairs = combinations(zip(scene.nodes, best, strict=True), 2)
    scales = [((u.label.width + v.label.width) / 2 + _NEAREST) / abs(here - there) for (u, here), (v, there) in pairs]
    for node, at in zip(scene.nodes, best, strict=True):
        node.at = at * max(_LEAST_RADIUS, *scales)


def _layouts(count: int, edges: Sequence[tuple[int, int]], terminals: Sequence[int]) -> Iterator[Places]:
    """Within the unit circle, on which the terminals stand clockwise from the left."""
    import numpy as np

    adjacent = np.zeros((count, count))
    for u, v in edges:
        adjacent[u, v] = adjacent[v, u] = 1
    is_free = np.array([i not in terminals for i in range(count)])
    randoms = map(np.random.default_rng, range(_TRIES))
    # One row per try, so that they all take each step together.
    at = np.array([random.uniform(-0.5, 0.5, count) + 1j * random.uniform(-0.5, 0.5, count) for random in randoms])
    at[:, list(terminals)] = [-cmath.exp(2j * pi * i / len(terminals)) for i in range(len(terminals))]
    length = (0.6 + np.arange(_TRIES)[:, None, None] % 3 / 4) / count**0.5  # of an edge at rest
    for step in range(300):
        apart = at[:, :, None] - at[:, None, :]
        distance = np.maximum(abs(apart), 1e-3)
        force = -(adjacent * apart * distance / length).sum(2)
        if step >= 40:  # edges pull alone at first, which untangles them; now all nodes push each other away
            force += (apart * length**2 / distance**2).sum(2)
        at += is_free * force / np.maximum(abs(force), 1) * 0.1 * (1 - step / 300)
        at /= np.where(is_free, np.maximum(abs(at) / 0.92, 1), 1)
    for places in at:
        yield [complex(place) for place in places]


def _clutter(at: Places, edges: Sequence[tuple[int, int]]) -> float:
    """Crossings, and how close the nearest two nodes are."""

    def side(u: int, v: int, w: int) -> float:
        return ((at[v] - at[u]).conjugate() * (at[w] - at[u])).imag

    pairs = combinations(edges, 2)
    crossings = sum(side(a, b, c) * side(a, b, d) < 0 > side(c, d, a) * side(c, d, b) for (a, b), (c, d) in pairs)
    nearest = min(abs(here - there) for here, there in combinations(at, 2))
    return crossings + 0.3 / (nearest + 1e-9)
