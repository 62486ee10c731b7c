"""Certificates by hand, and the hunt for a counterexample."""

import json
import re
import time
from dataclasses import replace
from itertools import combinations

import pytest

import reductions
from bnsl_hardness.cli.commands.inputs import instances_for
from bnsl_hardness.play.menu import Menu
from bnsl_hardness.play.tasks import Tasks
from problems import IndependentSet, SizedGraphProblem
from tests.bnsl_hardness.play.playing import Player, on_the_example
from tests.bnsl_hardness.play.test_editing import MISTAKES, OFFERED
from verify.mutants import MUTANTS


def test_vertices_on_the_left_are_checked_marked_and_mapped():
    player = on_the_example("clique").pick("source", "a", "b", "d")
    assert (player.status, player.marked("source")) == ("Not yet: 'a' and 'd' are not adjacent.", ["a", "d"])
    assert (player.answers, player.seen["target"]["certificate"]) == ((None, None), None)
    assert player.pick("source", "d", "c").answers == ("yes", "yes")
    assert json.loads(player.seen["target"]["certificate"])["deleted"] == ["a", "b", "c"]


def test_parent_sets_and_deletions_on_the_right_are_checked_marked_and_mapped():
    player = on_the_example("clique").pick("target", "e1_a,b a b e2_a,b:", "a")
    assert ("degree above 1" in player.status, player.marked("target")) == (True, ["b", "e1_a,b", "e2_a,b"])
    assert player.pick("target", "b").status == "Not yet: the network scores 1, less than t = 3."
    assert player.pick("target", "c", "d").marked("target") == ["a", "b", "c", "d"]  # one more than k
    assert player.pick("target", "d", "a → e1_a,c", "b → e1_b,c").answers == ("yes", "yes")
    assert json.loads(player.seen["source"]["certificate"]) == ["a", "b", "c"]


def test_a_directed_cycle_is_marked():
    player = on_the_example("hamiltonian-path").pick("target", "a b:", "b a:")
    assert ("has the cycle" in player.status, player.marked("target")) == (True, ["a → b", "b → a"])


def test_an_undirected_cycle_is_marked_until_an_edge_is_deleted():
    player = on_the_example("feedback-edge-set").pick("target", "a x:", "b a x:", "d x:")
    assert player.marked("target") == ["a → b", "x → a", "x → b"]
    assert "less than t" in player.pick("target", "a → b").status


def test_edges_that_all_count_need_no_clicks():
    player = on_the_example("feedback-edge-set").pick("source", "b a:", "c a b:", "d c:")
    assert (player.answers, player.seen["source"]["meters"][1]["value"]) == (("yes", "yes"), "4")


def test_an_elimination_order_is_found_for_the_player():
    scores = {v: [{"parents": [u], "score": 1}] for u, v in ("ab", "bc")} | {"a": [], "d": []}
    instance = {"problem": "bnsl-extension", "scores": scores, "threshold": 2, "required": []}
    player = Player("required-arcs", instance | {"constraint": "moral:treewidth=1"})
    assert player.pick("source", "b a:", "c b:").answers == ("yes", "yes")
    assert "more than 1" in player.pick("source", text='{"parents": {"b": ["a"], "c": ["b"], "d": ["a", "c"]}}').status


@pytest.mark.parametrize(
    ("name", "side", "clicks", "marked"),
    [
        ("set-cover", "source", ["set X", "set Y"], ["e"]),
        ("sat-to-clique", "source", ["x_1", "¬x_1", "¬x_2"], ["(x1 ∨ x2)"]),
        ("vertex-cover-to-set-cover", "source", ["a"], ["edge b–c"]),
        ("clique-cover", "source", ["a", "b", "d"], ["a", "d"]),
        ("wrong/sequencing", "target", [], []),
    ],
)
def test_each_kind_of_certificate_is_built_by_clicks(name, side, clicks, marked):
    assert on_the_example(name).pick(side, *clicks).marked(side) == marked


def test_a_route_is_clicked_in_order_and_cut_back():
    player = on_the_example("hamiltonian-path")
    path = json.loads(player.seen["source"]["certificate"])
    assert player.pick("source", *path).answers == ("yes", "yes")
    assert json.loads(player.pick("source", path[2]).attempt["text"]) == path[:2]
    assert player.marked("source") == sorted(path[2:])


