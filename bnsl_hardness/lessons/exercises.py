"""A yes-instance and a no-instance that the lesson has not shown, and their answers with reasons."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from bnsl_hardness.lessons.examples import excess, is_degenerate, practice_for, smaller, traits
from bnsl_hardness.lessons.page import Block, Facts, Figures, Reveal, Step, Text, figure
from bnsl_hardness.lessons.telling import because_no, telling
from bnsl_hardness.lessons.texts import Script, left_out
from bnsl_hardness.text import describe
from problems import Problem
from problems.formats.writers.certificates import certificate_text
from problems.shapes.anatomy import anatomy
from reductions import Reduction
from solvers import Result, solve
from solvers.runtime.progress import Deadline
from verify import LAWS, check_laws
from verify.instances.domain import Domain

_NEIGHBOURS, _MOST_TRIED = 12, 150


def exercises(reduction: Reduction, script: Script, shown: Sequence[Problem], seconds: float) -> Step:
    blocks: list[Block] = []
    cases = list(unseen(reduction, shown, Deadline(seconds)).values())
    if len(reduction.name) % 2:  # so that the order gives no answer away
        cases.reverse()
    for number, (source, result) in enumerate(cases, 1):
        image = reduction.construct(source)
        built = figure(describe.caption(image), image, None, source)
        blocks += [
            Figures(figure(f"Exercise {number}: {describe.caption(source)}", source)),
            *telling(reduction.source).beside_picture(source),
            _hidden(f"Carry out the construction. {telling(reduction.target).how_large}", [Figures(built)]),
            _hidden(
                "Is it a yes-instance? Give a solution of the target, or say why there is none.",
                list(_answer(reduction, script, source, result, seconds)),
            ),
        ]
    if script.puzzle:
        blocks.append(_hidden(script.puzzle[0], [Text(script.puzzle[1])]))
    return Step("Exercises", *blocks)


def _hidden(question: str, answer: Sequence[Block]) -> Reveal:
    return Reveal(question, answer, is_answer=True)


def unseen(reduction: Reduction, shown: Sequence[Problem], deadline: Deadline) -> dict[str, tuple[Problem, Result]]:
    """Per answer, the first whose image is readable and shows all of the construction, or else the nearest to that."""
    form, wanted = anatomy(reduction.source).form, traits(reduction, shown[0])
    seen = set(map(form, shown))
    best: dict[str, tuple[tuple[float, int], Problem, Result]] = {}
    for source in islice(_candidates(reduction, shown[0], deadline), _MOST_TRIED):
        if not deadline.remaining() or [lack for lack, _, _ in best.values()] == [(0, 0)] * 2:
            break
        if form(source) in seen or left_out(reduction, source) or is_degenerate(source):
            continue
        seen.add(form(source))
        with suppress(Exception):  # a wrong construction need not take it
            lack = excess(reduction, source), len(wanted - traits(reduction, source))
            result = solve(source, time_limit=deadline.remaining(), optimize=False)
            if result.status != "unknown" and (result.status not in best or lack < best[result.status][0]):
                best[result.status] = lack, source, result
    return {answer: best[answer][1:] for answer in ("yes", "no") if answer in best}


def _candidates(reduction: Reduction, instance: Problem, deadline: Deadline) -> Iterator[Problem]:
    domain, start = Domain.of(reduction), practice_for(reduction) or instance
    for source in chain([start], smaller(domain, start)):
        yield source
        for is_yes in (True, False):
            changes = telling(reduction.source).changes(domain, source, is_yes, deadline)
            yield from filter(domain.holds, (other for other, _ in islice(changes, _NEIGHBOURS)))


def _answer(reduction: Reduction, script: Script, source: Problem, result: Result, seconds: float) -> Iterator[Block]:
    verdict = check_laws(reduction, source, time_limit=seconds, budget=1)
    image, of_target = verdict.image, telling(reduction.target)
    assert image
    yield Facts([("Source", result.status), *([] if verdict.asks_for_optimum else [("Target", verdict.target)])])
    if verdict.law:
        yield Facts([("Broken", LAWS[verdict.law]), ("Because", verdict.message)])
    elif result.status == "no":
        yield Facts([because_no(verdict, Deadline(seconds))])
        if verdict.target == "no":
            yield Text("Neither side has a solution, as the reduction claims.")
    else:
        yield Facts([("Because it has the certificate", certificate_text(source, result.certificate))])
        if reduction.forward:
            solution = reduction.forward(source, result.certificate)
            yield Text(script.forward)
        else:
            solution = solve(image, time_limit=seconds, optimize=False).certificate
        if solution is not None:
            solved = figure(of_target.solution_caption(image), image, solution, source)
            yield Figures(telling(reduction.source).solved_source(source, result.certificate), solved)
            yield from of_target.why_yes(image, solution)
