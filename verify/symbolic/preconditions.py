"""`prove` covers all instances with one parameter, so it takes a precondition that this parameter alone settles."""

from typing import Any, NoReturn

from problems import InputError
from problems.restrictions import Restrictions, unmet
from problems.shapes.anatomy import anatomy
from reductions import Reduction
from verify.symbolic.universe import require_room

# Python looks these up on the class, where `__getattribute__` does not see it.
_OPERATORS = "bool len iter reversed contains getitem hash repr str format dir eq ne lt le gt ge add radd mul rmul"


def require_only_the_parameter(reduction: Reduction, parameter: int | None) -> None:
    """Raises InputError unless each precondition accepts this parameter, and looks at nothing else."""
    for text, test in reduction.requirements.items():
        accepts = _answer({text: test}, reduction, parameter)
        if accepts is None:
            raise InputError(
                f"prove covers all instances of a size, but {reduction.name} has a precondition "
                f"that asks about more than the parameter: {text}"
            )
        if not accepts:
            taken = "any instance" if parameter is None else f"the parameter {parameter}"
            raise InputError(f"{reduction.name} does not take {taken}. It requires: {text}")


def _answer(precondition: Restrictions, reduction: Reduction, parameter: int | None) -> bool | None:
    """What it says of a stand-in that has only the parameter. None if it asks for more, caught or not."""
    asked_for_more = False

    def refuse(*_: object) -> NoReturn:
        nonlocal asked_for_more
        asked_for_more = True
        raise InputError("only the parameter is known")

    def stand_in(fields: dict[str, object]) -> Any:
        methods: dict[str, object] = {f"__{name}__": refuse for name in _OPERATORS.split()}
        methods["__getattribute__"] = lambda _, name: fields[name] if name in fields else refuse()
        return type("StandIn", (), methods)()

    shapes = anatomy(reduction.source)
    fields: dict[str, object] = {shape.field: parameter for shape in shapes.parameters}
    if shapes.is_colored:
        require_room(reduction.source, 0, parameter)
        fields["classes"] = tuple(stand_in({}) for _ in range(parameter or 0))
    try:
        accepts = unmet(precondition, stand_in(fields)) is None
    except InputError:
        if not asked_for_more:
            raise
    return None if asked_for_more else accepts
