"""The classic reductions: both maps on every certificate of tiny instances, and the chains from a formula."""

import pickle
from dataclasses import replace
from functools import partial
from itertools import combinations, combinations_with_replacement, permutations, product
from pathlib import Path
from random import Random

import pytest

import problems as p
from problems import Formula, Gadget, Graph, Sat
from problems.shapes.anatomy import anatomy
from reductions import ALL, CHAINS, CLASSIC, get, variants
from reductions.catalog import chain_between
from solvers import solve
from tests.brute_force import LONG
from tests.reductions.all_certificates import all_certificates, subsets
from verify import check_laws, with_maps

NAMES = [Gadget("s"), Gadget("in", Gadget("s")), Gadget("a", 1), Gadget("root")]
"""Vertices that look like those which the constructions add."""

FULL = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
CLAUSES = [[], [1], [-1], [-2], [2, 2], [1, -1], *FULL]
FORMULAS = [
    Formula(0),
    Formula(0, [[]]),
    *(Formula(2, clauses) for count in (0, 1, 2) for clauses in combinations_with_replacement(CLAUSES, count)),
    Formula(2, FULL[:3]),
    Formula(2, FULL),
    Formula(2, [[1], [-1, 2], [-2, -1, -2], [1]]),
    Formula(3, [[3, -1]]),
    Formula(3, [[1, -2, 3], [-1], [2]]),
    Formula(3, [[1, -2, 3], [-1], [2], [-3]]),
    Formula(4, [[1, -2, 3, 4]]),
]
THEOREMS = [pytest.param(theorem, marks=[pytest.mark.slow] if theorem == 19 else []) for theorem in CHAINS]


def graphs(most):
    return [Graph(NAMES[:n], edges) for n in range(most + 1) for edges in subsets(combinations(NAMES[:n], 2))]


def set_systems():
    for n in range(4):
        for count in range(4 if n == 3 and LONG else 3):
            for sets in combinations_with_replacement(subsets(NAMES[:n]), count):
                yield p.ExactCover(NAMES[:n], dict(zip(NAMES, sets, strict=False)))
    yield p.ExactCover("abcd", {"X": "ab", "Y": "bc", "Z": "cd"})
    yield p.ExactCover("abcdef", {"X": "abcdef", "Y": "abc"})
    yield p.ExactCover("abcdefg", {"X": "abcdef", "Y": "efg"})


SOURCES = {
    Sat: [Sat(formula) for formula in FORMULAS],
    **{
        problem: [problem(Formula(n, clauses)) for n, clauses in [(0, []), (1, [[1] * 3, [-1] * 3]), (2, [[1, 1, -2]])]]
        for problem in (p.ThreeSat, p.NaeThreeSat)
    },
    p.Clique: [p.Clique(graph, k) for graph in graphs(4) for k in (*range(6), 10**30)],
    p.VertexCover: [p.VertexCover(graph, k) for graph in graphs(3) for k in (0, 1, 2, 3, 10**30)],
    p.DirectedHamiltonianPath: [
        p.DirectedHamiltonianPath(p.Digraph(NAMES[:n], arcs))
        for n in range(4)
        for arcs in subsets(permutations(NAMES[:n], 2))
    ],
    p.ExactCover: list(set_systems()),
    p.SubsetSum: [
        p.SubsetSum(numbers, target)
        for count in range(4)
        for numbers in combinations_with_replacement((-2, 0, 1, 3), count)
        for target in range(-3, 6)
    ],
    p.HamiltonianCycle: [p.HamiltonianCycle(graph) for graph in graphs(4)],
    p.Knapsack: [
        p.Knapsack([weight for weight, _ in items], [value for _, value in items], capacity, size)
        for count in range(3)
        for items in combinations_with_replacement([(0, 1), (1, 0), (1, 1), (3, 2**70)], count)
        for capacity, size in product((0, 1, 3, 10**30), (0, 2, 2**70 + 1))
    ],
    p.Tsp: [
        p.Tsp([[random.choice((0, 1, 5)) for _ in range(n)] for _ in range(n)], size)
        for random in [Random(0)]
        for n in (0, 1, 2, 2, 3, 3, 3, 4)
        for size in (0, 5, 10**30)
    ],
    p.ZeroOneProgram: [
        p.ZeroOneProgram([some(columns) for _ in range(rows)], some(rows), some(columns), size)
        for some in [partial(lambda random, count: random.choices(range(-2, 3), k=count), Random(0))]
        for rows, columns, size in product(range(3), range(4), (-2, 0, 1, 10**30))
    ],
}


