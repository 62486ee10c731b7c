"""Whatever a function changes among the things that it can read is noticed, and its variable is named."""

import sys
from types import ModuleType

import pytest

import reductions
from reductions.rules.state import State


def change(setup, line):
    imports = "import collections, functools, itertools, random, types"
    exec(f"{imports}\n{setup}\ndef f(): {line}", names := {"__name__": "cell"})
    state = State(names["f"], {})
    assert state.change() is None
    names["f"]()
    return state.change()


@pytest.mark.parametrize(
    ("setup", "line", "variable"),
    [
        ("x = 0", "global x; x += 1", "x"),
        ("x = 0", "global x; del x", "x"),
        ("", "global x; x = 0", "x"),
        ("x = {1: 1}", "x[1] = 2", "x"),
        ("x = {1: 1}", "x[2] = x.pop(1)", "x"),
        ("x = [1]", "x[0] = 1.0", "x"),
        ("class A: pass\nx = frozenset([A()])", "[*x][0].a = 1", "x"),
        ("x = set()", "x.add(1)", "x"),
        ("x = collections.deque()", "x.append(1)", "x"),
        ("x = bytearray(1)", "x[0] = 1", "x"),
        ("x = ([{1: []}],)", "x[0][0][1].append(1)", "x"),
        ("x = []; x.append(x)", "(lambda: x.append(1))()", "x"),
        ("x = iter([1])", "next(x)", "x"),
        ("x = itertools.count()", "next(x)", "x"),
        ("x = (i for i in itertools.repeat(1))", "next(x)", "x"),
        ("x = (i for i in range(9)); next(x)", "next(x)", "x"),
        ("def g(): yield; yield\nx = g()", "next(x)", "x"),
        ("x = random.Random(0)", "x.random()", "x"),
        ("x = [].append", "x(1)", "x"),
        ("x = functools.partial(list.append, [])", "x(1)", "x"),
        ("x = functools.partial([].append)", "x(1)", "x"),
        ("x = functools.partial(lambda a: a.append(1), a=[])", "x()", "x"),
        ("y = []; x = types.MethodType(lambda self: y.append(1), 1)", "x()", "y"),
        ("x = types.SimpleNamespace(a=0)", "x.a = 1", "x"),
        ("x = types.ModuleType('m'); x.a = x.b = 0\ndef g(): x.b = 1", "x.a; g()", "x.b"),
        ("class A: __slots__ = ('a',)\nx = A()", "x.a = 1", "x"),
        ("class A:\n    def g(self): y.append(1)\nx, y = A(), []", "x.g()", "y"),
        ("def g(a=[]): a.append(1)", "g()", "a default argument"),
        ("def g(*, a=[]): a.append(1)", "g()", "a default argument"),
        ("g = (lambda a: lambda: a.append(1))([])", "g()", "a"),
        ("y = []\n@functools.cache\ndef g(): y.append(1)", "g()", "y"),
        ("", "f.a = 1", "its own attributes"),
        ("x = []\nfor _ in range(3000): x = [x]", "x", None),
        ("@functools.cache\ndef g(): return 1", "g()", None),
        ("x = types.ModuleType('lazy'); x.__getattr__ = lambda name: vars(x).setdefault(name, 1)", "x.a", None),
        ("import copy\nclass A: pass", "copy.copy(A())", None),
        ("class A: __slots__ = ('__dict__',)", "A()", None),
        ("import re", "re.compile('not seen before')", None),
        ("from re import compile", "compile('nor this one')", None),
        ("x = types.ModuleType('m'); y = types.ModuleType('n'); x.a = y.a = 0", "x.a; y.a = 1", "y.a"),
        ("x = types.ModuleType('m'); y = types.ModuleType('n'); x.a = y.a = 0", "x.a = 1; y.a", "x.a"),
        ("x = [10**9]", "x[0] = int(str(x[0]))", None),
    ],
)
def test_a_change_is_named(setup, line, variable):
    assert change(setup, line) == variable


def test_a_constant_is_watched_under_its_name():
    state = State(lambda: None, {"memo": (memo := [])})
    memo.append(1)
    assert state.change() == "memo"


@pytest.mark.parametrize(
    ("rules_module", "helpers_module", "folder", "is_followed"),
    [
        ("cell", "helpers", "own", True),
        ("cell", "helpers", "site-packages", False),
        ("kit.main", "kit", "site-packages", True),
        ("cell", "verify.helpers", None, True),
        ("cell", "problems.helpers", None, False),
        ("cell", "reductions.helpers", None, False),
        ("reductions.clique", "reductions.helpers", None, True),
        ("reductions.clique", "reductions.rules.helpers", None, False),
        ("reductions.clique", "reductions.reduction.helpers", None, False),
        ("cell", "turtledemo", None, False),  # a part of Python that is not loaded
    ],
)
def test_whose_helpers_are_followed(monkeypatch, tmp_path, rules_module, helpers_module, folder, is_followed):
    helpers = ModuleType(helpers_module)
    if folder:
        helpers.__file__ = str(tmp_path / folder / "helpers.py")
        monkeypatch.setitem(sys.modules, helpers_module, helpers)
    exec("seen = []\ndef g(): seen.append(1); g.calls = 1", vars(helpers))
    exec("def f(): g()", names := {"__name__": rules_module, "g": helpers.g})
    state = State(names["f"], {})
    names["f"]()
    assert (state.change() is not None) == is_followed


def test_what_is_inherited_is_watched():
    class Base:
        __slots__ = ("seen",)
        calls = 0

    class Memory(Base):
        __slots__ = ()

    memory = Memory()
    for owner, name in ((memory, "seen"), (Base, "calls")):
        state = State(lambda: memory, {})
        assert state.change() is None
        setattr(owner, name, 1)
        assert state.change() == "memory"


def test_an_import_is_no_state_of_a_chains_question(monkeypatch):
    chain = reductions.get("multicolored-independent-set+embedding/moral-v")
    state = State(chain.construct.declared[-1].function, {})
    monkeypatch.setitem(sys.modules, "loaded_late", ModuleType("loaded_late"))
    assert state.change() is None
