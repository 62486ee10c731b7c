"""Rewrites the table of the trusted core in docs/internals.md, from the files that `make mutation` covers.

python -m scripts.trusted_core
"""

import tomllib
from pathlib import Path, PurePosixPath

from scripts.doc_tables import table, with_blocks

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/internals.md"
ROUNDED_TO = 50


def about(lines: int) -> int:
    return max(1, round(lines / ROUNDED_TO)) * ROUNDED_TO


def rows() -> list[tuple[str, str, int]]:
    """Per folder, and then for all: the files, with a star on one that is mutated in part, and their rounded lines."""
    scope = tomllib.loads((ROOT / "scripts/mutation/scope.toml").read_text(encoding="utf-8"))
    names: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    for file in sorted(scope["tests"]):
        path = PurePosixPath(file)
        folder = str(path.parent)
        star = "\\*" if file in scope.get("only", {}) else ""
        names.setdefault(folder, []).append(f"`{path.stem}`{star}")
        lines[folder] = lines.get(folder, 0) + len((ROOT / file).read_text(encoding="utf-8").splitlines())
    folders = [(f"`{folder}/`", ", ".join(names[folder]), about(lines[folder])) for folder in sorted(names)]
    return [*folders, ("all", f"{len(scope['tests'])} files", about(sum(lines.values())))]


if __name__ == "__main__":
    blocks = {"trusted-core": table(["Folder", "Files", "Lines, about"], rows())}
    PAGE.write_text(with_blocks(PAGE.read_text(encoding="utf-8"), blocks), encoding="utf-8")
