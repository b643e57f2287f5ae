"""A page's WebSocket, with the limits that keep one page from troubling the others.

Everything that the server says is stamped with the time, and the page returns each stamp. So the
server knows how far behind a page is, sends little to one that lags, and can tell a request that
has sat in a dead link's buffers.
"""

from __future__ import annotations

import asyncio
import json
import logging
import time
from collections import deque
from contextlib import suppress
from enum import IntEnum
from typing import Any

from pydantic import BaseModel, ValidationError
from starlette.websockets import WebSocket, WebSocketDisconnect

from banco.web import limits
from banco.web.parts import messages
from banco.web.plain import plain
from banco.web.visitor import Visitor
from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.reply import PanelError, unusable
from panel.service.connection import TOO_MANY_STEPS, Allowance

PULSE_S = 1.0
FRAME_S = 1 / 15  # between looks while things move, which they do with no event
RESTING_S = 0.25  # between looks otherwise
SETTLING_S = 1.0
BREATH_S = 0.01  # the least time between two views
WINDOW = 8  # messages that a page may have yet to acknowledge before views are held back

FORBIDDEN = Text("This seat may not do that.", "Da questo posto non è consentito.")
GARBLED = Text(
    "The server cannot understand this page; reload it.",
    "Il server non comprende questa pagina; ricaricala.",
)
STALE = Text(
    "That arrived too late, and was not done.",
    "Il comando è arrivato troppo tardi, e non è stato eseguito.",
)
BROKEN = Text(
    "The server could not do that; its log says why.",
    "Il server non è riuscito a eseguirlo; il motivo è nel suo log.",
)

log = logging.getLogger(__name__)


class Closing(IntEnum):
    """The close codes. The page reconnects after any but REVOKED."""

    ENDED = 1001
    GARBLED = 1008
    REVOKED = 4401
    SILENT = 4408
    TOO_FAST = 4429
    FULL = 4503


class _Request(BaseModel):
    heard: float  # the stamp of the last message that the page took in
    number: int = 0
    name: str | None = None  # None only acknowledges
    fields: dict[str, Any] = {}


