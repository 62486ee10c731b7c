"""`bnsl find reduction`."""

import os
import sys
from importlib.util import find_spec
from keyword import iskeyword
from pathlib import Path
from types import SimpleNamespace

from bnsl_hardness.cli.commands import exit_status
from bnsl_hardness.cli.commands.inputs import problem_named
from bnsl_hardness.cli.commands.outputs import extension
from bnsl_hardness.cli.exit_status import INTERRUPTED
from bnsl_hardness.text.proofs import found_reduction_lines
from bnsl_hardness.text.terminal import json_line, note, progress, say
from problems import InputError, Instance, Problem
from problems.formats.writers.atomic import write_atomically
from reductions import Reduction
from solvers import Interrupted
from verify import FoundReduction, Workers, find_reduction, prove
from verify.finder.reductions import require_proved
from verify.finder.writing import file_of
from verify.names import load_object


def run(options: SimpleNamespace) -> int:
    source = _problem(options.source)
    is_a_constraint = ":" in options.target and ".py" not in options.target
    target = options.target if is_a_constraint else _problem(options.target)
    own_files = [file for problem in (source, target) if isinstance(problem, type) and (file := file_of(problem))]
    if options.output:
        _require_writable(options.output, own_files)
    was_interrupted = False
    with progress() as show, Workers(options.jobs) as workers:
        try:
            found = find_reduction(
                source,
                target,
                parameter=options.parameter,
                max_size=options.max_size,
                time_limit=options.time_limit,
                workers=workers,
                on_progress=lambda size, done, total: show(f"size {size}", done, total),
            )
        except Interrupted as stop:
            found, was_interrupted = stop.result, True

    def report(saved_as: str | None) -> None:
        say(*[json_line(found.to_json())] if options.as_json else found_reduction_lines(found, saved_as))

    try:
        if options.output and found.text:
            _save(found, options.output, own_files)
    except InputError:  # a file that cannot be written must not lose the find
        report(None)
        raise
    report(options.output)
    if options.output and not found.text:
        note(f"{options.output} was not written, as no reduction was found")
    return INTERRUPTED if was_interrupted else exit_status([found.status])


def _problem(name: str) -> type[Problem]:
    problem = problem_named(name)
    if problem is None or problem is Instance:
        raise InputError("name a problem, such as 3-sat; or as the target a constraint, such as moral:degree-1+kv")
    return problem


def _require_writable(output: str, own_files: list[Path]) -> None:
    extension(output, (".py",))
    for file in own_files:
        extension(output, (".py",), str(file))
        is_a_name = file.stem.isidentifier() and not iskeyword(file.stem) and file.stem != Path(output).stem
        other = find_spec(file.stem) if is_a_name and file.stem not in sys.builtin_module_names else None
        if not other or Path(other.origin or "").resolve() != file:
            raise InputError(f"{output} will import {file.name}, but Python cannot import it by that name; rename it")


def _save(found: FoundReduction, output: str, own_files: list[Path]) -> None:
    """A file that imports the user's problems is proved again, as it may get other classes than the search had."""
    here = Path(output).resolve().parent
    folders = dict.fromkeys(os.path.relpath(file.parent, here) for file in own_files if file.parent != here)
    if folders:
        paths = [f"sys.path.append(str(Path(__file__).parent / {folder!r}))" for folder in folders]
        summary, rest = found.text.split("\n", 1)
        found.text = "\n".join([summary, "", "import sys", "from pathlib import Path", "", *paths, rest])
    write_atomically(output, found.text)
    if own_files:
        reduction = load_object(output, Reduction)
        require_proved(prove(reduction, parameter=proof.parameter, all_sizes=True) for proof in found.proofs)
