"""A session on its own thread and the real clock."""

from __future__ import annotations

import gc
import sys
import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from contextlib import closing
from functools import partial

from logic.language.errors import InputError
from panel.io.debounce import STEADY_MS
from panel.pins.ports import Levels
from panel.runtime.panel import HUNG_S, RESTING_MS, Panel, earliest
from panel.runtime.step_record import INSTRUCTOR
from panel.script.parser import Parser
from panel.script.reply import PanelError, Reply, Status, unusable
from panel.session.session import Session
from panel.session.snapshot import Snapshot

HURRIED_MS = 1
FALLBACK_MS = 100  # between scans when edges wake them: the most that a lost edge delays a lamp
BREATH_S = 0.0005
EXPANDERS_STEADY_MS = 100

# Given a finished step's reply, and the way to pass it on. It runs on the scan thread, so it
# must not wait: a shift passes the reply on later, once the step is durable.
Acknowledge = Callable[[Reply, Callable[[Reply], None]], None]


class LivePanel:
    """Runs while it is entered. However it ends, the outputs are turned off."""

    def __init__(
        self,
        session: Session,
        acknowledge: Acknowledge = lambda reply, answer: answer(reply),
        clock: Callable[[], float] = time.monotonic,
        each_second: Callable[[], None] = lambda: None,
    ) -> None:
        self.session, self.loop, self.rig = session, session.loop, session.rig
        self.lock = threading.Lock()  # held to touch the session from another thread, and briefly
        self.ended = threading.Event()
        self.failure: PanelError | None = None
        self.scans = 0
        self._acknowledge, self._clock, self._each_second = acknowledge, clock, each_second
        self._parser = Parser(self.rig)
        self._unanswered: set[Future[Reply]] = set()
        self._stopping = False
        self._pins = self.loop.panel.pins
        self._thread = threading.Thread(target=self._run, name="scan", daemon=True)

    def __enter__(self) -> LivePanel:
        self.lock.acquire()  # the scan thread releases it once the contacts have been read
        self._thread.start()
        with self.lock:
            return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._thread.join(HUNG_S)
        if self._thread.is_alive():  # this is why systemd's watchdog sends its SIGABRT
            self.stop(TimeoutError("the scan has hung"))
            self._pins.close()

    def stop(self, cause: Exception | None = None) -> None:
        """Ask the loop to end; with a cause, as a failure."""
        if cause and not self.failure:
            self.failure = PanelError(cause)
            self.failure.__cause__ = cause
        self._stopping = True
        self._pins.alarm.ring()

    def sit(self, client: Hashable, seat: str) -> None:
        with self.lock:
            self.session.sit(client, seat)

    def leave(self, client: Hashable) -> None:
        with self.lock:
            if not self.ended.is_set():
                self.session.leave(client)
        self._pins.alarm.ring()

    def send(self, line: str, seat: str, client: Hashable) -> Future[Reply]:
        future: Future[Reply] = Future()
        try:
            step = self._parser.parse_line(line)
        except InputError as error:
            future.set_result(unusable(error))
            return future
        future.set_running_or_notify_cancel()  # a step under way cannot be called back
        with self.lock:
            if self.ended.is_set():
                future.set_result(self._last_word())
                return future
            self._unanswered.add(future)
            self.session.submit(step, seat, client, partial(self._answer, future))
        self._pins.alarm.ring()
        return future

    def snapshot(self, seat: str, *, circuits: bool = False) -> Snapshot:
        with self.lock:
            if self.failure:
                raise self.failure
            develop = self.session.capture(seat, circuits=circuits)
        return develop()

    def _run(self) -> None:
        try:
            with closing(self._pins):
                self._scan_until_stopped()
        except Exception as error:  # whatever it was, it ends the panel and is reported
            self.stop(error)
        with self.lock:
            self.ended.set()
            for future in self._unanswered:
                future.set_result(self._last_word())

    def _scan_until_stopped(self) -> None:
        panel, clock = self.loop.panel, self._clock
        try:
            panel.start(self._steady_levels())
        except Exception as error:  # noted before `__enter__` returns, for its caller to see
            self.stop(error)
        finally:
            self.lock.release()
        origin, second = clock(), 0
        while not self._stopping:
            with self.lock:
                due = self.session.wake(int((clock() - origin) * 1000))
                self.scans += 1
                if second != (second := panel.now // 1000):
                    self._each_second()
                pause = pause_ms(panel, due)
            ended = time.monotonic()
            # However often the alarm rings, the other threads get their turn at the lock.
            if self._pins.alarm.wait(pause / 1000) and time.monotonic() - ended < BREATH_S:
                time.sleep(BREATH_S)

    def _steady_levels(self) -> Levels:
        """One reading may be a spike, and so may an expander's first sample."""
        pins, rig = self._pins, self.rig
        hold_s = max(rig.debounce_ms, EXPANDERS_STEADY_MS if rig.expanders else 0) / 1000
        levels = pins.read(0)
        began = changed = time.monotonic()
        while (now := time.monotonic()) - changed < hold_s and now - began < STEADY_MS / 1000:
            time.sleep(HURRIED_MS / 1000)
            if levels != (levels := pins.read(0)):
                changed = time.monotonic()
        return levels

    def _answer(self, future: Future[Reply], reply: Reply) -> None:
        self._unanswered.discard(future)
        self._acknowledge(reply, future.set_result)

    def _last_word(self) -> Reply:
        return Reply(Status.FAILED, (self.failure or PanelError(InterruptedError("closed"))).text)


class LocalLink:
    """A seat at a panel in this process."""

    def __init__(self, live: LivePanel, seat: str = INSTRUCTOR) -> None:
        self._live, self.rig, self.seat = live, live.rig, seat
        self._circuits = False
        live.sit(self, seat)

    def send(self, step: str) -> Future[Reply]:
        return self._live.send(step, self.seat, self)

    def snapshot(self) -> Snapshot:
        return self._live.snapshot(self.seat, circuits=self._circuits)

    def want_circuits(self, *, wanted: bool) -> None:
        self._circuits = wanted


def pause_ms(panel: Panel, due: int | None) -> int:
    """How long after a scan the next one comes, unless the alarm rings."""
    if panel.hurried:
        return HURRIED_MS
    pause = FALLBACK_MS if panel.pins.alarm.hears_edges else RESTING_MS
    if (lamps := panel.lamps_due()) is not None:
        due = earliest(due, lamps)
    return pause if due is None else min(pause, max(due - panel.now, HURRIED_MS))


def favour_scanning() -> None:
    """For a process that is only a panel: shorten the two pauses that Python puts on a thread."""
    sys.setswitchinterval(HURRIED_MS / 2000)  # a busy thread would keep its turn for 5 ms
    gc.freeze()  # a full collection would walk every module loaded so far
