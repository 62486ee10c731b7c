"""`bnsl replace`."""

from types import SimpleNamespace

from bnsl_hardness.cli.commands import exit_status
from bnsl_hardness.cli.commands.table import names_in, piece_in
from bnsl_hardness.text.pieces import replacement_lines
from bnsl_hardness.text.terminal import json_line, say
from problems import InputError
from problems.formats.writers.atomic import make_folder
from verify import replace


def run(options: SimpleNamespace) -> int:
    if options.before == options.after == "-":
        raise InputError("only one file can be standard input")
    before, after = piece_in(options, options.before), piece_in(options, options.after)
    if options.proofs:
        make_folder(options.proofs)
    result = replace(
        before,
        after,
        names_in(options.terminals),
        merge=list(map(names_in, options.merge)),
        time_limit=options.time_limit,
        certify=options.certify or bool(options.proofs),
    )
    say(*[json_line(result.to_json())] if options.as_json else replacement_lines(result))
    for name, refutation in result.refutations.items() if options.proofs else ():
        refutation.save(options.proofs, name)
    return exit_status([result.status])
