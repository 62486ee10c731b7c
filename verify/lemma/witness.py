"""What the searches hand to the checker, per case of an outline. Each solution has only its gadget's own keys."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from problems.local.declaration import Value
from problems.local.structure import Solution

SourceRow: TypeAlias = tuple[Value, ...]
"""A value of the source for each site of a link."""


class Reading(NamedTuple):
    """Where the hub and a site's gadget look as in these two solutions, the source's site has this value."""

    hub: Solution
    variant: int
    site: Solution
    value: Value


class Gluing(NamedTuple):
    """One solution of the hub, one per variant of a site and value, and one per link's gadget and allowed row."""

    hub: Solution
    sites: Mapping[tuple[int, Value], Solution]
    links: Mapping[tuple[int, SourceRow], Solution]


class Witness(NamedTuple):
    readings: Sequence[Reading]
    gluing: Gluing
