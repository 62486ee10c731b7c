"""Two ways to play: by calling the tasks in this process, and through a real server."""

import json
from contextlib import contextmanager
from copy import deepcopy
from functools import cache
from xml.etree import ElementTree

from bnsl_hardness.cli.commands.inputs import instances_for
from bnsl_hardness.play.menu import Menu
from bnsl_hardness.play.tasks import Tasks
from tests.conftest import start

SVG = "{http://www.w3.org/2000/svg}"


def spelled(label):
    return "_".join(filter(None, label))


class Player:
    """Keeps the state that the page keeps."""

    def __init__(self, reduction, instance=None, tasks=None):
        self.tasks = tasks or Tasks(Menu(), instances_for, 60)
        self.state = {"reduction": reduction, "instance": instance and json.dumps(instance), "places": {}}
        self.attempt = None
        self.look()

    def ask(self, task, **more):
        self.messages = json.loads(json.dumps(list(self.tasks.run({"task": task} | self.state | more))))
        return {key: value for message in self.messages for key, value in message.items()}

    def look(self, **more):
        self.seen = seen = self.ask("view", **more)
        places = {side: seen[side]["places"] for side in ("source", "target") if side in seen}
        self.state |= {"instance": seen.get("instance"), "places": places}
        return self

    @property
    def instance(self):
        return json.loads(self.state["instance"])

    @property
    def answers(self):
        return self.seen["source_answer"], self.seen["target_answer"]

    @property
    def status(self):
        return self.seen["status"]["text"]

    def parts(self, side, having="data-part"):
        """By title. An entry's title is its child, and then its parents."""
        groups = ElementTree.fromstring(self.seen[side]["svg"]).iter(f"{SVG}g")
        drawn = {g.find(f"{SVG}title").text: g.get("data-part") for g in groups if having in g.attrib}
        entries = self.seen[side]["entries"] if having == "data-part" else []
        return drawn | {" ".join(map(spelled, [e["child"], *e["parents"]])) + ":": e["part"] for e in entries}

    def do(self, label, *titles, value=None):
        on = [self.parts("source")[title] for title in titles]
        fitting = (c for c in self.seen["controls"] if c["on"] == on or (c["on"] == on[::-1] and not c["ordered"]))
        return self.look(action={"number": next(c for c in fitting if c["label"] == label)["number"], "value": value})

    def pick(self, side, *titles, text=None):
        self._try({"side": side, "text": text} if text is not None else None)
        for title in titles:
            self._try({"side": side, "text": self.seen[side]["certificate"], "click": self.parts(side)[title]})
        return self

    def _try(self, change):
        self.attempt = self.look(mode="try", attempt=self.attempt, change=change).seen.get("attempt")

    def marked(self, side):
        return sorted(self.parts(side, "data-fault"))

    def lit_by(self, title):
        lit = self.seen["traces"].get(self.parts("source")[title], [])
        return sorted(name for name, part in self.parts("target").items() if part in lit)


@cache
def _first_look(name):
    return Player(name)


def on_the_example(name):
    """As `Player(name)`, but the first view is computed once. So it is not for a test that patches the code."""
    first = _first_look(name)
    return deepcopy(first, {id(first.tasks): first.tasks})


@contextmanager
def served(*arguments, cwd=None, port=0):
    """The address of a server of this test's own."""
    with start("play", *arguments, "--port", port, "--no-browser", cwd=cwd) as process:
        try:
            yield process.stdout.readline().strip(), process
        finally:
            process.kill()
