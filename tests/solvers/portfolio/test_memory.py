"""`auto` passes over solvers that cannot fit, and a solver that cannot fit says so at once."""

import subprocess
import sys
from dataclasses import replace
from random import Random

import pytest

from problems import (
    Clique,
    CliqueCover,
    Graph,
    HamiltonianPath,
    Instance,
    LimitError,
    MulticoloredClique,
    MulticoloredIndependentSet,
    SetCover,
    limits,
)
from solvers import Unfit, solve, to_cnf
from solvers.ilp import phases
from solvers.portfolio import attempts
from solvers.runtime import memory
from solvers.sat import oracle, size
from solvers.sat.formula import Formula


def sparse_graph(n):
    random = Random(1)
    return Graph(range(n), {tuple(sorted(random.sample(range(n), 2))) for _ in range(3 * n)})


def chain(n, constraint):
    return Instance({v: {(v - 1,): 1} if v else {} for v in range(n)}, constraint, n - 1)


HALVES = [range(100), range(100, 200)]
LARGE = {
    "clique": Clique(sparse_graph(200), 4),
    "path": HamiltonianPath(Graph(range(400), [(v, v + 1) for v in range(399)])),
    "clique cover": CliqueCover(Graph(range(36), [(u, v) for u in range(36) for v in range(u)]), 3),
    "set cover": SetCover(range(400), {X: [X, (X + 1) % 400] for X in range(400)}, 300),
    "multicolored clique": MulticoloredClique(HALVES, [(0, 100)]),
    "independent set": MulticoloredIndependentSet(HALVES, [(u, v) for u in HALVES[0] for v in HALVES[1]]),
    "treewidth": chain(35, "moral:treewidth=2"),
}


def out_of_memory(*_):
    raise MemoryError


def test_the_estimate_is_near_the_size_of_the_formula():
    assert 0.5 < size.clauses(LARGE["treewidth"]) / len(oracle.encode(LARGE["treewidth"])[0].clauses) < 1.2


@pytest.mark.parametrize("name", LARGE)
def test_a_formula_that_cannot_fit_is_refused_before_it_outgrows_the_memory(name, monkeypatch):
    formulas = []

    def recorded(*arguments, **options):
        formulas.append(Formula(*arguments, **options))
        return formulas[-1]

    monkeypatch.setattr(oracle, "Formula", recorded)
    with limits(memory=1_000_000):
        assert solve(LARGE[name]).solver == ("local" if name == "treewidth" else "search")
        with pytest.raises(Unfit, match=r"memory.*; search fits"):
            solve(LARGE[name], "sat")
        with pytest.raises(LimitError, match="memory"):
            to_cnf(LARGE[name])
    assert all(len(formula.clauses) * size.BYTES_PER_CLAUSE <= 1_000_000 for formula in formulas)


def test_a_formula_stops_growing_where_the_estimate_was_too_low(monkeypatch):
    monkeypatch.setattr(size, "clauses", lambda instance: 0)
    instance = LARGE["treewidth"]
    with limits(memory=1_000_000):
        with pytest.raises(LimitError, match="memory"):
            solve(instance, "sat")
        assert solve(instance).solver == "ilp"


def test_search_gets_a_short_first_try_at_a_huge_formula(monkeypatch):
    monkeypatch.setattr(attempts, "_HUGE_FORMULA", 2000)
    assert solve(LARGE["path"]).solver == "search"
    # No 13 of these vertices are adjacent, but search would try every way to pick one from each pair.
    pairs = Graph(range(200), [(u, v) for u in range(24) for v in range(u) if u // 2 != v // 2])
    result = solve(Clique(pairs, 13))
    assert (result.status, result.solver) == ("no", "sat")


def test_auto_goes_on_when_a_solver_runs_out_of_memory(monkeypatch):
    monkeypatch.setattr(oracle, "decide", out_of_memory)
    assert solve(LARGE["clique"]).solver == "search"
    assert solve(chain(8, "moral:degree=2")).solver == "ilp"
    monkeypatch.setattr(phases, "maximize", out_of_memory)
    result = solve(chain(8, "moral:degree=2"))
    assert (result.status, result.solver) == ("yes", "search")
    with pytest.raises(MemoryError):
        solve(LARGE["clique"], "sat")


def test_ilp_refuses_a_program_that_cannot_fit(monkeypatch):
    monkeypatch.setattr("solvers.portfolio.easier.relax", lambda *_: None)  # without the constraint it would fit
    instance = Instance({v: {(v - 1, v - 2): 1 + v} if v > 1 else {} for v in range(30)}, "moral:treewidth=2")
    instance = replace(instance, scores={**instance.scores, 0: {(29,): 1}})  # so that not all get their best parents
    with limits(memory=1_000_000):
        with pytest.raises(Unfit, match=r"ilp would need .* memory .*; search fits"):
            solve(instance, "ilp")
        assert solve(instance).solver == "search"


def test_when_nothing_fits_every_reason_is_given():
    with limits(memory=100), pytest.raises(Unfit, match=r"no solver fits: sat .* clauses .*; bit masks"):
        solve(LARGE["clique"])


@pytest.mark.parametrize(
    ("line", "file"), [("0::/a/b", "a/memory.max"), ("4:memory:/a", "memory/a/memory.limit_in_bytes")]
)
def test_free_memory_and_control_groups_count(line, file, tmp_path, monkeypatch):
    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")

    monkeypatch.setattr(memory, "_PROC", tmp_path)
    monkeypatch.setattr(memory, "_CGROUPS", tmp_path)
    write("meminfo", "MemAvailable:  9000 kB")
    assert memory.available() == 9000 * 1024
    write("self/status", "VmRSS:\t 1 kB")
    write("self/cgroup", line)
    write("memory.max", "max")
    write(file, "5000")
    assert memory.available() == 5000 - 1024


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
@pytest.mark.slow
def test_a_large_sparse_clique_under_ulimit(tmp_path):
    edges = sparse_graph(5000).edges
    (tmp_path / "g.col").write_text(f"p edge 5000 {len(edges)}\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in edges))

    def run(solver):
        command = (
            f'ulimit -v 2000000; "$0" -m bnsl_hardness solve g.col --problem clique --parameter 4 --solver {solver}'
        )
        return subprocess.run(["sh", "-c", command, sys.executable], cwd=tmp_path, capture_output=True, text=True)

    assert run("auto").stdout == "no, by search\n"
    assert "bytes of memory that are free; search fits" in run("sat").stderr


def test_raising_the_clauses_limit_is_enough(monkeypatch):
    monkeypatch.setattr("solvers.runtime.memory._left_by_the_system", lambda: [10**12])
    with limits(clauses=10**8):
        assert size.room() == 10**8
