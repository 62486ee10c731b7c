"""Which files count as read by a run."""

import os
import sys
from importlib.util import cache_from_source
from pathlib import Path

import pytest

from verify.exhaustive.files_read import FilesRead


@pytest.fixture
def file(tmp_path):
    (tmp_path / "table.py").write_text("")
    return tmp_path / "table.py"


@pytest.fixture
def files():
    with FilesRead(is_wanted=True) as files:
        files.so_far()
        yield files


def test_the_users_loaded_modules_count_from_the_start(monkeypatch):
    monkeypatch.setitem(sys.modules, "blocked", None)
    with FilesRead(is_wanted=True) as files:
        loaded = files.so_far()
    assert __file__ in loaded
    assert pytest.__file__ not in loaded


@pytest.mark.parametrize("form", [str, bytes, Path])
def test_a_file_that_is_read_is_named_once(file, files, form):
    for expected in ([str(file)], []):
        os.close(os.open(form(file), os.O_RDONLY))
        assert files.so_far() == expected


def test_the_first_name_in_the_log_counts(file):
    with FilesRead(is_wanted=False) as files:
        files.note(file)
        assert files.so_far() == [str(file)]


def test_a_path_object_can_be_noted_and_bytecode_stands_for_its_source(file, files):
    files.note(Path(cache_from_source(file)))
    assert files.so_far() == [str(file)]


@pytest.mark.parametrize("mode", ["w", "w+"])
def test_a_file_that_is_written_does_not_count(file, files, mode):
    file.open(mode).close()
    assert files.so_far() == []


def test_temporary_files_and_those_of_the_kernel_do_not_count(file, files, monkeypatch):
    file.read_text()
    file.unlink()
    assert files.so_far() == []
    monkeypatch.setattr(os.path, "isfile", lambda _: True)
    for path in ("/proc/meminfo", "/sys/kernel"):
        files.note(path)
    assert files.so_far() == []


def test_only_the_innermost_run_that_wants_them_hears_of_files(file, files):
    with FilesRead(is_wanted=True), FilesRead(is_wanted=True) as inner, FilesRead(is_wanted=False) as deaf:
        file.read_text()
        assert (str(file) in inner.so_far(), deaf.so_far(), files.so_far()) == (True, [], [])
    file.read_text()
    assert files.so_far() == [str(file)]


def test_reading_goes_on_working_after_the_run(file):
    with FilesRead(is_wanted=True) as files:
        pass
    assert file.read_text() == ""
    assert files._log.closed


def test_what_a_fork_reads_counts(file, files):
    if not (pid := os.fork()):
        try:
            file.read_text()
        finally:
            os._exit(0)
    os.waitpid(pid, 0)
    assert files.so_far() == [str(file)]


def test_a_name_that_a_fork_is_still_writing_is_not_lost(file, files):
    files._log.write(bytes(file)[:5])
    assert files.so_far() == []
    files._log.write(bytes(file)[5:] + b"\0")
    assert files.so_far() == [str(file)]
