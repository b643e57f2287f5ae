"""The lines of the log that a page has yet to be sent."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from panel.runtime.log import LogLine


class LogTail:
    def __init__(self) -> None:
        self._last: LogLine | None = None
        self._begun = False
        # The lines are numbered afresh, since a gap would betray a hidden fault or breach.
        self._serials = count(1)

    def restart(self) -> None:
        self._last, self._begun = None, False

    def changes(self, log: tuple[LogLine, ...]) -> dict[str, list[LogLine]]:
        """`logAdded` if the page's log goes on, or `log` if it is replaced, as after a rewind."""
        last, begun = self._last, self._begun
        self._last, self._begun = log[-1] if log else None, True
        if begun and last == self._last:
            return {}
        field, lines = ("logAdded", log[log.index(last) + 1 :]) if last in log else ("log", log)
        return {field: [replace(line, serial=next(self._serials)) for line in lines]}
