"""The two sections, the desks at their ends, and between the desks the block post's mast."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from logic.language.text import Text
from logic.pbi.equipment.layout import Layout
from logic.pbi.installation import Pbi
from wiring.drawing import groups
from wiring.drawing.parts import Key, Legend, LitLetter, Point, Signal, Track
from wiring.drawing.plates import GAP, Kind, Plate, Rows, row_width
from wiring.drawing.scenery import Board, Landmark, Reading, Run, Scenery, Traffic

WIDTH, HEIGHT, RAIL = 600, 190, 66
STARTER, POST, HOME = 122, 290, 490  # where the signals stand


def draw(pbi: Pbi) -> Rows:
    a, b = _desk(pbi.layout, "a", "starter"), _desk(pbi.layout, "b", "home")
    devices = [name for name in ("crossings-device", "points-device") if name in pbi.controls]
    cabinet = [_cabinet(devices)] if devices else []
    mast = _mast(pbi.layout, WIDTH - row_width([a, b, *cabinet]) - GAP)
    return [[_line(pbi.layout)], [a, mast, *cabinet, b]]


def _desk(layout: Layout, end: str, lever: str) -> Plate:
    post = f"pbi.{end}"
    parts = (
        *groups.lamp(f"{post}.free", Point(52, 52), 60),
        *groups.lamp(f"{post}.occupied", Point(128, 52), 60),
        *groups.signal_lever(f"{post}.{lever}", Point(52, 132)),
        *groups.sealed_key(f"{post}.tl-bca", Point(128, 124), 60),
    )
    title = f"{end.upper()} · {layout.name(end)}"
    return Plate(f"{post}.desk", Kind.DESK, 180, HEIGHT, parts, post=post, title=title)


def _cabinet(devices: Sequence[str]) -> Plate:
    """§4.2: the maintainer's devices, which hold the signal at danger."""
    parts: list[Key | Legend] = []
    for index, name in enumerate(devices):
        at = Point(46, (114 if len(devices) == 1 else 72) + 78 * index)
        stops = groups.turn_left(at, ("off", "Rimosso"), ("applied", "Azionato"))
        parts += [Legend(f"pbi.{name}", at.moved(down=-30), 56), Key(f"pbi.{name}", at, stops)]
    post = "pbi.maintainer"
    return Plate("pbi.cabinet", Kind.CASING, 84, HEIGHT, tuple(parts), post=post, title="A.M.")


def _mast(layout: Layout, width: float) -> Plate:
    """§2.2, §2.3 and §2.6, from the top: the light, the letter A, Ns, and the post's number."""
    x = width / 2
    parts = (
        Signal("pbi.signal", Point(x, 36), Point(x, HEIGHT - 16), "east", diameter=18),
        Legend("pbi.signal", Point(x, HEIGHT - 8), 80),
        LitLetter("pbi.letter-a", Point(x, 84), "A"),
        Legend("pbi.letter-a", Point(x + 20, 84), 40, anchor="start", implied=True),
    )
    ns, *number = layout.plates
    boards = (
        Board(ns, Point(x, 116), "yellow", 12),
        *(Board(words, Point(x, 136 + 12 * row), size=8) for row, words in enumerate(number)),
    )
    return Plate("pbi.mast", Kind.LINESIDE, width, HEIGHT, parts, boards, "pbi.crew")


def _line(layout: Layout) -> Plate:
    road = (Point(0, RAIL), Point(WIDTH, RAIL))
    parts: list[Track | Signal | Legend] = [Track(road)]
    for item, x in (("pbi.a.starter-signal", STARTER), ("pbi.b.home-signal", HOME)):
        parts.append(groups.standing_signal(item, Point(x, RAIL - 5), "east"))
        legend = Point(x + 6, RAIL + 12) if x == STARTER else Point(x - 2, RAIL + 12)
        parts.append(Legend(item, legend, 76, 6.5, "end" if x == STARTER else "start"))
    # The PBI is at half a train's progress, so each section's run is twice its real length.
    first, second = POST - 8 - (STARTER + 30), HOME - 8 - (POST + 30)
    runs = (
        Run("a", STARTER - 8, STARTER - 8, "east", ("waiting",)),
        Run("a", STARTER + 30, POST - 8 + first, "east"),
        Run("b", POST + 30 - second, HOME - 8, "east"),
    )
    scenery = (
        Landmark("station", Point(56, RAIL - 9), f"A · {layout.name('a')}"),
        Landmark("station", Point(WIDTH - 52, RAIL - 9), f"B · {layout.name('b')}"),
        *(Landmark("treadle", Point(x + 10, RAIL)) for x in (STARTER, POST, HOME)),
        *_protected(layout),
        groups.standing_signal("pbi.signal", Point(POST, RAIL - 5), "east"),
        Board(f"PBI n° {layout.number}", Point(POST, RAIL + 12)),
        Reading("pbi.stood", Point(POST - 56, 30), Text("stopped {}", "fermo da {}"), "as-minutes"),
        Traffic((road,), runs),
    )
    return Plate("pbi.line", Kind.LINESIDE, WIDTH, 86, tuple(parts), scenery)


def _protected(layout: Layout) -> Iterator[Scenery]:
    """What lies beyond the signal, with the crossings' own boards (§2.6)."""
    if layout.points:
        yield Track(
            (Point(POST + 18, RAIL), Point(POST + 44, RAIL - 10), Point(POST + 62, RAIL - 10))
        )
    if layout.crossings_announced:
        yield Board(f"PL {layout.crossings}", Point(POST + 48, RAIL + 12), "yellow")
    for passed in range(layout.crossings):
        x = POST + 82 + 24 * passed
        yield Landmark("crossing", Point(x, RAIL))
        yield Board(f"PL {layout.crossings - passed}", Point(x, RAIL + 12))
    if layout.rockfall:
        yield Landmark("rocks", Point(HOME - 22, RAIL - 6))
