"""A bounded queue of changes for one reader, who may be on any thread and may fall behind."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Mapping
from typing import NamedTuple

from panel.runtime.log import LogLine


class NewValues(NamedTuple):
    time: int  # in the shift
    values: Mapping[str, str]  # by full name


Change = NewValues | LogLine


class Subscription:
    def __init__(self, seat: str, limit: int, notify: Callable[[], object]) -> None:
        self.seat, self._notify = seat, notify
        self._changes: deque[Change] = deque(maxlen=limit)
        self._given = 0
        self._lock = threading.Lock()

    def put(self, change: Change) -> None:
        """When the queue is full, its oldest change is dropped."""
        with self._lock:
            self._changes.append(change)
            self._given += 1
        self._notify()

    def take(self) -> tuple[int, list[Change]]:
        """How many changes were dropped since the last call, and those that came after them."""
        with self._lock:
            changes, given, self._given = list(self._changes), self._given, 0
            self._changes.clear()
        return given - len(changes), changes
