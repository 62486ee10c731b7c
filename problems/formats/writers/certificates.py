"""Certificates of any problem, as JSON and in a line of text."""

from collections.abc import Callable
from typing import Any

from problems.base import Problem, small_model
from problems.bnsl.shape import ScoresShape
from problems.formats.writers.networks import network_json, network_text
from problems.model import Route, Subset
from problems.shapes.anatomy import anatomy
from problems.shapes.by_shape import by_shape
from problems.shapes.graphs import GraphShape
from problems.shapes.shape import plain
from problems.support.wording import braces


def certificate_json(instance: Problem, certificate: Any) -> Any:
    """With the names that `to_json` gives the instance."""
    writers: dict[type, Callable[..., Any]] = {ScoresShape: network_json}
    return by_shape(type(instance), writers, _json)(instance, certificate)


def certificate_text(instance: Problem, certificate: Any) -> str:
    write: Callable[..., str] = by_shape(type(instance), {ScoresShape: network_text}, _text)
    return write(instance, certificate)


def _json(instance: Problem, certificate: Any) -> Any:
    return plain(certificate, anatomy(type(instance)).names(instance))


def _text(instance: Problem, certificate: Any) -> str:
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

    return in_words(_json(instance, certificate), model.returned if model else None)
