"""Random rules, most of them wrong."""

from math import comb

from problems import Clique, Gadget, Instance, MulticoloredClique, MulticoloredIndependentSet, edge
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


def growing_gadget(random, size, problem):
    """Rules with classmates or a parent per edge: Theorem 32 or its kin, with up to three random changes."""
    is_colored, is_polytree = problem in (MulticoloredClique, MulticoloredIndependentSet), random.random() < 0.3
    colors = range(1, size + 1) if is_colored else [0]
    # Per colour, entries as [child, other parents, score, has the classmates]; per pair of colours, the parent.
    entries = {i: [["v", "x", 1, is_colored and not is_polytree]] for i in colors}
    parent = {(i, j): "e" if is_polytree else "u" for i in colors for j in colors}
    if is_polytree and is_colored:
        entries = {i: [["c", "x", 1, False]] for i in colors}
    elif is_colored and random.random() < 0.5:
        entries[size] = [["x", "", 1, False]]
        parent |= {(i, size): None for i in colors}
    question, pairs = [("skeleton:forest" if is_polytree else None), size], []
    for _ in range(random.choice([0, 1, 1, 2, 3])):
        own, change = entries[random.choice(colors)], random.randrange(8)
        child = random.choice("vvacx")
        entry = [child, random.sample(sorted(set("vacx") - {child}), random.randint(0, 2)), random.choice([1, 1, 2])]
        if change == 0:
            own.append([*entry, is_colored and random.random() < 0.5])
        elif change == 1:
            own[0][:3] = entry
        elif change == 2:
            own[0][3] = is_colored and not own[0][3]
        elif change in (3, 4):
            parent[random.choice(list(parent))] = random.choice([None, "u", "a", "e", "d"])
        elif change == 5:
            question[1] += random.choice([1, -1])
        elif change == 6:
            pairs.append((random.choice(["for_each_edge", "for_each_non_edge"]), random_rule(random, ordered=False)))
        elif is_polytree:
            question[0] = random.choice(["skeleton:forest+1v", "skeleton:forest+1e", "moral:forest"])

    def name(role, v, i):
        return {"v": v, "a": Gadget("a", v), "c": Gadget("c", i), "x": Gadget("x")}[role]

    def with_classmates(scores, v, classmates, color):
        for child, others, score, has_classmates in entries[color[v]]:
            parents = {name(role, v, color[v]) for role in others}
            if has_classmates:
                scores.set(name(child, v, color[v]), {*classmates, *parents}, score)
            else:
                scores.set(name(child, v, color[v]), parents, score)

    def without_classmates(scores, v, i=0):
        for child, others, score, _ in entries[i]:
            scores.set(name(child, v, i), {name(role, v, i) for role in others}, score)

    def further(v, u, i=0, j=0):
        return {"u": u, "a": Gadget("a", u), "e": Gadget("a", edge(u, v)), "d": Gadget("d", v, u)}.get(parent[i, j])

    def by_color(scores, v, color):
        without_classmates(scores, v, color[v])

    rules, choice = Rules(problem), by_color if is_colored else without_classmates
    if any(entry[3] for own in entries.values() for entry in own):
        choice = with_classmates
    rules.for_each_vertex(choice)
    rules.parent_per_fact(of=choice)((lambda v, u, color: further(v, u, color[v], color[u])) if is_colored else further)
    for kind, rule in pairs:
        getattr(rules, kind)(rule)
    rules.question(lambda: tuple(question))
    return Reduction("random", problem, Instance, rules)
