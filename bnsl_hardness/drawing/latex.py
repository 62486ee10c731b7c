"""A piece's figure and its table, as a LaTeX file from which either can be pasted into a paper."""

from collections.abc import Iterable, Sequence

from bnsl_hardness.drawing.of_pieces import piece_scene
from bnsl_hardness.drawing.tikz import tex, tikz_picture
from bnsl_hardness.text.pieces import table_cells, table_notes
from verify import Table

_ROWS_PER_PAGE = 40
_SHORT_CELL = 32  # characters; a column with a longer one is wrapped


def tabular(cells: Sequence[Sequence[str]], *, may_break: bool = False) -> list[str]:
    """The first row has the titles."""
    kind = "longtable" if may_break or len(cells) > _ROWS_PER_PAGE else "tabular"
    are_long = [any(len(row[i]) > _SHORT_CELL for row in cells) for i in range(len(cells[0]))]
    wrapped = rf"p{{{0.75 / (sum(are_long) + 1):.2f}\linewidth}}"
    columns = "".join(wrapped if is_long else "l" for is_long in are_long)
    titles, *rows = ["  " + " & ".join(map(tex, row)) + r" \\" for row in cells]
    head = [r"  \hline", titles, r"  \hline" + (r"\endhead" if kind == "longtable" else "")]
    return [rf"\begin{{{kind}}}{{{columns}}}", *head, *rows, r"  \hline", rf"\end{{{kind}}}"]


def centred(lines: Iterable[str]) -> list[str]:
    return [r"\begin{center}", *lines, r"\end{center}"]


def fitted(picture: Iterable[str]) -> list[str]:
    """No wider than the line."""
    return centred([r"\fitted{%", *picture, "}"])


def document(body: Iterable[str]) -> str:
    preamble = [
        "% Run pdflatex twice, so that the columns of a table that spans pages line up.",
        r"\documentclass{article}",
        r"\usepackage[margin=2.5cm]{geometry}",
        r"\usepackage{longtable,tikz}",
        r"\newcommand{\fitted}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}",
    ]
    return "\n".join([*preamble, r"\begin{document}", *body, r"\end{document}", ""])


def table_as_latex(table: Table) -> str:
    figure = fitted(tikz_picture(piece_scene(table.piece)))
    notes = list(table_notes(table))
    if table.status == "unknown":
        notes.append(f"Only {len(table.rows):,} of {table.row_count:,} rows are settled.")
    return document([*figure, "", *centred(tabular(table_cells(table, table.folded()))), "", *map(tex, notes)])
