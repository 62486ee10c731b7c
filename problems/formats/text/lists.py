"""Words and named lists, as people type them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from problems.errors import InputError
from problems.formats.text.document import Document

COMMENTS = ("#", "%", "```")
_WORD = re.compile(r'"((?:[^"]|"")*)"|([^\s"]\S*)|(")')
_LIST_ITEM = re.compile(r'"((?:[^"]|"")*)"|([^\s,;"][^\s,;]*)|(")')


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
    """Lines of the form `name: item item ...`, with optional commas and braces."""
    for line in document.lines(COMMENTS):
        match = re.fullmatch(r'("(?:[^"]|"")*"\s*|[^:"]+):(.*)', line)
        if not match:
            raise InputError(f"expected 'name: item item ...', but found {line[:40]!r}")
        name, items = match[1].strip(), match[2].strip()
        if items[:1] + items[-1:] in ("{}", "[]"):
            items = items[1:-1]
        yield words(name)[0] if name.startswith('"') else name, words(items, commas=True)


def note_look_alikes(document: Document, names: Iterable[str]) -> None:
    """Where no line declares the vertices, a name that was typed in two ways silently becomes two vertices."""
    first: dict[str, str] = {}
    for name in (name for name in names if not (name.isdigit() and name.isascii())):
        other = first.setdefault(" ".join(unicodedata.normalize("NFKC", name).casefold().split()), name)
        if other != name:
            document.note(f"{other!a} and {name!a} look alike, but are different names")
            return
