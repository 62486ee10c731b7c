"""The laws, on one source instance. Random, exhaustive and file-driven runs all go through `Trial`.

A broken law is a counterexample. What runs out of time breaks no law, and leaves the verdict unknown.
"""

import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, dropwhile
from math import inf
from numbers import Integral
from typing import Any, Literal, TypeAlias, TypeVar, cast

from problems import Instance, LimitError, Problem
from problems.base import objection
from problems.errors import ModelError, ParameterNeeded
from problems.library import is_shipped_problem
from problems.restrictions import admitted, unmet
from problems.shapes.anatomy import anatomy
from problems.support.display import Shown
from problems.vertices import quoted
from reductions import Reduction
from reductions.forecast import freeing_on_failure
from reductions.reduction import Mismatch
from reductions.rules.asking import KeepsState
from solvers import SolverFault
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.child import users_line
from solvers.runtime.progress import Deadline
from verify.laws.asserting import Assertable
from verify.laws.awkward import awkward_solutions
from verify.laws.optima import Unbounded, optimal_solutions
from verify.laws.oracles import Answer, Decision, Effort, decide, is_among

T = TypeVar("T")
Status: TypeAlias = Literal["held", "counterexample", "unknown", "solver-fault"]

LAWS = {
    "construction": "the construction must give a target for every instance",
    "complete": "law 1, complete: a yes stays a yes",
    "sound": "law 2, sound: a no stays a no",
    "forward": "law 3, forward: a certificate maps to a solution",
    "backward": "law 4, backward: any solution maps back to a certificate",
    "promises": "law 5, promises: the side conditions hold",
    "oracles": "law 6, oracles agree",
    "optimum": "law 7, optimum: the image's optimum is as claimed, and each optimal solution maps back to one",
}
"""Each law in words, by the key under which a failure names it."""
NO_FAULT_OF_THE_CODE = (LimitError, Mismatch, KeepsState, ModelError, MemoryError, ImportError)
"""These say something about the machine, the request or a problem's definition, and nothing about a law."""

_OWN_FRAMES = ("_blamed", "within", "freeing_on_failure")
_STEPS_WITH_A_BUDGET = 10_000_000
_LAST_SECOND = 1.0  # for a map or a checker, even if the oracles have used up the time


@dataclass(repr=False)
class Verdict(Shown, Assertable):
    """How one source `instance` fared under `check_laws`.

    `status` is `held`, `counterexample`, `unknown` or `solver-fault`. `source` and `target` are the answers for the
    instance and its `image`: `yes`, `no` or `unknown`. `certificate` is what the backward map made of a solution.
    If a law is broken, `law` is its key in `LAWS`, and `message` says how.
    """

    instance: Problem
    status: Status = "held"
    source: Answer = "unknown"
    target: Answer = "unknown"
    law: str | None = None
    message: str = ""
    traceback: str = ""
    certificate: Any = None
    image: Problem | None = None
    mapped_from: Any = None
    """If law 3, 4 or 7 is broken, the valid certificate on which the map failed."""
    solvers: dict[str, list[str]] = field(default_factory=dict)
    """Per side, the solvers that gave an answer."""
    notes: list[str] = field(default_factory=list)
    refutations: dict[str, Any] = field(default_factory=dict)
    too_slow: list[str] = field(default_factory=list)
    """Why the status is unknown: the sides that no oracle decided in time, or the code that was stopped."""
    witness: Any = None
    """If law 1 or 2 is broken, a certificate of the side that is a yes. For law 7, an optimal one of the image."""
    stopped_at: str = ""
    """The file and line of the user's code that was stopped."""
    reduction: Reduction | None = field(default=None, compare=False)
    optima: dict[str, int | None] = field(default_factory=dict)
    """For law 7, the optimum of the `source` and of the `target`, and the `claimed` one. None is no solution."""
    asks_for_optimum: bool = False
    """The image asks no yes/no question, so laws 2 and 4 do not apply."""
    has_untried_ties: bool = False
    """The backward map was not tried on every optimal solution of the image."""
    unshrunk: "Verdict | None" = field(default=None, compare=False)
    """The failure as it was found, if shrinking has made it degenerate, as by emptying a class."""

    @property
    def failed(self) -> bool:
        """Is a law broken?"""
        return self.law is not None

    @property
    def remarks(self) -> list[str]:
        """The `notes`, what law 7 has left out, and where the user's code was stopped."""
        remarks = list(self.notes)
        if self.asks_for_optimum:
            remarks.append("the image asks for its optimum, so laws 2 and 4 do not apply")
        if self.optima == {"source": None}:
            remarks.append("the source has no solution at all, so law 7 says nothing about it")
        elif self.optima and "claimed" not in self.optima and self.status == "held":
            remarks.append("the image has no solution within a bound that it must keep, so law 7 is untested")
        if self.has_untried_ties:
            remarks.append("not every optimal solution of the image was mapped back")
        if self.stopped_at:
            remarks.append(f"it stood in {self.stopped_at}")
        return remarks


