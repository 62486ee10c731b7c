"""Knapsack to QUBO (after Lucas, 2014, with the slack in binary)."""

from collections.abc import Collection

from problems import Knapsack, Qubo, ZeroOneProgram
from reductions.classic import zero_one_program_to_qubo as by_rows
from reductions.reduction import Reduction


def as_program(source: Knapsack) -> ZeroOneProgram:
    """One row, in which a value is a negative cost."""
    size = None if source.size is None else -source.size
    return ZeroOneProgram((source.weights,), (source.capacity,), tuple(-value for value in source.values), size)


def construct(source: Knapsack) -> Qubo:
    """Each item gets a variable. A slack s, written in further variables as its bits, fills the knapsack.

    The energy is P·(w + s − C)² less the value of the chosen items. Here w is their weight, and C the capacity, or
    the weight of all items if that is less. The penalty P is 1 more than all items are worth.

    The constant P·C² is left out, so the bound is −k − P·C².
    """
    return by_rows.construct(as_program(source))


def optimum(source: Knapsack, value: int) -> int:
    return by_rows.optimum(as_program(source), -value)


def forward(source: Knapsack, items: Collection[int]) -> list[str]:
    """The slack is the room that the items leave."""
    return by_rows.forward(as_program(source), items)


def backward(source: Knapsack, ones: Collection[str]) -> list[int]:
    """No penalty is paid, so the items fit."""
    return by_rows.backward(as_program(source), ones)


def promises(source: Knapsack, target: Qubo) -> dict[str, bool]:
    most_bits = sum(source.weights).bit_length()
    return {
        "the slack has at most the bits of the total weight": len(target.variables) <= len(source.weights) + most_bits
    }


REDUCTION = Reduction(
    "knapsack-to-qubo", Knapsack, Qubo, construct, forward, backward, promises, "after Lucas 2014", optimum=optimum
)
