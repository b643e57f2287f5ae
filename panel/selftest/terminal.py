"""The builder at a terminal, who can be listened to without holding up the scan."""

from __future__ import annotations

import os
import select
import time
from collections.abc import Callable
from typing import TextIO

from logic.language.text import Text
from panel.script.decoding import as_meant
from panel.selftest.probe import QUIT, Request

POLL_S = 0.0005
LONGEST_ANSWER = 1024
WATCH = Text("{question} (y, n; r repeats)", "{question} (s, n; r ripete)")


class TerminalBuilder:
    def __init__(self, keyboard: int, screen: TextIO, words: Callable[[Text], str]) -> None:
        """`keyboard` is a file descriptor."""
        self._keyboard, self._screen, self._words = keyboard, screen, words
        self._typed = b""
        self._gone = False

    def stop(self) -> None:
        """From now on, every answer is to quit."""
        self._gone = True

    def tell(self, text: Text) -> None:
        self._show(f"{self._words(text)}\n")

    def ask(self, request: Request) -> None:
        if os.isatty(self._keyboard):  # a second Enter would answer for a move not yet made
            while self._listen(0):
                pass
            self._typed = b""
        text = WATCH.fill(question=request.text) if request.kind == "watch" else request.text
        self._show(f"{self._words(text)} ")

    def answer(self) -> str | None:
        if b"\n" not in self._typed:
            self._listen(POLL_S)
        if self._gone:
            self._show("\n")
            return QUIT
        line, enter, rest = self._typed.partition(b"\n")
        self._typed = rest if enter else line[:LONGEST_ANSWER]
        return as_meant(line.decode(errors="surrogateescape")) if enter else None

    def now_ms(self) -> float:
        return time.monotonic() * 1000

    def _listen(self, seconds: float) -> bool:
        try:
            if not select.select([self._keyboard], [], [], seconds)[0]:
                return False
            keys = os.read(self._keyboard, LONGEST_ANSWER)
        except OSError:  # the terminal has gone
            keys = b""
        self._typed += keys
        self._gone |= not keys
        return bool(keys)

    def _show(self, words: str) -> None:
        try:
            print(words, end="", file=self._screen, flush=True)
        except OSError:
            self.stop()
