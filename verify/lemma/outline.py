"""A reduction as a hub, gadgets for sites and gadgets for links. Raises NotOfThisForm for the lemma's conditions.

A rule may write what belongs to the hub or to a site. That is then there only in some images, or at some sites. So
each hub that can arise is a case. It has a gadget for each variant of a site, and for each link between variants.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import NamedTuple

from problems import Problem, Vertex
from problems.local.form import Form, form_of, own_methods, why_not_local
from problems.local.media import Clauses, Edges, NonEdges, medium_of
from problems.local.order import minds_doubled_links
from problems.local.structure import Link, Structure
from problems.restrictions import admitted
from problems.shapes.anatomy import anatomy
from reductions import Reduction, Rules
from reductions.rules.budget import CONSTANT, Budget
from reductions.rules.targets.structures import target_of
from reductions.rules.targets.writers import SiteSaid
from verify.lemma.amounts import Amounts
from verify.lemma.templates import (
    HUB,
    LINK,
    Match,
    NotOfThisForm,
    Template,
    Templates,
    letters_of,
    link_matches,
    name_in,
    placed,
)

_KINDS = ("once", "vertex", "variable", "edge", "non_edge", "arc", "clause")
_MOST_UNIONS = 16  # hubs, or variants of a site
_MOST_LINKS = 2_000  # gadgets in one case
_WIDEST_CLAUSE = 4


@dataclass(eq=False)
class Part:
    """A gadget. Its structure also has the sites of other gadgets that its links touch: its border."""

    match: Match
    owner: int
    structure: Structure
    share: int
    ports: set[Vertex] = field(default_factory=set)
    """Those of its own sites that other gadgets touch."""
    supplied: set[Vertex] = field(default_factory=set)
    """The ports that have a neighbour in another gadget."""
    variants: tuple[int, ...] = ()
    """For a link, the gadget at each of its sites."""

    @property
    def border(self) -> list[Vertex]:
        return [site for site in self.structure.sites if name_in(site).owner != self.owner]

    def deciders(self, form: Form) -> dict[Hashable, int]:
        """The keys of its own solution, each with its weight."""
        keys = form.deciders(self.structure)
        return (
            keys if form.declared.sites_are_edges else {k: w for k, w in keys.items() if name_in(k).owner == self.owner}
        )


class Variant(NamedTuple):
    """What the links around a site have made of it."""

    content: frozenset[Hashable]
    is_linked: bool
    is_isolated: bool


class Case(NamedTuple):
    content: frozenset[Hashable]
    hub: Part
    variants: Sequence[Variant]
    sites: Sequence[Part]
    links: Sequence[Part]


class Outline:
    def __init__(self, reduction: Reduction, parameter: int | None) -> None:
        assert isinstance(reduction.construct, Rules)
        self.rules, self.parameter = reduction.construct, parameter
        self.source = source_form(reduction.source, parameter)
        self._require_plain_gadgets()
        self.budget = self._budget()
        self.target = target_form(
            self.rules.to, self.budget.value({}) if self.budget.factors.keys() <= {CONSTANT} else None
        )
        if getattr(reduction.target, "local", self.target.declared) is not self.target.declared:
            raise NotOfThisForm(f"the rules lead to {self.rules.to.name}, which asks something else than the target")
        self.amounts = Amounts(self.source, self.target, self.budget)
        self._writing = target_of(self.rules.to)

        real_edges = medium_of(anatomy(reduction.source))
        if isinstance(self.target.medium, NonEdges) and type(real_edges) is not Edges:
            raise NotOfThisForm("the target's links are non-edges, so each pair of sites needs a gadget, as in a graph")
        templates = Templates(
            self.rules,
            real_edges,
            least_parameter(self.source, parameter) or 0,
            is_directed=self._writing.medium.is_directed,
        )
        self.once = templates.of(Match("once", ()))
        self.site = templates.of(Match("variable" if isinstance(real_edges, Clauses) else "vertex", (1,)))
        self.links = [link for link in map(templates.of, link_matches(real_edges)) if self._matters(link)]
        self._said = {
            key: said for t in (self.once, self.site, *self.links) for c in (t.hub, *t.sites) for key, said in c.items()
        }
        for template in (self.once, self.site, *self.links):
            self._require_no_clash(template)
        self.cases = list(self._cases())

    # Conditions

    def _require_plain_gadgets(self) -> None:
        sizes = ["n"] if self.source.has_colors else ["n", self.source.medium.parts.parameter_field]
        for rule in (rule for rule in self.rules.declared if rule.leading):
            if rule.kind not in _KINDS:
                raise NotOfThisForm(
                    f"a gadget must be for one site or link, but the rule {rule.name} matches {rule.kind}s"
                )
            for size in rule.asks(sizes):
                raise NotOfThisForm(
                    f"a gadget must be the same in all images, but the rule {rule.name} asks for `{size}`"
                )

    def _budget(self) -> Budget:
        field = self.source.medium.parts.parameter_field
        budget = self.rules.budget({field: self.parameter or 0})
        if budget is None:
            raise NotOfThisForm(
                "the question must add up whole multiples of the parameter and of the counts, and a constant"
            )
        if self.source.has_colors and budget.factor(field):  # the proof is for one number of colours
            constant = budget.factor(CONSTANT) + budget.factor(field) * (self.parameter or 0)
            others = {name: factor for name, factor in budget.factors.items() if name != field}
            return budget._replace(factors=others | {CONSTANT: constant})
        return budget

    def _matters(self, link: Template) -> bool:
        """Otherwise neither the source nor the image depends on such a pair."""
        is_written = bool(link.own or link.hub or any(link.sites)) or isinstance(self.target.medium, NonEdges)
        ends_isolation = self.amounts.counts_isolated and link.match.kind != "non_edge"
        return (
            is_written
            or ends_isolation
            or self.amounts.is_a_link(link.match)
            or self.amounts.link_share(link.match) != 0
        )

    def _require_no_clash(self, template: Template) -> None:
        """What two matches write must count as it would if each had written it alone."""
        letters, medium = letters_of(template.match.kind, template.match.site_count), self._writing.medium
        for said in template.shared:
            if isinstance(said, SiteSaid):
                name = name_in(said.name).spelled(letters)
                raise NotOfThisForm(
                    f"a weight must come from the gadget that has the site, but that of {name} does not"
                )
            merges = said.weight is None
            may_be_doubled = merges or isinstance(medium, Edges)  # clauses and terms never merge
            if (may_be_doubled and minds_doubled_links(self.target)) or (merges and self.target.declared.score):
                link = "–".join(name_in(end).spelled(letters) for end in said.ends)
                raise NotOfThisForm(
                    f"two matches may write the same {medium.link_word} {link}, which then counts only once"
                )

    # Gadgets

    def hub_content(self, links: Iterable[Template], *, has_sites: bool) -> frozenset[Hashable]:
        """Of the image of a source with these kinds of link."""
        writers = [self.once, self.site, *links] if has_sites else [self.once, *links]
        return frozenset(key for template in writers for key in template.hub)

    def variant(self, roles: Iterable[tuple[Template, int]]) -> Variant:
        """Of a site that has these positions in these kinds of link. It tells apart only what makes a difference."""
        listed = list(roles)
        content = frozenset(self.site.sites[0]).union(*(link.sites[position] for link, position in listed))
        has_demands = any(count.at_least for count in self.target.counts.values())
        is_isolated = all(link.match.kind == "non_edge" for link, _ in listed)
        return Variant(content, bool(listed) or not has_demands, is_isolated and self.amounts.counts_isolated)

    def _cases(self) -> Iterator[Case]:
        with_sites = _unions(self.hub_content([], has_sites=True), [frozenset(link.hub) for link in self.links])
        without = [frozenset(link.hub) for link in self.links if link.match.site_count == 0]
        for content in _unions(self.hub_content([], has_sites=False), without):
            if content not in with_sites:
                yield self._case(content, has_sites=False)
        yield from (self._case(content, has_sites=True) for content in with_sites)

    def _case(self, content: frozenset[Hashable], *, has_sites: bool) -> Case:
        hub = self._part(self.once, HUB, self.amounts.hub_share, content, [])
        templates = [t for t in self.links if content.issuperset(t.hub) and (has_sites or not t.match.site_count)]
        variants = self._variants(templates) if has_sites else []
        shares = [self.amounts.site_share(is_isolated=variant.is_isolated) for variant in variants]
        sites = [
            self._part(self.site, 0, share, variant.content, [list(hub.structure.sites)])
            for variant, share in zip(variants, shares, strict=True)
        ]
        links = []
        for template in templates:
            fitting = [
                [i for i, variant in enumerate(variants) if _joined(variant, self.variant([(template, p)])) == variant]
                for p in range(template.match.site_count)
            ]
            for chosen in product(*fitting):
                others = (
                    [[placed(site, p) for site in sites[i].deciders(self.target)] for p, i in enumerate(chosen)]
                    if isinstance(self.target.medium, NonEdges)
                    else []
                )
                links.append(self._part(template, LINK, self.amounts.link_share(template.match), frozenset(), others))
                links[-1].variants = chosen
                if len(links) > _MOST_LINKS:
                    raise NotOfThisForm("the links write too many different things into the gadgets of their sites")
        for part in (*sites, *links):
            self._mark_ports(part, hub, sites)
        return Case(content, hub, variants, sites, links)

    def _variants(self, links: Sequence[Template]) -> list[Variant]:
        single = dict.fromkeys(self.variant([(link, p)]) for link in links for p in range(link.match.site_count))
        found = list(single)
        for variant in found:
            found += [both for both in dict.fromkeys(_joined(variant, other) for other in single) if both not in found]
            if len(found) > _MOST_UNIONS:
                raise NotOfThisForm("the links write too many different things into the gadgets of their sites")
        return list(dict.fromkeys([*found, self.variant([])]))

    def _part(
        self,
        template: Template,
        owner: int,
        share: int,
        content: frozenset[Hashable],
        others: Sequence[Sequence[Vertex]],
    ) -> Part:
        """`others` are the sites of the gadgets that it lies between. They matter only where links are non-edges."""
        statements = [*(said for key, said in self._said.items() if key in content), *template.own]
        sites, links = self._writing.structure(statements)
        if isinstance(self.target.medium, NonEdges):
            links = _non_edges(owner, list(sites), others, links)
        sites = {**sites, **{end: 1 for link in links for end in link.ends if end not in sites}}
        structure = Structure(sites, links)
        alone = self._writing.instance(structure, len(self.target.costs) if self.target.has_colors else None)
        if isinstance(self.target.medium, Edges):  # as in an instance, an edge with two weights is one edge
            structure = self.target.medium.structure(alone)
        return Part(template.match, owner, structure, share)

    def _mark_ports(self, part: Part, hub: Part, sites: Sequence[Part]) -> None:
        for link in part.structure.links:
            for i, end in enumerate(link.ends):
                owner = name_in(end).owner
                if owner != part.owner:
                    other = hub if owner == HUB else sites[part.variants[owner]]
                    other.ports.add(placed(end, 0))
                    if i > 0 or not self.target.medium.is_directed:
                        other.supplied.add(placed(end, 0))


def least_parameter(source: Form, parameter: int | None) -> int | None:
    """Of those that the proof is to cover. None if there is no least one."""
    return next((shape.least for shape in source.medium.parts.parameters), 0) if parameter is None else parameter


def source_form(problem: type[Problem], parameter: int | None) -> Form:
    if reason := why_not_local(problem):
        raise NotOfThisForm(f"the source must be a local problem, but {reason}")
    form = form_of(problem, parameter)
    if form.counts or form.kept:
        raise NotOfThisForm(
            f"a condition of the source must be about one link, but in {problem.name} some are about more"
        )
    if isinstance(form.medium, Clauses) and not 0 < max(form.medium.carrier.widths, default=0) <= _WIDEST_CLAUSE:
        raise NotOfThisForm(f"a clause of the source must have at most {_WIDEST_CLAUSE} literals, as in 3-sat")
    return form


def target_form(problem: type[Problem], constant: int | None) -> Form:
    """`constant` is the image's parameter, if that is always the same."""
    if reason := why_not_local(problem):
        raise NotOfThisForm(f"the target must be a local problem, but {reason}")
    for name in own_methods(problem, ["__post_init__", "__init__", "__new__"]):
        code = getattr(getattr(problem, name), "__code__", None)
        if code and code.co_filename != "<string>":  # as it is where `dataclass` has written the method
            raise NotOfThisForm(f"the lemma cannot show that `{name}` of {problem.__name__} takes every image as it is")
    for text in admitted(problem):
        raise NotOfThisForm(f"the lemma cannot show that {problem.name} admits every image. It asks for: {text}")
    form = form_of(problem, colors=0)
    if form.has_colors:
        if constant is None or constant < 0:
            raise NotOfThisForm("the number of colours must be a natural number, and the same in every image")
        return form_of(problem, constant)
    if form.has_costs and not form.medium.parts.parameters:
        raise NotOfThisForm(f"the image must ask a yes/no question, but {problem.name} has no bound")
    return form


