"""Parts that would not fit where the faceplate puts them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from logic.language.text import Text
from wiring.checks import Finding
from wiring.drawing.parts import Box
from wiring.model import Rig
from wiring.plate.faceplate import Faceplate
from wiring.plate.mount import Mount
from wiring.shapes import Hole, Room, Slot

Corners = Sequence[tuple[float, float]]
SPACER = 8  # the diameter of the spacer on each of the plate's screws
MOST_REPORTED = 20

_OVERLAP = Text(
    "{one} and {other} overlap behind the faceplate, near x = {x}, y = {y}; "
    "move one in [plate.items], or make the plate larger",
    "{one} e {other} si sovrappongono dietro il frontale, verso x = {x}, y = {y}; "
    "spostane uno in [plate.items], o ingrandisci il frontale",
)
_A_SCREW = Text("a fixing screw", "una vite di fissaggio")
_OFF_THE_PLATE = Text(
    "{name} reaches beyond the edge of the faceplate, which is {width} × {height} mm; "
    "move it in [plate.items], or make the plate larger",
    "{name} sporge dal bordo del frontale, che misura {width} × {height} mm; "
    "spostalo in [plate.items], o ingrandisci il frontale",
)
_NOT_ON_THE_PLATE = Text(
    "{name} has no hole in the faceplate, so this line does nothing; "
    "only what is wired and in sight has one",
    "{name} non ha un foro nel frontale, quindi questa riga non ha effetto; "
    "lo ha solo ciò che è cablato e in vista",
)
_MORE = Text(
    "{n} more parts do not fit on the faceplate; make it larger",
    "altri {n} componenti non trovano posto sul frontale; ingrandiscilo",
)


class _Footprint(NamedTuple):
    bounds: Box  # which settles most pairs at little cost
    patches: list[Corners]

    def overlaps(self, other: _Footprint) -> bool:
        return self.bounds.overlaps(other.bounds) and any(
            not (_has_clear_side(mine, its) or _has_clear_side(its, mine))
            for mine in self.patches
            for its in other.patches
        )


def misfits(rig: Rig, plate: Faceplate) -> list[Finding]:
    """These are warnings, since a rig may be built on another plate or on none."""
    found = list(_misfits(rig, plate))
    if more := found[MOST_REPORTED + 1 :]:
        return [*found[:MOST_REPORTED], (rig.plate.line or 1, _MORE.fill(n=len(more) + 1))]
    return found


def _misfits(rig: Rig, plate: Faceplate) -> Iterator[Finding]:
    used = [mount.own for mount in plate.mounts]
    for placement in rig.plate.placements:
        if placement not in used:
            name = ".".join(filter(None, (rig.items.short(placement.item), placement.position)))
            yield placement.line, _NOT_ON_THE_PLATE.fill(name=name)
    taken = [(mount, _footprint(_patches(mount))) for mount in plate.mounts]
    spacers = [_footprint([Room.round(hole.x, hole.y, SPACER).points]) for hole in plate.screws]
    for mount, own in taken:
        box = own.bounds
        if min(box.x, box.y, plate.width - box.right, plate.height - box.bottom) < 0:
            size = {"width": f"{plate.width:g}", "height": f"{plate.height:g}"}
            yield _line(rig, mount), _OFF_THE_PLATE.fill(name=mount.name, **size)
        elif any(map(own.overlaps, spacers)):
            yield _line(rig, mount), _overlap(mount, _A_SCREW)
    for (one, its), (other, theirs) in combinations(taken, 2):
        if its.overlaps(theirs):
            yield _line(rig, other, one), _overlap(other, one.name)


def _overlap(mount: Mount, other: Text | str) -> Text:
    return _OVERLAP.fill(one=mount.name, other=other, x=round(mount.at.x), y=round(mount.at.y))


def _line(rig: Rig, *mounts: Mount) -> int:
    """The line that moved one of them, or that sized the plate, or else that wired the first."""
    wired = next((wire.part.line for wire in rig.wires if wire.item == mounts[0].item), 1)
    return max(mount.own.line for mount in mounts) or rig.plate.line or wired


def _patches(mount: Mount) -> list[Corners]:
    """Its holes count too, since a seal's holes must not fall on a neighbour."""
    rooms = []
    for shape in mount.placed:
        x, y = shape.x, shape.y
        if isinstance(shape, Room):
            rooms.append(shape)
        elif isinstance(shape, Hole):
            rooms.append(Room.round(x, y, shape.diameter))
        elif isinstance(shape, Slot):
            across, down = shape.width / 2, shape.height / 2
            rooms.append(Room.box(x - across, y - down, x + across, y + down))
    return [room.points for room in rooms]


def _footprint(patches: list[Corners]) -> _Footprint:
    xs, ys = zip(*(corner for patch in patches for corner in patch), strict=True)
    return _Footprint(Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)), patches)


def _has_clear_side(patch: Corners, other: Corners) -> bool:
    """Whether all of the other lies outside one side of this convex, clockwise patch."""
    return any(
        all((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1) <= 1e-6 for x, y in other)
        for (x1, y1), (x2, y2) in pairwise([*patch, patch[0]])
    )
