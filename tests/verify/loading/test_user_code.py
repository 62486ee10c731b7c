"""The digest changes with all that the user's code can reach, and with nothing else."""

import posixpath
import sys
from functools import partial
from types import FunctionType, ModuleType

import pytest

import reductions
from problems.shapes.numbers import NumbersShape
from problems.support.reachable import is_users_file, origin_of_file, walk
from verify.loading import user_code
from verify.loading.user_code import UserCode, file_digest, is_loading


def reached(program, **names):
    exec(program, names := {"__name__": "cell"} | names)
    return UserCode(names["f"])


@pytest.mark.parametrize(
    ("program", "one", "other"),
    [
        ("f = {}", "1", "True"),
        ("f = {}", "True", "False"),
        ("f = {}", "0.5", "1.5"),
        ("f = {}", "1j", "2j"),
        ("f = {}", "b'a'", "b'b'"),
        ("f = 10**5000 + {}", 1, 2),
        ("f = {}", "[1]", "(1,)"),
        ("f = {}", "[1, 2]", "[2, 1]"),
        ("f = {}", "{1: 1, 2: 2}", "{2: 2, 1: 1}"),
        ("f = [frozenset([{}])]", 1, 2),
        ("f = [{}]\nf.append(f)", 1, 2),
        ("import types\nf = types.MappingProxyType(dict(a={}))", 1, 2),
        ("def f(x): return x {} 1", "+", "-"),
        ("def f(x): return {}", 1, 2),
        ("def f(x): return x.{}", "real", "imag"),
        ("f = compile('x.{}', '', 'eval')", "real", "imag"),
        ("f = (lambda: 0).__code__.replace(co_exceptiontable=bytes({}))", [], [128, 1, 1, 0]),
        ("def f({0}): return {0}", "x", "y"),
        ("def f(x={}): pass", 1, 2),
        ("def f(*, x={}): pass", 1, 2),
        ("def f(): pass\nf.x = {}", 1, 2),
        ("def g(x): return lambda: x\nf = g({})", 1, 2),
        ("def f(): return lambda: X\nX = {}", 1, 2),
        ("from statistics import {} as f", "mean", "median"),
        ("from {} import loads as f", "json", "plistlib"),
        ("from {} import isabs as f", "posixpath", "ntpath"),
        ("from math import {} as f", "sin", "cos"),
        ("import {} as f", "math", "cmath"),
        ("f = {}", "int", "str"),
        ("from {} import Error as f", "shutil", "copy"),
        ("class f: x = {}", 1, 2),
        ("class f({}): pass", "int", "str"),
        ("class A: x = {}\nf = A()", 1, 2),
        ("import functools\n@functools.cache\ndef f(): return {}", 1, 2),
        ("f = property(lambda _: {})", 1, 2),
        ("import collections\nf = collections.deque([{}])", 1, 2),
        ("import re\nf = re.compile('{}')", 1, 2),
        ("import re\nf = re.compile('a', {})", "re.A", "re.I"),
        ("class A:\n    x = {}\n    __reduce_ex__ = None\nf = A()", 1, 2),
    ],
)
def test_other_code_or_data_has_another_digest(program, one, other):
    first, again, second = (reached(program.format(value)).digest for value in (one, one, other))
    assert first == again != second


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("f = {0, 8}", "f = {8, 0}"),
        ("f = frozenset([0, 8])", "f = frozenset([8, 0])"),
        ("def f(): pass", "\nX = 1\ndef f(): pass"),
        ("def f(): return __name__", "__name__ = 'other'\ndef f(): return __name__"),
        ("class f: x: int = 1", "class f: x: str = 1"),
        ("class f: pass", "import copy\nclass f: pass\ncopy.copy(f())"),
        ("import abc\nclass f(abc.ABC): pass", "import abc\nclass f(abc.ABC): pass\nissubclass(int, f)"),
        ("f = type(__import__('os'))('m')", "f = type(__import__('os'))('m', 'a docstring')"),
    ],
)
def test_what_changes_no_result_keeps_the_digest(one, other):
    assert reached(one).digest == reached(other).digest


def test_what_is_too_deep_to_compare_has_a_new_digest_each_time():
    program = "f = []\nfor _ in range(5000):\n    f = [f]"
    assert reached(program).digest != reached(program).digest


def test_it_lists_the_users_functions_and_the_shipped_constructions_but_enters_nothing_else():
    construct = reductions.get("clique").construct
    program = """
import functools, json, networkx, problems, time
from statistics import mean
from networkx import is_forest
from problems import edge
cached = functools.cache(len)
bound = functools.partial(max, 1)
def f(): return construct, cached, bound, mean, is_forest, edge, json, networkx, problems, time
"""
    code = reached(program, construct=construct)
    assert [function.__name__ for function in code.functions] == ["f", "edge_gadget", "question"]
    assert ([type(bound) for bound in code.partials], [cache.__wrapped__ for cache in code.caches]) == (
        [partial],
        [len],
    )
    assert code.modules == code.imported_late == {}


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """Puts a module in a folder and among the loaded ones."""

    def install(name, text="", folder="own", is_package=False):
        file = tmp_path / folder / (name.replace(".", "/") + "/__init__" * is_package + ".py")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
        module = ModuleType(name)
        vars(module).update({"__file__": str(file)} | ({"__path__": [str(file.parent)]} if is_package else {}))
        module.__package__ = name if is_package else name.rpartition(".")[0]
        monkeypatch.setitem(sys.modules, name, module)
        exec(text, vars(module))
        user_code._package_digest.cache_clear()
        return module

    return install


