"""`bnsl table`, `bnsl replace` and `bnsl find gadget`."""

import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from bnsl_hardness.drawing import draw
from problems import Graph, VertexCover
from problems.formats import from_json
from solvers import solve
from tests.conftest import ROOT
from verify import find_gadget, replace, table

CLAUSE = ["table", "clause.txt", "--problem", "vertex-cover", "--terminals", "a,b,c"]
HOSTILE = ["a_1%", "\\end{x}", "[b]", "<i>&", "(c).d", "名"]


@pytest.fixture(autouse=True)
def _examples(tmp_path):
    shutil.copytree(ROOT / "examples/gadgets", tmp_path, dirs_exist_ok=True)


def test_a_table_prints_its_rows_with_witnesses(bnsl):
    run = bnsl(*CLAUSE)
    assert (run.code, run.out.splitlines()[0]) == (0, "vertex-cover: 3 terminals, 3 inner vertices")
    assert "false  false  false  3      {x, y, z}" in run.out
    (data,) = bnsl(*CLAUSE, "--json").rows
    assert (data["problem"], data["parameter"], data["terminals"]) == ("vertex-cover", None, ["a", "b", "c"])
    assert data["rows"][-1] == {"state": [False, False, False], "value": 3, "certificate": ["x", "y", "z"]}


def test_text_folds_colours_and_json_does_not(bnsl):
    command = ["table", "edge.txt", "--problem", "coloring", "--parameter", 3, "--terminals", "a,b"]
    lines = bnsl(*command).out.splitlines()
    assert [line.split()[:3] for line in lines[3:-1]] == [["1", "1", "no"], ["1", "2", "yes"]]
    assert lines[-1].endswith("9 in all.")
    assert len(bnsl(*command, "--json").rows[0]["rows"]) == 9


@pytest.mark.parametrize(
    ("text", "flags", "row"),
    [
        ("p cnf 3 2\n1 3 0\n2 -3 0\n", ["--terminals", "x1,2"], r"true +false +yes +\{¬x3\}"),
        ("A: u w\nB: w\n", ["--problem", "set-cover", "--terminals", "u"], r"covered +1 +\{A\}"),
        ("a -> x\nx -> a\n", ["--problem", "feedback-arc-set", "--terminals", "a"], r"1 +1 +\{.→.\}"),
        ("value x\n", ["--problem", "vertex-cover", "--terminals", "value"], r"false +1 +\{x\}"),
        ("a x\n", ["--problem", "odd_cycle_transversal.py:OddCycleTransversal", "--terminals", "a"], r"left +0"),
    ],
)
def test_any_file_that_is_read_has_a_table(bnsl, text, flags, row):
    run = bnsl("table", "-", *flags, "-o", "piece.svg", stdin=text)
    assert run.code == 0, run.err
    assert re.search(row, run.out)


def test_proofs_are_saved_per_row(bnsl, tmp_path):
    assert "checked DRAT proof" in bnsl(*CLAUSE, "--proofs", "proofs").out
    assert len(list(tmp_path.glob("proofs/row-*.drat"))) == 8


def test_a_table_that_time_cut_short_is_unknown(bnsl):
    run = bnsl(*CLAUSE, "--time-limit", 0)
    assert (run.code, run.out.splitlines()[-1]) == (3, "unknown: time ran out, with 0 of 8 rows settled")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--problem", "hamiltonian-path", "--terminals", "a"], "not stated as a local problem"),
        (["--problem", "coloring", "--terminals", "a"], "--parameter"),
        (["--problem", "vertex-cover", "--terminals", "a,q"], "'q' is no vertex"),
        (["--problem", "vertex-cover", "--terminals", "a,a"], "named twice"),
        (["--problem", "vertex-cover", "--terminals", "a,b", "--limit", "rows=3"], "--limit rows=N"),
        (["--problem", "vertex-cover", "--terminals", "a", "-o", "table.pdf"], "extension"),
        (["--terminals", "a"], "--problem"),
    ],
)
def test_bad_input_gets_one_clear_line(bnsl, flags, cause):
    run = bnsl("table", "clause.txt", *flags)
    assert (run.code, run.out) == (2, "")
    assert cause in run.err.splitlines()[-1]


def hostile_piece(bnsl, output):
    edges = [[u, v] for u, v in zip(HOSTILE, HOSTILE[1:] + HOSTILE[:1], strict=True)]
    data = {"problem": "dominating-set", "vertices": HOSTILE, "edges": edges}
    assert bnsl("table", "-", "--terminals", ",".join(HOSTILE[:4]), "-o", output, stdin=data).code == 0


