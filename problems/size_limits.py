"""Size limits, so that a bad header or an exploding construction is refused before memory is spent."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from problems.errors import InputError, LimitError, require_natural

DEFAULTS = {
    "bytes": 200_000_000,  # of one input, after decompression
    "vertices": 2_000_000,  # or elements, or sets, in one instance that is read
    "edges": 10_000_000,  # in one graph that is read
    "nesting": 100,  # brackets in JSON and GML, elements in GraphML
    "digits": 400,  # of one score, written without an exponent
    "construction": 5_000_000,  # vertices, entries and parents of one constructed instance
    "clauses": 20_000_000,  # of one SAT formula
    "rows": 20_000,  # of one piece's table
    "memory": 4_000_000_000,  # bytes that a solver may plan to use for its tables
}
_in_force: ContextVar[dict[str, int]] = ContextVar("limits", default=DEFAULTS)


@contextmanager
def limits(**changed: int) -> Iterator[None]:
    """Change some limits inside a `with` block, as in `with limits(construction=10**8):`.

    The limits are `bytes`, `vertices`, `edges`, `nesting`, `digits`, `construction`, `clauses`, `rows` and `memory`.
    """
    for name, value in changed.items():
        if name not in DEFAULTS:
            raise InputError(f"there is no limit {name!r}; the limits are {', '.join(DEFAULTS)}")
        require_natural(value, f"the limit {name}")
    token = _in_force.set(_in_force.get() | changed)
    try:
        yield
    finally:
        _in_force.reset(token)


def limit(name: str) -> int:
    return _in_force.get()[name]


def exceeded(name: str, what: str) -> LimitError:
    return LimitError(f"{what}: over the {name} limit of {limit(name):,} (raise it with --limit {name}=N)")


def construction_exceeded() -> LimitError:
    return exceeded("construction", "the number of vertices, score entries and parents")


def require_within(name: str, amount: int, what: str) -> None:
    if amount > limit(name):
        raise exceeded(name, f"{what} is {amount:,}" if amount < 10**30 else f"{what} is enormous")
