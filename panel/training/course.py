"""The drills and demos that ship with banco, found by folder."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from logic.language.errors import InputError
from logic.language.names import AMBIGUOUS, UNKNOWN, choose
from logic.language.text import Text, as_text, joined
from panel.record.database import ShiftHeader

if TYPE_CHECKING:
    from panel.training.drills.model import Drill

_HERE = Path(__file__).parent
_FIRST = ("deac", "key-release")  # the installations of the default rig come first
_DRILL = Text("drill", "esercitazione")
_FREE = Text("Free shift: {rig}", "Turno libero: {rig}")
_SEE_THE_LIST = Text("`banco drill` lists them", "`banco drill` ne dà l'elenco")


def drills() -> dict[str, Path]:
    """The drills' files by name, such as `deac/01-first-train`, in the order of the course."""
    found = sorted((_HERE / "course").glob("*/[0-9]*.banco"))
    found.sort(key=lambda path: path.parent.name not in _FIRST)
    return {f"{path.parent.name}/{path.stem}": path for path in found}


def read_drills() -> Mapping[str, Drill]:
    """The drills by name, for their titles, posts and limits, which no seed changes."""
    return {name: _first_run(path) for name, path in drills().items()}


@cache
def _first_run(path: Path) -> Drill:
    from panel.training.drills.reader import Playbook  # late, since every panel loads this module

    return Playbook(path).outline()


def demos() -> dict[str, Path]:
    """The demos' files, by installation."""
    return {path.stem: path for path in sorted((_HERE / "demos").glob("[a-z]*.banco"))}


def demo_named(installation: str) -> Path:
    return demos()[choose(Text("demo", "dimostrazione"), installation, demos())]


def title_of(header: ShiftHeader) -> Text:
    """What a stored shift was: a drill of the course, a drill from a file, or a free shift."""
    if path := drills().get(header.drill):
        return _first_run(path).title
    return as_text(header.drill) if header.drill else _FREE.fill(rig=header.rig)


def find_drill(spelling: str) -> tuple[str, Path]:
    """A file; or a drill of the course, as `deac/01-first-train`, `deac/1` or `first-train`."""
    course = drills()
    found = [name for name in course if spelling.lower() in _spellings(name)]
    if len(found) == 1:
        return found[0], course[found[0]]
    if Path(spelling).suffix or os.path.isfile(spelling):  # noqa: PTH113 - this one never raises
        return Path(spelling).name, Path(spelling).absolute()
    if found:
        raise InputError(AMBIGUOUS.fill(kind=_DRILL, name=spelling, candidates=joined(found)))
    raise InputError(UNKNOWN.fill(kind=_DRILL, name=spelling, advice=_SEE_THE_LIST))


def answers_to(name: str, spelling: str) -> bool:
    """Whether `spelling` names this stored drill, or its installation."""
    whole, folder = name.lower(), name.lower().partition("/")[0]
    return spelling.lower() in (whole, folder, Path(whole).stem, *_spellings(whole))


def number_of(name: str) -> str:
    """A drill's short name, such as `deac/01`."""
    folder, _, stem = name.partition("/")
    return f"{folder}/{stem.partition('-')[0]}"


def _spellings(name: str) -> set[str]:
    folder, _, stem = name.partition("/")
    number, _, words = stem.partition("-")
    tails = (stem, words, number, number.lstrip("0"))
    return {*tails, *(f"{folder}/{tail}" for tail in tails)}
