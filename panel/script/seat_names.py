"""The names of the seats: each post of the rig, by its full name, and four that every rig has."""

from __future__ import annotations

from collections.abc import Iterator

from logic.language.errors import InputError
from logic.language.names import Names
from logic.language.text import Text
from wiring.checks import Finding
from wiring.model import Rig

INSTRUCTOR = "instructor"  # a lone user and a script are the instructor too
VIEWER = "viewer"  # sees everything and moves nothing, as at a replay or a demo
OBSERVER = "observer"  # sees what a visitor beside the desk would see, and works nothing
MAINTAINER = "maintainer"  # sees the inside, works at the circuits, and names the fault
_AT_EVERY_RIG = (INSTRUCTOR, MAINTAINER, VIEWER, OBSERVER)


def seat_named(rig: Rig, spelling: str) -> str:
    if spelling.lower() in _AT_EVERY_RIG:
        return spelling.lower()
    seats = dict.fromkeys((*rig.engine.posts, *_AT_EVERY_RIG))
    return Names(Text("post", "posto"), seats, rig.engine.posts.aliases).resolve(spelling)


def unknown_seats(rig: Rig) -> Iterator[Finding]:
    """Each button's seat that does not exist."""
    for button in rig.buttons.values():
        try:
            seat_named(rig, button.seat.text)
        except InputError as error:
            yield button.seat.line, error.mistakes[0].text
