"""Puts a copy of a rule's pattern into the network for each match."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from problems import Entry, Gadget, Vertex
from problems.bnsl.scores import NO_SWITCHES, ParentSet, ScoreTable
from problems.frozen import FrozenMap
from problems.size_limits import construction_exceeded, limit
from problems.support.garbage import no_garbage_collection
from problems.vertices import Fact, label
from reductions.rules.asking import Answers, Rule
from reductions.rules.matches import Source
from reductions.rules.patterns import Pattern

_NEW = object()
# Where a match has a set, which may share its name with an element. An element's match is (u, X) for a parent per fact.
_SETS = {"set": 0, "membership": 1, "element": 1}


class Builder:
    """For a whole source, vertices go by their keys, and an entry stays even if another outscores it."""

    def __init__(self, source: Source, answers: Answers, *, keep_vertices: bool) -> None:
        self._source, self._answers, self._sizes = source, answers, source.sizes()
        self._name: dict[Hashable, Vertex] = {v: v for v in source.vertices}
        self._taken = set(source.vertices)
        self._table: dict[Vertex, dict[ParentSet, int]] = {v: {} for v in source.vertices if keep_vertices}
        self._entries: list[Entry] = []
        self._patterns: dict[Hashable, Pattern] = {}
        self._room = limit("construction")

    def scores(self, rules: Sequence[Rule]) -> ScoreTable:
        with no_garbage_collection():
            for rule in (rule for rule in rules if not rule.extends):
                self._apply(rule, [other for other in rules if other.extends == rule.name])
            table = ScoreTable({v: FrozenMap(listed) for v, listed in self._table.items()})
        table.entries = tuple(self._entries)
        if not self._source.is_whole and len(table.entries) > sum(map(len, table.values())):
            table.entries = tuple(entry for entry in table.entries if table[entry.child][entry.parents] == entry.score)
        return table

    def _apply(self, rule: Rule, extensions: Sequence[Rule]) -> None:
        source, table, entries = self._source, self._table, self._entries
        order = self._sizes[rule.order] if isinstance(rule.order, str) else rule.order
        is_uniform = not rule.asks(("color", "classmates"))
        is_plain = rule.kind not in _SETS and not rule.asks(("number", "classmates"))
        pattern = None
        for number, (match, because) in enumerate(
            [((), ())] if rule.kind == "once" else source.matches(rule.kind, order)
        ):
            if not (pattern and is_uniform):
                pattern = self._pattern(rule, match)
            if not pattern.vertices and is_uniform:
                return
            keys, names = (match, match) if is_plain else self._given(rule, pattern, match, number + 1)
            vertices = self._vertices(pattern, keys, names)
            switched = self._switched(extensions, match[0]) if extensions and pattern.entries else NO_SWITCHES
            for child, members, score in pattern.entries:
                parents, listed = frozenset([*[vertices[u] for u in members], *switched]), table[vertices[child]]
                if listed.get(parents, 0) < score:
                    listed[parents] = score
                entries.append(Entry(vertices[child], parents, score, because, switched))
            self._room -= pattern.size + len(switched) * len(pattern.entries)
            if self._room < len(table):
                raise construction_exceeded()

    def _pattern(self, rule: Rule, match: Sequence[Vertex]) -> Pattern:
        source = self._source
        colors = tuple([source.color[v] for v in match]) if rule.asks(["color"]) else ()
        mates = len(source.classes[source.color[match[0]] - 1]) - 1 if rule.asks(["classmates"]) else 0
        if (kind := (id(rule), colors, mates)) not in self._patterns:
            self._patterns[kind] = self._answers.pattern(rule, self._sizes, len(match), colors, mates)
        return self._patterns[kind]

    def _given(self, rule: Rule, pattern: Pattern, match: Sequence[Vertex], number: int) -> tuple[list[Any], list[Any]]:
        """The keys and names of all placeholders."""
        source, keys = self._source, self._keys(rule, match)
        has_mates = max(pattern.slots, default=0) > len(match)
        mates = [v for v in source.classes[source.color[match[0]] - 1] if v != match[0]] if has_mates else []
        tags = self._answers.tags
        centre = [(tags["centre"], keys[0])] if rule.kind == "star" and keys[1:] else []  # stars may share all vertices
        return [*keys, (tags["number"], frozenset([*keys, *centre])), *mates], [*match, number, *mates]

    def _keys(self, rule: Rule, match: Sequence[Vertex]) -> list[Hashable]:
        tag, place = self._answers.tags["set"], _SETS.get(rule.kind)
        return [(tag, item) if i == place else item for i, item in enumerate(match)]

    def _switched(self, extensions: Sequence[Rule], item: Vertex) -> Mapping[Vertex, Fact]:
        switched: dict[Vertex, Fact] = {}
        for rule in extensions:
            for other, fact in self._source.around(rule.kind, item):
                pattern = self._pattern(rule, pair := (item, other))
                switched |= dict.fromkeys(self._vertices(pattern, self._keys(rule, pair), pair).values(), fact)
        return FrozenMap(switched) if switched else NO_SWITCHES

    def _vertices(self, pattern: Pattern, keys: Sequence[Any], names: Sequence[Any]) -> dict[int, Vertex]:
        """The network's vertex for each place of the pattern. New ones join the network."""
        keys, names = pattern.terms.fill(keys, names)
        vertices, known, table = {}, self._name, self._table
        for place in pattern.vertices:
            v = vertices[place] = known.get(key := keys[place], _NEW)
            if v is _NEW:
                v = key if self._source.is_whole else names[place]
                while v in table or v in self._taken:
                    v = Gadget(f"{v.role}'", *v.of) if isinstance(v, Gadget) else Gadget(label(v))
                vertices[place] = known[key] = v
                table[v] = {}
            elif v not in table:
                table[v] = {}
        return vertices
