"""The ACE's frame: each lever in its colour and its slot, with its keys and lamps beside it."""

from __future__ import annotations

from typing import NamedTuple

from logic.language.text import Text
from tui.faces import palette, tiles
from tui.faces.canvas import Box
from tui.faces.scene import Scene

TOP, SLOT_ROWS = 5, 6


class Lever(NamedTuple):
    name: str
    x: int
    width: int
    paint: str
    ink: str
    keys: tuple[str, ...]
    lamp: str


_POINT_KEYS = ("tb", "tc", "tf", "breaker")
LEVERS = (
    Lever("p1", 1, 14, "#000000", palette.BRIGHT, _POINT_KEYS, "detection"),
    Lever("p2", 15, 14, "#000000", palette.BRIGHT, _POINT_KEYS, "detection"),
    Lever("crossing", 29, 12, palette.LIGHT["blue"], palette.SOCKET, ("unlock",), "barriers"),
    Lever("home", 41, 13, palette.PAINT["red"], palette.BRIGHT, ("tl",), "locked"),
    Lever("starter", 54, 13, palette.PAINT["red"], palette.BRIGHT, ("tl",), "locked"),
    Lever("consent", 67, 12, palette.PAINT["green"], palette.SOCKET, ("tb", "tl"), "locked"),
)
# The stops' names, cut to the width of a lever.
STOPS = {
    "check-n": Text("check N", "circuiti N"),
    "check-r": Text("check R", "circuiti R"),
    "wait-n": Text("wait N", "attesa N"),
    "wait-r": Text("wait R", "attesa R"),
    "wait-open": Text("wait open", "attesa ap."),
    "wait-closed": Text("wait closed", "attesa ch."),
    "wait-i": Text("wait I", "attesa I"),
    "wait-ii": Text("wait II", "attesa II"),
    "check": Text("check", "circuiti"),
    "wait": Text("wait", "attesa"),
    "given": Text("given", "concesso"),
}
HAND = {
    "closed": Text("shut", "chiuso"),
    "open": Text("open", "aperto"),
    "engaged": Text("lever", "leva"),
}


def draw(scene: Scene) -> None:
    tiles.desk(scene, scene.canvas.box(0, TOP, 80, 11), "cabin")
    for lever in LEVERS:
        _lever(scene, lever)
    for lever in LEVERS:
        _keys(scene, lever)


def _row(scene: Scene, lever: Lever, row: int, rows: int = 1) -> Box:
    return scene.canvas.box(lever.x, TOP + row, lever.width, rows)


