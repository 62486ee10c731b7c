"""The cheapest solution of a piece for each row. Every solution is judged by the definition before it counts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from problems import Model, Problem
from problems.base import model_of
from problems.local.evaluation import cost_of
from problems.local.form import Form
from problems.local.modelling import Unknowns, require_solution
from problems.local.structure import Solution, Structure
from problems.model.expressions import Condition, all_of, any_of, total
from reductions.pieces.piece import Piece, certificate_of
from reductions.pieces.states import Row, Symmetry, joined_outside
from solvers import SolverFault
from solvers.accepting import accepted_value, require_accepted
from solvers.runtime.progress import Deadline
from solvers.runtime.result import Refutation

_LITTLE_WORK = 2**22  # cells, over all rows. Beyond that, SAT is the better bet unless links have scores.
_FEW_SITES = 12  # SAT is done with these before NumPy has loaded


class Best(NamedTuple):
    cost: int
    """Without the terminals' own costs."""
    solution: Solution


def best_per_row(piece: Piece, rows: Sequence[Row], deadline: Deadline) -> Iterator[tuple[Row, Best | None]]:
    """Each row once, as soon as it is settled. Raises OutOfTime."""
    if not rows:  # without colours, a terminal has no state
        return
    symmetry = Symmetry(piece.form)
    alike: dict[Row, list[Row]] = {}
    for row in rows:
        alike.setdefault(symmetry.first_like(row), []).append(row)
    for first, solution in _cheapest(piece, list(alike), deadline):
        for row in alike[first]:
            if solution is None:
                yield row, None
            else:
                back = {new: old for old, new in symmetry.to_first(row).items()}
                yield row, judged(piece, row, {key: back.get(value, value) for key, value in solution.items()})


def confirmed_rows(piece: Piece, rows: Sequence[Row], deadline: Deadline) -> Iterator[tuple[Row, Best | None]]:
    """The same. A witness that needs nothing from outside is also put to the problem's own `check` and objective."""
    form, instance = piece.form, piece.instance()
    is_restated = any(
        getattr(form.problem, name) is not getattr(Problem, name) for name in ("check", "objective_value")
    )
    model = model_of(instance) if form.has_costs and is_restated else None
    for row, best in best_per_row(piece, rows, deadline):
        if best and not any(state.outside for state in row) and is_restated:
            certificate = certificate_of(form, best.solution)
            require_accepted(instance, certificate, "the table's solver")
            whole = best.cost + piece.own_cost(state.value for state in row)
            if model and form.sign * accepted_value(instance, model, certificate) != whole:
                raise SolverFault("a witness of a row has another value in the problem's model")
        yield row, best


def optimum(form: Form, structure: Structure, deadline: Deadline) -> int | None:
    """The least cost of a whole instance, or None if it has no solution."""
    ((_, best),) = best_per_row(Piece(form, structure, ()), [()], deadline)
    return None if best is None else best.cost


def judged(piece: Piece, row: Row, solution: Solution) -> Best:
    values = [state.value for state in row]
    further = {t: state.outside for t, state in zip(piece.terminals, row, strict=True)}
    cost = cost_of(piece.form, piece.structure, solution, further, joined_outside(piece.form, piece.terminals, row))
    if cost is None or values != [piece.form.value_at(solution, t) for t in piece.terminals]:
        raise SolverFault("a solver has found a witness for a row that the problem's definition rejects")
    return Best(cost - piece.own_cost(values), solution)


def _cheapest(piece: Piece, rows: list[Row], deadline: Deadline) -> Iterator[tuple[Row, Solution | None]]:
    has_scores = piece.form.declared.score is not None
    if has_scores or len(piece.structure.sites) > _FEW_SITES:
        from solvers.elimination import Elimination

        elimination = Elimination(piece.form, piece.structure, piece.terminals, deadline)
        if elimination.work is not None and (has_scores or elimination.work * len(rows) <= _LITTLE_WORK):
            for row in rows:
                yield row, elimination.cheapest({t: s.value for t, s in zip(piece.terminals, row, strict=True)})
            return
    yield from _by_levels(piece, rows, deadline)