def _joined(first: Variant, second: Variant) -> Variant:
    """Of a site that is in the links of both."""
    return Variant(
        first.content | second.content, first.is_linked or second.is_linked, first.is_isolated and second.is_isolated
    )


def _unions(base: frozenset[Hashable], additions: Sequence[frozenset[Hashable]]) -> list[frozenset[Hashable]]:
    found = [base]
    for union in found:
        found += [larger for larger in dict.fromkeys(union | added for added in additions) if larger not in found]
        if len(found) > _MOST_UNIONS:
            raise NotOfThisForm("the links write too many different things into the hub")
    return found


def _non_edges(
    owner: int, sites: Sequence[Vertex], others: Sequence[Sequence[Vertex]], edges: Sequence[Link]
) -> tuple[Link, ...]:
    """The pairs that belong to this gadget, and that it does not join."""
    if owner != LINK:
        pairs = [*combinations(sites, 2), *product(sites, *others)] if others else list(combinations(sites, 2))
    elif not sites:
        pairs = list(product(*others))
    else:
        raise NotOfThisForm(
            "the target's links are non-edges, so a new vertex of a link's would touch every other gadget"
        )
    joined = {frozenset(edge.ends) for edge in edges}
    return tuple([Link(pair) for pair in pairs if frozenset(pair) not in joined])
