"""A search of a user's reduction finds its checkpoint by a digest, which covers what it uses of the toolkit.

The sample holds what the release `a77b0d7` computed, under Python 3.11, for its public names and its reductions.
It leaves out `verify` and `assert_reduction`, which have more arguments today, and `LAWS`, which has one more
law. No construction uses these. The strategies `graphs` and `bnsl_instances` are left out too, as their digests cover
the installed version of Hypothesis.
"""

import json
import sys
from importlib import import_module

import pytest

import reductions
from tests.conftest import ROOT
from verify.loading.user_code import UserCode

RELEASED = json.loads((ROOT / "tests/samples/version-2/digests.json").read_text())


def todays(name):
    if name.startswith("reduction "):
        return next(r for r in (*reductions.ALL, *reductions.CLASSIC) if name == f"reduction {r.name}")
    module, _, member = name.rpartition(".")
    return getattr(import_module(module), member)


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="a digest holds for one version of Python")
def test_moving_and_rewriting_code_changes_no_digest():
    assert {name: UserCode(todays(name)).digest for name in RELEASED} == RELEASED
