"""A design between two local problems, as the rules that a person would have written."""

import json
from collections.abc import Iterator, Sequence

from problems import Vertex
from problems.local.media import Clauses, Edges, Memberships, NonEdges
from problems.local.structure import Element, Link
from verify.finder.replacements import Design
from verify.finder.slots import has_link_weights
from verify.finder.writing import closing_lines, expression, file_text, function
from verify.lemma.templates import HUB, LINK, letters_of, name_in

_WIDTH = 120
_LINK_ROLES = "abcdefghijklmnost"
_SITE_ROLES = "pqr"


class RulesText:
    def __init__(self, design: Design, isolated_share: int) -> None:
        self._design, self._frame, self._isolated_share = design, design.frame, isolated_share
        self._medium = design.frame.target.medium
        kinds = {Clauses: "formula", Memberships: "system", Edges | NonEdges: "graph"}
        self._writer = next((word for kind, word in kinds.items() if isinstance(self._medium, kind)), "qubo")

    def text(self) -> str:
        frame, match = self._frame, self._frame.match
        source, target = frame.source.problem, frame.target.problem
        lines = [
            f"{self._spelled(site, 'v')} = Gadget({json.dumps(self._spelled(site, 'v').lower())})" for site in frame.hub
        ]
        lines += [""] * bool(lines) + [f"rules = Rules({source.__name__}, to={target.__name__})"]
        lines += function("once", "hub", [self._writer], self._body(HUB, frame.hub, self._links(HUB), "v"))
        kind, letter = ("variable", "x") if frame.has_signs else ("vertex", "v")
        is_kept = frame.keeps_variables or (not frame.has_signs and self._writer == "graph")
        body = self._body(0, frame.site[is_kept:], self._links(0), letter)
        lines += function(f"for_each_{kind}", f"{kind}_gadget", [self._writer, letter], body)
        lines += self._link_rule(match.kind, self._links(LINK))
        if isinstance(self._medium, NonEdges):  # the other kind of pair must forbid nothing
            lines += self._link_rule("edge" if match.kind == "non_edge" else "non_edge", frame.links_of(LINK))
        lines += self._question()
        return file_text([source, target], target.name, [*lines, *closing_lines(source, target, target.name)])

    def _links(self, owner: int) -> Sequence[Link]:
        chosen = self._design.links[owner]
        return (
            [link for link in self._frame.links_of(owner) if link not in chosen]
            if isinstance(self._medium, NonEdges)
            else chosen
        )

    def _link_rule(self, kind: str, links: Sequence[Link]) -> list[str]:
        frame = self._frame
        letters = letters_of(frame.match.kind, frame.match.site_count)
        literals = ", ".join(letters) if len(letters) > 1 else f"({letters[0]},)"
        head = [f"{literals} = clause"] if frame.has_signs else []
        roles = [self._spelled(site, letters) for site in frame.link]
        if len(roles) == 1:
            head.append(f'{roles[0]} = Gadget("{roles[0]}", number)')
        elif roles:
            head.append(f'{", ".join(roles)} = (Gadget(role, number) for role in "{"".join(roles)}")')
        body = self._body(LINK, frame.link, links, letters)
        arguments = [self._writer, *(["clause"] if frame.has_signs else letters), *["number"] * bool(roles)]
        return function(f"for_each_{kind}", f"{kind}_gadget", arguments, [*head, *body] if body else [])

    def _spelled(self, site: Vertex, letters: Sequence[str]) -> str:
        name = name_in(site)
        number: int = name.key  # type: ignore[assignment]
        if name.owner == HUB:
            return f"HUB{number + 1}" if len(self._frame.hub) > 1 else "HUB"
        if name.owner == LINK:
            return _LINK_ROLES[number]
        letter = letters[name.owner]
        if number == 0 or (number == 1 and self._frame.has_signs):
            return "-" * number + letter
        role = _SITE_ROLES[number - 1 - self._frame.has_signs]
        return f'Gadget("{role}", abs({letter}))' if self._frame.has_signs else f'Gadget("{role}", {letter})'

    def _body(self, owner: int, own: Sequence[Vertex], links: Sequence[Link], letters: Sequence[str]) -> list[str]:
        """A site that is in no link of its own gadget is added by itself."""
        lines = []
        for site in (site for site in own if not any(site in link.ends for link in links)):
            word = "element" if isinstance(site, Element) else self._medium.site_sort
            name = self._spelled(site, letters)
            lines.append(
                f"qubo.add_term({name}, {name}, 0)" if self._writer == "qubo" else f"{self._writer}.add_{word}({name})"
            )
        if self._writer != "graph" or has_link_weights(self._frame.target) or len(links) < 3:
            return [*lines, *(line for link in links for line in self._statement(link, letters, owner))]
        pairs = [f"({', '.join(self._spelled(end, letters) for end in link.ends)})" for link in links]
        loop = [f"for ends in [{', '.join(pairs)}]:"]
        if len(loop[0]) > _WIDTH - 4:
            loop = ["for ends in [", *(f"    {pair}," for pair in pairs), "]:"]
        return [*lines, *loop, "    graph.add_edge(*ends)"]

    def _statement(self, link: Link, letters: Sequence[str], owner: int) -> Iterator[str]:
        ends = [self._spelled(end, letters) for end in link.ends]
        if self._writer == "formula":
            literals = ["-" * is_negated + end for end, is_negated in zip(ends, link.negated, strict=True)]
            yield from [f"formula.add_clause({', '.join(literals)})"] * link.weight
        elif self._writer == "system":
            yield f"system.add_member({ends[1]}, {ends[0]})"
        elif self._writer == "qubo":
            yield f"qubo.add_term({ends[0]}, {ends[1]}, {link.weight})"
        else:
            weight = f", weight={link.weight}" if has_link_weights(self._frame.target) else ""
            positions = {name_in(end).owner for end in link.ends}
            may_coincide = self._frame.has_signs and len(positions) == 2 and min(positions) >= 0
            yield from [f"if {ends[0]} != {ends[1]}:"] * may_coincide
            yield "    " * may_coincide + f"graph.add_edge({ends[0]}, {ends[1]}{weight})"

    def _question(self) -> list[str]:
        design, source, target = self._design, self._frame.source, self._frame.target
        if not target.medium.parts.parameters:
            return []
        if target.has_colors:
            return function("question", "question", [], [f"return {len(target.costs)}"])
        links = "non_edges" if self._frame.match.kind == "non_edge" else "m"
        costs = [
            (source.medium.parts.parameter_field, source.sign * design.alpha),
            ("n", design.shares[0]),
            (links, design.shares[LINK]),
            ("isolated", self._isolated_share),
            ("", design.shares[HUB]),
        ]
        terms = [(name, target.sign * cost) for name, cost in costs if cost]
        least = target.medium.parts.parameters[0].least
        may_be_negative = least is not None and target.declared.maximize and any(factor < 0 for _, factor in terms)
        text = f"max({expression(terms)}, 0)" if may_be_negative else expression(terms)
        return function("question", "question", [name for name, _ in terms if name], [f"return {text}"])
