"""CNF formulas with named variables, cardinality constraints and adders."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from itertools import product
from math import isqrt
from typing import Any

from pysat.card import CardEnc, EncType
from pysat.formula import IDPool

from problems.size_limits import limit
from solvers.runtime.progress import Deadline
from solvers.runtime.result import TooLarge
from solvers.sat import size, totalizer

TRUE = 1
"""A literal that every formula makes true, so that a known fact can stand where a variable could."""

_LARGE_COUNTER = 300_000  # clauses, which PySAT takes about a second to write, and no deadline can stop it
_FEW_CLAUSES = 50_000  # up to here, it is not worth asking how much memory there is
_LONG_SUM = 3_000  # literals; beyond that PySAT's encoders take seconds, and cannot be stopped


class Formula:
    """With `for_proof`, encoders take no shortcut: they add no lemma, and leave every conclusion to the proof."""

    def __init__(self, deadline: Deadline | None = None, *, for_proof: bool = False) -> None:
        self.deadline = deadline or Deadline()
        self.for_proof = for_proof
        self.clauses: list[list[int]] = [[TRUE]]
        self.add = self.clauses.append
        self.variable_count = TRUE
        self.groups: list[Group] = []
        self._most_clauses = min(limit("clauses"), limit("memory") // size.BYTES_PER_CLAUSE, _FEW_CLAUSES)
        self._room: int | None = None
        self._counted = 0

    def group(self, name: str) -> "Group":
        """A family of variables, each made when it is first used."""
        self.groups.append(Group(self, name))
        return self.groups[-1]

    def fresh(self) -> int:
        """An auxiliary variable without a name."""
        self.variable_count += 1
        return self.variable_count

    def tick(self, pending: int = 0) -> None:
        """Encoders call this in their outer loops, so that a huge encoding is stopped too. Each clause is a step.

        An encoder that knows how many clauses are `pending` is stopped before it writes them.
        """
        count = len(self.clauses) + pending
        if count > self._most_clauses:
            self._require_room(count)
        steps = count - self._counted if count > self._counted else 0
        self._counted += steps
        self.deadline.tick(steps)

    def _require_room(self, count: int) -> None:
        if self._room is None:
            self._room = size.room()
            self._most_clauses = min(limit("clauses"), self._room)
        if count > self._most_clauses:
            raise TooLarge(size.too_many(f"at least {count:,}", count))

    def at_most(self, literals: Sequence[int], bound: int) -> None:
        count = len(literals)
        if bound >= count:
            return
        if bound < 0:
            self.add([self.out_of_range([1] * count, count - bound)])
        elif bound == 0:
            self.clauses += [[-literal] for literal in literals]
        elif bound == count - 1:
            self.add([-literal for literal in literals])
        elif size.counter(count, bound) > _LARGE_COUNTER:
            self.tick(size.counter(count, bound))
            for clauses in totalizer.at_most(literals, bound, self.fresh):
                self.clauses += clauses
                self.tick()
        else:
            if count > 1000:
                self._room, self._most_clauses = None, 0  # PySAT aborts the process if memory runs out, so ask afresh
            self.tick(size.counter(count, bound) if count > 30 else 0)
            if count > _LONG_SUM:
                self._count_in_two_digits(literals, bound)
                return
            template, last = (_cached_counter if count <= 200 else _counter)(count, bound)
            first = self.variable_count + 1
            self.variable_count += last - count
            rename = [0, *literals, *range(first, self.variable_count + 1)]
            rename += [-literal for literal in reversed(rename[1:])]  # so that rename[-i] == -rename[i]
            self.clauses += [[rename[i] for i in clause] for clause in template]

    def _count_in_two_digits(self, literals: Sequence[int], bound: int) -> None:
        """The modulo totalizer of Ogawa et al. (2013): a tree of sums, each with a high and a low digit in unary.

        `digit[i]` says that the digit is at least i. A sum may come out too large, but never too small.
        """
        base = isqrt(bound) + 1
        most_high, most_low = divmod(bound, base)
        sums = deque([([TRUE], [TRUE, literal]) for literal in literals])
        while len(sums) > 1:
            self.tick()
            (high_a, low_a), (high_b, low_b) = sums.popleft(), sums.popleft()
            lows = len(low_a) + len(low_b) - 2
            carries = [TRUE, self.fresh()] if lows >= base else [TRUE]
            highs = len(high_a) + len(high_b) + len(carries) - 3
            low = [TRUE, *(self.fresh() for _ in range(min(lows, base - 1)))]
            high = [TRUE, *(self.fresh() if i < most_high else -TRUE for i in range(highs))]
            for (i, a), (j, b) in product(enumerate(low_a), enumerate(low_b)):
                if 0 < i + j < base:
                    self.add([-a, -b, low[i + j], *carries[1:]])
                elif i + j:
                    self.clauses += [[-a, -b, carries[1]], [-a, -b, low[i + j - base]]]
            for (i, a), (j, b), (k, carry) in product(enumerate(high_a), enumerate(high_b), enumerate(carries)):
                if i + j + k:
                    self.add([-a, -b, -carry, high[i + j + k]])
            sums.append((high[: most_high + 1], low))
        high, low = sums[0]
        if most_high < len(high):
            self.clauses += [[-high[most_high], -digit] for digit in low[most_low + 1 :]]

    def at_least(self, literals: Sequence[int], bound: int) -> None:
        self.at_most([-literal for literal in literals], len(literals) - bound)

    def out_of_range(self, weights: Sequence[int], bound: int) -> int:
        """The literal for "these weights reach the bound", where even all together do not.

        For a proof, the formula adds them up and compares, so that the checker sees that too.
        """
        if not self.for_proof:
            return -TRUE
        bits = self.binary_sum([(weight, TRUE) for weight in weights])
        reaches = TRUE  # the bits so far, as a number, are at least those of the bound
        for place in range(max(len(bits), bound.bit_length())):
            bit = bits[place] if place < len(bits) else -TRUE
            below, reaches = reaches, self.fresh()
            if bound >> place & 1:
                self.clauses += [[-reaches, bit], [-reaches, below]]
            else:
                self.add([-reaches, bit, below])
        return reaches

    def binary_sum(self, terms: Sequence[tuple[int, int]]) -> list[int]:
        """The bits of Σ weight · literal, lowest first. No weight is negative."""
        columns: defaultdict[int, deque[int]] = defaultdict(deque)
        for weight, literal in terms:
            self.tick()
            for place in range(weight.bit_length()):
                if weight >> place & 1:
                    columns[place].append(literal)
        bits: list[int] = []
        while columns:
            column = columns.pop(len(bits), deque())
            while len(column) > 1:
                self.tick()
                a, b, c = column.popleft(), column.popleft(), column.popleft() if column else -TRUE
                digit, carry = self.fresh(), self.fresh()
                for x, y, z in product((1, -1), repeat=3):
                    self.add([x * a, y * b, z * c, -x * y * z * digit])
                for x, (p, q) in product((1, -1), ((a, b), (a, c), (b, c))):
                    self.add([x * p, x * q, -x * carry])
                column.append(digit)
                columns[len(bits) + 1].append(carry)
            bits.append(column[0] if column else -TRUE)
        return bits

    def dimacs(self, describe: Callable[[str, Any], str] = lambda name, key: f"{name} {key}") -> Iterator[str]:
        """The lines of a DIMACS CNF file. A comment `c var N meaning` names each variable that has a meaning."""
        yield f"c var {TRUE} true"
        for group in self.groups:
            for key, variable in group.items():
                yield f"c var {variable} {describe(group.name, key)}"
        yield f"p cnf {self.variable_count} {len(self.clauses)}"
        for clause in self.clauses:
            self.deadline.tick(0)
            yield " ".join(map(str, [*clause, 0]))


class Group(dict[Any, int]):
    def __init__(self, formula: Formula, name: str) -> None:
        self._fresh, self.name = formula.fresh, name

    def __missing__(self, key: Hashable) -> int:
        variable = self[key] = self._fresh()
        return variable

    def true_in(self, model: set[int]) -> list[Any]:
        return [key for key, variable in self.items() if variable in model]


def _counter(count: int, bound: int) -> tuple[list[list[int]], int]:
    """PySAT's clauses for x_1 + ... + x_count ≤ bound, and their last variable."""
    encoding = EncType.seqcounter if bound * (count - bound) <= 30_000 else EncType.kmtotalizer
    if bound == 1 and count <= 6:
        encoding = EncType.pairwise
    pool = IDPool(start_from=count + 1)
    with ThreadPoolExecutor(1) as thread:  # on the main thread, PySAT would turn Ctrl-C into an error of its own
        counter = thread.submit(CardEnc.atmost, range(1, count + 1), bound, vpool=pool, encoding=encoding).result()
    return counter.clauses, max(count, *(abs(literal) for clause in counter.clauses for literal in clause))


_cached_counter = lru_cache(maxsize=512)(_counter)
