"""Starting the self-test, showing its question, and taking the answer."""

from __future__ import annotations

import secrets
from functools import partial
from typing import Annotated

from pydantic import Field

from banco.web.parts import INSTRUCTOR_ONLY, Message, Part
from banco.web.selftest.stage import SelftestStage, open_selftest
from banco.web.selftest.words import WORDS
from banco.web.training import access
from banco.web.training.stages import has_real_pins
from banco.web.visitor import Visitor
from logic.core.items import Indication
from logic.language.errors import InputError
from panel.script.script_file import SEED
from panel.selftest.breadboard import Breadboard
from panel.selftest.practice import Sight
from wiring.model import Load, Rig, Wire

Typed = Annotated[str, Field(max_length=1000)]


async def _start(visitor: Visitor, practice: bool, seed: Typed = "") -> None:
    room = visitor.room
    access.require_no_drill(room)
    if not practice and not has_real_pins(room):
        raise InputError(WORDS["noPins"])
    chosen = int(SEED.read(seed)) if seed.strip() else secrets.randbelow(10**4)
    opener = partial(open_selftest, room.rig, room.settings.backend, chosen if practice else None)
    await room.change(opener, keep_desk=practice)


async def _answer(visitor: Visitor, asked: int, answer: Typed) -> None:
    if isinstance(stage := visitor.room.stage, SelftestStage):
        stage.hear(asked, answer)


async def _leave(visitor: Visitor) -> None:
    if isinstance(visitor.room.stage, SelftestStage):
        await visitor.room.back_to_desk()


def _setup(visitor: Visitor) -> dict[str, object]:
    rig = visitor.room.rig
    return {
        "realPins": has_real_pins(visitor.room),
        "locks": any(lamp.max_on_s for lamp in rig.lamps.values()),
    }


def _view(visitor: Visitor, _: object) -> dict[str, object] | None:
    if not isinstance(stage := visitor.stage, SelftestStage):
        return None
    progress, rig = stage.progress, stage.rig
    request = progress.request
    return {
        "asked": progress.asked,
        "kind": request and request.kind,
        "question": request and request.text,
        "heading": progress.heading,
        "said": progress.said,
        "report": progress.report,
        "outputs": [rig.job(wire) for wire in rig.wires if isinstance(wire.part, Load)],
        "board": stage.board
        and _board(stage.board, progress.sight or {}, over=progress.report is not None),
    }


def _board(board: Breadboard, sight: Sight, *, over: bool) -> dict[str, object]:
    """The wires as they are labelled. Which are wrong is shown only with the report."""
    rig, wrong = board.rig, {w for mistake in board.planted for w in mistake.wires if over}

    def drawn(wire: Wire) -> dict[str, object]:
        return {"job": rig.job(wire), "pin": str(wire.part.pin), "wrong": wire in wrong}

    return {
        "seed": board.seed,
        "lamps": [
            drawn(wire) | {"colour": _colour(rig, wire), "sight": sight.get(wire, "off")}
            for wire in rig.wires
            if isinstance(wire.part, Load)
        ],
        "contacts": [
            drawn(wire) | {"made": board.positions[wire.item] == wire.role}
            for wire in rig.wires
            if not isinstance(wire.part, Load)
        ],
    }


def _colour(rig: Rig, wire: Wire) -> str:
    item = rig.items[wire.item]
    return item.colours.get(wire.role, "") if isinstance(item, Indication) else ""


PART = Part(
    words=WORDS,
    scripts=("selftest/selftest.js",),
    styles=("selftest/selftest.css",),
    setup=_setup,
    view=_view,
    messages=(
        Message("selftest.start", INSTRUCTOR_ONLY, _start),
        Message("selftest.answer", INSTRUCTOR_ONLY, _answer),
        Message("selftest.leave", INSTRUCTOR_ONLY, _leave),
    ),
)
