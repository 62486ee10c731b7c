"""The docs say what the code does: their commands and programs run, their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from problems.formats.readers.catalog import FORMATS
from problems.size_limits import DEFAULTS
from tests.conftest import ROOT
from verify import verify

PAGES = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
PUBLIC = [
    "problems",
    "problems.formats",
    "reductions",
    "solvers",
    "verify",
    "verify.strategies",
    "verify.mutants",
    "bnsl_hardness.drawing",
]


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


COMMANDS = {
    line.partition(" #")[0].strip(): int("exits with status 1" in line)
    for block in blocks("sh")
    for line in block.splitlines()
    if line.startswith("bnsl")
}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.slow
def test_commands_run(command, tmp_path):
    for folder in ("examples", "results"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(
        command, shell=True, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert run.returncode == COMMANDS[command], run.stderr
    assert "Traceback" not in run.stderr


@pytest.mark.parametrize("program", blocks("python"), ids=range(len(blocks("python"))))
def test_programs_run(program):
    assert "assert" in program or program in (ROOT / "examples/max_cut.py").read_text(encoding="utf-8")
    names = {}
    exec(program, names)
    for name, function in names.items():
        if name.startswith("test_"):
            function()


def test_the_readmes_reduction_holds_and_its_slip_fails_on_the_number_one():
    program, right, wrong = blocks("python")[0], {}, {}
    assert len(program.splitlines()) < 30
    exec(program, right)
    exec(program.replace("+ 3", "+ 0"), wrong)
    assert verify(right["reduction"], examples=20, max_size=3).status == "held"
    assert verify(wrong["reduction"]).counterexample.numbers == (1,)


def test_json_examples_are_solved(bnsl):
    assert [row["status"] for row in bnsl("solve", "-", "--json", stdin="".join(blocks("json"))).rows] == [
        "yes",
        "yes",
        "no",
        *["yes"] * 6,
    ]


@pytest.mark.parametrize("module", PUBLIC)
def test_the_reference_has_every_public_name(module):
    section = PAGES["reference.md"].partition(f"\n## {module}\n")[2].partition("\n## ")[0]
    listed = {name for row in re.findall(r"(?m)^\| (`.*?) \|", section) for name in re.findall(r"`(\w+)`", row)}
    assert listed == set(import_module(module).__all__)


def test_formats_limits_and_statements_are_all_listed():
    assert all(f"`{name}`" in PAGES["formats.md"] for name in FORMATS)
    assert all(f"| `{name}` | {value:,} |" in PAGES["formats.md"] for name, value in DEFAULTS.items())
    assert re.findall(r"(?m)^\| (\d+) \|", PAGES["paper.md"]) == [str(number) for number in range(1, 34)]


def test_links_lead_somewhere():
    for name, text in PAGES.items():
        for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
            path = ROOT / ("" if name == "README.md" else "docs") / (target or name)
            assert path.exists(), (name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", PAGES[path.name])
                assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]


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
