"""`prove` for a target other than BNSL: by the lemma on local replacement, and if that fails, by a hunt."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from problems import InputError, Instance
from problems.errors import require_natural
from problems.local.form import unproved_agreements
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from solvers import SolverFault
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfTime
from verify.lemma.argument import Argument, argue
from verify.lemma.failure import NoWitness
from verify.lemma.hunting import hunt
from verify.lemma.legality import is_always_legal
from verify.lemma.outline import Outline, least_parameter
from verify.running.batches import Terms
from verify.running.shrinking import shrink
from verify.symbolic.proof import Proof

_SHRINKING_SECONDS = 10


def prove_locally(
    reduction: Reduction, parameter: int | None, deadline: Deadline, stored: Any, on_stage: Callable[[str], None]
) -> Proof:
    _require_rules_and_a_legal_parameter(reduction, parameter)
    proof = Proof(reduction.name, None, parameter, None, assumes=[], all_sizes=True, method="local-replacement")
    proof.note = "time ran out"
    with suppress(OutOfTime, Stopped):
        argument = None
        try:
            argument = argue(reduction, parameter, deadline, stored, on_stage)
            proof.requires = _needed_of_the_parameter(argument.outline)
        except NoWitness as failure:
            proof.note = str(failure)
            on_stage("hunting for a counterexample")
            if verdict := hunt(reduction, parameter, failure, deadline):
                if verdict.status == "solver-fault":
                    raise SolverFault(verdict.message) from None
                assert verdict.reduction
                shrunk = shrink(verdict.reduction, verdict, Terms(deadline=deadline), seconds=_SHRINKING_SECONDS)
                proof.status, proof.failure = "counterexample", replace(shrunk)  # a copy, which `assert` does not judge
                return proof.as_result()
            if argument is None or not reduction.requires or argument.outline.budget.is_clamped:
                return proof.as_result()
            least = argument.outline.target.medium.parts.parameters[0].least
            proof.assumes.append(f"{argument.new_parameter} ≥ {least} wherever the precondition holds")
        _record(proof, argument, reduction)
    return proof.as_result()


def _require_rules_and_a_legal_parameter(reduction: Reduction, parameter: int | None) -> None:
    if not isinstance(reduction.construct, Rules):
        raise InputError(
            f"{reduction.name} is a plain function or a chain. To {reduction.target.name}, only rules can be proved: "
            f"write it as Rules({reduction.source.__name__}, to={reduction.target.__name__}), or prove each step. "
            "`bnsl search` checks any construction on all small instances"
        )
    parameters = anatomy(reduction.source).parameters
    if parameter is not None and not parameters:
        raise InputError(f"{reduction.source.name} has no parameter")
    if parameter is not None and parameters[0].least is not None:
        require_natural(parameter, "the parameter", least=parameters[0].least)


def _needed_of_the_parameter(outline: Outline) -> list[str]:
    """A plain `int` may be negative, but is tried from 0 on. If the proof needs that, it says so."""
    if is_always_legal(outline, least_parameter(outline.source, outline.parameter)):
        return []
    names = [name for shape in outline.source.medium.parts.parameters for name in shape.untried_negatives()]
    if names and outline.parameter is None and is_always_legal(outline, 0):
        return [f"{names[0]} is not negative"]
    raise NoWitness(
        "the gadgets are right, but the budget that they add up to may be negative, or too low for the target"
    )


def _record(proof: Proof, argument: Argument, reduction: Reduction) -> None:
    outline = argument.outline
    proof.status, proof.settled, proof.note, proof.argument = "proved", ["complete", "sound"], "", argument
    proof.assumes += dict.fromkeys(
        [*unproved_agreements(outline.source.problem), *unproved_agreements(outline.target.problem)]
    )
    proof.requires += reduction.requirements


def with_maps(reduction: Reduction, *, time_limit: float | None = None) -> Reduction:
    """The reduction with the maps of its proof where it lacks its own, if that is found in time. Or else itself.

    >>> import reductions
    >>> from problems import Graph, VertexCover
    >>> reduction = with_maps(reductions.get("vertex-cover-to-feedback-vertex-set"))
    >>> reduction.forward(VertexCover(Graph("abc", ["ab", "bc"]), 1), ["b"])
    ['b']
    """
    rules = reduction.construct
    if not isinstance(rules, Rules) or rules.to is Instance or (reduction.forward and reduction.backward):
        return reduction
    try:
        maps = argue(reduction, None, Deadline(time_limit)).maps
    except (NoWitness, OutOfTime, Stopped, InputError):
        return reduction
    return replace(reduction, forward=reduction.forward or maps.forward, backward=reduction.backward or maps.backward)
