"""Results in Python: the command line's text, and for a notebook that with pictures."""

from collections.abc import Iterator
from contextlib import suppress
from html import escape
from typing import Any

from bnsl_hardness.cli.commands import check, prove, solve
from bnsl_hardness.cli.commands.reports import Row, report_lines
from bnsl_hardness.text import describe, pieces, proofs
from bnsl_hardness.text.terminal import printable
from problems import Problem, Solution
from reductions import Reduction
from solvers import Result
from verify import FoundGadget, FoundReduction, Proof, Replacement, Report, Table, Verdict
from verify.laws.checking import check_construction
from verify.reports.evidence import shown_certificate
from verify.running.batches import INSTANCE_TIME_LIMIT

Shown = Report | Verdict | Result | Proof | Reduction | Table | Replacement | FoundGadget | FoundReduction


def text(item: Shown) -> str:
    match item:
        case Report():
            lines = report_lines([Row.of(item, {})])
        case Verdict():
            lines = list(check.verdict_lines(item.reduction.name if item.reduction else "verdict", item))
            lines += (f"  note: {remark}" for remark in item.remarks)
        case Result():
            lines = solve.result_lines(item)
        case Proof():
            lines = list(prove.proof_lines(item, certify=bool(item.refutations)))
        case Reduction():
            lines = _reduction_lines(item)
        case Table():
            lines = pieces.table_lines(item)
        case Replacement():
            lines = list(pieces.replacement_lines(item))
        case FoundGadget():
            lines = list(pieces.found_lines(item))
        case FoundReduction():
            lines = list(proofs.found_reduction_lines(item))
    return "\n".join(map(printable, lines))


def _reduction_lines(reduction: Reduction) -> list[str]:
    origin = f" ({reduction.paper})" if reduction.paper else ""
    parts = {"a forward map": reduction.forward, "a backward map": reduction.backward, "promises": reduction.promises}
    given = [name for name, part in parts.items() if part]
    return [
        f"{reduction.name}: from {reduction.source.name} to {reduction.target.name}{origin}",
        *([f"  with {', '.join(given)}"] if given else []),
        *(f"  requires: {requirement}" for requirement in reduction.requirements),
    ]


def svg(item: Problem | Solution) -> str:
    from bnsl_hardness.drawing import notebook_svg

    return notebook_svg(item)


def html(item: Shown) -> str:
    from bnsl_hardness.drawing import draw

    figures = []
    if table := item.table if isinstance(item, FoundGadget) else item if isinstance(item, Table) else None:
        picture = draw(table.instance, terminals=table.piece.terminals)
        figures.append(f'<figure style="margin:0;max-width:30em">{picture}</figure>')
    for title, instance, certificate, source in _pictures(item):
        caption = escape(printable(f"{title}: {describe.caption(instance)}"))
        picture = draw(instance, certificate, source=source)
        figures.append(f'<figure style="margin:0;max-width:30em">{picture}<figcaption>{caption}</figcaption></figure>')
    row = f'<div style="display:flex;flex-wrap:wrap;gap:2em">{"".join(figures)}</div>'
    return f'<pre style="white-space:pre-wrap">{escape(text(item))}</pre>{row}'


def _pictures(item: Shown) -> Iterator[tuple[str, Problem, Any, Problem | None]]:
    """Each with its title, its certificate, and the instance that it is the image of."""
    if isinstance(item, Result):
        if item.instance is not None:
            yield "Instance", item.instance, item.certificate, None
    elif isinstance(item, Replacement):
        for context in item.contexts:
            yield "Before, in a context", context.with_before, None, None
            yield "After, in that context", context.with_after, None, None
    elif isinstance(item, FoundReduction):
        yield from _pictures(item.reduction) if item.reduction else ()
    elif isinstance(item, Table | FoundGadget):
        return
    elif verdict := item if isinstance(item, Verdict) else _example(item):
        certificates = {"source": verdict.certificate, "target": None}
        if found := shown_certificate(verdict):
            certificates[found[0]] = found[2]
        yield "Source", verdict.instance, certificates["source"], None
        if verdict.image is not None:
            yield "Image", verdict.image, certificates["target"], verdict.instance


def _example(item: Report | Proof | Reduction) -> Verdict | None:
    """A run's counterexample, or a reduction on the example of its lesson."""
    from bnsl_hardness.lessons.examples import example_for

    if not isinstance(item, Reduction):
        return item.failure
    with suppress(Exception):  # the text is shown all the same
        return check_construction(item, example_for(item), INSTANCE_TIME_LIMIT)
    return None
