"""The block section, and the desks at its two ends."""

from __future__ import annotations

from logic.core.declarations import TrainSight
from logic.language.text import Text
from tui.faces import palette, tiles, track
from tui.faces.canvas import Box
from tui.faces.face import Face
from tui.faces.scene import Scene

# Both handles point down at rest. Mr turns clockwise and Mc anticlockwise, 120° a step.
MR = {"normal": 180, "request": 300}
MC = {"normal": 180, "consent": 60, "blocked": 300}
TREADLES = {"a": 22, "b": 57}
LAMPS, HANDLES = 5, 10  # the rows of tiles
WINDOW_WORDS = {
    "red": Text("red", "rosso"),
    "green": Text("green", "verde"),
    "white": Text("white", "bianco"),
}


class DeacFace(Face):
    @property
    def single(self) -> bool:
        return self.installation.options["track"] == "single"

    @property
    def pages(self) -> dict[str, Text]:
        if self.single:
            return {end: Text(f"DEAC {end.upper()}", f"DEAC {end.upper()}") for end in "ba"}
        return {"b": Text("DEAC", "DEAC")}

    def new_train(self, number: int, page: str) -> str:
        return f"{super().new_train(number, page)} from={'a' if page == 'b' else 'b'}"

    def draw(self, scene: Scene, page: str) -> None:
        self._diagram(scene)
        if self.single:
            _desk(scene, page, 0, 80)
            _sending(scene, page, 1)
            _receiving(scene, page, 24)
        else:
            _desk(scene, "a", 0, 24)
            _desk(scene, "b", 23, 57)
            edge = scene.canvas.box(23, 4, 1, 12)
            scene.canvas.text(edge.x, edge.y, "┬", palette.EDGE)
            scene.canvas.text(edge.x, edge.bottom, "┴", palette.EDGE)
            _sending(scene, "a", 1)
            tiles.lamp(scene, "a.blue", scene.canvas.box(10, LAMPS, 13, 5))
            _receiving(scene, "b", 24)

    def _diagram(self, scene: Scene) -> None:
        canvas, options = scene.canvas, self.installation.options
        rail = canvas.box(0, 2, 80, 1)
        under = rail.y + 1
        track.rails(scene, 0, rail.right, rail.y)
        canvas.text(1, 0, f"A {options['a-name']}", palette.BRIGHT, bold=True)
        name = f"B {options['b-name']}"
        canvas.text(rail.right - len(name), 0, name, palette.BRIGHT, bold=True)
        for x in map(canvas.column, TREADLES.values()):
            canvas.text(x, rail.y, "╬", palette.LIGHT["blue"])
            if not self.single:
                canvas.centred(
                    Box(x - 6, 0, 13, 1), under, scene.say("treadle", "pedale"), palette.DIM
                )
        tall = max(rail.y - 1, 1) - (rail.y > 2 and rail.y % 2)
        above = Box(0, rail.y - tall, 0, tall)
        track.signal(scene, "a.starter-signal", above._replace(width=canvas.box(0, 0, 21, 1).width))
        track.signal(scene, "b.home-signal", above._replace(width=canvas.box(0, 0, 56, 1).width))
        if self.single:
            for name, column in (("a.home-signal", 24), ("b.starter-signal", 59)):
                height = min(tall, canvas.box(0, 3, 1, 1).bottom - rail.y)
                box = Box(canvas.column(column), under, 1, height)
                track.signal(scene, name, box, eastbound=False)
        for train in reversed(scene.trains):
            _train(scene, train, rail.y)


def _train(scene: Scene, train: TrainSight, y: int) -> None:
    # In columns from the end that it left. A train waits short of each signal.
    column = {"waiting": 17, "shunt": 33}.get(train.kind, 23 + 30 * train.progress)
    eastbound = train.origin == "a"
    nose = scene.canvas.column(column if eastbound else 79 - column)
    words = {
        "wagons": scene.say("wagons", "carri"),
        "shunt": scene.say("shunt", "manovra"),
        "trolley": scene.say("trolley", "carrello"),
    }
    colour = palette.ALARM if train.kind == "wagons" else palette.BRASS
    label = words.get(train.kind, train.number)
    track.train(scene, nose, y, label, eastbound=eastbound, colour=colour)


def _desk(scene: Scene, end: str, x: int, width: int) -> None:
    box = scene.canvas.box(x, 4, width, 12)
    if not x and width < 80:  # its right edge is the next desk's left one
        box = box._replace(width=scene.canvas.box(0, 0, width - 1, 1).width + 1)
    name = scene.installation.options[f"{end}-name"]
    tiles.desk(scene, box, end, f"{end.upper()} {name}")
    tiles.bell(scene, f"{end}.bell", box.right - 1, box.y)


def _window(scene: Scene, name: str, box: Box, shows: str = "") -> None:
    """A block instrument's window: a painted disc, so never dark."""
    colour, _, bar = (shows or scene.value(name)).partition("-")
    room = tiles.labelled(scene, name, box, WINDOW_WORDS[colour].say(scene.language)).square()
    pane = room.inset(sides=1 + room.width // 8)
    scene.canvas.fill(pane, palette.PAINT[colour])
    if bar:
        scene.canvas.text(pane.x, pane.middle, "■" * pane.width, palette.SOCKET)


def _push(scene: Scene, handle: str) -> str:
    return f"{handle}-push" if f"{handle}-push" in scene.installation.controls else ""


def _sending(scene: Scene, end: str, x: int) -> None:
    box = scene.canvas.box
    _window(scene, f"{end}.a1", box(x, LAMPS, 9, 5))
    tiles.rotary(scene, f"{end}.mr", box(x, HANDLES, 9, 5), MR, button=_push(scene, f"{end}.mr"))
    tiles.lever(scene, f"{end}.starter", box(x + 9, HANDLES, 13, 5), palette.LIGHT["red"])


def _receiving(scene: Scene, end: str, x: int) -> None:
    box = scene.canvas.box
    _window(scene, f"{end}.a2", box(x, LAMPS, 8, 5))
    colour = "green" if scene.value(f"{end}.released") == "on" else "red"
    _window(scene, f"{end}.released", box(x + 8, LAMPS, 8, 5), colour)
    tiles.lamp(scene, f"{end}.blue", box(x + 16, LAMPS, 11, 5))
    tiles.lamp(scene, f"{end}.white", box(x + 30, LAMPS, 25, 5))
    tiles.rotary(scene, f"{end}.mc", box(x, HANDLES, 8, 5), MC, button=_push(scene, f"{end}.mc"))
    tiles.lever(scene, f"{end}.home", box(x + 8, HANDLES, 13, 5), palette.LIGHT["red"])
    tiles.sealed_key(scene, f"{end}.tla", box(x + 21, HANDLES, 8, 5))
    tiles.sealed_key(scene, f"{end}.t1", box(x + 29, HANDLES, 8, 5))
    tiles.sealed_key(scene, f"{end}.tex", box(x + 37, HANDLES, 9, 5))
    _tex_key(scene, f"{end}.tex-key", box(x + 46, HANDLES, 9, 5))


def _tex_key(scene: Scene, name: str, box: Box) -> None:
    room = tiles.labelled(scene, name, box).square()
    if scene.value(name) == "in":
        scene.canvas.centred(room, room.middle, "[═O", palette.BRASS, bold=True)
    else:
        scene.canvas.centred(room, room.middle, "[  ", palette.DIM)
        tiles.loose_key(scene, room.inset(top=room.height - 1))
    scene.spot(box, name, scene.next_step(name), key_at=(room.x, room.y))


FACE = DeacFace
