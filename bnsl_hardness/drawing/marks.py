"""What a certificate picks out in a picture."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from bnsl_hardness.parts import parts_of
from problems import Assignment, Choice, InvalidCertificate, Problem, Route, Subset
from problems.base import small_model
from problems.local.form import declared_form, why_not_local
from problems.local.media import NonEdges
from problems.model.decisions import Amount
from problems.vertices import is_hashable, label

_GROUPS = (list, tuple, set, frozenset)


@dataclass
class Marks:
    is_given: bool = False
    items: set[Hashable] = field(default_factory=set)
    """Vertices, sets, positions or literals, and edges as pairs."""
    groups: list[list[Any]] = field(default_factory=list)
    """Items that were chosen together. If they are a clique, its edges are marked too."""
    notes: dict[Hashable, str] = field(default_factory=dict)
    values: list[str] = field(default_factory=list)
    """What the notes of a choice can be."""

    def add(self, chosen: Any) -> None:
        parts = [part for part in chosen if isinstance(part, list | set)]
        self.groups += [[item for item in group if is_hashable(item)] for group in parts or [chosen]]
        self.items.update(item for group in self.groups for item in group)

    def edges_within(self, graph: Any) -> set[Hashable]:
        groups = (group for group in self.groups if all(v in graph for v in group))
        cliques = [group for group in groups if all(graph.has_edge(u, v) for u, v in combinations(group, 2))]
        return {pair for clique in cliques for pair in combinations(clique, 2)}


def is_about(instance: Problem, decision: Any) -> bool:
    """A model may decide on things of its own making, such as numbers that only look like the instance's positions."""
    decided = decision.visits if isinstance(decision, Route) else decision
    return not isinstance(decided, Subset | Choice) or _are_items(instance, decided.items.listed)


def _are_items(instance: Problem, listed: Iterable[Any]) -> bool:
    """Or pairs or groups of them."""
    known = {part.item for part in parts_of(instance)}

    def is_known(item: Any) -> bool:
        return (is_hashable(item) and item in known) or (isinstance(item, _GROUPS) and all(map(is_known, item)))

    return all(map(is_known, listed))


def marks_of(instance: Problem, certificate: Any) -> Marks:
    """Without a model that reads it, a certificate is taken for a list of items, or a value per item."""
    marks = Marks(certificate is not None)
    if marks.is_given and (model := small_model(instance)):
        offered = (one.flags for choice in model.decisions if isinstance(choice, Choice) for one in choice.chosen)
        marks.values = list(dict.fromkeys(label(value) for values in offered for value in values))
        with suppress(InvalidCertificate):
            values = model.values(certificate)
            for decision in (decision for decision in model.decisions if is_about(instance, decision)):
                if isinstance(decision, Route):
                    marks.items.update(decision.visits.write(values), decision.uses.write(values))
                elif isinstance(decision, Subset | Assignment):
                    marks.add(decision.write(values))
                elif isinstance(decision, Choice):
                    marks.notes |= {item: label(value) for item, value in decision.write(values).items()}
            if isinstance(returned := model.returned, list | tuple | dict):  # an integer per position, or per item
                amounts = returned.items() if isinstance(returned, dict) else enumerate(returned)
                notes = {item: str(part.write(values)) for item, part in amounts if isinstance(part, Amount)}
                marks.notes |= notes if _are_items(instance, notes) else {}
            if not why_not_local(type(instance)) and not isinstance(declared_form(type(instance)).medium, NonEdges):
                marks.groups = []  # such a problem does not ask for a clique, so one would be a coincidence
            return marks
    if isinstance(certificate, dict):
        marks.notes = {item: label(value) for item, value in certificate.items()}
    elif isinstance(certificate, _GROUPS):
        marks.add(certificate)
    return marks
