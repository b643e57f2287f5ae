"""The block section, and under it each end's block instrument, DEAC and signal levers."""

from __future__ import annotations

from collections.abc import Iterator

from logic.deac.installation import Deac
from wiring.drawing import groups
from wiring.drawing.parts import (
    Anchor,
    Bell,
    Handle,
    Key,
    KeyPlace,
    Label,
    Legend,
    Part,
    Point,
    Solenoid,
    Stop,
    Track,
    Window,
)
from wiring.drawing.plates import Kind, Plate, Rows
from wiring.drawing.scenery import Landmark, Run, Scenery, Traffic

WIDTH, HEIGHT, RAIL = 600, 200, 66
WINDOWS, HANDLES = 82, 146  # how far down an instrument they are
HEADINGS = {"a": "east", "b": "west"}  # of a train from each end


def draw(deac: Deac) -> Rows:
    if deac.options["track"] == "single":
        return [[_line(deac)], _both_ways(deac, "a"), _both_ways(deac, "b")]
    a_side = (*groups.lamp("deac.a.blue", Point(38, 52), 60), *_starter("a", 38))
    a_instrument = (*_bell("a", 56), *_sending(deac, "a", 56))
    b_instrument = (*_bell("b", 79), *_receiving(deac, "b", 56))
    desks = [
        _plate(deac, "a", "instrument", 112, a_instrument),
        _plate(deac, "a", "desk", 76, a_side),
        _plate(deac, "b", "instrument", 158, b_instrument),
        _device(deac, "b"),
        _plate(deac, "b", "desk", 68, tuple(_home("b", 34))),
    ]
    return [[_line(deac)], desks]


def _both_ways(deac: Deac, end: str) -> list[Plate]:
    instrument = (*_bell(end, 135), *_sending(deac, end, 58), *_receiving(deac, end, 164))
    return [
        _plate(deac, end, "instrument", 270, instrument),
        _device(deac, end),
        _plate(deac, end, "desk", 152, (*_starter(end, 42), *_home(end, 110))),
    ]


def _plate(deac: Deac, end: str, name: str, width: float, parts: tuple[Part, ...]) -> Plate:
    kind = Kind.INSTRUMENT if name == "instrument" else Kind.DESK
    title = f"{end.upper()} · {'DEAC' if name == 'device' else deac.options[f'{end}-name']}"
    return Plate(f"deac.{end}.{name}", kind, width, HEIGHT, parts, post=f"deac.{end}", title=title)


def _starter(end: str, x: float) -> Iterator[Part]:
    return groups.signal_lever(f"deac.{end}.starter", Point(x, 140))


def _home(end: str, x: float) -> Iterator[Part]:
    return groups.signal_lever(f"deac.{end}.home", Point(x, 140))


def _bell(end: str, x: float) -> Iterator[Part]:
    yield Bell(f"deac.{end}.bell", Point(x, 38))
    yield Legend(f"deac.{end}.bell", Point(x + 19, 38), 28, 5, "start")


def _window(item: str, x: float, faces: dict[str, tuple[str, bool]]) -> Iterator[Part]:
    yield Legend(item, Point(x, WINDOWS - 22), 36, 6.5)
    yield Window(item, Point(x, WINDOWS), faces)


def _faces(*colours: str) -> dict[str, tuple[str, bool]]:
    bars = {"": False, "-barred": True}
    return {colour + suffix: (colour, bar) for colour in colours for suffix, bar in bars.items()}


def _handle(deac: Deac, name: str, x: float, turned: dict[str, tuple[int, str]]) -> Iterator[Part]:
    """It hangs down at rest, and turns 120° a step."""
    at, item = Point(x, HANDLES), f"deac.{name}"
    stops = [Stop("normal", 180, Label("Normale", at.moved(down=43)))]
    for position, (angle, word) in turned.items():
        side = 1 if angle < 180 else -1
        stops.append(Stop(position, angle, Label(word, at.moved(33 * side, -29), 30)))
    button = f"{item}-push" if f"{name}-push" in deac.controls else ""
    yield Legend(item, at.moved(down=-31), 26, 7.5)
    yield Handle(item, at, tuple(stops), button=button)
    if button:
        yield Legend(button, at.moved(-30, 30), 34, 4.5, implied=True)


