"""The six steps of a lesson on one reduction."""

from typing import Any

from bnsl_hardness.drawing.provenance import Provenance
from bnsl_hardness.drawing.scene import Label
from bnsl_hardness.lessons.broken import counterexample_blocks
from bnsl_hardness.lessons.examples import practice_for
from bnsl_hardness.lessons.neighbours import Neighbour, opposite
from bnsl_hardness.lessons.page import (
    Block,
    Entries,
    EntryRow,
    Facts,
    Figures,
    Page,
    Reveal,
    Step,
    Text,
    figure,
)
from bnsl_hardness.lessons.shortfall import shortfall
from bnsl_hardness.lessons.texts import Script, script_for
from bnsl_hardness.text import describe
from problems import EDGES, Edgeless, InputError, Instance, Problem, Solution
from problems.bnsl.shape import parent_set
from problems.formats.writers.certificates import certificate_text
from problems.support.wording import counted
from problems.vertices import unique_names
from reductions import Reduction
from reductions.catalog import family
from solvers import solve
from solvers.runtime.progress import Deadline
from verify import LAWS, Verdict, check_laws
from verify.instances.domain import Domain
from verify.mutants import MUTANTS
from verify.reports.evidence import evidence_lines

SECONDS = 10.0
_MOST_ENTRIES = 40
_HOW_LARGE = {
    True: "How many vertices and score entries are there, and what are k and t?",
    False: "How large is the target?",
}


def walkthrough(reduction: Reduction, instance: Problem, seconds: float = SECONDS) -> Page:
    """`seconds` limits each piece of solving. What runs out is said to be unknown."""
    script, verdict = script_for(reduction), check_laws(reduction, instance, time_limit=seconds, budget=1)
    if verdict.image is None:
        raise InputError(f"{reduction.name} builds no target for this instance: {verdict.message or verdict.notes[0]}")
    given = Neighbour(instance, solve(instance, time_limit=seconds), "")
    other = (
        None
        if given.result.status == "unknown"
        else opposite(Domain.of(reduction), instance, given.result, Deadline(seconds))
    )
    cases = {case.result.status: case for case in (other, given) if case}

    def case_step(title: str, answer: Any) -> Step:
        if answer not in cases:
            return Step(
                title,
                [Text(f"No {answer}-instance was found near this one. Without a FILE, the lesson shows both.")],
            )
        case = cases[answer]
        checked = verdict if case is given else check_laws(reduction, case.instance, time_limit=seconds, budget=1)
        change: list[Block] = [Facts([("Change", case.change)])] if case.change else []
        if checked.law:
            evidence = [(title.capitalize(), text) for title, text in evidence_lines(checked)[1:]]
            broken = Facts([("Broken", LAWS[checked.law]), ("Because", checked.message), *evidence])
            return Step(
                title,
                [*change, Figures([figure("A counterexample to the reduction", case.instance)]), broken],
            )
        shown = _yes(reduction, script, case, checked, seconds) if answer == "yes" else _no(checked, seconds)
        return Step(title, [*change, *shown])

    steps = [
        _question(reduction, script, instance, verdict.image),
        _construction(script, instance, verdict.image),
        case_step("A yes-instance", "yes"),
        case_step("A no-instance", "no"),
        _mutants(reduction),
        _exercises(reduction, script, instance, seconds),
    ]
    return Page(script.title, " · ".join(filter(None, (reduction.paper, reduction.name))), steps)


def _question(reduction: Reduction, script: Script, instance: Problem, image: Problem) -> Step:
    question = describe.question(reduction.source)
    blocks: list[Block] = [
        Text(question),
        Figures([figure(describe.caption(instance), instance)]),
        Text(script.claim),
    ]
    if isinstance(instance, Instance):
        blocks.insert(2, Facts([("Scores", describe.in_full(instance))]))
    if reduction.target is not Instance:
        blocks.insert(-1, Text(describe.question(reduction.target)))
    if assumed := Domain.of(reduction).restrictions:
        blocks.append(Facts([("Assumed of the source", "; ".join(assumed))]))
    if reduction.promises:
        kept = [describe.with_words(text) for text, holds in reduction.promises(instance, image).items() if holds]
        blocks.append(Facts([("Checked on this instance", "; ".join(kept))]))
    return Step("The question", blocks)


def _construction(script: Script, instance: Problem, image: Problem) -> Step:
    own = instance if isinstance(instance, Instance) else None
    sides = [("Source", instance, own), ("Target", image, instance)]
    pictures = [figure(f"{side}: {describe.caption(shown)}", shown, None, source) for side, shown, source in sides]
    blocks: list[Block] = []
    for i, (side, shown, _) in enumerate(sides):
        if isinstance(shown, Instance):
            pictures[i] = pictures[i]._replace(in_words="")
            blocks.append(_entries(f"{side} scores", shown, instance))
    return Step("The construction", [Figures(pictures), *blocks, *map(Text, script.gadgets)])


