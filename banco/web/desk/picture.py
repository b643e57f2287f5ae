"""The plates as SVG: for the page to bring to life, or standing still in one state."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from markupsafe import Markup

from banco.web.desk import movement as moving
from banco.web.desk.plates import is_panorama, plates_of
from logic.core.equipment import owner_of
from logic.core.items import Indication
from logic.language.text import Language
from panel.session.snapshot import Snapshot
from wiring.drawing.layout import words_of
from wiring.drawing.parts import (
    Anchor,
    Box,
    Cover,
    Fitting,
    Handle,
    Key,
    KeyPlace,
    Label,
    Legend,
    Lever,
    Path,
    Point,
)
from wiring.drawing.plates import Plate
from wiring.model import Rig
from wiring.shapes import Words, lettering
from wiring.sheet.page import render

SMALLEST_ON_ONE_LINE = 0.78  # of its size, below which a legend takes two lines instead


def live_picture(rig: Rig, language: Language) -> str:
    """One `<svg>` for each plate, so that the page can arrange them to suit its screen."""
    return _rendered("desk/live.html", Painter(rig), plates_of(rig), language)


def still_picture(rig: Rig, installation: str, snapshot: Snapshot, language: Language) -> Markup:
    """One installation as it stands, in an `<svg>` that needs no script and no style sheet."""
    plates = [plate for plate in plates_of(rig) if owner_of(plate.name) == installation]
    painter = Painter(rig, snapshot.values, snapshot.gauges, moving.movement(rig, snapshot))
    return Markup(_rendered("desk/still.svg", painter, plates, language))


def _rendered(template: str, painter: Painter, plates: list[Plate], language: Language) -> str:
    markup = render(template, language, "banco.web.desk", painter=painter, plates=plates)
    return re.sub(r"\s*\n\s*", " ", re.sub(r">\s*\n\s*<", "><", markup)).strip()


def _breadth(letter: str) -> float:
    """About how wide a bold letter is, as a share of its size."""
    if letter in " .,'-fijlrtI":
        return 0.32
    return 0.88 if letter in "mwMW" else 0.7 if letter.isupper() else 0.58


@dataclass(frozen=True)
class Painter:
    """What the templates ask of Python. With no values, it paints for the page to fill in.

    `when`, `turned`, `slid` and `swung` each give the attributes that tie an element to the
    railway's state. static/desk/bindings.js keeps those elements up to date.
    """

    rig: Rig
    values: Mapping[str, str] = field(default_factory=dict)
    gauges: Mapping[str, float] = field(default_factory=dict)
    movement: moving.Movement = field(default_factory=lambda: moving.Movement([], {}))

    is_panorama = staticmethod(is_panorama)
    train_scale = staticmethod(moving.train_scale)
    car_length = moving.CAR

    def when(self, item: str, *values: str) -> Markup:
        """The element is there only while the item has one of these values."""
        hidden = "" if self.values.get(item) in values else Markup(' display="none"')
        return Markup('data-when="{}"').format(" ".join((item, *values))) + hidden

    def turned(self, item: str, angles: Mapping[str, float]) -> Markup:
        return self._posed("turn", item, angles, "rotate({:g})")

    def slid(self, item: str, drops: Mapping[str, float]) -> Markup:
        return self._posed("slide", item, drops, "translate(0 {:g})")

    def _posed(self, how: str, item: str, settings: Mapping[str, float], form: str) -> Markup:
        if self.values:
            transform = form.format(settings.get(self.values[item], 0))
            return Markup('transform="{}"').format(transform)
        listed = " ".join(f"{value}:{round(setting, 1):g}" for value, setting in settings.items())
        return Markup('data-{}="{} {}"').format(how, item, listed)

    def swung(self, gauge: str, at_zero: float, rate: float) -> Markup:
        """The element turns by `rate` degrees for each unit that the gauge reads."""
        if self.values:
            return Markup('transform="rotate({:g})"').format(at_zero + rate * self.gauges[gauge])
        return Markup('data-swing="{} {:g} {:g}"').format(gauge, at_zero, rate)

    @staticmethod
    def settings(part: Key | Handle | Lever | KeyPlace, share: float = 1) -> dict[str, float]:
        return {stop.position: stop.setting * share for stop in part.stops}

    def word(self, item: str) -> object:
        return self.rig.engine.items[item].values.get(self.values.get(item, ""), "")

    def lights(self, item: str, only: Iterable[str] = ()) -> dict[str, list[str]]:
        """The values in which an indication gives each colour of light."""
        lit: dict[str, list[str]] = {}
        indication = self.rig.engine.items[item]
        assert isinstance(indication, Indication)
        for value, colour in indication.colours.items():
            if value in only or not only:
                lit.setdefault(colour, []).append(value)
        return lit

    def legend(self, legend: Legend) -> list[Words]:
        words = words_of(self.rig, legend)
        label = Label(words, legend.at, legend.width, legend.size, legend.anchor)
        one_line = self.lines(label)
        if one_line[0].size >= SMALLEST_ON_ONE_LINE * legend.size:
            return one_line if words else []
        return list(lettering(label.at, words, 0.9 * label.size, label.width, label.anchor))

    @staticmethod
    def lines(label: Label) -> list[Words]:
        return list(
            lettering(label.at, label.words, label.size, label.width, label.anchor, lines=1)
        )

    @classmethod
    def fitted(
        cls, words: str, at: Point, width: float, size: float, anchor: Anchor = "middle"
    ) -> list[Words]:
        return cls.lines(Label(words, at, width, size, anchor))

    @staticmethod
    def tablet(lines: list[Words]) -> Box:
        """The little plate on which these lines are engraved."""
        first, last = lines[0], lines[-1]
        width = max(sum(map(_breadth, line.text)) for line in lines) * first.size
        left = first.x - width * {"start": 0, "middle": 0.5, "end": 1}[first.anchor]
        top = first.y - first.size * 0.35 - first.size / 2 - 1
        box = Box(left - 2.5, top, width + 5, last.y - first.y + first.size + 2)
        return Box(*(round(measure, 1) for measure in box))

    @staticmethod
    def path(path: Path) -> str:
        return "M" + "L".join(f"{point.x:g} {point.y:g}" for point in path)

    @staticmethod
    def roads(roads: Iterable[Path]) -> str:
        return json.dumps(list(roads), separators=(",", ":"))

    @staticmethod
    def level(road: Path, x: float) -> float:
        """The y of a road at this x."""
        for west, east in pairwise(road):
            if west.x <= x < east.x:
                return west.y + (east.y - west.y) * (x - west.x) / (east.x - west.x)
        return road[0 if x < road[0].x else -1].y

    @staticmethod
    def cover_over(plate: Plate, part: object) -> str:
        """The cover that hides this part while it is closed, if there is one."""
        if isinstance(part, Fitting | Legend) and not isinstance(part, Cover):
            for cover in plate.fittings:
                if isinstance(cover, Cover) and cover.over.holds(part.at):
                    return cover.item
        return ""

    @staticmethod
    def of_kind(things: Iterable[object], *kinds: str) -> list[object]:
        return [thing for thing in things if type(thing).__name__ in kinds]

    @staticmethod
    def kind(thing: object) -> str:
        """A part is drawn by the macro that has its class's name."""
        return type(thing).__name__
