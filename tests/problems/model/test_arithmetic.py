"""Products, extremes, choices among numbers and orders, against plain Python on all small values."""

import operator
from itertools import permutations, product

import pytest

from problems import InputError, InvalidCertificate
from problems.model import Model
from problems.model.expressions import Values, variables_in


def accepts(m, certificate):
    try:
        m.check(certificate)
    except InvalidCertificate:
        return False
    return True


def unknowns():
    m = Model()
    flags = m.subset("ab")
    return m, flags["a"], flags["b"], m.integer(-2, 2)


@pytest.mark.parametrize(
    "formula",
    [
        lambda a, b, x: (2 * a - 3 * b + 5) * (7 * x + 2 * a - 4),
        lambda a, b, x: (3 * x + 1) * (a + 2),
        lambda a, b, x: (a * x) * b + 2 * (b * (x * a)),
        lambda a, b, x: (a + 2 * b - 4) ** 2,
        lambda a, b, x: abs(x - a),
    ],
)
def test_a_formula_means_what_it_does_in_python(formula):
    _, *variables = unknowns()
    number = formula(*variables)
    assert all(weight for weight, _ in number.terms)
    for values in product((0, 1), (0, 1), range(-2, 3)):
        assert number.evaluate(Values(values)) == formula(*values)


def test_a_product_reads_both_factors():
    m, a, b, x = unknowns()
    ((_, part),) = (b * (a * x)).terms
    assert part.integer is x  # the oracles expect a variable there
    assert m.sum([part, 1]).evaluate(Values([1, 1, 2])) == 3
    assert sorted(variable.index for variable in variables_in([a * x >= 1])) == [0, 2]
    assert (a * a).terms[0][1] is a


def test_what_is_not_linear_is_refused():
    m, a, _, x = unknowns()
    for build in (lambda: x * x, lambda: (a * x) * x, lambda: a**3, lambda: a**1, lambda: a**2.0, lambda: m.max([])):
        with pytest.raises(InputError):
            build()


@pytest.mark.parametrize("extreme", [max, min])
@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_an_extreme_and_its_comparisons(extreme, count):
    m = Model()
    number = getattr(m, extreme.__name__)(m.integer(0, 2) + 1 for _ in range(count))
    compared = {compare: compare(number, 2) for compare in (operator.lt, operator.le, operator.ge, operator.gt)}
    for row in product(range(3), repeat=count) if count < 4 else permutations(range(4)):
        values, expected = Values(row), extreme(row) + 1
        assert number.evaluate(values) == expected
        assert all(holds.evaluate(values) == compare(expected, 2) for compare, holds in compared.items())


def test_a_choice_among_integers_is_a_number_but_no_condition():
    m = Model()
    choice = m.choice("ab", [-1, 0, 1, 3])
    m.finish(choice)
    assert all(weight for weight, _ in choice["a"].terms)
    number, differ = m.sum([choice["a"], 2 * choice["b"]]), m.distinct([choice["a"], choice["b"], 3])
    for a, b in product([-1, 0, 1, 3], repeat=2):
        values = m.values({"a": a, "b": b})
        assert (number.evaluate(values), differ.evaluate(values)) == (a + 2 * b, len({a, b, 3}) == 3)
    with pytest.raises(InputError, match="no condition to count"):
        m.at_most(1, [choice["b"] == 1, choice["a"]])
    with pytest.raises(TypeError):
        m.choice("a", [1, "red"])["a"] + 1


@pytest.mark.parametrize(
    ("word", "compare"), [("at_most", operator.le), ("at_least", operator.ge), ("exactly", operator.eq)]
)
def test_counting(word, compare):
    m = Model()
    chosen = m.subset("ab")
    assert getattr(m, word)(1, chosen) is not None
    m.finish(chosen)
    assert [accepts(m, list("ab"[:size])) for size in range(3)] == [compare(size, 1) for size in range(3)]


@pytest.mark.parametrize("table", [[5, 7], {0: 5, 1: 7}])
def test_pick_requires_a_place(table):
    m = Model()
    index = m.integer(-1, 2)
    picked = m.pick(table, index)
    m.finish(index)
    assert {i: picked.evaluate(m.values(i)) for i in range(-1, 3) if accepts(m, i)} == {0: 5, 1: 7}


def test_pick_by_a_choice():
    m = Model()
    choice = m.choice({"a": ["red", "blue"], "b": [0, 1]})
    picked = m.pick({"red": 2, "blue": 3}, choice["a"]) + m.pick([10, 20], choice["b"]) + m.pick([0, 100], 1)
    m.finish(choice)
    assert picked.evaluate(m.values({"a": "blue", "b": 0})) == 113
    with pytest.raises(InputError, match="no entry"):
        m.pick({"red": 2}, choice["a"])
    with pytest.raises(InputError, match="a set has no places"):
        m.pick({1, 2}, 0)


def test_an_order():
    m = Model()
    order = m.order("abc")
    m.finish(order)
    before = {pair: order.before(*pair) for pair in product("abc", repeat=2)}
    at = {(place, item): order.at[place] == item for place in range(3) for item in "abc"}
    for row in map(list, permutations("abc")):
        m.check(row)
        values = m.values(row)
        assert m.certificate(values) == row
        assert [order.position[item].evaluate(values) for item in row] == [0, 1, 2]
        assert all(holds.evaluate(values) == (row.index(u) < row.index(v)) for (u, v), holds in before.items())
        assert all(holds.evaluate(values) == (row[place] == item) for (place, item), holds in at.items())
    with pytest.raises(InvalidCertificate, match="missing from the order"):
        m.check(["a", "b"])
    assert not accepts(m, set("abc"))
    with pytest.raises(InputError, match="It is an order"):
        hash(order)
    assert "Order(" not in repr(order)


def test_the_conditions_of_an_order_allow_just_the_permutations():
    m = Model()
    m.order("ab")
    rows = map(Values, product((0, 1), repeat=4))
    assert [row for row in rows if all(c.evaluate(row) for c in m.conditions)] == [[0, 1, 1, 0], [1, 0, 0, 1]]
