"""Watches the text of a construction on a few small instances."""

import textwrap
from types import SimpleNamespace

from problems import Clique, Graph, SetCover
from verify.symbolic.plain.watch.branches import Watch

GRAPHS = [Clique(Graph("abcd", edges), 3) for edges in ([], ["ab"], ["ab", "bc", "cd"], ["ab", "ac", "bc", "ad"])]
COVERS = [SetCover("ab", sets, 1) for sets in ({"X": "", "Y": ""}, {"X": "ab", "Y": "a"})]
HEAD = """
import bisect, collections, dataclasses, functools, heapq, random
from contextlib import nullcontext, suppress
from problems import Graph, LimitError

def construct(source):
    graph = getattr(source, "graph", None)
"""


def program(body, rest=""):
    return HEAD + textwrap.indent(textwrap.dedent(body), "    ") + "\n" + textwrap.dedent(rest) + "\n"


def compiled(text, shown=None):
    """The names that the text defines. `shown` is what its file seems to hold."""
    file = f"/nowhere/gadget{hash((text, shown))}.py"  # linecache asks the loader, and keeps the text under this name
    names = {"__name__": __name__, "__loader__": SimpleNamespace(get_source=lambda _: shown or text)}
    exec(compile(text, file, "exec"), names)
    return names


def watched(text, instances=GRAPHS):
    watch = Watch(compiled(text)["construct"])
    for instance in instances:
        watch.run(instance)
    return watch


def marked_lines(text):
    return [number for number, line in enumerate(text.splitlines(), 1) if line.endswith("# here")]


def untested(body, rest="", instances=GRAPHS):
    """The lines that the watch names, and the lines that are marked. It needs no file, so it is quick."""
    text = program(body, rest)
    return [branch.line for branch in watched(text, instances).untested()], marked_lines(text)
