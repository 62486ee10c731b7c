"""What every decision problem offers, and the base classes for the most common fields."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self

from problems.errors import InputError, InvalidCertificate, LimitError
from problems.graph import Digraph, Graph
from problems.local import Local, modelling
from problems.model import Model
from problems.model.blame import blame
from problems.model.guards.building import refuse_unreadable, run_guarded
from problems.shapes.anatomy import anatomy, takes_a_model
from problems.shapes.colored import ColoredGraphShape
from problems.shapes.parameter import LOCAL_MARK, Size
from problems.shapes.set_system import SetSystemShape
from problems.support.display import shown
from problems.vertices import Vertex

_SMALL_MODEL = 100_000


class Problem:
    """A problem is a frozen dataclass, and its instances are the objects of that class.

    The types of its fields say what it is made of. It states its conditions in `model`, in `check` and `solve`, or
    in the class attribute `local`, which is a `Local`.
    """

    name: ClassVar[str] = "problem"
    """What files and commands call the problem. Unless it is set, the class `MaxCut` is `max-cut`."""
    random_size: ClassVar[int | None] = None
    """The size up to which `verify` draws random instances, if not the usual one for the problem's shapes."""
    clause_widths: ClassVar[tuple[int, ...]] = ()
    """For a problem about a formula: how many literals a clause may have, if not any number."""

    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):
            spelled = [f"-{letter.lower()}" if letter.isupper() else letter for letter in cls.__name__]
            cls.name = "".join(spelled).lstrip("-")
        if isinstance(vars(cls).get("local"), Local):
            if "model" in vars(cls):
                raise InputError(f"{cls.__name__} gets its model from `local`, so it cannot state one too")
            for name, value in {"model": modelling.model_method(cls), LOCAL_MARK: True}.items():
                setattr(cls, name, value)
        for method in ("check", "objective_value"):
            if "model" in vars(cls) and method not in vars(cls) and takes_a_model(cls):
                setattr(cls, method, getattr(Problem, method))  # an inherited one is for another question

    def __post_init__(self) -> None:
        """Check the fields, and replace each by its frozen form."""
        for shape in anatomy(type(self)).in_order:
            if shape.is_strict:
                for field, value in shape.checked(self).items():
                    object.__setattr__(self, field, value)

    def model(self, m: Model) -> Any:
        """Make decisions in `m`, require the conditions of them, and return them. They are the certificate."""
        raise InputError(f"{type(self).__name__} has no model")

    def check(self, certificate: Any) -> bool | None:
        """Raise `InvalidCertificate`, saying what is wrong, unless the certificate is valid.

        To accept, return None or something true. Any other value rejects, such as False, 0 or numpy.False_.
        """
        if not any(takes_a_model(base) for base in type(self).__mro__):
            raise InputError(f"{type(self).__name__} must define check(self, certificate), or model(self, m)")
        model_of(self).check(modelling.as_modelled(self, certificate))
        return None

    def objective_value(self, certificate: Any) -> int:
        """What the model's objective comes to for a valid certificate. Like `check`, it may be stated a second time."""
        return model_of(self).value(modelling.as_modelled(self, certificate))

    def solve(self) -> Any:
        """A certificate, or None for a no-instance. With a `model`, `solvers.solve` does this instead."""
        raise InputError(f"{type(self).__name__} must define solve(self), or model(self, m)")

    def admits(self) -> bool:
        """Is this a legal instance? Reports quote the first line of the docstring."""
        return True

    @classmethod
    def instances(cls, size: int) -> Iterable[Self]:
        """Every instance of exactly this size, always in the same order. It replaces what the fields would give."""
        reason = anatomy(cls).obstacle or "its fields give them"
        raise InputError(f"{cls.__name__} must define the class method instances(size) to be a source, as {reason}")

    @classmethod
    def examples(cls) -> list[Self]:
        """Small instances for lessons: one to show, and one to practise on."""
        return []

    def _repr_svg_(self) -> str | None:
        return shown("svg", self)

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """Hypothesis would list class variables as fields, and its failing example could not be pasted back."""
        printer.text(repr(self))


