"""`prove`, its locality law and its symmetry breaking."""

from dataclasses import replace
from functools import cache
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reductions
from problems import Clique, HamiltonianPath, InputError, Instance, MulticoloredClique, SetCover, edge
from problems.formats import to_json
from problems.shapes.isomorphism import Frame, graphs
from solvers.sat.engine import Session
from solvers.sat.formula import Formula
from tests.brute_force import LONG, subsets
from verify import NotLocal, check_laws, prove, search
from verify.mutants import MUTANTS
from verify.mutants.mutant import rebuilt
from verify.symbolic.plain.attack import locality_fault
from verify.symbolic.symmetry import keep_leaders
from verify.symbolic.universe import universe

LOCAL = [reduction for reduction in reductions.ALL if reduction.source is not Instance]
# Per source problem, sizes and parameters. The first is small enough to try every labelled instance.
CASES = {
    "set-cover": [(3, 1), (0, 0), (1, 0), (1, 1), (2, 1), (3, 2), (3, 5)],
    "clique": [(4, 3), (0, 0), (0, 1), (2, 2), (3, 4), (5, 3), (5, 4)],
    "hamiltonian-path": [(4, None), (0, None), (1, None), (2, None), (5, None)],
    "clique-cover": [(4, 3), (0, 3), (3, 3), (4, 4), (6, 3)],
    "multicolored-clique": [(4, 2), (0, 0), (0, 1), (2, 1), (3, 3), (6, 3)],
    "multicolored-independent-set": [(4, 2), (0, 0), (0, 1), (2, 1), (3, 3), (6, 3)],
}
# In these cases one certificate serves all instances, or none has any, so a DRAT proof would check nothing.
CERTIFIED_LAWS = {
    "set-cover": {(0, 0): [], (1, 0): ["sound"]},
    "clique": {(0, 0): [], (0, 1): ["sound"], (3, 4): ["sound"]},
    "hamiltonian-path": {(0, None): [], (1, None): []},
    "clique-cover": {(0, 3): [], (4, 3): ["sound"]},
    "multicolored-clique": {(0, 0): [], (0, 1): ["sound"], (2, 1): []},
    "multicolored-independent-set": {(0, 0): [], (0, 1): ["sound"], (2, 1): []},
}
by_name = {"ids": lambda item: item.name}


def local_variants(quick):
    """All of them, and those that are not named are left to the slow suite."""
    quick = [reductions.get(name).name for name in quick]
    return [pytest.param(each, marks=() if each.name in quick else pytest.mark.slow, id=each.name) for each in LOCAL]


@cache
def fullest_image(name, size, parameter):
    reduction = reductions.get(name)
    space = universe(reduction.source, size, parameter)
    return reduction(space.build(space.facts))


@pytest.mark.parametrize("reduction", local_variants(quick=CASES))
def test_locality_on_every_small_instance(reduction):
    for size, parameter in CASES[reduction.source.name]:
        space = universe(reduction.source, size, parameter)
        if len(space.facts) <= 10:
            fullest = fullest_image(reduction.name, size, parameter)
            for present in subsets(space.facts):
                assert locality_fault(fullest, present, reduction(space.build(present))) is None


@pytest.mark.parametrize("reduction", local_variants(quick=["clique"]))
@given(data=st.data())
def test_locality_on_random_instances(reduction, data):
    parameter = None if reduction.source is HamiltonianPath else data.draw(st.sampled_from([3, 4]))
    size = 2 * (parameter or 4)
    space = universe(reduction.source, size, parameter)
    present = {fact for fact in space.facts if data.draw(st.booleans())}
    fullest = fullest_image(reduction.name, size, parameter)
    assert locality_fault(fullest, present, reduction(space.build(present))) is None


@pytest.mark.parametrize("reduction", local_variants(quick=CASES))
@pytest.mark.parametrize("symmetry", [True, False])
def test_every_variant_is_proved_with_checked_refutations(reduction, symmetry):
    for size, parameter in CASES[reduction.source.name]:
        proof = prove(reduction, size, parameter, certify=True, symmetry=symmetry)
        assert (proof.status, proof.symmetry) == ("proved", symmetry)
        laws = CERTIFIED_LAWS[reduction.source.name].get((size, parameter), ["complete", "sound"])
        assert list(proof.refutations) == laws


@pytest.mark.parametrize("name", CASES)
def test_behind_a_plain_function_the_same_rules_are_proved_assuming_locality(name):
    rules = reductions.get(name)
    proof = prove(replace(rules, construct=lambda source: rules(source)), *CASES[name][0])
    assert (proof.status, proof.assumes, proof.tested > 0) == ("proved", ["locality"], True)


@pytest.mark.parametrize(
    ("name", "size", "parameter", "facts"),
    [
        ("clique", 16, 3, 120),
        ("clique", 12, 4, 66),
        pytest.param("multicolored-clique", 16, 4, 96, marks=pytest.mark.slow),
        ("clique-cover", 9, 3, 36),
        ("hamiltonian-path", 8, None, 28),
        ("set-cover", 8, 3, 64),
        ("multicolored-independent-set", 16, 4, 96),
        ("multicolored-independent-set+embedding", 6, 3, 12),
    ],
)
def test_sizes_beyond_enumeration(name, size, parameter, facts):
    proof = prove(reductions.get(name), size, parameter)
    assert (proof.status, proof.instances) == ("proved", 2**facts)


