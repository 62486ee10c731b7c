"""Formulas. Variables are numbered from 1, and clauses from 0. A literal is x or -x."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import combinations_with_replacement, cycle, islice, product
from random import Random
from typing import Any, ClassVar, Self, cast

from problems.errors import InputError
from problems.formula import Formula
from problems.shapes import json_values
from problems.shapes.editing import removal, without
from problems.shapes.shape import Carrier, Draft, Edit, Fields, Gesture
from problems.shapes.sketch import Sketch, distinct
from problems.size_limits import require_within
from problems.support.wording import counted, shortened

Clause = Sequence[int]
_WIDEST = 3  # of the clauses that are listed
_REPEATS_UP_TO = 2  # the size up to which clauses, and variables in a clause, may repeat
_ALL_DENSITIES_UP_TO = 3  # the size up to which a formula may have no more clauses than variables
_MOST_RANDOM_VARIABLES = 4


def clause_text(clause: Clause) -> str:
    return "(" + " ∨ ".join(map(literal_text, clause)) + ")"


def literal_text(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"


@dataclass(frozen=True)
class FormulaShape(Carrier):
    noun: ClassVar[str] = "a formula"
    held_as: ClassVar[str] = "formula"
    sorts: ClassVar[tuple[str, ...]] = ("variable", "clause")
    random_size: ClassVar[int] = 8  # the fewest clauses of three different variables that can be unsatisfiable
    small_size: ClassVar[int] = 3
    needs_counting: ClassVar[bool] = True
    fully_renamed: ClassVar[int] = 4
    structured_size: ClassVar[int] = 8

    widths: tuple[int, ...] = ()
    """The numbers of literals that a clause may have, if not any."""

    def bound(self, problem: Any, field: str) -> Self:
        return replace(self, field=field, widths=tuple(sorted(problem.clause_widths)))

    def of(self, instance: Draft) -> Formula:
        return cast(Formula, getattr(instance, self.field))

    def checked(self, instance: Draft) -> Fields:
        if not isinstance(self.of(instance), Formula):
            raise InputError(f"{instance.name} needs a Formula(variables, clauses)")
        for number, clause in enumerate(self.of(instance).clauses, 1) if self.widths else ():
            if len(clause) not in self.widths:
                has, needs = counted(len(clause), "literal"), " or ".join(map(str, self.widths))
                raise InputError(f"clause {number} has {has}, but one of {instance.name} has {needs}; they may repeat")
        return {}

    def _fitted(self, variables: int, clauses: Iterable[Clause]) -> Fields:
        """A made-up formula, whose clauses repeat their literals or lose the last ones to get a legal width."""
        if not self.widths:
            return self._of(variables, clauses)
        return self._of(variables, [self._of_legal_width(clause) for clause in clauses if clause])

    def _of_legal_width(self, clause: Clause) -> Clause:
        width = next((width for width in self.widths if width >= len(clause)), self.widths[-1])
        return list(islice(cycle(clause), width))

    @property
    def keys(self) -> tuple[str, ...]:
        return ("variables", "clauses")

    def to_json(self, instance: Draft) -> dict[str, Any]:
        return {"variables": self.of(instance).variables, "clauses": list(map(list, self.of(instance).clauses))}

    def from_json(self, data: dict[str, Any], instance: Draft) -> Fields:
        count = json_values.typed(data["variables"], int, "variables")
        require_within("vertices", count, "the number of variables")
        listed = enumerate(json_values.typed(data["clauses"], list, "clauses"))
        return self._of(count, [json_values.integers(clause, f"clauses[{i}]") for i, clause in listed])

    def _of(self, variables: int, clauses: Iterable[Clause]) -> Fields:
        return {self.field: Formula(variables, clauses)}

    def summary(self, instance: Draft) -> list[str]:
        return [counted(self.of(instance).variables, "variable"), counted(len(self.of(instance).clauses), "clause")]

    def contents(self, instance: Draft, most: int) -> list[str]:
        clauses = " ∧ ".join(shortened(map(clause_text, self.of(instance).clauses), most))
        return [self.summary(instance)[0], clauses or "no clause"]

    def size(self, instance: Draft) -> int:
        return max(self.of(instance).variables, len(self.of(instance).clauses))

    def items(self, instance: Draft, sort: str) -> Sequence[Any]:
        return (
            range(1, self.of(instance).variables + 1) if sort == "variable" else range(len(self.of(instance).clauses))
        )

    def empty_parts(self, instance: Draft) -> list[str]:
        return super().empty_parts(instance) + ([] if all(self.of(instance).clauses) else ["an empty clause"])

    def degree(self, instance: Draft) -> int:
        return max(Counter(abs(x) for clause in self.of(instance).clauses for x in clause).values(), default=0)

    def _with_clause(self, formula: Formula, i: int, *new: Clause) -> Fields:
        """Clause i gives way to the new ones. An i beyond the last clause adds them."""
        return self._of(formula.variables, [*formula.clauses[:i], *new, *formula.clauses[i + 1 :]])

    def _without_variable(self, formula: Formula, x: int, by: int) -> Fields:
        """The literal `by` of an earlier variable takes its place, or nothing if that is 0. Later variables move up."""
        to = {y: y if y < x else y - 1 for y in range(1, formula.variables + 1)} | {x: by}
        clauses = [[_renamed(literal, to) for literal in clause if to[abs(literal)]] for clause in formula.clauses]
        return self._of(formula.variables - 1, clauses)

    def edits(self, instance: Draft, random: Random) -> Iterator[Edit]:
        formula = self.of(instance)
        yield from self._removals(formula)
        for i in range(len(formula.clauses)):
            yield from self._changes_of_clause(formula, i)
        # A new clause is as wide as an old one, since a problem may admit only one width.
        known = set(map(frozenset, formula.clauses))
        for width in 3 * [len(clause) for clause in formula.clauses] or [min(formula.variables, _WIDEST)]:
            new = _random_clause(formula.variables, width, random)
            if frozenset(new) not in known:
                longer = partial(self._with_clause, formula, len(formula.clauses), new)
                yield Edit("add clause", f"{clause_text(new)} is added", longer)
        larger = partial(self._of, formula.variables + 1, formula.clauses)
        yield Edit("add variable", f"x{formula.variables + 1} is added", larger, gesture=Gesture("Add a variable"))

    def _removals(self, formula: Formula) -> Iterator[Edit]:
        for i, clause in reversed(list(enumerate(formula.clauses))):
            text = f"the clause {clause_text(clause)} is removed"
            moved = without("clause", len(formula.clauses), i)
            yield Edit("remove clause", text, partial(self._with_clause, formula, i), True, moved, removal("clause", i))
        for x in range(formula.variables, 0, -1):
            moved = without("variable", formula.variables, x, first=1)
            replaced = partial(self._without_variable, formula, x)
            gesture = None if self.widths else removal("variable", x)
            yield Edit("remove variable", f"x{x} is removed", partial(replaced, 0), True, moved, gesture)
            for by in (*range(1, x), *range(-1, -x, -1)):  # replacing keeps the widths of the clauses
                text = f"x{x} is replaced by {literal_text(by)}"
                yield Edit("remove variable", text, partial(replaced, by), True, moved)

    def _changes_of_clause(self, formula: Formula, i: int) -> Iterator[Edit]:
        clause = formula.clauses[i]
        becomes = partial(self._with_clause, formula, i)
        for j, literal in enumerate(clause):
            before, after = clause[:j], clause[j + 1 :]
            what = f"{literal_text(literal)} in {clause_text(clause)}"
            gesture = removal("occurrence", (i, literal))
            shorter = partial(becomes, before + after)
            yield Edit("remove literal", f"{what} is removed", shorter, True, gesture=None if self.widths else gesture)
            gesture = gesture._replace(label="Negate")
            yield Edit("negate", f"{what} is negated", partial(becomes, (*before, -literal, *after)), gesture=gesture)
        for literal in _literals(formula.variables):
            if literal not in clause and -literal not in clause:
                text = f"{literal_text(literal)} joins {clause_text(clause)}"
                yield Edit("add literal", text, partial(becomes, (*clause, literal)))

    def more_edits(self, instance: Draft) -> Iterator[Edit]:
        """A person may put a variable into a clause twice, as some reductions need three literals."""
        formula = self.of(instance)
        if self.widths:
            yield from self._edits_that_keep_widths(formula)
            return
        larger = partial(self._with_clause, formula, len(formula.clauses), ())
        yield Edit("add clause", "the empty clause is added", larger, gesture=Gesture("Add a clause"))
        literals = [*range(1, formula.variables + 1), *range(-formula.variables, 0)]
        for (i, clause), literal in product(enumerate(formula.clauses), literals):
            if literal in clause:
                gesture = Gesture("Repeat", (("occurrence", (i, literal)),))
            else:
                gesture = Gesture("Join", (("variable", literal), ("clause", i)))
            longer = partial(self._with_clause, formula, i, (*clause, literal))
            yield Edit("add literal", f"{literal_text(literal)} joins {clause_text(clause)}", longer, gesture=gesture)

    def _edits_that_keep_widths(self, formula: Formula) -> Iterator[Edit]:
        """To a person, a clause has its different literals. They repeat to fill it."""

        def filled(i: int, literals: Iterable[int]) -> Fields:
            different = list(dict.fromkeys(literals))
            if len(different) > self.widths[-1]:
                raise InputError(f"a clause has at most {counted(self.widths[-1], 'literal')}, so first remove one")
            if not different:
                raise InputError("a clause needs a literal, so first join another one, or remove the clause")
            return self._with_clause(formula, i, self._of_legal_width(different))

        def without_variable(x: int) -> Fields:
            shorter = self._without_variable(formula, x, 0)[self.field]
            return self._fitted(shorter.variables, shorter.clauses)

        first = partial(self._fitted, max(formula.variables, 1), [*formula.clauses, (1,)])
        yield Edit("add clause", "a clause with x1 is added", first, gesture=Gesture("Add a clause"))
        for x in range(1, formula.variables + 1):
            moved, gesture = without("variable", formula.variables, x, first=1), removal("variable", x)
            yield Edit("remove variable", f"x{x} is removed", partial(without_variable, x), True, moved, gesture)
        for (i, clause), literal in product(enumerate(formula.clauses), _literals(formula.variables)):
            name, text = literal_text(literal), clause_text(clause)
            if literal in clause:
                rest, gesture = [other for other in clause if other != literal], removal("occurrence", (i, literal))
                yield Edit("remove literal", f"{name} leaves {text}", partial(filled, i, rest), True, gesture=gesture)
            else:
                gesture = Gesture("Join", (("variable", literal), ("clause", i)))
                yield Edit(
                    "add literal", f"{name} joins {text}", partial(filled, i, (*clause, literal)), gesture=gesture
                )

    def random(self, size: int, random: Random) -> Fields:
        """Few variables, or nearly all would be satisfiable. Half of the formulas have clauses of one width."""
        fewest = 2 if size > 3 else min(size, 1)
        n = random.randint(fewest, min(size, max(_MOST_RANDOM_VARIABLES, size // 2)))
        widths = random.choice([(2,), (3,), (3,), (1, 2, 2, 3), (2, 3), (1, 2, 3, 4)])
        return self._fitted(n, [_random_clause(n, random.choice(widths), random) for _ in range(size)])

    def structured(self, size: int, random: Random) -> Iterator[Fields]:
        for n in range(1, size):
            if 2**n in (size, size + 1):  # all clauses over n variables, or all but one
                yield self._fitted(n, list(product(*((x, -x) for x in range(1, n + 1))))[:size])
        if size > 1:  # x1 implies the last variable, by a chain. That is then asked to be true, or false.
            chain = [(1,), *((-x, x + 1) for x in range(1, size - 1))]
            yield self._fitted(size - 1, [*chain, (size - 1,)])
            yield self._fitted(size - 1, [*chain, (1 - size,)])
        if size > _WIDEST:
            yield from self._long_clauses(size)

    def _long_clauses(self, size: int) -> Iterator[Fields]:
        """Unit clauses fix the variables, so that the answer turns on single literals of one or two long clauses."""
        variables = range(1, size)
        for true in ([], *([x] for x in variables), variables):  # none, one, or all
            yield self._fitted(size - 1, [variables, *([x if x in true else -x] for x in variables)])
        variables = range(1, size - 1)
        for cut in variables[1:]:  # one clause holds by its first literals, and the other by its last
            units = [[x if x < cut else -x] for x in variables]
            yield self._fitted(size - 2, [variables, [-x for x in variables], *units])

    def hiding(self, instance: Draft, size: int, random: Random) -> Iterator[Fields]:
        """Setting the new variables one way satisfies the new clauses, so the answer stays."""
        n, clauses = self.of(instance).variables, self.of(instance).clauses
        true = [x * random.choice((1, -1)) for x in range(n + 1, size + 1)]
        yield self._fitted(size, clauses)
        if not (true and n and clauses):
            return
        some_clause = random.choice(clauses)
        room = size - len(clauses)

        def satisfied(count: int, *given: int) -> list[Clause]:
            """They are as wide as an old clause, since a problem may admit only one width."""
            needed = max(len(some_clause) - len(given), 1)
            pick = random.sample if needed <= len(true) else random.choices
            return [[*given, *pick(true, k=needed)] for _ in range(count)]

        yield self._fitted(size, [*clauses, *satisfied(room)])
        yield self._fitted(size, [*clauses, *satisfied(room // 2)])
        for sign in (1, -1):  # one old variable occurs very often
            yield self._fitted(size, [*clauses, *satisfied(room, sign * random.randint(1, n))])
        yield self._fitted(n, [*clauses, *random.choices(clauses, k=room)])
        forced = true[:room]  # one old clause gets many literals that are false
        longer = [[*clause, *(-x for x in forced)] if clause is some_clause else clause for clause in clauses]
        yield self._fitted(size, [*longer, *([x] for x in forced)])

    def classes(self, size: int) -> Sequence[Fields]:
        return _formulas(self, size)

    def covers(self, sizes: range) -> str:
        texts = [
            "literals in increasing order"
            if self.widths
            else f"clauses of up to {_WIDEST} literals, in increasing order"
        ]
        if sizes[-1] > _REPEATS_UP_TO:
            filled = ", except to fill it up" if self.widths else ""
            texts.append(f"from size {_REPEATS_UP_TO + 1}, no clause twice and no variable twice in a clause{filled}")
        if sizes[-1] > _ALL_DENSITIES_UP_TO:
            texts.append(f"from size {_ALL_DENSITIES_UP_TO + 1}, more clauses than variables")
        return "; ".join(texts)

    def renamed(self, instance: Draft, moved: dict[str, dict[Any, Any]]) -> Fields:
        placed = sorted(zip(moved["clause"].values(), self.of(instance).clauses, strict=True))
        clauses = [_in_order(_renamed(literal, moved["variable"]) for literal in clause) for _, clause in placed]
        return self._of(self.of(instance).variables, clauses)

    def sketch(self, instance: Draft, sketch: Sketch) -> None:
        """A node per literal and per clause. A literal that repeats joins its clause by a node with its count."""
        positive, negative, repeated, whole_clause = range(4)
        node = {}
        for x in self.items(instance, "variable"):
            node[x] = sketch.node(self.field, positive, name=(self.field, "variable", x))
            node[-x] = sketch.node(self.field, negative, to=[node[x]])
        for i, clause in enumerate(self.of(instance).clauses):
            literals = [
                node[literal] if count == 1 else sketch.node(self.field, repeated, count, to=[node[literal]])
                for literal, count in Counter(clause).items()
            ]
            sketch.node(self.field, whole_clause, to=literals, name=(self.field, "clause", i))


def _literals(n: int) -> list[int]:
    return [literal for x in range(1, n + 1) for literal in (x, -x)]


def _renamed(literal: int, to: Mapping[int, int]) -> int:
    return to[literal] if literal > 0 else -to[-literal]


def _in_order(literals: Iterable[int]) -> list[int]:
    return sorted(literals, key=lambda literal: (abs(literal), literal < 0))


def _random_clause(n: int, width: int, random: Random) -> Clause:
    """Its variables differ if there are enough."""
    pick = random.sample if width <= n else random.choices
    variables = pick(range(1, n + 1), k=width) if n else []
    return [x * random.choice((1, -1)) for x in variables]


def _clauses(shape: FormulaShape, n: int, may_repeat: bool) -> list[Clause]:
    """Those that are listed over n variables, shortest first."""
    widths = range(1 + max(shape.widths, default=_WIDEST))
    clauses: list[Clause] = [c for width in widths for c in combinations_with_replacement(_literals(n), width)]
    if not may_repeat:
        clauses = [clause for clause in clauses if len(set(map(abs, clause))) == len(clause)]
    if shape.widths:
        return list(dict.fromkeys(tuple(_in_order(shape._of_legal_width(clause))) for clause in clauses if clause))
    return clauses


@cache
def _formulas(shape: FormulaShape, size: int) -> list[Fields]:
    """One per isomorphism class. Those with m + 1 clauses are those with m, and any further clause."""
    may_repeat = size <= _REPEATS_UP_TO
    # Larger formulas have more clauses than variables, as every minimal unsatisfiable one does.
    most_variables = size if size <= _ALL_DENSITIES_UP_TO else size - 1
    found = []
    for n in range(most_variables + 1):
        clauses = _clauses(shape, n, may_repeat)
        level = [Formula(n)]
        for m in range(size + 1):
            if max(n, m) == size:
                found += [{shape.field: formula} for formula in level]
            if m < size:
                pairs = ((old.clauses, new) for old in level for new in clauses)
                longer = (Formula(n, [*old, new]) for old, new in pairs if may_repeat or new not in old)
                level = list(distinct(longer, lambda formula: shape.form({shape.field: formula})))
    return found
