"""What the finder returns from Clique for each constraint, beside what the paper says about that constraint."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from doc_tables import table

from bnsl_hardness.drawing import draw
from problems import Clique, Graph, MulticoloredClique, Problem
from solvers import solve
from verify.finder.writing import loaded

Row = dict[str, Any]
_CLASSES = ("edgeless", "degree-1", "degree-2", "coc-3", "forest", "treewidth-2")
SEARCHES: list[tuple[type[Problem], str]] = [
    *((Clique, f"{graph}:{name}+k{kind}") for graph, kind, name in product(("moral", "skeleton"), "ve", _CLASSES)),
    (MulticoloredClique, "moral:edgeless+ke"),
]
_ONE_EDGE: dict[str, Problem] = {
    "clique": Clique(Graph("uv", ["uv"]), 2),
    "multicolored-clique": MulticoloredClique(["u", "v"], ["uv"]),
}
# By a pattern for the constraint. The first that fits counts.
_HARD_IN_K = {
    r"skeleton:(edgeless|degree-1)\+kv": "Theorem 7",
    r"moral:(edgeless|degree-1)\+kv": "Corollary 8",
    r".*:degree-2\+kv": "follows from Theorem 19",
    r".*:coc-3\+kv": "follows from Theorem 20",
    r".*:(degree-2|coc-3)\+ke": "follows from Corollary 21",
    r"skeleton:edgeless\+ke": "FPT, by Corollary 27",
    r"moral:edgeless\+ke": "follows from Theorem 29",
    r"moral:forest\+ke": "Theorem 31",
    r"(skeleton:forest|moral:treewidth-2).*": "follows from work that it cites",
}
_HARD_IN_K_AND_T = {
    r"moral:degree-1\+kv": "Theorem 18",
    r"moral:edgeless\+ke": "Theorem 29",
    r"skeleton:edgeless\+ke": "FPT, as follows from Corollary 27",
}


def _in_the_paper(target: str, claims: dict[str, str]) -> str:
    return next((claim for pattern, claim in claims.items() if re.fullmatch(pattern, target)), "not stated")


def _stem(row: Row) -> str:
    return re.sub(r"\W", "_", f"{row['source']} to {row['target']}")


def files(rows: list[Row]) -> Iterator[tuple[str, str]]:
    """Each find, and a picture of the best network for one edge."""
    for row in (row for row in rows if row["text"]):
        source = _ONE_EDGE[row["source"]]
        image = loaded(row["text"], [])(source)
        yield f"found/{_stem(row)}.py", row["text"]
        yield f"found/{_stem(row)}.svg", draw(image, solve(image, "search").certificate, source=source)


def blocks(rows: list[Row]) -> dict[str, str]:
    def paper(row: Row) -> list[str]:
        return [_in_the_paper(row["target"], claims) for claims in (_HARD_IN_K, _HARD_IN_K_AND_T)]

    def name(row: Row) -> str:
        return f"`{row['target']}`" + ("" if row["source"] == "clique" else f", from `{row['source']}`")

    finds = [
        [
            f"[{name(row)}](found/{_stem(row)}.py)",
            f'<img src="found/{_stem(row)}.svg" width="200" alt="The gadget of one edge">',
            row["ruled_out"] + 1,
            f"{row['parameters'][0]} to {row['parameters'][-1]}",
            row["verify"],
            *paper(row),
        ]
        for row in rows
        if row["text"]
    ]
    rest = [[name(row), row["status"], row["ruled_out"], *paper(row)] for row in rows if not row["text"]]
    in_the_paper = ["Hard in k, in the paper", "Hard in k + t, in the paper"]
    return {
        "found": table(["Constraint", "Gadget", "New vertices", "Proved for ℓ", "`verify`", *in_the_paper], finds),
        "not-found": table(["Constraint", "Status", "Up to so many new vertices", *in_the_paper], rest),
    }
