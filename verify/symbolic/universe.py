"""A universe is all labelled source instances of one size and parameter: one for each set of facts.

A fact is a possible edge or membership. It is helpful if it holds, or if it is absent where `facts_help` is false.
docs/proofs.md says what a source problem declares about its facts.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, combinations, compress, pairwise, product
from typing import Any, TypeAlias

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

Renaming: TypeAlias = Mapping[Vertex, Vertex]
Groups: TypeAlias = Sequence[Sequence[Vertex]]

_BYTES_PER_FACT = 20_000  # for its gadget and its clauses, as measured on Theorem 18


@dataclass(frozen=True)
class Universe:
    facts: list[Fact]
    build: Callable[[Collection[Fact]], Problem]  # the instance in which exactly these facts hold
    groups: Groups  # the vertices, the colour classes, or the elements and the sets; renaming within each keeps answers
    support: Callable[[object], Support]
    """The certificate is valid wherever each of these lists has a helpful fact."""
    typical_supports: Callable[[], Iterable[list[Fact]]]
    """An instance is a yes iff, after some renaming, all facts of one of these lists are helpful."""
    facts_help: bool  # False if it is removing a fact that keeps a yes-instance one

    def helpful(self, present: Set[Fact]) -> Set[Fact]:
        """The helpful facts where these hold. Also the other way round: those that hold where these are helpful."""
        return present if self.facts_help else set(self.facts) - present

    def subsets(self) -> Iterator[frozenset[Fact]]:
        """Every set of facts, from none to all."""
        for chosen in product((False, True), repeat=len(self.facts)):
            yield frozenset(compress(self.facts, chosen))

    def renamings(self) -> Iterator[Renaming]:
        """A swap and a rotation of each group. They generate all renamings."""
        for group in self.groups:
            if len(group) > 1:
                yield {group[0]: group[1], group[1]: group[0]}
                yield dict(pairwise([*group, group[0]]))

    def all_supports(self) -> Iterator[list[Fact]]:
        """The typical supports under every renaming, each once."""
        renamings = list(self.renamings())
        seen: set[frozenset[Fact]] = set()
        waiting = list(self.typical_supports())
        while waiting:
            facts = waiting.pop()
            if frozenset(facts) not in seen:
                seen.add(frozenset(facts))
                yield facts
                waiting += [[renamed(fact, renaming) for fact in facts] for renaming in renamings]


def renamed(fact: Fact, renaming: Renaming) -> Fact:
    ends = [renaming.get(v, v) for v in fact]
    return Membership(*ends) if isinstance(fact, Membership) else frozenset(ends)


def universe(problem: Any, size: int, parameter: int | None, widths: Sequence[int] | None = None) -> Universe:
    """`size` counts the vertices, or both the elements and the sets. `widths` are those of unequal colour classes."""
    require_provable(problem, parameter)
    require_natural(size, "the size")
    require_room(problem, size, parameter)
    facts: list[Fact]
    if _is_set_system(problem):
        elements, sets = groups = [_numbered("u", size), _numbered("X", size)]
        facts = [Membership(u, X) for X in sets for u in elements]
    elif anatomy(problem).is_colored:
        groups = _classes(size, parameter or 0, widths)
        facts = [edge(u, v) for i, own in enumerate(groups) for u in own for later in groups[i + 1 :] for v in later]
    else:
        groups = [_numbered("", size)]
        facts = [edge(u, v) for u, v in combinations(groups[0], 2)]
    build = partial(_instance, problem, parameter, groups)
    without_facts = build(())
    support = partial(_declared, without_facts, "support")
    typical_supports = partial(_declared, without_facts, "typical_supports")
    return Universe(facts, build, groups, support, typical_supports, problem.facts_help)


def _instance(problem: type[Problem], parameter: int | None, groups: Groups, present: Collection[Fact]) -> Problem:
    shapes = anatomy(problem)
    fields: Fields = {shape.field: parameter for shape in shapes.parameters}
    if _is_set_system(problem):
        elements, sets = groups
        members: dict[Vertex, list[Vertex]] = {X: [] for X in sets}
        for u, X in present:
            members[X].append(u)
        fields |= {"universe": elements, shapes.carriers[0].field: members}
    else:
        fields[shapes.carriers[0].field] = Graph([v for group in groups for v in group], present)
        if shapes.is_colored:
            fields["classes"] = groups
    instance: Problem = shapes.build(fields)
    return instance


def _declared(instance: Problem, method: str, *arguments: object) -> list[list[Fact]]:
    """What the method gives. It may be a user's, so an exception is a fault of the input."""
    try:
        return [list(facts) for facts in getattr(instance, method)(*arguments)]
    except MemoryError:
        raise
    except Exception as error:
        sizes = anatomy(type(instance)).summary(instance)
        raise InputError(
            f"`{method}` of {instance.name} must give lists of facts, but fails for {sizes}: {error!r}"
        ) from error


def require_room(problem: type[Problem], size: int, parameter: int | None) -> None:
    """Raises LimitError if a proof at this size is beyond the limits."""
    if anatomy(problem).is_colored:
        size = max(size, parameter or 0)  # an empty class takes room too
    facts = size * size if _is_set_system(problem) else size * size // 2
    require_within("construction", facts, "the number of possible edges or memberships")
    if not memory.fits(facts * _BYTES_PER_FACT):
        raise LimitError(f"a proof at size {size:,} would need {memory.shortage()}")


def require_provable(problem: type[Problem], parameter: int | None) -> None:
    """Raises InputError unless a size, this parameter and a set of facts are all that an instance is made of."""
    shapes = anatomy(problem)
    is_simple = [type(shape) for shape in shapes.carriers] in ([GraphShape], [ColoredGraphShape], [SetSystemShape])
    parameter_count = len(shapes.parameters)
    if shapes.is_colored:
        parameter_count += 1  # the number of colours
    if not is_simple or shapes.attached or shapes.unknown or parameter_count > 1:
        raise InputError(f"prove starts from a graph or a set system with one parameter at most, not {problem.name}")
    for name in ("facts_help", "support", "typical_supports"):
        if not hasattr(problem, name):
            raise InputError(f"prove needs to know what a certificate of {problem.name} rests on: it lacks `{name}`")
    if admitted(problem):
        raise InputError(f"prove covers all instances of a size, but {problem.name} does not admit them all")
    if parameter is None and parameter_count:
        raise InputError(f"{problem.name} needs its ℓ or c; give it with --parameter")
    if parameter is not None:
        if not parameter_count:
            raise InputError(f"{problem.name} has no parameter")
        least = shapes.parameters[0].least if shapes.parameters else 0
        require_natural(parameter, "the parameter", least=least or 0)


def _is_set_system(problem: type[Problem]) -> bool:
    return isinstance(anatomy(problem).carriers[0], SetSystemShape)


def _classes(size: int, colors: int, widths: Sequence[int] | None) -> list[list[Vertex]]:
    widths = widths or [size // colors for _ in range(colors)]
    if sum(widths) != size:
        raise InputError(f"--size counts all vertices, and {size} do not split into {colors} equal classes")
    vertices = _numbered("", size)
    return [vertices[start:end] for start, end in pairwise(accumulate(widths, initial=0))]


def _numbered(prefix: str, count: int) -> list[Vertex]:
    return [f"{prefix}{i}" for i in range(1, count + 1)]
