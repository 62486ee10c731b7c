"""`--field`, `--problem file.py:Class`, and the chain that fits a file of another problem."""

import shlex

import pytest

from tests.conftest import ROOT

FORMULA = "p cnf 2 2\n1 2 0\n-1 0\n"
CLIQUE = {"problem": "clique", "vertices": ["a"], "edges": [], "size": 1}
OWN = """
from dataclasses import dataclass
from problems import Numbers, Problem

@dataclass(frozen=True)
class Window(Problem):
    numbers: Numbers
    low: int
    high: int

    def model(self, m):
        chosen = m.subset(range(len(self.numbers)))
        m.require((chosen.weight(self.numbers) >= self.low) & (chosen.weight(self.numbers) <= self.high))
        return chosen
"""


def test_a_problem_of_your_own_is_solved_from_a_plain_file_or_from_json(bnsl, tmp_path):
    (tmp_path / "problems.py").write_text(OWN)
    command = ["solve", "-", "--problem", "problems.py:Window", "--json"]
    assert bnsl(*command, "--parameter", 6, "--field", "high=7", stdin="2 5 9").rows[0]["certificate"] == [0, 1]
    data = {"problem": "window", "numbers": [2, 5, 9], "low": 3, "high": 4}
    assert bnsl(*command, stdin=data).rows[0]["status"] == "no"
    assert "pass --problem file.py:Class" in bnsl("solve", "-", stdin=data).err
    assert "give it with --field high=N" in bnsl(*command, "--parameter", 6, stdin="2 5 9").err
    assert "NAME=VALUE" in bnsl(*command, "--field", "high", stdin="2 5 9").err


@pytest.mark.parametrize(
    ("command", "name", "text", "chain"),
    [
        ("check", "clique", FORMULA, "sat-to-clique+clique"),
        ("reduce", "set-cover", CLIQUE, "clique-to-vertex-cover+vertex-cover-to-set-cover+set-cover"),
        ("check", "sat-to-clique+clique", CLIQUE, "clique"),
    ],
)
def test_a_file_of_another_problem_gets_a_command_that_works(bnsl, command, name, text, chain):
    result = bnsl(command, name, "-", stdin=text)
    assert result.code == 2
    assert result.err.endswith(f": bnsl {command} {chain} -\n")
    assert bnsl(*shlex.split(result.err.rpartition(": bnsl ")[2]), stdin=text).code == 0


def test_without_a_chain_the_message_says_what_the_file_holds(bnsl):
    result = bnsl("check", "sat-to-clique", "-", stdin="p edge 1 0\n")
    assert result.err.endswith("the file holds a graph, but an instance of sat is needed\n")


def test_a_bare_graph_is_offered_the_end_of_a_chain(bnsl):
    result = bnsl("check", "sat-to-clique+clique", ROOT / "examples/house.col", "--parameter", 3)
    assert result.code == 2
    assert result.err.endswith(f"starts from clique: bnsl check clique {ROOT}/examples/house.col --parameter 3\n")
