"""Rewrites the tables and plots of docs/performance.md and results/benchmarks.md from the measurements in results/.

python -m benchmarks.report [--no-plots]
"""

import argparse
import json
from collections.abc import Callable
from itertools import pairwise
from math import inf
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from benchmarks.anytime import LADDERS, LARGEST_K, LONG_RUN, LONG_SECONDS
from scripts.doc_tables import table, with_blocks

ROOT = Path(__file__).resolve().parent.parent
TOLERANCE = 1e-4
Case = dict[str, Any]


def stored(name: str) -> dict[str, Any]:
    return json.loads((ROOT / "results" / f"{name}.json").read_text())


def short(file: str) -> str:
    return file.removesuffix(".jkl").partition(".")[0]


def seconds(run: dict[str, Any], key: str = "optimum") -> str:
    return (
        "open"
        if run[key] is None
        else f"{run['seconds']:.{3 if run['seconds'] < 0.1 else 2 if run['seconds'] < 10 else 0}f}"
    )


def finished(case: Case) -> dict[str, dict[str, Any]]:
    return {name: run for name, run in case["runs"].items() if run["optimum"] is not None}


def name_of(case: Case) -> str:
    return f"{short(case['file'])} `{case['constraint']}`"


def comparison(data: dict[str, Any]) -> dict[str, str]:
    cases, limit = data["cases"], data["seconds"]
    constraints = list(dict.fromkeys(case["constraint"] for case in cases))
    deleting = [c for c in constraints if "edgeless" in c and c.endswith("v")] + [
        c for c in constraints if "degree-1" in c
    ]

    def cell(case: Case) -> str:
        auto, baseline = case["runs"]["auto"], case["runs"].get("baseline")
        return seconds(auto) + "*" * (auto["solver"] == "ilp") + (f" / {seconds(baseline)}" if baseline else "")

    def grid(columns: list[str]) -> str:
        rows: dict[tuple[str, int], dict[str, str]] = {}
        for case in cases:
            rows.setdefault((short(case["file"]), case["variables"]), {})[case["constraint"]] = cell(case)
        return table(
            ["File", "n", *(f"`{c}`" for c in columns)], [(*key, *map(row.get, columns)) for key, row in rows.items()]
        )

    def baseline_seconds(case: Case) -> float:
        run = case["runs"]["baseline"]
        return limit if run["optimum"] is None else run["seconds"]

    slow = [case for case in cases if case["constraint"] in deleting and baseline_seconds(case) > 1]
    ratios = [baseline_seconds(case) / case["runs"]["auto"]["seconds"] for case in slow]
    speedup = f"{geometric_mean(ratios):,.0f}×" if ratios else "not measurably"
    known = [case for case in cases if case["known"] is not None]
    differing = [
        case
        for case in cases
        if (
            values := [run["optimum"] for run in finished(case).values()]
            + [case["known"]] * (case["known"] is not None)
        )
        and max(values) - min(values) > TOLERANCE
    ]
    alone = [case for case in cases if case["known"] is None and len(finished(case)) < 2]
    beaten = [
        f"{name_of(case)} ({seconds(case['runs']['auto'])} s against {seconds(run)} s for `{name}`)"
        for case in cases
        for name, run in finished(case).items()
        if name != "baseline" and 2 * run["seconds"] < case["runs"]["auto"]["seconds"]
    ]
    autos = [case["runs"]["auto"] for case in cases]
    slowest, largest = (max(run[key] for run in autos) for key in ("seconds", "megabytes"))
    time_outs = sum(case["runs"]["baseline"]["optimum"] is None for case in slow)
    summary = [
        f"`auto` proved {sum(run['optimum'] is not None for run in autos)} of {len(cases)} optima. Its slowest run "
        f"took {slowest:.1f} s, and its largest {largest} MB.",
        f"In the {len(slow)} vertex cover and dissociation cases where the textbook program needs more than 1 s, "
        f"`auto` is **{speedup}** faster in geometric mean, and at least {min(ratios, default=0):.0f}×. "
        f"{time_outs} of them are time-outs, counted as {limit:.0f} s.",
        f"{len(known)} optima were known beforehand, and {len(cases) - len(known) - len(alone)} more were found by "
        f"two different solvers. Cases that differ by more than {TOLERANCE}: "
        f"{', '.join(map(name_of, differing)) or 'none'}.",
        f"Only one solver finished on: {', '.join(map(name_of, alone)) or 'none'}.",
        f"Another solver was more than twice as fast as `auto` on: {'; '.join(beaten) or 'none'}.",
    ]
    return {
        "machine": data["machine"],
        "deletion-times": grid(deleting),
        "other-times": grid([c for c in constraints if c not in deleting]),
        "benchmark-summary": "\n".join(f"- {line}" for line in summary),
        "speedup": (
            f"- **{speedup} faster** than a textbook integer program at vertex cover and dissociation constraints on "
            f"real score files: the geometric mean of the {len(slow)} cases where that needs over a second."
        ),
    }


