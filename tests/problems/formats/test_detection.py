"""What each format allows beyond its plainest files, what is refused, and the flags that settle a doubt."""

import subprocess
from random import Random

import networkx as nx
import pytest

from problems import (
    Digraph,
    DirectedHamiltonianPath,
    Graph,
    HamiltonianPath,
    InputError,
    LimitError,
    MulticoloredClique,
    SetCover,
    limits,
)
from problems.formats import read
from tests.problems.formats.test_formats import load
from tests.problems.formats.test_layouts import Weighted
from tests.problems.formats.test_reading_by_shapes import CheapCover, HeavySet

__all__ = ["load"]
HCP = "DIMENSION : 3\n{}EDGE_DATA_SECTION\n1 2\n2 3\n-1\n{}EOF\n"
FIXED = "FIXED_EDGES_SECTION\n1 3\n-1\n"


def shown(graph):
    link = ">" if isinstance(graph, Digraph) else "-"
    lone = [v for v in graph.vertices if not any(v in e for e in graph.edges)]
    return " ".join(sorted([*(link.join(e if link == ">" else sorted(e)) for e in graph.edges), *lone]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('/* x */ STRICT Graph "a {" { a -- {b c} -- d; e:p:n -- "f" + "g"; x=y }', "a-b a-c b-d c-d e-fg"),
        (
            "# 1\ndigraph { a, b -> c [w=1][x=2]; subgraph s { d } subgraph s { e } c -> subgraph s {} }",
            "a>c b>c c>d c>e",
        ),
        ('graph { -1 -- .5 -- <<b>x</b>>; "q\\"\\\n//" // z -- y\n }', '-1-.5 .5-<b>x</b> q"//'),
        ("a -> b, c\nd <- a\nb <-> c -> e\nf\n", "a>b a>c a>d b>c c>b c>e f"),
        ("New York - San Jose\nSan Jose - Rome\n", "New York-San Jose Rome-San Jose"),
        ("a-b\nb-c\n", "a-b b-c"),
        ('# asia\n[1] "[a][b|a]\n[c|a:b]"\n', "a>b a>c b>c"),
        (" source | target\n--------+-------\n 1 | 2\n 2 | 3\n(2 rows)\n", "1-2 2-3"),
        ("u,v\n" + "1,2\n2,3\n" * 4, "1-2 2-3"),
        ("node1,node2\n1.1,1.2\n1.2,2.1\n2.1,2.2\n2.2,1.1\n", "1.1-1.2 1.1-2.2 1.2-2.1 2.1-2.2"),
        ("id,source,target\n1,1,8\n2,1,9\n", "1-8 1-9"),
        (
            '<gexf><graph defaultedgetype="directed"><node id="a"/><node id="b"/><node id="c"/>'
            '<edge source="a" target="b" type="undirected"/><edge source="b" target="c"/></graph></gexf>',
            "a>b b>a b>c",
        ),
        (
            '<?xml version="1.0"?><?xml-stylesheet href="s"?>'
            '<!DOCTYPE graphml SYSTEM "no.dtd" [<!ATTLIST node k CDATA "">]>'
            '<graphml><graph><node id="a"/></graph></graphml>',
            "a",
        ),
        ("1 2 5 5 5 5 5 5\n2 3 6 6 6 6 6 6\n3 1 7 7 7 7 7 7\n", "1-2 1-3 2-3"),
        ("# roads\n1 2\n# rails\n2 3\n", "1-2 2-3"),
        ("[((0, 0), (0, 1)), (np.int64(1), np.str_('it\\'s'))]", "(0, 0)-(0, 1) 1-it's"),
        ("{(1, 2), (2, 3)}", "1-2 2-3"),
        ("[[0 1]\n [1 2]\n [2 3]]", "0-1 1-2 2-3"),
        ('*Network n\n*Vertices 4\n1 "a b" 0 0\n2 c\n*Arcslist\n1 2 3\n*Edges\n3 4 c Red\n', "3>4 4>3 a b>3 a b>c"),
        ("*Vertices 2\n*Matrix\n0 1\n0 0\n", "1>2"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n0.0\n5\n0\n", "1>2"),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n", "1-2 2-3"),
        ("%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0\n2 3 1\n", "1 2>3"),
        ("p ocr 2 3 2\n1 3\n2 5\n", "1-3 2-5 4"),
        ("p ocr 1 2 1 1\n3\n1\n2\n1 3\n", "1-3 2"),
        ('{"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 2}]}', "0-2 1"),
        ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}', "b>a"),
        ('[{"from": "a", "to": "b"}, {"from": "c", "to": "b"}]', "a>b c>b"),
        ("[a][b|a][c|a:b]\n", "a>b a>c b>c"),
        ("<!-- x --><!DOCTYPE graphml PUBLIC 'a>' 'x.dtd' []><graphml><graph><node id='a'/></graph></graphml>", "a"),
        ("a b friend\nb c foe\n", "a-b b-c"),
        ("1 2 3\n2 3 4\n3 4 5\n", "1-2 2-3 3-4"),
        ("v1 v2\nv3 v4\n", "v1-v2 v3-v4"),
        ("gene1,gene2,score\nTP53,MDM2,1\nMDM2,ATM,2\n", "ATM-MDM2 MDM2-TP53"),
        ('"a ->",b\nb,"(c"\n', "(c-b a ->-b"),
        ("1.1 1.2\n1.2 1.3\n", "1.1-1.2 1.2-1.3"),
        ("#from to\na b\nb c\n", "a-b b-c"),
        (",a,b,c\na,,1,\nb,1,,1\nc,,1,\n", "a-b b-c"),
        ('"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,0\n"3",0,0,0\n', "1-2 3"),
        ("|source|target|\n|---|:---:|\n|a|b|\n", "a-b"),
        ("a,0,1,0,0\nb,1,0,1,0\nc,0,1,0,0\nd,0,0,0,0\n", "a-b b-c d"),
        ("\t(a)\tb\tc\n(a)\t0\t1\t0\nb\t1\t0\t0\nc\t0\t0\t0\n", "(a)-b c"),
        ("city,other,weight,time\na,b,2,1879\na,c,7,1374\n", "a-b a-c"),
        ("a: b, c\nb: c\nc: a, b\n", "a-b a-c b-c"),
        ("a pp hub\nb pd hub\n", "a-hub b-hub"),
        ("1 binds 2\n2 binds 3\n3 binds 1\n", "1-2 1-3 2-3"),
        ("a x b\nb y c\na z c\n", "a-b a-c b-c"),
        ("1 0\n2 1\n3 2\n#\n1 2\n", "0-1 2"),
        ("3\n0 1 1\n1 0 0\n1 0 0\n", "0-1 0-2"),
        ("0 1 2 3 4\n1\n2\n3\n4\n", "0-1 0-2 0-3 0-4"),
        ('"a" "b"\n"1" "a" "c"\n"2" "b" "c"\n', "a-c b-c"),
        ("id,a,b\n1,a,b\n2,a,c\n", "a-b a-c"),
        ("SUID,name,selected\n1,a (pp) b,false\n", "a-b"),
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed\n", "a>b b>a b>c"),
        ("digraph { a -> b [dir=both] }", "a>b b>a"),
        ("1 2 15\n2 1 13\n3 1 14\n", "1-2 1-3"),
        ("caller,callee,dur\n1,2,30\n1,2,31\n2,3,9\n1,2,8\n2,3,1\n", "1-2 2-3"),
        ("a,b,1\nb,c\nc,d,2\n", "a-b b-c c-d"),
        ("1.1 1.2\n1.1 1.3\n", "1.1-1.2 1.1-1.3"),
        ("a b c\nb c\nc\n", "a-b a-c b-c"),
    ],
)
def test_what_the_formats_allow(load, text, expected):
    problem = DirectedHamiltonianPath if ">" in expected.replace("<b>x</b>", "").replace("->", "") else HamiltonianPath
    assert shown(load("file", text, problem).graph) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph { a -- b } junk", "line 1: expected graph or digraph, but found 'junk'"),
        ("graph {\na -> b }", "line 2: expected --, but found '->'"),
        ("graph { a -- b", "cut short"),
        ("graph { 1a -- b }", "found '1a'"),
        (
            "Dear colleague, here is\nthe graph that you asked for.\nBest\n",
            "line 1: .*no format fits.*pass --format edge-list$",
        ),
        ("alder\nbirch\ncedar\n", "no row has two names"),
        ("# a\nb 1.5\nc 2\n# b\nc 1\n", "LGL"),
        ("0 1 0 1 1 0 2\n0 1 1 1 0 0 1\n2 3 0 0 1 1 1\n", "which of the 7 columns"),
        ("[a][b|a][c|", "expected nodes such as"),
        ("1 2\n2 3\n-1 -1\n", "may only mark the end"),
        ("4 6\n1 2\n2 3\n3 4\n4 1\n1 3\n", "counts that the rows do not fit"),
        ("x = 1\ny = 2\n", "'=' does not look like"),
        ("0.25 0.5\n0.75 0.125\n", "fractions"),
        ("1 0 0 1 1\n0 1 1 0 0\n1 1 0 0 1\n", "matrix"),
        ("0 -> 1 2\n1 -> 2\n", "line 1: '1 2' may be one name or more"),
        ("(0, 0) (0, 1) {}\n", "expected an edge such as"),
        ("[(0, 1), (1, 2)", "cut short"),
        ("[[0, 1, 2, 3], [1, 2, 3, 0]]", "two ends"),
        ("1,2,3,4\n2,5\n3,6,7\n", "rows differ"),
        ("Id,Label\n1,alder\n2,birch\n", "only one end"),
        ("kind,person,friend\nx,ann,bo\ny,bo,cy\n", "'bo' also stands in column 3.*--columns"),
        ("SUID,interaction,name\n1,pp,a and b\n", r"line 2: expected an edge's name"),
        ("#x\n# GMT Mon\n# \n0 1\n1 {}\n", "multiline adjacency lists"),
        ("#x\n# GMT Mon\n# \nJo Ann Bo\nBo\n", "names hold blanks"),
        ("0,ann,E1\n1,ann,E2\n2,bo,E1\n", "may number the rows.*--columns 2,3"),
        ("Jo Ann E1\nJo Ann E2\nJo Ann E3\nBo Cy E1\n", "may be one name"),
        ("year,home,away\n1990,1,2\n1990,2,3\n", "does not say which columns.*--columns home,away"),
        ('"","V1","V2"\n', "no row has two names"),
        ('"","V1"\n"1","a"\n"2","b"\n', "only one end"),
        ("99999 1e+05\n100000 5\n", "1e.05 and 100000 may be one vertex or two"),
        (",a,b,c,d\na,0,1,0,0\nb,1,0,?,0\nc,0,1,0,0\nd,0,0,0,0\n", "line 3: expected an entry of the matrix"),
        ("source,target\n#a,b\nb,d\n", "line 2: .*a comment or an edge"),
        ("edge_id,author,paper\n101,ann,p1\n102,bob,p1\n", "--columns author,paper"),
        ("tf,gene\nG1,G2\nG2,G3\nG1,G3\n", "may be a header"),
        ("A,B,C,D\n5,17,3,80\n17,4,61,2\n9,5,33,7\n4,8,1,0\n2,2,2,2\n", "observations.*--columns 1,2"),
        ("a -> b; c\n", "second statement"),
        ("1. a -> b\nb -> c\n", "bullet"),
        ("a -5-> b\n", "label"),
        ("1 a\n2 b\n#\n1 3\n", "line 4: .*unknown vertex '3'"),
        ("2\n3 2\n1 2\n2 3\n2 1\n1 2\n", "a count or a vertex"),
        ("1\t2,3\n2\t1,3\n3\t1,2\n", "'2,3' does not look like"),
        ("% bip unweighted\n1 1\n1 2\n", "bipartite KONECT"),
        ("network asia {\n}\n", "Bayesian network with its probabilities"),
        ("a,b,c\n" + "5.1,3.5,1\n4.9,3.2,2\n" * 2, "observations"),
        ("p hyper 4 2\n1 2\n2 3 4\n", "line 3: .*hypergraph"),
        ("p ocr 1 2 1 1\n1 3\n", "needs an order"),
        (HCP.format(FIXED, ""), "line 2: a FIXED_EDGES_SECTION .*--assume no-fixed-edges"),
        (HCP.format("", FIXED), "line 6: a FIXED_EDGES_SECTION"),
        ("SECTION Graph\nNodes 2\nEND\nSECTION Graph\nE 1 2\nEND\n", "line 4: a file has one SECTION Graph"),
        ("*Vertices 2\n*Matrix\n0 1\n", "a row of 2 entries; is the file cut short"),
        ("*Vertices 1\n*Matrix\n0\n0\n", "line 4: the matrix has more than 1 row"),
        ("SECTION Graph\nNodes 1\nEND\nEOF\nE 1 2\n", "after EOF"),
        (">>sparse6<<;N\n", "needs an undirected graph before it"),
        ("&B?\n", "need 2 characters"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "not square"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "after 1 of 2 entries"),
        ("%%MatrixMarket matrix coordinate complex hermitian\n", "real, integer or pattern"),
        ("*Vertices 2\n*Partition x\n", "section '.Partition' is not read"),
        ("<!DOCTYPE graphml SYSTEM 'x'><graphml><graph><node id='&a;'/></graph></graphml>", "undefined entity"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}', "unknown vertex 'b'"),
    ],
)
def test_what_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load("file", text, HamiltonianPath)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", {"format metis": "1-2 1-4 2-3 3-4", "format edge-list": "1-3 2-4"}),
        ("4\n0 1\n1 2\n", {"format edge-list": "0-1 1-2 4", "format counted-edges": "0-1 1-2 3"}),
        ("0 1 2\n1 2 3\n2\n3\n", {"format edge-list": "0-1 1-2 3", "format adjacency-list": "0-1 0-2 1-2 1-3"}),
        ("a b\nann bob\n", {"assume header": "ann-bob", "assume no-header": "a-b ann-bob"}),
        (
            "1 2 0 0 0\n2 3 0 0 0\n3 1 7 0 0\n4 1 0 0 0\n0 2 0 0 0\n",
            {"format matrix": "0-1 0-2 0-3 1-2 1-3 1-4", "columns 1,2": "0-2 1-2 1-3 1-4 2-3"},
        ),
        (
            "employee,manager,start,end\n1,2,93,94\n2,3,94,95\n",
            {"columns employee,manager": "1-2 2-3", "columns start,end": "93-94 94-95"},
        ),
        ("tf,target,source\na,b,k\nb,c,k\n", {"columns tf,target": "a-b b-c", "columns source,target": "b-k c-k"}),
        ("#id\tsource\ttarget\n100\t1\t2\n101\t2\t3\n", {"columns 2,3": "1-2 2-3", "columns 1,2": "1-100 101-2"}),
        ("20 1 2\n20 2 3\n40 3 1\n" * 2, {"columns 2,3": "1-2 1-3 2-3", "columns 1,2": "1-20 2-20 3-40"}),
        ("a is x\nb is y\n", {"format edge-list": "a-is b-is", "format sif": "a-x b-y"}),
        ("1 1 2\n2 1 3\n3 2 4\n", {"columns 2,3": "1-2 1-3 2-4", "columns 1,2": "1-2 2-3"}),
        (
            "person,friend\nann,bob\nbob,cyd\ncyd,ann\n",
            {"assume header": "ann-bob ann-cyd bob-cyd", "assume no-header": "ann-bob ann-cyd bob-cyd friend-person"},
        ),
        ("a %b\n%b c\n", {"assume comments": "%b-a", "assume no-comments": "%b-a %b-c"}),
        ("1.0 2\n2.0 3\n", {"assume numbers": "1-2 2-3", "assume names": "1.0-2 2.0-3"}),
        ("1 2\n3 NA\n", {"assume names": "1-2 3-NA"}),
        (HCP.format(FIXED, ""), {"assume no-fixed-edges": "1-2 2-3"}),
    ],
)
def test_a_doubt_names_the_flags_that_settle_it(load, text, readings):
    with pytest.raises(InputError) as refusal:
        load("file", text, HamiltonianPath)
    for flag, expected in readings.items():
        assert f"--{flag}" in str(refusal.value)
        assert shown(load("file", text, HamiltonianPath, **dict([flag.split()])).graph) == expected


