"""The ACEI: its dark diagram, and each end's route buttons on either side of the command key."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment.layout import Desk, End
from logic.acei.installation import Acei
from logic.language.text import Text
from logic.station.layout import WEST
from wiring.drawing import acei_any_station, groups
from wiring.drawing.parts import Bell, KeyPlace, Label, Lamp, Legend, Part, Point, Stop
from wiring.drawing.plates import Kind, Plate, Rows
from wiring.drawing.scenery import Landmark, Reading, Scenery
from wiring.drawing.station import Levels, Span, Station
from wiring.station.library import built_in_stations
from wiring.station.reader import read_station

DESK = Desk(read_station(built_in_stations()["acei"], "acei"))
PLAN, ENDS = DESK.plan, DESK.homes
WIDTH, HEIGHT, ASSISTANT = 600, 150, "acei.assistant"
LEVELS = Levels(70, 36)
STATION = Station(
    "acei",
    PLAN,
    {
        "west": Span(10, 90),
        "cdb-11": Span(90, 196),
        "cdb-i": Span(196, 404),
        "cdb-ii": Span(196, 404, 1),
        "cdb-12": Span(404, 510),
        "east": Span(510, 590),
    },
)
TOOLS = {"clamps": Text("clamp", "morsa"), "spacers": Text("spacer", "distanziatore")}


def draw(acei: Acei) -> Rows:
    if not acei.has_own_station:
        posts = {name: item.post for name, item in acei.items.items()}
        return acei_any_station.draw(acei.desk, _command() if acei.desk.running else None, posts)
    west, east = map(_buttons, ENDS)
    return [[_lineside()], [_diagram()], [west, _command(), east]]


def _lineside() -> Plate:
    scenery: list[Scenery] = [Landmark("station", Point(300, 35))]
    scenery += STATION.lineside(Levels(56, 14), WIDTH)
    for points in PLAN.points:
        for row, (tool, words) in enumerate(TOOLS.items()):
            at = Point(STATION.toe(points), 26 - 12 * row)
            scenery.append(Reading(f"acei.{points.name}.{tool}", at, words))
    return Plate("acei.lineside", Kind.LINESIDE, WIDTH, 66, scenery=tuple(scenery))


def _diagram() -> Plate:
    parts = [*STATION.diagram(LEVELS, shows_lie=True)]
    for end in ENDS:
        parts += _end_lamps(end)
    return Plate("acei.diagram", Kind.DIAGRAM, WIDTH, 123, tuple(parts), post=ASSISTANT)


def _end_lamps(end: End) -> Iterator[Part]:
    inwards = 1 if end.name == WEST else -1
    home = STATION.symbol_at(PLAN.signal(end.home), LEVELS)
    # The calling-on signal is two white lights side by side, under the home signal's head.
    calling = f"acei.{end.calling_on}"
    for side in (-3.5, 3.5):
        yield Lamp(calling, home.moved(-14 * inwards, side), diameter=5)
    yield Legend(calling, home.moved(-25 * inwards), 38, 6, "end" if inwards > 0 else "start")
    approach = Point(WIDTH / 2 - 260 * inwards, 28)
    yield Legend(f"acei.{end.name}.approach", approach.moved(down=-14), 50, 6)
    yield Lamp(f"acei.{end.name}.approach", approach, diameter=8)
    detection, at = f"acei.{end.points[0].name}.detection", Point(STATION.toe(end.points[0]), 102)
    yield Legend(detection, at.moved(down=-13), 50, 6)
    yield from groups.lamp_pair(detection, at, {"normal": "N", "reverse": "R"})


def _buttons(end: End) -> Plate:
    """The sealed keys are on the side nearer the line, and the routes nearer the middle."""
    keys, first = (26, 72) if end.name == WEST else (202, 30)
    parts: list[Part] = [
        *groups.sealed_key(f"acei.{end.tl}", Point(keys, 45)),
        *groups.sealed_key(f"acei.{end.tz}", Point(keys, 109)),
    ]
    for index, way in enumerate(end.ways):
        parts += acei_any_station.route_button(way.name, first + 42 * index)
    title = f"Itinerari lato {end.title.it}"
    return Plate(f"acei.{end.name}", Kind.DESK, 228, HEIGHT, (*parts,), post=ASSISTANT, title=title)


def _command() -> Plate:
    key = "acei.command-key"

    def place(x: float, position: str, word: str) -> tuple[Point, tuple[Stop]]:
        return Point(x, 108), (Stop(position, 0, Label(word, Point(x, 84), 38, 4.5)),)

    (safe, in_safe), (hand, in_hand), (desk, in_desk) = (
        place(26, "safe", "Cassaforte"),
        place(68, "hand", "In mano"),
        place(110, "desk", "Banco"),
    )
    regime = {"disabled": "Disabilitato", "enabled": "Abilitato"}
    parts = (
        Legend("acei.approach-bell", Point(26, 14), 40, 5),
        Bell("acei.approach-bell", Point(26, 36)),
        Legend("acei.regime", Point(90, 18), 60),
        *groups.lamp_pair("acei.regime", Point(90, 34), regime, 36),
        Legend(key, Point(68, 72), 110, 6.5),
        KeyPlace(key, safe, "safe", in_safe),
        KeyPlace(key, hand, "hand", in_hand),
        KeyPlace(key, desk, "keyhole", in_desk),
    )
    role = Reading(
        "acei.incaricato", Point(90, 58), Text("Apposito Incaricato", "Apposito Incaricato")
    )
    return Plate("acei.command", Kind.DESK, 136, HEIGHT, parts, (role,), ASSISTANT)
