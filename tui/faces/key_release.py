"""The points, the regulator's two switches, and the unit and machine that the crew works."""

from __future__ import annotations

from logic.language.text import Text
from tui.faces import palette, tiles, track
from tui.faces.canvas import Box
from tui.faces.face import Face
from tui.faces.scene import Scene

MARKER, TOE, HEEL, END = 12, 17, 27, 50  # columns of the diagram
ARROWS = {"normal": "──>", "between": "- ? -", "reverse": "─/"}


class KeyReleaseFace(Face):
    @property
    def pages(self) -> dict[str, Text]:
        return {"crew": Text("Points", "Deviatoio")}

    def draw(self, scene: Scene, page: str) -> None:
        box = scene.canvas.box
        _diagram(scene)
        tiles.desk(scene, box(0, 5, 23, 11), "regulator", scene.say("Regulator", "Regolatore"))
        tiles.lever(scene, "route", box(1, 6, 11, 6), palette.LIGHT["blue"], legend_rows=2)
        tiles.lever(scene, "consent", box(12, 6, 10, 6), palette.LIGHT["green"], legend_rows=2)
        title = scene.say(
            "Crew: key-release unit and point machine",
            "Agente treno: unità bloccabile e cassa di manovra",
        )
        tiles.desk(scene, box(23, 5, 57, 11), "crew", title)
        _cover(scene, box(24, 6, 10, 6))
        tiles.lamp(scene, "white", box(34, 6, 12, 6), legend_rows=2)
        _release_key(scene, box(46, 6, 12, 6))
        _key(scene)
        _crank(scene, box(58, 6, 21, 6))
        if "machine" in scene.installation.controls:
            _choice_of_machine(scene, box(52, 4, 12, 1))


def _diagram(scene: Scene) -> None:
    canvas, options = scene.canvas, scene.installation.options
    main, loop = canvas.box(0, 3, 1, 1).y, canvas.box(0, 1, 1, 1).y
    marker, toe, heel, end = map(canvas.column, (MARKER, TOE, HEEL, END))
    crossover = options["layout"] == "crossover"
    far_heel, far_toe = heel + (heel - toe) // 2, heel + 3 * (heel - toe) // 2
    y, top = 2 * main, 2 * loop
    rise = (y - top) * 2 / 5  # of the diverging road, at the heel of the blades

    canvas.line((0, y), (toe, y), palette.RAIL)
    canvas.line((heel + 2, y), (end, y), palette.RAIL)
    if crossover:
        canvas.line((0, top), (far_heel - 2, top), palette.RAIL)
        canvas.line((heel + 2, y - rise), (far_heel - 2, top + rise), palette.RAIL)
        canvas.line((far_toe, top), (end, top), palette.RAIL)
        blades = (far_heel, top + rise * _thrown(scene, "turns-2"))
        canvas.line((far_toe, top), blades, palette.BRIGHT)
    else:
        canvas.line((heel + 2, y - rise), (far_toe, top), palette.RAIL)
        canvas.line((far_toe, top), (end, top), palette.RAIL)
    canvas.line((toe, y), (heel, y - rise * _thrown(scene, "turns")), palette.BRIGHT)
    canvas.text(marker - 5, main + 1, scene.say("marker", "picchetto") + " ", palette.DIM)
    canvas.text(marker - 1, main, "┬", palette.BRIGHT)
    canvas.text(
        toe + 4, main + 1, scene.say("points ", "deviatoio ") + options["number"], palette.BRIGHT
    )
    for train in scene.trains:
        if train.kind != "leaving":
            track.train(scene, round((toe - 2) * train.progress), main, train.number)
        else:
            nose = round(toe + (end - toe) * train.progress)
            diverging = _thrown(scene, "turns") > 0.5 and nose > heel
            track.train(scene, nose, loop if diverging else main, "")
    _lineside(scene, crossover=crossover)


def _thrown(scene: Scene, gauge: str) -> float:
    return scene.gauge(gauge) / int(scene.installation.options["turns"])


