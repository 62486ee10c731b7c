"""The map of the reductions, from SAT to each of the paper's theorems, and to the textbook problems."""

from collections.abc import Iterator, Sequence

import reductions
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.lessons.page import Stop
from bnsl_hardness.text import describe
from problems import Problem
from reductions import Reduction
from solvers import solve

_CHAINS = [chain.split("+") for chain in reductions.CHAINS.values()]
_TEXTBOOK = [
    [
        "sat-to-3-sat+3-sat-to-vertex-cover+vertex-cover-to-dominating-set",
        "sat-to-3-sat+3-sat-to-vertex-cover+vertex-cover-to-feedback-vertex-set",
        "sat-to-3-sat+3-sat-to-vertex-cover+vertex-cover-to-feedback-arc-set",
        "sat-to-3-sat+3-sat-to-vertex-cover+vertex-cover-to-hamiltonian-cycle+hamiltonian-cycle-to-tsp+tsp-to-qubo",
        "sat-to-3-sat+3-sat-to-coloring",
        "sat-to-3-sat+3-sat-to-nae-3-sat+nae-3-sat-to-max-cut",
        "sat-to-3-sat+3-sat-to-max-2-sat",
    ],
    [
        "sat-to-coloring",
        "sat-to-clique+clique-to-independent-set",
        "sat-to-exact-cover+exact-cover-to-steiner-tree",
        "sat-to-subset-sum+subset-sum-to-partition",
        "sat-to-subset-sum+subset-sum-to-knapsack+knapsack-to-qubo",
    ],
    ["zero-one-program-to-qubo"],
]
_MAPS = [_CHAINS, *([chain.split("+") for chain in chains] for chains in _TEXTBOOK)]
STEPS = list(dict.fromkeys(step for chains in _MAPS for chain in chains for step in chain))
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


def route_maps() -> Iterator[Stop]:
    """The first leads to the theorems. A root opens the first lesson that starts from it, and so states its problem."""
    for chains in _MAPS:
        first = reductions.get(chains[0][0])
        source = example_for(first)
        scene = scene_of(source, solve(source).certificate)
        yield Stop(describe.titled(first.source)[0], "", scene, f"{first.name}.html", _onward(chains))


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
    else:  # the example that the next lesson starts from, or this lesson's image
        shown: Problem = example_for(reductions.get(rests[0][0])) if rests[0] else reduction(example_for(reduction))
        title, scene = describe.titled(reduction.target)[0], scene_of(shown, solve(shown).certificate)
    return Stop(title, _CLAIMS.get(name, ""), scene, f"{name}.html", _onward(rests))
