"""Random rules, most of them wrong."""

from math import comb

from problems import Clique, Gadget, Instance, edge
from reductions import Reduction, Rules
from tests.brute_force import random_constraint

RIGHT = ["moral:degree-1+{}v", "moral:forest+{}v", "moral:edgeless+{}v", "moral:coc-2+{}v", "moral:treewidth-1+{}v"]


def random_rule(random, ordered):
    """Half are near Theorem 18. Unless `ordered`, the ends play the same part."""
    plans = [("a", "buv" if random.random() < 0.7 else "uv", 1)] * (random.random() < 0.6)
    for _ in range(random.choice([0, 0, 1]) if plans else random.randint(1, 2)):
        child = random.choice("aabuv")
        plans.append(
            (child, random.sample([p for p in "abuvx" if p != child], random.randint(0, 3)), random.choice([1, 1, 2]))
        )

    def rule(scores, u, v):
        for first, second in [(u, v), (v, u)][: 1 if ordered else 2]:
            name = {"u": first, "v": second, "x": Gadget("x")} | {role: Gadget(role, edge(u, v)) for role in "ab"}
            for child, parents, score in plans:
                scores.set(name[child], map(name.get, parents), score)

    return rule


def edge_gadget(random, size, problem=Clique, kind="for_each_edge", ordered=False):
    rules, pairs = Rules(problem), comb(size, 2)
    getattr(rules, kind)(random_rule(random, ordered))
    constraint = random.choice(RIGHT).format(size + random.choice([0, 0, 0, 1, -1]))
    question = constraint if random.random() < 0.6 else random_constraint(random), random.choice([pairs, pairs, 2, 3])
    rules.question(lambda: question)
    return Reduction("random", problem, Instance, rules)
