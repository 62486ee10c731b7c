"""Local scores in `.jkl` and `.pss` files. Decimals stay exact."""

import re
import sys
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from problems.bnsl.real_scores import RealScores, WrittenScores
from problems.bnsl.scores import EMPTY
from problems.errors import InputError
from problems.formats.text.document import Document
from problems.formats.text.numerals import decimal, is_decimal, is_natural, natural
from problems.size_limits import limit, require_within
from problems.vertices import Vertex, quoted

DATA = (
    "so it is data, not local scores. Programs such as GOBNILP, pygobnilp and blip compute local scores from data; "
    "save these as a .jkl file, or use RealScores.from_function"
)
"""What a table of observations is told."""
_BLANK = "has a blank, which a score file cannot hold; rename the variable in the data, as with _ for each blank"
_PLAIN = re.compile(r"(?:-?+[0-9]{1,30}+(?:\.[0-9]{1,30}+)?+(?: |\Z))*+")
_COUNTS = {2 + k: str(k) for k in range(100)}  # by the length of the row
_FORBIDDEN = re.compile(r"[-\N{MINUS SIGN}](inf|infinity|1\.#inf0*)", re.IGNORECASE)
_Entry: TypeAlias = tuple[int | None, str, list[str]]
"""A line, with its score and its parents."""


class _Block(NamedTuple):
    line: int | None
    variable: str
    entries: list[_Entry]


def _collected(document: Document, blocks: Iterable[_Block]) -> RealScores:
    scores, first_use = dict[Vertex, WrittenScores](), dict[str, int | None]()
    for start, variable, entries in blocks:
        if variable in scores:
            document.fail(start, f"variable {quoted(variable)} is listed twice")
        words, parents = list(map(itemgetter(1), entries)), list(map(itemgetter(2), entries))
        named, sets = set(chain.from_iterable(parents)), set(map(frozenset, parents))
        are_different = len(sets) == len(parents) and sum(map(len, sets)) == sum(map(len, parents))
        if are_different and variable not in named and limit("digits") >= 60 and _PLAIN.fullmatch(" ".join(words)):
            scores[variable] = WrittenScores(words, parents)
        else:  # only then is it worth the time
            scores[variable] = _line_by_line(document, variable, entries)
        if not first_use.keys() >= named:
            for line, _, members in entries:
                first_use |= {u: line for u in members if u not in first_use}
    for parent in (parent for parent in first_use if parent not in scores):
        document.fail(first_use[parent], f"the parent {quoted(parent)} is an unknown variable; is the file cut short?")
    return RealScores(scores)


def _line_by_line(document: Document, variable: str, entries: list[_Entry]) -> WrittenScores:
    first: dict[frozenset[str], tuple[str, list[str]]] = {}
    for document.line, word, parents in entries:
        score, members = "-inf" if _FORBIDDEN.fullmatch(word) else str(decimal(word, "a score")), frozenset(parents)
        if variable in members:
            raise InputError(f"variable {quoted(variable)} is its own parent")
        if len(members) < len(parents):
            raise InputError("a parent is listed twice")
        if Decimal(first.setdefault(members, (score, parents))[0]) != Decimal(score):
            raise InputError(f"variable {quoted(variable)} has two scores for the parents {quoted(members)}")
    allowed = [(score, parents) for score, parents in first.values() if score != "-inf"]
    return WrittenScores([score for score, _ in allowed], [parents for _, parents in allowed])


def resembles_jkl(document: Document) -> bool:
    first, *rest = list(islice(document.rows(("#",)), 2)) or [[]]
    return len(first) == 1 and is_natural(first[0]) and all(len(row) > 1 and is_natural(row[-1]) for row in rest)


