"""A desk that has no picture of its own: its indications in words, and its controls in pages."""

from __future__ import annotations

from functools import cached_property

from logic.core.items import Form
from logic.language.text import Text
from tui.faces import palette, tiles
from tui.faces.canvas import Box
from tui.faces.face import Face
from tui.faces.scene import Scene

COLUMNS, CONTROL_ROWS = 3, 8


class ListedFace(Face):
    @cached_property
    def _controls(self) -> dict[str, list[str]]:
        names, size = list(self.installation.controls), COLUMNS * CONTROL_ROWS
        return {
            str(at // size + 1): names[at : at + size] for at in range(0, len(names) or 1, size)
        }

    @property
    def pages(self) -> dict[str, Text]:
        title = self.installation.name.upper()
        return {page: Text(f"{title} {page}", f"{title} {page}") for page in self._controls}

    def draw(self, scene: Scene, page: str) -> None:
        canvas = scene.canvas
        top, width = canvas.height - CONTROL_ROWS, canvas.width // COLUMNS
        x = y = 0
        for words, colour in self._sights(scene):
            x, y = (0, y + 1) if x + len(words) > canvas.width else (x, y)
            if y < top - 1:
                canvas.text(x, y, words, colour)
            x += len(words) + 2
        for index, name in enumerate(self._controls[page]):
            column, row = divmod(index, CONTROL_ROWS)
            self._control(scene, name, Box(column * width, top + row, width - 1, 1))

    def _sights(self, scene: Scene) -> list[tuple[str, str]]:
        """The trains, and then whatever is not at rest. Points are always shown."""
        sights = [(f"{train.number} @ {train.origin}", palette.BRASS) for train in scene.trains]
        for name, item in self.installation.indications.items():
            if scene.value(name) != item.rest or name.endswith(".detection"):
                colour = palette.LIGHT.get(scene.light(name) or "", palette.DIM)
                legend = name if item.form is Form.LAMP else scene.legend(name)
                sights.append((f"{legend}: {scene.word(name)}", colour))
        return sights

    def _control(self, scene: Scene, name: str, box: Box) -> None:
        control, full = self.installation.controls[name], scene.full(name)
        moved = scene.value(name) != control.rest
        words = f"{name}: {scene.word(name)}" if moved else name
        astray = full in scene.snapshot.mismatches or full in scene.snapshot.unknown
        ground = palette.ALARM if astray else palette.METAL if scene.selected == full else ""
        scene.canvas.text(box.x + 2, box.y, words[: box.width - 5], palette.BRIGHT, on=ground)
        scene.spot(box, name, scene.next_step(name), key_at=(box.x, box.y))
        if control.sealed:
            tiles.seal(scene, name, box.right - 1, box.y)


FACE = ListedFace
