"""Chooses the links between some sites, so that the piece has the wanted rows.

One solver proposes links, with a solution for each row that needs one. A second looks for a solution that should not
exist, or not be so cheap. Each such one becomes a condition on the links, for the first.
"""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from functools import cache

from problems import Model, Vertex
from problems.local.structure import Solution, Structure
from problems.model.expressions import Condition, Flag, Number, Values, any_of, total
from reductions.pieces.piece import Piece
from reductions.pieces.states import Row, Symmetry
from solvers.runtime.progress import Deadline
from solvers.sat.questions import Questions
from verify.finder.learning import Mirror, link_costs, ways_to_break, with_wrong_neighbors
from verify.finder.restrictions import Planarity, Restrictions, renamings
from verify.finder.slots import Slots
from verify.finder.wanted import Wanted
from verify.gadgets.solving import RowModel

_SOLUTIONS_PER_ROUND = 4
_WIDEST_CLAUSE = 3  # where any width is legal, unless there are more terminals


class _Side:
    """The unknowns that both solvers have: the links, and the offset of the rows."""

    def __init__(self, wanted: Wanted, empty: Piece, rotation: Mapping[Vertex, Vertex], max_weight: int) -> None:
        self.model = Model()
        widest = max(_WIDEST_CLAUSE, len(wanted.terminals))
        links = list(wanted.form.medium.possible_links(list(empty.structure.sites), widest))
        self.slots = Slots(self.model, empty, links, rotation, max_weight)
        reach = self.slots.largest_cost() + max(map(abs, wanted.at_most.values()), default=0)
        self.offset = self.model.integer(-reach, reach)
        self.shared = list(self.model.variables)

    def solving(self, rows: Sequence[Row]) -> RowModel:
        return RowModel(
            self.model, self.slots.fullest(), rows, [self.slots.is_there[link] for link in self.slots.links]
        )


class Synthesis:
    """For one set of inner sites, and one way in which they turn."""

    def __init__(
        self,
        wanted: Wanted,
        inner: Sequence[Vertex],
        rotation: Mapping[Vertex, Vertex],
        restrictions: Restrictions,
        deadline: Deadline,
    ) -> None:
        self._wanted, self._restrictions, self._deadline = wanted, restrictions, deadline
        self._form = wanted.form
        self._sites = dict.fromkeys([*wanted.terminals, *inner], 1)
        empty = Piece(wanted.form, Structure(self._sites, ()), wanted.terminals)
        symmetry = Symmetry(wanted.form)

        self._proposer = proposer = _Side(wanted, empty, rotation, restrictions.max_weight)
        self._slots = proposer.slots
        for row, most in dict.fromkeys((symmetry.first_like(row), most) for row, most in wanted.at_most.items()):
            deadline.tick()
            proposer.model.require(proposer.solving([row]).cost <= most + proposer.offset)
        if restrictions.max_degree is not None:
            for site in self._sites:
                proposer.model.require(self._slots.degree(site) <= restrictions.max_degree)
        for renaming in renamings(inner, rotation):
            self._slots.require_no_smaller_than(proposer.model, renaming)
        self._planarity = Planarity(
            empty, self._slots.orbits, [self._slots.permutation(to) for to in renamings(inner, rotation)]
        )
        self._reaches = cache(lambda cost: proposer.offset <= cost)

        self._at_least: dict[Row, int | None] = {}
        for row, least in wanted.at_least.items():
            known = self._at_least.get(symmetry.first_like(row), least)
            self._at_least[symmetry.first_like(row)] = None if least is None or known is None else max(least, known)
        self._critic = critic = _Side(wanted, empty, rotation, restrictions.max_weight)
        self._cheat = critic.solving(list(self._at_least))
        is_below = cache(lambda least: self._cheat.cost < least + critic.offset)
        for row, least in self._at_least.items():
            if least is not None:
                critic.model.require(self._cheat.fits[row].implies(is_below(least)))

    def pieces(self, on_round: Callable[[], None]) -> Generator[Piece, None, None]:
        """Pieces with the wanted rows, each smaller than the one before. Raises OutOfTime."""
        same_as = Mirror(self._critic.shared)
        with (
            Questions(self._proposer.model, self._deadline) as proposer,
            Questions(self._critic.model, self._deadline) as critic,
        ):
            while (values := proposer.solution()) is not None:
                on_round()
                same = same_as(values)
                objections = self._against_the_drawing(values) or list(self._against_the_rows(critic, same, values))
                for objection in objections:
                    proposer.require(objection)
                if not objections:
                    yield self._slots.chosen(values)
                    proposer.require(self._size() < self._size().evaluate(values))

    def _size(self) -> Number:
        """The number of links, and their weights."""
        weights = [abs(weight) for weight in self._slots.weight.values() if not isinstance(weight, Flag)]
        return total([*map(self._slots.is_drawn, self._slots.links), *weights])

    def _against_the_drawing(self, values: Values) -> list[Condition]:
        if not self._restrictions.planar:
            return []
        are_drawn = [self._slots.is_drawn(link) for link, *_ in self._slots.orbits]
        obstructions = self._planarity.obstructions([i for i, holds in enumerate(are_drawn) if holds.evaluate(values)])
        return [any_of([~are_drawn[i] for i in obstruction]) for obstruction in obstructions]

    def _against_the_rows(self, critic: Questions, same: list[Condition], values: Values) -> Iterator[Condition]:
        for _ in range(_SOLUTIONS_PER_ROUND):
            found = critic.solution(*same)
            if found is None:
                return
            row = next(row for row, fits in self._cheat.fits.items() if fits.evaluate(found))
            yield self._ruling_out(row, self._cheat.unknowns.solution(self._cheat.keys, found), values)
            same = [*same, ~self._cheat.fits[row]]

    def _ruling_out(self, row: Row, solution: Solution, values: Values) -> Condition:
        """The condition on the links under which these values are no solution of this row, or cost enough."""
        form, terminals = self._form, self._wanted.terminals
        candidates = self._slots.candidates()
        outside = {t: state.outside for t, state in zip(terminals, row, strict=True)}
        ways = list(ways_to_break(form, candidates, solution, values))
        ways += with_wrong_neighbors(form, self._sites, candidates, solution, outside)
        if (least := self._at_least[row]) is not None:
            inner = [site for site in self._sites if site not in terminals and form.decides(site)]
            spare = sum(form.costs[solution[site]] for site in inner) - least
            of_links = link_costs(form, candidates, solution)
            ways.append(of_links + spare >= self._proposer.offset if of_links.terms else self._reaches(spare))
        return any_of(ways)
