"""What a solution costs, straight from the definition. It shares nothing with `modelling` but the form."""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from types import MappingProxyType

from problems.local.form import Form
from problems.local.structure import Solution, Structure
from problems.vertices import Vertex

Pair = tuple[Vertex, Vertex]


def cost_of(
    form: Form,
    structure: Structure,
    solution: Solution,
    further: Mapping[Vertex, int] = MappingProxyType({}),
    joined: Iterable[Pair] = (),
) -> int | None:
    """None if it is no solution. A site may have so many `further` neighbours that count, and pairs may be `joined`."""
    total = sum(weight * form.costs[solution[key]] for key, weight in form.deciders(structure).items())
    for link in structure.links:
        cost = form.link_cost(link, [form.value_at(solution, end) for end in link.ends])
        if cost is None:
            return None
        total += cost
    for site, count in neighbor_counts(form, structure, solution).items():
        if not form.counts[form.value_at(solution, site)].accepts(count + further.get(site, 0)):
            return None
    if form.kept and has_cycle(form, [*kept_pairs(form, structure, solution), *joined]):
        return None
    return total


def neighbor_counts(form: Form, structure: Structure, solution: Solution) -> dict[Vertex, int]:
    """For each site whose value asks for neighbours, how many of that kind it has."""
    counts = {site: 0 for site in structure.sites if form.value_at(solution, site) in form.counts}
    for link in structure.links if counts else ():
        tail, head = link.ends
        for neighbor, site in [(tail, head)] if form.medium.is_directed else [(tail, head), (head, tail)]:
            if site in counts:
                counts[site] += form.value_at(solution, neighbor) in form.counts[form.value_at(solution, site)].having
    return counts


def kept_pairs(form: Form, structure: Structure, solution: Solution) -> Iterator[Pair]:
    """The ends of the links that must form no cycle."""
    for link in structure.links if form.kept else ():
        u, v = link.ends
        deciders = [link.ends] if form.declared.sites_are_edges else [u, v]
        if all(solution[key] in form.kept for key in deciders):
            yield u, v


def has_cycle(form: Form, pairs: Iterable[Pair]) -> bool:
    """An edge that is there twice is a cycle."""
    if form.medium.is_directed:
        sorter = TopologicalSorter[Vertex]()
        for u, v in pairs:
            sorter.add(v, u)
        try:
            sorter.prepare()
        except CycleError:
            return True
        return False
    component: dict[Vertex, list[Vertex]] = {}
    for u, v in pairs:
        smaller, larger = sorted((component.setdefault(u, [u]), component.setdefault(v, [v])), key=len)
        if smaller is larger:
            return True
        larger += smaller
        component |= dict.fromkeys(smaller, larger)
    return False
