"""Builds an image: a copy of each rule's pattern for each of its matches.

A vertex is known by its key, which says how it was put together (see `Terms`). Its name is only what people read.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, NamedTuple

from problems import Gadget, InputError, Vertex
from problems.bnsl.scores import NO_SWITCHES, ScoreTable
from problems.frozen import FrozenMap
from problems.local.structure import Structure
from problems.size_limits import construction_exceeded, exceeded, limit
from problems.support.garbage import no_garbage_collection
from problems.vertices import Fact, label
from reductions.rules.asking import Answers, Look, P, Rule
from reductions.rules.matches import OF_FORMULAS, Match, Reasons, Source
from reductions.rules.patterns import Pattern
from reductions.rules.targets.scores import Network, ScorePattern
from reductions.rules.targets.structures import Statement, StructurePattern, Target

_NEW = object()
_ONLY_MATCH: Match = ((), ())
# Where a match has a set, which may share its name with an element. An element's match is (u, X) for a parent per fact.
_POSITION_OF_THE_SET = {"set": 0, "membership": 1, "element": 1}


class ClauseKey(NamedTuple):
    """Equal clauses differ only in their numbers."""

    number: int


class Copy(NamedTuple, Generic[P]):
    """What one rule adds for one match."""

    number: int
    match: Sequence[Vertex]
    because: Reasons
    pattern: P
    vertex_at: dict[int, Vertex]


class Builder(Generic[P]):
    """For one image. That of a whole source has keys for names. The `reserved` vertices of the source keep theirs."""

    def __init__(self, source: Source, answers: Answers[P], reserved: Iterable[Vertex]) -> None:
        self.source = source
        self._sizes = source.sizes()
        self._answers = answers
        self.tags = answers.tags
        self._patterns: dict[Hashable, P] = {}
        self.vertex_by_key: dict[Hashable, Vertex] = {v: v for v in reserved}
        self._taken_names = set(self.vertex_by_key)
        self._vertices: dict[Vertex, None] = {}
        self._room = limit("construction")

    def copies(self, rule: Rule) -> Iterator[Copy[P]]:
        order = rule.order_for(self._sizes)
        matches = [_ONLY_MATCH] if rule.kind == "once" else self.source.matches(rule.kind, order)
        has_one_pattern = not rule.asks(("color", "classmates")) and rule.kind != "clause"
        has_plain_parts = rule.kind not in (*_POSITION_OF_THE_SET, *OF_FORMULAS)
        needs_only_vertices = has_plain_parts and not rule.asks(("number", "classmates"))
        pattern = None
        for number, (match, because) in enumerate(matches, 1):
            if pattern is None or not has_one_pattern:
                pattern = self._pattern(rule, match)
            if has_one_pattern and pattern.is_empty:
                return  # no other match would add anything either
            if needs_only_vertices:
                vertex_at = self._add_vertices(pattern, match, match)
            else:
                vertex_at = self._add_vertices(pattern, *self._keys_and_names(rule, pattern, match, number))
            yield Copy(number, match, because, pattern, vertex_at)

    def _pattern(self, rule: Rule, match: Sequence[Any]) -> P:
        if rule.kind in OF_FORMULAS:
            slot = {literal: i for i, literal in enumerate(_literals_of(match))}
            look = Look(len(slot), literals=tuple([slot[literal] for literal in match]))
        else:
            colors = tuple([self.source.color[v] for v in match]) if rule.asks(["color"]) else ()
            classmates = len(self.source.class_of(match[0])) - 1 if rule.asks(["classmates"]) else 0
            look = Look(len(match), colors, classmates)
        if (id(rule), look) not in self._patterns:
            self._patterns[id(rule), look] = self._asked(rule, look)
        return self._patterns[id(rule), look]

    def _asked(self, rule: Rule, look: Look) -> P:
        return self._answers.pattern(rule, self._sizes, look)

    def _keys_and_names(
        self, rule: Rule, pattern: Pattern, match: Sequence[Vertex], number: int
    ) -> tuple[list[Hashable], list[Vertex]]:
        """What the placeholders stand for: the parts of the match, its number, and its classmates."""
        tags = self.tags
        parts = _literals_of(match) if rule.kind in OF_FORMULAS else match
        keys = self._keys(rule, parts)
        # A number's key is what it numbers, so that it is the same whichever other facts hold.
        numbered: Hashable = frozenset(keys)
        if rule.kind == "star" and len(match) > 1:  # two stars may differ only in their centres
            numbered = frozenset([*keys, (tags["centre"], keys[0])])
        elif rule.kind == "arc":
            numbered = tuple(keys)
        elif rule.kind == "clause":
            numbered = ClauseKey(number)
        classmates = []
        if max(pattern.slots, default=0) > len(parts):  # their slots follow the number's
            classmates = [v for v in self.source.class_of(match[0]) if v != match[0]]
        return [*keys, (tags["number"], numbered), *classmates], [*parts, number, *classmates]

    def _keys(self, rule: Rule, match: Sequence[Vertex]) -> list[Hashable]:
        """A vertex or an element is its own key. A set's is tagged."""
        tag, position = self.tags["set"], _POSITION_OF_THE_SET.get(rule.kind)
        return [(tag, item) if i == position else item for i, item in enumerate(match)]

    def _add_vertices(self, pattern: Pattern, keys: Sequence[Hashable], names: Sequence[Vertex]) -> dict[int, Vertex]:
        """The image's vertex at each place of the pattern, if its placeholders have these keys and names."""
        keys, names = pattern.terms.fill(keys, names)
        vertex_at = {}
        for place in pattern.vertices:
            v = self.vertex_by_key.get(keys[place], _NEW)
            if v is _NEW:
                v = keys[place] if self.source.is_whole else names[place]
                while v in self._taken_names:
                    v = Gadget(f"{v.role}'", *v.of) if isinstance(v, Gadget) else Gadget(label(v))
                self._taken_names.add(v)
                self.vertex_by_key[keys[place]] = v
            self._vertices[v] = None
            vertex_at[place] = v
        return vertex_at


