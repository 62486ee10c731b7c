"""What a rule writes down for a match of placeholders, whatever the kind of image. `targets` has the kinds."""

from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

from problems import Vertex
from problems.size_limits import construction_exceeded, limit
from reductions.rules.placeholders import Placeholder, Tags, Terms


class Writer:
    """A rule's first argument. Each kind of image adds its own words, and none of them reads."""

    def __init__(self) -> None:
        self._vertices: dict[Vertex, None] = {}
        self._statements: list[Any] = []
        self._room = limit("construction")

    def _mention(self, *vertices: Vertex) -> None:
        self._room -= max(len(vertices), 1)
        if self._room < 0:
            raise construction_exceeded()
        self._vertices.update(dict.fromkeys(vertices))


class Written(NamedTuple):
    """The answer of one call: the vertices in the order of their mention, and what it says about them."""

    vertices: tuple[Vertex, ...]
    statements: tuple[Any, ...]

    @staticmethod
    def into(writer: Writer) -> "Written":
        return Written(tuple(writer._vertices), tuple(writer._statements))


class Pattern:
    """An answer, ready to be copied to any match. Each vertex is given as a place of `terms`."""

    writer: ClassVar[type[Writer]] = Writer
    allows_negation: ClassVar[bool] = False
    """May a rule write `-v` for a vertex of the source?"""

    def __init__(self, written: Written, placeholders: Sequence[Placeholder], tags: Tags) -> None:
        self.terms = Terms(placeholders, tags)
        self.place = {v: self.terms.place(v) for v in written.vertices}
        self.vertices = list(self.place.values())
        self.is_empty = not (written.vertices or written.statements)
        self.slots = self.terms.slots_of(self.vertices)