def round_trip(reduction, source, certificate):
    target = reduction(source)
    assert all(reduction.promises(source, target).values())
    mapped = reduction.forward(source, certificate)
    target.check(mapped)
    source.check(reduction.backward(source, mapped))


def planted(variables, widths, random):
    """A formula with a clause of each given width, and an assignment that satisfies it."""
    assignment, clauses = [random.choice((x, -x)) for x in range(1, variables + 1)], []
    for width in widths:
        clause = [random.choice(assignment), *(random.choice((x, -x)) for x in random.choices(assignment, k=width - 1))]
        clauses.append(random.sample(clause, width))
    return Sat(Formula(variables, clauses)), assignment


@pytest.mark.parametrize("reduction", CLASSIC, ids=lambda reduction: reduction.name)
def test_every_certificate_of_either_side_maps_to_one_of_the_other(reduction):
    answers, reduction = set(), with_maps(reduction)
    for source in SOURCES[reduction.source]:
        target = reduction(source)
        assert reduction.promises is None or all(reduction.promises(source, target).values())
        for certificate in (certificates := all_certificates(source)):
            target.check(reduction.forward(source, certificate))
        for certificate in all_certificates(target):
            source.check(reduction.backward(source, certificate))
        answers.add(bool(certificates))
    assert answers == {True, False}


@pytest.mark.parametrize("reduction", [r for r in CLASSIC if r.optimum], ids=lambda reduction: reduction.name)
def test_the_optimum_is_as_claimed_and_every_ground_state_maps_to_an_optimal_solution(reduction):
    for source in dict.fromkeys(replace(source, size=None) for source in SOURCES[reduction.source]):
        best = max if isinstance(source, p.Knapsack) else min
        optimum = best(map(source.objective_value, all_certificates(source)), default=None)
        if optimum is not None:
            qubo = reduction(source)
            energies = {ones: qubo.objective_value(ones) for ones in all_certificates(qubo)}
            assert min(energies.values()) == reduction.optimum(source, optimum)
            for ones in (ones for ones, energy in energies.items() if energy == reduction.optimum(source, optimum)):
                source.check(reduction.backward(source, ones))
                assert source.objective_value(reduction.backward(source, ones)) == optimum


@pytest.mark.parametrize(
    "name",
    [
        *CHAINS.values(),
        "sat-to-coloring",
        "sat-to-subset-sum+subset-sum-to-knapsack+knapsack-to-qubo",
        "sat-to-subset-sum+subset-sum-to-partition",
        "sat-to-exact-cover+exact-cover-to-steiner-tree",
        "sat-to-clique+clique-to-independent-set",
        "sat-to-clique+clique-to-vertex-cover+vertex-cover-to-dominating-set",
        "sat-to-clique+clique-to-vertex-cover+vertex-cover-to-hamiltonian-cycle",
        "sat-to-clique+clique-to-vertex-cover+vertex-cover-to-feedback-arc-set",
    ],
)
def test_an_assignment_goes_along_a_chain_and_back(name):
    random = Random(0)
    for reduction in variants(name):
        round_trip(reduction, Sat(Formula(0)), [])
        for _ in range(5):
            round_trip(reduction, *planted(7, [random.randint(1, 7) for _ in range(6)], random))


