"""Scenes as SVG that needs no style sheet."""

import textwrap
from collections.abc import Callable
from html import escape

from bnsl_hardness.drawing.scene import (
    BOX,
    CUT,
    FAULT,
    FONT,
    INK,
    LINKS,
    NODE_HEIGHT,
    SMALL_FONT,
    Label,
    Link,
    Node,
    Scene,
    Style,
    on_curve,
    safe_text,
    text_width,
)

_DASHES = {
    "solid": "",
    "dotted": ' stroke-dasharray="0.1 6.5" stroke-linecap="round"',
    "dashed": ' stroke-dasharray="8 4"',
}
_NARROWEST = 330
Attributes = Callable[[Node | Link], str]


def to_svg(
    scene: Scene, attributes: Attributes = lambda drawn: "", frame: tuple[complex, complex] | None = None
) -> str:
    """`attributes` lets a page make the parts interactive. A page that sets the `frame` shows the legend itself."""
    if not scene.nodes and not scene.boxes:
        lines = textwrap.wrap("(no vertices)" if scene.is_empty else safe_text(scene.description), 36)
        body = [_text(Label(line), complex(_NARROWEST / 2, 28 + 24 * i), 16) for i, line in enumerate(lines)]
        return _document(scene, 0j, complex(_NARROWEST, 32 + 24 * len(lines)), body)
    low, high = frame or scene.bounds()
    margin = max(_NARROWEST - (high - low).real, 0) / 2
    low, high = low - margin, high + margin
    body = []
    for title, corner, opposite, label_at in scene.boxes:
        body.append(_rectangle(corner, opposite - corner, 12, f'fill="{BOX}" stroke="#b9b9b4"'))
        body.append(_text(title, label_at, 17))
    body += [_link(link, attributes) for link in scene.links]
    body += [_cross(link.mark) for link in scene.links if link.is_cut]
    for link in scene.links:
        if link.weight:
            reach = complex(max(text_width(link.weight, 17) / 2 + 2, 11), 11)
            body += [
                _rectangle(link.mark - reach, 2 * reach, 5, 'fill="#ffffff"'),
                _text(Label(link.weight), link.mark, 17),
            ]
    body += [_node(node, attributes) for node in scene.nodes]
    if frame:
        return _document(scene, low, high, body)

    places, origin = scene.legend_places((high - low).real - 14), complex(low.real + 14, high.imag + 14)
    for (shape, style), place in zip(scene.legend(), places, strict=True):
        body.append(_sample(shape, style, at := origin + place))
        body.append(_text(Label(style.meaning), at + 45, SMALL_FONT + 1, "start"))
    return _document(scene, low, high + (places[-1].imag + 32 if places else 0) * 1j, body)


def legend_of(scene: Scene) -> list[tuple[str, str]]:
    """A small SVG for each entry, and its meaning."""
    return [
        (f'<svg viewBox="-2 -12 42 24" aria-hidden="true">{_sample(shape, style, 0j)}</svg>', style.meaning)
        for shape, style in scene.legend()
    ]


def _sample(shape: str, style: Style, at: complex) -> str:
    if shape == "node":
        return _rectangle(at + 6 - 9j, 26 + 18j, 9, f'fill="{style.fill}" {_stroke(style)}')
    return _cross(at + 19) if shape == "cut" else _curve((at, at + 19, at + 38), style)


def _document(scene: Scene, low: complex, high: complex, body: list[str]) -> str:
    size = high - low
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{_xy(low)} {_xy(size)}" width="{size.real:.0f}" '
            f'height="{size.imag:.0f}" font-family="Helvetica, Arial, sans-serif" role="group" '
            f'aria-label="{escape(safe_text(scene.description))}">',
            _rectangle(low, size, 0, 'fill="#ffffff"'),
            *body,
            "</svg>\n",
        ]
    )


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


def _stroke(style: Style) -> str:
    return f'stroke="{style.stroke}" stroke-width="{style.width}"{_DASHES[style.dash]}'


def _rectangle(corner: complex, size: complex, rounding: float, paint: str) -> str:
    place = f'x="{corner.real:.1f}" y="{corner.imag:.1f}" width="{size.real:.1f}" height="{size.imag:.1f}"'
    return f'<rect {place} rx="{rounding}" {paint}/>'


def _text(label: Label, at: complex, size: float, anchor: str = "middle") -> str:
    subscript = f'<tspan font-size="{SMALL_FONT}" dy="5">{escape(label.subscript)}</tspan>' if label.subscript else ""
    y = at.imag + 0.33 * size - 2 * bool(subscript)
    place = f'x="{at.real:.1f}" y="{y:.1f}" font-size="{size}" text-anchor="{anchor}"'
    return f'<text {place} fill="{INK}">{escape(label.text)}{subscript}</text>'


def _curve(path: tuple[complex, complex, complex], style: Style) -> str:
    start, control, end = path
    head = ""
    if style.arrow:
        length = 9 + 1.5 * style.width
        heading = end - on_curve(path, 1 - min(length / max(abs(end - start), 1), 0.5))
        heading /= abs(heading) or 1
        corners = (end, *(end - heading * length * (1 + side * 0.38j) for side in (1, -1)))
        head = f'<polygon points="{" ".join(map(_xy, corners))}" fill="{style.stroke}"/>'
        end -= heading * length * 0.8
    return f'<path d="M{_xy(start)} Q{_xy(control)} {_xy(end)}" fill="none" {_stroke(style)}/>{head}'


def _cross(at: complex) -> str:
    strokes = " ".join(f"M{_xy(at - arm)} L{_xy(at + arm)}" for arm in (7 + 7j, 7 - 7j))
    return f'<path d="{strokes}" stroke="#ffffff" stroke-width="7"/><path d="{strokes}" {_stroke(CUT)}/>'


def _halo(drawn: Node | Link, outline: str, width: int, is_interactive: bool) -> str:
    """A wide stroke marks a fault. Invisible, it is easier to point at, and is what lights up."""
    if not (drawn.is_at_fault or is_interactive):
        return ""
    paint = f'stroke="{FAULT if drawn.is_at_fault else "transparent"}" stroke-width="{width + 4 * drawn.is_at_fault}"'
    return outline.replace("/>", f' class="halo" fill="none" {paint}/>')


def _link(link: Link, attributes: Attributes) -> str:
    extra = attributes(link)
    halo = _halo(link, f'<path d="M{_xy(link.path[0])} Q{_xy(link.path[1])} {_xy(link.path[2])}"/>', 13, bool(extra))
    title = f"<title>{escape(safe_text(link.title))}</title>"
    return f'<g class="link"{extra}>{title}{halo}{_curve(link.path, LINKS[link.kind])}</g>'


def _node(node: Node, attributes: Attributes) -> str:
    style, size, extra = node.style, complex(node.label.width, NODE_HEIGHT), attributes(node)
    corner = node.at - size / 2
    halo = _halo(node, _rectangle(corner, size, NODE_HEIGHT / 2, ""), 15, bool(extra))
    shape = _rectangle(corner, size, NODE_HEIGHT / 2, f'class="shape" fill="{style.fill}" {_stroke(style)}')
    title = f"<title>{escape(safe_text(node.title))}</title>"
    role = "heading" if node.is_heading else "node"
    return f'<g class="{role}"{extra}>{title}{halo}{shape}{_text(node.label, node.at, FONT)}</g>'
