"""The search for a reduction between two local problems: frame by frame, with the lemma as the judge."""

from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from typing import Any

from problems import InputError
from problems.local.form import form_of
from problems.local.media import Clauses, Edges, NonEdges
from problems.local.structure import Structure
from solvers import SolverFault
from solvers.runtime.progress import Deadline, OutOfSteps, StepLimit
from verify.finder.frames import MOST_IN_THE_HUB, MOST_PER_SITE, MOST_PORTS, Frame, frames
from verify.finder.gadgets import Patience
from verify.finder.replacements import HEAVIEST, LARGEST_ALPHA, Design, DesignSearch
from verify.finder.rules_text import RulesText
from verify.finder.slots import has_link_weights
from verify.finder.writing import Find, loaded
from verify.gadgets.solving import optimum
from verify.lemma.argument import argue
from verify.lemma.failure import NoWitness
from verify.lemma.legality import is_always_legal
from verify.lemma.outline import source_form, target_form
from verify.lemma.templates import HUB, NotOfThisForm

_MOST_SITES = 9
_STEPS_TO_THIN = 100_000  # once rules are found, for some with fewer links


class ToProblem:
    def __init__(self, source: Any, target: Any, colors: int | None, most: int | None, deadline: Deadline) -> None:
        forms = [form_of(problem, colors) for problem in (source, target)]
        if colors is not None and not any(form.has_colors for form in forms):
            raise InputError("here --parameter is a number of colours, which neither problem has")
        if source is not target and source.__name__ == target.__name__:
            raise InputError(f"both classes are called {source.__name__}, so one file cannot name them")
        try:
            self._source = source_form(source, colors)
            self._target = target_form(target, colors)
        except NotOfThisForm as condition:
            raise InputError(f"the lemma could prove nothing that is found: {condition}") from None
        if isinstance(self._source.medium, Clauses) and len(self._source.medium.carrier.widths) > 1:
            raise InputError(
                f"the finder makes one gadget for all clauses, but those of {source.name} have several widths"
            )
        self.problems, self.target_name, self._deadline = [source, target], target.name, deadline
        self.most = _MOST_SITES if most is None else most
        self._parameter = colors if self._source.has_colors else None

    def among(self) -> list[str]:
        texts = [
            f"local replacements with up to {MOST_IN_THE_HUB} sites in the hub, "
            f"and {MOST_PER_SITE} in a site's gadget, of which links touch {MOST_PORTS}",
            "a site has its whole gadget even if it is in no link, and is read from that and one site of the hub",
        ]
        if isinstance(self._source.medium, Clauses):
            texts.append("a variable's gadget is the same for both literals, and in a formula the variable itself")
            texts.append(
                "one gadget for all signs of a clause, with no edge that a repeated variable would turn into a loop"
            )
        if any(shape.sort != "edge" for shape in self._target.medium.parts.attached):
            texts.append(f"every {self._target.medium.site_words[0]} weighs 1")
        if has_link_weights(self._target):
            texts.append(f"no {self._target.medium.link_word} counts more than {HEAVIEST} times")
        return [*texts, f"the parameter has a factor of at most {LARGEST_ALPHA}"] if self._source.has_costs else texts

    def tasks(self, size: int) -> list[Callable[[], Find | None]]:
        if self.obstacle:
            return []
        own = [frame for frame in frames(self._source, self._target, size) if sum(frame.sizes) == size]
        return [partial(self._in_frame, frame) for frame in own]

    @property
    def obstacle(self) -> str:
        """Why the lemma can prove no rules of any size, if its conditions say so at once."""
        source, target = self._source, self._target
        is_bounded_below = any(shape.least is not None for shape in target.medium.parts.parameters)
        if isinstance(target.medium, NonEdges) and type(source.medium) not in (Edges, NonEdges):
            return "in the target each pair of vertices counts, so the lemma needs a graph as the source"
        if source.has_costs and not target.has_costs:
            return "the source has a bound, and the target has none that could follow it"
        if source.has_costs and source.declared.maximize and not target.declared.maximize and is_bounded_below:
            return "the new bound would fall as the old one grows, and the target takes no negative one"
        return ""

    def _in_frame(self, frame: Frame) -> Find | None:
        clock, best = Patience(self._deadline), None
        with suppress(OutOfSteps), closing(DesignSearch(frame, clock).designs()) as designs:
            for design, ask_for_fewer_links in designs:
                text = RulesText(design, self._isolated_share(design)).text()
                if self._is_proved(text):
                    clock.limit = clock.limit if best else StepLimit(self._deadline, _STEPS_TO_THIN)
                    best = text
                    ask_for_fewer_links()
        return Find(best, _new_vertices(frame), [self._parameter]) if best else None

    def _isolated_share(self, design: Design) -> int:
        """What a site costs more if no link meets its demands."""
        frame = design.frame
        if not frame.target.counts or frame.match.kind == "non_edge":
            return 0
        alone = Structure(dict.fromkeys(frame.sites_of(0), 1), (*design.links[HUB], *design.links[0]))
        least = optimum(frame.target, alone, self._deadline)
        allowed = design.shares[HUB] + design.shares[0] + design.alpha * min(frame.source.costs.values())
        return 0 if least is None else least - allowed

    def _is_proved(self, text: str) -> bool:
        try:
            argument = argue(loaded(text, self.problems), self._parameter, self._deadline)
        except NoWitness as failure:
            if isinstance(failure.__context__, TypeError | NameError | AttributeError):  # that rules nothing out
                raise SolverFault(f"the finder has written rules that do not run: {failure}") from None
            return False
        return is_always_legal(argument.outline, self._parameter or 0)


def _new_vertices(frame: Frame) -> dict[str, int]:
    """A vertex or a variable that the image keeps is not new."""
    is_kept = frame.keeps_variables or (not frame.has_signs and isinstance(frame.target.medium, Edges | NonEdges))
    site_kind = "variable" if frame.has_signs else "vertex"
    return {"once": len(frame.hub), site_kind: len(frame.site) - is_kept, frame.match.kind: len(frame.link)}
