"""Scenes as a TikZ picture. The file compiles alone, and its `tikzpicture` can be copied into a paper."""

import unicodedata

from bnsl_hardness.drawing.scene import BOX, CUT, FAULT, LINKS, NODE_HEIGHT, Label, Scene, Style, safe_text

_UNIT = 0.55  # points per unit of a scene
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


def _pill(style: Style, at: complex, size: complex, text: str) -> str:
    shape = f"minimum width={size.real * _UNIT:.1f}pt, minimum height={size.imag * _UNIT:.1f}pt"
    corners = f"rounded corners={size.imag * _UNIT / 2 - 0.5:.1f}pt, inner sep=1pt"
    return rf"\node[{_stroke(style)}, fill={_color(style.fill)}, {shape}, {corners}] at {_point(at)} {{{text}}};"


def _cross(at: complex) -> str:
    strokes = " ".join(f"{_point(at - arm)} -- {_point(at + arm)}" for arm in (7 + 7j, 7 - 7j))
    return rf"\path[{_stroke(CUT)}] {strokes};"


def to_tikz(scene: Scene) -> str:
    lines = [] if scene.nodes or scene.boxes else [rf"\node {{{tex(scene.description)}}};"]
    for title, low, high, label_at in scene.boxes:
        lines.append(rf"\path[fill={_color(BOX)}, rounded corners=6pt] {_point(low)} rectangle {_point(high)};")
        lines.append(rf"\node at {_point(label_at)} {{{_label(title)}}};")
    for link in scene.links:
        start, control, end = link.path
        first, second = (_point((point + 2 * control) / 3) for point in (start, end))
        for style in (_FAULT, LINKS[link.kind]) if link.is_at_fault else (LINKS[link.kind],):
            lines.append(rf"\path[{_stroke(style)}] {_point(start)} .. controls {first} and {second} .. {_point(end)};")
    lines += [_cross(link.mark) for link in scene.links if link.is_cut]
    weighted = (link for link in scene.links if link.weight)
    lines += [rf"\node[fill=white, inner sep=1pt] at {_point(link.mark)} {{{tex(link.weight)}}};" for link in weighted]
    for node in scene.nodes:
        size = complex(node.label.width, NODE_HEIGHT)
        if node.is_at_fault:
            lines.append(_pill(_FAULT, node.at, size, ""))
        lines.append(_pill(node.style, node.at, size, _label(node.label)))
    low, high = scene.bounds()
    for (shape, style), place in zip(scene.legend(), scene.legend_places(max((high - low).real, 330)), strict=True):
        at = complex(low.real + 14, high.imag + 14) + place
        if shape == "node":
            lines.append(_pill(style, at + 19, 26 + 18j, ""))
        else:
            lines.append(
                _cross(at + 19) if shape == "cut" else rf"\path[{_stroke(style)}] {_point(at)} -- {_point(at + 38)};"
            )
        lines.append(rf"\node[anchor=west, font=\sffamily\footnotesize] at {_point(at + 39)} {{{style.meaning}}};")
    return "\n".join(
        [
            r"\documentclass{article}",
            r"\usepackage{tikz}",
            r"\newsavebox{\drawing}",
            r"\begin{document}",
            r"\begin{lrbox}{\drawing}",
            rf"\begin{{tikzpicture}}[x={_UNIT}pt, y={_UNIT}pt, font=\sffamily]",
            *(f"  {line}" for line in lines),
            r"\end{tikzpicture}",
            r"\end{lrbox}",
            "% One page of the drawing's own size.",
            r"\ifdefined\pdfpagewidth\pdfpagewidth=\wd\drawing \pdfpageheight=\ht\drawing\fi",
            r"\hoffset=-1in \voffset=-1in",
            r"\shipout\box\drawing",
            "\\end{document}\n",
        ]
    )
