"""The results in a test, at the prompt and in a notebook."""

import ast
import os
import pickle
import re
import subprocess
import sys
from contextlib import nullcontext
from functools import cache
from xml.etree import ElementTree

import pytest
from _pytest.assertion.rewrite import rewrite_asserts
from hypothesis.vendor.pretty import pretty

import problems
import reductions
from problems import Clique, Graph, Instance
from reductions import Reduction
from solvers import solve
from tests.verify.climbing.test_climb import EXAMPLES
from verify import check_laws, prove, search, verify
from verify.names import resolve

RIGHT, (WRONG,) = reductions.get("clique"), resolve("clique~k-plus-1")
TRIANGLE = Clique(Graph("abc", ["ab", "ac", "bc"]), 3)
BREAKS = search(WRONG).counterexample
RUNS = {
    "check_laws": cache(lambda reduction: check_laws(reduction, BREAKS)),
    "verify": cache(lambda reduction: verify(reduction, examples=4, max_size=4)),
    "search": cache(lambda reduction: search(reduction, 4)),
    "prove": cache(lambda reduction: prove(reduction, BREAKS.graph.order, BREAKS.size)),
}


@pytest.mark.parametrize("run", RUNS.values(), ids=RUNS)
def test_an_assertion_fails_with_the_counterexample(run):
    right, wrong = run(RIGHT), run(WRONG)
    assert right
    assert not wrong
    with pytest.raises(AssertionError, match=r"(?s)counterexample.*law 2, sound.*V = \{"):
        assert wrong
    with pytest.raises(AssertionError, match="law 2, sound"):
        assert all(result for result in (right, wrong))
    with pytest.raises(AssertionError, match="law 2, sound"):
        assert [right].pop() and [wrong].pop()  # noqa: PT018


@pytest.mark.parametrize("run", RUNS.values(), ids=RUNS)
def test_everywhere_else_a_result_is_true(run):
    wrong, seen = run(WRONG), []
    if wrong:
        seen.append(wrong or None)
    assert seen == list(filter(None, [wrong]))
    assert bool(wrong)
    assert wrong and wrong.status == "counterexample"  # noqa: PT018
    failure = getattr(wrong, "failure", True)
    assert failure


FAILING = [
    "assert number > 5 or run()",
    "assert run() and number == 1",
    "assert right and wrong",
    "assert [run][int(right.traceback or 0)]()",
    "assert run(*([] if right.image else [1]))",
    "assert run() if right.instance.size else True",
    "assert run() if number else True",
    "assert (\n        wrong\n    ), 'a text'",
    "unittest.TestCase().assertTrue(wrong)",
]
FAILING_PLAINLY = ["assert run() or number > 5", "assert any(result for result in [wrong])"]
PASSING = [
    "if wrong: assert wrong.failed",
    "assert wrong or number == 1",
    "assert all(r.failed for r in [wrong] if r)",
    "assert all(r and r.failed for r in [wrong])",
    "assert (wrong or None).failed",
    "assert (run() or None).failed",
    "assert len([r for r in [wrong] if r])",
    "assert [r for r in [wrong] if r][0].failed",
    "assert wrong.failed if wrong else False",
    "assert list(filter(None, [wrong]))",
]


@pytest.mark.parametrize("is_rewritten", [True, False])
@pytest.mark.parametrize("line", FAILING + FAILING_PLAINLY + PASSING)
def test_only_what_an_assertion_depends_on_is_judged(tmp_path, line, is_rewritten):
    text, names = f"import unittest\ndef test(run, right, wrong, number):\n    {line}\n", {}
    (tmp_path / "own.py").write_text(text)
    tree = ast.parse(text)
    if is_rewritten:
        rewrite_asserts(tree, text.encode())
    exec(compile(tree, tmp_path / "own.py", "exec"), names)
    failing = pytest.raises(AssertionError, match="counterexample" if line in FAILING else None)
    with nullcontext() if line in PASSING else failing:
        names["test"](lambda: check_laws(WRONG, BREAKS), check_laws(RIGHT, BREAKS), check_laws(WRONG, BREAKS), 1)


def test_a_result_can_be_pickled_whatever_was_solved():
    class Local(Clique):
        pass

    assert pickle.loads(pickle.dumps(result := solve(Local(TRIANGLE.graph, 3)))) == result


def test_an_unknown_fails_an_assertion_too():
    with pytest.raises(AssertionError, match="unknown"):
        assert search(RIGHT, time_limit=0)


@pytest.mark.parametrize("instance", [*EXAMPLES, RIGHT(TRIANGLE)], ids=lambda instance: instance.name)
def test_a_failing_example_can_be_pasted_back(instance):
    assert eval(pretty(instance), vars(problems).copy()) == instance


