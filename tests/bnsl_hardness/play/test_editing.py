"""Edits, and how the image, the answers and the pictures follow them."""

import json
from itertools import combinations
from random import Random

import pytest

from bnsl_hardness.cli.commands.inputs import instances_for
from bnsl_hardness.controls import applied, controls_of
from bnsl_hardness.drawing.scene import MOST_VERTICES
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.parts import part_id, parts_of
from bnsl_hardness.play import tasks
from bnsl_hardness.play.menu import Menu
from bnsl_hardness.play.tasks import Tasks
from problems.formats import from_json
from problems.shapes.anatomy import anatomy
from problems.shapes.cells import CellsShape
from solvers import solve
from tests.bnsl_hardness.play.playing import Player, on_the_example
from tests.conftest import ROOT
from verify import verify

OFFERED = [name for group in Menu().groups().values() for name, _ in group]
MISTAKES = [name for name, _ in Menu().about("clique")["broken"]["Published mistakes"]]
QUICK = ["clique", "set-cover/diss-moral", "multicolored-clique", "feedback-edge-set", "sat-to-clique"]
EVERY_ONE = [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in [*OFFERED, *MISTAKES]]


@pytest.mark.parametrize("name", EVERY_ONE)
def test_after_any_edits_the_answers_are_the_oracles_and_nothing_has_moved(name):
    player, random = on_the_example(name), Random(name)
    reduction = Menu().reduction(name)
    for _ in range(3):
        before, control = player.state["places"], random.choice(player.seen["controls"])
        value = control["value"] and str(int(control["value"]) + 1)
        player.look(action={"number": control["number"], "value": value})
        if "requires" in player.status or "admit" in player.status:
            continue
        source = from_json(player.instance, reduction.source)
        assert player.answers == (solve(source).status, solve(reduction(source)).status), player.status
        now = player.state["places"]
        is_renumbered = any(key in player.instance for key in ("variables", "numbers", "capacity"))
        problems = {"source": reduction.source, "target": reduction.target}
        tables = [side for side in now if isinstance(anatomy(problems[side]).carriers[0], CellsShape)]  # laid out anew
        has_boxes = "classes" in player.instance or "multicolored" in name  # a node moves to stay in its own
        for side in (side for side in (("target",) if is_renumbered else now) if side not in tables and not has_boxes):
            kept = before.get(side, {}).keys() & set(player.parts(side).values()) & now[side].keys()
            assert {part: now[side][part] for part in kept} == {part: before[side][part] for part in kept}
        for side in now:
            spots = [complex(*now[side][part]) for part in player.parts(side).values() if part in now[side]]
            assert all(abs(a - b) >= 36 for a, b in combinations(spots, 2))


def test_the_score_and_the_budget_follow_an_edge_and_the_parameter():
    def meters():
        return [(m["label"], m["value"], m["goal"], m["is_met"]) for m in player.seen["target"]["meters"]]

    player = on_the_example("clique")
    assert meters() == [("score", "3", "t = 3", True), ("deleted", "3", "k = 3", True)]
    assert player.do("Remove", "edge a–b").answers == ("no", "no")
    assert meters()[0] == ("best score", "2", "t = 3", False)
    assert player.do("ℓ", value="2").answers == ("yes", "yes")
    assert player.do("ℓ", value="-1").seen["notice"].startswith("not changed: the size for clique must not be negative")
    assert player.do("ℓ", value="2.5").instance["size"] == 2


def test_colours_sets_clauses_numbers_and_scores_come_and_go():
    colored = (
        on_the_example("multicolored-clique").do("Add a colour").do("Add the edge", "g", "a").do("Move to C₁", "g")
    )
    assert (colored.instance["classes"][::3], ["a", "g"] in colored.instance["edges"]) == ([["a", "b", "g"], []], False)
    assert len(colored.do("Remove C₄").instance["classes"]) == 3
    sets = on_the_example("set-cover").do("Add a set").do("Join", "a", "set A").do("Remove the link", "set X", "a")
    assert (sets.instance["sets"]["A"], sets.instance["sets"]["X"]) == (["a"], ["b", "c"])
    formula = on_the_example("sat-to-clique").do("Add a clause").do("Join", "()", "x_1").do("Negate", "x1 in clause 4")
    assert formula.do("Repeat", "¬x1 in clause 4").instance["clauses"][3] == [-1, -1]
    numbers = Player("subset-sum-to-partition", {"problem": "subset-sum", "numbers": [3], "target": 2**70})
    assert numbers.do("Add a number").do("number", "position 1: 1", value=str(2**70 - 3)).answers == ("yes", "yes")
    scores = (
        on_the_example("feedback-edge-set")
        .do("Add f(a | {d})", "d", "a")
        .do("score", "a d:", value="7")
        .do("k", value="1")
    )
    assert (scores.instance["scores"]["a"], scores.answers) == ([{"parents": ["d"], "score": 7}], ("yes", "yes"))


