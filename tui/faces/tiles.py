"""The things on a desk, each with its legend above and its state in words below.

A tile needs five rows, or six if its legend takes two, and grows with its box.
"""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from math import cos, radians, sin

from tui.faces import palette
from tui.faces.canvas import Box
from tui.faces.scene import Scene

_ARMS = "│/─\\│/─\\"  # by eighths of a turn, clockwise from straight up


def desk(scene: Scene, box: Box, post: str, title: str = "") -> None:
    """A post's part of the desk, which says when it is playing itself."""
    canvas = scene.canvas
    canvas.fill(box, palette.STEEL)
    canvas.frame(box, palette.EDGE)
    title = title or scene.installation.posts[post].title.say(scene.language)
    canvas.text(box.x + 1, box.y, f" {title[: box.width - 4]} ", palette.BRIGHT, bold=True)
    if scene.full(post) in scene.snapshot.automatic:
        canvas.text(box.x + 1, box.bottom, scene.say(" plays itself ", " automatico "), palette.DIM)


def labelled(scene: Scene, name: str, box: Box, word: str = "", legend_rows: int = 1) -> Box:
    """Write an item's legend and state, and return the room between them."""
    canvas, full = scene.canvas, scene.full(name)
    ground = palette.METAL if scene.selected == full else ""
    lines = textwrap.wrap(scene.legend(name), box.width)[:legend_rows]
    for row, line in enumerate(lines, start=box.y + legend_rows - len(lines)):
        canvas.centred(box, row, line, palette.ENGRAVED, on=ground, bold=True)
    word = word or scene.word(name)
    # A large tile keeps a row clear below it, to stand apart from the next.
    box = box.inset(bottom=1 if box.height > 7 else 0)
    if full in scene.snapshot.unknown:
        canvas.centred(box, box.bottom, "? ? ?", palette.SOCKET, on=palette.BRASS)
    elif full in scene.snapshot.mismatches:
        canvas.centred(box, box.bottom, f"!{word}", palette.BRIGHT, on=palette.ALARM, bold=True)
    else:
        rest = next(iter(scene.installation.items[name].values), None)
        resting = scene.snapshot.values.get(full) == rest
        canvas.centred(box, box.bottom, word, palette.DIM if resting else palette.BRIGHT)
    return box.inset(top=legend_rows, bottom=1)


def lamp(scene: Scene, name: str, box: Box, legend_rows: int = 1) -> None:
    """A lens, lit or dark in its own colour."""
    lens = labelled(scene, name, box, legend_rows=legend_rows).square()
    colour = next(iter(scene.installation.indications[name].colours.values()))
    lit = scene.light(name)
    scene.canvas.disc(lens, palette.LIGHT[lit] if lit else palette.LENS[colour])


def arm(scene: Scene, dial: Box, degrees: float, colour: str) -> None:
    """A pointer from the middle of a dial, clockwise from straight up."""
    canvas, across, down = scene.canvas, sin(radians(degrees)), -cos(radians(degrees))
    if dial.height > 3:
        x, y = dial.centre, 2 * dial.middle + 0.5
        tip = (x + across * (dial.width // 2 - 1), y + down * (dial.height - 1.5))
        for shift in (0,) if abs(across) > 0.5 else (-1, 0, 1):
            canvas.line((x + shift, y), (tip[0] + shift, tip[1]), colour, thick=2)
        return
    eighth = round(degrees / 45) % 8
    dx, dy = round(sin(radians(45 * eighth))), -round(cos(radians(45 * eighth)))
    for reach in (1,) if dy else (1, 2):
        canvas.text(dial.centre + dx * reach, dial.middle + dy, _ARMS[eighth], colour, bold=True)
    canvas.text(dial.centre, dial.middle, "●", colour, bold=True)


def rotary(
    scene: Scene,
    name: str,
    box: Box,
    angles: Mapping[str, float],
    *,
    button: str = "",
    legend_rows: int = 1,
) -> None:
    """A handle, or a key with its lead seal. `button` is the push that a handle carries."""
    room = labelled(scene, name, box, legend_rows=legend_rows)
    dial = room.square()
    sealed = scene.installation.controls[name].sealed
    scene.canvas.disc(dial, palette.METAL if sealed else palette.SOCKET)
    arm(scene, dial, angles[scene.value(name)], palette.BRASS if sealed else palette.BRIGHT)
    scene.spot(box, name, scene.next_step(name), key_at=(dial.x, dial.y))
    if sealed:
        seal(scene, name, dial.right, dial.bottom)
    if button:
        hub = Box(dial.centre, dial.middle, 1, 1)
        if scene.value(button) == "pushed":
            scene.canvas.text(hub.x, hub.y, "■", palette.ALARM, bold=True)
        scene.spot(
            Box(dial.right, dial.y, 1, 1), button, scene.next_step(button), (dial.right, dial.y)
        )
        scene.spot(hub, button, scene.next_step(button))


def sealed_key(scene: Scene, name: str, box: Box, legend_rows: int = 1) -> None:
    """It stands upright at rest, and turns to the left."""
    rest, turned = scene.installation.controls[name].values
    rotary(scene, name, box, {rest: 0, turned: 270}, legend_rows=legend_rows)


def seal(scene: Scene, name: str, x: int, y: int) -> None:
    """A lead (Pb) on its string, or the cut string. It takes two cells, and ends at `x`."""
    if scene.value(f"{name}.seal") == "intact":
        scene.canvas.text(x - 1, y, "Pb", palette.SOCKET, on=palette.LEAD)
        step = f"unseal {scene.full(name)}"
    else:
        scene.canvas.text(x - 1, y, "~x", palette.ALARM, on=palette.SOCKET, bold=True)
        step = f"reseal {scene.full(name)} {scene.snapshot.next_seal}"
    scene.spot(Box(x - 1, y, 2, 1), name, step)


def lever(scene: Scene, name: str, box: Box, colour: str, legend_rows: int = 1) -> None:
    """A knob in a slot, with its first position at the bottom."""
    room = labelled(scene, name, box, legend_rows=legend_rows).square()
    positions = list(scene.installation.controls[name].values)
    along = positions.index(scene.value(name)) / (len(positions) - 1)
    thick = max(room.height // 3, 1)
    scene.canvas.fill(Box(room.centre - thick // 2, room.y, thick | 1, room.height), palette.SOCKET)
    top = room.y + round((room.height - thick) * (1 - along))
    scene.canvas.fill(Box(room.x + 1, top, room.width - 2, thick), colour)
    scene.spot(box, name, scene.next_step(name), key_at=(room.x - 1, room.y))


def loose_key(scene: Scene, box: Box, label: str = "") -> None:
    """A key lying flat."""
    words = f"O═{label}═╦╦" if label else "O═╦╦"
    scene.canvas.centred(box, box.middle, words, palette.BRASS, bold=True)


def bell(scene: Scene, name: str, x: int, y: int) -> None:
    """Seen only while it rings. It ends at `x`."""
    if scene.value(name) == "on":
        words = scene.say("(( bell ))", "(( drin ))")
        scene.canvas.text(x - len(words) + 1, y, words, palette.SOCKET, on=palette.BRASS, bold=True)
