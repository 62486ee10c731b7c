"""The instances that a command's FILE and flags stand for."""

import shlex
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from math import ceil
from types import SimpleNamespace
from typing import NamedTuple

import click

import reductions
from bnsl_hardness.chains import refitted
from bnsl_hardness.text.terminal import Note, note
from problems import Constraint, Graph, InputError, Instance, PartialNetwork, Problem, RealScores
from problems.bnsl.partial_network import Arc
from problems.bnsl.scores import ScoreTable
from problems.errors import WrongProblem
from problems.formats import read, read_arcs
from problems.formats.readers.score_files import DATA
from problems.formats.reading import Summary
from problems.formats.text.numerals import decimal
from problems.library import PROBLEMS
from problems.support.wording import counted
from reductions import Reduction
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.child import Stack, users_line

_MOST_CAVEATS = 3


class Loaded(NamedTuple):
    instance: Problem
    real_scores: RealScores | None = None
    caveats: tuple[str, ...] = ()

    def in_file(self, score: int) -> Decimal | int:
        """The score on the file's own scale."""
        return self.real_scores.to_file_scale(score) if self.real_scores else score


def load(
    options: SimpleNamespace,
    problem: type[Problem] | None,
    require: Callable[[Problem], None] = lambda instance: None,
    partial: PartialNetwork | None = None,
    note: Note = note,
) -> Iterator[Loaded]:
    """What was read is said once it is accepted, so that a refusal stays one line."""
    unsaid: list[Summary] = []
    for loaded in _loaded(options, problem, unsaid, partial, note):
        try:
            require(loaded.instance)
        except InputError as error:
            raise type(error)(f"{options.file}: {error}") from None
        while unsaid:
            note(unsaid.pop(), "read")
        yield loaded


def _loaded(
    options: SimpleNamespace,
    problem: type[Problem] | None,
    said: list[Summary],
    partial: PartialNetwork | None,
    note: Note,
) -> Iterator[Loaded]:
    items = read(
        options.file,
        problem,
        parameter=options.parameter,
        fields=_fields(options.fields),
        format=options.format_,
        classes=options.classes,
        class_attribute=options.class_attribute,
        unit_costs=options.unit_costs,
        encoding=options.encoding,
        columns=options.columns or (),
        assume=options.assume,
        note=note,
        on_read=said.append,
    )
    constraint = None if options.constraint in (None, "none") else Constraint.parse(options.constraint)
    threshold = None if options.threshold in (None, "none") else decimal(options.threshold, "--threshold")
    for item in items:
        if isinstance(item, RealScores):
            yield _posed(item, constraint, threshold, partial)
        elif isinstance(item, Instance):
            if options.constraint is not None:
                item = replace(item, constraint=constraint)
            if options.threshold is not None:
                # Scores are whole and never negative, so this asks the same question.
                item = replace(item, threshold=None if threshold is None else max(ceil(threshold), 0))
            t = None if item.threshold is None else Decimal(item.threshold)
            yield _posed(item.scores, item.constraint, t, partial) if partial else Loaded(item)
        elif isinstance(item, Graph):
            is_a_table = any(summary.format_name in ("csv", "edge-list") for summary in said)
            doubt = f". Or it holds observations, {DATA}" if is_a_table else ""
            raise InputError(f"{options.file}: the file holds a graph; say what to ask with --problem{doubt}")
        elif options.constraint is not None or options.threshold is not None:
            raise InputError(f"--constraint and --threshold are for BNSL, but this is {item.name}")
        elif partial:
            raise InputError(f"required and forbidden arcs and --max-parents are for BNSL, but this is {item.name}")
        else:
            yield Loaded(item)


def _posed(
    scores: RealScores | ScoreTable, constraint: Constraint | None, t: Decimal | None, partial: PartialNetwork | None
) -> Loaded:
    caveats: list[str] = []
    left = partial.restrict(scores, caveats.append) if partial else scores
    assert isinstance(left, RealScores)
    if partial and partial.require and isinstance(scores, RealScores) and not caveats:
        caveats.append("only listed parent sets count, and a pruned file may lack better ones with the required arcs")
    if len(caveats) > _MOST_CAVEATS:
        caveats[_MOST_CAVEATS:] = [f"{len(caveats) - _MOST_CAVEATS} more variables have no parent set left"]
    return Loaded(left.instance(constraint, t), left, tuple(caveats))


