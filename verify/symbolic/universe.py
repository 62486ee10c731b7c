"""All labelled source instances of one size: the subsets of the facts of the fullest one."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any, TypeAlias

from problems import (
    Clique,
    CliqueCover,
    Graph,
    HamiltonianPath,
    InputError,
    Membership,
    MulticoloredClique,
    MulticoloredIndependentSet,
    Problem,
    SetCover,
    Vertex,
    edge,
)
from problems.errors import require_natural
from problems.size_limits import require_within
from problems.vertices import Fact

Support: TypeAlias = list[list[Fact]]
"""What a certificate needs: of each list, one fact must be helpful. A helpful fact holds, or is absent where
the source asks for absence."""


@dataclass(frozen=True)
class Universe:
    facts: list[Fact]
    build: Callable[[Collection[Fact]], Problem]
    """The instance in which exactly these facts hold."""
    groups: Sequence[Sequence[Vertex]]
    """Renaming within each group keeps the source's answer."""
    support: Callable[[Any], Support]
    typical_supports: Callable[[], list[list[Fact]]]
    """Up to such renaming, all facts of one of these lists are helpful in every yes-instance."""
    facts_help: bool = True
    """False if it is removing a fact that keeps a yes-instance one."""


def universe(problem: type[Problem], size: int, parameter: int | None) -> Universe:
    require_natural(size, "the size")
    require_within("construction", size * size // 2, "the number of possible edges")
    if problem is HamiltonianPath:
        if parameter is not None:
            raise InputError("hamiltonian-path has no parameter")
        vertices = _numbered("", size)
        return _of_graphs(vertices, HamiltonianPath, lambda path: list(pairwise(path)), [vertices])
    if problem not in (SetCover, Clique, CliqueCover, MulticoloredClique, MulticoloredIndependentSet):
        raise InputError(f"prove starts from one of the six source problems, not from {problem.name}")
    if parameter is None:
        raise InputError(f"{problem.name} needs its ℓ or c; give it with --parameter")
    require_natural(parameter, "the parameter", least=3 if problem is CliqueCover else 0)
    if problem is SetCover:
        return _of_set_systems(size, parameter)
    vertices = _numbered("", size)
    if problem is Clique:
        typical = [vertices[:parameter]] * (parameter <= size)
        return _of_graphs(vertices, lambda graph: Clique(graph, parameter), _pairs, typical)
    if problem is CliqueCover:
        packings = [[vertices[i : i + parameter] for i in range(0, size, parameter)]] * (size % parameter == 0)
        return _of_graphs(
            vertices,
            lambda graph: CliqueCover(graph, parameter),
            lambda packing: [pair for clique in packing for pair in _pairs(clique)],
            packings,
        )
    if size % (parameter or size + 1):
        raise InputError(f"--size counts all vertices, and {size} do not split into {parameter} equal classes")
    return _of_colored_graphs(problem, vertices, parameter)


def _numbered(prefix: str, count: int) -> list[Vertex]:
    return [f"{prefix}{i}" for i in range(1, count + 1)]


def _pairs(vertices: Collection[Vertex]) -> list[tuple[Vertex, Vertex]]:
    return list(combinations(vertices, 2))


def _of_graphs(
    vertices: list[Vertex],
    pose: Callable[[Graph], Problem],
    needed: Callable[[Any], list[tuple[Vertex, Vertex]]],
    typical_certificates: Sequence[Any],
) -> Universe:
    return Universe(
        [edge(u, v) for u, v in _pairs(vertices)],
        lambda present: pose(Graph(vertices, present)),
        [vertices],
        lambda certificate: [[edge(u, v)] for u, v in needed(certificate)],
        lambda: [[edge(u, v) for u, v in needed(certificate)] for certificate in typical_certificates],
    )


def _of_colored_graphs(problem: Any, vertices: list[Vertex], colors: int) -> Universe:
    width = len(vertices) // colors if colors else 0
    classes = [vertices[i * width : (i + 1) * width] for i in range(colors)]
    return Universe(
        [edge(u, v) for i, members in enumerate(classes) for u in members for v in vertices[(i + 1) * width :]],
        lambda present: problem(classes, present),
        classes,
        lambda chosen: [[edge(u, v)] for u, v in _pairs(chosen)],
        lambda: [[edge(u, v) for u, v in _pairs([members[0] for members in classes])]] if all(classes) else [],
        facts_help=problem is MulticoloredClique,
    )


def _of_set_systems(size: int, budget: int) -> Universe:
    elements, names = _numbered("u", size), _numbered("X", size)

    def build(present: Collection[Any]) -> SetCover:
        sets: dict[Vertex, list[Vertex]] = {X: [] for X in names}
        for u, X in present:
            sets[X].append(u)
        return SetCover(elements, sets, budget)

    def typical() -> list[list[Fact]]:
        """Give each element to one set of a cover, and sort the sets by how many they get."""
        shares = _partitions(size, min(budget, size), size)
        owners = ([X for X, count in zip(names, share, strict=False) for _ in range(count)] for share in shares)
        return [[Membership(u, X) for u, X in zip(elements, owner, strict=True)] for owner in owners]

    return Universe(
        [Membership(u, X) for X in names for u in elements],
        build,
        [elements, names],
        lambda chosen: [[Membership(u, X) for X in chosen] for u in elements],
        typical,
    )


def _partitions(total: int, parts: int, largest: int) -> Iterator[tuple[int, ...]]:
    if total == 0:
        yield ()
    elif total <= parts * largest:
        for first in range(min(total, largest), 0, -1):
            yield from ((first, *rest) for rest in _partitions(total - first, parts - 1, first))
