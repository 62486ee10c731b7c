"""A link's gadget row by row: its sites are set as the proof sets them, and a solver finds the best of the rest."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from typing import Any

from bnsl_hardness.lessons.argument import CaseTelling, gadget_scene
from bnsl_hardness.lessons.page import Figure, Row, Rows
from problems import Model, Problem
from problems.local.declaration import Value
from problems.local.form import declared_form, why_not_local
from problems.local.modelling import Unknowns, require_solution
from problems.local.structure import Solution
from problems.model.expressions import total
from reductions.pieces.labels import text_of
from solvers.runtime.progress import Deadline
from solvers.sat.questions import Questions
from verify.lemma.argument import Argument
from verify.lemma.failure import solution_text
from verify.lemma.outline import Part
from verify.lemma.templates import LINK, letters_of, placed


def has_colors(problem: type[Problem]) -> bool:
    """Then a proof is for one number of them."""
    return not why_not_local(problem) and declared_form(problem).has_colors


def rows_of(argument: Argument, deadline: Deadline) -> Iterator[Rows]:
    """One per kind of link, in the case that has them all. Raises OutOfTime."""
    outline, witness = argument.outline, argument.witnesses[-1]
    told = CaseTelling(outline, outline.cases[-1], witness)
    for link in told.first_links:
        gadget = _Surrounded(argument, link, deadline)
        values = list(outline.source.costs)
        rows = [gadget.row(told, row) for row in product(values, repeat=len(link.variants))]
        letters = letters_of(link.match.kind, link.match.site_count)
        yield Rows(told.title(link), [(letter, list(map(text_of, values))) for letter in letters], rows)


class _Surrounded:
    """A link's gadget, with the hub and the gadgets of its sites."""

    def __init__(self, argument: Argument, link: Part, deadline: Deadline) -> None:
        self._outline, self._gluing = argument.outline, argument.witnesses[-1].gluing
        self._link, self._form, self._deadline = link, argument.outline.target, deadline
        case = argument.outline.cases[-1]
        sites = (case.sites[variant].structure for variant in link.variants)
        around = [own.renamed({site: placed(site, p) for site in own.sites}) for p, own in enumerate(sites)]
        self._whole = Part(link.match, LINK, case.hub.structure.glued(*around, link.structure), link.share)

    def row(self, told: CaseTelling, row: Sequence[Value]) -> Row:
        link, form = self._link, self._form
        given = dict(self._gluing.hub)
        for position, (variant, value) in enumerate(zip(link.variants, row, strict=True)):
            given |= {self._placed(key, position): own for key, own in self._gluing.sites[variant, value].items()}
        cost, inner = self._best(given)
        facts = [("In the source", told.in_the_source(link, row))]
        if cost is None:
            facts.append(("Best inner solution", "there is none"))
        elif inner:
            facts.append(("Best inner solution", solution_text(self._outline, link, inner)))
        elif not form.has_costs:
            facts.append(("In the image", "allowed"))
        if cost is not None and form.has_costs:
            facts += [("Its value", told.value(cost)), ("The gadget's share", told.value(link.share))]
        scene = gadget_scene(form, self._whole, link.border, {**given, **inner})
        return Row(list(map(text_of, row)), Figure("", scene, ""), facts)

    def _placed(self, key: Any, position: int) -> Hashable:
        if self._form.declared.sites_are_edges:
            return tuple([placed(end, position) for end in key])
        return placed(key, position)

    def _best(self, given: Solution) -> tuple[int | None, Solution]:
        form, m, structure = self._form, Model(), self._whole.structure
        own, best = self._link.deciders(form), None
        unknowns = Unknowns.decided(m, form, form.deciders(structure))
        require_solution(m, unknowns, structure, waived=set(self._whole.border))
        cost = form.sign * total(unknowns.value(own, self._link.structure.links))
        for key, value in given.items():
            m.require(unknowns.has(key, value))
        with Questions(m, self._deadline) as questions:
            while (values := questions.solution()) is not None:
                best = values
                questions.require(cost < cost.evaluate(values))
        return (None, {}) if best is None else (cost.evaluate(best), unknowns.solution(own, best))
