"""An instance of a local problem, or a part of one, as sites and links."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from problems.local.declaration import Value
from problems.vertices import Vertex, label

Solution: TypeAlias = Mapping[Hashable, Value]
"""A value for each site that decides. Where the edges decide, for the ends of each link."""


@dataclass(frozen=True)
class Element:
    """An element as a site, which may share its name with a set."""

    name: Vertex

    def __str__(self) -> str:
        return label(self.name)


class Link(NamedTuple):
    """An edge, an arc, a clause, a quadratic term, or a set with one of its elements. Ends may repeat."""

    ends: tuple[Vertex, ...]
    weight: int = 1
    negated: tuple[bool, ...] = ()
    """For a clause, per literal."""

    def renamed(self, to: Mapping[Vertex, Vertex]) -> "Link":
        return self._replace(ends=tuple([to.get(end, end) for end in self.ends]))


class Structure(NamedTuple):
    sites: Mapping[Vertex, int]
    """Each with its weight."""
    links: tuple[Link, ...]

    def renamed(self, to: Mapping[Vertex, Vertex]) -> "Structure":
        sites = {to.get(site, site): weight for site, weight in self.sites.items()}
        return Structure(sites, tuple([link.renamed(to) for link in self.links]))

    def glued(self, *others: "Structure") -> "Structure":
        """Sites of one name are one, and keep their first weight. Every link stays, even if it is doubled."""
        sites, links = dict(self.sites), list(self.links)
        for other in others:
            sites |= {site: weight for site, weight in other.sites.items() if site not in sites}
            links += other.links
        return Structure(sites, tuple(links))
