"""The posts that play themselves, each following its cues after a person's pause."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from logic.core.events import Event
from logic.procedure.staff import Cue
from logic.procedure.world import World
from panel.runtime.panel import Panel
from wiring.model import Rig

RETRY_MS = 2000  # a cue that came to nothing is tried again no sooner than this


class AutomaticPosts:
    def __init__(self, panel: Panel, posts: Iterable[str]) -> None:
        self._panel = panel
        self.posts = self.usual = frozenset(posts)
        self.on_change: Callable[[frozenset[str]], None] = lambda _: None
        self._pending: dict[str, tuple[Cue, int]] = {}  # each post's cue, and when to act on it
        self._read_from: World | None = None

    def automate(self, post: str, *, on: bool) -> None:
        if on != (post in self.posts):
            self.posts ^= {post}
            self.on_change(self.posts)
        self._pending.pop(post, None)
        self._read_from = None

    @property
    def idle(self) -> bool:
        """Whether the posts have seen the present world, and have nothing to do in it."""
        return not self._pending and self._read_from is self._panel.world

    def due(self) -> int | None:
        return self._panel.when(min((time for _, time in self._pending.values()), default=None))

    def ready(self) -> tuple[str, Event] | None:
        """One post whose move is due, and that move. Only one, so that the next post sees it."""
        panel = self._panel
        self._read_cues()
        for post, (cue, time) in sorted(self._pending.items()):
            if time <= panel.time and panel.rate:
                self._pending[post] = cue, panel.time + RETRY_MS
                return post, cue.event
        return None

    def _read_cues(self) -> None:
        panel = self._panel
        if panel.world is self._read_from:
            return
        self._read_from = panel.world
        for post in self.posts:
            cue = panel.engine.cue(panel.world, post)
            if cue is None:
                self._pending.pop(post, None)
            elif post not in self._pending or self._pending[post][0] != cue:
                self._pending[post] = cue, panel.time + cue.pause_ms


def usually_automatic(rig: Rig) -> list[str]:
    """The posts that play themselves when a panel opens."""
    return [name for name, post in rig.engine.posts.items() if post.automatic]
