"""How large an image of rules will be, from one pattern per rule and the number of its matches."""

from collections.abc import Mapping, Sequence
from math import comb

from reductions.forecast import Counts
from reductions.rules.asking import Answers, Rule

_FEW_MATCHES = 1_000  # these are built as quickly as they are counted


def least_counts(
    rules: Sequence[Rule],
    answers: Answers,
    sizes: Mapping[str, int],
    m: int,
    triangles: int = 0,
    *,
    keep_vertices: bool,
) -> Counts:
    """What is left out here, such as stars and classmates, is stopped while it grows."""
    n = sizes["n"]
    matches = {"vertex": n, "element": n, "set": sizes.get("set_count", 0), "edge": m, "membership": m}
    if "colors" not in sizes:
        matches["non_edge"] = comb(n, 2) - m
    vertices = n if keep_vertices else 0
    parents = entries = 0
    for rule in rules:
        count, width = matches.get(rule.kind, 0), len(rule.match_names)
        if rule.kind == "clique" and sizes.get(str(rule.order), rule.order) == 3:
            count, width = triangles, 3
        if count <= _FEW_MATCHES or rule.extends or rule.asks(["classmates"]):
            continue
        colors = tuple(range(1, width + 1)) if rule.asks(["color"]) else ()  # the first ones stand for all
        pattern = answers.pattern(rule, sizes, width, colors, 0)
        # A vertex that is named after the whole match is new for each match, but two rules may share it.
        own = [v for v in pattern.vertices if pattern.terms.slots[v].issuperset(range(width))]
        vertices = max(vertices, count * len(own))
        entries += count * len(pattern.entries)
        parents += count * sum(len(members) for _, members, _ in pattern.entries)
    return Counts(vertices, parents, entries)
