"""Calls a rule with placeholders and what it asks for, and makes sure that it is a function of those alone.

A rule is called for a kind of match, never for a match, so it cannot count the edges or single out a vertex.
"""

import inspect
from collections.abc import Callable, Container, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, fields
from functools import cached_property, lru_cache, partial
from typing import Any, Generic, NoReturn, TypeVar, cast

from problems import InputError, LimitError
from reductions.rules.matches import SIZED, Kind
from reductions.rules.patterns import Pattern, Written
from reductions.rules.placeholders import Placeholder, Tags, readable
from reductions.rules.state import State

A = TypeVar("A")
T = TypeVar("T")
P = TypeVar("P", bound=Pattern)
_MOST_KEPT = 2000  # answers
_batch: ContextVar[object] = ContextVar("batch", default=None)


class KeepsState(InputError):
    """A rule is no function of its arguments."""


@dataclass(frozen=True)
class Rule:
    name: str
    function: Callable[..., Any]
    leading: int
    """The number of arguments that it takes by position. It asks for the others by name."""
    kind: Kind = "once"
    order: int | str = 0
    """Of a clique or a star: a number, or the name of a size."""
    extends: str = ""
    """The rule to whose entries this one adds a parent per fact. It then takes no `scores`."""

    @cached_property
    def parameters(self) -> list[inspect.Parameter]:
        return list(inspect.signature(self.function).parameters.values())

    @cached_property
    def match_names(self) -> tuple[str, ...]:
        first = 0 if self.extends else 1
        return tuple(parameter.name for parameter in self.parameters[first : self.leading])

    @property
    def reads_facts(self) -> bool:
        return bool(self.extends) or self.kind not in ("once", "vertex", "element", "set")

    def order_for(self, sizes: Mapping[str, int]) -> int:
        return sizes[self.order] if isinstance(self.order, str) else self.order

    def asks(self, offered: Container[str]) -> list[str]:
        return [name for name in self._asked_for if name in offered]

    @cached_property
    def _asked_for(self) -> list[str]:
        return [parameter.name for parameter in self.parameters[self.leading :]]

    def __getstate__(self) -> dict[str, Any]:
        """Without what is cached, so that use does not change a checkpoint's digest."""
        return {own.name: getattr(self, own.name) for own in fields(self)}


@dataclass
class _Kept:
    answer: object
    prepared: object
    batch: object = None
    """In which the rule last gave this answer."""


@dataclass
class Known:
    """What outlasts a construction. An earlier answer is reused only where the rule gives it again."""

    tags: Tags = field(default_factory=Tags)
    answers: dict[Hashable, _Kept] = field(default_factory=dict)
    refusal: str = ""
    """It stands for good, since a rule that has filled its memo would pass the next time."""


@contextmanager
def one_batch() -> Iterator[None]:
    """In here, a rule is not asked the same again. Only for runs in which no other code of the user's builds images."""
    token = _batch.set(object())
    try:
        yield
    finally:
        _batch.reset(token)


class Answers(Generic[P]):
    """Asks the rules of one construction."""

    def __init__(self, known: Known, constants: Mapping[str, object], pattern_type: type[P]) -> None:
        if known.refusal:
            raise KeepsState(known.refusal)
        self._known = known
        self._constants = constants
        self._pattern_type = pattern_type
        self.tags = known.tags

    def value(self, rule: Rule, offered: Mapping[str, object]) -> object:
        """What a rule without a match returns, such as the question."""
        call = partial(rule.function, **self._arguments(rule, offered))
        return self._answer(rule, offered, (), call, lambda answer: answer)

    def pattern(self, rule: Rule, sizes: Mapping[str, int], width: int, colors: Sequence[int], classmates: int) -> P:
        """What a rule writes for any match of `width` parts, with these colours and so many classmates."""
        placeholders = _placeholders(rule.match_names, width if rule.kind in SIZED else None, classmates)
        call = partial(self._written, rule, sizes, placeholders, width, colors)
        prepare = partial(self._prepared, rule, placeholders)
        try:
            return self._answer(rule, sizes, (width, colors, classmates), call, prepare)
        except (LimitError, KeepsState):
            raise
        except InputError as error:
            raise InputError(f"in the rule {rule.name}: {readable(str(error), placeholders)}") from error

    def _written(
        self, rule: Rule, sizes: Mapping[str, int], given: Sequence[Placeholder], width: int, colors: Sequence[int]
    ) -> Written:
        match, number, classmates = given[:width], given[width], given[width + 1 :]
        color = dict(zip(match, colors, strict=False))
        asked = self._arguments(rule, {**sizes, "color": color, "number": number, "classmates": classmates})
        parts = [match] if rule.kind in SIZED else match
        writer = self._pattern_type.writer()
        if rule.extends:
            parent = rule.function(*parts, **asked)
            if parent is not None:
                writer.add(parent)
        elif rule.function(writer, *parts, **asked) is not None:
            raise InputError("it must write into `scores`, and return nothing")
        return Written.into(writer)

    def _prepared(self, rule: Rule, placeholders: Sequence[Placeholder], written: Written) -> P:
        pattern = self._pattern_type(written, placeholders, self.tags)
        if rule.extends and pattern.vertices and 1 not in pattern.slots:  # the slot of u in rule(v, u)
            raise InputError(f"its parent must be made of `{rule.match_names[1]}`, so that each fact has its own")
        return pattern

    def _arguments(self, rule: Rule, offered: Mapping[str, object]) -> dict[str, object]:
        offered = {**self._constants, **offered}
        return {name: offered[name] for name in rule.asks(offered)}

    def _answer(
        self, rule: Rule, offer: Mapping[str, Any], match: Hashable, call: Callable[[], A], prepare: Callable[[A], T]
    ) -> T:
        """`prepare(call())`. The guard against state and `prepare` are slow, so only a new answer gets them."""
        answers, batch = self._known.answers, _batch.get()
        case = (id(rule), match, *[offer[name] for name in rule.asks(offer)])
        kept = answers.get(case)
        if kept and batch and kept.batch is batch:
            return cast(T, kept.prepared)
        if kept is None or kept.answer != call():
            if len(answers) > _MOST_KEPT:
                answers.clear()
            answer = self._without_state(rule, call)
            kept = answers[case] = _Kept(answer, prepare(answer))
        kept.batch = batch
        return cast(T, kept.prepared)

    def _without_state(self, rule: Rule, call: Callable[[], T]) -> T:
        state = State(rule.function, self._constants)
        answers = []
        for _ in range(2):
            answers.append(call())
            if variable := state.change():
                self._refuse(rule, f"it changes {variable}")
        if answers[0] != answers[1]:
            self._refuse(rule, "two equal calls gave different results")
        return answers[0]

    def _refuse(self, rule: Rule, sign: str) -> NoReturn:
        self._known.refusal = f"the rule {rule.name} keeps state between calls: {sign}"
        raise KeepsState(self._known.refusal)


@lru_cache(_MOST_KEPT)
def _placeholders(names: tuple[str, ...], order: int | None, classmates: int) -> tuple[Placeholder, ...]:
    """For the parts of a match, its number, and its classmates. Answers compare only if they share these objects."""
    match = names if order is None else [f"{names[0]}[{i}]" for i in range(order)]
    named = [*match, "number", *(f"classmates[{i}]" for i in range(classmates))]
    return tuple(Placeholder(slot, name) for slot, name in enumerate(named))
