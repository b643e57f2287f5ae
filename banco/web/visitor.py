"""One open page: its seat at the current stage, the keys that it holds, and what it is shown."""

from __future__ import annotations

import asyncio
from contextlib import ExitStack, suppress
from dataclasses import fields
from typing import Any

from banco.web.log_tail import LogTail
from banco.web.parts import Role, parts
from banco.web.passes import Passes
from banco.web.plain import plain
from banco.web.room import Room
from banco.web.stage import Stage
from logic.language.errors import InputError
from logic.language.text import Language, Text
from panel.script.reply import Reply, Status, unusable
from panel.service.remote_link import OTHER_RIG, RECONNECTING
from panel.session.link import Link
from panel.session.snapshot import Snapshot

LETTING_GO_S = 5.0  # allowed for the panel to take the release of the keys
CHANGING = Text("The desk is being changed.", "È in corso il cambio del banco.")
NOT_SPRUNG = Text("{name} is not a sprung key", "{name} non è un tasto a ritorno")


class Caller:
    """Whoever has shown a pass."""

    def __init__(self, room: Room, passes: Passes, granted: str, language: Language) -> None:
        self.room, self.passes, self.granted = room, passes, granted
        self.language: Language = language

    @property
    def role(self) -> Role:
        return Role.of(self.granted)


class Visitor(Caller):
    def __init__(self, room: Room, passes: Passes, granted: str, language: Language) -> None:
        super().__init__(room, passes, granted, language)
        self.stage: Stage = room.stage
        self.news = asyncio.Event()  # set when the page may have something new to see
        self._loop = asyncio.get_running_loop()
        self._link: Link | None = None
        self._seat, self._absence = ExitStack(), CHANGING
        self._held: dict[str, str] = {}  # the step that lets go of each key
        self._needs_setup = False
        self._excuse: Text | None = None  # what the page was last told in place of a view
        self._shown: dict[str, object] = {}
        self._log = LogTail()

    @property
    def link(self) -> Link:
        if self._link is None:
            raise InputError(self._absence)
        return self._link

    @property
    def is_seated(self) -> bool:
        return self._link is not None

    async def sit(self, stage: Stage) -> None:
        def take_seat() -> Link:
            return self._seat.enter_context(stage.sit(self.granted, self._changed))

        if self._link:
            return
        try:
            self._link = await asyncio.to_thread(take_seat)
        except InputError as error:
            self._absence = unusable(error).text.capitalised()
        self.stage = stage
        self.refresh()

    async def stand(self) -> None:
        releases = self.let_go_of_all()
        self._link, self._absence = None, CHANGING
        if releases:
            await asyncio.wait(releases, timeout=LETTING_GO_S)
        await asyncio.to_thread(self._seat.close)

    def refresh(self) -> None:
        self._needs_setup = True
        self.news.set()

    def _changed(self) -> None:
        if not self.news.is_set():
            with suppress(RuntimeError):  # the server has closed
                self._loop.call_soon_threadsafe(self.news.set)

    # Steps

    def send(self, step: str) -> asyncio.Future[Reply]:
        """The step is handed on before this returns, so steps keep their order."""
        answer = asyncio.wrap_future(self.link.send(step))
        answer.add_done_callback(lambda _: self.news.set())
        return answer

    async def hold(self, name: str) -> Reply:
        control = self.link.rig.engine.controls.get(name)
        if control is None or not control.sprung:
            raise InputError(NOT_SPRUNG.fill(name=name))
        rest, worked = control.values
        self._held[name] = f"set {name} {rest}"
        return await self.send(f"set {name} {worked}")

    async def let_go(self, name: str) -> Reply:
        release = self._held.pop(name, None)
        return await self.send(release) if release else Reply(Status.DONE)

    def let_go_of_all(self) -> list[asyncio.Future[Reply]]:
        held, self._held = self._held, {}
        return [self.send(release) for release in held.values()]

    # What the page is shown

    def tidings(self) -> list[dict[str, Any]]:
        """The setup if the page needs it, and the fields of the view that have changed."""
        snapshot = self._link.snapshot() if self._link else None
        if snapshot is None or {RECONNECTING, OTHER_RIG} & set(snapshot.troubles):
            why = RECONNECTING if snapshot else self._absence
            before, self._excuse, self._needs_setup = self._excuse, why, True
            return [] if why == before else [{"kind": "absent", "why": why.say(self.language)}]
        told = []
        if self._needs_setup:
            self._needs_setup, self._shown, self._excuse = False, {}, None
            self._log.restart()
            told.append(self._setup())
        if changes := self._changes(snapshot):
            told.append({"kind": "view", "view": plain(changes, self.language)})
        return told

    def _setup(self) -> dict[str, Any]:
        setup = {name: part.setup(self) for name, part in parts().items() if part.setup}
        words = {
            f"{name}.{key}": text
            for name, part in parts().items()
            for key, text in part.words.items()
        }
        whole = plain({**setup, "words": words}, self.language)
        return {"kind": "setup", "setup": whole.pop("shell") | whole}

    def _changes(self, snapshot: Snapshot) -> dict[str, object]:
        view = {field.name: getattr(snapshot, field.name) for field in fields(snapshot)}
        del view["log"]
        for name, part in parts().items():
            if part.view:  # copied by `plain`, since a part may change in place what it returned
                view[name] = plain(part.view(self, snapshot), self.language)
        before, self._shown = self._shown, view
        changes = {key: now for key, now in view.items() if key not in before or before[key] != now}
        changes |= self._log.changes(snapshot.log)
        return changes | {"time": snapshot.time} if changes.keys() - {"time"} else {}
