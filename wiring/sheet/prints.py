"""What a rig needs from a 3D printer: a file for each different design, grouped by model."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from wiring.mechanics.catalogue import MODELS, Fixing, Model, Piece, Step
from wiring.mechanics.designs import Design
from wiring.mechanics.files import source
from wiring.model import Rig
from wiring.plate.faceplate import Faceplate


class ModelFile(NamedTuple):
    name: str
    text: str
    design: Design
    users: list[str]  # each of these items needs one print of it

    @property
    def pieces(self) -> list[str]:
        return [piece.name for piece in self.design.only(self.design.model.pieces) if piece.printed]


class Print(NamedTuple):
    model: Model
    files: list[ModelFile]

    def needs(self, part: Piece | Fixing | Step) -> bool:
        return any(file.design.has(part) for file in self.files)


def prints_of(rig: Rig, plate: Faceplate) -> list[Print]:
    files: dict[Model, dict[str, ModelFile]] = defaultdict(dict)
    for mount in plate.mounts:
        if design := mount.design:
            text = source(design.model, {**design.parameters, "plate": rig.plate.thickness})
            new = ModelFile(f"{design.model.name}-{mount.name}.scad", text, design, [])
            files[design.model].setdefault(text, new).users.append(mount.name)
    prints = [Print(model, list(files[model].values())) for model in MODELS if model in files]
    for model, found in prints:
        if len(found) == 1:
            found[0] = found[0]._replace(name=f"{model.name}.scad")
    return prints
