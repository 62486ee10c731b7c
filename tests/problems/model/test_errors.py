"""A mistake in a user's model or checker is named with its line, and a right model is left alone."""

import __future__

import ast
import linecache
import pickle
import runpy
import sys
from functools import cache, cached_property, partial, reduce
from itertools import count
from operator import xor
from typing import ClassVar

import numpy as np
import pytest

from problems import Formula, Graph, GraphProblem, InvalidCertificate, LimitError, Model, ModelError, VertexCover
from problems.base import model_of
from solvers import SolverFault, solve

EDGE = Graph("ab", ["ab"])
HEAD = """\
from collections import Counter, defaultdict; from contextlib import suppress; from itertools import starmap
import numpy as np
from problems import *

class Mine(GraphProblem):
    def model(self, m):
        s = m.subset(self.graph.vertices)
"""


@pytest.fixture
def written(tmp_path):
    """An instance of a problem in a file, whose model has these lines from line 8 on."""

    def instance(lines):
        path = tmp_path / "mine.py"
        path.write_text(HEAD + "".join(f"        {line}\n" for line in [*lines.splitlines(), "return s"]))
        return runpy.run_path(str(path))["Mine"](EDGE)

    return instance


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("m.require(m.sum(s) in {1, 2})", "m.any(x == v for v in values)"),
        ("m.require(m.path(self.graph) != m.path(self.graph))", "p.uses[e] != q.uses[e]"),
        ("m.require(m.choice('a', [0]) != m.choice('a', [0]))", "c[v] != d[v]"),
        ("m.require(m.sum({'a': 5}.get(v, 0) for v in s) >= 1)", "for v in items"),
        ("m.require(m.at_most(1, s), 'too many')", "requirements already"),
        ("m.require(not m.acyclic(self.graph, s))", "requirements already"),
        ("m.require(s['a']) or m.require(s['b'])", "requirements already"),
        ("m.require(s['a'] * ~self.graph.has_edge('a', 'b') <= 0)", "write `not`"),
        ("m.require(m.sum(3 * ~(v == 'a') * s[v] for v in 'ab') <= 0)", "write `not`"),
        ("m.require(m.any(s[v] for v in 'ab' if ~(v in ('a',))))", "write `not`"),
        ("m.require(s['a'] * ~[0, 1][1] <= 0)", "write `not x`"),
        ("m.require(m.assignment(Formula(2, []))[~1])", "-x for the opposite"),
        ("s['a'] | s['b']", "never required"),
        ("m.sum(s) <= 1", "never required"),
        ("s['a'].implies(s['b'])", "never required"),
        ("[~s[v] for v in 'ab']", "never required"),
        ("s['a']", "never required"),
        ("(lambda v: s[v])('a')", "never required"),
        ("(lambda v: ~s[v])('a')", "never required"),
        ("m.require(s['a'] * ~np.int64(1) <= 0)", "write `not x`"),
        ("m.require(s['a'] * (~(1 == 1) & ~(1 == 2)) <= 0)", "write `not`"),
        ("m.require(s['a'] & ~(1 == 1))", "`not` for ~"),
        ("(m.require(s[v]) for v in 'ab')", "write a for loop"),
        ("map(m.require, s)", "write a for loop"),
        ("m.require(s[v] for v in 'ab')", "m.all(...)"),
        ("m.require(s)", "item by item"),
        ("m.require(None)", "got NoneType"),
        ("m.require(s['a'], s['b'])", "one condition and a text"),
        ("m.require(s['a'], 1 == 2)", "one condition and a text"),
        ("m.require(1 in {s['a'], s['b']})", "cannot be a key"),
        ("m.require(len({x for x in s}) == 2)", "cannot be a key"),
        ("m.require(len(set(s)) == 2)", "cannot be a key"),
        ("own, table = {s['a']: 1}, {1: 5}; m.require(table.get(s['a'], 0) > 0)", "cannot be a key"),
        ("own, table = {s['a']: 1}, {1: 5}; m.require(s['a'] in table)", "cannot be a key"),
        ("own, table = {s['a']: 1}, Counter([1]); m.require(table[s['a']] > 0)", "cannot be a key"),
        ("own, table = {s['a']: 1}, defaultdict(int); m.require(table[s['a']] > 0)", "cannot be a key"),
        ("tables = {s['a']: Counter([1])}; m.require(tables[s['a']][s['a']] > 0)", "cannot be a key"),
        ("table = {}; m.require(table.get(s['a'], 0) > 0)", "cannot be a key"),
        ("m.require(dict([(1, 5)]).get(s['a'], 0) > 0)", "cannot be a key"),
        ("load = {0: 0, 1: 0}; load[s['a']] = 1", "cannot be a key"),
        ("names = {m.choice('a', 'xy')['a']: 'a'}", "cannot be a key"),
        ("m.require(len({s[v]: v for v in 'ab'}) == 2)", "loop over the dict"),
        ("m.require(1 in {s[v]: v for v in 'ab'}.keys())", "loop over the dict"),
        ("m.require((1, 'a') not in {(s[v], v): v for v in 'ab'})", "loop over the dict"),
        ("m.require({s[v]: v for v in 'ab'}.get(1) == 'a')", "loop over the dict"),
        ("m.require(str(s['a']) == '1')", "is not its value"),
        ("m.require(f'v{m.sum(s)}' == 'v1')", "is not its value"),
        ("m.require({'1': True}.get(str(s['a']), False))", "is not its value"),
        ("m.connected(self.graph, [s['a']])", "cannot be a key"),
        ("m.require(s[m.choice('a', 'ab')['a']])", "cannot be a key"),
        ("m.require(repr(s['a']) == '1')", "is not its value"),
        ("m.require(str(s['a']) == str(s['b']))", "is not its value"),
        ("m.require(m.choice('a', [0, 1])['a'] == range(2))", "no value of the type range"),
        ("m.require(m.choice('a', [0, 1])['a'] != '0')", "no value of the type str"),
        ("m.require(m.choice('a', [0, 1])['a'] == (0, 1))", "no value of the type tuple"),
        ("m.require(s['a']), s['b']", "never required"),
        ("{v: ~s[v] for v in 'ab'}", "never required"),
        ("filter(m.require, s)", "write a for loop"),
        ("starmap(m.require, zip(s))", "write a for loop"),
        ("m.acyclic(self.graph, complaint=s['a'])", "one condition and a text"),
        ("m.connected(self.graph, complaint=s['a'])", "one condition and a text"),
        ("m.at_most(1, s, 1 == 2)", "one condition and a text"),
        ("m.require(len(dict.fromkeys(s)) == 2)", "loop over the dict"),
        ("m.choice('a', s)", "cannot be a key"),
        ("m.at_most(1, {s['a'], s['b']})", "use a list"),
        ("m.require(np.any({s['a']}))", "cannot be a key"),
        ("m.require(m.require(True) == None)", "requirements already"),
        ("with suppress(ValueError): [1, 2].index(m.sum(s))", "no truth value"),
        ("with suppress(Exception): m.require(s['a'] * ~(1 == 1) <= 0)", "write `not`"),
        ("with suppress(Exception): m.require('a' in s)", "subset[item]"),
        ("m.minimise(m.sum(s))", "minimize, maximize"),
        ("m.require(m.sum(s) % 2 == 1)", "list the cases"),
        ("m.require(s[w])", "NameError: name 'w' is not defined"),
        ("m.require(s.weight({'a': 1}) > 0)", "KeyError: 'b'"),
        ("raise SystemExit(0)", "SystemExit"),
    ],
)
def test_a_slip_is_named_with_its_line_and_instance(written, line, advice):
    with pytest.raises(ModelError) as raised:
        solve(written(line))
    assert f"mine.py, line 8, `{line}`: " in str(raised.value)
    assert advice in str(raised.value)
    assert str(raised.value).endswith("The instance is Mine(graph=Graph(vertices=('a', 'b'), edges=(('a', 'b'),)))")


