"""One look at a reduction on an instance, in messages that follow each other as the work gets done."""

import traceback
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from bnsl_hardness.controls import Control, controls_json, controls_of, probes
from bnsl_hardness.parts import part_id, parts_of
from bnsl_hardness.play.answers import follow, mapped
from bnsl_hardness.play.attempts import Attempt
from bnsl_hardness.play.laws import checked
from bnsl_hardness.play.pictures import Picture
from bnsl_hardness.play.scores import ScoresPicture
from bnsl_hardness.play.steady import Places
from bnsl_hardness.provenance import by_experiment
from bnsl_hardness.text.describe import with_words
from problems import InputError, Problem
from problems.bnsl.shape import ScoresShape
from problems.shapes.by_shape import by_shape
from problems.support.wording import counted
from reductions import Reduction
from solvers import solve
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline
from verify import LAWS, Verdict
from verify.laws.checking import check_construction
from verify.laws.optima import Unbounded, asks_only_for_optimum
from verify.reports.evidence import shown_certificate

Message = dict[str, Any]
SIDES = ("source", "target")
NO_ANSWERS: Message = {f"{side}_answer": None for side in SIDES}
_TYPE_IT = "This is too large to draw, so type the certificate."
_GUESS = "Guess the answers, and then tick Show solutions."
_GLANCE = 0.06  # seconds for each answer before the image is first shown
_TRACING = 1.5


def said(tone: str, text: str, **more: Any) -> Message:
    """The line below the pictures. Its tone is `plain`, `busy`, `good`, `broken` or `error`."""
    return {"status": {"tone": tone, "text": text, **more}}


def law_in_words(law: str | None) -> str:
    return f"the rule that {LAWS[law]}" if law == "construction" else LAWS[law or ""]


class NoImage(Exception):
    """The construction has failed on an instance that it must take."""

    def __init__(self, message: Message) -> None:
        self.message = message | NO_ANSWERS


