"""The steps of a lesson that state a construction: in words, with one gadget alone, and then as a whole."""

import inspect
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from operator import itemgetter

from bnsl_hardness.controls import controls_of, probes
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.lessons.argument import gadget_blocks, gadget_title
from bnsl_hardness.lessons.examples import smaller, traits
from bnsl_hardness.lessons.page import Block, Code, Facts, Figure, Figures, Reveal, Step, Text
from bnsl_hardness.lessons.scores import MOST_ENTRIES
from bnsl_hardness.lessons.telling import telling
from bnsl_hardness.lessons.texts import Script, explained, left_out
from bnsl_hardness.parts import ends_of, parts_of
from bnsl_hardness.provenance import by_experiment, recorded
from bnsl_hardness.text import describe
from bnsl_hardness.text.proofs import source_words
from problems import Instance, Problem
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from solvers.runtime.progress import Deadline
from verify.instances.domain import Domain
from verify.lemma.argument import Argument
from verify.lemma.outline import Outline

_SMALL = 12  # beyond this size, finding the smallest part of an instance takes long


def construction(reduction: Reduction, script: Script, plain: Problem | None, outline: Outline | None) -> Step:
    """With the `outline` of its rules, all of it is computed from that. Else the `plain` source shows one gadget."""
    blocks: list[Block] = list(_from_the_rules(outline) if outline else map(Text, script.gadgets))
    if plain:
        blocks.append(Text("One gadget alone, in the image of a smallest source that has it:"))
        blocks += _side_by_side(reduction, plain, reduction.construct(plain), None)
    if isinstance(reduction.construct, Rules):
        with suppress(OSError, TypeError):  # a notebook may not keep the text
            written = (inspect.getsource(rule.function) for rule in reduction.construct.declared)
            blocks.append(Reveal("The rules, as they are written", [Code("\n".join(map(textwrap.dedent, written)))]))
    return Step("The construction", *blocks)


def _from_the_rules(outline: Outline) -> Iterator[Block]:
    case, declared = outline.cases[-1], outline.rules.declared
    links = {link.match.kind: link for link in reversed(case.links)}.values()
    for part in (case.hub, *case.sites[:1], *links):
        if part.structure.sites:
            reasons = [explained(rule.function) for rule in declared if rule.kind == part.match.kind]
            yield Text(" ".join([f"{gadget_title(part)}.", *(text for own in reasons for text in own)]))
            yield from gadget_blocks(outline.target, part, with_share=False)
    if negated := next((part for part in case.links if part.match.parts == (-1, 2, 3)), None):
        yield Text(f"{gadget_title(negated)}, to show what a negation changes:")
        yield gadget_blocks(outline.target, negated, with_share=False)[-1]
    if formula := Argument(outline, []).new_parameter:
        site, link = source_words(outline)
        sizes = f"n {'vertices' if site == 'vertex' else 'variables'} and m {link}s"
        old = ", with the parameter k" if outline.source.medium.parts.parameters else ""
        old = f", with {len(outline.source.costs)} colours" if outline.source.has_colors else old
        yield from (Text(text) for rule in declared if not rule.leading for text in explained(rule.function))
        yield Facts([("The new parameter", f"{formula}, for a source of {sizes}{old}")])


def plainest(reduction: Reduction, instance: Problem) -> Problem | None:
    """The smallest part of the instance for which the construction does all that it does for the whole."""

    def plainness(source: Problem) -> tuple[int, int, int, int]:
        parts = parts_of(source)
        links = sum(bool(ends_of(part)) and part.sort != "arc" for part in parts)
        holders = sum(part.sort in ("clause", "set") for part in parts)
        return len(wanted - traits(reduction, source)), abs(links - (2 if holders else 1)), holders, len(parts)

    if anatomy(type(instance)).size(instance) > _SMALL:
        return None
    wanted, ranked = traits(reduction, instance), []
    for source in smaller(Domain.of(reduction), instance):
        with suppress(Exception):  # a wrong construction need not take it
            ranked += [] if left_out(reduction, source) else [(plainness(source), source)]
    return min(ranked, key=itemgetter(0))[1] if ranked else None


def whole_image(reduction: Reduction, instance: Problem, image: Problem, seconds: float) -> Step:
    return Step(
        "The whole image", *_side_by_side(reduction, instance, image, Deadline(seconds)), *notes(reduction, instance)
    )


def notes(reduction: Reduction, instance: Problem) -> list[Block]:
    return [Facts([("Note", text)]) for text in left_out(reduction, instance)]


def _side_by_side(reduction: Reduction, source: Problem, image: Problem, tracing: Deadline | None) -> list[Block]:
    """With time for `tracing`, the parts can be pointed at."""
    blocks: list[Block] = []
    pictures = []
    for side, shown in (("Source", source), ("Target", image)):
        scene = scene_of(shown, None, source)
        provenance = recorded(source, shown, None if scene.nodes else MOST_ENTRIES)
        has_reasons = shown is source or (isinstance(shown, Instance) and "+" not in reduction.name)
        if tracing and scene.nodes and not has_reasons:
            provenance = by_experiment(reduction, source, image, probes(source, controls_of(source)), tracing)
        listings = telling(type(shown)).listings(side, shown, provenance if tracing else None)
        in_words = "" if listings else describe.in_full(shown)
        pictures.append(Figure(f"{side}: {describe.caption(shown)}", scene, in_words, provenance if tracing else None))
        blocks += listings
    return [Figures(*pictures), *blocks]
