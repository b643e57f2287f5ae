"""A proof's counter-example, as a script that plays it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from logic.core.events import Move, Unseal
from logic.core.installation import Installation
from logic.core.items import Form
from logic.proofs.explorer import CounterExample
from logic.proofs.model import Step
from panel.script.words import quoted
from panel.script.writer import as_step, as_wait
from wiring.model import Rig


def as_script(rig: Rig, installation: Installation[Any], found: CounterExample) -> Iterator[str]:
    """It ends by expecting the lamps, signals and indicators as they wrongly stand."""
    owner = installation.name
    options = (f"{name}={quoted(value)}" for name, value in rig.source.options.items())
    yield f"# A counter-example to {owner}.{found.property}."
    yield " ".join(["rig", quoted(rig.source.file), *options])
    for step in _with_unsealing(installation, found):
        if isinstance(step, int):
            yield as_wait(step)
        else:
            yield as_step(rig.engine, replace(step, name=f"{owner}.{step.name}"))
    for name, indication in installation.indications.items():
        if indication.form in (Form.LAMP, Form.SIGNAL, Form.INDICATOR):
            item = rig.engine.items.short(f"{owner}.{name}")
            yield f"expect {item} {indication.shows(found.state)}"


def _with_unsealing(installation: Installation[Any], found: CounterExample) -> Iterator[Step]:
    """The proof takes every seal as broken, so the script breaks each as it comes to it."""
    intact = {name for name, control in installation.controls.items() if control.sealed}
    for step in (step for play in found.plays for step in play.steps):
        if isinstance(step, Move) and step.name in intact:
            intact.remove(step.name)
            yield Unseal(step.name)
        yield step
