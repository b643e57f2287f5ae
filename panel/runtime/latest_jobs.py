"""The latest jobs done at the circuits, which the maintainer's bench lists."""

from __future__ import annotations

from dataclasses import dataclass

from logic.core.equipment import owner_of
from logic.core.events import Maintain
from logic.core.interlock import Refusal
from logic.language.text import Text, joined
from logic.procedure.world import Outcome

KEPT = 40


@dataclass(frozen=True)
class Job:
    """Its `job`, `at` and `to` are those of the event."""

    number: int
    installation: str
    job: str
    at: str
    to: str
    done: bool
    said: Text  # the reading, or what was done, or why it was refused


def with_job(jobs: tuple[Job, ...], event: Maintain, result: Outcome | Refusal) -> tuple[Job, ...]:
    said = result.text if isinstance(result, Refusal) else joined(result.notices[:1], " ")
    number, done = jobs[-1].number + 1 if jobs else 1, isinstance(result, Outcome)
    return (*jobs, Job(number, owner_of(event.name), event.job, event.at, event.to, done, said))[
        -KEPT:
    ]
