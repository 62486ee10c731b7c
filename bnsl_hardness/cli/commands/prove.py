"""`bnsl prove`."""

from collections.abc import Iterator
from types import SimpleNamespace

from bnsl_hardness.cli.commands import exit_status
from bnsl_hardness.cli.commands.inputs import named_reductions
from bnsl_hardness.cli.commands.outputs import extension
from bnsl_hardness.text.proofs import local_proof_lines
from bnsl_hardness.text.terminal import json_line, note, progress, say
from problems import InputError, Instance
from problems.formats.reading import read_object
from problems.formats.writers.atomic import make_folder, write_atomically
from problems.support.wording import counted
from verify import Proof, prove
from verify.reports.evidence import failure_lines


def run(options: SimpleNamespace) -> int:
    reduction = named_reductions((options.name,))[0]
    certify = options.certify or bool(options.proofs)
    kind = options.output and extension(options.output, (".json", ".html", ".tex"), options.recheck)
    if kind and reduction.target is Instance:
        raise InputError("-o writes a proof by local replacement; for BNSL, --proofs saves the DRAT proofs")
    if certify and reduction.target is not Instance:
        raise InputError("a proof by local replacement is always checked, and has no DRAT proof; -o FILE.json saves it")
    if options.proofs:
        make_folder(options.proofs)
    with progress() as show:
        proof = prove(
            reduction,
            options.size,
            options.parameter,
            all_sizes=options.all_sizes,
            time_limit=options.time_limit,
            certify=certify,
            symmetry=options.symmetry,
            on_progress=lambda stage, rounds: show(
                f"{reduction.name}: {stage}" + (f", round {rounds}" if rounds else "")
            ),
            recheck=read_object(options.recheck, note=note) if options.recheck else None,
        )
    say(*[json_line(proof.to_json())] if options.as_json else proof_lines(proof, certify))
    for law, refutation in proof.refutations.items() if options.proofs else ():
        refutation.save(
            options.proofs, f"{reduction.name}-{'all' if proof.all_sizes else proof.size}-{proof.parameter}-{law}"
        )
    if kind and proof.argument:
        write_atomically(options.output, _written(proof, kind))
    elif kind:
        note(f"{options.output} was not written, as there is no proof")
    return exit_status([proof.status])


def _written(proof: Proof, kind: str) -> str:
    from bnsl_hardness.lessons.argument import argument_page
    from bnsl_hardness.lessons.html import to_html
    from bnsl_hardness.lessons.latex import to_latex

    assert proof.argument
    if kind == ".json":
        return json_line(proof.argument.to_json()) + "\n"
    return (to_html if kind == ".html" else to_latex)(argument_page(proof))


def proof_lines(proof: Proof, certify: bool) -> Iterator[str]:
    if proof.method == "local-replacement":
        yield from local_proof_lines(proof)
        return
    if proof.failure:
        yield from failure_lines(proof.reduction, proof.failure)
        return
    parameter = "" if proof.parameter is None else f", parameter {proof.parameter}"
    scope = f"all 2^{proof.facts} labelled instances of size {proof.size}{parameter}"
    scope = f"all instances of every size{parameter}" if proof.all_sizes else scope
    if proof.untested:
        yield f"{proof.reduction}: unknown for {scope}, as locality is untested"
        yield f"  On {proof.tested:,} instances, these places that depend on the facts went only one way:"
        yield from (f"  {branch}" for branch in proof.untested)
        return
    condition = f", assuming {' and '.join(proof.assumes)}" if proof.status == "proved" and proof.assumes else ""
    yield f"{proof.reduction}: {proof.status} for {scope}{condition}"
    if proof.cutoff is not None:
        most = counted(proof.cutoff, "vertex", "vertices")
        yield f"  cutoff: if any graph breaks law 1 or 2, one with at most {most} does"
    for law in ("complete", "sound"):
        state = "holds" if law in proof.settled else "not settled in time"
        formulas = [formula for formula in proof.formulas if formula.law == law]
        if law in proof.refutations and all(formula.certified for formula in formulas):
            state += ", DRAT proof checked"
        elif certify and law in proof.settled:
            state += ", by a step that no DRAT proof checks"
        yield f"  {law}: {state}"
        for formula in formulas if proof.all_sizes else ():
            counts = f"{counted(formula.variables, 'variable')}, {counted(formula.clauses, 'clause')}"
            yield f"    refuted at size {formula.size}: {counts}{', DRAT proof checked' if formula.certified else ''}"
    notes = []
    if "locality" in proof.assumes:
        notes.append(f"locality was tested on {proof.tested:,} instances, not proved")
    if "support" in proof.assumes:
        notes.append("the problem's support was tested on small instances, not proved")
    if proof.symmetry:
        notes.append("symmetry was checked and used")
    if proof.refutations:
        notes.append("the DRAT proofs take as given the clauses that come from checked certificates")
    yield f"  {'; '.join([*notes, 'maps and promises are not covered'])}"
