"""The plain values in a model: the items that a decision is about, and the ways in which one may be written."""

from collections.abc import Hashable, Iterable
from typing import Any

from problems.errors import InputError, InvalidCertificate
from problems.graph import Digraph, Graph
from problems.vertices import quoted


class Items:
    """Finds an item's place. A list or set is a group in any order. An undirected pair may be written either way."""

    def __init__(self, items: Iterable[Any], is_undirected: bool = False) -> None:
        self.listed = list(items)
        self._is_undirected = is_undirected
        self._place: dict[Hashable, int] = {}
        for place, item in enumerate(self.listed):
            key = frozenset(item) if isinstance(item, (list, set)) else item
            if self._place.setdefault(key, place) != place:
                raise InputError(
                    f"a model lists {quoted(item)} twice; to tell equal numbers apart, use their positions"
                )

    def __contains__(self, item: object) -> bool:
        return self.find(item) is not None

    def find(self, item: object) -> int | None:
        try:
            if not isinstance(item, (list, tuple, set, frozenset)):
                return self._place.get(item)
            members = tuple(item)
            if isinstance(item, (list, tuple)) and members in self._place:
                return self._place[members]
            if self._is_undirected and len(members) == 2:
                for pair in (members, members[::-1]):
                    if pair in self._place:
                        return self._place[pair]
            group = frozenset(members)
            return self._place.get(group) if len(group) == len(members) else None
        except TypeError:  # it has no hash
            return None

    def place(self, item: object) -> int:
        """Of an item that the model names."""
        place = self.find(item)
        if place is None:
            raise InputError(f"the model asks about {quoted(item)}, which is not among the items of that decision")
        return place

    def places(self, items: Iterable[object]) -> list[int]:
        """Of the items that a certificate names."""
        places: dict[int, None] = {}
        for item in items:
            place = self.find(item)
            if place is None:
                raise InvalidCertificate(f"{quoted(item)} is not among the items to choose from")
            if place in places:
                raise InvalidCertificate(f"{quoted(item)} is used twice")
            places[place] = None
        return list(places)


def edges_of(graph: Graph | Digraph) -> Items:
    return Items(graph.edges, is_undirected=isinstance(graph, Graph))


def are_edges(items: Iterable[object], graph: Graph) -> bool:
    """Are there pairs among the items, and all of them edges of the graph?"""
    pairs = [item for item in items if type(item) is tuple and len(item) == 2]
    return bool(pairs) and all(u in graph and graph.has_edge(u, v) for u, v in pairs)


def is_truth_value(value: object) -> bool:
    return type(value).__name__ == "bool"  # NumPy's has that name too
