"""Satisfiability to 3-Coloring (after Garey, Johnson and Stockmeyer, "Some Simplified NP-Complete Graph Problems")."""

from collections.abc import Collection, Hashable, Mapping
from itertools import combinations

from problems import Coloring, Gadget, Graph, Sat
from reductions.classic.clauses import assignment_with, clauses_of, occurrences_of
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction

PALETTE = TRUE, FALSE, BASE = Gadget("true"), Gadget("false"), Gadget("base")


def x(literal: int) -> Gadget:
    return Gadget("x", literal)


def gate(j: int, literal: int) -> tuple[Gadget, Gadget, Gadget]:
    """A triangle that takes the literal into clause j. If both its inputs have the colour false, so has `or`."""
    return Gadget("left", j, literal), Gadget("right", j, literal), Gadget("or", j, literal)


def construct(sat: Sat) -> Coloring:
    """A triangle names the three colours: true, false and base. For each variable, x, ¬x and base are a triangle.

    A gate is a triangle on left, right and or, with an edge from left to one input and from right to the other. If
    both inputs have the colour false, so has or; if one is true, or can be true.

    A clause is a chain of gates: the first takes two literals, and each further one the last output and the next
    literal. One more vertex is adjacent to true, base and the chain's output, which therefore cannot be false.
    """
    edges = list(combinations(PALETTE, 2))
    for variable in occurrences_of(sat):
        edges += combinations((BASE, x(variable), x(-variable)), 2)
    for j, clause in clauses_of(sat).items():
        output = x(clause[0]) if clause else FALSE
        for literal in clause[1:]:
            left, right, either = gate(j, literal)
            edges += [(output, left), (x(literal), right), *combinations((left, right, either), 2)]
            output = either
        edges += [(v, Gadget("clause", j)) for v in (output, TRUE, BASE)]
    return Coloring(Graph(dict.fromkeys(v for e in edges for v in e), edges), 3)


def counts(sat: Sat) -> Counts:
    clauses = clauses_of(sat).values()
    gates = sum(len(clause[1:]) for clause in clauses)
    return Counts(3 * gates + len(clauses), 5 * gates + 2 * len(clauses), parameter=3)


def forward(sat: Sat, assignment: Collection[int]) -> dict[Gadget, int]:
    """A gate's output is true from the clause's first true literal on."""
    true, like = set(assignment), {v: v for v in PALETTE}
    like |= {x(y): TRUE if y in true else FALSE for variable in occurrences_of(sat) for y in (variable, -variable)}
    for j, clause in clauses_of(sat).items():
        is_satisfied = clause[0] in true
        for literal in clause[1:]:
            colors = (FALSE, BASE, TRUE) if is_satisfied else (BASE, FALSE, TRUE)
            is_satisfied |= literal in true
            like.update(zip(gate(j, literal), colors if is_satisfied else (TRUE, BASE, FALSE), strict=True))
        like[Gadget("clause", j)] = FALSE
    return {v: PALETTE.index(color) + 1 for v, color in like.items()}


def backward(sat: Sat, color: Mapping[Gadget, Hashable]) -> list[int]:
    return assignment_with(sat, (variable for variable in occurrences_of(sat) if color[x(variable)] == color[TRUE]))


def promises(sat: Sat, target: Coloring) -> dict[str, bool]:
    formula = sat.formula
    most = 3 * sum(map(len, formula.clauses)) + 2 * formula.variables + len(formula.clauses) + 3
    return {"k = 3": target.size == 3, "n ≤ 3·literals + 2·variables + clauses + 3": target.graph.order <= most}


REDUCTION = Reduction(
    "sat-to-coloring",
    Sat,
    Coloring,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "after Garey, Johnson and Stockmeyer 1976",
)
