"""What the page can ask for. Each task runs in a worker, and yields messages."""

import json
import linecache
import re
import traceback
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bnsl_hardness.controls import applied, controls_of, numbered_parts
from bnsl_hardness.drawing.svg import to_svg
from bnsl_hardness.drawing.tikz import to_tikz
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.lessons.rows import has_colors, rows_of
from bnsl_hardness.lessons.texts import left_out
from bnsl_hardness.play.alone import AloneBoard
from bnsl_hardness.play.board import SIDES, Board, Message, NoImage, law_in_words, said
from bnsl_hardness.play.files import Sources, as_saved, opened
from bnsl_hardness.play.menu import ALONE, Alone, Menu, is_a_mistake, why_wrong
from bnsl_hardness.play.pictures import rows_json
from bnsl_hardness.play.puzzles import hunt, unbroken
from bnsl_hardness.play.requests import Request
from bnsl_hardness.play.steady import Places
from bnsl_hardness.text import describe
from bnsl_hardness.text.proofs import scope_text
from problems import InputError, Instance, Problem
from problems.formats import to_json
from problems.formats.readers.json_instances import known_problem, stated_problem
from problems.shapes.anatomy import anatomy
from problems.shapes.json_values import typed
from problems.support.wording import counted
from reductions import Reduction, Rules
from solvers import SolverFault
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfTime
from verify import Proof, Report, Verdict, prove, verify
from verify.lemma.argument import argue
from verify.lemma.failure import NoWitness