def test_an_extension_chooses_between_readings_that_fit(load):
    cycle = "4 4\n2 4\n1 3\n2 4\n1 3\n"
    assert shown(load("g.graph", cycle)) == "1-2 1-4 2-3 3-4"
    assert shown(load("g.graph", "a b\n")) == shown(load("g.net", "a b\n")) == "a-b"
    assert shown(load("g.sif", "source kind target\na is x\nb is y\n")) == "a-x b-y"
    assert shown(load("g.graph", "3 0\n\n\n\n", HamiltonianPath).graph) == "1 2 3"
    assert shown(load("g.json", "[[0, 1], [1, 2]]")) == "0-1 1-2"
    assert shown(load("g.csv", ",a,b,c\na,0,3,5\nb,3,0,2\nc,5,2,0\n")) == "a-b a-c b-c"
    for name, text, message in (
        ("g.graph", "4 3\n2\n1 3\n2 4\n", "cut short"),
        ("g.graph", "4 4\n1 3\n1 3\n2 4\n2 4\n", "does not stand once"),
        ("g.mtx", "4 4 3\n1 2 5\n2 3 5\n", "a matrix's sizes"),
        ("g.csv", "0,1,5\n1,0,2\n5,2,0\n", "matrix"),
    ):
        with pytest.raises(InputError, match=message):
            load(name, text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1: 2\n2: 1\n3:\n\n1: 2\n2: 1\n", ["1-2 3", "1-2"]),
        ("0 1 0\n1 0 0\n0 0 0\n\n0 0 1\n0 0 0\n1 0 0\n", ["0-1 2", "0-2 1"]),
        ("graph { a } graph { b }", ["a", "b"]),
    ],
)
def test_several_graphs_in_a_file(tmp_path, text, expected):
    (tmp_path / "file").write_text(text)
    assert [shown(item.graph) for item in read(tmp_path / "file", HamiltonianPath)] == expected


