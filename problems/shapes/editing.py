"""The steps that the edits of several shapes share."""

from collections.abc import Iterable
from typing import Any

from problems.shapes.shape import Gesture, Moved, letters
from problems.vertices import Vertex

_SMALL_NUMBER = 200  # a larger one cannot be shrunk by steps of 1


def removal(sort: str, item: Any) -> Gesture:
    return Gesture("Remove", ((sort, item),), takes_away=True)


def unused(taken: Iterable[Vertex], upper: bool = False) -> Vertex:
    """The first letter that is not taken."""
    known = set(taken)
    names = [str(name).upper() if upper else name for name in letters(len(known) + 1)]
    return next(name for name in names if name not in known)


def without(sort: str, count: int, place: int, first: int = 0) -> Moved:
    """For items that are numbered from `first`: one goes, and the later ones move up."""
    earlier = {i: i for i in range(first, place)}
    later = {i: i - 1 for i in range(place + 1, first + count)}
    return {sort: {**earlier, place: None, **later}}


def lower(number: int) -> list[int]:
    """Steps towards 0, the largest first. A large number may also lose a quarter, an eighth, and so on."""
    sign = 1 if number > 0 else -1
    size = abs(number)
    halvings = range(2, size.bit_length()) if size > _SMALL_NUMBER else ()
    steps = (0, 1, size // 2, *(size - size // 2**i for i in halvings), size - 1)
    return [sign * n for n in dict.fromkeys(steps) if 0 <= n < size]


def changes(number: int, is_signed: bool) -> list[int]:
    """The values that an edit gives a number: those towards 0, and one more. If signed, also one less, and its size."""
    further = (number - 1, abs(number)) if is_signed else ()
    return [new for new in dict.fromkeys((*lower(number), number + 1, *further)) if new != number]


def is_simpler(new: int, old: int) -> bool:
    """Nearer to 0, or as near and positive. So a counterexample keeps a minus sign only if it needs it."""
    return (abs(new), new < 0) < (abs(old), old < 0)


def kind_of_change(old: int, new: int) -> str:
    """The `kind` of an edit of a number. Steps of 1 are kinds of their own, since they find the boundary."""
    if new == old + 1:
        return "raise"
    return "lower" if new == old - 1 else "cut"
