"""`bnsl find reduction`, and its file in the other commands."""

import json

import pytest

from tests.conftest import start

OWN = """
from problems import Local, SizedGraphProblem

class OddCycles(SizedGraphProblem):
    local = Local(values={"out": 1, "left": 0, "right": 0}, allows=lambda u, v: u != v or u == "out")
"""


def test_the_file_is_taken_by_the_other_commands(bnsl, tmp_path):
    (row,) = bnsl("find", "reduction", "vertex-cover", "feedback-vertex-set", "-o", "found.py", "--json").rows
    assert (row["status"], row["smallest"], row["all_parameters"], row["assumes"]) == ("found", True, True, [])
    assert (row["new_vertices"], row["text"]) == (
        {"once": 0, "vertex": 0, "edge": 1},
        (tmp_path / "found.py").read_text(),
    )
    for command in (["prove", "--all-sizes"], ["verify", "--examples", 10, "--max-size", 4], ["explain"]):
        assert bnsl(command[0], "found.py:reduction", *command[1:]).code == 0


def test_without_a_file_the_rules_are_printed(bnsl, tmp_path):
    run = bnsl("find", "reduction", "clique", "moral:edgeless+kv")
    assert (run.code, "@rules.for_each_edge" in run.out, list(tmp_path.iterdir())) == (0, True, [])


@pytest.mark.parametrize("output", ["beside.py", "sub/folder.py"])
@pytest.mark.slow
def test_a_problem_of_your_own_is_imported_from_anywhere(tmp_path, output):
    (tmp_path / "odd_cycles.py").write_text(OWN)
    for folder in ("sub", "elsewhere"):
        (tmp_path / folder).mkdir()
    arguments = ["find", "reduction", "vertex-cover", "odd_cycles.py:OddCycles", "-o", output]
    with start(*arguments, cwd=tmp_path) as finding:
        assert finding.wait() == 0, finding.stderr.read()
    with start("prove", f"../{output}:reduction", "--all-sizes", cwd=tmp_path / "elsewhere") as proving:
        assert "proved for all instances" in proving.stdout.read()


@pytest.mark.parametrize(
    ("file", "output", "cause"),
    [("odd-cycles.py", "found.py", "rename it"), ("json.py", "found.py", "rename it"), ("own.py", "own.py", "lost")],
)
def test_a_file_that_could_not_be_used_is_refused_before_the_search(bnsl, tmp_path, file, output, cause):
    (tmp_path / file).write_text(OWN)
    run = bnsl("find", "reduction", "vertex-cover", f"{file}:OddCycles", "-o", output)
    assert (run.code, cause in run.err, (tmp_path / file).read_text()) == (2, True, OWN)


def test_none_exits_with_0_and_unknown_with_3_and_neither_writes(bnsl, tmp_path):
    search = ["find", "reduction", "3-sat", "vertex-cover", "-o", "found.py"]
    assert (bnsl(*search, "--max-size", 2).code, bnsl(*search, "--time-limit", 0).code) == (0, 3)
    assert not (tmp_path / "found.py").exists()


@pytest.mark.slow
def test_the_result_does_not_depend_on_the_hash_seed():
    for pair in (["3-sat", "set-cover"], ["clique", "moral:forest+kv"]):
        rows = []
        for seed in "12":
            with start("find", "reduction", *pair, "--json", PYTHONHASHSEED=seed) as process:
                rows.append(json.loads(process.stdout.read()))
        assert rows[0] == rows[1]