def test_incremental_sparse6_gives_the_edges_that_change(tmp_path):
    graphs = [nx.gnp_random_graph(9, 0.4, seed) for seed in range(5)]
    changes = (nx.to_sparse6_bytes(nx.symmetric_difference(*pair), header=False) for pair in nx.utils.pairwise(graphs))
    (tmp_path / "file").write_bytes(nx.to_graph6_bytes(graphs[0]) + b"".join(b";" + line[2:] for line in changes))
    assert list(read(tmp_path / "file")) == [Graph.from_networkx(nx.relabel_nodes(g, str)) for g in graphs]


def test_rail_files_list_each_sets_elements(load):
    text = "3 2\n2 2 1 3\n1 2 2 3\n"
    assert load("rail", text, CheapCover, parameter=3) == CheapCover("123", {"1": "13", "2": "23"}, {"1": 2, "2": 1}, 3)
    wrapped = load("rail", "3 2 2 2\n1 3 1\n2 2 3\n", CheapCover, parameter=3, format="rail")
    assert wrapped == load("rail", text, CheapCover, parameter=3)
    with pytest.raises(InputError, match="--unit-costs"):
        load("rail", text, SetCover, parameter=1)


def test_attributes_of_the_new_formats(load):
    assert load("g", "3 1 10\n5 2\n6 1\n7\n", HeavySet).weights == {"1": 5, "2": 6, "3": 7}
    dot = "graph { node [color=red] edge [weight=2] a -- b; { node [color=blue] c } b -- c [weight=3]; a [color=tan] }"
    assert load("g", dot, MulticoloredClique).classes == (("a",), ("b",), ("c",))
    assert list(load("g", dot, Weighted).weights.values()) == [2, 3]


