"""The sites of a hub, a site's gadget and a link's gadget, and the links that may lie between them.

A clause's gadget is the same for all signs: for a negative literal it attaches to the mirror image of the variable's.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from problems import Vertex
from problems.local.declaration import Value
from problems.local.form import Form
from problems.local.media import Arcs, Clauses, Edges, Memberships, NonEdges
from problems.local.structure import Element, Link
from verify.finder.restrictions import renamings
from verify.finder.slots import has_link_weights
from verify.lemma.amounts import Prices
from verify.lemma.templates import HUB, LINK, Match, Name, name_in, placed

MOST_IN_THE_HUB, MOST_PER_SITE, MOST_PORTS = 3, 3, 2


class Sizes(NamedTuple):
    """Of the hub, of a site's gadget, and of a link's."""

    hub: int
    site: int
    link: int


def site_name(owner: int, number: int) -> Name:
    return Name(owner, number, str(number))


@dataclass(frozen=True)
class Frame:
    source: Form
    target: Form
    hub: tuple[Vertex, ...]
    site: tuple[Vertex, ...]
    """From a formula, the first two are its literals; to a formula, the one is the variable itself."""
    link: tuple[Vertex, ...]

    @property
    def sizes(self) -> Sizes:
        return Sizes(len(self.hub), len(self.site), len(self.link))

    @property
    def ports(self) -> tuple[Vertex, ...]:
        """The sites of a site's gadget that a link may touch. Where links are non-edges, it touches all."""
        return self.site if isinstance(self.target.medium, NonEdges) else self.site[:MOST_PORTS]

    @property
    def has_signs(self) -> bool:
        return isinstance(self.source.medium, Clauses)

    @property
    def keeps_variables(self) -> bool:
        return self.has_signs and isinstance(self.target.medium, Clauses)

    @cached_property
    def match(self) -> Match:
        medium = self.source.medium
        if isinstance(medium, Clauses):
            return Match("clause", tuple(range(1, max(medium.carrier.widths) + 1)))
        return Match(
            "arc" if isinstance(medium, Arcs) else "non_edge" if isinstance(medium, NonEdges) else "edge", (1, 2)
        )

    @cached_property
    def mirror(self) -> Mapping[Vertex, Vertex]:
        """What negating a variable does to the sites of its gadget."""
        if not self.has_signs or self.keeps_variables:
            return {}
        return {self.site[0]: self.site[1], self.site[1]: self.site[0]}

    def mirrored(self, key: Vertex, value: Value) -> tuple[Vertex, Value]:
        """And to an entry of its solution."""
        if self.keeps_variables:
            return key, not value
        if self.target.declared.sites_are_edges:
            (ends,) = [Link(key).renamed(self.mirror).ends]  # type: ignore[arg-type]
            return (ends if ends in self._site_ends else ends[::-1]), value
        return self.mirror.get(key, key), value

    @cached_property
    def _site_ends(self) -> set[tuple[Vertex, ...]]:
        return {link.ends for link in self.links_of(0)}

    def symmetries(self) -> Iterator[Mapping[Vertex, Vertex]]:
        """Renamings that turn a link's gadget into another one, which is right for other hubs and readings if it is."""
        yield from renamings(self.link, {})
        yield from renamings(self.hub[1:], {})  # a reading sees the first
        positions, prices = range(self.match.site_count), Prices(self.source)
        yield {placed(site, p): placed(image, p) for site, image in self.mirror.items() for p in positions}
        rows = list(product(self.source.costs, repeat=len(positions)))
        for i, j in combinations(positions, 2):
            order = [j if p == i else i if p == j else p for p in positions]
            if all(
                prices.row_cost(self.match, row) == prices.row_cost(self.match, [row[p] for p in order]) for row in rows
            ):
                yield {placed(site, p): placed(site, order[p]) for site in self.ports for p in positions}

    def sites_of(self, owner: int) -> list[Vertex]:
        """Of this gadget, with its border."""
        if owner == HUB:
            return list(self.hub)
        if owner == LINK:
            ports = [placed(port, position) for position in range(self.match.site_count) for port in self.ports]
            return [*self.hub, *ports, *self.link]
        return [*self.hub, *self.site]

    def links_of(self, owner: int) -> list[Link]:
        return [link for link in self.target.medium.possible_links(self.sites_of(owner)) if self._belongs(link, owner)]

    def _belongs(self, link: Link, owner: int) -> bool:
        owners = {name_in(end).owner for end in link.ends} - {HUB}
        if owner != LINK:
            return owners == {owner} - {HUB} and not (owner == 0 and self.keeps_variables)
        if LINK in owners or (owners and self.target.medium.adds_up_links and self._may_repeat(link)):
            return True
        return len(owners) > 1 and not self.has_signs  # if a variable repeats, this edge would be a self-loop

    def _may_repeat(self, link: Link) -> bool:
        """May every match write this link between ports? If its ends coincide, an edge is left out."""
        target = self.target
        if not isinstance(target.medium, Edges):
            return True
        return has_link_weights(target) and not target.kept and all(target.pair_cost(x, x) == 0 for x in target.costs)


def frames(source: Form, target: Form, most: int) -> Iterator[Frame]:
    """Those with up to so many sites in all, smallest first."""
    has_signs = isinstance(source.medium, Clauses)
    per_site = range(1 + has_signs, MOST_PER_SITE + 1)
    if has_signs and isinstance(target.medium, Clauses):
        per_site = range(1, 2)
    per_link = range(1 if isinstance(target.medium, NonEdges) else most + 1)
    every = (Sizes(*sizes) for sizes in product(range(MOST_IN_THE_HUB + 1), per_site, per_link) if sum(sizes) <= most)
    for sizes in sorted(every, key=lambda sizes: (sum(sizes), sizes.link, sizes.site)):
        for hub, site, link in product(*map(_sorted_out, [target] * 3, (HUB, 0, LINK), sizes)):
            if not (has_signs and len(site) > 1 and isinstance(site[0], Element) != isinstance(site[1], Element)):
                yield Frame(source, target, hub, site, link)


def _sorted_out(target: Form, owner: int, count: int) -> Iterator[tuple[Vertex, ...]]:
    """In a set system, each way to have the last ones be elements."""
    names = [site_name(owner, number) for number in range(count)]
    for sets in range(count, -1, -1) if isinstance(target.medium, Memberships) else [count]:
        yield (*names[:sets], *map(Element, names[sets:]))
