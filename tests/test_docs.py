"""The docs say what the code does: their commands and programs run, their links lead somewhere."""

import ast
import inspect
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from problems import ThreeSat, VertexCover
from problems.formats.readers.catalog import FORMATS
from problems.size_limits import DEFAULTS
from scripts import reference, trusted_core
from tests.conftest import ROOT, WRITING_THE_COURSE
from verify import find_reduction, verify

PAGES = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
TUTORIAL = PAGES["tutorial.md"]


def blocks(language, text):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def in_a_shell(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {name: value for name, value in os.environ.items() if name != "COLUMNS"} | {"PATH": path}
    return subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, encoding="utf-8")


PROGRAMS = {
    f"{name}:{number}": program
    for name, text in PAGES.items()
    if text is not TUTORIAL
    for number, program in enumerate(blocks("python", text), 1)
}
COMMANDS = [
    [line for line in block.splitlines() if line.startswith("bnsl")] for block in blocks("sh", "".join(PAGES.values()))
]


@pytest.mark.parametrize("lines", list(filter(None, COMMANDS)), ids=lambda lines: lines[0])
@pytest.mark.slow
def test_commands_run(lines, tmp_path):
    """Those of one block in order, since one may read what another wrote."""
    for folder in ("examples", "results"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for line in lines:
        if line == WRITING_THE_COURSE:  # the fixture `site` runs it, with the same checks
            continue
        run = in_a_shell(line.partition(" #")[0].strip(), tmp_path)
        assert run.returncode == int("exits with status 1" in line), (line, run.stderr)
        assert "Traceback" not in run.stderr


def patched(text, diff):
    """The text after the edit that a block of lines with +, - and blank marks shows."""
    lines = diff.splitlines(keepends=True)
    before = "".join(line[1:] for line in lines if not line.startswith("+"))
    after = "".join(line[1:] for line in lines if not line.startswith("-"))
    assert text.count(before) == 1
    return text.replace(before, after)


def matches(shown, printed):
    """Whether that is the whole output. `...` stands for the rest of a line, or by itself for some lines."""
    pattern = ""
    for line in shown.splitlines():
        if line.strip() == "...":
            pattern += r"(.*\n)+"
        else:
            pattern += ".+".join(map(re.escape, line.split("..."))) + r"\n"
    return re.fullmatch(pattern, printed) is not None


def test_a_reader_who_follows_the_tutorial_sees_what_it_shows(tmp_path):
    file = tmp_path / re.search(r"Save this as `(.*?)`", TUTORIAL)[1]
    statuses = []
    for language, block in re.findall(r"```(\w+)\n(.*?)```", TUTORIAL, re.DOTALL):
        if language == "python":
            file.write_text(block, encoding="utf-8")
        elif language == "diff":
            file.write_text(patched(file.read_text(encoding="utf-8"), block), encoding="utf-8")
        else:
            command, _, shown = block.removeprefix("$ ").partition("\n")
            run = in_a_shell(command, tmp_path)
            assert matches(shown, run.stdout), run.stdout + run.stderr
            statuses.append(run.returncode)
    assert statuses == [1, 1, 0, 0]


@pytest.mark.parametrize(
    "program",
    [
        pytest.param(text, id=name, marks=[pytest.mark.slow] * any(slow in text for slow in ("pgmpy", "has found it")))
        for name, text in PROGRAMS.items()
    ],
)
def test_programs_run(program):
    if "has found it" in program:
        assert program == find_reduction(ThreeSat, VertexCover).text
    assert (
        "assert" in program
        or "has found it" in program
        or program in (ROOT / "examples/max_cut.py").read_text(encoding="utf-8")
    )
    names = {}
    exec(program, names)
    for name, function in names.items():
        if name.startswith("test_"):
            function()


@pytest.mark.slow
def test_the_pytest_example_passes_and_fails_on_a_wrong_reduction(tmp_path):
    program = PROGRAMS["checking.md:1"]
    assert "@given" in program
    (tmp_path / "test_right.py").write_text(program, encoding="utf-8")
    (tmp_path / "test_wrong.py").write_text(program.replace("if not graph", "if graph"), encoding="utf-8")
    printed = in_a_shell("pytest -q -rA", tmp_path).stdout
    assert sorted(re.findall(r"(?m)^(PASSED|FAILED) (\w+)", printed)) == [
        *[("FAILED", "test_wrong")] * 2,
        *[("PASSED", "test_right")] * 2,
    ]
    assert "counterexample" in printed


@pytest.mark.slow
def test_the_first_own_reduction_holds_and_its_slip_fails_on_the_number_one():
    program = PROGRAMS["own-reduction.md:1"]
    right, wrong = {}, {}
    assert len(program.splitlines()) < 30
    exec(program, right)
    exec(program.replace("+ 3", "+ 0"), wrong)
    assert verify(right["reduction"], examples=20, max_size=3).status == "held"
    assert verify(wrong["reduction"]).counterexample.numbers == (1,)


def test_json_examples_are_solved(bnsl):
    rows = bnsl("solve", "-", "--json", stdin="".join(blocks("json", "".join(PAGES.values())))).rows
    assert [row["status"] for row in rows] == ["yes", "yes", "no", *["yes"] * 10]


@pytest.mark.parametrize("module", reference.MODULES)
def test_the_reference_has_every_public_name(module):
    section = PAGES["reference.md"].partition(f"\n## {module}\n")[2].partition("\n## ")[0]
    listed = {name for row in re.findall(r"(?m)^\| (`.*?) \|", section) for name in re.findall(r"`(\w+)`", row)}
    assert listed == set(import_module(module).__all__)


def test_the_reference_is_current():
    is_current = PAGES["reference.md"] == reference.page()
    assert is_current, "run python -m scripts.reference"


def test_every_public_name_has_a_docstring():
    assert list(reference.undocumented()) == []


def test_the_reference_shows_the_parameters_that_python_sees():
    signatures = re.findall(r"(?m)^### ([\w.]+)\.(\w+)\n\n`\w+\((.*?)\)(?: -> .*)?`$", PAGES["reference.md"])
    assert {"Scores", "Clique", "solve", "graphs"} <= {name for _, name, _ in signatures}
    for module, name, parameters in signatures:
        if parameters == "...":
            continue
        function = ast.parse(f"def shown({parameters}): ...")
        arguments = [node for node in ast.walk(function) if isinstance(node, ast.arg) and node.annotation]
        shown = [argument.arg for argument in sorted(arguments, key=lambda argument: argument.col_offset)]
        actual = list(inspect.signature(getattr(import_module(module), name)).parameters)
        if name == "Parameter":  # it has internal fields too
            assert parameters.startswith("*, ")
            assert set(shown) <= set(actual)
        else:
            assert shown == actual, name


def test_the_trusted_core_has_every_file_and_about_its_size():
    block = PAGES["internals.md"].partition("<!-- trusted-core -->")[2].partition("<!--")[0]
    listed = re.findall(r"(?m)^\| (.*) \| (.*) \| ([\d,]+) \|$", block)
    current = trusted_core.rows()
    assert [row[:2] for row in listed] == [row[:2] for row in current], "run python -m scripts.trusted_core"
    listed_lines = [int(lines.replace(",", "")) for _, _, lines in listed]
    assert listed_lines == pytest.approx([lines for _, _, lines in current], rel=0.2, abs=100)


def test_formats_limits_and_statements_are_all_listed():
    assert all(f"`{name}`" in PAGES["formats.md"] for name in FORMATS)
    assert all(f"| `{name}` | {value:,} |" in PAGES["formats.md"] for name, value in DEFAULTS.items())
    the_paper = PAGES["catalogue.md"].partition("\n## The paper\n")[2].partition("\n## ")[0]
    cells = re.findall(r"(?m)^\| ([\d, ]+) \|", the_paper)
    assert sorted(int(number) for cell in cells for number in cell.split(",")) == list(range(1, 34))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8")))
    return [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("results/*.md")):
        prose = re.sub(r"(?s)```.*?```|`.*?`", "", page.read_text(encoding="utf-8"))
        for link in re.findall(r"\]\((?!https:)(.*?)\)", prose) + re.findall(r'<img src="(.*?)"', prose):
            file, _, anchor = link.partition("#")
            target = page.parent / (file or page.name)
            assert target.exists(), (page, link)
            assert not anchor or anchor in anchors(target), (page, link)


def test_paths_that_the_manual_names_exist():
    folders = "problems|reductions|solvers|verify|bnsl_hardness|tests|scripts|benchmarks|examples|results"
    for name, text in PAGES.items():
        for path in re.findall(rf"`((?:{folders})/[\w./-]*)`", text):
            assert (ROOT / path).exists(), (name, path)


def test_pages_that_the_code_names_exist():
    files = [ROOT / "Makefile", ROOT / "pyproject.toml", ROOT / "CITATION.cff", ROOT / ".ci/run"]
    for folder in ROOT.iterdir():
        if not folder.name.startswith("."):
            files += [file for file in folder.rglob("*") if file.suffix in (".py", ".ipynb", ".html", ".js", ".toml")]
    stale = []
    for file in files:
        for page, anchor in re.findall(rb"(docs/[\w-]+\.md)#?([\w-]*)", file.read_bytes()):
            target = ROOT / page.decode()
            if not target.exists() or (anchor and anchor.decode() not in anchors(target)):
                stale.append(f"{file.relative_to(ROOT)}: {page.decode()}")
    assert stale == []


@pytest.mark.slow
def test_the_regeneration_check_notices_a_changed_result(tmp_path):
    for folder in ("docs", "results"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "README.md", tmp_path)
    command = [
        sys.executable,
        ROOT / "scripts/regenerate_search.py",
        "--check",
        "--match",
        "hamiltonian-path/moral 3",
        "--root",
        tmp_path,
    ]
    assert subprocess.run(command, capture_output=True).returncode == 0
    stored = tmp_path / "results/search.json"
    stored.write_text(stored.read_text().replace('"instances": 4, "yes": 2', '"instances": 4, "yes": 3'))
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, "results/search.json differs" in run.stdout) == (1, True)
