"""Gadgets from Clique and its kin to BNSL: a few entries per edge and per vertex, each with the score 1."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations, permutations, product
from typing import Any, NamedTuple

from problems import Constraint, Instance
from problems.shapes.anatomy import anatomy
from verify.finder.writing import closing_lines, expression, file_text, function

MOST_ENTRIES = 3
_PER_KIND = 2
EDGE, VERTEX, ONCE, PAIR = "abcd", "pqrs", "xyzh", "wkmn"  # the roles of new vertices, by what they are for
Entry = tuple[str, str]
"""A child and its parents, one letter each. The source's vertices are u and v."""


class Roles(NamedTuple):
    """How many new vertices there are: per edge, per vertex, once, and per pair of colours."""

    edge: int
    vertex: int
    once: int
    pair: int

    def letters(self) -> list[str]:
        return [roles[:number] for roles, number in zip((EDGE, VERTEX, ONCE, PAIR), self, strict=True)]


class Gadgets(NamedTuple):
    roles: Roles
    of_edge: tuple[Entry, ...]
    of_vertex: tuple[Entry, ...]
    per_pair: int
    per_member: int
    """t is so many times C(ℓ, 2), and so many times ℓ."""


def candidates(new: int, *, is_colored: bool) -> list[Gadgets]:
    """With exactly so many new vertices, fewest entries first. Of those that differ only in their names, one."""
    found = []
    for roles in (Roles(*numbers) for numbers in product(range(new + 1), repeat=4) if sum(numbers) == new):
        if roles.pair and not is_colored:
            continue
        per_edge, per_vertex, once, per_pair = roles.letters()
        ways = [_entries("uv" + per_edge + per_pair + once), _entries("v" + per_vertex + once)]
        seen: set[tuple[tuple[Entry, ...], ...]] = set()
        for counts in product(range(1, _PER_KIND + 1), range(_PER_KIND + 1)):
            for of_edge, of_vertex in product(*map(combinations, ways, counts)) if sum(counts) <= MOST_ENTRIES else ():
                if _is_worth_trying(roles, of_edge, of_vertex) and (of_edge, of_vertex) not in seen:
                    seen.update(_renamed(roles, of_edge, of_vertex))
                    for amounts in product(range(1, len(of_edge) + 1), range(len(of_vertex) + 1)):
                        found.append(Gadgets(roles, of_edge, of_vertex, *amounts))
    return sorted(found, key=lambda gadgets: (len(gadgets.of_edge) + len(gadgets.of_vertex), _parent_count(gadgets)))


def _parent_count(gadgets: Gadgets) -> int:
    return sum(len(parents) for _, parents in (*gadgets.of_edge, *gadgets.of_vertex))


def _entries(letters: str) -> list[Entry]:
    """The hub takes no parents: it could score only once."""
    sets = ["".join(sorted(parents)) for size in range(1, len(letters)) for parents in combinations(letters, size)]
    return [(child, parents) for child in letters if child not in ONCE for parents in sets if child not in parents]


def _is_worth_trying(roles: Roles, of_edge: Sequence[Entry], of_vertex: Sequence[Entry]) -> bool:
    """Each new vertex is in some entry, and those of an edge name both its ends."""
    in_edge, in_vertex = (
        {letter for child, parents in own for letter in child + parents} for own in (of_edge, of_vertex)
    )
    return in_edge >= set("uv") and in_edge | in_vertex >= set("".join(roles.letters()))


def _renamed(
    roles: Roles, of_edge: Sequence[Entry], of_vertex: Sequence[Entry]
) -> Iterator[tuple[tuple[Entry, ...], ...]]:
    groups = roles.letters()
    for orders in product(*map(permutations, groups)):
        to = dict(zip("".join(groups), chain.from_iterable(orders), strict=True))
        for ends in ({}, {"u": "v", "v": "u"}):
            for edge_order, vertex_order in product(permutations(of_edge), permutations(of_vertex)):
                yield _translated(edge_order, to | ends), _translated(vertex_order, to)


def _translated(entries: Sequence[Entry], to: Mapping[str, str]) -> tuple[Entry, ...]:
    return tuple([(to.get(child, child), "".join(sorted(to.get(p, p) for p in parents))) for child, parents in entries])


def network_text(problem: Any, constraint: Constraint, gadgets: Gadgets, budget: Sequence[int], *, least: int) -> str:
    """The file. It takes the values of ℓ from `least` on."""
    is_colored = anatomy(problem).is_colored
    size = "colors" if is_colored else anatomy(problem).parameter_field
    of_pair = "edge(u, v)"
    spelled = {role: f'Gadget("{role}", {of_pair})' for role in EDGE} | {
        role: f'Gadget("{role}", v)' for role in VERTEX
    }
    spelled |= {role: f'Gadget("{role}")' for role in ONCE} | {
        role: f'Gadget("{role}", color[u], color[v])' for role in PAIR
    }

    def body(entries: Sequence[Entry]) -> list[str]:
        roles = sorted({letter for child, parents in entries for letter in child + parents} & spelled.keys())
        lines = [f"{role} = {spelled[role]}" for role in roles]
        return lines + [f"scores.set({child}, {{{', '.join(parents)}}}, 1)" for child, parents in entries]

    kind = "edge" if problem.facts_help else "non_edge"
    lines = [f"rules = Rules({problem.__name__})"]
    lines += function(
        f"for_each_{kind}",
        f"{kind}_gadget",
        ["scores", "u", "v", *["color"] * bool(gadgets.roles.pair)],
        body(gadgets.of_edge),
    )
    lines += function("for_each_vertex", "vertex_gadget", ["scores", "v"], body(gadgets.of_vertex))
    names = (f"comb({size}, 2)", size, "")
    k = expression(zip(names, budget, strict=True))
    t = expression(zip(names, (gadgets.per_pair, gadgets.per_member, 0), strict=True))
    lines += function(
        "question", "question", [size], [f'return f"{constraint.shape[:-2]}{{{k}}}{constraint.deletion}", {t}']
    )
    requires = ""
    if least:
        parameter = "len(source.classes)" if is_colored else f"source.{size}"
        requires = f'requires={{"ℓ ≥ {least}": lambda source: {parameter} >= {least}}}'
    elif not gadgets.per_member:
        lines += [
            "",
            "",
            "# For ℓ = 1, t is 0, which would make a yes of the graph without vertices.",
            f"rules.degenerate({size}=1, n=0, threshold=1)",
        ]
    closing = closing_lines(problem, Instance, constraint.shape, requires)
    return file_text([problem, Instance], constraint.shape, [*lines, *closing])
