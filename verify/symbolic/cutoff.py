"""The cutoff lemma of docs/internals.md: its conditions 1 to 7, the cutoff N, and its premises (a) to (c) as goals."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations_with_replacement
from math import ceil

from problems import SKELETON, Forest, InputError, Instance, LimitError, Problem, Vertex
from problems.library import is_shipped_problem
from problems.shapes.anatomy import anatomy
from problems.vertices import Fact
from reductions import Reduction, Rules
from reductions.rules.asking import Rule
from reductions.rules.declaring import Outline
from reductions.rules.matches import SIZED
from solvers.runtime.progress import Deadline
from verify.symbolic.classmates import hands_on_classmates
from verify.symbolic.goals import Goal
from verify.symbolic.images import ConstructionFailed
from verify.symbolic.rule_images import RuleImages, outline_of
from verify.symbolic.universe import require_room, universe

_COUNTS = {"n": "vertices", "m": "edges", "set_count": "sets", "network_size": "the network's vertices"}
_LARGE_PARAMETER = 64  # beyond this, even working out the cutoff takes seconds


def require_conditions(reduction: Reduction, parameter: int) -> None:
    """Raises InputError with the first of conditions 1 to 6 that fails. Condition 7 needs an image: see `cutoff`."""
    _refuse(reduction, _faults(reduction, parameter))


def _refuse(reduction: Reduction, faults: Iterator[str]) -> None:
    if fault := next(faults, None):
        raise InputError(f"no cutoff is known for {reduction.name}: {fault}. --size proves one size")


def _faults(reduction: Reduction, parameter: int) -> Iterator[str]:
    problem = reduction.source
    if not isinstance(reduction.construct, Rules):  # condition 1
        yield "it is a plain function, and only rules are known to treat all sizes alike"
        return
    outline = outline_of(reduction)
    for rule in outline.questions:  # condition 2
        for count in rule.asks(_COUNTS):
            yield f"k and t must depend on ℓ alone, but {_how_it_depends(problem, outline, parameter, count)}"
    if not (is_shipped_problem(problem) and getattr(problem, "is_pairwise", False)):  # condition 3
        yield (
            f"the source must be Clique, Independent Set or a multicoloured one, where ℓ vertices make a yes "
            f"whatever the rest is, but it is {problem.name}"
        )
    for rule in outline.rules:  # condition 4
        if rule.asks(["n"]) or rule.order == "n":  # cliques of order n ask for it too
            yield f"a gadget must be the same in graphs of all sizes, but the rule {rule.name} asks for `n`"
    for n in _degenerate_sizes(outline, parameter):  # condition 5
        if n >= parameter:
            yield f"a degenerate case must have fewer than ℓ vertices, but there is one with n = {n}"
    for rule in outline.rules:  # condition 6
        if rule.asks(["classmates"]) and not hands_on_classmates(rule.function):
            yield (
                f"the rule {rule.name} asks for `classmates`, and may count them or single one out. It must be a plain "
                "function in a file, and only hand them on as parents, as in scores.set(v, {*classmates, x}, 1)"
            )


def _faults_of_growth(reduction: Reduction, parameter: int, fullest: Instance, deadline: Deadline) -> Iterator[str]:
    """Condition 7: the constraint must not mind the parents that an entry gains from vertices outside its match."""
    constraint = fullest.constraint
    if constraint is None:
        return
    rules = outline_of(reduction).rules
    is_polytree = constraint.graph == SKELETON and constraint.graph_class == Forest()
    for rule in rules:
        if rule.asks(["classmates"]):
            yield f"a large class may break the constraint {constraint}, as the rule {rule.name} asks for `classmates`"
        if rule.extends and not is_polytree:
            yield f"a high degree may break the constraint {constraint}, as the rule {rule.name} adds a parent per edge"
    if any(rule.extends for rule in rules):
        # Here each vertex has two neighbours that no rule can tell apart, or none of that colour at all.
        size = 2 * parameter if anatomy(reduction.source).is_colored else 3
        if not _are_leaves(RuleImages(reduction, universe(reduction.source, size, parameter), deadline).fullest):
            yield (
                "in a forest, a parent per edge must be named after both ends, and the entries of a vertex that gain "
                "it must have the same child"
            )


def _are_leaves(fullest: Instance) -> bool:
    """Is each switched parent that of one edge, and of at most one child for each end?"""
    edge_of: dict[Vertex, Fact] = {}
    child_of: dict[tuple[Vertex, Vertex], Vertex] = {}
    for entry in fullest.entries:
        for parent, fact in entry.switched.items():
            (matched,) = set(fact).intersection(*entry.switched.values())  # the end that all its edges have
            if edge_of.setdefault(parent, fact) != fact:
                return False
            if child_of.setdefault((parent, matched), entry.child) != entry.child:
                return False
    return True


def _how_it_depends(problem: type[Problem], outline: Outline, parameter: int, count: str) -> str:
    """Only for the message: what becomes of the question, which asks for this count, when the size doubles."""
    what = "the universe" if count == "n" and hasattr(problem, "holders") else f"the number of {_COUNTS[count]}"
    has_parameter = anatomy(problem).parameters or anatomy(problem).is_colored
    unit = max(parameter, 1)  # its multiples split into equal classes
    try:
        spaces = [universe(problem, size, parameter if has_parameter else None) for size in (2 * unit, 4 * unit)]
        small, large = (outline.question(space.build(()), len(space.facts)) for space in spaces)
    except InputError:
        return f"the question asks for {what}"
    if (large.threshold or 0) > (small.threshold or 0):
        return f"t grows with {what}"
    return f"k changes with {what}" if large.constraint != small.constraint else f"the question asks for {what}"


def _degenerate_sizes(outline: Outline, parameter: int) -> list[int]:
    """The n of each degenerate case that applies to this ℓ. Any other size that a case names is ℓ."""
    cases = [case for case in outline.degenerate if all(case[name] == parameter for name in case if name != "n")]
    return sorted({case["n"] for case in cases})


def cutoff_within_limits(reduction: Reduction, parameter: int, deadline: Deadline) -> int:
    """Raises LimitError if a proof at the cutoff would not fit."""
    if parameter > _LARGE_PARAMETER:
        try:
            with suppress(ConstructionFailed):  # that would say nothing about the given parameter
                cutoff_within_limits(reduction, _LARGE_PARAMETER, deadline)
        except LimitError as refusal:
            raise LimitError(f"already for the parameter {_LARGE_PARAMETER}, {refusal}") from None
    size = cutoff(reduction, parameter, deadline)
    require_room(reduction.source, size, parameter)
    return size


def cutoff(reduction: Reduction, parameter: int, deadline: Deadline) -> int:
    """N = max(r·q, ℓ), or with colours ℓ·max(w·q, 1). Raises InputError if condition 7 fails.

    A match has at most r vertices, at most w of them in one class, and q entries reach t.
    """
    is_colored = anatomy(reduction.source).is_colored
    rules = [rule for rule in outline_of(reduction).rules if not rule.extends]
    r = max((_vertices_matched(rule, parameter) for rule in rules), default=0)
    leaf_counts = [_vertices_matched(rule, parameter) - 1 for rule in rules if rule.kind == "star"]
    w = max([1, *leaf_counts])
    size_with_every_match = parameter * w if is_colored else max(r, parameter)
    if not is_colored and any(rule.extends for rule in outline_of(reduction).rules):
        size_with_every_match = max(size_with_every_match, 2)  # only an edge calls a rule that adds a parent
    fullest = RuleImages(reduction, universe(reduction.source, size_with_every_match, parameter), deadline).fullest
    _refuse(reduction, _faults_of_growth(reduction, parameter, fullest, deadline))
    scores = [entry.score for entry in fullest.entries]
    q = ceil(Fraction(fullest.threshold or 0, min(scores))) if scores else 0  # ⌈t/s⌉, for the least score s
    return parameter * max(w * q, 1) if is_colored else max(r * q, parameter)


def _vertices_matched(rule: Rule, parameter: int) -> int:
    if rule.kind not in SIZED:
        return len(rule.match_names)
    return parameter if isinstance(rule.order, str) else rule.order  # by condition 4, a name can only be ℓ's


def goals(reduction: Reduction, parameter: int, cutoff: int) -> Iterator[Goal]:
    """The lemma's premises. If they hold, so do laws 1 and 2 for all instances."""
    yield Goal("complete", parameter)  # (a)
    small_sizes = set(_degenerate_sizes(outline_of(reduction), parameter))
    if parameter == 1:
        small_sizes.add(0)
    for n in sorted(small_sizes):  # (c)
        if anatomy(reduction.source).is_colored:
            for coloring in combinations_with_replacement(range(parameter), n):
                yield Goal("sound", n, widths=tuple(coloring.count(color) for color in range(parameter)))
        else:
            yield Goal("sound", n)
    size = 2 * parameter
    while 0 < 3 * size <= cutoff:  # well below the cutoff, these cost little beside (b)
        yield Goal("sound", size, is_needed=False)
        size *= 2
    yield Goal("sound", cutoff)  # (b)