def _lineside(scene: Scene, *, crossover: bool) -> None:
    canvas, shown = scene.canvas, scene.installation.indications
    if "blue" in shown:
        tiles.lamp(scene, "blue", canvas.box(64, 0, 16, 5))
    names = [name for name in ("indicator", "indicator-2", "blades") if name in shown]
    box = canvas.box(52, 0, 12 if "blue" in shown else 24, 5)
    room = tiles.labelled(scene, names[0], box, " " if crossover else "").square()
    for index, name in enumerate(names):
        colour = palette.LIGHT[scene.light(name) or "red"]
        if crossover:
            words = f"{index + 1} {scene.word(name)}".ljust(box.width)
            canvas.text(box.x, room.y + index * (room.height - 1), words, palette.SOCKET, on=colour)
        else:
            canvas.fill(room, colour)
            canvas.centred(room, room.middle, ARROWS[scene.value(name)], palette.SOCKET, bold=True)


def _cover(scene: Scene, box: Box) -> None:
    room = tiles.labelled(scene, "cover", box, legend_rows=2).square()
    closed = scene.value("cover") == "closed"
    scene.canvas.fill(room, palette.EDGE if closed else palette.SOCKET)
    if closed:
        scene.canvas.text(room.centre, room.middle, "■", palette.SOCKET)
    else:
        scene.canvas.fill(Box(room.right, room.y, 1, room.height), palette.EDGE)
    scene.spot(box, "cover", scene.next_step("cover"), key_at=(room.x - 1, room.y))


def _release_key(scene: Scene, box: Box) -> None:
    tiles.sealed_key(scene, "release", box, legend_rows=2)
    if scene.value("cover") == "closed":  # the crew finds out about the seal only on opening it
        seal = scene.spots[-1].box
        scene.canvas.text(seal.x, seal.y, "??", palette.DIM, on=palette.SOCKET)


def _key(scene: Scene) -> None:
    """The four places where the key can be, in the order in which it travels."""
    canvas, full = scene.canvas, scene.full("key")
    places = scene.installation.controls["key"].values
    columns = ((24, 15), (39, 11), (50, 18), (68, 11))
    for (place, word), (x, width) in zip(places.items(), columns, strict=True):
        box, here = canvas.box(x, 12, width, 3), scene.value("key") == place
        astray = full in scene.snapshot.mismatches or full in scene.snapshot.unknown
        canvas.frame(box, (palette.ALARM if astray else palette.BRASS) if here else palette.METAL)
        canvas.text(
            box.x + 2,
            box.y,
            f" {word.say(scene.language)}",
            palette.BRIGHT if here else palette.DIM,
        )
        if here:
            tiles.loose_key(scene, box.inset(sides=1), scene.installation.options["number"])
        if here and place == "unit":
            free = scene.value("lock") == "on"
            state = scene.say(" free ", " libera ") if free else scene.say(" locked ", " bloccata ")
            canvas.centred(box, box.bottom, state, palette.LIGHT["green"] if free else palette.DIM)
        scene.spot(box, "key", f"set {full} {place}", key_at=(box.x + 1, box.y))


def _crank(scene: Scene, box: Box) -> None:
    canvas, options = scene.canvas, scene.installation.options
    second = "machine" in scene.installation.controls and scene.value("machine") == "second"
    turns = scene.gauge("turns-2" if second else "turns")
    count = scene.say("{:.3g} of {} turns", "{:.3g} giri su {}").format(turns, options["turns"])
    dial = tiles.labelled(scene, "crank", box, count, legend_rows=2).square()
    canvas.disc(dial, palette.SOCKET)
    tiles.arm(
        scene, dial, 360 * turns * (-1 if options["near"] == "normal" else 1) % 360, palette.BRIGHT
    )
    half = box.width // 2
    sides = (
        ("ccw", scene.say("ccw", "antior."), box.x, box.x, dial.x),
        ("cw", scene.say("cw", "orario"), box.x + half, dial.right + 1, box.right + 1),
    )
    for way, word, x, left, right in sides:
        side = Box(x, dial.y, half, dial.height)
        label = Box(left, dial.y, right - left, dial.height)
        canvas.centred(label, dial.middle, word, palette.ENGRAVED)
        scene.spot(side, "crank", f"turn {scene.full('crank')} {way} 1", (label.centre, dial.y))


def _choice_of_machine(scene: Scene, box: Box) -> None:
    words = f" {scene.legend('machine')} {1 if scene.value('machine') == 'first' else 2}"
    scene.canvas.text(box.x + 1, box.y, words, palette.BRIGHT)
    scene.spot(box, "machine", scene.next_step("machine"), key_at=(box.x, box.y))


FACE = KeyReleaseFace
