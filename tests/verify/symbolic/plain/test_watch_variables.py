"""The ways in which the facts reach a variable, and the ways in which they do not. Marked lines depend on them."""

import pytest

from tests.verify.symbolic.plain.watched import COVERS, untested

EDGES = "m = len(graph.edges)\n"


@pytest.mark.parametrize(
    ("start", "change"),
    [
        ("[1] * 2", "x.pop(m % 2)"),
        ("collections.deque([1])", "m and x.popleft()"),
        ("{0: 0}", "m and x.popitem()"),
        ("set()", "x.add(m)"),
        ("[]", "x.append(m)"),
        ("[]", "x.extend([m])"),
        ("set()", "x.update([m])"),
        ("list(range(9))", "x.remove(m)"),
        ("[1]", "m and heapq.heappop(x)"),
        ("[]", "bisect.insort(x, m)"),
        ("[0]", "m and random.shuffle(x)"),
        ("iter([1])", "m and next(x)"),
        ("Exception()", "setattr(x, 'y', m)"),
    ],
)
def test_a_call_that_changes_an_object_counts_even_if_its_result_is_used(start, change):
    found, marked = untested(f"{EDGES}x = {start}\n_ = {change}\nassert x is not None  # here")
    assert found == marked


@pytest.mark.parametrize(
    "body",
    [
        "x = []\nx.insert(0, m)\nassert x  # here",
        "x = [0]\n_ = x.count(m)\nassert x",
        "x = [0]\nmax(x, [m])\nassert x",
        "x, y = [], [1]\nheapq.heappush(x, y * m)\nassert y",
        "x, y = [], [1]\nm and heapq.heappush(x, y)\nassert y",
        "[].append(1)\nassert source.size",
        "with nullcontext(m + 1) as x:\n    pass\nassert x  # here",
        "match [1, m]:\n    case [*x]:  # here\n        pass\nassert x  # here",
        "match {1: m}:\n    case {**x}:  # here\n        pass\nassert x  # here",
        "[x, y] = 1, m\nassert x",
        "[x, y] = 1, m + 1\nassert y  # here",
        "x, y = divmod(m + 9, 2)\nassert x  # here",
        "try:\n    graph.edges[1]\nexcept IndexError as x:\n    assert x.args  # here",
        "x, i = [0], 0\nfor x[i] in range(m):\n    pass\nassert i == 0",
        "x, *y, z = 1, 1, 1, m + 1\nassert z  # here",
        "x, y, z = *[1, m + 1], 1\nassert y  # here",
        "x, y = [1, m + 1]\nassert y  # here",
        "x = [0]\ny = x\ny[0] = m\nassert x  # here",
        "x = {}\ny = x\ny[m] = 0\nassert x  # here",
        "x = [1]\ny = x\ny = m\nassert x",
        "x = [[1]]\ny = x[0]\ny.append(m)\nassert x  # here",
        "x = {0: [1]}\nx.get(0).append(m)\nassert x  # here",
        "x = collections.UserList([1])\nx.data.append(m)\nassert x  # here",
        "x, y = [], [1]\nx += y\nx.append(m)\nassert y",
        "x, y = [0], [1]\nx[0] = y\nx.append(m)\nassert y",
        "x = [1]\ny = x\nz = y\nw = z\nw.append(m)\ny = z = m\nassert x  # here",
        "x = [1]\nfor y in x:\n    pass\nz = []\nz.append(m)\nassert x",
        "x = 1\n[x for x in range(m)]\nassert x",
        "[0 for x in range(m) for y in [1] if y]",
        "[0 for x in [1] for x in range(1, m) if x]  # here",
        "x = [m]\nfor x in x:\n    assert x < 17  # here",
        "for e in graph.edges:\n    x = 1\n    assert x",
        "x = 1\nfor e in graph.edges:\n    for y in [0]:\n        x = 2\nassert x  # here",
        "x = 1\nwhile m:\n    m, x = 0, 2\nassert x  # here",
        "x = 1\nmatch m:\n    case 1:\n        x = 2\nassert x  # here",
        "x = [1]\nx.append(1) if m else 0\nassert x  # here",
        "x = 1\ntry:\n    graph.edges[1]\n    x = 2\nexcept IndexError:\n    pass\nassert x  # here",
        "x = [1]\nlist(map(lambda _: x.append(1), graph.edges))\nassert x  # here",
        "x = [1]\n[x.append(1) for _ in graph.vertices]\nassert x",
        "x = 1\nif source.size:\n    x = 2\nassert x",
        "x = 1\nfor _ in range(9):\n    if source.size:\n        break\n    x = 2\nassert x",
        "x = 1\nfor _ in range(9):\n    if m:\n        pass\n    x = 2\nassert x",
        "x = 1\nfor _ in range(9):\n    if m == 1:\n        return\n    x = 2\nassert x  # here",
        "x = [1]\nfor _ in range(9):\n    if m:\n        break\nx.append(1)\nassert x",
        "def f():\n    return m + 1\nassert f()  # here",
        "def f(y):\n    return y\nf(m)\nassert f(1)",
        "x = [1]\ndef f(y):\n    return x.count(y)\nf(m)\nassert f(1)",
        "x = 1\n(lambda: (x := m))()\nassert x",
        "x = 1\ndef f():\n    x = m\nf()\nassert x",
        "x = 1\ndef f():\n    def x():\n        return m\nf()\nassert x",
        "x = 1\ndef f():\n    match m:\n        case x:  # here\n            pass\nf()\nassert x",
        "x = m + 1\ndef f():\n    [x for x in [1]]\n    assert x  # here\nf()",
        "x = m + 1\ndef f():\n    def g():\n        x = 1\n    assert x  # here\nf()",
        "x = 1\ndef f():\n    [0 for _ in [1] if (x := m)]\nf()\nassert x",
        "def f(x):\n    assert x\nif m:\n    f(1)",
        "def f(x):\n    assert x  # here\nf(1)\n[f][0](m + 1)",
        "def f(x, *y):\n    assert y  # here\nf(1, 1, m)",
        "def f(x, y, z):\n    assert y  # here\nf(*[1, m + 1], 1)",
        "def f(x, /, y):\n    assert x\n    assert y  # here\nf(1, m + 1)",
        "def f(x, y):\n    assert x\nf(y=m, x=1)",
        "def f(x, y):\n    assert x\nf(1, y=m)",
        "def f(self, x):\n    assert self\n    assert x  # here\nf(1, m + 1)",
        "x = [1]\ndef f(n):\n    x.append(1)\n    if n:\n        f(n - 1)\nf(1)\nassert x",
        "x = [1]\ndef f(y):\n    y.append(1)\nif m:\n    f(x)\nassert x  # here",
        "def f():\n    for y in [[1]]:\n        y.append(1)\n        assert y\nif m:\n    f()",
        "x = 1\nfor _ in [1]:\n    def f():\n        return 1\n    x = 2\nif m:\n    f()\nassert x",
        "for u, v in graph.edges:\n    u += 'x'\n    assert u",
        "x = [1]\ndef f():\n    x.append(1)\n    for _ in [1]:\n        if m:\n            break\nf()\nassert x",
        "for u, v in reversed(list(tuple(set(frozenset(graph.edges))))):\n    assert u",
        "for x in map(len, graph.edges):\n    assert x  # here",
        "for x in filter(None, graph.edges[:1]):\n    assert x  # here",
        "cliques = lambda g, k: g.edges\nfor x in cliques(source.graph, 2):\n    assert x",
        "cliques = lambda g, k: g.edges\nfor x in cliques(source.graph, m):\n    assert x  # here",
        "if source.size > 9:\n    construct(None)\nassert m < 17  # here",
        "if source.size > 9:\n    x = y\n    y = x\n    for i, e in enumerate(x):\n        pass",
        "global x\nif m:\n    x = 1\n    assert x  # here",
        "def f(self):\n    self.x = 1\n    assert self.x  # here\nf(Exception(m))",
        "for x in graph.edges[:1]:\n    assert x  # here",
        "for x, y in {1: m}.items():\n    assert x  # here",
    ],
)
def test_a_variable_depends_on_the_facts_if_they_can_change_it(body):
    found, marked = untested(EDGES + body)
    assert found == marked