_QUICK_SIZE, _QUICK_EXAMPLES = 4, 20
_FARTHEST, _MOST_REMARKS = 1e5, 3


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
            "gadgets": self._gadgets,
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
        renamed: dict[str, str | None] = {}  # for clicks that were made on the picture before
        if action := request.get("action"):
            controls = controls_of(source, is_drawn=request.get("is_drawn") is not False)
            try:
                if action["number"] not in range(len(controls)):
                    raise InputError("there is no such edit")
                source, notice, renamed = applied(source, controls[action["number"]], action.get("value"))
                before = places["source"]
                places["source"] = before | {new: before[old] for old, new in renamed.items() if new and old in before}
            except InputError as error:
                notice = f"not changed: {error}"
        board = _board(reduction, source, places, self.seconds)
        first, text = board.first(), _text(source)
        is_another = request.get("replaces_instance") or text != request.get("instance")
        if is_another and not action and first["source"]["is_drawn"]:
            renamed = dict.fromkeys(numbered_parts(source))
        about = {"about": self.menu.about(name)} if request.get("about") else {}
        remark = " ".join(left_out(reduction, source)[:_MOST_REMARKS])
        words = {"notice": notice, "remark": remark}
        yield first | about | words | {"instance": text, "renamed": renamed}
        board.reduction = self.menu.mapped(name, reduction)
        if request.get("mode") == "try":
            messages = board.tried(request.get("attempt"), request.get("change") or request.get("draft"))
        elif request.get("hides_solutions"):
            messages = board.unsolved(is_judged=request.get("mode") == "break" and not isinstance(reduction, Alone))
        else:
            messages = board.solved()
        with_image = next(messages)  # the chain is now known to build in time, so its steps can run unguarded
        via = [(rest, describe.titled(type(i))[0], describe.caption(i)) for rest, i in self._via(name, source)]
        yield with_image | {"via": via}
        yield from messages

    def _via(self, name: str, source: Problem) -> Iterator[tuple[str, Problem]]:
        """A chain's instances in between, each with the steps that are still to come."""
        steps = [] if name.startswith(ALONE) else name.split("+")
        for done, step in enumerate(steps[:-1], 1):
            yield "+".join(steps[done:]), (source := self.menu.reduction(step).construct(source))

    def _smallest(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        hints, counterexample = hunt(reduction, why_wrong(request["reduction"]), self.seconds)
        yield {"hints": hints, "counterexample": counterexample and _text(counterexample)}

    def _verify(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        """First on tiny instances, which is where most mistakes show. A proof does not cover the maps."""
        report = verify(reduction, examples=_QUICK_EXAMPLES, max_size=_QUICK_SIZE, time_limit=self.seconds)
        yield _checked(report, "", is_last=bool(report.failure))
        if report.failure:
            return
        proof, proved = self._proof(reduction), ""
        if proof and proof.failure:
            yield _refuted("prove", proof.failure)
            return
        if proof and proof.status == "proved":
            assuming = f", assuming that {' and that '.join(proof.assumes)}" if proof.assumes else ""
            proved = f"prove: laws 1 and 2 are proved for {scope_text(proof)}{assuming}. "
            yield _checked(report, proved, is_last=False)
        yield _checked(verify(reduction, time_limit=2 * self.seconds), proved, is_last=True)

    def _proof(self, reduction: Reduction) -> Proof | None:
        """Where a proof is for one value of the parameter, that is the example's."""
        if not isinstance(reduction.construct, Rules):
            return None
        with suppress(InputError):
            is_for_all = reduction.target is not Instance and not has_colors(reduction.source)
            parameter = None if is_for_all else anatomy(reduction.source).parameter(example_for(reduction))
            return prove(reduction, parameter=parameter, all_sizes=True, time_limit=self.seconds)
        return None

    def _gadgets(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        source, deadline = _source(reduction, request)[0], Deadline(self.seconds)
        colors = anatomy(type(source)).parameter(source) if has_colors(reduction.source) else None
        try:
            if not isinstance(reduction.construct, Rules) or reduction.target is Instance:
                raise NoWitness("it is not written as rules between local problems")
            gadgets = [rows_json(rows) for rows in rows_of(argue(reduction, colors, deadline), deadline)]
        except (NoWitness, OutOfTime) as why:
            raise InputError(f"The lemma does not prove this reduction: {str(why) or 'time ran out'}.") from None
        yield {"gadgets": gadgets}

    def _open(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        yield _loaded(request, *opened(self.sources, self.menu, request, _source(reduction, request)[0]))

    def _parse(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        name, text = request["reduction"], request["text"]
        yield _loaded(request, *(as_saved(self.menu, name, text) or (name, _parsed(reduction, text))))

    def _skip(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        """To the instance from which the rest of the chain starts."""
        between = dict(self._via(request["reduction"], _source(reduction, request)[0]))
        if request["rest"] not in between:
            raise InputError("the chain has no such step")
        yield {"instance": _text(between[request["rest"]])}

    def _save(self, reduction: Reduction, request: Request) -> Iterator[Message]:
        board = _board(reduction, _source(reduction, request)[0], {s: _places(request, s) for s in SIDES}, self.seconds)
        if request["side"] == "target":
            board.build()
        picture = board.pictures.get(request["side"], board.pictures["source"])
        if request["format"] == "json":
            yield {"text": _text(picture.instance) + "\n"}
            return
        certificate, fault = None, None
        if request.get("certificate") is not None:
            (attempt := picture.attempt()).read(request["certificate"])
            fault, certificate = attempt.fault(self.seconds), attempt.certificate
        scene = picture.scene(certificate, fault.at if fault else ())
        if not (scene.nodes or scene.is_empty):
            raise InputError(f"the {request['side']} is too large to draw; save it as JSON")
        yield {"text": {"svg": to_svg, "tex": to_tikz}[request["format"]](scene)}


def _board(reduction: Reduction, source: Problem, places: dict[str, Places], seconds: float) -> Board:
    return (AloneBoard if isinstance(reduction, Alone) else Board)(reduction, source, places, seconds)


def _loaded(request: Request, name: str, instance: Problem, notice: str = "") -> Message:
    change = f"the reduction is now {name}, which takes an instance of {instance.name}"
    if name.startswith(ALONE):
        change = f"no reduction starts from this instance of {instance.name}, so it is shown alone"
    notices = [notice, change if name != request["reduction"] else ""]
    return {"reduction": name, "instance": _text(instance), "notice": "; ".join(filter(None, notices))}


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


def _refuted(command: str, failure: Verdict) -> Message:
    text = f"{command}: {failure.status}. It breaks {law_in_words(failure.law)}."
    return {"check": {"tone": "broken", "text": text}, "counterexample": _text(failure.instance)}


def _checked(report: Report, proved: str, *, is_last: bool) -> Message:
    count = sum(part.instances for part in report.parts)
    if report.failure:
        return _refuted("verify", report.failure)
    if not is_last:
        text = f"verify: no fault in {counted(count, 'tiny instance')}; trying larger ones…"
        return {"check": {"tone": "busy", "text": proved + text}}
    text = "; ".join(
        [f"verify: {report.status} on {counted(count, 'instance')}, up to {report.reach}", *report.caveats]
    )
    return {"check": {"tone": "good" if proved or report.status == "held" else "plain", "text": f"{proved}{text}."}}
