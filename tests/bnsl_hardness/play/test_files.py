"""Opening and saving, and the names that the browser may use."""

import json
from base64 import b64encode
from xml.etree import ElementTree

import pytest

from bnsl_hardness.cli.commands.inputs import instances_for
from bnsl_hardness.drawing.scene import FAULT
from bnsl_hardness.play.menu import Menu
from bnsl_hardness.play.tasks import Tasks
from problems.formats import from_json
from problems.library import PROBLEMS
from solvers import solve
from tests.bnsl_hardness.play.playing import SVG, Player, on_the_example
from tests.bnsl_hardness.play.test_editing import EVERY_ONE, MISTAKES
from tests.conftest import ROOT


def upload(name, data):
    return {"name": name, "data": b64encode(data.encode() if isinstance(data, str) else data).decode()}


def test_a_file_without_a_parameter_keeps_the_current_one_and_says_so():
    file = upload("house.col", (ROOT / "examples/house.col").read_bytes())
    opened = on_the_example("clique").ask("open", file=file)
    assert (
        opened["notice"]
        == "read house.col as dimacs: 5 vertices, 6 edges, ℓ = 3; the file has no parameter, so it stays 3"
    )
    assert json.loads(on_the_example("clique").ask("open", file=file, flags="--parameter 2")["instance"])["size"] == 2


def test_a_doubt_is_settled_by_the_flag_that_the_error_names():
    player, file = on_the_example("hamiltonian-path"), upload("g.txt", "1.0 2\n1 3\n")
    assert "--assume names" in player.ask("open", file=file)["status"]["text"]
    assert len(json.loads(player.ask("open", file=file, flags="--assume names")["instance"])["vertices"]) == 4


def test_colour_classes_and_score_files():
    files = {"file": upload("g.txt", "u v\nv w\nw u\n"), "classes": upload("g.txt", "u 1\nv 2\nw 3\n")}
    assert json.loads(on_the_example("multicolored-clique").ask("open", **files)["instance"])["classes"] == [
        ["u"],
        ["v"],
        ["w"],
    ]
    file = upload("garden.jkl", (ROOT / "examples/garden.jkl").read_bytes())
    opened = on_the_example("embedding").ask("open", file=file, flags="--threshold -9900")
    assert "scaled to non-negative integers" in opened["notice"]


@pytest.mark.parametrize(
    ("name", "file", "flags", "now"),
    [
        ("clique", "formula.cnf", "", "sat-to-clique+clique"),
        ("sat-to-clique+clique", "house.col", "--parameter 3", "clique"),
        ("clique", "garden.jkl", "--threshold -9900", "embedding/skeleton-e"),
    ],
)
def test_a_file_of_another_problem_gets_a_reduction_that_takes_it(name, file, flags, now):
    player = on_the_example(name)
    opened = player.ask("open", file=upload(file, (ROOT / "examples" / file).read_bytes()), flags=flags)
    assert (opened["reduction"], f"the reduction is now {now}" in opened["notice"]) == (now, True)
    assert player.look(reduction=now, instance=opened["instance"], hides_solutions=True).seen["notice"] == ""


def test_a_refusal_speaks_of_what_the_page_has():
    scores = on_the_example("clique").ask("open", file=upload("g.jkl", (ROOT / "examples/garden.jkl").read_bytes()))
    assert all(words in scores["status"]["text"] for words in ("local scores", "threshold", "bnsl solve"))
    graph = on_the_example("multicolored-clique").ask("open", file=upload("g.txt", "u v\n"))
    assert "choose their file, or pass --class-attribute" in graph["status"]["text"]
    typed = on_the_example("clique").ask("parse", text='{"problem": "mine"}')
    assert typed["status"]["text"] == "the instance cannot be read: it is one of mine, not of clique"


def test_a_chain_can_go_on_from_an_instance_in_between():
    player = on_the_example("sat-to-clique+clique")
    [(rest, problem, caption)] = player.seen["via"]
    image = player.seen["target"]["caption"]
    player.look(reduction=rest, instance=player.ask("skip", rest=rest)["instance"])
    assert (problem, player.seen["source"]["caption"], player.seen["target"]["caption"]) == ("Clique", caption, image)


def test_a_saved_attempt_has_its_fault_marked():
    player = on_the_example("clique")
    wrong, right = (
        player.ask("save", side="source", format="svg", certificate=json.dumps([*c])) for c in ("abd", "abc")
    )
    assert (FAULT in wrong["text"], FAULT in right["text"]) == (True, False)


@pytest.mark.parametrize("flags", ["--classes {}", "--limit bytes=1e12", "{}", "--help", "'"])
def test_no_flag_names_a_path_or_lifts_a_limit(flags, tmp_path):
    (classes := tmp_path / "classes").write_text("u 1\nv 2\n")
    answer = on_the_example("multicolored-clique").ask(
        "open", file=upload("g.txt", "u v\n"), flags=flags.format(classes)
    )
    assert answer["status"]["text"].startswith(("the page takes neither", "the flags cannot be read"))


def test_the_name_of_an_upload_is_no_path(tmp_path):
    (victim := tmp_path / "graph.txt").write_text("x y\n")
    for name in (str(victim), f"../../../../..{victim}", "-", ".."):
        opened = on_the_example("hamiltonian-path").ask("open", file=upload(name, "u v\nv w\n"))
        assert json.loads(opened["instance"])["vertices"] == ["u", "v", "w"]
    assert victim.read_text() == "x y\n"


