"""A rig's servos. However the panel ends, the signals go to stop before the pulses cease."""

from __future__ import annotations

import threading
import time
from collections.abc import Mapping

from logic.language.text import Text
from panel.pins.pca9685 import Pca9685
from wiring.model import Rig

TRAVEL_S = 0.6  # enough for a hobby servo to go from end to end
CHECK_S = 0.5  # between looks for a board that has been reset or lost
HUNG_BUS_S = 1

Chips = Mapping[tuple[int, int], Pca9685]  # by bus and address


class ServoBoards:
    """Writes to its chips at once, which suits only emulated ones."""

    def __init__(self, rig: Rig, chips: Chips) -> None:
        self._servos, self._chips = rig.servos, chips
        signals = (name for name in rig.servos if name in rig.engine.items)
        self._at_stop = {n: rig.servos[n].pulses_us[rig.engine.items[n].rest] for n in signals}
        self._wanted: dict[str, int] = {}
        self._parked = False
        self._bus = threading.Lock()

    def move(self, name: str, pulse_us: int) -> None:
        if self._wanted.get(name) != pulse_us:
            self._wanted = self._wanted | {name: pulse_us}  # replaced whole, so it needs no lock
            self._follow()

    def park(self) -> None:
        """Put the signals to stop, and then let every servo go, until `resume`."""
        if self._parked:
            return
        self._parked = True
        if self._bus.acquire(timeout=HUNG_BUS_S):
            try:
                if self._at_stop:
                    self._give(self._at_stop)
                    self._await_travel()
                self._give({})
            finally:
                self._bus.release()

    def resume(self) -> None:
        self._parked = False
        self._follow()

    def troubles(self) -> list[Text]:
        return [chip.trouble for chip in self._chips.values() if chip.trouble]

    def close(self) -> None:
        self.park()
        for chip in self._chips.values():
            chip.close()

    def _follow(self) -> None:
        with self._bus:
            if not self._parked:
                self._give(self._wanted)

    def _await_travel(self) -> None:
        """An emulated servo is there at once."""

    def _give(self, pulses_us: Mapping[str, int]) -> None:
        for board, chip in self._chips.items():
            own = {n: s for n, s in self._servos.items() if (s.bus, s.address) == board}
            chip.give({servo.channel: pulses_us.get(name) for name, servo in own.items()})


class BackgroundServoBoards(ServoBoards):
    """Real boards, worked from a thread of their own so that a slow bus holds up no lamp."""

    def __init__(self, rig: Rig, chips: Chips) -> None:
        super().__init__(rig, chips)
        self._moved, self._closed = threading.Event(), False
        threading.Thread(target=self._run, name="servos", daemon=True).start()

    def close(self) -> None:
        super().close()
        self._closed = True
        self._moved.set()

    def _follow(self) -> None:
        self._moved.set()

    def _await_travel(self) -> None:
        time.sleep(TRAVEL_S)

    def _run(self) -> None:
        while not self._closed:
            self._moved.wait(CHECK_S)
            self._moved.clear()
            super()._follow()