def test_a_colour_is_chosen_by_repeated_clicks():
    player = on_the_example("sat-to-coloring").pick("target", "base", "base → 1", "true")
    assert json.loads(player.attempt["text"]) == {"base": 2, "true": 1}


@pytest.mark.slow
@pytest.mark.parametrize("name", [*OFFERED, *(name.replace("wrong", "repaired") for name in MISTAKES)])
def test_the_solvers_certificates_are_accepted_when_typed(name):
    player = on_the_example(name)
    shown = {side: player.seen[side]["certificate"] for side in ("source", "target")}
    for side, text in shown.items():
        assert player.pick(side, text=text).seen["status"]["tone"] == "good", player.status


@pytest.mark.parametrize("text", ["{", "3", "null", '"abc"', "[[], {}]", '{"parents": 3}', '{"parents": {"z": ["a"]}}'])
@pytest.mark.parametrize("side", ["source", "target"])
def test_nonsense_is_no_certificate(side, text):
    player = on_the_example("clique").pick(side, text=text)
    assert player.status.startswith(("Not yet: ", "the certificate cannot be read")), player.status
    assert player.answers == (None, None)


def test_a_map_that_fails_on_a_valid_certificate_is_told(monkeypatch):
    wrong = replace(reductions.get("clique"), backward=lambda source, solution: ["a", "b", "d"])
    monkeypatch.setattr(Menu, "reduction", lambda self, name: wrong)
    player = Player("clique")
    assert "This breaks law 4" in player.status
    player.pick("target", text=player.seen["target"]["certificate"])
    assert (player.seen["status"]["tone"], player.answers) == ("broken", ("yes", "yes"))


@pytest.mark.parametrize(
    ("forward", "tone", "words"),
    [
        (lambda source, clique: clique.nothing, "broken", "the forward map raised AttributeError"),
        pytest.param(
            lambda source, clique: time.sleep(100),
            "plain",
            "The forward map was stopped at the time limit",
            marks=pytest.mark.slow,
        ),
        (None, "good", "This reduction has no forward map"),
    ],
)
def test_without_a_working_map_the_other_side_is_solved(monkeypatch, forward, tone, words):
    monkeypatch.setattr(Menu, "reduction", lambda self, name: replace(reductions.get("clique"), forward=forward))
    player = Player("clique", tasks=Tasks(Menu(), instances_for, 1)).pick("source", text='["a", "b", "c"]')
    assert (player.seen["status"]["tone"], words in player.status, player.answers) == (tone, True, ("yes", "yes"))


def test_a_valid_certificate_is_a_counterexample_if_the_other_side_is_a_no():
    instance = {"problem": "clique", "vertices": ["a", "b"], "edges": [], "size": 2}
    player = Player("clique~t-minus-1", instance).pick("target", text="{}")
    assert (player.seen["status"]["tone"], player.answers) == ("broken", ("no", "yes"))


@pytest.mark.parametrize(
    "text", ['{"deleted": ["zz"]}', '{"deleted": [["a", "b"]]}', '{"parents": {"a": ["a"]}}', "[]"]
)
def test_a_mistyped_network_gets_its_cause_and_keeps_both_pictures(text):
    player = on_the_example("clique").pick("target", text=text)
    assert player.status.startswith(("Not yet: ", "the certificate cannot be read: ")), player.status
    assert "a" in player.parts("target")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("sat-to-clique", '{"-1": true, "2": true}'),
        ("clique", '{"a": false, "b": false, "c": false}'),
        ("clique", "[{}]"),
        ("clique-cover", '[[["a", "b", "c"], ["d", "e", "f"]]]'),
    ],
)
def test_a_certificate_of_another_form_is_not_read_as_something_else(name, text):
    player = on_the_example(name).pick("source", text=text)
    assert player.status.startswith("the certificate cannot be read" if text[0] == "{" else "Not yet: ")
    assert player.seen["target"]["certificate"] is None


def test_names_that_are_numbers_need_no_quotes():
    instance = {"problem": "clique", "vertices": ["1", "2"], "edges": [["1", "2"]], "size": 2}
    assert Player("clique", instance).pick("source", text="[1, 2]").answers == ("yes", "yes")


class Cover(SizedGraphProblem):
    def check(self, cover):
        return len(set(cover)) <= self.size and all(u in cover or v in cover for u, v in self.graph.edges)

    def solve(self):
        return next(filter(self.check, map(frozenset, combinations(self.graph.vertices, self.size))), None)


