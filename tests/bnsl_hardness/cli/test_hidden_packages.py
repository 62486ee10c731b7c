"""A user's file or folder that has the name of one of the toolkit's packages. Each run is a process of its own."""

import os
import subprocess
import sys

import pytest

from bnsl_guard import PACKAGES
from tests.conftest import ROOT

OWN = """\
from problems import Clique, Graph
from reductions import Reduction

same = Reduction("same", Clique, Clique, lambda source: source)
"""


@pytest.fixture
def python(tmp_path):
    """Runs Python in the user's folder. The toolkit comes later on the search path, as when it is installed."""

    def run(*arguments, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.py").write_text(text)
        path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
        environment = os.environ | {"PYTHONPATH": path, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        return subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return run


def test_the_program_and_its_workers_run_among_files_and_folders_of_every_name(python, tmp_path):
    (tmp_path / "solvers").mkdir()
    files = dict.fromkeys(("problems", "verify", "solvers/__init__"), "raise SystemExit('imported')")
    command = ["-m", "bnsl_hardness", "search", "reductions.py:same", "--max-size", "3", "--jobs", "2"]
    done = python(*command, reductions=OWN, **files)
    assert (done.returncode, done.stderr) == (0, "")
    assert "held" in done.stdout


@pytest.mark.parametrize(
    ("hidden", "script"),
    [
        ("problems", "import reductions"),
        ("problems", "import solvers"),
        ("problems", "import bnsl_hardness.drawing"),
        ("solvers", "import verify"),
        ("verify", "import bnsl_hardness.lessons"),
    ],
)
def test_a_package_that_needs_a_hidden_one_names_the_file(python, tmp_path, hidden, script):
    last = python("main.py", main=script, **{hidden: ""}).stderr.splitlines()[-1]
    assert last.startswith(f"ImportError: {tmp_path / hidden}.py hides the package `{hidden}`")
    assert f"Rename it, to my_{hidden}.py" in last


@pytest.mark.parametrize("arguments", [["reductions.py"], ["-c", "import reductions"]])
def test_a_file_that_would_import_itself_is_named(python, tmp_path, arguments):
    done = python(*arguments, reductions=OWN)
    assert f"ImportError: {tmp_path / 'reductions.py'} hides" in done.stderr
    assert "circular" not in done.stderr


def test_a_hidden_package_that_is_not_needed_only_warns_and_a_plain_folder_hides_nothing(python, tmp_path):
    (tmp_path / "solvers").mkdir()
    done = python("main.py", main="import problems, reductions, verify\nprint(verify.mine)", verify="mine = 3")
    assert (done.returncode, done.stdout) == (0, "3\n")
    assert [name for name in PACKAGES if f"hides the package `{name}`" in done.stderr] == ["verify"]


@pytest.mark.parametrize(
    "test", [pytest.param("import reductions", marks=pytest.mark.slow), "def test(): import reductions"]
)
def test_pytest_names_the_file_even_if_none_of_the_toolkit_ran(python, tmp_path, test):
    files = {"reductions": "from reductions import Reduction", "test_own": test}
    done = python("-m", "pytest", "-p", "bnsl_guard.pytest_plugin", **files)
    assert f"{tmp_path / 'reductions.py'} hides the package `reductions`" in done.stdout


@pytest.mark.parametrize(
    ("sibling", "line"),
    [
        ("problems.py", "from problems import Clique"),
        ("problems.py", "import problems; problems.Clique"),
        ("problems/cliques.py", "from problems.cliques import Clique"),
    ],
)
def test_a_file_that_means_its_own_problems_is_told_so(bnsl, tmp_path, sibling, line):
    (tmp_path / sibling).parent.mkdir(exist_ok=True)
    (tmp_path / sibling).write_text("class Clique: ...")
    (tmp_path / "own.py").write_text(f"\n{line}")
    result = bnsl("verify", "own.py:same")
    assert result.code == 2
    assert "own.py, line 2: `problems` is the toolkit's package here" in result.err
    assert "Rename that, to my_problems" in result.err
