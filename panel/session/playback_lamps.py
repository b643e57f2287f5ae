"""A replay or a demo on the rig's own lamps."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from logic.core.items import Form
from panel.io.lamps import Lamps
from panel.pins.ports import Pins
from panel.runtime.panel import HUNG_S, RESTING_MS
from panel.script.reply import PanelError
from panel.session.playback import Playback
from wiring.model import Rig


@contextmanager
def on_lamps(playback: Playback, rig: Rig, pins: Pins) -> Iterator[None]:
    """`rig` is as it is wired today. However this ends, the outputs are turned off."""
    stop = threading.Event()

    def run() -> None:
        try:
            with closing(pins):
                _follow(playback, rig, pins, stop)
        except Exception as error:  # whatever it was, it ends the showing and is reported
            playback.failure = PanelError(error)

    playback.backend = pins.backend
    thread = threading.Thread(target=run, name="lamps", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join(HUNG_S)
        if thread.is_alive():
            pins.close()


def _follow(playback: Playback, rig: Rig, pins: Pins, stop: threading.Event) -> None:
    # Solenoids are left off, since one would really release its key.
    lit = {name for name, item in rig.engine.items.items() if item.form is not Form.SOLENOID}
    lamps, origin = Lamps(rig, pins), time.monotonic()
    shown: dict[str, str] = {}
    while not stop.wait(RESTING_MS / 1000):
        now = int((time.monotonic() - origin) * 1000)
        pins.read(now)  # contacts are ignored, but a read finds an expander lost or back again
        values = {name: value for name, value in playback.values().items() if name in lit}
        lamps.show(dict(values.items() - shown.items()), {}, now)
        lamps.refresh(now)
        shown, playback.troubles = values, tuple(pins.troubles())
