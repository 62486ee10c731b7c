"""Instances as JSON objects, version 1. The keys come from the problem's shapes."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from problems.base import Problem
from problems.errors import InputError
from problems.formats.readers.graphs import node_link
from problems.formats.text.document import Document
from problems.graph import positions
from problems.library import PROBLEMS
from problems.restrictions import require_admitted
from problems.shapes.anatomy import anatomy
from problems.shapes.json_values import typed
from problems.size_limits import require_within

VERSION = 1
SIGNATURE = r'(\[\s*)?\{\s*("|\}|\Z)|\[\s*\]?\Z'
_NOT_BLANK = re.compile(r"\S")


def to_json(instance: Problem) -> dict[str, Any]:
    """The `instance` as a dict for `json.dumps`. Gadgets get readable, unique names; provenance is not written."""
    return {"version": VERSION, "problem": instance.name} | anatomy(type(instance)).to_json(instance)


def from_json(data: Any, problem: type[Problem] | None = None, parameter: int | None = None) -> Problem:
    """The instance in the JSON object `data`. `problem` makes your own class known; `parameter` sets ℓ, c or k.

    >>> from_json({"problem": "clique", "vertices": [1, 2], "edges": [[1, 2]], "size": 2}).graph.edges
    (('1', '2'),)
    """
    instance: Problem = anatomy(stated_problem(data, problem)).from_json(data, parameter)
    require_admitted(instance)
    return instance


def stated_problem(data: Any, problem: type[Problem] | None) -> type[Problem]:
    """Data never makes code run, so a class of the user's is known only as `problem`."""
    version = typed(data, dict, "an instance").get("version", VERSION)
    if version != VERSION or isinstance(version, bool):
        raise InputError(f"version: this release reads version {VERSION}, not {json.dumps(version)[:40]}")
    stated = data.get("problem", problem.name if problem else None)
    if found := known_problem(stated, problem):
        return found
    names = ", ".join(_known(problem))
    own = "" if problem else "; for one of your own, pass --problem file.py:Class"
    raise InputError(f"problem: expected one of {names}, but found {json.dumps(stated)[:40]}{own}")


def known_problem(name: object, own: type[Problem] | None) -> type[Problem] | None:
    known = _known(own)
    return known.get(name) or known.get(name.strip().lower()) if isinstance(name, str) else None


def _known(own: type[Problem] | None) -> dict[str, type[Problem]]:
    return PROBLEMS | ({own.name: own} if own else {})


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    positions((key for key, _ in pairs), "the key")
    return dict(pairs)


def _number(text: str) -> int | float:
    """Data frames write 1 as 1.0."""
    whole = re.fullmatch(r"(-?[0-9]+)\.0+", text)
    return int(whole[1]) if whole else float(text)


def read(document: Document) -> Iterator[Any]:
    """One JSON value after the other, which covers JSON and JSON Lines. A list holds instances too."""
    # No line of valid JSON starts like a comment, so such lines can go.
    text = re.sub(r"(?m)^[ \t]*(#|//|```).*", "", document.text)
    brackets = re.sub(r'"(?:[^"\\\n]|\\.)*+"?|[^\[\]{}"]+', "", text)
    require_within("nesting", max(accumulate(1 if c in "[{" else -1 for c in brackets), default=0), "the nesting")
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeated_keys, parse_float=_number)
    end = 0
    line, counted = 1, 0  # the line at the place up to which the lines are counted
    while start := _NOT_BLANK.search(text, end):
        line, counted = line + text.count("\n", counted, start.start()), start.start()
        document.line = line
        try:
            value, end = decoder.raw_decode(text, start.start())
        except json.JSONDecodeError as error:
            document.fail(error.lineno, f"broken JSON in column {error.colno}: {error.msg}")
        except InputError:
            raise
        except (ValueError, RecursionError):
            raise InputError("broken JSON: a number is too long, or the nesting too deep") from None
        items = value if isinstance(value, list) and not node_link.is_graph(value) else [value]
        document.holds_several |= len(items) > 1 or bool(_NOT_BLANK.search(text, end))
        for item in items:
            yield node_link.read(document, item) if node_link.is_graph(item) else typed(item, dict, "an instance")
