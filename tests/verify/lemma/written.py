"""Right and wrong reductions as rules, for every kind of target."""

from dataclasses import dataclass
from itertools import combinations, pairwise

from problems import (
    Clique,
    Coloring,
    Digraph,
    DominatingSet,
    EdgeWeights,
    FeedbackArcSet,
    FeedbackVertexSet,
    Gadget,
    IndependentSet,
    Local,
    MaxCut,
    MaxTwoSat,
    NaeThreeSat,
    OneInThreeSat,
    Problem,
    Qubo,
    Sat,
    SetCover,
    SizedGraphProblem,
    ThreeSat,
    VertexCover,
    edge,
)
from reductions import Reduction, Rules
from reductions.classic import three_sat_to_max_two_sat
from tests import local_problems as local

G = Gadget


class Differing(SizedGraphProblem):
    """The ends of each edge differ, with at most k ones."""

    local = Local(values=local.CHOSEN, allows=lambda u, v: u != v)


@dataclass(frozen=True)
class Closure(Problem):
    """At most k vertices, such that each arc has its head or its tail among them."""

    graph: Digraph
    size: int | None

    local = Local(values=local.CHOSEN, allows=lambda u, v: u or v)


@dataclass(frozen=True)
class WeightedArcs(Problem):
    graph: Digraph
    weights: EdgeWeights
    size: int | None

    local = FeedbackArcSet.local


def made(source, target, question=None, *, keep=True, requires=None, **by_kind):
    """`by_kind` has a rule per kind of match, as in `edge=lambda g, u, v: ...`."""
    rules = Rules(source, to=target, keep_vertices=keep)
    for kind, function in by_kind.items():
        declare = rules.once if kind == "once" else getattr(rules, f"for_each_{kind}")
        declare(function)
    if question:
        rules.question(question)
    return Reduction("mine", source, target, rules, requires=requires)


def edges(graph, *pairs, **weight):
    for u, v in pairs:
        graph.add_edge(u, v, **weight)


def path(graph, *vertices, **weight):
    edges(graph, *pairwise(vertices), **weight)


def clique(graph, *vertices, **weight):
    edges(graph, *combinations(vertices, 2), **weight)


def clauses(formula, *listed):
    for clause in listed:
        formula.add_clause(*clause)


def terms(qubo, *triples):
    for triple in triples:
        qubo.add_term(*triple)


def members(system, *pairs):
    for u, name in pairs:
        system.add_member(u, name)


def choice(g, x):
    g.add_edge(x, -x)


def corners(name, sign=1):
    def rule(g, clause, number):
        own = [G("c", name(clause, number), i) for i in range(3)]
        edges(g, *combinations(own, 2), *zip(own, [sign * literal for literal in clause], strict=True))

    return rule


def by_number(clause, number):
    return number


def same(g, u, v):
    g.add_edge(u, v)


def subdivided(g, u, v):
    path(g, u, G("s", u, v), G("s", v, u), v)


def triangle(g, u, v):
    clique(g, u, v, G("e", edge(u, v)))


def one_in_three(f, clause, number):
    a, b, c, d = (G(role, number) for role in "abcd")
    clauses(f, (-clause[0], a, b), (clause[1], b, c), (-clause[2], c, d))


def literal_triangle(**weight):
    return lambda g, clause: edges(g, *((a, b) for a, b in combinations(clause, 2) if a != b), **weight)


def dear_hub(price):
    """`other` costs `price` more if it is chosen, and then covers each edge's pendant for free."""

    def hub(g):
        g.add_vertex(G("other"), weight=price)

    def link(g, u, v):
        edges(g, (u, v), (G("other"), G("e", edge(u, v))))

    return made(VertexCover, WeightedCover, lambda size, m: size + m, once=hub, edge=link)


@dataclass(frozen=True)
class WeightedCover(Problem):
    graph: local.Graph
    weights: local.VertexWeights
    size: int | None

    local = VertexCover.local


def dear_hub_of_a_formula(price):
    """Setting the hub true loses `price` clauses, and wins one in each clause's gadget."""

    def link(f, clause, number):
        three_sat_to_max_two_sat.ten_clauses(f, clause, number)
        f.add_clause(G("hub"))

    hub = [[-G("hub")]] * price
    return made(ThreeSat, MaxTwoSat, lambda m: price + 7 * m, once=lambda f: clauses(f, *hub), clause=link)


