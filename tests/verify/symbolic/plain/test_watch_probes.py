"""The probes see each way that a branch goes, and change nothing. Marked lines are the untested ones."""

import sys

import pytest

from problems import MulticoloredClique
from tests.verify.symbolic.plain.watched import GRAPHS, compiled, program, untested, watched
from verify.symbolic.plain.watch.branches import Watch

EDGES = "m = len(graph.edges)\n"


@pytest.mark.parametrize(
    "body",
    [
        "if not (m and source.size):\n    pass\nif not (m or\n    m // 17):  # here\n    pass",
        "if -(m // 17):  # here\n    pass",
        "return source.size and source.size and m + 17",
        "return source.size and m // 17 and 0  # here",
        "match 0:\n    case 0 if m // 17:  # here\n        pass",
        "match graph:\n    case graph.order:  # here\n        pass",
        "kinds = type('Kinds', (), {'name': int})\nmatch source.size:\n    case kinds.name():\n        pass",
        "for _ in range(m):\n    if source.size:\n        break\n    pass",
        "for _ in range(m):\n    break",
        "for _ in range(m):\n    if m == 1:\n        break\nelse:\n    return\n    pass",
        "if -(  # here\n    m + 1):\n    pass",
        "return source.size and m + 17 and 0  # here",
        "match 0:\n    case 0 if m + 17:  # here\n        pass",
        "return [0 for _ in graph.edges[17:]]  # here",
        "for _ in [1]:\n    with suppress(IndexError):  # here\n        graph.edges[17]",
        "return [0 for _ in range(m)]",
        "return [0 for _ in range(m) if not source.size]",
        "return [0 for _ in range(m) if not source.size if source.size]",
        "match m:\n    case 1:\n        return 0\n        pass",
        "try:\n    graph.edges[1]\n    pass\nexcept IndexError:\n    return 0\n    pass",
        "try:\n    graph.edges[1]\nexcept IndexError:\n    return 0",
        "with suppress(IndexError), nullcontext():  # here\n    assert source.size, m",
        "with nullcontext():\n    str(m)",
        "with suppress(IndexError):\n    str(source.size)",
        "with suppress(IndexError):\n    graph.edges[1]",
        "try:\n    with suppress(KeyError):\n        1 / {0: 0, 3: 1}[m]\nexcept ZeroDivisionError:\n    pass",
        "bool(m + 17)",
        "try:\n    pass\n    1 / (m - 17)\nexcept ZeroDivisionError:  # here\n    pass",
        "for e in [*graph.edges][17:]:  # here\n    pass",
    ],
)
def test_a_branch_is_untested_if_it_went_one_way(body):
    found, marked = untested(EDGES + body)
    assert found == marked


def test_a_loop_over_the_facts_needs_no_run_to_enter_it():
    assert untested("for e in graph.edges:\n    pass", instances=GRAPHS[:1])[0] == []


def test_the_sizes_and_names_of_every_source_are_no_facts():
    assert untested("assert source.name and source.least_size < 9")[0] == []
    colored = [MulticoloredClique(["a", "b"])]
    assert untested("assert source.classes and source.colors()", instances=colored)[0] == []


@pytest.mark.parametrize("parameters", ["source=None, /", "source=None", "*, source=None"])
def test_a_parameter_with_a_default_can_still_get_the_source(parameters):
    rest = f"""
    def build({parameters}):
        assert not source.graph.edges[17:]  # here
    """
    call = "source=source" if "*" in parameters else "source"
    found, marked = untested(f"[build][0]({call})", rest)
    assert found == marked


@pytest.mark.parametrize(
    ("body", "finding"),
    [
        ("for _ in range(m // 17):\n    pass", "the loop over `range(m // 17)` was never entered"),
        ("match m:\n    case _:\n        pass", "the case `_` was always taken"),
        ("assert not m // 17", "`m // 17` was never true"),
        ("try:\n    m / 0\nexcept Exception:\n    pass", "this exception was always raised"),
        ("with suppress(KeyError):\n    m", "the suppressed exception was never raised"),
        (f"assert m != {'9' * 75}", f"`m != {'9' * 75}` was always true"),
        (f"assert m != {'9' * 76}", f"`m != {'9' * 72}...` was always true"),
    ],
)
def test_a_finding_says_what_never_happened(body, finding):
    assert [branch.finding for branch in watched(program(EDGES + body)).untested()] == [finding]


def test_the_size_path_has_the_conditions_that_ignore_the_facts_since_it_was_last_asked():
    def outcomes():
        return sorted(outcome for _, outcome in watch.size_path())

    body = """
    for v in graph.vertices:
        assert v and source.size
    if graph.edges or graph.order > 9:
        while True:
            break
    """
    watch = watched(program(body))
    assert outcomes() == [False, True, True]
    assert outcomes() == []
    watch.run(GRAPHS[1])
    assert outcomes() == [True, True]


def test_a_condition_that_was_true_once_is_on_the_size_path():
    path = watched(program("assert source.size"), GRAPHS[:1]).size_path()
    assert [outcome for _, outcome in path] == [True]


def test_a_cache_does_not_hide_a_branch():
    rest = "@functools.cache\ndef build(m):\n    assert m < 17  # here\nfor m in range(9):\n    build(m)"
    found, marked = untested("build(len(graph.edges))", rest)
    assert found == marked


def test_the_methods_that_a_dataclass_generates_need_no_source_text():
    assert untested("Pair(1) == Pair(2)", "@dataclasses.dataclass\nclass Pair:\n    x: int")[0] == []


def test_the_first_runs_and_some_later_ones_are_profiled_unless_a_profiler_is_at_work():
    def profiler(*_):
        pass

    names = compiled("import sys\nseen = []\ndef construct(source):\n    seen.append(sys.getprofile())")
    watch = Watch(names["construct"])
    sys.setprofile(profiler)
    try:
        watch.run(GRAPHS[0])
        assert [sys.getprofile()] == names["seen"] == [profiler]
    finally:
        sys.setprofile(None)
    for _ in range(39):
        watch.run(GRAPHS[0])
        assert sys.getprofile() is None
    assert [run for run, seen in enumerate(names["seen"], 1) if seen] == [*range(1, 17), 32]


@pytest.mark.parametrize("parameters", ["source, strict=False", "source, /, *, strict=False"])
def test_a_default_is_a_setting_only_in_a_function_that_gets_the_source(parameters):
    assert untested("[build][0](source)", f"def build({parameters}):\n    assert not strict")[0] == []
    found, marked = untested(
        "[build][0](source, strict=[])", f"def build({parameters}):\n    assert not strict  # here"
    )
    assert found == marked
    found, marked = untested("[build][0]()", "def build(strict=False):\n    assert not strict  # here")
    assert found == marked  # a callback may be given a fact on some other instance
