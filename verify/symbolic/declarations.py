"""Tests what a user's problem says about its certificates, before a proof rests on it."""

import json
from itertools import chain, compress, product

from problems import InputError, Problem
from problems.formats import to_json
from problems.vertices import Fact
from solvers import solve
from solvers.runtime.progress import Deadline, OutOfTime
from verify.symbolic.universe import Universe, universe

_MOST_FACTS, _LARGEST, _SMALL_PARAMETERS = 10, 6, 4


def require_true(problem: type[Problem], parameter: int | None, deadline: Deadline) -> None:
    """Small parameters are tried too, since small instances may all have one answer for a large one."""
    for value in [None] if parameter is None else sorted({*range(min(parameter, _SMALL_PARAMETERS)), parameter}):
        for size in range(_LARGEST + 1):
            try:
                space = universe(problem, size, value)
            except InputError:  # the parameter is too small, or the size does not split into the classes
                continue
            if len(space.facts) <= _MOST_FACTS and (fault := _first_fault(space, deadline)):
                raise InputError(f"what {problem.name} tells prove is wrong: {fault}")


def _first_fault(space: Universe, deadline: Deadline) -> str | None:
    def shown(helpful: frozenset[Fact]) -> str:
        return json.dumps(to_json(space.build(space.helpful(helpful))))

    certificates = {}
    for chosen in product((False, True), repeat=len(space.facts)):
        helpful = frozenset(compress(space.facts, chosen))
        result = solve(space.build(space.helpful(helpful)), time_limit=deadline.remaining())
        if result.status == "unknown":
            raise OutOfTime
        certificates[helpful] = result.certificate
    supports = (space.support(certificate) for certificate in certificates.values() if certificate is not None)
    for fact in chain.from_iterable(chain(space.typical_supports(), *supports)):
        if fact not in space.facts:
            return f"{fact!r} is no edge(u, v) or Membership that an instance can have"
    barest = list(space.all_supports())
    noes = [helpful for helpful, certificate in certificates.items() if certificate is None]
    for helpful, certificate in certificates.items():
        if any(map(helpful.issuperset, barest)) != (certificate is not None):
            has = "has a renamed typical support, but is a no" if certificate is None else "is a yes without one"
            return f"by `typical_supports` and `facts_help`, {shown(helpful)} {has}"
    for helpful, certificate in certificates.items():
        support = [] if certificate is None else space.support(certificate)
        if any(map(helpful.isdisjoint, support)):
            return f"{shown(helpful)} lacks the `support` of its own certificate"
        for no in noes if certificate is not None else ():
            if not any(map(no.isdisjoint, support)):
                return f"{shown(no)} has the `support` of {certificate}, but is a no"
    return None
