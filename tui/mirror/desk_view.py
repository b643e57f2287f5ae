"""The widget that shows a face, and turns clicks on it into spots."""

from __future__ import annotations

import sys

from textual import events
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from tui.charset import fitted, on_console
from tui.faces.canvas import COLUMNS, ROWS, Canvas
from tui.faces.scene import Scene, Spot


class DeskView(Widget):
    ALLOW_SELECT = False

    class Clicked(Message):
        def __init__(self, x: int, y: int) -> None:
            super().__init__()
            self.x, self.y = x, y

    def __init__(self) -> None:
        super().__init__()
        self.spots: list[Spot] = []
        self._strips: list[Strip] = []

    def blank_canvas(self) -> Canvas:
        half_blocks = not on_console() and fitted("▄", sys.__stderr__) == "▄"
        width, height = max(self.size.width, COLUMNS), max(self.size.height, ROWS)
        return Canvas(width, height, half_blocks=half_blocks)

    def show(self, scene: Scene) -> None:
        self.spots, self._strips = scene.spots, scene.canvas.strips()
        self.refresh()

    def spot_at(self, x: int, y: int) -> Spot | None:
        # The last drawn is on top, as a seal is on its key.
        return next((spot for spot in reversed(self.spots) if spot.box.holds(x, y)), None)

    def spot_of(self, key: str) -> Spot | None:
        return next((spot for spot in self.spots if spot.key == key), None)

    def render_line(self, y: int) -> Strip:
        return self._strips[y] if y < len(self._strips) else Strip.blank(self.size.width)

    def on_click(self, event: events.Click) -> None:
        self.post_message(self.Clicked(event.x, event.y))
