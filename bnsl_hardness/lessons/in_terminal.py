"""A lesson as text. On a terminal it waits between the steps, and before each answer."""

import shutil
import sys
import textwrap
from collections.abc import Iterable
from contextlib import suppress

from bnsl_hardness.lessons.page import Block, Code, Entries, Facts, Figures, Page, Reveal, Rows, Table, Text
from bnsl_hardness.text.terminal import printable, results, say


def show_page(page: Page, *, answers: bool = False) -> None:
    is_live = sys.stdin.isatty() and results().isatty()

    def wait(prompt: str) -> None:
        if is_live:
            with suppress(EOFError):
                input(f"  [Enter: {prompt}] ")

    def show(blocks: Iterable[Block], indent: int) -> None:
        for block in blocks:
            match block:
                case Text(text, ending):
                    _paragraph(f"{text} {ending.text}." if ending else text, indent)
                case Figures(figures=figures):
                    for caption, _, in_words, _ in figures:
                        _paragraph(f"{caption}: {in_words}" if in_words else caption, indent, hanging=4)
                case Facts(pairs):
                    for title, value in pairs:
                        _paragraph(f"{title}: {value}", indent, hanging=4)
                case Entries(title, rows):
                    _paragraph(f"{title}:", indent)
                    for row in rows:
                        because = f"   because of {row.reasons}" if row.reasons else ""
                        _paragraph(row.in_words + because, indent + 2, hanging=4)
                case Code(text):
                    say(*(" " * indent + line for line in text.splitlines()))
                case Rows(title, switches, cases):
                    _paragraph(f"{title}:", indent)
                    for values, _, facts in cases:
                        setting = ", ".join(f"{name} = {v}" for (name, _), v in zip(switches, values, strict=True))
                        _paragraph("; ".join([setting, *(": ".join(fact) for fact in facts)]), indent + 2, hanging=4)
                case Table(header, cells):
                    _paragraph(" | ".join(header), indent)
                    for line in cells:
                        _paragraph(" | ".join(", ".join(part.text for part in cell) for cell in line), indent)
                case Reveal(title, hidden, is_answer):
                    _paragraph(f"* {title}", indent, hanging=2)
                    if is_live or answers or not is_answer:
                        wait("show")
                        show(hidden, indent + 4)
            if indent == 2:
                say()

    say(page.title, page.subtitle, "")
    for number, step in enumerate(page.steps, 1):
        if number > 1:
            wait("next step")
        say(f"{number}. {step.title}", "")
        show(step.blocks, 2)
    if not (is_live or answers):
        say("Add --answers to see the answers.")


def _paragraph(text: str, indent: int, hanging: int = 0) -> None:
    width = min(shutil.get_terminal_size((100, 24)).columns, 110) - 1
    first, later = " " * indent, " " * (indent + hanging)
    say(*textwrap.wrap(printable(text), width, initial_indent=first, subsequent_indent=later, break_on_hyphens=False))
