"""Drawings: structure, legibility, and users' names as text."""

import subprocess
from itertools import combinations
from xml.etree import ElementTree

import pytest

import reductions
from bnsl_hardness.drawing import draw
from bnsl_hardness.drawing.dot import to_dot
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.drawing.routing import gap
from bnsl_hardness.drawing.scene import LINKS, NODE_HEIGHT, on_curve
from bnsl_hardness.lessons.examples import example_for
from problems import Clique, Graph, Instance, MulticoloredClique, SetCover, Solution
from solvers import solve
from tests.conftest import ROOT
from verify.instances.domain import Domain
from verify.instances.listing import blocks, instances

NAMES = ["</script>", 'a"b', "x_1", "50%", "\\N{&amp;}", "é#$^~", "名\x1b"]
HOSTILE = Clique(Graph(NAMES, combinations(NAMES[:3], 2)), 3)
SVG = "{http://www.w3.org/2000/svg}"


def scenes(reduction, source):
    image, certificate = reduction(source), solve(source).certificate
    solution = None if certificate is None else reduction.forward(source, certificate)
    return [scene_of(source, certificate), scene_of(image, None, source), scene_of(image, solution, source)]


def assert_no_overlap(scene):
    for a, b in combinations(scene.nodes, 2):
        apart = a.at - b.at
        assert abs(apart.real) >= (a.label.width + b.label.width) / 2 or abs(apart.imag) >= NODE_HEIGHT, (a, b)


@pytest.mark.parametrize("reduction", reductions.ALL, ids=lambda reduction: reduction.name)
def test_in_the_examples_no_label_overlaps_and_no_link_crosses_a_node(reduction):
    for scene in scenes(reduction, example_for(reduction)):
        assert_no_overlap(scene)
        for link in scene.links:
            others = [node for i, node in enumerate(scene.nodes) if i not in (link.tail, link.head)]
            assert all(gap(on_curve(link.path, t / 40), node) > 0 for t in range(41) for node in others)


@pytest.mark.parametrize(
    "name",
    [
        "set-cover/diss-moral",
        "clique",
        "multicolored-clique+feedback-edge-set",
        "multicolored-clique",
        "multicolored-independent-set",
        "feedback-edge-set",
    ],
)
def test_degenerate_instances_are_drawn_too(name):
    reduction = reductions.get(name)
    for size in range(3):
        for block in blocks(Domain.of(reduction), size, None):
            for source in list(instances(Domain.of(reduction), block, None))[::3]:
                for scene in scenes(reduction, source):
                    assert_no_overlap(scene)


@pytest.mark.parametrize("colors", [2, 3, 4, 6])
def test_long_names_do_not_overlap(colors, monkeypatch):
    if colors > 3:  # bending the links takes long, and moves no node
        monkeypatch.setattr("bnsl_hardness.drawing.of_instances.route", lambda scene: None)
    classes = [[f"a rather long name {i}{j}" for j in range(1 + i % 3)] for i in range(colors)]
    source = MulticoloredClique(classes, combinations([members[0] for members in classes], 2))
    for scene in scenes(reductions.get("multicolored-clique"), source):
        assert_no_overlap(scene)
        assert len(scene.boxes) == colors


def test_the_clique_gadget_is_drawn_in_layers_with_dotted_moral_edges():
    reduction = reductions.get("clique")
    scene = scenes(reduction, example_for(reduction))[2]
    levels = {node.title[:2] if "_" in node.title else "V": node.at.imag for node in scene.nodes}
    assert levels["V"] < levels["e1"] < levels["e2"]
    assert sum(link.kind == "moral" for link in scene.links) == 9
    assert [(s.meaning, s.dash) for _, s in scene.legend()][-1] == ("moral edge", "dotted")


@pytest.mark.parametrize("name", ["feedback-edge-set", "exact-cover-to-steiner-tree"])
def test_a_cross_or_a_weight_keeps_clear_of_other_links(name):
    reduction = reductions.get(name)
    links = scenes(reduction, example_for(reduction))[2].links
    marked = [link for link in links if link.is_cut or link.weight]
    assert marked
    for link in marked:
        others = (on_curve(other.path, t / 100) for other in links if other is not link for t in range(101))
        assert min(abs(link.mark - point) for point in others) > (25 if link.is_cut else 11)


def test_names_stay_text_in_svg():
    texts = [text.text for text in ElementTree.fromstring(draw(HOSTILE)).iter(f"{SVG}text")]
    assert texts == [*NAMES[:-1], "名\\x1b"]
    assert len(scene_of(SetCover("a", {"a": "a"}, 1)).nodes) == 2


def test_a_large_instance_gets_a_summary():
    for kind in ("svg", "dot", "tex"):
        assert "Too large to draw: 500 vertices" in draw(Clique(Graph(range(500)), 2), format=kind)


@pytest.mark.parametrize("kind", [kind for kind, style in LINKS.items() if style.meaning])
def test_dot_has_words_for_every_link_of_a_legend(kind):
    scene = scene_of(Clique(Graph("ab", ["ab"]), 2))
    scene.links[0].kind = kind
    assert f"{LINKS[kind].meaning}: {LINKS[kind].dash} " in to_dot(scene)


def test_instances_and_solutions_draw_themselves():
    for item in (HOSTILE, Instance({"a": {}, "b": {("a",): 1}}), Solution({"c": "ab"}, "a")):
        assert len(list(ElementTree.fromstring(item._repr_svg_()).iter(f"{SVG}title"))) >= 3


@pytest.mark.parametrize(("kind", "start"), [("svg", "<svg"), ("dot", "digraph"), ("tex", "\\documentclass")])
def test_reduce_and_solve_write_drawings(bnsl, tmp_path, kind, start):
    assert bnsl("reduce", "clique", ROOT / "examples/house.col", "--parameter", 3, "-o", f"a.{kind}").code == 0
    assert bnsl("solve", ROOT / "examples/garden.jkl", "-o", f"b.{kind}").code == 0
    assert [path.read_text().startswith(start) for path in tmp_path.iterdir()] == [True, True]


def hostile_network(kind):
    reduction = reductions.get("clique")
    return draw(reduction(HOSTILE), reduction.forward(HOSTILE, NAMES[:3]), source=HOSTILE, format=kind)


@pytest.mark.tex
def test_graphviz_shows_the_names_as_they_are():
    svg = subprocess.run(
        ["dot", "-Tsvg"], input=hostile_network("dot"), capture_output=True, text=True, check=True
    ).stdout
    assert set(NAMES[:-1]) <= {text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")}
    tooltips = {link.get("{http://www.w3.org/1999/xlink}title") for link in ElementTree.fromstring(svg).iter(f"{SVG}a")}
    assert set(NAMES[:-1]) <= tooltips


@pytest.mark.tex
def test_tikz_compiles(tmp_path):
    (tmp_path / "picture.tex").write_text(hostile_network("tex"), encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "picture.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert "Output written on picture.pdf (1 page" in run.stdout, run.stdout
