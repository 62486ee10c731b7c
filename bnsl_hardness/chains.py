"""A chain of reductions, cut or lengthened for a file of another problem."""

from collections.abc import Callable, Iterator

from problems import InputError, Problem
from reductions import Reduction
from reductions.catalog import chain_between


def refitted(name: str, found: type[Problem] | None, look_up: Callable[[str], Reduction]) -> Iterator[list[str]]:
    """Each tail of the chain that `found` fits, alone or after the steps that lead to it. If it is None, each tail.

    Only `look_up` ever interprets a name, so it decides whether one can be a path.
    """
    steps = name.split("+")
    for tail in ("+".join(steps[i:]) for i in range(len(steps))):
        try:
            source = look_up(tail).source
        except InputError:  # the + was part of a file's name
            continue
        if found is None or issubclass(found, source):
            yield [tail]
        elif before := chain_between(found, source):
            yield [before, tail]
