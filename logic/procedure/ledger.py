"""The ledger of one installation: every assurance that is held and every duty that is owed."""

from __future__ import annotations

from dataclasses import dataclass, field

from frozendict import frozendict

from logic.core.stored import stored
from logic.language.text import Text


@stored("Holding")
@dataclass(frozen=True, slots=True)
class Holding:
    about: str  # which train, points, side or signal; empty if it is about no one thing
    post: str  # who holds it, or owes it
    since: int
    detail: str = ""  # what it says, such as the track that was ordered


@stored("Lapse")
@dataclass(frozen=True, slots=True)
class Lapse:
    """Why something is not held, which is what a breach has to explain."""

    about: str
    since: int | None  # None if it never came to be held
    time: int
    why: Text


@stored("Ledger")
@dataclass(frozen=True, slots=True)
class Ledger:
    """Both maps are keyed by the name of the assurance or duty."""

    held: frozendict[str, tuple[Holding, ...]] = field(default_factory=frozendict)  # oldest first
    lapsed: frozendict[str, Lapse] = field(default_factory=frozendict)  # only the latest

    def give(self, name: str, holding: Holding) -> Ledger:
        others = (old for old in self.held.get(name, ()) if old.about != holding.about)
        return Ledger(self.held.set(name, (*others, holding)), self.lapsed)

    def end(self, name: str, lapse: Lapse) -> Ledger:
        held = self.held
        if left := tuple(old for old in held.get(name, ()) if old.about != lapse.about):
            held = held.set(name, left)
        elif name in held:
            held = held.delete(name)
        return Ledger(held, self.lapsed.set(name, lapse))
