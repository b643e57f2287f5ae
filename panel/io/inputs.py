"""Reading all of a rig's contacts, and turning their changes into moves and turns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from logic.core.events import Move, Turn
from logic.core.items import Form
from panel.io.debounce import BUTTON_PACE, HANDLE_PACE, ContactReader, CrankDecoder
from panel.pins.alarm import Edge
from panel.pins.ports import Levels
from wiring.accessories import OPEN
from wiring.model import Encoder, Rig

SEAL = ".seal"
BUTTON_TURNS = {"cw": Fraction(1), "ccw": Fraction(-1)}


class Found(NamedTuple):
    """A control has been read for the first time. Its position is not counted as a move."""

    name: str


class Inputs:
    def __init__(self, rig: Rig) -> None:
        # Keyed by the name of a control, its seal (`CONTROL.seal`), a button or a buttoned crank.
        self.readers: dict[str, ContactReader] = {}
        self.decoders: dict[str, CrankDecoder] = {}
        self._cranks, self._buttons, self._debounce_ms = rig.cranks, rig.buttons, rig.debounce_ms
        self._rest = {name: rig.engine.controls[name].rest for name in rig.switches}
        self.levels: Levels = {}
        self._moving: list[tuple[str, ContactReader]] = []
        self._unread: set[str] = set()
        self._stale = False
        for name, switch in rig.switches.items():
            if switch.seal:  # first, so that a seal broken in the same scan frees its key
                self.readers[name + SEAL] = ContactReader(
                    {"intact": switch.seal}, "broken", rig.debounce_ms
                )
            control = rig.engine.controls[name]
            bare = next((p for p in control.values if p not in switch.contacts), None)
            pace = BUTTON_PACE if control.form is Form.BUTTON else HANDLE_PACE
            self.readers[name] = ContactReader(
                switch.contacts, bare, rig.debounce_ms, switch.pass_ms, pace
            )
        for name, button in rig.buttons.items():
            self._rest[name] = OPEN
            self.readers[name] = ContactReader(
                button.contacts, OPEN, rig.debounce_ms, pace=BUTTON_PACE
            )
        for name, crank in rig.cranks.items():
            if isinstance(crank, Encoder):
                self.decoders[name] = CrankDecoder(crank)
            else:
                self.readers[name] = ContactReader(
                    {"cw": crank.cw, "ccw": crank.ccw}, "rest", rig.debounce_ms, pace=BUTTON_PACE
                )

    def start(self, levels: Levels) -> None:
        self.levels, self._moving = levels, []
        for reader in self.readers.values():
            reader.start(levels)
        for decoder in self.decoders.values():
            decoder.feed(levels)
        self._unread = {name for name, reader in self.readers.items() if reader.doubtful}

    def assume(self, name: str, position: str) -> None:
        """The next scan reads this control afresh, even if no level seems to have changed."""
        self.readers[name].assume(position)
        self._stale = True

    def forget(self, name: str) -> None:
        """Take this control's next position as found, as at start-up, and not as a move."""
        self.readers[name].position = None
        self._unread.add(name)

    def feed(self, levels: Levels, now: int, edges: Sequence[Edge] = ()) -> list[Turn]:
        """Take in a scan. An encoder's pulses count at once."""
        if (levels is self.levels or levels == self.levels) and not (edges or self._stale):
            return []
        self.levels, self._stale = levels, bool(edges)  # the next levels correct any lost edge
        for reader in self.readers.values():
            reader.feed(levels, now)
        self._moving = [(name, r) for name, r in self.readers.items() if r.due is not None]
        return [
            Turn(name, Fraction(pulse, decoder.encoder.pulses))
            for name, decoder in self.decoders.items()
            for pulse in decoder.follow(levels, edges)
            if pulse
        ]

    def settle(self, now: int) -> Iterator[Move | Turn | Found]:
        """The events of the contacts whose levels have now held long enough to count."""
        self._watch_common_wire(now)
        for name, reader in self._moving:
            position = reader.settle(now)
            if name in self._unread and not reader.doubtful:
                self._unread.remove(name)
                yield Found(name)
            elif position and name not in self._cranks:
                yield Move(name, position)
            elif position in BUTTON_TURNS:
                yield Turn(name, BUTTON_TURNS[position])
        yield from self._rejoined()
        self._moving = [(name, r) for name, r in self._moving if r.due is not None]

    def _watch_common_wire(self, now: int) -> None:
        """No hand opens the contacts of two controls in the same instant, but one wire can."""
        if len(self._moving) < 2:
            return
        opened = {name: r for name, r in self._moving if self._opens_as_a_move(name, r)}
        for reader in opened.values():
            if reader.due is not None and reader.due <= now:
                near = [
                    n for n, r in opened.items() if abs(r.since - reader.since) <= self._debounce_ms
                ]
                if len({name.removesuffix(SEAL) for name in near}) > 1:
                    for name in near:
                        self.readers[name].severed = True

    def _opens_as_a_move(self, name: str, reader: ContactReader) -> bool:
        """A key that is let go opens its contact too, and two hands may let go at once."""
        at_rest = self._rest.get(name, "intact" if name.endswith(SEAL) else "rest")
        return reader.cut_off and reader.leaving and reader.meaning != at_rest

    def _rejoined(self) -> Iterator[Found]:
        """Once any of their contacts closes, the wire is back, and all are taken as found."""
        severed = {name: r for name, r in self.readers.items() if r.severed}
        if any(not r.cut_off and r.due is None for r in severed.values()):
            for name, reader in severed.items():
                reader.start(self.levels)
                reader.severed = False
                yield Found(name)

    @property
    def unsettled(self) -> bool:
        return bool(self._moving)

    @property
    def moving(self) -> bool:
        """Whether any contact is changing, not counting those that flap."""
        return self.unsettled and any(not reader.flapping for _, reader in self._moving)

    def due(self) -> int | None:
        if not self._moving:
            return None
        return min((r.due for _, r in self._moving if r.due is not None), default=None)

    def undecided_ms(self, now: int) -> int:
        """The longest that any control may already have been in its contactless position."""
        longest = 0
        for _, reader in self._moving:
            if reader.passing:
                longest = max(longest, now - reader.since)
        return longest

    def doubtful(self) -> list[str]:
        return [name for name, reader in self.readers.items() if reader.doubtful]

    def unknown(self) -> list[str]:
        """What a screen must not show in a definite position."""
        lost = (name for name, reader in self.readers.items() if reader.ambiguous or reader.severed)
        return [name for name in (*self.unreadable(), *lost) if name not in self._buttons]

    def unreadable(self) -> list[str]:
        cranks = [name for name, d in self.decoders.items() if d.phase(self.levels) is None]
        return [name for name, reader in self.readers.items() if reader.unknown] + cranks
