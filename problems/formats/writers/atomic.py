"""Writes that leave either the old file or the whole new one."""

import os
import re
import shutil
import uuid
from pathlib import Path

from problems.errors import InputError

_STEM_BYTES = 210  # of 255, which leaves room for a digest, a side and an extension


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    data, given = text.encode(errors="backslashreplace"), Path(path)
    target = given.resolve()  # a symbolic link stays one
    temporary = target.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        if given.exists() and not given.is_file():  # a pipe or a device must not be replaced
            given.write_bytes(data)
            return
        try:
            with open(temporary, "xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written: {error.strerror}") from None


def file_stem(name: str, longest: int = _STEM_BYTES) -> str:
    """The end of the name: at most `longest` characters that suit a file, and few enough bytes for a file system."""
    stem = re.sub(r"[^\w-]+", "_", name)[-longest:]
    return stem.encode()[-_STEM_BYTES:].decode(errors="ignore")


def make_folder(path: str | os.PathLike[str]) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be used as a folder: {error.strerror}") from None
    return Path(path)