class Board:
    def __init__(self, reduction: Reduction, source: Problem, places: dict[str, Places], seconds: float) -> None:
        self.reduction, self.source, self.places, self.seconds = reduction, source, places, seconds
        self.pictures = {"source": _picture(source, places["source"])}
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
        self.pictures["target"] = _picture(verdict.image, self.places["target"], self.pictures["source"])
        return verdict.image

    def unsolved(self, *, is_judged: bool) -> Iterator[Message]:
        """If it `is_judged`, the laws are checked, which tells the answers only of a counterexample."""
        image = self.build()
        pictures = {side: picture.to_json() for side, picture in self.pictures.items()}
        status = said("busy", "Checking the laws…") if is_judged else said("plain", _GUESS)
        yield pictures | NO_ANSWERS | status
        yield self._traces(image)
        if is_judged:
            verdict = checked(self.reduction, self.source, self.seconds).verdict
            held = "No counterexample was found here." if verdict.status == "held" else "Time ran out on the laws."
            yield _broken(verdict) if verdict.law else said("plain", held)

    def solved(self) -> Iterator[Message]:
        image = self.build()
        sides = left, right = [self.pictures[name].side() for name in SIDES]
        has_law_2 = not asks_only_for_optimum(self.reduction, image)

        def state(is_final: bool) -> Message:
            message: Message = {}
            for name, side in zip(SIDES, sides, strict=True):
                picture = self.pictures[name].to_json(side.certificate, is_best=side.answer == "no")
                answer = "solving" if side.answer == "unknown" and not is_final else side.answer
                message |= {name: picture, f"{name}_answer": answer}
            if (left.answer, right.answer) == ("no", "yes") and not has_law_2:
                return message | said("busy", "Solving…")
            return message | _compared(left.answer, right.answer, is_final)

        def steps(seconds: float) -> Iterator[None]:
            for side, step in (
                (left, left.decide),
                (right, partial(follow, self.reduction, left, right)),
                (right, right.decide),
                (right, right.find_best),
                (left, left.find_best),
            ):
                if not side.is_done:
                    step(seconds)
                    yield

        list(steps(min(_GLANCE, self.seconds)))
        yield state(False)
        yield self._traces(image)
        for _ in steps(self.seconds):
            yield state(False)
        if "unknown" in (left.answer, right.answer):
            yield state(True)
        elif left.answer == right.answer or not has_law_2:
            yield self._laws(left.answer)

    def tried(self, before: Message | None, change: Message | None) -> Iterator[Message]:
        """The attempt after the `change`. If that cannot be read, the attempt stays as it was `before`."""
        image = self.build()
        refusal: Message = {}
        for given in filter(None, (change, before)):
            try:
                side, attempt = given["side"], self._attempt(given)
                fault = attempt and attempt.fault(self.seconds)
                break
            except InputError as error:
                refusal = refusal or said("error", str(error), traceback=traceback.format_exc()) | {"is_refused": True}
        else:
            side, attempt, fault = "", None, None
        message: Message = NO_ANSWERS | {"attempt": None}
        for name, picture in self.pictures.items():
            own = attempt if attempt and name == side else None
            drawn = picture.to_json(own.certificate, fault.at if fault else ()) if own else picture.to_json()
            made = own or picture.attempt()
            message[name] = drawn | {"how": made.how if drawn["is_drawn"] else _TYPE_IT, "amounts": made.amounts()}
        if attempt is None:
            messages: Iterable[Message] = [message | said("plain", "Build a certificate on either side.")]
        else:
            message["attempt"] = {"side": side, "text": message[side]["certificate"]}
            not_yet = [message | said("error", f"Not yet: {fault}.")]
            messages = not_yet if fault else self._valid(image, side, attempt.certificate, message)
        yield from (message | refusal for message in messages)
        yield self._traces(image)

    def _attempt(self, given: Message) -> Attempt | None:
        if given.keys().isdisjoint(("click", "amount")) and not given.get("text"):
            return None
        if not (picture := self.pictures.get(given["side"])):
            raise InputError("an instance that is shown alone has no target")
        attempt = picture.attempt()
        if given.get("text"):
            attempt.read(given["text"])
        if "click" in given:
            _click(attempt, picture, given["click"])
        if "amount" in given:
            attempt.set_amount(*given["amount"])
        return attempt

    def _valid(self, image: Problem, side: str, certificate: Any, message: Message) -> Iterator[Message]:
        if side == "target" and asks_only_for_optimum(self.reduction, image):
            yield message | {"target_answer": "yes"} | self._if_optimal(image, certificate)
        else:
            yield message | {f"{side}_answer": "yes"} | said("busy", "That is valid. Now for the other side…")
            yield self._other_side(side, certificate)

    def _other_side(self, side: str, certificate: Any) -> Message:
        """If no map gives it a certificate, it is solved, since it may be a no."""
        law, name = ("forward", "target") if side == "source" else ("backward", "source")
        picture, has_map = self.pictures[name], getattr(self.reduction, law) is not None
        found = mapped(self.reduction, law, self.source, certificate, picture.instance, self.seconds)
        if found.certificate is not None:
            text = f"That is valid. The {law} map turns it into the certificate of the {name}."
            return {name: picture.to_json(found.certificate), f"{name}_answer": "yes"} | said("good", text)

        (other := picture.side()).decide(self.seconds)
        answer = {f"{name}_answer": other.answer}
        if other.answer == "no":
            return answer | _compared(*(("yes", "no") if side == "source" else ("no", "yes")), True)
        if found.fault:
            text = f"That is valid, so you have a counterexample: {found.fault}. This breaks {LAWS[law]}."
            return answer | said("broken", text, traceback=found.traceback)
        why = f"The {law} map was stopped at the time limit" if has_map else f"This reduction has no {law} map"
        if other.answer == "unknown":
            return answer | said("plain", f"That is valid. {why}, and the {name} was not solved in time.")
        text = f"That is valid. {why}, so the {name} shows a solver's certificate."
        return answer | {name: picture.to_json(other.certificate)} | said("plain" if has_map else "good", text)

    def _if_optimal(self, image: Problem, solution: Any) -> Message:
        """Law 7 on a person's own solution of an image that asks for its optimum."""
        value, source = image.objective_value(solution), Unbounded(self.source).instance
        valid = f"That is valid, with the value {value}"
        best, wanted = (solve(side, time_limit=self.seconds, optimize=True) for side in (image, source))
        if not (self.reduction.backward and best.status == wanted.status == "optimal" and value == best.value):
            known = f" The optimum is {best.value}." if best.status == "optimal" else ""
            return said("plain", f"{valid}.{known} Only an optimal solution has to map back.")
        found = mapped(self.reduction, "backward", self.source, solution, source, self.seconds)
        if found.certificate is None and not found.fault:
            return said("plain", f"{valid}, which is optimal. The backward map was stopped at the time limit.")
        if not found.fault and source.objective_value(found.certificate) == wanted.value:
            return said("good", f"{valid}, which is optimal. It maps back to an optimal solution of the source.")
        fault = found.fault or "it maps back to a solution that is not optimal"
        return said("broken", f"{valid}, which is optimal. So you have a counterexample: {fault}. This breaks law 7.")

    def _traces(self, image: Problem) -> Message:
        if not all("low" in picture.places for picture in self.pictures.values()):  # one is not drawn
            return {"traces": {}}
        edits = probes(self.source, self.controls)
        became = by_experiment(self.reduction, self.source, image, edits, Deadline(_TRACING)).became()
        return {"traces": {part_id(origin): sorted(map(part_id, parts)) for origin, parts in became.items()}}

    def _laws(self, answer: str) -> Message:
        verdict, tried = checked(self.reduction, self.source, self.seconds)
        if verdict.law and (shown := shown_certificate(verdict)):
            return {shown[0]: self.pictures[shown[0]].to_json(shown[2])} | _broken(verdict)
        if verdict.law:
            return _broken(verdict)
        rest = (
            _what_held(self.reduction, answer, tried) if verdict.status == "held" else "Time ran out on the other laws."
        )
        sentences = [] if verdict.asks_for_optimum else [f"Both answers are {answer}."]
        if "claimed" in verdict.optima:
            sentences.append("The optima are {source} and {target}, as claimed.".format(**verdict.optima))
        if verdict.optima:
            sentences += [f"{remark[0].upper()}{remark[1:]}." for remark in verdict.remarks]
        return said("good", " ".join([*sentences, rest]))


