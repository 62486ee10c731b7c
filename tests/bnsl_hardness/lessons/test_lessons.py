"""The lessons, in the terminal, as pages, in Chromium and in a notebook."""

import re
from itertools import islice

import pytest

import reductions
from bnsl_hardness.drawing.of_instances import scene_of
from bnsl_hardness.lessons.construction import plainest
from bnsl_hardness.lessons.course import PAGES
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.lessons.neighbours import edits
from bnsl_hardness.lessons.page import Facts, Figures, Rows, Text
from bnsl_hardness.lessons.page import figure as page_figure
from bnsl_hardness.lessons.reasons import reason_for_no
from bnsl_hardness.lessons.walkthrough import walkthrough
from problems import Clique, Formula, Graph, Instance, Sat, VertexCover
from reductions import Rules
from reductions.catalog import SHIPPED
from solvers import solve
from solvers.runtime.progress import Deadline
from tests.conftest import ROOT
from verify.instances.domain import Domain

STEPS = ["The question", "The construction", "The whole image", "A yes-instance", "A no-instance"]
FAMILIES = sorted({reduction.name.partition("/")[0] for reduction in reductions.ALL})
QUICK = ("clique", "embedding", "set-cover", "vertex-cover-to-feedback-vertex-set", "clique-to-vertex-cover")
NAME = '</script><img src=x onerror="alert(1)">_%'
HOSTILE = {"problem": "clique", "vertices": [NAME, "b", "c"], "edges": [[NAME, "b"]], "size": 2}


@pytest.mark.parametrize(
    "name",
    [
        *(pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in FAMILIES),
        "multicolored-clique+feedback-edge-set",
        f"{ROOT}/examples/new_gadget.py:reduction",
    ],
)
def test_a_lesson_of_the_paper_has_a_yes_and_a_no(bnsl, name):
    result = bnsl("explain", name)
    assert result.code == 0
    assert re.findall(r"(?m)^\d\. (.*)", result.out)[:5] == STEPS
    assert re.search(r"Score: \d+, and t = \d+", result.out)
    assert re.search(r"which is [1-9]\d* short of t", result.out)
    assert f"Reaching t: {'is impossible' if name == 'embedding' else 'breaks'}" in result.out
    assert "Target: yes" not in result.out.partition(". Exercises")[2]
    assert "Target: no" not in result.out


def within(blocks):
    for block in blocks:
        yield block
        yield from within(getattr(block, "blocks", ()))


@pytest.mark.parametrize(
    "name", [pytest.param(r.name, marks=() if r.name in QUICK else pytest.mark.slow) for r in SHIPPED]
)
def test_a_lesson_states_its_construction_and_sets_new_exercises_with_reasons(name, monkeypatch):
    reduction, drawn = reductions.get(name), {}

    def figure(caption, instance, *more):
        drawn[caption] = instance
        return page_figure(caption, instance, *more)

    monkeypatch.setattr("bnsl_hardness.lessons.exercises.figure", figure)
    example = example_for(reduction)
    steps = {step.title: step.blocks for step in walkthrough(reduction, example, 60).steps}
    assert all(steps.values())
    assert "instance was found" not in str(
        [block for blocks in steps.values() for block in blocks if type(block) is Text]
    )
    stated = steps["The construction"]
    assert sum(len(block.text) for block in stated if type(block) is Text) > 50
    assert any(type(block) is Figures for block in stated)
    is_local = isinstance(reduction.construct, Rules) and reduction.target is not Instance
    assert any(type(block) is Rows for block in steps.get("Why it works", ())) == is_local

    set_ones = [instance for caption, instance in drawn.items() if caption.startswith("Exercise")]
    assert sorted(solve(instance, optimize=False).status for instance in set_ones) == ["no", "yes"]
    assert example not in set_ones
    facts = [fact for block in within(steps["Exercises"]) if type(block) is Facts for fact in block.pairs]
    reasons = [text for title, text in facts if title.startswith("Because")]
    assert (len(reasons), [text for text in reasons if "ruled out" in text or ".py" in text]) == (2, [])


def test_the_reason_for_a_no_names_only_what_is_needed():
    formula = Sat(Formula(5, [[1], [2, 3], [-1, 2], [-2]]))
    assert re.findall(r"clause \d", reason_for_no(formula, Deadline())) == ["clause 1", "clause 3", "clause 4"]
    few = reason_for_no(Sat(Formula(1, [[1], [-1]])), Deadline())
    assert few == "every candidate fails. {-1}: clause 1, (x1), is false. {1}: clause 2, (¬x1), is false"
    assert "value 2, which misses the bound 1" in reason_for_no(VertexCover(Graph("abcd", ["ab", "cd"]), 1), Deadline())


