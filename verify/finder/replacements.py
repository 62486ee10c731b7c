"""Chooses the links of a frame, the shares and a reading, so that the lemma's premises hold for one kind of link.

As for a single gadget, one solver proposes, with a gluing. Three others look for a hub, a site or a link that spends
too little. Each such row becomes a condition for the first, and is never met again.
"""

from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

from problems import Model, Vertex
from problems.local.declaration import Value
from problems.local.modelling import Unknowns, edges_into, edges_of, require_solution
from problems.local.structure import Link, Solution, Structure
from problems.model.expressions import ALWAYS, Condition, Number, Values, all_of, any_of, total
from reductions.pieces.piece import Piece
from reductions.pieces.states import State, Symmetry
from solvers.runtime.progress import Deadline
from solvers.sat.questions import Questions
from verify.finder.frames import Frame
from verify.finder.learning import Candidate, Mirror, link_costs, ways_to_break, with_wrong_neighbors
from verify.finder.slots import Slots, has_link_weights
from verify.lemma.amounts import Prices
from verify.lemma.completeness import Copy, GluingFormula
from verify.lemma.outline import Part
from verify.lemma.templates import HUB, LINK, name_in, placed

HEAVIEST, LARGEST_ALPHA = 2, 2
_LINK = 8  # a clause counts as much as so many negations, when rules are thinned out
_OWNERS = (HUB, 0, LINK)
Reads = Callable[[int, Value], Condition]
"""That the site at this position is read as this value; or in a clause, its literal."""


class Design(NamedTuple):
    """The links and the shares of the hub, a site's gadget and a link's, as costs."""

    frame: Frame
    links: Mapping[int, Sequence[Link]]
    shares: Mapping[int, int]
    alpha: int


def _dearest(frame: Frame) -> int:
    """No site and no row of the source counts more, in either direction."""
    rows = product(frame.source.costs, repeat=frame.match.site_count)
    prices = [Prices(frame.source).price(frame.match, row) or 0 for row in rows]
    return max(2, *map(abs, [*frame.source.costs.values(), *prices]))


class _Choices:
    """The unknowns that all solvers have, at the start of their models."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.form, self.model = frame, frame.target, Model()
        m = self.model
        self.slots, self.shares = {}, {}
        for owner in _OWNERS:
            empty = Piece(self.form, Structure(dict.fromkeys(frame.sites_of(owner), 1), ()), ())
            self.slots[owner] = Slots(m, empty, frame.links_of(owner), frame.mirror if owner == 0 else {}, HEAVIEST)
            reach = self.slots[owner].largest_cost() + LARGEST_ALPHA * _dearest(frame) if self.form.has_costs else 0
            self.shares[owner] = m.integer(-reach, reach)
        self.alpha = m.integer(1, LARGEST_ALPHA) if frame.source.has_costs else m.integer(0, 0)
        self._seen = self._what_a_reading_sees()
        self._first_like = Symmetry(self.form).first_like
        self._is_symmetric = not Symmetry(frame.source).classes
        self._looks = list(product(self.form.costs, repeat=len(self._seen)))
        self._reading = m.choice(dict.fromkeys(map(self._folded, self._looks)), frame.source.costs)
        self.shared = list(m.variables)

    def _what_a_reading_sees(self) -> list[Hashable]:
        """The first site of the hub, and what of the site's own gadget can show in its state."""
        if self.form.declared.sites_are_edges:
            return [link.ends for link in self.slots[0].links if all(name_in(end).owner == 0 for end in link.ends)]
        own = self.frame.site if self.form.kept or self.form.counts else self.frame.ports
        return [site for site in (*self.frame.hub[:1], *own) if self.form.decides(site)]

    def _folded(self, look: Sequence[Value]) -> tuple[Value, ...]:
        """If the source's values are not alike, an exchange of the target's must not change the reading."""
        return tuple(
            [state.value for state in self._first_like(tuple(map(State, look)))] if self._is_symmetric else look
        )

    def readings(self, position: int, value: Value, *, is_negated: bool) -> Iterator[tuple[Solution, Condition]]:
        """Each look of the site at this position, with the condition that it then stands for this value."""
        keys = [self.placed_key(key, position) for key in self._seen]
        for look in self._looks:
            read = look
            if is_negated:
                entries = zip(self._seen, look, strict=True)
                mirrored = dict(
                    self.frame.mirrored(*entry) if self._is_of_a_site(entry[0]) else entry for entry in entries
                )
                read = tuple([mirrored[key] for key in self._seen])
            yield (
                dict(zip(keys, look, strict=True)),
                self._reading[self._folded(read)].flags[not value if is_negated else value],
            )

    def _is_of_a_site(self, key: Hashable) -> bool:
        return self.form.declared.sites_are_edges or name_in(key).owner == 0

    def placed_key(self, key: Any, position: int) -> Hashable:
        return (
            tuple([placed(end, position) for end in key])
            if self.form.declared.sites_are_edges
            else placed(key, position)
        )

    def gadgets(self, level: int) -> list[tuple[int, list[Vertex], list[Candidate]]]:
        """Up to this owner: the hub, the gadget of each site, and the link's. Each with its own sites and links."""
        frame = self.frame
        listed = [(HUB, list(frame.hub), self.slots[HUB].candidates())]
        for position in range({HUB: 0, 0: 1, LINK: frame.match.site_count}[level]):
            to = {site: placed(site, position) for site in frame.site}
            listed.append(
                (0, list(to.values()), [c._replace(link=c.link.renamed(to)) for c in self.slots[0].candidates()])
            )
        return [*listed, (LINK, list(frame.link), self.slots[LINK].candidates())] if level == LINK else listed

    def is_waived(self, level: int) -> dict[Vertex, Condition]:
        """Per port, that a later gadget gives it a neighbour."""
        suppliers: dict[Vertex, list[Condition]] = {}
        for owner in (0, LINK) if self.form.counts else ():
            slots = self.slots[owner]
            edges = edges_of(slots.links, [slots.is_there[link] for link in slots.links])
            for site, into in edges_into(self.form, self.frame.sites_of(owner), edges).items():
                if name_in(site).owner != owner:
                    port = placed(site, 0)
                    for same in (port, self.frame.mirror.get(port, port)):
                        suppliers.setdefault(same, []).extend(is_there for _, _, is_there in into)
        sites = (site for _, own, _ in self.gadgets(level) for site in own)
        return {site: any_of(suppliers.get(placed(site, 0), [])) for site in sites}

    def spends_too_little(self, level: int, costs: Sequence[Number], reads: Reads) -> Condition:
        """The opposite of S1, S2 or S3. `costs` are those of the `gadgets`."""
        source, match, spent, share = self.frame.source, self.frame.match, costs[-1], self.shares[level]
        if level == HUB:
            return spent < share
        if level == 0:
            return any_of(reads(0, x) & (spent < share + cost * self.alpha) for x, cost in source.costs.items())
        owners = [HUB, *[0] * match.site_count]
        is_dear = any_of(cost > self.shares[owner] for cost, owner in zip(costs, owners, strict=False))
        rows_by_price: dict[int | None, list[Condition]] = {}
        for row in product(source.costs, repeat=match.site_count):
            is_read = all_of(reads(position, value) for position, value in enumerate(row))
            rows_by_price.setdefault(Prices(source).price(match, row), []).append(is_read)
        ways = []
        for price, rows in rows_by_price.items():
            if price is not None:
                ways.append(any_of(rows) & (spent < share + price * self.alpha))
            elif source.has_costs or not self.form.has_costs:
                ways.append(any_of(rows))
            else:
                ways.append(any_of(rows) & ((spent < share) | ((spent <= share) & ~is_dear)))
        return any_of(ways)