@pytest.mark.parametrize(
    ("body", "members"),
    [
        ("B.f(1, m)", "@classmethod\ndef f(cls, x, y):\n    assert x"),
        ("B.f(1, m + 1)", "@staticmethod\ndef f(x, y):\n    assert x\n    assert y  # here"),
        ("b = B()\nb.f(m)\nassert b.x  # here", "def f(self, m):\n    self.x = [1]\n    self.x.append(m)"),
        ("b = B()\nb.f(m)\nassert b.x  # here", "def f(self, m):\n    if m:\n        self.x = 2\nx = 1"),
        ("B().f(1, m + 1)", "def f(self, x, y):\n    assert x\n    assert y  # here"),
        ("b = B(1)\nb.__init__(m + 1)", "def __init__(self, m):\n    assert m  # here"),
        ("B(1)", "def __init__(self, m):\n    vars(self)\n    assert m  # here"),
        ("B(m + 1)", "def __init__(self, m):\n    assert m  # here"),
        ("b = B()\nb.x = m + 1\nf = lambda: b.x\nassert f()  # here", "pass"),
    ],
)
def test_the_facts_reach_methods_and_fields(body, members):
    found, marked = untested(EDGES + body, "class B:\n    " + members.replace("\n", "\n    "))
    assert found == marked


@pytest.mark.parametrize(
    "body",
    [
        "assert list(source.sets) and sorted(source.sets)",
        "assert len(source.sets['X']) < 9  # here",
        "assert [X for X in source.sets]",
        "x = [X for X in source.sets if source.sets[X]]\nassert len(x) < 9  # here",
        "for u in source.sets['XY'[len(source.sets['Y'])]]:\n    assert u  # here",
        "x = type('Other', (), {'sets': source.sets['X']})\nassert len(x.sets) < 9  # here",
    ],
)
def test_only_the_sources_own_sets_have_fixed_names(body):
    found, marked = untested(body, instances=COVERS)
    assert found == marked
