"""The messages that change the stage, and the return to it after a restart."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from typing import Annotated

from pydantic import Field

from banco.web.room import Room
from banco.web.training import access, bookmark
from banco.web.training.bookmark import Attempt, Bookmark
from banco.web.training.stages import (
    DemoStage,
    DrillStage,
    has_real_pins,
    joined,
    open_demo,
    open_drill,
    open_replay,
)
from banco.web.visitor import Visitor
from logic.language.errors import InputError
from logic.language.names import choose
from logic.language.text import Text
from panel.record.facts import Gap
from panel.record.stored import read_shift
from panel.session.seats import INSTRUCTOR, Level
from panel.training import course
from panel.training.drills.sitting import SEED, SPEED, TRAINEE, any_seed

# A page names a shift only by its number, since `read_shift` would also open any file.
ShiftName = Annotated[str, Field(pattern=r"^[0-9]{1,9}$")]

ONLY_JOINED = Text(
    "This server has joined a panel that another program runs, so it cannot start a drill. Stop "
    "that panel and start `banco web` again, or start the drill there with `banco drill`.",
    "Questo server è collegato a un banco avviato da un altro programma, quindi non può avviare "
    "esercitazioni. Ferma quel banco e riavvia `banco web`, oppure usa lì `banco drill`.",
)
NO_SUCH_LINK = Text(
    "No link has been handed out for that seat.", "Per quel posto non è stato dato alcun link."
)
NO_DRILL = Text("No drill was begun here.", "Qui non è stata avviata alcuna esercitazione.")
NO_DEMO = Text("No demo is being shown.", "Non è in corso alcuna dimostrazione.")


@asynccontextmanager
async def _one_at_a_time(room: Room) -> AsyncIterator[None]:
    """No other change comes between the checks and the change that they allow."""
    async with room.kept.setdefault("training", asyncio.Lock()):
        try:
            yield
        finally:
            if room.stage is room.desk:
                bookmark.forget(room.settings.data)


async def start_drill(
    visitor: Visitor,
    drill: str,
    level: Level,
    trainee: str = "",
    sitter: str = "",
    seed: str = "",
    speed: str = "1",
) -> None:
    room, sitter = visitor.room, sitter or visitor.granted
    name = choose(Text("drill", "esercitazione"), drill, course.drills())
    trainee = TRAINEE.read(trainee) if trainee.strip() else ""
    attempt = Attempt(drill=name, level=level, trainee=trainee, sitter=sitter)
    picked, hurry = int(SEED.read(seed)) if seed.strip() else any_seed(), int(SPEED.read(speed))
    async with _one_at_a_time(room):
        access.require_no_drill(room)
        access.require(access.may_start_drill(visitor))
        # A trainee who chose the seed could choose a run that they know by heart, and a change
        # of pace shows when they are wanted.
        as_it_comes = (sitter, seed, hurry) == (visitor.granted, "", 1)
        access.require(visitor.granted == INSTRUCTOR or as_it_comes)
        if joined(room):
            raise InputError(ONLY_JOINED)
        if sitter not in (INSTRUCTOR, *visitor.passes.seats()):
            raise InputError(NO_SUCH_LINK)
        await room.change(partial(open_drill, room, attempt, picked, hurry))


async def end_drill(visitor: Visitor) -> None:
    """Grade the drill as it stands, if it is not graded yet, and look back on it."""
    async with _one_at_a_time(room := visitor.room):
        if not isinstance(stage := room.stage, DrillStage):
            raise InputError(NO_DRILL)
        access.require(access.in_charge(visitor))
        await asyncio.wrap_future(stage.panel.hosted.link.send("drill end"))
        await _show(room, Bookmark(stage="replay", name=stage.shift, attempt=stage.attempt))


async def start_replay(visitor: Visitor, shift: ShiftName) -> None:
    async with _one_at_a_time(room := visitor.room):
        access.require_no_drill(room)
        await asyncio.to_thread(_check_playable, room, shift)  # before the stage is given up
        await _show(room, Bookmark(stage="replay", name=shift))


async def start_demo(visitor: Visitor, installation: str, scene: int = 1) -> None:
    async with _one_at_a_time(room := visitor.room):
        access.require_no_drill(room)
        course.demo_named(installation)
        if isinstance(stage := room.stage, DemoStage) and stage.installation == installation:
            stage.show.go_to(scene)
            stage.show.send("speed 1")
            room.refresh()
        else:
            await _show(room, Bookmark(stage="demo", name=installation, scene=scene))


async def take_over(visitor: Visitor, on: bool) -> None:
    if not isinstance(stage := visitor.room.stage, DemoStage):
        raise InputError(NO_DEMO)
    (stage.show.take_over if on else stage.show.hand_back)()
    visitor.room.refresh()


async def back_to_desk(visitor: Visitor) -> None:
    async with _one_at_a_time(room := visitor.room):
        if isinstance(room.stage, DrillStage):
            access.require_no_drill(room)
        access.require(access.in_charge(visitor))
        await room.back_to_desk()


async def resume(room: Room) -> None:
    """Go back to a replay or a demo, paused, or to the drill that was on the stage."""
    async with _one_at_a_time(room):
        at = bookmark.kept(room.settings.data)
        if not at or room.settings.new_shift or access.drill_under_way(room):
            return
        # At power-on a real rig must answer to its handles, even if nobody opens a browser.
        if has_real_pins(room) and at.boot != bookmark.this_boot():
            return
        with suppress(InputError):  # a drill that cannot be taken up shows what there is of it
            if at.stage == "drill" and at.attempt and at.attempt.drill in course.drills():
                await _take_up(room, at, at.attempt)
                return
        with suppress(InputError):  # the shift has gone, and so the free desk comes back
            await _show(room, at, resumed=True)


async def _take_up(room: Room, at: Bookmark, attempt: Attempt) -> None:
    with read_shift(room.settings.data, at.name) as shift:
        seed, whole = shift.header.seed, not any(shift.only(Gap))
        if shift.result or not whole or joined(room):
            raise InputError(NO_DRILL)
    await room.change(partial(open_drill, room, attempt, seed, at.hurry, at.name))


async def _show(room: Room, at: Bookmark, *, resumed: bool = False) -> None:
    """The free desk runs on behind a playback, unless the playback needs the rig's lamps."""
    opener = (
        partial(open_demo, room, at, paused=resumed)
        if at.stage == "demo"
        else partial(open_replay, room, at)
    )
    await room.change(opener, keep_desk=not has_real_pins(room))


def _check_playable(room: Room, name: str) -> None:
    with read_shift(room.settings.data, name) as shift:
        shift.verify()
