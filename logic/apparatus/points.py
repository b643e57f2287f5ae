"""A point machine: blades that a motor or a crank moves between two ends."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil

from logic.core.stored import stored
from logic.language.text import Text

NORMAL, REVERSE = Fraction(0), Fraction(1)
ENDS = {"normal": NORMAL, "reverse": REVERSE}
LIE = {
    "normal": Text("normal", "normale"),
    "between": Text("between", "intermedia"),
    "reverse": Text("reverse", "rovescia"),
}
MOTOR_STROKE_MS = 3000


@stored("PointMachine")
@dataclass(frozen=True, slots=True)
class PointMachine:
    # Exact fractions of the stroke, so that any number of crank pulses adds up to an end.
    blades: Fraction = NORMAL
    heading: Fraction | None = None  # the end that the motor is running to
    reach: tuple[Fraction, Fraction] = (NORMAL, REVERSE)  # narrowed by an obstruction

    @property
    def lie(self) -> str:
        # The motor unlocks the blades as it starts, before they have moved at all.
        if self.heading is not None or self.blades.denominator != 1:
            return "between"
        return "reverse" if self.blades.numerator else "normal"  # comparing fractions is slow

    def started(self, end: str) -> PointMachine:
        return replace(self, heading=ENDS[end]).run(0)

    def stopped(self) -> PointMachine:
        return replace(self, heading=None)

    def due(self) -> int | None:
        if self.heading is None:
            return None
        return ceil(abs(self._within_reach(self.heading) - self.blades) * MOTOR_STROKE_MS)

    def run(self, ms: int) -> PointMachine:
        """Run the motor. It stops at its end, and gives up at an obstruction."""
        if self.heading is None:
            return self
        goal, stride = self._within_reach(self.heading), Fraction(ms, MOTOR_STROKE_MS)
        if abs(goal - self.blades) <= stride:
            return replace(self, blades=goal, heading=None)
        return self.pushed(stride if goal > self.blades else -stride)

    def pushed(self, towards_reverse: Fraction) -> PointMachine:
        return replace(self, blades=self._within_reach(self.blades + towards_reverse))

    def obstructed(self, gap: Fraction) -> PointMachine:
        """Something has fallen into the wider opening, and keeps the blades `gap` from that end."""
        if self.blades <= Fraction(1, 2):
            reach = (NORMAL, max(self.blades, REVERSE - gap))
        else:
            reach = (min(self.blades, gap), REVERSE)
        return replace(self, reach=reach).run(0)

    def cleared(self) -> PointMachine:
        return replace(self, reach=(NORMAL, REVERSE))

    def _within_reach(self, blades: Fraction) -> Fraction:
        return min(max(blades, self.reach[0]), self.reach[1])


def essence_of(machine: PointMachine) -> Hashable:
    """What a proof keeps of a machine. Fractions are slow to hash, so they become integers."""
    parts = (machine.blades, machine.heading, *machine.reach)
    return tuple([None if part is None else part.as_integer_ratio() for part in parts])
