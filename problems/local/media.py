"""What the sites and links are for each shape of instance, and the way back from them to an instance."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, combinations, combinations_with_replacement, count, permutations, product
from typing import Any, ClassVar

from problems.errors import InputError
from problems.formula import Formula
from problems.graph import Digraph, Graph
from problems.local.structure import Element, Link, Structure
from problems.shapes.anatomy import Anatomy
from problems.shapes.attached import WeightsShape
from problems.shapes.formulas import FormulaShape
from problems.shapes.graphs import DigraphShape, GraphShape
from problems.shapes.quadratic import QuadraticShape, variables_in
from problems.shapes.set_system import SetSystemShape
from problems.shapes.shape import Draft, Fields
from problems.vertices import Vertex

_WIDEST_NEW_CLAUSE = 3  # where a problem takes any width


class Medium:
    """For one problem, whose instances have one carrier, and perhaps weights on its sites and on its links."""

    site_sort: ClassVar[str] = "vertex"
    link_sort: ClassVar[str] = "edge"
    """As the shapes call them."""
    site_words: ClassVar[tuple[str, str]] = ("vertex", "vertices")
    link_word: ClassVar[str] = "edge"
    is_directed: ClassVar[bool] = False
    has_signed_links: bool = False

    def __init__(self, parts: Anatomy) -> None:
        self.parts = parts
        self.carrier = parts.carriers[0]
        self.site_weights = self._weights_on(self.site_sort)
        self.link_weights = self._weights_on(self.link_sort)
        self.has_signed_links |= self.link_weights is not None and self.link_weights.is_signed

    def _weights_on(self, sort: str) -> WeightsShape | None:
        return next((s for s in self.parts.attached if type(s) is WeightsShape and s.sort == sort), None)

    @property
    def adds_up_links(self) -> bool:
        """Does a link that is written twice count twice? Otherwise the two are one."""
        return self.link_weights is not None

    # From an instance

    def structure(self, instance: Draft) -> Structure:
        return Structure(self.sites(instance), tuple(self.links(instance)))

    def sites(self, instance: Draft) -> dict[Vertex, int]:
        if self.site_weights:
            return dict(self.site_weights.of(instance))
        return dict.fromkeys(self.carrier.items(instance, self.site_sort), 1)

    def links(self, instance: Draft) -> Iterator[Link]:
        raise NotImplementedError

    # To an instance

    def instance(self, structure: Structure, parameter: int | None = None) -> Any:
        fields = self._fields(structure) | {shape.field: parameter for shape in self.parts.parameters}
        if self.site_weights:
            name = self.names(structure.sites)
            weights = {name[site]: weight for site, weight in structure.sites.items() if not isinstance(site, Element)}
            items = self.carrier.items(self.parts.draft(fields), self.site_sort)
            fields[self.site_weights.field] = {item: weights.get(item, 1) for item in items}
        return self.parts.build(fields)

    def names(self, sites: Collection[Vertex]) -> dict[Vertex, Vertex]:
        """What the instance calls each site."""
        return {site: site for site in sites}

    def _fields(self, structure: Structure) -> Fields:
        raise NotImplementedError

    def possible_links(self, sites: Sequence[Vertex], widest: int = _WIDEST_NEW_CLAUSE) -> Iterator[Link]:
        """Each link that these sites could have, once."""
        return map(Link, combinations(sites, 2))


class Edges(Medium):
    kind: ClassVar[Any] = Graph

    def links(self, instance: Draft) -> Iterator[Link]:
        if self.link_weights:
            return (Link(ends, weight) for ends, weight in self.link_weights.of(instance).items())
        return map(Link, self.carrier.of(instance).edges)

    def _fields(self, structure: Structure) -> Fields:
        graph = self.kind(structure.sites, [link.ends for link in structure.links])
        if not self.link_weights:
            return {self.carrier.field: graph}
        weights = dict.fromkeys(graph.edges, 0)
        for (u, v), weight, _ in structure.links:
            weights[(u, v) if (u, v) in weights else (v, u)] += weight
        return {self.carrier.field: graph, self.link_weights.field: weights}


class Arcs(Edges):
    kind = Digraph
    link_word = "arc"
    is_directed = True

    def possible_links(self, sites: Sequence[Vertex], widest: int = 2) -> Iterator[Link]:
        return map(Link, permutations(sites, 2))


class NonEdges(Medium):
    link_sort = link_word = "non-edge"

    def links(self, instance: Draft) -> Iterator[Link]:
        return map(Link, _non_edges(self.carrier.of(instance)))

    def _fields(self, structure: Structure) -> Fields:
        complement = Graph(structure.sites, [link.ends for link in structure.links])
        return {self.carrier.field: Graph(structure.sites, _non_edges(complement))}


def _non_edges(graph: Graph) -> Iterator[tuple[Vertex, Vertex]]:
    return (pair for pair in combinations(graph.vertices, 2) if not graph.has_edge(*pair))


class Clauses(Medium):
    site_sort = "variable"
    link_sort = link_word = "clause"
    site_words = ("variable", "variables")
    carrier: FormulaShape

    @property
    def adds_up_links(self) -> bool:
        return True

    def links(self, instance: Draft) -> Iterator[Link]:
        weights = self.link_weights.of(instance) if self.link_weights else {}
        for i, clause in enumerate(self.carrier.of(instance).clauses):
            yield Link(tuple(map(abs, clause)), weights.get(i, 1), tuple([literal < 0 for literal in clause]))

    def names(self, sites: Collection[Vertex]) -> dict[Vertex, Vertex]:
        """A number stays as it is, and the other sites follow."""
        following = count(1 + max((site for site in sites if type(site) is int), default=0))
        return {site: site if type(site) is int else next(following) for site in sites}

    def _fields(self, structure: Structure) -> Fields:
        number: Mapping[Vertex, Any] = self.names(structure.sites)
        clauses = []
        for link in structure.links:
            literals = zip(link.ends, link.negated, strict=True)
            clause = [-number[x] if is_negated else number[x] for x, is_negated in literals]
            clauses += [clause] * (1 if self.link_weights else link.weight)
        fields: Fields = {self.carrier.field: Formula(max(number.values(), default=0), clauses)}
        if self.link_weights:
            fields[self.link_weights.field] = dict(enumerate(link.weight for link in structure.links))
        return fields

    def possible_links(self, sites: Sequence[Vertex], widest: int = _WIDEST_NEW_CLAUSE) -> Iterator[Link]:
        """A variable may repeat only where the widths are fixed."""
        literals = list(product(sites, (False, True)))
        for width in self.carrier.widths or range(widest + 1):
            for clause in combinations_with_replacement(literals, width):
                ends = tuple([x for x, _ in clause])
                if self.carrier.widths or len(set(ends)) == width:
                    yield Link(ends, 1, tuple([is_negated for _, is_negated in clause]))


class Memberships(Medium):
    """Each element is a site too, which decides nothing."""

    site_sort = "set"
    link_sort = link_word = "membership"
    site_words = ("set or element", "sets and elements")
    is_directed = True

    def sites(self, instance: Draft) -> dict[Vertex, int]:
        return super().sites(instance) | dict.fromkeys(map(Element, instance.universe), 1)

    def links(self, instance: Draft) -> Iterator[Link]:
        return (Link((X, Element(u))) for X, members in self.carrier.of(instance).items() for u in members)

    def names(self, sites: Collection[Vertex]) -> dict[Vertex, Vertex]:
        return {site: site.name if isinstance(site, Element) else site for site in sites}

    def _fields(self, structure: Structure) -> Fields:
        name = self.names(structure.sites)
        sets: dict[Vertex, list[Vertex]] = {X: [] for X in structure.sites if not isinstance(X, Element)}
        for X, u in (link.ends for link in structure.links):
            sets[X].append(name[u])
        return {"universe": [name[u] for u in structure.sites if u not in sets], self.carrier.field: sets}

    def possible_links(self, sites: Sequence[Vertex], widest: int = 2) -> Iterator[Link]:
        pairs = permutations(sites, 2)
        return (Link((X, u)) for X, u in pairs if isinstance(u, Element) and not isinstance(X, Element))


class Terms(Medium):
    """A term's weight is its coefficient. A linear one has the same site at both ends."""

    link_sort = link_word = "term"
    site_words = ("variable", "variables")
    has_signed_links = True

    @property
    def adds_up_links(self) -> bool:
        return True

    def links(self, instance: Draft) -> Iterator[Link]:
        return (Link(ends, coefficient) for ends, coefficient in self.carrier.of(instance).items())

    def _fields(self, structure: Structure) -> Fields:
        terms = [(*link.ends, link.weight) for link in structure.links]
        used = set(variables_in((u, v) for u, v, _ in terms))
        return {self.carrier.field: tuple(chain(terms, ((v, v, 0) for v in structure.sites if v not in used)))}

    def possible_links(self, sites: Sequence[Vertex], widest: int = 2) -> Iterator[Link]:
        return map(Link, combinations_with_replacement(sites, 2))


_MEDIA: dict[type, type[Medium]] = {
    GraphShape: Edges,
    DigraphShape: Arcs,
    FormulaShape: Clauses,
    SetSystemShape: Memberships,
    QuadraticShape: Terms,
}


def medium_of(parts: Anatomy, *, links_are_non_edges: bool = False) -> Medium:
    """Raises InputError unless the problem has one such carrier, weights on sites and links, and one parameter."""
    name = parts.problem.__name__
    kind = _MEDIA.get(type(parts.carriers[0])) if len(parts.carriers) == 1 else None
    if kind is None:
        raise InputError(f"{name} is not about one graph, digraph, formula, set system or set of quadratic terms")
    if links_are_non_edges and kind is not Edges:
        raise InputError(f"only a Graph has non-edges, and {name} has {parts.carriers[0].noun}")
    medium = NonEdges(parts) if links_are_non_edges else kind(parts)
    covered = [medium.carrier, medium.site_weights, medium.link_weights, *parts.parameters[:1]]
    for shape in parts.shapes:
        if shape not in covered:
            raise InputError(f"{name} has the field {shape.field}, which is no weight of a site or a link")
    return medium
