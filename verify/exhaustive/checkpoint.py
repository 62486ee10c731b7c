"""What a search has done so far, as one small file that is replaced atomically.

Blocks are counted strictly in order, so the state is the next block and the totals before it.
"""

import hashlib
import json
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from problems import InputError
from problems.formats.writers.atomic import file_stem, make_folder, write_atomically
from problems.support.reachable import origin_of_file
from verify.loading.user_code import file_digest
from verify.reports.coverage import Coverage
from verify.reports.report import Report
from verify.tracing.recording import Event

VERSION = 2


class Checkpoint:
    """Searches with different `settings` get different files, so a folder can serve many.

    `read` gives the user's files that the search has read. Their digests are kept, as the counts rest on them.
    """

    def __init__(
        self, folder: str | os.PathLike[str], settings: dict[str, Any], read: Callable[[], Iterable[str]]
    ) -> None:
        self.settings = settings
        self._read = read
        self.files: dict[str, str] = {}
        digest = hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()[:12]
        self.path: Path = make_folder(folder) / f"{file_stem(settings['reduction'], 80)}-{digest}.json"
        self._note_files()

    def _note_files(self) -> None:
        """An edit to a file that has been read, from now on, starts the search afresh."""
        new = [file for file in self._read() if file not in self.files and file != os.path.abspath(self.path)]
        self.files |= {file: file_digest(file) for file in new}

    def restore(self, report: Report, covered: Coverage) -> tuple[int, int]:
        """Add what is stored to the report, and return the size reached and its finished blocks."""
        if not self.path.exists():
            return 0, 0
        try:
            data = _migrated(json.loads(self.path.read_bytes()))
            if data["settings"] != self.settings:
                raise InputError("it belongs to another search")
            # An earlier release listed some of the toolkit's own files too.
            files = {file: digest for file, digest in data["files"].items() if origin_of_file(file) != "toolkit"}
            if any(file_digest(file) != digest for file, digest in files.items()):
                return 0, 0
            self.files |= files
            report.add(data["totals"])
            # These two are optional. Without them, only the sizes are known, and no code is said never to have run.
            report.reach.add(data.get("reach", {"size": [self.settings["sizes"][0], data["size"]]}))
            report.events = None if data.get("events") is None else {Event(*event) for event in data["events"]}
            covered.order_matters_from = data["order_matters_from"]
            covered.renamed = int(data["renamed"])
            return int(data["size"]), int(data["blocks"])
        except (ValueError, KeyError, TypeError, AttributeError, OSError) as error:
            cause = error if isinstance(error, InputError) else "it is damaged"
            raise InputError(f"{self.path}: cannot resume, as {cause}; remove it to start afresh") from None

    def save(self, report: Report, covered: Coverage, size: int, blocks: int) -> None:
        self._note_files()
        data = {
            "version": VERSION,
            "settings": self.settings,
            "files": dict(sorted(self.files.items())),
            "size": size,
            "blocks": blocks,
            "totals": report.totals(),
            "order_matters_from": covered.order_matters_from,
            "renamed": covered.renamed,
            "reach": report.reach.to_json(),
            "events": None if report.events is None else sorted(report.events),
        }
        write_atomically(self.path, json.dumps(data, indent=1) + "\n")


def _migrated(data: dict[str, Any]) -> dict[str, Any]:
    if data["version"] == 1:
        totals = data["totals"] | {"unconfirmed": 0}
        return data | {"files": {}, "totals": totals, "order_matters_from": None, "renamed": 0}
    if data["version"] != VERSION:
        raise InputError(f"it has version {data['version']}, but this release reads versions 1 to {VERSION}")
    return data
