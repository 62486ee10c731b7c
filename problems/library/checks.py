"""What the literal checkers of several problems share. None of it uses a model."""

from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from itertools import combinations
from numbers import Integral

from problems.base import ColoredGraphProblem
from problems.errors import InvalidCertificate
from problems.formula import Formula
from problems.graph import Digraph, Graph
from problems.shapes.formulas import clause_text
from problems.support.wording import braces, counted
from problems.vertices import Vertex, quoted

Pair = tuple[Vertex, Vertex]


def _members(certificate: object, what: str) -> list[Vertex]:
    """A dict counts as its keys, unless it marks some of them as not chosen."""
    if isinstance(certificate, str) or not isinstance(certificate, Collection):
        raise InvalidCertificate(f"expected a collection of {what}, not {type(certificate).__name__}")
    if isinstance(certificate, Mapping) and any(value is False for value in certificate.values()):
        raise InvalidCertificate(f"expected a collection of {what}, not a dict that says False of some")
    return list(certificate)


def distinct_members(certificate: object, known: Container[Vertex], what: str) -> list[Vertex]:
    """The certificate as a list, if it is a collection of different, known items."""
    members = _members(certificate, f"{what} names")
    seen = set()
    for item in members:
        try:
            is_known = item in known
        except TypeError:  # it has no hash
            is_known = False
        if not is_known:
            raise InvalidCertificate(f"{quoted(item)} is no {what} of the instance")
        if item in seen:
            raise InvalidCertificate(f"{what} {quoted(item)} is used twice", at=[item])
        seen.add(item)
    return members


def distinct_edges(certificate: object, graph: Graph | Digraph) -> list[Pair]:
    """The certificate as a list of the graph's own pairs, if it names different edges or arcs."""
    given = [_frozen(ends) for ends in _members(certificate, "pairs")]
    own_pair: dict[object, Pair] = {pair: pair for pair in graph.edges}
    if isinstance(graph, Graph):
        own_pair |= {spelling: pair for pair in graph.edges for spelling in (pair[::-1], frozenset(pair))}
    what = "edge" if isinstance(graph, Graph) else "arc"
    spellings = distinct_members(given, own_pair, what)
    pairs = [own_pair[spelling] for spelling in spellings]
    distinct_members(pairs, own_pair, what)  # one edge may be spelled in two ways
    return pairs


def _frozen(ends: object) -> object:
    if isinstance(ends, list):
        return tuple(ends)
    return frozenset(ends) if isinstance(ends, set) else ends


def distinct_positions(certificate: object, count: int) -> list[int]:
    """The certificate as a list, if it names different positions from 0 to `count` - 1."""
    chosen = distinct_members(certificate, range(count), "position")
    if any(isinstance(i, bool) or not isinstance(i, Integral) for i in chosen):  # True and 1.0 are in a range too
        raise InvalidCertificate("a position is an integer")
    return [int(i) for i in chosen]  # type: ignore[call-overload]


def true_literals(formula: Formula, certificate: object) -> set[Vertex]:
    """The certificate as a set, if it has one literal for each variable."""
    n = formula.variables
    literals = set(distinct_members(certificate, range(-n, n + 1), "literal"))
    if not all(isinstance(x, Integral) and not isinstance(x, bool) for x in literals):
        raise InvalidCertificate("a literal is an integer")
    unsettled = [x for x in range(1, n + 1) if (x in literals) == (-x in literals)]
    if unsettled or 0 in literals:
        both_signs = [literal for x in unsettled for literal in (x, -x)]
        raise InvalidCertificate(f"expected one literal for each of the variables 1 to {n}", at=both_signs)
    return literals


def check_true_counts(formula: Formula, certificate: object, allowed: Container[int]) -> None:
    """Each clause has an allowed number of true literals. One that repeats counts each time."""
    literals = true_literals(formula, certificate)
    for number, clause in enumerate(formula.clauses, 1):
        count = sum(literal in literals for literal in clause)
        if count not in allowed:
            fault = f"clause {number}, {clause_text(clause)}, has {counted(count, 'true literal')}"
            raise InvalidCertificate(fault, at=[("clause", number - 1)])


def check_at_most(chosen: Collection[object], size: int | None, what: str) -> None:
    if size is not None and len(chosen) > size:
        many = f"{len(chosen)} {what} are" if len(chosen) != 1 else "one is"
        raise InvalidCertificate(f"{many} chosen, but at most {size} may be", at=chosen)


def check_adjacent(graph: Graph | Digraph, pairs: Iterable[Pair]) -> None:
    for u, v in pairs:
        if not graph.has_edge(u, v):
            fault = "are not adjacent" if isinstance(graph, Graph) else "have no arc in that direction"
            raise InvalidCertificate(f"{quoted(u)} and {quoted(v)} {fault}", at=[u, v])


def check_independent(graph: Graph, vertices: Iterable[Vertex]) -> None:
    chosen = set(vertices)
    for u, v in graph.edges:
        if u in chosen and v in chosen:
            raise InvalidCertificate(f"{quoted(u)} and {quoted(v)} are adjacent", at=[u, v, (u, v)])


def check_all_used(graph: Graph | Digraph, used: Iterable[Vertex], complaint: str) -> None:
    """Every vertex is among `used`. `complaint` says what is wrong with one that is not."""
    present = set(used)
    if unused := [v for v in graph.vertices if v not in present]:
        raise InvalidCertificate(f"vertex {quoted(unused[0])} {complaint}", at=unused)


def clique_of(graph: Graph, certificate: object, size: int | None) -> list[Vertex]:
    """The certificate as a list, if it is a clique of exactly this size, or for None of any."""
    clique = distinct_members(certificate, graph, "vertex")
    if size is not None and len(clique) != size:
        count = counted(len(clique), "vertex", "vertices")
        raise InvalidCertificate(f"{braces(clique, 8)} has {count} instead of {size}")
    check_adjacent(graph, combinations(clique, 2))
    return clique


def all_in_order(graph: Graph | Digraph, certificate: object, what: str) -> list[Vertex]:
    """The certificate as a list, if it is a sequence with every vertex once."""
    if not isinstance(certificate, Sequence):
        raise InvalidCertificate(f"a {what} is a sequence of vertices, not {type(certificate).__name__}")
    order = distinct_members(certificate, graph, "vertex")
    check_all_used(graph, order, f"is not on the {what}")
    return order


def one_per_class(instance: ColoredGraphProblem, certificate: object) -> list[Vertex]:
    """The certificate as a list, if it has exactly one vertex of each colour class."""
    chosen = distinct_members(certificate, instance.graph, "vertex")
    for i, members in enumerate(instance.classes, 1):
        count = len(set(members).intersection(chosen))
        if count != 1:
            raise InvalidCertificate(f"{count} vertices are chosen from colour class {i} instead of one", at=members)
    return chosen
