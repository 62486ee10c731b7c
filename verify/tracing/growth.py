"""How the image and the construction's work grow with the instance. These are findings, not proofs."""

import dataclasses
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import log, sqrt
from types import FrameType
from typing import Any, NamedTuple

from problems import LimitError, Problem
from problems.shapes.anatomy import anatomy
from problems.shapes.shape import plain
from problems.support.wording import counted
from reductions import Reduction, Rules
from solvers.runtime.alarm import Stopped, within
from solvers.runtime.child import tell_place
from solvers.runtime.progress import Deadline
from verify.tracing.recording import tracing

MOST_STEPS = 6_000_000
_MANY_STEPS = 200_000  # one such instance is enough for its size
_LARGEST_IMAGE = 400_000
_TELLING_SIZE = 12  # below it, 2^n looks like a polynomial
_STEEP = 6  # few reductions are polynomials of a higher degree
_GENTLE = 4
_VERY_STEEP = 8.5  # enough by itself, since a search that may end early gives noisy degrees
_FAIR_CHANCE = 1.0  # seconds
_FEW_IMAGES, _MANY_SOURCES = 4, 20
_PARAMETER = {
    False: "the new parameter does not grow",
    True: "the new parameter grows with the instance, so this does not look like a parameterized reduction",
}
_SOLVERS = ("solvers.", "pysat.", "ortools.", "z3.")


class Point(NamedTuple):
    """The most that any instance of one size needed. If the construction was stopped, there is no image."""

    size: int
    steps: int
    image: int | None


@dataclass
class Curve:
    points: list[Point] = field(default_factory=list)
    stuck_at: int | None = None
    """The size at which time or memory ran out within few steps, as in a call into C."""

    def values(self, what: str) -> list[tuple[int, int]]:
        """Each with its size. What a smaller instance needs, a larger one can need too."""
        values: list[tuple[int, int]] = []
        for point in (point for point in self.points if getattr(point, what) is not None):
            values.append((point.size, max(getattr(point, what), values[-1][1] if values else 1)))
        return values

    def degrees(self, what: str, span: int = 2) -> list[tuple[int, float]]:
        """At each size, the d for which n^d would have grown as much over the last `span` sizes."""
        values = self.values(what)
        return [(n, log(y / x) / log(n / m)) for (m, x), (n, y) in zip(values, values[span:], strict=False)]

    def is_exponential(self, what: str) -> bool:
        """The degree of a polynomial settles, while that of c^n grows in step with n."""
        degrees = self.degrees(what)
        if self._is_cut_short(what):
            is_very_steep = any(degree >= _VERY_STEEP for _, degree in degrees[-2:])
            return is_very_steep or _is_rising_steeply(degrees) or _is_rising_steeply(degrees[:-1])
        # A polynomial that sets in at some size makes one leap, and then grows gently again.
        return _is_rising_steeply(degrees) and self.degrees(what, span=1)[-1][1] > _GENTLE

    def _is_cut_short(self, what: str) -> bool:
        """Is the last value only a lower bound?"""
        return what == "steps" and any(point.image is None for point in self.points)

    def trend(self, what: str) -> str:
        if self.is_exponential(what):
            return "exponential"
        degrees = self.degrees(what)[: -1 if self._is_cut_short(what) else None]
        return f"n^{degrees[-1][1]:.1f}" if degrees else "unknown"

    def __str__(self) -> str:
        return f"image {self.trend('image')}, work {self.trend('steps')}"

    def to_json(self) -> dict[str, Any]:
        return {
            "image": self.trend("image"),
            "work": self.trend("steps"),
            "points": [point._asdict() for point in self.points],
        }


def _is_rising_steeply(degrees: Sequence[tuple[int, float]]) -> bool:
    """If the size grows by a factor r, the degree of c^n does too, and that of n^d by 1. √r lies halfway."""
    if not degrees or degrees[-1][1] < _STEEP:
        return False
    (earlier_size, earlier), (size, last) = degrees[max(len(degrees) - 3, 0)], degrees[-1]
    return earlier_size < size and last >= earlier * sqrt(size / earlier_size)


@dataclass
class Growth:
    by_size: Curve = field(default_factory=Curve)
    by_digits: Curve = field(default_factory=Curve)
    """Its sizes are the binary digits of the numbers in small instances."""
    parameter_grows: bool | None = None
    """While the old one stays the same. None unless both sides have a parameter."""
    fixed_images: int | None = None
    calls_solve: bool = False

    @staticmethod
    def of_a_killed_meter(place: int) -> "Growth":
        """It has told its parent the size, or minus the digits."""
        return Growth(by_digits=Curve(stuck_at=-place)) if place < 0 else Growth(by_size=Curve(stuck_at=place))

    @property
    def doubts(self) -> list[str]:
        """The signs that this is no polynomial reduction."""
        texts = []
        for curve, where in ((self.by_size, ""), (self.by_digits, " in the digits of the numbers")):
            for what, name in (("image", "the image's size"), ("steps", "the construction's work")):
                if curve.is_exponential(what):
                    texts.append(f"{name} looks exponential{where}")
                    break
            else:
                if curve.stuck_at is not None:
                    at = f"numbers of {curve.stuck_at} bits" if where else f"size {curve.stuck_at}"
                    texts.append(f"the construction ran out of time or memory at {at}")
        if self.fixed_images is not None:
            texts.append(f"only {counted(self.fixed_images, 'fixed image')} came out")
        if self.calls_solve:
            texts.append("the construction calls solve")
        return texts

    @property
    def findings(self) -> list[str]:
        return [*self.doubts, _PARAMETER[True]] if self.parameter_grows else self.doubts

    @property
    def is_measured(self) -> bool:
        return any(size >= _TELLING_SIZE for size, _ in self.by_size.degrees("steps"))

    def __str__(self) -> str:
        texts = [f"{self.by_size}, up to size {self.by_size.points[-1].size}"] if self.by_size.degrees("steps") else []
        if self.by_digits.degrees("steps"):
            texts.append(f"along the digits of the numbers, {self.by_digits}")
        if self.parameter_grows is not None:
            texts.append(_PARAMETER[self.parameter_grows])
        return "; ".join(texts) or "too few sizes were measured"

    def to_json(self) -> dict[str, Any]:
        return self.by_size.to_json() | {
            "digits": self.by_digits.to_json() if self.by_digits.points else None,
            "parameter_grows": self.parameter_grows,
            "fixed_images": self.fixed_images,
            "calls_solve": self.calls_solve,
            "findings": self.findings,
        }


