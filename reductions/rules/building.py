"""Builds an image: a copy of each rule's pattern for each of its matches.

A vertex is known by its key, which says how it was put together (see `Terms`). Its name is only what people read.
"""

from collections.abc import Hashable, Mapping, Sequence

from problems import Gadget, Vertex
from problems.bnsl.scores import NO_SWITCHES, ScoreTable
from problems.frozen import FrozenMap
from problems.size_limits import construction_exceeded, limit
from problems.support.garbage import no_garbage_collection
from problems.vertices import Fact, label
from reductions.rules.asking import Answers, Rule
from reductions.rules.matches import Match, Source
from reductions.rules.patterns import Pattern
from reductions.rules.targets.scores import Network, ScorePattern

_NEW = object()
_ONLY_MATCH: Match = ((), ())
# Where a match has a set, which may share its name with an element. An element's match is (u, X) for a parent per fact.
_POSITION_OF_THE_SET = {"set": 0, "membership": 1, "element": 1}


class Builder:
    """For one image. That of a whole source has keys for names, and keeps an entry even if another outscores it."""

    def __init__(self, source: Source, answers: Answers[ScorePattern], *, keep_vertices: bool) -> None:
        self._source = source
        self._sizes = source.sizes()
        self._answers = answers
        self._patterns: dict[Hashable, ScorePattern] = {}
        self._vertex_by_key: dict[Hashable, Vertex] = {v: v for v in source.vertices}
        self._taken_names = set(source.vertices)
        self._vertices = dict.fromkeys(source.vertices if keep_vertices else ())
        self._network = Network()
        self._room = limit("construction")

    def scores(self, rules: Sequence[Rule]) -> ScoreTable:
        with no_garbage_collection():
            for rule in rules:
                if not rule.extends:
                    self._apply(rule, [other for other in rules if other.extends == rule.name])
            return self._network.finished(self._vertices, keep_outscored=self._source.is_whole)

    def _apply(self, rule: Rule, extensions: Sequence[Rule]) -> None:
        order = rule.order_for(self._sizes)
        matches = [_ONLY_MATCH] if rule.kind == "once" else self._source.matches(rule.kind, order)
        has_one_pattern = not rule.asks(("color", "classmates"))
        needs_only_vertices = rule.kind not in _POSITION_OF_THE_SET and not rule.asks(("number", "classmates"))
        pattern = None
        for number, (match, because) in enumerate(matches, 1):
            if pattern is None or not has_one_pattern:
                pattern = self._pattern(rule, match)
            if has_one_pattern and not pattern.vertices:
                return  # no other match would add anything either
            if needs_only_vertices:
                vertex_at = self._add_vertices(pattern, match, match)
            else:
                vertex_at = self._add_vertices(pattern, *self._keys_and_names(rule, pattern, match, number))
            switched = self._parents_per_fact(extensions, match[0]) if extensions and pattern.entries else NO_SWITCHES
            self._room -= self._network.copy(pattern, vertex_at, because, switched)
            if self._room < len(self._vertices):
                raise construction_exceeded()

    def _pattern(self, rule: Rule, match: Sequence[Vertex]) -> ScorePattern:
        """All that a rule can learn of a match are its colours and the number of its classmates."""
        colors = tuple([self._source.color[v] for v in match]) if rule.asks(["color"]) else ()
        classmates = len(self._source.class_of(match[0])) - 1 if rule.asks(["classmates"]) else 0
        case = (id(rule), colors, classmates)
        if case not in self._patterns:
            self._patterns[case] = self._answers.pattern(rule, self._sizes, len(match), colors, classmates)
        return self._patterns[case]

    def _keys_and_names(
        self, rule: Rule, pattern: Pattern, match: Sequence[Vertex], number: int
    ) -> tuple[list[Hashable], list[Vertex]]:
        """What the placeholders stand for: the parts of the match, its number, and its classmates."""
        tags = self._answers.tags
        keys = self._keys(rule, match)
        # A number's key is what it numbers, so that it is the same whichever other facts hold.
        numbered = frozenset(keys)
        if rule.kind == "star" and len(match) > 1:  # two stars may differ only in their centres
            numbered |= {(tags["centre"], keys[0])}
        classmates = []
        if max(pattern.slots, default=0) > len(match):  # their slots follow the number's
            classmates = [v for v in self._source.class_of(match[0]) if v != match[0]]
        return [*keys, (tags["number"], numbered), *classmates], [*match, number, *classmates]

    def _keys(self, rule: Rule, match: Sequence[Vertex]) -> list[Hashable]:
        """A vertex or an element is its own key. A set's is tagged."""
        tag, position = self._answers.tags["set"], _POSITION_OF_THE_SET.get(rule.kind)
        return [(tag, item) if i == position else item for i, item in enumerate(match)]

    def _parents_per_fact(self, extensions: Sequence[Rule], item: Vertex) -> Mapping[Vertex, Fact]:
        """The further parents of the item's entries, each with the fact that switches it on."""
        switched: dict[Vertex, Fact] = {}
        for rule in extensions:
            for other, fact in self._source.around(rule.kind, item):
                pair = (item, other)
                for parent in self._add_vertices(self._pattern(rule, pair), self._keys(rule, pair), pair).values():
                    switched[parent] = fact
        return FrozenMap(switched) if switched else NO_SWITCHES

    def _add_vertices(self, pattern: Pattern, keys: Sequence[Hashable], names: Sequence[Vertex]) -> dict[int, Vertex]:
        """The image's vertex at each place of the pattern, if its placeholders have these keys and names."""
        keys, names = pattern.terms.fill(keys, names)
        vertex_at = {}
        for place in pattern.vertices:
            v = self._vertex_by_key.get(keys[place], _NEW)
            if v is _NEW:
                v = keys[place] if self._source.is_whole else names[place]
                while v in self._taken_names:
                    v = Gadget(f"{v.role}'", *v.of) if isinstance(v, Gadget) else Gadget(label(v))
                self._taken_names.add(v)
                self._vertex_by_key[keys[place]] = v
            self._vertices[v] = None
            vertex_at[place] = v
        return vertex_at
