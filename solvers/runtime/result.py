"""What a solver answers."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, Self, TypeAlias

from problems import InputError, LimitError, Problem
from problems.formats.writers.atomic import file_stem, make_folder, write_atomically
from problems.support.display import Shown
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.progress import Deadline, OutOfTime

Status: TypeAlias = Literal["optimal", "yes", "no", "unknown"]


@dataclass(frozen=True)
class Refutation:
    """The texts of a DIMACS CNF file and of its DRAT proof."""

    cnf: str
    drat: str

    def is_valid(self, deadline: Deadline | None = None) -> bool:
        """Does the proof derive the empty clause from the formula? Raises `OutOfTime` at the `deadline`.

        The judge is dratify, which shares no code with the solver.
        """
        import dratify

        deadline = deadline or Deadline()

        def steps(formula_variables: int) -> Iterator[tuple[str, tuple[int, ...]]]:
            # A solver numbers its new variables consecutively, and each takes a character or more.
            # Refusing higher ones can only reject a proof.
            most_variables = formula_variables + len(self.drat)
            for kind, literals in dratify.parse_proof(self.drat):
                deadline.tick()
                highest_variable = max(literals, default=0) // 2 + 1  # dratify writes x as 2x − 2, and ¬x as 2x − 1
                if highest_variable > most_variables:  # dratify would allocate that many
                    raise ValueError("the proof names a variable that it cannot have introduced")
                yield kind, literals

        def check() -> bool:
            formula = dratify.parse_dimacs(self.cnf)
            verdict = dratify.DRATChecker(formula).check(steps(formula.nvars))
            return bool(verdict.ok and verdict.reached_empty)

        try:
            return within(deadline.remaining(), "proof checker", check)  # parsing does not look at the clock
        except Stopped:
            raise OutOfTime from None
        except ValueError:  # a text is malformed
            return False

    def save(self, folder: str | os.PathLike[str], name: str) -> None:
        """Write `name.cnf` and `name.drat` into the folder, so that another checker can repeat the check.

        Characters that do not suit a file name are replaced, and a long name loses its start.
        """
        stem = file_stem(name, 120)
        for suffix, text in (("cnf", self.cnf), ("drat", self.drat)):
            write_atomically(make_folder(folder) / f"{stem}.{suffix}", text)


@dataclass(frozen=True, repr=False)
class Result(Shown):
    """What `solve` returns: the `status`, the `solver` that decided, and for BNSL the `score`.

    `optimal` and `yes` come with a `certificate` that the checker accepted.
    For BNSL, `unknown` comes with the best network found, which obeys the constraint, and an upper `bound`.
    It has none if no network that agrees with a `PartialNetwork` was found.
    A certified `no` has a checked `refutation`; for a certified optimum it refutes the next better number.
    For a model with an objective, `value` is that of the certificate, and nothing is better than `bound`.
    No network scores more than `tolerance` above an `optimal` one. Every other verdict is exact.
    """

    status: Status
    solver: str
    certificate: Any = None
    score: int | None = None
    bound: int | None = None
    refutation: Refutation | None = None
    note: str = ""
    tolerance: int = 0
    stopped_at: str = ""
    """If the time limit stopped a user's `model` or `solve`, its file and line."""
    value: int | None = None

    @property
    def instance(self) -> Problem | None:
        """What was solved. It is no field, so a copy or a pickle does without it."""
        return vars(self).get("_instance")

    def about(self, instance: Problem) -> Self:
        """Record what was solved, and return this result."""
        vars(self)["_instance"] = instance
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_instance"}


class SolverFault(RuntimeError):
    """A solver gave an answer that the checker, or the proof checker, rejects."""


class Unfit(InputError):
    """A solver does not fit the problem, or would need too much memory."""


class TooLarge(Unfit, LimitError):
    """A model or a formula has outgrown a limit, or the memory."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solver or a finder. `result` holds what it had found."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result
