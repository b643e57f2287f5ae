"""The documents to print: a shift's debrief, and a demo's handout."""

from __future__ import annotations

import asyncio
import re

from starlette.requests import Request
from starlette.responses import Response

from banco.web.desk.picture import still_picture
from banco.web.parts import printable
from banco.web.training import access
from banco.web.visitor import Caller
from logic.language.errors import InputError
from logic.language.text import Text
from panel.record.stored import read_shift
from panel.training import course
from panel.training.debrief.page import as_page
from panel.training.demos.handout import handout
from panel.training.drills.reader import Playbook

NOT_A_NUMBER = Text("A shift is named by its number.", "Un turno si indica con il suo numero.")


async def debrief_page(caller: Caller, request: Request) -> Response:
    name = request.path_params["shift"]
    access.require_debrief(caller, name)
    if not re.fullmatch(r"[0-9]{1,9}", name):  # `read_shift` would also open any file
        raise InputError(NOT_A_NUMBER)

    def write() -> str:
        with read_shift(caller.room.settings.data, name) as shift:
            return as_page(shift, caller.language)

    return printable(await asyncio.to_thread(write))


async def handout_page(caller: Caller, request: Request) -> Response:
    access.require_handout(caller)
    path = course.demo_named(request.path_params["installation"])
    page = await asyncio.to_thread(
        lambda: handout([Playbook(path).demo()], still_picture, caller.language)
    )
    return printable(page)
