"""How large an image of rules will be at least, from one pattern per rule and the number of its matches."""

from collections.abc import Mapping, Sequence
from math import comb

from reductions.forecast import Counts
from reductions.rules.asking import Answers, Rule
from reductions.rules.targets.scores import ScorePattern

_FEW_MATCHES = 1_000  # these are built as quickly as they are counted


def least_counts(
    rules: Sequence[Rule], answers: Answers[ScorePattern], sizes: Mapping[str, int], m: int, triangles: int, kept: int
) -> Counts:
    """The image starts with `kept` vertices. What is left out here, such as stars, is stopped while it grows."""
    n = sizes["n"]
    match_counts = {"vertex": n, "element": n, "set": sizes.get("set_count", 0), "edge": m, "membership": m}
    if "colors" not in sizes:
        match_counts["non_edge"] = comb(n, 2) - m
    vertices = kept
    parents = entries = 0
    for rule in rules:
        count = match_counts.get(rule.kind, 0)
        width = len(rule.match_names)
        if rule.kind == "clique" and rule.order_for(sizes) == 3:
            count, width = triangles, 3
        if count <= _FEW_MATCHES or rule.extends or rule.asks(["classmates"]):
            continue
        colors = tuple(range(1, width + 1)) if rule.asks(["color"]) else ()  # the first ones stand for all
        pattern = answers.pattern(rule, sizes, width, colors, 0)
        # A vertex that is named after the whole match is new for each match, but two rules may share it.
        new = [v for v in pattern.vertices if pattern.terms.slots_of([v]).issuperset(range(width))]
        vertices = max(vertices, count * len(new))
        entries += count * len(pattern.entries)
        parents += count * pattern.parent_count
    return Counts(vertices, parents, entries)