def _literals_of(clause: Sequence[Any]) -> list[Vertex]:
    """Each of its variables, followed by the negation."""
    return [literal for x in dict.fromkeys(map(abs, clause)) for literal in (x, -x)]


class ScoreBuilder(Builder[ScorePattern]):
    """The network of a whole source keeps an entry even if another outscores it."""

    def __init__(self, source: Source, answers: Answers[ScorePattern], *, keep_vertices: bool) -> None:
        super().__init__(source, answers, source.vertices)
        self._vertices = dict.fromkeys(source.vertices if keep_vertices else ())

    def scores(self, rules: Sequence[Rule]) -> ScoreTable:
        network = Network()
        with no_garbage_collection():
            for rule in (rule for rule in rules if not rule.extends):
                extensions = [other for other in rules if other.extends == rule.name]
                for _, match, because, pattern, vertex_at in self.copies(rule):
                    is_extended = extensions and pattern.entries
                    switched = self._parents_per_fact(extensions, match[0]) if is_extended else NO_SWITCHES
                    self._room -= network.copy(pattern, vertex_at, because, switched)
                    if self._room < len(self._vertices):
                        raise construction_exceeded()
            return network.finished(self._vertices, keep_outscored=self.source.is_whole)

    def _parents_per_fact(self, extensions: Sequence[Rule], item: Vertex) -> Mapping[Vertex, Fact]:
        """The further parents of the item's entries, each with the fact that switches it on."""
        switched: dict[Vertex, Fact] = {}
        for rule in extensions:
            for other, fact in self.source.around(rule.kind, item):
                pair = (item, other)
                for parent in self._add_vertices(self._pattern(rule, pair), self._keys(rule, pair), pair).values():
                    switched[parent] = fact
        return FrozenMap(switched) if switched else NO_SWITCHES


class StructureBuilder(Builder[StructurePattern]):
    def __init__(
        self, source: Source, answers: Answers[StructurePattern], target: Target, rules: Sequence[Rule]
    ) -> None:
        super().__init__(source, answers, ())
        self.target, self.rules = target, rules

    def _asked(self, rule: Rule, look: Look) -> StructurePattern:
        pattern = super()._asked(rule, look)
        try:
            self.target.require_fitting(pattern)
        except InputError as error:
            raise InputError(f"in the rule {rule.name}: {error}") from None
        return pattern

    def structure(self) -> Structure:
        with no_garbage_collection():
            return self.target.structure(self._statements())

    def _statements(self) -> Iterator[Statement]:
        for rule in self.rules:
            for copy in self.copies(rule):
                self._room -= copy.pattern.size
                if self._room < len(self._vertices):
                    raise exceeded("construction", "the size of the image")
                yield from copy.pattern.about(copy.vertex_at)
