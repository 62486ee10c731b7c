"""Tables as people and their programs save them: one separator, and a frame around the content."""

import re
import shlex
from itertools import product

import pytest

from problems import (
    HamiltonianPath,
    InputError,
    Knapsack,
    MulticoloredClique,
    Partition,
    Qubo,
    SetCover,
    Tsp,
)
from problems.formats import read, read_arcs
from tests.problems.formats.test_detection import shown
from tests.problems.formats.test_layouts import Weighted
from tests.problems.formats.test_reading_by_shapes import CheapCover


@pytest.fixture
def load(tmp_path):
    def load(text, problem, notes=None, **options):
        (tmp_path / "file").write_text(text)
        (item,) = read(tmp_path / "file", problem, note=(notes if notes is not None else []).append, **options)
        return item

    return load


def essence(instance):
    match instance:
        case HamiltonianPath():
            return shown(instance.graph)
        case Partition():
            return list(instance.numbers)
        case SetCover():
            return {name: sorted(members) for name, members in instance.sets.items()}


DIGITS, LETTERS, NAMES = "1-2 1-3 2-3", "a-b a-c b-c", "Anna-Ben Anna-Carla Ben-Carla"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Exported,2024-05-01\nsource,target\n1,2\n2,3\n3,1\n", DIGITS),
        ("Exported,2024-05-01\n1,2\n2,3\n3,1\n", DIGITS),
        ("# Roads\n\n| From | To |\n|---|---|\n| a | b |\n| b | c |\n| c | a |\n", LETTERS),
        *((f"|from|to|\n{rule}\n|1|2|\n|2|3|\n|3|1|\n", DIGITS) for rule in ("|:--|:--|", "| :-: | :-: |", "|-|-|")),
        ("No.,Line,From,To\n1.,red,a,b\n2.,blue,b,c\n3.,red,c,a\n", LETTERS),
        ("  from to\n  1 2 5\n  2 3 7\n  3 1 4\n", DIGITS),
        ("from,to,weight\na,b,1\nb,c,1\nTotal fat,c,2\n", "Total fat-c a-b b-c"),
        ("a,b,c,d\n,1,,\n1,,1,\n,1,,1\n,,1,\n", "a-b b-c c-d"),
        ("net,tax,total\n0,1,1\n0,0,1\n0,0,0\n", "net-tax net-total tax-total"),
        ("Report;May\nAuthor;Jo\n\nu;v\n1;2\n2;3\n3;1\n", DIGITS),
        ("My graph\nfrom to\n1 2\n2 3\n3 1\n", DIGITS),
        ("Graph 1\nfrom to\n1 2\n2 3\n3 1\n", DIGITS),
        ("The roads of Kent\n1 2\n2 3\n3 1\n", DIGITS),
        ("Roads\n1,2\n2,3\n3,1\n", DIGITS),
        ("Edges:\na b\nb c\nc a\n", LETTERS),
        ("Friends of mine,,\n,,\nFrom,To,Since\nAnna,Ben,1\nBen,Carla,2\nCarla,Anna,3\n", NAMES),
        ("source,target\n1,2\n2,3\nsource,target\n3,1\n", DIGITS),
        ("u v\n1 2\nu v\n2 3\nu v\n3 1\n", DIGITS),
        ("Roads\nfrom,to\na,b\nRoads\nfrom,to\nb,c\nc,a\n", LETTERS),
        ("from,to\n1,2\n2,3\n3,1\nTotal,6\n", DIGITS),
        ("from,to,weight\na,b,1\nb,c,2\nc,a,3\nSum,,6\n", LETTERS),
        ("from;to;weight\na;b;0,5\nb;c;2\nc;a;3\n;;5,5\n", LETTERS),
        ("a b 1\nb c 2\nc a 3\ntotal 6\n", LETTERS),
        ("a b 0,5\nb c 1,5\nc a 2,5\n", LETTERS),
        ("1 2 0,5\n2 3 1,5\n3 1 2\n", DIGITS),
        ("a\tb\t0,5\nb\tc\t1,5\nc\ta\t2,5\n", LETTERS),
        ("1-2, 2-3, 3-1\n", DIGITS),
        ("a-b b-c c-a", LETTERS),
        ("1-2; 2-3\n3-1\n", DIGITS),
        ("a->b, b->c, c->a\n", LETTERS),
        ("a -- b; b -- c; c -- a;\n", LETTERS),
        ("1 2, 2 3, 3 1\n", DIGITS),
        ("a,b;b,c;c,a\n", LETTERS),
        ("1,2 2,3 3,1\n", DIGITS),
        ("1. 1 2\n2. 2 3\n3. 3 1\n", DIGITS),
        ("No. from to\n1) a b\n2) b c\n3) c a\n", LETTERS),
        ("Edges:\n- a,b\n- b,c\n- c,a\n", LETTERS),
        ("My graph\n* a -> b\n* b -> c\n* c -> a\n", LETTERS),
        ("Edges:\n(1, 2)\n(2, 3)\n(3, 1)\n", DIGITS),
        (",A,B,C\na,0,1,1\nb,1,0,1\nc,1,1,0\n", LETTERS),
        ("Anna,Ben,2020-01-01\nCarla,Dora,\nDora,Emil,\n", "Anna-Ben Carla-Dora Dora-Emil"),
        ("10.0.0.1 10.0.0.2\n10.0.0.2 10.0.0.3\nhub rack\n", "10.0.0.1-10.0.0.2 10.0.0.2-10.0.0.3 hub-rack"),
        ("2024\nfrom,to\na,b\nb,c\nc,a\n", LETTERS),
        ("Roads from a\nfrom to\na b\nb c\nc a\n", LETTERS),
        ("t1\nt2\nt3\nt4\nt5\nt6\nfrom,to\na,b\nb,c\nc,a\n", LETTERS),
        ("1 2\n2 3\n3 all\n", "1-2 2-3 3-all"),
        ("   source  target\n0       1       2\n1       2       3\n3       3       1\n", DIGITS),
        ("  from to\n0    a  b\n1    b  c\n2    c  a\n\n[3 rows x 2 columns]\n", LETTERS),
        (
            "+---+---+\n| u | v |\n+---+---+\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 1 |\n+---+---+\n3 rows in set (0 sec)\n",
            DIGITS,
        ),
        ("from,to\na,b\nb,c\n\ufefffrom,to\nFrom,To\nc,a\n", LETTERS),
        ("1. 1 2\n2. 2 3\n4. 3 1\n", DIGITS),
        ("1. a b\n1. b c\n1. c a\n", LETTERS),
        ("1.,1,2\n2.,2,3\n3.,3,1\n", DIGITS),
        ("(a) 1,2\n(b) 2,3\n(c) 3,1\n", DIGITS),
        ("from,to\na,b\nb,c\nc,a\nTotal: 3 edges\n", LETTERS),
        ("1 2\n2 3\n3 1\n3 rows\n", DIGITS),
        ("from,to\na,b\nb,c\nc,a\nTotal: 3 Roads,\n", LETTERS),
        ("a b\nb c\nc a\n3 edges\n", LETTERS),
        ("from,to,w\na,b,1\nFROM,TO,W\nb,c,2\nc,a,3\n", LETTERS),
        ("Node1,Node2\na,b\nNODE1,NODE2\nb,c\nc,a\n", LETTERS),
        ("0,1\nAnna,Ben\n0,1\nBen,Carla\nCarla,Anna\n", NAMES),
        ("\t1\t2\t3\n0\t\t1\t\n1\t1\t\t1\n2\t\t1\t\n", "1-2 2-3"),
        (",10,20,30\n0,,1,\n1,1,,1\n2,,1,\n", "10-20 20-30"),
        ("(a) Rome,Oslo\n(b) Oslo,Bern (CH)\n", "Bern (CH)-Oslo Oslo-Rome"),
        ("Example 1\n1 2\n2 3\n3 1\n", DIGITS),
        ("0,1,2\nAnna,Ben,1\nBen,Carla,4\nCarla,Anna,2\n", NAMES),
        (",1,2,3\n0,0,1,1\n1,1,0,1\n2,1,1,0\n", DIGITS),
        (",a,b,c\n0,0,1,1\n1,1,0,1\n2,1,1,0\n", LETTERS),
        ("\ta\tb\tc\na\t\t1\t\nb\t1\t\t1\nc\t\t1\t\n", "a-b b-c"),
        ("a) 1 2\nb) 2 3\nc) 3 1\n", DIGITS),
        ("Main bus stop 1,2\nMain bus stop 3,2\n", "2-Main bus stop 1 2-Main bus stop 3"),
        ("1 2;\n2 3;\n3 1;\n", DIGITS),
        ('""\n1 2\n2 3\n""\n3 1\n', DIGITS),
        ("a b,\nb c,\nc a\n", LETTERS),
        ("a,b;\nb,c;\nc,a;\n", LETTERS),
        ('     [,1] [,2]\n[1,] "a"  "b"\n[2,] "b"  "c"\n[3,] "c"  "a"\n', LETTERS),
        ("+------+----+\n| from | to |\n+------+----+\n| a | b |\n| b | c |\n| c | a |\n+------+----+\n", LETTERS),
        ("Title,,,\n,a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", LETTERS),
        ("Who knows whom\na b c\na 0 1 1\nb 1 0 1\nc 1 1 0\n", LETTERS),
        ("Adjacency matrix:\n0 1 1\n1 0 1\n1 1 0\n", "0-1 0-2 1-2"),
        (",a,b,c\na,-,x,x\nb,x,-,x\nc,x,x,-\n", LETTERS),
        (",a,b,c\na,,X,X\nb,X,,X\nc,X,X,\n", LETTERS),
        (";a;b;c\na;0;0,5;1\nb;0,5;0;1\nc;1;1;0\n", LETTERS),
        (",a,b,c,Total\na,0,1,1,2\nb,1,0,1,2\nc,1,1,0,2\nTotal,2,2,2,6\n", LETTERS),
        ("0 1 1;\n1 0 1;\n1 1 0\n", "0-1 0-2 1-2"),
        ('{"nodes": ["a", "b"], "edges": [["a", "b"]]}', "a-b"),
        ('{"nodes": [1, 2, 3], "links": [[1, 2, 7], [2, 3, 1], [3, 1, 1]]}', DIGITS),
        # These only look as if they had a frame.
        ("d\na b\nb c\nc a\n", LETTERS + " d"),
        ("Dora\nAnna,Ben\nEve\n", "Anna-Ben Dora Eve"),
        ("3,4,blue\n3,5,red\n0\n", "0 3-4 3-5"),
        ("source,target\nsource,a\nsource,target\n", "a-source source-target"),
        ("2021-03-04\n2020-01-01 2020-01-02\n", "2020-01-01-2020-01-02 2021-03-04"),
        ("TP53;MDM2\nHLA-A;HLA-B\nATM\n", "ATM HLA-A-HLA-B MDM2-TP53"),
        ("Room 1,2\nRoom 2,2\n", "2-Room 1 2-Room 2"),
        ("(a) -> (b)\n(b) -> (c)\n", "(a)-(b) (b)-(c)"),
        ("V1,V2\nv1,v2\nv3,v4\n", "v1-v2 v3-v4"),
        ("Source,Target\nsource,target\ntarget,a\n", "a-target source-target"),
        ("inf 5 6\n5 inf 7\n6 7 inf\n", "0-1 0-2 1-2"),
        ("user,page\n1,home\n2,home\n2,links\n", "1-home 2-home 2-links"),
        ("- x x\nx - x\nx x -\n", "0-1 0-2 1-2"),
        ("- a b\na - 1\nb 1 -\n", "a-b"),
        ("(a) (b)\n(b) (c)\n", "(a)-(b) (b)-(c)"),
        ("u v\nw x\nx y\n", "u-v w-x x-y"),
        ("u v\na u\n", "a-u u-v"),
        ("HLA-A HLA-B\n", "HLA-A-HLA-B"),
        ("price,total\nprice,tax\ntotal,tax\n", "price-tax price-total tax-total"),
        ("1. 2.\n2. 3.\n", "1.-2. 2.-3."),
        ('"1,2" "1,3"\n', "1,2-1,3"),
    ],
)
def test_graphs(load, text, expected):
    assert essence(load(text, HamiltonianPath)) == expected


