"""A new version of the toolkit does not make a stored search start over."""

import json

import bnsl_guard.version
from problems import Clique
from verify.exhaustive.checkpoint import Checkpoint
from verify.exhaustive.files_read import FilesRead
from verify.reports.coverage import Coverage
from verify.reports.report import Report


def test_the_file_with_the_version_is_not_among_the_users_files():
    with FilesRead(is_wanted=True) as files:
        read = files.so_far()
    assert __file__ in read
    assert bnsl_guard.version.__file__ not in read


def test_a_checkpoint_that_lists_a_changed_file_of_the_toolkit_resumes(tmp_path):
    checkpoint = Checkpoint(tmp_path, {"reduction": "図" * 100, "sizes": [0, 4]}, list)
    checkpoint.save(Report(""), Coverage(Clique, range(0)), 3, 7)
    data = json.loads(checkpoint.path.read_text())
    checkpoint.path.write_text(json.dumps(data | {"files": {bnsl_guard.__file__: "an earlier digest"}}))
    assert checkpoint.restore(Report(""), Coverage(Clique, range(0))) == (3, 7)
