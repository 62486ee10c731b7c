"""A growing list of clauses over named variables, which stops at the deadline and at the size limits.

As in DIMACS, a variable is a positive integer, and its negation is the negative one. A clause is a list of such
literals, of which one must be true. So `[-a, -b, c]` reads: a and b imply c.
"""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeAlias

from problems.size_limits import limit
from solvers.runtime.progress import Deadline
from solvers.runtime.result import TooLarge
from solvers.sat import size

Clause: TypeAlias = list[int]

TRUE, FALSE = 1, -1
"""Every formula makes variable 1 true, so that a known fact can stand where a literal could."""

_FEW_CLAUSES = 50_000  # up to here, it is not worth asking how much memory there is


class Clauses:
    """With `for_proof`, encoders take no shortcut: they add no lemma, and leave every conclusion to the proof."""

    def __init__(self, deadline: Deadline | None = None, *, for_proof: bool = False) -> None:
        self.deadline = deadline or Deadline()
        self.for_proof = for_proof
        self.clauses: list[Clause] = [[TRUE]]
        self.add = self.clauses.append
        self.variable_count = 1
        self.groups: list[Group] = []
        self._sure_to_fit = min(limit("clauses"), limit("memory") // size.BYTES_PER_CLAUSE, _FEW_CLAUSES)
        self._has_measured_room = False
        self._counted = 0

    def group(self, name: str) -> "Group":
        """A new family of variables, whose name appears in the DIMACS file."""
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
        if count > self._sure_to_fit:
            if not self._has_measured_room:
                self.measure_room()
            if count > self._sure_to_fit:
                raise TooLarge(size.too_many(f"at least {count:,}", count))
        steps = count - self._counted if count > self._counted else 0
        self._counted += steps
        self.deadline.tick(steps)

    def measure_room(self) -> None:
        """Ask the system how many clauses its free memory can hold."""
        self._sure_to_fit = min(limit("clauses"), size.room())
        self._has_measured_room = True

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
    """A family of variables, such as chosen[v]. Each is made when its key is first looked up."""

    def __init__(self, formula: Clauses, name: str) -> None:
        self._fresh = formula.fresh
        self.name = name

    def __missing__(self, key: Hashable) -> int:
        variable = self[key] = self._fresh()
        return variable

    def true_in(self, model: set[int]) -> list[Any]:
        """The keys whose variables are among these true literals."""
        return [key for key, variable in self.items() if variable in model]


def guarded(guard: int, clauses: list[Clause]) -> list[Clause]:
    """Clauses for: if the guard is true, then the given ones hold."""
    if guard == TRUE:
        return clauses
    return [[-guard, *clause] for clause in clauses]
