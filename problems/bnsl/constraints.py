"""Sparsity constraints: some graph of the network lies in Π + kv or Π + ke (Section 2 of the paper)."""

import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

from problems.errors import InputError, require_natural

GraphKind: TypeAlias = Literal["skeleton", "moral", "coparent"]
Deletion: TypeAlias = Literal["v", "e"]

SKELETON: GraphKind = "skeleton"
"""The network's arcs, without their directions."""
MORAL: GraphKind = "moral"
"""The skeleton, and an edge between each two parents of one child."""
COPARENT: GraphKind = "coparent"
"""Only the edges between two parents of one child: the set E_2 of the paper's moralized graph."""

VERTICES: Deletion = "v"
"""The constraint is Π + kv: up to k vertices may be deleted."""
EDGES: Deletion = "e"
"""The constraint is Π + ke: up to k edges may be deleted."""


@dataclass(frozen=True)
class Edgeless:
    """Π_0: no edge."""

    def __str__(self) -> str:
        return "edgeless"


@dataclass(frozen=True)
class MaxDegree:
    """Π_1, Π_2, ...: no vertex has more than `degree` neighbours."""

    degree: int

    def __post_init__(self) -> None:
        require_natural(self.degree, "the degree bound")

    def __str__(self) -> str:
        return f"degree-{self.degree}"


@dataclass(frozen=True)
class ComponentOrder:
    """Π_c^COC: no connected component has more than `order` vertices."""

    order: int

    def __post_init__(self) -> None:
        require_natural(self.order, "the component order", least=1)

    def __str__(self) -> str:
        return f"coc-{self.order}"


@dataclass(frozen=True)
class Forest:
    """Π_F: no cycle."""

    def __str__(self) -> str:
        return "forest"


@dataclass(frozen=True)
class Treewidth:
    """Treewidth at most `width`."""

    width: int

    def __post_init__(self) -> None:
        require_natural(self.width, "the treewidth bound")

    def __str__(self) -> str:
        return f"treewidth-{self.width}"


GraphClass: TypeAlias = Edgeless | MaxDegree | ComponentOrder | Forest | Treewidth

_PLAIN_SPELLINGS = {
    "vertex-cover": "edgeless+{}v",
    "dissociation": "degree-1+{}v",
    "edges": "edgeless+{}e",
    "feedback-edges": "forest+{}e",
    "feedback-vertices": "forest+{}v",
    "degree": "degree-{}+0v",
    "treewidth": "treewidth-{}+0v",
}
_CLASSES = {"edgeless": Edgeless, "forest": Forest, "degree": MaxDegree, "coc": ComponentOrder, "treewidth": Treewidth}
_CLASS_AND_BUDGET = re.compile(
    r"(?:(?P<bare>edgeless|forest)|(?P<bounded>degree|coc|treewidth)-(?P<bound>[0-9]{1,18}))"
    r"(?:\+(?P<k>[0-9]{1,18})(?P<deletion>[ve]))?"
)


@dataclass(frozen=True)
class Constraint:
    """After at most `k` deletions, the network's `graph` lies in `graph_class`.

    `graph` is `SKELETON`, `MORAL` or `COPARENT`, and `deletion` is `VERTICES` or `EDGES`.
    `graph_class` is `Edgeless()`, `MaxDegree(d)`, `ComponentOrder(c)`, `Forest()` or `Treewidth(w)`.
    """

    graph: GraphKind
    graph_class: GraphClass
    k: int = 0
    deletion: Deletion = VERTICES

    def __post_init__(self) -> None:
        if self.graph not in (SKELETON, MORAL, COPARENT):
            raise InputError(f"a constraint's graph is skeleton, moral or coparent, not {self.graph!r}")
        if not isinstance(self.graph_class, GraphClass):
            raise InputError(f"{self.graph_class!r} is no graph class; use one such as MaxDegree(2)")
        if self.deletion not in (VERTICES, EDGES):
            raise InputError(f"a constraint deletes 'v' or 'e', not {self.deletion!r}")
        require_natural(self.k, "the deletion budget k")

    def __str__(self) -> str:
        return f"{self.graph}:{self.graph_class}+{self.k}{self.deletion}"

    @property
    def shape(self) -> str:
        """The constraint with k left open, such as `moral:edgeless+ke`."""
        return f"{self.graph}:{self.graph_class}+k{self.deletion}"

    @staticmethod
    def parse(text: str) -> "Constraint":
        """Read `GRAPH:CLASS+Kv`, `GRAPH:CLASS+Ke` or a plain spelling.

        >>> str(Constraint.parse("moral:dissociation=2"))
        'moral:degree-1+2v'
        """
        graph, _, body = "".join(text.lower().split()).partition(":")
        plain, _, number = body.partition("=")
        if plain in _PLAIN_SPELLINGS and number:
            body = _PLAIN_SPELLINGS[plain].format(number)
        match = _CLASS_AND_BUDGET.fullmatch(body)
        if not match or graph not in (SKELETON, MORAL, COPARENT):
            raise InputError(
                f"cannot read the constraint {text[:60]!r}: write GRAPH:CLASS+Kv or GRAPH:CLASS+Ke, as in "
                "moral:degree-1+2v, where GRAPH is skeleton, moral or coparent and CLASS is edgeless, "
                "degree-D, coc-C, forest or treewidth-W"
            )
        bounds = [int(match["bound"])] if match["bounded"] else []
        graph_class = _CLASSES[match["bare"] or match["bounded"]](*bounds)
        deletion = EDGES if match["deletion"] == "e" else VERTICES
        return Constraint(graph, graph_class, int(match["k"] or 0), deletion)
