"""What stands around the lines of a list, whatever they hold: a label, list marks, a closing separator, and rules."""

import re
from collections.abc import Callable

_CONTENT = re.compile(r"(?m)^[ \t]*+(?![#%]|```)\S.*")
_BULLET = r"[-*•]|[a-z]\)|\([a-z]\)(?!.*\([a-z]\))"  # but `(a) (b)` is an edge
_MARK = re.compile(rf"(?m)^[ \t]*(?:\(?([0-9]+)[.)][,;]?|{_BULLET}|(\[[0-9]+,?\]))(?:[ \t]+|(?<=[,;]))(?=\S)")
_DECORATION = re.compile(
    r"(?m)^[-+|:= \t]*?(---|===)[-+|:= \t]*$"  # a rule, in Markdown and from databases
    r"|^ *\|?(( *:-+:? *| *-+: *| *--+ *|-)\|)+( *:?-+:? *)?$"  # Markdown's may be short
    r"|^\([0-9]+ rows?\)$|^(\+-[-+]*\n)?[0-9]+ rows? in set.*$"  # the footers of psql and of MySQL
    r"|^(Name: .*, )?dtype: \w+$|^\[[0-9]+ rows x [0-9]+ columns\]$"  # and those of pandas
    r"|^( *\[,[0-9]+\])+ *$"  # R's numbers of columns
)
_LABEL = re.compile(r"\s*[^\W\d]{2}[\w ]*:\s*")  # such as `Edges:`
_TOP = re.compile(r"(?:(?:\s|[#%].*|```.*)*+.*\n){0,3}")  # three lines of content
_NEAR = 2_000  # characters from either end


def without_margins(text: str, note: Callable[[str], None], *, has_title: bool) -> str:
    """Each line keeps its number. No format that has a syntax of its own looks like any of this."""
    first = _CONTENT.search(text)
    below = text[first.end() : first.end() + _NEAR].strip() if first else ""
    if first and (has_title or (_LABEL.fullmatch(first[0]) and below and ":" not in below)):
        note("skipped the title")
        text = text[: first.start()] + text[first.end() :]
    steps = (
        (_without_decoration, "a rule or a footer"),
        (_without_list_marks, "the marks at the start of the lines"),
        (_without_closing_separators, "the separator at the end of the lines"),
    )
    for without, what in steps:
        if (bare := without(text)) is not None:
            note(f"skipped {what}")
            text = bare
    return text


def _without_decoration(text: str) -> str | None:
    """Further down, a rule may part two lists."""
    top = len(found[0]) if (found := _TOP.match(text)) else 0
    if re.fullmatch(r"[\d\s]*\d\s+[-=\s]+", text[:top]):  # as in a written sum
        top = 0
    near_the_end = max(len(text) - _NEAR, top)
    last = near_the_end + len(re.sub(r"(?m)(^\+-[-+]*\n)?^.*\Z", "", text[near_the_end:].rstrip(), count=1))
    if not (_DECORATION.search(text, 0, top) or _DECORATION.search(text, last)):
        return None
    return _DECORATION.sub("", text[:top]) + text[top:last] + _DECORATION.sub("", text[last:])


def _without_list_marks(text: str) -> str | None:
    """From the first one on, each line has one. Words above them are a title, unless they fit the columns."""
    if not (first := _MARK.search(text, 0, _NEAR)):
        return None
    above, marks = _CONTENT.findall(text, 0, first.start()), list(_MARK.finditer(text, first.start()))
    if len(marks) < len(_CONTENT.findall(text, first.start())) or len(marks) < (1 if first[2] else max(len(above), 2)):
        return None
    listed = _MARK.sub("", text[first.start() :])
    numbers = [int(mark[1][:18]) if mark[1] else 0 for mark in marks]
    is_counted = numbers == sorted(numbers) and (numbers[0] == 1 or numbers[-1] - numbers[0] == len(set(numbers)) - 1)
    if first[1] and not (is_counted and not re.search(r"[0-9]\.(\s|$)", listed)):  # numpy prints 1.0 as `1.`
        return None

    def width(line: str) -> int:
        return len(re.split(r"[\s,;]+", line.strip()))

    def unless_a_title(line: re.Match[str]) -> str:
        is_worded, separator = any(map(str.isalpha, line[0])), first[0].rstrip()[-1]
        if separator in ",;" and line[0].count(separator) == listed.partition("\n")[0].count(separator) + 1:
            return line[0].partition(separator)[2]  # the marks are a column, and lose their title
        return "" if is_worded and (width(line[0]) != width(listed.partition("\n")[0]) or ":" in line[0]) else line[0]

    return _CONTENT.sub(unless_a_title, text[: first.start()]) + listed


def _without_closing_separators(text: str) -> str | None:
    """Most lines end in one that stands nowhere else."""
    lines = _CONTENT.findall(text, 0, _NEAR)
    for mark in ";,":
        closed = sum(line.rstrip().endswith(mark) for line in lines)
        elsewhere = rf"\A\s*[\[{{]|\{{\s*\n|^{mark}|{mark}[ \t]*\S"
        if 2 * closed > len(lines) and not re.search(elsewhere, text, re.MULTILINE):
            return re.sub(rf"(?m){mark}[ \t]*$", "", text)
    return None
