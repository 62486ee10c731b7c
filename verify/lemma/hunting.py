"""Looks for a counterexample where the lemma has failed. It only suggests sources; the ordinary laws judge them.

A mistake in one gadget often shows only once there are enough of them to pay for it. So it is repeated, at length.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, product
from random import Random

from problems import InputError, Problem, Vertex
from problems.local.form import Form, form_of, why_not_local
from problems.local.media import Clauses, Edges, NonEdges
from problems.local.structure import Structure
from problems.shapes.anatomy import anatomy
from reductions import Reduction
from reductions.pieces.states import State
from solvers.runtime.progress import Deadline, OutOfTime, Share
from verify.gadgets.probes import Probes, assembled
from verify.gadgets.solving import optimum
from verify.instances.domain import Domain
from verify.laws.checking import Verdict, check_laws
from verify.lemma.failure import NoWitness
from verify.lemma.templates import Match, link_matches
from verify.sampling.run import verify

_DIRECTED_SHARE = 0.6  # of the time. The rest goes to `verify`.
_INSTANCE_SECONDS = 1.5
_COPIES = (2, 4, 12, 40, 150, 600)
_RANDOM_SOURCES = 60
_FAR = 10**6  # a parameter that leaves room for anything


def hunt(
    reduction: Reduction, parameter: int | None, failure: NoWitness, seconds: float, deadline: Deadline
) -> Verdict | None:
    """A source on which the construction fails, or breaks law 1 or 2. With a `parameter`, only one that has it."""
    bare = only_for(parameter, replace(reduction, forward=None, backward=None, promises=None, optimum=None))
    directed = Share(deadline, _DIRECTED_SHARE * seconds)
    with suppress(OutOfTime):
        for source in _sources(bare, parameter, failure, directed):
            directed.tick()
            verdict = check_laws(bare, source, time_limit=min(_INSTANCE_SECONDS, directed.remaining()), budget=0.2)
            if verdict.failed:
                return verdict
    deadline.tick()
    return verify(bare, time_limit=min((1 - _DIRECTED_SHARE) * seconds, deadline.remaining())).failure


def only_for(parameter: int | None, reduction: Reduction) -> Reduction:
    if parameter is None:
        return reduction
    has_it = {f"the parameter is {parameter}": lambda source: anatomy(type(source)).parameter(source) == parameter}
    return replace(reduction, requires={**reduction.requirements, **has_it})


def _sources(reduction: Reduction, parameter: int | None, failure: NoWitness, deadline: Deadline) -> Iterator[Problem]:
    if why_not_local(reduction.source):
        return
    form, domain = form_of(reduction.source, parameter), Domain.of(reduction)
    if not isinstance(form.medium, Edges | NonEdges | Clauses):
        return
    seen = set()
    for structure in _Suggestions(form, failure, deadline).structures():
        key = (len(structure.sites), structure.links)
        if key not in seen:
            seen.add(key)
            for value in [parameter] if parameter is not None else _parameters(form, structure, deadline):
                with suppress(InputError):
                    if domain.holds(source := form.medium.instance(structure, value)):
                        yield source


def _parameters(form: Form, structure: Structure, deadline: Deadline) -> list[int | None]:
    """To either side of the optimum, and far from it."""
    if not form.medium.parts.parameters:
        return [None]
    try:
        least = optimum(form, structure, Share(deadline, _INSTANCE_SECONDS))
    except OutOfTime:
        deadline.tick()
        return []
    near = [] if least is None else [form.sign * (least - 1), form.sign * least]
    far = [_FAR, 0, -_FAR] if len(structure.sites) <= 4 or least is None else []
    is_signed = form.medium.parts.parameters[0].is_signed  # as in all runs, only then are negative values tried
    return [value for value in (*near, *far) if value >= 0 or is_signed]


class _Suggestions:
    """Sources without their parameter, as the sites 1, 2, … and the source's own links."""

    def __init__(self, form: Form, failure: NoWitness, deadline: Deadline) -> None:
        self._form, self._failure, self._deadline = form, failure, deadline
        self._random = Random(0)
        matches = link_matches(form.medium)
        if isinstance(form.medium, Clauses) and not matches:  # clauses of any length
            matches = [
                Match("clause", parts) for parts in [(1,), (-1,), (1, -2), (1, 2, 3), (-1, -2, -3), (1, 2, 3, 4)]
            ]
        own_kind = "non_edge" if isinstance(form.medium, NonEdges) else "edge"
        self._matches = [match for match in matches if match.kind in (own_kind, "arc", "clause")]
        self._suspect = failure.match or self._matches[0]

    def structures(self) -> Iterator[Structure]:
        for structure in self._unnumbered():
            yield structure.renamed({site: number for number, site in enumerate(structure.sites, 1)})

    def _unnumbered(self) -> Iterator[Structure]:
        yield from (Structure(dict.fromkeys(range(n), 1), ()) for n in range(4))
        suspects = [self._pinned(self._suspect), self._alone(self._suspect)]
        yield from suspects
        for match in self._matches:
            yield from (self._alone(match), _repeated(self._alone(match), 2, range(match.site_count)))
        small = [self._random_source() for _ in range(_RANDOM_SOURCES)]
        yield from (_repeated(suspect, 2, shared) for suspect in suspects for shared in self._ways_to_share())
        yield from small
        obstacles = [Structure({}, ()), *[source for source in small if self._has_no_solution(source)][:2]]
        for pair, obstacle in product(
            self._pairs(), obstacles[1:2]
        ):  # what they save together may pay for the obstacle
            yield _repeated(pair, _COPIES[1], ()).glued(obstacle.renamed(_apart(obstacle, "other")))
        for copies in _COPIES:
            for suspect, shared in product([*suspects, self._alone(self._matches[0])], self._ways_to_share()):
                many = _repeated(suspect, copies, shared)
                yield from (many.glued(obstacle.renamed(_apart(obstacle, "other"))) for obstacle in obstacles)
                for obstacle in obstacles[1:]:  # and at each of its sites, as if that were the suspect's shared one
                    yield obstacle.glued(
                        *(many.renamed(_apart(many, v) | dict.fromkeys(shared[:1], v)) for v in obstacle.sites)
                    )

    def _pairs(self) -> Iterator[Structure]:
        """Two of the widest links, on the same sites."""
        width = max(match.site_count for match in self._matches)
        widest = [self._alone(match) for match in self._matches if match.site_count == width]
        return (first.glued(second) for first, second in combinations(widest, 2))

    def _ways_to_share(self) -> list[Sequence[int]]:
        """No site of the suspect, each one, or all."""
        positions = range(self._suspect.site_count)
        return [(), *((position,) for position in positions), positions]

    def _alone(self, match: Match) -> Structure:
        links = (match.link,) if match in self._matches else ()
        return Structure(dict.fromkeys(range(match.site_count), 1), links)

    def _pinned(self, match: Match) -> Structure:
        """With what holds its sites to the failing row."""
        alone, row = self._alone(match), self._failure.row
        if len(row) != match.site_count or self._form.counts or self._form.kept:
            return alone
        probes = Probes(self._form, self._deadline).reading(list(alone.sites), tuple(map(State, row)))
        pins = assembled(self._form, list(alone.sites), probes, strength=2 if self._form.has_costs else 1)
        return alone.glued(pins._replace(links=tuple(link._replace(weight=1) for link in pins.links)))

    def _random_source(self) -> Structure:
        sites = range(self._random.randint(2, 5))
        links = []
        for _ in range(self._random.randint(1, 3 * len(sites))):
            match = self._random.choice([*self._matches, *[self._suspect] * (self._suspect in self._matches)])
            if match.site_count <= len(sites):
                links.append(match.link.renamed(dict(enumerate(self._random.sample(sites, match.site_count)))))
        return Structure(dict.fromkeys(sites, 1), tuple(links))

    def _has_no_solution(self, source: Structure) -> bool:
        return optimum(self._form, source, self._deadline) is None


def _repeated(source: Structure, copies: int, shared: Sequence[int]) -> Structure:
    """The copies have these sites in common."""
    kept: dict[Vertex, Vertex] = {site: site for site in shared}
    return source.glued(*(source.renamed(_apart(source, copy) | kept) for copy in range(1, copies)))


def _apart(source: Structure, mark: object) -> dict[Vertex, Vertex]:
    return {site: (mark, site) for site in source.sites}
