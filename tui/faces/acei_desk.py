"""The ACEI's desk: four route buttons and two sealed keys to each end, and the command key."""

from __future__ import annotations

from tui.faces import palette, tiles
from tui.faces.canvas import Box, stretch
from tui.faces.scene import Scene

TOP = 7
KEY = "command-key"
# Where each button's plate is: arrivals above, departures below.
BUTTONS = {
    "west-i": (2, 1),
    "west-ii": (11, 1),
    "i-west": (2, 5),
    "ii-west": (11, 5),
    "east-i": (61, 1),
    "east-ii": (70, 1),
    "i-east": (61, 5),
    "ii-east": (70, 5),
}
SEALED = {"west.tz": (20, 1), "west.tl": (20, 5), "east.tz": (52, 1), "east.tl": (52, 5)}


def draw(scene: Scene) -> None:
    desk = scene.canvas.box(0, TOP, 80, 9)
    tiles.desk(scene, desk, "assistant")
    if scene.gauge("incaricato"):
        duty = " Apposito Incaricato "
        scene.canvas.centred(desk, desk.y, duty, palette.SOCKET, on=palette.BRASS, bold=True)
    for route, place in BUTTONS.items():
        _button(scene, route, *place)
    for route, (x, row) in BUTTONS.items():
        _control(
            scene, f"{route}.cancel", _under(_cell(scene, x, row), 2), scene.say("pull", "estrai")
        )
    _command_key(scene)
    for name, (x, row) in SEALED.items():
        _sealed_key(scene, name, x, row)


def _cell(scene: Scene, x: int, row: int, width: int = 8) -> Box:
    """Rows of the grid differ in height when it is stretched, but these do not."""
    height = max(int(2 * stretch(scene.canvas.height)) - 1, 1)
    return scene.canvas.box(x, TOP + row, width, 1)._replace(height=height - 1 + height % 2)


def _under(plate: Box, lines: int) -> Box:
    return plate._replace(y=plate.bottom + lines, height=1)


def _control(scene: Scene, name: str, box: Box, word: str, step: str = "") -> None:
    """One line: its key, then a word for what it does."""
    full, y = scene.full(name), box.middle
    resting = scene.value(name) == scene.installation.controls[name].rest
    colour = palette.DIM if resting or step else palette.BRIGHT
    ground = palette.METAL if scene.selected == full else ""
    if full in scene.snapshot.unknown:
        word, colour, ground = "???", palette.SOCKET, palette.BRASS
    elif full in scene.snapshot.mismatches:
        word, colour, ground = f"!{word}", palette.BRIGHT, palette.ALARM
    elif not resting and not step:
        word = scene.word(name)
    scene.canvas.text(box.x + 1 + (len(word) < box.width - 1), y, word, colour, on=ground)
    scene.spot(box, name, step or scene.next_step(name), key_at=(box.x, y))


def _plate(scene: Scene, box: Box, words: str, light: str | None) -> None:
    ground = palette.LIGHT[light] if light else palette.METAL
    scene.canvas.fill(box, ground)
    ink = palette.SOCKET if light else palette.BRIGHT
    scene.canvas.centred(box, box.middle, words, ink, bold=True)


def _button(scene: Scene, route: str, x: int, row: int) -> None:
    name, plate, light = f"{route}.push", _cell(scene, x, row), scene.light(f"{route}.lamp")
    _plate(scene, plate, f"{'●' if light else '·'} {scene.legend(name)}", light)
    scene.spot(plate, name, scene.next_step(name))
    _control(scene, name, _under(plate, 1), scene.say("push", "premi"))


def _sealed_key(scene: Scene, name: str, x: int, row: int) -> None:
    plate = _cell(scene, x, row)
    _plate(scene, plate._replace(width=plate.width - 3), scene.legend(name), None)
    tiles.seal(scene, name, plate.right, plate.middle)
    _control(scene, name, _under(plate, 1), scene.say("turn", "ruota"))
    use = (
        scene.say("call on", "chiamata") if name.endswith("tz") else scene.say("release", "libera")
    )
    scene.canvas.text(plate.x, plate.bottom + 2, use, palette.DIM)


def _command_key(scene: Scene) -> None:
    canvas, title = scene.canvas, _cell(scene, 30, 4, 20)._replace(height=1)
    _plate(scene, _cell(scene, 32, 1, 16), scene.word("regime"), scene.light("regime"))
    canvas.centred(title, title.middle, scene.legend(KEY), palette.ENGRAVED, bold=True)
    for row, (place, word) in enumerate(scene.installation.controls[KEY].values.items(), start=1):
        box = _under(title, row)
        _control(scene, KEY, box, word.say(scene.language), f"set {scene.full(KEY)} {place}")
        if scene.value(KEY) == place:
            tiles.loose_key(scene, Box(box.x + 16, box.middle, 4, 1))
