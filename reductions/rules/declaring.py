"""The words in which a construction is declared, and what each rule may ask for."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from inspect import Parameter
from math import comb
from typing import Any, NamedTuple, Self, TypeVar

from problems import InputError, Instance, Problem, Vertex
from problems.bnsl.scores import ScoreTable
from problems.errors import require_natural
from problems.local.media import Clauses, Edges, Memberships
from problems.shapes.anatomy import anatomy
from problems.shapes.parameter import is_local
from reductions.forecast import Counts, freeing_on_failure
from reductions.rules.asking import Answers, Known, Rule
from reductions.rules.budget import Budget
from reductions.rules.building import ScoreBuilder, StructureBuilder
from reductions.rules.counting import least_counts, least_structure
from reductions.rules.matches import ColoredSource, Kind, Source, has_unit_weights, source_type
from reductions.rules.targets.scores import ScorePattern, constraint_and_threshold
from reductions.rules.targets.structures import target_of
from reductions.rules.targets.writers import RuleFormula, RuleGraph

F = TypeVar("F", bound=Callable[..., Any])
_OF_AMENDMENTS = ("constraint", "threshold", "network_size")
_RESERVED = ("n", "m", "set_count", "colors", "color", "number", "classmates", *_OF_AMENDMENTS)


def _keep_vertex(graph: RuleGraph, v: Vertex) -> None:
    graph.add_vertex(v)


def _keep_variable(formula: RuleFormula, x: Vertex) -> None:
    formula.add_variable(x)


_KEEP_VERTEX = Rule("kept vertices", _keep_vertex, 2, "vertex")
_KEEP_VARIABLE = Rule("kept variables", _keep_variable, 2, "variable")


class Outline(NamedTuple):
    """What `prove` needs to know of rules."""

    rules: Sequence[Rule]
    questions: Sequence[Rule]
    degenerate: Sequence[Mapping[str, int]]
    whole: Callable[[Problem], ScoreTable]
    """From the instance with every fact, to all entries that any instance of its size has, with their provenance.

    Each pair of vertices counts as an edge, and as a non-edge too.
    """
    question: Callable[[Problem, int], Instance]
    """The constraint and t for the sizes of this instance, if it had so many facts."""
    common: Callable[[Problem], ScoreTable]
    """What the rules build whatever the facts are."""


class Rules:
    """A construction from `problem` to the problem `to`, or else to BNSL. Pass it to a `Reduction`, or call it.

    `problem` has a graph, a digraph, a formula or a set system. A network or a graph starts with the source's vertices,
    unless `keep_vertices` is False. A rule takes a writer and its match. The writer is a `RuleScores`, `RuleGraph`,
    `RuleFormula`, `RuleSets` or `RuleTerms`, whichever fits the target. By naming further arguments it may ask
    for the problem's parameter, `n`, `set_count` or `colors`; and with a match for `number`, `color` or `classmates`.
    `number` is the match's place among those of its kind, from 1. `classmates` are the other vertices of v's class.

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

    to: type[Problem] = Instance

    def __init__(self, problem: type[Problem], to: type[Problem] = Instance, *, keep_vertices: bool = True) -> None:
        self._source = source_type(problem)
        self.problem = problem
        if to is not Instance:  # else the state is that of a release without `to`, so a checkpoint's digest stays
            self.to = target_of(to).problem
            for shape in anatomy(problem).parameters:
                if shape.field in ("n", "number", *self._source.count_names):
                    raise InputError(
                        f"rename the field {shape.field} of {problem.__name__}: rules have that name already"
                    )
        self._keep_vertices = keep_vertices
        self._rules: tuple[Rule, ...] = ()
        self._questions: tuple[Rule, ...] = ()
        """The question, and then its amendments."""
        self._degenerate: tuple[tuple[dict[str, int], int], ...] = ()
        self._constants: dict[str, object] = {}
        self._known: Known | None = None
        self._is_chained = False

    def __init_subclass__(cls) -> None:
        raise InputError("Rules cannot be subclassed, as `prove` would not see what a subclass adds")

    # Declaring

    def once(self, rule: F) -> F:
        """Declare `rule(scores)`, which writes what every image has."""
        return self._declare(rule, "once", 1)

    def for_each_vertex(self, rule: F) -> F:
        """Declare `rule(scores, v)`, which is copied for each vertex."""
        return self._declare(rule, "vertex", 2)

    def for_each_edge(self, rule: F) -> F:
        """Declare `rule(scores, u, v)`, which is copied for each edge. `u` comes before `v` in the graph."""
        return self._declare(rule, "edge", 3)

    def for_each_non_edge(self, rule: F) -> F:
        """Declare `rule(scores, u, v)` for each non-adjacent `u` before `v`; with colours, only from two classes."""
        return self._declare(rule, "non_edge", 3)

    def for_each_arc(self, rule: F) -> F:
        """Declare `rule(image, u, v)`, which is copied for each arc from `u` to `v`."""
        return self._declare(rule, "arc", 3)

    def for_each_variable(self, rule: F) -> F:
        """Declare `rule(image, x)`, which is copied for each variable. `-x` is its negation."""
        return self._declare(rule, "variable", 2)

    def for_each_clause(self, rule: F) -> F:
        """Declare `rule(image, clause)` for each tuple of literals. It sees their signs, and which variables repeat."""
        return self._declare(rule, "clause", 2)

    def for_each_clique(self, order: int | str) -> Callable[[F], F]:
        """Declare `rule(scores, clique)` for each clique, as a tuple. `order` is a number, or a parameter's name."""
        return self._declare_sized("clique", order)

    def for_each_star(self, order: int | str) -> Callable[[F], F]:
        """Declare `rule(scores, star)` for each tuple of `order` vertices: a centre, then some of its neighbours."""
        return self._declare_sized("star", order)

    def for_each_element(self, rule: F) -> F:
        """Declare `rule(scores, u)`, which is copied for each element of the universe."""
        return self._declare(rule, "element", 2)

    def for_each_set(self, rule: F) -> F:
        """Declare `rule(scores, X)`, which is copied for each set."""
        return self._declare(rule, "set", 2)

    def for_each_membership(self, rule: F) -> F:
        """Declare `rule(scores, u, X)`, which is copied for each element `u` of each set `X`."""
        return self._declare(rule, "membership", 3)

    def parent_per_fact(self, of: Callable[..., Any]) -> Callable[[F], F]:
        """Declare `rule(v, u)`, which returns a parent or None. The entries that the rule `of` sets for `v` gain it.

        `u` is each neighbour of the vertex `v`, each set that holds the element `v`, or each element of the set `v`.
        """
        self._require_scores("parent_per_fact")
        extended = [rule for rule in self._rules if rule.function is of and rule.kind in ("vertex", "element", "set")]
        if len(extended) > 1:
            raise InputError(f"parent_per_fact extends one rule, but {_name(of)} is declared more than once")
        if not extended or extended[0].extends:
            raise InputError("parent_per_fact needs an earlier rule for each vertex, element or set")
        return lambda rule: self._declare(rule, extended[0].kind, 2, extends=extended[0].name)

    def question(self, rule: F) -> F:
        """Declare `rule()`, which returns the target's parameter, or for BNSL the constraint and t.

        It may also ask for `m`, the edges, clauses or memberships; and unless for BNSL, for `non_edges` and `isolated`.
        """
        if self._questions:
            raise InputError("these rules have a question already")
        self._questions = (Rule(_name(rule), rule, 0),)
        return rule

    def degenerate(self, *, threshold: int, **sizes: int) -> None:
        """Give another `threshold` to the instances with exactly these sizes, as in `size=1, n=0`. `n` is required."""
        self._require_scores("degenerate")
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

    def _declare(self, function: F, kind: Kind, leading: int, order: int | str = 0, extends: str = "") -> F:
        if kind not in self._source.kinds:
            raise InputError(f"an instance of {self.problem.name} has no {kind.replace('_', '-')} to match")
        self._require_open()
        name = _name(function)
        while any(rule.name == name for rule in self._rules):
            name += "'"
        self._rules += (Rule(name, function, leading, kind, order, extends),)
        self._known = None
        return function

    def _require_scores(self, word: str) -> None:
        if self.to is not Instance:
            raise InputError(f"`{word}` is for rules to BNSL, but these lead to {self.to.name}")

    def _require_open(self) -> None:
        if self._is_chained:
            raise InputError("a chain has copied these rules, and would miss this one; declare all before the +")

    # Variants

    def given(self, **constants: object) -> Self:
        """A copy whose rules may also ask for these values, by their names."""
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
        self._require_scores("amended")
        return self._with(_questions=(*self._questions, Rule(_name(rule), rule, 0)))

    def chained(self, amendment: Callable[..., Any]) -> Self:
        """As `amended`, for a chain of reductions. These rules then take no further rule, which the copy would miss."""
        self._is_chained = True
        return self.amended(amendment)

    def _with(self, **changes: object) -> Self:
        changed = copy(self)  # by way of __getstate__
        vars(changed).update(changes)
        return changed

    def __getstate__(self) -> dict[str, Any]:
        """A copy starts with no answers, as its rules may give others. Nor does use change a checkpoint's digest."""
        return vars(self) | {"_known": None, "_is_chained": False}

    # Building

    def __call__(self, instance: Problem) -> Any:
        """The image of a source instance."""
        if not has_unit_weights(instance):
            raise InputError("rules cannot see weights, so they take only instances in which every weight is 1")
        source = self._source(instance)
        if self.to is not Instance:
            return self._image(instance, source)
        sizes, m = source.sizes(), source.fact_count()
        if self.can_forecast:
            self._counts(sizes, m).require_within_limit()
        scores = freeing_on_failure(self._scores, source, self._rules)
        return Instance(scores, *self._question(sizes, m, len(scores)))

    def _image(self, instance: Problem, source: Source) -> Problem:
        if self.can_forecast:
            self.counts(
                Counts(len(source.vertices), source.fact_count(), parameter=source.parameter)
            ).require_within_limit()
        structure = freeing_on_failure(self.builder(instance).structure)
        parameter = self._parameter(source.sizes() | source.counts()) if self._questions else None
        return target_of(self.to).instance(structure, parameter)

    @property
    def declared(self) -> Sequence[Rule]:
        """All rules, and last the question."""
        return [*self._rules, *self._questions]

    def builder(self, instance: Problem) -> StructureBuilder:
        """If the target is not BNSL. What the image keeps of the source is written by a first rule."""
        target = target_of(self.to)
        kept = []
        if isinstance(target.medium, Clauses) and "variable" in self._source.kinds:
            kept = [_KEEP_VARIABLE]
        elif isinstance(target.medium, Edges) and "vertex" in self._source.kinds and self._keep_vertices:
            kept = [_KEEP_VERTEX]
        return StructureBuilder(self._source(instance), self._answers(), target, [*kept, *self._rules])

    def budget(self, sizes: Mapping[str, int]) -> Budget | None:
        """The question's linear form, if it has one. A number of colours is no symbol, but taken from `sizes`."""
        if not self._questions:
            return Budget({})
        has_colors = is_local(self.problem) and self.problem.local.values == "colors"  # type: ignore[attr-defined]
        plain = {name: sizes[name] for name in self._size_names if name != "n" and has_colors}
        symbols = [name for name in (*self._size_names, *self._source.count_names) if name not in plain]
        return self._answers().budget(self._questions[0], symbols, plain)

    def _parameter(self, sizes: Mapping[str, int]) -> Any:
        budget = None if None in sizes.values() else self.budget(sizes)
        return budget.value(sizes) if budget else self._answers().value(self._questions[0], sizes)

    @property
    def can_forecast(self) -> bool:
        """Do `Counts` describe both sides? They do not describe formulas or terms."""
        if self.to is Instance:
            return "variable" not in self._source.kinds
        return "vertex" in self._source.kinds and isinstance(target_of(self.to).medium, Edges | Memberships)

    def counts(self, source: Counts) -> Counts:
        """A lower bound on the image's sizes, for a chain in which the source is not built yet."""
        known = {"n": source.n, "set_count": source.set_count}
        sizes = {name: known.get(name, source.parameter) for name in self._size_names}
        if self.to is Instance:
            return self._counts(sizes, source.m, source.triangles)
        has_sets = isinstance(target_of(self.to).medium, Memberships)
        rules = [_KEEP_VERTEX, *self._rules] if self._keep_vertices and not has_sets else self._rules
        least = least_structure(rules, self._answers(), sizes, source, is_a_set_system=has_sets)
        budget = self.budget(sizes)
        counts = {**sizes, "m": source.m, "non_edges": comb(source.n, 2) - source.m, "isolated": source.isolated}
        return least._replace(parameter=max(budget.value(counts), 0) if budget else 0)

    def _counts(self, sizes: Mapping[str, int], m: int, triangles: int = 0) -> Counts:
        kept = sizes["n"] if self._keep_vertices else 0
        return least_counts(self._rules, self._answers(), sizes, m, triangles, kept)

    def _scores(self, source: Source, rules: Sequence[Rule]) -> ScoreTable:
        keep_vertices = self._keep_vertices and "variable" not in source.kinds
        return ScoreBuilder(source, self._answers(), keep_vertices=keep_vertices).scores(rules)

    def _question(self, sizes: Mapping[str, int], m: int, network_size: int) -> tuple[Any, Any]:
        """Of several degenerate cases that match, the first counts."""
        degenerate = next((t for case, t in self._degenerate if case.items() <= sizes.items()), None)
        return constraint_and_threshold(self._answers(), self._questions, {**sizes, "m": m}, degenerate, network_size)

    def _answers(self) -> Answers[Any]:
        if self._known is None:
            self.require_complete()
            self._known = Known()
        pattern_type: type[Any] = ScorePattern if self.to is Instance else target_of(self.to).pattern_type
        return Answers(self._known, self._constants, pattern_type)

    def outline(self) -> Outline:
        """The rules as data, and the images from which `prove` builds its formulas."""
        self.require_complete()

        def whole(fullest: Problem) -> ScoreTable:
            return self._scores(self._source(fullest, is_whole=True), self._rules)

        def common(instance: Problem) -> ScoreTable:
            return self._scores(self._source(instance), [rule for rule in self._rules if not rule.reads_facts])

        def question(instance: Problem, m: int) -> Instance:
            is_asked = any(rule.asks(["network_size"]) for rule in self._questions)
            # `prove` refuses rules whose facts add vertices, so what is common has the size of every image.
            network_size = len(common(instance)) if is_asked else 0
            return Instance({}, *self._question(self._source(instance).sizes(), m, network_size))

        return Outline(self._rules, self._questions, [case for case, _ in self._degenerate], whole, question, common)

    # What rules may ask for

    @property
    def _size_names(self) -> list[str]:
        return [*(shape.field for shape in anatomy(self.problem).parameters), *self._source.size_names]

    def require_complete(self) -> None:
        """Raise `InputError` unless there is a question, and each rule asks only for what it can have."""
        has_parameter = self.to is Instance or bool(anatomy(self.to).parameters)
        if has_parameter and not self._questions:
            gives = "the constraint and the threshold" if self.to is Instance else f"the parameter of {self.to.name}"
            raise InputError(f"the rules have no @rules.question, which gives {gives}")
        if self._questions and not has_parameter:
            raise InputError(f"{self.to.name} has no parameter, so leave out the question")
        for rule in (*self._rules, *self._questions):
            _require_signature(rule, [*self._size_names, *self._constants, *self._further_names(rule)])

    def _further_names(self, rule: Rule) -> list[str]:
        """What this rule may ask for, besides the sizes and the constants."""
        if rule.leading == 0 and self.to is not Instance:
            return list(self._source.count_names)
        if rule.leading == 0:  # the question, or an amendment
            return ["m"] if rule is self._questions[0] else ["m", *_OF_AMENDMENTS]
        if rule.kind == "once":
            return []
        is_colored = self._source is ColoredSource
        if rule.extends:
            return ["color"] if is_colored else []
        if not is_colored:
            return ["number"]
        return ["number", "color", "classmates"] if rule.kind == "vertex" else ["number", "color"]


