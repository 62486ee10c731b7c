"""Files as common tools write them, from tests/cases/files, through the command line."""

import csv
import re
import shlex
from decimal import Decimal

import pytest

from tests.conftest import ROOT

FILES = ROOT / "tests/cases/files"
with (FILES / "expected.tsv").open() as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t"))


def rows(wanted):
    return pytest.mark.parametrize("row", list(filter(wanted, EXPECTED)), ids=lambda row: row["file"])


def sizes(row):
    return f": {row['vertices']} vertices, {row['edges']} edges"


@rows(lambda row: row["right"] == "read")
def test_a_graph_is_read_with_its_name_and_without(bnsl, row):
    path = FILES / row["file"]
    named, piped = (
        bnsl("reduce", "hamiltonian-path", path),
        bnsl("reduce", "hamiltonian-path", "-", stdin=path.read_bytes()),
    )
    assert (named.code, named.rows) == (0, piped.rows)
    (line,) = (line for line in named.err.splitlines() if line.startswith("bnsl: read: "))
    assert line.endswith(sizes(row))


@rows(lambda row: row["right"].startswith("refuse") and row["vertices"])
def test_two_readings_are_refused_with_a_flag_for_each(bnsl, row):
    command = "reduce", "hamiltonian-path", FILES / row["file"]
    refused = bnsl(*command)
    assert (refused.code, refused.out) == (2, "")
    settled = [bnsl(*command, *shlex.split(flag)) for flag in re.findall(r"--(?:format|assume) \S+", refused.err)]
    assert [run.code for run in settled] == [0, 0]
    assert sorted(sizes(row) in run.err for run in settled) == [False, True]


@rows(lambda row: row["file"].endswith(".jkl"))
def test_score_files(bnsl, row):
    optimum = Decimal(re.search(r"optimum is (-?[0-9.]+)", row["right"])[1])
    solved = bnsl("solve", "-", "--json", stdin=(FILES / row["file"]).read_bytes())
    assert (solved.rows[0]["status"], Decimal(str(solved.rows[0]["score"]))) == ("optimal", optimum)
    assert f"standard input as jkl: {row['vertices']} variables" in solved.err


@rows(lambda row: "this is data" in row["right"])
def test_observations_are_told_to_be_data(bnsl, row):
    refused = bnsl("solve", FILES / row["file"])
    assert refused.code == 2
    assert re.search("data, not local scores.*GOBNILP.*blip", refused.err)


@pytest.mark.parametrize("flags", [(), ("--format", "hgr")])
def test_a_hyperedges_id_is_no_member(bnsl, flags):
    command = "solve", FILES / "pace2019.hgr", "--problem", "set-cover", "--json", *flags, "--parameter"
    assert [bnsl(*command, budget).rows[0]["status"] for budget in (2, 3)] == ["no", "yes"]


def test_classes_with_a_third_column(bnsl):
    graph, classes = FILES / "classes-graph.csv", FILES / "classes-third-column.csv"
    solved = bnsl("solve", graph, "--problem", "multicolored-clique", "--classes", classes, "--json")
    assert sorted(solved.rows[0]["certificate"]) == ["birch", "elm", "pine"]


def test_many_graphs_get_one_line(bnsl):
    checked = bnsl("check", "hamiltonian-path", "-", stdin="Bw\nB?\nA_\n")
    assert checked.err == "bnsl: read: standard input as graph6: the first has 3 vertices, 3 edges\n"


@pytest.mark.parametrize(
    "command",
    [
        ("solve", "-", "--problem", "hamiltonian-path"),
        ("check", "hamiltonian-path", "-"),
        ("check", "hamiltonian-path~t-is-n", "-"),
        ("explain", "hamiltonian-path", "-"),
    ],
)
def test_a_newline_in_a_name_breaks_no_line(bnsl, command):
    run = bnsl(*command, stdin='source,target\n"a\nFORGED",b\n')
    assert "a\\nFORGED" in run.out
    assert "FORGED" not in (run.out + run.err).replace("\\nFORGED", "")
