"""The course, the stored shifts and the demos' scenes, as the page lists them."""

from __future__ import annotations

import asyncio
from contextlib import suppress
from itertools import groupby
from pathlib import Path

from banco.web.parts import Role
from banco.web.shell.words import seat_title
from banco.web.training import access
from banco.web.training.changes import ONLY_JOINED
from banco.web.training.stages import has_real_pins, joined
from banco.web.visitor import Visitor
from logic.language.errors import InputError
from logic.language.text import Text
from panel.record.stored import StoredShift, Summary, shift_files, span, summary_of
from panel.session.seats import INSTRUCTOR
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.grading.grade import grade_of
from panel.training.grading.progress import progress, what_next

SHIFTS_A_PAGE = 20
NOT_ON_THE_RIG = Text(
    "The rig has no such desk, so this runs on the screen only.",
    "Il banco fisico non ha questo apparato, che quindi funziona solo a video.",
)
NO_LAMPS = Text(
    "Another program runs the panel, so this is shown on the screen only.",
    "Il banco è gestito da un altro programma, quindi questo si vede solo a video.",
)


async def the_course(visitor: Visitor, trainee: str = "") -> dict[str, object]:
    access.require_unbound(visitor)
    room = visitor.room
    drills = await asyncio.to_thread(course.read_drills)
    so_far = await asyncio.to_thread(progress, room.settings.data, trainee)
    by_installation = groupby(drills, lambda name: name.partition("/")[0])
    groups = {owner: list(names) for owner, names in by_installation}
    # The rig's own installations come first, and so the advice begins with them.
    owners = sorted(groups, key=lambda owner: owner not in room.rig.installations)
    return {
        "obstacle": ONLY_JOINED if joined(room) else None,
        "links": _links(visitor) if visitor.granted == INSTRUCTOR else None,
        "next": what_next((name for owner in owners for name in groups[owner]), so_far),
        "installations": [
            {
                "title": drills[groups[owner][0]].rig.engine.installations[owner].title,
                "note": _screen_only(visitor, owner),
                "drills": [
                    {
                        "name": name,
                        "number": int(course.number_of(name).partition("/")[2]),
                        "title": drills[name].title,
                        "post": drills[name].post,
                        "postTitle": drills[name].post_title,
                        "minutes": -(-drills[name].limit_ms // 60_000),
                        "hardest": so_far[name].hardest,
                        "progress": so_far[name].words,
                    }
                    for name in groups[owner]
                ],
            }
            for owner in owners
        ],
    }


def _links(visitor: Visitor) -> dict[str, Text]:
    """The handed-out links at which a trainee could sit a drill."""
    seats = (seat for seat in visitor.passes.seats() if Role.of(seat) in access.TRAINEES)
    return {seat: seat_title(visitor.room.rig, seat) for seat in seats}


def _screen_only(visitor: Visitor, installation: str) -> Text | None:
    room = visitor.room
    missing = has_real_pins(room) and installation not in room.rig.installations
    return NOT_ON_THE_RIG if missing else None


async def the_shifts(visitor: Visitor, skip: int = 0) -> dict[str, object]:
    """The latest first, a page at a time, since each file is checked as it is read."""
    access.require_unbound(visitor)
    return await asyncio.to_thread(_shifts, visitor.room.settings.data, max(skip, 0))


def _shifts(data: Path, skip: int) -> dict[str, object]:
    files = shift_files(data)[::-1][skip:]
    rows = [_shift(summary_of(path)) for path in files[:SHIFTS_A_PAGE]]
    return {"shifts": rows, "more": len(files) > SHIFTS_A_PAGE}


def _shift(summary: Summary) -> dict[str, object]:
    if not (header := summary.header):
        return {"name": summary.name, "trouble": summary.trouble}
    grade = None
    with suppress(InputError), StoredShift(summary.path) as shift:
        grade = grade_of(shift) if header.drill else None
    return {
        "name": summary.name,
        "started": Text(f"{header.started:%Y-%m-%d %H:%M}", f"{header.started:%d/%m/%Y %H:%M}"),
        "length": span(summary.duration),
        "title": course.title_of(header),
        "trainee": header.trainee,
        "breaches": summary.breaches,
        "passed": grade and grade.passed,
        "result": grade
        and Text("{w}, {level}", "{w}, {level}").fill(w=grade.word, level=grade.level.words),
    }


async def the_scenes(visitor: Visitor) -> list[dict[str, object]]:
    access.require_unbound(visitor)
    room, files = visitor.room, course.demos()
    demos = await asyncio.to_thread(lambda: {n: Playbook(files[n]).demo() for n in files})
    return [
        {
            "name": name,
            "title": demos[name].title,
            "note": NO_LAMPS if joined(room) else _screen_only(visitor, name),
            "scenes": [scene.title for scene in demos[name].scenes],
        }
        for name in sorted(demos, key=lambda name: name not in room.rig.installations)
    ]