def engines(data: dict[str, Any]) -> dict[str, str]:
    rows = []
    for engine in data["cases"][0]["runs"]:
        runs = [case["runs"][engine] for case in data["cases"]]
        times = [data["seconds"] if run["gain"] is None else run["seconds"] for run in runs]
        solved = f"{sum(run['gain'] is not None for run in runs)} of {len(runs)}"
        rows.append((engine, solved, f"{sum(times):.0f}", f"{geometric_mean(times):.2f}"))
    return {
        "engines": table(["Engine", f"Optimal within {data['seconds']:.0f} s", "Total seconds", "Geometric mean"], rows)
    }


def shares(case: Case, shape: str) -> list[float]:
    """Per k, the share of the way from the empty network to the unconstrained optimum."""
    empty = case["steps"]["moral:edgeless+kv"][0]["optimum"]
    optima = [step["optimum"] for step in case["steps"][shape] if step["optimum"] is not None]
    return [100 * (optimum - empty) / (case["unconstrained"] - empty) for optimum in optima]


def ladder(data: dict[str, Any]) -> dict[str, str]:
    rows = []
    for case in data["cases"]:
        curves = [shares(case, shape) for shape in case["steps"]]
        reached = [
            f"{len(curve) - 1}" + (" (all)" if curve[-1] > 100 - 1e-9 else " (time)" * (steps[-1]["optimum"] is None))
            for curve, steps in zip(curves, case["steps"].values(), strict=True)
        ]
        rows.append((short(case["file"]), *reached, *(f"{curve[min(2, len(curve) - 1)]:.0f}%" for curve in curves)))
    header = [
        "File",
        "Largest k, vertex cover",
        "Largest k, dissociation",
        "Share at k = 2, vertex cover",
        "Share at k = 2, dissociation",
    ]
    return {"ladder": table(header, rows)}


def share_of_blip(case: Case, constraint: str, score: float) -> float:
    return 100 * (score - case["empty"]) / (case["blip"][constraint] - case["empty"])


