"""A certificate that a person puts together by clicks, or types as JSON."""

from dataclasses import replace
from typing import Any

from bnsl_hardness.drawing.scene import Part
from bnsl_hardness.play.answers import Side
from bnsl_hardness.play.typed import UNREADABLE, from_text, in_form
from problems import (
    EDGES,
    VERTICES,
    Assignment,
    Choice,
    Constraint,
    Edgeless,
    InputError,
    Instance,
    InvalidCertificate,
    Problem,
    Route,
    Solution,
    Subset,
    Treewidth,
    edge,
)
from problems.base import objection, small_model
from problems.bnsl.extension import as_bnsl
from problems.bnsl.scores import EMPTY
from problems.model.decisions import Amount
from solvers import solve


class Attempt:
    def __init__(self, instance: Problem) -> None:
        self.instance, self.bnsl = instance, as_bnsl(instance)
        model = None if self.bnsl else small_model(instance)
        self.decisions = model.decisions if model else []
        self.returned: Any = model.returned if model else None
        self.certificate: Any = Solution({}) if self.bnsl else _blank(self.returned)

    @property
    def how(self) -> str:
        if self.bnsl:
            return "Click score entries to give vertices their parents" + _what_to_delete(self.bnsl.constraint)
        match self.returned:
            case Route():
                return "Click the vertices in their order."
            case Assignment():
                return "Click the literals that are true."
            case Choice():
                return "Click an item again and again to go through its values."
            case Subset() if any(isinstance(item, list) for item in self.returned.items.listed):
                return "Click the members of one group after the other."
            case Subset() | None:
                return "Click what belongs to the certificate."
            case list() | tuple() if all(isinstance(part, Amount) for part in self.returned):
                return "Click an item again and again to raise its number."
        return "This certificate has several parts, so type it."

    def read(self, text: str) -> None:
        self.certificate = from_text(self.instance, self.decisions, text)

    def click(self, part: Part) -> None:
        if self.bnsl:
            self.certificate = _network_after(self.bnsl, self.certificate, part)
        elif part.sort not in ("element", "clause", "membership", "occurrence") or self._offers(part):
            self.certificate = _after(self.returned, self.certificate, part)

    def _offers(self, part: Part) -> bool:
        return (
            part.sort == "element"
            and isinstance(self.returned, Subset | Choice)
            and _place(self.returned, part) is not None
        )

    def fault(self, seconds: float) -> InvalidCertificate | None:
        """The checker's objection. For a network, what breaks the rules comes before a score that is too low."""
        if self.bnsl:
            self.certificate = _completed(self.bnsl, self.certificate, seconds)
            return self._objection(replace(self.bnsl, threshold=None)) or self._objection(self.instance)
        form = self.returned
        if form is None:  # only a solver's certificate shows it, and there is one if this one is valid
            if fault := self._objection(self.instance):
                return fault
            (solved := Side(self.instance)).decide(seconds)
            form = solved.certificate
        self.certificate = in_form(self.certificate, form)
        return self._objection(self.instance)

    def _objection(self, judge: Problem) -> InvalidCertificate | None:
        try:
            if (answer := judge.check(self.certificate)) is not None and not answer:
                return InvalidCertificate(objection(judge, self.certificate))
        except InvalidCertificate as fault:
            return fault
        except (TypeError, LookupError, ValueError, AttributeError) as error:
            raise InputError(f"{UNREADABLE}: the checker raised {type(error).__name__}: {error}") from error
        return None


def _what_to_delete(constraint: Constraint | None) -> str:
    if not constraint or not constraint.k or _deletes_all_edges(constraint):
        return "."
    return f", and {'vertices' if constraint.deletion == VERTICES else 'edges'} to delete them."


def _deletes_all_edges(constraint: Constraint) -> bool:
    return constraint.deletion == EDGES and constraint.graph_class == Edgeless()


def _blank(returned: Any) -> Any:
    if isinstance(returned, dict):
        return {key: _blank(part) for key, part in returned.items()}
    if isinstance(returned, list | tuple):
        return list(map(_blank, returned))
    return returned.low if isinstance(returned, Amount) else {} if isinstance(returned, Choice) else []


def _place(decision: Subset | Choice, part: Part) -> int | None:
    return decision.items.find(part.item)


