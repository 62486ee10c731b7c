"""The playground in real Chromium."""

import json
import re
from contextlib import contextmanager
from urllib.parse import urlencode, urlsplit

import pytest

from tests.bnsl_hardness.play.playing import served
from tests.bnsl_hardness.play.test_server import GADGET
from tests.conftest import ROOT

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def address():
    with served() as (found, _):
        yield found


class Page:
    def __init__(self, page):
        from playwright.sync_api import expect

        self.page, self.expect = page, expect
        expect.set_options(timeout=30_000)

    def part(self, side, title):
        title = self.page.locator("title", has_text=re.compile(f"^{re.escape(title)}$"))
        return self.page.locator(f"#{side} [data-part]").filter(has=title)

    def click(self, side, *titles):
        for title in titles:
            self.part(side, title).click()

    def says(self, text, selector="#status"):
        self.expect(self.page.locator(selector)).to_contain_text(text)

    def shows(self, caption):
        self.says(caption, "#source .caption")
        self.page.wait_for_selector("body[aria-busy=false]")

    def open(self, path, flags=None):
        self.page.click("[data-opens=open]")
        self.page.set_input_files("[name=file]", path)
        if flags:
            self.page.fill("[name=flags]", flags)
        self.page.click("#open-file button")

    @contextmanager
    def cut_off(self):
        self.page.route("**/ask", lambda route: route.abort())
        yield
        self.page.unroute("**/ask")


@pytest.fixture
def opened(browser):
    """Fails the test on a script error, a dialog, or a request to anywhere else."""
    contexts, faults = [], []

    def open_(address, fragment=None, **settings):
        contexts.append(browser.new_context(**{"viewport": {"width": 1280, "height": 720}} | settings))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("console", lambda message: "Security Policy" in message.text and faults.append(message.text))
        page.on("request", lambda request: urlsplit(address).netloc in request.url or faults.append(request.url))
        page.goto(address + (f"#{urlencode(fragment)}" if fragment else ""))
        return Page(page)

    yield open_
    for context in contexts:
        context.close()
    assert faults == []


def test_editing_by_mouse_with_undo_moves_nothing_else(opened, address):
    play = opened(address)
    play.shows("4 vertices, 4 edges")
    before = play.part("target", "e1_c,d").bounding_box()
    play.click("source", "a", "b")
    play.shows("4 vertices, 3 edges")
    play.expect(play.page.locator(".answer")).to_have_text(["no", "no"])
    play.says("best score 2", "#target .meters")
    assert play.part("target", "e1_c,d").bounding_box() == pytest.approx(before, abs=3)
    play.page.click("#undo")
    play.says("Both answers are yes")
    play.page.click("#redo")
    play.says("Both answers are no")


def test_quick_clicks_are_all_taken_in_order(opened, address):
    play = opened(address)
    play.shows("4 vertices")
    play.page.evaluate("""() => { for (const label of ["Raise ℓ", "Raise ℓ", "Lower ℓ"])
        document.querySelector(`[aria-label="${label}"]`).click() }""")
    play.page.get_by_text("Add a vertex").click(click_count=3)
    play.shows("7 vertices, 4 edges, ℓ = 4")


def test_editing_by_keyboard(opened, address):
    play = opened(address)
    play.shows("4 vertices")
    play.page.get_by_text("Add a vertex").focus()
    for key in ("Tab", "Enter", "ArrowRight", "ArrowRight", "ArrowRight", "Space"):
        play.page.keyboard.press(key)
    play.says("the edge a–d is added", "#notice")
    play.page.keyboard.press("Delete")
    play.shows("3 vertices, 3 edges")
    play.expect(play.page.locator("#source .node:focus")).to_have_count(1)
    play.page.focus("#source .dial input")
    play.page.keyboard.press("Control+z")
    play.shows("4 vertices, 5 edges")


