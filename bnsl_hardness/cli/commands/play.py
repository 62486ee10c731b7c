"""`bnsl play`."""

import asyncio
import json
import threading
import webbrowser
from pathlib import Path
from types import SimpleNamespace

from bnsl_hardness.cli.commands.inputs import instances_for, sources
from bnsl_hardness.play.menu import OWN, Menu
from bnsl_hardness.play.server import serve
from bnsl_hardness.play.tasks import Tasks
from bnsl_hardness.text.terminal import note, say
from problems import InputError
from problems.formats import to_json
from solvers.runtime.child import CAN_FORK, Child
from verify.names import own_files

_WARM_UP = ("clique", "feedback-edge-set")


def run(options: SimpleNamespace) -> int:
    if not CAN_FORK:
        raise InputError("play needs a system that can fork processes, such as Linux, macOS or WSL")
    files = own_files(options.name)
    if missing := [file for file in files if not file.is_file()]:
        raise InputError(f"{missing[0]}: there is no such file")
    menu, name = (Menu(options.name), OWN) if files else (Menu(), options.name)
    if not files:
        menu.reduction(name)
    tasks = Tasks(menu, instances_for, options.time_limit, tuple({Path(file).resolve().parent for file in files}))
    start = {"reduction": name, "instance": _first_instance(options, menu, name), "groups": menu.groups()}

    def announce(address: str) -> None:
        say(address)
        note("the page is served until Ctrl-C")
        for warm in _WARM_UP:  # workers are forks, so what is loaded here is ready in each
            list(Tasks(menu, instances_for, 10).run({"task": "view", "reduction": warm}))
        if not options.no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    asyncio.run(serve(tasks, start, options.port, announce))
    return 0


def _first_instance(options: SimpleNamespace, menu: Menu, name: str) -> str | None:
    """Read in a child, since the server itself must never hold a version of the user's code."""
    if not options.file:
        if options.parameter is not None or options.constraint or options.threshold or options.fields:
            raise InputError("--parameter, --field, --constraint and --threshold apply to a FILE")
        return None
    child = Child(lambda _: json.dumps(to_json(next(sources(options, menu.reduction(name))))))
    try:
        child.ask(None)
        if isinstance(answer := child.answer(), BaseException):
            raise answer
        return str(answer)
    finally:
        child.kill()
