"""How an installation is pictured."""

from __future__ import annotations

from abc import ABC, abstractmethod
from importlib import import_module
from typing import Any

from logic.core.installation import Installation
from logic.language.text import Text
from logic.station.installation import StationInstallation
from tui.faces.scene import Scene


class Face(ABC):
    def __init__(self, installation: Installation[Any]) -> None:
        self.installation = installation

    @property
    @abstractmethod
    def pages(self) -> dict[str, Text]:
        """The short title of each page. A seat opens at the page that has its post's name."""

    @abstractmethod
    def draw(self, scene: Scene, page: str) -> None: ...

    def new_train(self, number: int, page: str) -> str:
        """The step that sends a train which then drives itself."""
        return f"train {number} {self.installation.name}.{self.installation.new_train}"


def face_of(installation: Installation[Any]) -> Face:
    drawn = not isinstance(installation, StationInstallation) or installation.has_own_station
    module = import_module(
        f"tui.faces.{installation.name.replace('-', '_') if drawn else 'listed'}"
    )
    face: Face = module.FACE(installation)
    return face