class _Critic:
    """Its solutions are those of the gadgets up to one `level`, in which the last spends too little."""

    def __init__(self, frame: Frame, level: int) -> None:
        self.level, self.choices = level, _Choices(frame)
        choices, form, m = self.choices, frame.target, self.choices.model
        gadgets = choices.gadgets(level)
        structures = [_structure(sites, candidates) for _, sites, candidates in gadgets]
        whole = structures[0].glued(*structures[1:])
        self.keys = list(form.deciders(whole))
        self.unknowns = Unknowns.decided(m, form, self.keys)
        are_there = [candidate.is_there for _, _, candidates in gadgets for candidate in candidates]
        require_solution(m, self.unknowns, whole, are_there=are_there, waived=whole.sites)
        into = edges_into(form, whole.sites, edges_of(whole.links, are_there)) if form.counts else {}
        for site, is_waived in choices.is_waived(level).items() if form.counts else ():
            m.require(is_waived | all_of(self.unknowns.content(site, into[site])))
        self.are_negated = list(m.subset(range(frame.match.site_count if frame.has_signs and level == LINK else 0)))
        costs = [form.sign * total(self.unknowns.value(form.deciders(own), own.links)) for own in structures]
        m.require(choices.spends_too_little(level, costs, cache(self._reads)))
        self.same_as = Mirror(choices.shared)

    def _reads(self, position: int, value: Value) -> Condition:
        signs: list[tuple[bool, Condition]] = [(False, ALWAYS)]
        if self.are_negated:
            signs = [(False, ~self.are_negated[position]), (True, self.are_negated[position])]
        return any_of(
            all_of([has_sign, is_read, *(self.unknowns.has(key, own) for key, own in look.items())])
            for is_negated, has_sign in signs
            for look, is_read in self.choices.readings(position, value, is_negated=is_negated)
        )


def _structure(sites: Sequence[Vertex], candidates: Sequence[Candidate]) -> Structure:
    """Its weights are unknown."""
    weights: list[Any] = [candidate.weight for candidate in candidates]
    links = [candidate.link._replace(weight=weight) for candidate, weight in zip(candidates, weights, strict=True)]
    return Structure(dict.fromkeys(sites, 1), tuple(links))


