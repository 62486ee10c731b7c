"""Every reader on a sample of its format: clean, as people and programs save it, and damaged."""

import gzip
import json
import os
import re
from decimal import Decimal
from random import Random

import networkx as nx
import pytest

from problems import (
    Graph,
    HamiltonianPath,
    InputError,
    Instance,
    LimitError,
    MulticoloredClique,
    RealScores,
    SetCover,
    limits,
)
from problems.formats import read
from problems.formats.writers.atomic import write_atomically
from tests.brute_force import LONG

# The path 1 - 2 - 3 - 4, and in most formats an isolated vertex 5.
PATH = Graph("12345", ["12", "23", "34"])
FROM_ZERO = Graph("01234", ["01", "12", "23"])
NAMED = Graph(["Zoë", "Jo Ann", "Ñu"], [("Zoë", "Jo Ann"), ("Jo Ann", "Ñu")])
SETS = SetCover("12", {"1": "1", "2": "12", "3": "12", "4": "2"}, 1)
SCORES = RealScores(
    {
        "é": {frozenset(): Decimal("-10.25"), frozenset("b"): Decimal("-7.000000000000000001")},
        "b": {frozenset(): Decimal("-0.003")},
    }
)
NODES = "".join(f'<node id="{v}"/>\n' for v in "12345")
SAMPLES = {
    "g.clq": ("c a path\np edge 5 3\ne 1 2\ne 2 3\ne 3 4\n", PATH),
    "g.gr": ("p tw 5 3\n1 2\nc between\n2 3\n3 4\n", PATH),
    "g.g6": ("Dh?\n", FROM_ZERO),
    "g.s6": (":Cdv\n", Graph("0123", ["01", "12", "23"])),
    "edges.hcp": ("NAME : g\nTYPE : HCP\nDIMENSION : 5\nEDGE_DATA_SECTION\n1 2\n2 3\n3 4\n-1\nEOF\n", PATH),
    "lists.hcp": ("DIMENSION: 5\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n2 1 3 -1\n3 4 -1\n-1\n", PATH),
    "g.graphml": (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<graphml><graph>\n{NODES}<edge source="1" target="2"/>\n'
        '<edge source="2" target="3"/>\n<edge source="3" target="4"/>\n</graph></graphml>\n',
        PATH,
    ),
    "ids.gml": (
        "graph [\n" + "".join(f"node [ id {v} ]\n" for v in "12345") + "edge [ source 1 target 2 ]\n"
        "edge [ source 2 target 3 ]\nedge [ source 3 target 4 ]\n]\n",
        PATH,
    ),
    "labels.gml": (
        'graph\n[\nnode [ id 0 label "Zo&#235;" ]\nnode [ id 1 label "Jo Ann" ]\nnode [ id 2 label "Ñu" ]\n'
        "edge [ source 0 target 1 ]\nedge [ source 1 target 2 ]\n]\n",
        NAMED,
    ),
    "g.edges": ("1 2\n2 3\n3 4\n5\n", PATH),
    "g.csv": ('Zoë,Jo Ann\n"Jo Ann",Ñu\n', NAMED),
    "scp.txt": ("2 4\n1 1 1 1\n3 1 2\n3\n3 2 3 4\n", SETS),
    "data.4": ("4 2\n1 2 3\n2 3 4\n", SETS),
    "s.hgr": ("p hs 4 2\n1 2 3\n2 3 4\n", SETS),
    "s.sets": ("1: 1\n2: 1, 2\n3: {1, 2}\n4: 2\n", SETS),
    "s.jkl": ("2\né 2\n-10.25 0\n-7.000000000000000001 1 b\nb 1\n-3e-3 0\n", SCORES),
    "s.pss": ("META num_variables = 2\nVAR é\nMETA arity=2\n-7.000000000000000001 b\n-10.25\nVAR b\n-0.003\n", SCORES),
    "s.json": (
        '{"problem": "Set-Cover", "universe": [1, 2.0],\n"sets": {"1": [1], "2": [1, 2], "3": [1, 2], "4": [2]}}\n',
        SETS,
    ),
}
BINARY = b"11\np edge 5 3\n\x00\x80\x40\x20\x00"
SAVED_AS = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: re.sub(r"(?<!Jo) ", "\t", text).encode(),
    "comments": lambda text: (text + "<!-- end -->" if "<" in text else f"# made by hand\n{text}# end\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.fixture
def load(tmp_path):
    def load(name, data, problem=None, **options):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        load.notes = []
        (item,) = read(tmp_path / name, problem, note=load.notes.append, **options)
        return item

    return load


def load_like(load, name, data, expected):
    if isinstance(expected, Graph):
        return load(name, data, HamiltonianPath).graph
    return load(name, data, SetCover, parameter=1) if isinstance(expected, SetCover) else load(name, data)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("saved", SAVED_AS)
def test_a_file_reads_the_same_however_it_was_saved_and_named(load, name, saved):
    text, expected = SAMPLES[name]
    for file in (name, "unnamed"):
        assert load_like(load, file, SAVED_AS[saved](text), expected) == expected


@pytest.mark.parametrize("name", ["g.clq", "g.gr", "edges.hcp", "lists.hcp", "ids.gml", "s.hgr"])
@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_letter_case_of_keywords_does_not_matter(load, name, case):
    text, expected = SAMPLES[name]
    assert load_like(load, name.upper(), case(text), expected) == expected


def test_binary_dimacs(load):
    assert load("g.clq", BINARY) == PATH


@pytest.mark.parametrize(
    "text",
    [
        "source,target\n1,2\n2,3\n3,4\n5,\n",
        "Friends of 2024\nFrom;To\n1;2\n;\n2;3\n3;4\n5;\n",
        "sep=;\n1;2\n2;3\n3;4\n5\n",
        "Id,Source,Target,Weight\n0,1,2,1.5\n1,2,3,1.5\n2,3,4,1.5\n3,5,5,1\n",
        "left right\n1 2\n2 1\n2 3 # twice\n3 4\n5\n",
        "1 2 {}\n2 3 {'weight': 3, 'a': 1}\n3 4 {}\n5\n",
        ",source,,target\n,1,,2\n,2,,3\n,3,,4\n,5\n",
        "```csv\n1,2\n2,3\n3,4\n5\n```\n",
        "1|2\n2|3\n3|4\n5|\n",
    ],
)
def test_edge_tables_with_headers_titles_and_other_separators(load, text):
    assert load("g.csv", text) == PATH


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("g.col", "p edge 5 4\ne 1 2\ne 2 3\ne 3 4\ne 5 5\n", "dropped 1 self-loop"),
        ("g.col", "p edge 5 3\ne 1 2 9\ne 2 3 9\ne 3 4 9\n", "ignored the weights"),
        ("g.col", "p edge 5 7\ne 1 2\ne 2 3\ne 3 4\n", "announces 7 edges, but the file lists 3"),
        ("g.csv", "from,to\n1,2\n2,3\n3,4\n5\n", "skipped the header in line 1"),
        ("g.gml", SAMPLES["ids.gml"][0].replace("graph [", "graph [ directed 1"), "ignored the directions"),
        ("g.hcp", SAMPLES["edges.hcp"][0].removesuffix("-1\nEOF\n"), "cut short"),
    ],
)
def test_what_is_dropped_or_assumed_gets_a_note(load, name, text, said):
    assert load(name, text) == PATH
    assert any(said in note and name in note for note in load.notes)


