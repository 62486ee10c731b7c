"""What a failure shows: the law, the instances, the certificate, and a command that repeats it."""

import dataclasses
import json
import shlex
from typing import Any

from problems import Instance, Problem
from problems.formats import to_json
from problems.formats.certificates import certificate_json, certificate_text
from problems.shapes.anatomy import anatomy
from verify.laws import LAWS, Verdict

_SHOWN = 60  # vertices, edges or the like


def _shown_certificate(verdict: Verdict) -> tuple[str, Problem, Any] | None:
    """The one that should not exist or could not be mapped, with its side and that side's instance."""
    found = verdict.witness if verdict.mapped_from is None else verdict.mapped_from
    side, owner = ("target", verdict.image) if verdict.law in ("sound", "backward") else ("source", verdict.instance)
    return None if found is None or owner is None else (side, owner, found)


def evidence(verdict: Verdict) -> dict[str, Any]:
    image, shown = verdict.image, _shown_certificate(verdict)
    return {
        "image": to_json(image) if image is not None and dataclasses.is_dataclass(image) else None,
        "side": shown and shown[0],
        "certificate": shown and certificate_json(shown[1], shown[2]),
    }


def evidence_lines(verdict: Verdict) -> list[tuple[str, str]]:
    """What a person needs to see the mistake, each part with its title."""
    lines = []
    for title, side, answer in (("source", verdict.instance, verdict.source), ("image", verdict.image, verdict.target)):
        if side is not None:
            kind = "" if answer == "unknown" else f"a {answer}-instance of {side.name}: "
            lines.append((title, kind + anatomy(type(side)).contents(side, _SHOWN)))
    if shown := _shown_certificate(verdict):
        name, owner, found = shown
        text = certificate_text(owner, found)
        if isinstance(owner, Instance) and (deleted := certificate_json(owner, found)["deleted"]):
            text += f"; deleted: {', '.join(item if isinstance(item, str) else '–'.join(item) for item in deleted)}"
        title = "witness" if verdict.mapped_from is None else "map input"
        lines.append((title, f"a valid certificate of the {'image' if name == 'target' else name}: {text}"))
    return lines


def describe_failure(name: str, verdict: Verdict) -> str:
    return "\n".join(line.replace("\n", "\\n") for line in failure_lines(name, verdict))


def failure_lines(name: str, verdict: Verdict) -> list[str]:
    """The law, the evidence, and a command that shows the failure again."""
    instance = json.dumps(to_json(verdict.instance))
    kind = "solver fault, not a counterexample" if verdict.status == "solver-fault" else "counterexample"
    lines = [
        ("broken", LAWS[verdict.law or ""]),
        ("cause", verdict.message),
        *evidence_lines(verdict),
        ("instance", instance),
        ("reproduce", f"printf %s {shlex.quote(instance)} | bnsl check {shlex.quote(name)} -"),
    ]
    titled = [f"  {title + ':':10} {text}" for title, text in lines]
    return [f"{name}: {kind}", *titled, *verdict.traceback.splitlines()]
