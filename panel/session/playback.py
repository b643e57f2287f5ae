"""What a replay and a demo share: a Link that is watched, paused and stepped."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future

from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.parser import Parser
from panel.script.reply import PanelError, Reply, unusable
from panel.script.steps import Speed
from panel.session.seats import VIEWER
from panel.session.snapshot import Snapshot
from wiring.model import Rig


class Playback(ABC):
    """It has no thread. It catches up with the clock whenever it is read or sent a step."""

    seat: str = VIEWER
    usage: Text

    def __init__(self, rig: Rig, clock: Callable[[], float]) -> None:
        self.rig, self._clock = rig, clock
        # `on_lamps` sets the back end, the troubles and the failure when real lamps show this.
        self.backend = ""
        self.troubles: tuple[Text, ...] = ()
        self.failure: PanelError | None = None
        self._lock = threading.Lock()
        self._speed = 1
        self._looked: float | None = None

    def send(self, step: str) -> Future[Reply]:
        future: Future[Reply] = Future()
        future.set_running_or_notify_cancel()
        with self._lock:
            try:
                self._keep_time()
                self._take(step, future.set_result)
            except InputError as error:
                future.set_result(unusable(error))
        return future

    def _take(self, line: str, done: Callable[[Reply], None]) -> None:
        self._transport(line)
        done(Reply())

    def _transport(self, line: str) -> None:
        match line.lower().split():
            case ["speed", _] if isinstance(step := Parser(self.rig).parse_line(line), Speed):
                self._speed = step.factor
            case ["next" | "back" as way]:
                self._speed = 0
                (self._step_on if way == "next" else self._step_back)()
            case ["seek", where]:
                self._seek(where)
            case _:
                raise InputError(self.usage)

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    @abstractmethod
    def values(self) -> dict[str, str]:
        """The value of every item at this point."""

    @abstractmethod
    def _keep_time(self) -> None: ...

    @abstractmethod
    def _step_on(self) -> None: ...

    @abstractmethod
    def _step_back(self) -> None: ...

    @abstractmethod
    def _seek(self, where: str) -> None:
        """Move by a time such as `+30s` or `-30s`, or to a time such as `5m`."""
