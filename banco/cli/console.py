"""What a command prints: words in the user's language, or JSON."""

from __future__ import annotations

import errno
import json
import locale
import os
import select
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import TextIO

from logic.language.errors import Mistake
from logic.language.text import Language, Text, printable
from tui.charset import adapt, fitted

WARNING = Text("warning: {text}", "avviso: {text}")


def language_of_locale() -> Language:
    settings = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, settings), None) or locale.getlocale()[0] or ""
    return "it" if name.lower().startswith("it") else "en"


class OutputError(OSError):
    """Standard output cannot be written."""


class Console:
    def __init__(self, language: Language, *, as_json: bool = False) -> None:
        self.language, self.as_json = language, as_json
        for stream in (sys.stdout, sys.stderr):
            adapt(stream)

    def words(self, text: Text | str) -> str:
        said = text if isinstance(text, str) else text.say(self.language)
        return "\n".join(map(printable, said.split("\n")))

    def say(self, text: Text | str = "") -> None:
        """For people: it prints nothing under `--json`."""
        if not self.as_json:
            self.write(f"{self.words(text)}\n")

    def report(self, data: object) -> None:
        """For programs: it prints nothing without `--json`."""
        if self.as_json:
            self.write(f"{json.dumps(data, indent=2)}\n")

    def json_lines(self, reports: Iterable[object]) -> None:
        """For programs that read as we go: one JSON object a line."""
        self.write("".join(f"{json.dumps(report)}\n" for report in reports))

    def is_unread(self) -> bool:
        """Whether standard output is a pipe whose reader has gone."""
        with suppress(OSError, AttributeError):  # it is no file, or the system cannot tell
            watched = select.poll()
            watched.register(sys.stdout.fileno(), 0)  # errors are always reported
            return bool(watched.poll(0))
        return False

    def write(self, document: str | bytes) -> None:
        """Send it to standard output as it is. Raises OutputError, or BrokenPipeError."""
        try:
            _send(sys.stdout, document)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise OutputError(*error.args) from None

    def aside(self, words: str) -> None:
        """Send them to standard error. If that fails, there is nowhere left to say so."""
        with suppress(OSError):
            _send(sys.stderr, words)

    def flush(self) -> None:
        """Send what others, such as argparse, have left in the buffers."""
        self.aside("")
        self.write("")

    def error(self, text: Text | str) -> None:
        self.aside(f"banco: {self.words(text)}\n")

    def mistakes(self, mistakes: Iterable[Mistake]) -> None:
        found = list(mistakes)
        with suppress(OSError):  # the mistakes still go to standard error
            self.report({"ok": False, "mistakes": [self.as_data(mistake) for mistake in found]})
        for mistake in found:
            self.complain(mistake)

    def complain(self, mistake: Mistake) -> None:
        if mistake.file:
            self.aside(f"{mistake.say(self.language)}\n")
        else:
            self.error(mistake.say(self.language))

    def warn(self, doubt: Mistake) -> None:
        self.complain(replace(doubt, text=WARNING.fill(text=doubt.text)))

    def as_data(self, mistake: Mistake) -> dict[str, object]:
        message = mistake.text.say(self.language)
        return {"file": mistake.file or None, "line": mistake.line or None, "message": message}


def _send(stream: TextIO | None, data: str | bytes) -> None:
    if stream is None:  # it was closed when we started
        return
    try:
        if isinstance(data, str):
            stream.write(fitted(data, stream))
        else:
            while data:  # an unbuffered stream may take only a part
                data = data[stream.buffer.write(data) :]
        stream.flush()
    except OSError as error:
        hung_up = error.errno == errno.EIO and stat.S_ISCHR(os.fstat(stream.fileno()).st_mode)
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())  # or Python would fail again at exit
        if not hung_up:  # closing the terminal is a way to leave, and no failure
            raise