@pytest.mark.parametrize(
    ("classes", "attribute"),
    [
        ("a x 1\nb y 2\nc x 3\n", None),
        (",height,id,group\n0,5,a,x\n1,6,b,y\n2,7,c,x\n", None),
        ("tree,age,team\na,1,x\nb,2,y\nc,3,x\n", "team"),
        ("gene,class,note\na,x,p\nb,y,q\nc,x,r\n", None),
        ("id,name,class\n1,a,x\n2,b,y\n3,c,x\n", None),
        ("id,name,class\na,Ann,x\nb,Bob,y\nc,Ann,x\n", None),
        ('"","v"\n"a",1\n"b",2\n"c",1\n', None),
        ("gene,type\na,x\nb,y\nc,x\n", None),
        (",class,h\na,x,1\nb,y,2\nc,x,3\n", None),
    ],
)
def test_classes_among_other_columns(load, tmp_path, classes, attribute):
    (tmp_path / "classes").write_text(classes)
    found = load("g", "a b\nb c\n", MulticoloredClique, classes=tmp_path / "classes", class_attribute=attribute)
    assert found.classes == (("a", "c"), ("b",))


def test_naming_the_format_does_not_say_which_columns_are_the_ends(load):
    with pytest.raises(InputError, match="--columns"):
        load("g", "year,gene1,gene2\n2001,a,b\n2002,b,c\n", HamiltonianPath, format="csv")


