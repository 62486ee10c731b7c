"""Tells the toolkit's own reductions from a user's."""

import os
import re
import sys

import reductions
from problems import InputError
from reductions import Reduction
from reductions.catalog import chains
from verify.loading.user_code import UserCode

MUTATED: dict[str, Reduction] = {}
"""`verify.mutants` enters its reductions here. Until it is imported, nobody can hold one."""


def is_shipped(reduction: Reduction) -> bool:
    """Is it what the toolkit itself has under this name? A copy with one part replaced keeps the name."""
    try:
        namesakes = chains(reduction.name.split("+"), _named)
    except InputError:
        return False
    return any(reduction == other or UserCode(reduction).digest == UserCode(other).digest for other in namesakes)


def _named(name: str) -> list[Reduction]:
    return [MUTATED[name]] if name in MUTATED else reductions.variants(name)


def locate(reduction: Reduction) -> str | None:
    """A name under which the command line finds this reduction. One of the user's must be a variable in a file."""
    if is_shipped(reduction) or re.search(r"\.py($|[:+])", reduction.name):
        return reduction.name
    home = getattr(reduction.construct, "__module__", None)
    for module in sorted(sys.modules.values(), key=lambda module: getattr(module, "__name__", "") != home):
        members = getattr(module, "__dict__", {})
        for key, value in list(members.items()):
            if value is reduction and key.isidentifier() and os.path.isfile(members.get("__file__") or ""):
                return f"{os.path.abspath(members['__file__'])}:{key}"
    return None
