import fcntl
import gc
import importlib
import json
import os
import shutil
import signal
import subprocess
import sys
import textwrap
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from bnsl_hardness.cli.program import bnsl as command_group
from tests.brute_force import LONG

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests/cases/verdicts"
WRITING_THE_COURSE = "bnsl lessons -o course"

settings.register_profile(
    "project",
    max_examples=2000 if LONG else 100,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("project")


def pytest_collection_finish():
    """The garbage collector need not walk through the libraries and all the tests again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)  # as in the toolkit's own workers


@pytest.fixture(autouse=True, scope="session")
def _ctrl_c_works():
    """A background job inherits an ignored SIGINT, and would pass that on to the commands that it starts."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def bnsl(tmp_path, monkeypatch):
    """Runs a command in this process, in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)
    monkeypatch.setenv("HYPOTHESIS_STORAGE_DIRECTORY", str(ROOT / ".hypothesis"))

    def run(*arguments, stdin=None):
        text = json.dumps(stdin) if isinstance(stdin, dict) else stdin
        result = CliRunner().invoke(command_group, list(map(str, arguments)), text, catch_exceptions=False)
        rows = [json.loads(line) for line in result.stdout.splitlines() if line.startswith("{")]
        return SimpleNamespace(code=result.exit_code, out=result.stdout, err=result.stderr, rows=rows)

    return run


def start(*arguments, cwd=None, **environment):
    """Starts a command in a process of its own."""
    inherited = {key: value for key, value in os.environ.items() if not key.startswith("HYPOTHESIS")}
    return subprocess.Popen(
        [sys.executable, "-m", "bnsl_hardness", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        cwd=cwd,
        env=inherited | environment,
    )


@pytest.fixture
def written(tmp_path, monkeypatch):
    """Writes modules into an empty folder and imports the first one, afresh each time."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def forget():
        for name, module in list(sys.modules.items()):
            if str(vars(module).get("__file__")).startswith(str(tmp_path)):
                del sys.modules[name]
        importlib.invalidate_caches()

    def write(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.py").write_text(textwrap.dedent(text))
        forget()
        return importlib.import_module(next(iter(texts)))

    yield write
    forget()


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The course. The first worker that needs it writes it for all."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with (shared / "course.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "course").exists():
            with start(*WRITING_THE_COURSE.split()[1:], cwd=(scratch := tmp_path_factory.mktemp("site"))) as process:
                errors = process.communicate()[1]
            assert (process.returncode, "Traceback" in errors) == (0, False), errors
            (scratch / "course").rename(shared / "course")
    return shared / "course"


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
