"""The lemma's last condition: the image's parameter is one that the target takes."""

from itertools import product

from reductions.rules.budget import CONSTANT
from verify.lemma.outline import Outline, Part
from verify.lemma.templates import HUB


def is_always_legal(outline: Outline, least_parameter: int | None) -> bool:
    """Is it never too low, for the source's parameters from this one on? Or is it cut off at 0, and that harmless?"""
    budget, target = outline.budget, outline.target
    least = next((shape.least for shape in target.medium.parts.parameters), None)
    if target.has_colors or (least is None and not budget.is_clamped):
        return True
    parts = [part for case in outline.cases for part in (case.hub, *case.sites, *case.links)]
    if budget.is_clamped and (least or 0) <= 0 and all(_only_gains(outline, part) for part in parts):
        return True  # every solution reaches a negative bound, and 0 too
    factor = budget.factor(outline.source.medium.parts.parameter_field) if outline.source.has_costs else 0
    if (factor < 0 and outline.parameter is None) or (factor > 0 and least_parameter is None):
        return False
    no_gadget_lowers_it = all(target.sign * part.share >= 0 for part in parts if part.owner != HUB)
    return no_gadget_lowers_it and budget.factor(CONSTANT) + factor * (least_parameter or 0) >= max(least or 0, 0)


def _only_gains(outline: Outline, part: Part) -> bool:
    form = outline.target
    costs = [weight * cost for weight in part.deciders(form).values() for cost in form.costs.values()]
    for link in part.structure.links if form.declared.score else ():
        costs += [form.link_cost(link, row) or 0 for row in product(form.costs, repeat=len(link.ends))]
    return form.declared.maximize and max(costs, default=0) <= 0
