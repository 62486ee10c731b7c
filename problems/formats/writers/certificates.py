"""Certificates of any problem, as JSON and in a line of text."""

from typing import Any

from problems.base import Problem, small_model
from problems.bnsl.extension import as_bnsl
from problems.bnsl.instance import Instance
from problems.formats.writers.networks import network_json
from problems.model import Route, Subset
from problems.shapes.anatomy import anatomy
from problems.shapes.graphs import GraphShape
from problems.shapes.shape import plain
from problems.support.wording import braces


def certificate_json(instance: Problem, certificate: Any) -> Any:
    """With the names that `to_json` gives the instance."""
    if bnsl := as_bnsl(instance):
        return network_json(bnsl, certificate)
    return plain(certificate, anatomy(type(instance)).names(instance))


def families(instance: Instance, solution: Any) -> list[str]:
    return [f"{v} ← {', '.join(given)}" for v, given in network_json(instance, solution)["parents"].items() if given]


def certificate_text(instance: Problem, certificate: Any) -> str:
    if bnsl := as_bnsl(instance):
        return "; ".join(families(bnsl, certificate)) or "the network without arcs"
    model = small_model(instance)
    graphs = [shape for shape in anatomy(type(instance)).carriers if isinstance(shape, GraphShape)]

    def in_words(value: Any, decision: Any) -> str:
        """`decision` is what the model returns for this part of the certificate, if that is known."""
        if isinstance(value, dict):
            parts = decision if isinstance(decision, dict) else {}
            return braces(f"{key}: {in_words(item, parts.get(key))}" for key, item in value.items())
        if not isinstance(value, list):
            return str(value)
        if isinstance(decision, Route):
            return " – ".join(map(str, value)) or "the empty path"
        if isinstance(decision, list | tuple) and len(decision) == len(value):
            return f"({', '.join(map(in_words, value, decision))})"
        for shape in graphs if isinstance(decision, Subset) else ():
            if tuple(decision.items.listed) == shape.of(instance).edges:
                return braces(map(shape.text, value))
        return braces(in_words(item, None) for item in value)

    return in_words(certificate_json(instance, certificate), model.returned if model else None)
