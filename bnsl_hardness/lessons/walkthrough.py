"""The steps of a lesson on one reduction."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from bnsl_hardness.lessons.argument import in_short
from bnsl_hardness.lessons.broken import counterexample_blocks
from bnsl_hardness.lessons.construction import construction, notes, plainest, whole_image
from bnsl_hardness.lessons.examples import excess, is_degenerate
from bnsl_hardness.lessons.exercises import exercises, unseen
from bnsl_hardness.lessons.neighbours import Neighbour, opposite
from bnsl_hardness.lessons.page import Block, Facts, Figures, Page, Reveal, Step, Text, figure
from bnsl_hardness.lessons.rows import has_colors, rows_of
from bnsl_hardness.lessons.telling import Telling, telling
from bnsl_hardness.lessons.texts import Script, left_out, script_for
from bnsl_hardness.parts import parts_of
from bnsl_hardness.text import describe
from problems import InputError, Instance, Problem
from problems.errors import ParameterNeeded
from problems.formats.writers.certificates import certificate_text
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from reductions.catalog import family
from solvers import solve
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfTime
from verify import LAWS, Verdict, check_laws
from verify.instances.domain import Domain
from verify.lemma.argument import Argument, argue
from verify.lemma.failure import NoWitness
from verify.lemma.outline import Outline
from verify.lemma.templates import NotOfThisForm
from verify.mutants import MUTANTS
from verify.reports.evidence import evidence_lines

SECONDS = 10.0
_PROOFS_FORWARD = "The source's values fix the terminals, and each gadget takes a best inner solution for them."
_PROOFS_BACKWARD = "The source's values are read off the terminals, as the proof in a later step reads them."
_UNPROVED = "The lemma does not prove these rules. bnsl prove, with --all-sizes, looks for a counterexample."
_ANY_SOLUTION = "The target has no bound, so it counts as a yes-instance whenever it has any solution."


def walkthrough(reduction: Reduction, instance: Problem, seconds: float = SECONDS) -> Page:
    """`seconds` limits each piece of solving. What runs out is said to be unknown."""
    if anatomy(type(instance)).asks_for_optimum(instance):
        raise ParameterNeeded("a lesson shows a yes and a no, so it needs the bound; give it with --parameter")
    script, verdict = script_for(reduction), check_laws(reduction, instance, time_limit=seconds, budget=1)
    if verdict.image is None:
        raise InputError(f"{reduction.name} builds no target for this instance: {verdict.message or verdict.notes[0]}")
    given = Neighbour(instance, solve(instance, time_limit=seconds, optimize=False), "")
    other = None if given.result.status == "unknown" else _opposite(reduction, given, Deadline(seconds))
    cases = {case.result.status: case for case in (other, given) if case}
    outline, argument, why_not = _lemma(reduction, instance, seconds)
    plain = None if outline else plainest(reduction, instance)
    with_maps = _with_maps(reduction, script, argument)

    def case_step(title: str, answer: Any) -> Step:
        if answer not in cases:
            advice = "Without a FILE, the lesson shows both."
            if verdict.asks_for_optimum:
                advice = "This reduction is about the optimum."
            return Step(title, Text(f"No {answer}-instance was found near this one. {advice}"))
        case = cases[answer]
        checked = verdict if case is given else check_laws(reduction, case.instance, time_limit=seconds, budget=1)
        change: list[Block] = [Facts([("Change", case.change)])] if case.change else []
        if checked.law:
            evidence = [(title.capitalize(), text) for title, text in evidence_lines(checked)[1:]]
            broken = Facts([("Broken", LAWS[checked.law]), ("Because", checked.message), *evidence])
            return Step(title, *change, Figures(figure("A counterexample to the reduction", case.instance)), broken)
        shown = _yes(*with_maps, case, checked, seconds) if answer == "yes" else _no(checked, seconds)
        return Step(title, *change, *shown, *notes(reduction, case.instance))

    steps = [
        _question(reduction, script, verdict, verdict.image),
        construction(reduction, script, plain, outline),
        whole_image(reduction, instance, verdict.image, seconds),
        case_step("A yes-instance", "yes"),
        case_step("A no-instance", "no"),
        _proof(argument, seconds),
        Step("Is it right?", *why_not),
        _mutants(reduction),
        exercises(reduction, script, [*filter(None, (instance, other and other.instance, plain))], seconds),
    ]
    subtitle = " · ".join(filter(None, (reduction.paper, reduction.name)))
    return Page(script.title, subtitle, [step for step in steps if step.blocks])


def _opposite(reduction: Reduction, given: Neighbour, deadline: Deadline) -> Neighbour | None:
    """A near one, unless that would be much harder to read."""
    domain, is_yes = Domain.of(reduction), given.result.status == "yes"
    changes = telling(reduction.source).changes(domain, given.instance, is_yes, deadline)
    near = opposite(domain, changes, given.result, deadline)
    with suppress(Exception):  # a wrong construction need not take it
        is_swollen = near and len(parts_of(near.instance)) > 2 * len(parts_of(given.instance))
        is_worse = near and _is_awkward(reduction, near.instance) and not _is_awkward(reduction, given.instance)
        if near and (is_swollen or is_worse):
            far = unseen(reduction, [given.instance], deadline).get(near.result.status)
            return Neighbour(*far, "another instance is taken") if far else near
    return near


def _is_awkward(reduction: Reduction, source: Problem) -> bool:
    return bool(is_degenerate(source) or left_out(reduction, source) or excess(reduction, source))


def _lemma(
    reduction: Reduction, instance: Problem, seconds: float
) -> tuple[Outline | None, Argument | None, list[Block]]:
    """The gadgets of its rules, if they are a local replacement, and their proof or why there is none."""
    if not isinstance(reduction.construct, Rules) or reduction.target is Instance:
        return None, None, []
    colors = anatomy(type(instance)).parameter(instance) if has_colors(reduction.source) else None
    outline = None
    with suppress(NotOfThisForm, OutOfTime, Stopped, InputError):
        outline = Outline(reduction, colors)
        try:
            return outline, argue(reduction, colors, Deadline(seconds)), []
        except NoWitness as failure:
            return outline, None, [Text(_UNPROVED), Facts([("Because", str(failure))])]
    return outline, None, []


def _with_maps(reduction: Reduction, script: Script, argument: Argument | None) -> tuple[Reduction, Script]:
    """Rules that have no maps get those of their proof."""
    if not argument or reduction.forward or reduction.backward:
        return reduction, script
    mapped = replace(reduction, forward=argument.maps.forward, backward=argument.maps.backward)
    return mapped, script._replace(forward=_PROOFS_FORWARD, backward=_PROOFS_BACKWARD)


def _proof(argument: Argument | None, seconds: float) -> Step:
    blocks: list[Block] = []
    with suppress(OutOfTime):
        if argument:
            how = "Set the values in the source. They fix the gadget's terminals, and the best of the rest follows."
            blocks = [Text(how), *rows_of(argument, Deadline(seconds)), *in_short(argument)]
    return Step("Why it works", *blocks)


def _question(reduction: Reduction, script: Script, verdict: Verdict, image: Problem) -> Step:
    instance = verdict.instance
    blocks: list[Block] = [
        Text(describe.question(reduction.source)),
        Figures(figure(describe.caption(instance), instance)),
        *telling(reduction.source).beside_picture(instance),
        *telling(reduction.target).target_question(reduction.target),
        Text(_ANY_SOLUTION if verdict.asks_for_optimum else script.claim),
    ]
    if reduction.optimum:
        blocks += [Text("The reduction claims that the target's optimum follows from the source's."), _optima(verdict)]
    if assumed := Domain.of(reduction).restrictions:
        blocks.append(Facts([("Assumed of the source", "; ".join(assumed))]))
    if reduction.promises:
        kept = [describe.with_words(text) for text, holds in reduction.promises(instance, image).items() if holds]
        blocks.append(Facts([("Checked on this instance", "; ".join(kept))]))
    return Step("The question", *blocks)


def _optima(verdict: Verdict) -> Facts:
    return Facts([(f"Optimum, {side}", str(value)) for side, value in verdict.optima.items() if value is not None])


def _yes(reduction: Reduction, script: Script, case: Neighbour, verdict: Verdict, seconds: float) -> list[Block]:
    source, certificate, image = case.instance, case.result.certificate, verdict.image
    assert image
    if reduction.forward:
        solution = reduction.forward(source, certificate)
    else:
        solution = solve(image, time_limit=seconds, optimize=verdict.asks_for_optimum).certificate
    if solution is None:
        late = Text("The target was not solved within the time limit.")
        return [Figures(figure("A certificate", source, certificate)), late]
    of_target = telling(reduction.target)
    pictures = [
        telling(reduction.source).solved_source(source, certificate),
        figure(of_target.solution_caption(image), image, solution, source),
    ]
    there = script.forward if reduction.forward else "This reduction has no forward map. A solver found this solution."
    blocks: list[Block] = [Figures(*pictures), Text(f"There: {there}"), *of_target.why_yes(image, solution)]
    if reduction.backward:
        back = reduction.backward(source, solution) if verdict.certificate is None else verdict.certificate
        origin = "this solution" if verdict.certificate is None else "a solver's own solution"
        blocks += [
            Text(f"Back: {script.backward}"),
            Facts([(f"Mapped back from {origin}", certificate_text(source, back))]),
        ]
    return blocks


def _no(verdict: Verdict, seconds: float) -> list[Block]:
    """Only a target that is known to be a no-instance has more to show than its answer."""
    assert verdict.image
    if verdict.asks_for_optimum:
        text = Text("The source's bound is out of reach. The target has no bound, so only its optimum shows that.")
        return [Figures(figure("The source", verdict.instance)), text, _optima(verdict)]
    of_target = telling(type(verdict.image)) if verdict.target == "no" else Telling()
    return of_target.why_no(verdict, Deadline(seconds))


def _mutants(reduction: Reduction) -> Step:
    own = [m for m in MUTANTS if "+" not in reduction.name and family(m.original) == family(reduction.name)]
    # Changes to the gadget itself come before those that only move a number or a map.
    own.sort(key=lambda m: (m.equivalent, m.reduction.promises is not None, m.keeps_the_gadget))
    blocks: list[Block] = []
    for mutant in own:
        variant = f" ({mutant.original})" if mutant.original != reduction.name else ""
        blocks.append(Reveal(f"What if: {mutant.change}{variant}", counterexample_blocks(mutant), is_open=not blocks))
    return Step("Why is this part needed?", *blocks)
