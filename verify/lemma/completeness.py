"""Searches for solutions that can be glued, with one SAT formula for all of them. The checker judges what it finds."""

from bisect import bisect_left
from collections.abc import Hashable, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from problems import Model, Vertex
from problems.local.declaration import Value
from problems.local.form import Form
from problems.local.modelling import Edge, Unknowns, between, edges_into, edges_of, require_no_cycle, require_solution
from problems.local.structure import Solution
from problems.model.expressions import ALWAYS, Condition, Number, Values, any_of, total
from solvers.runtime.progress import Deadline
from solvers.sat.questions import Questions
from verify.lemma.failure import NoWitness, gadget_text, row_text
from verify.lemma.outline import Case, Outline, Part
from verify.lemma.templates import HUB, LINK, name_in, placed
from verify.lemma.witness import Gluing, SourceRow


class Copy(NamedTuple):
    """A gadget for one row: the hub, a site's for one value, or a link's."""

    part: Part
    number: int
    row: SourceRow
    allowance: int | Number


def gluing(outline: Outline, case: Case, deadline: Deadline) -> Gluing:
    """Raises NoWitness, or OutOfTime."""
    amounts, values = outline.amounts, outline.source.costs
    copies = [Copy(case.hub, 0, (), case.hub.share)]
    for (number, part), value in product(enumerate(case.sites), values):
        copies.append(Copy(part, number, (value,), part.share + amounts.of_value(value)))
    for number, part in enumerate(case.links):
        for row in product(values, repeat=len(part.variants)):
            if (cost := amounts.row_cost(part.match, row)) is not None:
                copies.append(Copy(part, number, row, part.share + amounts.alpha * cost))
    if found := GluingFormula(Model(), outline.target, copies).solved(deadline):
        return found

    def is_too_many(count: int) -> bool:
        return GluingFormula(Model(), outline.target, copies[: count + 1]).solved(deadline) is None

    part, number, row, allowance = copies[bisect_left(range(len(copies)), True, key=is_too_many)]
    assert isinstance(allowance, int)
    within = (
        f" with a value of {'at most' if outline.target.sign > 0 else 'at least'} {outline.target.sign * allowance}"
    )
    at = f"for {row_text(part.match, row)}, " if row else ""
    reason = (
        f"{at}{gadget_text(part)} needs a solution{within * outline.target.has_costs}, and has none that agrees with "
        "the solutions that the other gadgets need"
    )
    if part.owner == 0 and not any(number in link.variants for link in case.links):
        reason += (
            f". That is for a {part.match.kind} in no {outline.source.medium.link_word}. The lemma cannot read "
            "`requires`, but the question may ask for `isolated`, the number of those"
        )
    raise NoWitness(reason, part.match, row)


class GluingFormula:
    """The premises C1 to C4, written into `m`. For the finder, `are_there` has a condition per link of each gadget."""

    def __init__(
        self, m: Model, form: Form, copies: Sequence[Copy], are_there: Mapping[Part, Sequence[Condition]] | None = None
    ) -> None:
        self._form, self._m, self._are_there = form, m, are_there or {}
        self._unknowns: dict[tuple[int, int, SourceRow], tuple[Part, Unknowns]] = {}
        self._ranked_edges: list[Edge] = []
        for copy in copies:
            self._add(copy)
        if self._form.kept and self._form.medium.is_directed:  # ports with one rank are one vertex here
            require_no_cycle(self._m, self._form, self._ranked_edges, {})

    def _owner_of(self, copy: Copy, site: Vertex) -> tuple[int, int, SourceRow]:
        owner = name_in(site).owner
        if owner == copy.part.owner:
            return owner, copy.number, copy.row
        return (HUB, 0, ()) if owner == HUB else (0, copy.part.variants[owner], (copy.row[owner],))

    def _add(self, copy: Copy) -> None:
        form, m, part = self._form, self._m, copy.part
        own = Unknowns.decided(m, form, part.deciders(form))

        def has(key: Any, value: Value) -> Condition:
            if form.declared.sites_are_edges or name_in(key).owner == part.owner:
                return own.has(key, value)
            return self._unknowns[self._owner_of(copy, key)][1].has(placed(key, 0), value)

        unknowns = Unknowns(form, has)
        self._unknowns[part.owner, copy.number, copy.row] = (part, unknowns)
        star = object()  # with it, a path between two sites of the border is a cycle
        joined = [] if form.medium.is_directed else [(star, site, ALWAYS) for site in part.border]
        waived = {*part.border, *(() if part.owner == HUB else part.supplied)}
        require_solution(m, unknowns, part.structure, joined=joined, are_there=self._are_there.get(part), waived=waived)
        m.require(form.sign * total(unknowns.value(part.deciders(form), part.structure.links)) <= copy.allowance)
        if form.counts:
            self._require_counts(copy, unknowns)
        for u, v, is_kept in unknowns.kept(self._edges(part)) if form.kept else ():
            self._ranked_edges.append(
                ((self._owner_of(copy, u), placed(u, 0)), (self._owner_of(copy, v), placed(v, 0)), is_kept)
            )

    def _require_counts(self, copy: Copy, unknowns: Unknowns) -> None:
        """The gadget uses no capacity of its border. A link meets what demands its sites' gadgets leave open."""
        form, part = self._form, copy.part
        for site, (value, needs) in product(part.border, form.counts.items()):
            if needs.at_most is not None and value in form.values_of(site):
                self._m.require(
                    unknowns.site_is(site, value).implies(~any_of(self._counted(part, unknowns, site, value)))
                )
        for position, variant in enumerate(part.variants):
            of_site, at_site = self._unknowns[0, variant, (copy.row[position],)]
            ports = [site for site in of_site.structure.sites if site in of_site.supplied]
            for port, (value, needs) in product(ports, form.counts.items()):
                if value in form.values_of(port):
                    counted = [
                        *self._counted(of_site, at_site, port, value),
                        *self._counted(part, unknowns, placed(port, position), value),
                    ]
                    self._m.require(at_site.site_is(port, value).implies(between(needs.at_least, counted, None)))

    def solved(self, deadline: Deadline) -> Gluing | None:
        with Questions(self._m, deadline) as questions:
            values = questions.solution()
        if values is None:
            return None
        sites = {
            (number, row[0]): self._solution((owner, number, row), values)
            for owner, number, row in self._unknowns
            if owner == 0
        }
        links = {
            (number, row): self._solution((owner, number, row), values)
            for owner, number, row in self._unknowns
            if owner == LINK
        }
        return Gluing(self._solution((HUB, 0, ()), values), sites, links)

    def _solution(self, copy: Hashable, values: Values) -> Solution:
        part, unknowns = self._unknowns[copy]  # type: ignore[index]
        return unknowns.solution(part.deciders(self._form), values)

    def of_site(self, value: Value) -> Unknowns:
        """The solution for this value, of the first variant."""
        return self._unknowns[0, 0, (value,)][1]

    def _edges(self, part: Part) -> list[Edge]:
        return edges_of(part.structure.links, self._are_there.get(part))

    def _counted(self, part: Part, unknowns: Unknowns, site: Vertex, value: Value) -> list[Condition]:
        """The neighbours that this gadget gives the site."""
        into = edges_into(self._form, part.structure.sites, self._edges(part))
        return unknowns.counted(site, value, into.get(site, []))
