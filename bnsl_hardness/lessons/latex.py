"""A page as a LaTeX document. What is hidden in a browser is printed in full."""

from collections.abc import Iterable, Iterator

from bnsl_hardness.drawing.latex import document, fitted, tabular
from bnsl_hardness.drawing.tikz import tex, tikz_picture
from bnsl_hardness.lessons.page import Block, Code, Facts, Figures, Page, Reveal, Table, Text

_TYPED = {"'": r"\char13{}", "-": r"\mbox{-}"}  # a straight quote, and a minus after which no line ends
_LONGEST_WORD = 70


def to_latex(*pages: Page) -> str:
    lines = []
    for page in pages:
        lines += [rf"\section*{{{tex(page.title)}}}", tex(page.subtitle), ""]
        for step in page.steps:
            lines += [rf"\subsection*{{{tex(step.title)}}}", *_blocks(step.blocks)]
    return document(lines)


def _typewritten(line: str) -> str:
    """So that a command can be copied, each sign is the font's own, and only a very long word is broken."""

    def word(text: str) -> str:
        signs = (_TYPED.get(c) or (rf"\char{ord(c)}{{}}" if c in "\\^_{}~<>|" else tex(c)) for c in text)
        return (r"\allowbreak{}" if len(text) > _LONGEST_WORD else "").join(signs)

    return r"\mbox{}" + "\\ ".join(map(word, line.split(" "))) + r"\par"


def _blocks(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        match block:
            case Text():
                yield tex(block.text)
            case Facts():
                items = (rf"\item[{tex(title).replace(']', '{]}')}] {tex(text)}" for title, text in block.pairs)
                yield from [r"\begin{description}\raggedright\setlength{\itemsep}{0pt}", *items, r"\end{description}"]
            case Code():
                yield from [r"{\small\ttfamily\raggedright", *map(_typewritten, block.text.splitlines()), "}"]
            case Figures():
                for figure in block.figures:
                    yield from fitted(tikz_picture(figure.scene))
                    yield rf"\centerline{{\small {tex(figure.caption)}}}"
            case Table():
                rows = [[" ".join(cell.text for cell in cells) for cells in row] for row in block.rows]
                yield from [r"{\small", *tabular([block.header, *rows], may_break=True), "}"]
            case Reveal():
                yield from [rf"\subsubsection*{{{tex(block.title)}}}", *_blocks(block.blocks)]
            case _:
                raise TypeError(f"a {type(block).__name__} has no form in LaTeX")
        yield ""
