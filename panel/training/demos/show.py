"""Demos played one scene after another, as a Link at which the viewer sits."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from logic.language.errors import InputError
from logic.language.options import Option
from logic.language.text import Text, joined
from panel.script.parser import Parser
from panel.script.reply import Reply
from panel.script.words import duration_ms
from panel.session.playback import Playback
from panel.session.seats import INSTRUCTOR, VIEWER
from panel.session.snapshot import Snapshot
from panel.training import course
from panel.training.demos.stage import Stage
from panel.training.drills.model import Demo, DemoScene
from panel.training.drills.reader import Playbook
from panel.training.drills.sitting import fitted
from wiring.model import Rig

LONGEST_GAP_S = 1.0  # a machine that was suspended does not rush to catch up
THE_END = Text("The end.", "Fine.")
NO_DEMO = Text(
    "no demo ships for this rig; write one, and name it with --script",
    "per questo banco non c'è una dimostrazione; scrivine una e indicala con --script",
)


class Scene(NamedTuple):
    script: DemoScene
    installation: str


class Place(NamedTuple):
    """Where a show stands."""

    scene: int  # counted from 1
    ms: int  # into the scene
    caption: Text | None
    taken_over: bool


def demos_for(rig: Rig, script: Path | None = None) -> tuple[Rig, list[Demo]]:
    """The rig's own demos or else this one, and the rig with the layout that they need."""
    shipped = course.demos()
    paths = [script] if script else [shipped[n] for n in rig.installations if n in shipped]
    if not (demos := [Playbook(path).demo() for path in paths]):
        raise InputError(NO_DEMO)
    return fitted(rig, (demo.rig for demo in demos)), demos


def scenes_of(demos: Iterable[Demo]) -> list[Scene]:
    return [Scene(s, next(iter(demo.rig.installations))) for demo in demos for s in demo.scenes]


class Show(Playback):
    """A demo ignores real contacts, so it runs wherever the handles of a real rig were left.

    While it is taken over, it takes the instructor's steps instead of the viewer's.
    """

    usage = Text(
        "a demo takes: scene N, speed N, next, back, seek +30s, seek -30s",
        "una dimostrazione accetta: scene N, speed N, next, back, seek +30s, seek -30s",
    )

    def __init__(
        self,
        rig: Rig,
        demos: Iterable[Demo],
        *,
        looped: bool = True,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        super().__init__(rig, clock)
        self.scenes, self._looped = scenes_of(demos), looped
        self._index, self._stage = 0, Stage(rig, *self.scenes[0])
        self._left_at: int | None = None  # the time in the scene at which it was taken over

    @property
    def place(self) -> Place:
        with self._lock:
            ms = self._stage.now if self._left_at is None else self._left_at
            caption = THE_END if self._ended else self._stage.caption
            return Place(self._index + 1, ms, caption, self._left_at is not None)

    def go_to(self, scene: int | str, ms: int = 0) -> None:
        """Open the scene of this number. A desk that was taken over is handed back."""
        with self._lock:
            self._open(self._index_of(scene), ms)

    def take_over(self) -> None:
        """Stop the script here, and let the desk be worked as it stands."""
        with self._lock:
            if self._left_at is None:
                self._keep_time()
                self._left_at, self._speed, self.seat = self._stage.now, 0, INSTRUCTOR
                self._stage.give_up()

    def hand_back(self) -> None:
        """Return to the moment of the take-over, paused, with all that was done since undone."""
        with self._lock:
            if self._left_at is not None:
                self._open(self._index, self._left_at)

    def values(self) -> dict[str, str]:
        with self._lock:
            self._keep_time()
            return dict(self._stage.panel.loop.panel.values)

    def snapshot(self) -> Snapshot:
        if self.failure:
            raise self.failure
        with self._lock:
            self._keep_time()
            drawn = self._stage.panel.snapshot(circuits=True)
            drawn = replace(drawn, backend=self.backend, troubles=self.troubles)
            if self._left_at is not None:
                return drawn
            place = f"[{self._index + 1}/{len(self.scenes)}]"
            caption = joined([place, THE_END if self._ended else drawn.caption], " ")
            return replace(drawn, speed=self._speed, caption=caption)

    def close(self) -> None:
        self._stage.panel.loop.call_off(lambda _: True)  # so that no step is left unanswered
        self._stage.panel.close()

    @property
    def _ended(self) -> bool:
        return self._stage.over and self._index == len(self.scenes) - 1 and not self._looped

    def _index_of(self, scene: int | str) -> int:
        numbers = Option("scene", Text("scene", "scena"), within=range(1, len(self.scenes) + 1))
        return int(numbers.read(scene)) - 1

    def _take(self, line: str, done: Callable[[Reply], None]) -> None:
        if self._left_at is not None:
            panel = self._stage.panel
            panel.session.submit(Parser(self.rig).parse_line(line), INSTRUCTOR, self, done)
            panel.advance(2 * self.rig.debounce_ms)  # or a move would wait for the next look
        else:
            super()._take(line, done)

    def _transport(self, line: str) -> None:
        match line.lower().split():
            case ["scene", number]:
                self._open(self._index_of(number))
            case _:
                super()._transport(line)

    def _step_on(self) -> None:
        self._stage.step()
        self._go_on()

    def _seek(self, where: str) -> None:
        if where[0] not in "+-":
            raise InputError(self.usage)
        (self._run if where[0] == "+" else self._rewind)(duration_ms(where[1:]))

    def _keep_time(self) -> None:
        now = self._clock()
        self._looked = max(now if self._looked is None else self._looked, now - LONGEST_GAP_S)
        ms = int((now - self._looked) * 1000)
        self._looked += ms / 1000
        if self._left_at is None:
            self._run(ms * self._speed)
        else:
            self._stage.panel.advance(ms)

    def _run(self, ms: int) -> None:
        while ms and not self._ended:
            left = self._stage.run(ms)
            self._go_on()
            if left == ms:  # a scene that takes no time
                return
            ms = left

    def _go_on(self) -> None:
        if self._stage.over and not self._ended:
            self._open((self._index + 1) % len(self.scenes))

    def _step_back(self) -> None:
        if not self._stage.now:
            self._to_end_of_previous()
        earlier = (stop for stop in self._stage.stops if stop < self._stage.now)
        self._open(self._index, max(earlier, default=0))

    def _rewind(self, ms: int) -> None:
        while ms > self._stage.now and self._index:
            ms -= self._stage.now
            self._to_end_of_previous()
        self._open(self._index, max(self._stage.now - ms, 0))

    def _to_end_of_previous(self) -> None:
        if self._index:
            self._open(self._index - 1)
            self._stage.run()

    def _open(self, index: int, at: int = 0) -> None:
        self.close()
        self._index, self._stage = index, Stage(self.rig, *self.scenes[index])
        self._left_at, self.seat = None, VIEWER
        self._stage.run(at)
