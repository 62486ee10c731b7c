"""What each part of a source became: one answer for drawings, lessons and the playground, from two sources.

`recorded` reads the reasons that a construction gave for its score entries. That is exact, and costs nothing.
`by_experiment` builds the image again after small edits. That is a guess, but works for any construction and chain.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Set
from contextlib import suppress
from operator import ne
from typing import Any

from bnsl_hardness.parts import Carried, Part, ends_of, parts_of
from problems import Entry, Gadget, Instance, Membership, Problem, Vertex
from problems.bnsl.shape import ScoresShape
from problems.shapes.anatomy import anatomy
from reductions import Reduction
from solvers.runtime.progress import Deadline

Probe = tuple[Part, Callable[[], Problem]]
"""A part of the source, and how to make the source with that part removed, negated or raised."""


class Provenance:
    """Per part of an image, the parts of the source that are its `reasons`, and all that are `involved` in it."""

    def __init__(self) -> None:
        self.reasons: dict[Part, set[Part]] = defaultdict(set)
        self.involved: dict[Part, set[Part]] = defaultdict(set)

    def add(self, part: Part, reasons: Set[Part], context: Set[Part] = frozenset()) -> None:
        self.reasons[part] |= reasons
        self.involved[part] |= reasons | context

    def became(self) -> dict[Part, set[Part]]:
        """Per part of the source, the parts of the image that it is involved in."""
        found = defaultdict(set)
        for part, origins in self.involved.items():
            for origin in origins:
                found[origin].add(part)
        return found


def recorded(source: Problem, image: Problem, most_entries: int | None = None) -> Provenance:
    """Only score entries have recorded reasons. In any other shape, a part stands for its namesake in the source."""
    found, names = Provenance(), _SourceNames(source)
    for shape in anatomy(type(image)).carriers:
        if isinstance(shape, ScoresShape):
            return _of_entries(names, shape.field, shape.of(image).entries[:most_entries], shape.of(image))
    for part in parts_of(image):
        if part.sort != "occurrence" or image is source:
            found.add(part, names.parts(part.sort, part.item))
        if part.sort == "membership":
            X, u = part.item
            found.add(part, set(), names.parts("set", X) | names.parts("element", u))
            found.add(Part(part.field, "set", X), set(), found.reasons[part])
    return found


class _SourceNames:
    """Finds the parts of a source by the vertices, gadgets and facts that a construction calls them."""

    def __init__(self, source: Problem) -> None:
        self._source = source
        self._named: dict[Hashable, set[Part]] = {}
        for part in parts_of(source):
            self._named.setdefault(_name(part.sort, part.item), set()).add(part)

    def parts(self, sort: str, item: Hashable) -> set[Part]:
        """What the source lacks, such as an edge from the middle of a chain, becomes a part without a field."""
        name = _name(sort, item)
        return self._named.get(name) or {Part("", *name)}

    def of_fact(self, fact: Hashable) -> set[Part]:
        if isinstance(fact, Membership):
            return self.parts("membership", (fact.set, fact.element))
        return self.parts("edge" if isinstance(fact, frozenset) else "fact", fact)

    def of_vertex(self, v: Vertex) -> set[Part]:
        """A gadget stands for the sets and edges in its subscript."""
        if not isinstance(v, Gadget):
            return self.parts("vertex", v)
        sets = [self.parts("set", item) for item in v.of if ("set", item) in self._named]
        edges = [self.parts("edge", item) for item in v.of if isinstance(item, frozenset)]
        return set().union(*sets, *edges)

    def of_entry(self, entry: Entry, facts: Iterable[Hashable]) -> set[Part]:
        """The entry of the source that it copies, or else the facts, or else its child."""
        if isinstance(self._source, Instance):
            return self.parts("entry", (entry.child, entry.parents.intersection(self._source.scores)))
        return set().union(*map(self.of_fact, facts)) or self.of_vertex(entry.child)


def _name(sort: str, item: Any) -> tuple[str, Hashable]:
    """A fact has no direction, and an element becomes the vertex of its name."""
    if sort == "edge":
        return sort, frozenset(item)
    return "vertex" if sort == "element" else sort, item


def _of_entries(names: _SourceNames, field: str, entries: Iterable[Entry], vertices: Iterable[Vertex]) -> Provenance:
    found = Provenance()
    for v in vertices:
        found.add(Part(field, "vertex", v), names.of_vertex(v))
    for entry in entries:
        gadgets = [u for u in entry.parents if isinstance(u, Gadget)]
        context = names.of_vertex(entry.child).union(*map(names.of_vertex, gadgets))
        reasons = names.of_entry(entry, [*entry.because, *entry.switched.values()])
        found.add(Part(field, "entry", (entry.child, entry.parents)), reasons, context)
        for u in entry.parents:
            own = names.of_fact(entry.switched[u]) if u in entry.switched else names.of_entry(entry, entry.because)
            found.add(Part(field, "arc", (u, entry.child)), own, context)
        # A gadget without a subscript may be a parent in every entry, so only its own entries count for it.
        for v in [entry.child, *(u for u in gadgets if u.of)]:
            if isinstance(v, Gadget):
                found.add(Part(field, "vertex", v), names.of_vertex(v) or reasons, reasons)
    return found


def by_experiment(
    reduction: Reduction, source: Problem, image: Problem, probes: Iterable[Probe], deadline: Deadline
) -> Provenance:
    """A part of the source became what changes in the image when that part is probed."""
    parts, became = parts_of(image), defaultdict[Part, set[Part]](set)
    for part, edited in probes:
        with suppress(Exception):  # the construction need not take this neighbour, and time may be up
            deadline.tick()
            changed = _changed(parts, parts_of(reduction.construct(edited())))
            # Of several edits, the one that disturbs least shows best what belongs to the part.
            became[part] = min(filter(None, (changed, became[part])), key=len, default=set())
    for part in [part for part in became if part.sort == "occurrence"]:
        if all(ends_of(other) for other in became[part]):  # a clause's gadget stays, and is only linked anew
            became[part] |= {end for link in became[part] for end in ends_of(link)}
        for end in ends_of(part):
            became[end] |= became[part]
    by_item = {(part.sort, part.item): part for part in parts}
    for part in parts_of(source):
        twin = by_item.get((part.sort, part.item))
        if twin and part.sort == "vertex":  # it stands for itself, not for all its links
            linked = [became[link] for link in list(became) if part in ends_of(link) or link.sort == "entry"]
            became[part] = {twin} | {other for other in became[part].difference(*linked) if other.sort == "vertex"}
        elif twin and not became[part]:
            became[part] = {twin}
    found = Provenance()
    for origin, changed in became.items():
        for part in changed:
            found.add(part, {origin})
    return found


def _changed(parts: Carried, other: Carried) -> set[Part]:
    """What is gone. Failing that, what carries another number, and the ends of what is new."""
    rows = [row for part, row in other.items() if part.sort == "position"]
    if rows and parts.keys() != other.keys():  # their places may have shifted
        distance = {part: min(sum(map(ne, row, known)) for row in rows) for part, known in parts.items()}
        return {part for part, far in distance.items() if part.sort == "position" and far == max(1, *distance.values())}
    gone, new = parts.keys() - other.keys(), other.keys() - parts.keys()
    for entry in [part for part in gone if part.sort == "entry"]:
        v, parents = entry.item
        is_replaced = any(part.sort == "entry" and part.item[0] == v for part in new)
        gone |= {*ends_of(entry), *(Part(entry.field, "arc", (u, v)) for u in parents if not is_replaced)}
    ends = {end for part in new for end in ends_of(part) if end in parts}
    return gone or ends | {part for part in parts if parts[part] != other[part]}
