"""Scenes in Graphviz's DOT language. Places and curves are given, so Graphviz draws the same layout."""

from bnsl_hardness.drawing.scene import CUT, FONT, LINKS, NODE_HEIGHT, NODES, Link, Scene, Style, safe_text

_COLOR_NAMES = {
    NODES["terminal"].fill: "yellow",
    NODES["gadget"].fill: "blue",
    NODES["chosen"].fill: "green",
    NODES["deleted"].fill: "orange",
    LINKS["chosen"].stroke: "green",
    LINKS["possible"].stroke: "grey",
    LINKS["passed over"].stroke: "grey",
    LINKS["required"].stroke: "purple",
    LINKS["arc"].stroke: "blue",
    LINKS["moral"].stroke: "black",
    CUT.stroke: "orange",
}


def _quoted(text: str) -> str:
    """Graphviz reads backslashes and HTML entities inside labels."""
    return '"' + safe_text(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def _tooltip(text: str) -> str:
    """In a tooltip, it reads the backslashes twice."""
    return _quoted(safe_text(text).replace("\\", "\\\\"))


def _xy(point: complex) -> str:
    return f"{point.real:.1f},{-point.imag:.1f}"


def _place(point: complex) -> str:
    return f'pos="{_xy(point)}"'


def _route(link: Link, has_arrow: bool) -> str:
    """A cubic curve, which leaves room for its arrowhead."""
    start, control, tip = link.path
    end = tip - 12 * (tip - control) / (abs(tip - control) or 1) if has_arrow else tip
    points = " ".join(map(_xy, (start, (start + 2 * control) / 3, (end + 2 * control) / 3, end)))
    return f'pos="e,{_xy(tip)} {points}"' if has_arrow else f'pos="{points}"'


def _pen(style: Style) -> str:
    return f'color="{style.stroke}", penwidth={style.width}'


def to_dot(scene: Scene) -> str:
    legend = [
        f"{style.meaning}: {'×' if shape == 'cut' else style.dash} "
        + _COLOR_NAMES[style.fill if shape == "node" else style.stroke]
        for shape, style in scene.legend()
    ]
    caption = "\\n".join(_quoted(line)[1:-1] for line in (scene.description, *legend))
    lines = [
        "digraph {",
        f'  graph [layout=nop2, fontname=Helvetica, label="{caption}"];',
        f"  node [fontname=Helvetica, fontsize={FONT - 3}, shape=box, height={NODE_HEIGHT / 72}, margin=0];",
    ]
    for i, (title, low, high, label_at) in enumerate(scene.boxes):
        size = f"width={(high - low).real / 72:.3f}, height={(high - low).imag / 72:.3f}"
        lines.append(f'  box{i} [{_place((low + high) / 2)}, {size}, style=rounded, color="#b9b9b4", label=""];')
        lines.append(f"  title{i} [{_place(label_at)}, shape=plain, label={_quoted(title.text + title.subscript)}];")
    for i, node in enumerate(scene.nodes):
        style = node.style
        paint = f'style="rounded,filled,{style.dash}", fillcolor="{style.fill}", {_pen(style)}'
        text = f"{node.label.text}_{node.label.subscript}" if node.label.subscript else node.label.text
        where = f"{_place(node.at)}, width={node.label.width / 72:.2f}"
        lines.append(f"  n{i} [label={_quoted(text)}, tooltip={_tooltip(node.title)}, {where}, {paint}];")
    for link in scene.links:
        style = LINKS[link.kind]
        paint = f"style={style.dash}, {_pen(style)}, dir={'forward' if style.arrow else 'none'}"
        if link.is_cut:
            paint += f', label="×", lp="{_xy(link.mark)}", fontsize=24, fontcolor="{CUT.stroke}"'
        if link.weight:
            paint += f', label={_quoted(link.weight)}, lp="{_xy(link.mark)}"'
        lines.append(f"  n{link.tail} -> n{link.head} [{_route(link, style.arrow)}, {paint}];")
    return "\n".join([*lines, "}\n"])
