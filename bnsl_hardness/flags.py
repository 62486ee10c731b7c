"""The flags that several commands share."""

from collections.abc import Callable
from typing import Any

import click

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def _together(*decorators: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def _require_seconds(context: click.Context, parameter: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise click.BadParameter(f"{value} is no number of seconds")
    return value


def seconds(flag: str, default: float | None, help: str, type: Any = float) -> Decorator:
    return click.option(
        flag, type=type, callback=_require_seconds, default=default, show_default=True, metavar="S", help=help
    )


names = click.argument("names", metavar="[NAME]...", nargs=-1)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object per line.")
parameter = click.option("--parameter", type=int, metavar="L", help="The first parameter, such as ℓ, c or k.")
time_limit = seconds("--time-limit", None, "Answer unknown after so many seconds.")
jobs = click.option("--jobs", type=click.IntRange(1), metavar="J", help="Processes.  [default: all cores]")
running = _together(
    time_limit,
    seconds("--instance-time-limit", 10, "Count an instance as unknown after so many seconds."),
    jobs,
)
limit = click.option(
    "--limit",
    "limit_",
    multiple=True,
    metavar="NAME=N",
    help="Raise a size limit: bytes, vertices, edges, nesting, digits, construction, clauses, rows or memory.",
)
certify = _together(
    click.option("--certify", is_flag=True, help="Check a DRAT proof of each SAT refutation."),
    click.option("--proofs", metavar="DIR", help="Certify, and save each proof beside its CNF in DIR."),
)
pieces = _together(
    click.option("--problem", metavar="NAME", help="A local problem, such as vertex-cover, or file.py:Class."),
    click.option("--terminals", required=True, metavar="A,B,C", help="Where the rest of an instance attaches."),
)
reading = _together(
    parameter,
    click.option(
        "--field",
        "fields",
        multiple=True,
        metavar="NAME=VALUE",
        help="What the file does not hold, such as terminals=a,b,c; repeatable.",
    ),
    click.option("--constraint", metavar="C", help="For BNSL input, such as moral:degree-1+2v, or none."),
    click.option("--threshold", metavar="T", help="For BNSL input: the score to reach, or none for the optimum."),
    click.option("--format", "format_", metavar="NAME", help="The file's format, if it is not to be detected."),
    click.option("--columns", metavar="A,B", help="The columns of a table to read, by title or number."),
    click.option("--assume", multiple=True, metavar="WORD", help="Settle a doubt about the file, as its error says."),
    click.option("--encoding", metavar="NAME", help="The file's text encoding, such as cp1251."),
    click.option("--classes", metavar="FILE", help="The colour classes, as rows 'vertex class'."),
    click.option("--class-attribute", metavar="NAME", help="The node attribute or column that holds the colour class."),
    click.option("--unit-costs", is_flag=True, help="Let every set cost 1, whatever the file says."),
    limit,
)
