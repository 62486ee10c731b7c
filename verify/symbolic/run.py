"""`prove`: test locality, then refute both directions."""

from collections.abc import Callable, Set
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from problems import InputError, Instance, LimitError, Problem
from problems.formats import to_json
from problems.vertices import Fact, label
from reductions import Reduction
from reductions.reduction import Mismatch
from solvers import SolverFault
from solvers.progress import Deadline, OutOfTime
from verify.laws import Verdict, check_laws
from verify.shrinking import shrink
from verify.symbolic.locality import NotLocal, local_image, samples
from verify.symbolic.symmetry import is_symmetric
from verify.symbolic.universe import universe

_SHRINKING_SECONDS = 30


@dataclass
class Proof:
    """The outcome for all 2^`facts` labelled instances. `settled` lists the directions that were refuted."""

    reduction: str
    size: int
    parameter: int | None
    facts: int
    status: Literal["proved", "counterexample", "unknown"] = "unknown"
    settled: list[str] = field(default_factory=list)
    symmetry: bool = False
    rounds: int = 0
    failure: Verdict | None = None
    refutations: dict[str, Any] = field(default_factory=dict)

    @property
    def instances(self) -> int:
        return 1 << self.facts

    @property
    def counterexample(self) -> Problem | None:
        return self.failure.instance if self.failure else None

    def to_json(self) -> dict[str, Any]:
        keys = (
            "reduction",
            "status",
            "size",
            "parameter",
            "facts",
            "instances",
            "settled",
            "symmetry",
            "rounds",
        )
        return {key: getattr(self, key) for key in keys} | {
            "certified": len(self.refutations),
            "counterexample": to_json(self.failure.instance) if self.failure else None,
            "law": self.failure.law if self.failure else None,
        }


class _ConstructionFailed(Exception):
    """Carries the instance on which the construction raised an exception, or returned no question."""


def prove(
    reduction: Reduction,
    size: int,
    parameter: int | None = None,
    *,
    time_limit: float | None = None,
    certify: bool = False,
    symmetry: bool = True,
    on_progress: Callable[[str, int], None] = lambda stage, rounds: None,
) -> Proof:
    """Settle laws 1 and 2 for every instance of exactly this size and parameter. Raises NotLocal.

    >>> import reductions
    >>> proof = prove(reductions.get("clique"), 6, 3)
    >>> proof.status, proof.instances
    ('proved', 32768)
    """
    from solvers.sat.refutation import refute
    from verify.symbolic.directions import Completeness, Soundness

    if reduction.source is Instance and reduction.why_not_local:
        raise NotLocal(f"{reduction.name} breaks the locality law that prove rests on: {reduction.why_not_local}")
    if reduction.target is not Instance:
        raise InputError(f"prove needs score entries with provenance, but the target is {reduction.target.name}")
    deadline, space = Deadline(time_limit), universe(reduction.source, size, parameter)
    proof = Proof(reduction.name, size, parameter, len(space.facts))
    guarded = replace(reduction, construct=lambda instance: _construct(reduction, instance))
    suspect: Problem | None = None
    try:
        on_progress("locality", 0)
        fullest = guarded.construct(space.build(space.facts))
        _require_known_facts(reduction, fullest, set(space.facts))

        def image(present: Set[Fact]) -> Instance:
            deadline.tick()
            return local_image(guarded, space, fullest, present)

        for present in samples(space.facts):
            image(present)
        proof.symmetry = symmetry and is_symmetric(space, fullest)
        for law, kind in (("complete", Completeness), ("sound", Soundness)):

            def count_round(law: str = law) -> None:
                proof.rounds += 1
                on_progress(law, proof.rounds)

            on_progress(law, proof.rounds)
            direction = kind(space, fullest, image, proof.symmetry, deadline, count_round)
            if suspect := direction.find():
                break
            if certify:
                lines = direction.formula.dimacs(lambda group, key: f"{group} {label(key)}")
                proof.refutations[law] = refute(direction.formula, "\n".join(lines) + "\n")
            proof.settled.append(law)
    except OutOfTime:
        return proof
    except _ConstructionFailed as failed:
        suspect = failed.args[0]
    if suspect is None:
        proof.status = "proved"
    elif failure := _confirmed(reduction, suspect, deadline):
        proof.status, proof.failure = "counterexample", failure
    return proof


def _construct(reduction: Reduction, instance: Problem) -> Instance:
    try:
        image = reduction.construct(instance)
    except (LimitError, Mismatch):
        raise
    except Exception:
        raise _ConstructionFailed(instance) from None
    if not isinstance(image, Instance) or image.threshold is None:
        raise _ConstructionFailed(instance)
    return image


def _require_known_facts(reduction: Reduction, fullest: Instance, facts: set[Fact]) -> None:
    for entry in fullest.entries:
        for fact in (*entry.because, *entry.switched.values()):
            if fact not in facts:
                raise NotLocal(f"{reduction.name} gives {fact!r} as a reason, which is no edge(u, v) or Membership")


def _confirmed(reduction: Reduction, suspect: Problem, deadline: Deadline) -> Verdict | None:
    """The suspect, checked by the ordinary laws and shrunk. None if time runs out first."""
    bare = replace(reduction, forward=None, backward=None, promises=None)
    verdict = check_laws(bare, suspect, time_limit=deadline.remaining(), budget=5)
    if verdict.status == "unknown":
        return None
    if verdict.status != "counterexample":
        raise SolverFault(verdict.message or "the symbolic search found an instance on which the laws hold")
    return shrink(bare, verdict, Deadline(min(deadline.remaining(), _SHRINKING_SECONDS)).remaining)