class PageSocket:
    def __init__(self, socket: WebSocket, visitor: Visitor) -> None:
        self.visitor, self._socket = visitor, socket
        self._closing: asyncio.Future[Closing] = asyncio.get_running_loop().create_future()
        self._unacknowledged: deque[float] = deque()
        self._answers: deque[dict[str, Any]] = deque()
        self._under_way: set[asyncio.Task[None]] = set()
        self._began = self._spoken = time.monotonic()

    def close(self, why: Closing) -> None:
        if not self._closing.done():
            self._closing.set_result(why)

    async def run(self) -> None:
        room, jobs = self.visitor.room, []
        try:
            await room.admit(self.visitor)
            jobs = [
                asyncio.create_task(job())
                for job in (self._listen, self._speak, self._watch, self._keep_seated)
            ]
            waits: list[asyncio.Future[Any]] = [self._closing, *jobs]
            for ended in (await asyncio.wait(waits, return_when=asyncio.FIRST_COMPLETED))[0]:
                with suppress(WebSocketDisconnect, TimeoutError):
                    ended.result()
        except PanelError as failure:
            room.failure = failure
        finally:
            self.close(Closing.ENDED)
            for job in jobs:
                job.cancel()
            await room.dismiss(self.visitor)
            with suppress(WebSocketDisconnect, RuntimeError, TimeoutError):
                async with asyncio.timeout(PULSE_S):
                    await self._socket.close(self._closing.result())

    def _now(self) -> float:
        return time.monotonic() - self._began

    async def _listen(self) -> None:
        allowance = Allowance(limits.REQUESTS_A_SECOND, limits.REQUESTS_AT_A_BURST)
        while (received := await self._socket.receive())["type"] == "websocket.receive":
            try:
                request = _Request.model_validate_json(received.get("text") or "")
            except ValidationError:
                return self.close(Closing.GARBLED)
            owed = len(self._unacknowledged)
            while self._unacknowledged and self._unacknowledged[0] <= request.heard:
                self._unacknowledged.popleft()
            expected = request.name is None and len(self._unacknowledged) < owed
            if not expected and not allowance.grants(time.monotonic()):
                return self.close(Closing.TOO_FAST)
            if owed >= WINDOW:
                self.visitor.news.set()
            if request.name is not None:
                self._begin(request)
        return None

    def _begin(self, request: _Request) -> None:
        """Tasks start in the order of their making, so a page's steps keep theirs."""
        if len(self._under_way) >= limits.REQUESTS_UNDER_WAY:
            self._answer(request, refusal=TOO_MANY_STEPS)
        else:
            self._under_way.add(task := asyncio.create_task(self._serve(request)))
            task.add_done_callback(self._under_way.discard)

    async def _serve(self, request: _Request) -> None:
        message = messages().get(request.name or "")
        try:
            if self._closing.done() or not message or self.visitor.role not in message.roles:
                raise InputError(FORBIDDEN)
            if self._now() - request.heard > limits.STALE_S:
                self.visitor.let_go_of_all()
                raise InputError(STALE)
            result = await message.checked_handler(self.visitor, **request.fields)
            self._answer(request, result=plain(result, self.visitor.language))
        except InputError as error:
            self._answer(request, refusal=unusable(error).text)
        except PanelError as error:
            self._answer(request, refusal=error.text)
        except ValidationError:  # of the message's fields
            self._answer(request, refusal=GARBLED)
        except Exception:  # one page's request must not stop the others' desks
            log.exception("the message %s failed", request.name)
            self._answer(request, refusal=BROKEN)

    def _answer(
        self, request: _Request, result: object = None, refusal: Text | None = None
    ) -> None:
        why = refusal and refusal.capitalised().say(self.visitor.language)
        answer = {"kind": "answer", "number": request.number, "result": result, "refusal": why}
        self._answers.append(answer)
        self.visitor.news.set()

    async def _speak(self) -> None:
        news, moved = self.visitor.news, 0.0
        while True:
            news.clear()
            # An answer follows the view that shows its effect.
            answers = [self._answers.popleft() for _ in range(len(self._answers))]
            keeping_up = answers or len(self._unacknowledged) < WINDOW
            tidings = self.visitor.tidings() if keeping_up else []
            if any(told.get("view", {}).keys() - {"time", "clock"} for told in tidings):
                moved = time.monotonic()
            for told in (*tidings, *answers):
                await self._tell(told)
            if keeping_up and time.monotonic() - self._spoken >= PULSE_S:
                await self._tell({"kind": "pulse"})
            await asyncio.sleep(BREATH_S if tidings else 0)
            with suppress(TimeoutError):
                moving = time.monotonic() - moved < SETTLING_S
                async with asyncio.timeout(FRAME_S - BREATH_S if moving else RESTING_S):
                    await news.wait()

    async def _tell(self, message: dict[str, Any]) -> None:
        self._spoken = time.monotonic()
        self._unacknowledged.append(stamp := round(self._now(), 3))
        async with asyncio.timeout(limits.DROP_AFTER_S):
            await self._socket.send_text(
                json.dumps({**message, "at": stamp}, separators=(",", ":"))
            )

    async def _keep_seated(self) -> None:
        """A page that came while a joined panel was away gets its seat once the panel is back."""
        while True:
            await asyncio.sleep(PULSE_S)
            if not self.visitor.is_seated:
                await asyncio.shield(self.visitor.room.admit(self.visitor))

    async def _watch(self) -> None:
        """A link can die with no word, as when a tablet sleeps or leaves the network."""
        while True:
            await asyncio.sleep(RESTING_S)
            silence = self._now() - self._unacknowledged[0] if self._unacknowledged else 0
            if silence > limits.LET_GO_AFTER_S:
                self.visitor.let_go_of_all()
            if silence > limits.DROP_AFTER_S:
                return self.close(Closing.SILENT)
