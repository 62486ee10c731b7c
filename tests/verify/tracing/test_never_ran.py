"""Which lines and branches are said never to have run. Each function gets the numbers 0 to 9."""

import sys
import textwrap

import pytest

from problems import Clique
from reductions import Reduction
from tests.conftest import ROOT
from verify import search, verify
from verify.names import resolve
from verify.tracing import recording
from verify.tracing.never_ran import never_ran
from verify.tracing.recording import Recorder

RARE = {
    "if n > 50:\n    n += 1\n    n += 2\nreturn n": (2, "`n += 1` never ran, nor did the lines up to 4"),
    "if n < 50:\n    n += 1\nreturn n": (1, "`n < 50` was never false"),
    "if n < 50:\n    return 1\nreturn 2": (3, "`return 2` never ran"),
    "if n < 50:\n    n = 1\nelse:\n    n = 2\nreturn n": (4, "`n = 2` never ran"),
    "if n > 50: n = 1\nreturn n": (1, "`n = 1` never ran"),
    "if n > 2 and n % 2 and n > 50:\n    n = 1\nreturn n": (2, "`n = 1` never ran"),
    "for i in range(n):\n    if i > 50:\n        continue\n    n += 1\nreturn n": (2, "`i > 50` was never true"),
    "for i in range(n):\n    if i > 50: break\nreturn n": (2, "`i > 50` was never true"),
    "for i in range(50, n):\n    n += i\nreturn n": (2, "`n += i` never ran"),
    "while n > 50:\n    n -= 1\nreturn n": (2, "`n -= 1` never ran"),
    "return 1 if n < 50 else 2": (1, "`2` never ran"),
    "return n < 50 or abs(n)": (1, "`abs(n)` never ran"),
    "return [i for i in range(n) if i < 50]": (1, "`i < 50` was never false"),
    "return [i + 1 for i in range(50, n)]": (1, "`i + 1` never ran"),
    "return {i: 1 for i in range(n) if i > 50}": (1, "`i > 50` was never true"),
    "return next((i for i in range(n) if i % 2 if i > 50), 0)": (1, "`i > 50` was never true"),
    "try:\n    return 1 // (n - 50)\nexcept ZeroDivisionError:\n    return 0": (4, "`return 0` never ran"),
    "match n:\n    case 50:\n        return 1\n    case _:\n        return 2": (3, "`return 1` never ran"),
    "def helper():\n    return 1 if n > 50 else 2\nreturn helper()": (2, "`1` never ran"),
    "return (lambda i: 1 if i > 50 else 2)(n)": (1, "`1` never ran"),
    "if n < 50:\n" + "    n += 0\n" * 200 + "return n": (1, "`n < 50` was never false"),  # a jump with a prefix
}
PLAIN = [
    "if n % 2:\n    n += 1\nreturn n",
    "if n % 2:\n" + "    n += 0\n" * 200 + "return n",
    "if n < 0:\n    raise ValueError(n)\nreturn n",
    "if n < 0:\n    return None\nreturn n",
    "if n < 0:\n    text = f'{n}'\n    raise ValueError(text)\nreturn n",
    "assert n >= 0 or abs(n), 'negative' if n else 'zero'\nreturn n",
    "if n % 2 == 0:\n    n = 1\nelif n % 2 == 1:\n    n = 2\nreturn n",
    "if n % 2 == 0:\n    return 1\nif n % 2 == 1:\n    return 2\nraise AssertionError",
    "if n % 2 == 0:\n    n = 1\nelif n % 2 == 1:\n    n = 2\nelse:\n    assert False\nreturn n",
    "for i in range(10):\n    if i == n:\n        return i\nreturn None",
    "while True:\n    n += 1\n    if n > 5:\n        break\nreturn n",
    "if DEBUG:\n    print(n)\nreturn 1 if DEBUG else n",
    "if n > 50:  # pragma: no cover\n    n = 1\nreturn n",
    "if n < 50:\n    n = 1\nelse:  # pragma: no cover\n    # why not\n    n = 2\nreturn n",
    "if n < 50:  # pragma: no branch\n    n = 1\nreturn n",
    "if n != 50 and n % 2:\n    n = 1\nreturn n",
    "if 2 < n < 50:\n    n = 1\nreturn n",
    "if (n or None) is None:\n    n = 1\nreturn n",
    "if not n:\n    return\nif n % 2:\n    pass\nelse:\n    n = 1",
    '"""A text."""\nglobal DEBUG\nm: int\n...\nreturn sorted([], key=lambda i: i)',
    "try:\n    n += 1\nfinally:\n    if n % 2:\n        n = 0\nreturn n",
    "def numbers():\n    for i in range(n):\n        if i % 2:\n            yield i\nreturn list(numbers())",
    "return [i for i in range(n) if i % 2], any(i > 3 for i in range(n)), 'é' if n % 2 else 'ü'",
    "if n % 2:\n    n = 1",
]