def test_a_map_gets_the_container_that_the_solver_would_give_it(monkeypatch):
    def construct(source):
        return IndependentSet(source.graph, source.graph.order - source.size)

    own = reductions.Reduction("own", Cover, IndependentSet, construct, lambda s, cover: {*s.graph.vertices} - cover)
    monkeypatch.setattr(Menu, "reduction", lambda self, name: own)
    player = Player("clique", {"vertices": ["a", "b"], "edges": [["a", "b"]], "size": 1})
    assert "The forward map turns it" in player.pick("source", "a").status
    for text in ('"a"', "3"):
        assert player.pick("source", text=text).status.startswith("the certificate cannot be read")


def test_a_mistake_inside_a_chain_is_repaired_there():
    assert Menu().about("sat-to-clique+clique~k-minus-1")["repair"] == "sat-to-clique+clique"
    assert Menu().about("sat-to-clique+clique")["repair"] is None


def test_hidden_solutions_give_nothing_away():
    player = on_the_example("clique").look(hides_solutions=True)
    assert (player.answers, player.seen["source"]["certificate"]) == ((None, None), None)
    assert [meter["value"] for meter in player.seen["target"]["meters"]] == ["?", "?"]


def test_only_what_can_be_broken_is_offered_for_breaking():
    offered = {name for group in Menu().about("clique")["broken"].values() for name, _ in group}
    wrong = {mutant.name for mutant in MUTANTS if not mutant.equivalent}
    assert offered - set(MISTAKES) == wrong - {"feedback-edge-set~promises-same-parent-sets"}
    assert [Menu().about(name)["is_suspect"] for name in ("clique", "clique~no-e2", MISTAKES[0])] == [False, True, True]


def test_a_hunt_starts_where_the_mistake_does_not_show_but_a_link_keeps_its_instance():
    player = on_the_example("clique~t-plus-1")
    assert (player.seen["status"]["tone"], player.seen["notice"][:30]) == ("good", "to leave you something to find")
    assert Player("clique~t-plus-1", on_the_example("clique").instance).seen["status"]["tone"] == "broken"


def test_the_page_says_when_the_answers_differ():
    player = on_the_example("clique~no-e2")
    assert player.seen["status"]["tone"] == "good"
    assert player.do("Remove", "edge a–b").status.startswith("You have a counterexample: the source is a no, but")


def test_a_construction_that_fails_is_a_counterexample_but_an_unmet_precondition_is_none():
    empty = {"version": 1, "problem": "hamiltonian-path", "vertices": [], "edges": []}
    player = Player("hamiltonian-path~as-printed", empty)
    assert player.status.startswith("You have a counterexample: the construction raised InputError")
    assert player.answers == (None, None)
    assert player.look(mode="try").seen["status"]["tone"] == "broken"
    assert Player("wrong/sequencing", {"problem": "partition", "numbers": [0]}).seen["status"]["tone"] == "error"


@pytest.mark.parametrize(
    "name",
    [
        "clique~no-e2",
        *(pytest.param(name, marks=pytest.mark.slow) for name in MISTAKES),
        *(pytest.param(m.name, marks=pytest.mark.slow) for m in MUTANTS[::6] if not m.equivalent),
    ],
)
def test_the_smallest_counterexample_is_one_and_comes_with_hints(name):
    player = on_the_example(name)
    found = player.ask("smallest")
    assert (len(found["hints"]), found["hints"][-1][:16]) == (3, "The smallest has")
    assert player.look(instance=found["counterexample"]).seen["status"]["tone"] == "broken"
    repair = Menu().about(name)["repair"]
    assert player.look(reduction=repair).seen["status"]["tone"] == "good"


@pytest.mark.parametrize(
    ("name", "label", "law"),
    [("set-cover~backward-reads-deletions", "ℓ", "law 4"), ("feedback-edge-set~as-printed", "t", "law 3")],
)
def test_a_map_that_fails_on_a_rare_certificate_is_caught_and_that_one_is_shown(name, label, law):
    original = Menu().about(name)["repair"]
    player = Player(name, on_the_example(original).do(label, value="3").instance)
    assert (player.seen["status"]["tone"], f"This breaks {law}" in player.status) == ("broken", True)
    side = "source" if law == "law 3" else "target"
    assert f"This breaks {law}" in player.pick(side, text=player.seen[side]["certificate"]).status


