"""The shift that a running panel belongs to.

    with open_shift(data, rig) as shift:
        loop = ScanLoop(rig, pins, shift.world)
        shift.attach(loop)
        with LivePanel(Session(loop), shift.acknowledge):
            ...

A folder has one writer at a time. `panel.record.stored` can read a shift while it is written.
"""

from __future__ import annotations

import json
import secrets
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Any

from frozendict import frozendict

from logic.core.events import Act, Move
from logic.language.errors import InputError
from logic.language.text import Text, printable
from logic.procedure.world import Outcome
from logic.registers.actions import SET_CLOCK
from logic.station.installation import STATION
from panel.record import shift_folder
from panel.record.database import ShiftHeader
from panel.record.facts import (
    ClockJump,
    Closing,
    Opening,
    Progress,
    Result,
    Staffing,
    Withheld,
    facts_of,
)
from panel.record.resume import ShiftSoFar, take_up
from panel.record.shift_state import lived_again, retell
from panel.record.stored import StoredShift
from panel.record.wall_clock import ClockWatch, wall_clock
from panel.record.write_queue import WriteQueue
from panel.record.writer import ShiftWriter
from panel.runtime.log import Kind
from panel.runtime.panel import Panel
from panel.runtime.scan_loop import ScanLoop
from panel.runtime.step_record import AUTOMATIC, StepRecord
from panel.script.reply import Reply, Status
from wiring.model import Rig

BEGUN = Text("Shift {name} begins.", "Inizia il turno {name}.")
BEGUN_AGAIN = Text(
    "A new shift begins, with everything at rest.", "Inizia un nuovo turno, con tutto a riposo."
)
NOT_TAKEN_UP = Text("the drill cannot be taken up", "impossibile riprendere l'esercitazione")
RESUMED = Text("Shift {name} is resumed as it stood.", "Il turno {name} riprende da dov'era.")
JUMPED = Text(
    "The computer's clock has jumped, and now shows {at}.",
    "L'orologio del computer è cambiato e ora segna {at}.",
)
UNSAVED = Text("Done, but not recorded. {trouble}", "Eseguito, ma non registrato. {trouble}")


def title_of(rig: Rig) -> str:
    return rig.name or printable(Path(rig.source.file).stem)


def _as_installed(rig: Rig) -> dict[str, dict[str, str]]:
    """The options, with a station file known by its text: if that changes, a new shift begins."""
    texts = {name: text for name, (_, text) in rig.source.stations.items()}
    return {
        name: options | {STATION: sha256(texts[station].encode(errors="replace")).hexdigest()}
        if (station := options.get(STATION, name)) != name and station in texts
        else options
        for name, options in rig.installations.items()
    }


@contextmanager
def open_shift(
    data: Path,
    rig: Rig,
    *,
    new: bool = False,
    seed: int | None = None,
    trainee: str = "",
    drill: str = "",
    interrupted: str = "",
) -> Iterator[Shift]:
    """Resume the latest shift if it is this rig's, or else begin one. A drill begins one too,
    unless it takes up the shift in which it was `interrupted`.

    A failing disk does not stop it. It raises InputError only for a shift of a newer version, and
    for a drill that cannot be taken up.
    """
    shifts = shift_folder.folder_of(data)
    header = ShiftHeader(
        wall_clock(),
        title_of(rig),
        _as_installed(rig),
        secrets.randbelow(10**9) if seed is None else seed,
        printable(trainee),
        printable(drill),
        secrets.token_hex(8),
    )
    found = None
    if interrupted or not (new or drill):
        found = take_up(shifts, rig.engine, header, any_seed=seed is None, name=interrupted)
    if interrupted and not isinstance(found, ShiftSoFar):
        raise InputError(NOT_TAKEN_UP)
    if isinstance(found, ShiftSoFar):
        shift = Shift(rig, header, found, ShiftWriter(found.path, rig.engine, found.last))
    else:
        writer = ShiftWriter(shift_folder.file_of(shifts, 1), rig.engine, 0, header)
        with suppress(sqlite3.Error, OSError):  # the write queue retries, and reports the error
            writer.open()
        fresh = ShiftSoFar(writer.path, rig.engine.at_rest(header.seed))
        shift = Shift(rig, header, fresh, writer, found)
    try:
        yield shift
    finally:
        shift.close()


