"""How many seeded cases a test runs."""

import pytest

from tests.brute_force import LONG


def rounds(quick, full, long):
    """Gives the test a `count`. The slow suite runs all cases, and the quick suite the first few of them."""
    return pytest.mark.parametrize("count", [long] if LONG else [quick, pytest.param(full, marks=pytest.mark.slow)])