def partial_network(options: SimpleNamespace) -> PartialNetwork | None:
    def arcs(given: tuple[Arc, ...], paths: tuple[str, ...]) -> list[Arc]:
        found = list(given)
        for path in paths:
            found += (listed := read_arcs(path, encoding=options.encoding, note=note))
            note(f"{path}: {counted(len(listed), 'arc')}", "read")
        return found

    if [options.file, *options.whitelist, *options.blacklist].count("-") > 1:
        raise InputError("only one file can be standard input")
    required, forbidden = arcs(options.require, options.whitelist), arcs(options.forbid, options.blacklist)
    partial = PartialNetwork(required, forbidden, options.max_parents)
    return None if partial == PartialNetwork() else partial


def _fields(given: tuple[str, ...]) -> dict[str, str]:
    fields: dict[str, str] = {}
    for name, equals, value in (text.partition("=") for text in given):
        if not equals:
            raise InputError(f"--field takes NAME=VALUE, such as terminals=a,b,c, but got {name[:40]!r}")
        if fields.setdefault(name.strip(), value) != value:
            raise InputError(f"--field {name} is given twice")
    return fields


def problem_named(name: str | None) -> type[Problem] | None:
    """A shipped problem, or `file.py:Class`."""
    if name and ".py" in name:
        from verify.names import load_object

        problem: type[Problem] = load_object(name, Problem)
        return problem
    if name and name not in PROBLEMS:
        known = f"the problems are {', '.join(PROBLEMS)}, and file.py:Class for your own"
        raise InputError(f"there is no problem {name!r}; {known}")
    return PROBLEMS[name] if name else None


def sources(options: SimpleNamespace, reduction: Reduction) -> Iterator[Problem]:
    """A file of another problem is refused with a command that takes it."""
    try:
        yield from instances_for(options, reduction)
    except WrongProblem as error:
        for chain, start in _fitting_chains(options, error.found):
            context = click.get_current_context(silent=True)
            command = shlex.join(["bnsl", (context and context.info_name) or "check", chain, options.file])
            command += "" if options.parameter is None else f" --parameter {options.parameter}"
            raise InputError(f"{error}. This chain starts from {start.name}: {command}") from None
        raise


def _fitting_chains(options: SimpleNamespace, found: type[Problem] | None) -> Iterator[tuple[str, type[Problem]]]:
    """The named chain with steps put before it, or with its first steps left out."""
    from verify.names import resolve

    for steps in refitted(options.name, found, lambda name: resolve(name)[0]):
        chain = "+".join(steps)
        start = found or resolve(chain)[0].source
        if found or _could_hold(options, start):
            yield chain, start


def _could_hold(options: SimpleNamespace, problem: type[Problem]) -> bool:
    """For a file that names no problem, such as a bare graph. Standard input cannot be read again."""
    try:
        return options.file != "-" and next(_loaded(options, problem, [], None, note), None) is not None
    except InputError as error:
        return not isinstance(error, WrongProblem)


def instances_for(options: SimpleNamespace, reduction: Reduction, note: Note = note) -> Iterator[Problem]:
    for instance, real_scores, _ in load(options, reduction.source, reduction.require_applicable, note=note):
        if real_scores:
            note(f"{options.file}: the scores and the threshold were scaled to non-negative integers")
        yield instance


def named_reductions(names: tuple[str, ...]) -> list[Reduction]:
    """All variants of the names, or every shipped reduction."""
    from verify.names import resolve

    return list({found.name: found for name in names for found in resolve(name)}.values()) or list(reductions.ALL)


def resolved(name: str, seconds: float) -> list[Reduction]:
    from verify.names import resolve

    try:
        return within(seconds, "loading", resolve, name)
    except Stopped as stopped:
        raise too_slow_to_load(name, stopped.stack, seconds) from None


def too_slow_to_load(name: str, stack: Stack, seconds: float) -> InputError:
    advice = "--time-limit can allow more"
    return InputError(
        f"{users_line(stack) or name}: stopped at the time limit, after loading for {seconds:.3g} s; {advice}"
    )
