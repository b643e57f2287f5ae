"""Each seat's latest snapshot, made once for all who sit there, and only when it may differ."""

from __future__ import annotations

from dataclasses import dataclass, replace

from panel.live import LivePanel
from panel.service.protocol import View, encode
from panel.snapshot import Snapshot

FRAME_S = 1 / 15
SETTLING_S = 1.0  # blades and trains move with no event, and not in every frame


@dataclass(frozen=True)
class _Frame:
    signs: tuple[object, ...]
    snapshot: Snapshot
    encoded: bytes
    changed: float  # when it last did, in more than its clock


class Views:
    def __init__(self, live: LivePanel) -> None:
        self._live = live
        self._frames: dict[str, _Frame] = {}
        self._checked: dict[str, float] = {}

    def latest(self, seat: str, now: float) -> bytes:
        """The same object for as long as there is nothing new to show."""
        if seat not in self._frames or now - self._checked[seat] >= FRAME_S:
            self._checked[seat] = now
            self._frames[seat] = self._develop(seat, self._frames.get(seat), now)
        return self._frames[seat].encoded

    def next_check(self, seat: str) -> float:
        return self._checked.get(seat, 0) + FRAME_S

    def outdate(self) -> None:
        """A step is done, and whoever took it should not wait a frame to see it."""
        self._checked = dict.fromkeys(self._checked, -FRAME_S)

    def _develop(self, seat: str, last: _Frame | None, now: float) -> _Frame:
        signs = self._signs()
        settled = last and signs == last.signs and now - last.changed > SETTLING_S
        if last and settled and not self._live.loop.director:  # who gives no signs
            return last
        snapshot = self._live.snapshot(seat)
        if last is None or _timeless(snapshot) != _timeless(last.snapshot):
            return _Frame(signs, snapshot, encode(View(snapshot)), now)
        if snapshot.clock != last.snapshot.clock:
            return _Frame(signs, snapshot, encode(View(snapshot)), last.changed)
        return replace(last, signs=signs)

    def _signs(self) -> tuple[object, ...]:
        """What a snapshot is made from, as far as it can be had for next to nothing."""
        loop = self._live.loop
        panel = loop.panel
        with self._live.lock:
            return (
                panel.world,
                panel.world.books.clock(panel.time, seconds=True),
                panel.speed,
                loop.log.lines[-1] if loop.log.lines else None,
                loop.players.posts,
                tuple(panel.mismatches),
                (*panel.inputs.flapping(), *panel.inputs.unknown()),
                (*panel.pins.troubles(), *loop.troubles.values()),
            )


def _timeless(snapshot: Snapshot) -> Snapshot:
    return replace(snapshot, time=0, clock="")