@pytest.mark.parametrize(
    "text",
    [
        ",0\n0,3\n1,4\n2,7\n",
        '"","x"\n"1",3\n"2",4\n"3",7\n',
        '"x"\n"1" 3\n"2" 4\n"3" 7\n',
        "  size\n1    3\n2    4\n3    7\n",
        "Report,\n,\n,0\n0,3\n1,4\n2,7\n",
        "Python 3.12.1,3\nPerl,4\nRuby,7\n",
        "Anna: 3\nBen: 4\nCarl: 7\nTotal 14\n",
        "item,weight\na,3\nb,4\nc,7\nGesamtergebnis,14\n",
        "item,kind,weight\na,x,3\nb,x,4\nc,y,7\nTotal weight,-,14\n",
        ",0\n1,3\n2,4\n0,7\n",
        "date,amount\n2024-01-01,3\n2024-01-02,4\n2024-01-03,7\n",
        "name,w\nItem #1,3\nC# book,4\nlamp,7 # heavy\n",
        "Table 3\nChair 4\nLamp 7\n",
        "3 rows\n4 rows\n7 rows\n",
        "a 3\nb 4\nc 7\nTotal 14 lbs\n",
        "[1] 3 4 7\n",
        " [1] 3 4\n[3] 7\n",
        "x <- c(3, 4, 7)\n",
        "sizes = np.array([3, 4,\n 7])\n",
        "Numbers: 3, 4, 7\n",
        "{3, 4, 7}",
        "[3 4 7]",
        "3, 4,\n7\n",
        "3;\n4;\n7;\n",
        "3 # books\n4#\n// lamps\n7\n",
        "3,0;4,0;7,0\n",
        "3,0 4,0 7,0\n",
        "kg\n3,0\n4,0\n7,0\n",
        "1. 3\n2. 4\n3. 7\n",
        "- 3\n- 4\n- 7\n",
        "item,numbers\ndesk lamp,3\nbook 2,4\nrug,7\n",
        "item;kg\ndesk lamp;3,0\nbook;4,0\nrug;7,0\n",
        "item\tkg\ndesk lamp\t3\nbook\t4\nrug\t7\n",
        "id,mass\n0,3\n1,4\n2,7\n",
        "book,3\nlamp,4\nrug,7\n",
        "book    3\nlamp    4\nrug     7\ndtype: int64\n",
        "item,numbers\nbook,3\nlamp,4\nrug,7\nTotal,14\n",
        "item,numbers\nbook,3\nlamp,4\nrug,7\n,14\n",
        "My luggage,\n,\nitem,kg\nbook,3\nlamp,4\nitem,kg\nrug,7\n",
        "The sizes of my boxes\n3\n4\n7\n",
        "The sizes of my boxes\n3 4 7\n",
        "List of numbers\n3 4 7\n",
        "   0\n0  3\n1  4\n2  7\n",
        "2024 Budget,amount\na,3\nb,4\nc,7\n",
        "weight,item\n3,a\n4,b\n7,c\n14,**Total**\n",
        "sizes\n3\n4\n7\nTotal 14\n",
        "| item | kg |\n|---|---|\n| desk lamp | 3 |\n| book | 4 |\n| rug | 7 |\n",
    ],
)
def test_numbers(load, text):
    assert essence(load(text, Partition)) == [3, 4, 7]


