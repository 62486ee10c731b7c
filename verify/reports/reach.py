"""How far the instances that held went."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from problems import Problem
from problems.shapes.anatomy import anatomy

_PLAIN_NUMBER = 10**7


@dataclass
class Reach:
    spans: dict[str, tuple[int, int]] = field(default_factory=dict)
    """The least and the most of each measure that applies."""

    def meet(self, instance: Problem, size: int, answer: str) -> None:
        """`size` is for a problem whose fields give none."""
        shapes = anatomy(type(instance))
        if shapes.carriers and not shapes.lists_itself:
            size = shapes.size(instance)
        measures = {"size": size, "degree": shapes.degree(instance), "parameter": shapes.parameter(instance)}
        self.add({name: (value, value) for name, value in measures.items() if value is not None})
        if numbers := shapes.numbers(instance):
            self.add({"numbers": (min(numbers), max(numbers))})
        self.add({f"size_of_{answer}": (size, size)})

    def add(self, spans: Mapping[str, Sequence[int]]) -> None:
        for name, (least, most) in spans.items():
            known = self.spans.get(name, (least, most))
            self.spans[name] = min(known[0], least), max(known[1], most)

    def to_json(self) -> dict[str, list[int]]:
        order = ("size", "degree", "numbers", "parameter", "size_of_yes", "size_of_no")
        return {name: list(self.spans[name]) for name in order if name in self.spans}

    def __str__(self) -> str:
        """The largest values. A size that only one answer has reached shows only one direction."""
        most = {name: span[1] for name, span in self.spans.items()}
        texts = [f"{name} {rounded(most[name])}" for name in ("size", "degree", "numbers") if name in most]
        for answer in ("yes", "no"):
            if (size := most.get(f"size_of_{answer}", most.get("size"))) != most.get("size"):
                texts[0] += f" ({answer}: {size})"
        return ", ".join(texts)


def rounded(number: int) -> str:
    """A large number as the power of 2 at or below it."""
    return f"{number:,}" if number < _PLAIN_NUMBER else f"2^{number.bit_length() - 1}"
