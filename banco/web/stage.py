"""What the pages show at one time: the free desk, a drill, a demo or a replay."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from banco.hosting import Hosted, host_panel
from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.step_record import INSTRUCTOR
from panel.service.assembly import PanelSettings
from panel.service.client import Client
from panel.service.live_panel import LivePanel, LocalLink
from panel.service.remote_link import RemoteLink
from panel.session.link import Link
from panel.session.seats import seat_named
from panel.training.drills.sitting import Sitting
from wiring.model import Rig

FREE_DESK = "desk"
NO_SUCH_POST = Text(
    "Your post has no desk on this rig. Wait here, or ask the instructor for another link.",
    "Su questo banco il tuo posto non c'è. Attendi qui, o chiedi un altro link all'istruttore.",
)


class Stage(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def rig(self) -> Rig: ...

    def sit(self, granted: str, changed: Callable[[], None], /) -> AbstractContextManager[Link]:
        """A link for the holder of this seat. Raises InputError if the stage has no place for it.

        It is entered and left on a worker thread. Any thread may call `changed`, to have the page
        sent its view at once.
        """


Opener = Callable[[], AbstractContextManager[Stage]]


class PanelStage:
    """A running panel, in this process or in another."""

    def __init__(self, rig: Rig, data: Path, hosted: Hosted, *, joined: bool = False) -> None:
        self.name, self.rig = FREE_DESK, rig
        self.joined = joined  # whether another command started it
        self._data, self.hosted = data, hosted

    @property
    def result(self) -> dict[str, Any] | None:
        """A drill's result, once the panel has closed."""
        return self.hosted.result

    def progress(self) -> int:
        """A count that stands still if the panel has hung."""
        link, live = self.hosted.link, self.hosted.live
        return link.signs_of_life if isinstance(link, RemoteLink) else live.scans if live else 0

    def troubles(self) -> tuple[Text, ...]:
        """Raises PanelError once the panel has failed."""
        if (live := self.hosted.live) and not live.failure:
            return live.session.troubles()
        return self.hosted.link.snapshot().troubles

    def sit(self, granted: str, changed: Callable[[], None]) -> AbstractContextManager[Link]:
        try:
            seat = seat_named(self.rig, granted)
        except InputError:
            raise InputError(NO_SUCH_POST) from None
        if self.hosted.live:
            return _seat_here(self.hosted.live, seat, changed)
        dial = partial(Client.at, self._data, seat)
        return RemoteLink(dial(), dial, changed)


@contextmanager
def open_stage(
    rig: Rig, settings: PanelSettings, sitting: Sitting | None = None
) -> Iterator[PanelStage]:
    """Start a panel, which a terminal can attach to as well."""
    with host_panel(rig, settings, INSTRUCTOR, sitting) as hosted:
        yield PanelStage(rig, settings.data, hosted)


@contextmanager
def join_stage(data: Path) -> Iterator[PanelStage]:
    """Join the panel that is running in this folder, and leave it running afterwards."""
    dial = partial(Client.at, data)
    with RemoteLink(dial(), dial) as link:
        yield PanelStage(link.rig, data, Hosted(link), joined=True)


@contextmanager
def _seat_here(live: LivePanel, seat: str, changed: Callable[[], None]) -> Iterator[Link]:
    link, subscription = LocalLink(live, seat), ExitStack()
    with live.lock:
        subscription.enter_context(live.session.subscribe(seat, 1, changed))
    try:
        yield link
    finally:
        with live.lock:
            subscription.close()
        live.leave(link)
