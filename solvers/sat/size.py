"""About how many clauses a BNSL formula will have, without building it. Where that is hard to tell, this errs low."""

from collections import Counter
from math import comb, isqrt

from problems import COPARENT, EDGES, SKELETON, Instance, MaxDegree, Problem, Treewidth
from problems.size_limits import DEFAULTS, limit
from solvers.runtime import memory

BYTES_PER_CLAUSE = 200
_SMALL = 30  # vertices, up to which a formula is not much larger than its instance


def refusal(instance: Problem) -> str | None:
    """Why the formula cannot be built."""
    count = clauses(instance)
    if count > limit("clauses") or (count and not memory.fits(count * BYTES_PER_CLAUSE) and count > room()):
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


def clauses(instance: Problem) -> int:
    """0 for a small instance, so that the many solves of `verify` pay nothing for this.

    Also 0 for any other problem, whose model or formula is stopped while it grows.
    """
    return _network(instance) if isinstance(instance, Instance) and len(instance.scores) > _SMALL else 0


def counter(count: int, bound: int) -> int:
    """The clauses for "at most `bound` of `count` literals"."""
    if not 0 < bound < count - 1:
        return count if bound == 0 else 0
    area = bound * (count - bound)
    return 2 * area + count - 2 * bound if area <= 30_000 else count * (6 + isqrt(bound))


def _network(instance: Instance) -> int:
    """The clauses that tie parent sets to edges, and those of the constraint. Acyclicity and the score come on top."""
    families = [(v, parents) for v, listed in instance.scores.items() for parents in listed if parents]
    total = sum([len(parents) for _, parents in families])
    if not (constraint := instance.constraint):
        return total
    if constraint.graph != SKELETON:
        total += sum([comb(len(parents), 2) for _, parents in families])
    # A vertex has at least as many possible neighbours as any one family gives it.
    degrees = Counter[object]()
    for v, parents in families:
        for u in parents if constraint.graph == COPARENT else (v, *parents):
            given = 1 if constraint.graph == SKELETON and u != v else len(parents) - (constraint.graph == COPARENT)
            if given > degrees[u]:
                degrees[u] = given
    n = len(degrees)
    total += counter(degrees.total() // 2 if constraint.deletion == EDGES else n, constraint.k)
    match constraint.graph_class:
        case Treewidth(width):
            total += 8 * comb(n, 3) + n * counter(n - 1, width)
        case MaxDegree(degree):
            total += sum([counter(d, degree) for d in degrees.values()])
    return total
