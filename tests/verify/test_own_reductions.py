"""The three examples, and problems and mistakes of a user's own."""

import pytest

from tests.conftest import ROOT
from tests.test_docs import COMMANDS

EXAMPLES = ROOT / "examples"
NUMBERS = """
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement
from problems import Problem
from reductions import Reduction

@dataclass(frozen=True)
class SubsetSum(Problem):
    numbers: tuple
    goal: int

    def check(self, places):
        return sum(self.numbers[i] for i in set(places)) == self.goal

    def solve(self):
        n = len(self.numbers)
        return next((c for k in range(n + 1) for c in combinations(range(n), k) if self.check(c)), None)

    @classmethod
    def instances(cls, size):
        for numbers in combinations_with_replacement([1, 2, 5], size):
            yield from (cls(numbers, goal) for goal in range(sum(numbers) + 1))

right = Reduction("rest", SubsetSum, SubsetSum, lambda s: SubsetSum(s.numbers, sum(s.numbers) - s.goal))
crashes = Reduction("crash", SubsetSum, SubsetSum, lambda s: SubsetSum(s.numbers, s.goal + 0 // (5 - sum(s.numbers))))
"""


@pytest.mark.parametrize("name", ["vertex_cover_to_set_cover", "new_gadget"])
@pytest.mark.slow
def test_the_right_examples_hold(bnsl, name):
    in_the_manual = [line for lines in COMMANDS for line in lines if "exits with status" not in line]
    assert any(line.startswith(f"bnsl verify examples/{name}.py:reduction") for line in in_the_manual)  # run there
    result = bnsl("search", f"{EXAMPLES / name}.py:reduction", "--max-size", 5, "--jobs", 1, "--json")
    assert (result.code, result.rows[0]["status"]) == (0, "held")


def test_the_new_gadget_is_proved(bnsl):
    result = bnsl("prove", f"{EXAMPLES}/new_gadget.py:reduction", "--size", 7, "--parameter", 3, "--json")
    assert (result.code, result.rows[0]["status"], result.rows[0]["symmetry"]) == (0, "proved", True)


@pytest.mark.slow
def test_the_wrong_example_first_fails_on_six_vertices(bnsl):
    name = f"{EXAMPLES}/subtly_wrong.py:reduction"
    assert bnsl("search", name, "--max-size", 5, "--jobs", 1).code == 0
    for command in (["search", "--max-size", 7, "--jobs", 1], ["verify"], ["prove", "--size", 6, "--parameter", 3]):
        (row,) = bnsl(*command, name, "--json").rows
        assert (row["status"], row["law"], len(row["counterexample"]["vertices"])) == ("counterexample", "sound", 6)
        assert bnsl("check", name, "-", stdin=row["counterexample"]).code == 1


@pytest.mark.parametrize(
    "command", [["verify", "--max-size", 2], ["search", "--jobs", 2], pytest.param(["verify"], marks=pytest.mark.slow)]
)
def test_a_problem_that_is_no_graph_and_an_exception_with_its_instance(bnsl, tmp_path, command):
    (tmp_path / "own.py").write_text(NUMBERS)
    (row,) = bnsl(*command, "own.py:right", "--json").rows
    assert (row["status"], list(row["solvers"])) == ("held", ["own"])
    assert min(row["yes"], row["no"]) > 0
    result = bnsl(*command, "own.py:crashes")
    assert result.code == 1
    assert all(text in result.out for text in ("ZeroDivisionError", '"numbers": [5]', 'own.py", line'))
    assert bnsl("check", "own.py:crashes", "-", stdin={"problem": "subset-sum", "numbers": [5], "goal": 0}).code == 1
    assert [path.name for path in tmp_path.iterdir()] == ["own.py"]


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        (NUMBERS, "own.py:other", "it has: right, crashes"),
        ("x = 1\ny = z\n", "own.py:r", "line 2: NameError"),
        ("def (", "own.py:r", "SyntaxError"),
        ("", "missing.py:r", "no such file"),
        (NUMBERS.replace("def instances", "def listing"), "own.py:right", "must define the class method instances"),
    ],
    ids=range(5),
)
def test_a_file_that_cannot_be_used_says_why(bnsl, tmp_path, text, name, message):
    (tmp_path / "own.py").write_text(text)
    result = bnsl("verify", name)
    assert result.code == 2
    assert message in result.err