class DesignSearch:
    def __init__(self, frame: Frame, deadline: Deadline) -> None:
        self._frame, self._form, self._deadline = frame, frame.target, deadline
        self._choices = choices = _Choices(frame)
        self._critics = [_Critic(frame, level) for level in _OWNERS]
        self._gadgets = {level: choices.gadgets(level) for level in _OWNERS}
        self._is_waived = {level: choices.is_waived(level) for level in _OWNERS}
        self._readings: Callable[[int, Value, bool], list[tuple[Solution, Condition]]] = cache(
            lambda position, value, is_negated: list(choices.readings(position, value, is_negated=is_negated))
        )
        self._require_a_gluing()
        for renaming in frame.symmetries():
            choices.slots[LINK].require_no_smaller_than(choices.model, renaming)

    def _require_a_gluing(self) -> None:
        frame, choices, values = self._frame, self._choices, self._frame.source.costs
        parts, are_there = {}, {}
        for owner, slots in choices.slots.items():
            own = {site for site in frame.ports if owner == 0}
            variants = (0,) * frame.match.site_count if owner == LINK else ()
            parts[owner] = Part(frame.match, owner, slots.fullest().structure, 0, own, own, variants)
            are_there[parts[owner]] = [slots.is_there[link] for link in slots.links]
        copies = [Copy(parts[HUB], 0, (), choices.shares[HUB])]
        copies += [Copy(parts[0], 0, (x,), choices.shares[0] + cost * choices.alpha) for x, cost in values.items()]
        for row in product(values, repeat=frame.match.site_count):
            if (cost := Prices(frame.source).row_cost(frame.match, row)) is not None:
                copies.append(Copy(parts[LINK], 0, row, choices.shares[LINK] + cost * choices.alpha))
        gluing = GluingFormula(choices.model, self._form, copies, are_there)
        if self._form.has_colors:  # they are alike, so the first sites may take the first ones
            for place, site in enumerate(frame.sites_of(0)):
                for color in list(self._form.costs)[place + 1 :]:
                    choices.model.require(~gluing.of_site(next(iter(values))).has(site, color))
        for key, value in product(parts[0].deciders(self._form) if frame.has_signs else (), self._form.costs):
            choices.model.require(
                gluing.of_site(True).has(key, value).implies(gluing.of_site(False).has(*frame.mirrored(key, value)))
            )

    def designs(self) -> Generator[tuple[Design, Callable[[], None]], None, None]:
        """Each comes with a function that asks for fewer links from then on. Raises OutOfTime."""
        choices = self._choices
        links = [(slots, link) for slots in choices.slots.values() for link in slots.links]
        size = total(
            [
                *(slots.is_drawn(link) * (_LINK + sum(link.negated) if link.negated else 1) for slots, link in links),
                *(abs(slots.weight[link]) for slots, link in links if has_link_weights(self._form)),
            ]
        )
        with ExitStack() as stack:
            proposer = stack.enter_context(Questions(choices.model, self._deadline))
            critics = [(c, stack.enter_context(Questions(c.choices.model, self._deadline))) for c in self._critics]
            while (values := proposer.solution()) is not None:
                found = ((critic, questions.solution(*critic.same_as(values))) for critic, questions in critics)
                objection = next(((critic, cheat) for critic, cheat in found if cheat is not None), None)
                if objection:
                    proposer.require(self._ruling_out(*objection, values))
                    continue
                yield self._design(values), partial(proposer.require, size < size.evaluate(values))
                numbers = [*(slots.weight[link] for slots, link in links), *choices.shares.values(), choices.alpha]
                proposer.require(any_of(number != number.evaluate(values) for number in numbers))

    def _design(self, values: Values) -> Design:
        choices = self._choices
        links = {owner: slots.chosen(values).structure.links for owner, slots in choices.slots.items()}
        shares = {owner: share.evaluate(values) for owner, share in choices.shares.items()}
        return Design(self._frame, links, shares, choices.alpha.evaluate(values))

    def _ruling_out(self, critic: _Critic, cheat: Values, proposed: Values) -> Condition:
        form, level = self._form, critic.level
        solution = critic.unknowns.solution(critic.keys, cheat)
        gadgets = self._gadgets[level]
        candidates = [candidate for _, _, own in gadgets for candidate in own]
        sites = [site for _, own, _ in gadgets for site in own]
        ways = list(ways_to_break(form, candidates, solution, proposed))
        ways += with_wrong_neighbors(form, sites, candidates, solution, {}, self._is_waived[level])
        costs = [
            link_costs(form, own, solution)
            + sum(form.costs[solution[site]] for site in own_sites if form.decides(site))
            for _, own_sites, own in gadgets
        ]

        def reads(position: int, value: Value) -> Condition:
            is_negated = bool(critic.are_negated and critic.are_negated[position].evaluate(cheat))
            looks = self._readings(position, value, is_negated)
            return next(is_read for look, is_read in looks if look.items() <= solution.items())

        return any_of([*ways, ~self._choices.spends_too_little(level, costs, reads)])
