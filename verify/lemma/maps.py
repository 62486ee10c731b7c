"""The two maps that a witness gives. The glued solutions are the forward map, and the readings the backward one."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from problems import Problem, Vertex
from problems.local.declaration import Value
from problems.local.form import Form
from problems.local.media import Clauses
from problems.local.structure import Solution
from problems.shapes.anatomy import anatomy
from reductions.pieces.piece import certificate_of, solution_of
from solvers.runtime.progress import Deadline
from verify.lemma.checker import Soundness
from verify.lemma.outline import Outline, Part
from verify.lemma.templates import HUB, LINK, Match, Name, Template, placed
from verify.lemma.witness import Witness


class Place(NamedTuple):
    """A match in one source: its sites, and what tells it from an equal one."""

    template: Template
    sites: tuple[Vertex, ...]
    number: int


class Image:
    """How one image is made of the gadgets."""

    def __init__(self, outline: Outline, instance: Problem) -> None:
        self._outline = outline
        builder = outline.rules.builder(instance)
        self.sites = list(builder.source.vertices)
        templates = {template.match: template for template in (outline.once, outline.site, *outline.links)}
        self.links = [
            Place(templates[_match_of(kind, parts)], _sites_of(kind, parts), number)
            for kind in dict.fromkeys(link.match.kind for link in outline.links)
            for number, (parts, _) in enumerate(builder.source.matches(kind, 0), 1)
        ]
        self.structure = builder.structure()
        self.number = builder.target.names(self.structure)
        self._vertex: dict[Hashable, Vertex] = {}
        for i, rule in enumerate(builder.rules):
            for copy in builder.copies(rule):
                place = Place(
                    templates[_match_of(rule.kind, copy.match)], _sites_of(rule.kind, copy.match), copy.number
                )
                for at, vertex in copy.vertex_at.items():
                    self._vertex[_identity(place.template.names[i, at], place)] = vertex
        roles = defaultdict(list)
        for link in self.links:
            for position, site in enumerate(link.sites):
                roles[site].append((link.template, position))
        content = outline.hub_content([link.template for link in self.links], has_sites=bool(self.sites))
        self.case_number = [case.content for case in outline.cases].index(content)
        self.case = outline.cases[self.case_number]
        self.variant = {site: self.case.variants.index(outline.variant(roles[site])) for site in self.sites}
        self.hub = Place(outline.once, (), 1)

    def of_site(self, site: Vertex) -> Place:
        return Place(self._outline.site, (site,), 0)

    def key_in_image(self, key: Any, place: Place) -> Hashable:
        """For a key of a gadget's solution. An edge may come out either way round."""
        if self._outline.target.declared.sites_are_edges:
            return tuple([self._vertex[_identity(end, place)] for end in key])
        return self.number[self._vertex[_identity(key, place)]]


def _identity(name: Name, place: Place) -> Hashable:
    if name.owner == LINK:
        return name, place.template.match.kind, place.number
    return name if name.owner == HUB else (placed(name, 0), place.sites[name.owner])


def _sites_of(kind: str, parts: Sequence[Any]) -> tuple[Vertex, ...]:
    return tuple(dict.fromkeys(map(abs, parts))) if kind == "clause" else tuple(parts)


def _match_of(kind: Any, parts: Sequence[Any]) -> Match:
    if kind != "clause":
        return Match(kind, tuple(range(1, len(parts) + 1)))
    sites = _sites_of(kind, parts)
    return Match(kind, tuple([(sites.index(abs(x)) + 1) * (1 if x > 0 else -1) for x in parts]))


class Maps:
    def __init__(self, outline: Outline, witnesses: Sequence[Witness]) -> None:
        self._outline, self._witnesses = outline, witnesses
        self._readers: dict[int, Soundness] = {}

    def forward(self, instance: Problem, certificate: Any) -> Any:
        """Each site's gadget takes the solution for its value, and each link's the one for its row."""
        outline, image = self._outline, Image(self._outline, instance)
        value = solution_of(outline.source, outline.source.medium.structure(instance), certificate)
        gluing = self._witnesses[image.case_number].gluing
        number = {(part.match, part.variants): i for i, part in enumerate(image.case.links)}
        chosen = [(image.hub, gluing.hub)]
        chosen += [(image.of_site(site), gluing.sites[image.variant[site], value[site]]) for site in image.sites]
        for link in image.links:
            gadget = number[link.template.match, tuple([image.variant[site] for site in link.sites])]
            chosen.append((link, gluing.links[gadget, tuple([value[site] for site in link.sites])]))
        solution = {image.key_in_image(key, place): own[key] for place, own in chosen for key in own}
        if isinstance(outline.target.medium, Clauses):
            solution = dict(sorted(solution.items()))
        return _within(outline.target, solution, outline.rules, instance)

    def backward(self, instance: Problem, certificate: Any) -> Any:
        """Each site gets the value that its gadget is read as. Then each row that is forbidden as read is repaired."""
        outline, image = self._outline, Image(self._outline, instance)
        given = dict(solution_of(outline.target, image.structure.renamed(image.number), certificate))
        if outline.target.declared.sites_are_edges and not outline.target.medium.is_directed:
            given |= {key[::-1]: value for key, value in given.items()}  # type: ignore[index]

        def own(part: Part, place: Place) -> Solution:
            return {key: given[image.key_in_image(key, place)] for key in part.deciders(outline.target)}

        if image.case_number not in self._readers:
            readings = self._witnesses[image.case_number].readings
            self._readers[image.case_number] = Soundness(outline, image.case, readings, Deadline())
        reader = self._readers[image.case_number]
        (hub,) = reader.hub_states(own(image.case.hub, image.hub))
        read: dict[Hashable, Value] = {}
        for site, variant in image.variant.items():
            (state,) = reader.site_states(hub, variant, own(image.case.sites[variant], image.of_site(site)))
            read[site] = state.value
        return _within(outline.source, dict(self._repaired(read, image.links)), lambda same: same, instance)

    def _repaired(self, read: Mapping[Hashable, Value], links: Sequence[Place]) -> Iterator[tuple[Hashable, Value]]:
        amounts, now = self._outline.amounts, dict(read)
        for template, sites, _ in links:
            if amounts.row_cost(template.match, [read[site] for site in sites]) is None:
                repair = amounts.repair(template.match, [read[site] for site in sites])
                assert repair, "by premise S3, a solution within the budget has no row without a price"
                now[sites[repair.position]] = repair.value
        return iter(now.items())


def _within(form: Form, solution: Solution, side_of: Any, source: Problem) -> Any:
    """As a certificate. Where that must meet the bound exactly, the last sites are dropped."""
    certificate = certificate_of(form, solution)
    if not form.declared.exactly:
        return certificate
    side = side_of(source)
    return certificate[: anatomy(type(side)).parameter(side)]