def is_jkl(document: Document) -> bool:
    """A count, a variable, and a score with its number of parents. Whole scores could be a graph's vertices."""
    score, size, *parents = [*next(islice(document.rows(("#",)), 2, 3), []), "", ""]
    is_score = _FORBIDDEN.fullmatch(score) or (is_decimal(score) and not (score.isdigit() and document.wanted))
    may_have_a_blank = score.startswith("-") and is_natural(size) and document.wanted != "matrix"
    has_its_count = size == str(len(parents) - 2) or may_have_a_blank
    return bool(is_score) and has_its_count and resembles_jkl(document)


def is_pss(document: Document) -> bool:
    first, second = [*document.head, "", ""][:2]
    is_variable = re.fullmatch(r"var\s+\S+", first, re.IGNORECASE) and second
    has_score = is_variable and (
        second.upper().startswith("META") or is_decimal(second.split()[0]) or _FORBIDDEN.match(second)
    )
    return bool(has_score or re.match(r"meta\s+\w+\s*=", first, re.IGNORECASE))


def read_jkl(document: Document) -> list[RealScores]:
    """n, then per variable a line `name count` and that many lines `score k parent ...`."""
    return [_collected(document, _jkl_blocks(document))]


def _jkl_blocks(document: Document) -> Iterator[_Block]:
    rows = document.rows(("#",))

    def take(what: str, size: int) -> list[str]:
        row = next(rows, None)
        if row is None:
            raise InputError(f"the file ends where {what} should follow; is it cut short?")
        if len(row) > size == 2 and is_natural(row[-1]) and not is_decimal(row[0]):
            raise InputError(f"the name {quoted(' '.join(row[:-1]))} {_BLANK}")
        if len(row) != size:
            raise InputError(f"expected {what}, but found {' '.join(row)[:40]!r}")
        return row

    n = natural(take("the number of variables", 1)[0], "the number of variables")
    require_within("vertices", n, "the number of variables")
    for i in range(n):
        variable, count = take(f"the name and the count of variable {i + 1} of {n}", 2)
        start, what, entries = document.line, f"a score of {quoted(variable)} with its parents", []
        for row in islice(rows, announced := min(natural(count, "the number of parent sets"), sys.maxsize)):
            if len(row) < 2:
                raise InputError(f"expected {what}, but found {row[0][:40]!r}")
            if row[1] != _COUNTS.get(len(row)) and natural(row[1], "the number of parents") != len(row) - 2:
                blank = f". Perhaps a name {_BLANK}" if int(row[1]) < len(row) - 2 else ""
                raise InputError(f"{row[1]} parents are announced, but {len(row) - 2} are listed{blank}")
            entries.append((document.line, row[0], row[2:]))
        yield _Block(start, variable, entries)
        if len(entries) < announced:
            take(what, 2)
    if next(rows, None) is not None:
        raise InputError(f"the header announces {n} variables, but more lines follow")


def read_pss(document: Document) -> list[RealScores]:
    """`META key=value` lines, and per variable `VAR name` and lines `score parent ...`."""
    found = _collected(document, _pss_blocks(document))
    # There are no counts, so this is the only sign of a cut within the last block.
    for v in [v for v, listed in found.scores.items() if EMPTY not in listed][:1]:
        document.note(f"{quoted(v)} has no score for the empty parent set; if the file was cut short, more is missing")
    return [found]


def _pss_blocks(document: Document) -> Iterator[_Block]:
    block, announced, listed = None, None, 0
    for first, *rest in document.rows(("#",)):
        if first.upper() == "META":
            if count := re.fullmatch(r"num_variables=(.*)", "".join(rest), re.IGNORECASE):
                announced = natural(count[1], "num_variables")
        elif first.upper() == "VAR" and len(rest) == 1:
            start, listed = document.line, listed + 1
            if block:
                yield block
            block = _Block(start, rest[0], [])
        elif block is None:
            raise InputError(f"expected META or 'VAR name', but found {first[:40]!r}")
        else:
            block.entries.append((document.line, first, rest))
    if block:
        yield block
    if announced not in (None, listed) or (announced is None and not listed):
        raise InputError(f"num_variables is {announced}, but {listed} are listed; is the file cut short?")
