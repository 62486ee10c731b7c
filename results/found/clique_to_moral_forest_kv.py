"""From clique to moral:forest+kv, as `bnsl find reduction` has found it."""

from math import comb

from problems import Clique, Gadget, Instance, edge
from reductions import Reduction, Rules

rules = Rules(Clique)


@rules.for_each_edge
def edge_gadget(scores, u, v):
    a = Gadget("a", edge(u, v))
    b = Gadget("b", edge(u, v))
    scores.set(a, {b, u, v}, 1)


@rules.question
def question(size):
    return f"moral:forest+{size}v", comb(size, 2)


# For ℓ = 1, t is 0, which would make a yes of the graph without vertices.
rules.degenerate(size=1, n=0, threshold=1)


reduction = Reduction("clique-to-moral:forest+kv", Clique, Instance, rules)
