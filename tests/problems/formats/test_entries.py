"""Tables, matrices and TSPLIB files as knapsacks, tours, QUBOs and 0/1 programs."""

import pytest

from problems import HamiltonianCycle, InputError, Knapsack, Qubo, Tsp, ZeroOneProgram
from problems.formats import read

ONE_WAY = Tsp([[0, 1, 4], [3, 0, 2], [1, 5, 0]])
FOUR = Tsp([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])
NAMED = Qubo({("a", "a"): -1, ("a", "b"): 2, ("b", "b"): -3})
NUMBERED = Qubo({("0", "0"): -1, ("0", "1"): 2, ("1", "1"): -3})
BAG = Knapsack([2, 3], [5, 7], 4)
CAPACITY = {"fields": {"capacity": "4"}}
PROGRAM = {"fields": {"limits": "1,-2", "costs": "-1,0,3"}}
BANNER = "%%MatrixMarket matrix coordinate integer"


@pytest.fixture
def load(tmp_path):
    def load(text, problem, note=lambda text: None, **options):
        (tmp_path / "input").write_text(text)
        (instance,) = read(tmp_path / "input", problem, note=note, **options)
        return instance

    return load


def tsplib(kind, body, layout="FUNCTION", n=4, problem="TSP"):
    section = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
    keys = f"NAME: t\nTYPE : {problem}\nDIMENSION: {n}\nEDGE_WEIGHT_TYPE: {kind}\nEDGE_WEIGHT_FORMAT: {layout}"
    return f"{keys}\n{section}\n{body}\nEOF\n"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("0 1 4\n3 0 2\n1 5 0\n", {}, ONE_WAY),
        ("3\n0 1 4\n3 0 2\n1 5 0\n", {}, ONE_WAY),
        ("[[0. 1. 4.]\n [3. 0. 2.]\n [1. 5. 0.]]", {}, ONE_WAY),
        ("inf 1 4\n3 inf 2\n1 5 inf\n", {}, ONE_WAY),
        (",x,y,z\nx,-,1,4\ny,3,-,2\nz,1,5,-\n", {}, ONE_WAY),
        (",0,1,2\n0,0,1,4\n1,3,0,2\n2,1,5,0\n", {}, ONE_WAY),
        ("city;x;y;z\nx;0;1;4\ny;3;0;2\nz;1;5;0\n", {}, ONE_WAY),
        ("   0  1  2\n0  0  1  4\n1  3  0  2\n2  1  5  0\n", {}, ONE_WAY),
        ("city,7,8,9\n7,0,1,4\n8,3,0,2\n9,1,5,0\n", {}, ONE_WAY),
        ("1 2 3\n1 0 1 4\n2 3 0 2\n3 1 5 0\n", {}, ONE_WAY),
        (",x,y,z\n0,0,1,4\n1,3,0,2\n2,1,5,0\n", {}, ONE_WAY),
        ("x,y,z\n0,1,4\n3,0,2\n1,5,0\n", {}, ONE_WAY),
        ("0 1\n1 0\n", {"parameter": 2}, Tsp([[0, 1], [1, 0]], 2)),
        ("1\n", {}, Tsp([[1]])),
        ("0\n13\n", {}, Qubo({("0", "0"): 13})),
        ("a a -1\na b 2\nb b -3\n", {}, NAMED),
        ("a a -1\na b 3\nb a -1\nb b -3\n", {"parameter": -3}, Qubo(NAMED.terms, -3)),
        ("u,v,bias\na,a,-1\na,b,2\nb,b,-3\n", {}, NAMED),
        ("weight,source,target,note\n-1,a,a,x\n2,a,b,y\n-3,b,b,z\n", {}, NAMED),
        (",a,b\na,-1,2\nb,0,-3\n", {}, NAMED),
        ("-1 1\n1 -3\n", {}, NUMBERED),
        ("0 0 -1\n0 1 2\n1 1 -3\n", {"format": "edge-list"}, NUMBERED),
        ("source,target,weight\n0,0,-1\n0,1,2\n1,1,-3\n", {}, NUMBERED),
        ("-1 2 0\n0 -3 0\n0 0 0\n", {"format": "matrix"}, Qubo(NUMBERED.terms | {("2", "2"): 0})),
        (f"{BANNER} symmetric\n2 2 2\n1 1 -1\n2 1 3\n", {}, Qubo({("1", "1"): -1, ("1", "2"): 6})),
        (f"{BANNER} general\n2 2 2\n1 2 4\n2 1 3\n", {}, Tsp([[0, 4], [3, 0]])),
        ("weight,value\n2,5\n3,7\n", CAPACITY, BAG),
        ("item;Values;Weights\ngold bar 1;5;2\ntin;7;3\n", CAPACITY, BAG),
        ("5 2\n7 3\n", CAPACITY | {"columns": "2,1"}, BAG),
        ("kg,eur\n2,5\n3,7\n", CAPACITY | {"columns": "kg,eur"}, BAG),
        ("weight,profit\n2,5\n3,7\n", {"fields": {"capacity": "4", "values": "profit"}}, BAG),
        ("2 3\n", {"fields": {"capacity": "4", "values": "5,7"}, "parameter": 6}, Knapsack([2, 3], [5, 7], 4, 6)),
        ("1 0 -1\n2 3 4\n", PROGRAM, ZeroOneProgram([[1, 0, -1], [2, 3, 4]], [1, -2], [-1, 0, 3])),
        (
            "2\n-1 0\n3 4\n",
            {"fields": {"limits": "1,2", "costs": "0,3"}},
            ZeroOneProgram([[-1, 0], [3, 4]], [1, 2], [0, 3]),
        ),
        (
            "3\n5 -1 8\n-1 0 9\n2 2 7\n",
            {"fields": {"limits": "1,2,3", "costs": "0,3,1"}},
            ZeroOneProgram([[5, -1, 8], [-1, 0, 9], [2, 2, 7]], [1, 2, 3], [0, 3, 1]),
        ),
        (",x,y,z\nr,1,0,-1\ns,2,3,4\n", PROGRAM, ZeroOneProgram([[1, 0, -1], [2, 3, 4]], [1, -2], [-1, 0, 3])),
    ],
)
def test_a_table_gives_its_instance(load, text, options, expected):
    assert load(text, type(expected), **options) == expected


