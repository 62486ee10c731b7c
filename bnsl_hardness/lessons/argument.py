"""A proof by local replacement, as a page that a referee can follow without the toolkit."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import product
from math import inf
from typing import Any

from bnsl_hardness.drawing.of_pieces import piece_scene
from bnsl_hardness.drawing.scene import Scene
from bnsl_hardness.lessons.page import Block, Cell, Facts, Figure, Figures, Page, Reveal, Step, Table, Text
from bnsl_hardness.text import describe
from bnsl_hardness.text.proofs import local_proof_facts, scope_text, source_words
from problems import Gadget, Vertex
from problems.local.declaration import Value
from problems.local.form import Form
from problems.local.media import Clauses
from problems.local.structure import Element, Link, Solution
from reductions.pieces.labels import text_of
from reductions.pieces.piece import Piece, certificate_of
from reductions.rules.budget import CONSTANT
from solvers.runtime.progress import Deadline
from verify import Proof
from verify.lemma.argument import Argument, formula_text
from verify.lemma.checker import Completeness, Soundness
from verify.lemma.failure import gadget_text, match_text, row_text, site_texts, solution_text
from verify.lemma.outline import Case, Outline, Part
from verify.lemma.templates import Name
from verify.lemma.witness import Witness


def argument_page(proof: Proof) -> Page:
    assert proof.argument
    outline = proof.argument.outline
    source, target = outline.source.problem, outline.target.problem
    is_ranked = bool(outline.target.kept) and outline.target.medium.is_directed
    facts = [("From", describe.question(source)), ("To", describe.question(target)), *local_proof_facts(proof)]
    claim = Text(f"The image is a yes-instance exactly if the source is one, for {scope_text(proof)}.")
    steps, further = [Step("The claim", claim, Facts(facts)), Step("How to read this", *_terms(outline))], []
    for number, (case, witness) in enumerate(zip(outline.cases, proof.argument.witnesses, strict=True), 1):
        told = CaseTelling(outline, case, witness)
        prefix = f"Case {number}: " if len(outline.cases) > 1 else ""
        if prefix:
            kinds = ", ".join(dict.fromkeys(match_text(link.match) for link in case.links)) or "none"
            reason = "Some rules write into the hub, so what it holds depends on the source. This case is for one hub."
            steps.append(Step(f"{prefix}its sources", Text(reason), Facts([("Links that can occur", kinds)])))
        steps += [Step(prefix + title, *blocks) for title, blocks in told.steps()]
        further += [Step(prefix + title, *blocks) for title, blocks in told.further_links()]
        further += [Step(prefix + "The ranks", *told.ranks())] * is_ranked
    if outline.target.has_costs:
        steps.append(Step("The sum", *_the_sum(proof.argument)))
    steps += [Step("A yes stays a yes", *_completeness(outline)), Step("A no stays a no", *_soundness(outline))]
    title = f"{describe.titled(source)[0]} to {describe.titled(target)[0]}"
    return Page(title, f"A proof of {proof.reduction} by local replacement", [*steps, *further])


def in_short(argument: Argument) -> Iterator[Block]:
    """The proof for a lesson, which has shown the rows of the links."""
    outline = argument.outline
    told = CaseTelling(outline, outline.cases[-1], argument.witnesses[-1])
    if outline.target.has_costs:
        yield from _the_sum(argument)
    yield Reveal("A yes stays a yes", list(_completeness(outline)))
    yield Reveal("A no stays a no", list(_soundness(outline)))
    steps = ([Text(f"{title}:"), *blocks] for title, blocks in told.steps())
    tables = [block for blocks in steps for block in blocks if not isinstance(block, Figures)]
    yield Reveal("The tables, over all states of the gadgets", [*_terms(outline), *tables])
    yield Text("The command bnsl prove, with --all-sizes -o proof.html, writes the whole proof with every case.")


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    return Table(header, [[[Cell(text)] for text in row] for row in rows])


class CaseTelling:
    """Its numbers are the checker's."""

    def __init__(self, outline: Outline, case: Case, witness: Witness) -> None:
        self._outline, self._case, self._witness = outline, case, witness
        self._form = outline.target
        self._checker = Soundness(outline, case, witness.readings, Deadline())
        self._hubs = self._checker.hub_states()
        self.first_links = list({link.match.kind: link for link in reversed(case.links)}.values())[::-1]
        """One of each kind: for a clause, that of different variables without negations."""

    def steps(self) -> Iterator[tuple[str, list[Block]]]:
        case = self._case
        if case.hub.structure.sites or case.hub.share:
            least = min(self._hubs.values(), default=inf)
            facts = [("Best value", self.value(least))] if self._form.has_costs else []
            yield (
                "The hub",
                [
                    *gadget_blocks(self._form, case.hub),
                    Facts([*facts, ("For a yes", self._text(case.hub, self._witness.gluing.hub))]),
                ],
            )
        for variant, part in enumerate(case.sites):
            yield self.title(part, variant), [*gadget_blocks(self._form, part), self._site_table(variant)]
        for link in self.first_links:
            yield (
                self.title(link),
                [*gadget_blocks(self._form, link), Text(self._about_link_tables()), *self._link_table(link)],
            )

    def further_links(self) -> Iterator[tuple[str, list[Block]]]:
        others = [link for link in self._case.links if link not in self.first_links]
        if others:
            reason = "Other signs, a variable that repeats, or another variant of a site give these gadgets."
            hidden = [
                Reveal(self.title(link), [Facts(_facts(self._form, link, with_share=True)), *self._link_table(link)])
                for link in others
            ]
            yield "The other links", [Text(reason), *hidden]

    def ranks(self) -> Iterator[Block]:
        yield Text("In each solution for a yes, every path between two terminals leads to one that is listed later.")
        case, rows = self._case, []
        checker = Completeness(self._outline, case, self._witness.gluing, Deadline())
        checker.check()
        for port in checker.ranked_ports:
            if isinstance(port, Name):
                rows.append([site_texts(case.hub)[port], "in the hub"])
            else:
                (variant, value), site = port
                part = case.sites[variant]
                rows.append([site_texts(part)[site], f"{self.title(part, variant)}, {row_text(part.match, [value])}"])
        yield _table(["Terminal", "Of"], rows)

    def title(self, part: Part, variant: int | None = None) -> str:
        title = gadget_title(part)
        numbers = [str(number + 1) for number in (part.variants if variant is None else [variant])]
        if variant is None:
            is_told_apart = len({other for link in self._case.links for other in link.variants}) > 1
            title += f", between the variants {', '.join(numbers)}" * is_told_apart
        elif len(self._case.sites) > 1:
            is_used = any(variant in link.variants for link in self._case.links)
            title += f", variant {numbers[0]}{'' if is_used else ': in no link'}"
        return title

    def _site_table(self, variant: int) -> Table:
        """One row per state of the hub and of the ports, with a best solution."""
        case, part, rows = self._case, self._case.sites[variant], []
        for reading in (reading for reading in self._witness.readings if reading.variant == variant):
            (hub,) = self._checker.hub_states(reading.hub)
            (state,) = self._checker.site_states(hub, variant, reading.site)
            least = next(other.cost for other in self._checker.site_states(hub, variant) if other.view == state.view)
            bound = part.share + self._outline.amounts.of_value(state.value)
            amounts = [self.value(least), self.value(bound)] if self._form.has_costs else []
            rows.append(
                [self._text(case.hub, reading.hub), self._text(part, reading.site), text_of(state.value), *amounts]
            )
        for value in self._outline.source.costs:
            bound = part.share + self._outline.amounts.of_value(value)
            amounts = ["within it", self.value(bound)] if self._form.has_costs else []
            rows.append(
                ["for a yes", self._text(part, self._witness.gluing.sites[variant, value]), text_of(value), *amounts]
            )
        header = ["Hub" if case.hub.ports else "", "Each state, by a best solution", "Is read as"]
        return _table([*header, "Value", "Bound"] if self._form.has_costs else header, rows)

    def _about_link_tables(self) -> str:
        if not self._form.has_costs:
            return "The table says whether the gadget has a solution between any states that are read as the row."
        return "The best value is taken over all states of the hub and the sites that are read as the row."

    def _link_table(self, link: Part) -> Iterator[Block]:
        case, checker = self._case, self._checker
        least: dict[tuple[tuple[Value, ...], bool], float] = {}
        for hub, hub_cost in self._hubs.items():
            for states in product(*(checker.site_states(hub, variant) for variant in link.variants)):
                is_dear = checker.has_overspent(link, hub_cost, states) and not self._outline.source.has_costs
                key = (tuple([state.value for state in states]), is_dear)
                least[key] = min(checker.least(link, hub, states), least.get(key, inf))
        rows = []
        for row in product(self._outline.source.costs, repeat=len(link.variants)):
            best = self.value(least.get((row, False), inf))
            best += f" ({self.value(least[row, True])})" if (row, True) in least else ""
            bound = self.value(checker.needed(link, row, has_overspent=False))
            bound += f" ({self.value(checker.needed(link, row, has_overspent=True))})" if (row, True) in least else ""
            used = self._witness.gluing.links.get((case.links.index(link), row))
            cells = [row_text(link.match, row), self.in_the_source(link, row), best, *[bound] * self._form.has_costs]
            rows.append([*cells, "" if used is None else self._text(link, used)])
        amounts = ["Best value", "Bound"] if self._form.has_costs else ["Solvable"]
        yield _table(["Row", "In the source", *amounts, "For a yes"], rows)
        if any(is_dear for _, is_dear in least):
            yield Text("The numbers in brackets hold where the hub or a site is worse than its own share.")

    def in_the_source(self, link: Part, row: Sequence[Value]) -> str:
        amounts = self._outline.amounts
        if (cost := amounts.row_cost(link.match, row)) is not None:
            return f"counts {self._outline.source.sign * cost}" if cost else "allowed"
        price = amounts.price(link.match, row)
        return "forbidden" if price is None else f"forbidden; a repair loses {price}"

    def value(self, cost: float) -> str:
        if not self._form.has_costs:
            return "no" if cost == inf else "yes"
        return "none" if cost == inf else str(self._form.sign * int(cost))

    def _text(self, part: Part, solution: Solution) -> str:
        return solution_text(self._outline, part, solution) if solution else ""