@pytest.mark.parametrize(
    ("name", "data", "problem", "message"),
    [
        ("g.col", "p edge 2 1\ne 1 3\n", None, "line 2: unknown vertex 3"),
        ("g.col", "p edge 3 2\ne 1 2\ne 2", None, "line 3: .*cut short"),
        ("g.col", "p edge 30 9\ne 1 2\ne 2 1", None, "line 3: .*cut short"),
        ("g.col", "e 1 2\n", None, "line 1: expected a header"),
        ("g.col", "", None, "empty"),
        ("g.b", BINARY[:-1], None, "need 5 bytes"),
        ("g.g6", "Dh\n", None, "line 1: 5 vertices need 2 characters"),
        ("g.gz", gzip.compress(b"p edge 1 0\n", mtime=0)[:-6], None, "gzip data is damaged"),
        ("g.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", None, "line 3: .*unknown vertex '2'"),
        ("g.gml", "graph [\nnode [ id 1 ]", None, "line 2: .*never closed"),
        ("g.graphml", "<graphml><graph>\n<node id='a'/>", None, "line 2: broken XML"),
        ("g.graphml", "<!DOCTYPE g [<!ENTITY a 'b'>]><graphml/>", None, "entities"),
        ("g.txt", "3 2\n1 2\n1 3\n", HamiltonianPath, "line 1: .*an edge or the two counts"),
        ("g.txt", "Jo Ann Bo\nBo Cy\n", HamiltonianPath, "line 2: rows differ"),
        ("g.txt", "0 1 1 0\n1 0 0 0\n1 0 0 1\n0 0 1 q\n", HamiltonianPath, "adjacency matrix"),
        ("g.csv", "é,b\n".encode() + b"b,\xe9\n", None, "line 2: .*partly UTF-8"),
        ("g.csv", "source,weight\na,1.5\n", None, "only one end"),
        ("g.csv", '1,2\n"3,4\n', None, "broken CSV"),
        ("scp.txt", "2 2\n1 5\n1 1\n1 2\n", SetCover, "--unit-costs"),
        ("scp.txt", "2 2\n1 1\n1 1\n2 2\n", SetCover, "line 4: .*cut short"),
        ("data.9", "4 3\n1 2 3\n2 3 4\n", SetCover, "after 2 of 3 elements"),
        ("s.sets", "X: a\nX: b\n", SetCover, "line 2: 'X' is listed twice"),
        ("s.jkl", "1\na 2\n-1 0\n", None, "line 3: .*cut short"),
        ("s.jkl", "1\na 1\n-1 1 b\n", None, "line 3: the parent 'b' is an unknown variable"),
        ("s.jkl", "1\na 1\n-1 1 a\n", None, "line 3: .*its own parent"),
        ("s.jkl", "1\na 1\n-1,5 0\n", None, "line 3: .*decimal point"),
        ("s.jkl", "1\na 1\nnan 0\n", None, "line 3: .*a finite number"),
        ("s.jkl", SAMPLES["s.jkl"][0], HamiltonianPath, "holds local scores"),
        ("s.pss", "META num_variables=2\nVAR a\n-1\n", None, "num_variables is 2"),
        ("i.json", '{"problem": "bnsl",\n"scores": {', None, "line 2: broken JSON"),
        ("i.json", '{"problem": "bnsl", "scores": {}, "treshold": 1}', None, "unknown key 'treshold'"),
        ("i.json", '{"problem": "bnsl", "scores": {"a": [], "a": []}}', None, "'a' is listed twice"),
        ("i.json", '{"version": 2, "problem": "bnsl", "scores": {}}', None, "reads version 1, not 2"),
    ],
)
def test_a_bad_file_gets_its_name_line_and_cause(load, name, data, problem, message):
    with pytest.raises(InputError, match=f"{re.escape(name)}.*{message}"):
        load(name, data, problem, parameter=1 if problem is SetCover else None)


