"""Vertex names in formats that do not declare them: what is no name, and which names are in doubt."""

import re
from collections.abc import Collection
from decimal import Decimal

from problems.formats.text.document import Document
from problems.formats.text.lists import note_look_alikes
from problems.formats.text.numerals import is_decimal
from problems.vertices import quoted

_SYNTAX = re.compile(r"[-=<>:;,|~{}()\[\]]+$|.*(<-|->|→|\s--\s|[:;,=]$)|<(?!\w+:\S+>$)|\{|[0-9]+,[0-9,]+$")
_PLAIN = re.compile(r"[\w.\n]*")
_FLOAT = re.compile(r"-?[0-9]{1,30}(\.0+|(\.[0-9]{1,30})?[eE]\+[0-9]{1,2})")
_MISSING = ("NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "<NA>", "#DIV/0!", "#REF!", "#VALUE!")


def require_names(document: Document, names: Collection[str]) -> None:
    """Unless it is quoted, a name must not look like a piece of another format."""
    if _PLAIN.fullmatch("\n".join(names)):
        return
    for name in names:
        is_unbalanced = any(name.count(opening) != name.count(closing) for opening, closing in ("()", "[]", "{}"))
        if is_unbalanced or _SYNTAX.match(name):
            require_quoted(document, name, "does not look like a vertex's name")


def require_no_title_line(document: Document, names: Collection[str]) -> None:
    """The first line may be a title if it is the only one with just a name, which stands nowhere else."""
    first, *rest = document.head
    is_alone = first in names and not any(line in names for line in rest) and not any(first in line for line in rest)
    if rest and is_alone and re.search(r"[^\W\d]{3}", first):
        document.choose(_line_of(document, first), "this line may be a title or a vertex", "title", "no-title")


def require_quoted(document: Document, name: str, doubt: str) -> None:
    if name.replace('"', '""') not in document.made(_quoted_texts):
        document.fail(_line_of(document, name), f"{quoted(name)} {doubt}")


def _quoted_texts(document: Document) -> set[str]:
    return set(map(str.strip, re.findall(r'"((?:[^"]|"")*+)"', document.text)))


def same_names(document: Document, names: Collection[str]) -> dict[str, str]:
    """The names that stand for another. Raises Ambiguous where only the user can tell."""
    _require_comments_settled(document, names)
    note_look_alikes(document, names)
    for missing in (name for name in _MISSING if name in names and len(names) > 2):
        if all(is_decimal(name) for name in names if name != missing):
            doubt = f"{missing} among numbers may be a missing value or a vertex; remove its rows"
            document.choose(_line_of(document, missing), doubt, "names")
    floats = (name for name in names if not name.isalnum() and _FLOAT.fullmatch(name))
    whole = {name: str(int(number)) for name in floats if (number := Decimal(name)) == int(number)}
    for name in (name for name in whole if whole[name] in names):
        doubt = f"{name} and {whole[name]} may be one vertex or two"
        return whole if document.choose(_line_of(document, name), doubt, "numbers", "names") == "numbers" else {}
    return {}


def _require_comments_settled(document: Document, names: Collection[str]) -> None:
    """A line such as `#a b` is in doubt if another name starts so, or if it stands among the rows of a CSV file."""
    if "#" not in document.text and "%" not in document.text:
        return
    marks, is_below_a_row = {name[0] for name in names if name} & {"#", "%"}, False
    for line in document.lines(("# ", "% ", "#\t", "%\t")):
        if line[0] not in "#%" or len(line) == 1:
            is_below_a_row |= len(line) > 1
        elif line[0] in marks or (is_below_a_row and re.fullmatch(r"#[^\W\d][^\s,;]*[,;]\S.*", line)):
            doubt = f"a line that starts with {line[0]} may be a comment or an edge"
            document.choose(document.line, doubt, "comments", "no-comments")
            return
        elif is_below_a_row and len(line.split()) == 2 and not {"comments", "no-comments"} & {*document.assumed}:
            document.note(f"took lines such as line {document.line} for comments; --assume no-comments reads them")
            if not marks:
                return


def _line_of(document: Document, name: str) -> int | None:
    found = re.search(rf"(?m)^(?![#%]).*?(?<![\w.]){re.escape(name)}(?![\w.])", document.text)
    return document.text.count("\n", 0, found.start()) + 1 if found else None
