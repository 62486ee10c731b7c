"""Which uses of `classmates` the cutoff lemma takes."""

import linecache
from functools import partial, wraps
from runpy import run_path

import pytest

import reductions
from problems import Gadget, InputError
from tests.verify.symbolic.test_all_sizes import everywhere
from tests.verify.symbolic.test_cutoff import own
from verify import prove
from verify.symbolic.classmates import hands_on_classmates

HARMLESS = [
    "pass",
    "s.set(v, classmates, 1)",
    "s.set(v, {x, *classmates}, 1); s.add(x)",
    "s.set(v, [*(*classmates, x)], 1)",
    "s.set(v, set(classmates) | {x}, 1)",
    "s.set(v, {x} | frozenset(classmates), 1)",
    "p = {*classmates}; q = p | {x}; p = q; s.set(v, p, 1)",
    "for i in range(3):\n        if i: s.set((v, i), classmates, i)",
]
TELLING = [
    "s.set(v, classmates, len(classmates))",
    "s.set(v, classmates[:9], 1)",
    "s.set(v, classmates if classmates else {x}, 1)",
    "s.set(v, [*classmates][:9], 1)",
    "s.set(v, {(u, 1) for u in classmates}, 1)",
    "s.set(v, {classmates}, 1)",
    "s.set(v, {(*classmates,)}, 1)",
    "s.set(v, {frozenset(classmates)}, 1)",
    "s.set(classmates, (), 1)",
    "s.set(v, (), *classmates)",
    "s.set(*(), classmates, x)",
    "s.set(v, helper(classmates), 1)",
    "s.set(v, helper(*classmates), 1)",
    "s.set(v, {*classmates} | x, 1)",
    "s.set(v, x | {*classmates}, 1)",
    "s.set(v, {*classmates} - {x}, 1)",
    "s.set(v, (p := {*classmates}), 1)",
    "s.add(v, classmates, 1)",
    "x.set(v, classmates, 1)",
    "s = x; s.set(v, classmates, 1)",
    "s.set = x; s.set(v, classmates, 1)",
    "s.set(v, classmates, 1); s.set(x, (), len(s._vertices))",
    "[s.set(v, classmates, 1) for s in x]",
    "(lambda s: s.set(v, classmates, 1))(x)",
    "import spy as s; s.set(v, classmates, 1)",
    "set = helper; s.set(v, set(classmates), 1)",
    "[s.set(v, set(classmates), 1) for set in x]",
    "s.set(v, set(classmates), 1)\nset = len",
    "p = {*classmates}; q = p; q.pop(); s.set(v, p, 1)",
    "p = q = {*classmates}; s.set(v, p, len(q))",
    "p = {*classmates}; p |= x",
    "x.p = classmates",
    "first, *p = classmates",
    "global p; p = classmates",
    "for u in classmates: s.set(v, {u}, 1)",
    "s.set(v, (), len(locals()['classmates']))",
    "s.set(v, (), eval('len(classmates)'))",
    "s.set(v, builtins.locals()['classmates'][:3], 1)",
    "__p = classmates",
    "try: s.set(v, classmates, 1)\n    except Exception: pass",
    "return classmates",
]


def rule_in(path, body):
    path.write_text(f"def rule(s, v, classmates):\n    {body}\n", encoding="utf-8")
    linecache.checkcache(str(path))
    return run_path(str(path))["rule"]


@pytest.mark.parametrize("body", HARMLESS + TELLING)
def test_only_handing_them_on_is_taken(body, tmp_path):
    assert hands_on_classmates(rule_in(tmp_path / "rule.py", body)) == (body in HARMLESS)


@pytest.mark.parametrize("text", ["def rule(s, v, classmates):\n    s.set(v, classmates, 1)\n", "def (", ""])
def test_the_text_must_be_that_of_the_code(text, tmp_path):
    rule = rule_in(tmp_path / "rule.py", "s.set(v, classmates[:9], 1)")
    (tmp_path / "rule.py").write_text(text, encoding="utf-8")
    assert not hands_on_classmates(rule)


def test_wrappers_and_neighbours_in_a_line():
    def plain(s, v, classmates):
        s.set(v, classmates, 1)

    @wraps(plain)
    def wrapper(s, v, classmates, **more):
        s.set(v, classmates, 1)

    alone = [lambda s, v, classmates: s.set(v, classmates, 1), lambda other: len(other)]
    both = [lambda s, v, classmates: s.set(v, classmates, 1), lambda s, v, classmates: s.set(v, classmates[:9], 1)]
    assert all(map(hands_on_classmates, [plain, alone[0]]))
    assert not any(map(hands_on_classmates, [wrapper, partial(plain), *both]))


def test_a_rule_that_changes_its_mind_beyond_the_cutoff_is_refused():
    def choice(scores, v, classmates, color, colors):
        if color[v] != colors:
            scores.set(v, {*classmates[:3], Gadget("x")}, 1)
        else:
            scores.set(Gadget("x"), (), 1)

    reduction = own(reductions.get("multicolored-independent-set").construct.replacing(choice=choice))
    assert [prove(reduction, size, 2).status for size in (4, 10)] == ["proved", "counterexample"]
    with pytest.raises(InputError, match="the rule choice asks for `classmates`, and may count them"):
        everywhere(reduction, 2)
