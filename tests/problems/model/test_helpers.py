"""Intervals, the search for helpers, and objectives, against enumeration."""

from itertools import combinations_with_replacement, product

import pytest

from problems import Graph, InputError, InvalidCertificate
from problems.model import Model
from problems.model.expressions import Values
from problems.model.helpers import completed
from problems.model.intervals import Intervals

TRIANGLE = Graph("abc", ["ab", "bc", "ac"])


def points(ranges):
    return [Values(row) for row in product(*(range(low, high + 1) for low, high in ranges))]


def spans(low, high):
    return list(combinations_with_replacement(range(low, high + 1), 2))


def test_intervals_are_exact_where_no_variable_repeats():
    m = Model()
    (a, b), x = m.subset("ab"), m.integer(-1, 2)
    for number in (~a, a | b, a & b, x >= 0, a * x, 3 - 2 * x + 5 * b):
        for ranges in product(spans(0, 1), spans(0, 1), spans(-1, 2)):
            taken = [number.evaluate(values) for values in points(ranges)]
            assert Intervals(ranges).of(number) == (min(taken), max(taken))


def test_the_search_finds_values_if_there_are_any():
    m = Model()
    x, y, z = (m.integer(-1, 2) for _ in range(3))
    for target in range(-3, 6):
        for required in ([x + y == target], [x >= 0, z == 1, y + z == target, x + y == 2], [x + x == target, z > 0]):
            exists = any(all(c.evaluate(values) for c in required) for values in points(m.ranges))
            found = completed(required, m.ranges)
            assert (found is not None) == exists
            assert found is None or (found in points(m.ranges) and all(c.evaluate(found) for c in required))


def test_the_search_halves_ranges_and_keeps_independent_helpers_apart():
    m = Model()
    fixed, x = m.integer(1, 1), m.integer(0, 2**40)
    assert completed([x == 2**39 + 5], m.ranges) == [1, 2**39 + 5]
    free = [m.integer(0, 1) + fixed for _ in range(60)]
    pairs = [u != v for u, v in zip(free[::2], free[1::2], strict=True)]
    odd = 2 * m.sum(m.subset("abc")) + fixed == 4
    assert completed([*pairs, odd], m.ranges) is None


@pytest.mark.parametrize("part", ["vertices", "edges", "among"])
def test_helpers_in_a_connected_subgraph(part):
    graph = Graph("abcd", ["ab", "bc"] if part == "among" else ["ab", "bc", "cd"])
    items = graph.edges if part == "edges" else graph.vertices
    for size in range(5):
        m = Model([graph])
        chosen = m.subset(items)
        m.connected(graph, **{part: chosen}, root="a" if part == "among" else None)
        m.require(chosen[items[-1]] if size == 4 else m.sum(chosen) == size)
        m.require(chosen[items[0]])
        valid = [v for v in points(m.ranges) if all(c.evaluate(v) for c in m.conditions)]
        valid = [v for v in valid if not m.structures[0].fault(v)]
        for required in ([*m.structures, *m.conditions], [*m.conditions, *m.structures]):
            assert completed(required, m.ranges) in (valid or [None])


def test_the_value_heeds_structures():
    m = Model([TRIANGLE])
    least, forest = m.integer(0, 3), m.helper(m.subset(TRIANGLE.edges))
    m.acyclic(TRIANGLE, edges=forest)
    m.at_least(least, forest)
    m.maximize(m.sum(forest))
    m.finish(least)
    assert m.value(0) == m.value(2) == 2
    with pytest.raises(InvalidCertificate, match="no values of the helpers"):
        m.check(3)


@pytest.mark.parametrize(("word", "best"), [("minimize", min), ("maximize", max)])
@pytest.mark.parametrize("weight", [-3, -1, 1])
def test_the_helpers_take_their_best_values(word, best, weight):
    m = Model()
    x, helper = m.integer(-4, 4), m.helper(m.integer(-4, 6))
    m.require((helper >= x) & (helper <= x + 3))
    assert getattr(m, word)(weight * helper + 1) is not None
    m.finish(x)
    for given in range(-4, 5):
        assert m.value(given) == best(weight * h + 1 for h in range(given, min(given + 3, 6) + 1))