def test_an_item_that_happens_to_count_the_others_stays(load):
    assert essence(load("count,what\n5,books\n7,CDs\n2,records\n", Partition)) == [5, 7, 2]


def test_columns_pick_among_numbers(load):
    text = "item,kg,euro\nbook,3,10\nlamp,4,20\n"
    assert [essence(load(text, Partition, columns=[name])) for name in ("kg", "3")] == [[3, 4], [10, 20]]
    knapsack = load(text, Knapsack, columns=["euro", "kg"], fields={"capacity": 5})
    assert (list(knapsack.weights), list(knapsack.values)) == ([10, 20], [3, 4])


TWO_SETS = {"A": ["1", "2"], "B": ["2", "3"]}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A = {1, 2}\nB = {2, 3}\n", TWO_SETS),
        ("A={1,2};\nB={2,3};\n", TWO_SETS),
        ("My sets\n1. A: 1 2\n2. B: 2 3\n", TWO_SETS),
        ("My sets\nA: 1 2\nB: 2, 3\n", TWO_SETS),
        ("A: 1 2\nB: 2 3\nTotal: 2 sets\n", TWO_SETS),
        ("set,element\nA,1\nA,2\nB,2\nB,3\n", TWO_SETS),
        ("Export,\nItem,Set\n1,A\n2,A\nItem,Set\n2,B\n3,B\n", TWO_SETS),
        ('set,elements\nA,"1, 2"\nB,"2, 3"\n', TWO_SETS),
        ("set,elements\nA,1,2\nB,2,3\n", TWO_SETS),
        ("set;element\nA;1, 2\nB;2, 3\n", TWO_SETS),
        ("set;elements\nA;['1', '2']\nB;frozenset({2, 3})\n", TWO_SETS),
        ("set;elements\nA;x', Rome (IT)\nB;Rome (IT), x\n", {"A": ["Rome (IT)", "x'"], "B": ["Rome (IT)", "x"]}),
        (",set,element\n0,A,1\n1,A,2\n2,B,2\n3,B,3\n", TWO_SETS),
        ("U: 1 2\nB: 2 3\n", {"U": ["1", "2"], "B": ["2", "3"]}),
        ("A: old norse\nB: old\n", {"A": ["norse", "old"], "B": ["old"]}),
        ("Ada: Old English, French\nBo: Old Norse\n", {"Ada": ["French", "Old English"], "Bo": ["Old Norse"]}),
    ],
)
def test_sets(load, text, expected):
    assert essence(load(text, SetCover, parameter=1)) == expected