@pytest.mark.parametrize(
    ("line", "late"),
    [
        ("import kit", ["kit"]),
        ("import kit.part", ["kit", "kit.part"]),
        ("from kit import nothing, part", ["kit", "kit.part"]),
        ("from .part import X", ["kit", "kit.part"]),
        ("import json, no_such_module, kit", ["kit"]),
        ("from .... import nothing; import kit", ["kit"]),
        ("; ".join(f"x = {i}" for i in range(300)) + "; from kit import part", ["kit", "kit.part"]),
    ],
    ids=range(7),
)
def test_modules_that_a_function_imports_count(installed, line, late):
    def code(value):
        installed("kit", f"X = {value}", is_package=True)
        installed("kit.part")
        return UserCode(installed("kit.main", f"def f(): {line}").f)

    assert list(code(1).imported_late) == late
    assert code(1).modules == {name: sys.modules[name] for name in ("kit.main", *late)}
    assert code(1).digest == code(1).digest != code(2).digest


def test_a_name_that_only_looks_like_an_import_is_none(installed):
    installed("kit")
    assert reached("def f(): print(0, None, kit)").imported_late == {}


def test_a_class_counts_although_its_module_does_not_hold_it(installed):
    installed("cell")
    assert reached("class f: x = 1").digest != reached("class f: x = 2").digest


def test_two_modules_of_one_library_differ(installed):
    one, other = (installed(name, folder="site-packages") for name in ("lib.one", "lib.other"))
    assert UserCode(one).digest != UserCode(other).digest


def test_a_package_of_pythons_is_not_entered_although_the_users_has_its_name(installed):
    own = installed("json.own", "from json import loads\ndef f(): return loads")
    assert UserCode(own.f).functions == [own.f]


def test_a_namespace_is_not_the_module_whose_name_it_has(installed):
    installed("cell")
    assert reached("def f(): pass").modules == {}


@pytest.mark.parametrize("folder", ["site-packages", "dist-packages"])
@pytest.mark.parametrize("is_package", [False, True])
def test_the_first_installed_package_is_the_users_and_the_others_count_by_their_files(installed, folder, is_package):
    def code(comment):
        installed("lib", "def g(): pass\n" + comment * (not is_package), folder, is_package)
        installed("lib.unused", comment, folder)
        installed("kit.part", "def h(): pass", folder)
        own = installed("kit", "from lib import g\nfrom kit.part import h\ndef f(): g(), h()", folder, True)
        return UserCode([posixpath.isabs, sys.modules["lib"], own.f])

    assert [function.__name__ for function in code("").functions] == ["f", "h"]
    assert code("# 1").digest == code("# 1").digest != code("# 2").digest


def test_a_file_belongs_to_python_the_toolkit_a_library_or_the_user():
    origin_of_file.cache_clear()
    toolkit = dict.fromkeys(("problems", "reductions", "solvers", "verify", "bnsl_hardness"), "toolkit")
    expected = toolkit | {"json": "python", "pytest": "library", __name__: "user"}
    assert {name: origin_of_file(sys.modules[name].__file__) for name in expected} == expected


def test_code_without_a_file_is_the_users_unless_python_has_it_built_in(monkeypatch):
    monkeypatch.chdir(reductions.__path__[0])
    assert [is_users_file(file) for file in ("<typed>", "<frozen os>", pytest.__file__)] == [True, False, False]


def test_the_walk_enters_each_item_once_and_finishes_its_parts_first():
    onward, steps = {"a": "bc", "b": "ca", "c": ""}, []

    def enter(item):
        steps.append(item)
        yield from onward[item]
        steps.append(item.upper())

    walk("ac", enter, str)
    assert "".join(steps) == "abcCBA"
    walk("a", enter, str, depth=4)
    with pytest.raises(RecursionError):
        walk("a", enter, str, depth=3)


def test_a_file_that_is_gone_differs_from_an_empty_one(tmp_path):
    (tmp_path / "empty").write_text("")
    assert file_digest(tmp_path / "gone") == "unreadable" != file_digest(tmp_path / "empty")


def test_it_lists_the_functions_that_are_rules():
    rules = reductions.Rules(reductions.get("clique").source)
    rule = rules.for_each_edge(lambda scores, u, v: None)
    assert UserCode(rules).rules == [rule]


def test_it_lists_the_whole_numbers():
    assert list(UserCode([17, 2.5, 40.0, True, "9"]).numbers) == [17, 40]


def test_a_script_that_runs_by_itself_is_not_being_loaded():
    assert is_loading.get() is False


def test_only_the_toolkits_solve_has_later_keywords():
    program = "def solve(*, optimize={}): pass\nf = solve"
    assert reached(program.format(1)).digest != reached(program.format(2)).digest
    without_keywords = FunctionType((lambda: 0).__code__, vars(posixpath))
    without_keywords.__qualname__ = "solve"
    assert UserCode(without_keywords).digest


@pytest.mark.parametrize(("name", "default", "other"), [("total_of", "", "weights"), ("is_optional", False, True)])
def test_a_later_setting_of_a_shape_counts_unless_it_has_its_default(name, default, other):
    def digest(**settings):
        vars(shape := object.__new__(NumbersShape)).update(field="x", **settings)
        return UserCode(shape).digest

    assert digest() == digest(**{name: default}) != digest(**{name: other})
