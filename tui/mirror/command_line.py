"""The line on which script steps are typed."""

from __future__ import annotations

from typing import ClassVar

from textual.binding import BindingType
from textual.suggester import SuggestFromList
from textual.widgets import Input

from logic.engine import Engine
from logic.language.text import Text

TYPEABLE = r"[^\x00-\x08\x0a-\x1f\x7f-\x9f]*"  # a pasted escape would reach the terminal
PROMPT = Text(
    "A script step, such as: {example}. Esc closes.",
    "Un passo di script, come: {example}. Esc chiude.",
)


class CommandLine(Input):
    """Up recalls earlier steps, and Right accepts the completion shown."""

    BINDINGS: ClassVar[list[BindingType]] = [("up", "recall(-1)"), ("down", "recall(1)")]

    def __init__(self, engine: Engine) -> None:
        super().__init__(id="command", suggester=SuggestFromList(_steps(engine)), restrict=TYPEABLE)
        self._typed: list[str] = []
        self._at = 0

    def take(self) -> str:
        """Empty the line, and give what it held."""
        step, self.value = self.value.strip(), ""
        if step and [step] != self._typed[-1:]:
            self._typed.append(step)
        self._at = len(self._typed)
        return step

    def action_recall(self, way: int) -> None:
        self._at = min(max(self._at + way, 0), len(self._typed))
        self.value = [*self._typed, ""][self._at]
        self.cursor_position = len(self.value)


def example(engine: Engine, owner: str) -> str:
    name, control = next(iter(engine.installations[owner].controls.items()))
    return f"set {engine.items.short(f'{owner}.{name}')} {control.neighbours(control.rest)[0]}"


def _steps(engine: Engine) -> list[str]:
    short = engine.items.short
    return [
        *(f"set {short(name)} {to}" for name, c in engine.controls.items() for to in c.values),
        *(f"press {short(name)}" for name, c in engine.controls.items() if c.sprung),
        *(f"{verb} {short(name)}" for name in engine.sealed for verb in ("unseal", "reseal")),
        *(f"do {engine.actions.short(name)}" for name in engine.actions),
        *(
            f"{verb} {engine.faults.short(name)}"
            for name in engine.faults
            for verb in ("fault", "repair", "arm")
        ),
    ]
