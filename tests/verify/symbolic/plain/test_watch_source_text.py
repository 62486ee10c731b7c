"""The watch uses a function's source text only if that fits the code that runs."""

import sys

import pytest

from tests.verify.symbolic.plain.watched import GRAPHS, compiled
from verify.symbolic.plain.watch.branches import Watch

TEXT = """
def other(source): return len(source.graph.edges)
def construct(source): return 0 if len(source.graph.edges) < 17 else 1
"""
SEEN, UNSEEN = "was always true", "missing or has changed"


def finding(construct):
    watch = Watch(construct)
    watch.run(GRAPHS[0])
    (branch,) = watch.untested()
    return branch.finding


@pytest.mark.parametrize(
    ("shown", "more_names", "expected"),
    [
        (TEXT.replace("0 if", "0  if"), (), SEEN),
        (TEXT, ("@pytest_ar", "repr"), SEEN),
        (TEXT, ("repr",), UNSEEN),
        (TEXT.replace("edges", "vertices"), ("@pytest_ar",), UNSEEN),
        (TEXT + "\0", (), UNSEEN),
    ],
    ids=range(5),
)
def test_the_code_may_differ_a_little_but_only_pytest_may_add_names(shown, more_names, expected):
    construct = compiled(TEXT, shown)["construct"]
    construct.__code__ = construct.__code__.replace(co_names=construct.__code__.co_names + more_names)
    assert finding(construct).endswith(expected)


def test_a_text_with_another_closure_does_not_fit():
    text = "def make(most):\n    return lambda source: 0 if len(source.graph.edges) < most else 1"
    assert finding(compiled(text, text.replace("< most", "< 17"))["make"](17)).endswith(UNSEEN)


def test_two_lambdas_on_one_line_are_told_apart():
    both = compiled("both = lambda s: len(s.graph.edges) < 17, lambda s: len(s.graph.edges) < 18")["both"]
    assert ["< 18" in finding(construct) for construct in both] == [False, True]


def test_a_function_is_not_taken_for_an_earlier_one_of_its_name():
    text = TEXT.replace("other", "construct")
    assert finding(compiled(text, text.replace("0 if", "0  if"))["construct"]).endswith(SEEN)


def test_a_file_that_was_edited_and_loaded_again_is_read_again(written):
    for text in (TEXT, "\n" + TEXT):
        assert finding(written(gadget=text).construct).endswith(SEEN)


def test_only_a_program_given_with_dash_c_has_its_text_on_the_command_line(monkeypatch):
    text = "def construct(source): return 0 if source.size else 1"
    monkeypatch.setattr(sys, "orig_argv", ["python", "-B", "-c", text, "x"])
    for file, first, is_seen in (("<string>", "-c", True), ("<string>", "own.py", False), ("<other>", "-c", False)):
        monkeypatch.setattr(sys, "argv", [first, "x"])
        exec(compile(text, file, "exec"), names := {})
        assert (Watch(names["construct"]).untested() == []) == is_seen
