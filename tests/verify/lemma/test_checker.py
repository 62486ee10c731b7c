"""The checker on witnesses that no search would hand it, and its enumeration against the plain definition."""

from itertools import product
from random import Random

import pytest

from problems import FeedbackVertexSet, Gadget, Local, MaxCut, SizedGraphProblem, VertexCover, edge
from problems.local.evaluation import cost_of
from problems.local.form import form_of
from solvers.runtime.progress import Deadline, OutOfTime
from tests import local_problems as local
from tests.brute_force import LONG
from tests.verify.lemma.test_lemma import SHIPPED
from tests.verify.lemma.written import RIGHT, WRONG, edges, made, path
from verify.lemma.argument import argue
from verify.lemma.checker import Completeness, Rejected, SiteState, Soundness, _closure, check
from verify.lemma.completeness import gluing
from verify.lemma.enumeration import View, cheapest_per_view
from verify.lemma.outline import Outline, Part
from verify.lemma.templates import HUB, Match, Name
from verify.lemma.witness import Gluing, Reading


def solutions(form, part):
    keys = part.deciders(form)
    return [dict(zip(keys, values, strict=True)) for values in product(form.costs, repeat=len(keys))]


@pytest.mark.parametrize("problem", local.ALL)
def test_the_enumeration_finds_the_cheapest_solution_per_view(problem):
    random, form = Random(0), form_of(problem, 2)
    for _ in range(100 if LONG else 8):
        instance = local.instance_of(
            problem, local.random_part(problem, random, local.terminals_for(problem, 2), "xyz")
        )
        structure = form.medium.structure(instance)
        named = {site: site if not hasattr(site, "name") else site.name for site in structure.sites}
        structure = structure.renamed(
            {
                site: type(site)(Name(HUB, name, "")) if site is not name else Name(HUB, name, "")
                for site, name in named.items()
            }
        )
        part, shown = Part(Match("once", ()), HUB, structure, 0), list(structure.sites)[:2]
        expected = {}
        for solution in solutions(form, part):
            cost = cost_of(form, structure, solution)
            assert list(cheapest_per_view(form, part, View(), (), (), Deadline(), solution).values()) == [cost] * (
                cost is not None
            )
            if cost is not None:
                values = frozenset((site, form.value_at(solution, site)) for site in shown)
                expected[values] = min(cost, expected.get(values, cost))
        found = {}
        for view, cost in cheapest_per_view(form, part, View(), shown, (), Deadline()).items():
            found[view.values] = min(cost, found.get(view.values, cost))
        assert found == expected, instance


def all_readings(outline, case):
    """Each way to read the solutions of the gadgets, up to a few thousand."""
    form = outline.target
    places = [
        (hub, i, site)
        for hub in solutions(form, case.hub)
        for i, part in enumerate(case.sites)
        for site in solutions(form, part)
    ]
    for values in product(outline.source.costs, repeat=len(places)):
        yield [Reading(*place, value) for place, value in zip(places, values, strict=True)]


def all_gluings(outline, case):
    form, values = outline.target, list(outline.source.costs)
    sites = list(product(range(len(case.sites)), values))
    rows = [
        (i, row)
        for i, link in enumerate(case.links)
        for row in product(values, repeat=len(link.variants))
        if outline.amounts.row_cost(link.match, row) is not None
    ]
    of_sites = product(*(solutions(form, case.sites[i]) for i, _ in sites))
    of_links = product(*(solutions(form, case.links[i]) for i, _ in rows))
    for hub, own, linking in product(solutions(form, case.hub), of_sites, of_links):
        yield Gluing(hub, dict(zip(sites, own, strict=True)), dict(zip(rows, linking, strict=True)))


def premises_that_fail(reduction, kind, candidates):
    """Over all witnesses of the last case. None stands for one that is accepted."""
    outline = Outline(reduction, None)
    failed = set()
    for candidate in candidates(outline, outline.cases[-1]):
        try:
            kind(outline, outline.cases[-1], candidate, Deadline()).check()
            failed.add(None)
        except Rejected as premise:
            failed.add(str(premise)[:2])
    return failed


