"""`prove` for a target other than BNSL: by the lemma on local replacement, and if that fails, by a hunt."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from problems import InputError, Instance
from problems.errors import require_natural
from problems.local.form import declared_form, unproved_agreements, why_not_local
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from solvers import SolverFault
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfTime
from verify.laws.checking import Verdict
from verify.lemma.argument import Argument, argue
from verify.lemma.failure import NoWitness
from verify.lemma.hunting import hunt, only_for
from verify.lemma.legality import is_always_legal
from verify.lemma.outline import Outline, least_parameter, source_form
from verify.lemma.templates import NotOfThisForm
from verify.running.batches import Terms
from verify.running.shrinking import shrink
from verify.symbolic.proof import Proof

_HUNTING_SECONDS, _ASSUMPTION_SECONDS, _SHRINKING_SECONDS = 25, 5, 10


def prove_locally(
    reduction: Reduction, parameter: int | None, deadline: Deadline, stored: Any, on_stage: Callable[[str], None]
) -> Proof:
    _require_rules_and_a_legal_parameter(reduction, parameter)
    proof = Proof(reduction.name, None, parameter, None, assumes=[], all_sizes=True, method="local-replacement")
    proof.note = "time ran out"
    with suppress(OutOfTime, Stopped):
        argument, doubt = None, None
        try:
            argument = argue(reduction, parameter, deadline, stored, on_stage)
            assumes = _assumptions(argument, reduction)
            if assumes:
                doubt = NoWitness(f"it assumes that {' and that '.join(assumes)}")
        except NoWitness as failure:
            argument, doubt = None, failure
        if doubt:
            proof.note = str(doubt)
            on_stage("hunting for a counterexample")
            seconds = _ASSUMPTION_SECONDS if argument else _HUNTING_SECONDS
            if verdict := hunt(reduction, parameter, doubt, seconds, deadline):
                proof.status, proof.failure = "counterexample", _shrunk(verdict, deadline)
                return proof.as_result()
        if argument:
            proof.status, proof.settled, proof.note, proof.argument = "proved", ["complete", "sound"], "", argument
            proof.assumes = assumes
            proof.requires = [*(_needed_of_the_parameter(argument.outline) or []), *reduction.requirements]
    return proof.as_result()


def _shrunk(verdict: Verdict, deadline: Deadline) -> Verdict:
    if verdict.status == "solver-fault":
        raise SolverFault(verdict.message)
    assert verdict.reduction
    shrunk = shrink(verdict.reduction, verdict, Terms(deadline=deadline), seconds=_SHRINKING_SECONDS)
    return replace(shrunk)  # a copy, which `assert` does not judge


def _require_rules_and_a_legal_parameter(reduction: Reduction, parameter: int | None) -> None:
    if not isinstance(reduction.construct, Rules):
        raise InputError(
            f"{reduction.name} is not written as rules, and to {reduction.target.name} only rules can be proved. "
            f"{_advice(reduction, parameter)}. `bnsl search` checks any construction on all small instances"
        )
    parameters = anatomy(reduction.source).parameters
    if parameter is not None and not parameters:
        raise InputError(f"{reduction.source.name} has no parameter")
    if parameter is not None and parameters[0].least is not None:
        require_natural(parameter, "the parameter", least=parameters[0].least)


def _advice(reduction: Reduction, parameter: int | None) -> str:
    if "+" in reduction.name:
        return "Prove each step of a chain"
    try:
        source_form(reduction.source, parameter or 0)
    except NotOfThisForm as condition:
        return f"Rules would not help here, as {condition}"
    return f"Write it as Rules({reduction.source.__name__}, to={reduction.target.__name__})"


def _needed_of_the_parameter(outline: Outline) -> list[str] | None:
    """For the new one to be legal. None if nothing is enough.

    A plain `int` may be negative, but is tried from 0 on. If the proof needs that, it says so.
    """
    if is_always_legal(outline, least_parameter(outline.source, outline.parameter)):
        return []
    names = [name for shape in outline.source.medium.parts.parameters for name in shape.untried_negatives()]
    if names and outline.parameter is None and is_always_legal(outline, 0):
        return [f"{names[0]} is not negative"]
    return None


def _assumptions(argument: Argument, reduction: Reduction) -> list[str]:
    """Raises NoWitness if the new parameter may be illegal, and no precondition could prevent that."""
    outline, assumes = argument.outline, []
    if _needed_of_the_parameter(outline) is None:
        if not reduction.requires or outline.budget.is_clamped:
            raise NoWitness(
                "the gadgets are right, but the budget that they add up to may be negative, or too low for the target"
            )
        least = outline.target.medium.parts.parameters[0].least
        assumes.append(f"{argument.new_parameter} ≥ {least} wherever the precondition holds")
    assumes += [*unproved_agreements(outline.source.problem), *unproved_agreements(outline.target.problem)]
    return list(dict.fromkeys(assumes))


def with_maps(reduction: Reduction, *, parameter: int | None = None, time_limit: float | None = None) -> Reduction:
    """The reduction with the maps of its proof where it lacks its own, if that is found in time. Or else itself.

    From a problem with colours, the result takes only sources with one number of them, the `parameter`.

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
        colors = (
            parameter if not why_not_local(reduction.source) and declared_form(reduction.source).has_colors else None
        )
        maps = argue(reduction, colors, Deadline(time_limit)).maps
    except (NoWitness, OutOfTime, Stopped, InputError):
        return reduction
    forward, backward = reduction.forward or maps.forward, reduction.backward or maps.backward
    return only_for(colors, replace(reduction, forward=forward, backward=backward))
