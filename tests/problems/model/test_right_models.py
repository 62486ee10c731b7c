"""Ordinary Python in a model keeps its meaning. Each model here says: choose "a", and not "b"."""

import runpy

import pytest

from problems import Graph, GraphProblem, InvalidCertificate
from solvers import solve

EDGE = Graph("ab", ["ab"])
HEAD = """\
import collections, contextlib, copy, dataclasses, enum, functools, itertools, logging, operator, types
import numpy as np
from problems import *

COST, CALLS = {"a": 1, "b": -1}, 0

def logged(function):
    @functools.wraps(function)
    def wrapper(*arguments):
        print(function.__name__, *arguments)
        return function(*arguments)
    return wrapper

class Base(GraphProblem):
    runs = []

    def model(self, m):
        return m.subset(self.graph.vertices)

    @logged
    def only(self, first, second):
        return first & ~second

    @classmethod
    def __private(cls, mask):
        return ~mask & 3

    def mask(self):
        return self.__private(2)

class Mine(Base):
    def model(self, m):
        s = super().model(m)
        a, b = s
"""
RIGHT = [
    "print(a, s, [b], m.sum(s), f'{a} {s!s:>9} {b!r}', '%s' % a)\nm.require(a > b, f'{a} is not above {b}')",
    "logging.warning(a)\nlogging.warning('%s', b)\nm.require(a > b, str(a))",
    "unused = a | b\nm.require(a > b)",
    "m.at_most(5, [2, 3])\nm.at_least(5, [2, 3])\nm.exactly(4 + a - b, (2, 3))",
    "m.require(m.sum(x * w for x, w in {s[v]: COST[v] for v in 'ab'}.items()) == 1)",
    "cost = {s[v]: COST[v] for v in 'ab'}\nm.require(m.sum(x * cost[x] for x in cost) == 1)",
    "cost = {a: 1, b: -1}\nfor _ in range(300):\n    m.require(a * cost[a] + b * cost[s['b']] == 1)",
    "for _ in range(300):\n    cost = dict(zip(s, [1, -1]))\nm.require(m.sum(x * cost[x] for x in list(cost)) == 1)",
    "cost = {}\nfor v in 'ab':\n    cost[s[v]] = 0\n    cost[s[v]] += COST[v]\nm.require(a * cost[a] > -b * cost[b])",
    "own = types.SimpleNamespace(names={s: 'a'})\nm.require(s[own.names[s]] > b)",
    "@functools.cache\ndef above(x, y):\n    return x > y\nm.require(above(a, b) & above(a, b))",
    "m.require(self.only(a, b))\nm.require(self.mask() == 1)",
    "parts = []\ndef add(c):\n    parts.append(c)\n    return c\nadd(a | b)\nadd(~b)\nm.require(m.all(parts))",
    "def gadget(x, y):\n    m.require(x > y)\n    return x | y\ngadget(a, b)\n[gadget(a, b) for _ in 'ab']",
    "@functools.cache\ndef up_to(i):\n    return up_to(i - 1) | b if i else a\nup_to(3)\nm.require(up_to(2) > b)",
    "rest = iter([b, a])\nnext(rest)\nstack = [~b, a & b]\nstack.pop()\nm.require(next(rest) & stack[0])",
    "(above := a > b)\nm.require(above)",
    "m.require(m.all(c for v in 'ab' if (c := s[v] == (v == 'a')) is not None))",
    "for v in 'ab':\n    match v:\n        case 'a': m.require(s[v])\n        case _: m.require(~s[v])",
    "global CALLS\nCALLS += 1\nself.runs.append(a)\nm.require(self.runs[-1] > b)",
    "total = 0\ndef add(x):\n    nonlocal total\n    total += x\nadd(a)\nadd(-b)\nm.require(total == 1)",
    "def gather(c, found=[]):\n    found.append(c)\n    return found\ngather(~b)\nm.require(m.all(gather(a)))",
    "m.require(m.all(f() for f in [lambda v=v: s[v] ^ (v == 'b') for v in 'ab']))",
    "m.require(np.array([1, -1]) @ np.array(list(s)) == np.int64(1))",
    "far = ~np.array([True, False])\nm.require(m.all(x != f for x, f in zip(s, far)))",
    "m.require(m.all(~np.array([~a, b], object)))",
    "m.require(m.all(x == bool(~0b10 >> i & 1) for i, x in enumerate(s)))",
    "mask = 3\nmask &= ~(1 << 1)\nm.require(a - b == mask)\nm.require(~np.uint8(254) * a == 1)",
    "F = enum.IntFlag('F', 'A B')\nm.require(a - b == int(~F.B))\nm.require((~F.B).name == 'A')",
    "for v in 'ab':\n    m.require(s[v] if ~self.graph.has_edge('a', v) & (v in 'ab') else ~s[v])",
    "for x, y in itertools.combinations(s, 2):\n    m.require(x > y)",
    "m.require(list(itertools.accumulate(s))[-1] == 1)\nm.require(functools.reduce(operator.and_, [a, ~b]))",
    "low, high = (x for _, x in sorted(zip('ab', s), key=lambda p: COST[p[0]]))\nm.require(high > low)",
    "@dataclasses.dataclass\nclass Pair:\n    x: object\n    y: object\np = Pair(a, b)\nprint(p)\nm.require(p.x > p.y)",
    "def parts():\n    yield a\n    yield from [~b]\nlist(map(m.require, parts()))",
    "with contextlib.suppress(InputError):\n    m.require(s['z'])\nm.require(copy.deepcopy({'x': a})['x'] > b)",
    "by = collections.defaultdict(list)\nby[1].append(a)\nif 1 in by and len(by):\n    m.require(by.get(1)[0] > b)",
    "len(COST) > 1 and m.require(a)\nm.require(~b) if 'b' in self.graph else None",
    "odd = a\nfor _ in range(2000):\n    odd ^= b\n    m.require(odd)\nm.require(~b)",
]


def source(lines):
    return HEAD + "".join(f"        {line}\n" for line in [*lines.splitlines(), "return s"])


@pytest.mark.parametrize("has_text", [True, False])
@pytest.mark.parametrize("lines", RIGHT)
@pytest.mark.filterwarnings("ignore:the source text of")
def test_a_right_model_has_its_one_certificate(tmp_path, lines, has_text):
    if has_text:
        (path := tmp_path / "mine.py").write_text(source(lines))
        names = runpy.run_path(str(path))
    else:
        exec(source(lines), names := {"__name__": __name__})
    instance = names["Mine"](EDGE)
    assert solve(instance).certificate == ["a"]
    for other in ([], ["b"], ["a", "b"]):
        with pytest.raises(InvalidCertificate) as raised:
            instance.check(other)
        assert type(raised.value.args[0]) is str


def test_a_model_that_pytest_has_rewritten_may_loop_over_a_choice_and_label_it():
    class Jobs(GraphProblem):
        def model(self, m):
            machine = m.choice(range(2), "xy")
            wanted = {one == name: name for name, one in zip("yx", machine, strict=False)}
            for condition in wanted:
                assert wanted[condition] in "xy"
                m.require(condition)
            return machine

    assert solve(Jobs(EDGE)).certificate == {0: "y", 1: "x"}
