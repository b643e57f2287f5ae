"""Each seat's latest snapshot, made once for all who sit there, and only when it may differ."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from panel.service.live_panel import LivePanel
from panel.service.protocol import View, encode
from panel.session.snapshot import Snapshot

FRAME_S = 1 / 15
SETTLING_S = 1.0  # blades and trains move with no event, and not in every frame


class Sight(NamedTuple):
    seat: str
    circuits: bool = False  # whether the snapshot shows them


@dataclass(frozen=True)
class _Frame:
    fingerprint: object
    snapshot: Snapshot
    encoded: bytes
    changed: float  # when the snapshot last changed in more than its clock


class SnapshotCache:
    def __init__(self, live: LivePanel) -> None:
        self._live = live
        self._frames: dict[Sight, _Frame] = {}
        self._checked: dict[Sight, float] = {}

    def latest(self, sight: Sight, now: float) -> bytes:
        """The seat's encoded snapshot. It is the same object until there is something new."""
        if sight not in self._frames or now - self._checked[sight] >= FRAME_S:
            self._checked[sight] = now
            self._frames[sight] = self._develop(sight, self._frames.get(sight), now)
        return self._frames[sight].encoded

    def next_check(self, sight: Sight, now: float) -> float:
        due = self._checked.get(sight, 0) + FRAME_S
        return due if due > now else now + FRAME_S

    def outdate(self) -> None:
        self._checked = dict.fromkeys(self._checked, -FRAME_S)

    def _develop(self, sight: Sight, last: _Frame | None, now: float) -> _Frame:
        with self._live.lock:
            fingerprint = self._live.session.fingerprint()
        if last and fingerprint == last.fingerprint and now - last.changed > SETTLING_S:
            return last
        snapshot = self._live.snapshot(sight.seat, circuits=sight.circuits)
        if last is None or _timeless(snapshot) != _timeless(last.snapshot):
            return _Frame(fingerprint, snapshot, encode(View(snapshot)), now)
        if snapshot.clock != last.snapshot.clock:
            return _Frame(fingerprint, snapshot, encode(View(snapshot)), last.changed)
        return replace(last, fingerprint=fingerprint)


def _timeless(snapshot: Snapshot) -> Snapshot:
    return replace(snapshot, time=0, clock="")
