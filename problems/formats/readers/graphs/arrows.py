"""Lines such as `a -> b`, `a -- b -- c`, `a -> b, c` and `a -> b: 3`.

A line is a chain of names with arrows between them. Only its last place may list several names, and a weight after a
colon goes to each of its edges. A line with one name is a lone vertex. Names may hold blanks, so `require_evidence`
refuses those that could as well be two names, or a name with a label.
"""

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData, LateEdge
from problems.formats.readers.graphs.names import is_quoted, require_names, require_no_title_line, same_names
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_decimal
from problems.formats.text.table import comments
from problems.vertices import quoted

_QUOTED_NAME = r'"(?:[^"]|"")*+"'  # a quote inside is doubled
_ARROW = "|".join(
    [
        r"<?(?:-{1,3}|={1,2})>",  # ->, => and <->
        r"<-{1,3}",
        r"-{2,3}",
        r"[→←↔]",
        r"(?<=\s)[-–—](?=\s)",  # one dash counts only between blanks, since names may hold one
    ]
)
_BARE_NAME = rf'(?:(?!{_ARROW})[^",])++'
_TOKEN = re.compile(rf'(?P<quoted>{_QUOTED_NAME})|(?P<arrow>{_ARROW})|(?P<comma>,)|(?P<bare>{_BARE_NAME})|"')
_TRAILING_COMMENT = re.compile(r'\s(#\s|//)[^"]*$')
_TRAILING_WEIGHT = re.compile(r"\s*:\s*([+-]?[0-9.]+)$")
_DASHED_PAIR = re.compile(r"\w+-\w+")
_BETWEEN_PAIRS = re.compile(r"[\s,;]+")
_MORE_THAN_A_NAME = re.compile(
    "|".join(
        [
            r"^([-*+•]|[0-9]+[.)])\s",  # a bullet, or the number of a list's item
            r"\s-|-$",  # the start of an arrow around a label
            r"[;\[]|:\s",  # a second statement, attributes, or a label
        ]
    )
)


class _Chain(NamedTuple):
    places: list[list[str]]
    """The names before, between and after the arrows."""
    arrows: list[str]


class _Parsed(NamedTuple):
    names: dict[str, None]
    """In the order of their first mention."""
    edges: list[LateEdge]


def resembles(document: Document) -> bool:
    """Most of the first lines have an arrow, or some have and the others are lone vertices."""
    if are_dashed_pairs(document):
        return True
    lines = [re.sub(_QUOTED_NAME, "_", line) for line in document.head]
    without_arrow = [line for line in lines if not re.search(_ARROW, line)]
    if len(without_arrow) == len(lines):
        return False
    return 2 * len(without_arrow) < len(lines) or all(len(line.split()) == 1 for line in without_arrow)


def read(document: Document) -> list[GraphData]:
    parsed = document.made(_parse)
    respelled = same_names(document, parsed.names)
    vertex_of = {name: respelled.get(name, name) for name in parsed.names}
    builder = GraphBuilder(document, vertex_of.values())
    builder.add_late_edges(parsed.edges, vertex_of)
    return [builder.finish()]


def are_dashed_pairs(document: Document) -> bool:
    """`a-b` is an edge only where all is such. Two on a line are more likely the names of an edge's ends."""
    rows = [_BETWEEN_PAIRS.split(line.rstrip(",;.")) for line in document.head]
    if not all(_DASHED_PAIR.fullmatch(pair) for row in rows for pair in row):
        return False
    are_short = len(rows) == 1 and not re.search(r"[^\W\d]\w", document.head[0])
    return sum(map(len, rows)) > 1 and (are_short or {len(row) for row in rows} != {2})


def _statements(document: Document) -> Iterator[str]:
    """A line may have several, if each has an arrow."""
    has_dashes = are_dashed_pairs(document)
    for line in document.lines((*comments(document), "//")):
        text = _TRAILING_COMMENT.sub("", line).rstrip("; \t")
        pieces = _BETWEEN_PAIRS.split(text.rstrip(",.")) if has_dashes else re.split("[,;]", text)
        if has_dashes and all(map(_DASHED_PAIR.fullmatch, pieces)):
            yield from (pair.replace("-", " - ") for pair in pieces)
        else:
            are_several = len(pieces) > 1 and '"' not in text and all(re.search(_ARROW, piece) for piece in pieces)
            yield from pieces if are_several else [text]


