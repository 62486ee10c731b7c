"""Every operator and protocol on every kind of unknown means what it does on values, or is refused with its line."""

import copy
import math
import operator
from collections import Counter
from itertools import product

import numpy as np
import pytest

from problems import Formula, Graph, GraphProblem
from problems.base import model_of
from problems.errors import ModelError
from problems.model.decisions import Chosen, Selection
from problems.model.expressions import Condition, Number

TRIANGLE = Graph("abc", ["ab", "bc", "ac"])
CERTIFICATES = [
    {"s": s, "x": x, "c": {0: c, 1: 1}, "a": [1], "p": p, "o": list("abc"), "w": {"a": "y"}, "r": [1, 0]}
    for s, p in (([], ["a"]), ([0], ["a", "b"]), ([1], []), ([0, 1], ["b", "c"]))
    for x, c in product((-1, 0, 1, 2), (0, 1, 2))
]

# Per kind, how to get it from the decisions, and its value from a certificate.
UNKNOWNS = {
    "flag": (lambda d: d["s"][0], lambda d: 0 in d["s"]),
    "negation": (lambda d: ~d["s"][1], lambda d: 1 not in d["s"]),
    "disjunction": (lambda d: d["s"][0] | d["s"][1], lambda d: bool(d["s"])),
    "equation": (lambda d: d["x"] == 1,) * 2,
    "comparison": (lambda d: d["x"] > 0,) * 2,
    "integer": (lambda d: d["x"],) * 2,
    "sum": (lambda d: 2 * d["x"] - 1,) * 2,
    "entry": (lambda d: d["c"][0],) * 2,
    "other entry": (lambda d: d["c"][1],) * 2,
    "product": (lambda d: d["s"][0] * d["x"], lambda d: (0 in d["s"]) * d["x"]),
    "largest": (lambda d: abs(d["x"] - 1),) * 2,
    "word": (lambda d: d["w"]["a"],) * 2,
    "order": (lambda d: d["r"],) * 2,
    "subset": (lambda d: d["s"], lambda d: set(d["s"])),
    "complement": (lambda d: ~d["s"], lambda d: {0, 1} - set(d["s"])),
    "visits": (lambda d: d["p"].visits, lambda d: set(d["p"])),
    "choice": (lambda d: d["c"],) * 2,
    "assignment": (lambda d: d["a"],) * 2,
    "path": (lambda d: d["p"],) * 2,
    "cycle": (lambda d: d["o"],) * 2,
    "requirement": (lambda d: d["required"], lambda d: None),
}
CONDITIONS = ["flag", "negation", "disjunction", "equation", "comparison"]
NUMBERS = [*CONDITIONS, "integer", "sum", "entry", "other entry", "product", "largest"]
INTEGERS = [True, False, 0, 1, -2, np.True_, np.int64(2)]
OTHERS = [1.0, 0.5, np.float64(1), "a", None, (0, 1), [0], {0}, {0: 1, 1: 1}, range(2), np.array([1, 2]), iter(())]

COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"]
ARITHMETIC = ["add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "matmul", "lshift", "rshift"]
BINARY = {name: getattr(operator, f"__{name}__") for name in [*COMPARISONS, *ARITHMETIC, "and", "or", "xor"]}
BINARY |= {f"i{name}": getattr(operator, f"i{name}") for name in [*ARITHMETIC, "and", "or", "xor"]}
BINARY |= {"divmod": divmod, "min": min, "max": max}

REFUSED = {
    "bool": bool,
    "not": lambda x: not x,
    "and": lambda x: x and True,
    "or": lambda x: x or True,
    "if": lambda x: 1 if x else 0,
    "chain": lambda x: 0 <= x <= 1,
    "any": lambda x: any([x]),
    "all": lambda x: all([x]),
    "filter": lambda x: list(filter(None, [x])),
    "sorted": lambda x: sorted([x, 1]),
    "hash": hash,
    "in a set": lambda x: x in {0, 1},
    "in a dict": lambda x: x in {0: 1},
    "in a tuple": lambda x: x in (0, 1),
    "in a range": lambda x: x in range(2),
    "in a graph": lambda x: x in TRIANGLE,
    "in a text": lambda x: x in "ab",
    "in an array": lambda x: x in np.arange(2),
    "in a pair": lambda x: (x, 0) in {(0, 0)},
    "set": lambda x: len({x, 1}),
    "key": lambda x: {0: 1}[x],
    "get": lambda x: {0: 1}.get(x, 0),
    "Counter": lambda x: Counter([x]),
    "count": lambda x: [0, 1].count(x),
    "equal lists": lambda x: [x] == [1],
    "equal arrays": lambda x: np.array([x, 0], object) == 1,
    "contains": lambda x: 0 in x,
    "len": len,
    "reversed": lambda x: list(reversed(x)),
    "index": lambda x: [0, 1][x],
    "array index": lambda x: np.arange(2)[x],
    "slice": lambda x: [0, 1][:x],
    "sliced": lambda x: x[:1],
    "int": int,
    "float": float,
    "complex": complex,
    "round": round,
    "floor": math.floor,
    "trunc": math.trunc,
    "range": range,
    "ufunc": np.abs,
    "setitem": lambda x: operator.setitem(x, 0, True),
    "delitem": lambda x: operator.delitem(x, 0),
    "call": lambda x: x(0),
    "value": lambda x: x.value == 1,
    "str": lambda x: str(x) == "1",
    "repr": lambda x: repr(x) == "1",
    "text order": lambda x: str(x) < "1",
    "format": lambda x: f"v{x}" == "v1",
    "format spec": lambda x: f"{x:d}",
    "percent": lambda x: operator.mod("v%d", (x,)),
}
NAMING_NO_UNKNOWN = ["array index", "slice", "sliced", "in an array"]
"""Here the cause is in the words of Python or NumPy alone."""


class Applying(GraphProblem):
    helpers = (REFUSED["format"],)  # only code that the class leads to is read

    def model(self, m):
        decisions = {
            "s": m.subset([0, 1]),
            "x": m.integer(-1, 2),
            "c": m.choice([1, 0], [0, 1, 2]),
            "a": m.assignment(Formula(1, [])),
            "p": m.path(self.graph),
            "o": m.cycle(self.graph),
            "w": m.choice("a", "xy"),
            "r": m.order([0, 1]),
        }
        self.results.append(self.operation(decisions | {"required": m.require(True)}))
        return decisions


def applied(operation):
    """The model and what the operation gave in it. Raises ModelError."""
    instance = Applying(TRIANGLE)
    vars(instance).update(operation=operation, results=[])
    return model_of(instance), instance.results[0]


def refusal(operation):
    with pytest.raises(ModelError, match=r"test_operators\.py, line \d+") as raised:
        applied(operation)
    return str(raised.value)


@pytest.fixture(scope="module")
def world():
    """One model's decisions, and each certificate with the values that it gives to the variables."""
    model, decisions = applied(lambda d: d)
    return decisions, [(certificate, model.values(certificate)) for certificate in CERTIFICATES]


def evaluated(result, values):
    values.known.clear()
    if isinstance(result, Selection):
        return set(result.write(values))
    if isinstance(result, Chosen):
        return next(value for value, flag in result.flags.items() if flag.evaluate(values))
    return result.evaluate(values)


def operand(given):
    if isinstance(given, str) and given in UNKNOWNS:
        return UNKNOWNS[given]
    plain = given.item() if isinstance(given, np.generic) else given
    return (lambda d: copy.copy(given)), (lambda d: plain)


def must_work(name, left, right):
    def are_among(kinds, plain):
        return all(side in kinds if isinstance(side, str) else any(side is p for p in plain) for side in (left, right))

    name = name.removeprefix("i")
    if name in ("eq", "ne"):
        return are_among(NUMBERS, INTEGERS)
    if name in ("and", "or", "xor"):
        return are_among(CONDITIONS, [True, False, np.True_])
    if name == "mul":
        return are_among(NUMBERS, INTEGERS) and not are_among(["integer", "sum", "product", "largest"], [])
    return name in (*COMPARISONS, "add", "sub") and are_among(NUMBERS, INTEGERS)


@pytest.mark.parametrize("name", BINARY)
def test_a_binary_operator_agrees_with_python_or_raises(name, world):
    decisions, cases = world
    plain = [*INTEGERS, *OTHERS]
    for left, right in [*product(UNKNOWNS, [*UNKNOWNS, *plain]), *product(plain, UNKNOWNS)]:
        (first, first_value), (second, second_value) = operand(left), operand(right)
        if name == "iadd" and isinstance(left, list) and right in ("subset", "complement", "visits"):
            continue  # the list is extended by the conditions
        if name in ("mod", "imod") and isinstance(left, str) and left not in UNKNOWNS:
            continue  # this formats a text, as "percent" does below
        try:
            result = BINARY[name](first(decisions), second(decisions))
        except (TypeError, ValueError):
            assert not must_work(name, left, right), (left, right)
            continue
        if name in ("eq", "ne") and (left is None or right is None) and isinstance(result, bool):
            assert all(result == BINARY[name](first_value(given), second_value(given)) for given, _ in cases)
            continue
        assert isinstance(result, Number), (left, right)
        for certificate, values in cases:
            expected = BINARY[name](first_value(certificate), second_value(certificate))
            assert evaluated(result, values) == expected, (left, right, certificate)


@pytest.mark.parametrize("kind", UNKNOWNS)
def test_what_needs_a_value_is_refused_with_the_line_and_advice(kind):
    unknown = UNKNOWNS[kind][0]
    # A comparison that works gives a condition, which is then refused.
    usages = (applied(unknown)[1].usage, Condition.usage)
    for name, operation in REFUSED.items():
        message = refusal(lambda d, operation=operation: operation(unknown(d)))
        has_advice = any(advice in message for advice in (*usages, "take them one by one", "subset[item]"))
        has_advice |= "compare the unknown itself" in message
        assert has_advice or name in NAMING_NO_UNKNOWN, (name, message)


@pytest.mark.parametrize("kind", UNKNOWNS)
def test_signs_copies_and_loops(kind, world):
    decisions, cases = world
    unknown, value = UNKNOWNS[kind]
    meanings = {}
    if kind in NUMBERS:
        meanings = {operator.neg: operator.neg, operator.pos: operator.pos, abs: abs}
    if kind in CONDITIONS:
        meanings[operator.invert] = operator.not_
    if kind in ("subset", "complement", "visits"):
        items = set("abc") if kind == "visits" else {0, 1}
        meanings = {operator.invert: items.difference, sum: len}
    for operation in (operator.neg, operator.pos, operator.invert, abs, sum):
        if operation in meanings:
            result = operation(unknown(decisions))
            assert all(evaluated(result, values) == meanings[operation](value(given)) for given, values in cases)
        else:
            assert unknown(decisions).usage in refusal(lambda d, operation=operation: operation(unknown(d)))
    original = unknown(decisions)
    assert copy.copy(original) is copy.deepcopy([original])[0] is original


def test_numpy_can_hold_and_add_unknowns(world):
    decisions, cases = world
    result = np.dot(np.array([3, -2]), np.array(list(decisions["s"])))
    for certificate, values in cases:
        assert evaluated(result, values) == sum([3, -2][i] for i in certificate["s"])