@pytest.mark.parametrize("classes", ["a Dark Red\nb Dark Blue\n", "a,Al,x\nb,Bo,x\n", "a Al 1\nb Bo 1\n"])
def test_further_columns_of_classes_need_a_header_if_one_could_be_the_class(load, tmp_path, classes):
    (tmp_path / "classes").write_text(classes)
    with pytest.raises(InputError, match="no header says which column"):
        load("g", "a b\n", MulticoloredClique, classes=tmp_path / "classes")


def test_observations_without_a_header_are_told_to_be_data(load):
    with pytest.raises(InputError, match="data, not local scores"):
        load("g", "0,1,1,0\n1,1,0,0\n0,0,1,1\n1,0,1,0\n0,1,1,1\n1,1,1,0\n")


def test_a_class_column_is_not_guessed(load, tmp_path):
    (tmp_path / "classes").write_text("tree,age,team\na,1,x\nb,2,y\n")
    with pytest.raises(InputError, match=r"which of tree, age, team holds the class\? Pass --class-attribute"):
        load("g", "a b\n", MulticoloredClique, classes=tmp_path / "classes")


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("graph {" + "{" * 200, "nesting"),
        ("graph { {a b c d} -- {e f g h} }", "edges"),
        ("*Vertices 1000000000000\n", "vertices"),
        ("%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 0\n", "vertices"),
        ("".join(f"a{i} b{i}\n" for i in range(11)), "edges"),
    ],
)
def test_limits_hold_in_every_format(load, text, limit):
    with limits(edges=10), pytest.raises(LimitError, match=f"--limit {limit}=N"):
        load("file", text)