def _entries(title: str, instance: Instance, source: Problem) -> Entries:
    name, provenance = unique_names(instance.scores), Provenance(instance, source)
    rows = [
        EntryRow(
            Label.of(entry.child),
            [Label.of(u) for u in instance.scores if u in entry.parents],
            entry.score,
            f"f({name[entry.child]} | {parent_set(instance, entry.parents, name)}) = {entry.score}",
            ", ".join(map(describe.fact, (*entry.because, *entry.switched.values()))),
            provenance.of_entry(entry),
        )
        for entry in instance.entries[:_MOST_ENTRIES]
    ]
    return Entries(
        title + f", the first {len(rows)} of {len(instance.entries):,}" * (len(rows) < len(instance.entries)),
        rows,
    )


def _yes(reduction: Reduction, script: Script, case: Neighbour, verdict: Verdict, seconds: float) -> list[Block]:
    source, certificate, image = case.instance, case.result.certificate, verdict.image
    assert image
    solution = (
        reduction.forward(source, certificate) if reduction.forward else solve(image, time_limit=seconds).certificate
    )
    if solution is None:
        return [
            Figures([figure("A certificate", source, certificate)]),
            Text("The target was not solved within the time limit."),
        ]
    own = source if isinstance(source, Instance) else None
    pictures = [
        figure("A certificate", source, certificate, own),
        figure(_caption(image), image, solution, source),
    ]
    there = script.forward if reduction.forward else "This reduction has no forward map. A solver found this solution."
    blocks: list[Block] = [Figures(pictures), Text(f"There: {there}")]
    if isinstance(image, Instance):
        blocks.append(Facts(_accounts(image, solution)))
    if reduction.backward:
        back = reduction.backward(source, solution) if verdict.certificate is None else verdict.certificate
        origin = "this solution" if verdict.certificate is None else "a solver's own solution"
        blocks += [
            Text(f"Back: {script.backward}"),
            Facts([(f"Mapped back from {origin}", certificate_text(source, back))]),
        ]
    return blocks


def _caption(image: Problem) -> str:
    if not isinstance(image, Instance):
        return "A certificate of the target"
    graph = image.constraint.graph if image.constraint else None
    return "The network" + {"skeleton": ", whose arcs are its skeleton", None: ""}.get(graph, ", with its moral edges")


def _accounts(image: Instance, solution: Solution) -> list[tuple[str, str]]:
    facts = [("Score", f"{image.score(solution)}, and t = {image.threshold}")]
    if constraint := image.constraint:
        count = len(solution.deleted)
        if constraint.deletion == EDGES and constraint.graph_class == Edgeless():
            facts.append(("Budget", f"{counted(count, 'edge')}, and k = {constraint.k}"))
        else:
            which = f" ({describe.deletions(image, solution)})" * (0 < count <= 12)
            facts.append(("Budget", f"{counted(count, 'deletion')}{which}, and k = {constraint.k}"))
    return facts


def _no(verdict: Verdict, seconds: float) -> list[Block]:
    assert verdict.image
    if verdict.target == "no" and isinstance(verdict.image, Instance):
        return shortfall(verdict.instance, verdict.image, Deadline(seconds))
    return [
        Figures(
            [
                figure("The source", verdict.instance),
                figure("The target", verdict.image, None, verdict.instance),
            ]
        ),
        Facts([("Source", verdict.source), ("Target", verdict.target)]),
    ]


def _mutants(reduction: Reduction) -> Step:
    own = [m for m in MUTANTS if "+" not in reduction.name and family(m.original) == family(reduction.name)]
    # Changes to the gadget itself come before those that only move a number or a map.
    own.sort(
        key=lambda m: (
            m.equivalent,
            m.reduction.promises is not None,
            m.change[:2] in ("k ", "t ", "k'", "t'"),
        )
    )
    blocks: list[Block] = [
        Reveal(
            f"What if: {m.change}{f' ({m.original})' * (m.original != reduction.name)}",
            counterexample_blocks(m),
            is_open=i == 0,
        )
        for i, m in enumerate(own)
    ]
    return Step("Why is this part needed?", blocks or [Text("No mutants of this reduction are shipped.")])


def _exercises(reduction: Reduction, script: Script, instance: Problem, seconds: float) -> Step:
    def exercise(question: str, *answer: Block) -> Reveal:
        return Reveal(question, answer, is_answer=True)

    blocks: list[Block] = []
    # A fresh instance, so that the answers are not on an earlier step.
    practice = practice_for(reduction) or instance
    image, result = reduction.construct(practice), solve(practice, time_limit=seconds)
    solution = solve(image, time_limit=seconds)
    blocks.append(Figures([figure(f"Your turn: {describe.caption(practice)}", practice)]))
    if isinstance(practice, Instance):
        blocks.append(Facts([("Scores", describe.in_full(practice))]))
    blocks.append(
        exercise(
            f"Carry out the construction. {_HOW_LARGE[isinstance(image, Instance)]}",
            Figures([figure(describe.caption(image), image, None, practice)]),
        )
    )
    answer: list[Block] = [Facts([("Source", result.status), ("Target", solution.status)])]
    if solution.status == result.status == "yes":
        answer.append(
            Figures(
                [
                    figure("A certificate", practice, result.certificate),
                    figure(_caption(image), image, solution.certificate, practice),
                ]
            )
        )
    blocks.append(exercise("Is it a yes-instance? If so, find a solution of the target.", *answer))
    if script.puzzle:
        blocks.append(exercise(script.puzzle[0], Text(script.puzzle[1])))
    return Step("Exercises", blocks)
