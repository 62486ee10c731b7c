"""The picture is the instance: after random edits, for everything in the menu. It is read back from the SVG."""

import json
import re
from itertools import combinations, pairwise
from random import Random
from xml.etree import ElementTree

import pytest

from bnsl_hardness.drawing.scene import BOX, FONT, LINKS, NODES
from bnsl_hardness.play.menu import Menu
from problems import (
    CliqueCover,
    ColoredGraphProblem,
    DirectedHamiltonianPath,
    HamiltonianCycle,
    HamiltonianPath,
)
from problems.formats import from_json, to_json
from tests.bnsl_hardness.play.playing import SVG, on_the_example, spelled
from tests.bnsl_hardness.play.test_editing import EVERY_ONE
from tests.brute_force import LONG

EDITS = 40 if LONG else 4
PANES = {"source": (550, 480), "target": (665, 400)}  # pixels, in a window of 1280 by 800


class Drawing:
    def __init__(self, picture):
        self.root = ElementTree.fromstring(picture["svg"])
        groups = list(self.root.iter(f"{SVG}g"))
        self.nodes = [g for g in groups if g.get("class") in ("node", "heading")]
        assert all((g.get("class") == "node") == ("data-part" in g.attrib) for g in self.nodes)
        self.links = [g for g in groups if g.get("class") == "link"]
        children = list(self.root)
        self.boxes = {
            "".join(title.itertext()): corners(box) for box, title in pairwise(children) if box.get("fill") == BOX
        }

    def titles(self, *styles, among=None):
        """Of the nodes and links that are drawn in one of these styles."""
        looks = {(style.stroke, str(style.width)) for style in styles}
        return sorted(
            g.find(f"{SVG}title").text
            for g in ([*self.nodes, *self.links] if among is None else among)
            if any((part.get("stroke"), part.get("stroke-width")) in looks for part in g)
        )


def corners(rect):
    x, y, width, height = (float(rect.get(key)) for key in ("x", "y", "width", "height"))
    return x, y, x + width, y + height


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def holds(box, node):
    return box[0] <= node[0] and box[1] <= node[1] and node[2] <= box[2] and node[3] <= box[3]


def assert_boxes_hold_their_members(drawing, classes):
    places = {g.find(f"{SVG}title").text: corners(g.find(f"{SVG}rect[@class='shape']")) for g in drawing.nodes}
    assert not any(overlap(a, b) for a, b in combinations(drawing.boxes.values(), 2))
    for title, box in drawing.boxes.items():
        members = set(classes[int(title[1:]) - 1]) & set(places)
        if title == f"C{len(classes)}" and not members:  # Theorem 32 has the hub in its place
            members = {"x"} & {name for name, place in places.items() if holds(box, place)}
        assert {name for name, place in places.items() if holds(box, place)} == members
        assert {name for name, place in places.items() if overlap(box, place)} == members


def assert_names_are_spelled_alike(drawing, picture, data):
    names = [*data.get("vertices", []), *data.get("scores", []), *data.get("universe", []), *data.get("sets", [])]
    names += [v for members in data.get("classes", []) for v in members]
    texts = (g.find(f"{SVG}text") for g in drawing.nodes)
    drawn = [spelled([text.text, *(part.text for part in text)]) for text in texts]
    listed = [spelled(label) for entry in picture["entries"] for label in (entry["child"], *entry["parents"])]
    assert set(listed) <= set(drawn)
    for name in (name for name in map(str, names) if len(name) <= 18):  # a longer one is shortened
        assert name in {re.split("_?[:→]", text)[0] for text in drawn}  # without a weight or a value


