"""Satisfiability to Multicolored Independent Set: between the colours, the complement of the graph of Karp (1972).

The vertices are those of `sat-to-multicolored-clique`, and so are the maps.
"""

from itertools import product

from problems import Gadget, MulticoloredIndependentSet, Sat
from reductions.classic.clauses import contradiction_count, literal_count, occurrence, occurrences_of
from reductions.classic.sat_to_multicolored_clique import backward, classes, forward, promises
from reductions.forecast import Counts, Forecast
from reductions.reduction import Reduction


def construct(sat: Sat) -> MulticoloredIndependentSet:
    """Each clause j is a colour class, with a vertex c_j,y for each of its literals y.

    Two vertices are adjacent if their literals contradict each other.
    """
    edges: list[tuple[Gadget, Gadget]] = []
    for x, places in occurrences_of(sat).items():
        positive = [occurrence(j, literal) for j, literal in places if literal == x]
        negative = [occurrence(j, literal) for j, literal in places if literal == -x]
        edges += product(positive, negative)
    return MulticoloredIndependentSet(classes(sat), edges)


def counts(sat: Sat) -> Counts:
    return Counts(literal_count(sat), contradiction_count(sat), parameter=len(classes(sat)))


REDUCTION = Reduction(
    "sat-to-multicolored-independent-set",
    Sat,
    MulticoloredIndependentSet,
    Forecast(construct, counts),
    forward,
    backward,
    promises,
    "after Karp 1972",
)
