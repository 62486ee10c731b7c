"""The reductions that the page may name. No name from the browser is ever taken for a path."""

import ast
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from operator import attrgetter
from pathlib import Path
from typing import Any

import reductions
from bnsl_hardness.chains import refitted
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.text import describe
from problems import InputError, Instance, Problem
from problems.library import PROBLEMS
from reductions import Reduction, Rules
from reductions.catalog import SHIPPED, chains, family
from verify.mutants import MUTANTS, select
from verify.names import load_object, resolve
from verify.symbolic.local import with_maps

OWN, ALONE = "own", "alone/"
_MOST_STEPS, _SECONDS_TO_PROVE = 12, 3
# The one left out fails on every instance that has a vertex, so there is nothing to find.
_TO_HUNT = [m for m in MUTANTS if not m.equivalent and m.name != "feedback-edge-set~promises-same-parent-sets"]
_HERE = Path(__file__).parent
# A wheel has its own copy of the gallery.
_GALLERY = next(filter(Path.is_dir, [_HERE / "mistakes", _HERE.parents[1] / "examples" / "mistakes"]), _HERE / "none")
_MISTAKES = {
    f"{kind}/{path.stem.replace('_', '-')}": f"{path}:{kind}"
    for path in sorted(_GALLERY.glob("*.py"))
    for kind in ("wrong", "repaired")
}


class Alone(Reduction):
    """Stands in where there is none. Its name has the problem, or the reduction whose target that is."""

    def require_applicable(self, instance: Problem) -> None:
        """It takes every instance."""


@dataclass(frozen=True)
class Menu:
    own: str | None = None
    """The `file.py:object` from the command line."""
    _mapped: dict[str, Reduction] = field(default_factory=dict, compare=False)
    """By step. It cannot go stale, since a worker ends when the user's files change."""

    def reduction(self, name: str) -> Reduction:
        if name.startswith(ALONE):
            rest = name.removeprefix(ALONE).replace(ALONE, "")
            problem = PROBLEMS.get(rest) or self.reduction(rest).target
            return Alone(name, problem, problem, lambda instance: instance)
        if len(steps := name.split("+")) > _MOST_STEPS:
            raise InputError(f"a chain has at most {_MOST_STEPS} steps")
        return chains(steps, self._step)[0]

    def mapped(self, name: str, reduction: Reduction) -> Reduction:
        """The `reduction` of this name. Rules that have no maps get those of their proof, if that is quickly found."""
        if isinstance(reduction, Alone) or (reduction.forward and reduction.backward):
            return reduction
        steps = name.split("+")
        for step in set(steps) - set(self._mapped):
            unmapped = reduction if step == name else self.reduction(step)
            self._mapped[step] = with_maps(unmapped, time_limit=_SECONDS_TO_PROVE)
        return chains(steps, lambda step: [self._mapped[step]])[0]

    def _step(self, name: str) -> list[Reduction]:
        if name == OWN and self.own:
            return resolve(self.own)[:1]
        if name == OWN:
            raise InputError("this link needs a reduction of your own; start with bnsl play file.py:object")
        if name in _MISTAKES:
            return [replace(load_object(_MISTAKES[name], Reduction), name=name)]
        return [select([name])[0].reduction] if "~" in name else reductions.variants(name)[:1]

    def groups(self) -> dict[str, list[tuple[str, str]]]:
        """Names, each with its label."""
        return {
            "Yours": [(OWN, self.own)] if self.own else [],
            "The paper": [(r.name, f"{r.name} · {r.paper}") for r in SHIPPED if r not in reductions.CLASSIC],
            "From a formula": [(name, f"SAT to Theorem {number}") for number, name in reductions.CHAINS.items()],
            "Classic": [(r.name, r.name) for r in reductions.CLASSIC],
        }

    def about(self, name: str) -> dict[str, Any]:
        reduction = self.reduction(name)
        is_alone = isinstance(reduction, Alone)
        steps = [ALONE] if is_alone else name.split("+")
        own_family = family(steps[-1].partition("~")[0])
        mutants = sorted(_TO_HUNT, key=lambda m: family(m.original) != own_family)
        broken: dict[str, list[tuple[str, str]]] = {}
        if family(mutants[0].original) == own_family:
            broken[f"Mutants of {own_family}"] = []
        broken["Published mistakes"] = [(key, _story(key)[0]) for key in _MISTAKES if key.startswith("wrong/")]
        for m in mutants:
            broken.setdefault(f"Mutants of {family(m.original)}", []).append((m.name, describe.with_words(m.change)))
        labels = dict(pair for group in broken.values() for pair in group)
        return {
            "name": name,
            "label": f"{describe.titled(reduction.source)[0]}, alone" if is_alone else labels.get(name, reduction.name),
            "sides": [describe.titled(problem) for problem in (reduction.source, reduction.target)],
            "chains": {} if is_alone else _chains(name, reduction),
            "broken": broken,
            "repair": None if is_alone else repair_of(name),
            "repaired_by": "" if is_alone else _what_the_repair_changes(steps),
            "is_suspect": is_a_mistake(name) or OWN in steps,
            "is_alone": is_alone,
            "has_gadgets": isinstance(reduction.construct, Rules) and reduction.target is not Instance,
        }

    def home_of(self, problem: object, name: str) -> str | None:
        """For a problem that is not shipped: this reduction if it has that, or else a published mistake."""
        for other in [name, *_MISTAKES] if isinstance(problem, str) and problem not in PROBLEMS else ():
            if problem in (side.name for side in attrgetter("source", "target")(self.reduction(other))):
                return other
        return None

    def instead_of(self, name: str, problem: type[Problem] | None) -> Iterator[tuple[str, Reduction]]:
        """For a file of another problem, or of an unknown one: this chain cut or lengthened, or else another."""
        cut_first = [] if name.startswith(ALONE) else sorted(refitted(name, problem, self.reduction), key=len)
        others = ["+".join(steps) for steps in cut_first if steps != [name]]
        tried = set()  # one for each kind of source is enough
        for other in [*others, *(r.name for r in SHIPPED)]:
            reduction = self.reduction(other)
            kind = reduction.source, reduction.source_constraint
            if kind not in tried and (problem is None or issubclass(problem, reduction.source)):
                tried.add(kind)
                yield other, reduction