@pytest.mark.parametrize("returned", ["", "~s", "m.any(s)", "list(s)", "s, s", "[]", "m.require(True)", "(yield s)"])
def test_a_model_that_returns_something_else_is_named_by_its_head(written, returned):
    with pytest.raises(ModelError, match=r"mine\.py, line 6, .* must return"):
        solve(written(f"return {returned}"))


@pytest.mark.parametrize(
    "lines",
    [
        "m.require(-2 * s['a'] - s['b'] == -2)",
        "m.require(s['ba'[~0]] & ~s['b'])\nm.require(7 & ~1 == 6)",
        "m.require(m.sum(s[v] * ~np.bool_(v == 'b') for v in 'ab') == 1)\nm.at_most(1, s)",
        "[m.require(c) for c in (s['a'], ~s['b'])]\n_ = m.any(s)",
        "known = {}\nknown.setdefault('a', s['a'] > s['b'])\nm.require(known['a'], None)",
        "def need(c):\n    m.require(c)\n    return c\nneed(s['a'] & ~s['b'])",
        "m.require(m.any({s['a'], False}) & m.all({~s[v] for v in 'b'}))",
        "m.require(s['a'], 7), m.at_most(1, s, ('a', 'b'))",
        "m.require(m.sum(k * n for k, n in dict.fromkeys(s, 2).items()) == 2)\nm.require(s['a'])",
        "m.require(s['a'] > s['b'], ', '.join(sorted(map(str, s))))",
        "if s != None and not s == None: m.require(s['a'] > s['b'])",
        "with suppress(TypeError): len(s)\nwith suppress(InputError): s['c']\nm.require(s['a'] > s['b'])",
        "try: s['a']\nexcept InputError: m.require(False)\nm.require(s['a'] > s['b'])",
        "m.exactly(3, [2, s['a']])\nm.at_most(1, [0, True, s['b']])",
    ],
)
def test_a_right_model_that_looks_alike_keeps_its_meaning(written, lines):
    assert solve(written(lines)).certificate == ["a"]