def gadget_title(part: Part) -> str:
    title = gadget_text(part)
    return title[0].upper() + title[1:]


def gadget_blocks(form: Form, part: Part, *, with_share: bool = True) -> list[Block]:
    scene = gadget_scene(form, part, [*part.ports, *part.border])
    figures = [Figures(Figure("Its terminals are where other gadgets attach.", scene, ""))] if scene.nodes else []
    return [*figures, Facts(_facts(form, part, with_share=with_share))]


def gadget_scene(form: Form, part: Part, terminals: Collection[Vertex], solution: Solution | None = None) -> Scene:
    drawn = {site: _drawn(text, isinstance(site, Element)) for site, text in site_texts(part).items()}
    piece = Piece(form, part.structure.renamed(drawn), tuple([drawn[site] for site in drawn if site in terminals]))
    name = form.medium.names(piece.structure.sites)

    def in_the_picture(key: Any) -> Hashable:
        return tuple([name[drawn[end]] for end in key]) if form.declared.sites_are_edges else name[drawn[key]]

    marked = None if solution is None else {in_the_picture(key): value for key, value in solution.items()}
    return piece_scene(piece, None if marked is None else certificate_of(form, marked), may_mix=True)


def _facts(form: Form, part: Part, *, with_share: bool) -> list[tuple[str, str]]:
    texts, medium = site_texts(part), form.medium

    def written(link: Link) -> str:
        ends = [texts[end] for end in link.ends]
        if isinstance(medium, Clauses):
            literals = (f"¬{end}" if is_negated else end for end, is_negated in zip(ends, link.negated, strict=True))
            text = f"({' ∨ '.join(literals)})"
        else:
            text = ("→" if medium.is_directed else "–").join(ends)
        return text if link.weight == 1 else f"{text} × {link.weight}"

    own = [
        texts[site] + ("" if weight == 1 else f" × {weight}")
        for site, weight in part.structure.sites.items()
        if site not in part.border
    ]
    facts = [(f"New {medium.site_words[1]}", "; ".join(own) or "none")]
    facts.append((f"{medium.link_word.capitalize()}s", "; ".join(map(written, part.structure.links)) or "none"))
    return [*facts, ("Share", str(form.sign * part.share))] if form.has_costs and with_share else facts


