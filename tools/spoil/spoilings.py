"""The ways in which a drill's model answer is spoilt, one change at a time."""

import re
from dataclasses import replace
from random import Random
from typing import NamedTuple

from logic.core.events import Act, Drive, Move, Reseal, Turn, Unseal
from logic.procedure.statements import blanks_of
from logic.registers import blanks
from logic.registers.actions import RECORD
from panel.script.steps import Press, Wait
from panel.script.writer import as_step
from panel.training.drills.model import Drill

EARLIER_MS = 3 * 3_600_000
_DEEDS = Move | Turn | Press | Unseal | Reseal | Act | Drive
# Well formed, and true of nothing in any drill.
_UNTRUE = {
    blanks.TRAIN_NUMBER.name: ["9999", "77"],
    blanks.TIME_OF_DAY.name: ["03:15", "15:40"],
    blanks.TRACK.name: ["I", "II"],
    blanks.NUMBER.name: ["87", "640"],
    blanks.PLACE.name: ["Parigi", "Roma"],
    blanks.KILOMETRE.name: ["99+100"],
    blanks.MESSAGE_NUMBER.name: ["88/01"],
}


class Spoiling(NamedTuple):
    key: str  # the change and the step, which read the same with any seed
    line: int
    drill: Drill


def spoilings(drill, written, chance: Random):
    """`written` has the blanks with which each line of the answer was entered, by line."""
    engine, answer = drill.rig.engine, drill.answer

    def spoilt(kind, place, instead, *, length=1, before=(), detail=""):
        steps = " / ".join(_spelt(engine, beat.step) for beat in answer[place : place + length])
        beats = (*answer[:place], *instead, *answer[place + length :])
        changed = replace(drill, answer=beats, setup=(*before, *drill.setup))
        return Spoiling(f"{kind} {steps}{detail}", answer[place].number, changed)

    for place, beat in enumerate(answer):
        step = beat.step
        if isinstance(step, Wait):
            yield spoilt("drop", place, [])
        if not isinstance(step, _DEEDS):
            continue
        yield spoilt("drop", place, [])
        if not isinstance(step, Move | Unseal):  # a control that is there already does not move
            yield spoilt("repeat", place, [beat, beat])
        for following in answer[place + 1 : place + 2]:
            if isinstance(following.step, _DEEDS) and following.step != step:
                yield spoilt("swap", place, [following, beat], length=2)
        if isinstance(step, Act) and step.name != RECORD:
            hours = beat._replace(step=Wait(EARLIER_MS))
            yield spoilt("early", place, [], before=[beat, hours])
        for name, untrue in _untrue(engine, step, written.get(beat.number, {}), chance):
            yield spoilt("blank", place, [beat._replace(step=untrue)], detail=f" {name}=")
        for twin in _twins(engine, step):
            detail = f" as {twin.name.partition('.')[2]}"
            yield spoilt("elsewhere", place, [beat._replace(step=twin)], detail=detail)


def _spelt(engine, step):
    """Without the numbers and the blanks, which differ from one seed to the next."""
    if isinstance(step, Wait):
        return "wait"
    if isinstance(step, Press):
        return f"press {engine.items.short(step.name)}"
    if isinstance(step, Act):
        key = engine.items.short(step.options["key"]) if step.name == RECORD else ""
        return f"do {step.name.partition('.')[2]} {key}".strip()
    return re.sub(r" \d\S*| \S+=\S+", "", as_step(engine, step))


def _untrue(engine, step, true, chance):
    for blank in blanks_of(engine.actions[step.name]) if isinstance(step, Act) else ():
        values = _UNTRUE.get(blank.type.name) or [phrase.it for phrase in blank.stock]
        others = [value for value in values if value not in true.get(blank.name, value).split("; ")]
        if others and blank.type is not blanks.REMARKS:
            options = step.options.set(blank.name, chance.choice(others))
            yield blank.name, replace(step, options=options)


def _twins(engine, step):
    """The same step at the other end, or at other points: `a.check-line` for `b.check-line`."""
    owner, *places, last = step.name.split(".")
    names = engine.actions if isinstance(step, Act) else engine.controls
    for name in names if places and isinstance(step, Act | Press) else ():
        if name != step.name and re.fullmatch(rf"{owner}\.[^.]+\.{last}", name):
            yield replace(step, name=name)
