"""Traces a conflict back to a few bounds that cannot hold together, and keeps them from doing so again."""

from bisect import bisect_right

from solvers.search.domains import Conflict, Constraint, Domains

_MOST_KEPT = 3_000  # nogoods
_LONGEST_KEPT = 100  # bounds


class Nogood(Constraint):
    """Not every view reaches its bound, for these (view, bound) pairs. Only the first two are watched."""

    def __init__(self, bounds: list[tuple[int, int]]) -> None:
        self.bounds = bounds

    def propagate(self, domains: Domains) -> None:
        low, bounds = domains.low, self.bounds
        for watched, other in ((0, 1), (1, 0)):
            view, bound = bounds[watched]
            if low[view] < bound:
                continue
            last, last_bound = bounds[other]
            if low[last ^ 1] + last_bound > 1:  # it is out of reach
                return
            for place in range(2, len(bounds)):
                spare, spare_bound = bounds[place]
                if low[spare] < spare_bound:
                    bounds[watched], bounds[place] = bounds[place], bounds[watched]
                    domains.watchers[view].remove(self)
                    domains.watchers[spare].append(self)
                    break
            else:
                if low[last] >= last_bound:
                    raise Conflict
                domains.lift(last ^ 1, 2 - last_bound)
                return

    def grounds(self, low: list[int]) -> list[int]:
        return [view for view, bound in self.bounds if low[view] >= bound]


class Learner:
    def __init__(self, domains: Domains) -> None:
        self._domains = domains
        self._kept: list[Nogood] = []

    def trace(self, marks: list[int]) -> Nogood | None:
        """The nogood of the current conflict, with the latest bound first. None if a constraint gives no grounds.

        `marks` are the places of the decisions on the trail. The latest bound is replaced by its grounds, and undone,
        until it is the only one since the last decision.
        """
        domains = self._domains
        low, trail, risen_at = domains.low, domains.trail, domains.risen_at
        places: set[int] = set()
        cause = domains.cause
        while cause and (grounds := cause.grounds(low)) is not None:
            places.update([risen_at[view] for view in grounds if risen_at[view] >= marks[0]])
            if not places:
                return Nogood([])
            latest = max(places)
            places.remove(latest)
            if max(places, default=-1) < marks[bisect_right(marks, latest) - 1]:
                views = [trail[place][0] for place in (latest, *sorted(places, reverse=True))]
                return Nogood([(view, low[view]) for view in views])
            cause = trail[latest][3]
            domains.undo(latest)
        return None

    def keep(self, nogood: Nogood) -> None:
        """When there are too many, the longer half is forgotten."""
        watchers, kept = self._domains.watchers, self._kept
        if len(kept) >= _MOST_KEPT:
            kept.sort(key=lambda old: len(old.bounds))
            while len(kept) > _MOST_KEPT // 2:
                forgotten = kept.pop()
                for view, _ in forgotten.bounds[:2]:
                    watchers[view].remove(forgotten)
        if 1 < len(nogood.bounds) <= _LONGEST_KEPT:
            kept.append(nogood)
            for view, _ in nogood.bounds[:2]:
                watchers[view].append(nogood)