def _following(options: list[Any], now: Any) -> Any:
    """None after the last."""
    return [*options, None][options.index(now) + 1 if now in options else 0]


def _after(returned: Any, certificate: Any, part: Part) -> Any:
    """A click that means nothing for this kind of certificate changes nothing."""
    x, is_node = part.item, part.sort != "edge"
    if not isinstance(certificate, type(_blank(returned))):
        certificate = _blank(returned)
    match returned:
        case Route() if is_node:
            return certificate[: certificate.index(x)] if x in certificate else [*certificate, x]
        case Assignment() if part.sort == "variable":
            return [y for y in certificate if y not in (x, -x)] + [x] * (x not in certificate)
        case Choice() if (place := _place(returned, part)) is not None:
            value = _following(list(returned.chosen[place].flags), certificate.get(x))
            return {y: known for y, known in (certificate | {x: value}).items() if known is not None}
        case Subset() if (place := _place(returned, part)) is not None:
            others = [y for y in certificate if returned.items.find(y) != place]
            return others + [x] * (len(others) == len(certificate))
        case Subset() if is_node and (size := _group_size(returned, part)):
            members = [y for group in certificate if isinstance(group, list) for y in group]
            members = [y for y in members if y != x] + [x] * (x not in members)
            return [members[i : i + size] for i in range(0, len(members), size)]
        case list() | tuple() if part.sort == "position" and len(certificate) == len(returned) > x:
            if isinstance(amount := returned[x], Amount) and isinstance(now := certificate[x], int):
                return [
                    *certificate[:x],
                    now + 1 if amount.low <= now < amount.high else amount.low,
                    *certificate[x + 1 :],
                ]
        case None if is_node:
            return [y for y in certificate if y != x] + [x] * (x not in certificate)
    return certificate


def _group_size(subset: Subset, part: Part) -> int:
    """Of a subset whose items are lists of vertices."""
    return max((len(item) for item in subset.items.listed if isinstance(item, list)), default=0)


def _network_after(instance: Instance, network: Solution, part: Part) -> Solution:
    constraint, parents, deleted = instance.constraint, dict(network.parents), network.deleted
    deletes = constraint.deletion if constraint and constraint.k and not _deletes_all_edges(constraint) else None
    if part.sort == "entry":
        v, P = part.item
        parents[v] = EMPTY if network.parents[v] == P else P
    elif part.sort == "vertex" and deletes == VERTICES:
        deleted ^= {part.item}
    elif (
        constraint
        and deletes == EDGES
        and part.sort != "vertex"
        and edge(*part.item) in network.edges(constraint.graph)
    ):
        deleted ^= {edge(*part.item)}
    elif part.sort != "moral":  # the next parent set of this vertex, or with this arc
        *tail, v = part.item if part.sort == "arc" else [part.item]
        options = [P for P in instance.scores[v] if P and P.issuperset(tail)] or [frozenset(tail)]
        parents[v] = _following(options, network.parents[v]) or EMPTY
    if constraint and constraint.deletion == EDGES:
        deleted &= Solution(parents).edges(constraint.graph)
    return Solution(parents, deleted)


def _completed(instance: Instance, network: Solution, seconds: float) -> Solution:
    """With what nobody wants to click: the edges if all count, and an elimination order."""
    if not (constraint := instance.constraint):
        return network
    edges = network.edges(constraint.graph)
    if _deletes_all_edges(constraint):
        return Solution(network.parents, edges)
    if not isinstance(constraint.graph_class, Treewidth):
        return network
    # One network has the remaining graph as its skeleton, and a solver finds an order for that if there is any.
    left, vertices = [e for e in edges if e not in network.deleted and network.deleted.isdisjoint(e)], instance.vertices
    scores = {v: {frozenset(u for u in vertices[:i] if edge(u, v) in left): 1} for i, v in enumerate(vertices)}
    found = solve(
        Instance(dict(scores.items()), Constraint("skeleton", constraint.graph_class), len(vertices)),
        time_limit=seconds,
    )
    if found.status == "unknown":
        raise InputError("no elimination order was found within the time limit, so it is unknown if this is valid")
    return replace(
        network, elimination_order=found.certificate.elimination_order if found.status == "yes" else vertices
    )
