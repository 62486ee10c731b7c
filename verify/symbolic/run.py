"""`prove`: work out the images, then refute both directions, for one size or for those that the cutoff needs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from problems import InputError, Instance, Problem
from problems.library import is_shipped_problem
from problems.shapes.anatomy import anatomy
from problems.vertices import label
from reductions import Reduction, Rules
from solvers import SolverFault
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfTime
from verify.laws.checking import Verdict, check_laws
from verify.running.batches import Terms
from verify.running.shrinking import shrink
from verify.symbolic.cutoff import Goal, cutoff_within_limits, goals, require_conditions
from verify.symbolic.declarations import require_true
from verify.symbolic.images import ConstructionFailed, Images
from verify.symbolic.locality import NotLocal
from verify.symbolic.plain.attack import Attack
from verify.symbolic.proof import Proof, Refuted
from verify.symbolic.rule_images import RuleImages
from verify.symbolic.symmetry import is_symmetric
from verify.symbolic.universe import Universe, require_provable, universe


def prove(
    reduction: Reduction,
    size: int | None = None,
    parameter: int | None = None,
    *,
    all_sizes: bool = False,
    time_limit: float | None = None,
    certify: bool = False,
    symmetry: bool = True,
    on_progress: Callable[[str, int], None] = lambda stage, rounds: None,
) -> Proof:
    """Settle laws 1 and 2 for every instance with this parameter: of exactly this size, or of all sizes.

    Unless the construction is written as rules, that assumes its locality, which is tested first. Raises NotLocal if
    the test fails, and the status is unknown if a branch stays untested.

    >>> import reductions
    >>> proof = prove(reductions.get("clique"), 6, 3)
    >>> proof.status, proof.instances, proof.assumes
    ('proved', 32768, [])
    >>> prove(reductions.get("clique"), parameter=4, all_sizes=True).cutoff
    12
    """
    _require_in_reach(reduction, size, parameter, all_sizes)
    is_own = not is_shipped_problem(reduction.source)
    assumes = ["locality"] * (not isinstance(reduction.construct, Rules)) + ["support"] * is_own
    facts = None if size is None else len(universe(reduction.source, size, parameter).facts)
    proof = Proof(reduction.name, size, parameter, facts, assumes=assumes, all_sizes=all_sizes).as_result()
    run = _Run(reduction, proof, deadline := Deadline(time_limit), certify, symmetry, on_progress)
    try:
        if is_own:
            require_true(reduction.source, parameter, deadline)
        if size is None:
            proof.cutoff = cutoff_within_limits(reduction, parameter or 0, deadline)
            suspect = run.first_suspect(goals(reduction, parameter or 0, proof.cutoff))
        else:
            suspect = run.first_suspect([Goal("complete", size), Goal("sound", size)])
    except (OutOfTime, Stopped):
        return proof
    except ConstructionFailed as failed:
        suspect = failed.args[0]
    if suspect is None:
        proof.status = "unknown" if proof.untested else "proved"
    elif failure := _confirmed(reduction, suspect, deadline):
        proof.status, proof.failure = "counterexample", replace(failure)  # a copy, which `assert` does not judge
    return proof


def _require_in_reach(reduction: Reduction, size: int | None, parameter: int | None, all_sizes: bool) -> None:
    if (size is None) != all_sizes:
        raise InputError("prove needs either --size or --all-sizes")
    if reduction.source is Instance and reduction.why_not_local:
        raise NotLocal(f"{reduction.name} breaks the locality law that prove rests on: {reduction.why_not_local}")
    if reduction.target is not Instance:
        raise InputError(f"prove needs score entries with provenance, but the target is {reduction.target.name}")
    if reduction.requirements:
        raise InputError(f"prove covers all instances of a size, but {reduction.name} has a precondition")
    require_provable(reduction.source, parameter)
    if all_sizes:
        require_conditions(reduction, parameter or 0)


@dataclass
class _Run:
    reduction: Reduction
    proof: Proof
    deadline: Deadline
    certify: bool
    symmetry: bool
    on_progress: Callable[[str, int], None]

    def first_suspect(self, goals: Iterable[Goal]) -> Problem | None:
        proof, listed = self.proof, list(goals)
        last = {goal.law: goal for goal in listed}
        for (size, widths), same_size in groupby(listed, lambda goal: (goal.size, goal.widths)):
            space = universe(self.reduction.source, size, proof.parameter, widths)
            images = self._images(space, size)
            proof.symmetry = self.symmetry and is_symmetric(space, images.fullest)
            for goal in same_size:
                if (suspect := self._refute(goal, images, is_last=goal is last[goal.law])) is not None:
                    return suspect
        return None

    def _images(self, space: Universe, size: int) -> Images | RuleImages:
        if isinstance(self.reduction.construct, Rules):
            return RuleImages(self.reduction, space, self.deadline)
        attack = Attack(self.reduction, self.deadline)
        try:
            self.on_progress("locality", 0)
            images = Images(self.reduction, space, self.deadline)
            self.proof.untested = attack.run(images, size, self.proof.parameter)
        finally:
            self.proof.tested = attack.tested
        return images

    def _refute(self, goal: Goal, images: Images | RuleImages, *, is_last: bool) -> Problem | None:
        from solvers.sat.formula import TRUE
        from solvers.sat.refutation import refute
        from verify.symbolic.directions import Completeness, Soundness

        proof, stage = self.proof, goal.law + f" at size {goal.size}" * self.proof.all_sizes

        def count_round() -> None:
            proof.rounds += 1
            self.on_progress(stage, proof.rounds)

        self.on_progress(stage, proof.rounds)
        kind = Soundness if goal.law == "sound" else Completeness
        direction = kind(
            images.universe,
            images.fullest,
            images.checked,
            proof.symmetry,
            self.deadline,
            count_round,
            images.slope,
            self.certify,
        )
        if (suspect := direction.find()) is not None or proof.untested or not goal.is_needed:
            return suspect
        formula = direction.formula
        name = goal.law if is_last else "-".join(map(str, [goal.law, *(goal.widths or [goal.size])]))
        # With the clause "false", one certificate or the lack of any has settled it, and a proof would check nothing.
        is_certified = self.certify and [-TRUE] not in formula.clauses
        if is_certified:
            lines = formula.dimacs(lambda group, key: f"{group} {label(key)}")
            proof.refutations[name] = refute(formula, "\n".join(lines) + "\n")
        sizes = goal.size, formula.variable_count, len(formula.clauses)
        proof.formulas.append(Refuted(name, goal.law, *sizes, is_certified))
        proof.settled += [goal.law] * is_last
        return None


def _confirmed(reduction: Reduction, suspect: Problem, deadline: Deadline) -> Verdict | None:
    """The suspect, checked by the ordinary laws and shrunk, but not in its parameter. None if time runs out."""
    bare = replace(reduction, forward=None, backward=None, promises=None)
    verdict = check_laws(bare, suspect, time_limit=deadline.remaining(), budget=5)
    if verdict.status == "unknown":
        return None
    if verdict.status != "counterexample":
        raise SolverFault(verdict.message or "the symbolic search found an instance on which the laws hold")
    same = replace(bare, requires=lambda smaller: _parameters(smaller) == _parameters(suspect))
    return shrink(same, verdict, Terms(deadline=deadline))


def _parameters(instance: Problem) -> list[int]:
    return [shape.of(instance) for shape in anatomy(type(instance)).parameters]