RIGHT = {
    "3-sat to independent set": made(
        ThreeSat, IndependentSet, lambda n, m: n + m, variable=choice, clause=corners(by_number, -1)
    ),
    "3-sat to dominating set": made(
        ThreeSat,
        DominatingSet,
        lambda n: n,
        variable=lambda g, x: clique(g, x, -x, G("z", x)),
        clause=lambda g, clause, number: edges(g, *((G("c", number), literal) for literal in clause)),
    ),
    "3-sat to set cover": made(
        ThreeSat,
        SetCover,
        lambda n: n,
        variable=lambda s, x: members(s, (x, x), (x, -x)),
        clause=lambda s, clause, number: members(s, *((G("c", number), literal) for literal in clause)),
    ),
    "3-sat to one-in-three": made(ThreeSat, OneInThreeSat, clause=one_in_three),
    "3-sat to nae, with a hub that only clauses write": made(
        ThreeSat,
        NaeThreeSat,
        clause=lambda f, c, number: clauses(f, (c[0], c[1], G("y", number)), (-G("y", number), c[2], G("f"))),
    ),
    "nae to 3-sat": made(NaeThreeSat, ThreeSat, clause=lambda f, c: clauses(f, c, [-x for x in c])),
    "one-in-three to sat": made(
        OneInThreeSat, Sat, clause=lambda f, c: clauses(f, c, *((-a, -b) for a, b in combinations(c, 2)))
    ),
    "nae to colouring": made(
        NaeThreeSat,
        Coloring,
        lambda: 3,
        variable=lambda g, x: clique(g, x, -x, G("hub")),
        clause=corners(by_number),
    ),
    "vertex cover to independent set": made(VertexCover, IndependentSet, lambda n, size: max(n - size, 0), edge=same),
    "vertex cover to clique": made(VertexCover, Clique, lambda n, size: max(0, n - size), non_edge=same),
    "independent set to clique": made(IndependentSet, Clique, lambda size: size, non_edge=same),
    "vertex cover, subdivided": made(VertexCover, VertexCover, lambda size, m: size + m, edge=subdivided),
    "clique to independent set, subdivided": made(
        Clique, IndependentSet, lambda size, non_edges: size + non_edges, non_edge=subdivided
    ),
    "vertex cover to dominating set, without isolated vertices": made(
        VertexCover, DominatingSet, lambda size: size, keep=False, edge=triangle
    ),
    "vertex cover to feedback arc set, all in one rule": made(
        VertexCover,
        FeedbackArcSet,
        lambda size: size,
        edge=lambda g, u, v: path(g, u, G("out", u), v, G("out", v), u),
    ),
    "vertex cover to directed feedback vertex set": made(
        VertexCover, local.DirectedFeedbackSet, lambda size: size, edge=lambda g, u, v: path(g, u, v, u)
    ),
    "vertex cover to odd cycle transversal": made(
        VertexCover, local.OddCycleTransversal, lambda size: size, edge=triangle
    ),
    "vertex cover to dissociation": made(
        VertexCover, local.Dissociation, lambda size: size, vertex=lambda g, v: g.add_edge(v, G("p", v)), edge=same
    ),
    "vertex cover to qubo": made(
        VertexCover,
        Qubo,
        lambda size, m: size - 2 * m,
        vertex=lambda q, v: q.add_term(v, v, 1),
        edge=lambda q, u, v: terms(q, (u, v, 2), (u, u, -2), (v, v, -2)),
    ),
    "independent set to max-2-sat": made(
        IndependentSet,
        MaxTwoSat,
        lambda size, m: size + m,
        vertex=lambda f, v: f.add_clause(v),
        edge=lambda f, u, v: f.add_clause(-u, -v),
    ),
    "max-cut, subdivided": made(MaxCut, MaxCut, lambda size, m: size + 2 * m, edge=subdivided),
    "max-cut to qubo": made(
        MaxCut, Qubo, lambda size: -size, edge=lambda q, u, v: terms(q, (u, v, 2), (u, u, -1), (v, v, -1))
    ),
    "vertex cover to weighted cover": made(
        VertexCover, WeightedCover, lambda size: 3 * size, vertex=lambda g, v: g.add_vertex(v, weight=3), edge=same
    ),
    "arcs to vertex cover": made(Closure, VertexCover, lambda size: size, arc=same),
    "arcs to vertex cover, subdivided": made(
        Closure,
        VertexCover,
        lambda size, m: size + m,
        arc=lambda g, u, v, number: path(g, u, G("a", number), G("b", number), v),
    ),
    "odd cycle transversal to itself": made(
        local.OddCycleTransversal, local.OddCycleTransversal, lambda size: size, edge=subdivided
    ),
}
WRONG = {
    "α is 0": made(VertexCover, VertexCover, lambda: 0),
    "slack pays for a broken link": made(Differing, VertexCover, lambda size, m: size + m, edge=subdivided),
    "m counts edges, not non-edges": made(Clique, IndependentSet, lambda size, m: size + m, non_edge=subdivided),
    "rows that only cost": made(
        MaxCut, MaxCut, lambda size, m: size + 3 * m, edge=lambda g, u, v: (same(g, u, v), subdivided(g, u, v))[0]
    ),
    "equal clauses share corners": made(
        ThreeSat, VertexCover, lambda n, m: n + 2 * m, variable=choice, clause=corners(lambda clause, number: clause)
    ),
    "two links write one edge": made(
        NaeThreeSat, local.UnweightedCut, lambda n, m: n + 2 * m, variable=choice, clause=literal_triangle()
    ),
    "two links write one edge of a max-cut": made(
        NaeThreeSat, MaxCut, lambda n, m: n + 2 * m, variable=choice, clause=literal_triangle()
    ),
    "a repeated literal makes a self-loop": made(
        NaeThreeSat,
        MaxCut,
        lambda n, m: n + 2 * m,
        variable=choice,
        clause=lambda g, clause: clique(g, *clause, weight=1),
    ),
    "a repeated variable is dropped": made(
        OneInThreeSat,
        Sat,
        clause=lambda f, c: clauses(f, c, *((-a, -b) for a, b in combinations(c, 2) if a != b)),
    ),
    "k′ may be negative": made(IndependentSet, VertexCover, lambda n, size: n - size, edge=same),
    "k′ is cut off at 0": made(IndependentSet, VertexCover, lambda n, size: max(n - size, 0), edge=same),
    "a variable without its third vertex": made(
        ThreeSat,
        DominatingSet,
        lambda n: n,
        variable=choice,
        clause=lambda g, clause, number: edges(g, *((G("c", number), literal) for literal in clause)),
    ),
    "isolated vertices": made(VertexCover, DominatingSet, lambda size: size, edge=triangle),
    "the empty instance": made(
        VertexCover, DominatingSet, lambda size: size, keep=False, once=lambda g: g.add_vertex(G("z")), edge=triangle
    ),
    "a dear hub": dear_hub(8),
    "a dear hub of a formula": dear_hub_of_a_formula(9),
    "opposite arcs share a name": made(
        Closure,
        VertexCover,
        lambda size, m: size + m,
        arc=lambda g, u, v: path(g, u, G("a", edge(u, v)), G("b", edge(u, v)), v),
    ),
    "opposite arcs write one edge": made(
        Closure,
        FeedbackVertexSet,
        lambda size: size,
        arc=lambda g, u, v: path(g, u, v),
    ),
    "links close a cycle together": made(
        VertexCover,
        FeedbackVertexSet,
        lambda size: size,
        edge=lambda g, u, v: (triangle(g, u, v), path(g, G("p", u), G("q", edge(u, v)), G("p", v)))[0],
    ),
    "arcs close a cycle together": made(
        VertexCover,
        local.DirectedFeedbackSet,
        lambda size: size,
        edge=lambda g, u, v: (
            path(g, u, v, u),
            edges(g, (G("a", u), G("b", v)), (G("b", u), G("a", v)), (G("b", v), G("a", u))),
        )[0],
    ),
    "links use up a capacity together": made(
        VertexCover,
        local.Dissociation,
        lambda size: size,
        vertex=lambda g, v: g.add_edge(v, G("p", v)),
        edge=lambda g, u, v: edges(g, (u, v), (G("hub"), G("e", edge(u, v)))),
    ),
    "a sign is forgotten": made(
        ThreeSat,
        VertexCover,
        lambda n, m: n + 2 * m,
        variable=choice,
        clause=lambda g, c, number: corners(by_number)(g, [abs(x) for x in c], number),
    ),
    "clauses to a clique": made(ThreeSat, Clique, lambda n: n, variable=lambda g, x: g.add_vertex(x)),
    "four colours": made(
        NaeThreeSat, Coloring, lambda: 4, variable=lambda g, x: clique(g, x, -x, G("hub")), clause=corners(by_number)
    ),
}
