"""The holes for what is worked. An item with a `hole` of its own gets no printed mechanism."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from logic.core.items import Control, Travel
from wiring.accessories import LOCK
from wiring.drawing.parts import Cover, Crank, Handle, Key, KeyPlace, Label, Lever, Point
from wiring.mechanics import designs
from wiring.model import CrankButtons
from wiring.plate.mount import Mount, arrow, line, tick
from wiring.shapes import Hole, Room, lettering

SEAL_HOLE, HOOK_HOLE = 2, 6
CLICK = 30  # degrees, on the usual twelve-way rotary switch


def _control(mount: Mount) -> Control[Any]:
    control = mount.rig.items[mount.item]
    assert isinstance(control, Control)
    return control


def _is_locked(mount: Mount) -> bool:
    return mount.item + LOCK in mount.rig.lamps


def mount_key(mount: Mount, key: Key) -> None:
    mount.fit("key")
    mount.gives_up_its_key = bool(key.loose_key)
    for stop in key.stops:
        mount.engrave(stop.label)
    if not any(stop.label for stop in key.stops):
        mount.shapes += arrow(mount.hole_for("key") / 2 + 7, -50, -90)
    if key.seal:
        x, y = mount.offset(key.seal)
        mount.shapes += [Hole(x + side, y, SEAL_HOLE, noted=side > 0) for side in (-8, 8)]
        mount.build(designs.guard(mount.hole_for("key")))


def mount_lever(mount: Mount, lever: Lever) -> None:
    stops = sorted(lever.stops, key=lambda stop: stop.setting)
    printed = not mount.own.hole and (len(stops) > 2 or _is_locked(mount))
    if len(stops) == 2:
        if not printed:
            mount.fit("toggle")
        for side, stop in zip((-1, 1), stops, strict=True):
            mount.engrave(stop.label, Point(0, side * (23 if printed else 14)))
    # The stop that is drawn upright stays so. With none, the travel is centred.
    upright = next((n for n, s in enumerate(stops) if not s.setting), (len(stops) - 1) / 2)
    angles = {s.position: designs.LEVER_STEP * (n - upright) for n, s in enumerate(stops)}
    if printed:
        thickness = mount.rig.plate.thickness
        mount.build(designs.lever(_control(mount), angles, thickness, _is_locked(mount)))
    elif len(stops) > 2:
        mount.fit("rotary")
    for stop in stops if len(stops) > 2 else ():
        angle = angles[stop.position]
        y = designs.knob_offset(angle)
        mount.shapes.append(line([(11, y), (16, y)], 0.6) if printed else tick(13, 90 + 2 * angle))
        mount.engrave(stop.label, Point(19, y))


def mount_handle(mount: Mount, handle: Handle) -> None:
    control, (first, second, *_) = _control(mount), handle.stops
    clicks = round(((second.setting - first.setting + 180) % 360 - 180) / CLICK)
    rest = CLICK * round(first.setting / CLICK)
    angles = {stop.position: rest + CLICK * clicks * n for n, stop in enumerate(handle.stops)}
    mount.clicks = abs(clicks)
    if not mount.own.hole and control.locks:
        mount.build(designs.handle(control, angles, _is_locked(mount)))
    else:
        mount.fit("rotary")
    for stop in handle.stops:
        mount.shapes.append(tick(13 if mount.kind else handle.length + 1, angles[stop.position]))
        mount.engrave(stop.label)
    if control.travel is Travel.ONE_WAY:
        step = CLICK * clicks
        mount.shapes += arrow(18, rest + step / 4, rest + step * 3 / 4)


def mount_key_place(mount: Mount, place: KeyPlace, *, locked: bool) -> None:
    turns = len(place.stops) > 1
    if mount.own.hole or place.holder in ("hook", "hand"):
        hole = mount.own.hole or HOOK_HOLE
        mount.shapes += [Hole(0, 0, hole), Room.round(0, 0, mount.own.body or hole + 18)]
        mount.kind = "" if mount.own.hole else "hook"
    else:
        mount.build(designs.barrel() if turns else designs.socket(place.number, locked))
    first, *others = place.stops
    words = _control(mount).values[first.position].it.capitalize()
    on_a_hook = Label(words, mount.drawn_at.moved(down=10), 28, 4.5)
    mount.engrave(first.label or (on_a_hook if place.holder == "hook" else None))
    if turns:  # by half a turn (art. 4)
        mount.shapes += arrow(14, 10, 170)
        for label in filter(None, (stop.label for stop in others)):
            mount.engrave(replace(label, width=30, anchor="middle"), Point(0, 21))


def mount_cover(mount: Mount, cover: Cover, scale: Point) -> None:
    """The cover grows with the plate, so that the keys stay under it."""
    box = cover.over
    width, height = round(box.width * scale.x, 1), round(box.height * scale.y, 1)
    right, top = mount.offset(Point(box.right, box.y))
    left, bottom = right - width, top + height
    mount.shapes.append(
        line([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])
    )
    if mount.own.hole:
        mount.fit("toggle")
    else:
        mount.build(designs.cover(width, height, (right - width / 2, top + height / 2)))


def mount_crank(mount: Mount, crank: Crank) -> None:
    if isinstance(mount.rig.cranks[mount.item], CrankButtons):
        reach = max(20, mount.body_for("button") / 2 + 1)
        for x, words in ((-reach, "Antiorario"), (reach, "Orario")):
            mount.fit("button", x)
            mount.engrave(Label(words, mount.at, 36), Point(x, mount.hole_for("button") / 2 + 8))
        return
    if mount.own.hole:
        mount.fit("encoder")
    else:
        mount.build(designs.crank(crank.length, mount.rig.plate.holes["encoder"]))
    # Art. 4: clockwise draws the blades near, and anticlockwise sends them away.
    radius = crank.length + 10
    for side, words in ((1, "Avvicina"), (-1, "Allontana")):
        mount.shapes += arrow(radius, side * 10, side * 60)
        at = side * (radius - 2), -radius * 0.36
        mount.shapes += lettering(at, words, 4.5, 26, "start" if side > 0 else "end")
