"""Where a search for a witness has failed, and how gadgets and rows are put in words."""

from collections.abc import Hashable, Sequence
from itertools import count

from problems.local.declaration import Value
from problems.local.structure import Solution
from problems.support.wording import braces
from reductions.pieces.labels import text_of
from verify.lemma.outline import Outline, Part
from verify.lemma.templates import Match, letters_of, name_in


class NoWitness(Exception):
    """That shows nothing. The `match` and the `row` are where to look for a counterexample."""

    def __init__(self, reason: str, match: Match | None = None, row: Sequence[Value] = ()) -> None:
        super().__init__(reason)
        self.match, self.row = match, row


def match_text(match: Match) -> str:
    letters = letters_of(match.kind, match.site_count)
    parts = [letters[part - 1] if part > 0 else f"¬{letters[-part - 1]}" for part in match.parts]
    if match.kind == "clause":
        return f"the clause ({' ∨ '.join(parts)})"
    if match.kind == "once":
        return "the hub"
    return f"the {match.kind.replace('_', '-')} {('→' if match.kind == 'arc' else '–').join(parts)}"


def gadget_text(part: Part) -> str:
    return "the hub" if part.match.kind == "once" else f"the gadget of {match_text(part.match)}"


def row_text(match: Match, row: Sequence[Value]) -> str:
    letters = letters_of(match.kind, match.site_count)
    return ", ".join(f"{letter} = {text_of(value)}" for letter, value in zip(letters, row, strict=True))


def site_texts(part: Part, letter: str = "") -> dict[Hashable, str]:
    """A different one for each site of the gadget, its border included. `letter` is for a site's, if not the usual."""
    letters = [letter] if letter else letters_of(part.match.kind, part.match.site_count)
    return _primed({site: name_in(site).spelled(letters) for site in part.structure.sites})


def key_texts(outline: Outline, part: Part, letter: str = "") -> dict[Hashable, str]:
    """A different one for each key of the gadget's solutions."""
    texts = site_texts(part, letter)
    if not outline.target.declared.sites_are_edges:
        return {key: texts[key] for key in part.deciders(outline.target)}
    joint = "→" if outline.target.medium.is_directed else "–"
    return _primed({link.ends: joint.join(texts[end] for end in link.ends) for link in part.structure.links})


def _primed(texts: dict[Hashable, str]) -> dict[Hashable, str]:
    unique: dict[Hashable, str] = {}
    for key, text in texts.items():
        unique[key] = next(primed for primed in (text + "'" * i for i in count()) if primed not in unique.values())
    return unique


def solution_text(outline: Outline, part: Part, solution: Solution) -> str:
    """If the values are True and False, it lists what is true."""
    texts = key_texts(outline, part)
    if outline.target.is_boolean:
        return braces(texts[key] for key, value in solution.items() if value)
    return braces(f"{texts[key]}: {text_of(value)}" for key, value in solution.items())
