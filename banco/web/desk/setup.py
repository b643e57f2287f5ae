"""What `<banco-desk>` needs once: the picture, and the names of what is in it."""

from __future__ import annotations

from typing import Any

from banco.web.desk.picture import live_picture
from banco.web.desk.plates import pages_of
from logic.core.items import Control, Item, Travel
from logic.core.seals import SEAL
from logic.language.text import Language
from panel.session.seats import INSTRUCTOR
from wiring.model import Rig


def desk_setup(rig: Rig, seat: str, language: Language) -> dict[str, Any]:
    engine, items = rig.engine, {}
    for name, item in engine.items.items():
        items[name] = _described(item)
        if isinstance(item, Control) and item.sealed:
            items[f"{name}.seal"] = {"title": item.title, "words": SEAL}
    return {
        "picture": live_picture(rig, language),
        "pages": pages_of(rig),
        "items": items,
        "works": seat == INSTRUCTOR or seat in engine.posts,
        # Whose desk opens first, if the seat has none: that of a post which nobody plays.
        "posts": [seat, *(name for name, post in engine.posts.items() if not post.automatic)],
    }


def _described(item: Item) -> dict[str, object]:
    described: dict[str, object] = {"title": item.title, "words": dict(item.values)}
    if isinstance(item, Control):
        described |= {"positions": list(item.values), "round": item.travel is Travel.ONE_WAY}
    return described
