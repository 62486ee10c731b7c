"""Subset Sum to Knapsack (folklore)."""

from collections.abc import Collection

from problems import Knapsack, SubsetSum
from reductions.reduction import Reduction


def construct(source: SubsetSum) -> Knapsack:
    """Each number is an item's weight and its value. The target is both the capacity and the goal."""
    return Knapsack(source.numbers, source.numbers, source.target, source.target)


def forward(source: SubsetSum, positions: Collection[int]) -> list[int]:
    """The same positions fill the knapsack exactly."""
    return list(positions)


def backward(source: SubsetSum, items: Collection[int]) -> list[int]:
    """Their sum is at most the target, and at least the target."""
    return list(items)


def promises(source: SubsetSum, target: Knapsack) -> dict[str, bool]:
    return {"there is one item per number": len(target.weights) == len(source.numbers)}


REDUCTION = Reduction("subset-sum-to-knapsack", SubsetSum, Knapsack, construct, forward, backward, promises, "folklore")
