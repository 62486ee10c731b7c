"""Which branches of a construction count as untested. Each program runs on a few graphs that all lack `rare`."""

import pytest

from tests.verify.symbolic.plain.watched import COVERS, GRAPHS, marked_lines, program
from verify.symbolic.plain.watch.branches import Watch


def untested(written, body, rest="", instances=GRAPHS, entry="construct"):
    text = program(body, rest)
    watch = Watch(getattr(written(gadget=text), entry))
    for instance in instances:
        watch.run(instance)
    return [branch.line for branch in watch.untested()], marked_lines(text)


DEPENDENT = [
    "if len(graph.edges) == 17:  # here\n    return 0",
    "if len(graph.edges) != 17:  # here\n    return 0",
    "return 0 if len(graph.edges) // 17 else 1  # here",
    "return 5 - (len(graph.edges) == 17)  # here",
    "return 5 - bool(len(graph.edges) // 17)  # here",
    "return 5 - (not len(graph.edges) - 17)  # here",
    "return len(graph.edges) // 17 and 0  # here",
    "if source.size == 3 and not (graph.order < 2 or len(graph.edges) - 17):  # here\n    return 0",
    "if graph.edges:\n    if len(graph.edges) // 17:  # here\n        return 0",
    "assert len(graph.edges) - 17  # here",
    "if len(graph.edges) // 17:  # here\n    raise ValueError",
    "m = len(graph.edges)\nwhile m // 17:  # here\n    m -= 1",
    "for _ in range(len(graph.edges) // 17):  # here\n    return 0",
    "return [0 for _ in range(len(graph.edges) // 17)]  # here",
    "return [v for v in graph.vertices if len(graph.neighbors(v)) // 9]  # here",
    "match len(graph.edges):\n    case 17:  # here\n        return 0\n    case 1:\n        return 1",
    "match len(graph.edges):\n    case 1:\n        pass\n    case m:\n        k = m + 9\n        assert k  # here",
    "match len(graph.edges) % 2:\n    case 1 if len(graph.edges) // 9:  # here\n        return 0",
    "try:\n    1 / (len(graph.edges) - 17)\nexcept ZeroDivisionError:  # here\n    return 0",
    "try:\n    return graph.edges[17]\nexcept IndexError:  # here\n    pass",
    "with suppress(IndexError):  # here\n    return graph.edges[17]",
    # by way of variables
    "m = 0\nfor u, v in graph.edges:\n    m += 1\nif m // 17:  # here\n    return 0",
    "m = 0\nif graph.edges:\n    m = 1\nif m // 2:  # here\n    return 0",
    "m: int = len(graph.edges)\nif m // 17:  # here\n    return 0",
    "(m := len(graph.edges))\nif m // 17:  # here\n    return 0",
    "n, m = graph.order, len(graph.edges)\nif n // 17:\n    return 0\nif m // 17:  # here\n    return 0",
    "n, *m = 0, 0, len(graph.edges)\nif m[1] // 17:  # here\n    return 0",
    "m = []\nfor u, v in graph.edges:\n    m.append(0)\nif m[17:]:  # here\n    return 0",
    "m = {}\nfor u, v in graph.edges:\n    m[u] = 0\nif len(m) // 17:  # here\n    return 0",
    "m = {}\nm[len(graph.edges)] = 0\nif m.get(17, 0):  # here\n    return 0",
    "m = {}\nx = m.setdefault(len(graph.edges), 1)\nif m.get(17, 0):  # here\n    return 0",
    "m = [0] * 9\ndel m[len(graph.edges)]\nif m[9:]:  # here\n    return 0",
    "m = []\nheapq.heappush(m, len(graph.edges))\nif m[0] // 17:  # here\n    return 0",
    "m = []\nalias = m\nalias += graph.edges\nif m[17:]:  # here\n    return 0",
    "m = [[]]\nfor part in m:\n    part.extend(graph.edges)\nif m[0][17:]:  # here\n    return 0",
    "m = []\n[m.append(0) for _ in graph.edges]\nif m[17:]:  # here\n    return 0",
    "m = []\ngraph.edges and m.append(0)\nif m[1:]:  # here\n    return 0",
    "m = 0\nfor i in range(9):\n    if graph.edges[i:]:\n        continue\n    m += 1\nassert m < 17  # here",
    "for i in range(3):\n    if not graph.edges[i:]:\n        break\nif i // 8:  # here\n    return 0",
    "u = 'a'\nfor u, v in graph.edges:\n    pass\nif u.count('z'):  # here\n    return 0",
    "m = 0\nwith suppress(IndexError):\n    graph.edges[1]\n    m = 1\nif m // 2:  # here\n    return 0",
    "for i, e in enumerate(graph.edges):\n    if i // 17:  # here\n        return 0",
    "for u in graph.neighbors('abc'[len(graph.edges) // 2]):\n    if u.count('z'):  # here\n        return 0",
    "part = Graph({u for e in graph.edges for u in e})\nif part.order // 17:  # here\n    return 0",
    "part = Graph('ab', graph.edges[:1])\nfor e in part.edges:\n    if e[2:]:  # here\n        return 0",
    "count = lambda: len(graph.edges)\nif count() // 17:  # here\n    return 0",
    "m = 0\ndef add():\n    nonlocal m\n    m += 1\nfor e in graph.edges:\n    add()\nassert m < 17  # here",
    "return list(map(lambda m: 0 if m // 17 else 1, [len(graph.edges)]))  # here",
]


