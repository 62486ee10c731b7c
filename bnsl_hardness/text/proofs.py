"""What a proof by local replacement has shown, and what a search for a reduction, in words."""

from collections.abc import Iterator

from problems.support.wording import counted
from verify import FoundReduction, Proof
from verify.lemma.outline import Outline
from verify.reports.evidence import failure_lines

_PER = {"once": "in the hub", "non_edge": "per non-edge", "color_pair": "per pair of colours"}


def scope_text(proof: Proof) -> str:
    parameter = " and every parameter" if proof.all_parameters else f", parameter {proof.parameter}"
    has_parameter = proof.argument is None or proof.argument.outline.source.medium.parts.parameters
    restricted = ", where they meet what it requires" if proof.requires else ""
    return f"all instances of every size{parameter if has_parameter else ''}{restricted}"


def source_words(outline: Outline) -> tuple[str, str]:
    """For a site, and for what m counts."""
    medium = outline.source.medium
    return (
        outline.site.match.kind,
        "clause" if medium.link_sort == "clause" else "arc" if medium.is_directed else "edge",
    )


def local_proof_facts(proof: Proof) -> Iterator[tuple[str, str]]:
    argument = proof.argument
    assert argument
    yield from (("Assumes", assumption) for assumption in proof.assumes)
    yield from (("Requires", requirement) for requirement in proof.requires)
    site, link = source_words(argument.outline)
    size = " and ".join(f"{formula} {word}" for word, formula in argument.image_size().items())
    counts = f"n {'variables' if site == 'variable' else 'vertices'} and m {link}s"
    yield "Image", f"at most {size}, for {counts}" + (", where non_edges = C(n, 2) - m" if "non_edges" in size else "")
    if argument.new_parameter is not None:
        depends = {
            True: ", which depends on the old one alone",
            False: ", which does not depend on the old one alone",
            None: "",
        }
        yield "New parameter", argument.new_parameter + depends[argument.keeps_the_parameter_small]


def local_proof_lines(proof: Proof) -> Iterator[str]:
    if proof.failure:
        yield from failure_lines(proof.reduction, proof.failure)
        yield f"  where the lemma failed: {proof.note}"
    elif proof.status == "unknown":
        yield f"{proof.reduction}: unknown: it is not proved, and no counterexample was found"
        yield f"  {proof.note}"
    else:
        condition = ", with what is assumed below" if proof.assumes else ""
        yield f"{proof.reduction}: proved for {scope_text(proof)}{condition}"
        yield from (f"  {title.lower()}: {text}" for title, text in local_proof_facts(proof))
        yield "  complete and sound by local replacement, with a checked witness that gives both maps"
        yield "  maps and promises that are written by hand are not covered"


def found_reduction_lines(found: FoundReduction, saved_as: str | None = None) -> Iterator[str]:
    unit = ("new vertex", "new vertices") if ":" in found.target else ("site", "sites")
    ruled_out = f"no reduction with up to {counted(found.ruled_out, *unit)} is among those below"
    head = f"{found.source} to {found.target}"
    if found.status == "found":
        yield f"{head}: found, with {counted(found.ruled_out + 1, *unit)}; none among those below has fewer"
    elif found.status == "none":
        yield f"{head}: none: {ruled_out}"
    else:
        known = ruled_out if found.ruled_out >= 0 else "no size is ruled out"
        yield f"{head}: unknown: the search was stopped; {known}"
    yield f"  among: {'; '.join(found.among)}"
    yield from (f"  assumes: {assumption}" for assumption in found.assumes)
    if found.status != "found":
        yield from [f"  {found.note}"] * bool(found.note)
        yield "  this shows nothing about the problems' complexity: a reduction of another form or size may exist"
        return
    counts = (f"{count} {_PER.get(kind, f'per {kind}')}" for kind, count in found.new_vertices.items() if count)
    yield f"  new: {', '.join(counts) or 'nothing'}"
    if found.proofs[0].argument:
        yield f"  proved for {scope_text(found.proofs[0])}"
        facts = local_proof_facts(found.proofs[0])
        yield from (f"  {title.lower()}: {text}" for title, text in facts if title != "Assumes")
    else:
        first, last = found.parameters[0], found.parameters[-1]
        yield f"  proved for all graphs with ℓ from {first} to {last}; nothing is claimed for other ℓ"
        yield from [f"  {found.note}"] * bool(found.note)
    yield from [f"  saved as {saved_as}:reduction"] if saved_as else ["", *found.text.splitlines()]
