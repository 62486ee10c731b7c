"""One look at a reduction on an instance, in messages that follow each other as the work gets done."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from bnsl_hardness.describe import with_words
from bnsl_hardness.play.answers import Side, follow
from bnsl_hardness.play.attempts import Attempt
from bnsl_hardness.play.controls import Control, controls_json, controls_of
from bnsl_hardness.play.parts import part_id, parts_of
from bnsl_hardness.play.pictures import Picture, written
from bnsl_hardness.play.steady import Places
from bnsl_hardness.play.traces import traces
from problems import InputError, Problem
from problems.base import objection
from reductions import Reduction
from solvers.progress import Deadline
from solvers.stopping.alarm import Stopped, within
from verify import LAWS, Verdict, check_laws
from verify.laws import check_construction

Message = dict[str, Any]
SIDES = ("source", "target")
_GLANCE = 0.06  # seconds for each answer before the image is first shown
_TRACING = 1.5


def said(tone: str, text: str, **more: Any) -> Message:
    """The line below the pictures. Its tone is `plain`, `busy`, `good`, `broken` or `error`."""
    return {"status": {"tone": tone, "text": text, **more}}


def law_in_words(law: str | None) -> str:
    return "the rule that " * (law == "construction") + LAWS[law or ""]


class NoImage(Exception):
    """The construction has failed on an instance that it must take."""

    def __init__(self, message: Message) -> None:
        self.message = message | {f"{side}_answer": None for side in SIDES}


class Board:
    def __init__(self, reduction: Reduction, source: Problem, places: dict[str, Places], seconds: float) -> None:
        self.reduction, self.source, self.places, self.seconds = reduction, source, places, seconds
        self.pictures = {"source": Picture(source, source, places["source"])}
        self.controls: list[Control] = []

    def first(self) -> Message:
        """The source alone. No construction has run yet, so this comes even if one is slow or broken."""
        picture = self.pictures["source"].to_json()
        self.controls = controls_of(self.source, is_drawn=picture["is_drawn"])
        return {"source": picture, "controls": list(controls_json(self.controls))}

    def build(self) -> Problem:
        verdict = check_construction(self.reduction, self.source, self.seconds)
        if verdict.law:
            raise NoImage(_broken(verdict))
        if verdict.too_slow or verdict.image is None:
            raise Stopped(verdict.too_slow[0])
        self.pictures["target"] = Picture(verdict.image, self.source, self.places["target"])
        return verdict.image

    def solved(self, *, shows_certificates: bool) -> Iterator[Message]:
        image = self.build()
        sides = left, right = Side(self.source), Side(image)

        def state(is_final: bool) -> Message:
            message: Message = {}
            for name, side in zip(SIDES, sides, strict=True):
                picture = self.pictures[name].to_json(
                    side.certificate if shows_certificates else None, is_best=side.answer == "no"
                )
                answer = "solving" if side.answer == "unknown" and not is_final else side.answer
                message |= {name: picture, f"{name}_answer": answer}
            return message | _compared(left, right, is_final)

        def steps(seconds: float) -> Iterator[None]:
            for side, step in (
                (left, left.decide),
                (right, right.decide),
                (right, right.find_best),
                (left, left.find_best),
            ):
                if not side.is_done:
                    step(seconds)
                    follow(self.reduction, left, right)
                    yield

        list(steps(min(_GLANCE, self.seconds)))
        yield state(False)
        yield self._traces(image)
        for _ in steps(self.seconds):
            yield state(False)
        if "unknown" in (left.answer, right.answer):
            yield state(True)
        elif left.answer == right.answer:
            yield self._laws(left.answer)

    def tried(self, side: str, text: str | None, click: str | None) -> Iterator[Message]:
        image = self.build()
        (other,) = set(SIDES) - {side}
        attempt, pictures = Attempt(self.pictures[side].instance), self.pictures
        message: Message = {f"{name}_answer": None for name in SIDES} | {other: pictures[other].to_json()}
        message["how"] = {name: Attempt(pictures[name].instance).how for name in SIDES}
        try:
            if text is not None:
                attempt.read(text)
            parts = [
                *parts_of(attempt.instance),
                *(link.part for link in pictures[side].scene(attempt.certificate).links),
            ]
            for part in [part for part in parts if part and part_id(part) == click][:1]:
                attempt.click(part)
            fault = attempt.fault(self.seconds)
        except InputError as error:
            yield message | {side: pictures[side].to_json()} | said("error", str(error))
            return
        message["attempt"] = written(attempt.instance, attempt.certificate)
        if text is None and click is None:
            message |= {side: pictures[side].to_json()} | said("plain", "Build a certificate on either side.")
        else:
            message[side] = pictures[side].to_json(attempt.certificate, fault.at if fault else ())
            message |= said("error", f"Not yet: {fault}.") if fault else self._mapped(side, other, attempt.certificate)
        yield message
        yield self._traces(image)

    def _mapped(self, side: str, other: str, certificate: Any) -> Message:
        law = "forward" if side == "source" else "backward"
        valid, mapping = {f"{side}_answer": "yes"}, getattr(self.reduction, law)
        if mapping is None:
            return valid | said("good", f"That is a valid certificate. This reduction has no {law} map.")
        mapped = within(self.seconds, f"{law} map", mapping, self.source, certificate)
        if fault := objection(self.pictures[other].instance, mapped):
            return valid | said(
                "broken", f"That is valid, but the checker rejects what the {law} map makes of it: {fault}."
            )
        shown = {other: self.pictures[other].to_json(mapped), f"{other}_answer": "yes"}
        return (
            valid | shown | said("good", f"That is valid. The {law} map turns it into the certificate of the {other}.")
        )

    def _traces(self, image: Problem) -> Message:
        is_drawn = all("low" in picture.places for picture in self.pictures.values())
        trace = partial(traces, self.reduction, self.source, image, self.controls, Deadline(_TRACING))
        return {"traces": trace() if is_drawn else {}}

    def _laws(self, answer: str) -> Message:
        verdict = check_laws(self.reduction, self.source, time_limit=self.seconds, budget=1)
        if verdict.law:
            return _broken(verdict)
        rest = "No law fails on this instance." if verdict.status == "held" else "Time ran out on the other laws."
        return said("good", f"Both answers are {answer}. {rest}")


def _broken(verdict: Verdict) -> Message:
    what = "A solver is at fault" if verdict.status == "solver-fault" else "You have a counterexample"
    text = f"{what}: {with_words(verdict.message)}. This breaks {law_in_words(verdict.law)}."
    return said("broken", text, traceback=verdict.traceback)


def _compared(source: Side, target: Side, is_final: bool) -> Message:
    if "unknown" in (source.answer, target.answer):
        return said("plain", "Time ran out, so an answer is unknown.") if is_final else said("busy", "Solving…")
    if source.answer == target.answer:
        return said("good", f"Both answers are {source.answer}.")
    law = LAWS["complete" if source.answer == "yes" else "sound"]
    answers = f"the source is a {source.answer}, but the target is a {target.answer}"
    return said("broken", f"You have a counterexample: {answers}. This breaks {law}.")
