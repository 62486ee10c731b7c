"""Small pieces that hold terminals to a state, such as a leaf for Vertex Cover. They are found, not known.

Nothing rests on them: they only suggest contexts and instances, which the oracles then solve.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, count, islice, pairwise, product
from typing import NamedTuple

from problems import Gadget, Vertex
from problems.local.evaluation import cost_of
from problems.local.form import Form
from problems.local.media import Edges, Memberships, NonEdges
from problems.local.structure import Element, Link, Structure
from problems.shapes.anatomy import per_class
from reductions.pieces.piece import Piece
from reductions.pieces.states import Row, State, Symmetry, joined_outside, outside_counts, renumbered, rows_of
from solvers.runtime.progress import Deadline
from verify.gadgets.solving import best_per_row

_MOST_PER_SIZE = 120  # probes with so many inner sites and so many links
_FEW_SOLUTIONS = 32  # these are tried one by one


class Probe(NamedTuple):
    piece: Piece
    allows: frozenset[Row]
    """The rows that it shows to the other side at no extra cost."""


class Attached(NamedTuple):
    probe: Piece
    at: tuple[Vertex, ...]


@per_class
def _found_for(problem: type) -> dict[Hashable, list[Probe]]:
    """By the values, as the colours may be any number, and the terminals' sorts. No piece or instance has a say."""
    return {}


class Probes:
    def __init__(self, form: Form, deadline: Deadline) -> None:
        self._form, self._deadline = form, deadline

    def reading(self, terminals: Sequence[Vertex], row: Row) -> list[Attached]:
        """Probes that allow this row, and together as few others as they can."""
        chosen = []
        allowed = {}
        for t, state in zip(terminals, row, strict=True):
            probe = self._tightest([t], [state])
            chosen.append(Attached(probe.piece, (t,)))
            allowed[t] = {single[0][:2] for single in probe.allows}
        for (s, first), (t, second) in combinations(zip(terminals, row, strict=True), 2):
            if len(allowed[s]) > 1 or len(allowed[t]) > 1 or self._form.kept:
                left = {
                    pair
                    for pair in rows_of(self._form, [s, t])
                    if pair[0][:2] in allowed[s] and pair[1][:2] in allowed[t]
                }
                probe = self._tightest([s, t], [first, second], frozenset(left))
                if not left <= probe.allows:
                    chosen.append(Attached(probe.piece, (s, t)))
        return [attached for attached in chosen if attached.probe.structure.links]

    def _tightest(self, at: Sequence[Vertex], states: Sequence[State], among: frozenset[Row] | None = None) -> Probe:
        known = self._different(tuple([isinstance(t, Element) for t in at]))
        row = renumbered(self._form, states)
        fitting = [probe for probe in known if row in probe.allows]
        fitting = fitting or [probe for probe in known if not probe.piece.structure.links]
        return min(fitting, key=lambda probe: len(probe.allows if among is None else probe.allows & among))

    def _different(self, sorts: tuple[bool, ...]) -> list[Probe]:
        """One for each set of rows, those with few links first."""
        found, case = _found_for(self._form.problem), (tuple(self._form.costs), sorts)
        if case not in found:
            terminals = [_site("terminal", i, is_element) for i, is_element in enumerate(sorts)]
            probes = [Probe(piece, self._allowed(piece)) for piece in small_pieces(self._form, terminals)]
            different = {probe.allows: probe for probe in reversed(probes)}.values()
            found[case] = sorted(different, key=lambda probe: len(probe.piece.structure.links))
        return found[case]

    def _allowed(self, probe: Piece) -> frozenset[Row]:
        costs = self._table(probe)
        least = min(costs.values(), default=0)
        return frozenset(self._mirrored(row) for row, cost in costs.items() if cost == least)

    def _table(self, probe: Piece) -> dict[Row, int]:
        form, rows = self._form, rows_of(self._form, probe.terminals)
        inner = [key for key in form.deciders(probe.structure) if key not in probe.terminals]
        if len(form.costs) ** len(inner) > _FEW_SOLUTIONS:
            return {row: best.cost for row, best in best_per_row(probe, rows, self._deadline) if best}
        self._deadline.tick()
        symmetry = Symmetry(form)
        costs: dict[Row, int] = {}
        for row in (row for row in rows if symmetry.first_like(row) == row):
            values = [state.value for state in row]
            given = dict(zip(probe.terminals, values, strict=True))
            further = {t: state.outside for t, state in zip(probe.terminals, row, strict=True)}
            joined = joined_outside(form, probe.terminals, row)
            for rest in product(form.costs, repeat=len(inner)):
                cost = cost_of(form, probe.structure, given | dict(zip(inner, rest, strict=True)), further, joined)
                if cost is not None:
                    costs[row] = min(cost - probe.own_cost(values), costs.get(row, cost - probe.own_cost(values)))
        return {row: costs[first] for row in rows if (first := symmetry.first_like(row)) in costs}

    def _mirrored(self, row: Row) -> Row:
        """From what the other side may do, to what the probe does."""
        states = [state._replace(outside=outside_counts(self._form, state.value)[-1] - state.outside) for state in row]
        if len(row) == 2 and row[0].place and row[1].place and not self._form.medium.is_directed:
            states[1] = states[1]._replace(place=3 - row[1].place)  # a probe that may not be joined joins them itself
        return tuple(states)


