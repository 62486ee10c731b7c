"""Counts and lists as they stand in a sentence."""

from collections.abc import Iterable

from problems.vertices import Vertex, label


def counted(count: int, singular: str, plural: str = "") -> str:
    noun = singular if count == 1 else (plural or f"{singular}s")
    return f"{count:,} {noun}"


def braces(items: Iterable[Vertex], most: int | None = None) -> str:
    texts = shortened(map(label, items), most)
    return "{" + ", ".join(texts) + "}" if texts else "∅"


def shortened(texts: Iterable[str], most: int | None) -> list[str]:
    listed = list(texts)
    return listed if most is None or len(listed) <= most else [*listed[:most], "…"]
