"""Shortcuts without a branch: tables, and truth values as numbers. The graphs have 0, 1, 3 and 4 edges."""

import pytest

from tests.verify.symbolic.plain.watched import GRAPHS, compiled, program, untested, watched
from verify.symbolic.plain.watch.branches import Watch

EDGES = "m, n = len(graph.edges), graph.order\n"
NUMPY = "import numpy\n"


def findings(body, instances=GRAPHS):
    return [branch.finding for branch in watched(program(EDGES + body), instances).untested()]


@pytest.mark.parametrize(
    ("body", "finding"),
    [
        ("[1, 1, 2, 1, 1][m]", "`m` was never 2"),
        ("'aabaa'[m]", "`m` was never 2"),
        ("[1, 1, 1, 1, 1].pop(m)", "`m` was never 2"),
        ("{17: n - 1}.get(m, n)", "`m` was never 17"),
        ("{17: n - 1}.pop(m, n)", "`m` was never 17"),
        ("{17: n - 1}.setdefault(m, n)", "`m` was never 17"),
        ("{17: graph.edges}.get(m)", "`m` was never 17"),
        ("dict.fromkeys(range(17, 500)).get(m)", "`m` was never 100"),
        ("x = collections.Counter({17: 1})[m]", "`m` was never 17"),
        ("collections.defaultdict(lambda: str, {17: repr})[m](graph)", "`m` was never 17"),
        ("[1, 17].count(m)", "`m` was never 17"),
        ("[17, m].index(m)", "`m` was never 17"),
        ("{1, 17}.__contains__(m)", "`m` was never 17"),
        ("x = m in frozenset([1, 17])", "`m` was never 17"),
        ("x = [m, [1]] not in ([1, [1]], [17, [1]])", "`[m, [1]]` was never (17, (1,))"),
        ("x = (m, [1]) in [(1, [1]), (17, [1])]", "`(m, [1])` was never (17, (1,))"),
        ("x = {m} in [{1}, {17}]", "`{m}` was never frozenset({17})"),
        ("x = {m: 0} in [{1: 0}, {17: 0}]", "`{m: 0}` was never '{17: 0}'"),
        ("list(map({17: 0}.get, [m]))", "`{17: 0}.get` was never asked for 17"),
        ("sorted([m], key=[1, 1, 2, 1, 1].__getitem__)", "`[1, 1, 2, 1, 1].__getitem__` was never asked for 2"),
        ("getattr(type('Cases', (), {'x17': 0}), f'x{m}', 1)", "`f'x{m}'` was never 'x17'"),
        ("[[1, 1], [2, 1]][m // 4][m % 2]", "`m % 2` was never 1"),
        ("row = [[1, 1], [2, 1]][m // 4]\nrow[m % 2]", "`m % 2` was never 1"),
        ("[[[1, 1]], [[2, 1]]][m // 4][0][m % 2]", "`m % 2` was never 1"),
        (NUMPY + "numpy.ones((2, 2))[m // 4][m % 2]", "`m % 2` was never 1"),
        (NUMPY + "numpy.ones((2, 2, 3))[m // 4, m % 2]", "`(m // 4, m % 2)` was never (1, 1)"),
        (NUMPY + "x = m in numpy.array([1, 17])", "`m` was never np.int64(17)"),
        ("for table in {1: 1}, {17: 1}:\n    table.get(m)", "`m` was never 17"),
        ("{(9,) * 30: 1}.get(m)", f"`m` was never ({'9, ' * 18}[...]"),
        ("x = (m == 1) & (m == 3)", "`(m == 1) & (m == 3)` was never true"),
        ("x = (m == 1) * (m == 3)", "`(m == 1) * (m == 3)` was always 0"),
        ("x = {m: 1}.get(17, 0)", "`{m: 1}.get(17, 0)` was always 0"),
        ("x = collections.Counter([m])[17]", "`collections.Counter([m])[17]` was always 0"),
    ],
)
def test_a_case_that_never_came_up_is_named(body, finding):
    assert findings(body) == [finding]


@pytest.mark.parametrize(
    "body",
    [
        "[1, 2][m % 2]",
        "{1: 5}.get(m, 9)",
        "[[1, 1], [2, 1]][m > 2][m % 2]",
        "[1, 2, 3][n // 2], {17: 0}.get(n), [1, 2, 3][m:]",
        "x = n - 4, n > 9, m * 0.0, m - 1, m - 4",
        "x = m in range(1, 17)",
        "x = m in iter([1, 17])",
        "x = {m} in [{1}, {3}], [m] in [[1]], {m: 0} in [{1: 0}]",
        "x = {m, 8, 0} in [{0, 8}]",
        "getattr(type('Cases', (), {'x1': 0}), f'x{m}', 1)",
        "list(map({1: 0}.get, [m]))",
        NUMPY + "numpy.ones((2, 2, 3))[int(m > 2), m % 2]",
        NUMPY + "x = m in numpy.array([1, 3])",
    ],
)
def test_a_table_whose_entries_all_came_up_is_fine(body):
    assert findings(body) == []


@pytest.mark.parametrize("use", ["n - x", "x * n", "-x", "int(x)", "n and x", "n - box.x", "None\nn -= x"])
def test_a_truth_value_that_was_put_together_is_watched_where_it_is_used(use):
    body = f"x = m == 1\nx &= m == 3\nbox = Exception()\nbox.x = x\ny = {use}"
    assert findings(body) in (["`x` was never true"], ["`box.x` was never true"])


def test_a_lookup_that_follows_the_edges_is_fine_once_the_fullest_instance_has_run():
    body = "index = {v: i for i, v in enumerate(graph.vertices)}\nfor u, v in map(sorted, graph.edges):\n    index[u]"
    assert findings(body, [GRAPHS[3], *GRAPHS[:2]]) == []
    assert findings(body, [GRAPHS[3], GRAPHS[2]]) == ["`u` was never 'd'"]  # the second asks for a new key
    assert findings(body, [GRAPHS[1], GRAPHS[0]]) == ["`u` was never 'b'"]  # one key may be a flag that stayed off


def test_each_line_is_named():
    found, marked = untested(EDGES + "{17: 1}.get(m)  # here\n{17: 1}.get(\n    m)  # here")
    assert found == marked


@pytest.mark.parametrize(
    "expression",
    [
        "1 in [1], 2 in [1], 1 not in [1], 2 not in [1]",
        "[5, 6][1], [5, 6][1:], {1: 2}.get(3, 4), [5, 6].pop(), 'abab'.index('a', 1), list[int]",
        "collections.OrderedDict(a=1).pop('b', default=2), collections.OrderedDict(a=1).pop(key='a')",
        "collections.namedtuple('Row', 'count')(7).count",
        "type('Own', (), {'get': int}).get is int",
        "getattr(1, 'real'), getattr(1, 'nothing', 2)",
        "__import__('numpy').eye(2)[:, 0].tolist()",
    ],
)
def test_the_probes_change_no_result(expression):
    names = compiled(program(f"results.append(({expression}))", "results = []"))
    names["construct"](GRAPHS[0])
    Watch(names["construct"]).run(GRAPHS[0])
    plain, probed = names["results"]
    assert plain == probed
