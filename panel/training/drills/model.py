"""A drill and a demo, once read and with the seed's choices made. Names are full ones."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from logic.core.events import Event
from logic.language.text import Text
from panel.script.steps import Expectation, Step
from panel.session.seats import MAINTAINER
from wiring.model import Rig

if TYPE_CHECKING:  # the circuits are loaded only for a hunt
    from panel.training.hunts.case import Case


@dataclass(frozen=True)
class Caption:
    text: Text


class Beat(NamedTuple):
    """A line of a drill or a demo that is played."""

    number: int
    text: str
    step: Step | Caption


Beats = tuple[Beat, ...]


@dataclass(frozen=True)
class Goal:
    title: Text
    conditions: tuple[Expectation, ...]


@dataclass(frozen=True)
class DrillHint:
    """A hint for what the briefing asks and the regulation alone would not."""

    conditions: tuple[Expectation, ...]
    why: Text
    event: Event


@dataclass(frozen=True)
class TypicalMistake:
    """Steps that must fail the drill, which show that it can be failed."""

    number: int
    rule: str | None  # the rule that the steps break; None if they only miss the goal
    beats: Beats


@dataclass(frozen=True)
class Hunt:
    """A failed part to find, and the paperwork that goes before and after its replacement."""

    case: Case
    before_works: Beats
    after_works: Beats


@dataclass(frozen=True)
class Drill:
    rig: Rig
    seed: int
    title: Text
    briefing: Text
    lesson: Text | None
    post: str
    limit_ms: int
    setup: Beats
    events: tuple[Beats, ...]
    goals: tuple[Goal, ...]
    hints: tuple[DrillHint, ...]
    answer: Beats
    mistakes: tuple[TypicalMistake, ...]
    hunt: Hunt | None = None

    @property
    def fault_finding(self) -> bool:
        return self.post == MAINTAINER

    @property
    def post_title(self) -> Text:
        maintainer = Text("Maintainer", "Manutentore")
        return maintainer if self.fault_finding else self.rig.engine.posts[self.post].title

    @property
    def other_posts(self) -> list[str]:
        """Those that play themselves. In a hunt the staff stand by, so that the symptom stays."""
        return [] if self.hunt else [post for post in self.rig.engine.posts if post != self.post]


@dataclass(frozen=True)
class DemoScene:
    """Every scene starts from rest, so that a demo can begin at any scene."""

    number: int
    title: Text
    beats: Beats

    @property
    def captions(self) -> list[Text]:
        return [beat.step.text for beat in self.beats if isinstance(beat.step, Caption)]


@dataclass(frozen=True)
class Demo:
    rig: Rig
    title: Text
    scenes: tuple[DemoScene, ...]
