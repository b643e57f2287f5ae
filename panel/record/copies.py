"""Telling the copies of one shift from other shifts, so that each shift counts once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.record.database import ShiftHeader
from panel.record.stored import UNCLOSED, StoredShift

COPY = Text(
    "this is the same shift as {other}, and is counted once",
    "è lo stesso turno di {other}, e viene contato una volta sola",
)


def each_once(
    files: Iterable[Path], wanted: Callable[[ShiftHeader], bool]
) -> tuple[list[Path], list[Mistake]]:
    """The wanted shifts, each in its fullest copy, and warnings about copies.

    A file that cannot be read stays in the list, for the caller to report.
    """
    kept = dict.fromkeys(files)
    alike: dict[str, list[tuple[int, Path]]] = defaultdict(list)
    unclosed, warnings = [], []
    for path in list(kept):
        with suppress(InputError), StoredShift(path) as shift:
            if wanted(shift.header):
                alike[repr(shift.header)].append((shift.last, path))
                unclosed += [path] if shift.may_be_cut else []
            else:
                del kept[path]
    for group in alike.values():
        paths = [path for _, path in sorted(group, key=lambda each: -each[0])]
        for place, path in enumerate(paths):
            fuller = (other for other in paths[:place] if other in kept and _begins(path, other))
            if other := next(fuller, None):
                del kept[path]
                warnings.append(Mistake(COPY.fill(other=other), str(path)))
    return list(kept), warnings + [Mistake(UNCLOSED, str(p)) for p in unclosed if p in kept]


def _begins(part: Path, whole: Path) -> bool:
    """Format 1 has no token, and two trainees may start one drill in the same second."""
    with suppress(InputError), StoredShift(part) as short, StoredShift(whole) as long:
        return list(short.facts()) == [fact for _, fact in long.numbered(0, short.last)]
    return False
