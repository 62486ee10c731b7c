"""What a search has done so far, as one small file that is replaced atomically.

Blocks are counted strictly in order, so the state is the next block and the totals before it.
"""

import hashlib
import json
import os
import re
from pathlib import Path
from typing import Any

from problems import InputError
from problems.formats.atomic import make_folder, write_atomically
from verify.report import Report

VERSION = 1


class Checkpoint:
    """Searches with different `settings` get different files, so a folder can serve many."""

    def __init__(self, folder: str | os.PathLike[str], settings: dict[str, Any]) -> None:
        self.settings = settings
        digest = hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()[:12]
        stem = re.sub(r"[^\w-]+", "_", settings["reduction"])[-80:]
        self.path: Path = make_folder(folder) / f"{stem}-{digest}.json"

    def restore(self, report: Report) -> tuple[int, int]:
        """Add the stored totals to the report, and return the size reached and its finished blocks."""
        if not self.path.exists():
            return 0, 0
        try:
            data = json.loads(self.path.read_bytes())
            if data["version"] != VERSION:
                raise InputError(f"it has version {data['version']}, but this release reads version {VERSION}")
            if data["settings"] != self.settings:
                raise InputError("it belongs to another search")
            report.add(data["totals"])
            return int(data["size"]), int(data["blocks"])
        except (ValueError, KeyError, TypeError, OSError) as error:
            cause = error if isinstance(error, InputError) else "it is damaged"
            raise InputError(f"{self.path}: cannot resume, as {cause}; remove it to start afresh") from None

    def save(self, report: Report, size: int, blocks: int) -> None:
        data = {
            "version": VERSION,
            "settings": self.settings,
            "size": size,
            "blocks": blocks,
            "totals": report.totals(),
        }
        write_atomically(self.path, json.dumps(data, indent=1) + "\n")
