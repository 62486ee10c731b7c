"""A checkpoint is resumed if, and only if, the code is the same."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

import reductions
from problems import InputError
from tests.conftest import CASES
from verify import Workers, search
from verify.loading.user_code import UserCode
from verify.names import resolve

PATH = reductions.get("hamiltonian-path")
MARK = 10**6
GADGET = """
import functools, importlib
from dataclasses import replace
import reductions
{head}

def construct(source):
    {line}
    image = reductions.get("hamiltonian-path").construct(source)
    return replace(image, threshold=max(source.graph.order - slack, 0))

reduction = replace(reductions.get("hamiltonian-path"), construct=construct, forward=None, backward=None)
"""
BOUNDS = """
import functools
SLACK = {0}
@functools.cache
def cached():
    return {0}
class Bounds:
    @property
    def slack(self):
        return {0}
"""


def mark(folder):
    """Make it visible in the counts when these checkpoints are resumed."""
    for path in folder.glob("*.json"):
        data = json.loads(path.read_text())
        data["totals"]["yes"] += MARK
        path.write_text(json.dumps(data))


@pytest.mark.parametrize(
    ("head", "line"),
    [
        ("from bounds import SLACK", "slack = SLACK"),
        ("import bounds", "slack = bounds.SLACK"),
        ("from bounds import cached", "slack = cached()"),
        ("from bounds import Bounds", "slack = Bounds().slack"),
        ("", "from bounds import SLACK as slack"),
        ("", "slack = importlib.import_module('bou' + 'nds').SLACK"),
        ("import runpy", "slack = runpy.run_path(__file__.replace('gadget.py', 'bounds.py'))['SLACK']"),
        ("import pathlib", "slack = int(pathlib.Path(__file__).with_name('bounds.py').read_text().split()[4])"),
    ],
)
def test_an_edit_to_an_imported_file_starts_afresh(written, tmp_path, head, line):
    def run(slack):
        module = written(gadget=GADGET.format(head=head, line=line), bounds=BOUNDS.format(slack))
        return search(module.reduction, 3, resume=tmp_path / "kept")

    assert run(1).status == "held"
    mark(tmp_path / "kept")
    assert run(1).yes > MARK
    assert run(2).status == "counterexample"


def test_a_file_that_is_edited_while_its_old_code_runs_does_not_vouch_for_that_code(written, tmp_path):
    gadget = GADGET.format(head="from bounds import cached", line="slack = cached()")
    old = written(gadget=gadget, bounds=BOUNDS.format(1)).reduction
    new = written(gadget=gadget, bounds=BOUNDS.format(2)).reduction
    assert [search(r, 3, resume=tmp_path / "kept").status for r in (old, new)] == ["held", "counterexample"]


def test_a_closure_under_a_shipped_name_has_checkpoints_of_its_own(tmp_path):
    def with_slack(slack):
        return replace(PATH, construct=lambda s: replace(PATH.construct(s), threshold=max(s.graph.order - slack, 0)))

    statuses = [search(r, 3, resume=tmp_path).status for r in (PATH, with_slack(2), with_slack(1), with_slack(2))]
    assert statuses == ["held", "counterexample", "held", "counterexample"]


@pytest.mark.slow
def test_the_command_line_resumes_in_a_new_process_until_an_edit(tmp_path):
    def run(slack, hashing):
        (tmp_path / "bounds.py").write_text(f"SLACK = {slack}\nWORDS = {{'a', 'b', 'c', 'd'}}")
        command = [sys.executable, "-B", "-m", "bnsl_hardness", "search", "gadget.py:reduction", "--resume", "kept"]
        done = subprocess.run([*command, "--json"], cwd=tmp_path, capture_output=True, env={"PYTHONHASHSEED": hashing})
        return json.loads(done.stdout)

    (tmp_path / "gadget.py").write_text(GADGET.format(head="import bounds", line="slack = bounds.SLACK"))
    assert run(1, "1")["status"] == "held"
    mark(tmp_path / "kept")
    assert run(1, "2")["yes"] > MARK
    assert run(2, "1")["status"] == "counterexample"


@pytest.mark.parametrize("name", ["clique", "multicolored-clique+feedback-edge-set", "clique-cover~one-centre"])
def test_a_checkpoint_of_a_shipped_reduction_depends_on_no_code(tmp_path, name):
    search(resolve(name)[0], 1, resume=tmp_path)
    (data,) = (json.loads(path.read_text()) for path in tmp_path.iterdir())
    assert (data["settings"]["code"], data["files"]) == ([], {})


def test_each_setting_has_a_checkpoint_of_its_own(tmp_path):
    clique, folder = reductions.get("clique"), tmp_path / "kept"
    for options in (
        {},
        {"min_size": 1},
        {"parameters": [2]},
        {"certify": True},
        {"proofs": tmp_path / "proofs"},
        {"namings": False},
    ):
        assert search(clique, 2, resume=folder, **options).yes < MARK
        mark(folder)
        assert search(clique, 2, resume=folder, **options).yes > MARK


class Stop(Exception):
    pass


def test_a_search_that_is_stopped_after_any_block_ends_with_the_same_report(tmp_path):
    from tests.verify.exhaustive.test_namings import padded

    reduction = replace(PATH, construct=padded, forward=None, backward=None, promises=None)

    def stop(size, done, blocks, instances):
        if (state := next(tmp_path.iterdir(), None)) and (text := state.read_text()) not in states:
            states.add(text)
            raise Stop

    states, report = set(), None
    while report is None:
        with pytest.raises(Stop) if len(states) < 8 else pytest.MonkeyPatch.context():
            report = search(reduction, 5, resume=tmp_path, on_progress=stop)
    assert report.to_json() == search(reduction, 5).to_json()


def test_a_counterexample_in_another_naming_is_found_again(tmp_path):
    (reduction,) = resolve(f"{CASES}/vertex_order.py:reduction")
    assert [search(reduction, resume=tmp_path).law for _ in range(2)] == ["complete"] * 2


def test_what_ran_out_of_time_is_tried_again(tmp_path):
    for limit in ("instance_time_limit", "time_limit"):
        assert search(PATH, 4, min_size=3, resume=tmp_path, **{limit: 0}).status == "unknown"
    assert search(PATH, 4, min_size=3, resume=tmp_path).to_json() == search(PATH, 4, min_size=3).to_json()


@pytest.mark.parametrize(
    ("change", "message"),
    [({"version": 3}, "it has version 3"), ({"settings": {}}, "another search"), ({"files": []}, "it is damaged")],
)
def test_a_checkpoint_that_cannot_be_trusted_is_refused(tmp_path, change, message):
    search(PATH, 1, resume=tmp_path)
    (path,) = tmp_path.iterdir()
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match=message):
        search(PATH, 1, resume=tmp_path)


@pytest.mark.parametrize(
    "program",
    [
        "def f(): return {}",
        "def f(x={}): return x",
        "def f(*, x={}): return x",
        "def f(): return (lambda: g())()\ndef g(): return {}",
        "def f(): return f.x\nf.x = {}",
        "import functools\nf = functools.partial(max, {})",
        "import numpy\nf = numpy.array([{}])",
        "import re\nf = re.compile('{}')",
        "import collections\nf = collections.deque([{}])",
        "f = dict(a=[{{({},)}}])",
        "class A:\n    @staticmethod\n    def g(): return {}\nclass f(A): pass",
        "class A:\n    def g(self): pass\na = A()\na.x = {}\nf = a.g",
        "import dataclasses\n@dataclasses.dataclass(frozen=True)\nclass A:\n    x: int\nf = A({})",
    ],
)
def test_the_digest_follows_code_and_data_that_is_in_no_file(program):
    def digest(value):
        exec(program.format(value), names := {"__name__": "cell"})
        return UserCode(names["f"]).digest

    assert digest(1) == digest(1) != digest(2)


def test_what_is_too_deep_to_compare_never_resumes():
    nested = []
    for _ in range(5000):
        nested = [nested]
    assert UserCode(nested).digest != UserCode(nested).digest


@pytest.mark.slow
def test_an_installed_package_counts_too(tmp_path, monkeypatch):
    def digests(own, other):
        for name, text in (("own", f"import other\ndef f(): return other.g() + {own}"), ("other", f"def g(): {other}")):
            (tmp_path / "site-packages").mkdir(exist_ok=True)
            (tmp_path / f"site-packages/{name}.py").write_text(text)
        program = "import own, verify.loading.user_code as u; print(u.UserCode(own.f).digest)"
        return subprocess.check_output([sys.executable, "-Bc", program], cwd=tmp_path / "site-packages")

    assert len({digests(1, 1), digests(1, 1), digests(2, 1), digests(1, 2)}) == 3


def test_a_file_that_only_the_solver_of_a_worker_loads_counts_too(written, tmp_path):
    gadget = """
    import importlib
    from problems import GraphProblem
    from reductions import Reduction

    class Any(GraphProblem):
        def check(self, certificate):
            return certificate == 1
        def solve(self):
            return importlib.import_module("bou" + "nds").SLACK

    reduction = Reduction("any", Any, Any, lambda source: source)
    """
    for slack, status in ((1, "held"), (2, "solver-fault")):
        reduction = written(gadget=gadget, bounds=BOUNDS.format(slack)).reduction
        assert search(reduction, 1, resume=tmp_path / "kept", workers=Workers(1)).status == status
