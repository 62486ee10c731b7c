"""All labelled source instances of one size: the subsets of the facts of the fullest one."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, combinations, pairwise
from typing import Any

from problems import Graph, InputError, LimitError, Membership, Problem, Vertex, edge
from problems.errors import require_natural
from problems.library.supports import Support
from problems.restrictions import admitted
from problems.shapes.anatomy import anatomy
from problems.shapes.colored import ColoredGraphShape
from problems.shapes.graphs import GraphShape
from problems.shapes.set_system import SetSystemShape
from problems.shapes.shape import Fields
from problems.size_limits import require_within
from problems.vertices import Fact
from solvers.runtime import memory

_DECLARATIONS = ("facts_help", "support", "typical_supports")
_BYTES_PER_FACT = 20_000  # for its gadget and its clauses, as measured on Theorem 18


@dataclass(frozen=True)
class Universe:
    facts: list[Fact]
    build: Callable[[Collection[Fact]], Problem]
    """The instance in which exactly these facts hold."""
    groups: Sequence[Sequence[Vertex]]
    """Renaming within each group keeps the source's answer."""
    support: Callable[[Any], Support]
    typical_supports: Callable[[], Iterable[list[Fact]]]
    """Up to such renaming, all facts of one of these lists are helpful in every yes-instance."""
    facts_help: bool
    """False if it is removing a fact that keeps a yes-instance one."""

    def helpful(self, present: Set[Fact]) -> Set[Fact]:
        """Also the other way round: the facts that hold where just these are helpful."""
        return present if self.facts_help else set(self.facts) - present

    def renamings(self) -> Iterator[dict[Vertex, Vertex]]:
        """A swap and a rotation of each group. They generate all renamings."""
        for group in (group for group in self.groups if len(group) > 1):
            for members in (group[:2], group):
                yield dict(zip(members, [*members[1:], members[0]], strict=True))

    def all_supports(self) -> Iterator[list[Fact]]:
        """The typical ones under every renaming."""
        renamings, seen = list(self.renamings()), set[frozenset[Fact]]()
        waiting = list(self.typical_supports())
        while waiting:
            if frozenset(facts := waiting.pop()) not in seen:
                seen.add(frozenset(facts))
                yield facts
                waiting += [[renamed(fact, to) for fact in facts] for to in renamings]


def renamed(fact: Fact, to: Mapping[Vertex, Vertex]) -> Fact:
    ends = [to.get(v, v) for v in fact]
    return Membership(*ends) if isinstance(fact, Membership) else frozenset(ends)


def universe(problem: Any, size: int, parameter: int | None, widths: Sequence[int] | None = None) -> Universe:
    """`widths` are the sizes of the colour classes, if they are not equal."""
    require_provable(problem, parameter)
    require_natural(size, "the size")
    require_room(problem, size, parameter)
    shapes = anatomy(problem)
    carrier, numbers = shapes.carriers[0], {shape.field: parameter for shape in shapes.parameters}
    if isinstance(carrier, SetSystemShape):
        groups = [_numbered("u", size), _numbered("X", size)]
        facts: list[Fact] = [Membership(u, X) for X in groups[1] for u in groups[0]]
    elif shapes.is_colored:
        groups = _classes(size, parameter or 0, widths)
        facts = [edge(u, v) for i, C in enumerate(groups) for u in C for later in groups[i + 1 :] for v in later]
    else:
        groups = [_numbered("", size)]
        facts = [edge(u, v) for u, v in combinations(groups[0], 2)]

    def fields(present: Collection[Any]) -> Fields:
        if not isinstance(carrier, SetSystemShape):
            graph = Graph([v for group in groups for v in group], present)
            return {carrier.field: graph} | ({"classes": groups} if shapes.is_colored else {})
        sets: dict[Vertex, list[Vertex]] = {X: [] for X in groups[1]}
        for u, X in present:
            sets[X].append(u)
        return {"universe": groups[0], carrier.field: sets}

    def build(present: Collection[Fact]) -> Any:
        return shapes.build(fields(present) | numbers)

    blank = build(())
    support = partial(_declared, blank, "support")
    typical = partial(_declared, blank, "typical_supports")
    return Universe(facts, build, groups, support, typical, problem.facts_help)


def require_room(problem: type[Problem], size: int, parameter: int | None) -> None:
    """Raises LimitError if a proof at this size is beyond the limits."""
    shapes = anatomy(problem)
    if shapes.is_colored:
        size = max(size, parameter or 0)  # an empty class takes room too
    facts = size * size if isinstance(shapes.carriers[0], SetSystemShape) else size * size // 2
    require_within("construction", facts, "the number of possible edges or memberships")
    if not memory.fits(facts * _BYTES_PER_FACT):
        raise LimitError(f"a proof at size {size:,} would need {memory.shortage()}")


def _declared(blank: Problem, method: str, *certificate: Any) -> list[list[Fact]]:
    try:
        return [list(facts) for facts in getattr(blank, method)(*certificate)]
    except MemoryError:
        raise
    except Exception as error:
        sizes = anatomy(type(blank)).summary(blank)
        raise InputError(
            f"`{method}` of {blank.name} must give lists of facts, but fails for {sizes}: {error!r}"
        ) from error


def require_provable(problem: type[Problem], parameter: int | None) -> None:
    shapes = anatomy(problem)
    is_simple = [type(shape) for shape in shapes.carriers] in ([GraphShape], [ColoredGraphShape], [SetSystemShape])
    count = len(shapes.parameters) + shapes.is_colored
    if not is_simple or shapes.attached or shapes.unknown or count > 1:
        raise InputError(f"prove starts from a graph or a set system with one parameter at most, not {problem.name}")
    if missing := [name for name in _DECLARATIONS if not hasattr(problem, name)]:
        raise InputError(f"prove needs to know what a certificate of {problem.name} rests on: it lacks `{missing[0]}`")
    if admitted(problem):
        raise InputError(f"prove covers all instances of a size, but {problem.name} does not admit them all")
    if parameter is None and count:
        raise InputError(f"{problem.name} needs its ℓ or c; give it with --parameter")
    if parameter is not None:
        if not count:
            raise InputError(f"{problem.name} has no parameter")
        require_natural(parameter, "the parameter", least=next((p.least or 0 for p in shapes.parameters), 0))


def _classes(size: int, colors: int, widths: Sequence[int] | None) -> list[list[Vertex]]:
    if widths is None and size % (colors or size + 1):
        raise InputError(f"--size counts all vertices, and {size} do not split into {colors} equal classes")
    vertices = _numbered("", size)
    ends = accumulate(widths or [size // colors for _ in range(colors)], initial=0)
    return [vertices[start:end] for start, end in pairwise(ends)]


def _numbered(prefix: str, count: int) -> list[Vertex]:
    return [f"{prefix}{i}" for i in range(1, count + 1)]
