"""A part of an instance, with terminals where the rest attaches."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from problems import InputError, Problem, Vertex
from problems.local.form import Form, form_of
from problems.local.media import Clauses
from problems.local.structure import Element, Solution, Structure
from problems.shapes.anatomy import anatomy
from problems.support.wording import shortened
from problems.vertices import label, quoted


@dataclass(frozen=True)
class Piece:
    form: Form
    structure: Structure
    terminals: tuple[Vertex, ...]
    """They are sites."""

    @property
    def colors(self) -> int | None:
        return len(self.form.costs) if self.form.has_colors else None

    def instance(self) -> Problem:
        """The piece alone, which asks for its optimum, or with colours for a colouring."""
        instance: Problem = self.form.medium.instance(self.structure, self.colors)
        return instance

    def own_cost(self, values: Iterable[Any]) -> int:
        """Of the terminals, if they have these values."""
        pairs = zip(self.terminals, values, strict=True)
        return sum(self.structure.sites[t] * self.form.costs[value] for t, value in pairs if value is not None)


def piece_of(instance: Problem, terminals: Iterable[Vertex]) -> Piece:
    """Raises InputError unless the problem is local, and the terminals are different sites of the instance."""
    if not isinstance(instance, Problem):
        raise InputError(f"a piece is an instance of a problem, not a {type(instance).__name__}")
    form = form_of(type(instance), anatomy(type(instance)).parameter(instance))
    structure = form.medium.structure(instance)
    return Piece(form, structure, named_sites(form, structure.sites, terminals))


def named_sites(form: Form, sites: Iterable[Vertex], names: Iterable[Vertex]) -> tuple[Vertex, ...]:
    """A site may also be named by its text, a variable as x3, and an element or a set as `element:a` or `set:a`."""
    if not isinstance(names, Iterable):
        raise InputError(f"the terminals are a list of names, not {str(names)[:40]!r}")
    listed = list(sites)
    found: dict[Vertex, None] = {}
    for name in names:
        fitting = [site for site in listed if site == name] if not isinstance(name, str) else []
        fitting = fitting or [site for site in listed if label(name) in _spellings(form, site)]
        if not fitting:
            known = ", ".join(shortened(map(label, listed), 12)) or "none"
            noun, plural = form.medium.site_words
            raise InputError(f"the terminal {quoted(name)} is no {noun} of the piece, whose {plural} are {known}")
        if len(fitting) > 1 and any(isinstance(site, Element) for site in fitting):
            raise InputError(
                f"{quoted(name)} is a set and an element; write set:{label(name)} or element:{label(name)}"
            )
        site = name if name in fitting else fitting[0]
        if site in found:
            raise InputError(f"the terminal {quoted(name)} is named twice")
        found[site] = None
    return tuple(found)


def _spellings(form: Form, site: Vertex) -> tuple[str, ...]:
    text = label(site)
    if isinstance(form.medium, Clauses):
        return text, f"x{text}"
    if form.medium.site_sort == "set":
        return text, f"{'element' if isinstance(site, Element) else 'set'}:{text}"
    return (text,)


def certificate_of(form: Form, solution: Solution) -> Any:
    """In the form that the problem's `check` takes."""
    if isinstance(form.medium, Clauses):
        variables: Any = solution
        return [x if is_true else -x for x, is_true in variables.items()]
    return [key for key, value in solution.items() if value] if form.is_boolean else dict(solution)


def solution_of(form: Form, structure: Structure, certificate: Any) -> Solution:
    """The converse, for a valid certificate. Colours are numbered as they come."""
    keys = form.deciders(structure)
    if form.has_colors:
        number = {color: i for i, color in enumerate(dict.fromkeys(certificate[key] for key in keys), 1)}
        return {key: number[certificate[key]] for key in keys}
    if not form.is_boolean:
        return {key: certificate[key] for key in keys}
    if form.declared.sites_are_edges:
        pairs = {tuple(ends) for ends in certificate}
        certificate = pairs if form.medium.is_directed else pairs | {ends[::-1] for ends in pairs}
    true = set(certificate)
    return {key: key in true for key in keys}
