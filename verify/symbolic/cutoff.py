"""The cutoff lemma of docs/prove.md: its conditions, and the bounded proofs that then settle every size."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from problems import InputError, LimitError, Problem
from problems.library import is_shipped_problem
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from reductions.rules.declaring import Outline
from reductions.rules.matches import SIZED
from solvers.runtime.progress import Deadline
from verify.symbolic.rule_images import RuleImages
from verify.symbolic.universe import require_room, universe

_COUNTS = {"n": "vertices", "m": "edges", "set_count": "sets", "network_size": "the network's vertices"}
_LARGE_PARAMETER = 64  # beyond this, even working out the cutoff takes seconds


class Goal(NamedTuple):
    """One law, on all instances of one size."""

    law: str
    size: int
    widths: tuple[int, ...] | None = None
    """Of the colour classes, if they are not equal."""
    is_needed: bool = True
    """False if it only serves to find a counterexample early."""


def require_conditions(reduction: Reduction, parameter: int) -> None:
    """Raises InputError with the first condition of the lemma that fails."""
    if not isinstance(reduction.construct, Rules):
        fault: str | None = "it is a plain function, and only rules are known to treat all sizes alike"
    else:
        fault = next(_faults(reduction.source, reduction.construct.outline(), parameter), None)
    if fault:
        raise InputError(f"no cutoff is known for {reduction.name}: {fault}. --size proves one size")


def _faults(problem: type[Problem], outline: Outline, parameter: int) -> Iterator[str]:
    for rule in outline.questions:
        for name in rule.asks(_COUNTS):
            what = "the universe" if name == "n" and hasattr(problem, "holders") else f"the number of {_COUNTS[name]}"
            yield f"k and t must depend on ℓ alone, but {_change(problem, outline, parameter)} {what}"
    if not (is_shipped_problem(problem) and getattr(problem, "is_pairwise", False)):
        yield (
            f"the source must be Clique, Independent Set or a multicoloured one, where ℓ vertices make a yes "
            f"whatever the rest is, but it is {problem.name}"
        )
    for rule in outline.rules:
        if rule.extends:
            yield f"an entry must depend on its own match alone, but the rule {rule.name} adds a parent per edge"
        if rule.kind == "star" and anatomy(problem).is_colored:
            yield f"a match must have at most one vertex per class, but the rule {rule.name} matches stars"
        for name in (*rule.asks(["n", "classmates"]), *["n"] * (rule.order == "n")):
            yield f"a gadget must be the same in graphs of all sizes, but the rule {rule.name} asks for `{name}`"
    for n in _degenerate_sizes(outline, parameter):
        if n >= parameter:
            yield f"a degenerate case must have fewer than ℓ vertices, but there is one with n = {n}"


def _change(problem: type[Problem], outline: Outline, parameter: int) -> str:
    """Only for the message."""
    unit, is_plain = parameter or 1, not (anatomy(problem).parameters or anatomy(problem).is_colored)
    try:
        spaces = [universe(problem, size, None if is_plain else parameter) for size in (2 * unit, 4 * unit)]
        small, large = (outline.question(space.build(()), len(space.facts)) for space in spaces)
    except InputError:
        return "the question asks for"
    if (large.threshold or 0) > (small.threshold or 0):
        return "t grows with"
    return "k changes with" if large.constraint != small.constraint else "the question asks for"


def _degenerate_sizes(outline: Outline, parameter: int) -> list[int]:
    cases = (case for case in outline.degenerate if all(case[name] == parameter for name in case.keys() - {"n"}))
    return sorted({case["n"] for case in cases})


def cutoff_within_limits(reduction: Reduction, parameter: int, deadline: Deadline) -> int:
    """Raises LimitError if a proof at the cutoff would not fit."""
    if parameter > _LARGE_PARAMETER:
        try:
            cutoff_within_limits(reduction, _LARGE_PARAMETER, deadline)
        except LimitError as refusal:
            raise LimitError(f"already for the parameter {_LARGE_PARAMETER}, {refusal}") from None
    size = cutoff(reduction, parameter, deadline)
    require_room(reduction.source, size, parameter)
    return size


def cutoff(reduction: Reduction, parameter: int, deadline: Deadline) -> int:
    """The number of vertices that a solution with no entry to spare can touch, and at least ℓ."""
    assert isinstance(reduction.construct, Rules)
    rules, colored = reduction.construct.outline().rules, anatomy(reduction.source).is_colored
    orders = (rule.order if rule.kind in SIZED else len(rule.match_names) for rule in rules)
    width = max((parameter if isinstance(order, str) else order for order in orders), default=0)
    every_match = universe(reduction.source, parameter if colored else max(parameter, width), parameter)
    fullest = RuleImages(reduction, every_match, deadline).fullest
    least = min((entry.score for entry in fullest.entries), default=0)
    entries = -(-(fullest.threshold or 0) // least) if least else 0
    return parameter * max(entries, 1) if colored else max(width * entries, parameter)


def goals(reduction: Reduction, parameter: int, cutoff: int) -> Iterator[Goal]:
    assert isinstance(reduction.construct, Rules)
    yield Goal("complete", parameter)
    for n in sorted({*_degenerate_sizes(reduction.construct.outline(), parameter), *[0] * (parameter == 1)}):
        if anatomy(reduction.source).is_colored:
            shares = map(Counter, combinations_with_replacement(range(parameter), n))
            yield from (Goal("sound", n, tuple(share[i] for i in range(parameter))) for share in shares)
        else:
            yield Goal("sound", n)
    size = 2 * parameter
    while 0 < 3 * size <= cutoff:
        yield Goal("sound", size, is_needed=False)
        size *= 2
    yield Goal("sound", cutoff)
