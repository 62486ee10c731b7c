"""The commands and their flags. Each one's work is in `commands`, and is loaded only when it runs."""

from typing import Any

import click

from bnsl_guard.version import __version__
from bnsl_hardness.cli.exit_status import BAD_INPUT
from bnsl_hardness.flags import as_json, certify, jobs, limit, names, pieces, reading, running, seconds, time_limit


def _run(command: str, options: dict[str, Any]) -> None:
    from bnsl_hardness.cli import commands

    raise click.exceptions.Exit(commands.run(command, options))


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def bnsl() -> None:
    """Run and check hardness proofs for Bayesian network structure learning, and learn sparse networks.

    NAME is a reduction from `bnsl list`, a chain first+second, a mutant name~mistake, or your own
    file.py:object, where :reduction may be left out. `classic` stands for all textbook reductions.
    FILE may be - for standard input.

    Exit status: 0 done or all laws held, 1 counterexample, 2 bad input, 3 unknown, 4 solver fault,
    5 workers lost, 6 a library is missing or too old, 7 unexpected error, 130 Ctrl-C.
    """


@bnsl.command("list")
@names
@as_json
def list_(**options: Any) -> None:
    """Show the reductions."""
    _run("listing", options)


@bnsl.command()
@names
@click.option("--examples", type=click.IntRange(1), default=200, show_default=True, help="Instances per variant.")
@click.option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same run.")
@click.option("--max-size", type=click.IntRange(0), metavar="N", help="Leave out larger instances.")
@click.option("--strict", is_flag=True, help="Answer unknown if code never ran, or growth does not look polynomial.")
@click.option("--expect", metavar="SOURCE:TARGET", help="A reduction between other problems is an error.")
@click.option("-o", "--output", metavar="OUT", help="Write a report as .html or .tex, or a page per name to a folder.")
@running
@as_json
def verify(**options: Any) -> None:
    """Check the laws on the smallest instances, on random ones, and on large ones."""
    _run("verify", options)


@bnsl.command()
@click.argument("name")
@click.argument("file")
@time_limit
@seconds("--oracle-budget", 2, "Seconds for each further oracle once a side is decided.")
@certify
@reading
@as_json
def check(**options: Any) -> None:
    """Check the laws on your own instances."""
    _run("check", options)


@bnsl.command()
@click.argument("name")
@click.argument("file")
@click.option("-o", "--output", metavar="OUT", help="Write .json, .jsonl, .jkl, .cnf, .svg, .dot or .tex.")
@reading
@as_json
def reduce(**options: Any) -> None:
    """Build the target instance, as JSON on standard output."""
    _run("reduce", options)


@bnsl.command()
@click.argument("file")
@click.option(
    "--solver",
    default="auto",
    show_default=True,
    metavar="NAME",
    help="auto, search, sat, ilp, subset-dp, vertex-cover, dissociation, acyclic-dp, color-coding, "
    "color-coding-random, edge-enumeration, branching, feedback-edges or local.",
)
@click.option("--problem", metavar="NAME", help="The question about the file, such as clique, or file.py:Class.")
@time_limit
@click.option("--require", nargs=2, multiple=True, metavar="A B", help="A must be a parent of B; repeatable.")
@click.option("--forbid", nargs=2, multiple=True, metavar="A B", help="A must not be a parent of B; repeatable.")
@click.option("--whitelist", multiple=True, metavar="FILE", help="Required arcs, in the columns from and to.")
@click.option("--blacklist", multiple=True, metavar="FILE", help="Forbidden arcs, in the columns from and to.")
@click.option("--max-parents", type=click.IntRange(0), metavar="N", help="Of any variable.")
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="The result as .json, .jsonl, .csv, .graphml, .bnlearn, .svg, .dot or .tex, or the instance as .jkl or .cnf.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="For local search and color-coding-random.")
@click.option("--error", type=float, default=1e-6, show_default=True, help="For color-coding-random.")
@certify
@reading
@as_json
def solve(**options: Any) -> None:
    """Decide an instance, or find the best network."""
    _run("solve", options)


