"""Local scores with their constraint and threshold, as a shape."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, permutations
from random import Random
from typing import Any, ClassVar

from problems.bnsl.constraints import Constraint
from problems.bnsl.question import Budget, Threshold
from problems.bnsl.scores import ParentSet, Scores, score_table
from problems.bnsl.small_tables import small_tables
from problems.errors import InputError
from problems.shapes import json_values
from problems.shapes.editing import removal, unused
from problems.shapes.filler import fillers
from problems.shapes.shape import Carrier, Dependent, Draft, Edit, Fields, Gesture, NumberInput, Optimum, letters, some
from problems.shapes.sketch import Sketch
from problems.size_limits import require_within
from problems.support.wording import braces, counted, shortened
from problems.vertices import Vertex, label, quoted, unique_names


def parent_set(instance: Draft, parents: ParentSet, name: Mapping[Vertex, str]) -> str:
    return braces(name[u] for u in instance.scores if u in parents)


def _rescored(instance: Draft, v: Vertex, old: ParentSet | None, new: ParentSet, score: int) -> Fields:
    """f_v(new) = score. That entry takes the place of the one for `old`."""
    listed = {new if old == P else P: s for P, s in instance.scores[v].items()}
    listed[new] = score
    return {"scores": {**instance.scores, v: listed}}


@dataclass(frozen=True)
class ScoresShape(Carrier):
    """Owns the fields `constraint` and `threshold` too, which JSON may leave out."""

    noun: ClassVar[str] = "local scores"
    sorts: ClassVar[tuple[str, ...]] = ("vertex",)
    named_sorts: ClassVar[tuple[str, ...]] = sorts
    random_size: ClassVar[int] = 5
    small_size: ClassVar[int] = 2
    largest_listed: ClassVar[int | None] = 3  # four vertices have 3^28 score tables
    per_block: ClassVar[int] = 100

    @property
    def fields(self) -> tuple[str, ...]:
        return ("scores", *self.optional_keys)

    @property
    def keys(self) -> tuple[str, ...]:
        return ("scores",)

    @property
    def optional_keys(self) -> tuple[str, ...]:
        return ("constraint", "threshold")

    def names(self, instance: Draft) -> dict[Vertex, str]:
        return unique_names(instance.scores)

    def to_json(self, instance: Draft) -> dict[str, Any]:
        name = self.names(instance)
        position = {v: i for i, v in enumerate(instance.scores)}
        scores = {
            name[v]: [
                {"parents": [name[u] for u in sorted(parents, key=position.__getitem__)], "score": score}
                for parents, score in listed.items()
            ]
            for v, listed in instance.scores.items()
        }
        constraint = str(instance.constraint) if instance.constraint else None
        return {"scores": scores, "constraint": constraint} | self._threshold(instance)

    def _threshold(self, instance: Draft) -> Fields:
        """Unless that is a shape of its own."""
        return {"threshold": instance.threshold} if "threshold" in self.optional_keys else {}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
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

    def summary(self, instance: Draft) -> list[str]:
        vertices = counted(len(instance.scores), "vertex", "vertices")
        scores = counted(sum(map(len, instance.scores.values())), "score")
        thresholds = [f"t = {t}" for t in self._threshold(instance).values() if t is not None]
        return [vertices, scores, str(instance.constraint or "no constraint"), *thresholds]

    def contents(self, instance: Draft, most: int) -> list[str]:
        name = self.names(instance)
        entries = instance.scores.entries[: most + 1]
        scores = (f"f({name[v]} | {parent_set(instance, P, name)}) = {s}" for v, P, s, _, _ in entries)
        _, _, constraint, *threshold = self.summary(instance)
        question = [constraint, *threshold] if instance.constraint else threshold
        return [f"N = {braces(name.values(), most)}", *shortened(scores, most), *question]

    def size(self, instance: Draft) -> int:
        return len(instance.scores)

    def items(self, instance: Draft, sort: str) -> Sequence[Any]:
        return tuple(instance.scores)

    def extent(self, instance: Draft) -> int:
        return sum(max(listed.values(), default=0) for listed in instance.scores.values())

    def parameter(self, instance: Draft) -> int | None:
        return instance.constraint.k if instance.constraint else None

    def numbers(self, instance: Draft) -> list[int]:
        return [score for listed in instance.scores.values() for score in listed.values()]

    def with_numbers(self, instance: Draft, numbers: Iterator[int]) -> Fields:
        return {"scores": score_table({v: {P: next(numbers) for P in listed} for v, listed in instance.scores.items()})}

    def question(self, constraint: Constraint | None, optimum: Optimum) -> list[Dependent]:
        return [Budget("constraint", constraint=constraint), Threshold("threshold", others=(self,), optimum=optimum)]

    def lacks(self, instance: Draft, constraint: Constraint | None) -> str | None:
        wanted = constraint.shape if constraint else "none"
        found = instance.constraint.shape if instance.constraint else "none"
        if wanted != found:
            return f"the constraint {wanted}, but the instance has {found}"
        return "an instance with a threshold" if instance.threshold is None else None

    def classes(self, size: int) -> Sequence[Fields]:
        return [{"scores": table} for table in small_tables(size)]

    def covers(self, sizes: range) -> str:
        return "scores 0 to 2, and at size 3 none for the empty set" if 3 in sizes else "scores 0 to 2"

    def random(self, size: int, random: Random) -> Fields:
        """Each vertex scores 1 to 4 on up to three sets of up to three parents. The empty set may be one."""
        scores: dict[Vertex, dict[ParentSet, int]] = {v: {} for v in letters(size)}
        for v, listed in scores.items():
            for _ in range(random.randint(0, 3)):
                parents = some([u for u in scores if u != v], random)[:3]
                listed[frozenset(parents)] = random.randint(1, 4)
        return {"scores": score_table(scores)}

    def hiding(self, instance: Draft, size: int, random: Random) -> Iterator[Fields]:
        """The new vertices score nothing, or as a path, or as the children or the parents of one vertex."""
        filler = fillers(size - self.size(instance))
        unscored: dict[Vertex, Any] = {**instance.scores, **{v: {} for v in filler}}
        yield {"scores": score_table(unscored)}
        for u in random.sample(list(instance.scores), min(self.size(instance), 1)):
            path = {child: {frozenset([parent]): 1} for parent, child in pairwise([u, *filler])}
            children = {child: {frozenset([u]): 1} for child in filler}
            parents = {u: {**instance.scores[u], frozenset(filler): 5}}
            yield from ({"scores": score_table(unscored | new)} for new in (path, children, parents))

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        def without(vertex: Vertex) -> Fields:
            kept = {v: listed for v, listed in instance.scores.items() if v != vertex}
            return {"scores": {v: {P: s for P, s in listed.items() if vertex not in P} for v, listed in kept.items()}}

        for v in reversed(list(instance.scores)):
            text = f"the vertex {label(v)} is removed"
            yield Edit("remove vertex", text, partial(without, v), True, gesture=removal("vertex", v))
        for v, listed in instance.scores.items():
            for P in listed:
                text, unscored = f"f({label(v)} | {label(P)}) is set to 0", partial(_rescored, instance, v, P, P, 0)
                yield Edit("remove score", text, unscored, True, gesture=removal("entry", (v, P)))

    def more_edits(self, instance: Draft) -> Iterator[Edit]:
        name = self.names(instance)
        new = unused(instance.scores)
        larger: Fields = {"scores": {**instance.scores, new: {}}}
        yield Edit("add vertex", f"the vertex {new} is added", larger.copy, gesture=Gesture("Add a vertex"))
        for u, v in permutations(instance.scores, 2):
            listed = instance.scores[v]
            if len(kept := {P: s for P, s in listed.items() if u not in P}) < len(listed):
                unlinked: Fields = {"scores": {**instance.scores, v: kept}}
                text = f"{name[u]} is no potential parent of {name[v]} any more"
                yield Edit("remove arc", text, unlinked.copy, True, gesture=removal("arc", (u, v)))
            # u becomes the only parent in a new entry, or it joins or leaves the parents in an old one.
            for old, P in [(None, frozenset([u])), *((P, P ^ {u}) for P in listed)]:
                if P in listed:
                    continue
                entry = f"f({name[v]} | {parent_set(instance, P, name)})"
                if old is None:
                    text, button = f"{entry} is set to 1", f"Add {entry}"
                else:
                    before = parent_set(instance, old, name)
                    text, button = f"the score of {before} moves to {entry}", f"Change {before} to {entry}"
                gesture = Gesture(button, (("vertex", u), ("vertex", v)), is_ordered=True)
                yield Edit("score", text, partial(_rescored, instance, v, old, P, listed.get(old, 1)), gesture=gesture)

    def number_inputs(self, instance: Draft) -> Iterator[NumberInput]:
        if self._threshold(instance).get("threshold") is not None:
            yield NumberInput(Gesture("t"), instance.threshold, lambda t: {"threshold": t})
        if constraint := instance.constraint:
            yield NumberInput(Gesture("k"), constraint.k, Budget("constraint", constraint=constraint).fixed_at)
        for v, P, score, _, _ in instance.scores.entries:
            yield NumberInput(Gesture("score", (("entry", (v, P)),)), score, partial(_rescored, instance, v, P, P))

    def renamed(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        scores = self.relabelled(instance, moved)["scores"]
        return {"scores": {v: scores[v] for v in instance.scores}}

    def relabelled(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        to = moved["vertex"]
        scores = {to[v]: {frozenset(map(to.get, P)): s for P, s in f.items()} for v, f in instance.scores.items()}
        return {"scores": scores}

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        node = {v: sketch.node("vertex", name=(self.field, "vertex", v)) for v in instance.scores}
        for v, listed in instance.scores.items():
            for parents, score in listed.items():
                sketch.node("child", to=[sketch.node("entry", score, to=[node[u] for u in parents]), node[v]])
        sketch.note((instance.constraint, *self._threshold(instance).values()))
