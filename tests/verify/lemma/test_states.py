"""The checker's states, and what a link costs between them, against the manual's definition on random gadgets."""

from collections import defaultdict
from itertools import product
from math import inf
from random import Random

import networkx as nx
import pytest

from problems import DominatingSet, FeedbackArcSet, FeedbackVertexSet, InputError, MaxCut, SetCover, VertexCover
from problems.local.evaluation import kept_pairs, neighbor_counts
from solvers.runtime.progress import Deadline
from tests import local_problems as local
from tests.brute_force import LONG
from tests.verify.lemma.test_checker import solutions
from tests.verify.lemma.written import G, made
from verify.lemma.checker import Soundness
from verify.lemma.outline import Outline
from verify.lemma.soundness import moved
from verify.lemma.templates import NotOfThisForm, name_in, placed
from verify.lemma.witness import Reading

TARGETS = [VertexCover, MaxCut, DominatingSet, SetCover, FeedbackVertexSet, FeedbackArcSet, local.Dissociation]
TARGETS += [local.TwoDomination, local.PerfectCode, local.DirectedFeedbackSet]


def random_outline(random, target):
    """Its hub and its sites have ports and inner sites."""

    def rule(own, others, count):
        pairs = [random.sample([random.randrange(own), random.randrange(own + others)], 2) for _ in range(count)]

        def write(image, names):
            for u, v in ((names[i], names[j]) for i, j in pairs if i != j):
                if target is SetCover:
                    image.add_member(u, v)
                else:
                    image.add_edge(u, v, **({"weight": 1} if target is MaxCut else {}))

        return write

    hub = [G("g"), G("h"), G("i")]
    of_hub, of_site, of_link = rule(3, 0, 3), rule(3, 2, 5), rule(1, 6, 4)
    rules = {
        "once": lambda g: of_hub(g, hub),
        "vertex": lambda g, v: of_site(g, [v, G("p", v), G("q", v), *hub[:2]]),
        "edge": lambda g, u, v, number: of_link(g, [G("a", number), u, v, G("p", u), G("p", v), *hub[:2]]),
    }
    sign = -1 if target is MaxCut else 1
    return Outline(made(VertexCover, target, lambda size: sign * size, keep=False, **rules), None)


def connections(form, structure, solution):
    return (nx.MultiDiGraph if form.medium.is_directed else nx.MultiGraph)(kept_pairs(form, structure, solution))


def cost(form, part, whole, solution):
    """Of the gadget's own solution, within `whole`. Only the demands of sites that no other gadget supplies count."""
    links = [form.link_cost(link, [form.value_at(solution, v) for v in link.ends]) for link in part.structure.links]
    if None in links:
        return inf
    for site, count in neighbor_counts(form, whole, solution).items():
        needs = form.counts[form.value_at(solution, site)]
        is_judged = name_in(site).owner == part.owner and site not in part.supplied
        if (needs.at_most is not None and count > needs.at_most) or (is_judged and count < needs.at_least):
            return inf
    graph = connections(form, whole, solution) if form.kept else nx.Graph()
    if graph and not (nx.is_directed_acyclic_graph if form.medium.is_directed else nx.is_forest)(graph):
        return inf
    return sum(links) + sum(weight * form.costs[solution[key]] for key, weight in part.deciders(form).items())


def state(form, part, whole, solution, hub_ports):
    counts = neighbor_counts(form, part.structure, solution)
    used = {v: n for v, n in counts.items() if form.counts[form.value_at(solution, v)].at_most is not None}
    graph = connections(form, whole, solution) if form.kept else nx.Graph()
    ports = [port for port in {*part.ports, *hub_ports} if port in graph]
    paths = frozenset((u, v) for u, v in product(ports, ports) if u != v and nx.has_path(graph, u, v))
    return frozenset((port, form.value_at(solution, port), used.get(port, 0)) for port in part.ports), paths


def by_state(form, part, whole, given, hub_ports):
    """The gadget's solutions with their costs."""
    groups = defaultdict(list)
    for own in solutions(form, part):
        if (spent := cost(form, part, whole, given | own)) < inf:
            groups[state(form, part, whole, given | own, hub_ports)].append((spent, own))
    return list(groups.values())


def least_costs(groups):
    return sorted(min(spent for spent, _ in group) for group in groups)


def compared_links(outline, random):
    form, case = outline.target, outline.cases[-1]
    hubs = by_state(form, case.hub, case.hub.structure, {}, ())
    assert sorted(Soundness(outline, case, [], Deadline()).hub_states().values()) == least_costs(hubs)
    compared = 0
    for _, hub in (random.choice(group) for group in random.sample(hubs, min(len(hubs), 2))):
        sites = [by_state(form, p, p.structure.glued(case.hub.structure), hub, case.hub.ports) for p in case.sites]
        readings = [Reading(hub, i, own, True) for i, groups in enumerate(sites) for (_, own), *_ in groups]
        checker = Soundness(outline, case, readings, Deadline())
        (view,) = checker.hub_states(hub)
        for variant, groups in enumerate(sites):
            assert sorted(state.cost for state in checker.site_states(view, variant)) == least_costs(groups)
        for link in 6 * [link for link in case.links if all(sites[i] for i in link.variants)]:
            chosen = [random.choice(random.choice(sites[i]))[1] for i in link.variants]
            at_sites = [checker.site_states(view, i, own)[0] for i, own in zip(link.variants, chosen, strict=True)]
            if (least := least_of_link(form, case, link, hub, chosen)) is not None:
                assert checker.least(link, view, at_sites) == least
                compared += 1
    return compared


def least_of_link(form, case, link, hub, at_sites):
    """None if the sites' gadgets disturb each other through the hub, which their states need not tell."""
    around, given = case.hub.structure, dict(hub)
    for position, (variant, own) in enumerate(zip(link.variants, at_sites, strict=True)):
        structure = case.sites[variant].structure
        around = around.glued(structure.renamed({site: placed(site, position) for site in structure.sites}))
        given |= moved(form, own, position)
    alone, together = (neighbor_counts(form, structure, given) for structure in (case.hub.structure, around))
    has_capacity = [v for v in alone if form.counts[form.value_at(given, v)].at_most is not None]
    if any(together[v] != alone[v] for v in has_capacity) or (form.kept and cost(form, case.hub, around, given) == inf):
        return None
    return min(cost(form, link, around.glued(link.structure), given | own) for own in solutions(form, link))


@pytest.mark.parametrize("target", TARGETS)
def test_states_and_links_cost_what_the_definition_says(target):
    compared = 0
    for seed in range(200 if LONG else 12):
        try:
            outline = random_outline(Random(seed), target)
        except (NotOfThisForm, InputError):
            continue
        compared += compared_links(outline, Random(seed))
    assert compared >= 20