def model_of(instance: Problem, tick: Callable[[int], None] = lambda size: None) -> Model:
    """Build the instance's model. Raises whatever `tick` raises, and ModelError for a mistake in a user's model."""
    carriers = [shape.of(instance) for shape in anatomy(type(instance)).carriers]
    model = Model([carrier for carrier in carriers if isinstance(carrier, Graph | Digraph | Mapping)], tick)
    try:
        if has_shipped_model(instance):
            model.finish(instance.model(model))
        else:
            model.finish(run_guarded(type(instance), instance.model, model))
            refuse_unreadable(model)
    except (Exception, SystemExit) as error:
        blame(error, instance, type(instance).model)
        raise
    return model


def has_shipped_model(instance: Problem) -> bool:
    return str(type(instance).model.__module__).startswith(("problems.library.", "problems.local."))


def small_model(instance: Problem) -> Model | None:
    """The model, for showing a certificate. None if there is none, or if it would take long to build."""

    def stop(size: int) -> None:
        if size > _SMALL_MODEL:
            raise LimitError("the model is too large to be shown")

    try:
        return model_of(instance, stop) if takes_a_model(type(instance)) else None
    except LimitError:
        return None


def objection(instance: Problem, certificate: object) -> str | None:
    """What the checker holds against a certificate, or None if it accepts it."""
    try:
        answer = instance.check(certificate)
    except InvalidCertificate as error:
        return str(error) or "the checker raised InvalidCertificate"
    if answer is None or answer:
        return None
    return f"the checker returned {answer}"


@dataclass(frozen=True)
class GraphProblem(Problem):
    """A question about a graph."""

    graph: Graph


@dataclass(frozen=True)
class SizedGraphProblem(GraphProblem):
    """A question about a graph and a number.

    `size` is at least `least_size`, and texts call it `size_symbol`. With `size_is_constant`, a reduction need only
    be polynomial for each fixed size. With `size_is_optional`, it may be None, which asks for the optimum.
    """

    size: Annotated[int, Size()]
    least_size: ClassVar[int] = 0
    size_symbol: ClassVar[str] = "k"
    size_is_constant: ClassVar[bool] = False
    size_is_optional: ClassVar[bool] = False


@dataclass(frozen=True, init=False)
class SetSystemProblem(Problem):
    """A question about a universe and named sets of its elements.

    `sets` maps each name to the members, which are kept in the order of `universe`.
    """

    universe: tuple[Vertex, ...]
    sets: Annotated[Mapping[Vertex, tuple[Vertex, ...]], SetSystemShape()]

    def __init__(self, universe: Iterable[Vertex], sets: Mapping[Any, Iterable[Vertex]]) -> None:
        object.__setattr__(self, "universe", universe)
        object.__setattr__(self, "sets", sets)
        Problem.__post_init__(self)

    def holders(self) -> dict[Vertex, list[Vertex]]:
        """Per element, the names of the sets that hold it."""
        names: dict[Vertex, list[Vertex]] = {u: [] for u in self.universe}
        for name, members in self.sets.items():
            for u in members:
                names[u].append(name)
        return names


@dataclass(frozen=True, init=False)
class ColoredGraphProblem(Problem):
    """A question about a properly coloured graph with the colour classes C_1, ..., C_ℓ.

    Give the `classes` and the `edges`. In place of the edges, `graph` takes the form in which an instance prints.
    """

    classes: tuple[tuple[Vertex, ...], ...]
    graph: Annotated[Graph, ColoredGraphShape()]

    def __init__(
        self, classes: Iterable[Iterable[Vertex]], edges: Iterable[Iterable[Vertex]] = (), *, graph: Graph | None = None
    ) -> None:
        object.__setattr__(self, "classes", classes)
        object.__setattr__(self, "graph", edges if graph is None else graph)
        Problem.__post_init__(self)

    def colors(self) -> dict[Vertex, int]:
        """Each vertex's colour, from 1 as in the paper."""
        return {v: color for color, members in enumerate(self.classes, 1) for v in members}
