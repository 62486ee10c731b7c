"""What every encoder writes to: clauses, and bounds on how many of some literals are true."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

from pysat.card import CardEnc, EncType

from solvers.sat import binary, size, totalizer
from solvers.sat.clauses import FALSE, TRUE, Clause, Clauses, Group, guarded

__all__ = ["FALSE", "TRUE", "Clause", "Formula", "Group", "guarded"]

# Beyond either of these, PySAT takes seconds to write a counter, and no deadline can stop it.
_LONG_SUM = 3_000  # literals
_LARGE_COUNTER = 300_000  # clauses


class Formula(Clauses):
    """A CNF formula that can also count."""

    def at_most(self, literals: Sequence[int], bound: int) -> None:
        """At most `bound` of the literals are true."""
        count = len(literals)
        if bound >= count:
            return
        if bound < 0:  # more literals would have to be false than there are
            self.add([binary.out_of_range(self, [1] * count, count - bound)])
        elif bound == 0:
            self.clauses += [[-literal] for literal in literals]
        elif bound == count - 1:
            self.add([-literal for literal in literals])
        elif count > _LONG_SUM or size.counter(count, bound) > _LARGE_COUNTER:
            self.tick(size.counter(count, bound))
            totalizer.at_most(self, literals, bound)
        else:
            self._count_by_pysat(literals, bound)

    def at_least(self, literals: Sequence[int], bound: int, guard: int = TRUE) -> None:
        """If the guard is true, at least `bound` of the literals are."""
        first_new = len(self.clauses)
        self.at_most([-literal for literal in literals], len(literals) - bound)
        self.clauses[first_new:] = guarded(guard, self.clauses[first_new:])

    def _count_by_pysat(self, literals: Sequence[int], bound: int) -> None:
        """Copy PySAT's counter, with the literals for its inputs, and fresh variables for its auxiliary ones."""
        count = len(literals)
        if count > 1000:  # PySAT aborts the process if memory runs out
            self.measure_room()
        self.tick(size.counter(count, bound) if count > 30 else 0)
        counter = _cached_counter if count <= 200 else _counter
        template, auxiliary_count = counter(count, bound)
        first = self.variable_count + 1
        self.variable_count += auxiliary_count
        variables = [*literals, *range(first, self.variable_count + 1)]
        # A negative index counts from the end, so renamed[-i] is the negation of renamed[i].
        renamed = [0, *variables, *[-literal for literal in reversed(variables)]]
        self.clauses += [[renamed[i] for i in clause] for clause in template]


def _counter(count: int, bound: int) -> tuple[list[Clause], int]:
    """PySAT's clauses for x_1 + ... + x_count ≤ bound, and the number of auxiliary variables, which come next."""
    if bound == 1 and count <= 6:
        encoding = EncType.pairwise
    elif size.is_sequential(count, bound):
        encoding = EncType.seqcounter
    else:
        encoding = EncType.kmtotalizer
    with ThreadPoolExecutor(1) as thread:  # on the main thread, PySAT would turn Ctrl-C into an error of its own
        counter = thread.submit(CardEnc.atmost, range(1, count + 1), bound, top_id=count, encoding=encoding).result()
    last_variable = max(count, *(abs(literal) for clause in counter.clauses for literal in clause))
    return counter.clauses, last_variable - count


_cached_counter = lru_cache(maxsize=512)(_counter)
