"""Whatever a function changes among the things that it can read is noticed, and its variable is named."""

import pytest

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
        ("x = {1: 1}", "x[1] = 2", "x"),
        ("x = {1: 1}", "x[2] = x.pop(1)", "x"),
        ("x = set()", "x.add(1)", "x"),
        ("x = collections.deque()", "x.append(1)", "x"),
        ("x = bytearray(1)", "x[0] = 1", "x"),
        ("x = ([{1: []}],)", "x[0][0][1].append(1)", "x"),
        ("x = []; x.append(x)", "(lambda: x.append(1))()", "x"),
        ("x = iter([1])", "next(x)", "x"),
        ("x = itertools.count()", "next(x)", "x"),
        ("x = (i for i in itertools.repeat(1))", "next(x)", "x"),
        ("x = random.Random(0)", "x.random()", "x"),
        ("x = [].append", "x(1)", "x"),
        ("x = functools.partial(list.append, [])", "x(1)", "x"),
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
        ("import re", "re.compile('not seen before')", None),
        ("from re import compile", "compile('nor this one')", None),
        ("x = [10**9]", "x[0] = int(str(x[0]))", None),
    ],
)
def test_a_change_is_named(setup, line, variable):
    assert change(setup, line) == variable
