"""What a rule looks at: one event, with all that stood just before and just after it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple

from logic.core.events import Act, Drive, Event, Move
from logic.core.state import M, State
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.registers.actions import CLOSE_BOOKS, HANDOVER
from logic.registers.books import Books


class TimePasses(NamedTuple):
    """Stands for the event when a timer or a motor changes the equipment."""

    name: str = ""


@dataclass(slots=True)
class Moment(Generic[M]):
    """Names are the installation's own, such as `b.t1`."""

    installation: Any
    before: State[M]
    event: Event | TimePasses
    after: State[M]
    knew: Ledger
    books: Books
    time: int
    post: str = ""  # who acts; nobody, for a train's move or a fault
    untrue: tuple[Text, ...] = ()  # what is false in the message or entry that is being made
    subject: str = ""  # what the rule, assurance or duty is about this time

    @property
    def state(self) -> State[M]:
        """The state in which a fact is judged. For a rule, that is the one before the event."""
        return self.before

    def about(self, subject: str) -> Moment[M]:
        return self if subject == self.subject else self._with(self.before, self.knew, subject)

    def settled(self, ledger: Ledger) -> Moment[M]:
        """The same moment once the event is over, with this ledger."""
        return self._with(self.after, ledger, self.subject)

    def _with(self, before: State[M], knew: Ledger, subject: str) -> Moment[M]:
        happening = (self.event, self.after, knew, self.books, self.time, self.post, self.untrue)
        return Moment(self.installation, before, *happening, subject)

    def moves(self, control: str, *positions: str) -> bool:
        """The control was moved: to one of these positions, if any are given."""
        event = self.event
        if not isinstance(event, Move) or event.name != control:
            return False
        return not positions or event.position in positions

    def writes(self, *actions: str) -> bool:
        """One of these actions was done, whether or not what it says is true."""
        return isinstance(self.event, Act) and self.event.name in actions

    def does(self, *actions: str) -> bool:
        """One of these actions was done, and all that it says is true."""
        return self.writes(*actions) and not self.untrue

    def drives(self, *moves: str) -> bool:
        return isinstance(self.event, Drive) and self.event.name in moves

    @property
    def hands_over(self) -> bool:
        return self.writes(HANDOVER)

    @property
    def closes_books(self) -> bool:
        """At a handover or at the end of a drill, whatever has been left undone is charged."""
        return self.writes(HANDOVER, CLOSE_BOOKS)

    def blank(self, name: str) -> str:
        """An option of the action or the train's move. Every blank of an action is filled in."""
        return self.event.options.get(name, "") if isinstance(self.event, Act | Drive) else ""

    @property
    def train(self) -> str:
        """The number of the train that moves, or that the action names."""
        return self.event.train if isinstance(self.event, Drive) else self.blank("train")
