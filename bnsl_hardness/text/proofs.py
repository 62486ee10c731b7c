"""What a proof by local replacement has shown, in words."""

from collections.abc import Iterator

from verify import Proof
from verify.lemma.outline import Outline
from verify.reports.evidence import failure_lines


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
    yield "Image", f"at most {size}, for n {'variables' if site == 'variable' else 'vertices'} and m {link}s"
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
