"""Tests a user's `facts_help`, `support` and `typical_supports` on all small instances, before a proof uses them."""

import json
from collections.abc import Iterator
from itertools import chain

from problems import InputError, Problem
from problems.formats import to_json
from problems.vertices import Fact
from solvers import solve
from solvers.runtime.progress import Deadline, OutOfTime
from verify.symbolic.universe import Universe, universe

_MOST_FACTS = 10
_LARGEST_SIZE = 6
_SMALL_PARAMETERS = range(4)  # tried too, since small instances may all have one answer for a large parameter


def require_true(problem: type[Problem], parameter: int | None, deadline: Deadline) -> None:
    for size, value in small_cases(problem, parameter):
        if fault := first_fault(universe(problem, size, value), deadline):
            raise InputError(f"what {problem.name} tells prove is wrong: {fault}")


def small_cases(problem: type[Problem], parameter: int | None) -> Iterator[tuple[int, int | None]]:
    """The sizes and parameters that are tested."""
    smaller = [] if parameter is None else [value for value in _SMALL_PARAMETERS if value < parameter]
    for value in [*smaller, parameter]:
        for size in range(_LARGEST_SIZE + 1):
            try:
                facts = universe(problem, size, value).facts
            except InputError:  # the parameter is too small, or the size does not split into the classes
                continue
            if len(facts) <= _MOST_FACTS:
                yield size, value


def first_fault(space: Universe, deadline: Deadline) -> str | None:
    """Solves every instance, and holds the declarations against that. An instance is known by its helpful facts."""

    def shown(helpful: frozenset[Fact]) -> str:
        return json.dumps(to_json(space.build(space.helpful(helpful))))

    certificates = {}
    for helpful in space.subsets():
        result = solve(space.build(space.helpful(helpful)), time_limit=deadline.remaining(), optimize=False)
        if result.status == "unknown":
            raise OutOfTime
        if result.certificate is not None:
            certificates[helpful] = result.certificate
    noes = [helpful for helpful in space.subsets() if helpful not in certificates]
    supports = {helpful: space.support(certificate) for helpful, certificate in certificates.items()}

    for fact in chain.from_iterable(chain(space.typical_supports(), *supports.values())):
        if fact not in space.facts:
            return f"{fact!r} is no edge(u, v) or Membership that an instance can have"

    barest_yeses = list(space.all_supports())
    for helpful in space.subsets():
        is_yes = helpful in certificates
        if is_yes != any(helpful.issuperset(facts) for facts in barest_yeses):
            fault = "is a yes without one" if is_yes else "has a renamed typical support, but is a no"
            return f"by `typical_supports` and `facts_help`, {shown(helpful)} {fault}"

    for yes, support in supports.items():
        if any(map(yes.isdisjoint, support)):
            return f"{shown(yes)} lacks the `support` of its own certificate"
        for no in noes:
            if not any(map(no.isdisjoint, support)):
                return f"{shown(no)} has the `support` of {certificates[yes]}, but is a no"
    return None
