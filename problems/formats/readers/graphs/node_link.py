"""Graphs as JSON nodes and links: networkx's node_link_data, d3's, and Cytoscape's `elements`."""

import json
from typing import Any

from problems.errors import InputError
from problems.formats.readers.graphs.builder import GraphData, with_labels
from problems.formats.text.document import Document
from problems.vertices import quoted

_ENDS = (("source", "target"), ("from", "to"))


def is_graph(data: Any) -> bool:
    """An instance names its problem, or has `vertices`."""
    if isinstance(data, list):
        return bool(data) and _ends(data[0]) is not None and "problem" not in data[0]
    if not isinstance(data, dict) or "problem" in data or "vertices" in data:
        return False
    data = data["elements"] if isinstance(data.get("elements"), dict) else data
    links = data.get("links", data.get("edges"))
    return isinstance(data.get("nodes"), list) and isinstance(links, list)


def _ends(link: Any) -> tuple[str, str] | None:
    return next((keys for keys in _ENDS if isinstance(link, dict) and set(keys) <= link.keys()), None)


def _text(value: Any) -> str:
    if isinstance(value, list):  # a tuple, as networkx names a grid's vertices
        return f"({', '.join(map(_text, value))})"
    return value if isinstance(value, str) else json.dumps(value)


def _unwrapped(item: Any) -> dict[str, Any]:
    inner = item.get("data") if isinstance(item, dict) and "id" not in item and not _ends(item) else None
    return inner if isinstance(inner, dict) else item if isinstance(item, dict) else {"id": item}


def _link(item: Any) -> dict[str, Any]:
    if isinstance(item, list) and len(item) in (2, 3):
        return dict(zip(("source", "target", "weight"), item, strict=False))
    return _unwrapped(item)


def read(document: Document, data: Any) -> GraphData:
    outer, data = ({}, {"links": data}) if isinstance(data, list) else (data, data)
    data = data["elements"] if isinstance(data.get("elements"), dict) else data
    if "links" in data and "edges" in data:
        raise InputError("there are both 'links' and 'edges'")
    if not isinstance(is_directed := outer.get("directed"), bool | None):
        raise InputError("'directed' must be true or false")
    links, ends = [_link(link) for link in data.get("links", data.get("edges"))], []
    for link in links:
        if not (keys := _ends(link)):
            raise InputError(f"a link needs a source and a target, but has {quoted(', '.join(link))}")
        ends.append([link.pop(key) for key in keys])
    listed = [v for pair in ends for v in pair]
    nodes = [_unwrapped(node) for node in data.get("nodes", dict.fromkeys(map(_text, listed)))]
    builder = with_labels(document, labels := _labels(nodes, listed))
    for v, node in zip(labels, nodes, strict=True):
        builder.describe(v, _attributes(node, "id"))
    for (u, v), link in zip(ends, links, strict=True):
        builder.add_edge(_text(u), _text(v), _attributes(link, "id", "key"), is_directed)
    return builder.finish()


def _attributes(item: dict[str, Any], *skipped: str) -> dict[str, str]:
    return {key: _text(value) for key, value in item.items() if key not in skipped and value is not None}


def _labels(nodes: list[dict[str, Any]], ends: list[Any]) -> dict[str, str]:
    """By what the links call each node. Numbers that are no node's id are places in the list."""
    key = next((key for key in ("id", "name", "key", "label") if all(key in node for node in nodes)), None)
    labels = [_text(node[key]) if key else "" for node in nodes]
    are_places = all(type(v) is int for v in ends) and not (
        key == "id" and all(type(node[key]) is int for node in nodes) and set(map(_text, ends)) <= set(labels)
    )
    if are_places and not (key == "id" and not all(0 <= v < len(nodes) for v in ends)):
        return {str(place): label for place, label in enumerate(labels)}
    if key is None or len(set(labels)) < len(labels):
        raise InputError("the nodes need ids, and no two the same")
    return dict.fromkeys(labels, "")