def _sending(deac: Deac, end: str, x: float) -> Iterator[Part]:
    yield from _window(f"deac.{end}.a1", x, _faces("red", "white"))
    yield from _handle(deac, f"{end}.mr", x, {"request": (300, "Richiesta")})


def _receiving(deac: Deac, end: str, x: float) -> Iterator[Part]:
    yield from _window(f"deac.{end}.a2", x, _faces("red", "green"))
    released = {"off": ("red", False), "on": ("green", False)}
    yield from _window(f"deac.{end}.released", x + 46, released)
    turned = {"consent": (60, "Consenso"), "blocked": (300, "Bloccato")}
    yield from _handle(deac, f"{end}.mc", x, turned)
    yield Solenoid(f"deac.{end}.mc-lock", Point(x + 34, HANDLES + 26))
    yield Legend(f"deac.{end}.mc-lock", Point(x + 38, HANDLES + 39), 36, 4.5, implied=True)
    yield from groups.sealed_key(f"deac.{end}.tla", Point(x + 74, HANDLES))


def _device(deac: Deac, end: str) -> Plate:
    """Art. 2: the two lamps, and under them the two sealed keys."""
    post, tex, hook = f"deac.{end}", Point(98, 140), Point(143, 140)
    stops = groups.turn_left(tex, ("included", "Incluso"), ("excluded", "Escluso"))
    parts = (
        *groups.lamp(f"{post}.blue", Point(40, 64), 56),
        *groups.lamp(f"{post}.white", Point(118, 64), 84),
        *groups.sealed_key(f"{post}.t1", Point(34, 140), 40),
        Legend(f"{post}.tex", tex.moved(down=-29), 44),
        Key(f"{post}.tex", tex, stops, tex.moved(down=27), loose_key=f"{post}.tex-key"),
        Legend(f"{post}.tex-key", hook.moved(down=-19), 34),
        KeyPlace(f"{post}.tex-key", hook, "hook", (Stop("out", 0),)),
    )
    return _plate(deac, end, "device", 170, parts)


def _line(deac: Deac) -> Plate:
    road = (Point(0, RAIL), Point(WIDTH, RAIL))
    parts: list[Part] = [Track(road)]
    scenery: list[Scenery] = []
    runs: list[Run] = []
    for end in "ab":
        name = f"{end.upper()} · {deac.options[f'{end}-name']}"
        building = Point(_from(end, 56), RAIL - 9)
        staffed = deac.options[f"{end}-kind"] == "station"
        scenery.append(Landmark("station" if staffed else "cabin", building, name))
        scenery.append(Landmark("treadle", Point(_from(end, 142), RAIL)))
        runs += [
            Run(end, _from(end, 114), _from(end, 114), HEADINGS[end], ("waiting",)),
            Run(end, _from(end, 200), _from(end, 200), HEADINGS[end], ("shunt",)),
            Run(end, _from(end, 170), _from(end, WIDTH - 170), HEADINGS[end]),
        ]
    for way in deac.ways:
        end = way.sender
        behind: Anchor = "end" if end == "a" else "start"
        for name, distance in ((way.starter, 122), (way.home, WIDTH - 162)):
            item, x = f"deac.{name}-signal", _from(end, distance)
            parts.append(groups.standing_signal(item, Point(x, RAIL - 5), HEADINGS[end]))
            parts.append(Legend(item, Point(_from(end, distance + 6), RAIL + 12), 76, 6.5, behind))
    scenery.append(Traffic((road,), tuple(runs)))
    return Plate("deac.line", Kind.LINESIDE, WIDTH, 86, tuple(parts), tuple(scenery))


def _from(end: str, distance: float) -> float:
    """The x that is this far from one end's edge of the drawing."""
    return distance if end == "a" else WIDTH - distance
