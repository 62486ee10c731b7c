"""Decides every problem, and optimises BNSL, by asking the SAT solver."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from problems import InputError, Instance, LimitError, Problem
from problems.model import Model
from problems.shapes.anatomy import anatomy, takes_a_model
from problems.vertices import label
from solvers.runtime.modelling import bounded_model
from solvers.runtime.progress import Deadline, Incumbent
from solvers.runtime.result import SolverFault
from solvers.sat import network, size, sources
from solvers.sat.engine import find_model
from solvers.sat.formula import Formula
from solvers.sat.model import ModelEncoding
from solvers.sat.sources import Decoder


def _labels(group: str, parts: tuple[Any, ...]) -> list[Any]:
    return [label(part) for part in parts]


class _Encoder(NamedTuple):
    write: Callable[[Formula, Any], Decoder]
    namer: Callable[[Any], network.Namer] = lambda instance: _labels
    refusal: Callable[[Any], str | None] = lambda instance: None
    """Why the formula is too large, where that is known beforehand. Any formula is also stopped while it grows."""


def _by_its_model(formula: Formula, instance: Problem) -> Decoder:
    if not takes_a_model(type(instance)):
        raise InputError(f"there is no SAT encoding of {instance.name}, since it has no model")
    if anatomy(type(instance)).asks_for_optimum(instance):
        raise InputError(f"a formula asks a yes/no question, so {instance.name} needs its bound; pass --parameter")
    return encode_model(formula, bounded_model(instance, formula.deadline, "sat"))


def encode_model(formula: Formula, model: Model) -> Decoder:
    """All of the model, with names for its variables."""
    encoding = ModelEncoding(formula, model)
    encoding.complete()
    encoding.name_variables()
    return encoding.certificate


_BNSL = _Encoder(network.encode, network.namer, size.refusal)
_TUNED = {problem: _Encoder(write) for problem, write in sources.ENCODERS.items()}
_BY_MODEL = _Encoder(_by_its_model)


def _encoder(instance: Problem) -> _Encoder:
    """For a source problem the exact type counts, since a subclass may ask another question."""
    if anatomy(type(instance)).asks_for_optimum(instance):
        return _BY_MODEL
    return _BNSL if isinstance(instance, Instance) else _TUNED.get(type(instance), _BY_MODEL)


def encode(instance: Problem, deadline: Deadline | None = None, *, for_proof: bool = False) -> tuple[Formula, Decoder]:
    """A formula that is satisfiable iff the answer is yes, and how to read a certificate from a model."""
    formula = Formula(deadline, for_proof=for_proof)
    return formula, _encoder(instance).write(formula, instance)


def decide(instance: Problem, deadline: Deadline) -> Any:
    """A certificate, or None."""
    if _encoder(instance) is _BY_MODEL:
        return decide_model(bounded_model(instance, deadline, "sat"), deadline)
    formula, decode = encode(instance, deadline)
    model = find_model(formula)
    return None if model is None else decode(model)


def decide_model(model: Model, deadline: Deadline) -> Any:
    """A certificate, or None. Connectivity and acyclicity wait until a solution breaks them."""
    formula = Formula(deadline)
    encoding = ModelEncoding(formula, model)
    true = find_model(formula, encoding.cuts)
    return None if true is None else encoding.certificate(true)


def maximize(instance: Instance, best: Incumbent) -> None:
    """Ask for the threshold if there is one, and else bisect between the best network and the bound."""
    if best.goal is not None:
        _ask(instance, best, best.goal)
        return
    while best.to_beat < best.bound:
        _ask(instance, best, (best.to_beat + best.bound + 1) // 2)


def _ask(instance: Instance, best: Incumbent, wanted: int) -> None:
    """Tell the incumbent of a network that gains at least so much, or that there is none."""
    found = decide(replace(instance, threshold=best.empty_score + wanted), best.deadline)
    if found is None:
        best.tighten(wanted - 1)
        return
    gain = instance.score(found) - best.empty_score
    if gain < wanted:
        raise SolverFault(f"sat found a network that gains {gain} where {wanted} was required")
    best.offer(gain, lambda: found)


def to_cnf(instance: Problem, formula: Formula | None = None) -> str:
    """The instance's formula as DIMACS CNF, with a comment line that names each meaningful variable."""
    encoder = _encoder(instance)
    if formula is None:
        if refusal := encoder.refusal(instance):
            raise LimitError(refusal)
        formula, _ = encode(instance)
    names_of = encoder.namer(instance)

    def describe(group: str, key: object) -> str:
        parts = key if type(key) is tuple else (key,)
        return f"{group} {json.dumps(names_of(group, parts))}"  # as JSON, no name can break the line

    return "\n".join(formula.dimacs(describe)) + "\n"
