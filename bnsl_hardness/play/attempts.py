"""A certificate that a person puts together by clicks, or types as JSON."""

import json
from typing import Any

from bnsl_hardness.drawing.marks import is_about
from bnsl_hardness.parts import NAMED_WITH_SORT, Part, parts_of
from bnsl_hardness.play.answers import Side
from bnsl_hardness.play.typed import UNREADABLE, in_form, with_items
from problems import Assignment, Choice, InputError, InvalidCertificate, Problem, Route, Subset
from problems.base import objection, small_model
from problems.formats.text.numerals import integer
from problems.model.decisions import Amount


class Attempt:
    def __init__(self, instance: Problem) -> None:
        self.instance = instance
        model = small_model(instance)
        self.decisions = model.decisions if model else []
        self.returned: Any = model.returned if model else None
        self.certificate: Any = _blank(self.returned)
        self._is_drawn = all(is_about(instance, decision) for decision in self.decisions)

    @property
    def how(self) -> str:
        if not self._is_drawn:
            return "This certificate is not made of the parts in the picture, so type it."
        match self.returned:
            case Route():
                return "Click the vertices in their order."
            case Assignment():
                return "Click the literals that are true."
            case Choice():
                return "Click an item again and again to go through its values."
            case Subset() if any(isinstance(item, list) for item in self.returned.items.listed):
                return "Click the members of one group after the other."
            case Subset() | None:
                return "Click what belongs to the certificate."
        return "Set a number for each item." if self.amounts() else "This certificate has several parts, so type it."

    def amounts(self) -> list[dict[str, Any]]:
        """The numbers to set, if the certificate is a list of such. Each is called by the item at its position."""
        returned, numbers = self.returned, self.certificate
        if not (isinstance(returned, list | tuple) and all(isinstance(part, Amount) for part in returned)):
            return []
        if not (isinstance(numbers, list | tuple) and [type(number) for number in numbers] == [int] * len(returned)):
            numbers = _blank(returned)
        rows = {part.item: row for part, row in parts_of(self.instance).items() if part.sort == "position"}
        names = [", ".join(map(str, rows[i])) if len(rows) == len(numbers) else "" for i in range(len(numbers))]
        return [
            {"number": i, "label": f"{i + 1}. ({name})" if name else f"{i + 1}.", "value": str(number), "on": []}
            for i, (name, number) in enumerate(zip(names, numbers, strict=True))
        ]

    def set_amount(self, place: int, text: str) -> None:
        numbers = [int(amount["value"]) for amount in self.amounts()]
        if place not in range(len(numbers)):
            raise InputError("this certificate has no such number")
        numbers[place] = integer(text.strip(), "a number")
        self.certificate = numbers

    def read(self, text: str) -> None:
        try:
            self.certificate = self._from_json(json.loads(text))
        except (ValueError, RecursionError) as error:
            raise InputError(f"{UNREADABLE}: {error}") from None

    def _from_json(self, data: Any) -> Any:
        return with_items(self.instance, self.decisions, data)

    def click(self, part: Part) -> None:
        """An element counts only if the model decides on it, since a set may have its name."""
        is_item = isinstance(self.returned, Subset | Choice) and self.returned.items.find(part.item) is not None
        if self._is_drawn and (part.sort not in NAMED_WITH_SORT or (part.sort == "element" and is_item)):
            self.certificate = _after(self.returned, self.certificate, part)

    def fault(self, seconds: float) -> InvalidCertificate | None:
        """The checker's objection."""
        form = self.returned
        if form is None:  # only a solver's certificate shows it, and there is one if this one is valid
            if fault := self._objection(self.instance):
                return fault
            (solved := Side(self.instance)).decide(seconds)
            form = solved.certificate
        self.certificate = in_form(self.certificate, form)
        return self._objection(self.instance)

    def _objection(self, judge: Problem) -> InvalidCertificate | None:
        try:
            if (answer := judge.check(self.certificate)) is not None and not answer:
                return InvalidCertificate(objection(judge, self.certificate))
        except InvalidCertificate as fault:
            return fault
        except (TypeError, LookupError, ValueError, AttributeError) as error:
            raise InputError(f"{UNREADABLE}: the checker raised {type(error).__name__}: {error}") from error
        return None


def _blank(returned: Any) -> Any:
    if isinstance(returned, dict):
        return {key: _blank(part) for key, part in returned.items()}
    if isinstance(returned, list | tuple):
        return list(map(_blank, returned))
    return returned.low if isinstance(returned, Amount) else {} if isinstance(returned, Choice) else []


def following(options: list[Any], now: Any) -> Any:
    """None after the last."""
    return [*options, None][options.index(now) + 1 if now in options else 0]


def _after(returned: Any, certificate: Any, part: Part) -> Any:
    """A click that means nothing for this kind of certificate changes nothing."""
    x, is_node = part.item, part.sort != "edge"
    if not isinstance(certificate, type(_blank(returned))):
        certificate = _blank(returned)
    match returned:
        case Route() if is_node:
            return certificate[: certificate.index(x)] if x in certificate else [*certificate, x]
        case Assignment() if part.sort == "variable":
            return _toggled([y for y in certificate if y != -x], x)
        case Choice() if (place := returned.items.find(x)) is not None:
            value = following(list(returned.chosen[place].flags), certificate.get(x))
            return {y: known for y, known in (certificate | {x: value}).items() if known is not None}
        case Subset() if (place := returned.items.find(x)) is not None:
            others = [y for y in certificate if returned.items.find(y) != place]
            return others if len(others) < len(certificate) else [*others, x]
        case Subset() if is_node and (size := _group_size(returned)):
            return _regrouped([group for group in certificate if isinstance(group, list)], x, size)
        case list() | tuple() if part.sort == "position" and len(certificate) == len(returned) > x:
            if isinstance(amount := returned[x], Amount) and isinstance(now := certificate[x], int):
                raised = now + 1 if amount.low <= now < amount.high else amount.low
                return [*certificate[:x], raised, *certificate[x + 1 :]]
        case None if is_node:
            return _toggled(certificate, x)
    return certificate


def _toggled(items: list[Any], x: Any) -> list[Any]:
    return [y for y in items if y != x] if x in items else [*items, x]


def _regrouped(groups: list[list[Any]], x: Any, size: int) -> list[list[Any]]:
    """x leaves its group, or joins the first that has room. No other group changes."""
    if any(x in group for group in groups):
        return [rest for group in groups if (rest := [y for y in group if y != x])]
    place = next((i for i, group in enumerate(groups) if len(group) < size), len(groups))
    return [[*group, x] if i == place else group for i, group in enumerate([*groups, []]) if group or i == place]


def _group_size(subset: Subset) -> int:
    """Of a subset whose items are lists of vertices."""
    return max((len(item) for item in subset.items.listed if isinstance(item, list)), default=0)
