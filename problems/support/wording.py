"""Counts and lists as they stand in a sentence."""

from collections.abc import Iterable
from typing import Any

from problems.vertices import label


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def braces(items: Iterable[Any], most: int | None = None) -> str:
    return "{" + ", ".join(texts) + "}" if (texts := shortened(map(label, items), most)) else "∅"


def shortened(texts: Iterable[str], most: int | None) -> list[str]:
    listed = list(texts)
    return listed if most is None or len(listed) <= most else [*listed[:most], "…"]