def test_a_table_of_sets_keeps_its_costs(load):
    text = "set,element,cost\nA,1,2\nA,2,2\nB,2,5\n"
    assert load(text, CheapCover, parameter=3).prices == {"A": 2, "B": 5}
    with pytest.raises(InputError, match="--unit-costs"):
        load(text, SetCover, parameter=1)
    with pytest.raises(InputError, match="line 3: the set 'A' needs one cost"):
        load(text.replace("A,2,2", "A,2,3"), CheapCover, parameter=3)


@pytest.mark.parametrize(
    ("text", "problem", "readings"),
    [
        (
            "Friends,\nname,friend\nAnna,Ben\nBen,Carla\nCarla,Anna\n",
            HamiltonianPath,
            {"--assume header": NAMES, "--assume no-header": NAMES + " Friends friend-name"},
        ),
        (
            "Friends\nAnna,Ben\nBen,Carla\nCarla,Anna\n",
            HamiltonianPath,
            {"--assume title": NAMES, "--assume no-title": NAMES + " Friends"},
        ),
        (
            "My graph\na b\nb c\nc a\n",
            HamiltonianPath,
            {"--assume title": LETTERS, "--assume no-title": "My-graph " + LETTERS},
        ),
        ("u,v\na,b\nb,c\nc,a\n", HamiltonianPath, {"--assume header": LETTERS, "--assume no-header": LETTERS + " u-v"}),
        ("Table 1\na b\nb c\n", HamiltonianPath, {"--assume title": "a-b b-c", "--assume no-title": "1-Table a-b b-c"}),
        ("tf,gene\ng1,g2\ng3,g4\n", HamiltonianPath, {"--assume header": "g1-g2 g3-g4"}),
        ("a,b\nb,c\nTotal: 30 edges\n", HamiltonianPath, {"--assume total": "a-b b-c"}),
        ("a: b\nb: a c\nc: b\nTotal: 2 edges\n", HamiltonianPath, {"--assume total": "a-b b-c"}),
        ("d\na\nsource,target\na,b\nb,c\nc,a\n", HamiltonianPath, {"--assume title": LETTERS}),
        ("Meeting 9:00,3\nLunch,4\nWalk,5\n", Partition, {"--assume title": [4, 5], "--assume no-title": [3, 4, 5]}),
        ("Land,2023\nFrance,3\nItaly,4\n", Partition, {"--assume header": [3, 4], "--assume no-header": [2023, 3, 4]}),
        ("a,3\nb,4\nTotal Recall,7\n", Partition, {"--assume total": [3, 4], "--assume no-total": [3, 4, 7]}),
        ("from,to,km\na,b,1\nb,c,2\nc,a,3\nTotal,,6\nAverage,,2\n", HamiltonianPath, {"--assume total": LETTERS}),
        ("num,name\n3,a\n4,b\n", Partition, {"--columns num": [3, 4]}),
        ("set,elements\nU,1 2 3\nA,1 2\nB,2 3\n", SetCover, {"--assume universe": TWO_SETS}),
        (
            "Author,a\nfrom,to\na,b\n",
            HamiltonianPath,
            {"--assume title": "a-b", "--assume no-title": "Author-a a-b from-to"},
        ),
        ("n,kg\na,3\nSubtotal,3\nb,4\n", Partition, {"--assume total": [3, 4], "--assume no-total": [3, 3, 4]}),
        ("1    3\n0    4\ndtype: int64\n", Partition, {"--columns 2": [3, 4], "--columns 1,2": [1, 3, 0, 4]}),
        ("Graph\na -> b\n", HamiltonianPath, {"--assume title": "a-b", "--assume no-title": "Graph a-b"}),
        ("item,kg\nbook,3\nlamp,4\nTotal,8\n", Partition, {"--assume total": [3, 4], "--assume no-total": [3, 4, 8]}),
        ("0 3\n1 4\n2 7\n", Partition, {"--columns 2": [3, 4, 7], "--columns 1,2": [0, 3, 1, 4, 2, 7]}),
        ("3,0\n4,0\n", Partition, {"--columns 1": [3, 4], "--columns 1,2": [3, 0, 4, 0]}),
        ("item,kg,euro\nbook,3,10\n", Partition, {"--columns euro": [10]}),
        ("A,1\nA,2\nB,2\nB,3\n", SetCover, {"--columns 1,2": TWO_SETS}),
        (
            "U: 1 2 3\nA: 1 2\nB: 2 3\n",
            SetCover,
            {"--assume universe": TWO_SETS, "--assume no-universe": {"U": ["1", "2", "3"], **TWO_SETS}},
        ),
    ],
)
def test_what_could_be_frame_or_content_is_asked(load, text, problem, readings):
    given = {"parameter": 1} if problem is SetCover else {}
    with pytest.raises(InputError) as refusal:
        load(text, problem, **given)
    for flag, expected in readings.items():
        assert flag in str(refusal.value)
        name, value = shlex.split(flag)
        assert essence(load(text, problem, **given, **{name[2:]: value})) == expected