@bnsl.command()
@names
@click.option(
    "--max-size", type=click.IntRange(0), default=4, show_default=True, help="Vertices, or elements and sets."
)
@click.option(
    "--parameter", "parameters", type=int, multiple=True, metavar="L", help="Only this ℓ, c or k; repeatable."
)
@click.option("--one-naming", is_flag=True, help="Even if the construction depends on the order of vertices.")
@running
@click.option("--resume", metavar="DIR", help="Keep checkpoints in DIR, and continue from them.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@seconds("--wait", 20, "How long the cluster may be without workers.")
@certify
@as_json
def search(**options: Any) -> None:
    """Check the laws on every instance up to a size."""
    _run("search", options)


@bnsl.command()
@names
@as_json
def mutants(**options: Any) -> None:
    """Show that the checks catch plausible mistakes."""
    _run("mutants", options)


@bnsl.command()
@click.argument("name")
@click.option("--size", type=click.IntRange(0), metavar="N", help="Vertices, or elements and sets.")
@click.option("--all-sizes", is_flag=True, help="Every size. The construction must be written as rules.")
@click.option("--parameter", type=int, metavar="L", help="ℓ or c. Unless the target is BNSL, the default is all.")
@click.option("-o", "--output", metavar="OUT", help="Write a proof by local replacement as .html, .tex or .json.")
@click.option("--recheck", metavar="PROOF.json", help="Check this stored proof, and search for none.")
@click.option("--symmetry/--no-symmetry", default=True, help="Break symmetries if the construction has them.")
@time_limit
@certify
@limit
@as_json
def prove(**options: Any) -> None:
    """Settle yes/no equivalence for all instances of a size, or of all sizes, at once."""
    _run("prove", options)


@bnsl.command()
@click.argument("file")
@pieces
@click.option("-o", "--output", metavar="OUT", help="Write .tex with the table and the figure, .svg, .dot or .json.")
@time_limit
@certify
@reading
@as_json
def table(**options: Any) -> None:
    """Show a gadget's best value for each state of its terminals."""
    _run("table", options)


@bnsl.command()
@click.argument("before")
@click.argument("after")
@pieces
@click.option("--merge", multiple=True, metavar="A,B", help="In AFTER, these terminals are one, called A; repeatable.")
@time_limit
@certify
@reading
@as_json
def replace(**options: Any) -> None:
    """Prove that one piece may take another's place, or show contexts in which it may not."""
    _run("replace", options)


@bnsl.group()
def find() -> None:
    """Search for a gadget, or for a whole reduction."""


@find.command()
@click.argument("file", metavar="TABLE.json")
@click.option("--problem", metavar="FILE.py:CLASS", help="If the table is of a problem of your own.")
@click.option("--parameter", type=int, metavar="L", help="The number of colours, unless the table has it.")
@click.option("--max-inner", type=click.IntRange(0), default=12, show_default=True, metavar="N", help="Inner sites.")
@click.option("--max-degree", type=click.IntRange(0), metavar="D", help="Of every site, inside the piece.")
@click.option("--max-weight", type=click.IntRange(1), metavar="W", help="Of a link.  [default: 4, or twice the spread]")
@click.option("--planar", is_flag=True, help="In a disc, with the terminals around it in order.")
@click.option("--symmetric", is_flag=True, help="Only pieces that turn with their terminals.")
@click.option(
    "-o", "--output", metavar="OUT", help="Write the piece as .json, .svg or .dot, or with its table as .tex."
)
@time_limit
@limit
@as_json
def gadget(**options: Any) -> None:
    """Find a smallest piece with the rows of a table."""
    _run("find_gadget", options)


@find.command()
@click.argument("source")
@click.argument("target")
@click.option(
    "--parameter", type=int, metavar="L", help="The number of colours. To BNSL, the largest ℓ to prove, by default 4."
)
@click.option(
    "--max-size", type=click.IntRange(0), metavar="N", help="Sites in all gadgets.  [default: 9; to BNSL, 3 new ones]"
)
@click.option("-o", "--output", metavar="FILE.py", help="Write the rules here. The file defines `reduction`.")
@time_limit
@jobs
@limit
@as_json
def reduction(**options: Any) -> None:
    """Find smallest rules from one problem to another, and prove them.

    SOURCE and TARGET are local problems, such as 3-sat or file.py:Class. From clique and its kin, TARGET may be a
    constraint with k for its number, such as moral:degree-1+kv.
    """
    _run("find_reduction", options)


@bnsl.command()
@click.argument("name")
@click.argument("file", required=False)
@click.option("-o", "--output", metavar="OUT.html", help="Write one self-contained page instead.")
@click.option("--answers", is_flag=True, help="Show the exercises' answers in piped output too.")
@time_limit
@reading
def explain(**options: Any) -> None:
    """Walk through a reduction on an example, or on your instance."""
    _run("explain", options)


@bnsl.command()
@click.option("-o", "--output", required=True, metavar="DIR", help="The folder to write to.")
def lessons(**options: Any) -> None:
    """Write the whole course as a static site."""
    _run("lessons", options)


@bnsl.command()
@click.argument("name", default="clique")
@click.argument("file", required=False)
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="P", help="0 takes any free one.  [default: 8765 if free]"
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@seconds("--time-limit", 10, "Seconds for each piece of solving.", click.FloatRange(0, 1e6, min_open=True))
@reading
def play(**options: Any) -> None:
    """Edit an instance in the browser, and watch its image follow."""
    _run("play", options)


def run(arguments: list[str]) -> int:
    """Not click's own `main`, which turns Ctrl-C and a closed pipe into the status of a counterexample."""
    try:
        with bnsl.make_context("bnsl", arguments) as context:
            bnsl.invoke(context)
    except click.exceptions.Exit as end:
        return end.exit_code
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    return 0