def _drawn(text: str, is_element: bool) -> Vertex:
    role, underscore, subscript = text.partition("_")
    name = Gadget(role, subscript) if underscore else Gadget(text)
    return Element(name) if is_element else name


def _terms(outline: Outline) -> Iterator[Block]:
    form, (site, link) = outline.target, source_words(outline)
    has_hub = any(case.hub.structure.sites for case in outline.cases)
    yield Text(
        f"The image has one gadget per {site} and one per {link}{', and one hub that all share' * has_hub}. Gadgets "
        "meet only at their terminals. So a solution of the image is one solution per gadget, and these agree there."
    )
    seen = ["its values at the terminals"]
    seen += ["how many neighbours that count it gives them"] * any(c.at_most is not None for c in form.counts.values())
    seen += ["which of them it connects"] * bool(form.kept)
    terms = [
        ("Site, link", f"A {site} of the source, and one of its {link}s."),
        ("State", f"What the other gadgets see of a solution of a site's gadget: {', and '.join(seen)}."),
        ("Reading", "Each state is read as a value of the site. That turns a solution of the image into the source's."),
        ("Row", "One value for each site of a link."),
    ]
    if form.kept:
        terms.append(("Cycles", "A link's gadget is solved between its sites' gadgets, so cycles through those count."))
    if any(len(case.sites) > 1 for case in outline.cases):
        terms.append(("Variant", "A site's gadget depends on the links that the site is in. Each form is a variant."))
    if form.has_costs:
        terms.append(("Share", "The part of the new parameter that comes with a gadget."))
        terms.append(("Bound", "The share, changed by what the reading counts in the source. No solution does better."))
    yield Facts(terms)


