"""A checkpoint gives back what was saved, if its settings and its files are the same."""

import json
from collections import Counter

import pytest

import problems
from problems import Clique, InputError
from verify.exhaustive.checkpoint import Checkpoint
from verify.reports.coverage import Coverage
from verify.reports.reach import Reach
from verify.reports.report import Report
from verify.tracing.recording import Event

SETTINGS = {"reduction": "toy", "sizes": [0, 4]}
REPORT = Report("", 1, 2, 0, 3, Counter(sat=4), unconfirmed=5)
NOTHING = (0, 0), Report(""), None, 0


def save(folder, *files):
    read = []
    checkpoint = Checkpoint(folder, SETTINGS, read.copy)
    read += map(str, [*files, checkpoint.path])
    checkpoint.save(REPORT, Coverage(Clique, range(0), order_matters_from=2, renamed=6), 3, 7)
    return checkpoint


def restored(folder, settings=SETTINGS):
    report, covered = Report(""), Coverage(Clique, range(0))
    checkpoint = Checkpoint(folder, settings, list)
    return checkpoint.restore(report, covered), report, covered.order_matters_from, covered.renamed


def test_what_was_saved_comes_back_under_the_same_settings_only(tmp_path):
    assert restored(tmp_path) == NOTHING
    save(tmp_path)
    assert restored(tmp_path) == restored(tmp_path, dict(reversed(SETTINGS.items()))) == ((3, 7), REPORT, 2, 6)
    assert restored(tmp_path, SETTINGS | {"sizes": [0, 5]}) == NOTHING


def test_the_reach_and_the_code_that_ran_come_back_unless_the_file_lacks_them(tmp_path):
    events, checkpoint = {Event("own.py", "ran", 1, 2, 3, 4)}, Checkpoint(tmp_path, SETTINGS, list)
    checkpoint.save(Report("", reach=Reach({"degree": (0, 2)}), events=events), Coverage(Clique, range(0)), 3, 7)
    report = restored(tmp_path)[1]
    assert (report.reach.spans, report.events) == ({"degree": (0, 2)}, events)
    data = json.loads(checkpoint.path.read_text())
    del data["reach"], data["events"]
    checkpoint.path.write_text(json.dumps(data))
    report = restored(tmp_path)[1]
    assert (report.reach.spans, report.events) == ({"size": (0, 3)}, None)


def test_code_that_ran_unrecorded_stays_unknown(tmp_path):
    Checkpoint(tmp_path, SETTINGS, list).save(Report("", events=None), Coverage(Clique, range(0)), 3, 7)
    assert restored(tmp_path)[1].events is None


def test_a_long_name_still_fits_a_file_name(tmp_path):
    assert restored(tmp_path, {"reduction": "x" * 300}) == NOTHING
    assert len(Checkpoint(tmp_path, {"reduction": "x" * 300}, list).path.name) < 255


@pytest.mark.parametrize("edited", ["before.py", "now.py"])
def test_an_edit_during_a_resumed_run_starts_the_next_one_afresh(tmp_path, edited):
    before, now = tmp_path / "before.py", tmp_path / "now.py"
    for file in (before, now):
        file.write_text("old")
    save(tmp_path, before)
    resumed, covered = Checkpoint(tmp_path, SETTINGS, lambda: [str(now)]), Coverage(Clique, range(0))
    assert resumed.restore(Report(""), covered) == (3, 7)
    (tmp_path / edited).write_text("new")
    resumed.save(REPORT, covered, 4, 1)
    assert restored(tmp_path) == NOTHING


def test_a_file_that_is_first_read_during_the_run_counts(tmp_path):
    save(tmp_path, tmp_path / "late.py")
    (tmp_path / "late.py").write_text("new")
    assert restored(tmp_path) == NOTHING


def test_a_file_of_the_toolkit_that_an_earlier_release_listed_may_change(tmp_path):
    path = save(tmp_path).path
    path.write_text(json.dumps(json.loads(path.read_text()) | {"files": {problems.__file__: "another digest"}}))
    assert restored(tmp_path) == ((3, 7), REPORT, 2, 6)


def test_version_1_is_still_read(tmp_path):
    totals = {"yes": 1, "no": 2, "unknown": 0, "certified": 3, "solvers": {}}
    old = {"version": 1, "settings": SETTINGS, "size": 3, "blocks": 7, "totals": totals}
    save(tmp_path).path.write_text(json.dumps(old))
    assert restored(tmp_path) == ((3, 7), Report("", 1, 2, 0, 3), None, 0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 3}, "it has version 3, but this release reads versions 1 to 2"),
        ({"settings": {}}, "it belongs to another search"),
        ({"size": "x"}, "it is damaged"),
        ({"size": None}, "it is damaged"),
        ({"totals": {}}, "it is damaged"),
        ({"files": []}, "it is damaged"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(tmp_path, change, cause):
    path = save(tmp_path).path
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match=f"cannot resume, as {cause};"):
        restored(tmp_path)


def test_a_file_that_cannot_be_read_is_refused(tmp_path):
    Checkpoint(tmp_path, SETTINGS, list).path.mkdir()
    with pytest.raises(InputError, match="it is damaged"):
        restored(tmp_path)
