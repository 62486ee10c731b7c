"""`bnsl list`."""

from types import SimpleNamespace

from bnsl_hardness.commands.inputs import named_reductions
from bnsl_hardness.terminal import json_line, say, show_table
from problems import Extension, Instance
from reductions import Reduction
from verify.domain import Domain
from verify.exhaustive.instances import of_size

_SMALL = 4


def run(options: SimpleNamespace) -> int:
    chosen = named_reductions(options.names)
    rows = [
        {
            "reduction": r.name,
            "source": r.source.name,
            "target": r.target.name,
            "constraint": _shape(r),
            "paper": r.paper,
        }
        for r in chosen
    ]
    if options.as_json:
        for row in rows:
            say(json_line(row))
    elif all(reduction.target is Instance for reduction in chosen):
        cells = [(row["reduction"], row["constraint"] or "no constraint", row["paper"]) for row in rows]
        show_table(["Reduction", "To BNSL with", "Paper"], cells)
    else:
        show_table(["Reduction", "Origin"], [(row["reduction"], row["paper"]) for row in rows])
    if not (options.names or options.as_json):
        say("", "`bnsl list classic` shows the reductions that lead from SAT to these.")
    return 0


def _shape(reduction: Reduction) -> str | None:
    """Read off the image of the smallest source instance."""
    if reduction.target is not Instance:
        return None
    if reduction.source is Extension:
        return "the source's"
    smallest = next((i for size in range(_SMALL) for i in of_size(Domain.of(reduction), size)), None)
    constraint = smallest and reduction.construct(smallest).constraint
    return constraint.shape.replace("coc-3", "coc-c") if constraint else None
