"""Local scores in the playground: their entries and meters, the best network of a no-instance, and trying one."""

import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from bnsl_hardness.drawing.scene import Label, Scene
from bnsl_hardness.parts import Part, part_id
from bnsl_hardness.play.answers import Side
from bnsl_hardness.play.attempts import Attempt, following
from bnsl_hardness.play.pictures import Picture
from bnsl_hardness.play.steady import Places
from bnsl_hardness.text.describe import counts_edges, edge_count
from problems import InputError, Instance, InvalidCertificate, Problem, Solution, Vertex, edge
from problems.bnsl.constraints import EDGES, VERTICES, Constraint, Deletion, Treewidth
from problems.bnsl.extension import Extension
from problems.bnsl.measures import scores_are_equal
from problems.bnsl.partial_network import parents_in
from problems.bnsl.scores import EMPTY, ParentSet
from problems.formats import network_json
from problems.shapes import json_values
from problems.shapes.anatomy import anatomy
from problems.vertices import quoted, unique_names
from solvers import solve
from solvers.portfolio.catalog import choose

_MOST_ENTRIES = 300


class ScoresPicture(Picture):
    def __init__(self, instance: Any, places: Places, source: Picture | None = None) -> None:
        super().__init__(instance, places, source)
        self.plain: Instance = Instance(instance.scores, instance.constraint, instance.threshold)

    def side(self) -> Side:
        """With a further shape, such as required arcs, the solvers give no optimum."""
        return ScoresSide(self.instance) if len(anatomy(type(self.instance)).shapes) == 1 else super().side()

    def attempt(self) -> Attempt:
        return NetworkAttempt(self.instance, self.plain)

    def written(self, certificate: Solution) -> str:
        data = network_json(self.plain, certificate)
        parents = {v: listed for v, listed in data["parents"].items() if listed}
        return json.dumps({"parents": parents, "deleted": data["deleted"]}, ensure_ascii=False)

    def _panel(self, scene: Scene, certificate: Solution | None, is_best: bool) -> dict[str, Any]:
        entries = list(_entries(self.plain, certificate)) if scene.nodes else []
        unlisted = len(self.plain.entries) - len(entries) if entries else 0
        meters = _meters(self.plain, certificate, "best score" if is_best else "score")
        return {"entries": entries, "unlisted": unlisted, "meters": meters}


def _entries(instance: Instance, network: Solution | None) -> Iterator[dict[str, Any]]:
    """The first ones, and each that is chosen."""
    name = unique_names(instance.scores)
    for number, (v, parents, score, _, _) in enumerate(instance.entries):
        is_chosen = network is not None and network.parents[v] == parents
        if number >= _MOST_ENTRIES and not is_chosen:
            continue
        yield {
            "part": part_id(Part("scores", "entry", (v, parents))),
            "child": Label.of(v, name[v]).subscripted(),
            "parents": [Label.of(u, name[u]).subscripted() for u in instance.scores if u in parents],
            "score": str(score),
            "is_chosen": is_chosen,
        }


def _meters(instance: Instance, network: Solution | None, title: str) -> list[dict[str, Any]]:
    """Numbers go as text, since JavaScript would round large ones."""

    def meter(label: str, value: int | None, symbol: str, goal: int, is_met: bool) -> dict[str, Any]:
        scale = max(value or 0, goal, 1)
        shown = {"label": label, "value": "?" if value is None else str(value), "goal": f"{symbol} = {goal}"}
        return shown | {"filled": (value or 0) / scale, "mark": goal / scale, "is_met": value is not None and is_met}

    score, t = None if network is None else instance.score(network), instance.threshold or 0
    meters = [meter(title, score, "t", t, (score or 0) >= t)]
    if constraint := instance.constraint:
        used = None if network is None else len(network.deleted)
        label = "edges" if counts_edges(constraint) else "deleted"
        meters.append(meter(label, used, "k", constraint.k, (used or 0) <= constraint.k))
    return meters


class ScoresSide(Side):
    """The `certificate` of a no-instance is its best lawful network."""

    instance: Instance

    @property
    def is_done(self) -> bool:
        return self.certificate is not None

    def find_best(self, seconds: float) -> None:
        if self.answer == "no":
            result = self._solved(replace(self.instance, threshold=None), seconds)
            self.certificate = result.certificate if result.status == "optimal" else None

    def _solver(self, seconds: float) -> str:
        if scores_are_equal(self.instance):
            return "sat"
        return choose(self.instance) if seconds < 1 else "auto"