@cache
def is_far(graph, v):
    return ~graph.has_edge("a", v)


class Helpers(GraphProblem):
    def method(self):
        return ~self.graph.has_edge("a", "b")

    @staticmethod
    def static():
        return ~("a" in EDGE)

    @property
    def plain(self):
        return ~(self.graph.order == 2)

    @cached_property
    def kept(self):
        return ~(self.graph.order == 2)


def stated(model, base=GraphProblem, **members):
    return type("Stated", (base,), {"model": model, **members})(EDGE)


@pytest.mark.parametrize(
    "helper",
    [lambda p: p.method(), lambda p: p.static(), lambda p: p.plain, lambda p: p.kept, lambda p: is_far(p.graph, "b")],
)
def test_helpers_are_guarded_only_while_the_model_runs(helper):
    own_code = Helpers.method.__code__
    with pytest.raises(ModelError, match=r"`return ~.*write `not`"):
        solve(stated(lambda self, m: helper(self), Helpers))
    assert Helpers.method.__code__ is own_code


HELD = {"far": partial(lambda graph, v: ~graph.has_edge("a", v), EDGE)}


def test_a_helper_in_a_table_is_guarded():
    with pytest.raises(ModelError, match="write `not`"):
        solve(stated(lambda self, m: HELD["far"]("b")))


def test_a_class_that_only_occurs_in_some_annotation_is_left_alone():
    class Unrelated:
        def flipped(self, mask):
            return ~mask

    class Annotating:
        held: ClassVar[Unrelated]

    def model(self, m):
        assert self.unrelated.__code__ is self.own_code
        return m.subset("a")

    instance = stated(model)
    vars(instance).update(unrelated=Unrelated.flipped, own_code=Unrelated.flipped.__code__)
    model_of(instance)


def test_a_model_that_nests_too_deeply_is_refused():
    def parity(self, m):
        m.require(reduce(xor, chosen := m.subset(range(2000))))
        return chosen

    with pytest.raises(ModelError, match=r"test_errors\.py, line .* nest too deeply"):
        solve(stated(parity))


def test_a_file_that_has_changed_since_it_was_loaded_is_not_run(written):
    loaded = written("m.require(s['a'] & ~s['b'])")
    written("m.require(s['b'] & ~s['a'])")
    with pytest.warns(UserWarning, match=r"Mine\.model is missing or has changed") as warned:
        assert solve(loaded).certificate == solve(loaded).certificate == ["a"]
    assert len(warned) == 1


@pytest.fixture
def run_cell(monkeypatch):
    """Runs a text as a notebook does, and returns the notebook's names."""
    names, numbers = {"__name__": __name__}, count(1)

    def run(cell, flags=0):
        file = f"cell-{next(numbers)}"
        monkeypatch.setitem(linecache.cache, file, (len(cell), None, cell.splitlines(keepends=True), file))
        for statement in ast.parse(cell).body:
            exec(compile(ast.Module([statement], []), file, "exec", flags), names)
        return names

    return run


@pytest.mark.parametrize("flags", [0, __future__.annotations.compiler_flag])
def test_a_notebook_cell_is_guarded(run_cell, flags):
    names = run_cell(HEAD + "        m.require(np.sum([1]) * ~(1 == 1) * s['a'] <= 0)\n        return s\n", flags)
    with pytest.raises(ModelError, match=r"cell-1, line 8.*write `not`"):
        solve(names["Mine"](EDGE))


@pytest.mark.parametrize(
    ("call", "change"),
    [
        ("far()", "def far(): return ~(1 == 1)"),
        ("far()", "far.__code__ = (lambda: ~(far is far)).__code__"),
        ("Mine.far()", "Mine.far = lambda: ~(far is far)"),
        ("table[0]()", "table[0] = lambda: ~(far is far)"),
    ],
)
def test_a_helper_that_changes_after_the_first_solve_is_guarded(run_cell, call, change):
    names = run_cell(HEAD + f"        m.require({call} * s['a'] >= 0)\n        return s\n")
    run_cell("def far(): return False\nMine.far, table = far, [far]")
    assert solve(names["Mine"](EDGE)).status == "yes"
    run_cell(change)
    with pytest.raises(ModelError, match=r"cell-3, line 1.*write `not`"):
        solve(names["Mine"](EDGE))


