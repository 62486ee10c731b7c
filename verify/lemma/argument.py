"""A checked proof by local replacement, with what follows from it: the maps, and the size of an image."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from problems import InputError
from problems.local.form import form_of, why_not_local
from problems.local.media import NonEdges
from reductions import Reduction
from reductions.rules.budget import CONSTANT
from solvers.runtime.alarm import within
from solvers.runtime.progress import Deadline, OutOfTime
from verify.laws.checking import NO_FAULT_OF_THE_CODE
from verify.lemma.checker import Rejected, check
from verify.lemma.failure import NoWitness
from verify.lemma.maps import Maps
from verify.lemma.outline import Outline, Part
from verify.lemma.stored import proof_to_json, witnesses_from_json
from verify.lemma.templates import NotOfThisForm, name_in
from verify.lemma.witness import Witness


@dataclass(frozen=True, eq=False)
class Argument:
    outline: Outline
    witnesses: Sequence[Witness]

    @cached_property
    def maps(self) -> Maps:
        return Maps(self.outline, self.witnesses)

    def to_json(self) -> dict[str, Any]:
        return proof_to_json(self.outline, self.witnesses)

    def sizes(self) -> dict[str, Any]:
        """For the JSON of a `Proof`."""
        return {
            "image_size": self.image_size(),
            "new_parameter": self.new_parameter,
            "depends_on_parameter_alone": self.keeps_the_parameter_small,
        }

    @property
    def new_parameter(self) -> str | None:
        """As a formula. None if the target has no parameter."""
        outline = self.outline
        if not outline.target.medium.parts.parameters:
            return None
        old = outline.source.medium.parts.parameter_field
        names = (
            [old, "n", "m", "non_edges", "isolated", CONSTANT] if old else ["n", "m", "non_edges", "isolated", CONSTANT]
        )
        text = formula_text(("k" if name and name == old else name, outline.budget.factor(name)) for name in names)
        return f"max({text}, 0)" if outline.budget.is_clamped else text

    @property
    def keeps_the_parameter_small(self) -> bool | None:
        """Does the new parameter depend on the old one alone? None unless both sides have one."""
        old = self.outline.source.medium.parts.parameter_field
        if not old or self.new_parameter is None:
            return None
        return self.outline.budget.factors.keys() <= {old, CONSTANT}

    def image_size(self) -> dict[str, str]:
        """Upper bounds on its sites and its links, by the words for them. Each kind of gadget counts by its largest."""
        medium = self.outline.target.medium

        def sites(part: Part) -> int:
            return sum(name_in(site).owner == part.owner for site in part.structure.sites)

        sizes = {medium.site_words[1]: self._largest_total(sites)}
        if not isinstance(medium, NonEdges):
            sizes[f"{medium.link_word}s"] = self._largest_total(lambda part: len(part.structure.links))
        return sizes

    def _largest_total(self, size: Callable[[Part], int]) -> str:
        parts: dict[str, list[Part]] = {"n": [], "m": [], "non_edges": [], CONSTANT: []}
        for case in self.outline.cases:
            parts[CONSTANT].append(case.hub)
            parts["n"] += case.sites
            for link in case.links:
                parts["non_edges" if link.match.kind == "non_edge" else "m"].append(link)
        return formula_text((name, max(map(size, own), default=0)) for name, own in parts.items())


def formula_text(terms: Iterable[tuple[str, int]]) -> str:
    """Such as `2n + m - 1`. The constant has no name."""
    text = ""
    for name, factor in sorted(terms, key=lambda term: term[1] < 0):
        number = "" if abs(factor) == 1 and name else f"{abs(factor)}{'·' if len(name) > 1 else ''}"
        text += f" {'+' if factor > 0 else '-'} {number}{name}" if factor else ""
    return ("-" + text[3:] if text.startswith(" - ") else text[3:]) or "0"


def argue(
    reduction: Reduction,
    parameter: int | None,
    deadline: Deadline,
    stored: Any = None,
    on_stage: Callable[[str], None] = lambda stage: None,
) -> Argument:
    """Find a witness, or take the `stored` one, and have it checked. Raises NoWitness, or OutOfTime."""
    outline = _outline(reduction, parameter, deadline)
    if stored is None:
        from verify.lemma.completeness import gluing
        from verify.lemma.soundness import ReadingSearch

        witnesses = []
        for case in outline.cases:
            on_stage("complete")
            glued = gluing(outline, case, deadline)
            on_stage("sound")
            witnesses.append(Witness(ReadingSearch(outline, case, glued, deadline).readings(), glued))
    else:
        witnesses = witnesses_from_json(outline, stored)
    on_stage("checking")
    try:
        check(outline, witnesses, deadline)
    except Rejected as premise:
        if stored is not None:
            raise InputError(f"the checker rejects this proof, at {premise}") from None
        raise NoWitness(f"the checker rejects what the search has found, at {premise}") from None
    return Argument(outline, witnesses)


def _outline(reduction: Reduction, parameter: int | None, deadline: Deadline) -> Outline:
    if not why_not_local(reduction.source):
        form_of(reduction.source, parameter)  # colours without their number are bad input
    try:
        deadline.tick()
        return within(deadline.remaining(), "construction", Outline, reduction, parameter)
    except NotOfThisForm as condition:
        raise NoWitness(str(condition)) from None
    except (*NO_FAULT_OF_THE_CODE, OutOfTime):
        raise
    except Exception as error:
        raise NoWitness(f"a rule fails on a smallest source: {type(error).__name__}: {error}") from None
