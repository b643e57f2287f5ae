"""Draws each model's exploded view, so that a user's machine needs no OpenSCAD."""

from pathlib import Path

from tools.models.exploded import picture
from wiring import mechanics
from wiring.mechanics.catalogue import MODELS

for model in MODELS:
    file = Path(mechanics.__file__).with_name("pictures") / f"{model.name}.svg"
    file.write_text(picture(model), encoding="utf-8")
