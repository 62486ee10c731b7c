"""Decides every problem, and optimises BNSL, by asking the SAT solver."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from problems import InputError, Instance, LimitError, Problem
from problems.shapes.anatomy import takes_a_model
from problems.vertices import label, unique_names
from solvers.runtime.modelling import bounded_model
from solvers.runtime.progress import Deadline, Incumbent
from solvers.runtime.result import SolverFault
from solvers.sat import size
from solvers.sat.engine import find_model
from solvers.sat.first_turn import FirstTurn
from solvers.sat.formula import Formula
from solvers.sat.model import ModelEncoding
from solvers.sat.network import NetworkEncoding, choices_of
from solvers.sat.sources import ENCODERS, Decoder


def encode(instance: Problem, deadline: Deadline | None = None, *, for_proof: bool = False) -> tuple[Formula, Decoder]:
    """A formula that is satisfiable iff the answer is yes, and how to read a certificate from a model."""
    formula = Formula(deadline, for_proof=for_proof)
    if type(instance) in ENCODERS:
        return formula, ENCODERS[type(instance)](formula, instance)
    if not isinstance(instance, Instance):
        encoding = _model_encoding(formula, instance)
        encoding.complete()
        encoding.name_variables()
        return formula, encoding.certificate
    if instance.threshold is None:
        raise InputError("a formula asks a yes/no question, so the instance needs a threshold")
    choices = choices_of(instance)
    return formula, NetworkEncoding(
        formula, instance.vertices, choices, instance.constraint, instance.threshold
    ).solution


def _is_tuned(instance: Problem) -> bool:
    """The exact type counts, since a subclass may ask another question."""
    return type(instance) in ENCODERS or isinstance(instance, Instance)


def _model_encoding(formula: Formula, instance: Problem) -> ModelEncoding:
    if not takes_a_model(type(instance)):
        raise InputError(f"there is no SAT encoding of {instance.name}, since it has no model")
    model = bounded_model(instance, formula.deadline, "sat")
    if isinstance(formula.deadline, FirstTurn):
        formula.deadline.look_at(model)
    return ModelEncoding(formula, model)


def decide(instance: Problem, deadline: Deadline) -> Any:
    """A certificate, or None."""
    if _is_tuned(instance):
        formula, decode = encode(instance, deadline)
        model = find_model(formula)
    else:
        encoding = _model_encoding(formula := Formula(deadline), instance)
        model, decode = find_model(formula, encoding.cuts), encoding.certificate
    return None if model is None else decode(model)


def maximize(instance: Instance, best: Incumbent) -> None:
    """Ask for the threshold if there is one, and else bisect between the best network and the bound."""
    if best.goal is not None:
        _ask(instance, best, best.goal)
    while best.goal is None and best.to_beat < best.bound:
        _ask(instance, best, (best.to_beat + best.bound + 1) // 2)


def _ask(instance: Instance, best: Incumbent, wanted: int) -> None:
    network = decide(replace(instance, threshold=best.empty_score + wanted), best.deadline)
    if network is None:
        best.tighten(wanted - 1)
        return
    gain = instance.score(network) - best.empty_score
    if gain < wanted:
        raise SolverFault(f"sat found a network that gains {gain} where {wanted} was required")
    best.offer(gain, lambda: network)


def to_cnf(instance: Problem, formula: Formula | None = None) -> str:
    """The oracle's formula as DIMACS CNF, with a comment line that names each meaningful variable."""
    if formula is None and (refusal := size.refusal(instance)):
        raise LimitError(refusal)
    formula = formula or encode(instance)[0]
    return "\n".join(formula.dimacs(_describer(instance))) + "\n"


def _describer(instance: Problem) -> Callable[[str, Any], str]:
    """Names are written as JSON strings, so that none can break a line."""
    names = list(unique_names(instance.vertices).values()) if isinstance(instance, Instance) else None
    choices = choices_of(instance) if isinstance(instance, Instance) else []

    def describe(group: str, key: Any) -> str:
        parts = key if type(key) is tuple else (key,)
        if names is None:
            return f"{group} {json.dumps([label(part) for part in parts])}"
        if group == "takes":
            v, i = parts
            return f"takes {json.dumps([names[v], [names[u] for u in choices[v][i].parents]])}"
        return f"{group} {json.dumps([names[v] for v in parts])}"

    return describe
