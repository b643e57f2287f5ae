"""From a rig to everything that is cut in its faceplate or engraved on it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import dist

from logic.core.items import Form
from wiring.drawing import parts
from wiring.drawing.layout import words_of
from wiring.drawing.parts import Box, Fitting, Label, Legend, Point
from wiring.drawing.plates import Plate
from wiring.drawing.scenery import Board, Landmark
from wiring.model import Rig
from wiring.plate import controls, lamps
from wiring.plate.mount import Mount, arc, engraved, line
from wiring.plate.panels import is_built, panels_of
from wiring.plate.settings import Placement
from wiring.shapes import Hole, Shape, Stroke, lettering, moved

MARGIN, HEAD, FOOT = 12, 24, 20  # round the drawing; for the rig's name; for the warning
SCREW_HOLE, SCREWS_APART = 4, 300
TRACK = 1.5  # the width of its line
WARNING = (
    "BANCO DIDATTICO · NON COLLEGARE A IMPIANTI IN ESERCIZIO",
    "TRAINING PANEL · NEVER CONNECT TO A WORKING RAILWAY",
)


@dataclass(frozen=True)
class Faceplate:
    name: str
    width: float
    height: float
    mounts: list[Mount]
    screws: list[Hole]
    artwork: list[Shape]  # what belongs to no wired item

    @property
    def shapes(self) -> list[Shape]:
        return [*self.artwork, *(s for mount in self.mounts for s in mount.placed), *self.screws]


def faceplate_of(rig: Rig) -> Faceplate:
    drawing, wanted = panels_of(rig), rig.plate
    across = wanted.width and (wanted.width - 2 * MARGIN) / drawing.width
    down = wanted.height and (wanted.height - HEAD - FOOT) / drawing.height
    scale = Point(across or 1, down or 1)
    width = wanted.width or round(drawing.width + 2 * MARGIN)
    height = wanted.height or round(drawing.height + HEAD + FOOT)
    panels = [_Panel(rig, plate, scale) for plate in drawing.plates]
    name = rig.name.strip() or re.split(r"[/\\]", rig.source.file)[-1].removesuffix(".toml")
    artwork = [shape for panel in panels for shape in panel.artwork]
    room = width - 2 * MARGIN - 4
    artwork += lettering((width / 2, 15), name, 9, room, bold=True, lines=1)
    for number, words in enumerate(WARNING):
        at = width / 2, height - 15.5 + 4.7 * number
        artwork += lettering(at, words, 3.6, room, bold=not number, lines=1)
    mounts = [mount for panel in panels for mount in panel.mounts]
    return Faceplate(name, width, height, mounts, _screws(width, height), artwork)


def _screws(width: float, height: float) -> list[Hole]:
    def spread(length: float) -> list[float]:
        gaps = int(length // SCREWS_APART) + 1
        return [5.5 + (length - 11) * number / gaps for number in range(gaps + 1)]

    xs, ys = spread(width), spread(height)
    on_an_edge = ((x, y) for y in ys for x in xs if x in (xs[0], xs[-1]) or y in (ys[0], ys[-1]))
    return [Hole(x, y, SCREW_HOLE) for x, y in on_an_edge]


class _Panel:
    """One plate of the drawing. Places are scaled to the faceplate, but parts keep their size."""

    def __init__(self, rig: Rig, plate: Plate, scale: Point) -> None:
        self._rig, self._plate, self._scale = rig, plate, scale
        self.mounts = [mount for group in self._groups() for mount in self._mounts(group)]
        self.artwork: list[Shape] = [*self._frame(), *self._diagram()]
        for part in plate.parts:
            if isinstance(part, Legend):
                self._legend(part)
            elif isinstance(part, Label):
                self._label(part)

    def _place(self, point: Point) -> Point:
        x, y = point.moved(*self._plate.at)
        return Point(MARGIN + x * self._scale.x, HEAD + y * self._scale.y)

    def _groups(self) -> Iterator[list[Fitting]]:
        """An item's lenses go together. Each of a loose key's places stands alone."""
        lenses: dict[str, list[Fitting]] = {}
        for fitting in self._plate.fittings:
            if isinstance(fitting, parts.Lamp):
                lenses.setdefault(fitting.item, []).append(fitting)
            elif not isinstance(fitting, parts.Solenoid):
                yield [fitting]
            if isinstance(fitting, parts.Handle) and fitting.button:
                # No bought switch has a button in its boss, so the button goes beside it.
                yield [parts.Button(fitting.button, fitting.at.moved(-45, 12))]
        yield from lenses.values()

    def _mounts(self, group: Sequence[Fitting]) -> Iterator[Mount]:
        rig, fitting = self._rig, group[0]
        if fitting.item not in rig.wired or not is_built(rig, fitting):
            return
        stops = fitting.stops if isinstance(fitting, parts.KeyPlace) else ()
        positions = tuple(stop.position for stop in stops)
        centre = Point(
            *(sum(axis) / len(group) for axis in zip(*(f.at for f in group), strict=True))
        )
        own = self._placement(fitting.item, positions)
        x, y = self._place(centre)
        at = Point(x if own.x is None else own.x, y if own.y is None else own.y)
        mount = Mount(rig, own, centre, positions, at)
        self._fill(mount, group)
        yield mount

    def _placement(self, item: str, positions: tuple[str, ...]) -> Placement:
        values = self._rig.items[item].values
        is_first = not positions or len(values) == 2 or next(iter(values)) in positions
        meant = (*positions, "") if is_first else positions
        given = (p for p in self._rig.plate.placements if p.item == item and p.position in meant)
        return next(given, Placement(item))

    def _fill(self, mount: Mount, group: Sequence[Fitting]) -> None:
        match fitting := group[0]:
            case parts.Key():
                controls.mount_key(mount, fitting)
            case parts.Button():
                mount.fit("button")
            case parts.Lever():
                controls.mount_lever(mount, fitting)
            case parts.Handle():
                controls.mount_handle(mount, fitting)
            case parts.KeyPlace():
                coils = (f.item for f in self._plate.fittings if isinstance(f, parts.Solenoid))
                locked = any(coil in self._rig.lamps for coil in coils)
                controls.mount_key_place(mount, fitting, locked=locked)
            case parts.Cover():
                controls.mount_cover(mount, fitting, self._scale)
            case parts.Crank():
                controls.mount_crank(mount, fitting)
            case _:
                lamps.mount_lamps(mount, group)

    def _frame(self) -> Iterator[Shape]:
        plate = self._plate
        box = Box(0, 0, plate.width, plate.height)
        corners = [(0, 0), (box.right, 0), (box.right, box.bottom), (0, box.bottom), (0, 0)]
        yield line(self._place(Point(*corner)) for corner in corners)
        if plate.title:
            at, room = self._place(Point(plate.width / 2, 9)), plate.width * self._scale.x - 6
            yield from lettering(at, plate.title.upper(), 5.5, room, bold=True, lines=1)

    def _diagram(self) -> Iterator[Shape]:
        """The track is engraved whole, with a symbol for each signal that has no lamp."""
        for part in self._plate.parts:
            if isinstance(part, parts.Track | parts.Strip):
                branches = part.branches if isinstance(part, parts.Strip) else ()
                for path in (part.path, *(branch.path for branch in branches)):
                    yield line(map(self._place, path), TRACK)
            elif isinstance(part, parts.Signal) and part.item not in self._rig.wired:
                yield from self._unlit(part)
        if any(isinstance(part, parts.Track) for part in self._plate.parts):
            yield from self._lineside()

    def _lineside(self) -> Iterator[Shape]:
        """As much of the screen's scenery as it takes to read the track."""
        for mark in self._plate.scenery:
            match mark:
                case Landmark("station" | "cabin", at, words) | Board(words, at) if words:
                    size = mark.size if isinstance(mark, Board) else 6
                    yield from lettering(self._place(at), words, size, 90, bold=True, lines=1)
                case Landmark("treadle", at):
                    yield Stroke(*self._place(at), ((0, 0), (-3, -5), (3, -5), (0, 0)), 0.6)
                case parts.Signal():
                    yield from self._unlit(mark)

    def _unlit(self, signal: parts.Signal) -> list[Shape]:
        return moved([*lamps.signal_symbol(signal, 1, 9), line(arc(2.5))], *self._place(signal.at))

    def _legend(self, legend: Legend) -> None:
        words = words_of(self._rig, legend)
        label = Label(words, legend.at, legend.width, legend.size, legend.anchor)
        mounts = [mount for mount in self.mounts if mount.item == legend.item]
        if mounts and self._rig.items[legend.item].form is Form.BUTTON and legend.implied:
            beside = Label(self._rig.legend(legend.item), legend.at, legend.width, 4)
            mounts[0].engrave(beside, Point(0, -15))
        elif mounts and words:
            mounts[0].engrave(label, self._legend_s_offset(mounts[0], legend), bold=True)
        elif words and any(
            isinstance(fitting, parts.Strip | parts.Signal) and fitting.item == legend.item
            for fitting in self._plate.fittings
        ):
            self.artwork += engraved(label, self._place(legend.at), bold=True)

    def _legend_s_offset(self, mount: Mount, legend: Legend) -> Point:
        x, y = mount.offset(legend.at)
        if self._rig.items[mount.item].form is Form.LEVER and mount.kind == "toggle":
            return Point(x, max(y, -27))  # a toggle switch is far shorter than the drawn lever
        is_cover = any(
            isinstance(f, parts.Cover) and f.item == mount.item for f in self._plate.fittings
        )
        return Point(x * self._scale.x, y * self._scale.y) if is_cover else Point(x, y)

    def _label(self, label: Label) -> None:
        """A word just under a lens belongs to that lens."""
        lenses = [f for f in self._plate.fittings if isinstance(f, parts.Lamp) and f.values]
        lens = next((lens for lens in lenses if dist(lens.at, label.at) < 12), None)
        if lens is None:
            self.artwork += engraved(label, self._place(label.at))
        for mount in self.mounts:
            if (
                lens
                and mount.item == lens.item
                and lens.values[0] in self._rig.lamps[lens.item].loads
            ):
                mount.engrave(label)
