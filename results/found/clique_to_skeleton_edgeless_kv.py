"""From clique to skeleton:edgeless+kv, as `bnsl find reduction` has found it."""

from math import comb

from problems import Clique, Gadget, Instance, edge
from reductions import Reduction, Rules

rules = Rules(Clique)


@rules.for_each_edge
def edge_gadget(scores, u, v):
    a = Gadget("a", edge(u, v))
    scores.set(a, {u, v}, 1)


@rules.for_each_vertex
def vertex_gadget(scores, v):
    p = Gadget("p", v)
    scores.set(v, {p}, 1)


@rules.question
def question(size):
    return f"skeleton:edgeless+{size}v", comb(size, 2) + size


reduction = Reduction("clique-to-skeleton:edgeless+kv", Clique, Instance, rules)
