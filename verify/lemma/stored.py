"""A proof as JSON, version 1: the gadgets, for a reader and to be compared, and the witness, to be checked again."""

from collections.abc import Sequence
from typing import Any

from problems import InputError
from problems.local.structure import Solution
from problems.shapes import json_values
from verify.lemma.failure import key_texts, match_text, site_texts
from verify.lemma.outline import Case, Outline, Part
from verify.lemma.witness import Gluing, Reading, Witness

VERSION = 1
FORMAT = "local-replacement proof"


def _what_is_proved(outline: Outline) -> dict[str, Any]:
    def gadget(part: Part) -> dict[str, Any]:
        text = site_texts(part)
        links = [
            {"ends": [text[end] for end in link.ends], "weight": link.weight, "negated": list(link.negated)}
            for link in part.structure.links
        ]
        sites = {text[site]: weight for site, weight in part.structure.sites.items()}
        return {
            "for": match_text(part.match),
            "variants": list(part.variants),
            "share": part.share,
            "sites": sites,
            "links": links,
        }

    cases = [
        {"hub": gadget(case.hub), "sites": list(map(gadget, case.sites)), "links": list(map(gadget, case.links))}
        for case in outline.cases
    ]
    problems = {"source": outline.source.problem.name, "target": outline.target.problem.name}
    return problems | {"alpha": outline.amounts.alpha, "gadgets": cases}


def proof_to_json(outline: Outline, witnesses: Sequence[Witness]) -> dict[str, Any]:
    def written(part: Part, solution: Solution) -> dict[str, Any]:
        return {text: solution[key] for key, text in key_texts(outline, part).items()}

    def of_case(case: Case, witness: Witness) -> dict[str, Any]:
        hub, sites, links = witness.gluing
        return {
            "readings": [
                {"hub": written(case.hub, of_hub), "variant": i, "site": written(case.sites[i], site), "value": value}
                for of_hub, i, site, value in witness.readings
            ],
            "hub": written(case.hub, hub),
            "sites": [{"variant": i, "value": x, "solution": written(case.sites[i], s)} for (i, x), s in sites.items()],
            "links": [
                {"link": i, "row": list(row), "solution": written(case.links[i], s)} for (i, row), s in links.items()
            ],
        }

    cases = [of_case(case, witness) for case, witness in zip(outline.cases, witnesses, strict=True)]
    return {"version": VERSION, "format": FORMAT, **_what_is_proved(outline), "witnesses": cases}


def witnesses_from_json(outline: Outline, data: Any) -> list[Witness]:
    """Raises InputError unless this is a proof about the same gadgets. Whether it is right is for the checker."""
    if json_values.typed(data, dict, "a proof").get("format") != FORMAT:
        raise InputError("this is no proof that `bnsl prove -o` has written")
    if data.get("version") != VERSION:
        raise InputError(
            f"version: this release reads proofs of version {VERSION}, not {str(data.get('version'))[:40]}"
        )
    for key, value in _what_is_proved(outline).items():
        if data.get(key) != value:
            raise InputError(f"the proof is about another reduction: they differ in `{key}`")

    def read(part: Part, written: dict[str, Any]) -> Solution:
        key_of = {text: key for key, text in key_texts(outline, part).items()}
        return dict(frozenset((key_of[text], value) for text, value in written.items()))  # a list is no value

    def of_case(case: Case, given: dict[str, Any]) -> Witness:
        readings = [
            Reading(read(case.hub, r["hub"]), r["variant"], read(case.sites[r["variant"]], r["site"]), r["value"])
            for r in given["readings"]
        ]
        sites = {(s["variant"], s["value"]): read(case.sites[s["variant"]], s["solution"]) for s in given["sites"]}
        links = {(s["link"], tuple(s["row"])): read(case.links[s["link"]], s["solution"]) for s in given["links"]}
        frozenset(reading.value for reading in readings)  # raises unless each can be a value
        return Witness(readings, Gluing(read(case.hub, given["hub"]), sites, links))

    try:
        return [of_case(case, given) for case, given in zip(outline.cases, data["witnesses"], strict=True)]
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"witnesses: the proof is damaged ({type(error).__name__}: {str(error)[:60]})") from None
