"""The folder of shift files. They are numbered, since a Pi with no network forgets the date."""

from __future__ import annotations

import os
import re
from pathlib import Path

SUFFIX = ".sqlite"
DAMAGED = ".damaged"
_COMPANIONS = ("-wal", "-shm", "-journal")


def folder_of(data: Path) -> Path:
    return data / "shifts"


def shift_files(folder: Path) -> list[Path]:
    """The shifts' files, oldest first."""
    found = (path for path in _listing(folder) if re.fullmatch(r"[0-9]{1,9}\.sqlite", path.name))
    return sorted(found, key=lambda path: int(path.stem))


def exported_files(folder: Path) -> list[Path]:
    """Shifts under any name. Hidden files are not: macOS leaves a `._NAME` for each on a stick."""
    visible = (path for path in _listing(folder) if not path.name.startswith("."))
    return sorted(path for path in visible if path.suffix.lower() == SUFFIX)


def next_file(folder: Path) -> Path:
    """A number is never used again, even that of a file which was set aside."""
    used = (re.match(r"([0-9]{1,9})\.sqlite", path.name) for path in _listing(folder))
    return file_of(folder, max((int(match[1]) for match in used if match), default=0) + 1)


def file_of(folder: Path, number: int) -> Path:
    return folder / f"{number:04}{SUFFIX}"


def beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def set_aside(path: Path) -> Path:
    """Rename a damaged file, with its log, to a name that is not in use."""
    aside = beside(path, DAMAGED)
    while aside.exists():
        aside = beside(aside, DAMAGED)
    for ending in ("", *_COMPANIONS):
        if beside(path, ending).exists():
            beside(path, ending).rename(beside(aside, ending))
    return aside


def discard(path: Path) -> None:
    for ending in ("", *_COMPANIONS):
        beside(path, ending).unlink(missing_ok=True)


def sync(folder: Path) -> None:
    """Make the names in a folder durable. Windows has no such call, and needs none."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _listing(folder: Path) -> list[Path]:
    try:
        return list(folder.iterdir())
    except FileNotFoundError:
        return []
