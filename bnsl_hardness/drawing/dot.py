"""Scenes in Graphviz's DOT language. The places are pinned, so Graphviz draws the same layout."""

from bnsl_hardness.drawing.scene import CUT, FONT, LINKS, NODE_HEIGHT, NODES, Scene, Style, safe_text

_COLOR_NAMES = {
    NODES["gadget"].fill: "blue",
    NODES["chosen"].fill: "green",
    NODES["deleted"].fill: "orange",
    LINKS["chosen"].stroke: "green",
    LINKS["possible"].stroke: "grey",
    LINKS["arc"].stroke: "blue",
    LINKS["moral"].stroke: "black",
    CUT.stroke: "orange",
}


def _quoted(text: str) -> str:
    """Graphviz reads backslashes and HTML entities inside labels."""
    return '"' + safe_text(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def _place(point: complex) -> str:
    return f'pos="{point.real / 72:.3f},{-point.imag / 72:.3f}!"'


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
        f'  graph [layout=neato, splines={"false" if scene.boxes else "true"}, fontname=Helvetica, label="{caption}"];',
        f"  node [fontname=Helvetica, fontsize={FONT - 3}, shape=box, height={NODE_HEIGHT / 72}, width=0.5];",
    ]
    for i, (title, low, high, label_at) in enumerate(scene.boxes):
        size = f"width={(high - low).real / 72:.3f}, height={(high - low).imag / 72:.3f}"
        lines.append(f'  box{i} [{_place((low + high) / 2)}, {size}, style=rounded, color="#b9b9b4", label=""];')
        lines.append(f"  title{i} [{_place(label_at)}, shape=plain, label={_quoted(title.text + title.subscript)}];")
    for i, node in enumerate(scene.nodes):
        style = NODES[node.kind]
        paint = f'style="rounded,filled,{style.dash}", fillcolor="{style.fill}", {_pen(style)}'
        text = node.label.text + f"_{node.label.subscript}" * bool(node.label.subscript)
        lines.append(f"  n{i} [label={_quoted(text)}, tooltip={_quoted(node.title)}, {_place(node.at)}, {paint}];")
    for link in scene.links:
        style = LINKS[link.kind]
        paint = f"style={style.dash}, {_pen(style)}, dir={'forward' if style.arrow else 'none'}"
        cut = f', label="×", fontsize=24, fontcolor="{CUT.stroke}"' * link.is_cut
        lines.append(f"  n{link.tail} -> n{link.head} [{paint}{cut}];")
    return "\n".join([*lines, "}\n"])
