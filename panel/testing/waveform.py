"""A script's pins and items as a value change dump, for PulseView or GTKWave."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from io import StringIO

from panel.io.inputs import SEAL
from panel.session.virtual_panel import VirtualPanel

Probe = tuple[str, str, Callable[[], bool]]  # a scope, a name, and how to read it


class Waveform:
    """Every signal is one bit wide and has a name of its own, since sigrok reads nothing else."""

    def __init__(self, virtual: VirtualPanel) -> None:
        from vcd import VCDWriter  # slow to import

        self._virtual, self._panel, self._text = virtual, virtual.loop.panel, StringIO()
        self._writer = VCDWriter(self._text, timescale="1 ms", date="", version="banco")
        self._signals = [
            (self._writer.register_var(scope, name, "wire", size=1, init=read()), read)
            for scope, name, read in self._probes()
        ]
        virtual.on_scan = self.sample
        self._panel.listeners.append(lambda _: self.sample())

    def sample(self) -> None:
        for signal, read in self._signals:
            if (level := read()) != signal.value:
                self._writer.change(signal, self._panel.now, level)

    def finish(self) -> str:
        """The last state lasts for one more millisecond, or a viewer would not draw it."""
        self._writer.close(self._panel.now + 1)
        return self._text.getvalue()

    def _probes(self) -> Iterator[Probe]:
        rig = self._panel.rig
        for pin in sorted((*rig.inputs, *rig.outputs), key=lambda pin: (pin.expander, pin.line)):
            yield "pins", str(pin).replace(":", "."), partial(self._virtual.pins.level, pin)
        for name in sorted(self._panel.values):
            _, *away_from_rest = (
                ("intact", "broken") if name.endswith(SEAL) else rig.engine.items[name].values
            )
            for value in away_from_rest:
                yield "items", f"{name}={value}", partial(self._reads, name, value)

    def _reads(self, name: str, value: str) -> bool:
        return self._panel.withheld.get(name, self._panel.values[name]) == value