@pytest.mark.parametrize("diagonal", ["0", "inf", "-"])
@pytest.mark.parametrize("top", ["", "3\n", "0 1 2\n", "a b c\n"])
def test_symmetry_does_not_turn_distances_into_labels(load, top, diagonal):
    text = f"{top}{diagonal} 1 2\n1 {diagonal} 3\n2 3 {diagonal}\n"
    assert load(text, Tsp) == Tsp([[0, 1, 2], [1, 0, 3], [2, 3, 0]])


def test_both_halves_of_a_matrix_count_with_a_note(load):
    notes = []
    load("-1 1\n1 -3\n", Qubo, notes.append)
    assert [note.partition(": ")[2] for note in notes] == ["added up the coefficients of (u, v) and (v, u)"]


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0\n4 5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3\n4 5\n6"),
        ("LOWER_ROW", "1\n2 4\n3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3\n0 4 5\n0 6\n0"),
        ("LOWER_DIAG_ROW", "0\n1 0\n2 4 0\n3 5 6 0"),
        ("UPPER_COL", "1\n2 4\n3 5 6"),
        ("LOWER_COL", "1 2 3\n4 5\n6"),
        ("UPPER_DIAG_COL", "0\n1 0\n2 4 0\n3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3\n0 4 5\n0 6\n0\nDISPLAY_DATA_SECTION\n1 0.5 2"),
    ],
)
def test_each_explicit_layout_of_tsplib(load, layout, numbers):
    assert load(tsplib("EXPLICIT", numbers, layout), None) == FOUR


def test_tsplib_keeps_directions_and_rounds_halves_up(load):
    assert load(tsplib("EXPLICIT", "0 1 4 3 0 2 1 5 0", "FULL_MATRIX", 3, "ATSP"), Tsp) == ONE_WAY
    points = "2 2.5 0\n1 0 0\n3 1.0e+00 1"
    assert load(tsplib("EUC_2D", points, n=3), Tsp).distances == ((0, 3, 1), (3, 0, 2), (1, 2, 0))
    assert load(tsplib("CEIL_2D", points, n=3), Tsp).distances == ((0, 3, 2), (3, 0, 2), (2, 2, 0))


