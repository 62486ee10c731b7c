"""The steps of a lesson that state a construction: in words, with one gadget alone, and then as a whole."""

import inspect
import textwrap
from collections.abc import Iterator
from contextlib import suppress

from bnsl_hardness.controls import controls_of, probes
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.lessons.argument import gadget_blocks, gadget_title
from bnsl_hardness.lessons.examples import smaller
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


def construction(reduction: Reduction, script: Script, instance: Problem, outline: Outline | None) -> Step:
    """With the `outline` of its rules, all of it is computed from that."""
    if outline:
        blocks = list(_from_the_rules(outline))
    else:
        blocks = [*map(Text, script.gadgets), *_one_gadget(reduction, instance)]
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
    if formula := Argument(outline, []).new_parameter:
        site, link = source_words(outline)
        sizes = f"n {'vertices' if site == 'vertex' else 'variables'} and m {link}s"
        old = ", with the parameter k" if outline.source.medium.parts.parameters else ""
        yield from (Text(text) for rule in declared if not rule.leading for text in explained(rule.function))
        yield Facts([("The new parameter", f"{formula}, for a source of {sizes}{old}")])


def _one_gadget(reduction: Reduction, instance: Problem) -> Iterator[Block]:
    """The image of the smallest part of the source in which something is linked to something else."""

    def plainness(source: Problem) -> tuple[int, int]:
        parts = parts_of(source)
        links = sum(bool(ends_of(part)) and part.sort != "arc" for part in parts)
        wanted = 2 if any(part.sort in ("clause", "set") for part in parts) else 1
        return abs(links - wanted), len(parts)

    if anatomy(type(instance)).size(instance) > _SMALL:
        return
    for source in sorted(smaller(Domain.of(reduction), instance), key=plainness):
        with suppress(Exception):  # a wrong construction need not take it
            if not left_out(reduction, source) and parts_of(image := reduction.construct(source)):
                yield Text("One gadget alone, in the image of a smallest source:")
                yield from _side_by_side(reduction, source, image, None)
                return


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
