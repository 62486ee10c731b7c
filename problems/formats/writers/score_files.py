"""Local scores as a `.jkl` file."""

import warnings
from collections.abc import Callable, Mapping
from decimal import Decimal

from problems.bnsl.instance import Instance
from problems.bnsl.real_scores import RealScores
from problems.bnsl.scores import EMPTY, ParentSet
from problems.formats.writers.names import plain_names
from problems.vertices import Vertex


def to_jkl(item: Instance | RealScores, note: Callable[[str], None] = warnings.warn) -> str:
    """The scores of `item` as a `.jkl` file without comments, which GOBNILP rejects. `note` hears of what is lost."""
    scores: Mapping[Vertex, Mapping[ParentSet, int | Decimal]] = item.scores
    if isinstance(item, Instance):
        # In a score file an unlisted empty set would be forbidden.
        scores = {v: {**listed, EMPTY: listed.get(EMPTY, 0)} for v, listed in item.scores.items()}
        question = {"constraint": item.constraint, "threshold": item.threshold}
        lost = [f"the {part} {value}" for part, value in question.items() if value is not None]
        if lost:
            note(f"a .jkl file cannot hold {' and '.join(lost)}")
    name = plain_names(scores, r"[\s#\x00-\x1f\x7f\ufeff\ud800-\udfff]", note)
    position = {v: i for i, v in enumerate(scores)}
    lines = [str(len(scores))]
    for v, listed in scores.items():
        lines.append(f"{name[v]} {len(listed)}")
        for parents, score in listed.items():
            members = [name[u] for u in sorted(parents, key=position.__getitem__)]
            lines.append(" ".join([f"{Decimal(score):f}", str(len(parents)), *members]))
    return "\n".join(lines) + "\n"