def test_names_stay_text_and_edges_join_named_nodes(bnsl, tmp_path):
    hostile_piece(bnsl, "piece.svg")
    assert set(HOSTILE) <= {text.strip() for text in ElementTree.parse(tmp_path / "piece.svg").getroot().itertext()}
    hostile_piece(bnsl, "piece.tex")
    text = (tmp_path / "piece.tex").read_text()
    names = re.findall(r"\\node\[.*?\] \(([\w-]+)\) at", text)
    ends = re.findall(r"\\path\[edge link\] \(([\w-]+)\) to.* \(([\w-]+)\);", text)
    assert (len(set(names)), len(ends), {end for pair in ends for end in pair}) == (6, 6, set(names))


@pytest.mark.tex
def test_the_latex_compiles(bnsl, tmp_path):
    hostile_piece(bnsl, "long.tex")
    bnsl("table", "crossover.txt", "--problem", "max-cut", "--terminals", "west,east", "-o", "short.tex")
    for name in ("long.tex", "short.tex"):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert run.returncode == 0, run.stdout[-1500:]


@pytest.mark.parametrize(
    ("arguments", "offset"),
    [
        ("degree-2.txt vertex.json --problem vertex-cover --terminals a,b --merge a,b", -1),
        ("path-3.txt edge.txt --problem vertex-cover --terminals a,b --certify", -1),
        ("path-4.txt edge.txt --problem dominating-set --terminals a,b", -1),
        ("edge.txt path-3.txt --problem max-cut --terminals a,b", 2),
        ("crossed.txt uncrossed.txt --problem independent-set --terminals a,b,c,d", 3),
        ("path-3.txt edge.txt --problem odd_cycle_transversal.py:OddCycleTransversal --terminals a,b", 0),
        (
            "crossover.txt two-vertices.json --problem coloring --parameter 3 --terminals west,north,east,south "
            "--merge west,east --merge north,south",
            0,
        ),
    ],
)
def test_the_shipped_rules_are_proved(bnsl, arguments, offset):
    run = bnsl("replace", *arguments.split(), "--json")
    assert (run.code, run.rows[0]["status"], run.rows[0]["offset"], run.rows[0]["contexts"]) == (
        0,
        "proved",
        offset,
        [],
    )


def test_the_contexts_of_the_wrong_rule_can_be_replayed(bnsl):
    run = bnsl("replace", "path-3.txt", "edge.txt", "--problem", "dominating-set", "--terminals", "a,b", "--json")
    assert (run.code, run.rows[0]["status"], run.rows[0]["offset"]) == (1, "counterexample", None)
    optima = [
        [solve(from_json(c[key])).value for key in ("with_before", "with_after")] for c in run.rows[0]["contexts"]
    ]
    assert optima == [[c["before"], c["after"]] for c in run.rows[0]["contexts"]] == [[2, 1], [2, 2]]


def test_the_finder_reads_what_table_prints_and_writes_what_table_reads(bnsl, tmp_path):
    rows = bnsl(*CLAUSE, "--json").out
    run = bnsl("find", "gadget", "-", "-o", "found.json", "--json", stdin=rows)
    (found,) = run.rows
    assert (run.code, found["status"], found["smallest"], found["terminals"]) == (0, "found", True, ["a", "b", "c"])
    assert found["edges"] == json.loads((tmp_path / "found.json").read_text())["edges"]
    assert bnsl("replace", "clause.txt", "found.json", *CLAUSE[2:]).code == 0


def test_none_and_unknown_say_what_is_ruled_out(bnsl, tmp_path):
    run = bnsl("find", "gadget", "crossing-rows.json", "--planar", "--max-inner", 2, "-o", "found.json")
    assert (run.code, run.out.splitlines()[0]) == (
        0,
        "coloring: none: no piece with up to 2 inner vertices has these rows",
    )
    assert not (tmp_path / "found.json").exists()
    run = bnsl("find", "gadget", "crossing-rows.json", "--time-limit", 0, "--json")
    assert (run.code, run.rows[0]["status"], run.rows[0]["smallest"]) == (3, "unknown", False)


@pytest.mark.parametrize(
    ("file", "cause"),
    [("edge.txt", "broken JSON"), ("vertex.json", "unknown key 'vertices'"), ("no.json", "cannot be read")],
)
def test_the_finder_names_a_file_that_is_no_table(bnsl, file, cause):
    run = bnsl("find", "gadget", file)
    assert run.code == 2
    assert re.fullmatch(rf"bnsl: error: {file}.*{cause}.*\n", run.err)


def test_results_show_themselves_in_a_notebook():
    path, edge = (
        VertexCover(Graph(vertices, edges), None) for vertices, edges in [("axb", ["ax", "xb"]), ("ab", ["ab"])]
    )
    for result, pictures in [
        (table(path, "ab"), 1),
        (find_gadget(table(path, "ab")), 1),
        (replace(path, edge, "ab"), 4),
    ]:
        assert result._repr_html_().count("<svg") == pictures
    assert "terminal" in draw(path, ["x"], terminals="ab")
