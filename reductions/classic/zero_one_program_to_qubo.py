"""0/1 Programming to QUBO (after Glover, Kochenberger and Du, 2019)."""

from collections.abc import Collection, Iterable

from problems import Qubo, ZeroOneProgram
from problems.size_limits import require_within
from reductions.classic.penalties import Energy
from reductions.reduction import Reduction


def highest(coefficients: Iterable[int]) -> int:
    """The most that they add up to over 0/1 variables."""
    return sum(a for a in coefficients if a > 0)


def lowest(coefficients: Iterable[int]) -> int:
    return sum(a for a in coefficients if a < 0)


def equations(source: ZeroOneProgram) -> list[tuple[tuple[int, ...], int, int]]:
    """Each row with its limit, lowered to what the row can reach, and the number of bits that its slack needs."""
    rows = []
    for row, limit in zip(source.matrix, source.limits, strict=True):
        limit = min(limit, highest(row))
        most_slack = max(limit - lowest(row), 0)
        rows.append((row, limit, most_slack.bit_length()))
    return rows


def penalty(source: ZeroOneProgram) -> int:
    """More than any two vectors differ in cost."""
    return highest(source.costs) - lowest(source.costs) + 1


def construct(source: ZeroOneProgram) -> Qubo:
    """Each column stays a variable. Each row gets a slack s, written in further variables as its bits.

    The energy is the cost, plus P·(row + s − limit)² for each row. A limit that the row cannot reach is lowered first.
    The penalty P is 1 more than any two vectors differ in cost.

    The constants P·limit² are left out, and are taken off the bound too. That is k, or the highest cost if less.
    """
    rows = equations(source)
    require_within("construction", sum((len(row) + bits) ** 2 for row, _, bits in rows), "the number of terms")
    energy, weight = Energy(), penalty(source)
    for column, cost in enumerate(source.costs):
        energy.terms[f"x{column}", f"x{column}"] = cost
    for r, (row, limit, bits) in enumerate(rows):
        used = {f"x{column}": a for column, a in enumerate(row)}
        slack = {f"s{r}_{bit}": 2**bit for bit in range(bits)}
        energy.require(used | slack, limit, weight)
    # A bound above every cost would pay for a broken row.
    return energy.at_most(None if source.size is None else min(source.size, highest(source.costs)))


def optimum(source: ZeroOneProgram, cost: int) -> int:
    """The constant of the squares is missing."""
    return cost - penalty(source) * sum(limit**2 for _, limit, _ in equations(source))


def forward(source: ZeroOneProgram, columns: Collection[int]) -> list[str]:
    """Each slack makes up what its row lacks."""
    ones = [f"x{column}" for column in columns]
    for r, (row, limit, bits) in enumerate(equations(source)):
        slack = limit - sum(row[column] for column in columns)
        ones += [f"s{r}_{bit}" for bit in range(bits) if slack >> bit & 1]
    return ones


def backward(source: ZeroOneProgram, ones: Collection[str]) -> list[int]:
    """No penalty is paid, so every row holds."""
    chosen = set(ones)
    return [column for column in range(len(source.costs)) if f"x{column}" in chosen]


def promises(source: ZeroOneProgram, target: Qubo) -> dict[str, bool]:
    most_bits = sum(sum(map(abs, row)).bit_length() for row in source.matrix)
    return {"a row adds at most the bits of its absolute sum": len(target.variables) <= len(source.costs) + most_bits}


REDUCTION = Reduction(
    "zero-one-program-to-qubo",
    ZeroOneProgram,
    Qubo,
    construct,
    forward,
    backward,
    promises,
    "after Glover, Kochenberger and Du 2019",
    optimum=optimum,
)