def _slot_width(box: Box) -> int:
    return max((box.width // 5) | 1, 3)


def _lever(scene: Scene, lever: Lever) -> None:
    canvas, name = scene.canvas, f"{lever.name}.lever"
    plate = _row(scene, lever, 1)
    plate = plate._replace(width=plate.width - (lever is not LEVERS[-1]))
    canvas.fill(plate, lever.paint)
    canvas.centred(plate, plate.middle, scene.legend(name), lever.ink, bold=True)
    _lamp(scene, f"{lever.name}.{lever.lamp}", _row(scene, lever, 2))

    stops = list(scene.installation.controls[name].values)[::-1]  # the first is at the bottom
    here, room = stops.index(scene.value(name)), _row(scene, lever, 3, SLOT_ROWS)
    pitch = room.height // SLOT_ROWS
    length = pitch * len(stops)
    slot = Box(room.x + 1, room.bottom - length + 1, _slot_width(room), length)
    canvas.fill(slot, palette.METAL)
    for place in range(len(stops)):
        notch = Box(slot.x, slot.y + place * pitch, slot.width, pitch)
        if place == here:
            canvas.fill(notch, lever.paint)
            # Round brackets, since in a hint square ones mean a key to press.
            canvas.centred(notch, notch.middle, f"({scene.legend(name)[0]})", lever.ink, bold=True)
        else:
            canvas.centred(notch, notch.middle, "┼", palette.DIM)
    # A click above the knob moves it one stop up, and one below it one stop down.
    knob = slot.y + here * pitch
    above = Box(room.x, slot.y, slot.width + 1, max(knob - slot.y, 1))
    below = Box(room.x, min(knob + pitch, slot.bottom), slot.width + 1, 1)
    below = below._replace(height=slot.bottom - below.y + 1)
    for box, to, y in ((above, max(here - 1, 0), slot.y), (below, here + 1, slot.bottom)):
        step = f"set {scene.full(name)} {stops[min(to, len(stops) - 1)]}"
        scene.spot(box, name, step, key_at=(room.x, y))
    word = STOPS[stops[here]].say(scene.language) if stops[here] in STOPS else scene.word(name)
    foot = _row(scene, lever, 3 + SLOT_ROWS)
    _word(scene, name, foot.x + 1, foot.y, word)


def _word(scene: Scene, name: str, x: int, y: int, word: str) -> None:
    full = scene.full(name)
    if full in scene.snapshot.unknown:
        scene.canvas.text(x, y, "???", palette.SOCKET, on=palette.BRASS)
    elif full in scene.snapshot.mismatches:
        scene.canvas.text(x, y, f"!{word}", palette.BRIGHT, on=palette.ALARM, bold=True)
    else:
        resting = scene.value(name) == scene.installation.controls[name].rest
        ground = palette.METAL if scene.selected == full else ""
        scene.canvas.text(x, y, word, palette.DIM if resting else palette.BRIGHT, on=ground)


def _lamp(scene: Scene, name: str, box: Box) -> None:
    lit, word = scene.light(name), scene.word(name)
    colour = palette.LIGHT[lit] if lit else palette.EDGE
    scene.canvas.text(
        box.x + 1, box.middle, f"{'●' if lit else '·'} {word}", colour, bold=bool(lit)
    )


def _keys(scene: Scene, lever: Lever) -> None:
    def place(row: int) -> Box:
        """Level with a stop of the slot."""
        room = _row(scene, lever, 3, SLOT_ROWS)
        from_foot = SLOT_ROWS - row - (0 if "breaker" in lever.keys else 3)
        y, indent = room.bottom + 1 - from_foot * (room.height // SLOT_ROWS), _slot_width(room) + 2
        return Box(room.x + indent, y, room.width - indent, 1)

    for row, kind in enumerate(lever.keys):
        name, breaker = f"{lever.name}.{kind}", kind == "breaker"
        key(scene, name, place(row), "Int" if breaker else scene.legend(name)[:2], press=breaker)
    if "breaker" in lever.keys:
        if scene.light(f"{lever.name}.tripped"):
            box = place(3)
            scene.canvas.text(box.x + 5, box.y, "●", palette.LIGHT["red"], bold=True)
        _hand_gear(scene, f"{lever.name}.hand", place(4), place(5))


def key(scene: Scene, name: str, box: Box, label: str, *, press: bool = False) -> None:
    """A sealed key. Unless it is only pressed it stays held, so that a lever can be moved."""
    held = scene.value(name) != "rest"
    _word(scene, name, box.x + 2, box.y, f"{label}<" if held else label)
    step = f"set {scene.full(name)} {'rest' if held else 'turned'}"
    step = scene.next_step(name) if press else step
    scene.spot(box._replace(width=5), name, step, key_at=(box.x, box.y))
    tiles.seal(scene, name, box.x + min(box.width - 1, 7), box.y)


def _hand_gear(scene: Scene, name: str, title: Box, box: Box) -> None:
    stops = list(HAND)
    here = stops.index(scene.value(name))
    scene.canvas.text(title.x + 2, title.y, scene.say("hand", "mano"), palette.ENGRAVED)
    _word(scene, name, box.x + 2, box.y, HAND[stops[here]].say(scene.language))
    for x, to in ((box.x, max(here - 1, 0)), (box.x + 7, min(here + 1, len(stops) - 1))):
        half = Box(x if x == box.x else x - 3, title.y, 4, box.y - title.y + 1)
        scene.spot(half, name, f"set {scene.full(name)} {stops[to]}", key_at=(x, title.y))
