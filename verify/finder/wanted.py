"""What a gadget's rows must cost, from a table or from a claim."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from problems import InputError, Problem, Vertex
from problems.formats.readers.json_instances import stated_problem
from problems.local.form import Form, form_of
from problems.local.media import Clauses, Memberships
from problems.local.structure import Element
from problems.shapes import json_values
from problems.vertices import quoted
from reductions.pieces.labels import labels_of, text_of
from reductions.pieces.states import Order, Row, Symmetry, rows_of
from verify.gadgets.claims import Said


class Wanted(NamedTuple):
    """Costs leave out the terminals' own, and hold up to one offset."""

    form: Form
    terminals: tuple[Vertex, ...]
    at_least: Mapping[Row, int | None]
    """None if the row must have no solution."""
    at_most: Mapping[Row, int]

    def breaks_the_symmetry(self) -> bool:
        """Do two rows differ that are equal in every table?"""
        first_like = Symmetry(self.form).first_like
        at_most = {first_like(row): most for row, most in sorted(self.at_most.items(), key=lambda entry: -entry[1])}
        bounds = [
            (at_most[first_like(row)], least) for row, least in self.at_least.items() if first_like(row) in at_most
        ]
        return any(least is None or least > most for most, least in bounds)

    def is_met_by(self, costs: Mapping[Row, int | None]) -> bool:
        solved = {row: cost for row, cost in costs.items() if cost is not None}
        if not solved.keys() >= self.at_most.keys():
            return False
        offset = max((solved[row] - most for row, most in self.at_most.items()), default=0)
        bounds = [(solved[row], least) for row, least in self.at_least.items() if row in solved]
        return all(least is not None and cost >= least + offset for cost, least in bounds)


def wanted_by(said: Mapping[Row, Said], form: Form, terminals: Sequence[Vertex]) -> Wanted:
    """Values are compared in normal form, over the rows that are given. A best row costs 0, and any other more."""
    kinds = {isinstance(answer, bool) for answer in said.values() if answer is not None}
    if len(kinds) > 1:
        raise InputError("a claim for the finder gives either values, or True and False, but not both")
    if kinds == {True}:
        worse = 1 if form.has_costs and any(said.values()) else None
        at_least = {row: 0 if answer else None if answer is None else worse for row, answer in said.items()}
        return Wanted(form, tuple(terminals), at_least, {row: 0 for row, answer in said.items() if answer})
    if not form.has_costs and any(said.values()):
        raise InputError(f"nothing costs in {form.problem.name}, so a row's value is 0, or null if it has no solution")
    if form.medium.site_weights:  # the normal form depends on the terminals' weights, which a table does not have
        exact = {row: None if value is None else form.sign * value for row, value in said.items()}
        return Wanted(form, tuple(terminals), exact, {row: cost for row, cost in exact.items() if cost is not None})
    own = {row: sum(form.costs.get(state.value, 0) for state in row) for row in said}
    whole = {row: None if value is None else form.sign * value + own[row] for row, value in said.items()}
    order = Order(form)
    normal = order.best_above(whole)
    at_least = {row: None if cost is None else cost - own[row] for row, cost in normal.items()}
    # Where a row above has the same normal form, that one can have the solution.
    above = order.best_above(whole, strictly=True)
    at_most = {row: cost for row, cost in at_least.items() if cost is not None and normal[row] != above[row]}
    return Wanted(form, tuple(terminals), at_least, at_most)


def terminal_sites(form: Form, names: Sequence[Vertex], are_elements: Sequence[bool] = ()) -> tuple[Vertex, ...]:
    """A formula's terminals become its first variables. In a set system, one is a set unless it says `element:`."""
    if len(set(names)) < len(names):
        raise InputError(f"the terminal {quoted(next(t for t in names if list(names).count(t) > 1))} is named twice")
    if isinstance(form.medium, Clauses):
        return tuple(range(1, len(names) + 1))
    if not isinstance(form.medium, Memberships):
        return tuple(names)
    sites: list[Vertex] = []
    for i, name in enumerate(names):
        sort, _, rest = name.partition(":") if isinstance(name, str) else ("", "", "")
        bare = rest if rest and sort in ("element", "set") else name
        sites.append(Element(bare) if (rest and sort == "element") or any(are_elements[i : i + 1]) else bare)
    return tuple(sites)


def read_table(data: Any, problem: type[Problem] | None, parameter: int | None) -> Wanted:
    """From the JSON of a `Table`. It may lack rows, and certificates."""
    stated = stated_problem(json_values.typed(data, dict, "a table"), problem)
    known = ("version", "toolkit", "problem", "parameter", "status")
    json_values.require_keys(data, ["terminals", "rows"], known)
    if data.get("parameter") is not None:
        own = json_values.typed(data["parameter"], int, "parameter")
        if parameter not in (None, own):
            raise InputError(f"the table is for {own} colours, but --parameter is {parameter}")
        parameter = own
    form = form_of(stated, parameter)
    listed = [_row(entry, f"rows[{i}]") for i, entry in enumerate(json_values.typed(data["rows"], list, "rows"))]
    if not listed:
        raise InputError("rows: the table has none, so it asks for nothing")
    of_elements = {_key(labels_of(form, row)) for row in rows_of(form, [Element("")])} if None in form.counts else set()
    are_elements = [_key([text]) in of_elements for text in listed[0][0]]
    terminals = terminal_sites(form, json_values.names(data["terminals"], "terminals"), are_elements)
    possible = {_key(labels_of(form, row)): row for row in rows_of(form, terminals)}
    said: dict[Row, Said] = {}
    for i, (state, value) in enumerate(listed):
        if _key(state) not in possible:
            raise InputError(f"rows[{i}].state: {_why_no_state(form, terminals, state)}")
        if said.setdefault(possible[_key(state)], value) != value:
            raise InputError(f"rows[{i}]: an earlier row has the same state, and another value")
    return wanted_by(said, form, terminals)


def _row(entry: Any, place: str) -> tuple[list[Any], int | None]:
    json_values.typed(entry, dict, place)
    with json_values.at(place):
        json_values.require_keys(entry, ["state", "value"], ["certificate", "certified"])
    value = None if entry["value"] is None else json_values.integer(entry["value"], f"{place}.value")
    return json_values.typed(entry["state"], list, f"{place}.state"), value


def _key(state: Sequence[Any]) -> str:
    """Unlike Python, JSON tells true from 1."""
    return json.dumps(list(state))


def _why_no_state(form: Form, terminals: Sequence[Vertex], state: Sequence[Any]) -> str:
    if len(state) != len(terminals):
        return f"it needs one entry per terminal, so {len(terminals)}, but has {len(state)}"
    rows = [labels_of(form, row) for row in rows_of(form, terminals)]
    for i, given in enumerate(state):
        known = {json.dumps(row[i]): None for row in rows}
        if json.dumps(given) not in known:
            return f"{json.dumps(given)[:40]} is no state of {quoted(terminals[i])}, which has {', '.join(known)}"
    example = ", ".join(map(text_of, rows[-1]))
    return f"its places must be numbered as `bnsl table` numbers them, as in {example}"
