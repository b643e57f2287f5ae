"""The ACE: the row of levers, the sealed keys above them, and the light panel above those."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from logic.ace.equipment.layout import CROSSING_KM, CROSSING_NUMBER, PLAN, REMOTE, ROUTE_LEVERS
from logic.ace.installation import Ace
from logic.station.plan import Points
from wiring.drawing import groups
from wiring.drawing.parts import Bell, Handle, Label, Lamp, Legend, Lever, Part, Point, Stop
from wiring.drawing.plates import Kind, Plate, Rows
from wiring.drawing.scenery import Barriers, Landmark
from wiring.drawing.station import Levels, Span, Station

WIDTH, HEIGHT, CABIN = 660, 216, "ace.cabin"
KEYS, LAMPS, LEVERS = 29, 86, 151  # how far down the frame each row is
CROSSING_X = 550
STATION = Station(
    "ace",
    PLAN,
    {
        "west": Span(10, 78),
        "cdb-10": Span(78, 142),
        "cdb-11": Span(142, 236),
        "cdb-i": Span(236, 424),
        "cdb-ii": Span(236, 424, 1),
        "cdb-12": Span(424, 518),
        "cdb-13": Span(518, 582),
        "east": Span(582, 650),
    },
)

# Each stop's distance below the upright, and its engraved name. At rest a point lever leans
# towards the frame, a crossing lever towards the operator, and the others stand upright.
Stops = Mapping[str, tuple[float, str]]
POINT_STOPS: Stops = {
    "normal": (-37.5, "Normale"),
    "check-n": (-22.5, "Circuiti N"),
    "wait-n": (-7.5, "Attesa N"),
    "wait-r": (7.5, "Attesa R"),
    "check-r": (22.5, "Circuiti R"),
    "reverse": (37.5, "Rovescia"),
}
CROSSING_STOPS: Stops = {
    "open": (37.5, "Aperto"),
    "wait-open": (12.5, "Attesa ap."),
    "wait-closed": (-12.5, "Attesa ch."),
    "closed": (-37.5, "Chiuso"),
}
SIGNAL_STOPS: Stops = {
    "ii": (-37.5, "Binario II"),
    "wait-ii": (-19, "Attesa II"),
    "normal": (0, "Normale"),
    "wait-i": (19, "Attesa I"),
    "i": (37.5, "Binario I"),
}
CONSENT_STOPS: Stops = {
    "normal": (0, "Normale"),
    "check": (12.5, "Circuiti"),
    "wait": (25, "Attesa"),
    "given": (37.5, "Concesso"),
}


def draw(_: Ace) -> Rows:
    frame = [*map(_points, PLAN.points), _crossing(), *_route_levers(), _alarm(), _hand_operation()]
    return [[_lineside()], [_diagram()], frame]


def _lineside() -> Plate:
    scenery = (
        Landmark("station", Point(330, 35)),
        Landmark("crossing", Point(CROSSING_X, 56)),
        Barriers("ace.crossing.barriers", Point(CROSSING_X, 50)),
        *STATION.lineside(Levels(56, 14), WIDTH),
    )
    return Plate("ace.lineside", Kind.LINESIDE, WIDTH, 66, scenery=scenery)


def _diagram() -> Plate:
    levels = Levels(58, 30)
    parts = [*STATION.diagram(levels, shows_lie=False)]
    for circuit in REMOTE:
        span = STATION.spans[circuit]
        parts.append(Label("decentrato", Point((span.west + span.east) / 2, 76), size=5))
    parts.append(Label(f"P.L. km {CROSSING_KM}", Point(CROSSING_X, 47), 58, 6))
    return Plate("ace.diagram", Kind.DIAGRAM, WIDTH, 92, tuple(parts), post=CABIN)


def _frame(name: str, width: float, keys: tuple[str, ...], parts: Iterable[Part]) -> Plate:
    """One lever's share of the frame, with its sealed keys in a row along the top."""
    left = width / 2 - 17 * (len(keys) - 1)
    row = (
        part
        for index, key in enumerate(keys)
        for part in groups.sealed_key(f"ace.{name}.{key}", Point(left + 34 * index, KEYS), 30)
    )
    return Plate(f"ace.{name}", Kind.FRAME, width, HEIGHT, (*row, *parts), post=CABIN)


