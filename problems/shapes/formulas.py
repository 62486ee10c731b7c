"""Formulas. Variables are numbered from 1, and clauses from 0."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, product
from random import Random
from typing import Any, ClassVar

from problems.errors import InputError
from problems.formula import Formula
from problems.shapes import json_values
from problems.shapes.shape import Carrier, Edit, Fields, Gesture, removal, without
from problems.shapes.sketch import Sketch, distinct
from problems.size_limits import require_within
from problems.support.wording import counted, shortened

Clause = Sequence[int]
_WIDEST = 3
_REPEATS_UP_TO = 2
_ALL_DENSITIES_UP_TO = 3
_MOST_RANDOM_VARIABLES = 4


def clause_text(clause: Clause) -> str:
    return "(" + " ∨ ".join(map(literal_text, clause)) + ")"


def literal_text(literal: int) -> str:
    return f"{'¬' * (literal < 0)}x{abs(literal)}"


@dataclass(frozen=True)
class FormulaShape(Carrier):
    noun: ClassVar[str] = "a formula"
    sorts: ClassVar[tuple[str, ...]] = ("variable", "clause")
    random_size: ClassVar[int] = 8  # the fewest clauses of three different variables that can be unsatisfiable
    small_size: ClassVar[int] = 3
    needs_counting: ClassVar[bool] = True
    fully_renamed: ClassVar[int] = 4
    structured_size: ClassVar[int] = 8

    def checked(self, p: Any) -> Fields:
        if not isinstance(self.of(p), Formula):
            raise InputError(f"{p.name} needs a Formula(variables, clauses)")
        return {}

    @property
    def keys(self) -> tuple[str, ...]:
        return ("variables", "clauses")

    def to_json(self, p: Any) -> dict[str, Any]:
        return {"variables": self.of(p).variables, "clauses": list(map(list, self.of(p).clauses))}

    def from_json(self, data: dict[str, Any], p: Any) -> Fields:
        count, clauses = json_values.typed(data["variables"], int, "variables"), data["clauses"]
        require_within("vertices", count, "the number of variables")
        listed = enumerate(json_values.typed(clauses, list, "clauses"))
        return self._of(count, [json_values.integers(clause, f"clauses[{i}]") for i, clause in listed])

    def _of(self, variables: int, clauses: Iterable[Clause]) -> Fields:
        return {self.field: Formula(variables, clauses)}

    def summary(self, p: Any) -> list[str]:
        return [counted(self.of(p).variables, "variable"), counted(len(self.of(p).clauses), "clause")]

    def contents(self, p: Any, most: int) -> list[str]:
        clauses = " ∧ ".join(shortened(map(clause_text, self.of(p).clauses), most))
        return [self.summary(p)[0], clauses or "no clause"]

    def size(self, p: Any) -> int:
        return int(max(self.of(p).variables, len(self.of(p).clauses)))

    extent = size

    def items(self, p: Any, sort: str) -> Sequence[Any]:
        return range(1, self.of(p).variables + 1) if sort == "variable" else range(len(self.of(p).clauses))

    def degree(self, p: Any) -> int:
        return max(Counter(abs(x) for clause in self.of(p).clauses for x in clause).values(), default=0)

    def edits(self, p: Any, random: Random) -> Iterator[Edit]:
        n, clauses = self.of(p).variables, self.of(p).clauses

        def with_clause(i: int, *new: Clause) -> Fields:
            return self._of(n, [*clauses[:i], *new, *clauses[i + 1 :]])

        def replaced(x: int, by: int) -> Fields:
            """By an earlier literal, or by nothing."""
            to = {s * y: s * (by if y == x else y - (y > x)) for y in range(1, n + 1) for s in (1, -1)}
            return self._of(n - 1, [[to[literal] for literal in clause if to[literal]] for clause in clauses])

        for i, clause in reversed(list(enumerate(clauses))):
            text = f"the clause {clause_text(clause)} is removed"
            moved = without("clause", len(clauses), i)
            yield Edit("remove clause", text, partial(with_clause, i), True, moved, removal("clause", i))
        for x in range(n, 0, -1):  # replacing keeps the widths of the clauses
            for by in (0, *range(1, x), *range(-1, -x, -1)):
                text = f"x{x} is replaced by {literal_text(by)}" if by else f"x{x} is removed"
                moved, gesture = without("variable", n, x, first=1), None if by else removal("variable", x)
                yield Edit("remove variable", text, partial(replaced, x, by), True, moved, gesture)
        for i, clause in enumerate(clauses):
            for j, literal in enumerate(clause):
                before, after, what = clause[:j], clause[j + 1 :], f"{literal_text(literal)} in {clause_text(clause)}"
                gesture, shorter = removal("occurrence", (i, literal)), partial(with_clause, i, before + after)
                yield Edit("remove literal", f"{what} is removed", shorter, True, gesture=gesture)
                negated = partial(with_clause, i, (*before, -literal, *after))
                yield Edit(
                    "negate", f"{what} is negated", negated, gesture=Gesture("Negate", gesture.on, takes_away=True)
                )
            for literal in (s * x for x in range(1, n + 1) if x not in map(abs, clause) for s in (1, -1)):
                text = f"{literal_text(literal)} joins {clause_text(clause)}"
                yield Edit("add literal", text, partial(with_clause, i, (*clause, literal)))
        known = set(map(frozenset, clauses))
        for like in [*clauses, *clauses, *clauses] or [range(min(n, _WIDEST))]:
            if frozenset(new := _random_clause(n, len(like), random)) not in known:
                yield Edit("add clause", f"{clause_text(new)} is added", partial(with_clause, len(clauses), new))
        yield Edit(
            "add variable", f"x{n + 1} is added", partial(self._of, n + 1, clauses), gesture=Gesture("Add a variable")
        )

    def more_edits(self, p: Any) -> Iterator[Edit]:
        """A person may put a variable into a clause twice, as some reductions need three literals."""
        n, clauses = self.of(p).variables, self.of(p).clauses
        larger = partial(self._of, n, [*clauses, ()])
        yield Edit("add clause", "the empty clause is added", larger, gesture=Gesture("Add a clause"))
        for (i, clause), x in product(enumerate(clauses), [*range(1, n + 1), *range(-n, 0)]):
            longer = partial(self._of, n, [*clauses[:i], (*clause, x), *clauses[i + 1 :]])
            gesture = (
                Gesture("Repeat", (("occurrence", (i, x)),))
                if x in clause
                else Gesture("Join", (("variable", x), ("clause", i)))
            )
            yield Edit("add literal", f"{literal_text(x)} joins {clause_text(clause)}", longer, gesture=gesture)

    def random(self, size: int, random: Random) -> Fields:
        """Few variables, or nearly all would be satisfiable. Half of the formulas have clauses of one width."""
        n = random.randint(min(size, 1 + (size > 3)), min(size, max(_MOST_RANDOM_VARIABLES, size // 2)))
        widths = random.choice([(2,), (3,), (3,), (1, 2, 2, 3), (2, 3), (1, 2, 3, 4)])
        return self._of(n, [_random_clause(n, random.choice(widths), random) for _ in range(size)])

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        """All clauses over some variables, with and without the last one; chains of implications; long clauses."""
        for n in (n for n in range(1, size) if 2**n in (size, size + 1)):
            yield self._of(n, list(product(*((x, -x) for x in range(1, n + 1))))[:size])
        chain = [(-x, x + 1) for x in range(1, size - 1)]
        yield from (self._of(size - 1, [(1,), *chain, (last,)]) for last in (size - 1, 1 - size) if size > 1)
        if size > _WIDEST:
            yield from self._long_clauses(size)

    def _long_clauses(self, size: int) -> Iterator[Fields]:
        """Unit clauses fix the variables, so that the answer turns on single literals of one or two long clauses."""
        variables = range(1, size)
        for true in ((), *zip(variables), variables):
            yield self._of(size - 1, [variables, *([x if x in true else -x] for x in variables)])
        variables = range(1, size - 1)
        for cut in variables[1:]:  # one clause holds by its first literals, and the other by its last
            units = [[x if x < cut else -x] for x in variables]
            yield self._of(size - 2, [variables, [-x for x in variables], *units])

    def hiding(self, p: Any, size: int, random: Random) -> Iterator[Fields]:
        """Setting the new variables one way satisfies the new clauses, so the answer stays."""
        n, clauses = self.of(p).variables, self.of(p).clauses
        true = [x * random.choice((1, -1)) for x in range(n + 1, size + 1)]
        yield self._of(size, clauses)
        if not (true and n and clauses):
            return
        some_clause = random.choice(clauses)
        width, room = max(len(some_clause), 1), size - len(clauses)

        def satisfied(count: int, *given: int) -> list[Clause]:
            """They are as wide as an old clause, since a problem may admit only one width."""
            needed = max(width - len(given), 1)
            pick = random.sample if needed <= len(true) else random.choices
            return [[*given, *pick(true, k=needed)] for _ in range(count)]

        yield self._of(size, [*clauses, *satisfied(room)])
        yield self._of(size, [*clauses, *satisfied(room // 2)])
        for sign in (1, -1):  # one old variable occurs very often
            yield self._of(size, [*clauses, *satisfied(room, sign * random.randint(1, n))])
        yield self._of(n, [*clauses, *random.choices(clauses, k=room)])
        forced = true[:room]  # one old clause gets many literals that are false
        longer = [[*clause, *(-x for x in forced)] if clause is some_clause else clause for clause in clauses]
        yield self._of(size, [*longer, *([x] for x in forced)])

    def classes(self, size: int) -> Sequence[Fields]:
        return _formulas(self, size)

    def covers(self, sizes: range) -> str:
        texts = [
            f"clauses of up to {_WIDEST} literals, in increasing order",
            f"from size {_REPEATS_UP_TO + 1}, no clause twice and no variable twice in a clause",
            f"from size {_ALL_DENSITIES_UP_TO + 1}, more clauses than variables",
        ]
        return "; ".join(texts[: 1 + (sizes[-1] > _REPEATS_UP_TO) + (sizes[-1] > _ALL_DENSITIES_UP_TO)])

    def groups(self, p: Any) -> list[tuple[str, Sequence[Any]]]:
        return [(sort, self.items(p, sort)) for sort in self.sorts]

    def renamed(self, p: Any, moved: dict[str, dict[Any, Any]]) -> Fields:
        to, placed = moved["variable"], sorted(zip(moved["clause"].values(), self.of(p).clauses, strict=True))
        clauses = [_in_order(to[x] if x > 0 else -to[-x] for x in clause) for _, clause in placed]
        return self._of(self.of(p).variables, clauses)

    def sketch(self, p: Any, sketch: Sketch) -> None:
        node = {}
        for x in self.items(p, "variable"):
            node[x] = sketch.node(self.field, 0, name=(self.field, "variable", x))
            node[-x] = sketch.node(self.field, 1, to=[node[x]])
        for i, clause in enumerate(self.of(p).clauses):
            times = Counter(clause).items()
            literals = [
                node[x] if count == 1 else sketch.node(self.field, 2, count, to=[node[x]]) for x, count in times
            ]
            sketch.node(self.field, 3, to=literals, name=(self.field, "clause", i))


def _in_order(literals: Iterable[int]) -> list[int]:
    return sorted(literals, key=lambda literal: (abs(literal), literal < 0))


def _random_clause(n: int, width: int, random: Random) -> Clause:
    """Its variables differ if there are enough."""
    variables = range(1, n + 1)
    chosen = random.sample(variables, width) if width <= n else random.choices(variables, k=width * bool(n))
    return [x * random.choice((1, -1)) for x in chosen]


@cache
def _formulas(shape: FormulaShape, size: int) -> list[Fields]:
    """Larger formulas have more clauses than variables, as every minimal unsatisfiable one does."""
    found, may_repeat = [], size <= _REPEATS_UP_TO
    for n in range(size + (size <= _ALL_DENSITIES_UP_TO)):
        literals, choose = _in_order([*range(-n, 0), *range(1, n + 1)]), combinations_with_replacement
        kinds = [c for width in range(_WIDEST + 1) for c in (choose if may_repeat else combinations)(literals, width)]
        kinds = [clause for clause in kinds if may_repeat or len(set(map(abs, clause))) == len(clause)]
        level = [Formula(n)]
        for count in range(size + 1):
            found += [{shape.field: formula} for formula in level if size in (n, count)]
            larger = (Formula(n, [*f.clauses, c]) for f in level for c in kinds if may_repeat or c not in f.clauses)
            level = list(distinct(larger, lambda f: shape.form({shape.field: f}))) if count < size else []
    return found
