"""About how many clauses a BNSL formula will have, without building it. Where that is hard to tell, this errs low."""

from collections import Counter
from math import comb, isqrt

from problems import COPARENT, EDGES, SKELETON, Instance, MaxDegree, Treewidth, Vertex
from problems.size_limits import DEFAULTS, limit
from solvers.runtime import memory

BYTES_PER_CLAUSE = 200
_SMALL = 30  # vertices, up to which a formula is not much larger than its instance


def refusal(instance: Instance) -> str | None:
    """Why the formula cannot be built, if it cannot."""
    count = clauses(instance)
    lacks_memory = count > 0 and not memory.fits(count * BYTES_PER_CLAUSE) and count > room()
    if count > limit("clauses") or lacks_memory:
        return too_many(f"about {count:,}", count)
    return None


def too_many(amount: str, count: int) -> str:
    if count > limit("clauses"):
        reason = f"more than the clauses limit of {limit('clauses'):,} (raise it with --limit clauses=N)"
    else:
        reason = f"and so {memory.shortage()}"
    return f"sat would need {amount} clauses here, {reason}"


def room() -> int:
    """The clauses that memory can hold. Whoever raises the `clauses` limit means to spend the memory for them."""
    is_raised = limit("clauses") > DEFAULTS["clauses"]
    return memory.available(limit("clauses") * BYTES_PER_CLAUSE if is_raised else None) // BYTES_PER_CLAUSE


def is_sequential(count: int, bound: int) -> bool:
    """Is a sequential counter small enough? It propagates best, but its size is a product."""
    return bound * (count - bound) <= 30_000


def counter(count: int, bound: int) -> int:
    """The clauses for "at most `bound` of `count` literals"."""
    if not 0 < bound < count - 1:
        return count if bound == 0 else 0
    if is_sequential(count, bound):
        return 2 * bound * (count - bound) + count - 2 * bound
    return count * (6 + isqrt(bound))


def clauses(instance: Instance) -> int:
    """The clauses that tie parent sets to edges, and those of the constraint. Acyclicity and the score come on top."""
    if len(instance.scores) <= _SMALL:
        return 0  # so that the many solves of `verify` pay nothing for this
    families = [(v, parents) for v, listed in instance.scores.items() for parents in listed if parents]
    total = sum([len(parents) for _, parents in families])
    if not (constraint := instance.constraint):
        return total
    if constraint.graph != SKELETON:
        total += sum([comb(len(parents), 2) for _, parents in families])
    degrees = Counter[Vertex]()  # a vertex has at least as many possible neighbours as any one family gives it
    for child, parents in families:
        if constraint.graph == COPARENT:
            parents_degree = len(parents) - 1
        else:
            degrees[child] = max(degrees[child], len(parents))
            parents_degree = 1 if constraint.graph == SKELETON else len(parents)
        for parent in parents:
            if parents_degree > degrees[parent]:
                degrees[parent] = parents_degree
    n = len(degrees)
    deletable = degrees.total() // 2 if constraint.deletion == EDGES else n
    total += counter(deletable, constraint.k)
    match constraint.graph_class:
        case Treewidth(width):
            total += 8 * comb(n, 3) + n * counter(n - 1, width)
        case MaxDegree(most):
            total += sum([counter(degree, most) for degree in degrees.values()])
    return total
