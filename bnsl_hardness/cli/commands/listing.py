"""`bnsl list`."""

from types import SimpleNamespace

from bnsl_hardness.cli.commands.inputs import named_reductions
from bnsl_hardness.text.terminal import json_line, say, table_lines, terminal_width
from problems import Extension, Instance
from reductions import Reduction
from verify.instances.domain import Domain
from verify.instances.listing import of_size

_SMALL = 4


def run(options: SimpleNamespace) -> int:
    chosen = named_reductions(options.names)
    rows = [_row(reduction) for reduction in chosen]
    if options.as_json:
        for row in rows:
            say(json_line(row))
    else:
        columns, papers = {"Reduction": [r.name for r in chosen]}, [r.paper for r in chosen]
        if all(reduction.target is Instance for reduction in chosen):
            columns |= {"To BNSL with": [row["constraint"] or "no constraint" for row in rows], "Paper": papers}
        else:
            columns |= {"Origin": papers}
        say(*table_lines(columns, terminal_width()))
    if not (options.names or options.as_json):
        say("", "`bnsl list classic` shows the reductions that lead from SAT to these.")
    return 0


def _row(reduction: Reduction) -> dict[str, str | None]:
    names = {"reduction": reduction.name, "source": reduction.source.name, "target": reduction.target.name}
    return names | {"constraint": _shape(reduction), "paper": reduction.paper}


def _shape(reduction: Reduction) -> str | None:
    """Read off the image of the smallest source instance."""
    if reduction.target is not Instance:
        return None
    if reduction.source is Extension:
        return "the source's"
    smallest = next((i for size in range(_SMALL) for i in of_size(Domain.of(reduction), size)), None)
    constraint = smallest and reduction.construct(smallest).constraint
    return constraint.shape.replace("coc-3", "coc-c") if constraint else None
