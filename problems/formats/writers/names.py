"""Renaming for formats that cannot hold every name."""

import re
from collections.abc import Callable, Iterable

from problems.vertices import Vertex, unique_names


def plain_names(vertices: Iterable[Vertex], forbidden: str, note: Callable[[str], None]) -> dict[Vertex, str]:
    """Different names without the `forbidden` characters. Each change is reported.

    >>> plain_names(["a b", "a_b"], " ", print)
    renamed 'a b' to 'a_b_2'
    {'a b': 'a_b_2', 'a_b': 'a_b'}
    """
    names, pattern = unique_names(vertices), re.compile(forbidden)
    taken = set(names.values())
    for v, name in names.items():
        if not name or pattern.search(name):
            new = stem = pattern.sub("_", name) or "_"
            number = 1
            while new in taken:
                number += 1
                new = f"{stem}_{number}"
            taken.add(new)
            names[v] = new
            note(f"renamed {name!r} to {new!r}")
    return names