def test_results_print_as_the_command_line_does(bnsl):
    data = problems.formats.to_json(TRIANGLE)
    for result, command in [
        (check_laws(RIGHT, TRIANGLE, budget=2), ["check", "clique", "-"]),
        (solve(TRIANGLE), ["solve", "-"]),
        (search(RIGHT, 3), ["search", "clique", "--max-size", 3]),
        (search(WRONG, 4), ["search", WRONG.name]),
        (prove(RIGHT, 4, 3), ["prove", "clique", "--size", 4, "--parameter", 3]),
    ]:
        assert f"{result}\n" == f"{result!r}\n" == bnsl(*command, stdin=data).out
    assert str(RIGHT).startswith("clique: from clique to bnsl (Theorem 18)")


def test_a_notebook_gets_the_pictures_and_names_stay_text():
    marked = Clique(Graph(["<b>", "&"], [("<b>", "&")]), 2)
    network = Instance({"<b>": {("&",): 1}, "&": {}})
    shown = [check_laws(RIGHT, marked), solve(marked), solve(network), search(WRONG), RIGHT, search(RIGHT, 2)]
    pages = [ElementTree.fromstring(f"<html>{item._repr_html_()}</html>") for item in shown]
    assert [len(page.findall(".//figure/{*}svg")) for page in pages] == [2, 1, 1, 2, 2, 0]
    assert [page.find("pre").text for page in pages] == list(map(str, shown))


HEAD = """
from problems import Clique, Graph
from reductions import Reduction
from verify import assert_reduction
"""
MAKE = "Reduction('clique', Clique, Clique, lambda source: Clique(source.graph, source.size + STEP))"
FILES = {
    "a variable": {"test_own.py": f"{HEAD}STEP = 1\nmine = {MAKE}\ndef test(): assert_reduction(mine)"},
    "a local": {"test_own.py": f"{HEAD}STEP = 1\ndef test(): assert_reduction({MAKE})"},
    "in a package": {
        "mine/__init__.py": "",
        "mine/steps.py": "STEP = 1",
        "mine/gadget.py": f"{HEAD}from .steps import STEP\nmine = {MAKE}",
        "test_own.py": f"{HEAD}from mine.gadget import mine\ndef test(): assert_reduction(mine)",
    },
    "under src": {
        "pytest.ini": "[pytest]\npythonpath = src",
        "src/steps.py": "STEP = 1",
        "tests/test_own.py": f"{HEAD}from steps import STEP\nmine = {MAKE}\ndef test(): assert_reduction(mine)",
    },
    "a script": {"script.py": f"{HEAD}STEP = 1\nmine = {MAKE}\nassert_reduction(mine)"},
}


def run_in(folder, files, *command):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True, parents=True)
        (folder / name).write_text(text)
    environment = {key: value for key, value in os.environ.items() if key != "PYTEST_CURRENT_TEST"}
    done = subprocess.run([sys.executable, *command], cwd=folder, capture_output=True, text=True, env=environment)
    return done.stdout + done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("files", FILES.values(), ids=FILES)
def test_the_reproduce_line_runs_from_any_folder(tmp_path, files):
    command = ["script.py"] if "script.py" in files else ["-m", "pytest", "-q"]
    line = re.search("reproduce: (.*)", run_in(tmp_path / "a folder", files, *command))[1]
    again = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert (again.returncode, "law 1, complete" in again.stdout) == (1, True)


@pytest.mark.slow
def test_outside_pytest_an_assertion_passes_as_before_but_warns(tmp_path):
    text = f"{HEAD}from verify import search\nSTEP = 1\nassert search({MAKE})\nprint('went on')"
    output = run_in(tmp_path, {"script.py": text}, "script.py")
    assert ("went on" in output, "assert its status instead" in output) == (True, True)


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["from verify.strategies import cliques", "import hypothesis"])
def test_the_first_example_imports_nothing_large(tmp_path, strategy):
    text = f"""{HEAD}import sys, reductions, verify
{strategy}
def test():
    before = set(sys.modules)
    assert verify.check_laws(reductions.get("clique"), Clique(Graph("ab", ["ab"]), 2))
    assert set(sys.modules) == before
"""
    assert "1 passed" in run_in(tmp_path, {"test_own.py": text}, "-m", "pytest", "-q")


def test_a_reduction_without_a_name_in_a_file_is_reproduced_in_python(monkeypatch):
    monkeypatch.delenv("PYTEST_CURRENT_TEST")
    reduction = Reduction("clique", Clique, Clique, lambda source: Clique(source.graph, source.size + 1))
    line = str(search(reduction)).partition("reproduce: ")[2]
    assert eval(line, vars(problems) | {"check_laws": check_laws, "reduction": reduction}).law == "complete"
