"""What a face draws from and on: one installation's share of a snapshot, and a canvas."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from logic.core.declarations import TrainSight
from logic.core.installation import Installation
from logic.core.items import FLASHING, Control, Travel
from logic.language.text import Language, Text
from panel.session.snapshot import Snapshot
from tui.faces import palette
from tui.faces.canvas import Box, Canvas
from wiring.model import Rig

# Given out in the order in which a face draws. The mirror's own keys are the other letters.
KEYS = "1234567890qweysdjkzxcbmoQWEYSDJKZXCBMO"


@dataclass(frozen=True)
class Spot:
    """Somewhere to click, with the key that does the same."""

    box: Box
    item: str  # in full
    step: str  # none, if it only selects the item for the arrow keys
    key: str = ""


@dataclass
class Scene:
    """Names are the installation's own, such as `b.t1`."""

    canvas: Canvas
    rig: Rig
    installation: Installation[Any]
    snapshot: Snapshot
    language: Language
    selected: str = ""
    flash: bool = True  # flashing lamps are lit just now
    spots: list[Spot] = field(default_factory=list)

    def full(self, name: str) -> str:
        return f"{self.installation.name}.{name}"

    def value(self, name: str) -> str:
        return self.snapshot.values[self.full(name)]

    def gauge(self, name: str) -> float:
        return self.snapshot.gauges.get(self.full(name), 0)

    @property
    def trains(self) -> tuple[TrainSight, ...]:
        return self.snapshot.trains[self.installation.name]

    def say(self, en: str, it: str) -> str:
        return Text(en, it).say(self.language)

    def legend(self, name: str) -> str:
        return self.rig.legend(self.full(name))

    def word(self, name: str) -> str:
        """The item's value, in the user's language."""
        return self.installation.items[name].values[self.value(name)].say(self.language)

    def light(self, name: str) -> str | None:
        """The colour that an indication gives just now, if any."""
        colours, value = self.installation.indications[name].colours, self.value(name)
        if value == FLASHING:
            return colours.get(value, next(iter(colours.values()))) if self.flash else None
        return colours.get(value)

    def spot(self, box: Box, name: str, step: str, key_at: tuple[int, int] | None = None) -> None:
        """Make the box do this step. With `key_at` it gets the next key, shown in that cell."""
        key = KEYS[sum(bool(spot.key) for spot in self.spots)] if key_at else ""
        spot = Spot(box, self.full(name), step, key)
        self.spots.append(spot)
        if key_at:
            hinted = any(serves(spot, hint.step, self.rig) for hint in self.snapshot.hints)
            ground = palette.LIGHT["green"] if hinted else palette.BRASS
            self.canvas.text(*key_at, key, palette.SOCKET, on=ground, bold=True)

    def next_step(self, name: str) -> str:
        """What a hand would do to this control; nothing, if it could go either way."""
        control: Control[Any] = self.installation.controls[name]
        if control.sprung and not control.hold_ms and self.value(name) == control.rest:
            return f"press {self.full(name)}"
        if len(control.values) > 2 and control.travel is not Travel.ONE_WAY:
            return ""
        return f"set {self.full(name)} {control.neighbours(self.value(name))[0]}"


def serves(spot: Spot, step: str, rig: Rig) -> bool:
    """The spot is the way to make this step."""
    verb, name, way, *_ = [*step.split(), "", ""]
    if verb not in ("set", "turn") or rig.engine.items.resolve(name) != spot.item:
        return False
    return spot.step.split()[2:3] in ([], [way])
