"""`bnsl table`, and what the commands about pieces share."""

from types import SimpleNamespace

from bnsl_hardness.cli.commands import exit_status
from bnsl_hardness.cli.commands.inputs import load, problem_named
from bnsl_hardness.cli.commands.outputs import DRAWINGS, extension, only
from bnsl_hardness.text.pieces import table_lines
from bnsl_hardness.text.terminal import json_line, note, progress, say, terminal_width
from problems import InputError, Problem
from problems.formats.text.lists import words
from problems.formats.writers.atomic import make_folder, write_atomically
from problems.local.form import form_of
from verify import Table, table


def run(options: SimpleNamespace) -> int:
    kind = options.output and extension(options.output, (".json", *DRAWINGS), options.file)
    instance = piece_in(options, options.file)
    if options.proofs:
        make_folder(options.proofs)
    with progress() as show:
        found = table(
            instance,
            names_in(options.terminals),
            time_limit=options.time_limit,
            certify=options.certify or bool(options.proofs),
            on_progress=lambda done, total: show("rows", done, total),
        )
    say(*[json_line(found.to_json())] if options.as_json else table_lines(found, terminal_width()))
    for number, row in enumerate(found.rows, 1):
        if options.proofs and row.refutation:
            row.refutation.save(options.proofs, f"row-{number}")
    if kind:
        write_atomically(options.output, f"{json_line(found.to_json())}\n" if kind == ".json" else drawn(found, kind))
    return exit_status([found.status])


def piece_in(options: SimpleNamespace, path: str) -> Problem:
    problem = problem_named(options.problem)
    if problem:
        form_of(problem, colors=0)  # refuses one that is not local, before any file is read
    instance = only(load(SimpleNamespace(**vars(options) | {"file": path}), problem), "a piece").instance
    if options.parameter is not None and not form_of(type(instance), colors=0).has_colors:
        note(f"ignored --parameter: here it is a number of colours, which {instance.name} does not have")
    return instance


def names_in(text: str) -> list[str]:
    """Double quotes keep a name with a comma or a blank together."""
    try:
        return words(text, commas=True)
    except InputError as error:
        raise InputError(f"{text[:40]!r}: {error}") from None


def drawn(found: Table, kind: str) -> str:
    from bnsl_hardness.drawing import draw
    from bnsl_hardness.drawing.latex import table_as_latex

    if kind == ".tex":
        return table_as_latex(found)
    return draw(found.instance, terminals=found.piece.terminals, format=kind[1:])
