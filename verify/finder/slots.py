"""The links that a piece may have, as decisions in a model."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from problems import Model, Vertex
from problems.local.form import Form
from problems.local.media import Clauses, NonEdges
from problems.local.modelling import Unknowns
from problems.local.structure import Link, Structure
from problems.model.expressions import ALWAYS, Condition, Number, Values, any_of, total
from reductions.pieces.piece import Piece
from verify.finder.learning import Candidate
from verify.finder.restrictions import touches


def has_link_weights(form: Form) -> bool:
    """Does it make a difference how heavy a link is, or how often it is there?"""
    return form.medium.adds_up_links and (form.declared.score is not None or form.declared.sites_are_edges)


class Slots:
    """Links that the `rotation` turns into each other are an orbit, and share one decision."""

    def __init__(
        self, m: Model, empty: Piece, links: Sequence[Link], rotation: Mapping[Vertex, Vertex], max_weight: int
    ) -> None:
        self._form, self._empty, self._max_weight = empty.form, empty, max_weight
        self.links = links
        self._by_key = {self._key(link): link for link in links}
        self.orbits: list[list[Link]] = []
        self.is_there: dict[Link, Condition] = {}
        self.weight: dict[Link, Number] = {}
        for link in links:
            if link not in self.is_there:
                self._add_orbit(m, link, rotation)

    def _add_orbit(self, m: Model, link: Link, rotation: Mapping[Vertex, Vertex]) -> None:
        orbit = [link]
        while (turned := self.renamed(orbit[-1], rotation)) != link:
            orbit.append(turned)
        (is_there,) = m.subset([link])
        weight: Number = is_there
        if has_link_weights(self._form):
            weight = m.integer(-self._max_weight if self._form.medium.has_signed_links else 0, self._max_weight)
            m.require(is_there == (weight != 0))
        self.orbits.append(orbit)
        self.is_there |= dict.fromkeys(orbit, is_there)
        self.weight |= dict.fromkeys(orbit, weight)

    def _key(self, link: Link) -> Hashable:
        if self._form.medium.is_directed:
            return link.ends
        return frozenset(Counter(zip(link.ends, link.negated, strict=True) if link.negated else link.ends).items())

    def renamed(self, link: Link, to: Mapping[Vertex, Vertex]) -> Link:
        return self._by_key[self._key(link.renamed(to))]

    def permutation(self, renaming: Mapping[Vertex, Vertex]) -> list[int]:
        """Where each orbit goes."""
        position = {link: i for i, orbit in enumerate(self.orbits) for link in orbit}
        return [position[self.renamed(link, renaming)] for link, *_ in self.orbits]

    def is_drawn(self, link: Link) -> Condition:
        """Where the links are non-edges, a picture has the other pairs."""
        return ~self.is_there[link] if isinstance(self._form.medium, NonEdges) else self.is_there[link]

    def candidates(self) -> list[Candidate]:
        return [Candidate(link, self.is_there[link], self.weight[link]) for link in self.links]

    def fullest(self) -> Piece:
        """With every link. Its weights are unknown."""
        weights: Mapping[Link, Any] = self.weight
        return self._with([link._replace(weight=weights[link]) for link in self.links])

    def chosen(self, values: Values) -> Piece:
        weights = {link: self.weight[link].evaluate(values) for link in self.links}
        return self._with([link._replace(weight=weight) for link, weight in weights.items() if weight])

    def _with(self, links: Sequence[Link]) -> Piece:
        return Piece(self._form, Structure(self._empty.structure.sites, tuple(links)), self._empty.terminals)

    def largest_cost(self) -> int:
        """No solution of any of these pieces costs more, or gains more."""
        form, sites = self._form, self._empty.structure.sites
        deciders = self._max_weight * len(self.links) if form.declared.sites_are_edges else len(sites)
        anywhere = Unknowns(form, lambda key, value: ALWAYS)
        scores = [weight for link in self.links if form.declared.score for weight, _ in anywhere.link_score(link).terms]
        return deciders * max(map(abs, form.costs.values()), default=0) + self._max_weight * sum(map(abs, scores))

    def degree(self, site: Vertex) -> Number:
        """A clause that repeats counts each time."""
        links = [link for link in self.links if touches(self._form, link, site)]
        if isinstance(self._form.medium, Clauses):
            return total(self.weight[link] for link in links)
        return total(map(self.is_drawn, links))

    def require_no_smaller_than(self, m: Model, renaming: Mapping[Vertex, Vertex]) -> None:
        """Read as a binary number. Of the pieces that differ only in their names, the largest is enough."""
        pairs = [(self.is_there[link], self.is_there[self.renamed(link, renaming)]) for link, *_ in self.orbits]
        differing = [(own, other) for own, other in pairs if own is not other]
        is_tied = [ALWAYS, *m.subset(range(len(differing)))]
        for i, (own, other) in enumerate(differing):
            m.require(is_tied[i].implies(own | ~other))
            m.require(any_of([~is_tied[i], ~own, ~other, is_tied[i + 1]]))
            m.require(any_of([~is_tied[i], own, other, is_tied[i + 1]]))
