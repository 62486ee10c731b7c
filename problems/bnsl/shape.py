"""Local scores with their constraint and threshold, as a shape. Listing and drawing them at random needs a solver."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise, permutations
from random import Random
from typing import Any, ClassVar

from problems.bnsl.scores import ParentSet, Scores, score_table
from problems.errors import InputError
from problems.shapes import json_values
from problems.shapes.filler import fillers
from problems.shapes.shape import Carrier, Edit, Fields, Gesture, NumberInput, removal, unused
from problems.shapes.sketch import Sketch
from problems.size_limits import require_within
from problems.support.wording import braces, counted, shortened
from problems.vertices import Vertex, label, quoted, unique_names


def parent_set(p: Any, parents: ParentSet, name: Mapping[Vertex, str]) -> str:
    return braces(name[u] for u in p.scores if u in parents)


def _rescored(p: Any, v: Vertex, old: ParentSet | None, new: ParentSet, score: int) -> Fields:
    return {"scores": {**p.scores, v: {new if old == P else P: s for P, s in p.scores[v].items()} | {new: score}}}


@dataclass(frozen=True)
class ScoresShape(Carrier):
    noun: ClassVar[str] = "local scores"
    sorts: ClassVar[tuple[str, ...]] = ("vertex",)
    named_sorts: ClassVar[tuple[str, ...]] = sorts
    small_size: ClassVar[int] = 2
    largest_listed: ClassVar[int | None] = 3  # four vertices have 3^28 score tables

    @property
    def fields(self) -> tuple[str, ...]:
        return ("scores", *self.optional_keys)

    @property
    def keys(self) -> tuple[str, ...]:
        return ("scores",)

    @property
    def optional_keys(self) -> tuple[str, ...]:
        return ("constraint", "threshold")

    def names(self, p: Any) -> dict[Vertex, str]:
        return unique_names(p.scores)

    def to_json(self, p: Any) -> dict[str, Any]:
        name, position = self.names(p), {v: i for i, v in enumerate(p.scores)}
        scores = {
            name[v]: [
                {"parents": [name[u] for u in sorted(parents, key=position.__getitem__)], "score": score}
                for parents, score in listed.items()
            ]
            for v, listed in p.scores.items()
        }
        return {"scores": scores, "constraint": str(p.constraint) if p.constraint else None} | self._threshold(p)

    def _threshold(self, p: Any) -> Fields:
        """Unless that is a shape of its own."""
        return {"threshold": p.threshold} if "threshold" in self.optional_keys else {}

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
        given = json_values.typed(data["scores"], dict, "scores")
        require_within("vertices", len(given), "the number of vertices")
        scores = Scores(given)
        for v, entries in given.items():
            for i, entry in enumerate(json_values.typed(entries, list, f"scores.{quoted(v)}")):
                with json_values.at(f"scores.{quoted(v)}[{i}]"):
                    json_values.require_keys(json_values.typed(entry, dict, "an entry"), ["parents", "score"])
                    parents = json_values.names(entry["parents"], "parents")
                    if len(set(parents)) < len(parents):
                        raise InputError("a parent is listed twice")
                    scores.set(v, parents, entry["score"])
        return {"scores": scores.freeze()} | {key: data.get(key) for key in self.optional_keys}

    def summary(self, p: Any) -> list[str]:
        counts = [counted(len(p.scores), "vertex", "vertices"), counted(sum(map(len, p.scores.values())), "score")]
        thresholds = [f"t = {t}" for t in self._threshold(p).values() if t is not None]
        return [*counts, str(p.constraint or "no constraint"), *thresholds]

    def contents(self, p: Any, most: int) -> list[str]:
        name = self.names(p)
        scores = (f"f({name[v]} | {parent_set(p, P, name)}) = {s}" for v, P, s, _, _ in p.scores.entries[: most + 1])
        question = self.summary(p)[2 if p.constraint else 3 :]
        return [f"N = {braces(name.values(), most)}", *shortened(scores, most), *question]

    def size(self, p: Any) -> int:
        return len(p.scores)

    def items(self, p: Any, sort: str) -> Sequence[Any]:
        return tuple(p.scores)

    def extent(self, p: Any) -> int:
        return sum(max(listed.values(), default=0) for listed in p.scores.values())

    def parameter(self, p: Any) -> int | None:
        return p.constraint.k if p.constraint else None

    def numbers(self, p: Any) -> list[int]:
        return [score for listed in p.scores.values() for score in listed.values()]

    def with_numbers(self, p: Any, numbers: Iterator[int]) -> Fields:
        return {"scores": score_table({v: {P: next(numbers) for P in listed} for v, listed in p.scores.items()})}

    def hiding(self, p: Any, size: int, random: Random) -> Iterator[Fields]:
        """The new vertices score nothing, or as a path, or as the children or the parents of one vertex."""
        filler = fillers(size - self.size(p))
        unscored: dict[Vertex, Any] = {**p.scores, **{v: {} for v in filler}}
        yield {"scores": score_table(unscored)}
        for u in random.sample(list(p.scores), min(self.size(p), 1)):
            path = {child: {frozenset([parent]): 1} for parent, child in pairwise([u, *filler])}
            children = {child: {frozenset([u]): 1} for child in filler}
            parents = {u: {**p.scores[u], frozenset(filler): 5}}
            yield from ({"scores": score_table(unscored | new)} for new in (path, children, parents))

    def edits(self, p: Any, random: Random) -> Iterator[Edit]:
        def without(vertex: Vertex) -> Fields:
            kept = {v: listed for v, listed in p.scores.items() if v != vertex}
            return {"scores": {v: {P: s for P, s in listed.items() if vertex not in P} for v, listed in kept.items()}}

        for v in reversed(list(p.scores)):
            text = f"the vertex {label(v)} is removed"
            yield Edit("remove vertex", text, partial(without, v), True, gesture=removal("vertex", v))
        for v, listed in p.scores.items():
            for P in listed:
                text, unscored = f"f({label(v)} | {label(P)}) is set to 0", partial(_rescored, p, v, P, P, 0)
                yield Edit("remove score", text, unscored, True, gesture=removal("entry", (v, P)))

    def more_edits(self, p: Any) -> Iterator[Edit]:
        name, new = self.names(p), unused(p.scores)
        larger: Fields = {"scores": {**p.scores, new: {}}}
        yield Edit("add vertex", f"the vertex {new} is added", larger.copy, gesture=Gesture("Add a vertex"))
        for u, v in permutations(p.scores, 2):
            on, listed = (("vertex", u), ("vertex", v)), p.scores[v]
            for old, P in [(None, frozenset([u])), *((P, P ^ {u}) for P in listed)]:
                if P not in listed:
                    entry = f"f({name[v]} | {parent_set(p, P, name)})"
                    if old is None:
                        text, button = f"{entry} is set to 1", f"Add {entry}"
                    else:
                        before = parent_set(p, old, name)
                        text, button = f"the score of {before} moves to {entry}", f"Change {before} to {entry}"
                    changed = partial(_rescored, p, v, old, P, listed.get(old, 1))
                    yield Edit("score", text, changed, gesture=Gesture(button, on, is_ordered=True))

    def number_inputs(self, p: Any) -> Iterator[NumberInput]:
        if self._threshold(p).get("threshold") is not None:
            yield NumberInput(Gesture("t"), p.threshold, lambda t: {"threshold": t})
        if p.constraint:
            yield NumberInput(Gesture("k"), p.constraint.k, lambda k: {"constraint": replace(p.constraint, k=k)})
        for v, P, score, _, _ in p.scores.entries:
            yield NumberInput(Gesture("score", (("entry", (v, P)),)), score, partial(_rescored, p, v, P, P))

    def groups(self, p: Any) -> list[tuple[str, Sequence[Any]]]:
        return [("vertex", tuple(p.scores))]

    def renamed(self, p: Any, moved: dict[str, dict[Any, Any]]) -> Fields:
        scores = self.relabelled(p, moved)["scores"]
        return {"scores": {v: scores[v] for v in p.scores}}

    def relabelled(self, p: Any, moved: dict[str, dict[Any, Any]]) -> Fields:
        to = moved["vertex"]
        return {"scores": {to[v]: {frozenset(map(to.get, P)): s for P, s in f.items()} for v, f in p.scores.items()}}

    def sketch(self, p: Any, sketch: Sketch) -> None:
        node = {v: sketch.node("vertex", name=(self.field, "vertex", v)) for v in p.scores}
        for v, listed in p.scores.items():
            for parents, score in listed.items():
                sketch.node("child", to=[sketch.node("entry", score, to=[node[u] for u in parents]), node[v]])
        sketch.note((p.constraint, *self._threshold(p).values()))
