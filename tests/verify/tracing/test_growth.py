"""Maps that keep every answer, but are no polynomial or no parameterized reductions."""

from dataclasses import replace
from functools import partial
from itertools import combinations, permutations
from math import comb

import pytest

import reductions
from problems import Clique, Graph, IndependentSet, Partition, Sat, SubsetSum, VertexCover
from reductions import Reduction
from reductions.catalog import family
from solvers import solve
from solvers.runtime.progress import Deadline
from tests.conftest import ROOT
from verify import assert_reduction, verify
from verify.climbing import growing
from verify.climbing.sources import Sources
from verify.instances.domain import Domain
from verify.names import resolve
from verify.running.batches import Terms
from verify.sampling.drawing import balanced
from verify.tracing.growth import MOST_STEPS, Curve, Point

NO_REDUCTIONS = f"{ROOT}/tests/cases/held/no_reductions.py"
FIRST_VARIANTS = [r for r in (*reductions.ALL, *reductions.CLASSIC) if r == reductions.get(family(r.name))]
WORK, IMAGE = "the construction's work looks exponential", "the image's size looks exponential"


@pytest.fixture(autouse=True)
def _fewer_steps(request, monkeypatch):
    if not request.node.get_closest_marker("slow"):
        monkeypatch.setattr("verify.tracing.growth.MOST_STEPS", 500_000)


def growth(reduction):
    domain = Domain.of(reduction)
    cores = [instance for _, instance in balanced(domain, 30, 0, lambda size: True, Terms())]
    return growing.measured(reduction, Sources(domain, cores), growing.SIZES, 60, Deadline())


def curve(work):
    """As the meter would count it, with some steps of overhead."""
    points = []
    for n in growing.SIZES:
        steps = 200 + 5 * n * n + int(work(n))
        points.append(Point(n, min(steps, MOST_STEPS), None if steps > MOST_STEPS else 1))
        if steps > MOST_STEPS:
            break
    return Curve(points)


