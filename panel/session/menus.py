"""What a seat is offered away from the desk, in the terminal and in the browser alike."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from logic.core.equipment import owner_of
from logic.engine import Engine
from logic.language.text import Text, joined
from logic.registers.actions import SEAL
from logic.registers.blanks import TRAIN_NUMBER, Blank
from panel.script.steps import NEXT
from panel.session import paperwork
from panel.session.choice import Choice
from panel.session.snapshot import Hint, Snapshot

SPEEDS = (0, 1, 2, 5, 10, 30, 60)
TRAIN_TO_MOVE = Blank(
    "number", Text("train number", "numero del treno"), required=True, type=TRAIN_NUMBER
)
_BOTH = Text("{a}: {b}", "{a}: {b}")


def hint_for(snapshot: Snapshot, owner: str) -> Hint | None:
    return next((hint for hint in snapshot.hints if owner_of(hint.post) == owner), None)


def free_number(snapshot: Snapshot, lowest: int) -> int:
    in_use = {train.number for trains in snapshot.trains.values() for train in trains}
    while str(lowest) in in_use:
        lowest += 2
    return lowest


class Menus:
    """Each is made from the declarations of the installation in view."""

    def __init__(
        self, engine: Engine, owner: str, snapshot: Snapshot, seat: str, free_number: int
    ) -> None:
        self._engine, self._owner, self._snapshot = engine, owner, snapshot
        self._post = seat if seat in engine.posts else ""
        self._free_number = free_number

    def choices(self, menu: str) -> list[Choice]:
        """The one that the hint means is preferred, with the hint's blanks filled in."""
        choices: list[Choice] = list(getattr(self, menu)())
        if hint := hint_for(self._snapshot, self._owner):
            for index, choice in enumerate(choices):
                if _means(hint, choice):
                    choices[index] = _as_hinted(hint, choice)
                    break
        return choices

    def _mine(self, name: str, post: str | None = None) -> bool:
        """It belongs to the installation in view and, at a trainee's seat, to their post."""
        theirs = post is None or self._post in ("", f"{owner_of(name)}.{post}")
        return owner_of(name) == self._owner and theirs

    def faults(self) -> Iterator[Choice]:
        faults = {name: fault for name, fault in self._engine.faults.items() if self._mine(name)}
        for name, fault in faults.items():
            if name in self._snapshot.faults:
                label = Text("[■] {f}: repair", "[■] {f}: ripara").fill(f=fault.title)
                yield Choice(label, f"repair {name}", fault.symptom)
            else:
                yield Choice(joined(["[ ]", fault.title], " "), f"fault {name}", fault.symptom)
        for name, fault in faults.items():
            if name in self._snapshot.armed:
                label = Text(
                    "[■] At the next train: {f}: disarm", "[■] Al prossimo treno: {f}: annulla"
                )
                yield Choice(label.fill(f=fault.title), f"repair {name}", fault.symptom)
            elif name not in self._snapshot.faults:
                label = Text("At the next train: {f}", "Al prossimo treno: {f}").fill(f=fault.title)
                yield Choice(label, f"arm {name}", fault.symptom)

    def diagnoses(self) -> Iterator[Choice]:
        yield Choice(Text("Nothing has failed", "Nessun guasto"), "diagnose none")
        for name, fault in self._engine.faults.items():
            if self._mine(name):
                yield Choice(fault.title, f"diagnose {name}")

    def seals(self) -> Iterator[Choice]:
        for name, key in self._engine.sealed.items():
            if not self._mine(name, key.post):
                continue
            if self._snapshot.values[f"{name}.seal"] == "intact":
                label = _BOTH.fill(a=key.title, b=Text("unseal", "spiomba"))
                yield Choice(label, f"unseal {name}", name=name)
            else:
                yield self.resealing(name)

    def resealing(self, key: str) -> Choice:
        number = replace(SEAL, default=self._snapshot.next_seal, required=True)
        label = _BOTH.fill(a=self._engine.sealed[key].title, b=Text("reseal", "ripiomba"))
        return Choice(label, f"reseal {key} {{seal}}", blanks=(number,), name=key)

    def actions(self) -> Iterator[Choice]:
        engine, snapshot = self._engine, self._snapshot
        for dispaccio in snapshot.unread:
            if owner_of(dispaccio.post) == self._owner and self._post in ("", dispaccio.post):
                yield paperwork.read_back_choice(engine, dispaccio)
        keys = {name: key for name, key in engine.sealed.items() if self._mine(name, key.post)}
        for due in snapshot.due:
            if due.key in keys and not self._unaided(keys[due.key].post):
                yield paperwork.due_choice(engine, due)
        mine = [(name, a) for name, a in engine.actions.items() if self._mine(name, a.post)]
        # Those of the posts that are being played by hand come first.
        automatic = snapshot.automatic
        mine.sort(key=lambda pair: (not pair[1].post, f"{self._owner}.{pair[1].post}" in automatic))
        for name, action in mine:
            choice = paperwork.action_choice(engine, name, unaided=self._unaided(action.post))
            if action.post and not self._post:
                post = engine.posts[f"{self._owner}.{action.post}"]
                choice = replace(choice, label=_BOTH.fill(a=post.title, b=choice.label))
            yield choice
        for name, key in keys.items():
            if self._unaided(key.post):
                yield from paperwork.key_choices(engine, name)
        yield paperwork.register_choice(engine, "handover")
        yield paperwork.register_choice(engine, "correct")

    def _unaided(self, post: str) -> bool:
        return f"{self._owner}.{post}" in self._snapshot.unaided

    def trains(self) -> Iterator[Choice]:
        present = [train.number for train in self._snapshot.trains[self._owner] if train.number]
        default = present[0] if present else str(self._free_number)
        number = replace(TRAIN_TO_MOVE, default=default)
        for name, move in self._engine.train_moves.items():
            if self._mine(name):
                blanks = (number, *move.options)
                yield Choice(move.title, f"train {{number}} {name}", blanks=blanks, name=name)

    def new_train(self) -> Choice:
        """A train that then drives itself. The panel numbers it, unless a number is given."""
        name = f"{self._owner}.{self._engine.installations[self._owner].new_train}"
        number = replace(TRAIN_TO_MOVE, default=NEXT, required=False)
        blanks = (number, *self._engine.train_moves[name].options)
        return Choice(
            Text("Send a train", "Invia un treno"), f"train {{number}} {name}", None, blanks
        )

    def posts(self) -> Iterator[Choice]:
        for name, post in self._engine.posts.items():
            if not self._mine(name):
                continue
            if name in self._snapshot.automatic:
                state, step = Text("plays itself; take it over", "automatico; prendilo tu"), "off"
            else:
                state, step = Text("yours; let it play itself", "tuo; rendilo automatico"), "on"
            yield Choice(_BOTH.fill(a=post.title, b=state), f"auto {name} {step}")


def _as_hinted(hint: Hint, choice: Choice) -> Choice:
    if choice.unaided:
        return replace(choice, preferred=True)
    if choice.draft:
        return replace(choice, preferred=True, draft=hint.step.replace("do", "draft", 1))
    return replace(choice, preferred=True, given=hint.blanks)


def _means(hint: Hint, choice: Choice) -> bool:
    same_verb = hint.step.split()[0] == choice.step.split()[0]
    return same_verb and choice.name in (hint.name, hint.blanks.get("key"))
