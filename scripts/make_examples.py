"""Writes examples/garden.csv from a made-up network, its BIC scores garden.jkl, and the manual's two drawings."""

from collections import Counter
from decimal import Decimal
from functools import partial
from math import log
from pathlib import Path
from random import Random

import reductions
from bnsl_hardness.drawing import draw
from bnsl_hardness.lessons.examples import example_for
from problems import RealScores
from problems.formats import to_jkl
from solvers import solve

ROOT = Path(__file__).resolve().parent.parent
ROWS = 2000
# Per variable its parents, and the chance of being true for each number of true parents.
GARDEN = {
    "summer": ([], [0.5]),
    "rain": (["summer"], [0.6, 0.2]),
    "sprinkler": (["summer"], [0.1, 0.6]),
    "wet": (["rain", "sprinkler"], [0.05, 0.85, 0.98]),
    "slugs": (["wet"], [0.1, 0.6]),
    "compost": ([], [0.4]),
    "growth": (["wet", "compost"], [0.1, 0.5, 0.9]),
    "weeds": (["growth"], [0.2, 0.7]),
    "holes": (["slugs", "growth"], [0.02, 0.3, 0.8]),
}


def sample(random: Random) -> dict[str, bool]:
    row: dict[str, bool] = {}
    for name, (parents, chances) in GARDEN.items():
        row[name] = random.random() < chances[sum(row[u] for u in parents)]
    return row


def bic(rows: list[dict[str, bool]], name: str, parents: tuple[str, ...]) -> Decimal:
    context = Counter(tuple(row[u] for u in parents) for row in rows)
    joint = Counter((tuple(row[u] for u in parents), row[name]) for row in rows)
    fit = sum(count * log(count / context[values]) for (values, _), count in joint.items())
    return Decimal(f"{fit - log(len(rows)) / 2 * 2 ** len(parents):.4f}")


def main() -> None:
    random = Random(1)
    rows = [sample(random) for _ in range(ROWS)]
    scores = RealScores.from_function(partial(bic, rows), GARDEN, max_parents=2)
    (ROOT / "examples/garden.jkl").write_text(to_jkl(scores), encoding="utf-8")
    lines = [",".join(GARDEN), *(",".join(str(int(value)) for value in row.values()) for row in rows)]
    (ROOT / "examples/garden.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")

    reduction = reductions.get("multicolored-clique")
    source = example_for(reduction)
    clique = solve(source, "search").certificate
    (ROOT / "docs/source.svg").write_text(draw(source, clique), encoding="utf-8")
    (ROOT / "docs/target.svg").write_text(
        draw(reduction(source), reduction.forward(source, clique), source=source), encoding="utf-8"
    )


if __name__ == "__main__":
    main()