def _what_held(reduction: Reduction, answer: str, tried: dict[str, int]) -> str:
    """A no-instance has no certificate, so nothing is left to try, unless the optimum is claimed too."""
    if reduction.optimum and not tried:
        return "No law fails on the solutions that were tried."
    if answer == "no" or not (reduction.forward or reduction.backward):
        return "No law fails on this instance."
    return f"No law fails, with {counted(sum(tried.values()), 'certificate') if tried else 'few certificates'} tried."


def _picture(instance: Problem, places: Places, source: Picture | None = None) -> Picture:
    return by_shape(type(instance), {ScoresShape: ScoresPicture}, Picture)(instance, places, source)


def _click(attempt: Attempt, picture: Picture, click: str) -> None:
    parts = [*parts_of(attempt.instance), *(link.part for link in picture.scene(attempt.certificate).links)]
    if clicked := next((part for part in parts if part and part_id(part) == click), None):
        attempt.click(clicked)


def _broken(verdict: Verdict) -> Message:
    what = "A solver is at fault" if verdict.status == "solver-fault" else "You have a counterexample"
    text = f"{what}: {with_words(verdict.message)}. This breaks {law_in_words(verdict.law)}."
    return said("broken", text, traceback=verdict.traceback)


def _compared(source: str, target: str, is_final: bool) -> Message:
    if "unknown" in (source, target):
        return said("plain", "Time ran out, so an answer is unknown.") if is_final else said("busy", "Solving…")
    if source == target:
        return said("good", f"Both answers are {source}.")
    law = LAWS["complete" if source == "yes" else "sound"]
    answers = f"the source is a {source}, but the target is a {target}"
    return said("broken", f"You have a counterexample: {answers}. This breaks {law}.")