@pytest.mark.parametrize("name", ["clique", "multicolored-clique", "feedback-edge-set"])
def test_editing_by_touch_on_a_phone(opened, address, name):
    play = opened(address, {"reduction": name}, viewport={"width": 360, "height": 740}, has_touch=True)
    play.shows("vertices")
    caption = play.page.text_content("#source .caption")
    for title in ("a", "d", "d", "d"):  # the pair is offered a link, and is then let go
        play.part("source", title).tap()
    play.says("d", "#source .below strong")
    assert play.page.text_content("#source .caption") == caption
    play.page.locator("#source .below").get_by_text("Remove", exact=True).tap()
    play.says("the vertex d is removed", "#notice")
    for mode in ("try", "break"):
        play.page.tap(f"nav [data-mode={mode}]")
        play.page.wait_for_selector(f"body[data-mode={mode}][aria-busy=false]")
        assert play.page.evaluate("document.documentElement.scrollWidth") <= 360


def test_pointing_lights_up_both_ways_and_a_node_can_be_dragged(opened, address):
    play = opened(address, {"reduction": "set-cover/diss-moral"})
    play.shows("3 sets")
    play.part("source", "set Z").hover()
    play.expect(play.page.locator("#target .node.lit title")).to_have_text(["w_Z", "v_Z", "d", "e"])
    play.part("target", "w_X").hover()
    play.expect(play.page.locator("#source .lit title")).to_have_text(["set X"])
    before = play.part("source", "a").bounding_box()
    play.part("source", "a").hover()
    play.page.mouse.down()
    play.page.mouse.move(before["x"] + before["width"] / 2, before["y"] + before["height"] / 2 + 50, steps=3)
    play.page.mouse.up()
    play.expect(play.page.locator("#source [transform], #source .selected")).to_have_count(0)
    assert play.part("source", "a").bounding_box()["y"] == pytest.approx(before["y"] + 50, abs=3)


def test_trying_and_breaking(opened, address):
    play = opened(address, {"reduction": "clique", "mode": "try"})
    play.says("Build a certificate")
    play.click("source", "a", "b", "d")
    play.expect(play.page.locator("#source [data-fault] title")).to_have_text(["a", "d"])
    play.click("source", "d", "c")
    play.says("That is valid")
    play.expect(play.page.locator("#target .entries [aria-pressed=true]")).to_have_count(3)
    play.page.click("nav [data-mode=break]")
    play.expect(play.page.locator("#hint")).to_be_hidden()
    play.page.select_option("#mistake", "wrong/dominating-set")
    play.says("Dominating Set", "#target h2")
    play.page.click("#hint")
    play.says("breaks law 1", "#hints")
    play.page.click("#smallest")
    play.says("You have a counterexample")
    play.page.click("#repair")
    play.says("The repair raises k", "#notice")
    play.says("Both answers are yes")


def test_an_attempt_goes_on_from_the_mapped_certificate_and_only_what_is_shown_is_saved(opened, address):
    play = opened(address, {"reduction": "clique", "mode": "try"})
    play.says("Build a certificate")
    play.click("source", "a", "b", "c")
    play.says("The forward map turns it")
    play.expect(play.page.locator("#target .json")).to_have_value(re.compile('"deleted": ."a", "b", "c"'))
    play.click("target", "d")
    play.says("4 deletions are used, but k = 3")
    play.page.fill("#target .json", '{"deleted": ["zz"]}')
    play.page.press("#target .json", "Enter")
    play.says("zz")
    play.click("target", "a")
    play.says("degree above 1 at 'a'")  # the click goes on from the last certificate that could be read
    play.page.click("#target .attempt .clear")
    play.says("Build a certificate")
    play.page.click("[data-opens=save]")
    with play.page.expect_download() as download:
        play.page.click("[data-side=target] [value=svg]")
    assert "deleted" not in download.value.path().read_text()


def test_a_chain_shows_its_middle_and_a_picture_can_be_enlarged(opened, address):
    play = opened(address, {"reduction": "sat-to-clique+clique"})
    play.shows("clauses")
    before = play.page.locator("#target .node").first.bounding_box()["width"]
    play.page.click("#target [aria-label='Zoom in']")
    assert play.page.locator("#target .node").first.bounding_box()["width"] == pytest.approx(1.5 * before, rel=0.1)
    play.page.click("#via button")
    play.says("Clique", "#source h2")
    play.expect(play.page.locator("#via")).to_be_hidden()


