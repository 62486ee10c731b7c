"""Times default runs of `bnsl verify`: on the shipped reductions, on wrong ones, and on right ones of a user's.

python -m benchmarks.verifying [-o results/verifying.json]
"""

import argparse
import json
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.measure import machine
from benchmarks.scaling import run
from reductions import Reduction
from tests.cases.held import more_wrong, wrong

ROOT = Path(__file__).resolve().parent.parent
GALLERY = sorted((ROOT / "examples/mistakes").glob("*.py"))


def planted(module: Any) -> list[str]:
    return [f"{module.__file__}:{name}" for name, value in vars(module).items() if isinstance(value, Reduction)]


def group(what: str, names: list[str], status: int) -> dict[str, Any]:
    times = [run(name, "verify", name, status=status)["seconds"] for name in names]
    return {"what": what, "runs": len(times), "median": median(times), "slowest": max(times)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    options = parser.parse_args()
    own = [run("all shipped reductions", "verify")["seconds"] for _ in range(3)]
    cases = [
        {"what": "all 21 shipped variants together", "runs": len(own), "median": median(own), "slowest": max(own)},
        group("refuting a published mistake", [f"{file}:wrong" for file in GALLERY], 1),
        group("refuting a planted mistake that needs a large instance", planted(wrong) + planted(more_wrong), 1),
        group("`held` on the repair of a published mistake", [f"{file}:repaired" for file in GALLERY], 0),
    ]
    if options.output:
        options.output.write_text(json.dumps({"machine": machine(), "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
