"""The holes for what is read: one LED for each value that has a pin, and a grille for a bell."""

from __future__ import annotations

from collections.abc import Sequence
from math import atan2, degrees

from wiring.drawing.parts import Bell, Fitting, Lamp, LitLetter, Signal, Strip, Window
from wiring.plate.mount import Mount, arc, line
from wiring.shapes import Hole, Room, Shape, lettering, polar

GRILLE_HOLE = 2


def mount_lamps(mount: Mount, fittings: Sequence[Fitting]) -> None:
    values = list(mount.rig.lamps[mount.item].loads)
    pitch = mount.body_for("led") + 1
    match fitting := fittings[0]:
        case Bell():
            grille = [(0, 0), *(polar(6, angle) for angle in range(30, 390, 60))]
            mount.shapes += [Hole(x, y, GRILLE_HOLE, noted=y == 0 and x > 0) for x, y in grille]
            mount.shapes += [line(arc(10)), Room.round(0, 0, mount.own.body or Bell.body)]
        case Signal():
            mount.shapes += signal_symbol(fitting, len(values), pitch)
            for number, value in enumerate(values):
                _led(mount, value, *polar(pitch * number, _upwards(fitting)))
        case Window():
            _window(mount, fitting, values, pitch)
        case Lamp() if fitting.values:
            for lens in fittings:
                for value in filter(
                    values.__contains__, lens.values if isinstance(lens, Lamp) else ()
                ):
                    _led(mount, value, *mount.offset(lens.at))
        case Lamp() | Strip() | LitLetter():
            for number, value in enumerate(values):
                _led(mount, value, pitch * (number - (len(values) - 1) / 2))
            if isinstance(fitting, LitLetter):
                mount.shapes += lettering((-pitch, 0), fitting.letter, 10, 12, bold=True)
        case _:
            # The lie of the points. Its legend is on the right, so the row runs to the left.
            pitch = max(pitch, 22)
            for number, value in enumerate(values, 1 - len(values)):
                _led(mount, value, pitch * number)
                words = mount.rig.items[mount.item].values[value].it.capitalize()
                at = pitch * number, mount.hole_for("led") / 2 + 5
                mount.shapes += lettering(at, words, 4, pitch - 2, lines=1)


def _led(mount: Mount, value: str, x: float, y: float = 0) -> None:
    mount.fit("led", x, y, value if len(mount.rig.lamps[mount.item].loads) > 1 else "")


def signal_symbol(signal: Signal, lights: int, pitch: float) -> list[Shape]:
    """A head round its lights, of which the first is at (0, 0), and a mast with a foot."""
    up, radius = _upwards(signal), pitch / 2 + 0.5
    x, y = polar(pitch * (lights - 1), up)
    top = [(x + dx, y + dy) for dx, dy in arc(radius, up - 90, up + 90)]
    foot = signal.foot.moved(-signal.at.x, -signal.at.y)
    return [
        line([*top, *arc(radius, up + 90, up + 270), top[0]]),
        line([polar(-radius, up), foot], 0.8),
        line([foot.moved(*polar(3, up + side)) for side in (-90, 90)], 0.8),
    ]


def _upwards(signal: Signal) -> float:
    return degrees(atan2(signal.at.x - signal.foot.x, signal.foot.y - signal.at.y))


def _window(mount: Mount, window: Window, values: list[str], pitch: float) -> None:
    """The faces that have a bar go in a second row, with the bar engraved beside them."""
    rows = {bar: [v for v in values if window.faces[v][1] == bar] for bar in (False, True)}
    both = all(rows.values())
    mount.shapes.append(line(arc(max(16, pitch * 1.3))))
    for barred, row in rows.items():
        y = pitch * (barred - 0.5) * both
        for number, value in enumerate(row):
            _led(mount, value, pitch * (number - (len(row) - 1) / 2), y)
        if barred and row:
            reach = pitch * (len(row) / 2 + 0.15)
            mount.shapes.append(line([(-reach, y), (reach, y)], 1.5))
