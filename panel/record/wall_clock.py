"""The computer's clock, which may be corrected or change to summer time during a shift."""

from __future__ import annotations

from datetime import datetime
from time import monotonic

JUMP_S = 3  # less than this is the rounding of two readings, or drift


def wall_clock() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


class ClockWatch:
    """Compares the local time of day with a clock that is never set."""

    def __init__(self, at: datetime) -> None:
        self._at, self._steady = at.replace(tzinfo=None), monotonic()

    def jump_ms(self, now: datetime) -> int:
        """By how much the clock has jumped since the last call, if it has."""
        at, steady = now.replace(tzinfo=None), monotonic()
        seconds = (at - self._at).total_seconds() - (steady - self._steady)
        self._at, self._steady = at, steady
        return round(seconds) * 1000 if abs(seconds) >= JUMP_S else 0
