"""The one interface through which a mirror knows the panel, in-process or not."""

from __future__ import annotations

from concurrent.futures import Future
from typing import Protocol, runtime_checkable

from panel.script.reply import Reply
from panel.session.snapshot import Snapshot
from wiring.model import Rig


class Link(Protocol):
    @property
    def rig(self) -> Rig: ...

    @property
    def seat(self) -> str: ...

    def send(self, step: str) -> Future[Reply]:
        """Send one line of script. It never waits, and a seat's steps are done in order.

        The viewer's seat sends `speed N` (0 pauses), `next`, `back` and `seek +30s` instead.
        """

    def snapshot(self) -> Snapshot:
        """The latest, without waiting. Raises PanelError once the panel has failed."""


@runtime_checkable
class LinkToLivePanel(Protocol):
    """A running panel solves its circuits for a mirror only on request. A playback always does."""

    def want_circuits(self, *, wanted: bool) -> None: ...
