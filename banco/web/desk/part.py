"""What the page is sent about the desks."""

from __future__ import annotations

from banco.web.desk.movement import movement
from banco.web.desk.setup import desk_setup
from banco.web.desk.words import WORDS
from banco.web.parts import Part

PART = Part(
    words=WORDS,
    scripts=("desk/desk.js",),
    styles=("desk/desk.css",),
    setup=lambda visitor: desk_setup(visitor.link.rig, visitor.link.seat, visitor.language),
    view=lambda visitor, snapshot: movement(visitor.link.rig, snapshot),
)