@dataclass(frozen=True)
class Amendment:
    """A construction from BNSL to BNSL that keeps the scores. Rules that it follows in a chain stay rules."""

    question: Callable[[int, int | None], tuple[Any, Any]]
    """From the number of vertices and t, to the new constraint and t."""

    def __call__(self, source: Instance) -> Instance:
        return Instance(source.scores, *self.question(len(source.scores), source.threshold))


def _require_signature(rule: Rule, offered: Sequence[str]) -> None:
    positional = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
    leading = [own.name for own in rule.parameters[: rule.leading] if own.kind in positional]
    if len(leading) < rule.leading or any(name in offered or name in _RESERVED for name in leading):
        wanted = "what it writes into" if rule.kind == "once" else "what it writes into, and its match"
        if rule.extends:
            wanted = "its two ends"
        raise InputError(f"the rule {rule.name} must start with {rule.leading} arguments of its own: {wanted}")
    for asked in rule.parameters[rule.leading :]:
        keeps_its_default = asked.default is not asked.empty and asked.name not in _RESERVED
        if asked.name not in offered and not keeps_its_default:
            raise InputError(f"the rule {rule.name} asks for `{asked.name}`, but can have {', '.join(offered)}")


def _name(function: Callable[..., Any]) -> str:
    function = getattr(function, "func", function)  # a partial has no name of its own
    return str(getattr(function, "__name__", "rule"))
