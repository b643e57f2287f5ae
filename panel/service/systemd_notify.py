"""Telling systemd that the panel is up, and that its scan loop still turns: see sd_notify(3)."""

from __future__ import annotations

import os
import socket
import time
from contextlib import suppress

from panel.service.live_panel import LivePanel


def notify(state: str) -> None:
    """Does nothing unless systemd is listening."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as line:
            line.setblocking(False)
            line.sendto(state.encode(), "\0" + address[1:] if address[0] == "@" else address)


class Watchdog:
    def __init__(self, live: LivePanel) -> None:
        microseconds = os.environ.get("WATCHDOG_USEC", "")
        ours = os.environ.get("WATCHDOG_PID", str(os.getpid())) == str(os.getpid())
        self._every_s = int(microseconds) / 4e6 if ours and microseconds.isdecimal() else None
        self._live, self._scans, self._due = live, 0, 0.0

    def feed(self) -> None:
        """Call this often. It notifies systemd when due, but only if the panel still scans."""
        if self._every_s and time.monotonic() >= self._due and self._live.scans != self._scans:
            self._scans, self._due = self._live.scans, time.monotonic() + self._every_s
            notify("WATCHDOG=1")