def test_the_verdict_says_how_many_certificates_were_tried():
    said = (
        on_the_example("clique-to-vertex-cover").do("ℓ", value="2").status
    )  # four edges; one cover has only one vertex
    assert said.endswith(f"No law fails, with {4 + 5} certificates tried.")
    assert on_the_example("clique").do("ℓ", value="4").status == "Both answers are no. No law fails on this instance."


def test_hidden_solutions_still_get_a_verdict_in_a_hunt():
    player = on_the_example("clique~no-e2").look(mode="break", hides_solutions=True)
    assert (player.status, player.answers) == ("No counterexample was found here.", (None, None))
    assert player.look(instance=player.ask("smallest")["counterexample"], mode="break", hides_solutions=True)
    assert player.seen["status"]["tone"] == "broken"


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for group in Menu().about("clique")["broken"].values() for name, _ in group])
def test_a_hunt_starts_on_an_instance_that_is_neither_empty_nor_broken(name):
    player = on_the_example(name)
    assert player.seen["status"]["tone"] == "good", player.status
    assert player.parts("source")
    assert len(Menu().about(name)["repaired_by"]) > 20


def test_a_typing_mistake_keeps_the_attempt_even_on_the_other_side():
    player = on_the_example("clique").pick("source", "a", "b")
    for side in ("source", "target"):
        assert player.pick(side, text="[a").attempt == {"side": "source", "text": '["a", "b"]'}
        assert (player.seen["is_refused"], player.status[:30]) == (True, "the certificate cannot be read")


def test_too_many_edges_are_not_called_deletions():
    player = on_the_example("multicolored-clique")
    first = {title.split()[0]: title for title in reversed(player.parts("target")) if title.endswith(":")}
    assert re.fullmatch(
        r"Not yet: the moral graph has 1[6-8] edges, but k = 15.", player.pick("target", *first.values()).status
    )


def test_a_vertex_leaves_its_group_and_no_other_moves():
    player = on_the_example("clique-cover").pick("source", *"abcdef", "b")
    assert json.loads(player.attempt["text"]) == [["a", "c"], ["d", "e", "f"]]
    assert player.pick("source", "b").answers == ("yes", "yes")


def test_a_path_of_parallel_edges_is_marked_and_can_be_clicked():
    player = Player("wrong/constrained-path", {"problem": "partition", "numbers": [1, 2, 3, 4]})
    path = json.loads(player.seen["target"]["certificate"])
    titles = list(player.parts("target"))
    assert (len(path), player.pick("target", *(titles[i] for i in path)).answers) == (4, ("yes", "yes"))


def test_a_required_parent_set_can_be_clicked():
    player = on_the_example("required-arcs").pick("source", text="{}")
    assert ("required arc" in player.status, player.marked("source")) == (True, ["a → c"])
    assert json.loads(player.pick("source", "a → c").attempt["text"])["parents"] == {"c": ["a"]}
    assert "required arc, in the network" in str(player.seen["source"]["legend"])


def test_a_number_is_set_at_once():
    player = Player("wrong/sequencing", {"problem": "partition", "numbers": [44, 44]}).pick("target")
    assert player.seen["target"]["amounts"][0]["label"] == "1. (0, 89, 44)"
    assert player.look(mode="try", change={"side": "target", "amount": [0, "45"]}).answers == ("yes", "yes")


def test_a_literal_can_be_typed_as_it_is_drawn():
    assert on_the_example("sat-to-clique").pick("source", text='["¬x_1", "x2"]').answers == ("yes", "yes")


def test_where_the_optimum_is_claimed_the_verdict_speaks_of_what_was_tried():
    no = {"problem": "knapsack", "weights": [2, 3], "values": [3, 4], "capacity": 3, "size": 9}
    assert Player("knapsack-to-qubo", no).status.endswith("No law fails on the solutions that were tried.")


@pytest.mark.parametrize("before", ["", "clique-to-vertex-cover+"])
def test_rules_without_maps_use_those_of_their_proof(before):
    player = Player(f"{before}vertex-cover-to-feedback-vertex-set")
    assert "The forward map turns it" in player.pick("source", text=player.seen["source"]["certificate"]).status