@pytest.mark.parametrize(
    ("text", "problem", "cause"),
    [
        ("3,5;4,0\n", Partition, "found '3.5'.*scale"),
        ("1 200, 3 400\n", Partition, "found '1 200'"),
        ("item;kg\nbook;1,200\n", Partition, "found '1,200'.*no separators"),
        ("item,kg\nbook,3\nlamp,\nrug,7\n", Partition, "line 3: expected 2 numbers in a row"),
        ("book,\nlamp,3\nrug,4\n", Partition, "line 1: this row may be a title"),
        ("0    3\n1    4\n..\n99   7\nLength: 100, dtype: int64\n", Partition, "line"),
        ("A: old english\nB: english, french\n", SetCover, "line 1: 'old english' may be one item or several"),
        ("A: red, green\nB: navy blue\n", SetCover, "line 2: 'navy blue' may be one item or several"),
        ("a,b,c,d,note\n0,3,2,1,ok\n3,0,1,0,\n2,1,0,5,\n1,0,5,0,\n", HamiltonianPath, "matrix"),
        ("item,kg\nbook,n/a\nlamp,4\ndesk,7\n", Partition, "line 1: this row may be a title above the header"),
        ("id,item,weight\n1,apple,3 kg\n2,pear,4 kg\n", Partition, "the header must name"),
        (",item,weight\n0,a,2\n1,b,3\n2,Total,5\n", Partition, "line 4: this row may sum up"),
        ("x,y\n3,5\n4,6\n", Partition, "the header must name"),
        ("x = range(1, 5)\n", Partition, "file"),
        ("1:5\n", Partition, "'1:5'"),
        ("Table 11\nDining chair 4\nFloor lamp 7\n", Partition, "line 1: this row may be a title"),
        ("-,1,2,3\n1,-,1,1\n2,1,-,0\n3,1,0,-\n", HamiltonianPath, "labels or weights; leave the corner empty"),
        ("3kg\n4\n5\n", Partition, "line 1"),
        ("3\n4\n---\n7\n", Partition, "line 3"),
        ("A 1 2\nB: 2 3\nC: 3 4\n", SetCover, "line 1: expected 'name: item"),
        ("U = {1,...,5}\nA = {1,2}\n", SetCover, "line 1: every item must be written out"),
        ("    from  to\n0    a  b\n..  ..  ..\n99   y  z\n\n[100 rows x 2 columns]\n", HamiltonianPath, "file"),
        ("A = {1, 2\nB = {2}\n", SetCover, "line 1: braces"),
        ("A = {1, 2}\nk = 2\n", SetCover, "line 2: expected 'name: item"),
        (",a,b,c\na,0,5,x\nb,5,0,2\nc,x,2,0\n", HamiltonianPath, "line 2: among numbers, an x may"),
        ("a b\nb c\nc d\nd a\n---\nx y\n", HamiltonianPath, "line 5"),
        ("2\nBlood pressure 1\n-1.5 0\nAge 1\n-3.0 0\n", None, "line 2: the name 'Blood pressure' has a blank"),
        ("2\nAge 1\n-2.0 1 Blood pressure\nBlood pressure 1\n-1.5 0\n", None, "line 3: .*a name has a blank"),
    ],
)
def test_a_refusal_starts_with_its_cause_and_lists_no_formats(load, text, problem, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        load(text, problem, **({"parameter": 1} if problem is SetCover else {}))
    assert "graph6" not in str(refusal.value)
    assert len(set(re.findall(r"--[a-z]+", str(refusal.value)))) <= 2


TITLES = ["", "Exported,2024-05-01\n", "My table\n\n"]
TABLES = {
    "edges": (Weighted, {}, "from,to,weight", ["a,b,1", "b,c,2", "c,a,4"], "Total,,7"),
    "distances": (Tsp, {}, ",a,b,c", ["a,0,1,2", "b,1,0,3", "c,2,3,0"], "Total,3,4,5"),
    "terms": (Qubo, {}, "u,v,weight", ["a,a,-1", "a,b,2", "b,b,-3"], "Total,,-2"),
    "items": (Knapsack, {"fields": {"capacity": 3}}, "item,weight,value", ["a,1,2", "b,3,4", "c,5,6"], "Total,9,12"),
    "sets": (CheapCover, {"parameter": 1}, "set,element,cost", ["A,x,1", "B,y,2", "C,z,3"], "Total,,6"),
}


@pytest.mark.parametrize("kind", TABLES)
def test_every_kind_of_table_loses_the_same_frame(load, kind):
    problem, options, header, rows, total = TABLES[kind]
    plain = load("\n".join([header, *rows]), problem, **options)
    for title, repeats, sums, separator in product(TITLES, (False, True), (False, True), ",;\t"):
        lines, notes = [header, rows[0], *[header] * repeats, *rows[1:], *[total] * sums], []
        text = (title + "\n".join(lines) + "\n").replace(",", separator)
        assert load(text, problem, notes, **options) == plain, text
        said = [any(word in note for note in notes) for word in ("title", "repeated header", "totals")]
        assert said == [bool(title), repeats, sums], text


@pytest.mark.parametrize("title", TITLES)
@pytest.mark.parametrize("header", ["vertex,class", "name,team"])
def test_classes_and_arcs_lose_it_too(load, tmp_path, title, header):
    (tmp_path / "classes").write_text(f"{title}{header}\na,x\n{header}\nb,y\n")
    assert load("a b\n", MulticoloredClique, classes=tmp_path / "classes").classes == (("a",), ("b",))
    (tmp_path / "arcs").write_text(f"{title}to,from\nb,a\nto,from\nc,b\n")
    assert read_arcs(tmp_path / "arcs", note=lambda text: None) == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    "text",
    [
        ",item,weight,value\n0,a,2,5\n1,b,3,7\nTotal,ab,5,12\n",
        "weight value\n1 2 5\n2 3 7\n",
    ],
)
def test_the_frame_of_records_holds_no_item(load, text):
    knapsack = load(text, Knapsack, fields={"capacity": "10"})
    assert (knapsack.weights, knapsack.values) == ((2, 3), (5, 7))


