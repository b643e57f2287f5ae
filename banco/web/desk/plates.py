"""A rig's plates, and the pages among which they are shared."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

from logic.core.equipment import owner_of
from logic.engine import Engine
from logic.language.text import Text
from wiring.drawing.layout import drawing_of
from wiring.drawing.plates import Plate, row_width
from wiring.model import Rig

PANORAMA = 400  # millimetres; a plate as wide as this shows the line, and holds no control
WIDEST_PAGE = 750
TAB_TITLES = {"key-release": Text("Points", "Deviatoio")}

_drawn: WeakKeyDictionary[Engine, list[Plate]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Page:
    installation: str
    title: Text
    plates: list[str]
    posts: list[str]


def plates_of(rig: Rig) -> list[Plate]:
    """The installations' plates. The page has other ways to show the rig's own lamps."""
    if rig.engine not in _drawn:
        _drawn[rig.engine] = [
            plate for plate in drawing_of(rig).plates if owner_of(plate.name) in rig.installations
        ]
    return _drawn[rig.engine]


def is_panorama(plate: Plate) -> bool:
    return plate.width >= PANORAMA


def pages_of(rig: Rig) -> list[Page]:
    """A page for each installation, or for each of its posts if they would not fit on one."""
    pages = []
    for name in rig.engine.installations:
        plates = [plate for plate in plates_of(rig) if owner_of(plate.name) == name]
        desks = [plate for plate in plates if not is_panorama(plate)]
        posts = list(dict.fromkeys(plate.post for plate in desks))
        title = TAB_TITLES.get(name, Text(name.upper(), name.upper()))
        if row_width(desks) <= WIDEST_PAGE or len(posts) == 1:
            pages.append(Page(name, title, [plate.name for plate in plates], posts))
            continue
        for post in posts:
            own = [plate.name for plate in plates if is_panorama(plate) or plate.post == post]
            letter = post.removeprefix(f"{name}.").upper()
            pages.append(
                Page(name, Text(f"{title.en} {letter}", f"{title.it} {letter}"), own, [post])
            )
    return pages
