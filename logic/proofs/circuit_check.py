"""That the circuits agree with the interlocks, in every state that the explorer reaches.

Many states close the same contacts, so each circuit is solved once for each pattern of its own.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from logic.circuits.fail_safe import Situation
from logic.circuits.schematic import Schematic
from logic.core.state import State
from logic.language.text import Text
from logic.proofs.explorer import played
from logic.proofs.model import Marks, Property, Transition

AGREE = Text(
    "The solved circuits work every relay, lamp and lock as the interlocks do.",
    "I circuiti risolti azionano relè, lampade e blocchi come i collegamenti.",
)


class CircuitCheck:
    """It also gathers the `situations` in which each part is later made to fail."""

    def __init__(self, schematic: Schematic) -> None:
        self.schematic, self.situations = schematic, set[Situation]()
        self._checked: set[Hashable] = set()
        self._visited: State[Any] | None = None
        self._held_there: frozenset[str] = frozenset()
        own_contacts = {
            coil
            for circuit, contacts in schematic.relay_contacts.items()
            for _, coil, front in contacts
            if front and coil in circuit.loads
        }
        self._remembering = {
            name: load.meant
            for name, load in schematic.loads.items()
            if name in own_contacts or load.delay or load.writes
        }

    @property
    def as_property(self) -> Property[Any]:
        return Property("circuits-agree", AGREE, self._of_state, self._of_move)

    def _of_state(self, state: State[Any], _: Marks) -> bool:
        schematic, now = self.schematic, Situation.of(self.schematic, state)
        if now in self.situations:
            return True
        self.situations.add(now)
        patterns = {
            (
                circuit,
                *schematic.pattern(circuit, now.switched, now.on, now.changes),
                now.on.intersection(circuit.loads),
            )
            for circuit in schematic.circuits.values()
        }
        if patterns <= self._checked:
            return True
        self._checked |= patterns
        return self._alike(schematic.awake(state), state)

    def _of_move(self, move: Transition[Any]) -> bool:
        """A stick relay agrees with any state that it is put in, so its moves are played too."""
        schematic = self.schematic
        if move.before is not self._visited:
            self._visited, self._held_there = move.before, self._held(move.before)
        was, now = self._held_there, self._held(move.after)
        seen: Hashable = (move.play.names, now)
        if was != now:
            after = Situation.of(schematic, move.after)
            self.situations.add(after._replace(on=(after.on - now) | was))
            seen = (
                move.play.names,
                now - was,
                frozenset(
                    (
                        name,
                        schematic.pattern(
                            schematic.circuit_of[name], after.switched, after.on, after.changes
                        ),
                    )
                    for name in was ^ now
                ),
            )
        if seen in self._checked:
            return True
        self._checked.add(seen)
        solved, _ = played(schematic.installation, schematic.awake(move.before), move.play)
        return solved is not None and self._alike(solved, move.after)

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
