"""A bounded queue of changes for one reader, who may be on any thread and may fall behind."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Mapping
from typing import NamedTuple

from logic.language.text import Text
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.runtime.log import LogLine


class NewValues(NamedTuple):
    time: int  # in the shift
    values: Mapping[str, str]  # by full name


class Danger(NamedTuple):
    time: int
    text: Text


Fact = NewValues | Entry | Breach | Danger  # for programs, which have no use for the log's words
Change = Fact | LogLine


class Subscription:
    def __init__(
        self, seat: str, limit: int, notify: Callable[[], object], *, facts_only: bool
    ) -> None:
        self.seat, self._notify, self._facts_only = seat, notify, facts_only
        self._changes: deque[Change] = deque(maxlen=limit)
        self._given = 0
        self._lock = threading.Lock()

    def put(self, change: Change) -> None:
        """When the queue is full, its oldest change is dropped."""
        if self._facts_only and isinstance(change, LogLine):
            return
        with self._lock:
            self._changes.append(change)
            self._given += _count(change)
        self._notify()

    def take(self) -> tuple[int, list[Change]]:
        """How many changes were dropped since the last call, and those that came after them."""
        with self._lock:
            changes, given, self._given = list(self._changes), self._given, 0
            self._changes.clear()
        return given - sum(map(_count, changes)), changes


def _count(change: Change) -> int:
    """Each item's new value counts as a change of its own."""
    return len(change.values) if isinstance(change, NewValues) else 1