def test_a_suggestion_orders_columns_only_by_their_titles(load):
    for titles, example in (
        ("Value (EUR),Weight (kg)", "'Weight (kg),Value (EUR)'"),
        ("Wert,Gewicht", "WEIGHTS,VALUES"),
    ):
        with pytest.raises(InputError, match=re.escape(f"--columns {example}")):
            load(f"Item,{titles}\na,5,2\nb,7,3\n", Knapsack, fields={"capacity": "5"})


def test_numbered_arcs_keep_their_header(tmp_path):
    (tmp_path / "arcs.csv").write_text("No.,To,From\n1.,b,a\n2.,c,a\n")
    assert read_arcs(tmp_path / "arcs.csv") == [("a", "b"), ("a", "c")]


def test_a_header_of_sets_that_nothing_marks_is_asked_about(load):
    text, given = "team,skill\nA,x\nA,y\n", {"parameter": 1, "columns": ["1", "2"]}
    with pytest.raises(InputError, match="--assume header"):
        load(text, SetCover, **given)
    assert essence(load(text, SetCover, assume="header", **given)) == {"A": ["x", "y"]}


def test_a_last_row_of_totals_goes_if_the_user_says_so(load):
    assert load("weight,value\n2,5\n3,7\n5,12\n", Knapsack, fields={"capacity": "9"}, assume=["total"]).weights == (
        2,
        3,
    )
    with pytest.raises(InputError, match="--assume total"):
        load("item,weight,value,ratio\na,2,5,2.5\nb,3,7,2.33\n,5,12,2.4\n", Knapsack, fields={"capacity": "9"})


def test_a_cell_lists_elements_only_under_a_plural(load):
    listed = load('set,elements\nuniverse,1 2 3\nA,"c(1, 2)"\nB,set()\n', SetCover, parameter=1)
    assert (listed.universe, essence(listed)) == (("1", "2", "3"), {"A": ["1", "2"], "B": []})
    single = load("team,class\nred,Year One\n", SetCover, parameter=1, columns=["team", "class"])
    assert essence(single) == {"red": ["Year One"]}


def test_a_file_beside_the_main_one_is_told_no_flag(load, tmp_path):
    (tmp_path / "classes").write_text("Farben\na,1\nb,2\n")
    with pytest.raises(InputError, match=r"may be a title .* Remove it"):
        load("a b\n", MulticoloredClique, classes=tmp_path / "classes")
