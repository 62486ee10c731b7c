"""The words in which a gadget is declared."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from inspect import Parameter
from typing import Any, NamedTuple, Self, TypeVar

from problems import Constraint, InputError, Instance, Problem
from problems.bnsl.scores import ScoreTable
from problems.errors import require_natural
from problems.shapes.anatomy import anatomy
from reductions.forecast import Counts, freeing_on_failure
from reductions.rules.asking import Answers, Known, Rule
from reductions.rules.building import Builder
from reductions.rules.counting import least_counts
from reductions.rules.matches import ColoredSource, Kind, Source, source_type

F = TypeVar("F", bound=Callable[..., Any])
_OF_AMENDMENTS = ("constraint", "threshold", "network_size")
_RESERVED = ("n", "m", "set_count", "colors", "color", "number", "classmates", *_OF_AMENDMENTS)


class Outline(NamedTuple):
    rules: Sequence[Rule]
    questions: Sequence[Rule]
    degenerate: Sequence[Mapping[str, int]]
    whole: Callable[[Problem], ScoreTable]
    """From the instance with every fact, to all entries that any instance of its size has, with their reasons."""
    question: Callable[[Problem, int], Instance]
    """The constraint and t for the sizes of this instance, if it had so many facts."""
    common: Callable[[Problem], ScoreTable]
    """What the rules build whatever the facts are."""


class Rules:
    """A construction from `problem` to BNSL. Pass it to a Reduction in place of a function.

    The network starts with the source's vertices or elements, unless `keep_vertices` is False.

    >>> from problems import Graph, HamiltonianPath
    >>> rules = Rules(HamiltonianPath)
    >>> @rules.for_each_edge
    ... def follows(scores, u, v):
    ...     scores.set(v, {u}, 1)
    >>> @rules.question
    ... def question(n):
    ...     return "skeleton:degree=2", n - 1
    >>> rules(HamiltonianPath(Graph("ab", ["ab"]))).scores
    {'a': {}, 'b': {frozenset({'a'}): 1}}
    """

    def __init__(self, problem: type[Problem], *, keep_vertices: bool = True) -> None:
        self._source = source_type(problem)
        self.problem, self._keep_vertices = problem, keep_vertices
        self._rules: tuple[Rule, ...] = ()
        self._questions: tuple[Rule, ...] = ()
        """The question, and then its amendments."""
        self._degenerate: tuple[tuple[dict[str, int], int], ...] = ()
        self._constants: dict[str, Any] = {}
        self._known: Known | None = None
        self._is_chained = False

    def __init_subclass__(cls) -> None:
        raise InputError("Rules cannot be subclassed, as `prove` would not see what a subclass adds")

    # Declaring

    def once(self, rule: F) -> F:
        """rule(scores), for what every image has."""
        return self._declare(rule, "once", 1)

    def for_each_vertex(self, rule: F) -> F:
        """rule(scores, v)"""
        return self._declare(rule, "vertex", 2)

    def for_each_edge(self, rule: F) -> F:
        """rule(scores, u, v), where u comes before v in the graph."""
        return self._declare(rule, "edge", 3)

    def for_each_non_edge(self, rule: F) -> F:
        """rule(scores, u, v), where u comes before v. In a coloured graph, they have different colours."""
        return self._declare(rule, "non_edge", 3)

    def for_each_clique(self, order: int | str) -> Callable[[F], F]:
        """rule(scores, clique), for a tuple of `order` vertices. That is a number, or the name of a parameter."""
        return self._declare_sized("clique", order)

    def for_each_star(self, order: int | str) -> Callable[[F], F]:
        """rule(scores, star), for a tuple of `order` vertices: any vertex, and then some of its neighbours."""
        return self._declare_sized("star", order)

    def for_each_element(self, rule: F) -> F:
        """rule(scores, u)"""
        return self._declare(rule, "element", 2)

    def for_each_set(self, rule: F) -> F:
        """rule(scores, X)"""
        return self._declare(rule, "set", 2)

    def for_each_membership(self, rule: F) -> F:
        """rule(scores, u, X), where the set X holds the element u."""
        return self._declare(rule, "membership", 3)

    def parent_per_fact(self, of: Callable[..., Any]) -> Callable[[F], F]:
        """rule(v, u) returns a parent, or None. Each entry that `of` sets for v gains it if u is a neighbour of v.

        In a set system, u is a set that holds the element v, or an element of the set v.
        """
        extended = [rule for rule in self._rules if rule.function is of and rule.kind in ("vertex", "element", "set")]
        if not extended or extended[0].extends:
            raise InputError("parent_per_fact needs an earlier rule for each vertex, element or set")
        return lambda rule: self._declare(rule, extended[0].kind, 2, extends=extended[0].name)

    def question(self, rule: F) -> F:
        """rule() returns the constraint and the threshold t."""
        if self._questions:
            raise InputError("these rules have a question already")
        self._questions, self._known = (Rule(_name(rule), rule, 0),), None
        return rule

    def degenerate(self, *, threshold: int, **sizes: int) -> None:
        """The instances with exactly these sizes get another threshold."""
        if "n" not in sizes or not set(sizes) <= set(self._size_names):
            raise InputError(f"a degenerate case gives n, and may give others of {self._size_names}")
        for name, value in (sizes | {"threshold": threshold}).items():
            require_natural(value, f"{name} of a degenerate case")
        self._require_open()
        self._degenerate += ((sizes, threshold),)

    def _declare_sized(self, kind: Kind, order: int | str) -> Callable[[F], F]:
        if order not in self._size_names and not (type(order) is int and order >= 0):
            raise InputError(f"for_each_{kind} needs the {kind}s' order: a number, or one of {self._size_names}")
        return lambda rule: self._declare(rule, kind, 2, order=order)

    def _declare(self, function: F, kind: Kind, leading: int, **more: Any) -> F:
        if kind not in self._source.kinds:
            raise InputError(f"an instance of {self.problem.name} has no {kind.replace('_', '-')} to match")
        self._require_open()
        name = _name(function)
        while any(rule.name == name for rule in self._rules):
            name += "'"
        self._rules, self._known = (*self._rules, Rule(name, function, leading, kind, **more)), None
        return function

    def _require_open(self) -> None:
        if self._is_chained:
            raise InputError("a chain has copied these rules, and would miss this one; declare all before the +")

    # Variants

    def given(self, **constants: Any) -> Self:
        """A copy whose rules may also ask for these values."""
        if taken := constants.keys() & {*self._size_names, *_RESERVED}:
            raise InputError(f"`{min(taken)}` comes from the instance, so it cannot be given")
        return self._with(_constants=self._constants | constants)

    def replacing(self, **functions: Callable[..., Any]) -> Self:
        """A copy in which the rules of these names are other functions."""
        if unknown := functions.keys() - {rule.name for rule in (*self._rules, *self._questions)}:
            raise InputError(f"there is no rule {min(unknown)} to replace")

        def replaced(rules: tuple[Rule, ...]) -> tuple[Rule, ...]:
            return tuple(replace(rule, function=functions.get(rule.name, rule.function)) for rule in rules)

        return self._with(_rules=replaced(self._rules), _questions=replaced(self._questions))

    def amended(self, rule: Callable[..., Any]) -> Self:
        """A copy with another question: `rule` is one that may also ask for the old `constraint` and `threshold`.

        It may ask for `network_size` too, the number of the image's vertices.
        """
        return self._with(_questions=(*self._questions, Rule(_name(rule), rule, 0)))

    def chained(self, amendment: Callable[..., Any]) -> Self:
        """For `Reduction.__add__`."""
        self._is_chained = True
        return self.amended(amendment)

    def _with(self, **changes: Any) -> Self:
        changed = copy(self)
        vars(changed).update(changes)
        return changed

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_known": None, "_is_chained": False}

    # Building

    def __call__(self, instance: Problem) -> Instance:
        source = self._source(instance)
        sizes, m = source.sizes(), source.fact_count()
        self._counts(sizes, m).require_within_limit()
        scores = freeing_on_failure(self._scores, source, self._rules)
        return Instance(scores, *self._question(sizes, m, len(scores)))

    def counts(self, source: Counts) -> Counts:
        """For a chain, in which the source is a shipped problem that is not built yet."""
        known = {"n": source.n, "set_count": source.set_count}
        sizes = {name: known.get(name, source.parameter) for name in self._size_names}
        return self._counts(sizes, source.m, source.triangles)

    def _counts(self, sizes: Mapping[str, int], m: int, triangles: int = 0) -> Counts:
        return least_counts(self._rules, self._answers(), sizes, m, triangles, keep_vertices=self._keep_vertices)

    def _scores(self, source: Source, rules: Sequence[Rule]) -> ScoreTable:
        return Builder(source, self._answers(), keep_vertices=self._keep_vertices).scores(rules)

    def _question(self, sizes: Mapping[str, int], m: int, network_size: int) -> tuple[Any, Any]:
        answers, values = self._answers(), {**sizes, "m": m}
        constraint, threshold = answers.question(self._questions[0], values)
        threshold = next((t for case, t in self._degenerate if case.items() <= sizes.items()), threshold)
        for rule in self._questions[1:]:
            if not isinstance(constraint, str | Constraint | None):
                break  # the instance then says what is wrong
            old = {"constraint": constraint, "threshold": threshold, "network_size": network_size}
            constraint, threshold = answers.question(rule, {**values, **old})
        return constraint, threshold

    def _answers(self) -> Answers:
        if self._known is None:
            self.require_complete()
            self._known = Known()
        return Answers(self._known, self._constants)

    def outline(self) -> Outline:
        """For `prove`."""
        self.require_complete()

        def whole(fullest: Problem) -> ScoreTable:
            return self._scores(self._source(fullest, is_whole=True), self._rules)

        def common(instance: Problem) -> ScoreTable:
            return self._scores(self._source(instance), [rule for rule in self._rules if not rule.reads_facts])

        def question(instance: Problem, m: int) -> Instance:
            is_asked = any(rule.asks(["network_size"]) for rule in self._questions)
            network_size = len(common(instance)) if is_asked else 0
            return Instance({}, *self._question(self._source(instance).sizes(), m, network_size))

        return Outline(self._rules, self._questions, [case for case, _ in self._degenerate], whole, question, common)

    # What rules may ask for

    @property
    def _size_names(self) -> list[str]:
        return [*(shape.field for shape in anatomy(self.problem).parameters), *self._source.size_names]

    def require_complete(self) -> None:
        if not self._questions:
            raise InputError("the rules have no @rules.question, which gives the constraint and the threshold")
        for rule in (*self._rules, *self._questions):
            offered = [*self._size_names, *self._constants, *self._further(rule)]
            leading = [p.name for p in rule.parameters[: rule.leading] if p.kind <= Parameter.POSITIONAL_OR_KEYWORD]
            if len(leading) < rule.leading or not {*offered, *_RESERVED}.isdisjoint(leading):
                first = "its two ends" if rule.extends else "`scores`" + " and its match" * (rule.kind != "once")
                raise InputError(f"the rule {rule.name} must start with {rule.leading} arguments of its own: {first}")
            for asked in rule.parameters[rule.leading :]:
                if asked.name not in offered and (asked.default is asked.empty or asked.name in _RESERVED):
                    raise InputError(f"the rule {rule.name} asks for `{asked.name}`, but can have {', '.join(offered)}")

    def _further(self, rule: Rule) -> list[str]:
        if rule.leading == 0:
            return ["m"] if rule is self._questions[0] else ["m", *_OF_AMENDMENTS]
        if rule.kind == "once":
            return []
        colored = ["color", *["classmates"] * (rule.kind == "vertex" and not rule.extends)]
        return ["number"] * (not rule.extends) + colored * (self._source is ColoredSource)


@dataclass(frozen=True)
class Amendment:
    """A construction from BNSL to BNSL that keeps the scores. Rules that it follows in a chain stay rules."""

    question: Callable[[int, int | None], tuple[Any, Any]]
    """From the number of vertices and t, to the new constraint and t."""

    def __call__(self, source: Instance) -> Instance:
        return Instance(source.scores, *self.question(len(source.scores), source.threshold))


def _name(function: Callable[..., Any]) -> str:
    return str(getattr(getattr(function, "func", function), "__name__", "rule"))
