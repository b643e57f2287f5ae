"""Today's words for the names in a record. A name that this version lacks stands for itself."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from logic.core.events import Act, Drive
from logic.engine import Engine
from logic.language.errors import InputError
from logic.language.text import Text, as_text, joined
from logic.procedure.world import Outcome
from panel.io.inputs import SEAL
from panel.record.facts import Gap, StepFact, Withheld
from panel.record.shift_state import STRANGE
from panel.record.stored import StoredShift
from panel.runtime.log import Kind, narrate
from panel.runtime.step_record import INSTRUCTOR, StepRecord
from panel.training.debrief.timeline import TimelineStep

TRAIN = Text("Train {n}", "Treno {n}")
_DOUBT = Text(
    "A contact cannot be read: what relies on it is held at rest",
    "Un contatto non è leggibile: ciò che ne dipende è mantenuto a riposo",
)
_DOUBT_OVER = Text(
    "Nothing is held at rest by an unreadable contact any longer",
    "Più nulla è mantenuto a riposo da un contatto illeggibile",
)
_SEAL_OF = Text("{key}, seal", "{key}, piombo")
_SEALS = {"intact": Text("intact", "integro"), "broken": Text("broken", "rotto")}
_STARTED = Text("The panel is started.", "Il banco viene avviato.")
_GAP = Text("Part of the record is missing here.", "Qui manca una parte della registrazione.")
_REFUSED = Text("Refused: {why}", "Impedito: {why}")


class Wording:
    def __init__(self, shift: StoredShift) -> None:
        try:
            self.engine = shift.rig.engine
        except InputError:
            self.engine = Engine([])
        self._world = self.engine.at_rest()
        self.at_rest = self.engine.values(self._world)

    def item(self, name: str) -> Text:
        if name.endswith(SEAL):
            return _SEAL_OF.fill(key=self.item(name.removesuffix(SEAL)))
        return item.title if (item := self.engine.items.get(name)) else as_text(name)

    def values(self, name: str) -> dict[str, Text]:
        if name.endswith(SEAL):
            return _SEALS
        return dict(item.values) if (item := self.engine.items.get(name)) else {}

    def value(self, name: str, value: str) -> Text:
        return self.values(name).get(value, as_text(value))

    def post(self, name: str) -> Text:
        if name == INSTRUCTOR:
            return Text("Instructor", "Istruttore")
        return post.title if (post := self.engine.posts.get(name)) else as_text(name)

    def fault(self, name: str) -> Text:
        if fault := self.engine.faults.get(name):
            return joined([fault.title, fault.symptom], ". ")
        return as_text(name)

    def tell(self, step: TimelineStep) -> Text:
        """What was done, or else what changed by itself."""
        for doubt in step.only(Withheld):
            return _DOUBT if doubt.values else _DOUBT_OVER
        if not (fact := step.fact):
            return _GAP if step.only(Gap) else _STARTED
        if fact.refusal:
            return _REFUSED.fill(why=fact.refusal.text)
        if fact.event is None:
            return self._changes(fact)
        with suppress(*STRANGE):
            if said := list(self._narrate(fact)):
                return joined(said, " · ")
        return joined([fact.event.name, *fact.notices], " · ")

    def _narrate(self, fact: StepFact) -> Iterator[Text]:
        event, engine = fact.event, self.engine
        outcome = Outcome(self._world, fact.notices)
        lines = narrate(engine, StepRecord(fact.time, fact.seat, event, outcome, fact.changes))
        if isinstance(event, Act) and event.name not in ("register.note", "register.handover"):
            yield engine.actions[event.name].title
        elif isinstance(event, Drive) and not fact.notices:
            yield joined([TRAIN.fill(n=event.train), engine.train_moves[event.name].title], ": ")
        yield from (words for kind, words in lines if kind is not Kind.LAMP)

    def _changes(self, fact: StepFact) -> Text:
        changes = fact.changes.items()
        said = [joined([self.item(name), self.value(name, to)], ": ") for name, to in changes]
        return joined(said or [Text("Time passes.", "Passa del tempo.")], " · ")
