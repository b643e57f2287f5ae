"""On the PYTHONPATH of a banco under test, this puts watched pins behind every back end.

In the folder $RIG_STAND_IN, `pid` tells who opened them and `closed` the outputs' levels at the
end. `lit` lists the loads that are on. The test makes `fail`
 to break them, and `hang` to block a scan for as long as it is there.
"""

import json
import os
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

from panel.pins import backends
from panel.pins.mock import MockPins

FOLDER = Path(os.environ["RIG_STAND_IN"])


class WatchedPins(MockPins):
    def __init__(self, rig, backend=None):
        super().__init__(rig)
        self.backend, self.loads = backend or "mock", rig.outputs
        (FOLDER / "pid").write_text(str(os.getpid()))

    def read(self, now):
        if (FOLDER / "fail").exists():
            raise OSError("the chip is gone")
        while (FOLDER / "hang").exists():
            (FOLDER / "hung").touch()
            time.sleep(0.01)
        return super().read(now)

    def write(self, pin, level):
        super().write(pin, level)
        self.report()

    @contextmanager
    def blackout(self):
        with super().blackout():
            self.report()
            yield

    def lit(self):
        return [
            str(pin) for pin, load in self.loads.items() if self.level(pin) == load.level(on=True)
        ]

    def report(self):
        (draft := FOLDER / f"lit.{threading.get_ident()}").write_text(json.dumps(self.lit()))
        draft.rename(FOLDER / "lit")

    def close(self):
        super().close()
        lit = self.lit()
        (FOLDER / "closing").write_text(
            json.dumps({"lit": lit, "textual": "textual" in sys.modules})
        )
        (FOLDER / "closing").rename(FOLDER / "closed")


backends.open_pins = WatchedPins
