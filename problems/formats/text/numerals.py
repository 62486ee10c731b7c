"""Numbers as files write them."""

import re
from decimal import Decimal

from problems.errors import InputError
from problems.shapes.integers import SCALING
from problems.size_limits import require_within

_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,9})?")
_WITH_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?")
GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(,[0-9]{3})+")


def is_natural(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= 100


def natural(word: str, what: str) -> int:
    if not is_natural(word):
        raise InputError(f"expected {what}, a whole number, but found {word[:40]!r}")
    return int(word)


def integer(word: str, what: str) -> int:
    """Data frames write 1 as 1.0. An exponent must not stand for digits, which a spreadsheet may have dropped."""
    if re.fullmatch(r"-?[1-9][0-9]{0,2}\.000", word):
        raise InputError(f"{word!r} may have a separator of thousands; write {what} without a point")
    value = decimal(word, what)
    if int(value.as_tuple().exponent) > 0 or value != int(value):
        advice = f"; {SCALING}" if value != int(value) else ""
        raise InputError(f"expected {what}, an integer with all its digits, but found {word[:40]!r}{advice}")
    return int(value)


def numbered(count: int, what: str) -> list[str]:
    """The names 1, ..., count that a header announces."""
    require_within("vertices", count, f"the number of {what}")
    return [str(i) for i in range(1, count + 1)]


def one_of(word: str, names: list[str], what: str) -> str:
    """The name with this number, counted from 1."""
    number = natural(word, f"a {what}")
    if not 1 <= number <= len(names):
        raise InputError(f"unknown {what} {number}: the header announces 1 to {len(names)}")
    return names[number - 1]


def is_decimal(word: str) -> bool:
    return _DECIMAL.fullmatch(word) is not None


def with_point(cell: str) -> str:
    """Within a cell, a comma separates nothing. It is the decimal mark, unless it could mark the thousands."""
    is_a_fraction = "," in cell and _WITH_COMMA.fullmatch(cell) and not GROUPED.fullmatch(cell)
    return cell.replace(",", ".") if is_a_fraction else cell


def is_number(cell: str) -> bool:
    return is_decimal(with_point(cell))


def number(cell: str) -> Decimal:
    return decimal(with_point(cell), "a number")


def is_word(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not is_number(cell)


def decimal(word: str, what: str) -> Decimal:
    word = word.replace("\N{MINUS SIGN}", "-")
    if not is_decimal(word):
        hint = "; write it with a decimal point and no separators" if "," in word else ""
        raise InputError(f"expected {what}, a finite number, but found {word[:40]!r}{hint}")
    number = Decimal(word)
    _, digits, exponent = number.as_tuple()
    require_within("digits", max(len(digits), len(digits) + int(exponent), -int(exponent)), f"the length of {what}")
    return number
