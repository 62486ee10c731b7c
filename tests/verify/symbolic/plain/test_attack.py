"""Which instances the attack on locality tries, and when it refuses a construction."""

from collections import Counter
from dataclasses import replace
from types import SimpleNamespace

import pytest

import reductions
from problems import Clique, Instance, MulticoloredClique, SetCover
from solvers.runtime import progress
from solvers.runtime.progress import Deadline
from verify.laws.checking import Verdict
from verify.running.batches import Terms
from verify.symbolic.locality import NotLocal
from verify.symbolic.plain import attack
from verify.symbolic.plain.attack import Attack, Effort, samples
from verify.symbolic.proof import Proof
from verify.symbolic.universe import universe

CLIQUE = reductions.get("clique")
PATH = [(0, 2), (1, 2)]
LITTLE = Effort(every_instance=3)


@pytest.fixture
def few_samples(monkeypatch):
    """The only family is a path, and the laws hold unless `script` says otherwise."""

    def check(terms, reduction, instance):
        script.checked.append((reduction, terms.deadline.remaining()))
        script.now += script.seconds_per_check
        return Verdict(instance, "counterexample", law="sound") if script.breaks(instance) else Verdict(instance)

    script = SimpleNamespace(checked=[], now=0, seconds_per_check=0, breaks=lambda _: False)
    monkeypatch.setattr(attack, "families", lambda _: [PATH])
    monkeypatch.setattr(Terms, "check", check)
    monkeypatch.setattr(progress, "monotonic", lambda: script.now)
    return script


def attacked(construct, size, problem=Clique, seconds=None, parameter=2, effort=LITTLE):
    """The untested branches, and the number of instances tested."""
    reduction = replace(CLIQUE, source=problem, construct=construct)
    proof = Proof(reduction.name, size, parameter, None)
    space = universe(problem, size, parameter)
    assert Attack(reduction, Deadline(seconds), proof, effort).run(space).universe is space
    return proof.untested, proof.tested


def asking(threshold):
    return Instance({}, None, threshold)


def counting(source):
    return asking(len(source.graph.edges))


def degrees(present):
    return tuple(sorted(Counter(end for fact in present for end in fact).values()))


def test_up_to_10_facts_every_instance_is_a_sample():
    assert len(set(map(frozenset, samples(universe(Clique, 5, 2))))) == 2**10


@pytest.mark.parametrize(
    ("problem", "size", "classes"), [(Clique, 4, 11), (SetCover, 2, 7), (MulticoloredClique, 4, 7)]
)
def test_beyond_that_the_samples_end_with_every_class(few_samples, monkeypatch, problem, size, classes):
    space = universe(problem, size, 2)
    monkeypatch.setattr(attack, "families", lambda _: [])
    tried = list(samples(space, LITTLE._replace(every_class=len(space.facts))))
    without = list(samples(space, LITTLE._replace(every_class=len(space.facts) - 1)))
    added = tried[len(without) :]
    assert len(set(map(frozenset, added))) == len(added) == classes
    assert all(present <= set(space.facts) for present in added)


def test_every_number_of_facts_and_two_namings_of_each_family_are_samples(few_samples):
    *drawn, plain, renamed = samples(universe(Clique, 8, 2), Effort(every_count=28, thorough=28))
    assert set(map(len, drawn)) == set(range(29))
    assert plain == {frozenset("13"), frozenset("23")} != renamed
    assert degrees(renamed) == (1, 1, 2)


def test_a_large_universe_gets_a_spread_of_densities_and_one_naming(few_samples):
    *drawn, plain = samples(universe(Clique, 48, 2))
    assert sorted(map(len, drawn)) == [0, 1, 3, 141, 564, 846, 1127, 1128]
    assert plain == {frozenset("13"), frozenset("23")}


def test_the_samples_and_the_classes_of_all_smaller_sizes_are_tested(few_samples):
    assert attacked(CLIQUE.construct, 3) == ([], 8 + 1 + 1 + 2)
    assert attacked(lambda _: asking(0), 4, MulticoloredClique)[1] == 10 + 2 + 7 + 1 + 2
    assert attacked(CLIQUE.construct, 3, effort=LITTLE._replace(every_smaller_class=0)) == ([], 8 + 1 + 1)


def test_a_branch_is_untested_unless_every_instance_was_tried(few_samples):
    def construct(source):
        return asking(1 if len(source.graph.edges) == 99 else 0)

    assert attacked(construct, 3)[0] == []
    assert [branch.finding for branch in attacked(construct, 4)[0]] == [
        "`len(source.graph.edges) == 99` was never true"
    ]


def test_a_large_universe_is_watched_until_no_branch_is_left(few_samples, monkeypatch):
    def watched(clean_after, bound):
        runs = []
        watch = SimpleNamespace(run=runs.append, untested=lambda: [0] * (len(runs) < clean_after), size_path=set)
        monkeypatch.setattr(attack, "Watch", lambda _: watch)
        attacked(lambda _: asking(0), 4, effort=LITTLE._replace(thorough=bound))
        return len(runs)

    assert [watched(1, 5), watched(9, 5), watched(99, 5), watched(1, 6)] == [8, 16, 24, 25]


def test_the_first_instance_that_breaks_locality_is_shown(few_samples):
    with pytest.raises(NotLocal, match=r't is 0 for one instance, but 3 for the fullest, on \{.*"edges": \[\]'):
        attacked(counting, 3)


def test_an_instance_that_also_breaks_a_law_is_preferred(few_samples):
    few_samples.breaks = lambda instance: len(instance.graph.edges) == 2
    with pytest.raises(NotLocal, match=r"t is 2 .* also a counterexample to law 2"):
        attacked(counting, 3, seconds=4)
    assert few_samples.checked[0] == (
        replace(CLIQUE, construct=counting, forward=None, backward=None, promises=None),
        4,
    )


def test_the_look_for_a_counterexample_ends_with_its_time(few_samples):
    few_samples.seconds_per_check = 100
    with pytest.raises(NotLocal):
        attacked(counting, 3)
    assert len(few_samples.checked) == 1


def test_a_long_instance_is_not_printed(few_samples):
    def construct(source):
        return asking(int(len(source.graph.edges) == 299))

    with pytest.raises(NotLocal, match="on an instance with 299 facts"):
        attacked(construct, 25, effort=Effort(every_count=0))


def test_a_fault_at_a_smaller_size_counts_unless_that_size_is_a_special_case(few_samples):
    def without_a_branch(source):
        return asking(len(source.graph.edges) * {2: 1}.get(source.graph.order, 0))

    def with_a_branch(source):
        return counting(source) if source.graph.order == 2 else asking(0)

    with pytest.raises(NotLocal, match=r'"vertices": \["1", "2"\]'):
        attacked(without_a_branch, 3)
    assert attacked(with_a_branch, 3)[0] == []


def test_a_construction_may_fail_at_a_smaller_size(few_samples):
    assert attacked(lambda source: asking(0 // source.graph.order), 3) == ([], 8 + 1 + 2)


def test_classes_are_listed_up_to_7_vertices_and_at_smaller_sizes_up_to_4_sets():
    def facts(problem, size):
        return len(universe(problem, size, 2).facts)

    assert facts(Clique, 7) <= Effort().every_class < facts(Clique, 8)
    assert facts(SetCover, 4) <= Effort().every_smaller_class < facts(SetCover, 5)


def test_a_single_colour_class_has_no_edges_to_try(few_samples):
    assert attacked(lambda _: asking(0), 3, MulticoloredClique, parameter=1) == ([], 4)
