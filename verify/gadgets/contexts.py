"""Contexts that tell two pieces apart. They are guessed from the rows that differ, and confirmed by the oracles."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, count, islice, zip_longest
from random import Random
from typing import NamedTuple

from problems import Problem, Vertex
from problems.local.media import Clauses
from problems.local.structure import Element, Structure
from problems.restrictions import admitted, unmet
from problems.vertices import label
from reductions.pieces.piece import Piece
from reductions.pieces.states import Row
from solvers import SolverFault, solve
from solvers.runtime.progress import Deadline, OutOfTime
from verify.gadgets.probes import Attached, Probes, assembled, small_pieces
from verify.gadgets.solving import optimum

_ROWS_READ = 12
_RANDOM_CONTEXTS = 60
_MOST_COPIES = 16  # of a probe. A weight may be any number.
_FIRST_TURN = 2  # seconds, for each oracle


class Pair(NamedTuple):
    before: Piece
    after: Piece
    merged: Mapping[Vertex, Vertex]
    """For each terminal that `after` lacks, the one that it has become."""


class Context(NamedTuple):
    """A `context` on the terminals, the instances that it makes with each piece, and their optima.

    An optimum is None if there is no solution, and 0 for a solution without costs. `confirmed_by` names the oracles.
    """

    context: Problem
    with_before: Problem
    with_after: Problem
    before: int | None
    after: int | None
    confirmed_by: list[str]


class _Guess(NamedTuple):
    probes: list[Attached]
    strength: int


def telling_contexts(pair: Pair, rows_by_offset: Sequence[Sequence[Row]], deadline: Deadline) -> list[Context]:
    """Two with different offsets, or one in which only one piece has a solution, or none if the search fails."""
    first: tuple[_Guess, int] | None = None
    for guess in _guesses(pair, rows_by_offset, deadline):
        offset = _offset(pair, guess, deadline)
        if offset == "one side":
            return [_confirmed(pair, _thinned(pair, guess, deadline), deadline)]
        if isinstance(offset, int) and first and offset != first[1]:
            return [_confirmed(pair, _thinned(pair, found, deadline), deadline) for found in (first[0], guess)]
        if isinstance(offset, int) and not first:
            first = (guess, offset)
    return []


def _guesses(pair: Pair, rows_by_offset: Sequence[Sequence[Row]], deadline: Deadline) -> Iterator[_Guess]:
    form, terminals = pair.before.form, pair.before.terminals
    yield _Guess([], 1)
    probes = Probes(form, deadline)
    in_turn = (row for rows in zip_longest(*rows_by_offset) for row in rows if row is not None)
    readers = [probes.reading(terminals, row) for row in islice(in_turn, _ROWS_READ)]
    for strength in _strengths(pair):
        yield from (_Guess(reader, strength) for reader in readers)
    random = Random(0)
    for _ in range(_RANDOM_CONTEXTS if terminals else 0):
        places = [random.sample(terminals, min(random.randint(1, 2), len(terminals))) for _ in terminals]
        yield _Guess([Attached(random.choice(list(small_pieces(form, at))), tuple(at)) for at in places], 1)


def _strengths(pair: Pair) -> Iterator[int]:
    """Doubling, until a probe outweighs all that the pieces cost."""
    form = pair.before.form
    weights = [
        [*piece.structure.sites.values(), *(link.weight for link in piece.structure.links)] for piece in pair[:2]
    ]
    enough = 4 * sum(map(abs, chain.from_iterable(weights))) if form.has_costs else 1
    if not (form.medium.adds_up_links and form.declared.score):
        enough = min(enough, _MOST_COPIES)
    yield from (2**power for power in range(max(enough, 1).bit_length()))


def _glued(pair: Pair, guess: _Guess) -> tuple[Structure, Structure, Structure]:
    """The context alone, and with each piece, as their instances would have them."""
    form = pair.before.form
    context = assembled(form, pair.before.terminals, guess.probes, guess.strength)
    context = context.renamed(_plain_names(pair, context))
    wholes = [pair.before.structure.glued(context), pair.after.structure.glued(context.renamed(pair.merged))]
    with_before, with_after = (
        form.medium.structure(form.medium.instance(whole, pair.before.colors)) for whole in wholes
    )
    return context, with_before, with_after


def _plain_names(pair: Pair, context: Structure) -> dict[Vertex, Vertex]:
    """c1, c2 and so on, or for variables the next numbers."""
    taken = {label(site) for piece in pair[:2] for site in piece.structure.sites}
    is_numbered = isinstance(pair.before.form.medium, Clauses)
    free = (name for i in count(1) if label(name := i if is_numbered else f"c{i}") not in taken)
    inner = [site for site in context.sites if site not in pair.before.terminals]
    return {site: Element(next(free)) if isinstance(site, Element) else next(free) for site in inner}


def _costs(pair: Pair, guess: _Guess, deadline: Deadline) -> list[int | None]:
    return [optimum(pair.before.form, whole, deadline) for whole in _glued(pair, guess)[1:]]


def _offset(pair: Pair, guess: _Guess, deadline: Deadline) -> int | str:
    form = pair.before.form
    if restrictions := admitted(form.problem):
        wholes = [form.medium.instance(whole, pair.before.colors) for whole in _glued(pair, guess)[1:]]
        if any(unmet(restrictions, whole) for whole in wholes):
            return "not admitted"
    before, after = _costs(pair, guess, deadline)
    if before is None or after is None:
        return "neither side" if before is after else "one side"
    return after - before


def _thinned(pair: Pair, guess: _Guess, deadline: Deadline) -> _Guess:
    """Without the probes that the offset does not need."""
    offset = _offset(pair, guess, deadline)
    for needless in guess.probes:
        fewer = guess._replace(probes=[attached for attached in guess.probes if attached is not needless])
        if _offset(pair, fewer, deadline) == offset:
            guess = fewer
    return guess


def _confirmed(pair: Pair, guess: _Guess, deadline: Deadline) -> Context:
    form = pair.before.form
    context, *wholes = (form.medium.instance(structure, pair.before.colors) for structure in _glued(pair, guess))
    optima = [None if cost is None else form.sign * cost for cost in _costs(pair, guess, deadline)]
    agreeing = [_agreeing(whole, value, deadline) for whole, value in zip(wholes, optima, strict=True)]
    both = [oracle for oracle in agreeing[0] if oracle in agreeing[1]] or [*agreeing[0], *agreeing[1]]
    return Context(context, wholes[0], wholes[1], optima[0], optima[1], both)


def _agreeing(instance: Problem, expected: int | None, deadline: Deadline) -> list[str]:
    """The oracles that find this optimum. They take turns of growing length, until one has finished."""
    finished: list[str] = []
    turn = _FIRST_TURN
    while not finished:
        for oracle in ("sat", "search"):
            result = solve(instance, oracle, time_limit=min(_FIRST_TURN if finished else turn, deadline.remaining()))
            if result.status == "unknown":
                continue
            found = None if result.status == "no" else result.value or 0
            if found != expected:
                raise SolverFault(
                    f"{oracle} finds the optimum {found} for a piece in a context, and its table {expected}"
                )
            finished.append(oracle)
        if not finished and not deadline.remaining():
            raise OutOfTime
        turn *= 4
    return finished
