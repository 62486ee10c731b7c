"""Whose code a file holds."""

from importlib.util import find_spec

from problems.support.reachable import origin_of_file


def test_the_guard_package_is_part_of_the_toolkit():
    assert origin_of_file(find_spec("bnsl_guard").origin) == "toolkit"