def test_only_removals_are_marked_for_the_delete_key():
    controls = on_the_example("sat-to-clique").seen["controls"]
    assert {control["label"] for control in controls if control.get("removes")} == {"Remove"}
    assert all(control["removes"] for control in controls if control["label"] == "Remove")


def test_a_clause_keeps_its_place_when_an_earlier_one_goes():
    player = on_the_example("sat-to-clique")
    before = player.state["places"]["source"][player.parts("source")["(¬x1 ∨ ¬x2)"]]
    player.do("Remove", "(x1 ∨ x2)")
    assert player.state["places"]["source"][player.parts("source")["(¬x1 ∨ ¬x2)"]] == before


def test_a_part_lights_up_what_it_became():
    clique = on_the_example("clique")
    arcs = ["c → e1_c,d", "d → e1_c,d"]
    assert clique.lit_by("edge c–d") == [*arcs, "e1_c,d", "e1_c,d c d e2_c,d:", "e2_c,d", "e2_c,d → e1_c,d"]
    assert clique.lit_by("c") == ["c"]
    assert [name for name in on_the_example("set-cover/diss-moral").lit_by("set Z") if "_" in name[:2]][:2] == [
        "v_Z",
        "v_Z → d",
    ]
    assert on_the_example("clique-to-independent-set").lit_by("edge a–b") == ["a", "b"]
    partition = on_the_example("subset-sum-to-partition")
    assert all("position 4: 4" in partition.lit_by(title) for title in partition.parts("source"))
    assert on_the_example("sat-to-subset-sum").lit_by("x_1")[0] == "position 0: 17"
    in_a_chain = on_the_example("sat-to-multicolored-clique+multicolored-clique").lit_by("x1 in clause 1")
    assert "c_1,1" in in_a_chain
    assert "c_1,2" not in in_a_chain


def test_a_time_out_is_shown_as_solving_and_then_as_unknown(monkeypatch):
    from solvers import Result

    monkeypatch.setattr("bnsl_hardness.play.answers.solve", lambda *given, **more: Result("unknown", "sat"))
    player = Player("clique")
    assert (player.messages[1]["target_answer"], player.messages[1]["status"]["tone"]) == ("solving", "busy")
    assert (player.answers, player.seen["target"]["meters"][0]["value"]) == (("unknown", "unknown"), "?")


def test_an_instance_outside_the_precondition_can_still_be_edited():
    player = Player("wrong/sequencing", {"problem": "partition", "numbers": [0]})
    assert ("positive numbers" in player.status, "target" in player.seen) == (True, False)
    assert player.do("number", "position 0: 0", value="2").answers == ("no", "no")


def test_an_instance_that_is_too_large_to_draw_keeps_its_parameter():
    player = Player(
        "clique", {"problem": "clique", "vertices": list(range(MOST_VERTICES + 1)), "edges": [[0, 1]], "size": 2}
    )
    assert [control["label"] for control in player.seen["controls"]] == ["ℓ"]
    assert player.look(is_drawn=False, action={"number": 0, "value": "3"}).answers == ("no", "no")


def test_another_reduction_keeps_the_instance_only_if_it_fits():
    player = on_the_example("clique").do("Add a vertex")
    assert len(player.look(reduction="clique~no-e2", is_carried_over=True).instance["vertices"]) == 5
    assert player.look(reduction="set-cover", is_carried_over=True).instance["problem"] == "set-cover"
    assert player.look(instance="{").seen["notice"].startswith("this is the example, as the instance cannot be read")


def test_the_chains_on_offer_compose():
    chains = Menu().about("multicolored-clique")["chains"]
    assert [label for _, label in chains["Put a step before"]] == ["sat-to-multicolored-clique"]
    assert chains["Add a step"] == [("multicolored-clique+feedback-edge-set", "feedback-edge-set")]


def test_a_construction_over_the_size_limit_is_refused():
    from problems import limits

    with limits(construction=5):
        assert "over the construction limit" in Player("clique", tasks=Tasks(Menu(), instances_for, 60)).status


def test_names_stay_text():
    name = '</svg><img src=x onerror="alert(1)">\ud800'
    player = Player("clique", {"problem": "clique", "vertices": [name, "b"], "edges": [[name, "b"]], "size": 2})
    assert not any("<img" in player.seen[side]["svg"] for side in ("source", "target"))
    assert json.loads(player.seen["source"]["certificate"]) == [name, "b"]


