"""What a model tells its author: the `usage` of each kind of unknown, what to write instead, and its complaints."""

import linecache
from collections.abc import Callable, Container, Iterable
from numbers import Integral, Real

from problems.errors import InputError
from problems.model.items import is_truth_value
from problems.model.slips.unknown import Unknown, refusal

MODEL = (
    "the model, whose words are subset, choice, integer, order, assignment, path, cycle, helper, any, all, distinct, "
    "sum, max, min, pick, require, at_most, at_least, exactly, connected, acyclic, minimize, maximize"
)
NUMBER = (
    "an unknown number, which takes +, -, *, abs, and comparisons in brackets, as in (x < 1) | (x > 2). "
    "For min, max and values[x], write m.min, m.max and m.pick(values, x). "
    "For / or %, list the cases, as in m.sum(f(k) * (x == k) for k in range(n))"
)
CONDITION = (
    "a condition, which takes &, |, ^, ~, == and a.implies(b), and counts as 1 or 0 in a sum. "
    "For min and max, write m.all and m.any; for a if c else b, write a * c + b * ~c. "
    "A loop over a subset gives such conditions; for the items, write `for v in items`, and subset[v]"
)
SUBSET = (
    "a subset, which is asked and compared item by item, as in s[v] & ~t[v] or s[v] == t[v]. "
    "Its size is m.sum(s), its weight s.weight(weights), and its complement ~s"
)
CHOSEN = (
    "the value of a choice, which takes == and != only, in brackets, as in (c[u] == 1) | (c[u] != c[v]). "
    "It is a number only if all values are integers; otherwise write m.pick(numbers, c[v]) with a dict"
)
CHOICE = "a choice, which is asked item by item, as in c[v] == value or m.any(c[v] != d[v] for v in items)"
ORDER = "an order, which is asked by o.position[item], o.at[place] == item or o.before(a, b)"
ASSIGNMENT = "an assignment, which is asked literal by literal, as in a[-3] or m.sum(a[x] for x in range(1, n + 1))"
ROUTE = (
    "a route, which is asked by its subsets: p.visits[v], p.uses[u, v], p.first[v], p.last[v] or m.sum(p.uses). "
    "Two differ in an edge if m.any(p.uses[e] != q.uses[e] for e in graph.edges)"
)

NO_PRODUCT = (
    "a model cannot multiply two unknowns that both come from m.integer; make one a choice among integers, "
    "or list the cases, as in (x == k).implies(k * y <= bound) for each k"
)
TOO_DEEP = (
    "this model's conditions nest too deeply; join many with m.all, m.any or m.sum, "
    "and for a long chain of ^, require m.sum(conditions) == 2 * half + 1 with half = m.integer(0, n)"
)


def no_condition(given: object) -> InputError:
    if isinstance(given, Unknown):
        found = given.usage
    elif isinstance(given, Iterable) and not isinstance(given, str):
        found = f"{type(given).__name__}; join several with m.all(...) or m.any(...)"
    elif isinstance(given, Integral):
        found = "int; write n != 0 for a number, `not` for ~ on a plain value, and brackets as in (x == 1) & b"
    else:
        found = f"{type(given).__name__}; write a comparison, or something like subset[item]"
    return refusal(f"a model expected a condition, but got {found}")


def no_integer(given: object) -> InputError:
    if isinstance(given, Unknown):
        found = given.usage
    elif isinstance(given, Iterable) and not isinstance(given, str):
        found = f"{type(given).__name__}; add several up with m.sum(...), or take them one by one"
    else:
        found = f"{type(given).__name__}; for x == S / 2, write 2 * x == S"
    return refusal(f"a model computes with integers, but got {found}")


def plain_text(complaint: object) -> str:
    if isinstance(complaint, Unknown) or is_truth_value(complaint):
        raise refusal("a requirement takes one condition and a text; join several with &, | or m.all")
    return str.__str__(str(complaint)) if complaint else ""  # a plain copy, in case it is an unknown's Text


def count_text(complaint: object, fault: str, bound: object) -> str:
    return plain_text(complaint) or f"{fault} {'the bound' if isinstance(bound, Unknown) else bound} are chosen"


def failing_line(file: str, number: int) -> str:
    code = linecache.getline(file, number).strip()
    return f"the requirement in line {number} of the model fails" + (f": {code}" if code else "")


def plausibility(offered: Iterable[object], names: list[Container[object]]) -> Callable[[object], bool]:
    """A test of what a choice is compared with. Among numbers, the text "0" is a slip.

    The `names` in an instance may mix types, so each of them passes.
    """
    kinds = set(map(_kind, offered))

    def is_plausible(other: object) -> bool:
        is_name = any(other in group for group in names)
        return is_name or other is None or not kinds or _kind(other) in kinds

    return is_plausible


def _kind(value: object) -> type:
    """Values of different kinds are never equal."""
    if isinstance(value, Real) or is_truth_value(value):
        return Real
    return next((kind for kind in (str, tuple, frozenset) if isinstance(value, kind)), type(value))