def test_an_instance_that_no_link_can_hold_gets_none(opened, address):
    play = opened(address)
    play.shows("4 vertices")
    play.page.click("[data-opens=open]")
    play.page.fill("textarea", json.dumps({"vertices": [f"{v:0200}" for v in range(600)], "edges": [], "size": 1}))
    play.page.click("#open-text button")
    play.shows("600 vertices")
    play.page.reload()
    play.shows("600 vertices")
    elsewhere = Page(play.page.context.new_page())
    elsewhere.page.goto(play.page.url)
    elsewhere.says("too large for a link", "#notice")
    play.page.click("[data-opens=save]")
    play.expect(play.page.locator("#unlinked")).to_be_visible()
    play.expect(play.page.locator("#link")).to_be_hidden()


def test_a_link_holds_the_instance_and_no_token(opened, address):
    name = '</svg><img src=x onerror="alert(1)">'
    instance = {"problem": "clique", "vertices": [name, "b"], "edges": [[name, "b"]], "size": 2**60 + 1}
    play = opened(address, {"reduction": "clique", "instance": json.dumps(instance)})
    play.shows(f"ℓ = {2**60 + 1}")
    play.click("source", name)
    play.says(name, "#source .below")
    play.page.get_by_text("Add a vertex").click()
    play.shows("3 vertices")
    link = play.page.url
    assert "token" not in link
    opened(link).says("Open the address that bnsl play has printed")
    later = Page(play.page.context.new_page())
    later.page.goto(link)
    later.shows(f"3 vertices, 1 edge, ℓ = {2**60 + 1}")


def test_opening_and_saving(opened, address):
    play = opened(address)
    play.shows("4 vertices")
    play.page.click("[data-opens=open]")
    play.page.set_input_files("[name=file]", ROOT / "examples/garden.jkl")
    play.page.click("#open-file button")
    play.says("holds local scores", "#open [role=alert]")
    play.page.set_input_files("[name=file]", ROOT / "examples/house.col")
    play.page.click("#open-file button")
    play.shows("5 vertices, 6 edges")
    play.page.click("[data-opens=save]")
    for kind, start in (("svg", "<svg"), ("tex", "\\documentclass"), ("json", '{"version":1')):
        with play.page.expect_download() as download:
            play.page.click(f"[data-side=target] [value={kind}]")
        assert download.value.path().read_text().startswith(start)
    play.page.keyboard.press("Escape")
    play.open(download.value.path())
    play.says("shown alone", "#notice")
    play.says("The answer is yes")
    play.expect(play.page.locator("#target")).to_be_hidden()


def test_the_flags_of_one_file_do_not_stay_for_the_next(opened, address, tmp_path):
    play = opened(address)
    play.open(ROOT / "examples/house.col", "--parameter 2")
    play.shows("ℓ = 2")
    (tmp_path / "g.json").write_text('{"problem": "clique", "vertices": ["a"], "edges": [], "size": 4}')
    play.open(tmp_path / "g.json")
    play.shows("ℓ = 4")


def test_a_half_built_certificate_stays_or_comes_back(opened, address):
    play = opened(address, {"reduction": "clique", "mode": "try"})

    def holds(text):
        play.expect(play.page.locator("#source .json")).to_have_value(text)
        play.page.wait_for_selector("body[aria-busy=false]")

    play.click("source", "a", "b", "d")
    holds('["a", "b", "d"]')
    play.page.click("#undo")
    holds('["a", "b"]')
    play.page.click("#target .clear")
    holds('["a", "b"]')
    play.page.fill("#target .json", "{oops")
    play.page.press("#target .json", "Enter")
    play.says("cannot be read")
    holds('["a", "b"]')
    play.expect(play.page.locator("#target .json")).to_have_value("{oops")
    play.click("target", "a")
    play.says("Undo brings back your certificate", "#reminder")
    play.page.reload()
    play.page.click("#undo")
    holds('["a", "b"]')
    with play.cut_off():
        play.click("source", "c")
        play.says("does not answer")
    holds('["a", "b"]')
    play.page.click("#retry")
    play.says("That is valid")


def test_nothing_moves_while_the_server_does_not_answer(opened, address):
    play = opened(address)
    play.click("source", "a", "b")
    play.shows("3 edges")
    link = play.page.url
    with play.cut_off():
        play.page.click("#undo")
        play.says("does not answer")
        play.page.select_option("#reduction", "set-cover/vc-skeleton")
        play.expect(play.page.locator("#reduction")).to_have_value("clique")
    assert play.page.url == link
    play.click("source", "c", "d")
    play.says("the edge c–d is removed", "#notice")
    play.shows("2 edges")
    play.expect(play.page.locator("#retry")).to_be_hidden()


