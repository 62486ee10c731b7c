"""What `-o` writes, chosen by the file's extension."""

from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from bnsl_hardness.text.terminal import note
from problems import InputError, Instance, Problem, RealScores
from problems.bnsl.extension import as_bnsl
from problems.formats import to_bnlearn, to_graphml, to_jkl
from problems.formats.writers.networks import arcs_as_csv
from solvers import to_cnf

T = TypeVar("T")
JSON = (".json", ".jsonl")
OF_INSTANCE = (".jkl", ".cnf")
OF_NETWORK = {".graphml": to_graphml, ".bnlearn": to_bnlearn, ".csv": arcs_as_csv}
DRAWINGS = (".svg", ".dot", ".tex")


def extension(path: str, allowed: Collection[str], source: str | None = None) -> str:
    """Checked before the work starts, so that no result is lost to a typing mistake."""
    target = Path(path)
    if target.suffix.lower() not in allowed:
        raise InputError(f"{path}: the extension must be one of {', '.join(allowed)}")
    if not target.parent.is_dir() or target.is_dir():
        raise InputError(
            f"{path}: cannot be written: {'it is a folder' if target.is_dir() else 'its folder does not exist'}"
        )
    if source and target.exists() and Path(source).exists() and target.samefile(source):
        raise InputError(f"{path}: this is the input, and would be lost")
    return target.suffix.lower()


def only(items: Iterator[T], purpose: str) -> T:
    first, *others = islice(items, 2)
    if others:
        raise InputError(f"the input holds several instances, but {purpose} takes one")
    return first


def rendered(
    kind: str,
    instance: Problem,
    certificate: Any = None,
    *,
    source: Problem | None = None,
    real_scores: RealScores | None = None,
) -> str:
    if kind in DRAWINGS:
        from bnsl_hardness.drawing import draw

        return draw(instance, certificate, source=source, format=kind[1:])
    if kind == ".cnf":
        return to_cnf(instance)
    instance = (kind in OF_NETWORK and as_bnsl(instance)) or instance
    if not isinstance(instance, Instance):
        raise InputError(f"a {kind} file is for BNSL, but this is {instance.name}")
    if kind == ".jkl":
        if real_scores and (instance.constraint or instance.threshold is not None):
            note("a .jkl file cannot hold the constraint or the threshold that the flags give")
        return to_jkl(real_scores or instance, note)
    return OF_NETWORK[kind](instance, certificate, note)
