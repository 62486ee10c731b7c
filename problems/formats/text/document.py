"""The one place where bytes become text, and what all readers share."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from typing import Any, BinaryIO, NamedTuple, NoReturn, TypeAlias, TypeVar

from problems.errors import InputError, LimitError
from problems.formats.text.margins import without_margins
from problems.size_limits import exceeded, limit

T = TypeVar("T")
InBulk: TypeAlias = Callable[[int, list[str]], bool]
"""Is offered each piece. If all its lines are regular, it takes them at once and returns True."""
ASSUMPTIONS = {
    "header": "that the first row names the columns",
    "no-header": "that the first row is like the others",
    "title": "that the first row is a title",
    "no-title": "that it is none",
    "total": "that such rows hold totals",
    "no-total": "that they are like the others",
    "universe": "that this line lists all elements",
    "no-universe": "that it is a set",
    "comments": "that such lines are comments",
    "no-comments": "that such lines hold edges",
    "numbers": "that equal numbers are one vertex",
    "names": "that each text is a vertex of its own",
    "no-fixed-edges": "that no edge is fixed",
}
_PIECE = 1 << 15  # characters
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Ambiguous(InputError):
    """The file has two readings, and the message says which flag picks each."""


class Trial(NamedTuple):
    """A reading that may not be the one. Its notes and its error are held back."""

    result: Any
    notes: list[str]
    error: InputError | None = None
    line: int | None = None

    @property
    def fits(self) -> bool:
        return bool(self.result) or isinstance(self.error, Ambiguous | LimitError)


def read_bytes(stream: BinaryIO) -> bytes:
    """All of a stream, unpacked if it is gzipped, and never more than the limit."""
    data = _at_most_limit(stream)
    if data[:2] == b"\x1f\x8b":
        try:
            return _at_most_limit(gzip.GzipFile(fileobj=io.BytesIO(data)))
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"the gzip data is damaged or cut short ({error})") from None
    if data.startswith((b"PK\x03\x04", b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")):
        raise InputError("this is a compressed archive or a spreadsheet; only gzip is unpacked")
    return data


def _at_most_limit(stream: BinaryIO | gzip.GzipFile) -> bytes:
    blocks, size = [], 0
    while block := stream.read(1 << 22):
        blocks.append(block)
        size += len(block)
        if size > limit("bytes"):
            raise exceeded("bytes", "the input's size")
    return b"".join(blocks)


@dataclass
class Document:
    """One input, what the user has said about it, and the line that a reader has reached, for error messages."""

    data: bytes
    note: Callable[[str], None]
    encoding: str | None = None
    extension: str = ""
    wanted: str | None = None
    """"graph", "digraph", "sets", "formula", "numbers", "matrix", "square" or "terms", if the problem is known."""
    assumed: Sequence[str] = ()
    columns: Sequence[str] = ()
    line: int | None = None
    holds_several: bool = False
    takes_flags: bool = False
    """They are about the main file, and not about one of classes or arcs beside it."""
    _made: dict[object, Any] = field(default_factory=dict)

    @cached_property
    def text(self) -> str:
        text = self._decode().lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
        text = text.replace("\n\ufeff", "\n")  # where files were joined
        if "\0" in text:
            self.fail(text.count("\n", 0, text.index("\0")) + 1, "this is not text: it holds a zero byte")
        return without_margins(text, self.note, has_title="title" in self.assumed)

    def _decode(self) -> str:
        data, start = self.data, self.data[:200]
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), self.encoding)
        if not encoding and start.count(0) > len(start) // 4:  # UTF-16 without a mark
            encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", start)
        if not encoding and declared and not declared[1].lower().startswith(b"utf"):
            encoding = declared[1].decode()
        try:
            return data.decode(encoding or "utf-8")
        except LookupError:
            raise InputError(f"there is no text encoding {encoding!r}") from None
        except UnicodeError as error:
            if encoding:
                raise InputError(f"the text is not valid {encoding} ({error})") from None
            if not data.decode(errors="ignore").isascii():  # as a code page, its real UTF-8 would be garbled
                self.line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
                raise InputError("the text is partly UTF-8 and partly not; mend it, or pass --encoding") from None
        self.note("not UTF-8, so read as Windows-1252; pass --encoding if names look wrong")
        # The five bytes that Windows-1252 leaves undefined keep their numbers, so different names stay different.
        table = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}
        return data.decode("latin-1").translate(table)

    def pieces(self) -> Iterator[tuple[int, list[str]]]:
        """Some thousand lines at a time, with the number of the first. So a look at the start costs little."""
        text, number = self.text, 1
        start, stop = 0, len(text) - text.endswith("\n")
        while start <= stop:
            end = found if (found := text.find("\n", start + _PIECE, stop)) >= 0 else stop
            yield number, (lines := text[start:end].split("\n"))
            start, number = end + 1, number + len(lines)

    def all_lines(self) -> Iterator[str]:
        return chain.from_iterable(lines for _, lines in self.pieces())

    def lines(self, comments: tuple[str, ...] = ("#", "%"), in_bulk: InBulk | None = None) -> Iterator[str]:
        """The lines that are neither blank nor comments, stripped."""
        for first, lines in self.pieces():
            if in_bulk and in_bulk(first, lines):
                continue
            for number, line in enumerate(map(str.strip, lines), first):
                if line and not line.startswith(comments):
                    self.line = number
                    yield line

    def rows(self, comments: tuple[str, ...] = ("#", "%"), in_bulk: InBulk | None = None) -> Iterator[list[str]]:
        """The words of each line, without a trailing comment."""
        lines = self.lines(comments, in_bulk)
        if "#" not in self.text:
            return map(str.split, lines)
        return ((re.split(r"\s#(?:\s|$)", line)[0] if "#" in line else line).split() for line in lines)

    @cached_property
    def head(self) -> list[str]:
        """The first lines that are no comment in any format."""
        return list(islice(self.lines(("#", "%", "//", "```")), 200))

    def starts_with(self, pattern: str) -> bool:
        return bool(re.match(pattern, "\n".join(self.head[:20]), re.IGNORECASE | re.MULTILINE))

    def made(self, make: Callable[["Document"], T]) -> T:
        """What several readers need is made once."""
        if make not in self._made:
            self._made[make] = make(self)
        found: T = self._made[make]
        return found

    def tried(self, read: Callable[["Document"], object]) -> Trial:
        held: list[str] = []
        note, self.note = self.note, held.append
        try:
            return Trial(read(self), held)
        except InputError as error:
            return Trial(None, held, error, self.line)
        finally:
            self.note, self.line = note, None

    def forget(self) -> None:
        """Frees the memory for the instance, once the reader is done."""
        self._made.clear()
        self.data = b""
        vars(self).pop("text", None)

    def fail(self, line: int | None, cause: str, kind: type[InputError] = InputError) -> NoReturn:
        self.line = line
        raise kind(cause) from None

    def choose(self, line: int | None, doubt: str, *options: str) -> str:
        """The one of these assumptions that the user has made."""
        if len(made := [option for option in options if option in self.assumed]) != 1:
            flags = ", or ".join(f"--assume {option} to say {ASSUMPTIONS[option]}" for option in options)
            advice = f"Pass {flags}" if self.takes_flags else "Remove it, or title the columns in the first line"
            self.fail(line, f"{doubt}. {advice}", Ambiguous)
        return made[0]