def test_a_click_that_is_sent_again_means_what_it_meant(opened, address):
    play = opened(address)
    play.shows("4 vertices")
    with play.cut_off():
        play.click("source", "a", "d")
        play.says("does not answer")
    play.page.keyboard.press("Escape")
    play.click("source", "b")
    play.page.click("#retry")
    play.says("the edge a–d is added", "#notice")
    with play.cut_off():
        play.page.get_by_text("Add a vertex").click()
        play.says("does not answer")
    play.page.click("[aria-label='Raise ℓ']")
    play.says("The click that failed is left out", "#reminder")


@pytest.fixture
def first_of_four_clauses(opened, address):
    """A page with that clause selected, and a list in which its next request waits."""
    formula = {"problem": "sat", "variables": 4, "clauses": [[1], [2], [3], [4]]}
    play = opened(address, {"reduction": "sat-to-clique", "instance": json.dumps(formula)})
    play.shows("4 clauses")
    waiting = []
    play.page.route("**/ask", lambda route: waiting.append(route), times=1)
    play.click("source", "(x1)")
    return play, waiting


def test_a_click_follows_its_part_when_that_is_numbered_anew(first_of_four_clauses):
    play, waiting = first_of_four_clauses
    play.page.locator("#source .below").get_by_text("Remove", exact=True).dblclick()
    play.click("source", "(x2)")
    play.page.keyboard.press("Delete")
    waiting[0].continue_()
    play.shows("2 clauses")
    play.expect(play.part("source", "(x3)").or_(play.part("source", "(x4)"))).to_have_count(2)


def test_quick_deletions_remove_the_parts_that_were_clicked(opened, address):
    formula = {"problem": "sat", "variables": 6, "clauses": [[1], [2], [3], [4], [5, 6]]}
    play = opened(address, {"reduction": "sat-to-clique", "instance": json.dumps(formula)})
    play.shows("5 clauses")
    parts = [play.part("source", title).get_attribute("data-part") for title in ("(x1)", "(x3)", "x6 in clause 5")]
    # Within one turn of the page, so all on the first picture.
    play.page.evaluate(
        """(parts) => parts.forEach((part) => {
          const drawn = document.querySelector(`#source [data-part="${part}"]`);
          drawn.dispatchEvent(new MouseEvent("click", { bubbles: true }));
          document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "Delete", bubbles: true }));
        })""",
        parts,
    )
    play.expect(play.part("source", "(x5)")).to_have_count(1)
    assert json.loads(play.page.evaluate("history.state.state.instance"))["clauses"] == [[2], [4], [5]]


@pytest.mark.parametrize("is_released_early", [True, False])
def test_delete_takes_the_part_under_the_mouse_whenever_the_picture_changes(first_of_four_clauses, is_released_early):
    play, waiting = first_of_four_clauses
    play.page.keyboard.press("Delete")
    play.part("source", "(x3)").hover()
    play.page.mouse.down()
    if is_released_early:
        play.page.mouse.up()
    waiting[0].continue_()
    play.shows("3 clauses")
    if not is_released_early:
        play.page.mouse.up()
    play.page.keyboard.press("Delete")
    play.says("the clause (x3) is removed", "#notice")


def test_a_click_before_the_answer_to_undo_edits_no_other_part(opened, address):
    formula = {"problem": "sat", "variables": 4, "clauses": [[1], [2], [3], [4]]}
    play = opened(address, {"reduction": "sat-to-clique", "instance": json.dumps(formula)})
    play.click("source", "(x1)")
    play.page.keyboard.press("Delete")
    play.shows("3 clauses")
    with play.cut_off():
        play.page.click("#undo")
        play.click("source", "(x4)")
        play.page.keyboard.press("Delete")
        play.says("does not answer")
    play.page.click("#retry")
    play.expect(play.page.locator("#left-out")).to_be_visible()
    play.shows("4 clauses")