@pytest.mark.parametrize("factor", [1, 10, 100, 400])
def test_polynomials_are_told_from_exponentials(factor):
    polynomials = [
        *(partial(pow, exp=degree) for degree in range(6)),
        *(partial(lambda k, n: comb(n, k), k) for k in range(7)),
        lambda n: comb(comb(n, 2), 3),
        lambda n: n**3 * (n > 40) / factor,
    ]
    exponentials = [
        lambda n: 2**n,
        lambda n: 1.3**n,
        lambda n: 2 ** comb(n, 2),
        lambda n: n**n,
        lambda n: comb(n, n // 2),
    ]
    found = [curve(lambda n, f=f: factor * f(n)).is_exponential("steps") for f in (*polynomials, *exponentials)]
    assert found == [False] * len(polynomials) + [True] * len(exponentials)


def after(work, problem=Clique):
    return Reduction("own", problem, problem, lambda source: [work(source), source][1])


def by_solving(source):
    return Clique(source.graph, 0 if solve(source).status == "yes" else source.graph.order + 1)


@pytest.mark.parametrize(
    ("reduction", "doubts"),
    [
        (after(lambda s: [1 for _ in permutations(s.graph.vertices)]), [WORK]),
        (after(lambda s: [1 for _ in combinations(s.graph.vertices, s.size)]), [WORK]),
        (after(lambda s: [1 for _ in combinations(s.graph.vertices, 4)]), []),
        (after(lambda s: [1 for _ in range(2**s.graph.order)] if s.graph.order < 9 else 0), []),
        (
            after(lambda s: [1 for _ in range(sum(s.numbers))], Partition),
            [WORK, f"{WORK} in the digits of the numbers"],
        ),
        (after(lambda s: [1 for _ in range(2 ** max(map(len, s.formula.clauses), default=0))], Sat), [WORK]),
        (Reduction("own", Clique, Clique, by_solving), ["the construction calls solve"]),
        (
            Reduction("own", Partition, SubsetSum, lambda s: SubsetSum((1,) * sum(s.numbers), 0)),
            [IMAGE, f"{IMAGE} in the digits of the numbers"],
        ),
    ],
    ids=["orders", "subsets", "quartic", "small cases", "unary work", "long clauses", "solve", "unary image"],
)
def test_what_growth_finds(reduction, doubts):
    assert growth(reduction).doubts == doubts


@pytest.mark.parametrize(
    ("name", "doubts"), [("exponential_time", [WORK, "only 2 fixed images came out"]), ("exponential_size", [IMAGE])]
)
@pytest.mark.slow
def test_what_is_no_polynomial_reduction_is_found(name, doubts):
    assert growth(resolve(f"{NO_REDUCTIONS}:{name}")[0]).doubts == doubts


@pytest.mark.parametrize(
    ("size", "grows"),
    [(lambda s: s.graph.order, True), (lambda s: 2**s.size, False), (lambda s: min(s.size + 9, s.graph.order), False)],
)
def test_the_new_parameter_is_followed_while_the_old_one_stays(size, grows):
    found = growth(Reduction("own", IndependentSet, VertexCover, lambda s: VertexCover(s.graph, size(s))))
    assert (found.parameter_grows, found.doubts, len(found.findings)) == (grows, [], grows)


def all_sums(source):
    sums = {0}
    for number in source.numbers:
        sums |= {total + number for total in sums}


def brute_force(source):
    subsets = (set(c) for k in range(source.graph.order + 1) for c in combinations(source.graph.vertices, k))
    return [all(u in subset or v in subset for u, v in source.graph.edges) for subset in subsets]


def cliques_of(source):
    return combinations(source.graph.vertices, source.size)


CUBIC = {"cubic": lambda s: all(len(s.graph.neighbors(v)) == 3 for v in s.graph.vertices)}


@pytest.mark.slow
@pytest.mark.parametrize(
    "reduction",
    [
        after(lambda s: [[0 for _ in range(300)] for _ in range(2**s.graph.order)]),
        after(all_sums, Partition),
        after(lambda s: any(all(s.graph.has_edge(*p) for p in combinations(c, 2)) for c in cliques_of(s))),
        replace(after(brute_force, VertexCover), requires=CUBIC),
    ],
    ids=["dear items", "all sums", "early exit", "cubic"],
)
def test_an_exponential_is_found_behind_a_large_factor_or_a_precondition(reduction, capfd):
    assert (growth(reduction).doubts, capfd.readouterr().err) == ([WORK], "")


def test_memory_that_runs_out_within_few_steps_is_a_doubt():
    def table(source):
        if max(source.numbers, default=0) > 2**40:
            raise MemoryError

    assert "the construction ran out of time or memory at numbers of 40 bits" in growth(after(table, Partition)).doubts


@pytest.mark.slow
def test_work_inside_c_that_does_not_end_is_a_doubt():
    report = verify(after(lambda source: sum(range(sum(source.numbers) ** 2)), Partition), examples=6, max_size=3)
    assert any("ran out of time or memory at numbers of" in doubt for doubt in report.doubts)


@pytest.mark.slow
def test_strict_is_unknown_if_growth_could_not_be_measured():
    small = replace(after(lambda source: None), requires={"small": lambda source: source.graph.order < 6})
    report = verify(small, examples=10, max_size=3, strict=True)
    assert (report.status, report.doubts) == ("unknown", ["growth could not be measured on enough sizes"])


def test_strict_turns_a_doubt_into_unknown():
    def decided(source):
        return Clique(Graph([]), int(solve(source).status == "no"))

    reduction, options = Reduction("own", Clique, Clique, decided), {"examples": 30, "max_size": 3}
    report = verify(reduction, **options)
    assert (report.status, report.caveats) == ("held", ["only 2 fixed images came out", "the construction calls solve"])
    with pytest.raises(AssertionError, match=r"unknown .*calls solve"):
        assert_reduction(reduction, strict=True, **options)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "code"), [("exponential_time", 3), ("exponential_size", 3), ("parameter_grows", 0)])
def test_the_command_line_under_strict(bnsl, monkeypatch, name, code):
    if code:  # the climb would wait for the exponential until its time is up; growth is measured in any case
        monkeypatch.setattr("verify.sampling.run._RUN_SECONDS", 5)
    result = bnsl("verify", f"{NO_REDUCTIONS}:{name}", "--strict", "--examples", 30)
    assert (result.code, "new parameter grows" in result.out) == (code, name == "parameter_grows")
    assert ("looks exponential" in " ".join(result.out.split())) == bool(code)


@pytest.mark.slow
@pytest.mark.parametrize("reduction", FIRST_VARIANTS, ids=lambda reduction: reduction.name)
def test_no_shipped_reduction_raises_a_doubt_at_any_size(reduction):
    found = growth(reduction)
    assert (found.doubts, found.by_size.points[-1].size >= 20) == ([], True)