def random_dot(random, depth=0):
    def side():
        if depth < 2 and random.random() < 0.25:
            return f"{random.choice(['', 'subgraph ', f'subgraph s{depth} '])}{{ {random_dot(random, depth + 1)} }}"
        return random.choice(["a", "b", '"a"', "c:p", "-1", '"x y"', '"q\\""', "é", "d, e", '"f" + "g"', "2.5"])

    statements = (
        " -> ".join(side() for _ in range(random.randint(1, 3)))
        + random.choice(["", " [k=v]", ";", " /* h */", "; i=j"])
        for _ in range(random.randint(1, 3))
    )
    return "\n".join(statements)


@pytest.mark.tex
def test_dot_is_read_as_graphviz_reads_it(load):
    random = Random(0)
    for _ in range(150):
        text = f"digraph {{ {random_dot(random)} }}"
        program = 'N { printf("%s\\n", $.name) } E { printf("%s\\t%s\\n", $.tail.name, $.head.name) }'
        listed = subprocess.run(["gvpr", program], input=text, capture_output=True, text=True, check=True).stdout
        rows = [tuple(line.split("\t")) for line in listed.splitlines()]
        graph = load("file", text, DirectedHamiltonianPath).graph
        assert {*graph.arcs, *zip(graph.vertices)} == {row for row in rows if len(set(row)) == len(row)}, text


@pytest.mark.parametrize(
    ("first", "line", "damage"),
    [
        ("", "{} {} {}\n", "1 2 3 4"),
        ("", "{} {} {{'weight': {}}}\n", '1 "2'),
        ("from,to,cost\n", '"{}", {},{}\n', ",2,3"),
        ("p edge 900 21000\n", "e {} {} {}\n", "e 1 901 1"),
        ("p edge 900 21000\n", "a {} {} {}\n", "a 1\n2 3 4 5 6"),
        ("p tw 900 21000\n", "{} {} {}\n", "1 2"),
    ],
)
def test_a_large_file_is_read_in_bulk_with_the_same_result_and_errors(load, first, line, damage):
    random = Random(0)
    edges = [tuple(random.choices(range(1, 901), k=2)) for _ in range(21000)]
    lines = [line.format(u, v, u + v) for u, v in edges]
    lines[15000] += "\n# a remark\n"
    arcs = [(str(u), str(v)) for u, v in edges if u != v]
    found = load("file", first + "".join(lines), Weighted)
    assert found.graph == Graph(found.graph.vertices, arcs)
    assert all(weight == int(u) + int(v) for (u, v), weight in found.weights.items())
    is_two_way = line.startswith("e") or first.startswith("p tw")
    expected = Digraph(found.graph.vertices, arcs + [arc[::-1] for arc in arcs] * is_two_way)
    assert load("file", first + "".join(lines), DirectedHamiltonianPath).graph == expected
    lines[9999] = f"{damage}\n"
    with pytest.raises(InputError, match=f"line {10000 + bool(first)}: "):
        load("file", first + "".join(lines), HamiltonianPath)
