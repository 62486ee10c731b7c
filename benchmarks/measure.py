"""What the benchmarks share: finding score files, and timing one call in a process of its own."""

import csv
import multiprocessing
import os
import platform
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from pathlib import Path
from typing import Any

from problems import InputError, RealScores
from problems.formats import read

_call: Callable[[], dict[str, Any]]


def score_files(folder: Path) -> dict[Path, RealScores]:
    """The .jkl-format files of a folder, under any extension, fewest variables first."""
    found = {}
    for path in sorted(folder.iterdir()):
        try:
            (found[path],) = read(path, format="jkl")
        except InputError:
            continue
    if not found:
        raise SystemExit(f"{folder} holds no score file in .jkl format")
    return dict(sorted(found.items(), key=lambda item: len(item[1].scores)))


def known_optima(table: Path | None) -> dict[tuple[str, str], Decimal]:
    """From a table with the columns file, question and answer: per file name and constraint, the optimum."""
    rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t") if table else []
    return {
        (Path(row["file"]).name, row["question"].removeprefix("optimum").strip() or "none"): Decimal(row["answer"])
        for row in rows
        if row["question"].startswith("optimum")
    }


def _timed() -> dict[str, Any]:
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.5:  # a short run is repeated, and its best time counts
        start = time.perf_counter()
        result = _call()
        times.append(time.perf_counter() - start)
    return result | {
        "seconds": round(min(times), 4),
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10,
    }


def measured(call: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """The call's result, with its time and its peak memory. Forking keeps imports and parsing out of the time."""
    global _call
    _call = call
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(_timed).result()


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    model = next(
        (line.partition(":")[2].strip() for line in lines if line.startswith("model name")),
        platform.machine(),
    )
    return f"{model}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"