class NetworkAttempt(Attempt):
    def __init__(self, instance: Problem, plain: Instance) -> None:
        super().__init__(instance)
        self.plain, self.certificate = plain, Solution({})
        self._required = instance.required if isinstance(instance, Extension) else ()

    @property
    def how(self) -> str:
        endings = {VERTICES: ", and vertices to delete them.", EDGES: ", and edges to delete them.", None: "."}
        return "Click score entries to give vertices their parents" + endings[_deleted_by_hand(self.plain.constraint)]

    def _from_json(self, data: Any) -> Solution:
        return _network(self.plain, data)

    def click(self, part: Part) -> None:
        self.certificate = _network_after(self.plain, self.certificate, part, parents_in(self._required))

    def fault(self, seconds: float) -> InvalidCertificate | None:
        """What breaks the rules comes before a score that is too low."""
        self.certificate = _completed(self.plain, self.certificate, seconds)
        constraint, edges = self.plain.constraint, self.certificate.deleted
        if constraint and counts_edges(constraint) and len(edges) > constraint.k:
            return InvalidCertificate(edge_count(constraint, len(edges)), at=edges)
        unscored: Any = replace(self.instance, threshold=0)  # type: ignore[type-var]
        return self._objection(unscored) or self._objection(self.instance)


def _deleted_by_hand(constraint: Constraint | None) -> Deletion | None:
    return constraint.deletion if constraint and constraint.k and not counts_edges(constraint) else None


def _network(instance: Instance, data: Any) -> Solution:
    named = {name: v for v, name in unique_names(instance.scores).items()}

    def vertices(names: Collection[str]) -> list[Vertex]:
        if unknown := [name for name in names if name not in named]:
            raise InputError(f"{quoted(unknown[0])} is no vertex")
        return [named[name] for name in names]

    json_values.require_keys(json_values.typed(data, dict, "a network"), [], ["parents", "deleted"])
    given, deleted = json_values.typed(data.get("parents", {}), dict, "parents"), data.get("deleted", [])
    listed = [vertices(json_values.names(names, f"parents.{quoted(v)}")) for v, names in given.items()]
    parents = dict(zip(vertices(given), listed, strict=True))
    if instance.constraint and instance.constraint.deletion == EDGES:
        return Solution(parents, [frozenset(vertices(ends)) for ends in json_values.pairs(deleted, "deleted")])
    return Solution(parents, vertices(json_values.names(deleted, "deleted")))


def _network_after(instance: Instance, network: Solution, part: Part, required: Mapping[Vertex, ParentSet]) -> Solution:
    constraint, parents, deleted = instance.constraint, dict(network.parents), network.deleted
    deletes = _deleted_by_hand(constraint)
    edges = network.edges(constraint.graph) if constraint else frozenset()
    if part.sort == "entry":
        v, P = part.item
        parents[v] = EMPTY if network.parents[v] == P else P
    elif part.sort == "vertex" and deletes == VERTICES:
        deleted ^= {part.item}
    elif deletes == EDGES and part.sort != "vertex" and edge(*part.item) in edges:
        deleted ^= {edge(*part.item)}
    elif part.sort != "moral":  # the next parent set of this vertex, or with this arc
        *tail, v = part.item if part.sort == "arc" else [part.item]
        needed = required.get(v, EMPTY)
        options = [P | needed for P in instance.scores[v] if P and P.issuperset(tail)]
        if needed and needed.issuperset(tail):
            options.insert(0, needed)
        options = list(dict.fromkeys(options)) or [frozenset(tail)]
        parents[v] = following(options, network.parents[v]) or EMPTY
    if constraint and constraint.deletion == EDGES:
        deleted &= Solution(parents).edges(constraint.graph)
    return Solution(parents, deleted)


def _completed(instance: Instance, network: Solution, seconds: float) -> Solution:
    """With what nobody wants to click: the edges if all count, and an elimination order."""
    if not (constraint := instance.constraint):
        return network
    edges = network.edges(constraint.graph)
    if counts_edges(constraint):
        return Solution(network.parents, edges)
    if not isinstance(constraint.graph_class, Treewidth):
        return network
    # One network has the remaining graph as its skeleton, and a solver finds an order for that if there is any.
    left, vertices = [e for e in edges if e not in network.deleted and network.deleted.isdisjoint(e)], instance.vertices
    scores = {v: {frozenset(u for u in vertices[:i] if edge(u, v) in left): 1} for i, v in enumerate(vertices)}
    question = Instance(scores, Constraint("skeleton", constraint.graph_class), len(vertices))
    found = solve(question, time_limit=seconds)
    if found.status == "unknown":
        raise InputError("no elimination order was found within the time limit, so it is unknown if this is valid")
    order = found.certificate.elimination_order if found.status == "yes" else vertices
    return replace(network, elimination_order=order)
