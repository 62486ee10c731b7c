"""A smallest reduction between two problems. It is found as a text, and counts only once `prove` accepts that."""

from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from bnsl_guard.version import __version__
from problems import Problem
from problems.errors import require_natural
from problems.local.form import unproved_agreements
from problems.support.display import Shown
from reductions import Reduction
from solvers import Interrupted, SolverFault
from solvers.runtime.alarm import Stopped
from solvers.runtime.progress import Deadline, OutOfTime
from verify.finder.to_networks import ToNetworks
from verify.finder.to_problems import ToProblem
from verify.finder.writing import Find, loaded
from verify.running.pool import Stuck, in_order
from verify.running.workers import Workers
from verify.symbolic.proof import Proof
from verify.symbolic.run import prove


@dataclass(repr=False)
class FoundReduction(Shown):
    """What `find_reduction` returns. The `status` is `found`, `none`, or `unknown` if it was stopped.

    No reduction of up to the size `ruled_out` is `among` those that were tried; that says nothing about complexity.
    What was found is the `text` of a Python file, its `reduction`, and the `proofs` that `prove` gave for it.
    """

    source: str
    target: str
    among: list[str]
    status: Literal["found", "none", "unknown"] = "unknown"
    ruled_out: int = -1
    """In sites of the three gadgets together, or for BNSL in new vertices."""
    note: str = ""
    """Why no size could work, if that is plain; or which proof was given up."""
    text: str = ""
    new_vertices: dict[str, int] = field(default_factory=dict)
    """Per kind of match."""
    reduction: Reduction | None = field(default=None, compare=False)
    proofs: list[Proof] = field(default_factory=list, compare=False)
    """One for all parameters, or for BNSL one per value of ℓ."""
    _assumed: list[str] = field(default_factory=list)

    @property
    def parameters(self) -> list[int]:
        """Those that it is proved for, unless it is proved for all."""
        return [proof.parameter for proof in self.proofs if proof.parameter is not None]

    @property
    def assumes(self) -> list[str]:
        """What the verdict rests on, besides its proofs."""
        return list(dict.fromkeys([*self._assumed, *(text for proof in self.proofs for text in proof.assumes)]))

    def to_json(self) -> dict[str, Any]:
        """The object that `bnsl find reduction --json` prints."""
        keys = ("source", "target", "status", "among", "ruled_out", "parameters", "assumes", "note", "text")
        data = {"version": 1, "toolkit": __version__} | {key: getattr(self, key) for key in keys}
        return data | {
            "smallest": self.status == "found",
            "new_vertices": self.new_vertices or None,
            "all_parameters": any(proof.all_parameters for proof in self.proofs),
        }


def find_reduction(
    source: type[Problem],
    target: type[Problem] | str,
    *,
    parameter: int | None = None,
    max_size: int | None = None,
    time_limit: float | None = None,
    workers: Workers | None = None,
    on_progress: Callable[[int, int, int], None] = lambda size, done, total: None,
) -> FoundReduction:
    """Rules from `source` to `target` with the fewest sites in their gadgets, as a `FoundReduction`.

    The target is a local problem, and `parameter` the number of colours if either side has them. Or it is a constraint
    of BNSL, such as `"moral:degree-1+kv"`, and `parameter` the largest ℓ to prove, by default 4. `max_size` bounds
    the sites of the three gadgets together, or for BNSL the new vertices. The result is the same for any `workers`.

    >>> from problems import FeedbackVertexSet, VertexCover
    >>> find_reduction(VertexCover, FeedbackVertexSet).new_vertices
    {'once': 0, 'vertex': 0, 'edge': 1}
    """
    require_natural(max_size or 0, "max_size")
    deadline = Deadline(time_limit)
    search: ToNetworks | ToProblem
    if isinstance(target, str):
        search = ToNetworks(source, target, parameter, max_size, deadline)
    else:
        search = ToProblem(source, target, parameter, max_size, deadline)
    assumed = [text for problem in search.problems for text in unproved_agreements(problem)]
    found = FoundReduction(source.name, search.target_name, search.among(), note=search.obstacle, _assumed=assumed)
    try:
        with suppress(OutOfTime, Stopped):
            _run(search, found, workers.jobs if workers else 1, deadline, on_progress)
    except KeyboardInterrupt:
        raise Interrupted(found) from None
    return found


def _run(
    search: ToNetworks | ToProblem,
    found: FoundReduction,
    jobs: int,
    deadline: Deadline,
    on_progress: Callable[[int, int, int], None],
) -> None:
    """The first task with a find wins, whichever ends first."""
    for size in range(search.most + 1):
        tasks = search.tasks(size)
        on_progress(size, 0, len(tasks))
        results = in_order(lambda task: task(), tasks, jobs if min(jobs, len(tasks)) > 1 else None, lambda task: True)
        with closing(results):
            for done, (_, find) in enumerate(results, 1):
                on_progress(size, done, len(tasks))
                if isinstance(find, Stuck):
                    raise OutOfTime
                if find:
                    _accept(found, find, loaded(find.text, search.problems), deadline)
                    return
        found.ruled_out = size
    found.status = "none"


def _accept(found: FoundReduction, find: Find, reduction: Reduction, deadline: Deadline) -> None:
    proofs = [prove(reduction, parameter=p, all_sizes=True, time_limit=deadline.remaining()) for p in find.parameters]
    if not deadline.remaining():
        raise OutOfTime
    require_proved(proofs)
    found.text, found.new_vertices, found.reduction = find.text, find.new_vertices, reduction
    found.proofs, found.note, found.status = proofs, find.note, "found"


def require_proved(proofs: Iterable[Proof]) -> None:
    for proof in (proof for proof in proofs if proof.status != "proved"):
        raise SolverFault(f"`prove` does not accept what the finder has written: it answers {proof.status}")
