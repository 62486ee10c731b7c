"""May one piece take the place of another? docs/internals.md has the argument: it may if their normal forms agree."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from bnsl_guard.version import __version__
from problems import InputError, Problem, Vertex
from problems.formats import to_json
from problems.local.form import unproved_agreements
from problems.local.media import Clauses, NonEdges
from problems.local.order import minds_doubled_links
from problems.support.display import Shown
from problems.vertices import label, quoted
from reductions.pieces.labels import Label, labels_of
from reductions.pieces.piece import Piece, named_sites, piece_of
from reductions.pieces.states import Order, Row, State, outside_counts, renumbered, rows_of
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.runtime.result import Refutation
from verify.gadgets.contexts import Context, Pair, telling_contexts
from verify.gadgets.solving import confirmed_rows, refutation
from verify.laws.asserting import Assertable


class Difference(NamedTuple):
    """The normal forms of the two pieces in one row. None means that there is no solution."""

    state: tuple[Label, ...]
    before: int | None
    after: int | None


@dataclass(repr=False)
class Replacement(Shown, Assertable):
    """What `replace` returns. If the `status` is `proved`, the optimum changes by `offset` in every context.

    A `counterexample` has `contexts`: two whose offsets differ, or one in which only one piece has a solution.
    """

    problem: str
    terminals: list[Vertex]
    status: Literal["proved", "counterexample", "unknown"] = "unknown"
    offset: int | None = None
    """The optimum after, less the optimum before."""
    contexts: list[Context] = field(default_factory=list)
    assumes: list[str] = field(default_factory=list)
    """What `proved` rests on, such as what a context must be like."""
    differences: list[Difference] = field(default_factory=list)
    """Rows in which the normal forms differ by different amounts."""
    note: str = ""
    """Why the status is `unknown`."""
    refutations: dict[str, Refutation] = field(default_factory=dict)
    """With `certify`, a checked DRAT proof of the bound in each row of each table."""
    has_costs: bool = True

    def to_json(self) -> dict[str, Any]:
        """The object that `bnsl replace --json` prints."""
        contexts = [context._asdict() | _instances_in_json(context) for context in self.contexts]
        return {
            "version": 1,
            "toolkit": __version__,
            "problem": self.problem,
            "terminals": [t if type(t) is int else label(t) for t in self.terminals],
            "status": self.status,
            "offset": self.offset,
            "contexts": contexts,
            "assumes": self.assumes,
            "differences": [row._asdict() for row in self.differences],
            "certified": bool(self.refutations),
            "note": self.note,
        }


def _instances_in_json(context: Context) -> dict[str, Any]:
    return {key: to_json(getattr(context, key)) for key in ("context", "with_before", "with_after")}


def replace(
    before: Problem,
    after: Problem,
    terminals: Iterable[Vertex],
    *,
    merge: Iterable[Sequence[Vertex]] = (),
    time_limit: float | None = None,
    certify: bool = False,
) -> Replacement:
    """Does putting the piece `after` in the place of `before` change the optimum by one offset, in every context?

    Both are instances of one local problem, with the same `terminals`. `merge` lists groups of terminals. In `after`,
    each group is one site, with the name of its first. With `certify`, each row's bound gets a checked DRAT proof.

    >>> from problems import Graph, VertexCover
    >>> path, vertex = VertexCover(Graph("avb", ["av", "vb"]), None), VertexCover(Graph("a"), None)
    >>> replace(path, vertex, "ab", merge=[("a", "b")]).offset
    -1
    """
    pair = _paired(before, after, terminals, merge)
    form = pair.before.form
    names = list(form.medium.names(pair.before.terminals).values())
    result = Replacement(before.name, names, has_costs=form.has_costs).as_result()
    deadline = Deadline(time_limit)
    try:
        refutations = result.refutations if certify else None
        old, new = _normal_forms(pair, deadline, refutations)
        by_offset: dict[object, list[Row]] = {}
        for row in old:
            if (old[row], new[row]) != (None, None):
                by_offset.setdefault(_offset(old[row], new[row]), []).append(row)
        is_covered = not (pair.merged and form.kept and form.medium.is_directed)
        if is_covered and len(by_offset) <= 1 and all(isinstance(offset, int) for offset in by_offset):
            result.status, result.assumes = "proved", list(_conditions_on_contexts(pair))
            result.offset = form.sign * next((offset for offset in by_offset if isinstance(offset, int)), 0)
            return result
        for first, *_ in list(by_offset.values())[:2] if is_covered else ():
            values = [None if cost is None else form.sign * cost for cost in (old[first], new[first])]
            result.differences.append(Difference(labels_of(form, first), *values))
        result.contexts = telling_contexts(pair, list(by_offset.values()), deadline)
    except OutOfTime:
        result.note = "time ran out"
        return result
    if result.contexts:
        result.status, result.assumes = "counterexample", list(_how_contexts_are_glued(pair))
    else:
        cause = "the normal forms differ" if is_covered else "no lemma covers merged terminals with directed cycles"
        result.note = f"{cause}, but no context was found that tells the pieces apart"
    return result


def _offset(old: int | None, new: int | None) -> int | str:
    if old is None or new is None:
        return "only after" if old is None else "only before"
    return new - old


def _paired(before: Problem, after: Problem, terminals: Iterable[Vertex], merge: Iterable[Sequence[Vertex]]) -> Pair:
    if type(before) is not type(after):
        kinds = f"{type(before).__name__} and {type(after).__name__}"
        raise InputError(f"the pieces must be instances of one problem, not of {kinds}")
    old = piece_of(before, terminals)
    merged: dict[Vertex, Vertex] = {}
    for group in merge:
        named = named_sites(old.form, old.structure.sites, group)
        if not set(named) <= set(old.terminals):
            raise InputError(
                f"only terminals can be merged, unlike {quoted(next(t for t in named if t not in old.terminals))}"
            )
        kept, *gone = named or [None]
        if not gone or not {*merged, *merged.values()}.isdisjoint([kept, *gone]):
            raise InputError("a merge names two or more terminals, and each terminal is in at most one")
        if any(old.form.decides(t) != old.form.decides(kept) for t in gone):
            raise InputError("a set cannot be merged with an element")
        merged |= dict.fromkeys(gone, kept)
    alone = piece_of(after, ())
    new = Piece(alone.form, alone.structure, tuple([t for t in old.terminals if t not in merged]))
    for t in new.terminals:
        if t not in new.structure.sites:
            raise InputError(f"the terminal {quoted(t)} is missing from the second piece")
    is_numbered = isinstance(old.form.medium, Clauses)  # there, a variable exists if a later one does
    present = {end for link in new.structure.links for end in link.ends} if is_numbered else new.structure.sites
    for t in merged:
        if t in present:
            raise InputError(f"{quoted(t)} is merged into {quoted(merged[t])}, so the second piece must not have it")
    if old.colors != new.colors:
        raise InputError(f"the pieces must have the same number of colours, but have {old.colors} and {new.colors}")
    return Pair(old, new, merged)


def _normal_forms(
    pair: Pair, deadline: Deadline, refutations: dict[str, Refutation] | None
) -> tuple[dict[Row, int | None], dict[Row, int | None]]:
    """Both by the rows of the first piece, and as costs."""
    rows = rows_of(pair.before.form, pair.before.terminals)
    old = _whole_costs("before", pair.before, rows, deadline, refutations)
    new = _whole_costs("after", pair.after, rows_of(pair.after.form, pair.after.terminals), deadline, refutations)
    lifted = {row: None if (seen := _after_merging(pair, row)) is None else new[seen] for row in rows}
    order = Order(pair.before.form)
    return order.best_above(old), order.best_above(lifted)


def _whole_costs(
    side: str, piece: Piece, rows: Sequence[Row], deadline: Deadline, refutations: dict[str, Refutation] | None
) -> Mapping[Row, int | None]:
    """The table, with the terminals' own costs."""
    costs = {row: None if best is None else best.cost for row, best in confirmed_rows(piece, rows, deadline)}
    if refutations is not None:
        for number, row in enumerate(rows, 1):
            refutations[f"{side}-row-{number}"] = refutation(piece, row, costs[row], deadline)
    own = {row: piece.own_cost(state.value for state in row) for row in rows}
    return {row: None if (cost := costs[row]) is None else cost + own[row] for row in rows}


