"""`bnsl explain`."""

from types import SimpleNamespace

from bnsl_hardness.cli.commands.inputs import sources
from bnsl_hardness.cli.commands.outputs import extension, only
from bnsl_hardness.lessons.examples import example_for
from bnsl_hardness.lessons.html import to_html
from bnsl_hardness.lessons.in_terminal import show_page
from bnsl_hardness.lessons.walkthrough import SECONDS, walkthrough
from bnsl_hardness.text.terminal import progress
from problems import InputError
from problems.formats.writers.atomic import write_atomically
from problems.shapes.anatomy import anatomy
from solvers.runtime.progress import Deadline
from verify.names import resolve


def run(options: SimpleNamespace) -> int:
    reduction = resolve(options.name, derives_maps=Deadline(options.time_limit), parameter=options.parameter)[0]
    if options.output:
        extension(options.output, (".html", ".htm"), options.file)
    if not options.file and (options.constraint or options.threshold):
        raise InputError("--constraint and --threshold apply to a FILE, not to the built-in example")
    instance = only(sources(options, reduction), "a lesson") if options.file else example_for(reduction)
    if not options.file and options.parameter is not None:
        shapes = anatomy(reduction.source)
        if not shapes.parameter_field:
            raise InputError(f"the example for {reduction.name} has no parameter to set")
        instance = shapes.build(shapes.fields_of(instance) | {shapes.parameter_field: options.parameter})
    with progress() as show:
        show("working out the lesson")
        page = walkthrough(reduction, instance, SECONDS if options.time_limit is None else options.time_limit)
    if options.output:
        write_atomically(options.output, to_html(page))
    else:
        show_page(page, answers=options.answers)
    return 0
