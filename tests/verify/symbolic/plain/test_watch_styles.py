"""The watch on whole ways of writing a construction: loops that end early, classes, tables and chains."""

from dataclasses import replace

import pytest

import reductions
from problems import Clique
from reductions import Reduction
from tests.verify.symbolic.plain.test_watch import GRAPHS, untested
from verify import prove
from verify.symbolic.plain.watch.branches import Watch

DATACLASS = """
import dataclasses
@dataclasses.dataclass
class Builder:
    degrees: list
    def __post_init__(self):
        self.degrees = sorted(self.degrees)
    def build(self):
        return 0 if self.degrees[17:] else 1  # here
"""
OWN_CONVERSION = "class Own:\n    def to_networkx(self, g):\n        return g.edges"


@pytest.mark.parametrize(
    ("body", "rest"),
    [
        ("for v in graph.vertices:  # here\n    if len(graph.neighbors(v)) != 1:\n        return 1\nreturn 0", ""),
        ("for v in graph.vertices:  # here\n    if len(graph.neighbors(v)) != 1:\n        break\nelse:\n    pass", ""),
        ("return Builder(graph.edges).build()", DATACLASS),
        ("return SPECIAL.get(len(graph.edges), 5)  # here", "SPECIAL = {0: 5, 17: 0}"),
        ("special = [1, 17]\nif len(graph.edges) not in special:  # here\n    return 0", ""),
        (
            "assert not Builder(graph.edges).m[17:]  # here",
            "class Builder:\n    def __init__(self, m=()):\n        self.m = m",
        ),
        (
            "return Builder(m=graph.edges).build()",
            """
            class Builder:
                def __init__(self, **given):
                    self.m = ()
                    vars(self).update(given)
                def build(self):
                    assert not self.m[17:]  # here
            """,
        ),
        ("return TABLE[0](graph, graph.edges)", "def f(g, m=None):\n    assert not m[17:]  # here\nTABLE = [f]"),
        ("return TABLE[0](len(graph.edges) + 17)", "def f(m=0):\n    assert m  # here\nTABLE = [f]"),
        ("g = graph.to_networkx()\ng.remove_nodes_from(graph.neighbors('a'))\nassert len(g)  # here", ""),
        ("g = graph.to_networkx()\nh = g\nh.remove_nodes_from(graph.neighbors('a'))\nassert len(g)  # here", ""),
        ("g = Own().to_networkx(graph)\nassert len(g) < 17  # here", OWN_CONVERSION),
        ("global G\nG = graph.edges\nfor e in G:\n    assert e  # here", ""),
        ("B().f(graph.edges)", "class B:\n    def f(self, m):\n        assert not m[17:]  # here"),
        ("B.__init__(B(()), graph.edges)", "class B:\n    def __init__(self, m):\n        assert not m[17:]  # here"),
        ("f(source)", "def f(x):\n    assert x.graph.edges[17:] == ()  # here"),
        ("m = graph.edges\nm = m[1:]\nfor e in m:\n    assert e  # here", ""),
    ],
)
def test_a_shortcut_is_named(written, body, rest):
    found, marked = untested(written, body, rest)
    assert found == marked != []


@pytest.mark.parametrize(
    ("body", "rest"),
    [
        ("for v in graph.vertices:\n    if graph.neighbors(v):\n        break", ""),
        ("for v in graph.vertices:\n    if v == 'b':\n        break", ""),
        ("return {0: 5, 1: 6}.get(len(graph.edges), 5), {3: 0, 4: 0}.get(source.size)", ""),
        ("rest = ['a', graph.vertices[2]]\nif (graph.edges or ['b'])[-1][0] in rest:\n    pass", ""),
        ("assert isinstance(source, object)", ""),
        ("box = Exception()\nbox.x = 1\nassert box.x", ""),
        ("edges = graph.edges\nfor u, v in edges:\n    assert u != v", ""),
        ("for i, (u, v) in enumerate(graph.edges):\n    assert u != v", ""),
        ("g = graph.to_networkx()\nassert g.number_of_nodes() == len(g)\nfor u, v in g.edges:\n    assert u != v", ""),
        ("for u, v in graph.to_networkx().edges():\n    assert u != v", ""),
        ("assert Instance({}, None, len(graph.edges)).threshold is not None", "from problems import Instance"),
        ("return f(source.size)", "@functools.lru_cache(maxsize=None)\ndef f(size):\n    return 0 if size > 9 else 1"),
        (
            "return Builder(graph, source.size).build()",
            """
            class Builder:
                def __init__(self, graph, size):
                    self.graph, self.k = graph, size
                def build(self):
                    return 0 if self.k > self.graph.order else self.graph.edges
            """,
        ),
    ],
)
def test_ordinary_code_is_fine(written, body, rest):
    assert untested(written, body, rest)[0] == []


@pytest.mark.parametrize("result", ["len(source.graph.edges) == 17", "17 in [len(source.graph.edges)]"])
def test_a_helper_that_no_reference_leads_to_counts_as_untested(written, result):
    module = written(
        gadget="import importlib\ndef construct(source):\n    importlib.import_module('hel' + 'per').f(source)\n",
        helper=f"def f(source):\n    return {result}\nif f:\n    pass",
    )
    watch = Watch(module.construct)
    watch.run(GRAPHS[0])
    assert [branch.finding for branch in watch.untested()] == [
        "f has branches, and it is reached in a way that cannot be followed"
    ]


BUILDER = """
{}
class Builder({}):
    def __init__(self, m=()):
        self.x = ()
        {}
    def build(self, other):
        assert not {}.x[17:]  # here
"""


@pytest.mark.parametrize(
    "parts",
    [
        ("", "", "setattr(self, 'x', m)", "self"),
        ("", "", "self.__setattr__('x', m)", "self"),
        ("", "", "self.__dict__.update(x=m)", "self"),
        ("", "Exception", "pass", "self"),
        ("@functools.cache", "", "pass", "self"),
        ("", "", "pass", "other"),
    ],
)
def test_a_field_that_may_be_filled_unseen_depends_on_its_object(written, parts):
    body = "Builder(graph.edges).build(type('Other', (), {'x': graph.edges}))"
    found, marked = untested(written, body, BUILDER.format(*parts))
    assert found == marked


def test_a_shipped_construction_may_follow_a_step_of_the_users():
    chain = Reduction("copy", Clique, Clique, lambda source: replace(source)) + reductions.get("clique")
    assert prove(chain, 6, 3).status == "proved"