def gaps(written, body):
    function = written(own=f"def function(n):\n{textwrap.indent(body, '    ')}\nDEBUG = False\n").function
    recorder = Recorder(reduction := Reduction("own", Clique, Clique, function))
    for n in range(10):
        recorder.call(function, n)
    return [(gap.line - 1, gap.finding) for gap in never_ran(reduction, recorder.events())]


@pytest.mark.parametrize("body", RARE, ids=range(len(RARE)))
def test_what_never_ran_is_named(written, body):
    assert gaps(written, body) == [RARE[body]]


@pytest.mark.parametrize("body", PLAIN, ids=range(len(PLAIN)))
def test_plain_code_raises_no_alarm(written, body):
    assert gaps(written, body) == []


def test_a_very_long_call_is_traced_in_part_and_the_finding_says_so(written, monkeypatch):
    monkeypatch.setattr(recording, "_MOST_LINES", 20)
    (gap,) = gaps(written, "for i in range(100):\n    n += 1\nreturn n")
    assert gap == (3, "`return n` never ran, unless late in a very long call")


def test_another_tracer_still_sees_the_code(written):
    calls, before = [], sys.gettrace()
    sys.settrace(lambda frame, *_: calls.append(frame.f_code.co_name))
    try:
        found = gaps(written, "return 1 if n < 50 else 2")
    finally:
        sys.settrace(before)
    assert (calls.count("function"), found) == (10, [(1, "`2` never ran")])


OWN = """
from problems import Clique
from reductions import Reduction

def construct(source):
    if source.graph.order == 1000:
        source = None
    return source

def backward(source, clique):
    return clique if len(clique) < 1000 else []

reduction = Reduction("own", Clique, Clique, construct, backward=backward)
"""


def test_the_construction_and_the_maps_are_named_in_the_verdict_and_the_json(bnsl, tmp_path):
    (tmp_path / "own.py").write_text(OWN)
    for command in ("verify", "search"):
        (row,) = bnsl(command, "own.py:reduction", "--max-size", 3, "--json").rows
        assert row["never_ran"] == [
            {"file": str(tmp_path / "own.py"), "line": 7, "finding": "`source = None` never ran"},
            {"file": str(tmp_path / "own.py"), "line": 11, "finding": "`[]` never ran"},
        ]
        assert (row["status"], row["caveats"]) == ("held", ["code never ran in own.py, lines 7, 11"])
    result = bnsl("verify", "own.py:reduction", "--max-size", 3, "--strict")
    (line,) = [line for line in result.out.splitlines() if " unknown " in line]
    assert (result.code, "never ran in own.py, lines 7, 11" in line) == (3, True)


def test_a_resumed_search_knows_what_ran_before(written, tmp_path):
    reduction = written(own=OWN).reduction
    first, again = (search(reduction, 3, resume=tmp_path / "kept").to_json() for _ in range(2))
    assert (len(first["never_ran"]), again) == (2, first)


def test_a_rule_that_never_matched_is_named(written):
    text = (ROOT / "examples/new_gadget.py").read_text(encoding="utf-8")
    more = "\n@rules.for_each_clique(30)\ndef huge(scores, clique):\n    pass\n"
    reduction = written(own=text + more).reduction
    assert [gap.finding for gap in search(reduction, 3).never_ran] == ["the rule huge never matched"]


def test_a_rule_that_needs_larger_instances_is_named():
    (reduction,) = resolve(f"{ROOT}/tests/cases/held/wrong.py:rare_rule")
    report = verify(reduction, examples=10, max_size=4)
    assert (report.status, [gap.line for gap in report.never_ran]) == ("held", [70])