@pytest.mark.parametrize(("word", "key", "sign"), [("minimize", "at_most", 1), ("maximize", "at_least", -1)])
def test_a_bound_is_a_requirement(word, key, sign):
    m = Model()
    x = m.integer(0, 4)
    getattr(m, word)(x, **{key: 2})
    m.finish(x)
    assert (m.objective.sign, m.objective.bound, m.value(2), m.objective.least_cost([(1, 1)])) == (sign, 2, 2, sign)
    m.check(2)
    m.check(2 - sign)
    with pytest.raises(InvalidCertificate, match=f"the value is {'more' if sign > 0 else 'less'} than 2"):
        m.check(2 + sign)
    with pytest.raises(InputError, match="plain integer"):
        getattr(m, word)(x, **{key: x})


def test_several_objectives_need_bounds_and_give_no_value():
    for bounds in ([], [1, 2], [1, None], [None, None]):
        m = Model()
        x = m.integer(0, 4)
        for bound in bounds:
            m.minimize(x, at_most=bound)
        if None in bounds:
            with pytest.raises(InputError, match="only one objective"):
                m.finish(x)
        else:
            m.finish(x)
            with pytest.raises(InputError, match="no objective"):
                m.value(0)


def test_a_rejection_names_what_fails_whatever_the_helpers_are():
    m = Model()
    helper, chosen = m.helper(m.integer(1, 2)), m.subset("ab")
    m.require(helper == 2, "open")
    m.require(~chosen["a"], "a is chosen")
    m.require(~chosen["b"])
    m.finish(chosen)
    m.check([])
    with pytest.raises(InvalidCertificate, match="a is chosen") as caught:
        m.check(["a"])
    assert list(caught.value.at) == ["a"]
    with pytest.raises(InvalidCertificate, match=r"~chosen\["):
        m.check(["b"])


def test_each_decision_is_returned_or_a_helper_and_no_route_is_one():
    m = Model()
    x, helper = m.integer(0, 1), m.helper(m.integer(0, 1))
    for returned in ((), (x, helper)):
        with pytest.raises(InputError, match="each of its decisions once"):
            m.finish(returned)
    with pytest.raises(InputError, match="cannot be a helper"):
        m.helper(m.cycle(TRIANGLE))


def test_another_certificate_differs_in_more_than_helpers():
    m = Model()
    chosen, _, x = m.subset("a"), m.helper(m.integer(0, 1)), m.integer(0, 2)
    m.finish((chosen, x))
    for given in ((0, 0), (1, 1), (0, 2)):
        differs = m.differs_from((["a"] * given[0], given[1]))
        assert all(differs.evaluate(v) == ((v[0], v[2]) != given) for v in points(m.ranges))


def test_a_further_requirement_leaves_the_model_alone():
    m = Model()
    x = m.integer(0, 2)
    m.require(x > 0, "too small")
    m.finish(x)
    stricter = m.also_requiring(x < 2)
    m.check(2)
    stricter.check(1)
    for given, message in ((0, "too small"), (2, "further requirement")):
        with pytest.raises(InvalidCertificate, match=message):
            stricter.check(given)


def test_a_structure_reads_its_vertices_and_names_its_fault():
    m = Model([TRIANGLE])
    kept = m.subset("abc")
    m.acyclic(TRIANGLE, vertices=kept, complaint="no forest")
    m.finish(kept)
    assert completed([*m.structures, kept["a"], kept["b"], kept["c"]], m.ranges) is None
    with pytest.raises(InvalidCertificate, match="no forest"):
        m.check(["a", "b", "c"])


def test_an_objective_may_be_a_plain_number():
    m = Model()
    m.minimize(3)
    m.finish(m.integer(0, 1))
    assert m.value(0) == 3
