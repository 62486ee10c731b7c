"""The base class of all unknowns. By itself, Python would give them a truth value, a hash, a text and an ==."""

import sys
from contextvars import ContextVar
from typing import Any, ClassVar, NoReturn, Self

from problems.errors import InputError
from problems.model.slips.keys import is_labelling

refusals: ContextVar[list[InputError]] = ContextVar("refusals")
"""Those of the model that is being built."""


def refusal(message: str) -> InputError:
    """The error for a slip. It is noted, since an `except` in the model could swallow it."""
    error = InputError(message)
    refusals.get([]).append(error)
    return error


class Text(str):
    """What an unknown prints as. It says nothing about the value, so comparing it is a slip."""

    MARK = "<unknown "

    def refuse(self, *others: object) -> NoReturn:
        raise refusal("the text of an unknown is not its value: compare the unknown itself, as in x == 1")

    def __lt__(self, other: str) -> bool:
        """Several may be sorted for a message."""
        return str.__lt__(self, other) if isinstance(other, Text) else self.refuse()

    __eq__ = __ne__ = __le__ = __gt__ = __ge__ = __hash__ = __iter__ = refuse


class Unknown:
    """Something that the certificate decides. It refuses whatever could be taken for a fact about its value."""

    __slots__ = ()
    __array_ufunc__ = None  # so that NumPy leaves the operators to this class
    usage: ClassVar[str]
    """What it is and what to write with it, for error messages."""

    def _refuse(self, what: str) -> NoReturn:
        raise refusal(f"{what}. It is {self.usage}")

    def __bool__(self) -> NoReturn:
        self._refuse(
            "a model's unknown has no truth value yet: write &, | and ~ for and, or and not, m.any and m.all "
            "for any, all and in, a.implies(b) for if, and (a <= b) & (b <= c) for a <= b <= c"
        )

    def __eq__(self, other: object) -> Any:
        if other is None and not isinstance(self, Required):  # no certificate makes a decision None
            return False
        self._refuse("this unknown cannot be compared as a whole")

    def __hash__(self) -> int:
        if is_labelling(sys._getframe(1), Unknown):
            return id(self)
        self._refuse(
            "an unknown cannot be a key to look up, an item or in a set: "
            "write m.any(x == v for v in values), and use a list to hold unknowns"
        )

    def __repr__(self) -> str:
        return Text(f"{Text.MARK}{type(self).__name__}>")

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Required(Unknown):
    """What a requirement returns. None would let `m.require(a) or m.require(b)` require both."""

    usage = (
        "what m.require, m.at_most, m.connected and the like return. They are requirements already, so each "
        "stands on a line of its own. A count as a condition is m.sum(conditions) <= k"
    )
