"""What cannot be written is status 2, unless it is only a remark."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -f and /dev/full")

HOUSE = "p edge 5 6\ne 1 2\ne 2 3\ne 3 4\ne 4 1\ne 3 5\ne 4 5\n"


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "house.col").write_text(HOUSE)

    def run(line):
        command = ["sh", "-c", line.replace("bnsl", '"$0" -B -m bnsl_hardness'), sys.executable]
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, timeout=120)

    return run


@pytest.mark.parametrize(
    ("line", "message"),
    [
        pytest.param(
            "ulimit -f 1; bnsl prove clique --size 8 --parameter 3 --certify",
            "cannot write the proof",
            marks=pytest.mark.slow,
        ),
        ("ulimit -f 0; bnsl check clique house.col --parameter 4 --certify", "cannot write the proof"),
        ("ulimit -f 0; bnsl reduce clique house.col --parameter 3 -o a.json", "a.json: cannot be written"),
        pytest.param(
            "ulimit -f 0; bnsl reduce clique house.col --parameter 3 > a.json",
            "cannot write the output",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_forbidden_disk_is_no_solver_fault(shell, line, message):
    run = shell(line)
    assert run.returncode == 2
    assert run.stderr.splitlines()[-1].startswith(f"bnsl: error: {message}")
    assert "Traceback" not in run.stderr


@pytest.mark.slow
def test_a_solver_in_a_process_of_its_own_reports_a_proof_that_is_cut_short(shell):
    run = shell("ulimit -f 1; bnsl prove clique --size 40 --parameter 4 --certify")
    assert (run.returncode, run.stderr) == (
        2,
        "bnsl: error: cannot write the proof to a temporary file: File too large\n",
    )


@pytest.mark.parametrize(
    "line",
    [
        pytest.param("ulimit -f 0; {}", marks=pytest.mark.slow),
        "{} 2>/dev/full",
        pytest.param("{} 2>&-", marks=pytest.mark.slow),
    ],
)
def test_the_verdict_needs_neither_a_disk_nor_standard_error(shell, line):
    run = shell(line.format("bnsl check clique house.col --parameter 3"))
    assert (run.returncode, run.stdout.splitlines()[0]) == (0, "clique: held")


@pytest.mark.parametrize(
    "line",
    [
        "bnsl check --no-such-flag 2>/dev/full",
        pytest.param("bnsl check clique missing.col 2>&-", marks=pytest.mark.slow),
    ],
)
def test_an_error_that_cannot_be_shown_keeps_its_status(shell, line):
    run = shell(line)
    assert (run.returncode, run.stdout) == (2, "")


def test_what_python_mutters_when_the_memory_is_full_costs_no_message(shell, tmp_path):
    (tmp_path / "own.py").write_text(
        "import sys\n"
        "from dataclasses import replace\n"
        "import reductions\n"
        "def construct(source):\n"
        "    sys.stderr.write('Exception ignored on building sys.unraisablehook arguments:\\nmine\\n')\n"
        "    raise MemoryError\n"
        "reduction = replace(reductions.get('clique'), construct=construct)\n"
    )
    run = shell("bnsl reduce own.py:reduction house.col --parameter 3")
    assert run.returncode == 3
    assert run.stderr.splitlines()[-2:] == [
        "mine",
        "bnsl: error: the machine ran out of memory, so the answer is unknown",
    ]
