"""A proof's counter-example, as a script that plays it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from logic.installation import Installation
from logic.items import Form
from logic.proofs.explorer import CounterExample
from panel.script.words import quoted
from panel.script.writer import as_step
from wiring.model import Rig


def as_script(rig: Rig, installation: Installation[Any], found: CounterExample) -> Iterator[str]:
    """It ends by expecting the lamps and signals as they wrongly stand."""
    owner = installation.name
    options = (f"{name}={quoted(value)}" for name, value in rig.source.options.items())
    yield f"# A counter-example to {owner}.{found.property}."
    yield " ".join(["rig", quoted(rig.source.file), *options])
    for step in (step for play in found.plays for step in play.steps):
        if isinstance(step, int):
            yield f"wait {step}ms"
        else:
            yield as_step(rig.engine, replace(step, name=f"{owner}.{step.name}"))
    for name, indication in installation.indications.items():
        if indication.form in (Form.LAMP, Form.SIGNAL):
            item = rig.engine.items.short(f"{owner}.{name}")
            yield f"expect {item} {indication.shows(found.state)}"
