"""`bnsl lessons`."""

from types import SimpleNamespace

from bnsl_hardness.lessons.course import PAGES
from bnsl_hardness.lessons.html import to_html
from bnsl_hardness.text.terminal import progress, say
from problems.formats.writers.atomic import make_folder, write_atomically


def run(options: SimpleNamespace) -> int:
    folder = make_folder(options.output)
    with progress() as show:
        for done, (name, build) in enumerate(PAGES.items()):
            show(name, done, len(PAGES))
            write_atomically(folder / f"{name}.html", to_html(build(), in_course=name != "index"))
    say(f"Wrote {len(PAGES)} pages. Start at {folder / 'index.html'}")
    return 0
