"""Exit status 1 means a counterexample, and nothing else. The commands here run in processes of their own."""

import os
import subprocess
import sys

import pytest

from tests.conftest import CASES, ROOT, start

GADGET = """
import os, sys, reductions
from dataclasses import replace

def construct(source):
    {}

reduction = replace(reductions.get("clique"), construct=construct)
"""


def finished(*arguments, **options):
    process = start(*arguments, **options)
    _, err = process.communicate(timeout=300)
    return process.returncode, err


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        pytest.param("raise MemoryError", 3, "ran out of memory", marks=pytest.mark.slow),
        pytest.param(
            "import not_installed", 6, "cannot be loaded: No module named 'not_installed'", marks=pytest.mark.slow
        ),
        ("os._exit(1)", 5, "a worker process ended with exit status 1"),
    ],
)
def test_trouble_in_a_construction_that_says_nothing_about_a_law(tmp_path, line, status, message):
    (tmp_path / "own.py").write_text(GADGET.format(line))
    code, err = finished("search", "own.py:reduction", cwd=tmp_path)
    assert (code, err.count("\n"), message in err) == (status, 1, True)


def test_a_users_file_that_exits_is_bad_input(bnsl, tmp_path):
    (tmp_path / "own.py").write_text("raise SystemExit(1)")
    assert bnsl("verify", "own.py:reduction").code == 2


@pytest.mark.parametrize(
    ("module", "text", "status", "message"),
    [
        ("click", "raise KeyboardInterrupt", 130, "stopped by Ctrl-C"),
        pytest.param(
            "cloudpickle", "import os; os.kill(os.getpid(), 2)", 130, "stopped by Ctrl-C", marks=pytest.mark.slow
        ),
        (
            "cloudpickle",
            "import os\ntry: os.kill(os.getpid(), 2)\nexcept KeyboardInterrupt: raise ImportError from None",
            130,
            "stopped by Ctrl-C",
        ),
        ("click", "raise MemoryError", 3, "ran out of memory"),
        ("cloudpickle", "raise ImportError('x.so: failed to map segment from shared object')", 3, "ran out of memory"),
        pytest.param(
            "cloudpickle",
            "try: raise MemoryError\nfinally: raise OSError",
            3,
            "ran out of memory",
            marks=pytest.mark.slow,
        ),
        pytest.param("cloudpickle", "raise SystemExit(1)", 7, "unexpected SystemExit", marks=pytest.mark.slow),
        ("cloudpickle", "1 / 0", 7, "unexpected ZeroDivisionError"),
    ],
)
def test_trouble_during_start_up(tmp_path, module, text, status, message):
    (tmp_path / f"{module}.py").write_text(text)
    code, err = finished("verify", "clique", PYTHONPATH=str(tmp_path))
    assert (code, message in err, "Traceback" in err) == (status, True, status == 7)


def limited(limit, *arguments, cwd=None):
    command = ["sh", "-c", f'ulimit {limit}; exec "$@"', "sh", sys.executable, "-m", "bnsl_hardness", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
@pytest.mark.parametrize(
    ("flag", "tight", "least"), [("-v", 150_000, 300_000), pytest.param("-d", 60_000, 200_000, marks=pytest.mark.slow)]
)
def test_a_ulimit_under_which_the_libraries_would_crash_is_refused(flag, tight, least):
    command = ["solve", CASES / "large_integers.json", "--solver", "ilp"]
    run = limited(f"{flag} {tight}", *command)
    assert run.returncode == 3
    assert f"ulimit {flag} is {tight}, but bnsl needs at least {least}" in run.stderr
    assert limited(f"{flag} {tight}", "--help").returncode == 0
    assert limited(f"{flag} {least}", *command).returncode in (0, 3)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
@pytest.mark.slow
def test_blas_does_not_exit_with_1_once_the_memory_is_full(tmp_path):
    (tmp_path / "own.py").write_text(
        "import contextlib, mmap\n"
        "held = []\n"
        "with contextlib.suppress(OSError):\n"
        "    while True: held.append(mmap.mmap(-1, 2**20))\n"
        "del held[:70]\n"
        "import numpy\n"
        "held += [mmap.mmap(-1, 50 * 2**20)]\n"
        "numpy.ones((200, 200)) @ numpy.ones((200, 200))\n"
        "held.clear()\n"
        "import reductions\n"
        "reduction = reductions.get('clique')\n"
    )
    run = limited("-v 600000", "search", "own.py:reduction", "--max-size", "2", "--jobs", "1", cwd=tmp_path)
    assert run.returncode == 0, run.stderr


def test_ctrl_c_while_the_flags_are_read(monkeypatch):
    from bnsl_hardness.cli import program as cli

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli.bnsl, "parse_args", interrupt)
    with pytest.raises(KeyboardInterrupt):
        cli.run(["list"])


def test_an_old_pyscipopt_is_named(tmp_path):
    (tmp_path / "pyscipopt.py").write_text("SCIP_EVENTTYPE = None")
    (tmp_path / "pyscipopt-5.5.0.dist-info").mkdir()
    (tmp_path / "pyscipopt-5.5.0.dist-info/METADATA").write_text("Name: PySCIPOpt\nVersion: 5.5.0\n")
    code, err = finished("solve", ROOT / "examples/garden.jkl", "--solver", "ilp", PYTHONPATH=str(tmp_path))
    assert code == 6
    assert err.splitlines()[1:] == ["bnsl: error: pyscipopt 5.5.0 is installed, but the toolkit needs pyscipopt>=6.2"]


@pytest.mark.parametrize(
    "arguments",
    [["--help"], *(pytest.param(["list", *flags], marks=pytest.mark.slow) for flags in ([], ["--json"]))],
    ids=" ".join,
)
def test_output_that_cannot_be_written(arguments):
    command = [sys.executable, "-m", "bnsl_hardness", *arguments]
    reader, writer = os.pipe()
    os.close(reader)
    assert subprocess.run(command, stdout=writer).returncode == 141
    os.close(writer)
    with open("/dev/full", "w") as full:
        assert subprocess.run(command, stdout=full, stderr=subprocess.DEVNULL).returncode == 2


@pytest.mark.parametrize(("arguments", "status"), [([], 2), (["--version"], 0), (["list", "--nothing"], 2)])
def test_usage(arguments, status):
    assert finished(*arguments)[0] == status
