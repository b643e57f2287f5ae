"""The dispacci that posts have yet to read back."""

from __future__ import annotations

from dataclasses import dataclass, replace

from logic.core.events import Act
from logic.procedure.world import Outcome
from logic.registers.actions import READ_BACK
from panel.runtime.step_record import StepRecord


@dataclass(frozen=True)
class Dispaccio:
    post: str  # the receiver
    number: str
    formula: str
    words: str
    misread: bool = False


class ReadBacks:
    """Follows the books' unread dispacci, and adds their formulas and the failed attempts."""

    def __init__(self) -> None:
        self.awaited: tuple[Dispaccio, ...] = ()

    def __call__(self, record: StepRecord) -> None:
        event, result = record.event, record.result
        if not isinstance(event, Act) or not isinstance(result, Outcome):
            return
        received = (
            Dispaccio(entry.post, entry.message_number, entry.formula, entry.words.it)
            for entry in result.entries
            if entry.post == entry.receiver
        )
        unread = {(each.post, each.number, each.words) for each in result.world.books.unread}
        awaited = [d for d in (*self.awaited, *received) if (d.post, d.number, d.words) in unread]
        if event.name == READ_BACK and result.breaches:
            post = result.breaches[0].post
            meant = next((d for d in awaited if d.post == post and not d.misread), None)
            awaited = [replace(d, misread=True) if d is meant else d for d in awaited]
        self.awaited = tuple(awaited)
