"""A proof that cannot fit is refused before any formula is written."""

import pytest

import reductions
from problems import LimitError
from verify import prove


@pytest.mark.parametrize(
    ("name", "size", "parameter", "limit"),
    [
        ("clique", None, 100, "construction limit"),
        ("clique", None, 30, "memory"),
        ("clique", None, 600, "construction limit"),
        ("clique", None, 10**9, "construction limit"),
        ("clique", 3_000, 3, "memory"),
        ("set-cover", 500, 3, "memory"),
        ("multicolored-clique", None, 20, "construction limit"),
        ("multicolored-clique", 0, 10**9, "construction limit"),
    ],
)
def test_a_huge_size_or_parameter_is_refused_with_the_limit(name, size, parameter, limit):
    def begin(stage, rounds):
        pytest.fail(f"the proof has begun: {stage}")

    with pytest.raises(LimitError, match=limit):
        prove(reductions.get(name), size, parameter, all_sizes=size is None, on_progress=begin)
