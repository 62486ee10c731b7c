"""`verify --expect`, and the pages of `verify -o`."""

import html
import re
import subprocess
import sys

import pytest

from bnsl_guard.version import __version__
from tests.conftest import ROOT

RIGHT = """\
from itertools import combinations
from problems import Graph, IndependentSet, ThreeSat
from reductions import Reduction

def construct(source):
    clauses = source.formula.clauses
    literal = {f"{NAME}{j}.{i}": (j, x) for j, clause in enumerate(clauses) for i, x in enumerate(clause)}
    pairs = combinations(literal.items(), 2)
    edges = [(u, v) for (u, (j, x)), (v, (k, y)) in pairs if j == k or x == -y]
    return IndependentSet(Graph(literal, edges), len(clauses))

NAME = "v"
reduction = Reduction("mine", ThreeSat, IndependentSet, construct)
"""
HOSTILE = r"<img src=x>\\end{x}$%_"
WRONG = RIGHT.replace("j == k or ", "").replace('"v"', f'"{HOSTILE}"')
OTHER = "import reductions\nreduction = reductions.get('clique-to-independent-set')\n"
LOOK_ALIKE = RIGHT.replace("NAME = ", "class IndependentSet(IndependentSet):\n    name = 'independent-set'\nNAME = ")
QUICK = ("--expect", "3-sat:independent-set", "--max-size", 2, "--examples", 4, "--jobs", 1)


@pytest.fixture
def handed_in(tmp_path):
    def write(**files):
        for name, text in files.items():
            (tmp_path / name).mkdir(exist_ok=True)
            (tmp_path / name / "hw.py").write_text(text)
        return [f"{name}/hw.py" for name in files]

    return write


def text_of(page):
    return html.unescape(re.sub(r"<[^>]*>", "", page.read_text()))


@pytest.mark.slow
def test_each_file_gets_a_row_and_a_page(bnsl, handed_in, tmp_path):
    files = handed_in(ada=RIGHT, bob=WRONG, cy=OTHER, di="def (", ed="import os\nos._exit(3)", flo="x = 1")
    run = bnsl("verify", *files, *QUICK, "--seed", 7, "-o", "feedback", "--json")
    statuses = ["held", "counterexample", "error", "error", "error", "error"]
    assert [(row["reduction"], row["status"]) for row in run.rows] == list(zip(files, statuses, strict=True))
    pages = {path.name: text_of(path) for path in (tmp_path / "feedback").iterdir()}
    assert sorted(pages) == [name.replace("/hw.py", "_hw.html") for name in files]
    assert all(f"Toolkit {__version__}" in text and "Seed 7" in text for text in pages.values())
    assert all(words in pages["ada_hw.html"] for words in ("no proof", "Listed in full", "bnsl verify ada/hw.py"))
    assert "reduces clique to independent-set, but 3-sat to independent-set is expected" in pages["cy_hw.html"]


def test_a_page_draws_the_counterexample_and_its_command_repeats_it(bnsl, handed_in, tmp_path):
    assert bnsl("verify", *handed_in(bob=WRONG), *QUICK, "-o", "report.html").code == 1
    page = (tmp_path / "report.html").read_text()
    assert (page.count("<svg"), "<img" in page, "&lt;img src=x&gt;" in page) == (3, False, True)
    whole, alone = (html.unescape(command).strip() for command in re.findall(r"<pre>([^<]*)</pre>", page))
    assert "--expect=3-sat:independent-set" in whole
    command = re.sub(r"\| \S*bnsl ", f"| {sys.executable} -m bnsl_hardness ", alone)
    again = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert (again.returncode, "law 2" in again.stdout) == (1, True)


@pytest.mark.parametrize("text", [OTHER, LOOK_ALIKE])
def test_a_reduction_between_other_problems_is_not_the_homework(bnsl, handed_in, text):
    run = bnsl("verify", *handed_in(cy=text), *QUICK)
    assert (run.code, "but 3-sat to independent-set is expected" in run.err) == (2, True)


