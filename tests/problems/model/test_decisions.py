"""Each kind of decision reads a certificate as values of its variables, and writes the same one from them."""

from decimal import Decimal

import pytest

from problems import Digraph, Formula, Graph, InputError, InvalidCertificate, Model
from problems.model.expressions import Values, variables_in

SQUARE = Graph("abcd", ["ab", "bc", "cd", "ad"])
ARCS = Digraph("abc", ["ab", "ba", "bc", "ca"])


def stated(decide):
    m = Model()
    m.finish(decide(m))
    return m


def assignment(m):
    return m.assignment(Formula(3, []))


@pytest.mark.parametrize(
    ("decide", "certificate"),
    [
        (lambda m: m.subset("abc"), ["a", "c"]),
        (lambda m: m.choice("ab", iter("xyy")), {"a": "y", "b": "x"}),
        (lambda m: m.choice({"a": "xy", "b": "z"}), {"a": "x", "b": "z"}),
        (assignment, [1, -2, 3]),
        (assignment, [-1, 2, -3]),
        (lambda m: [m.integer(-2, 5), m.integer(-2, 5), m.integer(1, 1)], [-2, 5, 1]),
        (lambda m: m.path(SQUARE), []),
        (lambda m: m.path(SQUARE, "c", "c"), ["c"]),
        (lambda m: m.path(SQUARE, "c", "d"), list("cbad")),
        (lambda m: m.path(ARCS, end="b"), list("cab")),
        (lambda m: m.cycle(SQUARE, through="a"), list("abcd")),
        (lambda m: m.cycle(Graph("abc", ["ab", "ac", "bc"])), list("abc")),
        (lambda m: m.cycle(ARCS), list("ab")),
        (lambda m: m.cycle(Digraph("abc", ["ba", "ac", "cb"])), list("acb")),
        (lambda m: {"x": (m.subset("a"), [m.integer(0, 1)]), "y": ()}, {"x": (["a"], [1]), "y": ()}),
    ],
)
def test_a_certificate_is_accepted_and_written_as_it_was_read(decide, certificate):
    m = stated(decide)
    m.check(certificate)
    values = m.values(certificate)
    assert m.certificate(values) == certificate
    assert all(low <= value <= high for value, (low, high) in zip(values, m.ranges, strict=True))


@pytest.mark.parametrize(
    ("decide", "certificate", "complaint"),
    [
        (lambda m: m.subset("a"), {"a": False}, "expected a collection, not dict"),
        (lambda m: m.choice("a", "x"), ["a"], "in a dict, not list"),
        (assignment, [1, 2], "one literal for each"),
        (assignment, [1, 2, -2], "one literal for each"),
        (assignment, [1, 2, 3.0], "one literal for each"),
        (assignment, [True, 2, 3], "one literal for each"),
        (lambda m: m.integer(1, 3), 0, "from 1 to 3"),
        (lambda m: m.integer(1, 3), 2.0, "from 1 to 3"),
        (lambda m: m.path(SQUARE), list("aba"), "used twice"),
        (lambda m: m.path(SQUARE, end="a"), list("ab"), "does not end at 'a'"),
        (lambda m: m.path(SQUARE, end="b"), list("abc"), "does not end at 'b'"),
        (lambda m: m.path(SQUARE, "b"), list("ab"), "does not start at 'b'"),
        (lambda m: m.path(SQUARE, through="c"), list("ab"), "'c' is not on the path"),
        (lambda m: m.cycle(ARCS, through="c"), list("ab"), "'c' is not on the cycle"),
        (lambda m: m.cycle(ARCS), ["a"], "at least 2 vertices"),
        (lambda m: m.cycle(SQUARE), list("abc"), "no step from 'c' to 'a'"),
        (lambda m: {"x": m.integer(0, 1)}, [0], "a dict with the keys 'x'"),
        (lambda m: [m.integer(0, 1)], {0}, "expected a sequence"),
    ],
)
def test_a_wrong_certificate_is_rejected(decide, certificate, complaint):
    with pytest.raises(InvalidCertificate, match=complaint):
        stated(decide).check(certificate)


def test_a_missing_step_is_marked():
    with pytest.raises(InvalidCertificate) as fault:
        stated(lambda m: m.path(SQUARE)).check(list("ac"))
    assert fault.value.at == ("a", "c")


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        (lambda m: assignment(m)[0], "the variables are 1 to 3"),
        (lambda m: assignment(m)[-4], "the variables are 1 to 3"),
        (lambda m: m.choice("ab"), "needs its values"),
        (lambda m: m.integer(0.5, 1), "two plain integers"),
        (lambda m: m.integer(0, 1.5), "two plain integers"),
        (lambda m: m.cycle(SQUARE).first["a"], "not among the items"),
        (lambda m: m.choice("a", "x")["a"] == m.subset("a"), "cannot be compared as a whole"),
        (lambda m: m.integer(0, 1) * m.integer(0, 1), "cannot multiply two unknowns"),
        (lambda m: m.sum([0.5]), "but got float"),
        (lambda m: m.require(True) or m.require(False), "requirements already"),
        (lambda m: m.acyclic(ARCS) or m.require(False), "requirements already"),
        (lambda m: m.finish("a"), "must return its decisions"),
    ],
)
def test_a_mistake_in_a_decision_is_refused(mistake, complaint):
    with pytest.raises(InputError, match=complaint):
        mistake(Model())


