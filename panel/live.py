"""The scan loop on its own thread and the real clock."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from types import TracebackType

from logic.mistakes import InputError
from panel.happening import INSTRUCTOR
from panel.loop import ScanLoop
from panel.reply import PanelError, Reply, Status, unusable
from panel.script.parser import Parser
from panel.script.steps import Wait
from panel.snapshot import Snapshot

RESTING_MS = 10
HURRIED_MS = 1

# Given a finished step's reply, and the way to pass it on. It runs on the scan thread, so it
# must not wait: a record passes the reply on later, once the step is durable.
Acknowledge = Callable[[Reply, Callable[[Reply], None]], None]


class LivePanel:
    """Runs while it is entered. However it ends, the outputs are turned off."""

    def __init__(
        self,
        loop: ScanLoop,
        acknowledge: Acknowledge = lambda reply, answer: answer(reply),
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.loop, self.rig = loop, loop.panel.rig
        self.lock = threading.Lock()  # held to touch the loop from another thread, and briefly
        self.ended = threading.Event()
        self.failure: PanelError | None = None
        self._acknowledge, self._clock = acknowledge, clock
        self._parser = Parser(self.rig)
        self._unanswered: set[Future[Reply]] = set()
        self._stopping = False
        self._thread = threading.Thread(target=self._run, name="scan", daemon=True)

    def __enter__(self) -> LivePanel:
        self.lock.acquire()  # until the first scan is in, nobody may look
        self._thread.start()
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        self._stopping = True
        self._thread.join()

    def send(self, line: str, seat: str, lane: Hashable) -> Future[Reply]:
        future: Future[Reply] = Future()
        try:
            step = self._parser.parse_line(line)
        except InputError as error:
            future.set_result(unusable(error))
            return future

        def done(reply: Reply) -> None:
            self._unanswered.discard(future)
            self._acknowledge(reply, future.set_result)

        future.set_running_or_notify_cancel()  # a step under way cannot be called back
        with self.lock:
            if self.ended.is_set():
                future.set_result(self._last_word())
            else:
                self._unanswered.add(future)
                # A wait holds up only whoever waits for its reply.
                self.loop.submit(step, seat, done, future if isinstance(step, Wait) else lane)
        return future

    def snapshot(self, seat: str) -> Snapshot:
        with self.lock:
            if self.failure:
                raise self.failure
            develop = self.loop.still()
        return develop(seat)

    def _run(self) -> None:
        try:
            try:
                self._scan_until_stopped()
            finally:
                self.loop.panel.pins.close()
        except Exception as error:  # whatever it was, it ends the panel and is reported
            self.failure = PanelError(error)
            self.failure.__cause__ = error
        with self.lock:
            self.ended.set()
            for future in self._unanswered:
                future.set_result(self._last_word())

    def _scan_until_stopped(self) -> None:
        panel, clock = self.loop.panel, self._clock
        try:
            panel.start()
        finally:
            self.lock.release()
        origin = clock()
        while not self._stopping:
            with self.lock:
                now = int((clock() - origin) * 1000)
                due = self.loop.cycle(now)
                pause = HURRIED_MS if panel.hurried else RESTING_MS
            if due is not None:
                pause = min(pause, max(due - now, HURRIED_MS))
            time.sleep(pause / 1000)

    def _last_word(self) -> Reply:
        return Reply(Status.FAILED, (self.failure or PanelError(InterruptedError("closed"))).text)


class LocalLink:
    """A seat at a panel in this process."""

    def __init__(self, live: LivePanel, seat: str = INSTRUCTOR) -> None:
        self._live, self.rig, self.seat = live, live.rig, seat

    def send(self, step: str) -> Future[Reply]:
        return self._live.send(step, self.seat, lane=self)

    def snapshot(self) -> Snapshot:
        return self._live.snapshot(self.seat)
