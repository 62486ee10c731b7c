"""The published mistakes in examples/mistakes: `verify` finds and shrinks each, and each repair holds."""

import pytest

from problems.formats import to_json
from tests.brute_force import LONG
from tests.conftest import ROOT
from verify import verify
from verify.names import resolve

FOLDER = ROOT / "examples/mistakes"
# The broken law, and the smallest counterexample. Where it has names, their number stands for them.
CASES = {
    "dominating_set": ("complete", {"vertices": 1, "edges": 0, "size": 0}),
    "steiner_tree": ("sound", {"universe": 3, "sets": 2}),
    "sequencing": ("sound", {"numbers": [1]}),
    "constrained_path": ("sound", {"numbers": [1]}),
    "disjoint_paths": ("sound", {"variables": 1, "clauses": [[1, 1, 1], [-1, -1, -1]]}),
    "hamiltonian_circuit": ("complete", {"vertices": 1, "edges": 0, "size": 1}),
    "weighted_cover": ("complete", {"vertices": 2, "edges": 1, "weights": {"a": 0, "b": 0}, "size": 0}),
    "knapsack_qubo": ("optimum", {"weights": [1], "values": [1], "capacity": 2, "size": 0}),
    "tsp_qubo": ("sound", {"distances": [[0, 0, 0], [0, 0, 0], [1, 1, 0]], "size": 0}),
    "program_qubo": ("optimum", {"matrix": [[-1]], "limits": [0], "costs": [-1], "size": 0}),
}


def reduction(case, name):
    (found,) = resolve(f"{FOLDER / case}.py:{name}")
    return found


def test_every_file_is_tested_and_in_the_manual():
    assert {path.stem for path in FOLDER.glob("*.py")} == set(CASES)
    assert all(f"mistakes/{case}.py" in (ROOT / "docs/catalogue.md").read_text() for case in CASES)


@pytest.mark.parametrize("case", CASES)
def test_the_mistake_is_found_and_shrunk(case):
    failure = verify(reduction(case, "wrong")).failure
    data = to_json(failure.instance)
    del data["version"], data["problem"]
    counts = {key: len(data[key]) for key in ("vertices", "edges", "universe", "sets") if key in data}
    assert (failure.law, data | counts) == CASES[case]


SIZES = [
    *((case, 3) for case in CASES if case not in ("disjoint_paths", "weighted_cover") and "qubo" not in case),
    *(pytest.param(case, 3, marks=pytest.mark.slow) for case in CASES if "qubo" in case),
    pytest.param("disjoint_paths", 2, marks=pytest.mark.slow),
    pytest.param("weighted_cover", 3, marks=pytest.mark.slow),
]


@pytest.mark.parametrize(("case", "size"), [(case, None) for case in CASES] if LONG else SIZES)
def test_the_repair_holds(case, size):
    report = verify(reduction(case, "repaired"), **({} if LONG else {"examples": 10, "max_size": size}))
    assert report.status == "held"
    assert report.yes > 0 < report.no
