"""What a table should be: for some rows a value, or only that they are among the best, or not."""

from collections.abc import Callable, Sequence
from math import inf
from numbers import Integral
from typing import Any, TypeAlias

from problems import InputError
from problems.local.form import Form
from problems.model.items import is_truth_value
from reductions.pieces.labels import labels_of
from reductions.pieces.states import Row

Claim: TypeAlias = Callable[..., Any]
Said: TypeAlias = bool | int | None
"""True for a best row, False for any other; or the row's value, which is None if it has no solution."""


def said_by(claim: Claim, form: Form, rows: Sequence[Row]) -> dict[Row, Said]:
    """Without the rows of which it says nothing."""
    said: dict[Row, Said] = {}
    for row in rows:
        state = labels_of(form, row)
        answer = claim(*state)
        if answer is None:
            continue
        if is_truth_value(answer):
            said[row] = bool(answer)
        elif isinstance(answer, Integral):
            said[row] = int(answer)
        elif isinstance(answer, float) and abs(answer) == inf:
            said[row] = None
        else:
            raise InputError(f"a claim is an integer, math.inf, True, False or None, but for {state} it is {answer!r}")
    if not said:
        raise InputError("the claim says nothing: there is no row, or it returns None for each")
    return said
