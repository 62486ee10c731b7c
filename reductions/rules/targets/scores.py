"""Rules whose image is a BNSL instance: they write local scores, and their question gives the constraint and t."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from problems import Constraint, Entry, Gadget, InputError, Vertex
from problems.bnsl.scores import ParentSet, ScoreTable
from problems.errors import require_natural
from problems.frozen import FrozenMap
from problems.vertices import Fact, label, quoted
from reductions.rules.asking import Answers, Rule
from reductions.rules.matches import Reasons
from reductions.rules.patterns import Pattern, Writer, Written
from reductions.rules.placeholders import Placeholder, Tags


class RuleScores(Writer):
    """What a rule writes into, with `set` and `add`. It cannot be read, and a vertex exists once a rule mentions it."""

    def add(self, *vertices: Vertex) -> None:
        """Put these vertices into the image, whether or not anything else is said about them."""
        self._mention(*vertices)

    def set(self, child: Vertex, parents: Iterable[Vertex], score: int) -> None:
        """Let f_child(parents) = score ≥ 0. Where rules give one parent set several scores, the highest counts."""
        if isinstance(parents, str | Placeholder | Gadget):
            raise InputError(
                f"the parents of {quoted(child)} must be a set of vertices; put braces around a single one"
            )
        members = frozenset(parents)
        if child in members:
            raise InputError(f"vertex {quoted(child)} is its own parent")
        require_natural(score, f"a score of vertex {quoted(child)}")
        self.add(child, *sorted(members, key=label))
        if score:
            self._statements.append((child, members, score))


class ScorePattern(Pattern):
    writer = RuleScores

    def __init__(self, written: Written, placeholders: Sequence[Placeholder], tags: Tags) -> None:
        super().__init__(written, placeholders, tags)
        place = self.place
        self.entries = [(place[v], [place[u] for u in parents], score) for v, parents, score in written.statements]
        self.parent_count = sum(len(parents) for _, parents, _ in self.entries)


class Network:
    """The scores of an image while it is built."""

    def __init__(self) -> None:
        self._best: dict[Vertex, dict[ParentSet, int]] = defaultdict(dict)
        self._entries: list[Entry] = []

    def copy(
        self, pattern: ScorePattern, vertex_at: Mapping[int, Vertex], because: Reasons, switched: Mapping[Vertex, Fact]
    ) -> int:
        """Add the entries for one match, each with the `switched` parents too. Returns their size."""
        for place, parent_places, score in pattern.entries:
            child = vertex_at[place]
            parents = frozenset([*map(vertex_at.__getitem__, parent_places), *switched])
            best = self._best[child]
            if best.get(parents, 0) < score:
                best[parents] = score
            self._entries.append(Entry(child, parents, score, because, switched))
        return pattern.parent_count + len(pattern.entries) * (1 + len(switched))

    def finished(self, vertices: Iterable[Vertex], *, keep_outscored: bool) -> ScoreTable:
        table = ScoreTable({v: FrozenMap(self._best.get(v, ())) for v in vertices})
        table.entries = tuple(self._entries)
        has_repeats = len(table.entries) > sum(map(len, table.values()))
        if has_repeats and not keep_outscored:
            table.entries = tuple(entry for entry in table.entries if table[entry.child][entry.parents] == entry.score)
        return table


def constraint_and_threshold(
    answers: Answers[ScorePattern],
    questions: Sequence[Rule],
    sizes: Mapping[str, int],
    degenerate_threshold: int | None,
    network_size: int,
) -> tuple[Any, Any]:
    """Ask the question, and then each of its amendments. `Instance` checks what they return."""

    def ask(rule: Rule, offered: Mapping[str, object]) -> tuple[Any, Any]:
        answer = answers.value(rule, offered)
        if not (isinstance(answer, tuple) and len(answer) == 2):
            raise InputError(f"the rule {rule.name} must return the constraint and the threshold")
        return answer

    constraint, threshold = ask(questions[0], sizes)
    if degenerate_threshold is not None:
        threshold = degenerate_threshold
    for amendment in questions[1:]:
        if not isinstance(constraint, str | Constraint | None):
            break  # the instance then says what is wrong
        old = {"constraint": constraint, "threshold": threshold, "network_size": network_size}
        constraint, threshold = ask(amendment, {**sizes, **old})
    return constraint, threshold
