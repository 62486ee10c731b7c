"""Generated tables inside hand-written pages, between `<!-- name -->` and `<!-- /name -->`."""

import re
from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Iterable[object]) -> str:
        texts = (f"{cell:,}" if type(cell) is int else str(cell).replace("|", "\\|") for cell in cells)
        return f"| {' | '.join(texts)} |"

    return "\n".join([line(header), f"|{'---|' * len(header)}", *map(line, rows)])


def with_blocks(page: str, blocks: dict[str, str]) -> str:
    """The page with every block that it has replaced."""
    for name, text in blocks.items():
        start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
        pattern = re.compile(f"{re.escape(start)}.*?{re.escape(end)}", re.DOTALL)
        page = pattern.sub(lambda _, filled=f"{start}\n{text}\n{end}": filled, page)
    return page
