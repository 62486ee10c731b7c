"""Whether the integer program fits in memory, without building it."""

from problems import Instance, Treewidth
from solvers.runtime import memory


def fits(instance: Instance) -> bool:
    """Counts the columns with their rows in SCIP, and the dense matrices of the search for clusters."""
    scores, constraint = instance.scores, instance.constraint
    sizes = [len(parents) for listed in scores.values() for parents in listed]
    total = 3000 * len(sizes) + 300 * sum([s * s for s in sizes]) + 20 * sum(map(bool, scores.values())) * len(scores)
    if constraint and isinstance(constraint.graph_class, Treewidth):
        total += 4000 * len({u for v, listed in scores.items() for parents in listed for u in (v, *parents)}) ** 2
    return memory.fits(total)
