"""Searches on a Dask cluster on this machine, which loses workers and its scheduler."""

import json
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest
from distributed import Client

import reductions
from problems import Graph, HamiltonianPath
from tests.conftest import ROOT, start
from verify import Workers, WorkersLost, search
from verify.running.cluster import _packed, _run

HAMILTONIAN = reductions.get("hamiltonian-path")
EARLY = """
import functools, reductions

@functools.cache
def image(source, depth=1):
    return image(source, 0) if depth else reductions.get("hamiltonian-path")(source)
"""
GADGET = """
import time
from dataclasses import replace
import early, reductions

def construct(source):
    import late
    time.sleep(3600 * (source.graph.order > 4))
    return replace(early.image(source), threshold=max(source.graph.order - late.SLACK, 0))

reduction = replace(reductions.get("hamiltonian-path"), construct=construct)
"""


@pytest.fixture
def cluster(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, processes = f"tcp://127.0.0.1:{port}", []
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def dask(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *local, *arguments]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))

    def with_workers(count):
        for _ in range(count):
            dask("worker", address, "--nthreads", "1", "--no-nanny")
        with Client(address, timeout=120) as client:
            if count:
                client.wait_for_workers(count, timeout=120)

    dask("scheduler", "--port", str(port))
    yield SimpleNamespace(address=address, processes=processes, with_workers=with_workers)
    for process in processes:
        process.kill()
        process.wait()


def test_a_task_takes_the_users_modules_along(written):
    packed = _packed(written(gadget=GADGET, early=EARLY, late="SLACK = 1").construct)
    written(gadget="", early="", late="")
    source = HamiltonianPath(Graph("ab", ["ab"]))
    assert _run(packed, lambda task: None, source) == HAMILTONIAN(source)


@pytest.mark.slow
def test_a_cluster_gets_the_users_code_and_survives_the_loss_of_a_worker(cluster, tmp_path):
    def kill_a_worker(size, done, blocks, instances):
        if (size, done) == (6, 1):
            cluster.processes[-1].kill()

    cluster.with_workers(2)
    with Workers(scheduler=cluster.address) as workers:
        report = search(HAMILTONIAN, 6, workers=workers, on_progress=kill_a_worker)
    assert cluster.processes[-1].wait(60) < 0
    assert report.to_json() == search(HAMILTONIAN, 6).to_json()

    def row(name, *arguments):
        return json.loads(start("search", name, "--scheduler", cluster.address, "--json", *arguments).communicate()[0])

    assert row(f"{ROOT}/examples/vertex_cover_to_set_cover.py:reduction")["status"] == "held"
    (folder := tmp_path / "not-on-the-workers").mkdir()
    (folder / "early.py").write_text(EARLY)
    (folder / "late.py").write_text("SLACK = 1")
    (folder / "gadget.py").write_text(GADGET)
    found = row(f"{folder}/gadget.py:reduction", "--max-size", 5, "--instance-time-limit", 2)
    assert (found["max_size"], found["too_slow"]) == (4, [{"part": "construction", "size": 5}])


def test_a_cluster_without_workers_or_scheduler_says_so_and_the_checkpoint_stays(cluster, bnsl, tmp_path, monkeypatch):
    monkeypatch.setattr("verify.running.cluster._CONNECTING", 3)  # so long it tries to get the scheduler back
    cluster.with_workers(0)
    result = bnsl("search", "clique", "--scheduler", cluster.address, "--wait", 0)
    assert (result.code, "has had no worker" in result.err) == (5, True)

    def kill_the_scheduler(size, done, blocks, instances):
        if size == 5:
            cluster.processes[0].kill()
            cluster.processes[0].wait()

    cluster.with_workers(1)
    with pytest.raises(WorkersLost, match=r"scheduler at .* was lost"), Workers(scheduler=cluster.address) as workers:
        search(HAMILTONIAN, 6, workers=workers, resume=tmp_path / "kept", on_progress=kill_the_scheduler)
    progress = []
    report = search(HAMILTONIAN, 6, resume=tmp_path / "kept", on_progress=lambda *at: progress.append(at))
    assert (progress[0], report.instances) == ((4, 1, 1, 19), 209)
