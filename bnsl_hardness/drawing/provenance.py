"""Which parts of a source instance a drawn thing belongs to, read from the provenance of the score entries."""

from collections.abc import Hashable, Iterable

from bnsl_hardness.drawing.scene import Tags
from problems import Entry, Gadget, Instance, Problem, Vertex


def vertex_key(v: Vertex) -> Hashable:
    return ("vertex", v)


def set_key(name: Vertex) -> Hashable:
    """A set and an element may have the same name."""
    return ("set", name)


def both(keys: Iterable[Hashable]) -> Tags:
    listed = frozenset(keys)
    return Tags(listed, listed)


def stable_text(key: Hashable) -> str:
    """Text for a key that does not depend on the order of any set."""
    if isinstance(key, frozenset | tuple):
        parts = [stable_text(part) for part in key]
        return f"{{{','.join(sorted(parts))}}}" if isinstance(key, frozenset) else f"({','.join(parts)})"
    return repr(key)


class Provenance:
    def __init__(self, instance: Instance, source: Problem | None) -> None:
        self.instance, self.source = instance, source
        self.sets = getattr(source, "sets", {})

    def _own(self, v: Vertex) -> set[Hashable]:
        if isinstance(v, Gadget):
            return {set_key(p) if p in self.sets else p for p in v.of if p in self.sets or isinstance(p, frozenset)}
        return {vertex_key(v)}

    def _reasons(self, entry: Entry, parent: Vertex | None = None) -> set[Hashable]:
        """The facts behind an entry, or behind one of its arcs."""
        if parent in entry.switched:
            return {entry.switched[parent]}
        if isinstance(self.source, Instance):  # an entry of a BNSL source stands for itself
            return {("entry", entry.child, entry.parents.intersection(self.source.scores))}
        facts: set[Hashable] = {*entry.because, *(entry.switched.values() if parent is None else ())}
        return facts or self._own(entry.child)

    def _context(self, entry: Entry) -> set[Hashable]:
        sets = (self._own(u) for u in entry.parents if isinstance(u, Gadget))
        return self._own(entry.child).union(*sets)

    def of_entry(self, entry: Entry) -> Tags:
        reasons = self._reasons(entry)
        return Tags(frozenset(reasons), frozenset(reasons | self._context(entry)))

    def of_arc(self, u: Vertex, v: Vertex) -> Tags:
        entries = [entry for entry in self.instance.entries if entry.child == v and u in entry.parents]
        reasons = frozenset().union(*(self._reasons(entry, u) for entry in entries))
        return Tags(reasons, reasons.union(*map(self._context, entries)))

    def of_vertex(self, v: Vertex) -> Tags:
        if not isinstance(v, Gadget):
            return both(self._own(v))
        entries = [e for e in self.instance.entries if e.child == v or (v.of and v in e.parents)]
        reasons = frozenset().union(*map(self._reasons, entries))
        return Tags(frozenset(self._own(v)) or reasons, reasons | self._own(v))
