"""The parts of a source instance that rules match, and the sizes that they may ask for.

A fact is an edge or a membership: what two instances of one size can differ in.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from math import comb
from typing import Literal, TypeAlias

from problems import Formula, Graph, InputError, Membership, Problem, Vertex, edge
from problems.base import ColoredGraphProblem, SetSystemProblem
from problems.shapes.anatomy import anatomy
from problems.shapes.attached import WeightsShape
from problems.shapes.colored import ColoredGraphShape
from problems.shapes.formulas import FormulaShape
from problems.shapes.graphs import DigraphShape, GraphShape
from problems.shapes.set_system import SetSystemShape
from problems.size_limits import require_within
from problems.vertices import Absent, Fact
from reductions.rules.cliques import cliques

Kind: TypeAlias = Literal[
    "once", "vertex", "edge", "non_edge", "clique", "star", "element", "set", "membership", "arc", "variable", "clause"
]
OF_FORMULAS = ("variable", "clause")
SIZED = ("clique", "star")
"""These matches have any order, and a rule gets them as one tuple."""
Reasons: TypeAlias = tuple[Fact | Absent, ...]
Match: TypeAlias = tuple[Sequence[Vertex], Reasons]
"""Its vertices, elements or sets, and the facts that make it one."""


class Source:
    """An instance as rules see it. A whole one has every possible fact, and each pair is a non-edge as well."""

    kinds: tuple[Kind, ...]
    size_names: tuple[str, ...]
    count_names: tuple[str, ...] = ("m",)
    vertices: Sequence[Vertex]
    """A network starts with these."""
    classes: Sequence[Sequence[Vertex]]
    color: Mapping[Vertex, int]
    """Only a coloured graph has these two. Colours count from 1."""

    def __init__(self, instance: Problem, *, is_whole: bool = False) -> None:
        self._parameters = {shape.field: shape.of(instance) for shape in anatomy(type(instance)).parameters}
        self.parameter = next(iter(self._parameters.values()), 0)
        self.is_whole = is_whole

    def sizes(self) -> dict[str, int]:
        """The parameters, and those of `size_names`."""
        return {"n": len(self.vertices)} | self._parameters

    def fact_count(self) -> int:
        raise NotImplementedError

    def counts(self) -> dict[str, int]:
        """What the question may ask for, if the target is not BNSL."""
        return {"m": self.fact_count()}

    def matches(self, kind: Kind, order: int) -> Iterable[Match]:
        """`order` is that of a clique or a star."""
        raise NotImplementedError

    def around(self, kind: Kind, item: Vertex) -> Iterable[tuple[Vertex, Fact]]:
        """The facts about an item, each with its other end."""
        raise NotImplementedError

    def class_of(self, v: Vertex) -> Sequence[Vertex]:
        return self.classes[self.color[v] - 1]


class GraphSource(Source):
    kinds: tuple[Kind, ...] = ("once", "vertex", "edge", "non_edge", "clique", "star")
    size_names: tuple[str, ...] = ("n",)
    count_names: tuple[str, ...] = ("m", "non_edges", "isolated")

    def __init__(self, instance: Problem, *, is_whole: bool = False) -> None:
        super().__init__(instance, is_whole=is_whole)
        self.graph: Graph = anatomy(type(instance)).carriers[0].of(instance)
        self.vertices = self.graph.vertices

    def fact_count(self) -> int:
        return len(self.graph.edges)

    def counts(self) -> dict[str, int]:
        n, m = self.graph.order, self.fact_count()
        return {
            "m": m,
            "non_edges": comb(n, 2) - m,
            "isolated": n - len({v for ends in self.graph.edges for v in ends}),
        }

    def matches(self, kind: Kind, order: int) -> Iterable[Match]:
        if kind == "non_edge":
            pairs = self.graph.edges if self.is_whole else self._non_edges()
            return ((pair, (Absent(edge(*pair)),)) for pair in pairs)
        if kind == "edge":
            return ((pair, (frozenset(pair),)) for pair in self.graph.edges)
        if kind == "vertex" or order == 1:
            return (((v,), ()) for v in self.vertices)
        if order == 0:
            return [((), ())]
        if kind == "star":
            return self._stars(order - 1)
        return ((clique, tuple(map(frozenset, combinations(clique, 2)))) for clique in cliques(self.graph, order))

    def _stars(self, leaf_count: int) -> Iterator[Match]:
        leaf_count = min(leaf_count, len(self.vertices))  # no more exist, and a huge number overflows
        count = sum(comb(len(self.graph.neighbors(v)), leaf_count) for v in self.vertices)
        require_within("construction", count, f"the number of stars with {leaf_count} leaves")
        for v in self.vertices:
            for leaves in combinations(self.graph.neighbors(v), leaf_count):  # these come in the graph's order
                yield (v, *leaves), tuple([edge(u, v) for u in leaves])

    def _non_edges(self) -> Iterator[tuple[Vertex, Vertex]]:
        return (pair for pair in combinations(self.vertices, 2) if not self.graph.has_edge(*pair))

    def around(self, kind: Kind, item: Vertex) -> Iterable[tuple[Vertex, Fact]]:
        return ((u, edge(u, item)) for u in self.graph.neighbors(item))


class ColoredSource(GraphSource):
    size_names = ("n", "colors")

    def __init__(self, instance: ColoredGraphProblem, *, is_whole: bool = False) -> None:
        super().__init__(instance, is_whole=is_whole)
        self.classes = instance.classes
        self.color = instance.colors()

    def sizes(self) -> dict[str, int]:
        return super().sizes() | {"colors": len(self.classes)}

    def counts(self) -> dict[str, int]:
        counts = super().counts()
        return counts | {"non_edges": counts["non_edges"] - sum(comb(len(members), 2) for members in self.classes)}

    def _non_edges(self) -> Iterator[tuple[Vertex, Vertex]]:
        """Only between two classes. The graph lists its vertices class by class."""
        end = 0
        for members in filter(None, self.classes):
            end += len(members)
            later = self.vertices[end:]
            yield from ((u, v) for u in members for v in later if not self.graph.has_edge(u, v))


class DigraphSource(GraphSource):
    kinds = ("once", "vertex", "arc")
    count_names = ("m", "isolated")

    def matches(self, kind: Kind, order: int) -> Iterable[Match]:
        return ((arc, ()) for arc in self.graph.edges) if kind == "arc" else super().matches(kind, order)


class FormulaSource(Source):
    kinds = ("once", "variable", "clause")
    size_names = ("n",)
    count_names = ("m", "isolated")

    def __init__(self, instance: Problem, *, is_whole: bool = False) -> None:
        super().__init__(instance, is_whole=is_whole)
        formula: Formula = anatomy(type(instance)).carriers[0].of(instance)
        self.vertices, self._clauses = range(1, formula.variables + 1), formula.clauses

    def fact_count(self) -> int:
        return len(self._clauses)

    def counts(self) -> dict[str, int]:
        used = {abs(literal) for clause in self._clauses for literal in clause}
        return {"m": self.fact_count(), "isolated": len(self.vertices) - len(used)}

    def matches(self, kind: Kind, order: int) -> Iterable[Match]:
        return (((x,), ()) for x in self.vertices) if kind == "variable" else ((clause, ()) for clause in self._clauses)


class SetSource(Source):
    kinds = ("once", "element", "set", "membership")
    size_names = ("n", "set_count")

    def __init__(self, instance: SetSystemProblem, *, is_whole: bool = False) -> None:
        super().__init__(instance, is_whole=is_whole)
        self._instance = instance
        self.vertices = instance.universe
        self.sets = instance.sets

    def sizes(self) -> dict[str, int]:
        return super().sizes() | {"set_count": len(self.sets)}

    def fact_count(self) -> int:
        return sum(map(len, self.sets.values()))

    def matches(self, kind: Kind, order: int) -> Iterable[Match]:
        if kind == "membership":
            return (((u, X), (Membership(u, X),)) for X, members in self.sets.items() for u in members)
        items = self.sets if kind == "set" else self.vertices
        return (((item,), ()) for item in items)

    def around(self, kind: Kind, item: Vertex) -> Iterable[tuple[Vertex, Fact]]:
        if kind == "set":
            return ((u, Membership(u, item)) for u in self.sets[item])
        return ((X, Membership(item, X)) for X in self._holders[item])

    @cached_property
    def _holders(self) -> dict[Vertex, list[Vertex]]:
        return self._instance.holders()


_SOURCES: dict[type, type[Source]] = {
    GraphShape: GraphSource,
    ColoredGraphShape: ColoredSource,
    SetSystemShape: SetSource,
    DigraphShape: DigraphSource,
    FormulaShape: FormulaSource,
}


def source_type(problem: type[Problem]) -> type[Source]:
    if isinstance(problem, type) and issubclass(problem, Problem):
        shapes = anatomy(problem)
        has_only_weights = all(type(shape) is WeightsShape for shape in shapes.attached)
        if len(shapes.carriers) == 1 and has_only_weights and type(shapes.carriers[0]) in _SOURCES:
            return _SOURCES[type(shapes.carriers[0])]
    name = getattr(problem, "name", repr(problem))
    raise InputError(f"rules start from a graph, a digraph, a formula or a set system with parameters, not from {name}")


def has_unit_weights(instance: Problem) -> bool:
    """Rules cannot see weights, so they take only such instances."""
    return all(weight == 1 for shape in anatomy(type(instance)).attached for weight in shape.numbers(instance))
