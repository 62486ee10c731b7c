"""`prove`: choose a method, let it settle both laws or find a suspect, and confirm a suspect by the ordinary laws."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from problems import InputError, Instance, Problem
from problems.library import is_shipped_problem
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from solvers import SolverFault
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfTime
from verify.laws.checking import Verdict, check_laws
from verify.running.batches import Terms
from verify.running.shrinking import shrink
from verify.symbolic.cutoff import cutoff_within_limits, goals, require_conditions
from verify.symbolic.declarations import require_true
from verify.symbolic.goals import Goal, Prover
from verify.symbolic.images import ConstructionFailed
from verify.symbolic.local import prove_locally
from verify.symbolic.locality import NotLocal
from verify.symbolic.preconditions import require_only_the_parameter
from verify.symbolic.proof import Proof
from verify.symbolic.universe import require_provable, universe

Method: TypeAlias = Callable[[Prover], Problem | None]
"""Returns None if it has settled both laws, and otherwise an instance that seems to break one."""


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
    recheck: Any = None,
) -> Proof:
    """Settle laws 1 and 2 for every instance with this `parameter`: of exactly this `size`, or of `all_sizes`.

    Rules to a target other than BNSL are proved by local replacement: for all sizes, and without a `parameter` for all
    of those. `recheck` is the JSON of such a proof, which is then checked instead of searched for.

    After `time_limit` seconds the status is `unknown`. `certify` checks a DRAT proof of each formula, and
    `symmetry=False` turns off symmetry breaking. `on_progress` is told the stage and the rounds so far.

    Unless the construction is written as rules, the `Proof` assumes its locality, which is tested first. Raises
    `NotLocal` if the test fails, and the status is `unknown` if a branch stays untested.

    >>> import reductions
    >>> proof = prove(reductions.get("clique"), 6, 3)
    >>> proof.status, proof.instances, proof.assumes
    ('proved', 32768, [])
    >>> prove(reductions.get("clique"), parameter=4, all_sizes=True).cutoff
    12
    """
    if (size is None) != all_sizes:
        raise InputError("prove needs either --size or --all-sizes")
    if reduction.target is not Instance:
        return prove_locally(reduction, parameter, Deadline(time_limit), recheck, lambda stage: on_progress(stage, 0))
    if recheck is not None:
        raise InputError("only a proof by local replacement is stored; for BNSL, --proofs saves the DRAT proofs")
    method = _choose_method(reduction, size, parameter)
    facts = None if size is None else len(universe(reduction.source, size, parameter).facts)
    proof = Proof(reduction.name, size, parameter, facts, assumes=[], all_sizes=all_sizes).as_result()
    proof.method = "cutoff" if all_sizes else "size"
    deadline = Deadline(time_limit)
    try:
        if not isinstance(reduction.construct, Rules):
            proof.assumes.append("locality")
        if not is_shipped_problem(reduction.source):
            proof.assumes.append("support")
            require_true(reduction.source, parameter, deadline)
        suspect = method(Prover(reduction, proof, deadline, certify, symmetry, on_progress))
    except (OutOfTime, Stopped):
        return proof
    except ConstructionFailed as failed:
        suspect = failed.args[0]
    if suspect is None:
        proof.status = "unknown" if proof.untested else "proved"
    elif failure := _confirmed(reduction, suspect, deadline):
        proof.status = "counterexample"
        proof.failure = replace(failure)  # a copy, which `assert` does not judge
    return proof


def _choose_method(reduction: Reduction, size: int | None, parameter: int | None) -> Method:
    """Raises InputError if none applies. Without a size, all sizes are meant."""
    _require_a_formula_per_size(reduction, parameter)
    if size is not None:
        return lambda prover: prover.settle([Goal("complete", size), Goal("sound", size)])
    require_conditions(reduction, parameter or 0)
    return partial(_by_cutoff, parameter or 0)


def _by_cutoff(parameter: int, prover: Prover) -> Problem | None:
    prover.proof.cutoff = cutoff_within_limits(prover.reduction, parameter, prover.deadline)
    return prover.settle(list(goals(prover.reduction, parameter, prover.proof.cutoff)))


def _require_a_formula_per_size(reduction: Reduction, parameter: int | None) -> None:
    """Raises InputError unless the source's instances are sets of facts, and the images are scores."""
    if reduction.source is Instance and reduction.why_not_local:
        raise NotLocal(f"{reduction.name} breaks the locality law that prove rests on: {reduction.why_not_local}")
    require_provable(reduction.source, parameter)
    require_only_the_parameter(reduction, parameter)


def _confirmed(reduction: Reduction, suspect: Problem, deadline: Deadline) -> Verdict | None:
    """The suspect, checked by the ordinary laws and shrunk, but not in its parameter. None if time runs out."""
    bare = replace(reduction, forward=None, backward=None, promises=None)
    verdict = check_laws(bare, suspect, time_limit=deadline.remaining(), budget=5)
    if verdict.status == "unknown":
        return None
    if verdict.status != "counterexample":
        raise SolverFault(verdict.message or "the symbolic search found an instance on which the laws hold")
    with_same_parameter = replace(bare, requires=lambda smaller: _parameters(smaller) == _parameters(suspect))
    return shrink(with_same_parameter, verdict, Terms(deadline=deadline))


def _parameters(instance: Problem) -> list[int]:
    return [shape.of(instance) for shape in anatomy(type(instance)).parameters]
