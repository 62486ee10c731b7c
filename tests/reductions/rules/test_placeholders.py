"""A placeholder tells a rule nothing, and the names built from it are filled in for any match."""

import json
import operator
from enum import Enum

import pytest

from problems import Gadget, InputError
from reductions.rules.placeholders import Placeholder, Tags, Terms, readable

U, V = Placeholder(0, "u"), Placeholder(1, "v")
Side = Enum("Side", "LEFT")


def filled(term, match="ab", tags=None):
    """The key and the name. Each vertex's key is its name in capitals."""
    terms = Terms((U, V), Tags() if tags is None else tags)
    place = terms.place(term)
    keys, names = terms.fill([v.upper() for v in match], match)
    return keys[place], names[place]


@pytest.mark.parametrize(
    "use",
    [
        *(bool, len, iter, operator.neg, operator.index),
        *(lambda u: u[0], lambda u: f"{u:3}", lambda u: 1 + u, lambda u: 1 - u, lambda u: 1.0 * u),
        *(lambda u, name=name: getattr(operator, name)(u, 1) for name in ("lt", "le", "gt", "ge")),
        *(lambda u, name=name: getattr(operator, name)(u, 1) for name in ("add", "sub", "mul", "mod", "floordiv")),
    ],
)
def test_a_placeholder_cannot_be_computed_with(use):
    with pytest.raises(InputError, match="`u` stands for any name"):
        use(U)


def test_a_placeholder_equals_only_itself_and_hashes_alike_in_every_process():
    twin = Placeholder(0, "u")
    assert twin != U
    assert (hash(twin), hash(U), hash(V)) == (0xF0000, 0xF0000, 0xF0001)
    assert not hasattr(U, "__dict__")


def test_a_message_shows_the_names_of_the_arguments():
    assert readable(f"{U} and {[str(V)]}", (U, V)) == "u and ['v']"


@pytest.mark.parametrize(
    ("term", "name"),
    [
        (V, "b"),
        *((atom, atom) for atom in (None, 1, 0.5, "x", b"x", Side.LEFT, int, (), frozenset(), (1, ("x",)))),
        ((V, U, 1), ("b", "a", 1)),
        (frozenset([U, V]), frozenset("ab")),
        (Gadget("g", (U,), frozenset([V, 2])), Gadget("g", ("a",), frozenset(["b", 2]))),
        (f"<{V}-{U}{V}>", "<b-ab>"),
        (f"{U}", "a"),
    ],
)
def test_a_name_is_filled_in(term, name):
    found = filled(term)[1]
    assert (found, type(found)) == (name, type(name))


def test_keys_are_equal_iff_names_are_put_together_alike():
    tags = Tags()
    terms = [U, V, "A", "a", f"{U}", f"{U}x", f"x{U}", (U,), frozenset([U]), Gadget("g", U), (Gadget, "g", U)]
    terms += [(U, V), (V, U), ("A", V), tuple, (), (tuple,), frozenset(), ("", ""), (("", ""), U)]
    keys = [filled(term, tags=tags)[0] for term in terms]
    assert len(set(keys)) == len(terms)
    assert keys == [filled(term, tags=tags)[0] for term in terms]
    assert keys[0] == "A"
    assert filled((U, V), "ab", tags)[0] == filled((V, U), "ba", tags)[0]
    assert filled(frozenset([U, V]), "ab", tags)[0] == filled(frozenset([U, V]), "ba", tags)[0]
    assert filled(f"{U}{V}", ["a", "bc"], tags)[0] != filled(f"{U}{V}", ["ab", "c"], tags)[0]


def test_a_term_has_one_place_and_knows_its_placeholders():
    terms = Terms((U, V), Tags())
    places = [terms.place(term) for term in (U, "x", ("x", (V,)), f"{U}{V}")]
    assert places == [terms.place(term) for term in (U, "x", ("x", (V,)), f"{U}{V}")]
    assert [terms.slots_of([place]) for place in places] == [{0}, set(), {1}, {0, 1}]
    assert terms.slots_of(places[:3]) == {0, 1}


def test_later_placeholders_need_not_be_given():
    terms = Terms((U, V), Tags())
    place = terms.place((U, "x"))
    assert terms.fill("A", "a")[1][place] == ("a", "x")


@pytest.mark.parametrize(
    ("term", "message"),
    [
        (Placeholder(0, "u"), "kept from another call"),
        (Placeholder(2, "w"), "kept from another call"),
        (f"{U}{Placeholder(2, 'w')}", "kept from another call"),
        (repr(str(U)), "quoted text"),
        (json.dumps(str(U)), "quoted text"),
        (json.dumps(str(U)).upper(), "quoted text"),
        ((U, range(2)), "names a vertex by a range"),
    ],
    ids=range(7),
)
def test_a_name_that_cannot_be_filled_in_is_refused(term, message):
    with pytest.raises(InputError, match=message):
        filled(term)
