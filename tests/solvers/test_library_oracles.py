"""Each shipped problem is stated twice. Its model and its oracles must agree with its literal `check`."""

from itertools import combinations, permutations, product
from random import Random

import pytest

import problems
from problems import Digraph, Formula, Graph
from problems.base import model_of, objection
from problems.library import PROBLEMS
from solvers import solve
from solvers.runtime.progress import Deadline
from solvers.sat import formula
from solvers.sat.engine import find_model
from solvers.sat.model import ModelEncoding
from solvers.search import model as model_search
from tests.brute_force import LONG
from tests.solvers.random_models import accepts, sequences, subsets


def some(random, items, share=0.5):
    return [item for item in items if random.random() < share]


def graph(random, most=5):
    vertices = range(random.randint(0, most))
    return Graph(vertices, some(random, combinations(vertices, 2), random.uniform(0.3, 1)))


def digraph(random):
    vertices = range(random.randint(0, 4))
    return Digraph(vertices, some(random, permutations(vertices, 2))[:7])


def sized(problem, random):
    instance = problem(graph(random), random.randint(0, 3))
    return instance, subsets(instance.graph.vertices)


def routed(problem, random):
    instance = problem(digraph(random) if problem is problems.DirectedHamiltonianPath else graph(random))
    return instance, sequences(instance.graph.vertices)


def colored(problem, random):
    color = sorted(random.choices(range(3), k=random.randint(0, 6)))
    classes = [[v for v, c in enumerate(color) if c == i] for i in sorted(set(color))]
    edges = some(random, [(u, v) for u, v in combinations(range(len(color)), 2) if color[u] != color[v]])
    return problem(classes, edges), subsets(range(len(color)))


def covering(problem, random):
    universe = range(random.randint(0, 4))
    sets = {X: some(random, universe) for X in "ABCDE"[: random.randint(0, 5)]}
    return problem(universe, sets, *[random.randint(0, 3)] * (problem is problems.SetCover)), subsets(sets)


def summing(problem, random):
    numbers = [random.randint(1, 7) for _ in range(random.randint(0, 6))]
    return problem(numbers, *[random.randint(0, 20)] * (problem is problems.SubsetSum)), subsets(range(len(numbers)))


def coloring(problem, random):
    instance = problem(graph(random, 4), random.randint(0, 3))
    # `check` takes any names for the colours, but the model only these.
    colors = product(range(1, min(instance.size, instance.graph.order) + 1), repeat=instance.graph.order)
    return instance, [{}, *(dict(enumerate(chosen)) for chosen in colors)]


def clique_cover(problem, random):
    instance = problem(Graph(range(6), some(random, combinations(range(6), 2), 0.7)), 3)
    triples = [list(triple) for triple in combinations(range(6), 3)]
    return instance, [list(packing) for count in range(3) for packing in combinations(triples, count)]


def satisfiability(problem, random):
    widths = random.choices(problem.clause_widths or (1, 2), k=random.randint(1, 14))
    clauses = [[random.choice([1, -1]) * random.randint(1, 3) for _ in range(width)] for width in widths]
    bound = [len(clauses) - random.randint(0, 1)] * (problem is problems.MaxTwoSat)
    return problem(Formula(3, clauses), *bound), [[1], *map(list, product((1, -1), (2, -2), (3, -3, 2)))]


def feedback_arc_set(problem, random):
    instance = problem(digraph(random), random.randint(0, 1))
    return instance, subsets(instance.graph.arcs)


def max_cut(problem, random):
    network = graph(random)
    weights = {pair: random.randint(0, 3) for pair in network.edges}
    return problem(network, weights, random.randint(0, 7)), subsets(network.vertices)


def steiner_tree(problem, random):
    network = graph(random, 4)
    weights = {pair: random.randint(0, 3) for pair in network.edges}
    return problem(network, weights, some(random, network.vertices, 0.7), random.randint(0, 3)), subsets(weights)


def integers(random, count, least=0):
    return [random.randint(least, 4) for _ in range(count)]


def knapsack(problem, random):
    n = random.randint(0, 5)
    return problem(integers(random, n), integers(random, n), *integers(random, 2)), subsets(range(n))


def tsp(problem, random):
    n = random.randint(0, 4)
    return problem([integers(random, n) for _ in range(n)], random.randint(0, 7)), sequences(range(n))


def qubo(problem, random):
    terms = [(*random.choices("abcd", k=2), c) for c in integers(random, random.randint(0, 7), -4)]
    return problem(terms, random.randint(-6, 1)), subsets("abcd")


def zero_one_program(problem, random):
    rows, columns = random.randint(0, 3), random.randint(0, 4)
    matrix = [integers(random, columns, -4) for _ in range(rows)]
    instance = problem(matrix, integers(random, rows, -2), integers(random, columns, -4), random.randint(-4, 2))
    return instance, subsets(range(columns))


MAKERS = {
    **dict.fromkeys(["clique", "vertex-cover", "independent-set", "dominating-set", "feedback-vertex-set"], sized),
    **dict.fromkeys(["hamiltonian-path", "hamiltonian-cycle", "directed-hamiltonian-path"], routed),
    **dict.fromkeys(["multicolored-clique", "multicolored-independent-set"], colored),
    **dict.fromkeys(["set-cover", "exact-cover"], covering),
    **dict.fromkeys(["subset-sum", "partition"], summing),
    "coloring": coloring,
    "clique-cover": clique_cover,
    **dict.fromkeys(["sat", "3-sat", "nae-3-sat", "one-in-three-sat", "max-2-sat"], satisfiability),
    "max-cut": max_cut,
    "feedback-arc-set": feedback_arc_set,
    "steiner-tree": steiner_tree,
    "knapsack": knapsack,
    "tsp": tsp,
    "qubo": qubo,
    "zero-one-program": zero_one_program,
}


@pytest.mark.parametrize("name", sorted(PROBLEMS.keys() - {"bnsl", "bnsl-extension"}))
def test_the_model_and_the_oracles_agree_with_the_literal_check(name):
    random, answers = Random(0), set()
    for _ in range(600 if LONG else 40):
        instance, certificates = MAKERS[name](PROBLEMS[name], random)
        model = model_of(instance)
        valid = [certificate for certificate in certificates if objection(instance, certificate) is None]
        assert [certificate for certificate in certificates if accepts(model.check, certificate)] == valid, instance
        answers.add(answer := "yes" if valid else "no")
        assert [solve(instance, solver).status for solver in ("sat", "search")] == [answer, answer], instance
        # A problem with a tuned encoder or search leaves its model to its subclasses.
        encoding = ModelEncoding(cnf := formula.Formula(), model)
        assert (find_model(cnf, encoding.cuts) is not None) == bool(valid), instance
        assert (model_search.decide_model(model, Deadline()) is not None) == bool(valid), instance
    assert answers == {"yes", "no"}
