"""A model returns a decision, such as `m.subset(...)`, or lists, tuples and dicts of them.

Its certificate has the same layout. `Model.finish` sees to it that each decision occurs once.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from problems.errors import InputError, InvalidCertificate
from problems.model.decisions import Decision, listed
from problems.model.expressions import Values
from problems.vertices import quoted

Layout: TypeAlias = Decision | list["Layout"] | tuple["Layout", ...] | dict[Any, "Layout"]


def decisions_in(returned: object) -> Iterator[Decision]:
    if isinstance(returned, Decision):
        yield returned
    elif isinstance(returned, list | tuple | dict):
        parts = returned.values() if isinstance(returned, dict) else returned
        for part in parts:
            yield from decisions_in(part)
    else:
        raise InputError(
            f"a model must return its decisions, such as a subset, not {type(returned).__name__}; "
            "return what m.subset and the like gave you, and state the conditions with m.require"
        )


def read_certificate(layout: Layout, certificate: object, values: Values) -> None:
    """Each decision reads its part of the certificate into `values`."""
    if isinstance(layout, Decision):
        layout.read(certificate, values)
    elif isinstance(layout, dict):
        if not isinstance(certificate, Mapping) or certificate.keys() != layout.keys():
            raise InvalidCertificate(f"expected a dict with the keys {', '.join(map(quoted, layout)) or 'none'}")
        for key, part in layout.items():
            read_certificate(part, certificate[key], values)
    else:
        given = listed(certificate, Sequence)
        if len(given) != len(layout):
            raise InvalidCertificate(f"expected {len(layout)} parts, but there are {len(given)}")
        for part, given_part in zip(layout, given, strict=True):
            read_certificate(part, given_part, values)


def write_certificate(layout: Layout, values: Values) -> object:
    if isinstance(layout, Decision):
        return layout.write(values)
    if isinstance(layout, dict):
        return {key: write_certificate(part, values) for key, part in layout.items()}
    parts = [write_certificate(part, values) for part in layout]
    return parts if isinstance(layout, list) else tuple(parts)