class RowModel:
    """Unknowns in `m` that solve a piece in at least one of some rows. What the outside does is a switch there.

    `are_there` has a condition per link, if some may be missing.
    """

    def __init__(self, m: Model, piece: Piece, rows: Sequence[Row], are_there: Sequence[Condition] = ()) -> None:
        form, terminals = piece.form, piece.terminals
        self.model = m
        self.keys = form.deciders(piece.structure)
        self.unknowns = Unknowns.decided(m, form, self.keys)
        further = {t: list(m.subset(range(max(row[i].outside for row in rows)))) for i, t in enumerate(terminals)}
        joined = {row: joined_outside(form, terminals, row) for row in rows}
        pairs = list(dict.fromkeys(pair for own in joined.values() for pair in own))
        is_joined = dict(zip(pairs, m.subset(range(len(pairs))), strict=True))
        outside = [(u, v, is_joined[u, v]) for u, v in pairs]
        require_solution(m, self.unknowns, piece.structure, further, outside, are_there)
        self.fits = dict(zip(rows, m.subset(range(len(rows))), strict=True))
        m.require(any_of(self.fits.values()))
        for row, fits in self.fits.items():
            settings = [is_joined[pair] for pair in joined[row]]
            for t, state in zip(terminals, row, strict=True):
                settings.append(self.unknowns.site_is(t, state.value))
                settings += [switch if i < state.outside else ~switch for i, switch in enumerate(further[t])]
            m.require(fits.implies(all_of(settings)))
        inner = {key: weight for key, weight in self.keys.items() if not (key in terminals and form.decides(key))}
        self.cost = form.sign * total(self.unknowns.value(inner, piece.structure.links))
        self._at_most: dict[int, Condition] = {}

    def costs_at_most(self, bound: int) -> Condition:
        """The same object each time, so that a solver writes it once."""
        if bound not in self._at_most:
            self._at_most[bound] = self.cost <= bound
        return self._at_most[bound]


def _by_levels(piece: Piece, rows: list[Row], deadline: Deadline) -> Iterator[tuple[Row, Solution | None]]:
    """Find the least cost that any open row has, and then all rows that have it. So few questions get a no."""
    from solvers.sat.questions import Questions

    stated = RowModel(Model(), piece, rows)
    still_open = dict(stated.fits)
    least = None
    with Questions(stated.model, deadline) as questions:
        while still_open and (found := questions.solution()) is not None:
            cost = stated.cost.evaluate(found)
            least = _least_possible(stated) if least is None else least
            goal = least  # most often, the next level is not empty
            while least < cost:
                cheaper = questions.solution(stated.costs_at_most(goal))
                if cheaper is None:
                    least = goal + 1
                else:
                    found, cost = cheaper, stated.cost.evaluate(cheaper)
                goal = (least + cost - 1) // 2
            while found is not None:
                solution = stated.unknowns.solution(stated.keys, found)
                for row in [row for row, fits in still_open.items() if fits.evaluate(found)]:
                    questions.require(~still_open.pop(row))
                    yield row, solution
                found = questions.solution(stated.costs_at_most(cost))
            least = cost + 1
    yield from ((row, None) for row in still_open)


def _least_possible(stated: RowModel) -> int:
    return stated.cost.constant + sum(min(weight, 0) for weight, _ in stated.cost.terms)


def refutation(piece: Piece, row: Row, cost: int | None, deadline: Deadline) -> Refutation:
    """A checked DRAT proof that the row has no cheaper solution, or for None that it has none."""
    from solvers.sat.formula import Formula
    from solvers.sat.oracle import encode_model
    from solvers.sat.refutation import refute

    stated = RowModel(Model(), piece, [row])
    if cost is not None:
        stated.model.require(stated.costs_at_most(cost - 1))
    formula = Formula(deadline, for_proof=True)
    encode_model(formula, stated.model)
    return refute(formula)