def _after_merging(pair: Pair, row: Row) -> Row | None:
    """What the second piece sees of a context that shows this row to the first. None if that has no solution."""
    form = pair.before.form
    states = dict(zip(pair.before.terminals, row, strict=True))
    for gone, kept in pair.merged.items():
        first, second = states[kept], states.pop(gone)
        if first.value != second.value or first.place == second.place != 0:  # a path between the two becomes a cycle
            return None
        outside = first.outside + second.outside
        if outside not in outside_counts(form, first.value):
            if form.counts[first.value].at_most is not None:
                return None
            outside = form.counts[first.value].at_least
        states = {t: s._replace(place=first.place) if s.place == second.place else s for t, s in states.items()}
        states[kept] = State(first.value, outside, first.place)
    return renumbered(form, list(states.values()))


def _conditions_on_contexts(pair: Pair) -> Iterator[str]:
    """The argument counts each link of the piece and of the context. An instance has a doubled edge only once."""
    form, terminals = pair.before.form, pair.before.terminals
    link = form.medium.link_word
    yield from unproved_agreements(form.problem)
    yield from _how_contexts_are_glued(pair)
    if pair.merged and form.medium.link_sort in ("edge", "non-edge"):
        yield f"the context has no {link} between two terminals that are merged"
    if minds_doubled_links(form) and not isinstance(form.medium, Clauses):
        links = [*pair.before.structure.links, *pair.after.structure.links]
        if any(set(own.ends) <= set(terminals) for own in links):
            when = ", before or after merging" if pair.merged else ""
            yield f"the context repeats no {link} that a piece has between two terminals{when}"
        if pair.merged:
            yield "no two terminals that are merged have a common neighbour in the context"


def _how_contexts_are_glued(pair: Pair) -> Iterator[str]:
    if isinstance(pair.before.form.medium, NonEdges):
        yield "the links are non-edges, so two vertices are adjacent unless the piece or the context has them apart"