class _Broken(Exception):
    def __init__(self, law: str, message: str, trace: str = "") -> None:
        self.law, self.message, self.trace = law, message, trace


def check_laws(
    reduction: Reduction,
    instance: Problem,
    *,
    time_limit: float | None = None,
    budget: float | None = None,
    certify: bool = False,
) -> Verdict:
    """The `Verdict` on one source instance. Laws 3 to 5 and 7 are checked if the reduction has what they are about.

    `time_limit` stops the oracles and your own code. `budget` is for each oracle after the first that answers a side.
    Both are in seconds. With `certify`, each no from the SAT oracle is backed by a checked DRAT proof.

    >>> import problems, reductions
    >>> triangle = problems.Clique(problems.Graph("abc", ["ab", "ac", "bc"]), 3)
    >>> verdict = check_laws(reductions.get("clique"), triangle)
    >>> verdict.status, verdict.target, verdict.certificate
    ('held', 'yes', ['a', 'b', 'c'])
    """
    effort = Effort(inf, certify) if budget is None else Effort(budget, certify, _STEPS_WITH_A_BUDGET)
    return Trial(instance, effort).judge(reduction, time_limit).as_result()


def check_construction(reduction: Reduction, instance: Problem, time_limit: float) -> Verdict:
    """The first step of `check_laws`, with nothing solved. If it has held, the verdict has the image."""
    return Trial(instance, Effort(inf, False)).judge(reduction, time_limit, only_builds=True)


