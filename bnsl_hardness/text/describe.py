"""Instances and certificates in a line or a few of plain text."""

import re
from typing import Any

from problems import (
    COPARENT,
    EDGES,
    MORAL,
    SKELETON,
    ComponentOrder,
    Constraint,
    Edgeless,
    Forest,
    Instance,
    MaxCut,
    MaxDegree,
    MaxTwoSat,
    Membership,
    NaeThreeSat,
    OneInThreeSat,
    Problem,
    Qubo,
    Sat,
    Solution,
    ThreeSat,
    Treewidth,
    Tsp,
)
from problems.formats import network_json
from problems.shapes.anatomy import anatomy
from problems.shapes.numbers import NumbersShape
from problems.support.wording import counted
from problems.vertices import Absent, label

_TITLES: dict[type[Problem], str] = {
    Instance: "Network learning",
    Sat: "SAT",
    ThreeSat: "3-SAT",
    NaeThreeSat: "NAE-3-SAT",
    OneInThreeSat: "One-in-Three SAT",
    MaxTwoSat: "Max-2-SAT",
    MaxCut: "Max-Cut",
    Qubo: "QUBO",
    Tsp: "TSP",
}
_GRAPHS = {SKELETON: "the skeleton", MORAL: "the moral graph", COPARENT: "the graph of co-parents"}
_QUESTIONS: dict[type[Problem], str] = {Instance: "Does a network that obeys the constraint score at least t?"}


def fact(item: Any) -> str:
    if isinstance(item, Absent):
        return f"no {fact(item.fact)}"
    if isinstance(item, Membership):
        return f"{label(item.element)} ∈ {label(item.set)}"
    return "edge " + "–".join(sorted(map(label, item))) if isinstance(item, frozenset) else label(item)


def summary(instance: Problem) -> str:
    return anatomy(type(instance)).summary(instance)


def contents(instance: Problem) -> str:
    return anatomy(type(instance)).contents(instance)


def caption(instance: Problem) -> str:
    """The summary for a student. It says what the numbers of a record mean."""
    text = summary(instance)
    for shape in anatomy(type(instance)).carriers:
        if isinstance(shape, NumbersShape) and hasattr(shape.record, "_fields"):
            (count,) = shape.summary(instance)
            text = text.replace(count, f"{count} ({', '.join(shape.columns)})", 1)
    return _worded(text, instance)


def in_full(instance: Problem) -> str:
    """The contents for a student."""
    return _worded(contents(instance), instance)


def _worded(text: str, instance: Problem) -> str:
    for value in anatomy(type(instance)).fields_of(instance).values():
        if isinstance(value, Constraint):  # its notation comes last, after any name that looks like it
            text = in_words(value).join(text.rsplit(str(value), 1))
    return text


def in_words(constraint: Constraint, k: object = None) -> str:
    """`k` may be a letter to use in place of the number.

    >>> in_words(Constraint.parse("moral:degree-1+3v"))
    'the moral graph has dissociation number at most 3'
    """
    k, deletes_edges = constraint.k if k is None else k, constraint.deletion == EDGES
    graph = _GRAPHS[constraint.graph]
    budget = f"at most {k} {('vertex', 'vertices', 'edge', 'edges')[2 * deletes_edges + (k != 1)]}"
    match constraint.graph_class:
        case Edgeless():
            return f"{graph} has {budget if deletes_edges else f'vertex cover number at most {k}'}"
        case MaxDegree(1) if k and not deletes_edges:
            return f"{graph} has dissociation number at most {k}"
        case MaxDegree(degree):
            claim = f"has maximum degree at most {degree}"
        case ComponentOrder(order):
            claim = f"has components of at most {counted(order, 'vertex', 'vertices')}"
        case Treewidth(width):
            claim = f"has treewidth at most {width}"
        case Forest():
            claim = "is a forest"
    return f"{graph} {claim} after deleting {budget}" if k else f"{graph} {claim}"


def with_words(text: str) -> str:
    """A text of the toolkit's own, such as a promise, with words for each constraint in it."""

    def spelled(found: re.Match[str]) -> str:
        return in_words(Constraint.parse(found[1] + "+0" + found[3]), int(found[2]) if found[2].isdigit() else found[2])

    return re.sub(
        r"(?:the constraint is )?\b((?:skeleton|moral|coparent):[a-z]+(?:-\d+)?)\+(\d+|k)([ve])\b", spelled, text
    )


def titled(problem: type[Problem]) -> tuple[str, str]:
    """Its name, and the first paragraph of its docstring. A dataclass without one has its signature there."""
    text = " ".join((vars(problem).get("__doc__") or "").strip().split("\n\n")[0].replace("`", "").split())
    is_written = text and not text.startswith(f"{problem.__name__}(")
    name = _TITLES.get(problem) or re.sub("(?<=[a-z])(?=[A-Z])", " ", problem.__name__)
    return name, _QUESTIONS.get(problem, text if is_written else "Is this a yes-instance?")


def question(problem: type[Problem]) -> str:
    return ": ".join(titled(problem))


def counts_edges(constraint: Constraint) -> bool:
    """Deleting edges until none is left only bounds their number, and is shown as that."""
    return constraint.deletion == EDGES and constraint.graph_class == Edgeless()


def edge_count(constraint: Constraint, count: int) -> str:
    """For a constraint that only `counts_edges`."""
    return f"{_GRAPHS[constraint.graph]} has {counted(count, 'edge')}, but k = {constraint.k}"


def deletions(instance: Instance, solution: Solution) -> str:
    deleted = network_json(instance, solution)["deleted"]
    is_edges = instance.constraint and instance.constraint.deletion == EDGES
    return ", ".join(map("–".join, deleted) if is_edges else deleted) or "nothing"
