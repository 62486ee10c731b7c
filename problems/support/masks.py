"""Sets of small numbers as the bits of an integer."""

from functools import lru_cache

_MANY_MEMBERS = 500


@lru_cache(maxsize=1 << 14)
def bits(mask: int) -> tuple[int, ...]:
    """The members of a set of vertices.

    >>> bits(0b1010)
    (1, 3)
    """
    if mask.bit_count() > _MANY_MEMBERS:
        bits.cache_clear()  # a cache full of these would take gigabytes
        return tuple([v for v, digit in enumerate(reversed(bin(mask))) if digit == "1"])
    members = []
    while mask:
        lowest = mask & -mask  # negating flips every bit above the lowest that is set
        members.append(lowest.bit_length() - 1)
        mask ^= lowest
    return tuple(members)
