"""What `verify --expect` asks of a reduction."""

import inspect
import re
from pathlib import Path

from bnsl_hardness.cli.commands.inputs import problem_named
from problems import InputError, Problem
from problems.library import is_shipped_problem
from reductions import Reduction

_PROBLEM = r"(.+?\.py:\w+|[^:]+)"


class Expectation:
    def __init__(self, text: str) -> None:
        if not (match := re.fullmatch(f"{_PROBLEM}:{_PROBLEM}", text)):
            raise InputError(f"write --expect SOURCE:TARGET, such as 3-sat:independent-set, not {text[:60]!r}")
        self._problems = [problem for name in match.groups() if (problem := problem_named(name))]

    def require(self, reduction: Reduction) -> None:
        """A subclass or a namesake is another problem, as it may ask another question."""
        found = [reduction.source, reduction.target]
        if list(map(_identity, found)) != list(map(_identity, self._problems)):
            has, wanted = (" to ".join(map(_called, pair)) for pair in (found, self._problems))
            raise InputError(f"{reduction.name} reduces {has}, but {wanted} is expected")


def _identity(problem: type[Problem]) -> tuple[Path | None, str]:
    """A file that is both imported and named on the command line gives each of its classes twice."""
    try:
        return Path(inspect.getfile(problem)).resolve(), problem.__qualname__
    except (TypeError, OSError):
        return None, problem.__qualname__


def _called(problem: type[Problem]) -> str:
    file, name = _identity(problem)
    return problem.name if is_shipped_problem(problem) else f"{name} of {file.name if file else 'its own'}"
