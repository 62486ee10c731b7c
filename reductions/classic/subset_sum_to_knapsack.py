"""Subset Sum to Knapsack (folklore)."""

from collections.abc import Collection

from problems import Knapsack, SubsetSum
from reductions.reduction import Reduction


def negative_positions(source: SubsetSum) -> set[int]:
    return {i for i, number in enumerate(source.numbers) if number < 0}


def construct(source: SubsetSum) -> Knapsack:
    """Each number is an item's weight and its value, and the target is both the capacity and the goal.

    The negative numbers count as taken from the start, and packing the item of one gives it back. So an item
    has a number's absolute value, and the target grows by those of the negative ones.
    """
    amounts = tuple(map(abs, source.numbers))
    target = source.target + sum(amounts[i] for i in negative_positions(source))
    if target < 0:  # below every sum
        return Knapsack(amounts, amounts, 0, 1)
    return Knapsack(amounts, amounts, target, target)


def forward(source: SubsetSum, positions: Collection[int]) -> list[int]:
    """The chosen numbers fill the knapsack exactly, where a negative one is packed if it is not chosen."""
    return sorted(negative_positions(source).symmetric_difference(positions))


def backward(source: SubsetSum, items: Collection[int]) -> list[int]:
    """The items add up to at most the target, and to at least the target."""
    return sorted(negative_positions(source).symmetric_difference(items))


def promises(source: SubsetSum, target: Knapsack) -> dict[str, bool]:
    return {"there is one item per number": len(target.weights) == len(source.numbers)}


REDUCTION = Reduction("subset-sum-to-knapsack", SubsetSum, Knapsack, construct, forward, backward, promises, "folklore")