class _TooManySteps(BaseException):
    pass


class Meter:
    """Runs the construction alone. A step is a line of Python, whoever's it is."""

    def __init__(self, reduction: Reduction, seconds: float, ends: Deadline) -> None:
        self._reduction, self._seconds, self._ends, self._growth = reduction, seconds, ends, Growth()
        self._own_solver = getattr(reduction.source.solve, "__code__", None)
        self._steps = self._sources = self._hardest = 0
        self._images: set[Hashable] = set()
        self._parameters: dict[int, dict[int, int]] = {}
        """Per old parameter and size, the largest new one."""

    def measure(self, size: int, instances: Sequence[Problem], *, are_digits: bool = False) -> bool:
        """Adds a point to a curve. Returns whether that can go on. Each size brings the same kinds in one order."""
        curve = self._growth.by_digits if are_digits else self._growth.by_size
        steps, images = dict[int, int](), []
        tell_place(-size if are_digits else size)
        for kind in sorted(range(len(instances)), key=lambda kind: kind != self._hardest):
            if not self._ends.remaining():
                return False
            try:
                image = self._image(instances[kind])
            except (_TooManySteps, Stopped, MemoryError):
                if self._steps > _MANY_STEPS:
                    curve.points.append(Point(size, self._steps, None))
                elif self._seconds >= _FAIR_CHANCE:
                    curve.stuck_at = size
                return False
            except LimitError:
                return False
            except (Exception, SystemExit):  # that is for the laws to find
                continue
            steps[kind] = self._steps
            images.append(_bulk(_data(image)))
            if not are_digits:
                self._note_parameters(size, instances[kind], image)
            if self._steps > _MANY_STEPS:
                break
        if steps:
            self._hardest = max(steps, key=steps.__getitem__)
            curve.points.append(Point(size, steps[self._hardest], max(images)))
        return max(images, default=0) < _LARGEST_IMAGE

    def look_at_images(self, instances: Iterable[Problem]) -> None:
        """A construction that decides its source by itself has one image per answer, or little more."""
        ends = Deadline(self._ends.remaining() / 4)
        for instance in instances:
            if len(self._images) > _FEW_IMAGES or not ends.remaining():
                return
            try:
                self._image(instance)
            except (Exception, SystemExit, Stopped, _TooManySteps):
                return

    def _image(self, instance: Problem) -> Problem:
        self._steps = 0
        if isinstance(self._reduction.construct, Rules):  # they keep their patterns, so a first call takes more steps
            within(self._seconds, "construction", self._reduction.construct, instance)
        image: Problem = within(self._seconds, "construction", self._counted, instance)
        if self._steps > MOST_STEPS:  # the stop was swallowed
            raise _TooManySteps
        self._sources += 1
        if len(self._images) <= _FEW_IMAGES:
            self._images.add(anatomy(type(image)).form(image))
        return image

    def _counted(self, instance: Problem) -> Any:
        def on_line(frame: FrameType, event: str, argument: object) -> Any:
            self._steps += 1
            if self._steps > MOST_STEPS:
                raise _TooManySteps
            return on_line

        def on_call(frame: FrameType, event: str, argument: object) -> Any:
            code = frame.f_code
            if code.co_name in ("solve", "Solve"):
                is_solver = str(frame.f_globals.get("__name__")).startswith(_SOLVERS)
                self._growth.calls_solve |= is_solver or code is self._own_solver
            return on_line

        with tracing(on_call):
            return self._reduction.construct(instance)

    def _note_parameters(self, size: int, instance: Problem, image: Problem) -> None:
        old, new = (anatomy(type(side)).parameter(side) for side in (instance, image))
        if old is not None and new is not None:
            by_size = self._parameters.setdefault(old, {})
            by_size[size] = max(new, by_size.get(size, new))

    def growth(self) -> Growth:
        growth = self._growth
        if len(self._images) <= _FEW_IMAGES and self._sources >= _MANY_SOURCES:
            growth.fixed_images = len(self._images)
        followed = [list(by_size.values()) for by_size in self._parameters.values() if len(by_size) >= 4]
        growth.parameter_grows = any(map(_keeps_growing, followed)) if followed else None
        return growth


def _keeps_growing(values: list[int]) -> bool:
    """One that is capped by the size, as min(k, n) is, grows at first and then stays."""
    third = max(len(values) // 3, 1)
    return max(values[: -2 * third]) < max(values[-2 * third : -third]) < max(values[-third:])


def _data(image: Problem) -> Any:
    return anatomy(type(image)).to_json(image) if dataclasses.is_dataclass(image) else plain(vars(image))


def _bulk(data: Any) -> int:
    """Names and numbers count 1 each, and a long number 1 per 64 bits."""
    if isinstance(data, Mapping | list):
        return sum(map(_bulk, data.values() if isinstance(data, Mapping) else data)) or 1
    return 1 + data.bit_length() // 64 if isinstance(data, int) else 1
