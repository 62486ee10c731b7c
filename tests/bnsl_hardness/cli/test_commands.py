"""The commands, their JSON keys and their exit statuses."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from decimal import Decimal

import networkx as nx
import pytest

from bnsl_guard.version import __version__
from bnsl_hardness.cli.program import bnsl as program
from solvers import NAMES
from solvers.sat.refutation import Refutation
from tests.conftest import ROOT, start

GARDEN, HOUSE = ROOT / "examples/garden.jkl", ROOT / "examples/house.col"
PAIR = {
    "problem": "bnsl",
    "scores": {"a": [], "b": [{"parents": ["a"], "score": 1}]},
    "constraint": "moral:edgeless+1v",
}
EDGE = {"vertices": ["a", "b"], "edges": [["a", "b"]]}


def test_list(bnsl):
    rows = bnsl("list", "--json").rows
    assert sum(row["paper"] != "unpublished draft" and "embedding" not in row["reduction"] for row in rows) == 16
    assert all(row["reduction"] in bnsl("list").out for row in rows[::7])


@pytest.mark.parametrize("command", [["verify", "--examples", 20], ["search", "--max-size", 2, "--jobs", 1]])
@pytest.mark.slow
def test_a_bare_name_means_all_variants(bnsl, command):
    result = bnsl(*command, "set-cover", "--json")
    assert (result.code, len(result.rows)) == (0, 4)
    for row in result.rows:
        assert (row["status"], row["unknown"], row["counterexample"], row["law"]) == ("held", 0, None, None)
        assert row["instances"] == row["yes"] + row["no"] > 0
    assert re.search(r"set-cover/vc-moral +held +\d+ +\d+ +\d+ +vertex-cover", bnsl(*command, "set-cover").out)


def test_check_maps_the_certificate_back(bnsl):
    result = bnsl("check", "clique", HOUSE, "--parameter", 3, "--json")
    assert result.code == 0
    assert {"status": "held", "source": "yes", "target": "yes", "certificate": ["1", "2", "5"]}.items() <= result.rows[
        0
    ].items()
    assert "mapped back: {1, 2, 5}" in bnsl("check", "clique", HOUSE, "--parameter", 3).out
    assert bnsl("check", "clique", HOUSE, "--parameter", 3, "--time-limit", 0).code == 3


def test_many_graphs_get_one_result_each_in_order(bnsl):
    assert [row["source"] for row in bnsl("check", "hamiltonian-path", "-", "--json", stdin="A?\nA_\nBw\n").rows] == [
        "no",
        "yes",
        "yes",
    ]
    assert "3 held" in bnsl("check", "hamiltonian-path", "-", stdin="A?\nA_\nBw\n").out


def test_reduce_feeds_solve(bnsl, tmp_path):
    for size, status in ((3, "yes"), (4, "no")):
        target = bnsl("reduce", "clique", HOUSE, "--parameter", size)
        assert target.rows[0]["version"] == 1
        result = bnsl("solve", "-", "--json", stdin=target.out)
        assert (result.code, result.rows[0]["status"]) == (0, status)
    written = bnsl("reduce", "clique", HOUSE, "--parameter", 3, "-o", "t.jkl")
    assert "cannot hold the constraint moral:degree-1+3v and the threshold 3" in written.err
    assert bnsl("solve", "t.jkl", "--constraint", "moral:dissociation=3", "--json").rows[0]["score"] == 3
    bnsl("reduce", "clique", HOUSE, "--parameter", 3, "-o", "t.cnf")
    assert 'deleted ["5"]' in (tmp_path / "t.cnf").read_text()


def test_solve_reports_the_network_and_its_witness(bnsl):
    (row,) = bnsl("solve", "-", "--json", stdin=PAIR).rows
    assert (row["status"], row["score"], row["parents"]) == ("optimal", 1, {"a": [], "b": ["a"]})
    assert row["deleted"] in (["a"], ["b"])
    (row,) = bnsl("solve", "-", "--json", "--constraint", "skeleton:edges=1", "--threshold", 1, stdin=PAIR).rows
    assert (row["status"], row["constraint"], row["deleted"]) == ("yes", "skeleton:edgeless+1e", [["a", "b"]])
    assert bnsl("solve", HOUSE, "--problem", "clique", "--parameter", 3, "--json").rows[0]["certificate"] == [
        "1",
        "2",
        "5",
    ]


def test_real_scores_stay_exact_and_on_their_own_scale(bnsl):
    text = "2\na 2\n-0.100000000000000000001 1 b\n-5 0\nb 1\n-0.2 0\n"
    result = bnsl("solve", "-", "--json", stdin=text)
    assert json.loads(result.out, parse_float=Decimal)["score"] == Decimal("-0.300000000000000000001")
    for threshold, status in (("-0.3", "no"), ("-0.31", "yes")):
        assert bnsl("solve", "-", "--json", "--threshold", threshold, stdin=text).rows[0]["status"] == status


def test_an_unlisted_empty_set_is_forbidden(bnsl):
    text = "2\na 1\n-1 1 b\nb 1\n-2 0\n"
    assert bnsl("solve", "-", "--json", stdin=text).rows[0]["parents"] == {"a": ["b"], "b": []}
    result = bnsl("solve", "-", "--json", "--constraint", "skeleton:edges=0", stdin=text)
    assert (result.code, result.rows[0]["status"], "parents" in result.rows[0]) == (0, "infeasible", False)


def test_a_time_limit_gives_a_network_and_a_bound(bnsl):
    optimum = bnsl("solve", GARDEN, "--json").rows[0]["score"]
    result = bnsl("solve", GARDEN, "--json", "--time-limit", 0)
    assert (result.code, result.rows[0]["status"]) == (3, "unknown")
    assert result.rows[0]["score"] <= optimum <= result.rows[0]["bound"]


def test_solve_writes_networks(bnsl, tmp_path):
    parents = bnsl("solve", GARDEN, "--json", "-o", "n.json").rows[0]["parents"]
    assert json.loads((tmp_path / "n.json").read_text())["parents"] == parents
    bnsl("solve", GARDEN, "-o", "n.graphml")
    assert set(nx.read_graphml(tmp_path / "n.graphml").edges) == {(u, v) for v in parents for u in parents[v]}
    bnsl("solve", GARDEN, "-o", "n.bnlearn")
    assert f"[wet|{':'.join(parents['wet'])}]" in (tmp_path / "n.bnlearn").read_text()


@pytest.mark.parametrize(
    "command",
    [
        ["check", "clique", HOUSE, "--parameter", 4],
        ["solve", HOUSE, "--problem", "clique", "--parameter", 4],
        ["search", "hamiltonian-path/moral", "--max-size", 2],
        ["prove", "clique", "--size", 5, "--parameter", 3],
    ],
    ids=lambda command: command[0],
)
def test_proofs_are_checked_and_saved(bnsl, tmp_path, command):
    assert bnsl(*command, "--json", "--certify").rows[0]["certified"]
    assert not list(tmp_path.iterdir())
    assert "DRAT proof" in bnsl(*command, "--proofs", "proofs").out
    formulas = list(tmp_path.glob("proofs/*.cnf"))
    assert formulas
    assert all(Refutation(path.read_text(), path.with_suffix(".drat").read_text()).is_valid() for path in formulas)


def test_mutants_and_prove(bnsl):
    result = bnsl("mutants", "clique~no-e2", "--json")
    assert (result.code, result.rows[0]["reduction"], result.rows[0]["status"]) == (0, "clique", "killed")
    assert "kills 1 of 1" in bnsl("mutants", "clique~no-e2").out
    result = bnsl("prove", "clique", "--size", 16, "--parameter", 3, "--json")
    assert (result.code, result.rows[0]["instances"], result.rows[0]["counterexample"]) == (0, 2**120, None)
    assert bnsl("prove", "clique~no-e2", "--size", 6, "--parameter", 3).code == 1
    assert bnsl("prove", "clique", "--size", 6, "--parameter", 3, "--time-limit", 0).code == 3


RESULTS = {
    "list": ["clique"],
    "verify": ["clique", "--examples", 1, "--max-size", 1, "--jobs", 1],
    "check": ["clique", HOUSE, "--parameter", 3],
    "solve": [GARDEN],
    "search": ["clique", "--max-size", 1, "--jobs", 1],
    "mutants": ["clique~t-minus-1"],
    "prove": ["clique", "--size", 3, "--parameter", 2],
    "table": [HOUSE, "--problem", "vertex-cover", "--terminals", "1"],
    "replace": [HOUSE, HOUSE, "--problem", "vertex-cover", "--terminals", "1"],
}


def test_every_command_with_json_is_covered():
    with_json = {name for name, command in program.commands.items() if any(p.name == "as_json" for p in command.params)}
    assert with_json == {*RESULTS, "reduce"}


@pytest.mark.parametrize("command", RESULTS)
def test_a_result_names_the_toolkit_once(bnsl, command):
    result = bnsl(command, *RESULTS[command], "--json")
    assert ([row["toolkit"] for row in result.rows], result.out.count('"toolkit"')) == ([__version__], 1)


def test_a_saved_result_names_the_toolkit_and_no_instance_does(bnsl, tmp_path):
    bnsl("solve", GARDEN, "-o", "result.json")
    assert json.loads((tmp_path / "result.json").read_text())["toolkit"] == __version__
    (printed,) = bnsl("reduce", "clique", HOUSE, "--parameter", 3, "--json").rows
    bnsl("reduce", "clique", HOUSE, "--parameter", 3, "-o", "image.json")
    (failed,) = bnsl("search", "clique~t-minus-1", "--jobs", 1, "--json").rows
    for instance in (printed, json.loads((tmp_path / "image.json").read_text()), failed["counterexample"]):
        assert ("problem" in instance, "toolkit" in instance) == (True, False)


@pytest.mark.parametrize(
    ("name", "text", "is_a_table"), [("g", "u,v\nv,w\n", True), ("g as csv: 1", "p edge 1 0", False)]
)
def test_only_a_table_may_hold_observations(bnsl, tmp_path, name, text, is_a_table):
    (tmp_path / name).write_text(text)
    assert ("Or it holds observations" in bnsl("solve", name).err) == is_a_table


def scores_with(entry):
    return {"problem": "bnsl", "scores": {"a": [entry]}}


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        (
            ["solve"],
            {"problem": "clique", "vertices": ["a"], "edges": [["a", "z"]], "size": 1},
            "edge 'a'-'z' has the unknown vertex 'z'",
        ),
        (["solve"], scores_with({"parents": ["a"], "score": 1}), "scores.'a'[0]: vertex 'a' is its own parent"),
        (
            ["solve"],
            scores_with({"parents": [], "score": -1}),
            "scores.'a'[0]: a score of vertex 'a' must not be negative",
        ),
        (["solve"], scores_with({"parents": ["x\ny"], "score": 1}), "unknown vertex 'x\\ny'"),
        (
            ["solve"],
            {"problem": "multicolored-clique", "classes": [["a", "b"]], "edges": [["a", "b"]]},
            "inside colour class 1",
        ),
        (["check", "clique-cover"], {"problem": "clique-cover", **EDGE, "size": 2}, "must be at least 3"),
        (["check", "clique"], {"problem": "hamiltonian-path", **EDGE}, "an instance of clique is needed"),
        (["check", "clique"], "p edge 1 0\n", "give it with --parameter"),
        (["reduce", "feedback-edge-set"], PAIR, "needs the constraint moral:edgeless+ke"),
        (["solve"], '{"problem": ', "line 1: broken JSON in column"),
        (["solve"], "p edge 1 0\n", "say what to ask with --problem"),
        (["solve", "--limit", "vertices=1"], "p edge 2 0\n", "over the vertices limit of 1"),
        (["solve"], None, "cannot be read"),
    ],
)
def test_bad_input_gets_one_line_with_the_file_and_the_cause(bnsl, tmp_path, command, content, message):
    if content:
        (tmp_path / "input").write_text(content if isinstance(content, str) else json.dumps(content))
    result = bnsl(*command, "input")
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert result.err.startswith("bnsl: error: input")
    assert message in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["verify", "nothing"], "no reduction 'nothing'"),
        (["verify", "clique~nothing"], "no mutant"),
        (["solve", GARDEN, "--solver", "branching"], "subset-dp fits"),
        (["solve", GARDEN, "--constraint", "sparse"], "cannot read the constraint"),
        (["solve", GARDEN, "--time-limit", "nan"], "no number of seconds"),
        (["solve", GARDEN, "--limit", "size=3"], "no limit 'size'"),
        (["solve", GARDEN, "--format", "xls"], "no format 'xls'"),
        (["solve", GARDEN, "-o", "n.png"], "extension must be"),
        (["solve", GARDEN, "-o", "no/n.json"], "folder does not exist"),
        (["solve", GARDEN, "-o", GARDEN], "this is the input"),
        (["solve", GARDEN, "-o", "n.cnf"], "needs a threshold"),
        (["search", "clique", "--max-size", 30], "out of any enumeration's reach"),
        (["prove", "feedback-edge-set", "--size", 3], "ℓ⁺ depends on the whole instance"),
    ],
)
def test_bad_usage(bnsl, arguments, message):
    result = bnsl(*arguments)
    assert result.code == 2
    assert message in result.err


def test_names_are_never_terminal_markup(bnsl):
    instance = {"problem": "clique", "vertices": ["[bold]\x1b[2J"], "edges": [], "size": 1}
    assert "{[bold]\\x1b[2J}" in bnsl("check", "clique", "-", stdin=instance).out


def test_help_loads_no_heavy_library_and_names_every_solver(bnsl):
    code = "import sys, bnsl_hardness.cli.program; print(*{name.partition('.')[0] for name in sys.modules})"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {"numpy", "networkx", "pysat", "hypothesis", "rich", "problems"}.isdisjoint(loaded)
    assert set(NAMES) <= set(re.split(r"[\s,.]+", re.sub(r"-\n\s+", "-", bnsl("solve", "--help").out)))


@pytest.mark.slow
def test_ctrl_c_stops_a_hard_sat_call_and_the_result_is_unknown(tmp_path):
    graph = nx.complete_bipartite_graph(30, 32)  # no Hamiltonian path, for a reason that SAT solvers do not see
    nx.write_graph6(graph, tmp_path / "g.g6")
    bnsl_file = tmp_path / "t.json"
    start("reduce", "hamiltonian-path", tmp_path / "g.g6", "-o", bnsl_file).communicate()
    with bnsl_file.open("r+") as file:  # an easy instance first, whose answer shows that solving has begun
        hard = file.read()
        file.seek(0)
        file.write(json.dumps(PAIR | {"threshold": 1}) + "\n" + hard)
    process = start("solve", bnsl_file, "--solver", "sat", "--json")
    assert json.loads(process.stdout.readline())["status"] == "yes"
    time.sleep(2)
    process.send_signal(signal.SIGINT)
    try:
        out, err = process.communicate(timeout=120)
    finally:
        process.kill()
    assert (process.returncode, json.loads(out)["status"]) == (130, "unknown")
    assert "Traceback" not in err


IN_PYTHON = "import reductions, verify; verify.verify(reductions.get('clique'), examples=20, max_size=5)"
AS_PROGRAM = "from bnsl_hardness.__main__ import main; main()"


@pytest.mark.parametrize(
    ("code", "strategy"),
    [
        (AS_PROGRAM, "integers"),
        pytest.param(AS_PROGRAM, "text", marks=pytest.mark.slow),  # it builds a table of all characters
        pytest.param(IN_PYTHON, "text", marks=pytest.mark.slow),
    ],
)
def test_hypothesis_leaves_no_folder_behind(tmp_path, code, strategy):
    (tmp_path / "own.py").write_text(
        f"import hypothesis, reductions\nhypothesis.given(hypothesis.strategies.{strategy}())(lambda value: None)()\n"
        "reduction = reductions.get('clique')\n"
    )
    environment = {key: value for key, value in os.environ.items() if not key.startswith("HYPOTHESIS")}
    command = [sys.executable, "-B", "-c", code, "list", "own.py:reduction"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert os.listdir(tmp_path) == ["own.py"]
