"""The ACEI of a station that has no drawing of its own, laid out from its plan."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment.layout import Desk, End
from logic.station import plan as planned
from logic.station.layout import EAST
from logic.station.pieces import Kind as Piece
from logic.station.plan import StationPlan, Use
from wiring.drawing import groups
from wiring.drawing.arrangement import Arrangement
from wiring.drawing.parts import (
    Anchor,
    Bell,
    Branch,
    Button,
    KeyPlace,
    Label,
    Lamp,
    Legend,
    Part,
    Point,
    Signal,
    Stop,
    Strip,
    Track,
)
from wiring.drawing.plates import Kind, Plate, Rows, row_width
from wiring.drawing.scenery import Run, Scenery, Traffic

ASSISTANT, HEIGHT, NARROWEST = "acei.assistant", 150, 700
BUTTONS_TO_A_PLATE, LAMPS_TO_A_COLUMN = 8, 3
MAST = 22


def draw(desk: Desk, command: Plate | None, posts: dict[str, str]) -> Rows:
    """`command` holds the command key, if the station has one. `posts` gives each item's post."""
    arranged = Arrangement(desk.plan.layout)
    plates = [plate for end in desk.ends.values() for plate in _buttons(end)]
    plates += _lamps(desk, with_bell=command is None and "approach-bell" in posts)
    plates += [command] if command else []
    plates += [plate for points in desk.units for plate in _unit(points, posts)]
    rows: Rows = [[]]
    for plate in plates:
        if rows[-1] and row_width([*rows[-1], plate]) > max(arranged.width, NARROWEST):
            rows.append([])
        rows[-1].append(plate)
    return [[_lineside(desk.plan, arranged)], [_diagram(desk.plan, arranged)], *filter(None, rows)]


def route_button(name: str, x: float) -> list[Part]:
    lamp, push, pull = (f"acei.{name}.{part}" for part in ("lamp", "push", "cancel"))
    return [
        Legend(lamp, Point(x, 25), 38, 4.5, implied=True),
        Lamp(lamp, Point(x, 37), diameter=8),
        Legend(push, Point(x, 54), 38, 8),
        Button(push, Point(x, 76), 22),
        Legend(pull, Point(x, 105), 38, 5),
        Button(pull, Point(x, 123), pulled=True),
    ]


def _diagram(plan: StationPlan, arranged: Arrangement) -> Plate:
    parts: list[Part] = []
    for track in plan.tracks:
        parts += _track(plan, track, arranged)
    for signal in plan.signals:
        way, item = 1 if signal.heading == EAST else -1, f"acei.{signal.name}"
        at = arranged.tip(signal.end).moved(-8 * way, -14 * way)
        behind: Anchor = "end" if way > 0 else "start"
        parts.append(Signal(item, at, at.moved(-way * MAST), signal.heading))
        parts.append(Legend(item, at.moved(-way * (MAST + 3)), 46, 6, behind))
    size = arranged.width, arranged.height
    return Plate("acei.diagram", Kind.DIAGRAM, *size, tuple(parts), post=ASSISTANT)


def _track(plan: StationPlan, track: planned.Track, arranged: Arrangement) -> Iterator[Part]:
    layout, item = plan.layout, f"acei.{track.name}"
    branches = []
    for piece in track.pieces:
        kind = layout.pieces[piece]
        for end in layout.ends(piece):
            lit_by = f"acei.{plan.points_of[piece].name}.detection" if kind is Piece.POINTS else ""
            lit_by = lit_by if end.name != "toe" else ""
            branches.append(Branch(arranged.rail(end), lit_by, (end.name, "off") * bool(lit_by)))
        if piece in plan.points_of:
            yield Label(piece, arranged.hub(piece).moved(down=-10), 20, 7.5)
    if track.use is Use.LINE:
        yield from (Track(branch.path) for branch in branches)
        return
    middle = arranged.hub(track.pieces[0])
    yield Strip(item, middle, branches[0].path, tuple(branches[1:]))
    first = track.pieces[0]  # beside points, the legend keeps to the toe, away from the legs
    aside = (-12 if layout.bearings[first].eastward else 12) * (first in plan.points_of)
    yield Legend(item, middle.moved(aside, 10), 36, 5.5)