def _chains(name: str, reduction: Reduction) -> dict[str, list[tuple[str, str]]]:
    steps = name.split("+")
    return {
        "Put a step before": [(f"{r.name}+{name}", r.name) for r in SHIPPED if _compose(r, reduction)],
        "Add a step": [(f"{name}+{r.name}", r.name) for r in SHIPPED if _compose(reduction, r)],
        "Drop a step": [("+".join(steps[1:]), steps[0]), ("+".join(steps[:-1]), steps[-1])] if steps[1:] else [],
    }


def _what_the_repair_changes(steps: list[str]) -> str:
    texts = [_story(step)[2] for step in steps if step.startswith("wrong/")]
    for mutant in (mutant for mutant in MUTANTS if mutant.name in steps):
        texts.append(describe.with_words(mutant.repair or f"The repair undoes this: {mutant.change}."))
    return " ".join(texts)


def is_a_mistake(name: str) -> bool:
    wrong = {m.name for m in MUTANTS if not m.equivalent}
    return not name.startswith(ALONE) and any(step in wrong or step.startswith("wrong/") for step in name.split("+"))


def repair_of(name: str) -> str | None:
    originals = {mutant.name: mutant.original for mutant in MUTANTS}
    repaired = "+".join(originals.get(step, step.replace("wrong/", "repaired/")) for step in name.split("+"))
    return None if repaired == name else repaired


def why_wrong(name: str) -> str:
    steps = name.split("+")
    reasons = [_story(step)[1] for step in steps if step.startswith("wrong/")]
    for mutant in (mutant for mutant in MUTANTS if mutant.name in steps):
        reasons.append(("The change is harmless. " if mutant.equivalent else "") + describe.with_words(mutant.why))
    return " ".join(reasons)


def _story(name: str) -> tuple[str, str, str]:
    """A file of the gallery starts with its title and what goes wrong, and then has a paragraph on the repair."""
    source = Path(_MISTAKES[name].rpartition(":")[0]).read_text(encoding="utf-8")
    first, repair, *_ = (ast.get_docstring(ast.parse(source)) or "").split("\n\n")
    title, _, why = first.partition(". ")
    return title, why, repair


def _compose(first: Reduction, second: Reduction) -> bool:
    if not issubclass(first.target, second.source):
        return False
    if second.source is not Instance:  # only BNSL has a constraint that must match too
        return True
    with suppress(Exception):  # only an image shows its constraint
        second.require_applicable(first(example_for(first)))
        return True
    return False
