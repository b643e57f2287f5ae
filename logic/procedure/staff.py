"""What the regulation has each person at an installation do next.

One set of cues plays the posts that nobody has taken, gives a trainee hints, and stands for
the careful operator whom no rule may accuse.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic

from logic.core.declarations import Conduct
from logic.core.events import Event, Move, Unseal
from logic.core.state import M, State
from logic.language.text import Text
from logic.procedure.ledger import Ledger


@dataclass(frozen=True)
class Cue:
    event: Event
    why: Text
    pause_ms: int = 1000  # how long a person takes to get round to it


@dataclass(frozen=True)
class Part(Conduct, Generic[M]):
    """How a post is played. Its first cue is what to do now; none means wait."""

    post: str
    cues: Callable[[State[M], Ledger], Iterable[Cue]]


def work_sealed(state: State[M], key: str, position: str, why: Text) -> Cue:
    """The next thing to do to turn a sealed key."""
    return Cue(Move(key, position) if key in state.unsealed else Unseal(key), why)


def let_go(state: State[M], *keys: str) -> Iterable[Cue]:
    """Release whichever of these sprung keys and buttons is held."""
    why = Text("Let it go: it has done its work.", "Rilascialo: ha ottenuto il suo effetto.")
    held = (key for key in keys if state.positions.get(key, "rest") != "rest")
    return [Cue(Move(key, "rest"), why, pause_ms=500) for key in held]
