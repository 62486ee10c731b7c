"""Recursion without Python's depth limit: a generator yields the generators of its recursive calls."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

Branches: TypeAlias = Iterator["Branches"]


def explore(root: Branches, tick: Callable[[], None]) -> None:
    stack = [root]
    while stack:
        branch = next(stack[-1], None)
        if branch is None:
            stack.pop()
        else:
            tick()
            stack.append(branch)
