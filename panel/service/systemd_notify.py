"""Telling systemd that the panel is up, and that its scan loop still turns: see sd_notify(3)."""

from __future__ import annotations

import os
import socket
import time
from contextlib import suppress


def notify(state: str) -> None:
    """Does nothing unless systemd is listening."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as line:
            line.setblocking(False)
            line.sendto(state.encode(), "\0" + address[1:] if address[0] == "@" else address)


class Watchdog:
    def __init__(self) -> None:
        microseconds = os.environ.get("WATCHDOG_USEC", "")
        ours = os.environ.get("WATCHDOG_PID", str(os.getpid())) == str(os.getpid())
        self._every_s = int(microseconds) / 4e6 if ours and microseconds.isdecimal() else None
        self._progress, self._due = 0.0, 0.0

    def feed(self, progress: float) -> None:
        """Call this often. It notifies systemd when due, if `progress` has changed since."""
        if self._every_s and time.monotonic() >= self._due and progress != self._progress:
            self._progress, self._due = progress, time.monotonic() + self._every_s
            notify("WATCHDOG=1")