class Trial:
    """One source instance. It is decided once, however many reductions are judged on it."""

    def __init__(self, instance: Problem, effort: Effort) -> None:
        self._instance = instance
        self._effort = effort
        self._source: Decision | None = None

    def judge(self, reduction: Reduction, time_limit: float | None, *, only_builds: bool = False) -> Verdict:
        reduction.require_applicable(self._instance)
        self._deadline = Deadline(time_limit)
        verdict = self._verdict = Verdict(self._instance, reduction=reduction)
        try:
            image = self._build(reduction)
            if not only_builds:
                self._check(reduction, image)
        except Stopped as stopped:
            verdict.too_slow.append(stopped.what)
            verdict.stopped_at = users_line(stopped.stack)
            verdict.notes.append(f"the {stopped.what} was stopped at the time limit")
            verdict.mapped_from = None
        except _Broken as broken:
            verdict.status = "solver-fault" if broken.law == "oracles" else "counterexample"
            verdict.law, verdict.message, verdict.traceback = broken.law, broken.message, broken.trace
            return verdict
        verdict.status = "unknown" if verdict.too_slow else "held"
        return verdict

    def _build(self, reduction: Reduction) -> Problem:
        try:
            image = self._call("construction", "construction", reduction.construct, self._instance)
        except _Broken as broken:
            if anatomy(type(self._instance)).asks_for_optimum(self._instance):  # it need not expect None
                raise ParameterNeeded(f"{broken.message}; if it needs the bound, pass --parameter") from None
            raise
        if not isinstance(image, reduction.target):
            raise _Broken("construction", f"it returned {type(image).__name__}, not {reduction.target.__name__}")
        if isinstance(image, Instance) and image.threshold is None:
            raise _Broken("construction", "it set no threshold, so the target asks no yes/no question")
        self._verdict.image = image
        if restrictions := admitted(type(image)):
            lacking = self._call("construction", "precondition", unmet, restrictions, image)
            if lacking:
                raise _Broken("construction", f"{image.name} does not admit the image. It asks for: {lacking}")
        return image

    def _check(self, reduction: Reduction, image: Problem) -> None:
        goals = None
        if reduction.optimum:
            goals = [self._call("oracles", "model", Unbounded, side) for side in (self._instance, image)]
            self._verdict.asks_for_optimum = not goals[1].side_is_a_question
        if self._source is None:
            self._source = self._decide("source", self._instance, self._half_the_time(), self._effort)
        self._verdict.source = self._record("source", self._source)
        mapped, forward_failure = self._map_forward(reduction, self._source, image)
        if mapped:  # the target is a yes-instance, so its oracles leave time for the other laws
            effort = replace(self._effort, is_yes=True, certify=False)
            target = self._decide("target", image, self._half_the_time(), effort)
        else:
            target = self._decide("target", image, self._deadline, self._effort)
        self._verdict.target = self._record("target", target)
        self._compare_answers(self._source, target)
        if forward_failure:
            raise forward_failure
        if reduction.backward and not self._verdict.asks_for_optimum:
            further = [solution for solution in mapped if not is_among(solution, target.certificates)]
            self._map_backward(reduction.backward, image, [*target.certificates, *further])
        if reduction.promises:
            broken = self._call("promises", "promises", _broken_promises, reduction.promises, self._instance, image)
            if broken:
                raise _Broken("promises", f"not kept: {'; '.join(broken)}")
        if goals and not self._verdict.too_slow:
            self._compare_optima(reduction, *goals)

    def _compare_answers(self, source: Decision, target: Decision) -> None:
        """Laws 1 and 2."""
        if (source.answer, target.answer) == ("yes", "no"):
            self._verdict.witness = source.certificates[0]
            self._verdict.mapped_from = None  # the forward map had nothing to map to
            raise _Broken("complete", "the source is a yes-instance, but the target is a no-instance")
        if (source.answer, target.answer) == ("no", "yes") and not self._verdict.asks_for_optimum:
            self._verdict.witness = target.certificates[0]
            raise _Broken("sound", "the target is a yes-instance, but the source is a no-instance")

    def _compare_optima(self, reduction: Reduction, source: Unbounded, target: Unbounded) -> None:
        """Law 7. It says nothing about a source without solutions."""
        assert reduction.optimum
        verdict = self._verdict
        best = self._optimized("source", source, self._half_the_time()).optimum
        if best is None:
            return
        claimed = self._call("optimum", "claim", reduction.optimum, self._instance, best)
        if not isinstance(claimed, Integral):
            raise _Broken("optimum", f"the claim must be an integer, but is {quoted(claimed)}")
        image = self._optimized("target", target, self._half_the_time())
        if image.answer == "unknown" or (image.answer == "no" and target.keeps_a_bound):
            return
        verdict.optima["claimed"] = int(claimed)
        if image.optimum != claimed:
            verdict.witness = next(iter(image.certificates), None)
            found = "it has no solution" if image.optimum is None else f"it is {image.optimum}"
            raise _Broken("optimum", f"the source's optimum is {best}, so the image's should be {claimed}, but {found}")
        if reduction.backward:
            seconds = self._deadline.remaining() + _LAST_SECOND
            listing = (optimal_solutions, target.instance, int(claimed), self._half_the_time())
            ties, are_all = _blamed("oracles", "a solver of the target", seconds, "target", *listing)
            verdict.has_untried_ties = not are_all
            for solution in ties or image.certificates:
                self._map_optimal(reduction.backward, solution, source.instance, best)

    def _optimized(self, side: str, goal: Unbounded, deadline: Deadline) -> Decision:
        decision = self._decide(side, goal.instance, deadline, replace(self._effort, optimize=True))
        self._verdict.notes += [f"{solver} did not find the {side}'s optimum" for solver in decision.unfinished]
        if decision.answer == "unknown":
            self._verdict.too_slow.append(f"{side}'s optimum")
        else:
            self._verdict.optima[side] = decision.optimum
        if decision.refutation:
            self._verdict.refutations[f"{side}-optimum"] = decision.refutation
        return decision

    def _map_optimal(self, backward: Callable[..., object], solution: object, source: Problem, best: int) -> None:
        certificate = self._mapped("optimum", backward, solution, source)
        value = self._call("optimum", "checker", source.objective_value, certificate)
        if value != best:
            self._verdict.mapped_from = solution
            cause = f"the backward map gives {quoted(certificate)}, which has the value {value}"
            raise _Broken("optimum", f"{cause}, but the source's optimum is {best}")
        if self._verdict.asks_for_optimum and self._verdict.certificate is None:
            self._verdict.certificate = certificate

    def _map_forward(
        self, reduction: Reduction, source: Decision, image: Problem
    ) -> tuple[list[object], BaseException | None]:
        """Law 3. Returns the accepted solutions, and a failure. That has to wait, since law 1 may explain it."""
        mapped: list[object] = []
        whole_time = self._deadline
        self._deadline = self._half_the_time()
        try:
            if reduction.forward:
                for certificate in [*source.certificates, *awkward_solutions(self._instance, source.certificates)]:
                    solution = self._mapped("forward", reduction.forward, certificate, image)
                    if not is_among(solution, mapped):
                        mapped.append(solution)
        except (_Broken, Stopped) as failure:
            return mapped, failure
        finally:
            self._deadline = whole_time
        return mapped, None

    def _map_backward(self, backward: Callable[..., object], image: Problem, solutions: list[object]) -> None:
        """Law 4, on these solutions and on awkward ones, which no forward map would give."""
        for i, solution in enumerate(chain(solutions, awkward_solutions(image, solutions))):
            certificate = self._mapped("backward", backward, solution, self._instance)
            if i == 0:
                self._verdict.certificate = certificate
        if solutions and self._verdict.source == "unknown":
            self._verdict.source = self._settled("source")

    def _half_the_time(self) -> Deadline:
        return Deadline(self._deadline.remaining() / 2)

    def _decide(self, side: str, instance: Problem, deadline: Deadline, effort: Effort) -> Decision:
        """Law 6. The toolkit's oracles watch the clock, but a user's model or checker must be stopped."""
        seconds = inf if is_shipped_problem(type(instance)) else deadline.remaining() + _LAST_SECOND
        return _blamed("oracles", f"a solver of the {side}", seconds, side, decide, instance, deadline, effort)

    def _settled(self, side: str) -> Answer:
        self._verdict.too_slow = [part for part in self._verdict.too_slow if part != side]
        self._verdict.notes.append(f"the {side} is a yes-instance, since its checker accepts a mapped certificate")
        return "yes"

    def _record(self, side: str, decision: Decision) -> Answer:
        verdict = self._verdict
        verdict.solvers[side] = decision.finished
        verdict.notes += [f"{solver} did not finish on the {side}" for solver in decision.unfinished]
        if decision.refutation:
            verdict.refutations[side] = decision.refutation
        if decision.answer == "unknown":
            verdict.too_slow.append(side)
            verdict.stopped_at = verdict.stopped_at or decision.stopped_at
        if decision.answer == "yes" and not decision.finished:
            return self._settled(side)
        return decision.answer

    def _mapped(self, law: str, mapping: Callable[..., object], given: object, judge: Problem) -> object:
        """What the map makes of a valid certificate. The checker of `judge` must accept it."""
        self._verdict.mapped_from = given
        what = "forward map" if law == "forward" else "backward map"
        result = self._call(law, what, mapping, self._instance, given)
        if fault := self._call(law, "checker", objection, judge, result):
            raise _Broken(law, f"the checker rejects what the {what} returned: {fault}")
        self._verdict.mapped_from = None
        return result

    def _call(self, law: str, what: str, function: Callable[..., T], *arguments: object) -> T:
        seconds = max(self._deadline.remaining(), _LAST_SECOND)
        return _blamed(law, f"the {what}", seconds, what, function, *arguments)


def _broken_promises(promises: Callable[..., Mapping[str, bool]], source: Problem, image: Problem) -> list[str]:
    return [text for text, holds in promises(source, image).items() if not holds]


def _blamed(law: str, culprit: str, seconds: float, what: str, function: Callable[..., T], *arguments: object) -> T:
    """Call code under test, which is stopped as `what` after `seconds`. An exception in it breaks the `law`."""
    try:
        return cast(T, within(seconds, what, freeing_on_failure, function, *arguments))
    except NO_FAULT_OF_THE_CODE:
        raise
    except SolverFault as fault:
        raise _Broken("oracles", str(fault)) from None
    except (Exception, SystemExit) as error:
        if isinstance(error, RuntimeError) and "can't start new thread" in str(error):  # no type tells it
            raise MemoryError from None  # there was no room for its stack
        trace = traceback.TracebackException.from_exception(error)
        trace.stack[:] = dropwhile(lambda frame: frame.name in _OWN_FRAMES, trace.stack)
        raise _Broken(law, f"{culprit} raised {type(error).__name__}: {error}", "".join(trace.format())) from None
