"""Demos played one scene after another, as a Link at which the viewer sits."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from dataclasses import replace

from logic.language.errors import InputError
from logic.language.text import Text, joined
from panel.script.words import duration_ms
from panel.session.playback import Playback
from panel.session.snapshot import Snapshot
from panel.training.demos.stage import Stage
from panel.training.drills.model import Demo
from wiring.model import Rig

LONGEST_GAP_S = 1.0  # a machine that was suspended does not rush to catch up
THE_END = Text("The end.", "Fine.")


class Show(Playback):
    """A demo ignores real contacts, so it runs wherever the handles of a real rig were left."""

    usage = Text(
        "a demo takes: speed N, next, back, seek +30s, seek -30s",
        "una dimostrazione accetta: speed N, next, back, seek +30s, seek -30s",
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
        self._scenes = [(s, next(iter(d.rig.installations))) for d in demos for s in d.scenes]
        self._looped = looped
        self._index, self._stage = 0, Stage(rig, *self._scenes[0])

    def values(self) -> dict[str, str]:
        with self._lock:
            self._keep_time()
            return dict(self._stage.panel.loop.panel.values)

    def snapshot(self) -> Snapshot:
        if self.failure:
            raise self.failure
        with self._lock:
            self._keep_time()
            drawn = self._stage.panel.snapshot()
            place = f"[{self._index + 1}/{len(self._scenes)}]"
            return replace(
                drawn,
                backend=self.backend,
                speed=self._speed,
                troubles=self.troubles,
                caption=joined([place, THE_END if self._ended else drawn.caption], " "),
            )

    def close(self) -> None:
        self._stage.panel.close()

    @property
    def _ended(self) -> bool:
        return self._stage.over and self._index == len(self._scenes) - 1 and not self._looped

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
        self._run(ms * self._speed)

    def _run(self, ms: int) -> None:
        while ms and not self._ended:
            left = self._stage.run(ms)
            self._go_on()
            if left == ms:  # a scene that takes no time
                return
            ms = left

    def _go_on(self) -> None:
        if self._stage.over and not self._ended:
            self._open((self._index + 1) % len(self._scenes))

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
        self._index, self._stage = index, Stage(self.rig, *self._scenes[index])
        self._stage.run(at)
