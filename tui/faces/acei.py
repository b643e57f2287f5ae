"""The illuminated diagram, and under it the route buttons on either side of the command key."""

from __future__ import annotations

from typing import NamedTuple

from logic.core.declarations import TrainSight
from logic.language.text import Text
from tui.faces import acei_desk, palette, tiles, track
from tui.faces.canvas import Box
from tui.faces.face import Face
from tui.faces.scene import Scene

LOOP, MAIN = 1, 3  # the rows of the two tracks
TRACKS = {
    "west": (0, MAIN, 13),
    "cdb-11": (13, MAIN, 7),
    "cdb-i": (20, MAIN, 39),
    "cdb-ii": (20, LOOP, 39),
    "cdb-12": (59, MAIN, 7),
    "east": (67, MAIN, 13),
}
# No state by colour alone: each has its own stroke.
STROKES = {"off": "─", "route": "■", "occupied": "x"}


class DrawnEnd(NamedTuple):
    name: str
    points: str
    circuit: str
    inwards: int  # the way across the screen from this end to the platforms


ENDS = (DrawnEnd("west", "p1", "cdb-11", 1), DrawnEnd("east", "p2", "cdb-12", -1))


class AceiFace(Face):
    @property
    def pages(self) -> dict[str, Text]:
        return {"assistant": Text("ACEI", "ACEI")}

    def new_train(self, number: int, page: str) -> str:
        """From each end in turn, so that two in a row make a crossing."""
        return f"{super().new_train(number, page)} from={ENDS[number // 2 % 2].name}"

    def draw(self, scene: Scene, page: str) -> None:
        for name in TRACKS:
            _track(scene, name)
        for end in ENDS:
            _leg(scene, end)
            _starters(scene, end)
            _home(scene, end)
            _points(scene, end)
        for train in reversed(scene.trains):
            _train(scene, train)
        tiles.bell(scene, "approach-bell", _box(scene, "cdb-i").centre + 5, _row(scene, 5))
        acei_desk.draw(scene)


def _row(scene: Scene, row: int) -> int:
    return scene.canvas.box(0, row, 1, 1).middle


def _box(scene: Scene, name: str) -> Box:
    left, row, width = TRACKS[name]
    return scene.canvas.box(left, row, width, 1)._replace(y=_row(scene, row), height=1)


def _colour(scene: Scene, name: str) -> str:
    return palette.LIGHT.get(scene.light(name) or "", palette.EDGE)


def _at_edge(
    scene: Scene, end: DrawnEnd, y: int, words: str, colour: str, *, bold: bool = False
) -> None:
    x = 1 if end.inwards > 0 else scene.canvas.width - len(words) - 1
    scene.canvas.text(x, y, words, colour, bold=bold)


def _track(scene: Scene, name: str) -> None:
    canvas, box = scene.canvas, _box(scene, name)
    if name not in scene.installation.indications:
        track.rails(scene, box.x, box.right, box.y)
        return
    strip = STROKES[scene.value(name)] * (box.width - 1)
    canvas.text(box.x + 1, box.y, strip, _colour(scene, name))
    number = name.removeprefix("cdb-").upper()
    if number.isdecimal():
        canvas.centred(box, box.y + 1, number, palette.DIM)
    else:
        canvas.centred(box._replace(x=box.x + 1), box.y - 1, number, palette.ENGRAVED, bold=True)


def _leg(scene: Scene, end: DrawnEnd) -> None:
    """It shares the light of its track circuit while the points are detected reverse."""
    loop, main = _box(scene, "cdb-ii"), _box(scene, end.circuit)
    reverse = scene.value(f"{end.points}.detection") == "reverse"
    colour = _colour(scene, end.circuit) if reverse else palette.EDGE
    top, stroke = (loop.x, "/") if end.inwards > 0 else (loop.right + 1, "\\")
    for rise, y in enumerate(range(loop.y + 1, main.y), start=1):
        scene.canvas.text(top - end.inwards * rise, y, stroke, colour, bold=True)
    toe = top - end.inwards * (main.y - loop.y + 1)
    scene.canvas.text(toe, main.y - 1, end.points[1], palette.ENGRAVED, bold=True)


def _starters(scene: Scene, end: DrawnEnd) -> None:
    for berth in ("i", "ii"):
        box = _box(scene, f"cdb-{berth}")
        box = Box(box.x + 1, box.y - 1, box.width - 1, 1)
        track.signal(scene, f"{berth}-{end.name}.starter", box, eastbound=end.inwards < 0)


def _home(scene: Scene, end: DrawnEnd) -> None:
    """Under its head are the two white lights of the calling-on signal."""
    canvas, line, calling = scene.canvas, _box(scene, end.name), f"{end.name}.calling-on"
    home, head = f"{end.name}.home", line.right if end.inwards > 0 else line.x

    def lamps(y: int, lights: str, word: str, colour: str) -> None:
        words = f"{word} {lights}" if end.inwards > 0 else f"{lights} {word}"
        canvas.text(head - (len(words) - 1) * (end.inwards > 0), y, words, colour, bold=True)

    aspect = scene.word(home) if line.width > 16 else scene.word(home).removeprefix("via ")
    lamps(line.y - 2, "├─●" if end.inwards > 0 else "●─┤", aspect, _colour(scene, home))
    word = scene.say("call on", "chiamata") if scene.value(calling) != "off" else ""
    lamps(line.y - 1, "●●" if scene.light(calling) else "··", word, _colour(scene, calling))
    if scene.light(approach := f"{end.name}.approach"):
        words = scene.say("● approach", "● annuncio")
        _at_edge(scene, end, line.y + 1, words, _colour(scene, approach))


def _points(scene: Scene, end: DrawnEnd) -> None:
    lamp, y = f"{end.points}.detection", _row(scene, 5)
    words = f"{'●' if scene.light(lamp) else '·'} {scene.legend(lamp)}: {scene.word(lamp)}"
    colour = _colour(scene, lamp) if scene.light(lamp) else palette.ALARM
    _at_edge(scene, end, y, words, colour)
    tools = {"clamps": scene.say("clamp", "morsa"), "spacers": scene.say("spacer", "distanziatore")}
    fitted = [word for tool, word in tools.items() if scene.gauge(f"{end.points}.{tool}")]
    _at_edge(scene, end, y + 1, " + ".join(fitted), palette.BRASS, bold=True)


def _train(scene: Scene, train: TrainSight) -> None:
    box, wagon = _box(scene, train.origin), train.kind == "wagons"
    words = f"{train.number} >" if train.progress else f"< {train.number}"
    words = scene.say("wagon", "carro") if wagon else words
    colour = palette.ALARM if wagon else palette.BRASS
    scene.canvas.centred(box, box.y, f" {words} ", palette.SOCKET, on=colour, bold=True)


FACE = AceiFace
