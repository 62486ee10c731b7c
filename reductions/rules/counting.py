"""How large an image of rules will be at least, from one pattern per rule and the number of its matches."""

from collections.abc import Hashable, Mapping, Sequence
from math import comb
from typing import Any

from reductions.forecast import Counts
from reductions.rules.asking import Answers, Look, Rule
from reductions.rules.targets.scores import ScorePattern
from reductions.rules.targets.structures import StructurePattern
from reductions.rules.targets.writers import LinkSaid, SiteSaid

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
        pattern = answers.pattern(rule, sizes, Look(width, colors))
        # A vertex that is named after the whole match is new for each match, but two rules may share it.
        new = [v for v in pattern.vertices if pattern.terms.slots_of([v]).issuperset(range(width))]
        vertices = max(vertices, count * len(new))
        entries += count * len(pattern.entries)
        parents += count * pattern.parent_count
    return Counts(vertices, parents, entries)


def least_structure(
    rules: Sequence[Rule],
    answers: Answers[StructurePattern],
    sizes: Mapping[str, int],
    source: Counts,
    *,
    is_a_set_system: bool,
) -> Counts:
    """For a graph or a set system from a graph. Of each kind of match, only the rule that writes the most counts."""
    match_counts = {"vertex": source.n, "edge": source.m, "arc": source.m, "non_edge": comb(source.n, 2) - source.m}
    written: dict[tuple[str, str], int] = {}
    for rule in rules:
        count, width = match_counts.get(rule.kind, 0), len(rule.match_names)
        if count == 0 or "colors" in sizes:
            continue
        pattern = answers.pattern(rule, sizes, Look(width))
        own: dict[str, set[Hashable]] = {"site": set(), "element": set(), "link": set()}
        for said in pattern.statements:
            places: Any = said.ends if isinstance(said, LinkSaid) else [said.name]
            slots = pattern.terms.slots_of(places)
            if width in slots or (slots.issuperset(range(width)) and rule.kind != "arc"):  # no other match has it
                sort = ("element" if said.is_element else "site") if isinstance(said, SiteSaid) else "link"
                own[sort].add(frozenset(places))
        for sort, distinct in own.items():
            written[rule.kind, sort] = max(written.get((rule.kind, sort), 0), count * len(distinct))
    sites, elements, links = (
        sum(n for (_, own_sort), n in written.items() if own_sort == sort) for sort in ("site", "element", "link")
    )
    return Counts(elements, links, sites) if is_a_set_system else Counts(sites, links)
