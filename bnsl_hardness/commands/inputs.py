"""The instances that a command's FILE and flags stand for."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil
from types import SimpleNamespace
from typing import NamedTuple

import reductions
from bnsl_hardness.terminal import note
from problems import Constraint, Graph, InputError, Instance, Problem, RealScores
from problems.formats import read
from problems.formats.text import decimal
from reductions import Reduction


class Loaded(NamedTuple):
    instance: Problem
    real_scores: RealScores | None = None


def load(options: SimpleNamespace, problem: type[Problem] | None) -> Iterator[Loaded]:
    items = read(
        options.file,
        problem,
        parameter=options.parameter,
        format=options.format_,
        classes=options.classes,
        class_attribute=options.class_attribute,
        unit_costs=options.unit_costs,
        encoding=options.encoding,
        note=note,
    )
    constraint = None if options.constraint in (None, "none") else Constraint.parse(options.constraint)
    threshold = None if options.threshold in (None, "none") else decimal(options.threshold, "--threshold")
    for item in items:
        if isinstance(item, RealScores):
            yield Loaded(item.instance(constraint, threshold), item)
        elif isinstance(item, Instance):
            if options.constraint is not None:
                item = replace(item, constraint=constraint)
            if options.threshold is not None:
                # Scores are whole and never negative, so this asks the same question.
                item = replace(item, threshold=None if threshold is None else max(ceil(threshold), 0))
            yield Loaded(item)
        elif isinstance(item, Graph):
            raise InputError(f"{options.file}: the file holds a graph; say what to ask with --problem")
        elif options.constraint is not None or options.threshold is not None:
            raise InputError(f"--constraint and --threshold are for BNSL, but this is {item.name}")
        else:
            yield Loaded(item)


def sources(options: SimpleNamespace, reduction: Reduction) -> Iterator[Problem]:
    for instance, real_scores in load(options, reduction.source):
        try:
            reduction.require_applicable(instance)
        except InputError as error:
            raise InputError(f"{options.file}: {error}") from None
        if real_scores:
            note(f"{options.file}: the scores and the threshold were scaled to non-negative integers")
        yield instance


def named_reductions(names: tuple[str, ...]) -> list[Reduction]:
    """All variants of the names, or every shipped reduction."""
    from verify.names import resolve

    return list({found.name: found for name in names for found in resolve(name)}.values()) or list(reductions.ALL)
