"""A piece with the wanted rows and the fewest inner sites."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any, Literal

from bnsl_guard.version import __version__
from problems import InputError, Problem, Vertex
from problems.errors import require_natural
from problems.formats import to_json
from problems.local.form import form_of, unproved_agreements
from problems.local.media import Clauses, Memberships
from problems.local.structure import Element
from problems.restrictions import admitted
from problems.support.display import Shown
from problems.vertices import label
from reductions.pieces.piece import Piece
from reductions.pieces.states import rows_of
from solvers import Interrupted, SolverFault
from solvers.runtime.progress import Deadline, OutOfSteps, OutOfTime, StepLimit
from verify.finder.restrictions import Restrictions, is_within, rotations
from verify.finder.slots import has_link_weights
from verify.finder.synthesis import Synthesis
from verify.finder.wanted import Wanted, read_table, terminal_sites, wanted_by
from verify.finder.weighted import WeightedSynthesis, is_linear
from verify.gadgets.claims import Claim, said_by
from verify.gadgets.tables import Table, table, terminals_in_json

_LEAST_MAX_WEIGHT, _HEAVIEST = 4, 2_000
_STEPS_TO_THIN = 300_000  # once a piece is found, for one with fewer links


@dataclass(repr=False)
class FoundGadget(Shown):
    """What `find_gadget` returns. The `status` is `found`, `none`, or `unknown` if it was stopped.

    No piece with up to `ruled_out` inner sites has the rows, `among` those that were tried. That is -1 if not even the
    bare terminals are ruled out. What was found is the `instance`, and `table` is its checked table.
    """

    problem: str
    among: list[str]
    status: Literal["found", "none", "unknown"] = "unknown"
    ruled_out: int = -1
    table: Table | None = None
    assumes: list[str] = field(default_factory=list)
    """What `ruled_out` rests on, besides the solvers."""
    site_words: tuple[str, str] = field(default=("vertex", "vertices"), compare=False)

    @property
    def instance(self) -> Problem | None:
        """The piece."""
        return self.table.instance if self.table else None

    @property
    def terminals(self) -> list[Vertex]:
        """As the piece calls them. In a formula, they are its first variables."""
        return self.table.terminals if self.table else []

    @property
    def inner(self) -> int | None:
        """How many sites the piece has besides its terminals."""
        return len(self.table.piece.structure.sites) - len(self.terminals) if self.table else None

    def to_json(self) -> dict[str, Any]:
        """The object that `bnsl find gadget --json` prints."""
        data: dict[str, Any] = {"version": 1, "toolkit": __version__, "problem": self.problem, "status": self.status}
        data |= {"smallest": self.status == "found", "among": self.among, "ruled_out": self.ruled_out}
        data["assumes"] = self.assumes
        if self.table:
            piece = self.table.piece
            data |= {"inner": self.inner, "terminals": terminals_in_json(piece), "parameter": piece.colors}
            data |= to_json(self.table.instance)
        return data


def find_gadget(
    rows: Table | Mapping[str, Any] | Claim,
    problem: type[Problem] | None = None,
    terminals: Iterable[Vertex] | None = None,
    *,
    parameter: int | None = None,
    max_inner: int = 12,
    max_degree: int | None = None,
    max_weight: int | None = None,
    planar: bool = False,
    symmetric: bool = False,
    time_limit: float | None = None,
    on_progress: Callable[[int, int], None] = lambda inner, rounds: None,
) -> FoundGadget:
    """A piece with the fewest inner sites whose table has these `rows`, as a `FoundGadget`.

    `rows` is a `Table`, its JSON, or a claim as for `assert_table`. A claim needs the `problem`, the names of the
    `terminals`, and for colours their number as the `parameter`. Values are compared in normal form, up to an offset.

    `max_degree` holds for every site, and `max_weight` for every link that has a weight. With `planar`, the piece lies
    in a disc with the terminals around it in order. With `symmetric`, it turns with them. `on_progress` is told the
    number of inner sites, and of pieces that were tried. At the `time_limit`, the status is `unknown`.

    >>> from problems import Coloring
    >>> find_gadget(lambda a, b: a == b, Coloring, "ab", parameter=3).inner
    2
    """
    wanted = _wanted(rows, problem, terminals, parameter)
    for name, value in {"max_inner": max_inner, "max_degree": max_degree or 0, "max_weight": max_weight or 0}.items():
        require_natural(value, name)
    if symmetric and len({isinstance(t, Element) for t in wanted.terminals}) > 1:
        raise InputError("a piece cannot turn if some of its terminals are sets, and others elements")
    restrictions = Restrictions(max_degree, planar, symmetric, _max_weight(wanted, max_weight))
    medium = wanted.form.medium
    found = FoundGadget(wanted.form.problem.name, _among(wanted, restrictions), site_words=medium.site_words)
    if wanted.breaks_the_symmetry():
        found.status, found.ruled_out = "none", max_inner
        return found
    if is_linear(wanted.form):
        found.assumes.append("SCIP's floating-point arithmetic, for the sizes that are ruled out")
    deadline, rounds = Deadline(time_limit), count(1)
    try:
        for size in range(max_inner + 1):
            on_round = partial(_report, on_progress, size, rounds)
            if piece := smallest_of_size(wanted, size, restrictions, deadline, on_round):
                found.table, found.status = _checked(piece, wanted, restrictions), "found"
                return found
            found.ruled_out = size
            found.assumes += [text for text in unproved_agreements(wanted.form.problem) if text not in found.assumes]
        found.status = "none"
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        raise Interrupted(found) from None
    return found


def _report(on_progress: Callable[[int, int], None], size: int, rounds: Iterator[int]) -> None:
    on_progress(size, next(rounds))


def _wanted(rows: Any, problem: type[Problem] | None, terminals: Iterable[Vertex] | None, colors: int | None) -> Wanted:
    if isinstance(rows, Table):
        return read_table(rows.to_json(), type(rows.instance), colors)
    if not callable(rows):
        return read_table(rows, problem, colors)
    if problem is None or terminals is None:
        raise InputError("with a claim, the finder needs the problem, and the names of the terminals")
    form = form_of(problem, colors)
    sites = terminal_sites(form, list(terminals))
    return wanted_by(said_by(rows, form, rows_of(form, sites)), form, sites)


def _max_weight(wanted: Wanted, given: int | None) -> int:
    """By default twice the spread of the rows, as a term of a QUBO may have to undo two others."""
    if not has_link_weights(wanted.form):
        return 1
    values = [cost for cost in wanted.at_least.values() if cost is not None] or [0]
    spread = max(values) - min(values)
    if max(2 * spread, given or 0) > _HEAVIEST:
        raise InputError(
            f"the finder takes weights up to {_HEAVIEST:,} and rows that differ by half of that, "
            "as its integer programs are solved in floating point; divide the rows by a common factor"
        )
    return max(_LEAST_MAX_WEIGHT, 2 * spread) if given is None else given


def _among(wanted: Wanted, restrictions: Restrictions) -> list[str]:
    medium = wanted.form.medium
    has_any_width = isinstance(medium, Clauses) and not medium.carrier.widths
    texts = {
        f"degree at most {restrictions.max_degree}": restrictions.max_degree is not None,
        "planar, with the terminals around a disc": restrictions.planar,
        "symmetric under turning the terminals": restrictions.symmetric,
        f"no {medium.link_word} counts more than {restrictions.max_weight} times": has_link_weights(wanted.form),
        "whether or not the problem admits them": bool(admitted(wanted.form.problem)),
        f"each inner {medium.site_sort} weighs 1": medium.site_weights is not None,
        f"clauses of up to {max(3, len(wanted.terminals))} different variables": has_any_width,
    }
    return [text for text, applies in texts.items() if applies]


def smallest_of_size(
    wanted: Wanted, size: int, restrictions: Restrictions, deadline: Deadline, on_round: Callable[[], None]
) -> Piece | None:
    """A piece with so many inner sites, if there is one. It has few links, but perhaps not the fewest."""
    for inner in _inner_sites(wanted, size):
        for rotation in rotations(wanted.terminals, inner) if restrictions.symmetric else [{}]:
            clock = Patience(deadline)
            kind = WeightedSynthesis if is_linear(wanted.form) else Synthesis
            with closing(kind(wanted, inner, rotation, restrictions, clock).pieces(on_round)) as pieces:
                best = next(pieces, None)
                clock.limit = StepLimit(deadline, _STEPS_TO_THIN)
                with suppress(OutOfSteps, OutOfTime):
                    while thinner := next(pieces, None):
                        best = thinner
            if best:
                return best
    return None


class Patience(Deadline):
    """A clock whose limit can be changed while a solver holds it."""

    def __init__(self, limit: Deadline) -> None:
        self.limit = limit

    def tick(self, steps: int = 1) -> None:
        self.limit.tick(steps)

    def remaining(self) -> float:
        return self.limit.remaining()


def _inner_sites(wanted: Wanted, size: int) -> Iterator[Sequence[Vertex]]:
    """In a set system, for each way to split them into sets and elements."""
    taken = set(map(label, wanted.terminals))
    is_numbered = isinstance(wanted.form.medium, Clauses)
    free = (name for i in count(1) if label(name := i if is_numbered else f"v{i}") not in taken)
    names = [next(free) for _ in range(size)]
    for sets in range(size + 1) if isinstance(wanted.form.medium, Memberships) else [size]:
        yield [*names[:sets], *map(Element, names[sets:])]


def _checked(piece: Piece, wanted: Wanted, restrictions: Restrictions) -> Table:
    """The search is not trusted, so the instance goes through `table` as anyone's would."""
    checked = table(piece.instance(), piece.terminals)
    sign = wanted.form.sign
    costs = {row: None if shown.value is None else sign * shown.value for row, shown in checked.by_state.items()}
    if not (wanted.is_met_by(costs) and is_within(checked.piece, restrictions)):
        raise SolverFault("the finder has returned a piece that is not as it was asked for")
    return checked
