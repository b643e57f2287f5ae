"""The models' and the pictures' own text, which ships in the package."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from importlib.resources import files

from wiring.mechanics.catalogue import Model

_UNTRIED = "// Written by banco for one rig. This design has never been printed.\n\n"


def _read(folder: str, name: str) -> str:
    return files(__package__).joinpath(folder, name).read_text(encoding="utf-8")


def source(model: Model, parameters: Mapping[str, object]) -> str:
    """One file that needs no other, with these values in place of the model's own."""
    text = re.sub(
        r"^include <(.*)>$",
        lambda found: _read("models", found[1]),
        _read("models", f"{model.name}.scad"),
        flags=re.MULTILINE,
    )
    lines = text.split("\n")
    places = {line.partition(" = ")[0]: number for number, line in enumerate(lines)}
    for name, value in parameters.items():
        lines[places[name]] = f"{name} = {json.dumps(value)};"  # OpenSCAD reads JSON's values
    return _UNTRIED + "\n".join(lines)


def exploded_view(model: Model) -> str:
    """An SVG picture, made by `make docs`, whose numbers follow the model's pieces."""
    return _read("pictures", f"{model.name}.svg")