@pytest.mark.parametrize(
    ("text", "problem", "options", "message"),
    [
        ("0 0 -1\n0 1 2\n1 1 -3\n", Qubo, {}, "may be a matrix, or rows .* --format matrix or edge-list"),
        ("[[0, 0, -1], [0, 1, 2], [1, 1, -3]]", Qubo, {}, "may be a matrix, or rows"),
        ("a b 0.5\n", Qubo, {}, "line 1: .*scale the numbers"),
        ("a b 1\nb 2\n", Qubo, {}, "line 2: a term has two names and a coefficient"),
        ("a b\nb c\nc d\nd e\n", Qubo, {}, "rows of two names and a coefficient"),
        ("bias,u,v\n1,2,3\n1,2,2\n1,3,3\n1,4,4\n", Qubo, {}, "which columns are the ends"),
        ("# vartype=SPIN\n0 1 1\n", Qubo, {}, "spins"),
        ("inf 1\n1 inf\n", Qubo, {}, "diagonal of the terms needs numbers"),
        (",a,b\nb,0,1\na,2,0\n", Tsp, {}, "same names, in the same order"),
        ("a,a\n0,1\n2,0\n", Tsp, {}, "listed twice"),
        ("0 1 4\n3 0 2\n", Tsp, {}, "square matrix, not 2 × 3"),
        ("0 1 4\n3 0 2\n1 5\n", Tsp, {}, "line 3: expected 3 entries in a row, but found 2"),
        ("0 3\n1 0 2\n2 1 0\n", Tsp, {}, "expected 2 entries in a row"),
        ("V1,V2,V3\n0,1,2\n1,0,3\n", Tsp, {}, "square matrix, not 2 × 3"),
        (",a,b,c\na,0,1,2\nb,1,0,3\n", Tsp, {}, "square matrix, not 2 × 3"),
        ("city,a,b\nb,0,1\na,2,0\n", Tsp, {}, "same names, in the same order"),
        ("0 1 2 3\n1 0 1 2\n2 1 0 1\n", Tsp, {}, "square matrix, not 3 × 4"),
        ("1 2 3\n0 1 4\n3 0 2\n1 5 0\n", Tsp, {}, "square matrix, not 4 × 3"),
        ("id,x,y,z\n1,0,0,1\n2,3,0,4\n3,6,8,0\n", Tsp, {}, "square matrix, not 3 × 4"),
        ("0 inf\n1 0\n", Tsp, {}, "line 1: .*'inf'"),
        (",3,4\n3,,5\n4,5,\n", Tsp, {}, "line 2: .*found ''"),
        ("0 -1\n1 0\n", Tsp, {}, "must not be negative"),
        ("a b 1\nb a 2\n", Tsp, {"format": "edge-list"}, "write the matrix out"),
        ("2 5\n3 7\n", Knapsack, CAPACITY, "no header says which columns are the weights and the values"),
        ("weight,cost\n2,5\n", Knapsack, CAPACITY, "as in --field values=cost"),
        ("w,v\n2,5\n", Knapsack, CAPACITY, "must name the columns weights.*--columns"),
        ("weight,value\n2,5\n", Knapsack, {}, "--field capacity=N"),
        ("weight,value\n2,5.5\n", Knapsack, CAPACITY, "scale the numbers"),
        ("item,weight,value\nitem 1,,5\n", Knapsack, CAPACITY, "line 2: expected 3 numbers in a row"),
        ("item,weight,value\na,2,5\nTotal,2,6\n", Knapsack, CAPACITY, "line 3: .*totals"),
        ("1 2\n", ZeroOneProgram, {}, "does not hold the limits and costs"),
        (tsplib("GEO", "1 0 0", n=1), Tsp, {}, "EDGE_WEIGHT_TYPE is 'GEO', but only EXPLICIT, EUC_2D, CEIL_2D"),
        (tsplib("EUC_2D", "1 0 0", n=1, problem="CVRP"), None, {}, "TYPE is 'CVRP'"),
        (tsplib("EUC_2D", "1 0 0", n=2), Tsp, {}, "1 of 2 cities"),
        (tsplib("EUC_2D", "1 0 0\n1 2 2", n=2), Tsp, {}, "line 8: city 1 is listed twice"),
        (tsplib("EUC_2D", "1 0 1e300", n=1), Tsp, {}, "too large"),
        (tsplib("EUC_2D", "1 0 0", n=10**5), Tsp, {}, "edges limit"),
        (tsplib("EUC_2D", "1 0 0\nFIXED_EDGES_SECTION\n-1", n=1), Tsp, {}, "--assume no-fixed-edges"),
        (tsplib("EUC_2D", "1 0 0", n=1) * 2, Tsp, {}, "after EOF"),
        (tsplib("EXPLICIT", "1 2 3 4 5", "UPPER_ROW"), Tsp, {}, "has 6 distances, but the file has 5"),
        (tsplib("EXPLICIT", "1"), Tsp, {}, "EDGE_WEIGHT_FORMAT is 'FUNCTION'"),
        (tsplib("EUC_2D", "1 0 0", n=1), Qubo, {}, "holds a matrix, but an instance of qubo is needed"),
        (tsplib("EUC_2D", "1 0 0", n=1), HamiltonianCycle, {}, "only HCP files hold a plain graph"),
    ],
)
def test_what_is_unclear_or_broken_is_refused(load, text, problem, options, message):
    with pytest.raises(InputError, match=message):
        load(text, problem, **options)


@pytest.mark.parametrize(
    ("problem", "name", "text", "cause"),
    [
        (Qubo, "q.csv", "0,1,2\n-5,2,0\n0,-3,2\n0,0,-4\n", "may be a matrix"),
        (Tsp, "t.csv", "id,x,y\n1,0,0\n2,3,4\n3,6,8\n", "may be a table of points"),
        (Tsp, "t.mtx", "%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 4\n3 2 5\n", "is not given"),
    ],
)
def test_a_file_that_only_looks_like_an_instance_is_refused(tmp_path, problem, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=cause):
        list(read(tmp_path / name, problem))


def test_a_square_may_have_the_column_numbers_that_pandas_writes(tmp_path):
    (tmp_path / "q.csv").write_text("0,1,2\n-5,2,0\n0,-3,2\n0,0,-4\n")
    (qubo,) = read(tmp_path / "q.csv", Qubo, format="matrix")
    assert qubo.objective_value(["0", "2"]) == -9


def test_python_values_that_may_mean_something_else_are_refused():
    with pytest.raises(InputError, match="may be a matrix"):
        Qubo([[1, 2, 3], [0, -1, 2], [0, 0, -4]])
    with pytest.raises(InputError, match="too large to be exact"):
        Qubo({(0, 0): 1e23})