def _lever(name: str, number: str, paint: str, stops: Stops) -> Iterator[Part]:
    item, at = f"ace.{name}.lever", Point(23, LEVERS)
    engraved = tuple(
        Stop(position, down, Label(word, at.moved(19, down), 27, anchor="start"))
        for position, (down, word) in stops.items()
    )
    yield Lever(item, at, engraved, paint, number, slot=84)
    yield Legend(item, Point(37, HEIGHT - 9), 62, 6.5)


def _detection(item: str, words: Mapping[str, str]) -> Iterator[Part]:
    yield Legend(item, Point(37, LAMPS - 12), 60, 5)
    yield from groups.lamp_pair(item, Point(37, LAMPS), words, 28)


def _points(points: Points) -> Plate:
    name = f"ace.{points.name}"
    parts = (
        *_detection(f"{name}.detection", {"normal": "N", "reverse": "R"}),
        *_lever(points.name, points.number, "black", POINT_STOPS),
        Legend(f"{name}.tripped", Point(92, LAMPS - 12), 38, 5),
        Lamp(f"{name}.tripped", Point(92, LAMPS), diameter=8),
        *groups.sealed_key(f"{name}.breaker", Point(92, 142), 37),
    )
    return _frame(points.name, 116, ("tb", "tc", "tf"), parts)


def _crossing() -> Plate:
    parts = (
        *_detection("ace.crossing.barriers", {"open": "Aperte", "closed": "Chiuse"}),
        *_lever("crossing", CROSSING_NUMBER, "light-blue", CROSSING_STOPS),
    )
    return _frame("crossing", 74, ("unlock",), parts)


def _route_levers() -> Iterator[Plate]:
    for lever in ROUTE_LEVERS:
        consent, locked = lever.name == "consent", f"ace.{lever.name}.locked"
        paint, stops = ("green", CONSENT_STOPS) if consent else ("red", SIGNAL_STOPS)
        parts = (
            Legend(locked, Point(37, LAMPS - 12), 60, 5),
            Lamp(locked, Point(37, LAMPS), diameter=8),
            *_lever(lever.name, lever.number, paint, stops),
        )
        yield _frame(lever.name, 74, ("tb", "tl") if consent else ("tl",), parts)


def _alarm() -> Plate:
    parts = (
        *groups.sealed_key("ace.tt", Point(22, KEYS), 30),
        Legend("ace.alarm", Point(22, 118), 38),
        Bell("ace.alarm", Point(22, 140)),
    )
    return Plate("ace.alarm", Kind.FRAME, 44, HEIGHT, parts, post=CABIN)


def _hand_operation() -> Plate:
    """Art. 5: these are on the point machines, so the signaller has to walk to them."""
    parts: list[Part] = []
    for index, points in enumerate(PLAN.points):
        item, at = f"ace.{points.name}.hand", Point(15, 76 + 92 * index)
        stops = tuple(
            Stop(position, 90 + 50 * step, Label(word, at.moved(dx, 23 * step), 25, 4.5, "start"))
            for position, step, dx, word in (
                ("closed", -1, 14, "Chiuso"),
                ("open", 0, 23, "Aperto"),
                ("engaged", 1, 14, "Innestata"),
            )
        )
        parts += [Legend(item, Point(30, at.y - 38), 50, 5), Handle(item, at.moved(2), stops, 19)]
    title = "Piazzale"
    return Plate("ace.hand", Kind.CASING, 60, HEIGHT, tuple(parts), post=CABIN, title=title)