def small_pieces(form: Form, terminals: Sequence[Vertex]) -> Iterator[Piece]:
    """With up to two inner sites and a few links, and for graphs paths and cliques. No edge joins two terminals."""
    is_simple = not form.medium.adds_up_links or isinstance(form.medium, Edges)

    def piece(inner: Sequence[Vertex], links: Sequence[Link]) -> Piece:
        return Piece(form, Structure(dict.fromkeys([*terminals, *inner], 1), tuple(links)), tuple(terminals))

    for inner in _inner_sites(form):
        possible = list(form.medium.possible_links([*terminals, *inner], 2))
        possible = [link for link in possible if not (is_simple and set(link.ends) <= set(terminals))]
        possible += [link._replace(weight=-1) for link in possible if form.medium.has_signed_links]
        for size in range(4 if is_simple else 2):
            choices = (links for links in combinations(possible, size) if _touches_all(links, inner))
            yield from (piece(inner, links) for links in islice(choices, _MOST_PER_SIZE))
    if isinstance(form.medium, Edges | NonEdges):
        for size in dict.fromkeys([3, max(len(form.costs) - 1, 1), max(len(form.costs), 1)]):
            inner = [_site("inner", i) for i in range(size)]
            yield piece(inner, list(map(Link, pairwise([terminals[0], *inner, *terminals[1:]]))))
            for cut, is_shared in product((size - 1, size), (False, True)):
                attached = [inner[:cut], inner if is_shared else inner[cut:]]
                spokes = [(t, v) for t, members in zip(terminals, attached, strict=False) for v in members]
                yield piece(inner, list(map(Link, [*combinations(inner, 2), *spokes])))


def _inner_sites(form: Form) -> Iterator[list[Vertex]]:
    sorts = (False, True) if isinstance(form.medium, Memberships) else (False,)
    for size in range(3):
        for are_elements in product(sorts, repeat=size):
            yield [_site("inner", i, is_element) for i, is_element in enumerate(are_elements)]


def _touches_all(links: Sequence[Link], sites: Sequence[Vertex]) -> bool:
    return {end for link in links for end in link.ends}.issuperset(sites)


def _site(role: str, number: int, is_element: bool = False) -> Vertex:
    return Element(Gadget(role, number)) if is_element else Gadget(role, number)


def assembled(form: Form, terminals: Sequence[Vertex], probes: list[Attached], strength: int) -> Structure:
    """Each probe so many times over, or with so much weight. Its inner sites get names that nothing else has."""
    is_by_weight = form.medium.adds_up_links and form.declared.score is not None
    copies, numbers = [], count()
    for probe, at in probes * (1 if is_by_weight else strength):
        to = {site: _site("probe", next(numbers), isinstance(site, Element)) for site in probe.structure.sites}
        sites, links = probe.structure.renamed(to | dict(zip(probe.terminals, at, strict=True)))
        factor = strength if is_by_weight else 1
        copies.append(Structure(sites, tuple([link._replace(weight=factor * link.weight) for link in links])))
    return Structure(dict.fromkeys(terminals, 1), ()).glued(*copies)
