"""The text around the desk: the bars and the log.

Words go in as Content and never as markup, so that users' text stays text.
"""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from textual.content import Content
from textual.style import Style
from textual.widgets import Static

from logic.language.text import Language, Text, printable
from panel.runtime.log import Kind, LogLine
from tui.faces import palette

GREEN = palette.LIGHT["green"]
KEY = f"bold {palette.SOCKET} on {palette.BRASS}"
# Each kind of line has its word or mark as well as its colour.
LOOKS = {
    Kind.MOVE: (Text("", ""), palette.DIM),
    Kind.LAMP: (Text("", ""), palette.DIM),
    Kind.NOTICE: (Text("", ""), palette.BRIGHT),
    Kind.APPROVAL: (Text("", ""), GREEN),
    Kind.ENTRY: (Text("", ""), palette.LIGHT["blue"]),
    Kind.FAULT: (Text("", ""), "#d79bff"),
    Kind.NOTE: (Text("Note: ", "Nota: "), "#d79bff"),
    Kind.REFUSAL: (Text("Refused: ", "Rifiutato: "), palette.BRASS),
    Kind.BREACH: (Text("Breach: ", "Infrazione: "), palette.ALARM),
    Kind.DANGER: (Text("DANGER: ", "PERICOLO: "), f"bold {palette.ALARM}"),
}


def plain(words: str, style: str = "") -> Content:
    return Content.styled("\n".join(map(printable, words.split("\n"))), style)


def clickable(content: Content, action: str) -> Content:
    return content.stylize(Style.from_meta({"@click": f"app.{action}"}))


def key_label(key: str, label: str, action: str) -> Content:
    return clickable(
        Content.assemble(plain(key, f"bold {palette.BRASS}"), plain(f" {label}")), action
    )


def log_rows(lines: Iterable[LogLine], language: Language, width: int) -> list[Content]:
    rows = []
    for line in lines:
        mark, style = LOOKS[line.kind]
        words = printable(mark.say(language) + line.text.say(language))
        for index, part in enumerate(textwrap.wrap(words, max(width - 9, 10))):
            clock = " " * 8 if index else line.clock
            rows.append(Content.assemble(plain(f"{clock} ", palette.EDGE), plain(part, style)))
    return rows


class TextBar(Static):
    """Hidden while it has nothing to say."""

    def __init__(self, name: str) -> None:
        super().__init__(id=name)
        self.auto_links = False
        self._said: Content | None = None

    def say(self, content: Content) -> None:
        if self._said is None or not self._said.is_same(content):
            self._said, self.display = content, bool(content)
            self.update(content)


class LogPane(Static):
    """The end of the log."""

    lines: tuple[LogLine, ...] = ()
    language: Language = "en"

    def follow(self, lines: tuple[LogLine, ...], language: Language) -> None:
        if (lines[-1:], language) != (self.lines[-1:], self.language):
            self.lines, self.language = lines, language
            self.refresh()

    def render(self) -> Content:
        width, height = self.size
        rows = log_rows(self.lines[-height:], self.language, width)
        # A long last line is read from its beginning.
        last = len(log_rows(self.lines[-1:], self.language, width))
        start = max(len(rows) - max(height, last), 0)
        return Content("\n").join(rows[start : start + height])
