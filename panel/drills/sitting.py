"""A trainee's sitting of a drill on a live panel, and the wiring that it runs on."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from logic.core.equipment import owner_of
from logic.language.errors import InputError
from logic.language.text import Text
from panel.drills.director import DrillDirector
from panel.drills.reader import Playbook
from panel.loop import ScanLoop
from panel.pins.mock import MockPins
from panel.record.shift import Shift
from wiring.model import Rig
from wiring.reader import read_rig

NOT_HERE = Text(
    "the rig {rig} has no {name}; name a rig that has, or add [{name}] to its file",
    "il banco {rig} non ha {name}; indicane uno che lo abbia, o aggiungi [{name}] al suo file",
)


@dataclass(frozen=True)
class Sitting:
    """A Plan's `prepare`. It holds the drill's path, since it may go to another process."""

    path: Path
    seed: int
    exam: bool = False
    hurry: int = 1

    def __call__(self, loop: ScanLoop, shift: Shift) -> Callable[[], dict[str, Any]]:
        drill, panel = Playbook(self.path).drill(self.seed), loop.panel
        if not isinstance(panel.pins, MockPins):  # an automatic post cannot move a real handle
            items = panel.engine.items.items()
            loop.ignore_contacts({n for n, i in items if f"{owner_of(n)}.{i.post}" != drill.post})
        director = DrillDirector(loop, drill, exam=self.exam, hurry=self.hurry)
        director.on_result = lambda result: shift.conclude(result.as_data())
        return lambda: director.conclude().as_data()


def fitted(wiring: Rig, written_for: Iterable[Rig]) -> Rig:
    """A builder's pins, with the layout that these drills or demos were written for."""
    options = dict(wiring.source.options)
    for name, wanted in (pair for rig in written_for for pair in rig.installations.items()):
        if name not in wiring.installations:
            raise InputError(NOT_HERE.fill(rig=wiring.source.file, name=name))
        differing = wanted.items() - wiring.installations[name].items()
        options |= {f"{name}.{option}": value for option, value in differing}
    return read_rig(wiring.source.model_copy(update={"options": options}))
