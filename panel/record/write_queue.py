"""The queue between the scan loop and the disk, so that a scan never waits for a write."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple

from logic.engine import Engine
from logic.language.text import Text
from logic.procedure.world import World
from panel.record.facts import Fact, Gap
from panel.record.writer import Batch, ShiftWriter

BACKLOG = 10_000  # facts held for a disk that is out; after these, the record gets a gap
RETRY_S = 1.0
STALL_S = 10.0  # even a healthy SD card may take some seconds over one sync
WATCH_S = 1.0

NOT_SAVED = Text(
    "The shift is not being saved ({why}). The panel works on: check the disk under {folder}.",
    "Il turno non viene salvato ({why}). Il banco funziona ancora: controlla il disco di {folder}.",
)
STALLED = Text("the disk does not answer", "il disco non risponde")

Told = Callable[[Text | None], None]  # given the trouble, or None when all is well


class _Waiter(NamedTuple):
    needs: int  # how many facts must be saved before this waiter is told
    tell: Told


class WriteQueue:
    """One thread writes, and another notices when the first has got stuck."""

    def __init__(self, writer: ShiftWriter, engine: Engine, world: World, warn: Told) -> None:
        self.trouble: Text | None = None
        self._writer, self._engine, self._world, self._warn = writer, engine, world, warn
        self._changed = threading.Condition()
        self._backlog: list[Fact] = []
        self._waiters: deque[_Waiter] = deque()
        self._given = self._saved = self._lost = self._time = 0
        self._writing_since: float | None = None
        self._closing = self._closed = False
        for job in (self._write, self._watch):
            threading.Thread(target=job, name="record", daemon=True).start()

    def add(self, facts: Iterable[Fact], world: World) -> None:
        """Queue facts to be written. `world` is the world after the last of them."""
        new = list(facts)
        with self._changed:
            if len(self._backlog) < BACKLOG:
                self._backlog += new
            else:
                self._lost += len(new)
            self._given += len(new)
            self._world, self._time = world, new[-1].time
            self._changed.notify_all()

    def when_saved(self, tell: Told) -> None:
        """Call `tell` once every fact added so far is durable, or as soon as saving fails."""
        with self._changed:
            trouble = self.trouble
            if not trouble and self._saved < self._given:
                self._waiters.append(_Waiter(self._given, tell))
                return
        tell(trouble)

    def close(self) -> None:
        """Write the remaining facts, but give up if the disk fails or stalls."""
        with self._changed:
            self._closing = True
            self._changed.notify_all()
            finished = self._changed.wait_for(lambda: self._closed, STALL_S)
        if not finished:
            self._report(STALLED)

    def _write(self) -> None:
        while taken := self._take():
            batch, given = taken
            while not self._attempt(batch, given):
                with self._changed:
                    if self._closing:
                        return self._finish()
                    self._changed.wait_for(lambda: self._closing, RETRY_S)
        return self._finish()

    def _take(self) -> tuple[Batch, int] | None:
        with self._changed:
            self._changed.wait_for(lambda: self._backlog or self._closing)
            facts, self._backlog = self._backlog, []
            lost, self._lost = self._lost, 0
            world, given, latest = self._world, self._given, self._time
            # Whoever waits for a fact that was dropped must not hear that it is safe.
            cheated = self._release(given) if lost else []
        for tell in cheated:
            tell(self._worded(STALLED))
        if lost:
            facts.append(Gap(latest, lost, self._engine.values(world)))
        return (Batch(facts, world), given) if facts else None

    def _attempt(self, batch: Batch, given: int) -> bool:
        with self._changed:
            self._writing_since = time.monotonic()
            self._changed.notify_all()
        why = None
        try:
            self._writer.append(batch)
        except Exception as error:  # whatever it was, the lamps work on and the mirror says so
            why = getattr(error, "strerror", None) or str(error) or type(error).__name__
        with self._changed:
            self._writing_since = None
            self._saved = self._saved if why else given
        self._report(why)
        return not why

    def _finish(self) -> None:
        self._writer.close()
        with self._changed:
            self._closed = True
            self._changed.notify_all()

    def _watch(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._writing_since is not None or self._closed)
                if self._closed:
                    return
            time.sleep(WATCH_S)
            with self._changed:
                since = self._writing_since
                stuck = since is not None and time.monotonic() - since > STALL_S
                answers = self._settle(STALLED) if stuck else []
            for tell in answers:
                tell(self._worded(STALLED))

    def _report(self, why: Text | str | None) -> None:
        with self._changed:
            answers = self._settle(why)
        for tell in answers:
            tell(self._worded(why))

    def _settle(self, why: Text | str | None) -> list[Told]:
        """Note the disk's trouble, if any. Returns the waiters that can now be answered."""
        self.trouble = self._worded(why)
        self._warn(self.trouble)
        return self._release(self._given if why else self._saved)

    def _release(self, up_to: int) -> list[Told]:
        released = []
        while self._waiters and self._waiters[0].needs <= up_to:
            released.append(self._waiters.popleft().tell)
        return released

    def _worded(self, why: Text | str | None) -> Text | None:
        return NOT_SAVED.fill(why=why, folder=self._writer.path.parent) if why else None
