"""A smallest reduction between two problems. What is found is a text, and counts only once `prove` accepts that text."""

import re
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, NamedTuple

from bnsl_guard.version import __version__
from problems import Constraint, InputError, Problem
from problems.errors import require_natural
from problems.library import is_shipped_problem
from problems.local.form import form_of
from problems.local.media import Clauses, Edges, NonEdges
from problems.local.structure import Structure
from problems.shapes.anatomy import anatomy
from problems.support.display import Shown
from reductions import Reduction
from solvers import Interrupted
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfSteps, OutOfTime, StepLimit
from verify.finder import networks
from verify.finder.frames import MOST_IN_THE_HUB, MOST_PER_SITE, Frame, frames
from verify.finder.gadgets import Patience
from verify.finder.replacements import HEAVIEST, LARGEST_ALPHA, Design, DesignSearch
from verify.finder.slots import has_link_weights
from verify.finder.writing import RulesText
from verify.gadgets.solving import optimum
from verify.lemma.argument import argue
from verify.lemma.failure import NoWitness
from verify.lemma.legality import is_always_legal
from verify.lemma.outline import source_form, target_form
from verify.lemma.templates import HUB, NotOfThisForm
from verify.running.pool import in_order
from verify.running.workers import Workers
from verify.symbolic.proof import Proof
from verify.symbolic.run import prove

_MOST_SITES, _MOST_NEW_VERTICES, _LARGEST_ELL = 9, 3, 4
_STEPS_TO_THIN = 100_000
_CHUNK = 40  # candidates for BNSL, per task


@dataclass(repr=False)
class FoundReduction(Shown):
    """What `find_reduction` returns. The `status` is `found`, `none`, or `unknown` if it was stopped.

    No reduction of up to the size `ruled_out` is `among` those that were tried; that says nothing about complexity.
    What was found is the `text` of a Python file, its `reduction`, and the `proofs` that `prove` gave for it.
    """

    source: str
    target: str
    among: list[str]
    status: Literal["found", "none", "unknown"] = "unknown"
    ruled_out: int = -1
    text: str = ""
    new_vertices: dict[str, int] = field(default_factory=dict)
    """Per kind of match."""
    reduction: Reduction | None = field(default=None, compare=False)
    proofs: list[Proof] = field(default_factory=list, compare=False)
    """One for all parameters, or for BNSL one per value of ℓ."""

    def to_json(self) -> dict[str, Any]:
        """The object that `bnsl find reduction --json` prints."""
        keys = ("source", "target", "status", "among", "ruled_out", "text")
        return (
            {"version": 1, "toolkit": __version__}
            | {key: getattr(self, key) for key in keys}
            | {
                "smallest": self.status == "found",
                "new_vertices": self.new_vertices or None,
                "all_parameters": any(proof.all_parameters for proof in self.proofs),
                "parameters": [proof.parameter for proof in self.proofs if proof.parameter is not None],
                "assumes": list(dict.fromkeys(assumption for proof in self.proofs for assumption in proof.assumes)),
            }
        )


class _Find(NamedTuple):
    text: str
    new_vertices: dict[str, int]
    parameters: Sequence[int | None]


def find_reduction(
    source: type[Problem],
    target: type[Problem] | str,
    *,
    parameter: int | None = None,
    max_size: int | None = None,
    time_limit: float | None = None,
    workers: Workers | None = None,
    on_progress: Callable[[int, int, int], None] = lambda size, done, total: None,
) -> FoundReduction:
    """Rules from `source` to `target` with the fewest sites in their gadgets, as a `FoundReduction`.

    The target is a local problem, and `parameter` the number of colours if either side has them. Or it is a constraint
    of BNSL, such as `"moral:degree-1+kv"`, and `parameter` the largest ℓ to prove, by default 4. `max_size` bounds
    the sites of the three gadgets together, or for BNSL the new vertices. The result is the same for any `workers`.

    >>> from problems import FeedbackVertexSet, VertexCover
    >>> find_reduction(VertexCover, FeedbackVertexSet).new_vertices
    {'once': 0, 'vertex': 0, 'edge': 1}
    """
    require_natural(max_size or 0, "max_size")
    deadline = Deadline(time_limit)
    search = (_ToNetworks if isinstance(target, str) else _ToProblem)(source, target, parameter, max_size, deadline)
    found = FoundReduction(source.name, search.target_name, search.among())
    try:
        with suppress(OutOfTime, Stopped):
            _run(search, found, workers, on_progress)
    except KeyboardInterrupt:
        raise Interrupted(found) from None
    return found