def cover(question, **rules):
    return made(VertexCover, VertexCover, question, **rules)


def directed(**rules):
    """From a problem whose links allow two sites that cost nothing, so that no gadget may delete a vertex there."""
    return made(Unlinked, local.DirectedFeedbackSet, lambda size: size, keep=False, **rules)


class Unlinked(SizedGraphProblem):
    local = Local(values=local.CHOSEN)


HUB_IN, HUB_OUT = Gadget("g"), Gadget("h")
SAME = {"edge": lambda g, u, v: g.add_edge(u, v)}


@pytest.mark.parametrize(
    ("reduction", "failing"),
    [
        (cover(lambda size: size, **SAME), {None, "S2", "S3"}),
        (cover(lambda size: size + 1, **SAME), {"S1"}),
        (cover(lambda size, n: size + n, **SAME), {"S2"}),
        (cover(lambda size, m: size + m, **SAME), {"S2", "S3"}),
        (cover(lambda size: 2 * size, **SAME), {"S2", "S3"}),
        (cover(lambda size: size), {"S2", "S3"}),
        (RIGHT["vertex cover to dissociation"], {None, "S2", "S3"}),
        (WRONG["slack pays for a broken link"], {"S2", "S3"}),
        (WRONG["a dear hub"], {"S2", "S3"}),
        (WRONG["a sign is forgotten"], {"S3"}),
        (RIGHT["3-sat to independent set"], {None, "S3"}),
    ],
)
def test_no_reading_passes_for_an_unsound_reduction(reduction, failing):
    assert premises_that_fail(reduction, Soundness, all_readings) == failing


@pytest.mark.parametrize(
    ("reduction", "premise"),
    [
        (cover(lambda size: size - 1, **SAME), "C1"),
        (cover(lambda size, n: size - n, **SAME), "C1"),
        (cover(lambda size, m: size - m, **SAME), "C1"),
        (
            made(
                VertexCover,
                local.DominatingSet,
                lambda size: size,
                keep=False,
                edge=lambda g, u, v: edges(g, (u, Gadget("s", v))),
            ),
            "C2",
        ),
        (
            made(
                VertexCover,
                local.Dissociation,
                lambda size: size,
                edge=lambda g, u, v: edges(g, (Gadget("hub"), Gadget("e", edge(u, v)))),
            ),
            "C3",
        ),
        (
            made(
                VertexCover,
                FeedbackVertexSet,
                lambda size: size,
                keep=False,
                edge=lambda g, u, v: path(g, Gadget("h"), Gadget("e", u, v), Gadget("i")),
            ),
            "C4",
        ),
        (
            made(
                VertexCover,
                local.DirectedFeedbackSet,
                lambda size: size,
                keep=False,
                edge=lambda g, u, v: edges(g, (Gadget("a", u), Gadget("b", v)), (Gadget("b", u), Gadget("a", v))),
            ),
            "C4",
        ),
        (made(MaxCut, MaxCut, lambda size: 2 * size, edge=lambda g, u, v: g.add_edge(u, v, weight=1)), "C1"),
        (
            directed(
                once=lambda g: edges(g, (HUB_IN, HUB_OUT)),
                edge=lambda g, u, v: path(g, HUB_OUT, Gadget("e", u, v), HUB_IN),
            ),
            "C4",
        ),
        (
            directed(
                once=lambda g: edges(g, (HUB_IN, HUB_OUT)), vertex=lambda g, v: path(g, HUB_OUT, Gadget("p", v), HUB_IN)
            ),
            "C4",
        ),
        (
            directed(
                vertex=lambda g, v: edges(g, (Gadget("a", v), Gadget("b", v))),
                edge=lambda g, u, v: edges(g, (Gadget("b", u), Gadget("a", v)), (Gadget("b", v), Gadget("a", u))),
            ),
            "C4",
        ),
    ],
)
def test_no_gluing_passes_where_the_solutions_do_not_fit(reduction, premise):
    failing = premises_that_fail(reduction, Completeness, all_gluings)
    assert premise in failing
    assert None not in failing


