"""Words and named lists, as people type them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence

from problems.errors import InputError
from problems.formats.text.document import Document

COMMENTS = ("#", "%", "```")
_WORD = re.compile(r'"((?:[^"]|"")*)"|([^\s"]\S*)|(")')
_LIST_ITEM = re.compile(r'"((?:[^"]|"")*)"|([^\s,;"][^\s,;]*)|(")')
_QUOTED = re.compile(r'"[^"]*"')
_BETWEEN_COMMAS = re.compile(r'(?:"[^"]*"|[^,;])+')
_REMARK = re.compile(r'\s#(\s[^"]*)?$')
NAMED = re.compile(r'("(?:[^"]|"")*"\s*|[^:"={]+?)(?::=?|=(?=\s*[{\[∅]))(.*)')
COUNT = re.compile(r"(?i)total:? ([0-9]+) [a-z]+s[.;]?|([0-9]+) (?:rows|records|edges|arcs|links|items|sets)[.;]?")
_MOST_TITLES = 4


def words(line: str, *, commas: bool = False) -> list[str]:
    """Split at white space, and at commas if asked to. Double quotes keep a name together."""
    found = []
    for match in (_LIST_ITEM if commas else _WORD).finditer(line):
        if match[3]:
            raise InputError("a quote is never closed")
        if match[2] == "#":
            break
        found.append(match[2] or match[1].replace('""', '"'))
    return found


def named_lists(document: Document) -> Iterator[tuple[str, list[str]]]:
    """Lines such as `name: item item` and `name = {item, item}`. Lines above the first of these are a title."""
    lines = [(document.line, NAMED.fullmatch(line), line) for line in document.lines(COMMENTS)]
    titles = next((place for place, (_, match, _) in enumerate(lines[:_MOST_TITLES]) if match), 0)
    items_below = {word for _, match, _ in lines[titles:] if titles and match for word in re.findall(r"\w+", match[2])}
    above = " ".join(line for _, _, line in lines[:titles])
    is_a_title = not re.search(r"[=,;{]|^\W*[0-9]", above) and items_below.isdisjoint(above.split()[1:])
    if titles and is_a_title and "no-title" not in document.assumed:
        document.note(f"skipped the title above line {lines[titles][0]}")
        del lines[:titles]
    if len(lines) > 1 and (count := COUNT.fullmatch(lines[-1][2])) and "no-total" not in document.assumed:
        if count[1] != str(len(lines) - 1):
            document.choose(lines[-1][0], "this line may be a count, or a part of the list", "total", "no-total")
        document.note(f"skipped the count in line {lines.pop()[0]}")
    lists = []
    for document.line, match, line in lines:
        if not match:
            raise InputError(f"expected 'name: item item ...' or 'name = {{item, item}}', but found {line[:40]!r}")
        name, items = match[1].strip(), _REMARK.sub("", match[2]).strip().rstrip(",;")
        items = items[1:-1] if items[:1] + items[-1:] in ("{}", "[]") else items.replace("∅", "")
        if re.search("[{}]", _QUOTED.sub("", items)):
            raise InputError("braces must stand around all items of a line, once")
        if re.search(r"\.\.\.|…", _QUOTED.sub("", items)):
            raise InputError("every item must be written out, with no dots in their place")
        lists.append((document.line, words(name)[0] if name.startswith('"') else name, items))
    members = split_alike([items for _, _, items in lists])
    for document.line, name, _ in lists:
        yield name, next(members)


def split_alike(lists: Sequence[str]) -> Iterator[list[str]]:
    """If commas part the items anywhere, an item may hold blanks, unless its words are plainly items themselves."""
    if not any(re.search("[,;]", _QUOTED.sub("", items)) for items in lists):
        yield from map(words, lists)
        return
    rows = [[cell.strip() for cell in _BETWEEN_COMMAS.findall(items)] for items in lists]
    known = Counter(cell for row in rows for cell in row)
    are_blanks_usual = any(len(row) > 1 and len(_parts(cell, known)) < len(words(cell)) for row in rows for cell in row)
    for row in rows:
        members = [part for cell in row for part in _parts(cell, known)]
        if len(row) == 1 and members != words(row[0]) and not are_blanks_usual and known[row[0]] == 1:
            raise InputError(f"{row[0][:40]!r} may be one item or several; quote it, or put commas between them")
        yield members


def _parts(cell: str, known: Container[str]) -> list[str]:
    parts = words(cell)
    are_items = all(part in known or part.isdigit() or len(part) == 1 for part in parts)
    return parts if are_items or '"' in cell or sum(part in known for part in parts) > 1 else [cell]


def note_look_alikes(document: Document, names: Iterable[str]) -> None:
    """Where no line declares the vertices, a name that was typed in two ways silently becomes two vertices."""
    first: dict[str, str] = {}
    for name in (name for name in names if not (name.isdigit() and name.isascii())):
        other = first.setdefault(" ".join(unicodedata.normalize("NFKC", name).casefold().split()), name)
        if other != name:
            document.note(f"{other!a} and {name!a} look alike, but are different names")
            return
