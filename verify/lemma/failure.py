"""Where a search for a witness has failed, and how gadgets and rows are put in words."""

from collections.abc import Hashable, Sequence

from problems.local.declaration import Value
from problems.local.structure import Solution
from problems.vertices import unique_names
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


def site_texts(part: Part) -> dict[Hashable, str]:
    """A different one for each site of the gadget, its border included."""
    letters = letters_of(part.match.kind, part.match.site_count)
    return unique_names_of({site: name_in(site).spelled(letters) for site in part.structure.sites})


def unique_names_of(texts: dict[Hashable, str]) -> dict[Hashable, str]:
    numbered = {site: _Text(text) for site, text in texts.items()}
    unique = unique_names(numbered.values())
    return {site: unique[text] for site, text in numbered.items()}


class _Text:
    """Equals only itself, so that `unique_names` primes the second of two."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def key_texts(outline: Outline, part: Part) -> dict[Hashable, str]:
    """A different one for each key of the gadget's solutions."""
    texts = site_texts(part)
    if not outline.target.declared.sites_are_edges:
        return {key: texts[key] for key in part.deciders(outline.target)}
    joint = "→" if outline.target.medium.is_directed else "–"
    return unique_names_of({link.ends: joint.join(texts[end] for end in link.ends) for link in part.structure.links})


def solution_text(outline: Outline, part: Part, solution: Solution, letter: str = "") -> str:
    """`letter` is that of the site whose gadget it is, if not the usual one."""
    texts = key_texts(outline, part)
    if letter and not outline.target.declared.sites_are_edges:
        texts = {key: name_in(key).spelled([letter]) for key in texts}
    if outline.target.is_boolean:
        return "{" + ", ".join(texts[key] for key, value in solution.items() if value) + "}"
    return "{" + ", ".join(f"{texts[key]}: {text_of(value)}" for key, value in solution.items()) + "}"
