"""Tables, replacements and found gadgets in words."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from bnsl_hardness.text import terminal
from problems import Problem
from problems.local.media import Clauses
from problems.shapes.anatomy import anatomy
from problems.shapes.formulas import literal_text
from problems.support.wording import braces, counted
from problems.vertices import label
from reductions.pieces.labels import text_of
from reductions.pieces.piece import Piece, solution_of
from reductions.pieces.states import Symmetry
from verify import FoundGadget, Replacement, Table
from verify.gadgets.tables import TableRow, terminals_in_json

_SHOWN_IN_FULL = 200  # sites or links of an instance


def terminal_texts(piece: Piece) -> list[str]:
    if isinstance(piece.form.medium, Clauses):
        return [f"x{site}" for site in piece.terminals]
    return list(map(str, terminals_in_json(piece)))


def witness_text(piece: Piece, certificate: Any) -> str:
    """Without the terminals, whose values the row gives."""
    form = piece.form
    if form.declared.sites_are_edges and form.is_boolean:
        return braces(map(form.medium.carrier.text, certificate))  # type: ignore[attr-defined]
    if isinstance(form.medium, Clauses):
        return braces(literal_text(x) for x in certificate if abs(x) not in piece.terminals)
    solution = certificate if form.has_colors else solution_of(form, piece.structure, certificate)
    inner = {key: value for key, value in solution.items() if key not in piece.terminals}
    if form.is_boolean:
        return braces(key for key, value in inner.items() if value)
    return braces(f"{label(key)}: {text_of(value)}" for key, value in inner.items())


def table_cells(table: Table, rows: Sequence[TableRow]) -> list[list[str]]:
    """With the titles first."""
    has_costs = table.piece.form.has_costs
    cells = [[*terminal_texts(table.piece), "value" if has_costs else "solvable", "witness"]]
    for row in rows:
        if row.value is None:
            cells.append([*map(text_of, row.state), "none" if has_costs else "no", ""])
        else:
            value = str(row.value) if has_costs else "yes"
            cells.append([*map(text_of, row.state), value, witness_text(table.piece, row.certificate)])
    return cells


def table_notes(table: Table) -> Iterator[str]:
    """How to read it."""
    form = table.piece.form
    if form.has_costs:
        beside = ", without what the terminals themselves count" if any(form.costs.values()) else ""
        yield f"A value is the {'largest' if form.declared.maximize else 'least'} that a solution has{beside}."
    states = [state for row in table.by_state for state in row]
    if form.counts and not form.declared.state_names:
        yield "+n: the terminal has n neighbours outside the piece that count for it."
    if any(state.place for state in states) and form.medium.is_directed:
        yield "The numbers are an order: outside the piece, each terminal has a path to all later ones."
    elif any(state.place for state in states):
        yield "@n: terminals with the same number are connected outside the piece."
    if len(table.folded()) < len(table.rows):
        alike = (" and ".join(text_of(value) for value in members) for members in Symmetry(form).classes)
        exchanged = "colours" if form.has_colors else ", or ".join(alike)
        yield f"Each row stands for all that exchanging {exchanged} makes of it, {len(table.rows):,} in all."


def table_lines(table: Table, width: float = inf) -> list[str]:
    instance, piece = table.instance, table.piece
    colors = f" with {counted(piece.colors, 'colour')}" if piece.colors is not None else ""
    inner = counted(
        len(piece.structure.sites) - len(piece.terminals), *(f"inner {w}" for w in piece.form.medium.site_words)
    )
    lines = [f"{instance.name}{colors}: {counted(len(piece.terminals), 'terminal')}, {inner}"]
    titles, *cells = table_cells(table, table.folded())
    # A terminal may be called `value`, so the titles are told apart by blanks at their ends.
    unique = [title + " " * titles[:i].count(title) for i, title in enumerate(titles)]
    if cells:
        lines += terminal.table_lines({title: [row[i] for row in cells] for i, title in enumerate(unique)}, width)
    lines += table_notes(table)
    if table.status == "unknown":
        lines.append(f"unknown: time ran out, with {len(table.rows):,} of {table.row_count:,} rows settled")
    elif all(row.refutation for row in table.rows):
        lines.append("Each row's bound has a checked DRAT proof.")
    return lines


def replacement_lines(result: Replacement) -> Iterator[str]:
    if result.status == "proved":
        scope = "every context, with what is assumed below" if result.assumes else "every context"
        change = f"the optimum changes by {result.offset:+}" if result.offset else "the optimum stays the same"
        yield f"{result.problem}: proved: in {scope}, {change if result.has_costs else 'the answer stays the same'}"
    elif result.status == "unknown":
        yield f"{result.problem}: unknown: {result.note}"
    elif len(result.contexts) == 1:
        yield f"{result.problem}: counterexample: in this context, only one of the pieces has a solution"
    else:
        yield f"{result.problem}: counterexample: in these contexts, the optimum changes by different amounts"
    yield from (f"  assumes: {condition}" for condition in result.assumes)
    for context in result.contexts:
        before, after = (_optimum_text(value, result.has_costs) for value in (context.before, context.after))
        change = "" if context.before is None or context.after is None else f", so {context.after - context.before:+}"
        yield f"  context: {_in_full(context.context)}"
        yield f"    {before} before, {after} after{change}; confirmed by {' and '.join(context.confirmed_by)}"
    for state, *values in result.differences if result.has_costs or not result.contexts else ():
        row = ", ".join(f"{label(t)} = {text_of(text)}" for t, text in zip(result.terminals, state, strict=True))
        before, after = (_optimum_text(value, result.has_costs) for value in values)
        yield f"  normal form for {row or 'no terminals'}: {before} before, {after} after"
    if result.refutations and result.status == "proved":
        yield f"  each of the {len(result.refutations):,} bounds in the two tables has a checked DRAT proof"


def _optimum_text(value: int | None, has_costs: bool) -> str:
    return "no solution" if value is None else str(value) if has_costs else "a solution"


def _in_full(instance: Problem) -> str:
    return anatomy(type(instance)).contents(instance, _SHOWN_IN_FULL)


def found_lines(found: FoundGadget) -> Iterator[str]:
    def inner(count: int) -> str:
        return counted(count, *(f"inner {word}" for word in found.site_words))

    if found.table and found.inner is not None:
        yield f"{found.problem}: found a gadget with {inner(found.inner)}; none has fewer"
    elif found.status == "none":
        yield f"{found.problem}: none: no piece with up to {inner(found.ruled_out)} has these rows"
    else:
        known = (
            f"no piece with up to {inner(found.ruled_out)} has these rows"
            if found.ruled_out >= 0
            else "no size is ruled out"
        )
        yield f"{found.problem}: unknown: the search was stopped; {known}"
    if found.among:
        yield f"  among: {'; '.join(found.among)}"
    yield from (f"  assumes: {assumption}" for assumption in found.assumes)
    if found.table:
        yield f"  terminals: {', '.join(terminal_texts(found.table.piece))}"
        yield f"  {_in_full(found.table.instance)}"
        yield "  its table was computed anew, and agrees with the rows" + (
            ", in normal form and up to an offset" if found.table.piece.form.has_costs else ""
        )
