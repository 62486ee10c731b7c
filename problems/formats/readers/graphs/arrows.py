"""Lines such as `a -> b`, `a -- b -- c`, `a -> b, c` and `a -> b: 3`."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphBuilder, GraphData, LateEdge
from problems.formats.readers.graphs.names import is_quoted, require_names, same_names
from problems.formats.text.document import Document
from problems.formats.text.numerals import is_decimal
from problems.formats.text.table import comments
from problems.vertices import quoted

_QUOTED = r'"(?:[^"]|"")*+"'
_ARROW = r"<?(?:-{1,3}|={1,2})>|<-{1,3}|-{2,3}|[→←↔]|(?<=\s)[-–—](?=\s)"
_TOKEN = re.compile(rf'({_QUOTED})|({_ARROW})|(,)|((?:(?!{_ARROW})[^",])++)|"')
_WEIGHT = re.compile(r"\s*:\s*([+-]?[0-9.]+)$")
_SYNTAX = re.compile(r"^([-*+•]|[0-9]+[.)])\s|\s-|-$|[;\[]|:\s")
_DASHED = re.compile(r"\w+-\w+")


def resembles(document: Document) -> bool:
    lines = [re.sub(_QUOTED, "_", line) for line in document.head]
    with_arrows = [bool(re.search(_ARROW, line)) for line in lines]
    are_names = all(has_arrow or len(line.split()) == 1 for line, has_arrow in zip(lines, with_arrows, strict=True))
    return _are_dashed(document) or 2 * sum(with_arrows) > len(lines) or (any(with_arrows) and are_names)


def _are_dashed(document: Document) -> bool:
    """`a-b` is an edge only where no line is anything else."""
    return len(document.head) > 1 and all(map(_DASHED.fullmatch, document.head))


def _parts(line: str) -> tuple[list[list[str]], list[str]]:
    """The lists of names, and the arrows between them."""
    groups: list[list[str]] = [[]]
    arrows, needs_name = [], True
    for quote, arrow, comma, bare in _TOKEN.findall(line):
        if bare.isspace():
            continue
        if needs_name != bool(quote or bare) or not (quote or arrow or comma or bare) or quote == '""':
            break
        needs_name = not needs_name
        if arrow:
            arrows.append(arrow)
            groups.append([])
        elif not comma:
            groups[-1].append(quote[1:-1].replace('""', '"') if quote else bare.strip())
    else:
        if not needs_name and all(len(group) == 1 for group in groups[: -1 if arrows else None]):
            return groups, arrows
    raise InputError(f"expected a line such as 'a -> b' or 'a -> b, c', but found {line[:40]!r}")


def _edges(document: Document, names: dict[str, None]) -> Iterator[LateEdge]:
    are_dashed = _are_dashed(document)
    for line in document.lines((*comments(document), "//")):
        line = re.sub(r'\s(#\s|//)[^"]*$', "", line).rstrip("; \t")
        weight = _WEIGHT.search(line) if ":" in line else None
        line = line[: weight.start()] if weight else line
        groups, arrows = _parts(line.replace("-", " - ") if are_dashed and _DASHED.fullmatch(line) else line)
        if weight and not arrows:
            raise InputError("a weight needs an edge")
        names.update(dict.fromkeys(v for group in groups for v in group))
        for (tails, heads), arrow in zip(pairwise(groups), arrows, strict=True):
            is_back, is_forth = arrow[0] in "<←", arrow[-1] in ">→"
            for u, v in product(tails, heads):
                ends = (v, u) if is_back and not is_forth else (u, v)
                yield LateEdge(document.line, ends, {"weight": weight[1]} if weight else {}, is_back != is_forth)


def _parsed(document: Document) -> tuple[dict[str, None], list[LateEdge]]:
    names: dict[str, None] = {}
    return names, list(_edges(document, names))


def require_evidence(document: Document) -> None:
    """A name may hold blanks, unless its words could be a weight or further vertices."""
    names, edges = document.made(_parsed)
    require_names(document, names)
    for name in (v for v in names if _SYNTAX.search(v) and not is_quoted(document, v)):
        document.line = _first_line(name, edges)
        raise InputError(f"{quoted(name)} may hold a label, a bullet or a second statement; if it is a name, quote it")
    tails, ends = {edge.ends[0] for edge in edges}, {v for edge in edges for v in edge.ends}
    are_blanks_usual = any(len(v.split()) > 1 for v in tails)
    for name in (v for v in names if v not in tails and len(v.split()) > 1 and not is_quoted(document, v)):
        has_more = any(word in names or is_decimal(word) or word[0] in "([" for word in name.split()[1:])
        if name not in ends or (not are_blanks_usual and (has_more or name.split()[0] in names)):
            document.line = _first_line(name, edges)
            raise InputError(f"{quoted(name)} may be one name or more; quote it, or write 'a -> b, c' or 'a -> b: 3'")


def _first_line(name: str, edges: list[LateEdge]) -> int | None:
    return next((edge.line for edge in edges if name in edge.ends), None)


def read(document: Document) -> list[GraphData]:
    names, edges = document.made(_parsed)
    same = same_names(document, names)
    name = {v: same.get(v, v) for v in names}
    builder = GraphBuilder(document, name.values())
    builder.add_late_edges(edges, name)
    return [builder.finish()]
