"""`bnsl list`."""

from types import SimpleNamespace

import reductions
from bnsl_hardness.terminal import json_line, say, show_table
from reductions import Reduction
from verify.exhaustive.instances import blocks, instances


def run(options: SimpleNamespace) -> int:
    rows = [
        {
            "reduction": r.name,
            "source": r.source.name,
            "target": r.target.name,
            "constraint": _shape(r),
            "paper": r.paper,
        }
        for r in reductions.ALL
    ]
    if options.as_json:
        for row in rows:
            say(json_line(row))
    else:
        show_table(
            ["Reduction", "To BNSL with", "Paper"],
            [(row["reduction"], row["constraint"] or "no constraint", row["paper"]) for row in rows],
        )
    return 0


def _shape(reduction: Reduction) -> str | None:
    """Read off the image of the smallest source instance."""
    smallest = next(instances(reduction, next(blocks(reduction.source, 0, None)), None))
    constraint = reduction.construct(smallest).constraint
    return constraint.shape.replace("coc-3", "coc-c") if constraint else None
