"""Calls a rule with placeholders and what it asks for, and makes sure that it is a function of those alone.

A rule is called for a kind of match, never for a match, so it cannot count the edges or single out a vertex.
"""

import inspect
from collections.abc import Callable, Container, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, fields
from functools import cached_property, lru_cache, partial
from typing import Any, Generic, NamedTuple, NoReturn, TypeVar, cast

from problems import InputError, LimitError
from reductions.rules.budget import Budget, linear_form
from reductions.rules.matches import OF_FORMULAS, SIZED, Kind
from reductions.rules.patterns import Pattern, Written
from reductions.rules.placeholders import Literal, Negatable, Placeholder, Tags, readable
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
        return bool(self.extends) or self.kind not in ("once", "vertex", "element", "set", "variable")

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


class Look(NamedTuple):
    """All that a rule can learn of a match."""

    width: int
    """The number of its parts. A variable counts as two: itself, and its negation."""
    colors: tuple[int, ...] = ()
    classmates: int = 0
    literals: tuple[int, ...] = ()
    """Per literal, which of the parts it is. So a rule sees the signs, and which variables repeat."""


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

    def budget(self, rule: Rule, symbols: Sequence[str], offered: Mapping[str, object]) -> Budget | None:
        """The question's linear form in the `symbols`, if it has one. What else it asks for is `offered`."""
        asked = rule.asks(symbols)
        question = partial(rule.function, **{n: v for n, v in self._arguments(rule, offered).items() if n not in asked})
        return self._answer(rule, offered, "linear", partial(linear_form, question, asked), lambda form: form)

    def pattern(self, rule: Rule, sizes: Mapping[str, int], look: Look) -> P:
        """What a rule writes for any match that looks like this."""
        placeholders = _placeholders(rule.kind, rule.match_names, look, self._pattern_type.allows_negation)
        call = partial(self._written, rule, sizes, placeholders, look)
        prepare = partial(self._prepared, rule, placeholders)
        try:
            return self._answer(rule, sizes, look, call, prepare)
        except (LimitError, KeepsState):
            raise
        except InputError as error:
            raise InputError(f"in the rule {rule.name}: {readable(str(error), placeholders)}") from error

    def _written(self, rule: Rule, sizes: Mapping[str, int], given: Sequence[Placeholder], look: Look) -> Written:
        match, number, classmates = given[: look.width], given[look.width], given[look.width + 1 :]
        color = dict(zip(match, look.colors, strict=False))
        asked = self._arguments(rule, {**sizes, "color": color, "number": number, "classmates": classmates})
        if rule.kind in OF_FORMULAS:
            match = tuple([match[slot] for slot in look.literals])
        parts = [match] if rule.kind in (*SIZED, "clause") else match
        writer: Any = self._pattern_type.writer()
        if rule.extends:
            parent = rule.function(*parts, **asked)
            if parent is not None:
                writer.add(parent)
        elif rule.function(writer, *parts, **asked) is not None:
            raise InputError(f"it must write into `{rule.parameters[0].name}`, and return nothing")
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
def _placeholders(kind: Kind, names: tuple[str, ...], look: Look, allows_negation: bool) -> tuple[Placeholder, ...]:
    """For the parts of a match, its number, and its classmates. Answers compare only if they share these objects."""
    match: list[Placeholder] = []
    if kind in OF_FORMULAS:
        for slot in range(0, look.width, 2):
            place = [literal // 2 for literal in look.literals].index(slot // 2)
            match += Literal.pair(slot, f"abs({names[0]}[{place}])" if kind == "clause" else names[0])
    else:
        named = [f"{names[0]}[{i}]" for i in range(look.width)] if kind in SIZED else names
        match += map(Negatable if allows_negation else Placeholder, range(len(named)), named)
    others = ["number", *(f"classmates[{i}]" for i in range(look.classmates))]
    return (*match, *(Placeholder(slot, name) for slot, name in enumerate(others, len(match))))
