"""To whom a rule's names and statements belong, on gadgets that are small enough to sort out by hand."""

import pytest

from problems import FeedbackArcSet, MaxCut, SetCover, ThreeSat, VertexCover, edge
from problems.local.media import medium_of
from problems.local.structure import Element, Link
from problems.shapes.anatomy import anatomy
from tests.verify.lemma.written import G, made
from verify.lemma.templates import HUB, LINK, Match, Name, NotOfThisForm, Templates, letters_of, link_matches, placed

EDGE, ARC, CLAUSE = Match("edge", (1, 2)), Match("arc", (1, 2)), Match("clause", (1, -2, 3))
VARIABLE, ONCE = Match("variable", (1,)), Match("once", ())


def templates(source, target=VertexCover, **by_kind):
    rules = made(source, target, lambda: 0, **by_kind).construct
    return Templates(rules, medium_of(anatomy(source)), 0, is_directed=target is FeedbackArcSet)


def links(statements):
    return [statement for statement in statements if hasattr(statement, "ends")]


def test_a_name_is_its_owner_and_its_key():
    assert Name(0, "key", "one text") == Name(0, "key", "another") != Name(1, "key", "another")


def test_a_sites_name_moves_with_it_and_stays_an_element():
    own, hub = Name(0, "key", ""), Name(HUB, "key", "")
    assert [placed(site, 1) for site in (own, Element(own), hub)] == [
        Name(1, "key", ""),
        Element(Name(1, "key", "")),
        hub,
    ]


def test_only_a_sites_name_is_spelled_with_a_letter():
    names = templates(VertexCover, edge=lambda g, u, v: g.add_edge(G("p", v), G("hub"))).of(EDGE).names.values()
    assert sorted(name.spelled("ab") for name in names) == ["hub", "p_b"]
    assert Name(HUB, "key", "h").spelled([]) == "h"


def test_the_letters_of_sites():
    assert [letters_of("variable", 1), letters_of("clause", 3)] == [["x"], ["x", "y", "z"]]
    assert [letters_of("vertex", 1), letters_of("edge", 2)] == [["v"], ["u", "v"]]
    assert letters_of("clause", 4) == ["x1", "x2", "x3", "x4"]


def test_a_match_as_a_link():
    assert (EDGE.link, CLAUSE.link) == (Link((0, 1)), Link((0, 1, 2), 1, (False, True, False)))
    assert [match.site_count for match in (ONCE, EDGE, Match("clause", (1, -2, 1)))] == [0, 2, 2]


def test_a_clause_of_three_has_each_partition_of_its_places_with_all_signs():
    matches = [match.parts for match in link_matches(medium_of(anatomy(ThreeSat))) if len(match.parts) == 3]
    assert len(set(matches)) == len(matches) == 5 * 8
    assert {tuple(map(abs, parts)) for parts in matches} == {(1, 1, 1), (1, 1, 2), (1, 2, 1), (1, 2, 2), (1, 2, 3)}


def test_the_smallest_source_has_the_twin_only_if_asked():
    formulas, digraphs = templates(ThreeSat), templates(FeedbackArcSet)
    assert list(map(tuple, formulas.smallest_source(CLAUSE).formula.clauses)) == [(1, -2, 3)]
    assert list(map(tuple, formulas.smallest_source(CLAUSE, with_twin=True).formula.clauses)) == [(1, -2, 3)] * 2
    assert digraphs.smallest_source(ARC).graph.arcs == ((1, 2),)
    assert digraphs.smallest_source(ARC, with_twin=True).graph.arcs == ((1, 2), (2, 1))


def test_a_name_that_the_twin_has_too_is_refused():
    with pytest.raises(NotOfThisForm, match="the opposite arc has"):
        templates(FeedbackArcSet, arc=lambda g, u, v: g.add_edge(u, G("s", edge(u, v)))).of(ARC)
    with pytest.raises(NotOfThisForm, match="an equal clause has"):
        templates(ThreeSat, clause=lambda g, clause: g.add_vertex(G("c", clause[0], clause[1]))).of(CLAUSE)


@pytest.mark.parametrize(("target", "is_shared"), [(VertexCover, True), (FeedbackArcSet, False)])
def test_the_opposite_arc_writes_the_same_edge_but_another_arc(target, is_shared):
    template = templates(FeedbackArcSet, target, arc=lambda g, u, v: g.add_edge(u, v)).of(ARC)
    assert len(links(template.own)) == 1
    assert links(template.shared) == (links(template.own) if is_shared else [])


def test_a_weight_in_the_hub_adds_up_and_so_is_the_writers_own():
    template = templates(VertexCover, MaxCut, edge=lambda g, u, v: g.add_edge(G("s"), G("t"), weight=2)).of(EDGE)
    assert links(template.hub.values()) == []
    assert [link.weight for link in links(template.own)] == [link.weight for link in links(template.shared)] == [2]


def test_a_variables_weighted_edge_is_shared_with_no_other_match():
    template = templates(ThreeSat, MaxCut, variable=lambda g, x: g.add_edge(x, -x, weight=2)).of(VARIABLE)
    assert ([link.weight for link in links(template.own)], template.shared) == ([2], [])


def test_a_set_and_an_element_of_one_name_are_two():
    template = templates(VertexCover, SetCover, once=lambda system: system.add_member(G("a"), G("a"))).of(ONCE)
    assert len(template.hub) - len(links(template.hub.values())) == 2


def test_a_sites_names_are_the_same_in_each_position():
    def rule(g, clause):
        for literal in clause:
            g.add_vertex(G("p", literal, edge(literal, -literal)))

    names = list(templates(ThreeSat, clause=rule).of(CLAUSE).names.values())
    assert LINK not in {name.owner for name in names}
    by_owner = {name.owner: name.key for name in names}
    assert by_owner[0] == by_owner[2] != by_owner[1]


def test_a_negated_variables_name_says_so():
    names = templates(ThreeSat, variable=lambda g, x: g.add_edge(G("p", x), G("p", -x))).of(VARIABLE).names.values()
    assert sorted(name.spelled("x") for name in names) == ["p_x", "p_¬x"]
