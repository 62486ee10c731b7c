"""Satisfiability to Directed Hamiltonian Path (after Sipser, "Introduction to the Theory of Computation").

A variable's row has room only for the clauses in which it occurs, so the size is linear.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise

from problems import Digraph, DirectedHamiltonianPath, Gadget, Sat
from reductions.classic.clauses import assignment_with, clauses_of, literal_count, occurrences_of, witnesses
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def hub(x: int) -> Gadget:
    """The vertex after the row of x. The path starts at hub 0."""
    return Gadget("hub", x)


def row(x: int, occurrences: int) -> list[Gadget]:
    """A pair of vertices per occurrence, with a separator before and after each pair."""
    return [Gadget("x", x, i) for i in range(3 * occurrences + 1)]


def construct(sat: Sat) -> DirectedHamiltonianPath:
    """A variable that occurs r times is a row of 3r + 1 vertices, with arcs both ways between neighbours.

    A hub stands before the first row, and one after each row. It has arcs to both ends of the next row, and from both
    ends of the row before it. So the path runs through each row forwards, for true, or backwards, for false.

    Each clause is one more vertex. Each occurrence owns two neighbours in its row, with a separator on either side.
    A positive literal has an arc from the left one to its clause, and from there to the right one; a negative literal
    has them the other way. So only a true literal allows the detour that visits the clause.
    """
    vertices, arcs = [hub(0)], []
    for x, places in occurrences_of(sat).items():
        before, line = vertices[-1], row(x, len(places))
        vertices += [*line, hub(x)]
        arcs += [*pairwise([before, *line, hub(x)]), *pairwise([before, *reversed(line), hub(x)])]
        for (j, literal), left, right in zip(places, line[1::3], line[2::3], strict=True):
            detour = [left, Gadget("clause", j), right]
            arcs += pairwise(detour if literal > 0 else reversed(detour))
    return DirectedHamiltonianPath(Digraph([*vertices, *(Gadget("clause", j) for j in clauses_of(sat))], arcs))


def counts(sat: Sat) -> Counts:
    literals = literal_count(sat)
    return Counts(3 * literals + len(clauses_of(sat)), 8 * literals)


def forward(sat: Sat, assignment: Collection[int]) -> list[Gadget]:
    """Each clause is visited from its first true literal."""
    true, witness, path = set(assignment), witnesses(sat, assignment), [hub(0)]
    for x, places in occurrences_of(sat).items():
        line = row(x, len(places))
        walk = line[:1]
        for i, (j, literal) in enumerate(places):
            left, right, separator = line[3 * i + 1 : 3 * i + 4]
            walk += [left, Gadget("clause", j), right, separator] if witness[j] == literal else [left, right, separator]
        path += [*(walk if x in true else reversed(walk)), hub(x)]
    return path


def backward(sat: Sat, path: Sequence[Gadget]) -> list[int]:
    """A variable is true if the path enters its row at the front."""
    return assignment_with(sat, (v.of[0] for u, v in pairwise(path) if u.role == "hub" and v.of[1] == 0))


def promises(sat: Sat, target: DirectedHamiltonianPath) -> dict[str, bool]:
    formula = sat.formula
    most = 3 * sum(map(len, formula.clauses)) + 2 * formula.variables + len(formula.clauses) + 1
    return {"n ≤ 3·literals + 2·variables + clauses + 1": target.graph.order <= most}


REDUCTION = Reduction(
    "sat-to-directed-hamiltonian-path",
    Sat,
    DirectedHamiltonianPath,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "after Sipser",
)
