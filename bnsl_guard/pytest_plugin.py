"""Under pytest: names a hiding file even if it fails before the toolkit is imported, and loads the oracles early."""

import re
import sys
from collections.abc import Generator
from typing import Any

import pytest

from bnsl_guard import PACKAGES, hiding, message


def pytest_collection_finish() -> None:
    """Otherwise the first example of a Hypothesis test would pay for their imports, and miss its deadline."""
    if "hypothesis" in sys.modules and "verify.running.batches" in sys.modules:
        sys.modules["verify.running.batches"].load_oracles()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(call: Any) -> Generator[None, Any, None]:
    _explain(call, (yield).get_result())


def pytest_exception_interact(call: Any, report: Any) -> None:
    if call.when == "collect":
        _explain(call, report)


def _explain(call: Any, report: Any) -> None:
    error = call.excinfo.value if call.excinfo else None
    error = getattr(error, "__cause__", None) or error  # pytest wraps what goes wrong while it imports a test file
    if isinstance(error, ImportError | AttributeError) and "of bnsl-hardness" not in str(error):
        for package in PACKAGES:
            if re.search(rf"'{package}['.]", str(error)) and (path := hiding(package)):
                report.sections.append(("bnsl-hardness", message(package, path)))