@pytest.mark.parametrize(
    ("name", "data", "limit"),
    [
        ("g.col", "p edge 1000000000000 1\n", "vertices"),
        ("g.s6", ":~~~~~~~~\n", "vertices"),
        ("g.hcp", "DIMENSION: 1000000000000\nEDGE_DATA_SECTION\n", "vertices"),
        ("s.jkl", "1000000000000\n", "vertices"),
        ("s.jkl", "1\na 1\n1e999999999 0\n", "digits"),
        ("i.json", '{"a": ' + "[" * 100_000, "nesting"),
        ("g.gml", "graph [ " * 1000, "nesting"),
        ("g.graphml", "<graphml>" * 1000, "nesting"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_past_a_limit_is_refused(load, name, data, limit):
    with pytest.raises(LimitError, match=f"--limit {limit}=N"):
        load(name, data)


def test_the_size_limit_applies_after_unpacking_and_can_be_raised(load):
    packed = gzip.compress(b"p edge 1 0" + b"\n" * 5000)
    with limits(bytes=1000), pytest.raises(LimitError, match="bytes"):
        load("g.gz", packed)
    with limits(bytes=6000):
        assert load("g.gz", packed).order == 1


def test_names_that_only_look_alike_stay_apart_with_a_note(load):
    assert load("g.csv", "Jo Ann,b\nb,Jo\xa0Ann\n").order == 3
    assert "'Jo Ann' and 'Jo\\xa0Ann' look alike" in load.notes[0]


def test_another_code_page_can_be_named(load):
    assert load("g.csv", "Юля,Оля\n".encode("cp1251"), encoding="cp1251").vertices == ("Юля", "Оля")


def test_costs_are_dropped_only_on_request(load):
    assert load("scp.txt", "1 1\n7\n1 1\n", parameter=1, unit_costs=True) == SetCover("1", {"1": "1"}, 1)
    assert "ignored the costs" in load.notes[0]


@pytest.mark.parametrize(
    "classes", ["vertex,class\na,10\nb,9\nc,10\n", "Colour;Node\n1;b\n2;a\n2;c\n", "first: b\nsecond: a c\n"]
)
def test_colour_classes_from_a_file(load, tmp_path, classes):
    (tmp_path / "classes").write_text(classes)
    found = load("g.edges", "a b\nb c\n", MulticoloredClique, classes=tmp_path / "classes")
    assert found == MulticoloredClique(["b", "ac"], ["ab", "bc"])


@pytest.mark.parametrize("write", [nx.generate_gml, nx.generate_graphml])
def test_colour_classes_from_an_attribute(load, write):
    graph = nx.Graph([("a", "b")])
    nx.set_node_attributes(graph, {"a": 2, "b": 1}, "team")
    text = "\n".join(write(graph))
    assert load("g", text, MulticoloredClique, class_attribute="team").classes == (("b",), ("a",))
    with pytest.raises(InputError, match=r"--class-attribute NAME .*'team'"):
        load("g", text, MulticoloredClique)


@pytest.mark.parametrize("name", [*SAMPLES, "g.b"])
def test_random_damage_gives_a_result_or_a_clear_error(load, name):
    clean, expected = (BINARY, PATH) if name == "g.b" else (SAMPLES[name][0].encode(), SAMPLES[name][1])
    pieces = [
        b"",
        b"\n",
        b" ",
        b"-1",
        b"0",
        b'"',
        b"[",
        b"]",
        b"{",
        b",",
        b":",
        b"~",
        b"\xff",
        b"\0",
        b"9" * 30,
        "²".encode(),
    ]
    random, messages = Random(name), []
    for _ in range(5000 if LONG else 400):
        data = clean
        for _ in range(random.randint(1, 3)):
            at, other = random.randint(0, len(data)), random.randint(0, len(clean))
            piece = random.choice([*pieces, random.randbytes(1), clean[other : other + 9]])
            data = data[:at] + piece + data[at + random.choice([0, 1, 1, 4, 999]) :]
        try:
            with limits(vertices=1000):
                load_like(load, random.choice([name, "unnamed"]), data, expected)
        except InputError as error:
            messages.append(str(error))
        except ValueError as error:
            if "too many values to unpack" not in str(error):  # damage may turn one graph into several
                raise
    assert messages
    assert all("\n" not in message and (name in message or "unnamed" in message) for message in messages)


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "result.json"
    write_atomically(path, "old")

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("result.json", "old")]


def test_json_lines_hold_many_instances(tmp_path):
    lines = [{"problem": "bnsl", "scores": {}, "threshold": t} for t in range(3)]
    (tmp_path / "i.jsonl").write_text("\n".join(map(json.dumps, lines)))
    assert list(read(tmp_path / "i.jsonl")) == [Instance({}, None, t) for t in range(3)]
