"""Rules whose image is made of sites and links. Their question gives its parameter."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar

from problems import InputError, Problem, Vertex
from problems.local.media import Clauses, Edges, Medium, Memberships, Terms, medium_of
from problems.local.structure import Element, Link, Structure
from problems.shapes.anatomy import anatomy, per_class
from reductions.rules.patterns import Pattern, Written
from reductions.rules.placeholders import Placeholder, Tags
from reductions.rules.targets.writers import LinkSaid, RuleFormula, RuleGraph, RuleSets, RuleTerms, SiteSaid

Statement = SiteSaid | LinkSaid


class StructurePattern(Pattern):
    """Its statements are about places."""

    allows_negation: ClassVar[bool] = True

    def __init__(self, written: Written, placeholders: Sequence[Placeholder], tags: Tags) -> None:
        super().__init__(written, placeholders, tags)
        said = [renamed(statement, self.place) for statement in written.statements]
        plain_sites = dict.fromkeys(s for s in said if isinstance(s, SiteSaid) and s.weight is None)
        self.statements = [*plain_sites, *(s for s in said if isinstance(s, LinkSaid) or s.weight is not None)]
        self.size = sum(len(s.ends) if isinstance(s, LinkSaid) and s.negated else isinstance(s, LinkSaid) for s in said)

    def about(self, name_at: Mapping[Any, Vertex] | Sequence[Vertex]) -> Iterator[Statement]:
        """For one match."""
        return (renamed(statement, name_at) for statement in self.statements)


def renamed(statement: Statement, to: Any) -> Statement:
    if isinstance(statement, SiteSaid):
        return SiteSaid(to[statement.name], statement.is_element, statement.weight)
    return LinkSaid(tuple([to[end] for end in statement.ends]), statement.weight, statement.negated)


class GraphPattern(StructurePattern):
    writer = RuleGraph


class FormulaPattern(StructurePattern):
    writer = RuleFormula


class SetsPattern(StructurePattern):
    writer = RuleSets


class TermsPattern(StructurePattern):
    writer = RuleTerms


_PATTERNS: dict[type, type[StructurePattern]] = {
    Edges: GraphPattern,
    Clauses: FormulaPattern,
    Memberships: SetsPattern,
    Terms: TermsPattern,
}


class Target:
    def __init__(self, problem: type[Problem]) -> None:
        if not (isinstance(problem, type) and issubclass(problem, Problem)):
            raise InputError(f"`to` is a subclass of Problem, not {problem!r}")
        try:
            self.medium: Medium = medium_of(anatomy(problem))
        except InputError as error:
            raise InputError(f"rules cannot build an instance of {problem.name}: {error}") from None
        self.problem = problem
        self.pattern_type = next(pattern for kind, pattern in _PATTERNS.items() if isinstance(self.medium, kind))

    def require_fitting(self, pattern: StructurePattern) -> None:
        """A weight needs a field to go to. One that is negative could make a sum so, in a large image only."""
        medium = self.medium
        for statement in (statement for statement in pattern.statements if statement.weight is not None):
            is_a_link = isinstance(statement, LinkSaid)
            shape = medium.link_weights if is_a_link else medium.site_weights
            noun = medium.link_word if is_a_link else medium.site_sort
            if is_a_link and (isinstance(medium, Terms) or (isinstance(medium, Clauses) and statement.weight == 1)):
                continue
            if shape is None:
                raise InputError(f"it gives a weight, but in {self.problem.name} no {noun} has one")
            if (statement.weight or 0) < 0 and not shape.is_signed:
                raise InputError(f"it gives the weight {statement.weight}, but {shape.field} must not be negative")

    def structure(self, statements: Iterable[Statement]) -> Structure:
        """Sites and links without a weight merge, and all weights add up."""
        weights: dict[Vertex, int | None] = {}
        merged: dict[Hashable, Link] = {}
        added = []
        is_directed, has_elements = self.medium.is_directed, isinstance(self.medium, Memberships)
        for statement in statements:
            if isinstance(statement, SiteSaid):
                site = site_of(statement)
                so_far = weights.setdefault(site, None)
                if statement.weight is not None:
                    weights[site] = (so_far or 0) + statement.weight
            elif statement.weight is not None:
                added.append(Link(statement.ends, statement.weight, statement.negated))
            else:
                ends = (statement.ends[0], Element(statement.ends[1])) if has_elements else statement.ends
                merged.setdefault(ends if is_directed else frozenset(ends), Link(ends))
        sites = {site: 1 if weight is None else weight for site, weight in weights.items()}
        return Structure(sites, (*merged.values(), *added))

    def names(self, structure: Structure) -> dict[Vertex, Vertex]:
        """What the image calls each site. Variables are numbered as they are mentioned."""
        if isinstance(self.medium, Clauses):
            return {site: number for number, site in enumerate(structure.sites, 1)}
        return {site: site for site in structure.sites}

    def instance(self, structure: Structure, parameter: Any) -> Problem:
        is_numbered = isinstance(self.medium, Clauses)
        image: Problem = self.medium.instance(
            structure.renamed(self.names(structure)) if is_numbered else structure, parameter
        )
        return image


target_of = per_class(Target)


def site_of(said: SiteSaid) -> Vertex:
    return Element(said.name) if said.is_element else said.name
