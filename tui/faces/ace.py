"""The illuminated diagram, and under it the six levers with their sealed keys."""

from __future__ import annotations

from typing import NamedTuple

from logic.ace.equipment.layout import CROSSING_KM, REMOTE
from logic.core.declarations import TrainSight
from logic.language.text import Text
from tui.faces import ace_frame, palette, tiles, track
from tui.faces.canvas import Box
from tui.faces.face import Face
from tui.faces.scene import Scene

LOOP, MAIN = 1, 3  # the rows of the two tracks


class Stretch(NamedTuple):
    left: int
    right: int
    row: int = MAIN


TRACKS = {
    "west": Stretch(0, 9),
    "cdb-10": Stretch(10, 19),
    "cdb-11": Stretch(20, 29),
    "cdb-i": Stretch(30, 49),
    "cdb-ii": Stretch(30, 49, LOOP),
    "cdb-12": Stretch(50, 59),
    "cdb-13": Stretch(60, 69),
    "east": Stretch(70, 79),
}


class AceFace(Face):
    @property
    def pages(self) -> dict[str, Text]:
        return {"cabin": Text("ACE", "ACE")}

    def new_train(self, number: int, page: str) -> str:
        """Every other train takes the loop, so that the points are worked."""
        return f"{super().new_train(number, page)} to={'ii' if number // 2 % 2 else 'i'}"

    def draw(self, scene: Scene, page: str) -> None:
        for name in TRACKS:
            _track(scene, name)
        _legs(scene)
        _signals(scene)
        _crossing(scene)
        for train in reversed(scene.trains):
            _train(scene, train)
        ace_frame.draw(scene)
        bell = scene.canvas.box(0, 0, 20, 1)
        ace_frame.key(scene, "tt", bell._replace(x=1, width=8, height=1), "Tt", press=True)
        tiles.bell(scene, "alarm", 19, 0)


def _box(scene: Scene, name: str) -> Box:
    left, right, row = TRACKS[name]
    box = scene.canvas.box(left, row, right - left + 1, 1)
    return box._replace(y=box.middle, height=1)


def _light(scene: Scene, name: str) -> tuple[str, str]:
    """A free circuit is a white strip. An occupied or failed one is dark, and drawn broken."""
    return ("■", palette.LIGHT["white"]) if scene.value(name) == "on" else ("-", palette.EDGE)


def _track(scene: Scene, name: str) -> None:
    canvas, box = scene.canvas, _box(scene, name)
    if name not in scene.installation.indications:
        track.rails(scene, box.x, box.right, box.y)
        return
    stroke, colour = _light(scene, name)
    canvas.text(box.x, box.y, f" {stroke * (box.width - 1)}", colour)
    number = name.removeprefix("cdb-").upper()
    if TRACKS[name].right - TRACKS[name].left > 10:
        canvas.text(box.x + 1, box.y - 1, number, palette.ENGRAVED, bold=True)
    else:
        label = f"{number} {scene.say('remote', 'dec.')}" if name in REMOTE else number
        canvas.centred(box, box.y + 1, label, palette.DIM)


def _legs(scene: Scene) -> None:
    """The diagram does not show how the points lie: their detection lamps do."""
    loop = _box(scene, "cdb-ii")
    for name, number, way in (("cdb-11", "1", 1), ("cdb-12", "2", -1)):
        main, (stroke, colour) = _box(scene, name), _light(scene, name)
        top = loop.x - 1 if way > 0 else loop.right + 2
        scene.canvas.text(
            top - (way < 0), loop.y, f"{stroke} " if way > 0 else f" {stroke}", colour
        )
        for rise, y in enumerate(range(loop.y + 1, main.y), start=1):
            scene.canvas.text(top - way * rise, y, "/" if way > 0 else "\\", colour, bold=True)
        toe = top - way * (main.y - loop.y + 1)
        scene.canvas.text(toe, main.y - 1, number, palette.ENGRAVED, bold=True)


def _signals(scene: Scene) -> None:
    for name, behind in (("starter.signal-i", "cdb-i"), ("starter.signal-ii", "cdb-ii")):
        box = _box(scene, behind)
        track.signal(scene, name, box._replace(y=box.y - 1))
    west, east = _box(scene, "west"), _box(scene, "east")
    for name, x, mast, y in (
        ("home.signal", west.right, -2, west.y - 1),
        ("consent.signal", east.x, 1, east.y + 1),
    ):
        colour, word = palette.LIGHT[scene.light(name) or "red"], scene.word(name)
        scene.canvas.text(x, y, "●", colour, bold=True)
        scene.canvas.text(x + mast, y, "├─" if mast < 0 else "─┤", palette.RAIL)
        # There is no room before these two for the longest aspect, so it may be cut short.
        word = word.removeprefix("via ") if west.width < 16 else word
        word = word if len(word) < west.width - 3 else f"{word[:5]}."
        scene.canvas.text(x - 3 - len(word) if mast < 0 else x + 4, y, word, colour, bold=True)


def _crossing(scene: Scene) -> None:
    box, barriers = _box(scene, "cdb-13"), scene.value("crossing.barriers")
    colour = palette.LIGHT.get(scene.light("crossing.barriers") or "", palette.EDGE)
    bar = {"closed": "├───┤", "open": "│   │", "off": "? ? ?"}[barriers]
    scene.canvas.centred(box, box.y - 1, bar, colour, bold=True)
    wider = box._replace(x=box.x - 3, width=box.width + 6)
    scene.canvas.centred(wider, box.y - 2, f"P.L. km {CROSSING_KM}", palette.DIM)


def _train(scene: Scene, train: TrainSight) -> None:
    box, eastbound = _box(scene, train.origin), train.progress > 0
    label = scene.say("wagon", "carro") if train.kind == "wagons" else train.number
    words = f"{label} >" if eastbound else f"< {label}"
    colour = palette.ALARM if train.kind == "wagons" else palette.BRASS
    scene.canvas.centred(box, box.y, f" {words} ", palette.SOCKET, on=colour, bold=True)


FACE = AceFace
