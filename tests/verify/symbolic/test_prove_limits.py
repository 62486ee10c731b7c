"""A proof that cannot fit is refused before any formula is written."""

import pytest

import reductions
from problems import LimitError
from verify import prove
from verify.symbolic import run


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
def test_a_huge_size_or_parameter_is_refused_with_the_limit(name, size, parameter, limit, monkeypatch):
    monkeypatch.delattr(run._Run, "_images")
    with pytest.raises(LimitError, match=limit):
        prove(reductions.get(name), size, parameter, all_sizes=size is None)
