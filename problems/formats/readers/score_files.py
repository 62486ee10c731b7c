"""Local scores in `.jkl` and `.pss` files. Decimals stay exact."""

import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, islice
from operator import itemgetter

from problems.bnsl.real_scores import RealScores, WrittenScores
from problems.bnsl.scores import EMPTY, ParentSet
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


class _Collector:
    """Checks a variable's lines together, which is faster than one by one."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.scores: dict[Vertex, Mapping[ParentSet, Decimal]] = {}
        self._first_use: dict[str, int | None] = {}

    def start(self, variable: str) -> None:
        if variable in self.scores:
            raise InputError(f"variable {quoted(variable)} is listed twice")
        self.scores[variable] = {}

    def add(self, variable: str, lines: Sequence[int | None], words: list[str], parents: list[list[str]]) -> None:
        document, last_line = self.document, self.document.line

        def each_line() -> Iterator[int]:
            for i, line in enumerate(lines):
                document.line = line
                yield i

        if not (is_plain := limit("digits") >= 60 and _PLAIN.fullmatch(" ".join(words))):
            words = [
                "-inf" if _FORBIDDEN.fullmatch(words[i]) else str(decimal(words[i], "a score")) for i in each_line()
            ]
        sets, named = list(map(frozenset, parents)), set(chain.from_iterable(parents))
        if (
            not is_plain
            or variable in named
            or len(set(sets)) < len(sets)
            or sum(map(len, sets)) < sum(map(len, parents))
        ):
            first: dict[frozenset[str], int] = {}
            for i in each_line():
                if variable in sets[i]:
                    raise InputError(f"variable {quoted(variable)} is its own parent")
                if len(sets[i]) < len(parents[i]):
                    raise InputError("a parent is listed twice")
                if Decimal(words[first.setdefault(sets[i], i)]) != Decimal(words[i]):
                    raise InputError(f"variable {quoted(variable)} has two scores for the parents {quoted(sets[i])}")
            allowed = [i for i in first.values() if words[i] != "-inf"]
            self.scores[variable] = WrittenScores([words[i] for i in allowed], [parents[i] for i in allowed])
        else:
            self.scores[variable] = WrittenScores(words, parents)
        if not self._first_use.keys() >= named:
            for line, members in zip(lines, parents, strict=True):
                self._first_use |= {u: line for u in members if u not in self._first_use}
        document.line = last_line

    def finish(self) -> RealScores:
        for parent, line in self._first_use.items():
            if parent not in self.scores:
                self.document.fail(line, f"the parent {quoted(parent)} is an unknown variable; is the file cut short?")
        return RealScores(self.scores)


def resembles_jkl(document: Document) -> bool:
    first, *rest = list(islice(document.rows(("#",)), 2)) or [[]]
    return len(first) == 1 and is_natural(first[0]) and all(len(row) > 1 and is_natural(row[-1]) for row in rest)


def is_jkl(document: Document) -> bool:
    """A count, a variable, and a score with its number of parents. Whole scores could be a graph's vertices."""
    score, size, *parents = [*next(islice(document.rows(("#",)), 2, 3), []), "", ""]
    is_score = _FORBIDDEN.fullmatch(score) or (is_decimal(score) and not (score.isdigit() and document.wanted))
    has_its_count = size == str(len(parents) - 2) or (score.startswith("-") and is_natural(size))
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
    rows, found = document.rows(("#",)), _Collector(document)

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
        found.start(variable)
        what = f"a score of {quoted(variable)} with its parents"
        announced, block, lines = natural(count, "the number of parent sets"), [], []
        for row in islice(rows, min(announced, sys.maxsize)):
            block.append(row)
            lines.append(document.line)
            if len(row) < 2 or row[1] != _COUNTS.get(len(row)):
                _require_its_count(row, what)
        found.add(variable, lines, list(map(itemgetter(0), block)), list(map(itemgetter(slice(2, None)), block)))
        if len(block) < announced:
            take(what, 2)
    if next(rows, None) is not None:
        raise InputError(f"the header announces {n} variables, but more lines follow")
    return [found.finish()]


def _require_its_count(row: list[str], what: str) -> None:
    if len(row) < 2:
        raise InputError(f"expected {what}, but found {' '.join(row)[:40]!r}")
    if natural(row[1], "the number of parents") != len(row) - 2:
        blank = f". Perhaps a name {_BLANK}" if int(row[1]) < len(row) - 2 else ""
        raise InputError(f"{row[1]} parents are announced, but {len(row) - 2} are listed{blank}")


def read_pss(document: Document) -> list[RealScores]:
    """`META key=value` lines, and per variable `VAR name` and lines `score parent ...`."""
    found, variable, announced = _Collector(document), None, None
    lines, words, parents = list[int | None](), list[str](), list[list[str]]()
    for first, *rest in document.rows(("#",)):
        if first.upper() == "META":
            if count := re.fullmatch(r"num_variables=(.*)", "".join(rest), re.IGNORECASE):
                announced = natural(count[1], "num_variables")
        elif first.upper() == "VAR" and len(rest) == 1:
            if variable is not None:
                found.add(variable, lines, words, parents)
            found.start(variable := rest[0])
            lines, words, parents = [], [], []
        elif variable is None:
            raise InputError(f"expected META or 'VAR name', but found {first[:40]!r}")
        else:
            lines.append(document.line)
            words.append(first)
            parents.append(rest)
    if variable is not None:
        found.add(variable, lines, words, parents)
    scores = found.finish().scores
    if announced not in (None, len(scores)) or (announced is None and not scores):
        raise InputError(f"num_variables is {announced}, but {len(scores)} are listed; is the file cut short?")
    for v, listed in scores.items():
        if EMPTY not in listed:  # there are no counts, so this is the only sign of a cut within the last block
            document.note(
                f"{quoted(v)} has no score for the empty parent set; if the file was cut short, more is missing"
            )
            break
    return [RealScores(scores)]
