"""Prices for partners, which bound the basement of Theorem 17 without a matching.

Each vertex outside S has room for one neighbour there. Let it charge a price ≥ 0 to a child, and earn that price if
it takes no parent outside S itself. Then every vertex can choose by itself, and the sum bounds every basement.
"""

from typing import Any

import numpy as np
import rustworkx

from solvers.paper.basement import Basement


def bargained(gain: Any) -> Any:
    """From a symmetric matrix of what each pair gains together.

    The bound is least for the dual of a fractional matching. That is a plain one between two copies of the vertices,
    and a few rounds of bargaining within its pairs come close to the dual.
    """
    n, gain = len(gain), np.kron([[0, 1], [1, 0]], gain)
    price = np.zeros(len(gain))
    matching = rustworkx.max_weight_matching(
        rustworkx.PyGraph.from_adjacency_matrix(gain), weight_fn=lambda share: int(share * 2**40)
    )
    if matching:
        ends = np.array(sorted(map(sorted, matching)))
        a, b = ends.ravel(), ends[:, ::-1].ravel()
        joint = gain[a, b]
        gain[a, b] = 0
        price[a] = joint / 2
        for _ in range(12):
            elsewhere = (gain - price).max(axis=1).clip(0)
            price[a] = (price[a] + ((joint + elsewhere[a] - elsewhere[b]) / 2).clip(0, joint)) / 2
    return (price[:n] + price[n:]) / 2


def priced(basement: Basement, n: int) -> tuple[list[int], list[int]]:
    """Each vertex's price, and what it is worth at these prices. Rounding a price cannot make the bound wrong."""
    largest, gain = max((arc[0] for arc in basement.with_partner), default=1), np.zeros((n, n))
    for more, v, w, _ in basement.with_partner:  # the better direction comes last
        gain[v, w] = gain[w, v] = more / largest
    price = [int(share * 2**40) * largest >> 40 for share in bargained(gain).tolist()]
    extra = price[:]
    for more, v, w, _ in basement.with_partner:
        extra[v] = max(extra[v], more - price[w])
    return price, [basement.alone[v][0] + extra[v] if v in basement.alone else 0 for v in range(n)]