def anytime(data: dict[str, Any]) -> dict[str, str]:
    def cell(case: Case, constraint: str) -> str:
        run = case["runs"][constraint]
        score, bound = (f"{share_of_blip(case, constraint, run[key]):.2f}%" for key in ("score", "bound"))
        return f"{score}, optimal" if run["status"] == "optimal" else f"{score}, ≤ {bound}"

    cases, columns = data["cases"], list(data["cases"][0]["blip"])
    cover, dissociation = ([shape.format(k + 1) for k in range(LARGEST_K)] for shape in LADDERS)
    steps = [*pairwise(cover), *pairwise(dissociation), *zip(cover, dissociation, strict=True)]
    falls = [
        f"{short(case['file'])} `{looser}`"
        for case in cases
        for stricter, looser in steps
        if case["runs"][looser]["score"] < case["runs"][stricter]["score"]
    ]
    looseness = max(
        100 * (run["bound"] - case["runs"]["none"]["bound"]) / (case["runs"]["none"]["bound"] - case["empty"])
        for case in cases
        for run in case["runs"].values()
    )
    overrun = max(run["seconds"] for case in cases for run in case["runs"].values()) - data["seconds"]
    long_runs = [
        f"{short(case['file'])} {run['status']} after {run['seconds']:.0f} s"
        for case in cases
        if (run := case.get("long"))
    ]
    lines = [
        f"With the vertex cover and the dissociation number from 1 to {LARGEST_K}, the score fell in {len(falls)} "
        f"of the {len(steps) * len(cases)} steps to a looser constraint{': ' * bool(falls)}{', '.join(falls)}.",
        f"No bound under a constraint exceeded the one without by more than {looseness:.2f}% of its gain.",
        f"No run overran the limit by more than {overrun:.2f} s.",
        f"`{LONG_RUN}` with {LONG_SECONDS} s: {'; '.join(long_runs)}.",
    ]
    rows = [(short(case["file"]), case["variables"], *(cell(case, c) for c in columns)) for case in cases]
    grid = table(["File", "n", *(f"`{c}`" for c in columns)], rows)
    return {"anytime": grid + "\n\n" + "\n".join(f"- {line}" for line in lines)}


