"""What the rules write for one match of each kind, and to whom each part of that belongs.

The real builder runs on the smallest source with such a match. Its sites are 1, 2, …, so they show in a key.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple, TypeAlias, cast

from problems import Problem, Vertex
from problems.local.media import Arcs, Clauses, Medium
from problems.local.structure import Element, Link, Structure
from reductions import Rules
from reductions.rules.building import ClauseKey
from reductions.rules.matches import Kind
from reductions.rules.placeholders import name_from_key
from reductions.rules.targets.structures import Statement, renamed
from reductions.rules.targets.writers import LinkSaid, SiteSaid

HUB, LINK = -1, -2
"""Owners. A site is one too, by its position in the link, from 0."""
_SITE = "\ue000"  # stands in a name's text for the letter of its site
Content: TypeAlias = Mapping[Hashable, Statement]
"""Statements that merge, by what makes two of them the same."""


class NotOfThisForm(Exception):
    """A condition of the lemma fails. That shows nothing about the reduction."""


@dataclass(frozen=True)
class Name:
    """Of a vertex, a variable or a set in a gadget. Equal names of one owner are one, in every image."""

    owner: int
    key: Hashable
    text: str = field(compare=False)

    def spelled(self, letters: Sequence[str]) -> str:
        return self.text.replace(_SITE, letters[self.owner]) if self.owner >= 0 else self.text


def name_in(site: Any) -> Name:
    return cast(Name, site.name if isinstance(site, Element) else site)


def placed(site: Vertex, position: int) -> Vertex:
    """A name of a site's gadget, if that site has this position in a link. Other names stay."""
    name = name_in(site)
    moved = Name(position, name.key, name.text) if name.owner >= 0 else name
    return Element(moved) if isinstance(site, Element) else moved


class Match(NamedTuple):
    """A kind of match. Its parts are sites, from 1 as they first appear, and in a clause have their signs."""

    kind: Kind
    parts: tuple[int, ...]

    @property
    def site_count(self) -> int:
        return max(map(abs, self.parts), default=0)

    @property
    def link(self) -> Link:
        """On the positions of its sites."""
        negated = [part < 0 for part in self.parts] if self.kind == "clause" else []
        return Link(tuple([abs(part) - 1 for part in self.parts]), 1, tuple(negated))


def link_matches(medium: Medium) -> list[Match]:
    """Every link of every source looks like one of these."""
    if not isinstance(medium, Clauses):
        return (
            [Match("arc", (1, 2))] if isinstance(medium, Arcs) else [Match("edge", (1, 2)), Match("non_edge", (1, 2))]
        )
    matches = []
    for width in medium.carrier.widths:
        every = product(range(1, width + 1), repeat=width)
        in_order = [v for v in every if all(x <= max(v[:i], default=0) + 1 for i, x in enumerate(v))]
        for variables, signs in product(reversed(in_order), product((1, -1), repeat=width)):
            matches.append(Match("clause", tuple([sign * x for sign, x in zip(signs, variables, strict=True)])))
    return matches


class Template(NamedTuple):
    match: Match
    hub: Content
    sites: Sequence[Content]
    """Per position, with the names of position 0. For a site's own rules, this is all that merges."""
    own: Sequence[Statement]
    """The rest: what adds up, and what a link has to itself."""
    shared: Sequence[Statement]
    """Those of its own that another match may write too."""
    names: Mapping[tuple[int, int], Name]
    """By the position of a rule, and a place of its pattern."""


