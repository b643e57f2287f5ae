"""What every part of the signaller's work is made of: moving a lever, with a key if need be."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from logic.ace.equipment.layout import PLAN, AceState, Frame
from logic.ace.rules.terms import FOUND_FREE, KNOWN_FAILED, VEHICLE_SEEN
from logic.core.events import Act, Move
from logic.core.installation import Installation
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.staff import Cue, let_go, work_sealed
from logic.station import yard

STOP_MS, WALK_MS = 600, 3000


class Signaller:
    """Decides as if no key were held, so that a key is let go as soon as its work is done."""

    def __init__(self, state: AceState, ledger: Ledger, ace: Installation[Frame]) -> None:
        self._ace, self._in_use, controls = ace, "", ace.controls
        self._held = [n for n, c in controls.items() if c.sprung and not state.at(n, c.rest)]
        self._as_held = state
        for key in self._held:
            state = self._with_key(state, key, "rest")
        self.state, self.ledger = state, ledger

    def next(self, cues: Iterable[Cue]) -> Iterator[Cue]:
        cue = next(iter(cues), None)
        yield from let_go(self._as_held, *(key for key in self._held if key != self._in_use))
        if cue:
            yield cue

    def free(self, lever: str, to: str) -> bool:
        return self._allows(self.state, lever, to)

    def move(self, control: str, to: str, why: Text, pause_ms: int = STOP_MS) -> Iterator[Cue]:
        if self.free(control, to):
            yield Cue(Move(control, to), why, pause_ms)

    def turn(self, key: str, why: Text, pause_ms: int = 1000) -> Iterator[Cue]:
        yield replace(work_sealed(self.state, key, "turned", why), pause_ms=pause_ms)

    def override(self, key: str, lever: str, to: str, why: Text, wait_ms: int = 0) -> Iterator[Cue]:
        """Unseal the key, hold it, and move the lever; but only after `wait_ms`."""
        if key not in self._held and self._is_in_vain(key, lever, to):
            return
        if key not in self._held or wait_ms > 0:
            yield from self.turn(key, why, max(wait_ms, 1000))
        elif self._allows(self._as_held, lever, to):
            self._in_use = key
            holding = Text("Holding the key, move the lever.", "Tenendo il tasto, manovra la leva.")
            yield Cue(Move(lever, to), holding, STOP_MS)

    def visit(self, circuit: str, why: Text) -> Iterator[Cue]:
        """Go and look at a circuit that shows occupied, unless the last visit still holds."""
        if not yard.shows_free(self.state, circuit) and not self.visited(circuit):
            yield Cue(Act(f"{circuit}.visit"), why, WALK_MS)

    def visited(self, circuit: str) -> bool:
        return any(seen.held(self.ledger, circuit) for seen in (FOUND_FREE, VEHICLE_SEEN))

    def assured(self, circuit: str) -> bool:
        """The circuit shows free, or the signaller has found it failed with nothing on it."""
        if yard.shows_free(self.state, circuit):
            return True
        failed = KNOWN_FAILED.held(self.ledger, circuit) is not None
        return failed and not yard.standing_on(self.state, circuit)

    def _with_key(self, state: AceState, key: str, position: str) -> AceState:
        state, schematic = state.moved(key, position), state.circuits and self._ace.schematic
        return schematic.solved(state) if schematic else state

    def _is_in_vain(self, key: str, lever: str, to: str) -> bool:
        """No key frees a lever whose solenoid is dead, so that lever waits for the maintainer.

        Tb is still tried on a points lever that a dark circuit holds, as art. 3 expects.
        """
        if not self.state.circuits:
            return False
        if any(
            key == f"{p.name}.tb" and not yard.shows_free(self.state, p.track) for p in PLAN.points
        ):
            return False
        return not self._allows(self._with_key(self.state, key, "turned"), lever, to)

    def _allows(self, state: AceState, lever: str, to: str) -> bool:
        lock = self._ace.controls[lever].locks.get((state.positions[lever], to))
        return not lock or lock.met(state)
