"""Settles goals. A goal is one law on one universe: all source instances of one size.

It holds if the formula that asks for a counterexample has no solution. The `Proof` records each such formula.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

from problems import Problem
from problems.vertices import label
from reductions import Reduction, Rules
from solvers.runtime.progress import Deadline
from solvers.sat.formula import TRUE, Formula
from verify.symbolic.images import Images
from verify.symbolic.plain.attack import Attack
from verify.symbolic.proof import Proof, Refuted
from verify.symbolic.rule_images import RuleImages
from verify.symbolic.symmetry import is_symmetric
from verify.symbolic.universe import Universe, universe


class Goal(NamedTuple):
    """One law, on all instances of one size."""

    law: Literal["complete", "sound"]
    size: int
    widths: tuple[int, ...] | None = None  # the sizes of the colour classes; None makes them equal
    is_needed: bool = True  # False if it only serves to find a counterexample early


@dataclass
class Prover:
    """One call of `prove`: its options, and the `proof` that it fills in."""

    reduction: Reduction
    proof: Proof
    deadline: Deadline
    certify: bool
    symmetry: bool
    on_progress: Callable[[str, int], None]

    def settle(self, goals: Sequence[Goal]) -> Problem | None:
        """An instance on which a goal seems to fail, for the caller to confirm, or None.

        A law is settled with its last goal. Where the proof has `untested` branches, None settles nothing.
        """
        last_goal = {goal.law: goal for goal in goals}
        for (size, widths), same_universe in groupby(goals, lambda goal: (goal.size, goal.widths)):
            images = self._images(universe(self.reduction.source, size, self.proof.parameter, widths))
            uses_symmetry = self.symmetry and is_symmetric(images.universe, images.fullest)
            self.proof.symmetry |= uses_symmetry
            for goal in same_universe:
                suspect, formula = self._search(goal, images, uses_symmetry)
                if suspect is not None:
                    return suspect
                if goal.is_needed and not self.proof.untested:
                    self._record(goal, formula, is_last=goal is last_goal[goal.law])
        return None

    def _images(self, space: Universe) -> Images:
        """Rules are local by their form. A plain function is tested for that, which may set `proof.untested`."""
        if isinstance(self.reduction.construct, Rules):
            return RuleImages(self.reduction, space, self.deadline)
        self.on_progress("locality", 0)
        return Attack(self.reduction, self.deadline, self.proof).run(space)

    def _search(self, goal: Goal, images: Images, uses_symmetry: bool) -> tuple[Problem | None, Formula]:
        """A counterexample or None, and the formula as the search leaves it."""
        from verify.symbolic.directions import Completeness, Soundness  # loads the SAT solvers

        stage = f"{goal.law} at size {goal.size}" if self.proof.all_sizes else goal.law

        def count_round() -> None:
            self.proof.rounds += 1
            self.on_progress(stage, self.proof.rounds)

        self.on_progress(stage, self.proof.rounds)
        kind = Soundness if goal.law == "sound" else Completeness
        direction = kind(images, uses_symmetry, self.deadline, count_round, self.certify)
        return direction.find(), direction.formula

    def _record(self, goal: Goal, formula: Formula, *, is_last: bool) -> None:
        from solvers.sat.refutation import refute  # loads the SAT solvers

        sizes = goal.widths or [goal.size]
        name = goal.law if is_last else "-".join(map(str, [goal.law, *sizes]))
        # A DRAT proof takes the clauses that the search has added as given. If one is "false", it would check nothing.
        is_certified = self.certify and [-TRUE] not in formula.clauses
        if is_certified:
            lines = formula.dimacs(lambda group, key: f"{group} {label(key)}")
            self.proof.refutations[name] = refute(formula, "\n".join(lines) + "\n")
        refuted = Refuted(name, goal.law, goal.size, formula.variable_count, len(formula.clauses), is_certified)
        self.proof.formulas.append(refuted)
        if is_last:
            self.proof.settled.append(goal.law)