class Templates:
    def __init__(self, rules: Rules, medium: Medium, parameter: int, *, is_directed: bool) -> None:
        """`medium` is that of the source, with its real edges. `is_directed` is about the target."""
        self._rules, self._medium, self._parameter, self._is_directed = rules, medium, parameter, is_directed

    def smallest_source(self, match: Match, *, with_twin: bool = False) -> Problem:
        """The twin is the other match that the same sites can have: an equal clause, or the opposite arc."""
        link = match.link.renamed({i: i + 1 for i in range(match.site_count)})
        links = [link] if match.kind in ("edge", "arc", "clause") else []
        if with_twin and match.kind in ("arc", "clause"):
            links.append(link if match.kind == "clause" else Link(link.ends[::-1]))
        sites: dict[Vertex, int] = dict.fromkeys(range(1, match.site_count + 1), 1)
        source: Problem = self._medium.instance(Structure(sites, tuple(links)), self._parameter)
        return source

    def of(self, match: Match) -> Template:
        builder = self._rules.builder(self.smallest_source(match, with_twin=True))
        rules = [(i, rule) for i, rule in enumerate(builder.rules) if rule.kind == match.kind]
        copies = [(i, copy) for i, rule in rules for copy in builder.copies(rule)]
        name = {v: self._name(key, builder.tags, match) for key, v in builder.vertex_by_key.items()}
        said: dict[int, list[Statement]] = {1: [], 2: []}  # by the match, and by its twin
        names: dict[tuple[int, int], Name] = {}
        for i, copy in copies:
            said[copy.number] += copy.pattern.about({place: name[v] for place, v in copy.vertex_at.items()})
            if copy.number == 1:
                names |= {(i, place): name[v] for place, v in copy.vertex_at.items()}
        of_twin = {end for statement in said[2] for end in _names_in(statement)}
        for shared in (own for own in names.values() if own.owner == LINK and own in of_twin):
            twin = "an equal clause" if match.kind == "clause" else "the opposite arc"
            raise NotOfThisForm(
                f"a name must tell its {match.kind}, but {twin} has {shared.text} too; use `number` in it"
            )
        return self._sorted_out(match, said[1], set(map(self._identity, said[2])), names)

    def _sorted_out(
        self, match: Match, said: Sequence[Statement], of_twin: set[Hashable], names: Mapping[tuple[int, int], Name]
    ) -> Template:
        writer = {0: HUB, 1: 0}[len(match.parts)] if match.kind in ("once", "vertex", "variable") else LINK
        hub: dict[Hashable, Statement] = {}
        sites: list[dict[Hashable, Statement]] = [{} for _ in range(match.site_count)]
        own, shared = [], []
        for statement in said:
            owner = _owner(_names_in(statement))
            if statement.weight is None and owner == HUB:
                hub[self._identity(statement)] = statement
            elif statement.weight is None and owner != LINK:
                moved = renamed(statement, {name: placed(name, 0) for name in _names_in(statement)})
                sites[owner][self._identity(moved)] = moved
            else:
                own.append(statement)
                if owner != writer or self._identity(statement) in of_twin:
                    shared.append(statement)
        return Template(match, hub, sites, own, shared, names)

    def _identity(self, statement: Statement) -> Hashable:
        if isinstance(statement, SiteSaid):
            return statement.name, statement.is_element
        return statement.ends if self._is_directed else frozenset(statement.ends)

    def _name(self, key: Hashable, tags: Any, match: Match) -> Name:
        made_of = set(_atoms(key))
        if len(made_of) > 1 or any(isinstance(atom, ClauseKey) for atom in made_of):
            letters = letters_of(match.kind, match.site_count)
            return Name(LINK, key, name_from_key(key, tags, lambda site: letters[site - 1], number="j"))
        key = _on_the_first_site(key)
        text = name_from_key(key, tags, lambda site: _SITE, number="i")
        return Name(made_of.pop() - 1 if made_of else HUB, key, text)


def letters_of(kind: Kind, count: int) -> list[str]:
    """What texts call the sites of a match."""
    if kind in ("variable", "clause"):
        return list("xyz"[:count]) if count <= 3 else [f"x{i}" for i in range(1, count + 1)]
    return ["u", "v"] if count == 2 else ["v"]


def _names_in(statement: Statement) -> Any:
    return statement.ends if isinstance(statement, LinkSaid) else (statement.name,)


def _owner(names: Sequence[Name]) -> int:
    """Of a statement about these names."""
    owners = {name.owner for name in names} - {HUB}
    return LINK if len(owners) > 1 else next(iter(owners), HUB)


def _atoms(key: Any) -> Iterator[Any]:
    """The sites that a key is made of, and its clause. Constants are tags, so they never look like either."""
    if isinstance(key, ClauseKey):
        yield key
    elif isinstance(key, int):
        yield abs(key)
    elif isinstance(key, tuple | frozenset):
        for part in key:
            yield from _atoms(part)


def _on_the_first_site(key: Any) -> Hashable:
    if isinstance(key, int):
        return 1 if key > 0 else -1
    return type(key)(map(_on_the_first_site, key)) if isinstance(key, tuple | frozenset) else key