def _run(
    search: Any, found: FoundReduction, workers: Workers | None, on_progress: Callable[[int, int, int], None]
) -> None:
    jobs = None if workers is None or workers.jobs == 1 else workers.jobs
    for size in range(search.most + 1):
        tasks: list[Callable[[], _Find | None]] = search.tasks(size)
        with closing(
            in_order(lambda task: task(), tasks, jobs if len(tasks) > 1 else None, lambda task: True)
        ) as results:
            for done, (_, find) in enumerate(results, 1):
                on_progress(size, done, len(tasks))
                if find:
                    reduction = loaded(find.text, search.problems)
                    proofs = [prove(reduction, parameter=p, all_sizes=True) for p in find.parameters]
                    assert all(proof.status == "proved" for proof in proofs), "a task returns only what is proved"
                    found.text, found.new_vertices, found.reduction = find.text, find.new_vertices, reduction
                    found.proofs, found.status = proofs, "found"
                    return
        found.ruled_out = size
    found.status = "none"


def loaded(text: str, problems: Sequence[type[Problem]]) -> Reduction:
    """The text has no import for a user's own classes, as that depends on where it is saved."""
    names: dict[str, Any] = {"__name__": "found"} | {p.__name__: p for p in problems if not is_shipped_problem(p)}
    exec(compile(text, "found.py", "exec"), names)
    reduction: Reduction = names["reduction"]
    return reduction


class _ToProblem:
    def __init__(self, source: Any, target: Any, colors: int | None, most: int | None, deadline: Deadline) -> None:
        forms = [form_of(problem, colors) for problem in (source, target)]
        if colors is not None and not any(form.has_colors for form in forms):
            raise InputError("here --parameter is a number of colours, which neither problem has")
        if source is not target and source.__name__ == target.__name__:
            raise InputError(f"both classes are called {source.__name__}, so one file cannot name them")
        try:
            self._source = source_form(source, colors)
            self._target = target_form(target, colors)
        except NotOfThisForm as condition:
            raise InputError(f"the lemma could prove nothing that is found: {condition}") from None
        if isinstance(self._source.medium, Clauses) and len(self._source.medium.carrier.widths) > 1:
            raise InputError(
                f"the finder makes one gadget for all clauses, but those of {source.name} have several widths"
            )
        self.problems, self.target_name, self._deadline = [source, target], target.name, deadline
        self.most = _MOST_SITES if most is None else most
        self._parameter = colors if self._source.has_colors else None

    def among(self) -> list[str]:
        texts = [
            f"local replacements with up to {MOST_IN_THE_HUB} sites in the hub and {MOST_PER_SITE} per site of the source",
            "a site is read from its own gadget and one site of the hub",
        ]
        if isinstance(self._source.medium, Clauses):
            texts.append(
                "one gadget for all signs of a clause, with no edge that a repeated variable would turn into a loop"
            )
        if has_link_weights(self._target):
            texts.append(f"no {self._target.medium.link_word} counts more than {HEAVIEST} times")
        return [*texts, f"the parameter has a factor of at most {LARGEST_ALPHA}"] if self._source.has_costs else texts

    def tasks(self, size: int) -> list[Callable[[], _Find | None]]:
        if self._is_hopeless():
            return []
        own = [frame for frame in frames(self._source, self._target, size) if sum(frame.sizes) == size]
        return [partial(self._in_frame, frame) for frame in own]

    def _is_hopeless(self) -> bool:
        """By the lemma's conditions on the budget, and on targets whose links are non-edges."""
        source, target = self._source, self._target
        is_bounded_below = any(shape.least is not None for shape in target.medium.parts.parameters)
        goes_negative = source.declared.maximize and not target.declared.maximize and is_bounded_below
        has_no_pairs = isinstance(target.medium, NonEdges) and type(source.medium) not in (Edges, NonEdges)
        return has_no_pairs or (source.has_costs and (goes_negative or not target.has_costs))

    def _in_frame(self, frame: Frame) -> _Find | None:
        clock, best = Patience(self._deadline), None
        with suppress(OutOfSteps), closing(DesignSearch(frame, clock).designs()) as designs:
            for design, ask_for_fewer_links in designs:
                text = RulesText(design, self._isolated_share(design)).text()
                if self._is_proved(text):
                    clock.limit = clock.limit if best else StepLimit(self._deadline, _STEPS_TO_THIN)
                    best = text
                    ask_for_fewer_links()
        return _Find(best, _new_vertices(frame), [self._parameter]) if best else None

    def _isolated_share(self, design: Design) -> int:
        """What a site costs more if no link meets its demands."""
        frame = design.frame
        if not frame.target.counts or frame.match.kind == "non_edge":
            return 0
        alone = Structure(dict.fromkeys(frame.sites_of(0), 1), (*design.links[HUB], *design.links[0]))
        least = optimum(frame.target, alone, self._deadline)
        allowed = design.shares[HUB] + design.shares[0] + design.alpha * min(frame.source.costs.values())
        return 0 if least is None else least - allowed

    def _is_proved(self, text: str) -> bool:
        try:
            argument = argue(loaded(text, self.problems), self._parameter, self._deadline)
        except NoWitness:
            return False
        return is_always_legal(argument.outline, self._parameter or 0)


