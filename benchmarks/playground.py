"""How long the playground takes from a click to both pictures and both answers, in Chromium.

python -m benchmarks.playground [-o results/playground.json] [--picture docs/playground.png]
"""

import argparse
import json
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from benchmarks.measure import machine
from bnsl_hardness.play.menu import Menu

IDLE = "body[aria-busy=false]"
# Resolves in the frame after the target has been drawn with both answers and, for a network, its score.
TIMED_CLICK = """selector => new Promise((done) => {
  const old = document.querySelector("#target svg"), start = performance.now();
  const isReady = () => document.querySelector("#target svg") !== old
    && !document.querySelector("[data-answer=solving]")
    && document.querySelector("#target .meter strong")?.textContent !== "?";
  const wait = () => requestAnimationFrame(isReady() ? () => done(performance.now() - start) : wait);
  document.querySelector(selector).click();
  wait();
})"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, help="a JSON file for benchmarks.report")
    parser.add_argument("--picture", type=Path, help="where to save a screenshot")
    options, times = parser.parse_args(), {}
    command = [sys.executable, "-m", "bnsl_hardness", "play", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            address = server.stdout.readline().strip()
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            for name in (name for group in Menu().groups().values() for name, _ in group):
                page = browser.new_page(viewport={"width": 1280, "height": 720})
                page.goto(f"{address}#{urlencode({'reduction': name})}")
                page.wait_for_selector(IDLE)
                if options.picture and name == "clique":
                    page.locator("#source .link").last.focus()
                    page.screenshot(path=options.picture)
                times[name] = edits(page)
                print(name, round(median(times[name])), times[name], flush=True)
                page.close()
        finally:
            server.kill()
    if options.output:
        options.output.write_text(json.dumps({"machine": machine(), "milliseconds": times}) + "\n")


def edits(page) -> list[int]:
    """Remove the first node, remove the last link or node, and add something, each followed by its undo."""
    found, parts = [], page.locator("#source .canvas [data-part], #source .entries button")
    for part in (page.locator("#source .node").first, parts.last, None):
        if part:
            part.dispatch_event("click")
            page.wait_for_selector("#source .selected", state="attached")
        buttons = page.locator("#source .edits > button" if part else "#source .controls > button")
        button = buttons.filter(has_text="Remove") if part else buttons
        if button.count():
            button.first.evaluate("button => button.classList.add('timed')")
            for selector in (".timed", "#undo"):
                found.append(round(page.evaluate(TIMED_CLICK, selector)))
                page.wait_for_selector(IDLE)
                page.evaluate("document.querySelector('.timed')?.classList.remove('timed')")
        page.keyboard.press("Escape")
    return found


if __name__ == "__main__":
    main()