@pytest.mark.parametrize("theorem", THEOREMS)
def test_the_network_that_a_solver_finds_gives_an_assignment(theorem):
    reduction, source = get(CHAINS[theorem]), Sat(Formula(2, FULL[:3]))
    assert reduction.paper.endswith(f"Theorem {theorem}")
    assert reduction.backward(source, solve(reduction(source), "sat").certificate) == [1, 2]


@pytest.mark.parametrize("theorem", THEOREMS)
def test_an_unsatisfiable_formula_has_no_network(theorem):
    for clauses in ([[]], [[1], [-1]], [[2, 1, 2], *FULL]):
        assert solve(get(CHAINS[theorem])(Sat(Formula(2, clauses)))).status == "no"


@pytest.mark.parametrize(
    "source",
    [Sat(Formula(60, [[x, -x - 1] for x in range(1, 60)] * 2)), p.Clique(Graph(range(30)), 2)],
    ids=["sat", "clique"],
)
def test_a_quadratic_construction_keeps_to_the_size_limit(source):
    names = ("sat-to-clique", "sat-to-subset-sum") if isinstance(source, Sat) else ("clique-to-vertex-cover",)
    for name in names:
        with p.limits(construction=400), pytest.raises(p.LimitError, match="construction"):
            get(name)(source)


def test_a_chain_builds_its_middle_once_and_never_for_the_wrong_instance():
    first, built = get("sat-to-clique"), []
    chain = replace(first, construct=lambda sat: built.append(sat) or first(sat)) + get("clique-to-vertex-cover")
    one, other = Sat(Formula(1, [[1]])), Sat(Formula(2, FULL[:3]))
    round_trip(chain, one, [1])
    assert built == [one]
    assert chain.backward(other, chain.forward(other, [1, 2])) == [1, 2]


def test_a_chain_is_pickled_without_the_instance_that_it_saw():
    chain = get(CHAINS[18])
    before = pickle.dumps(chain)
    chain(Sat(Formula(2, FULL)))
    assert pickle.dumps(chain) == before


def test_each_reduction_is_one_file_named_after_its_problems():
    files = {path.stem.replace("_", "-") for path in (Path(__file__).parents[3] / "reductions/classic").glob("*_to_*")}
    assert files == {reduction.name.replace("3", "three").replace("2", "two") for reduction in CLASSIC}
    for reduction in CLASSIC:
        assert reduction.name == f"{reduction.source.name}-to-{reduction.target.name}"
        assert reduction.paper
        assert variants(reduction.name) == [reduction]
    assert variants("classic") == list(CLASSIC)
    assert not set(CLASSIC) & set(ALL)
    with pytest.raises(p.InputError, match="did you mean sat-to-coloring"):
        get("sat-to-colouring")


def test_a_shortest_chain_is_found_if_there_is_one():
    assert chain_between(Sat, p.SetCover) + "+set-cover" == CHAINS[7]
    assert chain_between(Sat, p.HamiltonianPath) + "+hamiltonian-path" == CHAINS[19]
    assert chain_between(p.ExactCover, p.SteinerTree) == "exact-cover-to-steiner-tree"
    assert chain_between(p.Clique, Sat) is None
    assert chain_between(p.Clique, p.Clique) is None
    for reduction in CLASSIC:
        assert get(chain_between(Sat, reduction.target)).target is reduction.target


@pytest.mark.parametrize("reduction", [r for r in CLASSIC if r.source is Sat], ids=lambda reduction: reduction.name)
def test_long_clauses(reduction):
    formulas = [Sat(**fields) for fields in anatomy(Sat).carriers[0].structured(6, Random(0))]
    assert max(len(clause) for sat in formulas for clause in sat.formula.clauses) == 5
    verdicts = [check_laws(reduction, sat) for sat in formulas]
    assert {(verdict.status, verdict.source) for verdict in verdicts} == {("held", "yes"), ("held", "no")}