def has_counterexample(reduction, size, parameter, symmetric):
    """By the exhaustive search where its range is the same, and else by trying every labelled instance.

    The search tries one naming per class, which is the same range only if the construction ignores names.
    """
    space = universe(reduction.source, size, parameter)
    is_sized_alike = not issubclass(reduction.source, SetCover) and "multicolored" not in reduction.source.name
    if not is_sized_alike or (not symmetric and len(space.facts) <= 10):
        return any(check_laws(reduction, space.build(present)).failed for present in subsets(space.facts))
    return bool(search(reduction, size, min_size=size, parameters=None if parameter is None else [parameter]).failure)


CONSTRUCTIONS = [m for m in MUTANTS if m.reduction.promises is None and m.reduction.source is not Instance]


@pytest.mark.parametrize("mutant", CONSTRUCTIONS, **by_name)
@pytest.mark.slow
def test_prove_and_search_agree_on_the_mutants(mutant, bnsl):
    reduction, statuses = mutant.reduction, set()
    if mutant.name.endswith("empty-set-scores-0"):  # an entry that vanishes with its last parent is not local
        with pytest.raises(NotLocal):
            prove(reduction, 4, 2)
        return
    for size, parameter in CASES[reduction.source.name]:
        proofs = [prove(reduction, size, parameter, symmetry=symmetry) for symmetry in (True, False)]
        assert proofs[0].status == proofs[1].status, (size, parameter)
        if LONG or proofs[0].facts != 12:
            assert (proofs[0].status == "counterexample") == has_counterexample(
                reduction, size, parameter, proofs[0].symmetry
            )
        if proofs[0].failure:
            assert bnsl("check", mutant.name, "-", stdin=to_json(proofs[0].counterexample)).code == 1
        statuses.add(proofs[0].status)
    assert ("counterexample" in statuses) != mutant.equivalent


def test_a_counterexample_is_shrunk():
    mutant = next(m for m in MUTANTS if m.name == "clique~no-e2")
    graph = prove(mutant.reduction, 14, 3).counterexample.graph
    assert graph.order <= 6
    assert len(graph.edges) == 3


@pytest.mark.parametrize(("step", "law"), [(0, "complete"), (1, "sound")])
def test_a_fault_that_depends_on_names_is_not_hidden_by_symmetry_breaking(step, law):
    clique, last = reductions.get("clique"), edge("5", "6")

    def construct(source):
        image = clique.construct(source)
        return rebuilt(image, [e._replace(score=2 * step) if last in e.because else e for e in image.entries])

    proof = prove(replace(clique, construct=construct), 6, 3)
    assert (proof.status, proof.symmetry, proof.failure.law) == ("counterexample", False, law)


@pytest.mark.parametrize(
    ("problem", "size", "parameter", "shape"),
    [(Clique, 5, 0, Frame((5,), True)), (SetCover, 3, 0, Frame((3, 3))), (MulticoloredClique, 6, 3, Frame((2, 2, 2)))],
)
def test_symmetry_breaking_keeps_an_instance_of_every_class(problem, size, parameter, shape):
    from problems.shapes.isomorphism import _canonical

    space, formula = universe(problem, size, parameter), Formula()
    holds = {fact: formula.fresh() for fact in space.facts}
    keep_leaders(formula, space, holds)
    number = {v: i for i, v in enumerate(v for group in space.groups for v in group)}
    kept = []
    with Session(formula) as session:
        for model in islice(iter(session.solve, None), 5000):
            masks = [0] * len(number)
            for u, v in (fact for fact, x in holds.items() if x in model):
                masks[number[u]] |= 1 << number[v]
                masks[number[v]] |= 1 << number[u]
            kept.append(_canonical(tuple(masks), shape.colors()))
            formula.add([-x if x in model else x for x in holds.values()])
    assert len(set(kept)) == sum(1 for _ in graphs(shape))
    assert len(kept) < 2 ** len(holds) / 4


@pytest.mark.parametrize("name", ["feedback-edge-set", "multicolored-clique+feedback-edge-set"])
def test_prove_says_why_it_stops_where_locality_fails(name):
    with pytest.raises(NotLocal, match="ℓ⁺ depends on the whole instance"):
        prove(reductions.get(name), 4, 2)


def test_missing_provenance_is_caught():
    clique = reductions.get("clique")

    def construct(source):
        image = clique.construct(source)
        return rebuilt(image, [entry._replace(because=()) for entry in image.entries])

    with pytest.raises(NotLocal, match="is missing although"):
        prove(replace(clique, construct=construct), 5, 3)


def test_a_time_limit_gives_unknown_and_bad_sizes_are_refused():
    assert prove(reductions.get("clique"), 6, 3, time_limit=0).status == "unknown"
    with pytest.raises(InputError, match="do not split into 3 equal classes"):
        prove(reductions.get("multicolored-clique"), 7, 3)
    with pytest.raises(InputError, match="--parameter"):
        prove(reductions.get("clique"), 7)
