"""A rig on mock pins and a virtual clock, for tests written in Python."""

from __future__ import annotations

import warnings
from contextlib import AbstractContextManager
from os import PathLike, fspath

from panel.runtime.expectations import reading
from panel.script.files import load_rig
from panel.script.parser import Parser
from panel.script.script_file import parse_lines, play, significant
from panel.script.words import doubt_in
from panel.session.virtual_panel import VirtualPanel
from panel.testing.script_runner import describe_failure


class Bench(AbstractContextManager["Bench"]):
    """`Bench("deac", track="single")`. An underscore in an option stands for its hyphen."""

    def __init__(self, rig: str | PathLike[str] = "desk", **options: str | int) -> None:
        given = {name.replace("_", "-"): str(value) for name, value in options.items()}
        self._panel = VirtualPanel(load_rig(fspath(rig), given))

    def play(self, steps: str) -> None:
        """Play steps, one a line. Raises AssertionError on a failure, InputError on a mistake."""
        __tracebackhide__ = True
        lines = parse_lines(significant(steps), self._panel.rig, "<steps>")
        for doubt in filter(None, (doubt_in(line.text) for line in lines)):
            warnings.warn(doubt.en, stacklevel=2)
        if failure := play(lines, lambda line: self._panel.perform(line.step)):
            raise AssertionError(describe_failure("<steps>", failure, "en"))

    def __getitem__(self, name: str) -> str:
        """What a lamp, a signal, a control or `NAME.seal` reads."""
        return reading(self._panel.loop.panel, Parser(self._panel.rig).readable(name)[0])

    def close(self) -> None:
        self._panel.close()

    def __exit__(self, *_: object) -> None:
        self.close()
