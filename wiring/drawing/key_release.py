"""The points from above, and under them the regulator's desk, the unit and the point machine."""

from __future__ import annotations

from collections.abc import Iterator

from logic.key_release.equipment.layout import Layout
from logic.key_release.installation import KeyRelease
from logic.language.text import Text
from wiring.drawing import groups
from wiring.drawing.parts import (
    Box,
    Cover,
    Crank,
    KeyPlace,
    Label,
    Lamp,
    Legend,
    Part,
    Point,
    PointsIndicator,
    Solenoid,
    Stop,
    Track,
)
from wiring.drawing.plates import GAP, Kind, Plate, Rows
from wiring.drawing.scenery import Blades, Landmark, Reading, Run, Scenery, Traffic

WIDTH, HEIGHT = 600, 180
MAIN, SIDE, TOE = 92, 42, 230  # the two roads' levels, and where they part
CREW, KEY = "key-release.crew", "key-release.key"


def draw(installation: KeyRelease) -> Rows:
    layout = installation.layout
    desks = [_regulator(), _unit(layout), _hand(layout)]
    desks.append(_machine(layout, WIDTH - sum(plate.width + GAP for plate in desks)))
    return [[_points(layout)], desks]


def _regulator() -> Plate:
    route, consent = (
        {"normal": "Normale", "reverse": "Rovescio"},
        {"off": "Revocato", "on": "Concesso"},
    )
    parts = (
        *groups.two_way_lever("key-release.route", Point(35, 108), "blue", route),
        *groups.two_way_lever("key-release.consent", Point(95, 108), "green", consent),
    )
    post = "key-release.regulator"
    return Plate(post, Kind.DESK, 130, HEIGHT, parts, post=post, title="Regolatore")


def _unit(layout: Layout) -> Plate:
    """Art. 4: the lamp is in sight, and the two keys are behind the cover."""
    keyhole, door = Point(128, 112), Box(34, 70, 122, 96)
    parts = (
        *groups.lamp("key-release.white", Point(95, 52), 90),
        *groups.sealed_key("key-release.release", Point(70, 112), 58),
        Legend(KEY, keyhole.moved(down=-19), 44),
        KeyPlace(KEY, keyhole, "keyhole", (Stop("unit", 0),), layout.number),
        Solenoid("key-release.lock", keyhole.moved(-22, 34)),
        Legend("key-release.lock", keyhole.moved(-22, 47), 40, 4.5),
        Legend("key-release.cover", Point(95, 173), 60, 5),
        Cover("key-release.cover", Point(148, 78), door),
    )
    title = "Unità bloccabile"
    return Plate("key-release.unit", Kind.CASING, 170, HEIGHT, parts, post=CREW, title=title)


def _hand(layout: Layout) -> Plate:
    """Between the unit and the machine the crew carries the key, and picks a machine."""
    at = Point(34, 36 if layout.crossover else 108)
    in_hand = Stop("hand", 0, Label("In mano", at.moved(down=-24)))
    parts: list[Part] = [KeyPlace(KEY, at, "hand", (in_hand,), layout.number)]
    if layout.crossover:
        words = {"first": "Prima", "second": "Seconda"}
        parts += groups.two_way_lever("key-release.machine", Point(34, 130), "black", words)
    return Plate("key-release.hand", Kind.DESK, 68, HEIGHT, tuple(parts), post=CREW)


def _machine(layout: Layout, width: float) -> Plate:
    keyhole, crank = Point(34, 108), Point(140, 92)
    stops = (
        Stop("machine", 0, Label("Inserita", keyhole.moved(down=-21), 30, 4.5)),
        Stop("turned", 180, Label("Ruotata", keyhole.moved(22, 15), 22, 4.5)),
    )
    gauges = tuple(f"key-release.turns{suffix}" for suffix in _suffixes(layout))
    parts = (
        KeyPlace(KEY, keyhole, "keyhole", stops, layout.number),
        Legend("key-release.crank", crank.moved(down=-60), 60, 6.5),
        Crank(
            "key-release.crank", crank, gauges, 1 - 2 * (layout.near == "normal"), (KEY, "turned")
        ),
    )
    count = Text(f"{{}} of {layout.turns} turns", f"{{}} giri su {layout.turns}")
    readings = tuple(
        Reading(gauge, Point(140, 154 + 12 * index), _numbered(count, index, layout), "always")
        for index, gauge in enumerate(gauges)
    )
    title = "Cassa di manovra" if layout.motor else "Fermascambio a chiave"
    return Plate("key-release.machine", Kind.CASING, width, HEIGHT, parts, readings, CREW, title)


def _numbered(words: Text, index: int, layout: Layout) -> Text:
    prefix = f"{index + 1}: " if layout.crossover else ""
    return Text(prefix + words.en, prefix + words.it)


def _suffixes(layout: Layout) -> tuple[str, ...]:
    return ("", "-2") if layout.crossover else ("",)


def _points(layout: Layout) -> Plate:
    toe, far_toe = Point(TOE, MAIN), Point(TOE + 220, SIDE)
    main = (Point(0, MAIN), Point(WIDTH, MAIN))
    side = (toe, far_toe, Point(WIDTH, SIDE))
    parts: list[Part] = [Track(side), Track(main), *_indicators(layout)]
    blades = Blades("key-release.turns", layout.turns, toe, Point(TOE + 44, MAIN - 10))
    scenery: list[Scenery] = [
        blades,
        Landmark("machine", toe.moved(6, 30), layout.number),
        Landmark("marker", toe.moved(-114, 28), "Picchetto"),
    ]
    if layout.crossover:
        parts.insert(0, Track((Point(0, SIDE), far_toe)))
        scenery.append(Blades("key-release.turns-2", layout.turns, far_toe, far_toe.moved(-44, 10)))
        scenery.append(Landmark("machine", far_toe.moved(-6, -30), "2"))
    if layout.motor:
        parts.append(Lamp("key-release.blue", toe.moved(-44, 29)))
        parts.append(Legend("key-release.blue", toe.moved(-57, 29), 36, 6, "end"))
    runs = (
        Run("", TOE, WIDTH + 140, "east", ("leaving",)),
        Run("", 30, TOE - 16, "east", road=0),
    )
    scenery.append(Traffic((main, (main[0], *side)), runs, blades))
    return Plate("key-release.points", Kind.GROUND, WIDTH, 138, tuple(parts), tuple(scenery))


def _indicators(layout: Layout) -> Iterator[Part]:
    name = "indicator" if layout.motor else "blades"
    places = (Point(TOE + 56, MAIN + 29), Point(TOE + 256, SIDE + 25))
    for suffix, at in zip(_suffixes(layout), places, strict=False):
        yield PointsIndicator(f"key-release.{name}{suffix}", at)
        yield Legend(f"key-release.{name}{suffix}", at.moved(15, -4), 50, 6, "start")
