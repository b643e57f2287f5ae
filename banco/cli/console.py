"""What a command prints: words in the user's language, or JSON."""

from __future__ import annotations

import io
import json
import locale
import os
import sys
from collections.abc import Iterable
from contextlib import suppress

from logic.language.errors import Mistake
from logic.language.text import Language, Text, printable


def language_of_locale() -> Language:
    settings = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, settings), None) or locale.getlocale()[0] or ""
    return "it" if name.lower().startswith("it") else "en"


class Console:
    def __init__(self, language: Language, *, as_json: bool = False) -> None:
        self.language, self.as_json = language, as_json
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a legacy code page lacks our quotes
                stream.reconfigure(errors="replace")

    def words(self, text: Text | str) -> str:
        said = text if isinstance(text, str) else text.say(self.language)
        return "\n".join(map(printable, said.split("\n")))

    def say(self, text: Text | str = "") -> None:
        """For people: it prints nothing under `--json`."""
        if not self.as_json:
            print(self.words(text), flush=True)

    def report(self, data: object) -> None:
        """For programs: it prints nothing without `--json`."""
        if self.as_json:
            print(json.dumps(data, indent=2), flush=True)

    def discard_output(self) -> None:
        """For when standard output's reader has gone, so that Python does not complain at exit."""
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

    def error(self, text: Text | str) -> None:
        with suppress(OSError):  # the error may be that the terminal has gone
            print(f"banco: {self.words(text)}", file=sys.stderr, flush=True)

    def mistakes(self, mistakes: Iterable[Mistake]) -> None:
        found = list(mistakes)
        try:
            self.report({"ok": False, "mistakes": [self.as_data(mistake) for mistake in found]})
        except BrokenPipeError:
            self.discard_output()
        for mistake in found:
            self.complain(mistake)

    def complain(self, mistake: Mistake) -> None:
        if mistake.file:
            print(mistake.say(self.language), file=sys.stderr, flush=True)
        else:
            self.error(mistake.say(self.language))

    def as_data(self, mistake: Mistake) -> dict[str, object]:
        message = mistake.text.say(self.language)
        return {"file": mistake.file or None, "line": mistake.line or None, "message": message}
