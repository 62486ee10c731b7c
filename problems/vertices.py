"""Vertices: a user's names, the structured vertices of gadgets, and how both are written."""

from collections.abc import Container, Hashable, Iterable
from typing import Any, NamedTuple, Self, TypeAlias

Vertex: TypeAlias = Hashable
"""Any hashable value may be a vertex."""
Edge: TypeAlias = frozenset[Vertex]


def edge(u: Vertex, v: Vertex) -> Edge:
    """The undirected edge {u, v}, as a fact in `because`, or as a deleted edge of a `Solution`."""
    return frozenset((u, v))


def is_hashable(value: object) -> bool:
    """`isinstance(value, Hashable)` would pass a tuple that holds a list."""
    try:
        hash(value)
    except TypeError:
        return False
    return True


class Membership(NamedTuple):
    """The fact that an `element` of a set system lies in the `set` of this name."""

    element: Vertex
    set: Vertex


Fact: TypeAlias = Edge | Membership
"""A part of a source instance that a score entry can exist because of."""


class Absent(NamedTuple):
    """The reason for an entry that exists where a fact does not hold."""

    fact: Fact


class Gadget(tuple[Any, ...]):
    """A vertex that a construction adds: a `role`, and the parts of the source that it stands for.

    >>> v = Gadget("v", "X")
    >>> v.role, v.of, str(v), v == "v_X"
    ('v', ('X',), 'v_X', False)
    """

    __slots__ = ()

    def __new__(cls, role: str, *of: Hashable) -> Self:
        # A tuple hashes fast; the class in front keeps it apart from any tuple of the user's.
        return super().__new__(cls, (Gadget, role, of))

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (self.role, *self.of)

    @property
    def role(self) -> str:
        """What the vertex is for, such as `"corner"`."""
        role: str = self[1]
        return role

    @property
    def of(self) -> tuple[Any, ...]:
        """The parts of the source that it stands for."""
        of: tuple[Any, ...] = self[2]
        return of

    @property
    def subscript(self) -> str:
        """Those parts as text, with commas between them."""
        return ",".join(map(label, self.of))

    def __str__(self) -> str:
        return f"{self.role}_{self.subscript}" if self.of else self.role

    def __repr__(self) -> str:
        return f"Gadget({', '.join(map(repr, (self.role, *self.of)))})"

    def __neg__(self) -> Hashable:
        return Negation(self.role, *self.of)


class Negation(Gadget):
    """`-Gadget(...)`. In a formula it is the variable's negation, and anywhere else one more name.

    Without a role, it negates its one part.
    """

    __slots__ = ()

    def __new__(cls, role: str, *of: Hashable) -> Self:
        return tuple.__new__(cls, (Negation, role, of))

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (self[1], *self.of)

    @property
    def role(self) -> str:
        return f"¬{self[1]}"

    def __repr__(self) -> str:
        return f"-{-self!r}"

    def __neg__(self) -> Hashable:
        return self.of[0] if self[1] == "" and len(self.of) == 1 else Gadget(self[1], *self.of)


def fresh(role: str, taken: Container[Vertex]) -> Gadget:
    """`Gadget(role)`, with primes added until it is not in `taken`, which may hold an earlier reduction's gadgets."""
    while Gadget(role) in taken:
        role += "'"
    return Gadget(role)


def label(vertex: Vertex) -> str:
    """Readable text for a vertex or an edge, the same in every process."""
    if isinstance(vertex, frozenset):
        return ",".join(sorted(map(label, vertex), key=lambda text: (len(text), text)))
    return str(vertex)


def quoted(vertex: Vertex) -> str:
    """A vertex as error messages show it: on one line, whatever it holds."""
    text = label(vertex)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def unique_names(vertices: Iterable[Vertex]) -> dict[Vertex, str]:
    """A different name for each vertex. A user's own names never change.

    >>> list(unique_names([Gadget("x"), "x"]).values())
    ["x'", 'x']
    """
    names = {v: label(v) for v in vertices}
    taken = {v for v in names if isinstance(v, str)}
    for v, name in names.items():
        if not isinstance(v, str):
            while name in taken:
                name += "'"
            taken.add(name)
            names[v] = name
    return names
