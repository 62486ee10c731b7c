"""A piece's table: per state of the terminals, the best value of the rest, with a witness."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from bnsl_guard.version import __version__
from problems import Problem, Vertex
from problems.local.structure import Element
from problems.shapes.anatomy import anatomy
from problems.shapes.shape import plain
from problems.support.display import Shown
from problems.vertices import label
from reductions.pieces.labels import Label, labels_of, text_of
from reductions.pieces.piece import Piece, certificate_of, piece_of
from reductions.pieces.states import Row, Symmetry, rows_of
from solvers.runtime.progress import Deadline, OutOfTime
from solvers.runtime.result import Refutation
from verify.gadgets.claims import Claim, Said, said_by
from verify.gadgets.solving import Best, confirmed_rows, refutation


class TableRow(NamedTuple):
    """One `state` per terminal; the best `value`, or None if there is no solution; and a `certificate` that has it.

    A certified row has a checked `refutation` of any better value.
    """

    state: tuple[Label, ...]
    value: int | None
    certificate: Any
    refutation: Refutation | None = None


@dataclass(repr=False)
class Table(Shown):
    """What `table` returns. `table[state]` is the value of a row, as in `table[True, False]`.

    The `status` is `complete`, or `unknown` if time ran out. Then `rows` has only those that were settled.
    """

    instance: Problem
    piece: Piece = field(compare=False)
    by_state: dict[Row, TableRow] = field(compare=False)
    row_count: int
    """Of the complete table."""

    @property
    def status(self) -> Literal["complete", "unknown"]:
        """Is every row settled?"""
        return "complete" if len(self.by_state) == self.row_count else "unknown"

    @property
    def rows(self) -> list[TableRow]:
        """One per state of the terminals."""
        return list(self.by_state.values())

    @property
    def terminals(self) -> list[Vertex]:
        """In the order of each row's state."""
        return list(self.piece.form.medium.names(self.piece.terminals).values())

    def folded(self) -> list[TableRow]:
        """Of the rows that differ only by an exchange of colours, or of other values that are alike, the first."""
        symmetry = Symmetry(self.piece.form)
        return [shown for row, shown in self.by_state.items() if symmetry.first_like(row) == row]

    def __getitem__(self, state: Any) -> int | None:
        wanted = tuple(state) if isinstance(state, tuple | list) else (state,)
        for row in self.rows:
            if row.state == wanted:
                return row.value
        raise KeyError(state)

    __iter__ = None  # or Python would try the states 0, 1, 2 and so on

    def to_json(self) -> dict[str, Any]:
        """The object that `bnsl table --json` prints, and `bnsl find gadget` reads."""
        names = anatomy(type(self.instance)).names(self.instance)
        rows = [
            {"state": list(row.state), "value": row.value, "certificate": plain(row.certificate, names)}
            | ({"certified": True} if row.refutation else {})
            for row in self.rows
        ]
        return {
            "version": 1,
            "toolkit": __version__,
            "problem": self.instance.name,
            "parameter": self.piece.colors,
            "terminals": terminals_in_json(self.piece),
            "status": self.status,
            "rows": rows,
        }


def terminals_in_json(piece: Piece) -> list[Any]:
    """As the piece's own JSON calls them. Where a set and an element share a name, it says which is meant."""
    instance = piece.instance()
    names = anatomy(type(instance)).names(instance)
    name_of = piece.form.medium.names(piece.structure.sites)
    texts = []
    for t in piece.terminals:
        text = names.get(name_of[t], name_of[t])
        is_shared = Element(name_of[t]) in name_of and name_of[t] in name_of
        texts.append(f"{'element' if isinstance(t, Element) else 'set'}:{text}" if is_shared else text)
    return texts


def table(
    instance: Problem,
    terminals: Iterable[Vertex],
    *,
    time_limit: float | None = None,
    certify: bool = False,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
) -> Table:
    """The `Table` of a piece: an `instance` of a local problem, with `terminals` where the rest would attach.

    Values leave out what the terminals themselves cost. The instance's bound is ignored, and its number of colours is
    not. With `certify`, each row's bound gets a checked DRAT proof. `on_progress` is told how many rows are settled.

    >>> from problems import Graph, VertexCover
    >>> table(VertexCover(Graph("axb", ["ax", "xb"]), None), "ab")[False, True]
    1
    """
    piece = piece_of(instance, terminals)
    rows = rows_of(piece.form, piece.terminals)
    deadline = Deadline(time_limit)
    settled: dict[Row, TableRow] = {}
    with suppress(OutOfTime):
        for row, best in confirmed_rows(piece, rows, deadline):
            proof = refutation(piece, row, None if best is None else best.cost, deadline) if certify else None
            settled[row] = _shown(piece, row, best, proof)
            on_progress(len(settled), len(rows))
    return Table(instance, piece, {row: settled[row] for row in rows if row in settled}, len(rows))


def _shown(piece: Piece, row: Row, best: Best | None, proof: Refutation | None) -> TableRow:
    state = labels_of(piece.form, row)
    if best is None:
        return TableRow(state, None, None, proof)
    return TableRow(state, piece.form.sign * best.cost, certificate_of(piece.form, best.solution), proof)


def assert_table(instance: Problem, terminals: Iterable[Vertex], claim: Claim, **options: Any) -> Table:
    """Raise `AssertionError` with the first row of the piece's table for which `claim(*state)` is wrong.

    The claim returns the row's value, `math.inf` if it has no solution, or None to say nothing. Or it returns whether
    the row is among the best of the table, which without costs means that it has a solution. `options` go to `table`.

    >>> from problems import Graph, VertexCover
    >>> piece = VertexCover(Graph("axb", ["ax", "xb"]), None)
    >>> assert_table(piece, "ab", lambda a, b: 0 if a and b else 1).status
    'complete'
    """
    __tracebackhide__ = True
    found = table(instance, terminals, **options)
    if found.status == "unknown":
        raise AssertionError(
            f"the claim is not settled: time ran out after {len(found.rows)} of {found.row_count} rows"
        )
    sign = found.piece.form.sign
    best = min((row.value for row in found.rows if row.value is not None), key=lambda x: sign * x, default=None)
    wrong = []
    for row, said in said_by(claim, found.piece.form, list(found.by_state)).items():
        value = found.by_state[row].value
        is_right = said == (value is not None and value == best) if isinstance(said, bool) else said == value
        if not is_right:
            wrong.append(_objection(found, found.by_state[row], said, best))
    if wrong:
        raise AssertionError(f"the claim is wrong for {len(wrong)} of {found.row_count} rows, first for {wrong[0]}")
    return found


def _objection(found: Table, row: TableRow, said: Said, best: int | None) -> str:
    state = ", ".join(f"{label(t)} = {text_of(text)}" for t, text in zip(found.terminals, row.state, strict=True))
    claimed = "no solution" if said is None else said
    if row.value is None:
        return f"{state}: it claims {claimed}, but there is no solution"
    has = f"the value is {row.value}" if found.piece.form.has_costs else "there is a solution"
    beside = f", where the table's best is {best}" if isinstance(said, bool) and found.piece.form.has_costs else ""
    return f"{state}: it claims {claimed}, but {has}{beside}; a witness is {row.certificate}"
