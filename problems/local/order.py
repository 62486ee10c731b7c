"""What follows from a form: which value serves as well as which, which are alike, and if a doubled link matters."""

from itertools import product

from problems.local.declaration import Neighbors, Value
from problems.local.form import Form
from problems.local.media import Clauses


def serves_as_well(form: Form, x: Value, y: Value) -> bool:
    """Can a site change from y to x, whatever is around it, at no loss to a link or to another site?

    The site's own cost may change. If x asks for neighbours, it asks for the same as y.
    """
    if x == y:
        return True
    if x is None or y is None or (x in form.kept and y not in form.kept):
        return False
    if x in form.counts and form.counts[x] != form.counts.get(y):
        return False
    for count in form.counts.values():
        if count.at_least > 0 and y in count.having and x not in count.having:
            return False
        if count.at_most is not None and x in count.having and y not in count.having:
            return False
    if not form.judges_links:
        return True
    if isinstance(form.medium, Clauses):  # a clause may hold either literal
        return False
    return all(
        _is_no_worse(form, form.pair_cost(x, z), form.pair_cost(y, z))
        and _is_no_worse(form, form.pair_cost(z, x), form.pair_cost(z, y))
        for z in form.costs
    )


def _is_no_worse(form: Form, new: int | None, old: int | None) -> bool:
    if old is None or new is None:
        return old is None
    return new == old if form.medium.has_signed_links else new <= old


def alike_values(form: Form) -> list[list[Value]]:
    """The values in classes. Exchanging two of one class, at all sites, turns a solution into one of the same cost."""
    if form.has_colors:
        return [list(form.costs)]
    classes: list[list[Value]] = []
    for value in form.costs:
        own = next((members for members in classes if _can_be_exchanged(form, members[0], value)), None)
        if own is None:
            classes.append([value])
        else:
            own.append(value)
    return classes


def _can_be_exchanged(form: Form, x: Value, y: Value) -> bool:
    to: dict[Value, Value] = {None: None} | {value: value for value in form.costs} | {x: y, y: x}
    exchanged_counts = {
        to[value]: Neighbors({to[other] for other in count.having}, at_least=count.at_least, at_most=count.at_most)
        for value, count in form.counts.items()
    }
    if form.costs[x] != form.costs[y] or (x in form.kept) != (y in form.kept) or exchanged_counts != form.counts:
        return False
    if isinstance(form.medium, Clauses):
        rows = [(true, width - true) for width in form.medium.carrier.widths for true in range(width + 1)]
        return bool(rows) and all(form.clause_cost(*row) == form.clause_cost(*reversed(row)) for row in rows)
    return all(form.pair_cost(u, v) == form.pair_cost(to[u], to[v]) for u, v in product(form.costs, repeat=2))


def minds_doubled_links(form: Form) -> bool:
    """Would it change a solution or its cost if an edge counted twice, where an instance has it once?"""
    counts_further = any(count.at_least > 1 or count.at_most is not None for count in form.counts.values())
    closes_a_cycle = bool(form.kept) and not form.medium.is_directed
    costs_twice = form.declared.score is not None and not form.medium.adds_up_links
    return counts_further or closes_a_cycle or costs_twice or form.declared.sites_are_edges