def _parse(document: Document) -> _Parsed:
    parsed = _Parsed({}, [])
    for text, weight in map(_without_weight, _statements(document)):
        chain = _chain(text)
        if chain is None:
            raise InputError(f"expected a line such as 'a -> b' or 'a -> b, c', but found {text[:40]!r}")
        if weight and not chain.arrows:
            raise InputError("a weight needs an edge")
        for place in chain.places:
            parsed.names.update(dict.fromkeys(place))
        parsed.edges.extend(_edges(chain, weight, document.line))
    return parsed


def _without_weight(text: str) -> tuple[str, str | None]:
    found = _TRAILING_WEIGHT.search(text) if ":" in text else None  # the search is slow, and seldom needed
    if found:
        return text[: found.start()], found[1]
    return text, None


def _chain(text: str) -> _Chain | None:
    """None unless names take turns with arrows and commas, and commas stand only after the last arrow."""
    chain = _Chain([[]], [])
    expects_name = True
    for quoted_name, arrow, comma, bare_name in _TOKEN.findall(text):
        if bare_name.isspace():
            continue
        if expects_name and bare_name:
            chain.places[-1].append(bare_name.strip())
        elif expects_name and len(quoted_name) > len('""'):
            chain.places[-1].append(quoted_name[1:-1].replace('""', '"'))
        elif not expects_name and arrow and len(chain.places[-1]) == 1:
            chain.arrows.append(arrow)
            chain.places.append([])
        elif expects_name or not comma or not chain.arrows:
            return None
        expects_name = not expects_name
    return None if expects_name else chain


def _edges(chain: _Chain, weight: str | None, line: int | None) -> Iterator[LateEdge]:
    for (lefts, rights), arrow in zip(pairwise(chain.places), chain.arrows, strict=True):
        points_left = arrow[0] in "<←"
        points_right = arrow[-1] in ">→"
        is_directed = points_left != points_right
        for left, right in product(lefts, rights):
            ends = (right, left) if is_directed and points_left else (left, right)
            yield LateEdge(line, ends, {"weight": weight} if weight else {}, is_directed)


def require_evidence(document: Document) -> None:
    """Raises InputError at the first unquoted name that may be more than a name."""
    parsed = document.made(_parse)
    require_names(document, parsed.names)
    require_no_title_line(document, parsed.names)
    for name in parsed.names:
        if _MORE_THAN_A_NAME.search(name) and not is_quoted(document, name):
            doubt = "may hold a label, a bullet or a second statement; if it is a name, quote it"
            _refuse(document, parsed, name, doubt)
    for name in _maybe_several_names(parsed):
        if not is_quoted(document, name):
            doubt = "may be one name or more; quote it, or write 'a -> b, c' or 'a -> b: 3'"
            _refuse(document, parsed, name, doubt)


def _maybe_several_names(parsed: _Parsed) -> Iterator[str]:
    """Names with blanks that no edge starts at, such as `b c` in `a -> b c`."""
    tails = {edge.ends[0] for edge in parsed.edges}
    heads = {edge.ends[1] for edge in parsed.edges}
    are_blanks_usual = any(len(tail.split()) > 1 for tail in tails)
    for name in parsed.names:
        words = name.split()
        if len(words) < 2 or name in tails:
            continue
        has_a_vertex = any(word in parsed.names for word in words)
        has_a_weight = any(is_decimal(word) or word[0] in "([" for word in words[1:])
        stands_alone = name not in heads
        if stands_alone or (not are_blanks_usual and (has_a_vertex or has_a_weight)):
            yield name


def _refuse(document: Document, parsed: _Parsed, name: str, doubt: str) -> None:
    document.fail(next((edge.line for edge in parsed.edges if name in edge.ends), None), f"{quoted(name)} {doubt}")
