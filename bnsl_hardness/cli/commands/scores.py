"""What `bnsl solve` reports for local scores: the network, its score, and a bound."""

from typing import Any, cast

from bnsl_hardness.cli.commands.inputs import Loaded
from bnsl_hardness.text.describe import deletions
from problems import Instance
from problems.formats.writers.networks import families, network_json
from solvers import Result


def result_json(item: Loaded, result: Result) -> dict[str, Any]:
    instance = cast(Instance, item.instance)
    data: dict[str, Any] = {"constraint": str(instance.constraint) if instance.constraint else None}
    if result.score is not None and (item.real_scores is None or item.real_scores.allows(result.certificate)):
        data |= {"score": item.in_file(result.score)} | network_json(instance, result.certificate)
    if _shows_infeasible(instance, result):
        data["status"] = "infeasible"
    elif result.bound is not None:
        data["bound"] = item.in_file(result.bound)
    return data


def _shows_infeasible(instance: Instance, result: Result) -> bool:
    """A bound this low is exact: one from floating point is never shown below the least allowed score."""
    is_too_low = result.bound is not None and result.bound < instance.scores.least_allowed
    return instance.threshold is None and (result.status == "no" or is_too_low)


def result_lines(instance: Instance, result: Result, data: dict[str, Any]) -> list[str]:
    lines = [f"  {key}: {data[key]}" for key in ("constraint", "score", "bound") if data.get(key) is not None]
    if data["status"] == "infeasible":
        agreeing = ", agrees with the partial network" if "partial_network" in data else ""
        lines.append(f"  no network of listed parent sets is acyclic{agreeing} and obeys the constraint")
    if "parents" in data:
        if instance.constraint:
            lines.append(f"  deleted: {deletions(instance, result.certificate)}")
        lines += [f"  {family}" for family in families(instance, result.certificate)] or ["  no arcs"]
    return lines
