"""Subset Sum to Partition (after Karp, 1972, who adds two numbers where one will do)."""

from collections.abc import Collection

from problems import Partition, SubsetSum
from reductions.reduction import Reduction


def surplus(source: SubsetSum) -> int:
    """By how much the numbers outside a solution exceed those in it."""
    return sum(source.numbers) - 2 * source.target


def construct(source: SubsetSum) -> Partition:
    """The numbers stay, and one is added: |S − 2T|, where S is their sum and T the target.

    It makes up the difference between a solution and the rest.
    """
    return Partition((*source.numbers, abs(surplus(source))))


def forward(source: SubsetSum, positions: Collection[int]) -> list[int]:
    """The new number joins the lighter side."""
    return [*positions, len(source.numbers)] if surplus(source) > 0 else list(positions)


def backward(source: SubsetSum, half: Collection[int]) -> list[int]:
    """Without the new number, one of the two halves adds up to the target."""
    old, chosen = range(len(source.numbers)), set(half)
    is_solution = (len(old) in chosen) == (surplus(source) > 0)
    return [i for i in old if (i in chosen) == is_solution]


def promises(source: SubsetSum, target: Partition) -> dict[str, bool]:
    return {
        "there is one more number": len(target.numbers) == len(source.numbers) + 1,
        "the new number is not negative": target.numbers[-1] >= 0,
    }


REDUCTION = Reduction(
    "subset-sum-to-partition", SubsetSum, Partition, construct, forward, backward, promises, "after Karp 1972"
)
