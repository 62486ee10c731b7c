"""What the finder may ask of a gadget's drawing: small degrees, a plane drawing in a disc, and a rotation."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from random import Random

from problems import Vertex
from problems.local.form import Form
from problems.local.media import Clauses, NonEdges
from problems.local.structure import Element, Link
from reductions.pieces.piece import Piece

Edge = tuple[Hashable, Hashable]
_OBSTRUCTIONS_PER_ROUND = 2


@dataclass(frozen=True)
class Restrictions:
    max_degree: int | None = None
    planar: bool = False
    symmetric: bool = False
    max_weight: int = 1
    """Of a link, where links have weights or may repeat."""


def drawn(form: Form, link: Link) -> list[Edge]:
    """The edges that stand for a link. A clause is a node of its own, and a linear term is not drawn."""
    if isinstance(form.medium, Clauses):
        return [(link, end) for end in dict.fromkeys(link.ends)]
    u, v = link.ends
    return [] if u == v else [(u, v)]


def touches(form: Form, link: Link, site: Vertex) -> bool:
    return any(site in edge for edge in drawn(form, link))


def _with_a_wheel(form: Form, terminals: Sequence[Vertex], links: Sequence[Link]) -> list[Edge]:
    """This is planar iff the links can be drawn in a disc, with the terminals around its edge in order."""
    rim = [node for t in terminals for node in (t, object())]  # a node between two keeps their own edge apart
    centre = object()
    wheel: list[Edge] = [*pairwise([*rim, *rim[:1]]), *((centre, node) for node in rim)]
    return wheel + [edge for link in links for edge in drawn(form, link)]


def is_within(piece: Piece, restrictions: Restrictions) -> bool:
    """Are its degrees and its drawing as they should be? This judges the instance, with another planarity test."""
    import networkx as nx

    form, (sites, links) = piece.form, piece.structure
    if isinstance(form.medium, NonEdges):
        links = tuple(map(Link, form.medium.carrier.of(piece.instance()).edges))
    most = restrictions.max_degree
    if most is not None and any(sum(touches(form, link, site) for link in links) > most for site in sites):
        return False
    return not restrictions.planar or bool(nx.is_planar(nx.Graph(_with_a_wheel(form, piece.terminals, links))))


class Planarity:
    """For pieces that are made of some of these groups of links. Each of the permutations only renames a piece."""

    def __init__(self, empty: Piece, groups: Sequence[Sequence[Link]], permutations: Sequence[Sequence[int]]) -> None:
        number: dict[Hashable, int] = {}

        def numbered(edges: Iterable[Edge]) -> list[tuple[int, int]]:
            return [(number.setdefault(u, len(number)), number.setdefault(v, len(number))) for u, v in edges]

        self._wheel = numbered(_with_a_wheel(empty.form, empty.terminals, ()))
        self._edges = [numbered(edge for link in group for edge in drawn(empty.form, link)) for group in groups]
        self._permutations = [range(len(groups)), *permutations]
        self._random = Random(0)

    def obstructions(self, present: list[int]) -> list[list[int]]:
        """Sets of groups that cannot be drawn, though any fewer can. There are none iff those present can be drawn."""
        if self._can_be_drawn(present):
            return []
        found = []
        for _ in range(_OBSTRUCTIONS_PER_ROUND):
            needed = present
            for i in self._random.sample(present, len(present)):
                if not self._can_be_drawn(fewer := [j for j in needed if j != i]):
                    needed = fewer
            found += [sorted(to[i] for i in needed) for to in self._permutations]
        return [list(groups) for groups in dict.fromkeys(map(tuple, found))]

    def _can_be_drawn(self, groups: Sequence[int]) -> bool:
        import rustworkx

        graph: rustworkx.PyGraph[None, None] = rustworkx.PyGraph(multigraph=False)
        graph.extend_from_edge_list([*self._wheel, *(edge for i in groups for edge in self._edges[i])])
        return rustworkx.is_planar(graph)


def rotations(terminals: Sequence[Vertex], inner: Sequence[Vertex]) -> Iterator[dict[Vertex, Vertex]]:
    """Each way, up to names, in which the inner sites can turn while each terminal moves on to the next."""
    turn = dict(pairwise([*terminals, *terminals[:1]]))
    lengths = [length for length in range(max(len(terminals), 1), 0, -1) if len(terminals) % length == 0]
    for cycles in _cycles(list(inner), lengths):
        yield turn | {site: following for cycle in cycles for site, following in pairwise([*cycle, cycle[0]])}


def _cycles(sites: list[Vertex], lengths: Sequence[int]) -> Iterator[list[list[Vertex]]]:
    """Cuts of the sites into runs of these lengths, longest first. A set never turns into an element."""
    if not sites:
        yield []
        return
    for i, length in enumerate(lengths):
        run, rest = sites[:length], sites[length:]
        if len(run) == length and len({isinstance(site, Element) for site in run}) == 1:
            starts_anew = bool(rest) and isinstance(rest[0], Element) != isinstance(run[0], Element)
            for others in _cycles(rest, lengths if starts_anew else lengths[i:]):
                yield [run, *others]


def renamings(inner: Sequence[Vertex], rotation: Mapping[Vertex, Vertex]) -> Iterator[dict[Vertex, Vertex]]:
    """Some permutations of the inner sites that keep the rotation: one cycle turns, or two change places."""
    cycles: list[list[Vertex]] = []
    for site in inner:
        if cycles and rotation.get(cycles[-1][-1]) == site:
            cycles[-1].append(site)
        else:
            cycles.append([site])
    for cycle in cycles:
        for shift in range(1, len(cycle)):
            yield dict(zip(cycle, cycle[shift:] + cycle[:shift], strict=True))
    for first, second in combinations(cycles, 2):
        if len(first) == len(second) and isinstance(first[0], Element) == isinstance(second[0], Element):
            yield dict(zip(first + second, second + first, strict=True))
