"""What a lesson consists of, apart from how it is shown."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.drawing.scene import Label, Scene
from bnsl_hardness.parts import Part
from bnsl_hardness.provenance import Provenance
from bnsl_hardness.text import describe
from problems import Problem
from problems.formats.writers.certificates import certificate_text


class Cell(NamedTuple):
    text: str
    link: str = ""


class Text(NamedTuple):
    """Prose, in which x_y is set as a subscript. So it never holds the names from an instance."""

    text: str
    ending: Cell | None = None


class Figure(NamedTuple):
    caption: str
    scene: Scene
    in_words: str
    """Stands in for the picture in a terminal."""
    provenance: Provenance | None = None
    """With it, the parts can be pointed at."""


class Figures:
    """Side by side. Pointing at a part of one lights up what belongs to it in the same step."""

    def __init__(self, *figures: Figure) -> None:
        self.figures = figures


class Facts(NamedTuple):
    pairs: Sequence[tuple[str, str]]


class Code(NamedTuple):
    """A command or a traceback, which is shown as it is."""

    text: str


class EntryRow(NamedTuple):
    child: Label
    parents: Sequence[Label]
    score: int
    in_words: str
    reasons: str
    part: Part


class Entries(NamedTuple):
    """Score entries, each with the reason why it exists."""

    title: str
    rows: Sequence[EntryRow]
    provenance: Provenance | None


class Row(NamedTuple):
    values: Sequence[str]
    figure: Figure
    facts: Sequence[tuple[str, str]]


class Rows(NamedTuple):
    """A gadget, with a switch for each site. Their values choose the row that is shown."""

    title: str
    switches: Sequence[tuple[str, Sequence[str]]]
    rows: Sequence[Row]


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Sequence[Cell]]]


class Stop(NamedTuple):
    """On a map of reductions: a problem, with the lesson on the way to it, and the stops that follow."""

    title: str
    note: str
    scene: Scene
    link: str
    onward: Sequence["Stop"]


class Reveal(NamedTuple):
    """A question or a title, and what is hidden behind it until it is asked for."""

    title: str
    blocks: Sequence["Block"]
    is_answer: bool = False
    is_open: bool = False


Block: TypeAlias = Text | Figures | Facts | Code | Entries | Rows | Table | Stop | Reveal


class Step:
    def __init__(self, title: str, *blocks: Block, anchor: str = "") -> None:
        self.title, self.blocks, self.anchor = title, blocks, anchor


class Page(NamedTuple):
    title: str
    subtitle: str
    steps: Sequence[Step]


def figure(caption: str, instance: Problem, certificate: Any = None, source: Problem | None = None) -> Figure:
    in_words = describe.in_full(instance) if certificate is None else certificate_text(instance, certificate)
    return Figure(caption, scene_of(instance, certificate, source), in_words)