@pytest.mark.parametrize(
    ("name", "has_the_gadget"),
    [
        ("clique-to-vertex-cover", lambda source, image: source.size <= source.graph.order),
        ("hamiltonian-cycle-to-tsp", lambda source, image: image.size == source.graph.order),
        ("clique-cover", lambda source, image: image.entries),
        ("sat-to-clique+clique", lambda source, image: image.entries),
        ("sat-to-coloring", lambda source, image: max(map(len, source.formula.clauses)) > 1),
        ("sat-to-3-sat", lambda source, image: image.formula.variables > source.formula.variables),
    ],
)
def test_the_gadget_that_is_shown_alone_is_no_special_case(name, has_the_gadget):
    reduction = reductions.get(name)
    source = plainest(reduction, example_for(reduction))
    assert has_the_gadget(source, reduction.construct(source))


def test_a_lesson_on_wrong_rules_says_that_they_are_not_proved(bnsl):
    run = bnsl("explain", f"{ROOT}/examples/sat_to_vertex_cover.py:too_generous")
    assert all(words in run.out for words in ("does not prove these rules", "what a negation changes"))


def test_a_picture_shows_how_often_a_clause_has_a_literal():
    assert [link.weight for link in scene_of(Sat(Formula(2, [[1, 2, 2]]))).links] == ["", "×2"]


def test_a_lesson_says_when_a_clause_is_dropped(bnsl):
    out = bnsl(
        "explain", "sat-to-clique", "-", stdin={"problem": "sat", "variables": 1, "clauses": [[1], [1], [-1]]}
    ).out
    assert "Clause 2 repeats an earlier one" in out.partition("5. A no-instance")[2]
    assert "ℓ = 2" in out.partition("5. A no-instance")[2]


def test_a_lesson_finds_both_instances_for_a_problem_without_examples(bnsl):
    out = bnsl("explain", f"{ROOT}/examples/mistakes/weighted_cover.py:repaired").out
    assert ("Target: no" in out.partition(". Exercises")[0], "instance was found" in out) == (True, False)


def test_the_nearest_miss_does_not_depend_on_names():
    def changes(name):
        source = Clique(Graph([name, *"bcde"], [(name, "b"), "bc", "cd", "de"]), 2)
        found = edits(Domain.of(reductions.get("clique")), source, Deadline(None))
        return [text.replace(name, "") for _, text in islice(found, 8)]

    assert changes("exchange") == changes("zzz")


def test_answers_come_on_request(bnsl):
    assert "Target: no" in bnsl("explain", "clique", "--answers").out


def test_the_numbers_follow_the_users_instance(bnsl):
    out = bnsl("explain", "clique", ROOT / "examples/house.col", "--parameter", 3).out
    assert "Target: 17 vertices, 6 scores, the moral graph has dissociation number at most 3, t = 3" in " ".join(
        out.split()
    )
    assert "own solution: {1, 2, 5}" in out
    out = bnsl("explain", "clique", ROOT / "examples/house.col", "--parameter", 4).out
    assert "Change: ℓ is set to 3" in out.partition("5. A no-instance")[0]


def test_a_wrong_reduction_and_a_time_out_are_said_plainly(bnsl):
    assert "Broken: law 2, sound" in bnsl("explain", "clique~no-e2").out
    assert "No yes-instance was found" in bnsl("explain", "clique", "--time-limit", 0).out


def test_names_stay_text_in_a_page(bnsl, tmp_path):
    assert bnsl("explain", "clique", "-", "-o", "page.html", stdin=HOSTILE).code == 0
    page = (tmp_path / "page.html").read_text()
    assert (page.count("</script>"), "<img" in page) == (1, False)
    assert "&lt;/script&gt;&lt;img" in page


@pytest.mark.slow
def test_every_link_of_the_course_leads_somewhere_and_every_page_is_linked(site):
    pages = {path.name: path.read_text() for path in site.iterdir()}
    for name, text in pages.items():
        for target, anchor in re.findall(r'<a [^>]*href="([^"#]*)#?([^"]*)"', text):
            assert not anchor or f'id="{anchor}"' in pages[target or name]
            assert (target or name) in pages
    assert set(re.findall(r'<a [^>]*href="([^"#]*)', pages["index.html"])) == set(pages) - {"index.html"}
    assert not [name for name, text in pages.items() if re.search(r"(moral|skeleton|coparent):\w", text)]
    on_the_map = set(re.findall(r'<a class="stop[^"]*"(?: href="([^"]*)")?', pages["index.html"]))
    assert on_the_map >= {f"{reduction.name}.html" for reduction in reductions.CLASSIC}
    assert "" not in on_the_map
    assert all(word in pages["primer.html"] for word in ("superstructure", "δ", "law 2"))
    assert "20 + 24 = 44" in pages["attic-and-basement.html"].replace("\xa0", " ")


