"""What a request from the page must look like. Nothing else reaches a worker."""

from types import NoneType
from typing import Any

Request = dict[str, Any]
_TEXT = (str, NoneType)
_NUMBER = (int, float)
_SIDE = frozenset(("source", "target"))
_UPLOAD = {"name": str, "data": str}
_PLACES = {str: [_NUMBER, _NUMBER]}
_CHANGE = {"side": _SIDE, "text?": _TEXT, "click?": str, "amount?": [int, str]}
_FORMS: dict[str, Any] = {
    "task": str,
    "reduction": str,
    "instance": str,
    "places": {"source?": _PLACES, "target?": _PLACES},
    "action": {"number": int, "value?": _TEXT},
    "attempt": {"side": _SIDE, "text?": _TEXT},
    "change": _CHANGE,
    "draft": _CHANGE,
    "file": _UPLOAD,
    "classes": _UPLOAD,
    "side": _SIDE,
    "format": frozenset(("svg", "tex", "json")),
    **dict.fromkeys(("mode", "flags", "text", "rest", "certificate", "notice"), str),
    **dict.fromkeys(("about", "hides_solutions", "is_drawn", "is_carried_over", "replaces_instance"), bool),
}
_NEEDS = {
    **dict.fromkeys(("start", "version"), ()),
    **dict.fromkeys(("view", "smallest", "verify", "gadgets"), ("reduction",)),
    "open": ("reduction", "file"),
    "parse": ("reduction", "text"),
    "skip": ("reduction", "rest"),
    "save": ("reduction", "side", "format"),
}


def fault_of(request: Any) -> str | None:
    if not isinstance(request, dict) or not isinstance(task := request.get("task"), str) or task not in _NEEDS:
        return f"the task must be one of {', '.join(_NEEDS)}"
    for key in dict.fromkeys([*_NEEDS[task], *(key for key in request if request[key] is not None)]):
        if key not in _FORMS:
            return "it has an unknown key"
        if not _fits(request.get(key), _FORMS[key]):
            return f"its {key} is missing, or has the wrong form"
    return None


def _fits(value: Any, form: Any) -> bool:
    """In a dict, a key that ends in ? may be left out, and the key `str` stands for any."""
    if isinstance(form, frozenset):
        return isinstance(value, str) and value in form
    if isinstance(form, list):
        return isinstance(value, list) and len(value) == len(form) and all(map(_fits, value, form))
    if not isinstance(form, dict):
        return isinstance(value, form)
    if not isinstance(value, dict):
        return False
    if str in form:
        return all(_fits(part, form[str]) for part in value.values())
    has_all = all(key in value for key in form if not key.endswith("?"))
    return has_all and all(_fits(part, form.get(key, form.get(f"{key}?", ()))) for key, part in value.items())
