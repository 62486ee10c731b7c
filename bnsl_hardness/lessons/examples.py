"""The small instances that the lessons start from. Only inputs are stored here."""

from problems import (
    Clique,
    CliqueCover,
    Graph,
    HamiltonianPath,
    InputError,
    Instance,
    MulticoloredClique,
    MulticoloredIndependentSet,
    Problem,
    SetCover,
)
from reductions import Reduction

_EXAMPLES: list[Problem] = [
    SetCover("abcde", {"X": "abc", "Y": "bd", "Z": "de"}, 2),
    Clique(Graph("abcd", ["ab", "ac", "bc", "cd"]), 3),
    HamiltonianPath(Graph("abcde", ["ab", "bc", "bd", "cd", "de"])),
    CliqueCover(Graph("abcdef", ["ab", "ac", "bc", "cd", "ce", "de", "df", "ef"]), 3),
    MulticoloredClique(["ab", "cd", "ef"], ["bc", "be", "cf", "bf", "ae", "df", "ad"]),
    MulticoloredIndependentSet(["ab", "cd", "ef"], ["bc", "bd", "ae", "df"]),
]
_PRACTICE: list[Problem] = [
    SetCover("abcd", {"P": "ab", "Q": "bc", "R": "cd", "S": "b"}, 2),
    Clique(Graph("abcd", ["ab", "bc", "cd", "ad"]), 3),
    HamiltonianPath(Graph("abcde", ["ab", "ac", "ad", "cd", "ce"])),
    CliqueCover(Graph("abcdef", ["ab", "af", "bf", "bc", "cf", "cd", "ce", "de"]), 3),
    MulticoloredClique(["a", "bc", "de"], ["ab", "ac", "ae", "bd", "ce"]),
    MulticoloredIndependentSet(["ab", "c", "de"], ["ac", "bd"]),
]


def example_scores(constraint: str | None = None, threshold: int | None = None) -> Instance:
    scores = {"a": {}, "b": {"a": 1}, "c": {"ab": 3, "b": 1}, "d": {"c": 2}}
    return Instance({v: {frozenset(P): s for P, s in f.items()} for v, f in scores.items()}, constraint, threshold)


def example_for(reduction: Reduction) -> Problem:
    example = _pick(reduction, _EXAMPLES, k=4, threshold=6)
    if example is None:
        raise InputError(f"there is no built-in example of {reduction.source.name}; pass a FILE")
    return example


def practice_for(reduction: Reduction) -> Problem | None:
    return _pick(reduction, _PRACTICE, k=3, threshold=4)


def _pick(reduction: Reduction, instances: list[Problem], k: int, threshold: int) -> Problem | None:
    if reduction.source is Instance:
        constraint = reduction.source_constraint
        return example_scores(constraint.shape.replace("+k", f"+{k}") if constraint else None, threshold)
    return next((instance for instance in instances if type(instance) is reduction.source), None)