@pytest.mark.parametrize("body", DEPENDENT)
def test_a_one_way_branch_on_the_facts_is_named_by_its_line(written, body):
    found, marked = untested(written, body)
    assert found == marked != []


@pytest.mark.parametrize(
    ("body", "rest"),
    [
        ("return build(0, len(graph.edges))", "def build(n, m):\n    return 0 if m // 17 else 1  # here"),
        ("return build(m=len(graph.edges))", "def build(n=0, m=0):\n    return 0 if m // 17 else 1  # here"),
        ("return build(*[0, len(graph.edges)])", "def build(n, m):\n    return 0 if m // 17 else 1  # here"),
        ("return build(**{'m': len(graph.edges)})", "def build(m):\n    return 0 if m // 17 else 1  # here"),
        ("build(0)\nreturn list(map(build, [len(graph.edges)]))", "def build(m):\n    assert m - 17  # here"),
        ("return build(graph)", "@functools.cache\ndef build(g):\n    return 0 if g.edges[17:] else 1  # here"),
        ("m = []\nfill(m, graph)\nassert not m[17:]  # here", "def fill(m, g):\n    m += g.edges"),
        (
            "m = []\nfill(m, graph)\nassert not m[1:]  # here",
            "def fill(m, g):\n    if g.edges:\n        return\n    m.append(0)",
        ),
        (
            "note(graph)\nreturn 0 if M // 17 else 1  # here",
            "def note(g):\n    global M\n    M = len(g.edges)",
        ),
        (
            "return Builder(graph).build()",
            """
            class Builder:
                def __init__(self, graph):
                    self.n, self.m = graph.order, len(graph.edges)
                def build(self):
                    if self.n // 17:
                        return 0
                    return 0 if self.m // 17 else 1  # here
            """,
        ),
    ],
)
def test_the_facts_are_followed_through_functions_and_objects(written, body, rest):
    found, marked = untested(written, body, rest)
    assert found == marked != []


@pytest.mark.parametrize(
    ("body", "rest"),
    [
        ("if graph.edges:\n    return 0", ""),
        ("if source.size == 1 and not graph.vertices or graph.order > 99:\n    return 0", ""),
        ("if source.size == 1 and len(graph.edges) == 17:\n    return 0", ""),
        ("n = len(source.graph.vertices)\nfor e in graph.edges:\n    print(n, e)\nassert n < 99", ""),
        ("for u, v in graph.edges:\n    if u > v:\n        u, v = v, u", ""),
        ("for u, v in sorted(graph.arcs()):\n    first = u[0]\n    assert first != v", ""),
        ("for v in graph.vertices:\n    [u for u in graph.neighbors(v) if u != v]", ""),
        ("for v in graph.edges:\n    pass\nfor v in graph.vertices:\n    assert v", ""),
        ("m = []\nfor e in graph.edges:\n    m.append(source.size)\nassert source.size < 99", ""),
        ("for _ in range(source.size // 9):\n    pass", ""),
        ("if len(graph.edges) > 10**6:\n    raise LimitError('too many')", ""),
        ("try:\n    len(graph.edges)\nexcept TypeError:\n    raise ValueError from None", ""),
        ("try:\n    int(source.size)\nexcept TypeError:\n    pass", ""),
        ("try:\n    graph.edges[1]\nexcept IndexError:\n    pass", ""),
        ("match source.size:\n    case 1:\n        pass", ""),
        ("while True:\n    if graph.order:\n        break", ""),
        ("return build(graph.edges, source.size)", "def build(edges, size):\n    return 0 if size > 9 else 1"),
        ("return build(graph)", "def build(g, strict=False):\n    return 0 if strict or g.order > 9 else 1"),
        ("return B().build(1, graph)", "class B:\n    def build(self, size, g):\n        assert size"),
        ("assert M", "M = 1\ndef never_reached(g):\n    global M\n    M = len(g.edges)"),
        ("return 0 if STRICT else len(graph.edges)", "STRICT = False"),
    ],
)
def test_a_branch_that_went_both_ways_or_ignores_the_facts_is_fine(written, body, rest):
    assert untested(written, body, rest)[0] == []


