"""Every source instance of a size, in blocks that can be checked apart from each other.

The first carrier gives the blocks. Each of its values is extended by every value of the other carriers, then of the
weights and marks, and then of the parameters. A problem with an `instances` method lists itself instead.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from problems import Problem
from problems.shapes.anatomy import anatomy
from problems.shapes.shape import Carrier, Dependent, Fields
from problems.shapes.sketch import distinct
from verify.instances.domain import Domain

# Checkpoints count blocks, so changing this, or the order of the instances, needs a new checkpoint version.
_INSTANCES_PER_BLOCK = 100
_LISTED_SIZES = 13
_FIRST_LISTED = 4096
_FEW = 2000


class Block(NamedTuple):
    size: int
    part: Hashable
    """Where it starts in a problem's own listing, or else a size and a block of the problem's first carrier."""


def first_listed(domain: Domain) -> list[tuple[int, Problem]]:
    """The first instances that a problem lists itself, each with its size."""
    listing = ((size, instance) for size in range(_LISTED_SIZES) for instance in domain.problem.instances(size))
    return list(islice(listing, _FIRST_LISTED))


def small_size(domain: Domain) -> int:
    """The largest size up to which there are at most about 2,000 instances, or -1."""
    if domain.is_listed:
        largest = _LISTED_SIZES - 1
        sizes: Iterable[int] = (size for size, _ in first_listed(domain))
    else:
        first, *others = domain.anatomy.carriers
        largest = first.small_size
        if not (others or domain.anatomy.attached or len(domain.anatomy.parameters) > 1 or first.needs_counting):
            return largest
        everything = Domain(domain.problem, {})  # those that a restriction turns down cost time too
        sizes = (size for size in range(largest + 1) for _ in of_size(everything, size))
    too_large = next(islice(sizes, _FEW, None), largest + 1)
    return too_large - 1


def largest_size(problem: type[Problem], max_size: int) -> int:
    """`max_size`, or less if a shape cannot be listed that far."""
    return min([max_size, *(shape.largest_listed or max_size for shape in anatomy(problem).carriers)])


def blocks(domain: Domain, size: int, parameters: Sequence[int] | None = None) -> Iterator[Block]:
    if domain.is_listed:
        count = sum(1 for _ in domain.problem.instances(size))
        yield from (Block(size, start) for start in range(0, count, _INSTANCES_PER_BLOCK))
        return
    first, *others = domain.anatomy.carriers
    first_sizes = range(size + 1) if others else [size]  # another carrier may be the largest
    for first_size in first_sizes:
        yield from (Block(size, (first_size, part)) for part in first.blocks(first_size, parameters))


def instances(domain: Domain, block: Block, parameters: Sequence[int] | None = None) -> Iterator[Problem]:
    """Those of the block that the domain allows. `parameters` has the values of the first parameter to keep to."""
    if not isinstance(block.part, int):
        return domain.built(_of_shapes(domain, block, parameters))
    listed = islice(domain.problem.instances(block.size), block.part, block.part + _INSTANCES_PER_BLOCK)
    return filter(domain.holds, listed)


def of_size(domain: Domain, size: int) -> Iterator[Problem]:
    return (instance for block in blocks(domain, size) for instance in instances(domain, block))


def with_unit_weights(domain: Domain, size: int) -> Iterable[Fields]:
    """The listing of a problem with one carrier, but with only the `plainest` values of the other shapes."""
    bare = _values(domain.anatomy.carriers[0], [size])
    marked = _one_per_class(domain, _extended(domain, bare, domain.anatomy.attached, only_plainest=True))
    return _extended(domain, marked, domain.parameters, only_plainest=True)


def _of_shapes(domain: Domain, block: Block, chosen: Sequence[int] | None) -> Iterable[Fields]:
    marked: Iterable[Fields] = _carried(domain, block)
    if attached := domain.anatomy.attached:
        marked = (new for old in marked for new in _one_per_class(domain, _extended(domain, [old], attached)))
    parameters = domain.parameters
    if chosen and parameters:
        restricted, *parameters = parameters
        marked = (fields | restricted.fixed_at(value) for fields in marked for value in chosen)
    return _extended(domain, marked, parameters)


def _carried(domain: Domain, block: Block) -> Iterator[Fields]:
    """The values of all carriers, of which the largest has the block's size."""
    assert isinstance(block.part, tuple)
    first, *others = domain.anatomy.carriers
    for values in product(first.every(*block.part), *(_values(other, range(block.size + 1)) for other in others)):
        fields = {name: value for own in values for name, value in own.items()}
        if domain.anatomy.size(domain.anatomy.draft(fields)) >= block.size:
            yield fields


def _values(shape: Carrier, sizes: Iterable[int]) -> Iterator[Fields]:
    return (fields for size in sizes for part in shape.blocks(size, None) for fields in shape.every(size, part))


def _extended(
    domain: Domain, starts: Iterable[Fields], shapes: Sequence[Dependent], only_plainest: bool = False
) -> Iterable[Fields]:
    """Each start with each combination of values of the shapes. The last shape varies fastest."""
    if not shapes:
        return starts
    values_of = shapes[0].plainest if only_plainest else shapes[0].every
    longer = (fields | value for fields in starts for value in values_of(domain.anatomy.draft(fields)))
    return _extended(domain, longer, shapes[1:], only_plainest)


def _one_per_class(domain: Domain, marked: Iterable[Fields]) -> Iterator[Fields]:
    """A symmetry of the carrier can turn one choice of weights and marks into another."""
    shapes = [*domain.anatomy.carriers, *domain.anatomy.attached]
    return distinct(marked, lambda fields: domain.anatomy.form(domain.anatomy.draft(fields), shapes))
