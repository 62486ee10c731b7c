"""`bnsl find gadget`."""

import json
from types import SimpleNamespace

from bnsl_hardness.cli.commands import exit_status
from bnsl_hardness.cli.commands.inputs import problem_named
from bnsl_hardness.cli.commands.outputs import DRAWINGS, extension
from bnsl_hardness.cli.commands.table import drawn
from bnsl_hardness.cli.exit_status import INTERRUPTED
from bnsl_hardness.text.pieces import found_lines
from bnsl_hardness.text.terminal import json_line, note, progress, say
from problems.formats import to_json
from problems.formats.reading import read_object
from problems.formats.writers.atomic import write_atomically
from problems.shapes.json_values import at
from solvers import Interrupted
from verify import find_gadget


def run(options: SimpleNamespace) -> int:
    kind = options.output and extension(options.output, (".json", *DRAWINGS), options.file)
    problem, rows = problem_named(options.problem), read_object(options.file, note=note)
    flags = ("parameter", "max_inner", "max_degree", "max_weight", "planar", "symmetric", "time_limit")
    was_interrupted = False
    with progress() as show, at("standard input" if options.file == "-" else options.file):
        try:
            found = find_gadget(
                rows,
                problem,
                on_progress=lambda inner, rounds: show(f"{inner} inner sites; {rounds:,} pieces tried in all"),
                **{flag: getattr(options, flag) for flag in flags},
            )
        except Interrupted as stop:
            found, was_interrupted = stop.result, True
    say(*[json_line(found.to_json())] if options.as_json else found_lines(found))
    if kind and found.table:
        text = f"{json.dumps(to_json(found.table.instance))}\n" if kind == ".json" else drawn(found.table, kind)
        write_atomically(options.output, text)
    elif kind:
        note(f"{options.output} was not written, as there is no gadget")
    return INTERRUPTED if was_interrupted else exit_status([found.status])
