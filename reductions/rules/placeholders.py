"""What a rule is given in place of real vertices, and how real ones are put into the names that it builds."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import Enum
from operator import itemgetter
from typing import Any, NamedTuple, NoReturn, TypeAlias

from problems import InputError
from problems.vertices import Negation, label

Join: TypeAlias = Callable[[tuple[Any, ...]], Hashable]
_FIRST_MARK = 0xF0000  # a private plane of Unicode
_MARK = re.compile("[\U000f0000-\U0010ffff]")
_ESCAPED_MARK = re.compile(r"\\U000f|\\udb80", re.IGNORECASE)  # what `repr` and JSON make of a mark
_KEPT = "it uses a vertex that it has kept from another call"
_ATOMS = (type(None), int, float, str, bytes, Enum, type)


class Placeholder:
    """It equals nothing but itself. In a text it leaves a mark: one character, which tells its slot."""

    __slots__ = ("_name", "_slot")

    def __init__(self, slot: int, name: str) -> None:
        self._slot, self._name = slot, name

    def __repr__(self) -> str:
        return chr(_FIRST_MARK + self._slot)

    def __format__(self, specification: str) -> str:
        return self._refuse() if specification else repr(self)

    def __hash__(self) -> int:
        return _FIRST_MARK + self._slot  # so that a set of them has the same order in every process

    def _refuse(self, *_: object) -> NoReturn:
        raise InputError(
            f"`{self._name}` stands for any name, so a rule cannot sort, format or compute with it; "
            'build names from it, as in Gadget("e", edge(u, v)) or Gadget("e", number)'
        )

    __lt__ = __le__ = __gt__ = __ge__ = __bool__ = __index__ = __neg__ = __iter__ = __getitem__ = __len__ = _refuse
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __mod__ = __floordiv__ = _refuse


class Negatable(Placeholder):
    """A vertex that may name a variable, so that `-v` makes sense."""

    __slots__ = ()

    def __neg__(self) -> Hashable:  # type: ignore[override]
        return Negation("", self)


class Literal(Placeholder):
    """A variable or its negation. They have neighbouring slots, and a rule may know which of the two it has."""

    __slots__ = ("_opposite",)
    _opposite: "Literal"

    @staticmethod
    def pair(slot: int, name: str) -> tuple["Literal", "Literal"]:
        """`slot` is even."""
        positive, negative = Literal(slot, name), Literal(slot + 1, f"-{name}")
        positive._opposite, negative._opposite = negative, positive
        return positive, negative

    def __neg__(self) -> "Literal":  # type: ignore[override]
        return self._opposite

    def __abs__(self) -> "Literal":
        return self if self > 0 else -self

    def __gt__(self, other: object) -> bool:  # type: ignore[override]
        return self._slot % 2 == 0 if type(other) is int and other == 0 else self._refuse()

    def __lt__(self, other: object) -> bool:  # type: ignore[override]
        return not self > other

    def __mul__(self, sign: object) -> "Literal":  # type: ignore[override]
        if type(sign) is not int or abs(sign) != 1:
            self._refuse()
        return self if sign > 0 else -self

    __ge__, __le__, __rmul__ = __gt__, __lt__, __mul__  # type: ignore[assignment]


def readable(text: str, placeholders: Sequence[Placeholder]) -> str:
    """For messages: marks become the names of the rule's arguments."""
    for placeholder in placeholders:
        mark = repr(placeholder)
        escaped = repr(mark).strip("'")
        text = text.replace(mark, placeholder._name).replace(escaped, placeholder._name)
    return text


class Tags(dict[Hashable, object]):
    """One unique object per constant. No name of a source can equal a key that holds one."""

    def __missing__(self, constant: Hashable) -> object:
        return self.setdefault(constant, object())


class _Step(NamedTuple):
    """Puts one term together: `parts` picks them from all places, and the others join their keys and their names."""

    place: int
    parts: Callable[[list[Any]], tuple[Any, ...]]
    key: Join
    name: Join