def plot(name: str, cases: list[Case], columns: int, draw: Callable[[Any, Case], None], x: str, y: str) -> None:
    """One panel per file."""
    import matplotlib.pyplot as plt

    plt.rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "fixed", "axes.spines.top": False, "axes.spines.right": False}
    )
    rows = -(-len(cases) // columns)
    figure, axes = plt.subplots(rows, columns, figsize=(11, 0.6 + 2.2 * rows), sharex=True, layout="constrained")
    for panel, case in zip(axes.flat, cases, strict=False):
        draw(panel, case)
        panel.set(title=f"{short(case['file'])} (n = {case['variables']})")
        panel.grid(alpha=0.25)
    figure.supxlabel(x)
    figure.supylabel(y)
    figure.legend(*axes.flat[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(ROOT / "docs" / f"{name}.svg", metadata={"Date": None, "Creator": None})


def score_against_k(panel: Any, case: Case) -> None:
    panel.plot(shares(case, "moral:degree-1+kv"), "s-", color="#d55e00", markersize=4, label="dissociation number")
    panel.plot(shares(case, "moral:edgeless+kv"), "o--", color="#0072b2", markersize=4, label="vertex cover number")
    panel.set(xticks=range(0, 9, 2), ylim=(-5, 105))


def score_over_time(panel: Any, case: Case) -> None:
    for constraint, color, dashes in zip(
        case["blip"], ("#d55e00", "#0072b2", "#009e73"), ("-", "--", "-."), strict=False
    ):
        run = case["runs"][constraint]
        times, scores = zip(*run["trace"], (run["seconds"], run["score"]), strict=True)
        found = [share_of_blip(case, constraint, score) for score in scores]
        panel.step(times, found, dashes, where="post", color=color, label=constraint.replace("none", "no constraint"))
    panel.axhline(100, color="black", linewidth=0.8, linestyle=":", label="blip after 10 s")
    panel.set(xscale="log", xlim=(0.02, 11), ylim=(max(panel.get_ylim()[0], 94), None))


def scaling(data: dict[str, Any]) -> dict[str, str]:
    rows = [
        (case["what"], f"{case['seconds']:.2f}", case["megabytes"], case.get("ratio", "")) for case in data["cases"]
    ]
    return {"scaling": table(["Run", "Seconds", "Peak MB", "Ratio to the row above"], rows)}


def verifying(data: dict[str, Any]) -> dict[str, str]:
    rows = [(case["what"], case["runs"], f"{case['median']:.1f}", f"{case['slowest']:.1f}") for case in data["cases"]]
    return {"verifying": table(["Default run", "Runs", "Median seconds", "Slowest"], rows)}


def pieces(data: dict[str, Any]) -> dict[str, str]:
    def shown(seconds: float | None) -> str:
        return f"over {data['give_up']}" if seconds is None else f"{seconds:.1f}"

    sizes = [f"{count} edges" for count in next(iter(data["tables"].values()))]
    tables = [[f"`{name}`", *map(shown, times.values())] for name, times in data["tables"].items()]
    finds = [[c["what"], c["runs"], c["inner"] or "", shown(c["median"]), shown(c["slowest"])] for c in data["finds"]]
    return {
        "tables": table(["Problem", *sizes], tables),
        "finds": table(["Search", "Runs", "Most inner vertices", "Median seconds", "Slowest"], finds),
    }


def finding(data: dict[str, Any]) -> dict[str, str]:
    def new(run: dict[str, Any]) -> str:
        counts = (run["new_vertices"] or {}).items()
        return ", ".join(f"{n} once" if kind == "once" else f"{n} per {kind}" for kind, n in counts if n)

    rows = [[f"`{r['source']}`", f"`{r['target']}`", r["status"], new(r), f"{r['seconds']:.1f}"] for r in data["runs"]]
    return {"finding": table(["From", "To", "Status", "New sites", "Seconds"], rows)}


def exactness(data: dict[str, Any]) -> dict[str, str]:
    rows = [
        (what, f"{sum(times):.1f}", f"{geometric_mean(times):.2f}", f"{max(times):.1f}", f"{exact} of {len(times)}")
        for what, (times, exact) in data["runs"].items()
    ]
    return {"exactness": table(["Run", "Total seconds", "Geometric mean", "Slowest", "Exact"], rows)}


def gadgets(data: dict[str, Any]) -> dict[str, str]:
    def milliseconds(run: dict[str, Any]) -> str:
        return "open" if run["status"] == "unknown" else f"{1000 * run['seconds']:,.0f}"

    cycles = [
        (
            row["sources"],
            f"`{row['solver']}`",
            row["answer"],
            row["count"],
            f"{row['median']:.1f}",
            f"{row['slowest']:.0f}",
        )
        for row in data["cycles"]
    ]
    paths = [
        (
            row["what"],
            row["vertices"],
            row["runs"]["sat"]["status"],
            *(milliseconds(row["runs"][oracle]) for oracle in ("sat", "search")),
        )
        for row in data["paths"]
    ]
    tiny = [(f"`{row['problem']}`", *row["microseconds"].values()) for row in data["tiny"]]
    return {
        "gadget-cycles": table(["Sources", "Oracle", "Answer", "Instances", "Median ms", "Slowest ms"], cycles),
        "gadget-paths": table(["Image of", "Vertices", "Answer", "`sat`", "`search`"], paths),
        "tiny-solves": table(["Problem", "`sat`", "`sat` by the model", "`search`", "`search` by the model"], tiny),
    }


def oracles(data: dict[str, Any]) -> dict[str, str]:
    def cell(run: dict[str, Any]) -> str:
        return f"{'' if run['finished'] else 'over '}{1000 * run['seconds']:,.0f}"

    def ratio(row: Case, mine: str, theirs: str) -> float:
        run = row["runs"][mine]
        return run["seconds"] / row["runs"][theirs]["seconds"] if run["finished"] else inf

    def span(numbers: list[float]) -> str:
        return f"{min(numbers):,.0f} to {max(numbers):,.0f}"

    images, second, runs = data["images"], data["second"], data["verify"]
    against = [ratio(row, "auto", "CP-SAT") for row in images]
    harder = [ratio(row, "auto", "CP-SAT") for row in images if row["runs"]["CP-SAT"]["seconds"] >= 0.02]
    open_ones = sum(not row["runs"]["CP-SAT"]["finished"] for row in images)
    summary = [
        (f"`auto` over CP-SAT, geometric mean of {len(images)} images", f"{geometric_mean(against):.2f}×"),
        ("the same, at worst", f"{max(against):.1f}×"),
        (f"the same, at worst among the {len(harder)} that take CP-SAT 20 ms", f"{max(harder):.1f}×"),
        (f"images that CP-SAT leaves open after {data['seconds']} s", open_ones),
    ]
    for oracle in ("sat", "search"):
        slowest = max((row["runs"][oracle] for row in data["small"]), key=lambda run: run["seconds"])
        summary.append((f"`{oracle}`, slowest of {len(data['small'])} models with 16 decisions", f"{cell(slowest)} ms"))
    for name in (None, *dict.fromkeys(row["construction"] for row in second)):
        ratios = [ratio(row, "search", "sat") for row in second if name in (None, row["construction"])]
        what = "the same, for " + name if name else "`search` over `sat` where that takes 0.1 to 1.2 s, in the median"
        figure = f"{median(ratios):.1f}×" if median(ratios) < inf else f"over {data['patience']}×"
        summary.append((what, f"{figure} ({len(ratios)} of them)"))
    held = sum(run["status"] == "held" for run in runs)
    times, counts = (span([run[key] for run in runs]) for key in ("seconds", "instances"))
    summary.append((f"`bnsl verify` on {len(runs)} repairs", f"{held} `held`, in {times} s, with {counts} instances"))
    rates = span([run["instances"] / run["seconds"] for run in data["search"]])
    summary.append(("`bnsl search` on one core, with its start-up", f"{rates} instances a second"))
    rows = [
        (f"`{row['construction']}`", row["source"], row["variables"], row["answer"], *map(cell, row["runs"].values()))
        for row in images
    ]
    verified = [(f"`{run['construction']}`", run["status"], run["instances"], run["seconds"]) for run in runs]
    return {
        "oracles": table(["What", "Measured"], summary),
        "oracle-images": table(["Image under", "Source", "Variables", "Answer", "`auto`", "CP-SAT"], rows),
        "oracle-verifying": table(["Name", "Status", "Instances", "Seconds"], verified),
    }


def reading(data: dict[str, Any]) -> dict[str, str]:
    def cell(run: list[float] | None) -> str:
        return f"{run[0]:.1f} s, {run[1]} MB" if run else ""

    rows = [(what, cell(runs["toolkit"]), cell(runs.get("networkx"))) for what, runs in data["cases"].items()]
    return {"reading": table(["File", "The toolkit", "`networkx.read_edgelist`"], rows)}


def playground(data: dict[str, Any]) -> dict[str, str]:
    times = data["milliseconds"]
    every = sorted(time for listed in times.values() for time in listed)
    slow = [f"`{name}` ({median(listed):.0f} ms)" for name, listed in times.items() if median(listed) > 200]
    lines = [
        f"{len(every)} edits on {len(times)} reductions and chains: the median is **{median(every):.0f} ms**, nine "
        f"in ten take at most {every[len(every) * 9 // 10]} ms, and the slowest {every[-1]:,} ms.",
        f"A median above 200 ms: {', '.join(slow) or 'none'}.",
    ]
    return {"playground": "\n".join(f"- {line}" for line in lines)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--no-plots", action="store_true", help="write only the tables, which need no matplotlib")
    options = parser.parse_args()
    tables = {
        "benchmark": comparison,
        "anytime": anytime,
        "engines": engines,
        "ladder": ladder,
        "exactness": exactness,
        "scaling": scaling,
        "verifying": verifying,
        "gadgets": gadgets,
        "pieces": pieces,
        "finding": finding,
        "oracles": oracles,
        "reading": reading,
        "playground": playground,
    }
    blocks: dict[str, str] = {}
    for name, blocks_of in tables.items():
        if (ROOT / "results" / f"{name}.json").exists():
            blocks |= blocks_of(stored(name))
    for page in (ROOT / "README.md", ROOT / "docs/performance.md", ROOT / "results/benchmarks.md"):
        page.write_text(with_blocks(page.read_text(encoding="utf-8"), blocks), encoding="utf-8")
    if options.no_plots:
        return
    plot(
        "score-against-k",
        stored("ladder")["cases"],
        5,
        score_against_k,
        "k, in the moral graph",
        "% of the unconstrained gain",
    )
    plot("score-over-time", stored("anytime")["cases"], 3, score_over_time, "seconds", "% of blip's gain")


if __name__ == "__main__":
    main()
