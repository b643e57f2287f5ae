"""The parts of a track diagram."""

from __future__ import annotations

from tui.faces import palette
from tui.faces.canvas import Box
from tui.faces.scene import Scene


def rails(scene: Scene, left: int, right: int, y: int, colour: str = palette.RAIL) -> None:
    scene.canvas.text(left, y, "═" * (right - left + 1), colour)


def signal(scene: Scene, name: str, box: Box, *, eastbound: bool = True) -> None:
    """A main signal that fills the height of its box, with its aspect in words before it."""
    canvas, colour = scene.canvas, palette.LIGHT[scene.light(name) or "red"]
    width = 2 * box.height + 1 if box.height > 1 else 1
    head = Box(box.right - width + 1 if eastbound else box.x, box.y, width, box.height)
    if box.height > 1:
        canvas.disc(head, colour)
    else:
        canvas.text(head.x, head.y, "●", colour, bold=True)
    word, y = scene.word(name), head.middle
    canvas.text(
        head.x - 2 if eastbound else head.right + 1, y, "├─" if eastbound else "─┤", palette.RAIL
    )
    canvas.text(head.x - len(word) - 3 if eastbound else head.right + 4, y, word, colour, bold=True)


def train(
    scene: Scene,
    nose: int,
    y: int,
    label: str,
    *,
    eastbound: bool = True,
    colour: str = palette.BRASS,
) -> None:
    """A train on the rails of row `y`, with its front in column `nose`."""
    carriages = "■" * max(scene.canvas.width // 40, 2)
    words = f"{carriages} {label} >" if eastbound else f"< {label} {carriages}"
    left = nose - len(words) + 1 if eastbound else nose
    scene.canvas.text(left, y, words, palette.SOCKET, on=colour, bold=True)
