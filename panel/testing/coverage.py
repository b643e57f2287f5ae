"""Which rules, faults and interlock conditions a run of scripts has reached."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from logic.core.equipment import States, owner_of
from logic.core.events import Act, Event, Move, Reseal, Turn, Unseal, renamed
from logic.core.installation import Installation
from logic.core.interlock import Condition, Interlock, Refusal
from logic.core.items import Control, Crank
from logic.language.text import Text, joined
from panel.runtime.panel import Panel
from panel.runtime.step_record import StepRecord

KINDS = ("rules", "faults", "conditions")


class Tally(NamedTuple):
    total: int
    never_reached: dict[str, Text]  # with the title of each


class _Watched(NamedTuple):
    name: str
    owner: str
    condition: Condition[Any]


class Coverage:
    """A rule is reached when it is broken, and a fault when it falls.

    A condition is reached when a refusal names it. One that locks no control, such as a lamp's, is
    also reached once it has been seen both to hold and not to hold.
    """

    def __init__(self) -> None:
        self._declared: dict[str, dict[str, Text]] = {kind: {} for kind in KINDS}
        self._reached: dict[str, set[str]] = {kind: set() for kind in KINDS}
        self._first_seen: dict[str, bool] = {}
        self._states = States()  # as last looked at

    def follow(self, panel: Panel) -> None:
        """Count all that this rig declares, and whatever it reaches from now on."""
        engine, watched = panel.engine, []
        self._declared["rules"] |= {name: rule.title for name, rule in engine.rules.items()}
        self._declared["faults"] |= {name: fault.title for name, fault in engine.faults.items()}
        for owner, installation in engine.installations.items():
            locks = _locks(installation)
            for interlock in (*locks, *_other_interlocks(installation)):
                for condition in interlock.conditions:
                    name = _name(owner, interlock, condition)
                    self._declared["conditions"][name] = joined(
                        [interlock.title, condition.text], ": "
                    )
                    watched += [] if interlock in locks else [_Watched(name, owner, condition)]
        self._look(watched, panel.world.states)
        panel.listeners.append(partial(self._hear, panel, watched))

    def tally(self, kind: str) -> Tally:
        declared = self._declared[kind]
        left = sorted(declared.keys() - self._reached[kind])
        return Tally(len(declared), {name: declared[name] for name in left})

    def _hear(self, panel: Panel, watched: list[_Watched], record: StepRecord) -> None:
        result, states = record.result, panel.world.states
        if not isinstance(result, Refusal):
            self._reached["rules"].update(breach.rule.name for breach in result.breaches)
            self._reached["faults"].update(f"{o}.{f}" for o in states for f in states[o].faults)
            if record.event:
                self._look(watched, _unsettled(panel, self._states, record.event))
            self._look(watched, states)
        elif record.event and (owner := owner_of(record.event.name)) in states:
            self._reached["conditions"].update(
                _name(owner, interlock, condition)
                for interlock in _refusing(panel, record.event)
                if set(interlock.missing(states[owner])) <= set(result.missing)
                for condition in interlock.conditions
                if not condition.holds(states[owner])
            )

    def _look(self, watched: list[_Watched], states: States) -> None:
        reached, self._states = self._reached["conditions"], states
        for name, owner, condition in watched:
            if name not in reached:
                holds = bool(condition.holds(states[owner]))
                if self._first_seen.setdefault(name, holds) != holds:
                    reached.add(name)


def _unsettled(panel: Panel, before: States, event: Event) -> States:
    """A relay that undoes its own condition is seen to work only before the relays settle."""
    owner, _, name = event.name.partition(".")
    if isinstance(event, Act):  # its blanks have not been filled in
        return before
    done = panel.engine.installations[owner].unsettled(before[owner], renamed(event, name))
    return before if isinstance(done, Refusal) else before.set(owner, done.state)


def _name(owner: str, interlock: Interlock[Any], condition: Condition[Any]) -> str:
    return f"{owner}.{interlock.name}:{condition.name}"


def _locks(installation: Installation[Any]) -> list[Interlock[Any]]:
    """The interlocks that stop a hand."""
    controls = installation.controls.values()
    return [
        *(lock for control in controls for lock in control.locks.values()),
        *(control.seal_lock for control in controls if control.seal_lock),
        *(crank.lock for crank in installation.cranks.values()),
    ]


def _other_interlocks(installation: Installation[Any]) -> list[Interlock[Any]]:
    locks = _locks(installation)
    lamps = (each.needs for each in installation.indications.values() if each.needs)
    return [each for each in (*installation.interlocks.values(), *lamps) if each not in locks]


def _refusing(panel: Panel, event: Event) -> Iterator[Interlock[Any]]:
    """The interlocks that may have refused this event. Several may word a condition alike."""
    match event, panel.engine.items.get(event.name):
        case Move(name, position), Control(locks=locks):
            yield from filter(None, [locks.get((panel.values[name], position))])
        case Unseal() | Reseal(), Control(seal_lock=lock):
            yield from filter(None, [lock])
        case Turn(), Crank(lock=crank_lock):
            yield crank_lock
        case _:
            yield from _other_interlocks(panel.engine.installations[owner_of(event.name)])
