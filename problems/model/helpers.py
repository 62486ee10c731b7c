"""The checker's search for the values of helpers, which a certificate leaves out.

It halves one variable's range after the other, and turns back where a requirement fails on all that is left. That is
slow, but plain, and no oracle works like it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from problems.model.expressions import Condition, Values, variables_in
from problems.model.intervals import Intervals, Range
from problems.model.subgraphs import Acyclic, Connected


class _Requirement(NamedTuple):
    what: Condition | Connected | Acyclic
    helpers: list[int]
    """The indices of the open variables that it reads."""

    def holds(self, ranges: list[Range], intervals: Intervals) -> bool | None:
        """None if that depends on the values within the ranges."""
        if isinstance(self.what, Condition):
            low, high = intervals.of(self.what)
            return bool(low) if low == high else None
        if self.still_open(ranges):
            return None
        return self.what.fault(Values(low for low, _ in ranges)) is None

    def still_open(self, ranges: list[Range]) -> list[int]:
        return [i for i in self.helpers if ranges[i][0] < ranges[i][1]]


def completed(required: Sequence[Condition | Connected | Acyclic], ranges: list[Range]) -> Values | None:
    """Values within the ranges that meet all that is required, or None if there are none."""
    requirements = []
    for what in required:
        read = variables_in([what] if isinstance(what, Condition) else what.conditions)
        indices = dict.fromkeys(variable.index for variable in read)
        requirements.append(_Requirement(what, [i for i in indices if ranges[i][0] < ranges[i][1]]))
    for group in _independent_groups(requirements):
        narrowed = _narrowed(group, ranges)
        if narrowed is None:
            return None
        ranges = narrowed
    return Values(low for low, _ in ranges)


def _independent_groups(requirements: list[_Requirement]) -> Iterator[list[_Requirement]]:
    """No two groups read the same helper, so a failure in one is no reason to try again in another."""
    readers: dict[int, list[int]] = {}
    for number, requirement in enumerate(requirements):
        for i in requirement.helpers:
            readers.setdefault(i, []).append(number)
    placed: set[int] = set()
    for first in range(len(requirements)):
        group, waiting = [], [first]
        for number in waiting:
            if number not in placed:
                placed.add(number)
                group.append(requirements[number])
                waiting += [other for i in requirements[number].helpers for other in readers.pop(i, ())]
        if group:
            yield group


def _narrowed(requirements: list[_Requirement], ranges: list[Range]) -> list[Range] | None:
    """Ranges within these in which all values meet the requirements."""
    untried = [(requirements, ranges)]
    while untried:
        requirements, ranges = untried.pop()
        intervals = Intervals(ranges)
        verdicts = [requirement.holds(ranges, intervals) for requirement in requirements]
        if False in verdicts:
            continue
        undecided = [requirement for requirement, holds in zip(requirements, verdicts, strict=True) if holds is None]
        if not undecided:
            return ranges
        i = min((requirement.still_open(ranges) for requirement in undecided), key=len)[0]
        low, high = ranges[i]
        middle = (low + high) // 2
        for half in ((middle + 1, high), (low, middle)):
            untried.append((undecided, [*ranges[:i], half, *ranges[i + 1 :]]))
    return None