def _new_vertices(frame: Frame) -> dict[str, int]:
    """A vertex or a variable that the image keeps is not new."""
    is_kept = frame.keeps_variables or (not frame.has_signs and isinstance(frame.target.medium, Edges | NonEdges))
    site_kind = "variable" if frame.has_signs else "vertex"
    return {"once": len(frame.hub), site_kind: len(frame.site) - is_kept, frame.match.kind: len(frame.link)}


class _ToNetworks:
    def __init__(self, source: Any, target: str, largest: int | None, most: int | None, deadline: Deadline) -> None:
        if not (isinstance(source, type) and is_shipped_problem(source) and getattr(source, "is_pairwise", False)):
            raise InputError("to BNSL, the finder starts from clique, independent-set or a multicoloured one")
        with_zero, replaced = re.subn(r"(?<=[+=])k(?=[ve]?$)", "0", "".join(target.lower().split()))
        if not replaced or ":degree=" in with_zero or ":treewidth=" in with_zero:
            raise InputError(f"write k for the number of deletions, as in moral:degree-1+kv, not {target[:60]!r}")
        self._constraint = Constraint.parse(with_zero)
        self._largest = _LARGEST_ELL if largest is None else largest
        require_natural(self._largest, "the largest ℓ", least=_LARGEST_ELL)
        self.most = _MOST_NEW_VERTICES if most is None else most
        if self.most > len(networks.Roles._fields):
            raise InputError(f"to BNSL, the finder tries up to {len(networks.Roles._fields)} new vertices")
        self.problems, self.target_name, self._deadline = [source], self._constraint.shape, deadline
        self._weeder = networks.Weeder(source, self._constraint, deadline)
        self._is_colored = anatomy(source).is_colored

    def among(self) -> list[str]:
        return [
            f"gadgets with one or two entries per pair and up to two per vertex, {networks.MOST_ENTRIES} in all, of score 1",
            "t made of C(ℓ, 2) and ℓ, and k as small as a yes allows",
            f"right for each ℓ from 2 to {self._largest}",
        ]

    def tasks(self, size: int) -> list[Callable[[], _Find | None]]:
        listed = networks.candidates(size, is_colored=self._is_colored)
        return [partial(self._first_of, listed[start : start + _CHUNK]) for start in range(0, len(listed), _CHUNK)]

    def _first_of(self, candidates: Sequence[networks.Gadgets]) -> _Find | None:
        for gadgets in candidates:
            if (budget := self._weeder.budget(gadgets)) is not None:
                written = partial(networks.network_text, self.problems[0], self._constraint, gadgets, budget)
                if all(self._holds(written(least=2), size) for size in range(2, self._largest + 1)):
                    least = 0 if all(self._holds(written(least=0), size) for size in (0, 1)) else 2
                    kinds = ["edge" if self._weeder.problem.facts_help else "non_edge", "vertex", "once", "color_pair"]
                    counts = dict(zip(kinds[: 3 + self._is_colored], gadgets.roles, strict=False))
                    return _Find(written(least=least), counts, range(least, self._largest + 1))
        return None

    def _holds(self, text: str, size: int) -> bool:
        proof = prove(loaded(text, []), parameter=size, all_sizes=True, time_limit=self._deadline.remaining())
        if proof.status == "unknown":
            raise OutOfTime
        if proof.failure and proof.failure.law == "sound" and size >= 2:
            self._weeder.refuting.insert(0, proof.failure.instance)
        return proof.status == "proved"