def test_text_that_cannot_be_read_is_never_called_valid_and_can_be_cleared(opened, address):
    play = opened(address, {"reduction": "clique", "mode": "try"})
    play.says("Build a certificate")
    box = play.page.locator("#source .json")
    for texts in (['["a"'], ['["a", "b", "c"]', '["a", "d"']):
        for text in texts:
            box.fill(text)
            box.blur()
        play.says("cannot be read")
        play.page.reload()
        play.says("cannot be read")
        play.expect(box).to_have_value(texts[-1])
        play.page.click("#source .clear")
        play.says("Build a certificate")
        play.expect(box).to_have_value("")


def test_typed_text_stays(opened, address):
    play = opened(address, {"reduction": "clique", "mode": "try"})
    play.says("Build a certificate")
    play.page.fill("#source .json", '["a", "b"')
    for mode in ("edit", "try"):
        play.page.click(f"nav [data-mode={mode}]")
        play.page.wait_for_selector(f"body[data-mode={mode}][aria-busy=false]")
    play.expect(play.page.locator("#source .json")).to_have_value('["a", "b"')
    play.click("source", "c")
    play.says("Undo brings back what you typed", "#reminder")
    play.page.click("#undo")
    play.expect(play.page.locator("#source .json")).to_have_value('["a", "b"')
    for text in ("{half", None):
        play.page.click("[data-opens=open]")
        if text:
            play.page.locator("#open textarea").fill(text)
        play.expect(play.page.locator("#open textarea")).to_have_value("{half")
        play.page.keyboard.press("Escape")


def test_an_instance_outlives_a_file_that_is_broken_or_about_another_problem(opened, tmp_path):
    def write(name):
        (tmp_path / "mine.py").write_text(f"import reductions\nreduction = reductions.get({name})\n")

    write("'clique'")
    with served("mine.py", "--time-limit", 1, cwd=tmp_path) as (address, _):
        play = opened(address)
        play.page.get_by_text("Add a vertex").click()
        play.shows("5 vertices")
        write("(")
        play.says("SyntaxError")
        play.page.reload()
        play.says("SyntaxError")
        write("'sat-to-clique'")
        play.shows("clauses")
        play.expect(play.page.locator("#retry")).to_be_hidden()
        play.page.click("#undo")
        play.says("this is the example", "#notice")
        write("'clique'")
        play.shows("4 vertices")
        for _ in ("the formula, which this file does not take", "the first example", "the instance that was edited"):
            play.page.click("#undo")
        play.shows("5 vertices")


def test_no_click_is_lost_while_the_page_changes_under_the_mouse(opened, address):
    play = opened(address)
    play.shows("4 vertices")
    play.page.fill("#source .dial input", "4")
    play.page.get_by_text("Add a vertex").click(delay=400)
    play.shows("5 vertices, 4 edges, ℓ = 4")
    play.page.locator("[aria-label='Raise ℓ']").hover()
    for _ in range(8):
        play.page.mouse.down()
        play.page.wait_for_timeout(40)
        play.page.mouse.up()
    play.shows("ℓ = 12")
    play.part("source", "a").hover()
    play.page.mouse.down()
    play.page.evaluate("document.querySelector('[aria-label=\"Lower ℓ\"]').click()")
    play.shows("ℓ = 11")
    play.page.mouse.up()
    play.expect(play.page.locator("#source .selected title")).to_have_text(["a"])


def test_the_keyboard_passes_over_captions_in_a_picture(opened, address):
    play = opened(address, {"reduction": "tsp-to-qubo"})
    play.shows("3")
    play.page.locator("#source .canvas [tabindex='0']").focus()
    play.page.keyboard.press("ArrowLeft")
    play.expect(play.part("source", "distances[2, 2] = 0")).to_be_focused()


def test_the_answer_moves_no_button(opened, address):
    play = opened(address)
    play.shows("4 vertices")
    boxes = play.page.evaluate(
        """() => ["yes", "no", "solving", "unknown"].map((word) => {
          const answer = document.querySelector("#source .answer");
          answer.textContent = answer.dataset.answer = word;
          return [answer.offsetWidth, document.querySelector("#source .controls").offsetTop].join();
        })"""
    )
    assert len(set(boxes)) == 1, boxes