def _lineside(plan: StationPlan, arranged: Arrangement) -> Plate:
    """The same plan from the side, where the trains can be seen."""

    def seen(point: Point) -> Point:
        return Point(point.x, 22 + point.y / 4)

    ends = (end for piece in plan.layout.pieces for end in plan.layout.ends(piece))
    rails = [Track(tuple(map(seen, arranged.rail(end)))) for end in ends]
    levels = sorted({place.y for place in arranged.places.values()})
    roads = tuple((seen(Point(0, y)), seen(Point(arranged.width, y))) for y in levels)
    runs = []
    for track in plan.tracks:
        west, east, y = arranged.places[track.pieces[0]]
        runs.append(Run(track.name, west + 10, east - 10, road=levels.index(y)))
    height = seen(Point(0, arranged.height)).y
    scenery: tuple[Scenery, ...] = (*rails, Traffic(roads, tuple(runs)))
    return Plate("acei.lineside", Kind.LINESIDE, arranged.width, height, scenery=scenery)


def _buttons(end: End) -> Iterator[Plate]:
    for first in range(0, len(end.ways), BUTTONS_TO_A_PLATE):
        parts: list[Part] = []
        x = 26 if first else 72
        if not first:
            parts += groups.sealed_key(f"acei.{end.tl}", Point(26, 45))
        if end.home and not first:
            parts += groups.sealed_key(f"acei.{end.tz}", Point(26, 109))
            parts += groups.lamp(f"acei.{end.calling_on}", Point(x, 45))
            parts += groups.lamp(f"acei.{end.approach}", Point(x, 109))
            x += 44
        for way in end.ways[first : first + BUTTONS_TO_A_PLATE]:
            parts += route_button(way.name, x)
            x += 42
        name, title = f"acei.{end.name}.{first}", f"Itinerari: {end.title.it}"
        yield Plate(name, Kind.DESK, x - 16, HEIGHT, tuple(parts), post=ASSISTANT, title=title)


def _lamps(desk: Desk, *, with_bell: bool) -> Iterator[Plate]:
    """The detection of the points and the barriers."""
    pairs = {f"acei.{name}.detection": {"normal": "N", "reverse": "R"} for name in desk.points}
    for crossing in desk.crossings:
        pairs[f"acei.{crossing.name}.barriers"] = {"open": "Aperte", "closed": "Chiuse"}
    names = list(pairs)
    for first in range(0, len(names), LAMPS_TO_A_COLUMN):
        parts: list[Part] = []
        for row, item in enumerate(names[first : first + LAMPS_TO_A_COLUMN]):
            at = Point(32, 30 + 45 * row)
            parts += [
                Legend(item, at.moved(down=-13), 52),
                *groups.lamp_pair(item, at, pairs[item]),
            ]
        yield Plate(f"acei.detection.{first}", Kind.DESK, 64, HEIGHT, tuple(parts), post=ASSISTANT)
    if with_bell:
        bell = (
            Legend("acei.approach-bell", Point(26, 52), 40, 5),
            Bell("acei.approach-bell", Point(26, 75)),
        )
        yield Plate("acei.bell", Kind.DESK, 52, HEIGHT, bell, post=ASSISTANT)


def _unit(points: planned.Points, posts: dict[str, str]) -> Iterator[Plate]:
    """The consent for a key-release unit, and the unit itself."""
    consent, white, release, key = (
        f"{points.name}.{n}" for n in ("consent", "white", "release", "key")
    )
    words = {"off": "Revocato", "on": "Concesso"}
    lever = tuple(groups.two_way_lever(f"acei.{consent}", Point(34, 84), "green", words))
    yield Plate(f"acei.{consent}", Kind.DESK, 68, HEIGHT, lever, post=f"acei.{posts[consent]}")
    in_hand = Stop("hand", 0, Label("In mano", Point(84, 26), 38, 4.5))
    parts = (
        *groups.lamp(f"acei.{white}", Point(30, 45), 50),
        *groups.sealed_key(f"acei.{release}", Point(30, 109), 50),
        Legend(f"acei.{key}", Point(84, 89), 44),
        KeyPlace(f"acei.{key}", Point(84, 109), "keyhole", (Stop("unit", 0),), points.number),
        KeyPlace(f"acei.{key}", Point(84, 50), "hand", (in_hand,), points.number),
    )
    title, post = f"Unità bloccabile {points.number}", f"acei.{posts[key]}"
    yield Plate(f"acei.{key}", Kind.CASING, 112, HEIGHT, parts, post=post, title=title)
