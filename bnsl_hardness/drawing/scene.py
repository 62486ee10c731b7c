"""A picture apart from any file format: nodes at places, links between them, boxes, and a legend."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from bnsl_hardness.parts import Part
from bnsl_hardness.text.terminal import printable
from problems import Gadget, Vertex
from problems.vertices import label

FONT, SMALL_FONT, NODE_HEIGHT = 19, 14, 36
INK, PAPER, BOX, FAULT = "#1a1a1a", "#ffffff", "#f1f1ee", "#ff8f7a"
VALUES = ("#f5c76e", "#9bd2f2", "#8fd6bf", "#e6b3d1", "#f6ef8f", "#c9c9c4")
"""Fills for the values of a choice, such as a colouring. Each node also names its value."""
_LONGEST_LABEL = 18
MOST_VERTICES, MOST_LINKS = 80, 240

NodeKind: TypeAlias = Literal["plain", "gadget", "chosen", "deleted", "terminal", "chosen terminal"]
LinkKind: TypeAlias = Literal[
    "edge",
    "unused",
    "chosen",
    "possible",
    "arc",
    "moral",
    "cycle",
    "matched",
    "directed",
    "unused arc",
    "chosen arc",
    "passed over",
    "required",
    "required arc",
]


class Style(NamedTuple):
    """Colours are from the palette of Okabe and Ito. Each kind also differs in width, dash or mark."""

    meaning: str
    stroke: str
    width: float
    dash: Literal["solid", "dotted", "dashed"] = "solid"
    fill: str = PAPER
    arrow: bool = False


NODES: dict[NodeKind, Style] = {
    "plain": Style("", INK, 1.6),
    "gadget": Style("gadget vertex", INK, 1.6, fill="#cfe8f8"),
    "chosen": Style("in the certificate", "#007a59", 4.5, fill="#c8eee0"),
    "deleted": Style("deleted", "#d55e00", 3.2, "dashed", "#fbe0cc"),
    "terminal": Style("terminal", INK, 3.2, fill="#f9e6a8"),
    "chosen terminal": Style("terminal in the certificate", "#007a59", 4.5, fill="#f9e6a8"),
}
LINKS: dict[LinkKind, Style] = {
    "edge": Style("", "#444444", 2),
    "unused": Style("", "#9a9a9a", 1.5),
    "chosen": Style("used by the certificate", "#007a59", 5),
    "directed": Style("", "#444444", 2, arrow=True),
    "unused arc": Style("", "#9a9a9a", 1.5, arrow=True),
    "chosen arc": Style("used by the certificate", "#007a59", 5, arrow=True),
    "matched": Style("in the matching", "#007a59", 5),
    "possible": Style("potential parent", "#6b6b6b", 1.6, arrow=True),
    "passed over": Style("potential parent", "#b4b4b4", 1.4, arrow=True),
    "required": Style("required arc", "#a8457f", 5, "dashed", arrow=True),
    "required arc": Style("required arc, in the network", "#a8457f", 5, arrow=True),
    "arc": Style("arc", "#0062a3", 3, arrow=True),
    "moral": Style("moral edge", INK, 2.6, "dotted"),
    "cycle": Style("arc on a cycle", "#d55e00", 4, "dashed", arrow=True),
}
CUT = Style("deleted edge", "#d55e00", 3.4)


class Label(NamedTuple):
    text: str
    subscript: str = ""

    @staticmethod
    def of(vertex: Vertex, name: str | None = None) -> "Label":
        """It spells the name that files have, with the subscript in place of an underscore."""
        name = label(vertex) if name is None else name
        if not (isinstance(vertex, Gadget) and vertex.of):
            return Label(_shortened(name))
        return Label(_shortened(vertex.role), _shortened(name[len(vertex.role) + 1 :]))

    def subscripted(self) -> "Label":
        """A gadget that has been through a file is a plain name, such as c_1,2."""
        stem, underscore, rest = self.text.partition("_")
        if stem and underscore and rest and not re.search(r"[^\W\d_]{3}| ", rest):
            return Label(stem, rest + self.subscript)
        return self

    @property
    def width(self) -> float:
        """Of the node that holds it."""
        return _node_width(*self)


@lru_cache(10_000)
def _node_width(text: str, subscript: str) -> float:
    return max(NODE_HEIGHT, text_width(text, FONT) + text_width(subscript, SMALL_FONT) + 18)


def safe_text(text: str) -> str:
    """On one line, and with escapes for the characters that XML has no place for."""
    text = printable(text).encode(errors="backslashreplace").decode()
    return text.replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")


def _shortened(text: str) -> str:
    """The middle goes, since long names tend to differ at their ends."""
    text = safe_text(text)
    half = _LONGEST_LABEL // 2
    return text if len(text) <= _LONGEST_LABEL else f"{text[:half]}…{text[1 - half :]}"


def text_width(text: str, size: float) -> float:
    """An estimate that errs on the wide side for common sans-serif fonts."""

    def share(character: str) -> float:
        if unicodedata.east_asian_width(character) in "WF" or character in "MWmw%@…":
            return 1.0
        return (
            0.38 if character in " ,.:;()iIjl'ft" else 0.74 if character.isupper() or not character.isalnum() else 0.63
        )

    return size * sum(map(share, text))


@dataclass
class Node:
    label: Label
    title: str
    at: complex
    kind: NodeKind = "plain"
    part: Part | None = None
    fill: str = ""
    is_at_fault: bool = False
    is_heading: bool = False
    """It only repeats the name of a part that another node shows."""

    @property
    def style(self) -> Style:
        return NODES[self.kind]._replace(fill=self.fill or NODES[self.kind].fill)

    def add_note(self, text: str, sign: str = ":") -> None:
        if text:
            self.label = self.label._replace(subscript=f"{self.label.subscript}{sign}{_shortened(text)}")
            self.title += f" {sign} {text}"


@dataclass
class Link:
    """From node number `tail` to node number `head`. `path` is a quadratic curve: start, control point, end."""

    tail: int
    head: int
    kind: LinkKind
    title: str = ""
    is_cut: bool = False
    weight: str = ""
    part: Part | None = None
    is_at_fault: bool = False
    path: tuple[complex, complex, complex] = (0j, 0j, 0j)
    mark: complex = 0j
    """Where the weight, or the cross of a cut edge, goes."""


class Box(NamedTuple):
    label: Label
    low: complex
    high: complex
    label_at: complex


@dataclass
class Scene:
    """Points are complex numbers, with y growing downwards. A scene without nodes shows its description."""

    description: str
    nodes: list[Node] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    is_empty: bool = False

    def append(self, other: "Scene", gap: float) -> None:
        """Put another scene below this one, before any link is routed."""
        top = min((node.at.imag for node in other.nodes), default=0)
        shift = (max(node.at.imag for node in self.nodes) + gap - top) * 1j if self.nodes else 0j
        first = len(self.nodes)
        self.links += [replace(link, tail=first + link.tail, head=first + link.head) for link in other.links]
        self.nodes += [replace(node, at=node.at + shift) for node in other.nodes]
        self.boxes += [Box(title, *(point + shift for point in points)) for title, *points in other.boxes]
        self.is_empty = not self.nodes

    def legend(self) -> list[tuple[Literal["node", "link", "cut"], Style]]:
        nodes, links = {node.kind for node in self.nodes}, {link.kind for link in self.links}
        found: list[tuple[Literal["node", "link", "cut"], Style]] = []
        found += [("node", style) for kind, style in NODES.items() if kind in nodes and style.meaning]
        found += [("link", style) for kind, style in LINKS.items() if kind in links and style.meaning]
        return [*found, ("cut", CUT)] if any(link.is_cut for link in self.links) else found

    def bounds(self) -> tuple[complex, complex]:
        points = [
            node.at + side * complex(node.label.width, NODE_HEIGHT) / 2 for node in self.nodes for side in (-1, 1)
        ]
        points += [on_curve(link.path, step / 8) for link in self.links for step in range(9)]
        points += [corner for box in self.boxes for corner in (box.low, box.high)]
        xs, ys = [p.real for p in points] or [0], [p.imag for p in points] or [0]
        return complex(min(xs) - 14, min(ys) - 14), complex(max(xs) + 14, max(ys) + 14)

    def legend_places(self, width: float) -> list[complex]:
        """Where each legend entry starts, in rows of at most this width."""
        places, at = [], 0j
        for _, style in self.legend():
            needs = 66 + text_width(style.meaning, SMALL_FONT + 1)
            if at.real and at.real + needs > width:
                at = complex(0, at.imag + 26)
            places.append(at)
            at += needs
        return places


def is_too_large(vertices: int, links: int) -> bool:
    return vertices > MOST_VERTICES or links > MOST_LINKS


def on_curve(path: tuple[complex, complex, complex], t: float) -> complex:
    return (1 - t) ** 2 * path[0] + 2 * t * (1 - t) * path[1] + t**2 * path[2]