def test_a_literal_is_the_condition_that_it_is_true():
    m = stated(assignment)
    values = m.values([1, -2, 3])
    assert [x for x in (1, 2, 3, -1, -2, -3) if m.returned[x].evaluate(values)] == [1, 3, -2]


def test_a_route_knows_its_steps_and_ends():
    m = stated(lambda m: (m.path(SQUARE), m.subset(""), m.cycle(ARCS)))
    path, cycle = m.routes
    values = m.values((list("cba"), [], list("abc")))
    assert [part.write(values) for part in (path.uses, path.first, path.last)] == [
        [("a", "b"), ("b", "c")],
        ["c"],
        ["a"],
    ]
    assert cycle.uses.write(values) == [("a", "b"), ("b", "c"), ("c", "a")]


def test_choices_with_other_values_are_equal_only_in_those_they_share():
    m = stated(lambda m: m.choice({0: "xy", 1: "yz"}))
    one, other = m.returned
    for first, second in ("xy", "xz", "yy", "yz"):
        values = m.values({0: first, 1: second})
        assert ((one == other).evaluate(values), (one != other).evaluate(values)) == (first == second, first != second)


@pytest.mark.parametrize(("other", "is_equal"), [(Decimal(1), True), ("item", False), ("a", False)])
def test_a_choice_may_be_compared_with_what_equals_a_value_and_with_an_item_or_a_vertex(other, is_equal):
    m = Model([SQUARE])
    m.finish(chosen := m.choice(["item"], [1]))
    assert (chosen["item"] == other).evaluate(m.values({"item": 1})) == is_equal


@pytest.mark.parametrize(
    ("join", "holds_for"),
    [
        (Model.any, ["a", "b", "ab"]),
        (Model.all, ["ab"]),
        (lambda m, chosen: chosen["a"].implies(chosen["b"]), ["", "b", "ab"]),
    ],
)
def test_the_words_that_join_conditions(join, holds_for):
    m = stated(lambda m: m.subset("ab"))
    joined = join(m, m.returned)
    assert [chosen for chosen in ("", "a", "b", "ab") if joined.evaluate(m.values(list(chosen)))] == holds_for


def test_a_broken_requirement_quotes_its_line_and_marks_its_items():
    m = stated(lambda m: (m.subset("ab"), m.integer(0, 1)))
    chosen, count = m.returned
    m.require(chosen["b"] > count)
    with pytest.raises(InvalidCertificate, match=r"fails: m\.require\(chosen") as fault:
        m.check(([], 0))
    assert fault.value.at == ("b",)


def test_an_oracle_reads_the_ranges_and_an_empty_one_is_a_false_condition():
    m = stated(lambda m: (m.subset("a"), m.integer(2, 4), m.integer(3, 2)))
    assert m.ranges == [(0, 1), (2, 4), (3, 3)]
    assert [condition.evaluate(Values([0, 2, 3])) for condition in m.conditions] == [0]


@pytest.mark.parametrize(("word", "sizes"), [("at_most", [0, 1]), ("at_least", [1, 2]), ("exactly", [1])])
def test_a_count_is_bounded(word, sizes):
    m = stated(lambda m: m.subset("ab"))
    getattr(m, word)(1, m.returned)
    (condition,) = m.conditions
    assert [size for size in range(3) if condition.evaluate(m.values(["a", "b"][:size]))] == sizes


def test_a_sum_has_its_weights_and_none_is_0():
    m = stated(lambda m: m.subset("abc"))
    weight = m.returned.weight({"a": 2, "b": 0, "c": 5})
    assert (weight.evaluate(m.values(["a", "b"])), [factor for factor, _ in weight.terms]) == (2, [2, 5])


def test_the_depth_of_a_condition_counts_neither_negations_nor_chains_nor_what_came_before():
    a, b, c = Model().subset("abc")
    inner = a & b & c
    outer = ~(inner | a | b) & (c >= 1)
    assert {variable.index for variable in variables_in([outer], deepest=2)} == {0, 1, 2}
    with pytest.raises(InputError, match="nest too deeply"):
        list(variables_in([outer], deepest=1))
    assert len(list(variables_in([inner, inner], deepest=0))) == 3


@pytest.mark.parametrize(
    "grow",
    [
        lambda m: m.sum([1] * 2500),
        lambda m: m.assignment(Formula(2500, [])),
        lambda m: [m.require(True) for _ in range(2500)],
    ],
)
def test_a_growing_model_reports_its_size_now_and_then(grow):
    sizes = []
    grow(Model(tick=sizes.append))
    assert sizes == [1024, 2048]
