"""Scenes as a TikZ picture. The file compiles alone, and its `tikzpicture` can be copied into a paper."""

import re
import unicodedata
from cmath import phase
from collections.abc import Iterator
from itertools import count
from math import degrees

from bnsl_hardness.drawing.scene import (
    BOX,
    CUT,
    FAULT,
    LINKS,
    NODE_HEIGHT,
    NODES,
    Label,
    Link,
    Node,
    Scene,
    Style,
    on_curve,
    safe_text,
)

_UNIT = 0.55  # points per unit of a scene
_WIDEST_CIRCLE = 1.25 * NODE_HEIGHT
_FAULT = Style("", FAULT, 17)
_ESCAPES = {
    **{character: rf"\{character}" for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\texttt{\char18}",
    "-": "-{}",
    "ℓ": r"$\ell$",
    "¬": r"$\neg$",
    "→": r"$\to$",
    "…": r"\dots{}",
    "∅": r"$\emptyset$",
    "–": "--",
    "∨": r"$\lor$",
    "∧": r"$\land$",
    "←": r"$\gets$",
    "−": "$-$",
    "×": r"$\times$",
    "·": r"$\cdot$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "[": "{[}",
    "*": "{*}",
}
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"


def tex(text: str) -> str:
    """Text stays text. A letter that pdfLaTeX has no glyph for is written as its code, such as [U+4E2D]."""

    def escaped(character: str) -> str:
        if character in _ESCAPES or character.isascii():
            return _ESCAPES.get(character, character)
        accents = unicodedata.normalize("NFD", character)[1:]
        is_latin = ord(character) < 0x180 and len(accents) == 1 and accents[0] in _ACCENTS
        return character if is_latin or character in "ßæÆøØłŁœŒ" else f"[U+{ord(character):04X}]"

    return "".join(map(escaped, safe_text(text)))


def _point(point: complex) -> str:
    return f"({point.real:.1f},{-point.imag:.1f})"


def _color(code: str) -> str:
    return f"{{rgb,255:red,{int(code[1:3], 16)};green,{int(code[3:5], 16)};blue,{int(code[5:], 16)}}}"


def _stroke(style: Style) -> str:
    return f"draw={_color(style.stroke)}, line width={style.width * _UNIT:.2f}pt, {style.dash}" + (
        ", -stealth" if style.arrow else ""
    )


def _label(label: Label) -> str:
    subscript = rf"\textsubscript{{{tex(label.subscript)}}}" if label.subscript else ""
    return tex(label.text) + subscript


def _cross(at: complex) -> str:
    strokes = " ".join(f"{_point(at - arm)} -- {_point(at + arm)}" for arm in (7 + 7j, 7 - 7j))
    return rf"\path[{_stroke(CUT)}] {strokes};"


def _node_names(scene: Scene) -> list[str]:
    """What TikZ can take of each node's own name."""
    names: dict[str, None] = {}
    for node in scene.nodes:
        words = re.findall(r"[A-Za-z0-9]+", f"{node.label.text.replace('¬', 'not ')} {node.label.subscript}")
        stem = "-".join(words) or "node"
        names[next(name for i in count(1) if (name := stem if i == 1 else f"{stem}-{i}") not in names)] = None
    return list(names)


def _node(node: Node, name: str) -> str:
    options = [f"{node.kind} node"]
    options += ["circle"] if node.label.width <= _WIDEST_CIRCLE else [f"minimum width={node.label.width * _UNIT:.1f}pt"]
    options += [f"fill={_color(node.fill)}"] if node.fill else []
    options += [f"preaction={{{_stroke(_FAULT)}}}"] if node.is_at_fault else []
    return rf"\node[{', '.join(options)}] ({name}) at {_point(node.at)} {{{_label(node.label)}}};"


def _link(link: Link, scene: Scene, names: list[str]) -> str:
    """From node to node, so that it follows when one is moved."""
    start, end = scene.nodes[link.tail].at, scene.nodes[link.head].at
    bend = round(degrees(phase((end - start) / (link.path[1] - start))))
    options = [f"{link.kind} link"] + ([f"preaction={{{_stroke(_FAULT)}}}"] if link.is_at_fault else [])
    place = min(range(1, 20), key=lambda step: abs(on_curve(link.path, step / 20) - link.mark)) / 20
    marks = rf" node[pos={place}, text={_color(CUT.stroke)}] {{\Large$\times$}}" if link.is_cut else ""
    marks += rf" node[pos={place}, fill=white, inner sep=1pt] {{{tex(link.weight)}}}" if link.weight else ""
    way = f"to[bend {'left' if bend > 0 else 'right'}={abs(bend)}]" if bend else "to"
    return rf"\path[{', '.join(options)}] ({names[link.tail]}) {way}{marks} ({names[link.head]});"


def _styles(scene: Scene) -> Iterator[str]:
    height = NODE_HEIGHT * _UNIT
    pill = f"minimum height={height:.1f}pt, rounded corners={height / 2 - 0.5:.1f}pt, inner sep=1pt"
    for kind, style in NODES.items():
        if any(node.kind == kind for node in scene.nodes):
            yield f"{kind} node/.style={{{_stroke(style)}, fill={_color(style.fill)}, {pill}}},"
    for link_kind, style in LINKS.items():
        if any(link.kind == link_kind for link in scene.links):
            yield f"{link_kind} link/.style={{{_stroke(style)}}},"


def _legend(scene: Scene) -> Iterator[str]:
    low, high = scene.bounds()
    for (shape, style), place in zip(scene.legend(), scene.legend_places(max((high - low).real, 330)), strict=True):
        at = complex(low.real + 14, high.imag + 14) + place
        if shape == "node":
            yield rf"\path[{_stroke(style)}, fill={_color(style.fill)}] {_point(at + 19)} circle[radius=5pt];"
        elif shape == "cut":
            yield _cross(at + 19)
        else:
            yield rf"\path[{_stroke(style)}] {_point(at)} -- {_point(at + 38)};"
        yield rf"\node[anchor=west, font=\sffamily\footnotesize] at {_point(at + 39)} {{{style.meaning}}};"


def tikz_picture(scene: Scene) -> list[str]:
    """The lines of a `tikzpicture`. Its nodes have names, and each kind of node and link has a style."""
    names = _node_names(scene)
    lines = [] if scene.nodes or scene.boxes else [rf"\node {{{tex(scene.description)}}};"]
    for title, low, high, label_at in scene.boxes:
        lines.append(rf"\path[fill={_color(BOX)}, rounded corners=6pt] {_point(low)} rectangle {_point(high)};")
        lines.append(rf"\node at {_point(label_at)} {{{_label(title)}}};")
    lines += map(_node, scene.nodes, names)
    lines += (_link(link, scene, names) for link in scene.links)
    lines += _legend(scene)
    return [
        r"\begin{tikzpicture}[",
        *(f"    {style}" for style in _styles(scene)),
        rf"    x={_UNIT}pt, y={_UNIT}pt, font=\sffamily]",
        *(f"  {line}" for line in lines),
        r"\end{tikzpicture}",
    ]


def to_tikz(scene: Scene) -> str:
    return "\n".join(
        [
            r"\documentclass{article}",
            r"\usepackage{tikz}",
            r"\newsavebox{\drawing}",
            r"\begin{document}",
            r"\begin{lrbox}{\drawing}",
            *tikz_picture(scene),
            r"\end{lrbox}",
            "% One page of the drawing's own size.",
            r"\ifdefined\pdfpagewidth\pdfpagewidth=\wd\drawing \pdfpageheight=\ht\drawing\fi",
            r"\hoffset=-1in \voffset=-1in",
            r"\shipout\box\drawing",
            "\\end{document}\n",
        ]
    )
