"""How far a long job has got, on standard error."""

from __future__ import annotations

import sys
import time
from contextlib import AbstractContextManager

from banco.cli.console import Console
from logic.language.text import Text

TERMINAL_S, LOG_S = 0.2, 10.0


class ProgressLine(AbstractContextManager["ProgressLine"]):
    """One line that is rewritten on a terminal. With `in_logs`, elsewhere too, but seldom."""

    def __init__(self, console: Console, *, in_logs: bool = False) -> None:
        self._console, self._live = console, bool(sys.stderr) and sys.stderr.isatty()
        self._every = TERMINAL_S if self._live else LOG_S if in_logs else float("inf")
        self._next, self._width = time.monotonic() + self._every, 0

    def show(self, text: Text, **blanks: object) -> None:
        if time.monotonic() >= self._next:
            self._next = time.monotonic() + self._every
            words = f"  {self._console.words(text.fill(**blanks))}".ljust(self._width)
            self._width = len(words) if self._live else 0
            self._console.aside(words + ("\r" if self._live else "\n"))

    def clear(self) -> None:
        if self._width:
            self._console.aside(" " * self._width + "\r")
            self._width = 0

    def __exit__(self, *_: object) -> None:
        self.clear()
