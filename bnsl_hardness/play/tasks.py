"""What the page can ask for. Each task runs in a worker, and yields messages."""

import json
import linecache
import re
import traceback
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bnsl_hardness.drawing.svg import to_svg
from bnsl_hardness.drawing.tikz import to_tikz
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.play.board import SIDES, Board, Message, NoImage, law_in_words, said
from bnsl_hardness.play.controls import applied, controls_of
from bnsl_hardness.play.files import Sources, opened
from bnsl_hardness.play.menu import Menu, is_a_mistake, why_wrong
from bnsl_hardness.play.puzzles import hunt, unbroken
from bnsl_hardness.play.steady import Places
from bnsl_hardness.text import describe
from problems import InputError, Problem
from problems.formats import to_json
from problems.formats.readers.json_instances import known_problem, stated_problem
from problems.shapes.anatomy import anatomy
from problems.shapes.json_values import typed
from problems.support.wording import counted
from reductions import Reduction
from solvers import SolverFault
from solvers.runtime.alarm import Stopped
from verify import Report, verify

Request = dict[str, Any]
_QUICK_SIZE, _QUICK_EXAMPLES = 4, 20
_FARTHEST = 1e5


@dataclass(frozen=True)
class Tasks:
    menu: Menu
    sources: Sources
    seconds: float
    folders: tuple[Path, ...] = ()
    """Of the user's files."""

    def run(self, request: Request) -> Iterator[Message]:
        tasks = {
            "view": self._view,
            "smallest": self._smallest,
            "verify": self._verify,
            "open": self._open,
            "parse": self._parse,
            "skip": self._skip,
            "save": self._save,
        }
        try:
            for message in tasks[request["task"]](self.menu.reduction(request["reduction"]), request):
                yield self._with_line(message)
        except NoImage as failed:
            yield self._with_line(failed.message)
        except (InputError, SolverFault) as error:
            trace = "".join(traceback.format_exception(error.__context__)) if error.__context__ else ""
            yield said("error", str(error), **self._located(trace))
        except Stopped as stopped:
            yield said("error", f"The {stopped.what} was stopped after {self.seconds:g} s.")
        except (Exception, SystemExit) as error:
            yield said("error", f"{type(error).__name__}: {error}", **self._located(traceback.format_exc()))

    def _with_line(self, message: Message) -> Message:
        if trace := message.get("status", {}).pop("traceback", None):
            message["status"] |= self._located(trace)
        return message

    def _located(self, trace: str) -> dict[str, Any]:
        """The last line of the user's that a traceback went through."""
        for file, line in reversed(re.findall(r'(?m)^  File "(.*)", line (\d+)', trace)):
            path = Path(file)
            if any(path.is_relative_to(folder) for folder in self.folders) and not _is_a_library(path):
                return {"file": path.name, "line": int(line), "code": linecache.getline(file, int(line)).strip()}
        return {}

    def _view(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        places = {side: _places(request, side) for side in SIDES}
        name, (source, notice) = request["reduction"], _source(reduction, request)
        if is_a_mistake(name) and (request.get("is_carried_over") or request.get("instance") is None):
            source, notice = unbroken(reduction, source, self.seconds)
        notice = notice or request.get("notice") or ""
        if action := request.get("action"):
            control = controls_of(source, is_drawn=request.get("is_drawn", True))[action["number"]]
            try:
                source, notice, renamed = applied(source, control, action.get("value"))
                places["source"] |= {
                    new: places["source"][old] for old, new in renamed.items() if old in places["source"]
                }
            except InputError as error:
                notice = f"not changed: {error}"
        board = Board(reduction, source, places, self.seconds)
        about = {"about": self.menu.about(name)} if request.get("about") else {}
        yield board.first() | about | {"instance": _text(source), "notice": notice}
        if attempt := request.get("attempt"):
            messages = board.tried(attempt["side"], attempt.get("text"), attempt.get("click"))
        else:
            messages = board.solved() if request.get("shows_certificates", True) else board.unsolved()
        with_image = next(messages)  # the chain is now known to build in time, so its steps can run unguarded
        via = [(rest, describe.titled(type(i))[0], describe.caption(i)) for rest, i in self._via(name, source)]
        yield with_image | {"via": via}
        yield from messages

    def _via(self, name: str, source: Problem) -> Iterator[tuple[str, Problem]]:
        """A chain's instances in between, each with the steps that are still to come."""
        steps = name.split("+")
        for done, step in enumerate(steps[:-1], 1):
            yield "+".join(steps[done:]), (source := self.menu.reduction(step).construct(source))

    def _smallest(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        hints, counterexample = hunt(reduction, why_wrong(request["reduction"]), self.seconds)
        yield {"hints": hints, "counterexample": counterexample and _text(counterexample)}

    def _verify(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        """First on tiny instances, which is where most mistakes show."""
        report = verify(reduction, examples=_QUICK_EXAMPLES, max_size=_QUICK_SIZE, time_limit=self.seconds)
        yield _checked(report, is_last=bool(report.failure))
        if not report.failure:
            yield _checked(verify(reduction, time_limit=2 * self.seconds), is_last=True)

    def _open(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        name, instance, notice = opened(self.sources, self.menu, request, _source(reduction, request)[0])
        yield {"reduction": name, "instance": _text(instance), "notice": notice}

    def _parse(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        yield {"instance": _text(_parsed(reduction, request["text"]))}

    def _skip(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        """To the instance from which the rest of the chain starts."""
        between = dict(self._via(request["reduction"], _source(reduction, request)[0]))
        yield {"instance": _text(between[request["rest"]])}

    def _save(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        board = Board(reduction, _source(reduction, request)[0], {s: _places(request, s) for s in SIDES}, self.seconds)
        if request["side"] == "target":
            board.build()
        picture = board.pictures[request["side"]]
        if request["format"] == "json":
            yield {"text": _text(picture.instance) + "\n"}
            return
        certificate, fault = None, None
        if request.get("certificate") is not None:
            (attempt := picture.attempt()).read(request["certificate"])
            fault, certificate = attempt.fault(self.seconds), attempt.certificate
        write = {"svg": to_svg, "tex": to_tikz}[request["format"]]
        yield {"text": write(picture.scene(certificate, fault.at if fault else ()))}


def _is_a_library(path: Path) -> bool:
    return "site-packages" in path.parts or any((folder / "py.typed").exists() for folder in path.parents)


def _text(instance: Problem) -> str:
    """The page keeps instances as text, since JavaScript would round large numbers."""
    return json.dumps(to_json(instance), separators=(",", ":"))


def _parsed(reduction: Reduction, text: str) -> Problem:
    """It may break a precondition, as it can be on the way to one that does not."""
    try:
        data, wanted = json.loads(text), reduction.source
        stated = typed(data, dict, "an instance").get("problem", wanted.name)
        problem = known_problem(stated, wanted)
        if not (problem and issubclass(problem, wanted)):
            raise InputError(f"it is one of {str(stated).strip().lower()[:40]}, not of {wanted.name}")
        source: Problem = anatomy(stated_problem(data, wanted)).from_json(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the instance cannot be read: {error}") from None
    return source


def _source(reduction: Reduction, request: Request) -> tuple[Problem, str]:
    """The request's instance, or the example and why. One from another reduction stays only if it fits."""
    why = ""
    try:
        if request.get("instance") is not None:
            source = _parsed(reduction, request["instance"])
            if request.get("is_carried_over"):
                reduction.require_applicable(source)
            return source, ""
    except InputError as error:
        why = "" if request.get("is_carried_over") else f"this is the example, as {error}"
    return example_for(reduction), why


def _places(request: Request, side: str) -> Places:
    given = (request.get("places") or {}).get(side) or {}
    return {name: complex(x, y) for name, (x, y) in given.items() if abs(x) + abs(y) < _FARTHEST}


def _checked(report: Report, *, is_last: bool) -> Message:
    count = sum(part.instances for part in report.parts)
    if report.failure:
        text = f"verify: {report.status}. It breaks {law_in_words(report.law)}."
        return {"check": {"tone": "broken", "text": text}, "counterexample": _text(report.failure.instance)}
    if not is_last:
        text = f"verify: no fault in {counted(count, 'tiny instance')}; trying larger ones…"
        return {"check": {"tone": "busy", "text": text}}
    text = "; ".join(
        [f"verify: {report.status} on {counted(count, 'instance')}, up to {report.reach}", *report.caveats]
    )
    return {"check": {"tone": "good" if report.status == "held" else "plain", "text": f"{text}."}}