def test_the_cells_of_a_matrix_and_of_terms_take_negative_numbers_and_stay_in_line():
    given = {"problem": "zero-one-program", "matrix": [[1]], "limits": [0], "costs": [-1], "size": -1}
    program = Player("zero-one-program-to-qubo", given)
    assert program.answers == ("no", "no")
    assert program.do("number", "matrix[0, 0] = 1", value="-1").answers == ("yes", "yes")
    assert program.do("Add a column").do("Remove", "column 0 : -1").instance["costs"] == [1]
    tour = Player("tsp-to-qubo", {"problem": "tsp", "distances": [[0, 1], [2, 0]], "size": 3}).do("Add a position")
    assert tour.instance["distances"] == [[0, 1, 0], [2, 0, 0], [0, 0, 0]]
    cells = [tour.state["places"]["source"][part] for title, part in tour.parts("source").items() if "=" in title]
    assert [len(set(axis)) for axis in zip(*cells, strict=True)] == [3, 3]
    assert "must not be negative" in tour.do("number", "distances[0, 1] = 1", value="-1").seen["notice"]
    assert tour.pick("source", "position 0", "distances[0, 1] = 1", "position 2").attempt["text"] == "[0, 2]"


def test_a_formula_of_three_literals_per_clause_can_be_built_by_clicks():
    player = Player("3-sat-to-vertex-cover", {"problem": "3-sat", "variables": 4, "clauses": []})
    assert player.do("Add a clause").instance["clauses"] == [[1, 1, 1]]
    clause = lambda: next(title for title in player.parts("source") if title.startswith("("))  # noqa: E731
    assert player.do("Join", "¬x_2", clause()).do("Join", "x_3", clause()).instance["clauses"] == [[1, -2, 3]]
    assert "first remove one" in json.dumps(player.do("Join", "x_4", clause()).messages)
    assert player.do("Remove", "x1 in clause 1").instance["clauses"] == [[-2, 3, -2]]
    assert player.do("Remove", "x_2").instance["clauses"] == [[2, 2, 2]]


def test_two_linked_vertices_of_scores_can_be_unlinked():
    player = on_the_example("feedback-edge-set").do("Remove the link", "c", "b")
    assert player.instance["scores"]["c"] == []


def test_a_clause_that_gets_no_gadget_gets_a_word():
    player = Player("sat-to-clique", {"problem": "sat", "variables": 2, "clauses": [[1, 2], [2, 1], [1, -1]]})
    assert player.seen["remark"].startswith("Clause 2 repeats an earlier one, so it gets no gadget")
    assert "Clause 3 always holds" in player.seen["remark"]
    assert Player("sat-to-3-sat", player.instance).seen["remark"] == ""


def test_the_gadgets_of_a_proved_reduction_come_row_by_row():
    (gadget,) = on_the_example("3-sat-to-vertex-cover").ask("gadgets")["gadgets"]
    values = {dict(row["facts"])["In the source"]: dict(row["facts"])["Its value"] for row in gadget["rows"]}
    assert ([name for name, _ in gadget["switches"]], values) == (["x", "y", "z"], {"allowed": "2", "forbidden": "3"})
    assert "does not prove" in on_the_example("sat-to-clique").ask("gadgets")["status"]["text"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sat_to_vertex_cover.py:reduction", "proved for all instances of every size."),
        ("sat_to_vertex_cover.py:too_generous", "counterexample"),
        ("new_gadget.py:reduction", "proved for all instances of every size, parameter 3"),
    ],
)
def test_a_users_rules_are_said_to_be_proved_if_they_are(name, words, monkeypatch):
    # On a right reduction, `verify` goes on for as long as it may. The proof keeps its time.
    monkeypatch.setattr(tasks, "verify", lambda reduction, **options: verify(reduction, **options | {"time_limit": 3}))
    player = Player("own", tasks=Tasks(Menu(f"{ROOT}/examples/{name}"), instances_for, 10))
    said = player.ask("verify")["check"]["text"]
    assert (words in said, "proved" in said) == (True, "proved" in words)


@pytest.mark.parametrize("name", ["sat-to-clique", "zero-one-program-to-qubo", "tsp-to-qubo", "knapsack-to-qubo"])
def test_a_renumbered_part_keeps_what_it_carries(name):
    source = example_for(Menu().reduction(name))
    before = {part_id(part): (part.sort, carried) for part, carried in parts_of(source).items()}
    renumbering = [control for control in controls_of(source) if control.removes and control.change.moved]
    assert renumbering
    for control in renumbering:
        edited, _, renamed = applied(source, control, None)
        after = {part_id(part): (part.sort, carried) for part, carried in parts_of(edited).items()}
        assert {renamed.get(old, old): kept for old, kept in before.items() if renamed.get(old, old)} == after


def test_numbered_parts_are_called_gone_only_if_the_instance_is_another():
    player = on_the_example("sat-to-clique")
    assert player.ask("view")["renamed"] == {}
    assert set(player.ask("view", replaces_instance=True)["renamed"].values()) == {None}
    assert set(player.ask("view", instance=None)["renamed"].values()) == {None}
