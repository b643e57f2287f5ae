"""The news for one client that follows the panel, kept until that client can take it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack

from panel.runtime.log import LogLine
from panel.service.live_panel import LivePanel
from panel.service.protocol import News
from panel.session.subscription import NewValues

BACKLOG = 1000


class Feed:
    """`ring` is called on the scan thread, once for all that gathers between two `take`s."""

    def __init__(self, live: LivePanel, seat: str, ring: Callable[[], object]) -> None:
        self._live, self._ring = live, ring
        self.has_news, self._begun = True, False
        self._stack = ExitStack()
        with live.lock:
            subscription = live.session.subscribe(seat, BACKLOG, self._note, facts_only=True)
            self._subscription = self._stack.enter_context(subscription)

    def take(self) -> News:
        """The first news gives every value, and so does any that follows a gap."""
        session = self._live.session
        with self._live.lock:  # so that the values are those that the last fact left
            self.has_news = False
            missed, changes = self._subscription.take()
            whole = missed or not self._begun
            standing = NewValues(session.loop.panel.time, session.values()) if whole else None
        if not self._begun:
            self._begun = True
            return News(standing=standing)
        return News(missed, tuple(c for c in changes if not isinstance(c, LogLine)), standing)

    def close(self) -> None:
        with self._live.lock:
            self._stack.close()

    def _note(self) -> None:
        if not self.has_news:
            self.has_news = True
            self._ring()
