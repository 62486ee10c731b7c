"""States as people and files write them."""

import json
from typing import TypeAlias

from problems.local.form import Form
from reductions.pieces.states import Row, State

Label: TypeAlias = bool | int | str


def labels_of(form: Form, row: Row) -> tuple[Label, ...]:
    return tuple([label_of(form, state) for state in row])


def label_of(form: Form, state: State) -> Label:
    """The value, then `+` and the neighbours outside, then `@` and the place. The problem may rename these."""
    names = form.declared.state_names
    value: Label = "" if state.value is None else names.get(state.value, state.value)
    if state.value in form.counts:
        value = f"{text_of(value)}+{state.outside}"
        value = names.get(value, value)
    if not state.place:
        return value
    return state.place if value == "" else f"{text_of(value)}@{state.place}"


def text_of(label: Label | None) -> str:
    return label if isinstance(label, str) else json.dumps(label)