class Shift:
    def __init__(
        self,
        rig: Rig,
        header: ShiftHeader,
        past: ShiftSoFar,
        writer: ShiftWriter,
        warning: Text | None = None,
    ) -> None:
        self.world = past.world  # the scan loop starts from this
        self.resumed = past.last > 0
        self.warning = warning  # why the shift before could not be resumed
        self._rig, self._header, self._past, self._writer = rig, header, past, writer
        self._ended: list[threading.Thread] = []  # that write the rest of the shifts before
        self._loop: ScanLoop | None = None
        self._let_go = list(self._let_keys_go())
        self._latest, self._open = past.world, True
        self._clock_watch, self._clock_is_ours = ClockWatch(wall_clock()), True
        self._queue = WriteQueue(writer, rig.engine, past.world, self._warn)

    @property
    def name(self) -> str:
        return self._writer.path.stem

    @property
    def trouble(self) -> Text | None:
        """Why the shift is not being saved; once it is closed, why not all of it was."""
        return self._queue.trouble

    def attach(self, loop: ScanLoop) -> None:
        """Record what happens in this loop, which must not have been started yet."""
        self._loop, past, panel = loop, self._past, loop.panel
        loop.log.enter(past.entries)
        retell(loop.log, past.recent, past.world)
        for kind, counts in past.counts.items():
            loop.counters.counts[kind].update(counts)
        now = self._note_opening(panel)
        panel.listeners.append(self._listen)
        panel.on_withheld.append(lambda _: self._note_withheld(panel))
        for post in past.automatic.keys() & self._rig.engine.posts.keys():
            loop.automatic.automate(post, on=past.automatic[post])
        loop.automatic.on_change = self._note_staffing
        for record in self._let_go:
            for listener in panel.listeners:
                listener(record)
        self._set_clock(loop.panel, f"{now:%H:%M:%S}")
        said = self.warning or (RESUMED if self.resumed else BEGUN).fill(name=self.name)
        loop.log.add(panel.world.time, Kind.NOTICE, said)
        if self.warning:
            loop.troubles["last shift"] = self.warning

    def end(self) -> None:
        """Close the shift without waiting for the disk, so that another can begin."""
        self._note_closing()
        self._open = False
        closing = threading.Thread(target=self._queue.close, name="record", daemon=True)
        self._ended = [*filter(threading.Thread.is_alive, self._ended), closing]
        closing.start()

    def begin_again(self, drill: str) -> None:
        """After `end`, record the panel's new world in a file of its own."""
        assert self._loop
        panel, engine = self._loop.panel, self._rig.engine
        header = replace(
            self._header,
            started=wall_clock(),
            seed=panel.world.books.seed,
            drill=printable(drill),
            token=secrets.token_hex(8),
        )
        self._writer = ShiftWriter(self._writer.path, engine, 0, header)
        self._latest, self._open = panel.world, True
        self._queue = WriteQueue(self._writer, engine, panel.world, self._warn)
        self._set_clock(panel, f"{self._note_opening(panel):%H:%M:%S}")
        self._note_staffing(self._loop.automatic.posts)
        if panel.withheld:
            self._note_withheld(panel)
        self._loop.log.add(panel.time, Kind.NOTICE, BEGUN_AGAIN)

    def _note_opening(self, panel: Panel) -> datetime:
        world, now = panel.world, wall_clock()
        values = self._rig.engine.values(world)
        self._queue.add(
            [Opening(world.time, now, self._rig.source, panel.pins.backend, values)], world
        )
        return now

    def follow_clock(self) -> None:
        """Move the time of day with the computer's, unless someone has set it. No timer moves."""
        if self._loop and (by_ms := self._clock_watch.jump_ms(now := wall_clock())):
            panel = self._loop.panel
            if self._clock_is_ours:
                self._set_clock(panel, panel.world.books.clock(panel.time + by_ms, seconds=True))
            self._queue.add([ClockJump(self._latest.time, by_ms, now)], self._latest)
            self._loop.log.add(panel.time, Kind.NOTICE, JUMPED.fill(at=f"{now:%Y-%m-%d %H:%M}"))

    def _set_clock(self, panel: Panel, to: str) -> None:
        panel.apply(Act(SET_CLOCK, frozendict(to=to)), AUTOMATIC)
        self._clock_is_ours = True

    def acknowledge(self, reply: Reply, answer: Callable[[Reply], None]) -> None:
        """Pass a step's reply on once the step is durable. It never waits."""

        def saved(trouble: Text | None) -> None:
            lost = trouble and reply.status is Status.DONE
            answer(Reply(Status.FAILED, UNSAVED.fill(trouble=trouble)) if lost else reply)

        self._queue.when_saved(saved)

    def keep_progress(self, progress: dict[str, Any]) -> None:
        self._queue.add([Progress(self._latest.time, progress)], self._latest)

    def so_far(self) -> Iterator[StepRecord | Progress]:
        """What happened before the shift was resumed, as its listeners heard it."""
        with StoredShift(self._past.path) as stored:
            yield from lived_again(stored, self._rig.engine)

    def conclude(self, result: dict[str, Any]) -> None:
        """Queue a drill's result to be stored. This does not wait for the disk."""
        self._queue.add([Result(self._latest.time, json.loads(json.dumps(result)))], self._latest)

    def close(self) -> None:
        self._note_closing()
        self._queue.close()
        for closing in self._ended:
            closing.join()

    def _note_closing(self) -> None:
        if self._loop:
            panel, engine = self._loop.panel, self._rig.engine
            # Stop short of the next deadline, or the world would change with no fact to say so.
            due = engine.deadline(panel.world)
            time = panel.time if due is None else min(panel.time, due - 1)
            world = engine.elapse(self._latest, max(time, self._latest.time)).world
            self._queue.add([Closing(world.time)], world)

    def _listen(self, record: StepRecord) -> None:
        if isinstance(record.result, Outcome):
            self._latest = record.result.world
            self._clock_is_ours &= not (record.event and record.event.name == SET_CLOCK)
        else:
            self._catch_up(record.time)
        self._queue.add(facts_of(record, self._latest.books.midnight), self._latest)

    def _catch_up(self, time: int) -> None:
        if time > self._latest.time:
            self._latest = self._rig.engine.elapse(self._latest, time).world

    def _note_withheld(self, panel: Panel) -> None:
        if not self._open:
            return
        self._catch_up(panel.world.time)
        self._queue.add([Withheld(self._latest.time, panel.withheld)], self._latest)

    def _note_staffing(self, playing: frozenset[str]) -> None:
        automatic = {post: post in playing for post in self._rig.engine.posts}
        self._queue.add([Staffing(self._latest.time, automatic)], self._latest)

    def _warn(self, trouble: Text | None) -> None:
        if self._loop and trouble:
            self._loop.troubles["record"] = trouble
        elif self._loop:
            self._loop.troubles.pop("record", None)

    def _let_keys_go(self) -> Iterator[StepRecord]:
        """Release any sprung key that was being held when the panel last stopped."""
        engine = self._rig.engine
        for name, control in engine.controls.items():
            if not control.sprung or (before := engine.values(self.world))[name] == control.rest:
                continue
            result = engine.step(self.world, move := Move(name, control.rest))
            if isinstance(result, Outcome):
                self.world = result.world
                changes = dict(engine.values(self.world).items() - before.items())
                yield StepRecord(self.world.time, AUTOMATIC, move, result, changes)
