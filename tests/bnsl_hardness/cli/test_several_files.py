"""`bnsl verify` on several files: each gets its row, whatever the others do."""

import json
import signal

import pytest

from solvers.runtime import child
from tests.conftest import start

HEAD = "import os, time\nfrom problems import *\nfrom reductions import Reduction\n"
LOOP = "while True: pass"
LOOPS = [LOOP, pytest.param("sum(range(10**15))", marks=pytest.mark.slow)]
AROUND = "print('on import')\nimport atexit; atexit.register(print, 'bye')"
QUICK = ["--examples", 4, "--max-size", 2]


def gadget(line="pass"):
    return (
        f"{HEAD}def construct(source):\n    {line}\n    return source\nr = Reduction('r', Clique, Clique, construct)\n"
    )


def write(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.py").write_text(text)
    return [f"{name}.py:r" for name in texts]


MODEL = f"""{HEAD}class Own(GraphProblem):
    def model(self, m):
        m.require(m.at_most(1, m.subset(self.graph.vertices)))
r = Reduction("r", Own, Own, lambda source: source)
"""


@pytest.mark.parametrize(
    "command",
    [pytest.param(["verify", *QUICK], marks=pytest.mark.slow), ["search", "--max-size", 2]],
    ids=lambda command: command[0],
)
def test_a_file_that_cannot_be_used_gets_a_row_and_stops_no_other(bnsl, tmp_path, command):
    names = write(tmp_path, syntax="def (", model=MODEL, exits="import os\nos._exit(3)", good=gadget())
    result = bnsl(*command, *names, "missing.py:r", "--json")
    assert (result.code, [row["status"] for row in result.rows]) == (5, ["error", "error", "error", "held", "error"])
    for row, cause in zip(
        result.rows, ["SyntaxError", "model.py, line 6", "exit status 3", "", "no such"], strict=True
    ):
        assert cause in (row["message"] or "")
    lines = bnsl(*command, names[0], names[-1]).out.splitlines()
    assert [line.split()[:2] for line in lines[2:4]] == [["syntax.py:r", "error"], ["good.py:r", "held"]]


@pytest.mark.parametrize("loop", [pytest.param(LOOP, marks=pytest.mark.slow), "sum(range(10**15))"])
def test_a_loop_at_import_is_stopped_and_named_by_its_line(bnsl, tmp_path, monkeypatch, loop):
    monkeypatch.setattr(child, "_GRACE", 0.3)
    monkeypatch.setattr("bnsl_hardness.cli.commands.each_name._LOADING_SECONDS", 0.5)
    stuck, good = bnsl("verify", *write(tmp_path, stuck=f"x = 1\n{loop}", good=gadget()), *QUICK, "--json").rows
    assert (stuck["status"], "stuck.py, line 2: stopped" in stuck["message"], good["status"]) == ("error", True, "held")


def test_files_do_not_share_their_helpers_or_their_working_folder(bnsl, tmp_path):
    for folder, step in (("right", 0), ("wrong", 1)):
        (tmp_path / folder).mkdir()
        own = gadget("source = Clique(source.graph, source.size + STEP)") + "from helper import STEP\nos.chdir('/')"
        write(tmp_path / folder, helper=f"STEP = {step}", own=own)
    rows = bnsl("verify", "right/own.py:r", "wrong/own.py:r", *QUICK, "--json").rows
    assert [row["status"] for row in rows] == ["held", "counterexample"]


def test_a_file_in_its_own_process_keeps_its_output_and_its_clean_up(bnsl, tmp_path):
    side_effects = """
import atexit, tempfile
(log := open("log", "w")).write("written")
folder = tempfile.TemporaryDirectory(prefix="scratch", dir=".")
atexit.register(os.mkdir, "at exit")
"""
    assert bnsl("search", *write(tmp_path, own=gadget() + side_effects), "--max-size", 1, "--time-limit", 60).code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["at exit", "log", "own.py"]
    assert (tmp_path / "log").read_text() == "written"


@pytest.mark.slow
def test_a_loop_leaves_time_for_the_next_file(bnsl, tmp_path):
    names = write(tmp_path, loops=gadget("while True: pass"), wrong=gadget("source = Clique(source.graph, 0)"))
    rows = bnsl("verify", *names, *QUICK, "--time-limit", 16, "--json").rows
    assert [row["status"] for row in rows] == ["unknown", "counterexample"]


@pytest.mark.parametrize("method", [pytest.param("model(self, m)", marks=pytest.mark.slow), "solve(self)"])
def test_a_problems_own_code_that_is_stopped_is_named_too(bnsl, tmp_path, method):
    text = MODEL.replace("model(self, m)", method).replace(
        "m.require(m.at_most(1, m.subset(self.graph.vertices)))", LOOP
    )
    (row,) = bnsl("search", *write(tmp_path, own=text), "--max-size", 0, "--instance-time-limit", 0.3, "--json").rows
    assert f"was stopped in {tmp_path / 'own.py'}, line 6, on the input V = ∅" in row["notes"][0]


@pytest.mark.slow
def test_the_time_limit_covers_the_import(bnsl, tmp_path):
    result = bnsl("verify", *write(tmp_path, stuck="while True: pass"), "--time-limit", 0.1)
    assert (result.code, "stuck.py, line 1: stopped at the time limit" in result.err) == (2, True)


@pytest.mark.parametrize("loop", LOOPS)
def test_code_that_is_stopped_is_named_by_its_line_and_its_input(bnsl, tmp_path, monkeypatch, loop):
    monkeypatch.setattr(child, "_GRACE", 0.3)
    names = write(tmp_path, own=gadget(f"if source.graph.edges and source.size == 2:\n        {loop}"))
    (row,) = bnsl("search", *names, "--max-size", 2, "--instance-time-limit", 0.5, "--json").rows
    place = f"{tmp_path / 'own.py'}, line 6"
    assert row["notes"] == [f"the construction was stopped in {place}, on the input V = {{a, b}}; E = {{a–b}}; ℓ = 2"]


@pytest.mark.parametrize(
    "command",
    [pytest.param(["verify", *QUICK], marks=pytest.mark.slow), ["reduce", "edge.txt", "--parameter", 2]],
    ids=str,
)
def test_what_the_users_code_writes_goes_to_standard_error(tmp_path, command):
    (name,) = write(
        tmp_path,
        own=gadget("print('in Python'), os.write(1, b'in C')") + AROUND,
    )
    (tmp_path / "edge.txt").write_text("u v\nv w\n")
    out, err = start(command[0], name, *command[1:], "--json", cwd=tmp_path).communicate()
    assert json.loads(out)["version"] == 1
    assert (err.count("on import"), "in Python" in err, "in C" in err) == (1, True, True)


@pytest.mark.parametrize(
    "command",
    [pytest.param(["verify"], marks=pytest.mark.slow), ["search", "--time-limit", 6000]],
    ids=["here", "apart"],
)
def test_ctrl_c_prints_the_report_so_far(tmp_path, command):
    line = "if source.graph.order == 4:\n        print('there', flush=True), time.sleep(600)"
    flags = ["--jobs", 1, "--instance-time-limit", 600, "--json"]
    process = start(*command, *write(tmp_path, own=gadget(line)), *flags, cwd=tmp_path)
    while process.stderr.readline() not in ("there\n", ""):
        pass
    process.send_signal(signal.SIGINT)
    row = json.loads(process.communicate(timeout=120)[0])
    assert (process.returncode, row["status"], "Ctrl-C ended the run" in row["caveats"]) == (130, "unknown", True)
    assert row["covered"]["sizes"][:3] == [0, 1, 2]


@pytest.mark.parametrize("width", [50, 80, 120])
def test_lines_keep_within_the_terminal_and_lose_no_caveat(bnsl, tmp_path, monkeypatch, width):
    (tmp_path / "a rather long name of a folder").mkdir()
    write(tmp_path / "a rather long name of a folder", own=gadget("if source.size == 1000: source = None"))
    monkeypatch.setenv("COLUMNS", str(width))
    out = bnsl("search", "a rather long name of a folder/own.py:r", "clique", "--max-size", 2).out
    assert max(map(len, out.splitlines())) <= width
    assert "but code never ran in own.py, line 5; up to size 2" in " ".join(out.split())


@pytest.mark.parametrize("order", [99, pytest.param(999, marks=pytest.mark.slow)])
def test_a_large_image_is_shortened(bnsl, tmp_path, order):
    names = write(tmp_path, own=gadget(f"source = Clique(Graph(Gadget('padding', i) for i in range({order})), 0)"))
    (line,) = [line for line in bnsl("search", *names).out.splitlines() if line.startswith("  image:")]
    assert (len(line) < 200, f"{order} vertices" in line) == (True, True)