def test_a_model_can_be_solved_within_itself():
    def model(self, m):
        if self.graph.order == 2:
            solve(type(self)(Graph("a")))
            return ~self.graph.has_edge("a", "b")
        return m.subset("a")

    with pytest.raises(ModelError, match="write `not`"):
        solve(stated(model))


def test_a_model_whose_assert_pytest_has_rewritten_is_guarded():
    def model(self, m):
        assert self.graph.order
        return ~self.graph.has_edge("a", "b")

    with pytest.raises(ModelError, match="write `not`"):
        solve(stated(model))


@pytest.mark.parametrize("other", [5, np.int64(5), 0.5, None, "b", ("z",), "item"])
def test_a_choice_may_be_compared_with_a_likely_value_that_is_not_on_offer(other):
    def model(self, m):
        chosen = m.choice({"item": [0, 1], "second": [("x",)]})
        m.require(chosen["item"] != other)
        return chosen

    assert solve(stated(model)).status == "yes"


@pytest.mark.parametrize(
    "use",
    [
        lambda m, other: m.require(m.sum(other) >= 1),
        lambda m, other: m.require(~other["c"]),
        lambda m, other: m.acyclic(EDGE, {"a": other["a"]}),
        lambda m, other: m.connected(EDGE, among={"a": other["a"]}),
    ],
)
def test_an_unknown_of_another_model_is_refused(use):
    def model(self, m):
        chosen = m.subset("ab")
        use(m, Model().subset("abc"))
        return chosen

    with pytest.raises(ModelError, match="an unknown of another one"):
        solve(stated(model))


class OwnError(Exception):
    def __init__(self, code, text):
        super().__init__(text)
        self.code = code


def raising(error):
    def method(self, argument):
        raise error

    return method


@pytest.mark.parametrize(
    "error", [KeyError("k"), NameError("n"), FileNotFoundError(2, "f"), RecursionError(), OwnError(3, "own")]
)
def test_an_exception_keeps_its_class_and_can_leave_a_worker(error):
    with pytest.raises(type(error)) as raised:
        solve(stated(raising(error)))
    assert (raised.value.__cause__, vars(raised.value)) == (error, vars(error))
    sent = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(sent, ModelError)
    assert str(sent) == str(raised.value)
    assert str(sent).startswith(f"{__file__}, line")


@pytest.mark.parametrize("error", [InvalidCertificate("no"), StopIteration(), ExceptionGroup("two", [KeyError()])])
def test_an_exception_cannot_pass_for_an_answer(error):
    with pytest.raises(ModelError) as raised:
        stated(raising(error)).check([])
    assert not isinstance(raised.value, InvalidCertificate | StopIteration)


@pytest.mark.parametrize("error", [LimitError("large"), MemoryError(), KeyboardInterrupt()])
def test_limits_pass_through(error):
    with pytest.raises(type(error)) as raised:
        model_of(stated(raising(error)))
    assert raised.value is error


def test_what_stops_a_growing_model_passes_through():
    with pytest.raises(OwnError) as raised:
        model_of(stated(lambda self, m: m.subset(range(5000))), lambda size: raising(OwnError(0, ""))(None, size))
    assert type(raised.value) is OwnError


@pytest.mark.parametrize(
    ("check", "cause"),
    [
        (lambda self, chosen: chosen["a"], "TypeError: list indices"),
        (lambda self, chosen: np.array([True, True]), "ValueError: The truth value"),
        (lambda self, chosen: sys.exit(), "SystemExit"),
        (lambda self, chosen: False, "the two statements of Stated disagree"),
    ],
)
def test_a_checker_that_fails_on_a_solvers_certificate_is_named(check, cause):
    with pytest.raises(ModelError, match=rf"test_errors\.py, line {check.__code__.co_firstlineno}, .*: {cause}"):
        solve(stated(lambda self, m: m.assignment(Formula(1, [])), check=check))


def test_the_toolkits_own_faults_are_not_the_users(monkeypatch):
    monkeypatch.setattr(VertexCover, "check", lambda self, certificate: False)
    with pytest.raises(SolverFault) as raised:
        solve(VertexCover(EDGE, 1))
    assert not isinstance(raised.value, ModelError)


def test_a_single_unknown_that_a_helper_stores_and_returns_may_be_dropped(written):
    line = "kept = []; (lambda c: kept.append(c) or c)(s['a']); m.require(m.all(kept))"
    assert "a" in solve(written(line)).certificate