@pytest.mark.parametrize(
    "name", ["3-sat to dominating set", *(name for name in RIGHT if not RIGHT[name].source.clause_widths)]
)
def test_the_witness_of_a_right_reduction_is_accepted(name):
    assert argue(RIGHT[name], None, Deadline()).witnesses


@pytest.mark.parametrize("name", ["vertex-cover-to-dominating-set", "vertex-cover-to-feedback-arc-set"])
def test_a_witness_with_a_part_missing_or_foreign_is_rejected(name):
    argument = argue(SHIPPED[name], None, Deadline())
    (witness,) = argument.witnesses
    first, gluing = witness.readings[0], witness.gluing
    damaged = [
        [],
        [witness, witness],
        *(
            [witness._replace(readings=[first._replace(**change), *witness.readings[1:]])]
            for change in [
                {"variant": 7},
                {"variant": -1},
                {"value": "x"},
                {"site": {}},
                {"hub": {"x": True}},
                {"site": dict.fromkeys(first.site, "x")},
            ]
        ),
        [witness._replace(readings=witness.readings[1:])],
        *(
            [witness._replace(gluing=gluing._replace(**change))]
            for change in [{"sites": {}}, {"links": {}}, {"hub": {"x": True}}]
        ),
    ]
    for witnesses in damaged:
        with pytest.raises(Rejected):
            check(argument.outline, witnesses, Deadline())
    with pytest.raises(OutOfTime):
        check(argument.outline, [witness], Deadline(0))


def test_a_link_sees_a_path_between_its_sites_through_the_hub():
    rules = {"vertex": lambda g, v: g.add_edge(v, Gadget("hub")), **SAME}
    outline = Outline(made(VertexCover, FeedbackVertexSet, lambda size: size, **rules), None)
    case = outline.cases[-1]
    checker = Soundness(outline, case, next(all_readings(outline, case)), Deadline())
    least = {
        (hub_cost, u.cost, v.cost): checker.least(case.links[0], hub, [u, v])
        for hub, hub_cost in checker.hub_states().items()
        for u, v in product(checker.site_states(hub, 0), repeat=2)
    }
    assert {costs for costs, spent in least.items() if spent > 0} == {(0, 0, 0)}
    assert [checker.has_overspent(case.links[0], cost, [SiteState(View(), 0, True)] * 2) for cost in (0, 1)] == [
        False,
        True,
    ]


def test_paths_are_chained_only_where_they_meet():
    assert _closure(frozenset([*map(tuple, ["ab", "ba", "bc", "xy"])])) == {*map(tuple, ["ab", "ba", "bc", "ac", "xy"])}


def test_in_a_graph_a_gadget_may_connect_its_own_ports():
    def site(g, v):
        g.add_edge(v, Gadget("p", v))

    def link(g, u, v):
        edges(g, (u, Gadget("e", u, v)), (Gadget("p", v), Gadget("f", u, v)))

    reduction = made(Unlinked, FeedbackVertexSet, lambda size: size, vertex=site, edge=link)
    outline = Outline(reduction, None)
    Completeness(outline, outline.cases[-1], gluing(outline, outline.cases[-1], Deadline()), Deadline()).check()


def test_a_site_s_gadget_is_solved_beside_the_hub_s_solution():
    def pendant(g, v):
        g.add_edge(Gadget("p", v), Gadget("hub"))

    failing = [
        premises_that_fail(made(Unlinked, VertexCover, question, keep=False, vertex=pendant), Completeness, all_gluings)
        for question in (lambda size: size, lambda size: size + 1)
    ]
    assert failing == [{"C1"}, {"C1", None}]


def test_a_site_s_gadget_and_one_link_meet_a_demand_together():
    def site(g, v):
        g.add_edge(v, Gadget("own", v))

    def link(g, u, v):
        edges(g, (u, Gadget("e", u, v)), (v, Gadget("e", v, u)))

    def question(size, n, m, isolated):
        return size + n + 2 * m + isolated

    outline = Outline(made(Unlinked, local.TwoDomination, question, vertex=site, edge=link), None)
    found = gluing(outline, outline.cases[-1], Deadline())
    assert sum(found.sites[0, False].values()) == 1
    Completeness(outline, outline.cases[-1], found, Deadline()).check()
