"""The two sections, the desks at their ends, and between them the block post's mast."""

from __future__ import annotations

from typing import Any

from logic.core.declarations import TrainSight
from logic.language.text import Text
from tui.faces import palette, tiles, track
from tui.faces.canvas import Box
from tui.faces.face import Face
from tui.faces.scene import Scene

STARTER, POST, HOME = 16, 42, 76  # the signals' columns
POINTS, CROSSINGS = 45, 53
LAMPS, HANDLES = 5, 10  # the rows of tiles
DEVICE = {"off": 0, "applied": 90}
YELLOW, WHITE = palette.LIGHT["yellow"], palette.PAINT["white"]


class PbiFace(Face):
    @property
    def layout(self) -> Any:
        """The installation's own `Layout`, which only the catalogue may import."""
        pbi: Any = self.installation
        return pbi.layout

    @property
    def pages(self) -> dict[str, Text]:
        return {"b": Text("PBI", "PBI")}

    def draw(self, scene: Scene, page: str) -> None:
        self._diagram(scene)
        self._desk(scene, "a", 0, "a.starter")
        self._lineside(scene)
        self._desk(scene, "b", 56, "b.home")

    def _diagram(self, scene: Scene) -> None:
        canvas, layout = scene.canvas, self.layout
        rail = canvas.box(0, 2, 80, 1)
        track.rails(scene, 0, rail.right, rail.y)
        for end, left, right in (("a", STARTER, POST), ("b", POST, HOME)):
            if scene.value(f"{end}.occupied") == "on":
                red = palette.LIGHT["red"]
                track.rails(scene, canvas.column(left), canvas.column(right), rail.y, red)
        canvas.text(1, 0, f"A {layout.name('a')}", palette.BRIGHT, bold=True)
        name = f"B {layout.name('b')}"
        canvas.text(rail.right - len(name), 0, name, palette.BRIGHT, bold=True)
        which = scene.say(f"{layout.track.en} track", f"bin. {layout.track.it}")
        title = f"PBI {layout.number}, {which}"
        canvas.centred(canvas.box(28, 0, 24, 1), 0, title, palette.BRIGHT)
        tall = max(rail.y - 1, 1) - (rail.y > 2 and rail.y % 2)
        for signal, at in (
            ("a.starter-signal", STARTER),
            ("signal", POST),
            ("b.home-signal", HOME),
        ):
            x = canvas.column(at)
            canvas.text(x, rail.y, "╬", palette.LIGHT["blue"])
            track.signal(scene, signal, Box(0, rail.y - tall, x + 1, tall))
        self._protected(scene, rail.y)
        self._trains(scene, rail.y)

    def _protected(self, scene: Scene, y: int) -> None:
        """What lies beyond the signal, with the crossings' own plates (§2.6)."""
        canvas, layout = scene.canvas, self.layout
        if layout.points:
            canvas.text(canvas.column(POINTS), y, "╦", palette.BRIGHT)
            canvas.text(canvas.column(POINTS), y + 1, "╚═", palette.RAIL)
        if layout.crossings_announced:
            words = f"PL {layout.crossings}"
            canvas.text(canvas.column(48), y + 1, words, palette.SOCKET, on=YELLOW, bold=True)
        for passed in range(layout.crossings):
            x = canvas.column(CROSSINGS + 1 + 5 * passed)
            canvas.text(x + 1, y, "╪", palette.BRIGHT)
            canvas.text(x, y + 1, f"PL{layout.crossings - passed}", palette.SOCKET, on=WHITE)
        if layout.rockfall:
            canvas.text(canvas.column(74), y + 1, scene.say("rocks", "massi"), palette.DIM)

    def _trains(self, scene: Scene, y: int) -> None:
        waiting = [train for train in scene.trains if train.kind == "waiting"]
        running = [train for train in scene.trains if train.kind != "waiting"]
        for train in (*waiting[:1], *reversed(running)):
            track.train(scene, scene.canvas.column(_nose(train)), y, train.number)
        if len(waiting) > 1:
            more = scene.say("more waiting", "in attesa")
            scene.canvas.text(1, y + 1, f"+{len(waiting) - 1} {more}", palette.DIM)
        if stood := int(scene.gauge("stood")):
            clock = "20:00+" if stood >= 20 * 60 else f"{stood // 60}:{stood % 60:02}"
            words = f"{scene.say('stopped', 'fermo da')} {clock}"
            scene.canvas.text(scene.canvas.column(POST) - len(words), y + 1, words, palette.BRASS)

    def _desk(self, scene: Scene, end: str, x: int, lever: str) -> None:
        box = scene.canvas.box
        who = "A.G." if self.layout.switched_out(end) else "DM"
        tiles.desk(scene, box(x, 4, 24, 12), end, f"{end.upper()}: {who} {self.layout.name(end)}")
        tiles.lamp(scene, f"{end}.free", box(x + 1, LAMPS, 13, 5))
        tiles.lamp(scene, f"{end}.occupied", box(x + 14, LAMPS, 9, 5))
        tiles.lever(scene, lever, box(x + 1, HANDLES, 13, 5), palette.LIGHT["red"])
        tiles.sealed_key(scene, f"{end}.tl-bca", box(x + 14, HANDLES, 9, 5))

    def _lineside(self, scene: Scene) -> None:
        box = scene.canvas.box
        self._mast(scene, box(24, 4, 17, 12))
        tiles.desk(scene, box(41, 4, 15, 12), "maintainer", "A.M.")
        for device, row in (("crossings-device", LAMPS), ("points-device", HANDLES)):
            if device in self.installation.controls:
                tiles.rotary(scene, device, box(42, row, 13, 5), DEVICE)

    def _mast(self, scene: Scene, box: Box) -> None:
        """§2.2, §2.3 and §2.6, from the top: the light, the letter A, Ns, the post's number."""
        canvas = scene.canvas
        ns, *number = self.layout.plates
        tall = box.height // 4 | 1
        canvas.fill(Box(box.centre, box.y, 1, box.height - 2), palette.EDGE)
        head = box._replace(height=tall).square()
        canvas.disc(head, palette.LIGHT[scene.light("signal") or "red"])
        letter = Box(box.centre - tall, head.bottom + 1, 2 * tall + 1, tall)
        _letter_a(scene, letter)
        canvas.centred(box, letter.bottom + 1, ns.center(7), palette.SOCKET, on=YELLOW, bold=True)
        for y, words in enumerate(number, start=letter.bottom + 2):
            canvas.centred(box, y, words.center(len(number[0]) + 2), palette.SOCKET, on=WHITE)
        canvas.centred(box, box.bottom - 1, scene.word("signal"), palette.BRIGHT)
        canvas.centred(box, box.bottom, f"A {scene.word('letter-a')}", palette.BRIGHT)


def _letter_a(scene: Scene, box: Box) -> None:
    canvas, lit = scene.canvas, scene.light("letter-a")
    colour = palette.LIGHT["white"] if lit else palette.LENS["white"]
    canvas.fill(box, palette.SOCKET)
    if box.height < 5:
        canvas.frame(box, palette.EDGE)
        canvas.centred(box, box.middle, "A" if lit else "·", colour, bold=True)
        return
    top, foot, half = 2 * box.y + 1, 2 * box.bottom, box.width // 2 - 2
    bar = top + (foot - top) * 2 // 3
    for side in (-half, half):
        canvas.line((box.centre, top), (box.centre + side, foot), colour)
    canvas.line((box.centre - half * 2 // 3, bar), (box.centre + half * 2 // 3, bar), colour)


def _nose(train: TrainSight) -> float:
    """A train waits just short of each signal."""
    if train.kind == "waiting":
        return STARTER - 1
    if train.origin == "a":
        return STARTER + 1 + (POST - STARTER - 2) * 2 * train.progress
    return POST + 1 + (HOME - POST - 2) * (2 * train.progress - 1)


FACE = PbiFace
