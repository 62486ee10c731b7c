"""Different random instances from Hypothesis, half of each answer if that many can be found."""

import json
import os
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, TypeAlias

from problems import Problem
from problems.formats import to_json
from problems.library import is_shipped_problem
from problems.shapes.anatomy import anatomy
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.progress import Deadline
from verify.instances.boundary import quick_answer, random_size
from verify.instances.domain import Domain
from verify.instances.listing import first_listed
from verify.reports.report import PATIENCE
from verify.running.batches import Terms

Sized: TypeAlias = tuple[int, Problem]
_FRUITLESS, _FRUITLESS_WALKS = 300, 40
_PAIRS = 3  # per draw
_ORACLE_SHARE = 0.1  # of an instance's time, to learn its answer while drawing


class _Enough(BaseException):
    """Stops Hypothesis, which would treat an ordinary exception as a failure."""


def key(instance: Problem) -> Hashable:
    """Instances that differ only in their names count as one, unless the problem lists them itself."""
    shapes = anatomy(type(instance))
    return json.dumps(to_json(instance)) if shapes.lists_itself or shapes.obstacle else shapes.form(instance)


class QuickOracle:
    """The answers of instances, as far as they come quickly."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._answers: dict[Hashable, bool | None] = {}
        self.too_slow: list[Sized] = []

    def takes(self, size: int) -> bool:
        return sum(slow <= size for slow, _ in self.too_slow) < PATIENCE

    def answer(self, size: int, instance: Problem) -> bool | None:
        name: Hashable = instance if is_shipped_problem(type(instance)) else key(instance)
        if name not in self._answers and self.takes(size):
            seconds = min(_ORACLE_SHARE * self._terms.seconds, self._terms.allowance())
            self._answers[name] = None
            with suppress(Exception, SystemExit):  # the laws meet it again, and report it with its instance
                with suppress(Stopped):
                    self._answers[name] = within(2 * seconds, "solver", quick_answer, instance, seconds)
                if self._answers[name] is None:
                    self.too_slow.append((size, instance))
        return self._answers.get(name)


def balanced(domain: Domain, count: int, seed: int, takes: Callable[[int], bool], terms: Terms) -> list[Sized]:
    from verify import strategies

    quick_oracle, size_of = QuickOracle(terms), domain.anatomy.size
    found: dict[bool | None, dict[Hashable, Sized]] = {None: {}, False: {}, True: {}}
    wanted = {None: PATIENCE, False: count // 2, True: count - count // 2}

    def keep(drawn: Iterable[Sized]) -> list[int]:
        """Returns how many of each answer are there."""
        for size, instance in drawn:
            if takes(size) and domain.holds(instance):
                found[quick_oracle.answer(size, instance)][key(instance)] = size, instance
        return [min(len(found[side]), wanted[side]) for side in (False, True)]

    def draw(strategy: Any, progress: Callable[[list[int]], int], goal: int, patience: int = _FRUITLESS) -> None:
        if progress(keep([])) < goal:
            _draw(strategy, lambda drawn: progress(keep(drawn)), goal, patience, seed, terms.deadline)

    def sized(instances: Iterable[Problem]) -> list[Sized]:
        return [(size_of(instance), instance) for instance in instances]

    def walks(least: int, most: int, oracle: Callable[[Problem], bool | None]) -> Any:
        most = max((size for size in range(most + 1) if takes(size)), default=0)
        return strategies.boundaries(domain, oracle, min(least, most), most, pairs=_PAIRS).map(sized)

    if domain.is_listed:
        if listed := [pair for pair in first_listed(domain) if takes(pair[0]) and domain.holds(pair[1])]:
            draw(strategies.one_of_many(range(len(listed))).map(lambda i: [listed[i]]), sum, count)
    else:
        usual = random_size(domain)
        for least, most, share in ((0, usual, wanted[False]), (usual, 2 * usual, count // 4)):
            draw(walks(least, most, lambda i: quick_oracle.answer(size_of(i), i)), min, share, _FRUITLESS_WALKS)
        draw(walks(0, usual, lambda instance: None), lambda _: min(sum(map(len, found.values())), count), count)
    # Those without an answer come first: the run has to show whether they fail or are too slow.
    found[None] = {key(instance): (size, instance) for size, instance in quick_oracle.too_slow} | found[None]
    shares = [(list(found[side].values()), share) for side, share in wanted.items()]
    chosen = [pair for drawn, share in shares for pair in drawn[:share]]
    return (chosen + [pair for drawn, share in reversed(shares) for pair in drawn[share:]])[:count]


@cache
def warm_up() -> None:
    """Hypothesis is slow to start. After this, forks need not each pay for that."""
    from verify.strategies import graphs

    _draw(graphs(min_vertices=3), lambda graph: int(bool(graph.edges)), 1, _FRUITLESS, 0, Deadline())


def _draw(strategy: Any, keep: Callable[[Any], int], count: int, patience: int, seed: int, deadline: Deadline) -> None:
    """Until `keep` says that it has `count`, or has had no use for `patience` draws in a row."""
    import hypothesis

    kept = deque([-1], maxlen=patience)

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=10 * count + 100,  # repeated instances do not count, so more are drawn
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def collect(drawn: Any) -> None:
        kept.append(keep(drawn))
        if kept[-1] >= count or kept[-1] == kept[0] or not deadline.remaining():
            raise _Enough

    with suppress(_Enough), _no_cache_folder():
        collect()


@contextmanager
def _no_cache_folder() -> Iterator[None]:
    """Hypothesis would make one in the working folder. It does without if it cannot."""
    from hypothesis.configuration import set_hypothesis_home_dir, storage_directory

    before: Any = storage_directory(intent_to_write=False)
    set_hypothesis_home_dir(os.devnull)
    try:
        yield
    finally:
        set_hypothesis_home_dir(getattr(before, "path", before))  # older versions give the path itself