def test_a_precondition_does_not_pass_as_the_whole_homework(bnsl, handed_in):
    narrowed = RIGHT.replace("construct)", "construct, requires={'few': lambda s: len(s.formula.clauses) < 9})")
    (row,) = bnsl("verify", *handed_in(ada=narrowed), *QUICK, "--strict", "--json").rows
    assert (row["status"], "it takes only some instances of the expected source" in row["caveats"]) == ("unknown", True)


def test_a_teachers_own_problem_can_be_expected(bnsl, tmp_path):
    (tmp_path / "course_problem.py").write_text("import problems\nclass Stable(problems.IndependentSet):\n    pass\n")
    mine = RIGHT.replace("IndependentSet", "Stable").replace("Graph, Stable,", "Graph,")
    (tmp_path / "ada.py").write_text(f"from course_problem import Stable\n{mine}")
    assert bnsl("verify", "ada.py", *QUICK, "--expect", "3-sat:course_problem.py:Stable").code == 0


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--expect", "3-sat"], "write --expect SOURCE:TARGET"),
        (["--expect", "3-sat:stable"], "there is no problem 'stable'"),
        (["-o", "report.pdf"], "the extension must be"),
        (["-o", "gone/report.tex"], "its folder does not exist"),
    ],
)
def test_bad_flags_are_refused_before_the_run(bnsl, flags, cause):
    run = bnsl("verify", "clique", *flags)
    assert (run.code, run.out, cause in run.err) == (2, "", True)


@pytest.mark.tex
def test_a_referees_report_compiles_and_its_nodes_have_names(bnsl, handed_in, tmp_path):
    files = handed_in(bob=WRONG, di="raise ValueError('\\\\bye 中 ~^')")
    bnsl("verify", *files, "clique~no-e2", *QUICK[2:4], "--max-size", 4, "-o", "report.tex")
    report = (tmp_path / "report.tex").read_text()
    assert (report.count(r"\section*"), report.count(r"\begin{tikzpicture}")) == (3, 6)
    assert re.search(r"\\path\[[^]]*\] \(x-1\) to[^;]* \(C-1\);", report)
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "report.tex"]
    assert subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("start", "status"), [("os.chdir(os.path.dirname(__file__))", "held"), ("os._exit(0)", "error")]
)
def test_a_single_file_gets_its_page_whatever_it_does(bnsl, handed_in, tmp_path, start, status):
    run = bnsl("verify", *handed_in(ada=f"import os\n{start}\n{RIGHT}"), *QUICK, "-o", "feedback", "--json")
    assert (run.rows[0]["status"], run.code == 0) == (status, status == "held")
    assert status in text_of(tmp_path / "feedback/hw.html")


def test_a_failure_that_does_not_repeat_says_so(bnsl, handed_in):
    once = RIGHT.replace("len(clauses))\n", "len(clauses) + 99 * is_first())\n")
    once += "from pathlib import Path\ndef is_first():\n    return not (Path('ran').exists() or Path('ran').touch())\n"
    (row,) = bnsl("verify", *handed_in(ada=once), *QUICK, "--json").rows
    assert (row["status"], "not seen again" in row["message"]) == ("counterexample", True)


@pytest.mark.tex
def test_a_report_has_its_signs_and_a_command_that_can_be_copied(bnsl, tmp_path):
    bnsl("verify", f"{ROOT}/examples/sat_to_vertex_cover.py:too_generous", "--jobs", 1, "-o", "report.tex")
    text = (tmp_path / "report.tex").read_text()
    assert ("[U+" in text.replace("{[}", "["), r"\char95" in text) == (False, True)
    compiled = subprocess.run(["pdflatex", "-halt-on-error", "report.tex"], cwd=tmp_path, capture_output=True)
    assert compiled.returncode == 0
