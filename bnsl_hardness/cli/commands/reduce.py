"""`bnsl reduce`."""

import json
from types import SimpleNamespace

from bnsl_hardness.cli.commands.inputs import named_reductions, sources
from bnsl_hardness.cli.commands.outputs import DRAWINGS, JSON, OF_INSTANCE, extension, only, rendered
from bnsl_hardness.text.describe import summary
from bnsl_hardness.text.terminal import say
from problems import InputError, Problem
from problems.formats import to_json
from problems.formats.writers.atomic import write_atomically
from reductions import Reduction


def run(options: SimpleNamespace) -> int:
    reduction = named_reductions((options.name,))[0]
    kind = options.output and extension(options.output, (*JSON, *OF_INSTANCE, *DRAWINGS), options.file)
    instances = sources(options, reduction)
    lines = (json.dumps(to_json(_image(reduction, instance, options.file))) for instance in instances)
    if not kind:
        for line in lines:
            say(line)
    elif kind in JSON:
        write_atomically(options.output, "".join(f"{line}\n" for line in lines))
    else:
        source = only(instances, f"a {kind} file")
        write_atomically(options.output, rendered(kind, _image(reduction, source, options.file), source=source))
    return 0


def _image(reduction: Reduction, instance: Problem, file: str) -> Problem:
    try:
        image = reduction.construct(instance)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    except MemoryError:
        raise
    except Exception as error:
        failure = f"{type(error).__name__}: {error}"
        raise InputError(f"{file}: {reduction.name} raised {failure} on {summary(instance)}") from None
    if not isinstance(image, reduction.target):
        raise InputError(f"{reduction.name} returned {type(image).__name__}, not {reduction.target.__name__}")
    return image
