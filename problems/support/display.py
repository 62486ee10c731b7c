"""The hook through which instances and results print and draw themselves.

Texts and drawings live in the top layer, which this one may not import, so that is loaded by name.
"""

from importlib import import_module
from typing import Any


def shown(kind: str, item: object) -> str:
    """`kind` is text, html or svg."""
    result: str = getattr(import_module("bnsl_hardness.display"), kind)(item)
    return result


class Shown:
    """Prints as the command line would, and has its pictures in a notebook. For a dataclass with `repr=False`."""

    def __repr__(self) -> str:
        return shown("text", self)

    def _repr_html_(self) -> str:
        return shown("html", self)

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """Hypothesis would list the fields."""
        printer.text(repr(self))
