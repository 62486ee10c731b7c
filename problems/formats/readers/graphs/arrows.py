"""Lines such as `a -> b`, `a -- b -- c`, `a -> b, c` and `a -> b: 3`.

A line is a chain of names with arrows between them. Only its last place may list several names, and a weight after a
colon goes to each of its edges. A line with one name is a lone vertex. Names may hold blanks, so `require_evidence`
refuses those that could as well be two names, or a name with a label.
"""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from problems.errors import InputError
from problems.formats.readers.graphs.builder import Edge, GraphBuilder, GraphData
from problems.formats.readers.graphs.names import require_names, require_no_title_line, require_quoted, same_names
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_decimal
from problems.formats.text.table import comments

_QUOTED_NAME = r'"(?:[^"]|"")*+"'  # a quote inside is doubled
_ARROW = (
    r"<?(?:-{1,3}|={1,2})>"  # ->, => and <->
    r"|<-{1,3}|-{2,3}|[→←↔]"
    r"|(?<=\s)[-–—](?=\s)"  # one dash counts only between blanks, since names may hold one
)
_BARE_NAME = rf'(?:(?!{_ARROW})[^",])++'
_TOKEN = re.compile(rf'(?P<quoted>{_QUOTED_NAME})|(?P<arrow>{_ARROW})|(?P<comma>,)|(?P<bare>{_BARE_NAME})|"')
_TRAILING_COMMENT = re.compile(r'\s(#\s|//)[^"]*$')
_TRAILING_WEIGHT = re.compile(r"\s*:\s*([+-]?[0-9.]+)$")
_DASHED_PAIR = re.compile(r"\w+-\w+")
_BETWEEN_PAIRS = re.compile(r"[\s,;]+")
_MORE_THAN_A_NAME = re.compile(
    r"^([-*+•]|[0-9]+[.)])\s"  # a bullet, or the number of a list's item
    r"|\s-|-$"  # the start of an arrow around a label
    r"|[;\[]|:\s"  # a second statement, attributes, or a label
)


def resembles(document: Document) -> bool:
    """Most of the first lines have an arrow, or some have and the others are lone vertices."""
    if prevails(document):
        return True
    lines = [re.sub(_QUOTED_NAME, "_", line) for line in document.head]
    without_arrow = [line for line in lines if not re.search(_ARROW, line)]
    if len(without_arrow) == len(lines):
        return False
    return 2 * len(without_arrow) < len(lines) or all(len(line.split()) == 1 for line in without_arrow)


def read(document: Document) -> list[GraphData]:
    names, edges = document.made(_parse)
    return [GraphBuilder(document, names, same_names(document, names)).finish(edges)]


def prevails(document: Document) -> bool:
    """All is pairs such as `a-b`. Two on a line are more likely the names of an edge's ends."""
    rows = [_BETWEEN_PAIRS.split(line.rstrip(",;.")) for line in document.head]
    if not all(_DASHED_PAIR.fullmatch(pair) for row in rows for pair in row):
        return False
    are_short = len(rows) == 1 and not re.search(r"[^\W\d]\w", document.head[0])
    return sum(map(len, rows)) > 1 and (are_short or {len(row) for row in rows} != {2})


def _statements(document: Document) -> Iterator[str]:
    """A line may have several, if each has an arrow."""
    has_dashes = prevails(document)
    for line in document.lines((*comments(document), "//")):
        text = _TRAILING_COMMENT.sub("", line).rstrip("; \t")
        pieces = _BETWEEN_PAIRS.split(text.rstrip(",.")) if has_dashes else re.split("[,;]", text)
        if has_dashes and all(map(_DASHED_PAIR.fullmatch, pieces)):
            yield from (pair.replace("-", " - ") for pair in pieces)
        else:
            are_several = len(pieces) > 1 and '"' not in text and all(re.search(_ARROW, piece) for piece in pieces)
            yield from pieces if are_several else [text]


def _parse(document: Document) -> tuple[dict[str, None], list[Edge]]:
    """The names, in the order of their first mention, and the edges."""
    names, edges = dict[str, None](), []
    for text in _statements(document):
        weight = _TRAILING_WEIGHT.search(text) if ":" in text else None  # the search is slow, and seldom needed
        places, arrows = _chain(text[: weight.start()] if weight else text)
        if weight and not arrows:
            raise InputError("a weight needs an edge")
        names.update((name, None) for place in places for name in place)
        for (lefts, rights), arrow in zip(pairwise(places), arrows, strict=True):
            points_left, points_right = arrow[0] in "<←", arrow[-1] in ">→"
            is_directed = points_left != points_right
            for left, right in product(lefts, rights):
                ends = (right, left) if is_directed and points_left else (left, right)
                edges.append(Edge(document.line, ends, {"weight": weight[1]} if weight else {}, is_directed))
    return names, edges


def _chain(text: str) -> tuple[list[list[str]], list[str]]:
    """The names before, between and after the arrows, and the arrows. Commas stand only after the last of these."""
    places, arrows, expects_name = [list[str]()], [], True
    for quoted_name, arrow, comma, bare_name in _TOKEN.findall(text):
        if bare_name.isspace():
            continue
        if expects_name and (name := bare_name.strip() or quoted_name[1:-1].replace('""', '"')):
            places[-1].append(name)
        elif not expects_name and arrow and len(places[-1]) == 1:
            arrows.append(arrow)
            places.append([])
        elif expects_name or not comma or not arrows:
            break
        expects_name = not expects_name
    else:
        if not expects_name:
            return places, arrows
    raise InputError(f"expected a line such as 'a -> b' or 'a -> b, c', but found {text[:40]!r}")


def require_evidence(document: Document) -> None:
    """Raises InputError at the first unquoted name that may be more than a name, such as `b c` in `a -> b c`."""
    names, edges = document.made(_parse)
    require_names(document, names)
    require_no_title_line(document, names)
    for name in filter(_MORE_THAN_A_NAME.search, names):
        require_quoted(document, name, "may hold a label, a bullet or a second statement; if it is a name, quote it")
    tails, heads = {edge.ends[0] for edge in edges}, {edge.ends[1] for edge in edges}
    are_blanks_usual = any(len(tail.split()) > 1 for tail in tails)
    for name in (name for name in names if len(name.split()) > 1 and name not in tails):
        has_a_vertex = any(word in names for word in name.split())
        has_a_weight = any(is_decimal(word) or word[0] in "([" for word in name.split()[1:])
        if name not in heads or (not are_blanks_usual and (has_a_vertex or has_a_weight)):
            require_quoted(document, name, "may be one name or more; quote it, or write 'a -> b, c' or 'a -> b: 3'")
