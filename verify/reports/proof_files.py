"""Saves checked refutations, so that another DRAT checker can repeat the check."""

import hashlib
import json
import os

from problems.formats import to_json
from problems.formats.writers.atomic import file_stem, make_folder, write_atomically
from verify.laws.checking import Verdict


def save_refutations(folder: str | os.PathLike[str], reduction: str, verdict: Verdict) -> None:
    """A `.cnf` and a `.drat` file for each side that is a no, beside the source instance as `.json`."""
    text = json.dumps(to_json(verdict.instance)) + "\n"
    stem = file_stem(reduction, 80) + "-" + hashlib.sha256(text.encode()).hexdigest()[:16]
    write_atomically(make_folder(folder) / f"{stem}.json", text)
    for side, refutation in verdict.refutations.items():
        refutation.save(folder, f"{stem}-{side}")
