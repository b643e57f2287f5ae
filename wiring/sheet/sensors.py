"""The microswitches that tell where a loose key or a cover is, and how they are joined."""

from __future__ import annotations

from typing import NamedTuple

from wiring.drawing.layout import drawing_of
from wiring.drawing.parts import KeyPlace
from wiring.model import Rig


class Throw(NamedTuple):
    """One side of a changeover microswitch, from its NO or NC lug to its common."""

    pressed_at: str  # the position that presses the switch, which names it
    normally_open: bool
    second: bool = False  # it is a twin, stacked on the switch of that name

    @property
    def switch(self) -> tuple[str, bool]:
        return self.pressed_at, self.second


def throws(rig: Rig, item: str, position: str) -> list[Throw]:
    """What stands between this position's pin and its rail.

    A key that is turned still presses the switch that says it is in, so that position needs the
    other switch too: in series if its contact is normally open, and in parallel if not.
    """
    contacts = rig.switches[item].contacts
    contact = contacts[position]
    closes = contact.normally == "open"
    places = [
        [stop.position for stop in fitting.stops]
        for plate in drawing_of(rig).plates
        for fitting in plate.fittings
        if isinstance(fitting, KeyPlace) and fitting.item == item
    ] or [[rig.items[item].rest]]
    place = next((place for place in places if position in place), None)
    if place is None:  # it has two positions, and only the other one presses anything
        return [Throw(places[0][0], not closes)]
    found = [Throw(position, closes)]
    for further in place[place.index(position) + 1 :]:
        other = contacts.get(further, contact)
        # One switch serves both only if they need opposite lugs of it, and the same rail.
        alike = (other.pull, other.normally) == (contact.pull, contact.normally)
        found.append(Throw(further, not closes, second=not alike))
    return found


def microswitches(rig: Rig, item: str) -> int:
    contacts = rig.switches[item].contacts
    return len({throw.switch for position in contacts for throw in throws(rig, item, position)})
