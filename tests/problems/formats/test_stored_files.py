"""Files that a release wrote keep opening. Never edit a sample; add a folder for a new version."""

import json
import shutil
from pathlib import Path

import pytest

import reductions
from problems.formats import network_from_json, read, to_json
from verify import search

SAMPLES = Path(__file__).parents[2] / "samples" / "version-1"


def test_instances_open_whole():
    stored = [json.loads(line) for line in (SAMPLES / "instances.jsonl").read_text().splitlines()]
    assert len({instance["problem"] for instance in stored}) == 7
    assert [to_json(instance) for instance in read(SAMPLES / "instances.jsonl")] == stored


def test_a_result_opens_and_solves_its_instance():
    *_, instance = read(SAMPLES / "instances.jsonl")
    result = json.loads((SAMPLES / "result.json").read_text())
    solution = network_from_json(result)
    instance.check(solution)
    assert instance.score(solution) == result["score"]


@pytest.mark.parametrize("version", ["version-1", "version-2"])
def test_a_checkpoint_from_the_middle_of_a_search_resumes(tmp_path, version):
    shutil.copytree(SAMPLES.with_name(version) / "checkpoint", tmp_path, dirs_exist_ok=True)
    progress = []
    report = search(reductions.get("hamiltonian-path"), 6, resume=tmp_path, on_progress=lambda *at: progress.append(at))
    assert progress[0][:2] == (6, 1)
    assert (report.instances, report.yes) == (209, 119)