def test_what_is_replaced_is_named_and_hidden_solutions_stay_hidden(opened, address):
    play = opened(address)
    play.page.get_by_text("Add a vertex").click()
    play.page.uncheck("#solutions")
    play.page.select_option("#reduction", "sat-to-clique")
    play.says("Undo brings back the instance before", "#reminder")
    play.page.focus("#reduction")
    play.click("source", "x_1")
    play.page.focus("#reduction")
    play.page.keyboard.press("Backspace")
    play.page.focus("#solutions")
    play.page.keyboard.press("Control+z")
    play.shows("5 vertices")
    play.expect(play.page.locator(".selected")).to_have_count(0)
    elsewhere = Page(play.page.context.new_page())
    elsewhere.page.goto(play.page.url)
    elsewhere.says("Guess the answers")
    elsewhere.expect(elsewhere.page.locator(".answer")).to_have_text(["", ""])


def test_a_hint_that_failed_is_asked_for_again(opened, address):
    play = opened(address, {"reduction": "clique~no-e2", "mode": "break"})
    play.shows("vertices")
    with play.cut_off():
        play.page.click("#hint")
        play.says("does not answer", "#hints")
    play.page.click("#hint")
    play.says("Look for an instance", "#hints")


def test_the_keyboard_keeps_its_place_after_a_removal(opened, address):
    play = opened(address)
    play.click("source", "d")
    play.page.locator("#source .below").get_by_text("Remove", exact=True).press("Enter")
    play.shows("3 vertices")
    play.expect(play.page.locator("#source .node:focus")).to_have_count(1)


def test_a_tap_on_the_image_lights_up_its_origin_and_the_buttons_are_free(opened, address):
    play = opened(address, viewport={"width": 360, "height": 640}, has_touch=True)
    play.shows("4 vertices")
    play.part("target", "e1_c,d").tap()
    play.expect(play.page.locator("#source .lit title")).to_have_text(["edge c–d"])
    play.page.evaluate("scrollTo(0, 0)")
    play.part("source", "a").tap()
    button = play.page.locator("#source .below").get_by_text("Remove", exact=True)
    play.expect(button).to_be_in_viewport(ratio=1)
    box = button.bounding_box()
    play.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    play.shows("3 vertices")


def test_the_gadgets_are_shown_row_by_row(opened, address):
    play = opened(address, {"reduction": "vertex-cover-to-dominating-set"})
    play.page.click("#show-gadgets")
    play.says("Its value: 0", "#gadgets")
    for name in "uv":
        play.page.get_by_role("radiogroup", name=name, exact=True).get_by_label("false").check()
    play.says("Its value: 1", "#gadgets")


def test_a_link_keeps_its_instance_and_a_restart_is_noticed(opened, tmp_path):
    (tmp_path / "mine.py").write_text(GADGET)
    (tmp_path / "helper.py").write_text("def shift(source):\n    return int(source.graph.order == 2)\n")
    instance = json.dumps({"problem": "clique", "vertices": ["p", "q", "r"], "edges": [], "size": 1})
    with served("mine.py", cwd=tmp_path) as (address, _):
        play = opened(address, {"reduction": "own", "instance": instance})
        play.expect(play.page.locator("#found")).to_be_visible()
        play.shows("3 vertices")
    with served("mine.py", cwd=tmp_path, port=urlsplit(address).port) as (again, _):
        play.says("Your file is not watched", "#check")
        play.expect(play.page.locator("#status")).not_to_have_attribute("data-tone", "good")
        play.page.context.new_page().goto(again)
        play.says("verify: counterexample", "#check")
        play.shows("3 vertices")


def test_your_own_gadget_follows_its_file_and_an_edit_cancels_slow_work(opened, tmp_path):
    def write(body):
        (tmp_path / "helper.py").write_text(f"import time\ndef shift(source):\n    {body}\n")

    (tmp_path / "mine.py").write_text(GADGET)
    write("return time.sleep(1000 * ('e' in source.graph and source.size == 3)) or 0")
    with served("mine.py:reduction", "--time-limit", 500, cwd=tmp_path) as (address, _):
        play = opened(address)
        play.says("Both answers are yes")
        play.page.get_by_text("Add a vertex").click()
        play.says("solving", "#target .answer")
        play.page.click("[aria-label='Raise ℓ']")
        play.says("Both answers are no")
        write("return int(source.graph.order == 2)")
        play.says("verify: counterexample", "#check")
        play.shows("5 vertices")  # the user's own instance stays
        play.page.click("#found")
        play.says("You have a counterexample")
        play.shows("2 vertices")
        write("return source.sise")
        play.says("helper.py, line 3: return source.sise")
