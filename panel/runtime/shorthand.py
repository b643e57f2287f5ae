"""What `next` and `running` stand for, so that one button serves every train and every seal."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from frozendict import frozendict

from logic.core.declarations import TrainSight
from logic.core.equipment import owner_of
from logic.core.events import Act, Drive, Reseal, Unseal
from logic.core.interlock import Refusal
from logic.language.text import Text
from logic.procedure.clerk import next_seal
from logic.registers.actions import RECORD
from panel.io.inputs import SEAL
from panel.runtime.counters import Counters
from panel.runtime.panel import Panel
from panel.script.steps import NEXT, RUNNING, NextEntry, NextSeal, Step

FIRST_TRAIN, LAST_TRAIN = 2471, 9999
NO_TRAIN = Refusal(Text("No train is running", "Nessun treno è in circolazione"))
NO_SEAL = Refusal(Text("No key is waiting for a seal", "Nessun tasto attende un piombo"))
UNAIDED = Refusal(
    Text("Nothing fills in this post's blanks", "I moduli di questo posto vanno compilati a mano")
)
NO_ENTRY = Refusal(Text("No entry is due", "Non c'è alcuna registrazione da fare"))


def spelt_out(panel: Panel, counters: Counters, step: Step, seat: str) -> Step | Refusal:
    match step:
        case Drive(train=train) if train in (NEXT, RUNNING):
            return _drive(panel, counters, step)
        case Act(name, options) if (word := options.get("train", "").lower()) in (NEXT, RUNNING):
            trains = _trains(panel, owner_of(name), word)
            return Act(name, options.set("train", trains[0].number)) if trains else NO_TRAIN
        case NextSeal(name):
            unsealed = [k for k in _keys(panel, seat) if panel.values[k + SEAL] == "broken"]
            # A loop that has been closed again shows which key has its new seal on.
            unsealed.sort(key=lambda key: key + SEAL not in panel.mismatches)
            key = name or next(iter(unsealed), None)
            if key and panel.engine.post_of(Unseal(key)) in panel.world.books.unaided:
                return UNAIDED
            return Reseal(key, next_seal(panel.world.books)) if key else NO_SEAL
        case NextEntry():
            key = next((k for k in _keys(panel, seat) if panel.world.books.key(k).owed), None)
            return Act(RECORD, frozendict(key=key)) if key else NO_ENTRY
    return step


def _drive(panel: Panel, counters: Counters, move: Drive) -> Drive | Refusal:
    """Of the trains that the word may mean, the first that can make the move."""
    owner = owner_of(move.name)
    numbers = [train.number for train in _trains(panel, owner, move.train)]
    if move.train == NEXT:
        brings_one = move.name == f"{owner}.{panel.engine.installations[owner].new_train}"
        numbers = [*([] if brings_one else numbers), _unused_number(panel, counters)]
    moves = [replace(move, train=number) for number in numbers]
    possible = (each for each in moves if not isinstance(panel.attempt(each), Refusal))
    return next(possible, moves[0]) if moves else NO_TRAIN


def trains_of(panel: Panel, owner: str) -> list[TrainSight]:
    sights = panel.engine.installations[owner].trains(panel.world.states[owner])
    return [train for train in sights if train.number and train.kind != "wagons"]


def _trains(panel: Panel, owner: str, word: str) -> list[TrainSight]:
    return [t for t in trains_of(panel, owner) if (t.kind == "waiting") == (word == NEXT)]


def _unused_number(panel: Panel, counters: Counters) -> str:
    taken = {t.number for owner in panel.engine.installations for t in trains_of(panel, owner)}
    odd = range(FIRST_TRAIN, LAST_TRAIN + 1, 2)
    did, installations = counters.counts["did"], panel.engine.installations
    so_far = sum(did[f"{owner}.{i.new_train}"] for owner, i in installations.items())
    numbers = (str(odd[n % len(odd)]) for n in count(so_far))
    return next(number for number in numbers if number not in taken)


def _keys(panel: Panel, seat: str) -> Iterator[str]:
    """The sealed keys that this seat answers for."""
    engine = panel.engine
    return (
        key
        for key in engine.sealed
        if seat not in engine.posts or engine.post_of(Unseal(key)) == seat
    )