def _the_sum(argument: Argument) -> Iterator[Block]:
    outline = argument.outline
    site, link = source_words(outline)
    counted = {
        "n": f"each of the n {'vertices' if site == 'vertex' else 'variables'}",
        "isolated": f"each {site} in no {link}, besides",
        "m": f"each of the m {link}s",
        "non_edges": "each non-edge",
        CONSTANT: "the hub",
    }
    factors = {name: factor for name in counted if (factor := outline.budget.factor(name))}
    rows = [[counted[name], str(factor), formula_text([(name, factor)])] for name, factor in factors.items()]
    if outline.source.has_costs:
        factor = outline.budget.factor(outline.source.medium.parts.parameter_field)
        rows.append(["each of the k that the source's solution counts", str(factor), formula_text([("k", factor)])])
    yield _table(["For", "The bounds have", "In all"], [*rows, ["The new parameter", "", argument.new_parameter or ""]])


def _completeness(outline: Outline) -> Iterator[Block]:
    form = outline.target
    yield Text(
        "Take a solution of the source. Give each gadget the solution that its table lists for a yes. "
        "They agree at the terminals."
    )
    if any(count.at_least for count in form.counts.values()):
        yield Text(
            "What a terminal needs of its neighbours, it gets in its own gadget, or in that together with any one link."
        )
    if any(count.at_most is not None for count in form.counts.values()):
        yield Text("No gadget gives another's terminal a neighbour that counts against its capacity.")
    if form.kept and form.medium.is_directed:
        yield Text("A cycle would split into paths between terminals. But those are ranked so that each path goes up.")
    elif form.kept:
        yield Text(
            "No gadget's solution connects two terminals of other gadgets, so a cycle would lie within one gadget."
        )
    if form.has_costs:
        yield Text("Each solution meets its bound. By the sum, the image has a solution within its parameter.")


def _soundness(outline: Outline) -> Iterator[Block]:
    yield Text("Take a solution of the image, and read each site's gadget as its table says.")
    if any(count.at_least for count in outline.target.counts.values()):
        yield Text(
            "The tables do not ask a gadget to meet a terminal's demand that another gadget could meet. "
            "So they cover every solution."
        )
    if not outline.target.has_costs:
        yield Text("In a forbidden row, a link's gadget has no solution. So what is read is a solution of the source.")
    elif outline.source.has_costs:
        yield Text(
            "No gadget does better than its bound, and the sum adds those up. "
            "A forbidden row is either impossible, or is "
            "mended by changing one site in a way that harms no other link, and its bound has the price of that. "
            "So after the repairs, what is read is a solution within the source's parameter."
        )
    else:
        yield Text(
            "No gadget does better than its share, and these add up to the new parameter. "
            "So each meets its share exactly. But in a forbidden row, a link's gadget would miss it. "
            "So what is read is a solution of the source."
        )