def assert_marks_are_the_certificate(drawing, problem, data, certificate):
    nodes = drawing.titles(NODES["chosen"], among=drawing.nodes)
    links = drawing.titles(LINKS["chosen"], among=drawing.links)
    bare = [title.split(" : ")[0] for title in nodes]
    if "scores" in data:
        arcs = sorted(f"{u} → {v}" for v, parents in certificate["parents"].items() for u in parents)
        assert drawing.titles(LINKS["arc"], LINKS["required arc"]) == sorted(
            {*arcs, *(f"{u} → {v}" for u, v in data.get("required", []))}
        )
        assert drawing.titles(NODES["deleted"]) == sorted(v for v in certificate["deleted"] if isinstance(v, str))
    elif isinstance(certificate, dict):
        assert sorted(g.find(f"{SVG}title").text for g in drawing.nodes) == sorted(
            f"{v} → {c}" for v, c in certificate.items()
        )
    elif "clauses" in data:
        assert nodes == sorted(f"{'¬' * (x < 0)}x_{abs(x)}" for x in certificate)
    elif "sets" in data:
        assert bare == sorted(f"set {name}" for name in certificate)
        assert len(links) == sum(len(data["sets"][name]) for name in certificate)
    elif issubclass(problem, HamiltonianPath | HamiltonianCycle | DirectedHamiltonianPath):
        assert (bare, len(links)) == (sorted(certificate), max(len(certificate) - (problem is not HamiltonianCycle), 0))
    elif problem is CliqueCover:
        assert bare == sorted(v for group in certificate for v in group)
    elif problem.name == "disjoint-paths":
        assert len(links) == sum(len(path) - 1 for path in certificate)
    elif problem.name == "sequencing":
        assert [int(g.find(f"{SVG}title").text.split(" → ")[1]) for g in drawing.nodes] == certificate
    elif "vertices" in data or "classes" in data:
        is_of_edges = any(isinstance(item, list) for item in certificate)
        assert len(links) == len(certificate) if is_of_edges else bare == sorted(map(str, certificate))
    else:  # positions, columns or variables
        heads = [title.split(":")[0].split()[-1] for title in nodes if " = " not in title]
        assert sorted(heads) == sorted(map(str, certificate))


def assert_the_picture_is_the_instance(player, reduction):
    source = from_json(player.instance, reduction.source)
    for side, instance in (("source", source), ("target", reduction(source))):
        picture, data = player.seen[side], to_json(instance)
        if not picture["is_drawn"]:
            continue
        drawing = Drawing(picture)
        assert_names_are_spelled_alike(drawing, picture, data)
        if isinstance(instance, ColoredGraphProblem):
            assert len(drawing.boxes) == len(data["classes"])
        if "" not in drawing.boxes:  # that is the frame of a table
            assert_boxes_hold_their_members(drawing, data.get("classes") or player.instance.get("classes"))
        if picture["certificate"] and drawing.nodes:
            assert_marks_are_the_certificate(drawing, type(instance), data, json.loads(picture["certificate"]))
        elif not picture["certificate"]:
            assert drawing.titles(NODES["chosen"], NODES["deleted"], LINKS["arc"]) == []


@pytest.mark.parametrize("name", EVERY_ONE)
def test_after_any_edit_the_picture_is_the_instance(name):
    player, random, reduction = on_the_example(name), Random(f"{name} picture"), Menu().reduction(name)
    assert_the_picture_is_the_instance(player, reduction)
    for _ in range(EDITS):
        label = random.choice(sorted({control["label"] for control in player.seen["controls"]}))
        control = random.choice([control for control in player.seen["controls"] if control["label"] == label])
        value = control["value"] and str(int(control["value"]) + random.choice((-1, 1)))
        if "target" in player.look(action={"number": control["number"], "value": value}).seen:
            assert_the_picture_is_the_instance(player, reduction)


@pytest.mark.parametrize("name", ["multicolored-clique", "multicolored-independent-set"])
def test_a_box_holds_its_members_after_each_move_and_each_drag(name):
    start, reduction, random = on_the_example(name), Menu().reduction(name), Random(name)
    for control in (control for control in start.seen["controls"] if control["label"].startswith("Move")):
        player = on_the_example(name).look(action={"number": control["number"]}, hides_solutions=True)
        assert_the_picture_is_the_instance(player, reduction)
        player.state["places"]["source"][control["on"][0]] = [random.uniform(-150, 150), random.uniform(-150, 150)]
        assert_the_picture_is_the_instance(player.look(hides_solutions=True), reduction)


def test_a_name_that_is_taken_gets_its_prime_everywhere():
    player = on_the_example("set-cover-moral-edges")
    assert "a'" in player.parts("target")
    assert "a v_X a':" in player.parts("target")


@pytest.mark.parametrize("name", EVERY_ONE)
def test_every_example_can_be_read_on_a_projector(name):
    player = on_the_example(name)
    for side, (width, height) in PANES.items():
        drawing = Drawing(player.seen[side])
        scale = min(width / float(drawing.root.get("width")), height / float(drawing.root.get("height")))
        assert (bool(drawing.nodes), FONT * scale >= 11) == (True, True), (side, FONT * scale)
        shapes = [corners(g.find(f"{SVG}rect[@class='shape']")) for g in drawing.nodes]
        assert not any(overlap(a, b) for a, b in combinations(shapes, 2))
