"""`bnsl solve` with --require, --forbid, --max-parents, and the files of arcs."""

import json

import pytest

from problems import InputError
from problems.formats import read, read_arcs
from tests.conftest import ROOT

GARDEN = str(ROOT / "examples/garden.jkl")
PRUNED = "3\na 2\n-1.5 1 b\n-4 0\nb 2\n-2 1 a\n-3 0\nc 1\n-1 0\n"
LISTS = {
    "write.csv": '"","from","to"\n"1","a","b"\n"2","c d","a"\n',
    "write.csv without row names": '"from","to"\r\n"a","b"\r\n"c d","a"\r\n',
    "write.table": '"from" "to"\n"1" "a" "b"\n"2" "c d" "a"\n',
    "pandas": ",from,to\n0,a,b\n1,c d,a\n",
    "the other way round": "To\tFrom\nb\ta\na\tc d\n",
    "no header": "a;b\nc d;a\n",
    "a matrix in R": '     from  to\n[1,] "a"   "b"\n[2,] "c d" "a"\n',
    "blanks": 'a b\n"c d" a',
}


@pytest.mark.parametrize("text", LISTS.values(), ids=LISTS)
def test_lists_of_arcs(text, tmp_path):
    (path := tmp_path / "arcs").write_bytes(text.encode())
    assert read_arcs(path) == [("a", "b"), ("c d", "a")]


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("from,to\n", []),
        ("X1,X2\nrain,wet\n", [("X1", "X2"), ("rain", "wet")]),
        ("0 1\n", [("0", "1")]),
        ("from,to\n%fat,age\n#a,b\n", [("%fat", "age"), ("#a", "b")]),
    ],
)
def test_only_known_titles_are_a_header(text, arcs, tmp_path):
    (path := tmp_path / "arcs").write_text(text)
    assert read_arcs(path) == arcs


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a b\nc\n", "line 2: expected a parent and its child, but found 'c'"),
        ("0,1\n3,4\n", "line 1: this row may be an arc, or the header that pandas writes"),
        ("from to\n1 2 5\n4 5 7\n", "line 2: expected a parent and its child"),
        ('"","Var1","Var2"\n"1","a","b"\n', "title the two columns from and to"),
        ("1 2 3\n", "line 1: expected a parent and its child"),
        ("from to\nrain fall wet\n", "line 2: expected a parent and its child"),
        ("from,to,strength\na,b,0.01\n", "line 1: expected only the columns from and to"),
        ("from,to\n,b\na,c\n", "line 2: expected a parent and its child"),
    ],
)
def test_other_tables_are_refused(text, cause, tmp_path):
    (path := tmp_path / "arcs").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_arcs(path)


def test_what_was_read_and_skipped_is_said(bnsl):
    err = bnsl("solve", GARDEN, "--blacklist", "-", stdin="from,to\n# of pots,rain\nrain,wet\n").err
    assert "skipped the comment in line 2" in err
    assert "read: -: 1 arc" in err


def test_flags_and_files_add_up(bnsl, tmp_path):
    (tmp_path / "white.csv").write_text("from,to\nrain,wet\n")
    (tmp_path / "black.csv").write_text("from,to\nwet,slugs\n")
    files = ["--whitelist", str(tmp_path / "white.csv"), "--blacklist", str(tmp_path / "black.csv")]
    flags = ["--require", "summer", "sprinkler", "--forbid", "sprinkler", "wet", "--max-parents", "1"]
    (row,) = bnsl("solve", GARDEN, *files, *flags, "--constraint", "moral:treewidth=2", "--json").rows
    parents = row["parents"]
    assert (row["status"], parents["wet"], parents["sprinkler"]) == ("optimal", ["rain"], ["summer"])
    assert "wet" not in parents["slugs"]
    assert max(map(len, parents.values())) == 1
    assert row["partial_network"] == {
        "require": [["summer", "sprinkler"], ["rain", "wet"]],
        "forbid": [["sprinkler", "wet"], ["wet", "slugs"]],
        "max_parents": 1,
    }
    assert "a pruned file may lack better ones" in row["note"]


def test_a_required_arc_that_was_pruned(bnsl):
    (row,) = bnsl("solve", "-", "--require", "a", "c", "--json", stdin=PRUNED).rows
    assert (row["status"], "parents" in row) == ("infeasible", False)
    assert "no listed parent set of 'c' holds 'a'. Score files are usually pruned" in row["note"]


def test_a_constraint_that_leaves_no_network(bnsl):
    arguments = ["solve", "-", "--require", "a", "b", "--constraint", "moral:edges=0", "--json"]
    assert bnsl(*arguments, stdin=PRUNED).rows[0]["status"] == "infeasible"
    assert bnsl(*arguments, "--threshold", "-100", stdin=PRUNED).rows[0]["status"] == "no"


def test_an_instance_keeps_its_question_and_its_unlisted_sets_score_0(bnsl):
    scores = {"a": [{"parents": ["b"], "score": 5}], "b": [], "c": [{"parents": ["b"], "score": 2}]}
    text = json.dumps({"problem": "bnsl", "scores": scores, "constraint": "moral:edges=2", "threshold": 3})
    arguments = ["solve", "-", "--require", "a", "b", "--json"]
    assert bnsl(*arguments, stdin=text).rows[0]["status"] == "no"
    (row,) = bnsl(*arguments, "--threshold", "none", stdin=text).rows
    assert (row["score"], row["constraint"], row["note"]) == (2, "moral:edgeless+2e", None)


def test_the_restricted_scores_can_be_written(bnsl, tmp_path):
    bnsl("solve", "-", "--require", "a", "b", "-o", str(tmp_path / "left.jkl"), stdin=PRUNED)
    assert list(next(read(tmp_path / "left.jkl")).scores["b"]) == [{"a"}]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([GARDEN, "--require", "Rain", "wet"], "unknown variable 'Rain'; did you mean 'rain'?"),
        ([GARDEN, "--require", "rain", "wet", "--forbid", "rain", "wet"], "both required and forbidden"),
        ([str(ROOT / "examples/formula.cnf"), "--max-parents", "0"], "are for BNSL, but this is sat"),
        (["-", "--whitelist", "-"], "only one file can be standard input"),
    ],
)
def test_mistakes_are_bad_input(bnsl, arguments, cause):
    run = bnsl("solve", *arguments)
    assert run.code == 2
    assert cause in run.err
