"""A rig on mock pins, with both the scripts' view of it and the wires' own."""

import time
from pathlib import Path

from panel.script.files import load_rig
from panel.script.reply import Status
from panel.session.virtual_panel import VirtualPanel
from wiring.model import Source
from wiring.pins import parse_pin
from wiring.reader import read_rig

SCRIPTS = Path(__file__).parents[1] / "panel/io/scripts"


def rig_of(text):
    """From a file's text, or the name of one beside the scripts, or a built-in name."""
    if "\n" in text:
        return read_rig(Source(file="rig.toml", text=text))
    return load_rig(text, folder=SCRIPTS)


class Workbench(VirtualPanel):
    def __init__(self, rig, before_start=lambda pins: None):
        super().__init__(rig_of(rig))
        self.panel, self.records = self.loop.panel, []
        self.panel.listeners.append(self.records.append)
        before_start(self.pins)
        self.panel.start()

    def play(self, *steps):
        for step in steps:
            reply = self.send(step).result()
            assert reply.status is Status.DONE, (step, reply)

    def hold(self, pin, level, ms):
        self.pins.drive(parse_pin(pin), level)
        self.advance(ms)

    def level(self, pin):
        return self.pins.level(parse_pin(pin))

    def troubles(self):
        return " ".join(trouble.en for trouble in self.snapshot().troubles)


def wait_until(condition, what, deadline_s=30):
    end = time.monotonic() + deadline_s
    while not condition():
        assert time.monotonic() < end, f"still waiting for {what}"
        time.sleep(0.002)
