"""What `verify` has found, as a page for a student or a referee. Users' text stands only in facts and captions."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from bnsl_guard.version import __version__
from bnsl_hardness.drawing.scene import Link, Node
from bnsl_hardness.lessons.page import Block, Code, Facts, Figure, Figures, Page, Step, Text, figure
from bnsl_hardness.text import describe
from problems import Problem
from problems.formats import to_json
from problems.support.wording import counted
from solvers.runtime.alarm import Stopped, within
from verify import LAWS, Report, Verdict
from verify.reports.evidence import evidence_lines, reproduction, shown_certificate

_SECONDS_TO_DRAW = 20
_MEANINGS = {
    "held": "No law failed on the instances that were tried. That is evidence, and no proof.",
    "counterexample": "The reduction is wrong: it breaks a law on the instance below.",
    "unknown": "No law failed, but the run does not support the reduction either.",
    "solver-fault": "Two solvers disagree, or one has failed. That says nothing about the reduction.",
    "error": "Nothing could be checked.",
}


def feedback_page(report: Report, command: str, seed: int) -> Page:
    """It holds none of the user's objects, so it can go to another process."""
    steps = [Step("The verdict", Text(_MEANINGS[report.status]), Facts(list(_verdict(report))))]
    again: list[Block] = [Text("This repeats the whole run:"), Code(command)]
    if failure := report.failure:
        steps.append(Step("The counterexample", *_evidence(failure)))
        again += [Text("This checks the instance alone:"), Code(reproduction(report.reduction, failure))]
        if found := failure.unshrunk:
            why = Text("That instance is degenerate, and may fail for a reason of its own. This one fails too.")
            because, instance = Facts([("Because", found.message)]), Code(json.dumps(to_json(found.instance)))
            steps.append(Step("Before shrinking", why, because, *_evidence(found), instance))
    if not report.error:
        steps.append(Step("What it rests on", Facts(list(_grounds(report)))))
    steps.append(Step("To reproduce it", *again, Facts([("Toolkit", __version__), ("Seed", str(seed))])))
    return Page(report.reduction, report.status, steps)


def _verdict(report: Report) -> Iterator[tuple[str, str]]:
    yield "Status", report.status
    if report.error:
        yield "Because", report.error
    if report.failure:
        yield "Broken", LAWS[report.law or ""]
        yield "Because", describe.with_words(report.failure.message)
    yield from (("But", caveat) for caveat in report.caveats)


def _grounds(report: Report) -> Iterator[tuple[str, str]]:
    parts = {"Smallest instances": report.sweep, "Random instances": report, "Large instances": report.climb}
    for title, part in parts.items():
        if part and part.instances:
            yield title, f"{part.yes:,} yes, {part.no:,} no" + (f", {part.unknown:,} unknown" if part.unknown else "")
    if failure := report.failure:
        for side, solvers in failure.solvers.items():
            yield f"The {side} was decided by", " and ".join(solvers) or "its checker"
        return
    if report.covered:
        yield "Listed in full", report.covered.to_json()["text"]
    if report.reach.spans:
        yield "Reach", f"up to {report.reach}"
    if report.solvers:
        answers = (f"{name} on {counted(count, 'random instance')}" for name, count in sorted(report.solvers.items()))
        yield "Solvers", ", ".join(answers)
    if report.growth:
        yield "Growth", str(report.growth)
    yield from (("Never ran", str(gap)) for gap in report.never_ran)
    yield from (("Note", remark) for remark in report.remarks)


def _evidence(failure: Verdict) -> Iterator[Block]:
    source, image = failure.instance, failure.image
    figures = [*_drawn(_titled("Source", source, failure.source), source, None, source)]
    if image is not None:
        figures += _drawn(_titled("Image", image, failure.target), image, None, source)
    if figures:
        yield Figures(*figures)
    if shown := shown_certificate(failure):
        side, owner, certificate = shown
        role = "The witness" if failure.mapped_from is None else "What the map was given"
        caption = f"{role}: a valid certificate of the {'image' if side == 'target' else side}"
        yield from (Figures(drawn) for drawn in _drawn(caption, owner, certificate, source))
    yield Facts([(title.capitalize(), text) for title, text in evidence_lines(failure)])
    if failure.traceback:
        yield Code(failure.traceback)


def _titled(side: str, instance: Problem, answer: str) -> str:
    return f"{side}{'' if answer == 'unknown' else f', a {answer}'}: {describe.caption(instance)}"


def _drawn(caption: str, instance: Problem, certificate: Any, source: Problem) -> Iterator[Figure]:
    """Nothing if the user's problem fails, or has no shape to draw. The facts below say it all in words."""
    with suppress(Exception, SystemExit, Stopped):
        drawn = within(_SECONDS_TO_DRAW, "drawing", figure, caption, instance, certificate, source)
        things: list[Node | Link] = [*drawn.scene.nodes, *drawn.scene.links]
        for thing in things:
            thing.part = None
        yield drawn
