"""Every source instance of a size, in blocks that can be checked apart from each other."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, product
from typing import NamedTuple

from problems import Instance, Problem
from problems.bnsl.drawn_shape import score_tables
from problems.shapes.anatomy import Anatomy, anatomy
from problems.shapes.shape import Carrier, Dependent, Fields
from problems.shapes.sketch import distinct
from verify.instances.domain import Domain
from verify.instances.score_tables import questions

# Checkpoints count blocks, so changing this, or the order of the instances, needs a new checkpoint version.
_INSTANCES_PER_BLOCK = 100
_LISTED_SIZES, _FIRST_LISTED, _FEW = 13, 4096, 2000


class Block(NamedTuple):
    size: int
    part: Hashable
    """Where it starts in a plain listing, or else a size and a block of the problem's first shape."""


def first_listed(domain: Domain) -> list[tuple[int, Problem]]:
    """The first instances that a problem lists itself, each with its size."""
    listing = ((size, instance) for size in range(_LISTED_SIZES) for instance in domain.problem.instances(size))
    return list(islice(listing, _FIRST_LISTED))


def small_size(domain: Domain) -> int:
    """The largest size up to which there are at most about 2,000 instances, or -1."""
    if domain.is_listed:
        listed = first_listed(domain)
        return listed[_FEW][0] - 1 if len(listed) > _FEW else _LISTED_SIZES - 1
    first, *others = domain.anatomy.carriers
    if not (others or domain.anatomy.attached or domain.anatomy.parameters[1:] or first.needs_counting):
        return first.small_size
    everything = Domain(domain.problem, {})  # those that a restriction turns down cost time too
    sizes = (size for size in range(first.small_size + 1) for _ in of_size(everything, size))
    return next(islice(sizes, _FEW, None), first.small_size + 1) - 1


def largest_size(problem: type[Problem], max_size: int) -> int:
    return min([max_size, *(shape.largest_listed or max_size for shape in anatomy(problem).carriers)])


def blocks(domain: Domain, size: int, parameters: Sequence[int] | None = None) -> Iterator[Block]:
    if domain.problem is Instance or domain.is_listed:
        listing = score_tables(size) if domain.problem is Instance else domain.problem.instances(size)
        yield from (Block(size, start) for start in range(0, sum(1 for _ in listing), _INSTANCES_PER_BLOCK))
        return
    first, *others = domain.anatomy.carriers
    sizes = range(0 if others else size, size + 1)
    yield from (Block(size, (own, part)) for own in sizes for part in first.blocks(own, parameters))


def instances(domain: Domain, block: Block, parameters: Sequence[int] | None = None) -> Iterator[Problem]:
    size, part = block
    if isinstance(part, tuple):
        return domain.built(_of_shapes(domain.anatomy, size, part[0], part[1], parameters))
    assert isinstance(part, int)
    if domain.problem is not Instance:
        return filter(domain.holds, islice(domain.problem.instances(size), part, part + _INSTANCES_PER_BLOCK))
    tables = score_tables(size)[part : part + _INSTANCES_PER_BLOCK]
    return filter(domain.holds, (i for table in tables for i in questions(table, size, domain.constraint, parameters)))


def of_size(domain: Domain, size: int) -> Iterator[Problem]:
    return (instance for block in blocks(domain, size) for instance in instances(domain, block))


def _of_shapes(
    anatomy: Anatomy, size: int, own_size: int, part: Hashable, parameters: Sequence[int] | None
) -> Iterator[Fields]:
    first, *others = anatomy.carriers
    for fields, *more in product(first.every(own_size, part), *(_up_to(other, size) for other in others)):
        carried = fields | {key: value for own in more for key, value in own.items()}
        if anatomy.size(anatomy.draft(carried)) < size:
            continue
        marked = _completed(anatomy, [carried], anatomy.attached)
        if anatomy.attached:
            shapes = [*anatomy.carriers, *anatomy.attached]
            marked = distinct(marked, partial(lambda shapes, f: anatomy.form(anatomy.draft(f), shapes), shapes))
        open_parameters = anatomy.parameters
        if parameters and open_parameters:
            marked = (f | {anatomy.parameters[0].field: value} for f in marked for value in parameters)
            open_parameters = open_parameters[1:]
        yield from _completed(anatomy, marked, open_parameters)


def _up_to(shape: Carrier, size: int) -> list[Fields]:
    return [fields for own in range(size + 1) for part in shape.blocks(own, None) for fields in shape.every(own, part)]


def _completed(anatomy: Anatomy, starts: Iterable[Fields], shapes: Sequence[Dependent]) -> Iterable[Fields]:
    if not shapes:
        return starts
    longer = (fields | value for fields in starts for value in shapes[0].every(anatomy.draft(fields)))
    return _completed(anatomy, longer, shapes[1:])
