"""A Bench for the project's own tests, which also look behind what a tester is promised."""

import tempfile
import time
from pathlib import Path

from banco import Bench
from panel.script.files import load_rig
from wiring.model import Source
from wiring.reader import read_rig

SCRIPTS = Path(__file__).parents[1] / "panel/io/scripts"


def rig_of(text):
    """From a file's text, or the name of one beside the scripts, or a built-in name."""
    if "\n" in text:
        return read_rig(Source(file="rig.toml", text=text))
    return load_rig(text, folder=SCRIPTS)


class Workbench(Bench):
    """It takes a rig as `rig_of` does. `before_start` is given the mock pins, to set them."""

    def __init__(self, rig, before_start=None, **options):
        if "\n" in rig:
            with tempfile.TemporaryDirectory() as folder:
                (file := Path(folder, "rig.toml")).write_text(rig, encoding="utf-8")
                super().__init__(file, **options)
        else:
            super().__init__(SCRIPTS / rig if rig.endswith(".toml") else rig, **options)
        self.virtual, self.panel, self.records = self._player.virtual, self._player.panel, []
        self.panel.listeners.append(self.records.append)
        if before_start:
            before_start(self.virtual.pins)
            self.panel.start()

    def play(self, *steps):
        super().play("\n".join(steps))

    def hold(self, pin, level, ms):
        self.pin(pin, level)
        self.wait(ms / 1000)


def wait_until(condition, what, deadline_s=30):
    end = time.monotonic() + deadline_s
    while not condition():
        assert time.monotonic() < end, f"still waiting for {what}"
        time.sleep(0.002)