class Terms:
    """Builds the names that a rule has written down, for any match.

    A term is a placeholder, a constant, or a tuple, frozenset or text made of terms. Each has a place in a list, after
    its parts; the placeholders come first. For a match, each place gets a name, and a key that says how the name was
    put together. Two names are one vertex iff their keys are equal, so nothing turns on a source vertex that happens
    to be called 1 or "x".
    """

    def __init__(self, placeholders: Sequence[Placeholder], tags: Tags) -> None:
        self._placeholders = placeholders
        self._tags = tags
        self._places: dict[Hashable, int] = {}
        self._steps: list[_Step] = []
        # Per place: its key and name, if they are the same for all matches, and the placeholders that it is made of.
        self._keys: list[Hashable] = [None] * len(placeholders)
        self._names: list[Hashable] = [None] * len(placeholders)
        self._slots = [frozenset([slot]) for slot in range(len(placeholders))]

    def place(self, term: object) -> int:
        """Where `fill` puts this term."""
        if isinstance(term, Placeholder):
            if term._slot >= len(self._placeholders) or self._placeholders[term._slot] is not term:
                raise InputError(_KEPT)
            return term._slot
        if isinstance(term, tuple):
            kind = self._constant(type(term), "kind")
            return self._composite([kind, *map(self.place, term)], tuple, _tuple)
        if isinstance(term, frozenset):
            kind = self._constant(type(term), "kind")
            return self._composite([kind, *map(self.place, sorted(term, key=label))], frozenset, _frozenset)
        if not isinstance(term, _ATOMS):
            raise InputError(f"it names a vertex by a {type(term).__name__}; use a Gadget, a tuple or a text")
        if isinstance(term, str) and _ESCAPED_MARK.search(term):
            raise InputError("it names a vertex by the quoted text of a placeholder; use a Gadget or an f-string")
        if isinstance(term, str) and _MARK.search(term):
            slots = [ord(mark) - _FIRST_MARK for mark in _MARK.findall(term)]
            if max(slots) >= len(self._placeholders):
                raise InputError(_KEPT)
            between_marks = self._constant(tuple(_MARK.split(term)), "text")
            return self._composite([between_marks, *slots], tuple, _text)
        return self._constant(term)

    def slots_of(self, places: Iterable[int]) -> frozenset[int]:
        """The placeholders that these terms are made of."""
        return frozenset(slot for place in places for slot in self._slots[place])

    def fill(self, given_keys: Sequence[Hashable], given_names: Sequence[Hashable]) -> tuple[list[Any], list[Any]]:
        """The keys and the names of all places, from those of the first placeholders."""
        keys = [*given_keys, *self._keys[len(given_keys) :]]
        names = [*given_names, *self._names[len(given_names) :]]
        for place, parts, key, name in self._steps:
            keys[place] = key(parts(keys))
            names[place] = name(parts(names))
        return keys, names

    def _constant(self, value: Hashable, sort: str = "") -> int:
        """`sort` keeps a rule's own constants apart from those that tell the form of a composite."""
        if (sort, value) not in self._places:
            self._places[sort, value] = self._add(self._tags[sort, value], value, frozenset())
        return self._places[sort, value]

    def _composite(self, parts: list[int], key: Join, name: Join) -> int:
        """Its first part is a constant that tells its form."""
        if tuple(parts) in self._places:
            return self._places[tuple(parts)]
        if slots := self.slots_of(parts):
            place = self._add(None, None, slots)
            self._steps.append(_Step(place, itemgetter(*parts), key, name))
        else:  # it is the same for every match
            keys = tuple(self._keys[part] for part in parts)
            names = tuple(self._names[part] for part in parts)
            place = self._add(key(keys), name(names), slots)
        self._places[tuple(parts)] = place
        return place

    def _add(self, key: Hashable, name: Hashable, slots: frozenset[int]) -> int:
        self._keys.append(key)
        self._names.append(name)
        self._slots.append(slots)
        return len(self._keys) - 1


def name_from_key(key: Any, tags: Tags, letter: Callable[[int], str], number: str) -> str:
    """For texts about any match. The key's sites are integers, each with its `letter`, and negative in a negation."""
    meaning: dict[object, Any] = {tag: constant for constant, tag in tags.items()}

    def name(part: Any) -> Any:
        if isinstance(part, int):
            return _Letter(letter(part) if part > 0 else f"¬{letter(-part)}")
        if isinstance(part, frozenset):
            members = frozenset(name(member) for member in part if meaning.get(member) != ("kind", frozenset))
            return _Letter(label(members))
        if not isinstance(part, tuple):
            return meaning[part][1]
        if meaning[part[0]] == "number":
            return _Letter(number)
        parts = tuple(map(name, part))
        return _Letter(_text(parts)) if meaning[part[0]][0] == "text" else _tuple(parts)

    return label(name(key))


class _Letter(str):
    """Within a tuple too, it shows without quotes: it stands for a name, and is none."""

    def __repr__(self) -> str:
        return str(self)


def _tuple(parts: tuple[Any, ...]) -> Hashable:
    """Of the class that the rule used, such as Gadget."""
    kind: type[tuple[Any, ...]] = parts[0]
    return tuple.__new__(kind, parts[1:])


def _frozenset(parts: tuple[Any, ...]) -> Hashable:
    return frozenset(parts[1:])


def _text(parts: tuple[Any, ...]) -> str:
    pieces, *names = parts
    return "".join(piece + label(name) for piece, name in zip(pieces, [*names, ""], strict=True))
