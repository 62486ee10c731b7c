"""A learned network for other tools: JSON, GraphML, CSV and bnlearn's model string."""

import csv
import io
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any
from xml.etree import ElementTree

from problems.bnsl.constraints import EDGES
from problems.bnsl.instance import Instance
from problems.bnsl.network import Solution
from problems.errors import InputError
from problems.formats.readers.json_instances import VERSION
from problems.formats.writers.names import plain_names
from problems.support.wording import counted
from problems.vertices import Vertex, unique_names


def network_json(instance: Instance, solution: Solution, name: Mapping[Vertex, str] | None = None) -> dict[str, Any]:
    """The `solution` as a dict: `parents` of every vertex, what is `deleted`, and any `elimination_order`.

    `name` says what each vertex of `instance` is called. By default, that is as in `to_json`.
    """
    names = name or unique_names(instance.scores)
    position = {v: i for i, v in enumerate(instance.scores)}

    def listed(members: Iterable[Vertex]) -> list[str]:
        return [names[v] for v in sorted(members, key=position.__getitem__)]

    data: dict[str, Any] = {"parents": {names[v]: listed(solution.parents[v]) for v in instance.scores}}
    if instance.constraint and instance.constraint.deletion == EDGES:
        data["deleted"] = sorted(listed(e) for e in solution.deleted if isinstance(e, frozenset))
    else:
        data["deleted"] = listed(solution.deleted)
    if solution.elimination_order is not None:
        data["elimination_order"] = [names[v] for v in solution.elimination_order]
    return data


def families(instance: Instance, solution: Solution) -> list[str]:
    return [f"{v} ← {', '.join(given)}" for v, given in network_json(instance, solution)["parents"].items() if given]


def network_text(instance: Instance, solution: Solution) -> str:
    return "; ".join(families(instance, solution)) or "the network without arcs"


def network_from_json(data: Mapping[str, Any]) -> Solution:
    """The solution in what `network_json` gives, or in a result of `bnsl solve`."""
    if data.get("version", VERSION) != VERSION:
        raise InputError(f"version: this release reads version {VERSION}, not {data['version']}")
    if "parents" not in data:
        raise InputError("there is no network: the key 'parents' is missing")
    deleted = [frozenset(item) if isinstance(item, list) else item for item in data.get("deleted", ())]
    return Solution(data["parents"], deleted, data.get("elimination_order"))


def to_bnlearn(instance: Instance, solution: Solution, note: Callable[[str], None] = warnings.warn) -> str:
    """The `solution` as a string for bnlearn's `model2network`, such as `[a][b|a]`. `note` hears of each renaming."""
    name = plain_names(instance.scores, r"[\[\]|:\x00-\x1f\ud800-\udfff]", note)
    parents = network_json(instance, solution, name)["parents"]
    return "".join(f"[{v}|{':'.join(listed)}]" if listed else f"[{v}]" for v, listed in parents.items()) + "\n"


def arcs_as_csv(instance: Instance, solution: Solution, note: Callable[[str], None]) -> str:
    """With the columns `from` and `to`, as bnlearn's `arcs` has them."""
    parents, text = network_json(instance, solution)["parents"], io.StringIO()
    arcs = [(parent, child) for child, listed in parents.items() for parent in listed]
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows([("from", "to"), *arcs])
    if lone := len(parents) - len({v for arc in arcs for v in arc}):
        note(f"a list of arcs leaves out {counted(lone, 'variable')} without any")
    return text.getvalue()


def to_graphml(instance: Instance, solution: Solution, note: Callable[[str], None] = warnings.warn) -> str:
    """The `solution` as GraphML, whose nodes say whether they are deleted. `note` hears of each renaming."""
    name = plain_names(instance.scores, r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]", note)
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    ElementTree.SubElement(
        root, "key", {"id": "deleted", "for": "node", "attr.name": "deleted", "attr.type": "boolean"}
    )
    graph = ElementTree.SubElement(root, "graph", edgedefault="directed")
    for v in instance.scores:
        node = ElementTree.SubElement(graph, "node", id=name[v])
        ElementTree.SubElement(node, "data", key="deleted").text = str(v in solution.deleted).lower()
    for child, parents in network_json(instance, solution, name)["parents"].items():
        for parent in parents:
            ElementTree.SubElement(graph, "edge", source=parent, target=child)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
