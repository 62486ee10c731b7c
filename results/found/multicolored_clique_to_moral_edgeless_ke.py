"""From multicolored-clique to moral:edgeless+ke, as `bnsl find reduction` has found it."""

from math import comb

from problems import Gadget, Instance, MulticoloredClique
from reductions import Reduction, Rules

rules = Rules(MulticoloredClique)


@rules.for_each_edge
def edge_gadget(scores, u, v, color):
    w = Gadget("w", color[u], color[v])
    x = Gadget("x")
    scores.set(w, {u, v, x}, 1)


@rules.question
def question(colors):
    return f"moral:edgeless+{4 * comb(colors, 2) + colors}e", comb(colors, 2)


# For ℓ = 1, t is 0, which would make a yes of the graph without vertices.
rules.degenerate(colors=1, n=0, threshold=1)


reduction = Reduction("multicolored-clique-to-moral:edgeless+ke", MulticoloredClique, Instance, rules)
