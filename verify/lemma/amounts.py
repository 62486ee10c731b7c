"""The numbers of the lemma: α, the shares of the budget, and what a row of a source's link costs. Gains are negated."""

from collections.abc import Sequence
from typing import NamedTuple

from problems.local.declaration import Value
from problems.local.form import Form
from problems.local.media import NonEdges
from problems.local.order import serves_as_well
from reductions.rules.budget import CONSTANT, Budget
from verify.lemma.templates import Match, NotOfThisForm


class Repair(NamedTuple):
    price: int
    position: int
    value: Value


class Prices:
    """Of the rows of a source's links."""

    def __init__(self, source: Form) -> None:
        self._source = source
        self._tops = [x for x in source.costs if all(serves_as_well(source, x, y) for y in source.costs)]

    def is_a_link(self, match: Match) -> bool:
        """Of the source. The other kind of pair costs nothing there, and forbids nothing."""
        return (match.kind == "non_edge") == isinstance(self._source.medium, NonEdges)

    def row_cost(self, match: Match, row: Sequence[Value]) -> int | None:
        """In the source, if the match's sites have these values. None if that is forbidden."""
        link = match.link
        return self._source.link_cost(link, [row[end] for end in link.ends]) if self.is_a_link(match) else 0  # type: ignore[call-overload]

    def repair(self, match: Match, row: Sequence[Value]) -> Repair | None:
        """The cheapest way to mend a forbidden row by giving one site a value that serves as well as every other."""
        repairs = []
        for top in self._tops:
            for position, value in enumerate(row):
                mended = self.row_cost(match, [*row[:position], top, *row[position + 1 :]])
                if mended is not None:
                    dearer = max(self._source.costs[top] - self._source.costs[value], 0)
                    repairs.append(Repair(dearer + mended, position, top))
        return min(repairs, key=lambda repair: repair.price, default=None)

    def price(self, match: Match, row: Sequence[Value]) -> int | None:
        """The row's cost, or else that of its repair."""
        cost = self.row_cost(match, row)
        repair = self.repair(match, row) if cost is None else None
        return repair.price if repair else cost


class Amounts(Prices):
    """The budget is K′ = α·K + hub + Σ share, where K is the source's."""

    def __init__(self, source: Form, target: Form, budget: Budget) -> None:
        super().__init__(source)
        self._factors = {name: target.sign * factor for name, factor in budget.factors.items() if target.has_costs}
        parameter = source.medium.parts.parameter_field if source.has_costs else None
        self.alpha = source.sign * self._factors.get(parameter, 0) if parameter else 0
        if source.has_costs and self.alpha <= 0:
            raise NotOfThisForm(
                f"the image's budget must get looser with the source's, but here it does not: α is {self.alpha}"
            )

    @property
    def hub_share(self) -> int:
        return self._factors.get(CONSTANT, 0)

    @property
    def counts_isolated(self) -> bool:
        return "isolated" in self._factors

    def site_share(self, *, is_isolated: bool) -> int:
        return self._factors.get("n", 0) + (self._factors.get("isolated", 0) if is_isolated else 0)

    def link_share(self, match: Match) -> int:
        return self._factors.get("non_edges" if match.kind == "non_edge" else "m", 0)

    def of_value(self, value: Value) -> int:
        """What a site's gadget may, and must, spend beyond its share."""
        return self.alpha * self._source.costs[value]
