"""The line on which script steps are typed."""

from __future__ import annotations

from typing import ClassVar

from textual import events
from textual.binding import BindingType
from textual.suggester import SuggestFromList
from textual.widgets import Input

from logic.engine import Engine
from logic.language.text import Text, printable
from panel.script.completions import usual_steps
from panel.script.decoding import as_meant

TYPEABLE = r"[^\x00-\x08\x0a-\x1f\x7f-\x9f]*"  # a pasted escape would reach the terminal
PROMPT = Text(
    "A script step, such as: {example}. Esc closes.",
    "Un passo di script, come: {example}. Esc chiude.",
)
PASTED = Text(
    "Pasted lines after this one: {n}. Enter sends one at a time; Esc drops them.",
    "Altre righe incollate: {n}. Invio ne manda una alla volta; Esc le scarta.",
)
QUIT = ("quit", "esci")
PLAYBACK = ("seek 90s", "speed 10", "next", "back")


class CommandLine(Input):
    """Up recalls earlier steps, and Right accepts the completion shown."""

    BINDINGS: ClassVar[list[BindingType]] = [("up", "recall(-1)"), ("down", "recall(1)")]

    def __init__(self, engine: Engine, *, playback: bool = False) -> None:
        steps = [*(PLAYBACK if playback else usual_steps(engine)), *QUIT]
        super().__init__(id="command", suggester=SuggestFromList(steps), restrict=TYPEABLE)
        self.waiting: list[str] = []  # the later lines of a paste
        self._typed: list[str] = []
        self._at = 0

    def take(self) -> str:
        """Give what the line held, and put the next pasted line in its place."""
        step, self.value = self.value.strip(), self.waiting.pop(0) if self.waiting else ""
        self.cursor_position = len(self.value)
        if step and [step] != self._typed[-1:]:
            self._typed.append(step)
        self._at = len(self._typed)
        return step

    def on_paste(self, event: events.Paste) -> None:
        """Input's own handler comes next, and takes only one line."""
        event.text, *later = pasted_lines(event.text) or [""]
        self.waiting[:0] = later

    def action_recall(self, way: int) -> None:
        self._at = min(max(self._at + way, 0), len(self._typed))
        self.value = [*self._typed, ""][self._at]
        self.cursor_position = len(self.value)


def pasted_lines(text: str) -> list[str]:
    return [printable(line) for line in as_meant(text).splitlines() if line.strip()]


def example(engine: Engine, owner: str) -> str:
    name, control = next(iter(engine.installations[owner].controls.items()))
    return f"set {engine.items.short(f'{owner}.{name}')} {control.neighbours(control.rest)[0]}"
