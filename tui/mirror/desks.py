"""The desks of a rig, one to a screen, and the one in view."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from logic.core.equipment import owner_of
from logic.core.installation import Installation
from logic.engine import Engine
from logic.language.text import Text
from panel.session.snapshot import Snapshot
from tui.faces.face import Face, face_of


class Desk(NamedTuple):
    face: Face
    page: str

    @property
    def title(self) -> Text:
        return self.face.pages[self.page]

    @property
    def installation(self) -> Installation[Any]:
        return self.face.installation

    def calls(self, snapshot: Snapshot) -> bool:
        """Someone is wanted there: for the next move, or for a handle that is out of place."""
        wanted = (*(hint.post for hint in snapshot.hints), *snapshot.mismatches)
        return any(owner_of(name) == self.installation.name for name in wanted)


class Desks:
    def __init__(self, engine: Engine, seat: str) -> None:
        faces = map(face_of, engine.installations.values())
        self._desks = [Desk(face, page) for face in faces for page in face.pages]
        self.index = 0
        self.turn_to(seat)

    def __iter__(self) -> Iterator[Desk]:
        return iter(self._desks)

    def __len__(self) -> int:
        return len(self._desks)

    @property
    def in_view(self) -> Desk:
        return self._desks[self.index]

    def turn_to(self, name: str) -> None:
        """Show this post's own desk, or failing that any desk of this installation."""
        owner, _, post = name.partition(".")
        theirs = [desk for desk in self if desk.installation.name == owner]
        own = [desk for desk in theirs if desk.page == post]
        if own or (theirs and self.in_view not in theirs):
            self.index = self._desks.index((own or theirs)[0])
