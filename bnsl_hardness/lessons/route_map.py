"""The map of the reductions, from SAT to each of the paper's theorems."""

from collections.abc import Sequence

import reductions
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.lessons.page import Stop
from bnsl_hardness.text import describe
from problems import Problem
from reductions import Reduction
from solvers import solve

_CHAINS = [chain.split("+") for chain in reductions.CHAINS.values()]
STEPS = list(dict.fromkeys(step for chain in _CHAINS for step in chain))
"""Each has a lesson of its name."""
_CLAIMS = {
    "set-cover": "Vertex cover number",
    "clique": "Dissociation number",
    "hamiltonian-path": "Degree 2",
    "clique-cover": "Small components",
    "multicolored-clique": "Few moral edges",
    "feedback-edge-set": "Feedback edges",
    "multicolored-independent-set": "No small kernel",
}


def route_map() -> Stop:
    formula = example_for(reductions.get(STEPS[0]))
    return Stop("SAT", "", scene_of(formula, solve(formula).certificate), "", _onward(_CHAINS))


def _onward(chains: Sequence[Sequence[str]]) -> list[Stop]:
    """Chains that start alike share their stops."""
    firsts = dict.fromkeys(chain[0] for chain in chains if chain)
    return [_stop(reductions.get(name), name, [c[1:] for c in chains if c[:1] == [name]]) for name in firsts]


def _stop(reduction: Reduction, name: str, rests: Sequence[Sequence[str]]) -> Stop:
    if name in _CLAIMS:  # a theorem
        source = example_for(reduction)
        assert reduction.forward
        network = reduction.forward(source, solve(source).certificate)
        title, scene = reduction.paper, scene_of(reduction(source), network, source)
    else:  # the example that the next lesson starts from
        shown: Problem = example_for(reductions.get(rests[0][0]))
        title, scene = describe.titled(reduction.target)[0], scene_of(shown, solve(shown).certificate)
    return Stop(title, _CLAIMS.get(name, ""), scene, f"{name}.html", _onward(rests))
