"""A trainee's results so far, from the stored shifts."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from logic.mistakes import InputError
from panel.record.stored import StoredShift, list_shifts


@dataclass
class Progress:
    attempts: int = 0
    passes: int = 0
    exam_passes: int = 0


def progress(data: Path, trainee: str) -> defaultdict[str, Progress]:
    """By drill. A shift that was cut off before its result is an attempt all the same."""
    found: defaultdict[str, Progress] = defaultdict(Progress)
    for summary in list_shifts(data):
        header = summary.header
        if header and header.drill and header.trainee.casefold() == trainee.casefold():
            so_far = found[header.drill]
            so_far.attempts += 1
            with suppress(InputError), StoredShift(summary.path) as shift:
                if (result := shift.result) and result.get("passed"):
                    so_far.passes += 1
                    so_far.exam_passes += result.get("mode") == "exam"
    return found