def test_an_argument_that_partial_binds_is_no_fact(written):
    rest = """
    def build(kind, source, pendant):
        if kind or pendant:
            return 0
        return 0 if source.graph.edges[17:] else 1  # here
    bound = functools.partial(build, 0, pendant=False)
    """
    found, marked = untested(written, "pass", rest, entry="bound")
    assert found == marked


def test_the_names_of_sets_are_no_facts_but_their_members_are(written):
    body = """
    assert len(source.sets) < 9 and source.budget and len(source.universe) < 9
    count = 0
    for X in source.sets:
        count += 1
        for u in source.sets[X]:
            assert u != X
    assert count < 9
    for X, members in source.sets.items():
        assert X
        assert len(members) < 9  # here
    """
    found, marked = untested(written, body, instances=COVERS)
    assert found == marked


def test_a_helper_in_another_file_is_watched_even_if_it_is_imported_late(written):
    module = written(
        gadget="def construct(source):\n    from helper import is_special\n    is_special(source.graph)\n",
        helper="def is_special(graph):\n    return len(graph.edges) == 17\n",
    )
    watch = Watch(module.construct)
    watch.run(GRAPHS[0])
    (branch,) = watch.untested()
    assert str(branch).endswith("helper.py, line 2: `len(graph.edges) == 17` was never true")


def test_the_construction_gets_its_own_code_back(written):
    module = written(gadget="def construct(source):\n    return 1 // len(source.graph.edges)\n")
    code = module.construct.__code__
    with pytest.raises(ZeroDivisionError):
        Watch(module.construct).run(GRAPHS[0])
    assert module.construct.__code__ is code


def test_a_construction_in_a_test_file_is_watched_although_pytest_rewrites_it():
    def construct(source):
        assert len(source.graph.edges) < 17

    watch = Watch(construct)
    watch.run(GRAPHS[0])
    assert [branch.finding for branch in watch.untested()] == ["`len(source.graph.edges) < 17` was always true"]


def test_branches_without_their_source_text_are_untested(written, tmp_path):
    def findings(function):
        return [branch.finding for branch in Watch(function).untested()]

    missing = ["construct has branches, and its source text is missing or has changed"]
    branching = dict.fromkeys(["return 0 if source.size else 1", "return source == 1", "return 1 in source"], missing)
    for text, expected in {"return source": [], **branching}.items():
        exec(f"def construct(source): {text}", names := {})
        assert findings(names["construct"]) == expected
    module = written(gadget="def construct(source):\n    return 0 if source.graph.edges else 1\n")
    for edited in ("def construct(source):\n    return 0\n", "def ("):
        (tmp_path / "gadget.py").write_text(edited)
        assert findings(module.construct) == missing


@pytest.mark.parametrize(
    "declared",
    [
        "def rule(scores, u, v, size):\n    if size > 50:\n        return",
        "rule = lambda scores, u, v, size: None if size > 50 else None",
        # Of two lambdas on a line, the watch cannot tell which is the rule.
        "rule, other = lambda scores, u, v, size: None if size > 50 else None, lambda scores, u, v, size: 0  # here",
    ],
)
def test_a_rules_arguments_hold_no_facts(written, declared):
    rest = f"from reductions import clique\n{declared}\nrules = clique.rules.replacing(edge_gadget=rule)"
    found, marked = untested(written, "return rules(source)", rest)
    assert found == marked
