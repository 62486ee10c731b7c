"""The tables of the manual and of results/*.md, from the stored results."""

from collections import Counter
from itertools import groupby, takewhile
from typing import Any

from doc_tables import table

from bnsl_hardness.text.describe import contents
from problems.formats import from_json
from problems.formats.writers.certificates import certificate_text
from verify.findings import feedback_sketch_gap, proposition_25_gap
from verify.mutants import MUTANTS, Mutant

Rows = list[dict[str, Any]]


def blocks(results: dict[str, Rows]) -> dict[str, str]:
    proofs = (
        _proofs(results["proofs"], results["frontier"]) | _all_sizes(results["all-sizes"]) | _local(results["local"])
    )
    return _search(results["search"]) | _mutants(results["mutants"]) | proofs


def _range(rows: Rows) -> str:
    parts = []
    for parameters, group in groupby(rows, key=lambda row: row["parameters"]):
        sizes = [row["size"] for row in group]
        only = f" with parameter {', '.join(map(str, parameters))}" if parameters else ""
        parts.append((f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else f"{sizes[0]}") + only)
    return "; ".join(parts)


def _search(rows: Rows) -> dict[str, str]:
    lines = []
    for name, group in groupby(rows, key=lambda row: row["reduction"]):
        own = list(group)
        instances, yes, no, seconds = (sum(row[key] for row in own) for key in ("instances", "yes", "no", "seconds"))
        solvers = sum((Counter(row["solvers"]) for row in own), Counter[str]())
        further = ", ".join(f"{s} {count:,}" for s, count in sorted(solvers.items()) if s not in ("sat", "search"))
        status = ", ".join(sorted({row["status"] for row in own}))
        lines.append(
            (f"`{name}`", _range(own), instances, yes, no, status, further, round(instances / max(seconds, 0.01)))
        )
    total, failed = sum(row["instances"] for row in rows), sum(row["status"] != "held" for row in rows)
    header = ["Reduction", "Sizes", "Instances", "Yes", "No", "Status", "Further solvers", "Per second"]
    return {
        "search": table(header, lines) + f"\n\nThat took {sum(row['seconds'] for row in rows) / 60:.1f} minutes.",
        "search-total": (
            f"- **{total:,} instances** searched, counted per variant, with {failed or 'no'} counterexamples."
        ),
    }


def _mutants(rows: Rows) -> dict[str, str]:
    def smallest(row: dict[str, Any], folder: str) -> str:
        if row["counterexample"] is None:
            return ""
        return f"[{contents(from_json(row['counterexample']))}]({folder}/{row['mutant']}.json)"

    def finding(mutant: Mutant) -> str:
        instance = smallest(by_name[mutant.name], "../results/counterexamples")
        return (
            f"- **{mutant.reduction.paper.capitalize()}**: {mutant.change} (`{mutant.name}`). {mutant.why} "
            f"It fails on {instance}. *Repair:* {mutant.repair}"
        )

    count = Counter(row["status"] for row in rows)
    wrong = len(rows) - count["equivalent"]
    by_name = {row["mutant"]: row for row in rows}
    gap, (sketched, no_network) = proposition_25_gap(), feedback_sketch_gap()
    colors = ", ".join(f"χ({v}) = {c}" for v, c in gap.colors.items())
    scores = gap.instance.score(gap.by_recurrence), gap.instance.score(gap.by_definition)
    return {
        "mutants": table(
            ["Mutant", "Change", "Outcome", "Smallest counterexample", "Why"],
            [
                (
                    f"`{r['mutant']}`",
                    r["change"],
                    r["status"] + f" ({r['law']})" * bool(r["law"]),
                    smallest(r, "counterexamples"),
                    r["why"],
                )
                for r in rows
            ],
        ),
        "mutants-total": (
            f"- **{len(rows)} mutants**: {count['killed']} killed, {count['equivalent']} equivalent, "
            f"{count['survived']} survived. The default `bnsl verify` run alone kills "
            f"{sum(row['killed_by_verify'] for row in rows)} of the {wrong} that are wrong."
        ),
        "findings": "\n".join(finding(mutant) for mutant in MUTANTS if mutant.repair and mutant.name in by_name),
        "feedback-sketch": f"{contents(sketched)}. The sketch gives {certificate_text(sketched, no_network)}.",
        "proposition-25": (
            f"{contents(gap.instance)}; {colors}. The recurrence gives {scores[0]}, the definition {scores[1]}."
        ),
    }


def _all_sizes(rows: Rows) -> dict[str, str]:
    def reach(name: str) -> int:
        return (
            sum(1 for _ in takewhile(lambda r: r["status"] == "proved", (r for r in rows if r["reduction"] == name)))
            - 1
        )

    lines = [
        (f"`{r['reduction']}`", r["parameter"], r["cutoff"], r["status"], r["certified"], f"{r['seconds']:.1f}")
        for r in rows
    ]
    return {
        "all-sizes": table(["Reduction", "ℓ", "Cutoff", "Status", "DRAT proofs checked", "Seconds"], lines),
        "all-sizes-total": (
            f"- **Proved for graphs of every size**: the equivalence in Theorem 18 for each ℓ up to {reach('clique')}, "
            f"in Theorem 29 up to {reach('multicolored-clique')},\n"
            f"  and in Theorem 32 up to {reach('multicolored-independent-set')}."
        ),
    }


def _local(rows: Rows) -> dict[str, str]:
    def size(row: dict[str, Any]) -> str:
        return ", ".join(f"{formula} {word}" for word, formula in (row["image_size"] or {}).items())

    lines = [
        (f"`{r['reduction']}`", r["status"], size(r), r["new_parameter"] or "", f"{r['seconds']:.1f}") for r in rows
    ]
    count = sum(row["status"] == "proved" and not row["assumes"] for row in rows)
    return {
        "local": table(["Reduction", "Status", "Image, at most", "New parameter", "Seconds"], lines),
        "local-total": f"- **{count} textbook reductions proved** for every instance and every parameter.",
    }


def _proofs(proofs: Rows, frontier: Rows) -> dict[str, str]:
    def rendered(rows: Rows) -> str:
        return table(
            ["Reduction", "Parameter", "Size", "Labelled instances", "Status", "DRAT proofs checked", "Seconds"],
            [
                (
                    f"`{r['reduction']}`",
                    r["parameter"] or "",
                    r["size"],
                    f"2^{r['facts']}",
                    r["status"],
                    r["certified"],
                    f"{r['seconds']:.1f}",
                )
                for r in rows
            ],
        )

    return {"proofs": rendered(proofs), "frontier": rendered(frontier)}