@pytest.mark.parametrize("name", ["{}:r", "{}", "clique+{}:r", "{}:r~x", "clique~{}:r", "wrong/{}", "own"])
def test_the_browser_cannot_name_a_python_file(name, tmp_path):
    (file := tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    assert Player(name.format(file)).seen["status"]["tone"] == "error"
    assert not (tmp_path / "ran").exists()


def test_an_upload_is_not_taken_for_the_users_own_python_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "uploader.py").write_text("import reductions\nreduction = reductions.get('clique')\n")
    player = Player("own", tasks=Tasks(Menu("uploader.py:reduction"), instances_for, 60))
    player.ask("open", file=upload("uploader.py", f"open({str(tmp_path / 'ran')!r}, 'w')"))
    assert not (tmp_path / "ran").exists()
    assert player.ask("open", file=upload("g.txt", "u v\n"))["notice"].startswith("read g.txt as edge-list")


@pytest.mark.parametrize(
    ("name", "text"),
    [("sat-to-clique+clique", "u v\n"), ("sat-to-clique", "u v\n"), ("set-cover", "p edge 2 1\ne 1 2\n")],
)
def test_a_graph_that_follows_another_problem_gets_the_examples_parameter_and_a_word(name, text):
    opened = on_the_example(name).ask("open", file=upload("g.txt", text))
    assert (opened["reduction"], json.loads(opened["instance"])["size"]) == ("clique", 3)
    assert "no parameter, so it starts, as in the example, at 3" in opened["notice"]


def test_what_is_saved_is_what_is_shown():
    player = on_the_example("clique").do("Add a vertex")
    shown = player.seen["target"]

    def saved(kind):
        return player.ask("save", side="target", format=kind, certificate=shown["certificate"])["text"]

    def texts(svg):
        return [(text.get("x"), text.get("y"), text.text) for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]

    assert texts(saved("svg"))[:13] == texts(shown["svg"])
    assert "moral edge" in saved("svg")
    assert "\\begin{tikzpicture}" in saved("tex")
    assert solve(from_json(json.loads(saved("json")))).status == "yes"


@pytest.mark.parametrize("side", ["source", "target"])
def test_a_saved_instance_does_not_name_the_toolkit(side):
    saved = json.loads(on_the_example("clique").ask("save", side=side, format="json")["text"])
    assert ("problem" in saved, "toolkit" in saved) == (True, False)


def test_a_name_in_a_file_is_not_taken_for_a_message():
    file = upload("g.json", '{"problem": "clique", "vertices": [], "edges": [["--parameter", "b"]], "size": 1}')
    assert "unknown vertex '--parameter'" in on_the_example("clique").ask("open", file=file)["status"]["text"]
    file = upload("g.json", '{"problem": "clique", "vertices": [], "edges": []}')
    assert "so it stays 3" in on_the_example("clique").ask("open", file=file)["notice"]


@pytest.mark.parametrize("name", EVERY_ONE)
def test_what_is_saved_opens_again_with_the_same_answer(name):
    player = on_the_example(name)
    for side, answer in zip(("source", "target"), player.answers, strict=True):
        saved = player.ask("save", side=side, format="json")["text"]
        opened = player.ask("open", file=upload(f"{side}.json", saved))
        again = Player(opened["reduction"], json.loads(opened["instance"]))
        assert (again.instance, again.seen["source_answer"]) == (json.loads(saved), answer)
        assert (side == "source") <= (opened["reduction"] == name)


def test_an_instance_alone_can_be_edited_tried_and_saved():
    clique = on_the_example("clique")
    opened = clique.ask("parse", text=clique.ask("save", side="target", format="json")["text"])
    assert "shown alone" in opened["notice"]
    player = Player(opened["reduction"], json.loads(opened["instance"]))
    certificate = player.seen["source"]["certificate"]
    assert (player.status, "target" in player.seen) == ("The answer is yes.", False)
    assert player.pick("source", text=certificate).status == "That is valid."
    assert player.look().do("k", value="2").status == "The answer is no."
    assert player.ask("save", side="source", format="svg")["text"].startswith("<svg")


def test_an_instance_without_a_bound_is_shown_with_its_optimum():
    player = Player("alone/qubo", {"problem": "qubo", "terms": [["a", "a", -3], ["a", "b", 1]]})
    assert (player.status, player.answers) == ("The optimum is -3.", (None, None))


def test_what_is_too_large_to_draw_is_not_saved_as_a_drawing():
    player = Player("clique", {"problem": "clique", "vertices": list(range(100)), "edges": [], "size": 2})
    assert "save it as JSON" in player.ask("save", side="source", format="svg")["status"]["text"]


@pytest.mark.parametrize("name", [name for name in MISTAKES if Menu().reduction(name).source.name not in PROBLEMS][:2])
def test_the_saved_source_of_a_published_mistake_opens_from_any_page(name):
    saved = on_the_example(name).ask("save", side="source", format="json")["text"]
    opened = on_the_example("clique").ask("open", file=upload("source.json", saved))
    assert (opened["reduction"], json.loads(opened["instance"])) == (name, json.loads(saved))
