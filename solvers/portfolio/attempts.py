"""The solvers that `auto` tries in turn, so that one that runs out of memory is not the end."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from problems import Instance, LimitError, Problem
from solvers.portfolio.catalog import choose
from solvers.runtime.progress import Deadline, OutOfSteps, StepLimit
from solvers.runtime.result import Unfit
from solvers.sat import size
from solvers.search.sources import SEARCHES

T = TypeVar("T")
_HUGE_FORMULA = 1_000_000  # clauses, which take seconds to write down


def first_answer(instance: Problem, deadline: Deadline, run: Callable[[str, Deadline], T]) -> T:
    reasons: list[str] = []
    ran_out = False
    for solver, clock in _attempts(instance, deadline):
        try:
            return run(solver, clock)
        except OutOfSteps:
            pass
        except (Unfit, LimitError) as refusal:
            reasons.append(str(refusal).partition("; ")[0])
        except MemoryError:  # not kept, since its traceback holds on to the memory
            ran_out = True
    if ran_out:
        raise MemoryError("no solver fits in memory")
    raise Unfit(f"no solver fits: {'; '.join(dict.fromkeys(reasons))}")


def _attempts(instance: Problem, deadline: Deadline) -> Iterator[tuple[str, Deadline]]:
    """Before a huge formula is written down, `search` gets a trial that takes about as long."""
    if isinstance(instance, Instance):
        first = choose(instance)
        if first == "sat" and (clauses := size.clauses(instance)) > _HUGE_FORMULA:
            yield "search", StepLimit(deadline, min(clauses, 20 * _HUGE_FORMULA) // (20 + len(instance.scores)))
        for solver in dict.fromkeys((first, "ilp", "search", "sat")):
            yield solver, deadline
        return
    if type(instance) in SEARCHES:  # these searches need no model
        yield "sat", StepLimit(deadline, _HUGE_FORMULA)
        yield "search", StepLimit(deadline, _HUGE_FORMULA // 2)
    yield "sat", deadline
    yield "search", deadline
