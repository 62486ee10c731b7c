"""A mutant, drawn on its smallest counterexample."""

from bnsl_hardness.lessons.page import Block, Facts, Figures, Text, figure
from bnsl_hardness.text.describe import caption, with_words
from solvers import solve
from verify import LAWS, search
from verify.mutants import Mutant


def counterexample_blocks(mutant: Mutant) -> list[Block]:
    if mutant.equivalent:
        return [Text(f"This change is harmless. {mutant.why}")]
    failure = search(mutant.reduction, 7).failure
    if failure is None or failure.law is None:
        return [Text("The search found no counterexample.")]
    source, image = failure.instance, failure.image
    certificate = failure.mapped_from if failure.law == "forward" else solve(source).certificate
    title = f"Smallest counterexample, a {'no' if certificate is None else 'yes'}: {caption(source)}"
    figures = [figure(title, source, certificate)]
    if image is not None:
        network = solve(image).certificate if failure.law == "sound" else None
        network = failure.mapped_from if failure.law == "backward" else network
        figures.append(figure(f"Its image, a {failure.target}: {caption(image)}", image, network, source))
    facts = [
        ("Broken", LAWS[failure.law]),
        ("Because", with_words(failure.message)),
        ("Run it", f"bnsl mutants {mutant.name}"),
    ]
    return [Text(mutant.why), Figures(*figures), Facts(facts)]
