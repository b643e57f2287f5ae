"""That the circuits agree with the interlocks, in the states that the explorer reaches.

Many states close the same contacts, so each circuit is solved once for each pattern of its own.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial
from typing import Any

from logic.circuits.fail_safe import Situation
from logic.circuits.netlist import Circuit
from logic.circuits.parts import always
from logic.circuits.schematic import Schematic
from logic.core.state import State
from logic.language.text import Text
from logic.proofs.explorer import played
from logic.proofs.model import Marks, Model, Property, Transition

MOST_FAULTS = 1  # named ones, in a state that is checked; a second triples the work
AGREE = Text(
    "With no fault or one, the solved circuits work relays, lamps and locks as the interlocks do.",
    "Con al più un guasto, i circuiti azionano relè, lampade e blocchi come i collegamenti.",
)


class CircuitCheck:
    """It also gathers the `situations` in which each part is later made to fail."""

    def __init__(self, schematic: Schematic) -> None:
        self.schematic, self.situations = schematic, set[Situation]()
        self._checked: set[Hashable] = set()
        loads = schematic.loads.values()
        asked = [
            getattr(load, test, None) for load in loads for test in ("meant", "safe", "must_flash")
        ]
        asked += [switch.closed for switch in schematic.switches.values()]
        self._tests = [test for test in dict.fromkeys(asked) if test and test is not always]
        # States that answer those tests alike share their held relays and their seen moves.
        self._met: dict[Hashable, tuple[frozenset[str], set[Hashable]]] = {}
        self._moves: set[Hashable] = set()  # the moves seen from the state being visited
        self._was_held: frozenset[str] = frozenset()  # the relays held in that state
        sticks = {
            coil
            for circuit, contacts in schematic.relay_contacts.items()
            for _, coil, front in contacts
            if front and coil in circuit.loads
        }
        self._remembering = {
            name: load.meant
            for name, load in schematic.loads.items()
            if name in sticks or load.delay or load.writes
        }

    def of(self, model: Model[Any]) -> Property[Any]:
        """The explorer asks it of a state, and then of each move from that state."""
        return Property("circuits-agree", AGREE, partial(self._of_state, model), self._of_move)

    def _of_state(self, model: Model[Any], state: State[Any], _: Marks) -> bool:
        if len(state.faults) > MOST_FAULTS:
            return True
        answers = (state.faults, *[test(state) for test in self._tests])
        if known := self._met.get(answers):
            self._was_held, self._moves = known
            return True
        self._was_held, self._moves = self._met[answers] = self._held(state), set()
        return all(map(self._agrees_in, [state, *model.twins(state)]))

    def _agrees_in(self, state: State[Any]) -> bool:
        now = Situation.of(self.schematic, state)
        self.situations.add(now)
        patterns = {self._pattern(circuit, now) for circuit in self.schematic.circuits.values()}
        if patterns <= self._checked:
            return True
        self._checked |= patterns
        return self._alike(self.schematic.awake(state), state)

    def _of_move(self, move: Transition[Any]) -> bool:
        """A stick relay agrees with any state that it is put in, so its moves are played too."""
        if len(move.before.faults) > MOST_FAULTS or len(move.after.faults) > MOST_FAULTS:
            return True
        schematic, was = self.schematic, self._was_held
        now = self._held(move.after) if self._remembering else was
        kind: Hashable = (move.play.names, now)
        if kind in self._moves:
            return True
        self._moves.add(kind)
        if was != now:
            after = Situation.of(schematic, move.after)
            self.situations.add(after._replace(on=(after.on - now) | was))
            moved = frozenset(self._pattern(schematic.circuit_of[n], after) for n in was ^ now)
            kind = move.play.names, was ^ now, moved
        if kind in self._checked:
            return True
        self._checked.add(kind)
        solved, _ = played(schematic.installation, schematic.awake(move.before), move.play)
        return solved is not None and self._alike(solved, move.after)

    def _pattern(self, circuit: Circuit, now: Situation) -> Hashable:
        own = self.schematic.pattern(circuit, now.switched, now.on, now.changes)
        return circuit, own, now.on.intersection(circuit.loads)

    def _held(self, state: State[Any]) -> frozenset[str]:
        return frozenset([name for name, meant in self._remembering.items() if meant(state)])

    def _alike(self, solved: State[Any], plain: State[Any]) -> bool:
        installation, circuits = self.schematic.installation, solved.circuits
        locks = [
            lock
            for name, control in installation.controls.items()
            for (position, _), lock in control.locks.items()
            if plain.at(name, position)
        ]
        return (
            circuits is not None
            and not (circuits.failed or circuits.opened)
            and circuits.on == self.schematic.meant(plain)
            and solved.with_circuits(None) == plain
            and installation.values(solved) == installation.values(plain)
            and all(lock.met(solved) == lock.met(plain) for lock in locks)
        )