@pytest.mark.slow
def test_the_notebook_runs_and_draws():
    import nbformat
    from nbclient import NotebookClient

    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) >= 4


@pytest.fixture(scope="module")
def tab(browser):
    """One for all tests, as a new one takes longer than most of them. With the list of what went wrong in it."""
    page, faults = browser.new_page(), []
    page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))
    yield page, faults
    page.close()


@pytest.fixture
def page(tab):
    """Fails the test on a console error, a dialog, or a request for anything but the page itself."""
    page, faults = tab
    faults.clear()
    page.set_viewport_size({"width": 1280, "height": 720})
    yield page
    page.mouse.move(0, 0)
    page.goto("about:blank")
    assert faults == []


@pytest.mark.browser
@pytest.mark.parametrize("name", PAGES)
@pytest.mark.parametrize("width", [1280, 360])
def test_arrow_keys_step_through_a_page_that_fits_its_screen(site, page, name, width):
    page.set_viewport_size({"width": width, "height": 720})
    page.goto((site / f"{name}.html").as_uri())
    steps = page.eval_on_selector_all("section", "sections => sections.map(section => section.id)")
    for step in [*steps, steps[-1]]:
        assert page.locator("section:visible").get_attribute("id") == step
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowLeft")
    assert page.locator("section:visible").get_attribute("id") == steps[-2:][0]


def lit(page, selector):
    return sorted(
        page.eval_on_selector_all(f"{selector}.lit", "all => all.map(e => (e.querySelector('title') || e).textContent)")
    )


def titled(page, title):
    return page.locator("section:visible [data-points-to]").filter(
        has=page.locator("title", has_text=re.compile(f"^{title}$"))
    )


@pytest.mark.browser
def test_an_edge_lights_up_its_gadget_and_the_reverse(site, page):
    page.goto((site / "clique.html").as_uri() + "#step-3")
    assert lit(page, "*") == []
    titled(page, "edge c–d").focus()
    assert lit(page, ".node") == ["e1_c,d", "e2_c,d"]
    assert lit(page, "li") == ["f(e1c,d | c, d, e2c,d) = 1"]
    for pointed in (titled(page, "e2_a,b"), page.locator(".entries [data-points-to]").first):
        pointed.hover()
        assert [title for title in lit(page, ".link") if title.startswith("edge")] == ["edge a–b"]


@pytest.mark.browser
def test_a_set_lights_up_its_gadget_and_the_reverse(site, page):
    page.goto((site / "set-cover-dissociation.html").as_uri() + "#step-3")
    for pointed in ("set Z", "v_Z"):
        titled(page, pointed).hover()
        assert lit(page, ".node") == ["set Z", "v_Z", "w_Z"]
        assert lit(page, "li") == ["f(d | vZ) = 1", "f(e | vZ) = 1", "f(wZ | vZ) = 1"]


@pytest.mark.browser
def test_pointing_works_in_a_classic_lesson(site, page):
    page.goto((site / "3-sat-to-vertex-cover.html").as_uri() + "#step-3")
    titled(page, "c_1,3").hover()
    assert "¬x3 in clause 1" in lit(page, ".link")


@pytest.mark.browser
def test_the_switches_of_a_gadget_choose_its_row(site, page):
    page.goto((site / "3-sat-to-vertex-cover.html").as_uri() + "#step-6")
    for name in "xyz":
        assert "Its value 2" in page.locator(".row:visible").inner_text()
        page.get_by_role("radiogroup", name=name, exact=True).get_by_label("false").check()
    assert re.search(r"forbidden.*Its value 3", page.locator(".row:visible").inner_text(), re.DOTALL)
    page.keyboard.press("ArrowLeft")
    assert "Its value 2" in page.locator(".row:visible").inner_text()


@pytest.mark.browser
def test_an_answer_is_hidden_until_asked_for(site, page):
    page.goto((site / "clique.html").as_uri() + "#step-7")
    answer = page.locator(".answer p").last
    assert not answer.is_visible()
    page.locator(".answer summary").last.click()
    assert answer.is_visible()


@pytest.mark.browser
def test_a_hostile_name_is_shown_and_not_run(bnsl, tmp_path, page):
    bnsl("explain", "clique", "-", "-o", "page.html", stdin=HOSTILE)
    page.goto((tmp_path / "page.html").as_uri() + "#step-4")
    assert NAME in page.locator("section:visible").inner_text()
