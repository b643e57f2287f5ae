"""The holder of the current stage, which gives every page its seat there."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from typing import TYPE_CHECKING, Any

from banco.web.stage import Opener, PanelStage, Stage
from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.reply import PanelError
from panel.service.assembly import PanelSettings
from panel.service.remote_link import OTHER_RIG
from wiring.model import Rig

if TYPE_CHECKING:
    from banco.web.visitor import Visitor


class Room:
    """It opens its free desk as it is entered, and closes everything as it is left."""

    stage: Stage
    rig: Rig  # of the free desk

    def __init__(
        self, open_desk: Callable[[], AbstractContextManager[PanelStage]], settings: PanelSettings
    ) -> None:
        self.settings = settings
        self.visitors: set[Visitor] = set()
        self.kept: dict[str, Any] = {}  # each part's own state, under its name
        self.failure: PanelError | InputError | None = None  # why the server must stop
        self.desk: PanelStage | None = None  # None while another stage has closed it
        self._open_desk = open_desk
        self._desk_stack, self._stage_stack = ExitStack(), ExitStack()
        self._changing = asyncio.Lock()

    async def __aenter__(self) -> Room:
        # Opened on the main thread, a panel would take signals that no other thread can give back.
        await asyncio.to_thread(self._return_to_desk)
        return self

    async def __aexit__(self, *_: object) -> None:
        async with self._changing:
            await asyncio.gather(*(visitor.stand() for visitor in self.visitors))
            with self._desk_stack:
                self._stage_stack.close()

    async def admit(self, visitor: Visitor) -> None:
        async with self._changing:
            self.visitors.add(visitor)
            await visitor.sit(self.stage)

    async def dismiss(self, visitor: Visitor) -> None:
        async with self._changing:
            self.visitors.discard(visitor)
            await visitor.stand()

    async def change(self, opener: Opener | None, *, keep_desk: bool = False) -> None:
        """Move every page to a new stage. With none, or if it fails to open, to the free desk."""
        async with self._changing:
            await asyncio.gather(*(visitor.stand() for visitor in self.visitors))
            try:
                await asyncio.to_thread(self._swap, opener, keep_desk)
            finally:
                if not self.failure:
                    await asyncio.gather(*(visitor.sit(self.stage) for visitor in self.visitors))

    async def back_to_desk(self) -> None:
        await self.change(None, keep_desk=True)

    def refresh(self) -> None:
        """Send every page its setup again."""
        for visitor in self.visitors:
            visitor.refresh()

    def progress(self) -> float:
        """A number that stands still if the free desk's panel has hung."""
        desk = self.desk
        return desk.progress() if desk else time.monotonic()

    async def tend(self) -> tuple[Text, ...]:
        """Call this often. It returns the free desk's troubles, and raises if all must stop."""
        if self.failure:
            raise self.failure
        desk = self.desk
        troubles = desk.troubles() if desk else ()
        if OTHER_RIG in troubles and self.stage is desk:  # a joined panel has come back changed
            await self.change(None)
            return ()
        return troubles

    def _swap(self, opener: Opener | None, keep_desk: bool) -> None:
        opened = None
        try:
            self._stage_stack.close()
            if not keep_desk:
                self.desk = None
                self._desk_stack.close()
            if opener:
                self.stage = opened = self._stage_stack.enter_context(opener())
        finally:
            if opened is None:
                self._return_to_desk()

    def _return_to_desk(self) -> None:
        try:
            self.desk = self.desk or self._desk_stack.enter_context(self._open_desk())
        except (InputError, PanelError) as error:
            self.failure = error
            raise
        self.stage, self.rig = self.desk, self.desk.rig
