"""Sets as people list them: a line per set, or a table with a set and its elements in each row."""

import re
from itertools import product

from problems.errors import InputError
from problems.formats.readers.set_systems import SetSystem
from problems.formats.text.document import Document
from problems.formats.text.frame import is_row_of_words, recurs
from problems.formats.text.headers import headed, two_columns
from problems.formats.text.lists import NAMED, named_lists, note_look_alikes, split_alike
from problems.formats.text.numerals import is_decimal, with_point
from problems.formats.text.table import table_of
from problems.vertices import Vertex, quoted

_TITLES = list(product(("set", "subset", "sets"), ("element", "item", "member", "elements", "items", "members")))
_PLURAL = re.compile(r"[^sui]s$(?<!species)(?<!series)")
_IN_BRACKETS = re.compile(r"(?:frozenset\(\{|(?:set|c|list)?[(\[{])(.*?)(?:\}\)|[)\]}])")
_MAY_BE_THE_UNIVERSE = re.compile(r"u|ω|univers\w*|all|(all )?(elements|items)|ground ?set", re.IGNORECASE)


def resembles(document: Document) -> bool:
    is_wanted = document.wanted == "sets" and (document.columns or not re.match(r"[0-9]+\s+[0-9]+\b", document.head[0]))
    return bool(is_wanted or NAMED.fullmatch(document.head[0]) or _has_titles(document))


def _has_titles(document: Document) -> bool:
    rows = [set(re.split(r"\W+", line.lower())) for line in document.head[:6] if not NAMED.fullmatch(line)]
    return any(row.issuperset(titles) and len(row) < 6 for row, titles in product(rows, _TITLES))


def read(document: Document) -> list[SetSystem]:
    """The universe is the union of the sets, unless a line gives it."""
    if document.columns or _has_titles(document) or not any(map(NAMED.fullmatch, document.head)):
        return [_from_table(document)]
    sets: dict[Vertex, list[str]] = {}
    lines: dict[str, int | None] = {}
    for name, members in named_lists(document):
        if (key := "universe" if name.lower() == "universe" else name) in sets:
            raise InputError(f"{quoted(name)} is listed twice")
        sets[key], lines[key] = members, document.line
    return [_system(document, sets, lines)]


def _system(document: Document, sets: dict[Vertex, list[str]], lines: dict[str, int | None]) -> SetSystem:
    listed = {u for members in sets.values() for u in members}
    for name in (name for name in lines if _MAY_BE_THE_UNIVERSE.fullmatch(name) and "universe" not in sets):
        if len(sets) > 1 and set(sets[name]) == listed:
            doubt = f"{quoted(name)} may be the universe, or a set"
            if document.choose(lines[name], doubt, "universe", "no-universe") == "universe":
                sets["universe"] = sets.pop(name)
    universe = sets.pop("universe", None)
    if universe is None and not sets:
        raise InputError("the file holds no set")
    elements = [u for members in sets.values() for u in members] if universe is None else universe
    note_look_alikes(document, elements)
    note_look_alikes(document, map(str, sets))
    return SetSystem(list(dict.fromkeys(elements)), sets)


def _without_brackets(cell: str) -> str:
    """As Python and R print a list."""
    inner = _IN_BRACKETS.fullmatch(cell)
    return re.sub(r"(?<!\w)'([^']*)'(?!\w)", r'"\1"', inner[1]) if inner else cell


def _from_table(document: Document) -> SetSystem:
    """A cell may list several elements under a title in the plural, or with commas if each set has one row.

    So may the cells after the last title.
    """
    body = headed(table_of(document), _TITLES)
    titles = [title.lower() for title in body.titles]
    if not (columns := two_columns(body, _TITLES)):
        how = ". If rows pair a set with an element, pass --columns with their titles, or --columns 1,2"
        document.fail(None, "expected lines 'name: item item ...'" + (how if len(body.widths) == 1 else ""))
    if not titles and len(body.rows) > 1 and is_row_of_words(body.rows[0]) and not recurs(body, 0):
        body.choose(0, "this row may be a header, as its names stand nowhere else", "header", "no-header")
    if not titles and body.width > 2:
        document.note("ignored all but two columns, so a row gives one element")
    of_sets, of_elements = columns
    cells = body.column(of_elements)
    has_commas = body.is_a_key(of_sets) and any("," in cell for cell in cells)
    are_lists = has_commas or (of_elements < len(titles) and bool(_PLURAL.search(titles[of_elements])))
    listed = split_alike(list(map(_without_brackets, cells))) if are_lists else ([cell] for cell in cells)
    sets: dict[Vertex, list[str]] = {}
    costs: dict[str, str] = {}
    of_costs = [i for i, title in enumerate(titles) if title.removesuffix("s") in ("cost", "weight", "price")][:1]
    for row, name, members in zip(body, body.column(of_sets), listed, strict=True):
        further = row[len(titles or row) :]
        if not name or (further and not (are_lists and of_elements == len(titles) - 1)):
            raise InputError(f"expected a set and its {'elements' if are_lists else 'element'}")
        sets.setdefault(name, []).extend(filter(None, [*members, *further]))
        for cost in (with_point(row[i]) for i in of_costs if row[i : i + 1] not in ((), ("",))):
            if not is_decimal(cost) or costs.setdefault(name, cost) != cost:
                raise InputError(f"the set {quoted(name)} needs one cost, a number")
    system = _system(document, sets, dict(zip(body.column(of_sets), body.lines, strict=True)))
    system.attributes["set"] = {"cost": costs} if costs else {}
    return system
