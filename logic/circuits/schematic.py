"""All the circuits of one installation, and how their relays come to rest together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from logic.circuits import work
from logic.circuits.netlist import Circuit, StandsFor
from logic.circuits.parts import Flasher, Fuse, RelayContact, Switch, always
from logic.circuits.solution import BRIDGED, OPENED, Changes, Solution, solve
from logic.core.declarations import Done
from logic.core.events import Damage, Maintain
from logic.core.installation import Installation
from logic.core.interlock import Refusal
from logic.core.state import Circuitry, State
from logic.language.names import by_name
from logic.language.text import Text

MOST_ROUNDS = 30  # after which a relay that is still moving is taken to be buzzing
_CONTACT = {
    True: Text("{relay}: front contact", "{relay}: contatto alto"),
    False: Text("{relay}: back contact", "{relay}: contatto basso"),
}


class Schematic:
    def __init__(
        self, installation: Installation[Any], declared: Iterable[Circuit | StandsFor]
    ) -> None:
        """Circuits are solved in the order given, so a relay should come before its contacts."""
        self.installation, declared = installation, list(declared)
        self.circuits = by_name((c.name, c) for c in declared if isinstance(c, Circuit))
        circuits = self.circuits.values()
        self.stands_for = {s.fault: s.failures for s in declared if isinstance(s, StandsFor)}
        self.branches = by_name(named for c in circuits for named in c.branches.items())
        self.circuit_of = {name: c for c in circuits for name in c.branches}
        self.loads = {name: load for c in circuits for name, load in c.loads.items()}
        self.boxes = {box.name: box for b in self.branches.values() if (box := b.part.box)}
        contacts = [named for c in circuits for named in c.contacts.items()]
        self.switches = {name: part for name, part in contacts if isinstance(part, Switch)}
        self._flashers = frozenset(name for name, part in contacts if isinstance(part, Flasher))
        self._own_contacts = {c: frozenset(c.contacts) for c in circuits}
        self._own_loads = {c: frozenset(c.loads) for c in circuits}
        self.relay_contacts = {
            c: [(n, p.coil, p.front) for n, p in c.contacts.items() if isinstance(p, RelayContact)]
            for c in circuits
        }
        self.delays = {name: load.delay for name, load in self.loads.items() if load.delay}
        self._check_names()

    def title(self, name: str) -> Text:
        """The title of a part or a box."""
        if name in self.boxes:
            return self.boxes[name].title
        part = self.branches[name].part
        if isinstance(part, RelayContact):
            return _CONTACT[part.front].fill(relay=self.loads[part.coil].title)
        return part.title

    def guards_safety(self, contact: str) -> bool:
        """Whether this contact is in the way of a load that could endanger someone."""
        paths = (path for path in self.circuit_of[contact].paths() if contact in path)
        return any(n in self.loads and self.loads[n].safe is not always for p in paths for n in p)

    def failures(self, state: State[Any]) -> dict[str, str]:
        """How each failed part has failed, including those for which a named fault stands."""
        named = (self.stands_for.get(fault, {}) for fault in sorted(state.faults))
        failures = dict(state.circuits.failed) if state.circuits else {}
        return failures | {part: how for each in named for part, how in each.items()}

    def changes(self, state: State[Any]) -> Changes:
        circuits = state.circuits or Circuitry()
        opened = ((name, OPENED) for name in circuits.opened)
        bridged = ((name, BRIDGED) for name in circuits.bridged)
        return frozenset([*self.failures(state).items(), *opened, *bridged])

    def switched(self, state: State[Any]) -> frozenset[str]:
        """The closed contacts among those that no relay works."""
        return self._flashers.union([n for n, each in self.switches.items() if each.closed(state)])

    def meant(self, state: State[Any]) -> frozenset[str]:
        """The loads that work by the interlocks, in a state whose circuits are not being solved."""
        return frozenset([name for name, load in self.loads.items() if load.meant(state)])

    def awake(self, state: State[Any]) -> State[Any]:
        """The same state, but with its circuits being solved from now on."""
        if state.circuits is not None:
            return state
        delayed = frozenset(n for n, delay in self.delays.items() if state.running(delay.timer))
        return self.solved(state.with_circuits(Circuitry(on=self.meant(state), delayed=delayed)))

    def solutions(self, state: State[Any]) -> dict[str, Solution]:
        """Every circuit's voltages and currents as they now stand."""
        state = self.awake(state)
        assert state.circuits
        standing = self.switched(state), state.circuits.on, self.changes(state)
        return {name: self.solution(each, *standing) for name, each in self.circuits.items()}

    def solution(
        self, circuit: Circuit, switched: frozenset[str], on: frozenset[str], changes: Changes
    ) -> Solution:
        return solve(circuit, *self.pattern(circuit, switched, on, changes))

    def pattern(
        self, circuit: Circuit, switched: frozenset[str], on: frozenset[str], changes: Changes
    ) -> tuple[frozenset[str], Changes]:
        """This circuit's own closed contacts and changes, which decide its voltages."""
        held = [name for name, coil, front in self.relay_contacts[circuit] if (coil in on) == front]
        own = frozenset([change for change in changes if change[0] in circuit.branches])
        return (switched & self._own_contacts[circuit]).union(held), own

    def at_rest(
        self,
        circuits: Sequence[Circuit],
        switched: frozenset[str],
        on: frozenset[str],
        changes: Changes,
        still: frozenset[str] = frozenset(),
    ) -> tuple[frozenset[str], Changes]:
        """The loads that work once the relays stop, and the changes with any fuse that has blown.

        The relays in `still` are slow ones, and do not move.
        """
        for _ in range(MOST_ROUNDS):
            before = on, changes
            for circuit in circuits:
                solution = self.solution(circuit, switched, on, changes)
                if cut := solution.overloaded:
                    changes |= {
                        (b.name, "blown" if isinstance(b.part, Fuse) else OPENED) for b in cut
                    }
                elif moved := ((on & self._own_loads[circuit]) ^ solution.working(on)) - still:
                    on ^= moved
            if (on, changes) == before:
                break
        return on & before[0], changes

    def solved(self, state: State[Any]) -> State[Any]:
        """The state once the relays have answered to the keys, trains and failures as they are."""
        was = state.circuits
        assert was
        switched, changes = self.switched(state), self.changes(state)
        everything, slow = list(self.circuits.values()), frozenset(self.delays)
        on, after = self.at_rest(everything, switched, was.on, changes, slow)
        state, moving, delayed = self._time_slow_relays(state, switched, on, after)
        cut = dict(after - changes)
        failed = was.failed | {name: how for name, how in cut.items() if how != OPENED}
        opened = was.opened.union(name for name, how in cut.items() if how == OPENED)
        flashing = self.flashing(switched, on, after)
        now = replace(was, failed=failed, opened=opened, flashing=flashing, delayed=delayed)
        state = state.with_circuits(replace(now, on=on ^ moving))
        for name, load in self.loads.items():
            if load.writes:
                state = load.writes(state, name in on ^ moving)
        return state

    def flashing(
        self, switched: frozenset[str], on: frozenset[str], changes: Changes
    ) -> frozenset[str]:
        """The lit lamps that go dark when the flashers open."""
        lamps: frozenset[str] = frozenset()
        for circuit in {self.circuit_of[name] for name in self._flashers}:
            steady = self.solution(circuit, switched - self._flashers, on, changes).working(on)
            lamps |= (on & self._own_loads[circuit]) - steady
        return lamps

    def apply(self, state: State[Any], event: Damage | Maintain) -> Done[Any] | Refusal:
        return work.carry_out(self, state, event)

    def _time_slow_relays(
        self, state: State[Any], switched: frozenset[str], on: frozenset[str], changes: Changes
    ) -> tuple[State[Any], frozenset[str], frozenset[str]]:
        """The state with their timers set, those that move now, and those that are waiting to."""
        assert state.circuits
        began, moving, delayed = state.circuits.delayed, set(), set()
        for name, delay in self.delays.items():
            fed = name in self.solution(self.circuit_of[name], switched, on, changes).working(on)
            if fed == (name in on):
                state = state.cancel(delay.timer)
            elif fed != delay.to_pick or (name in began and not state.running(delay.timer)):
                moving.add(name)
            else:
                delayed.add(name)
                state = state if state.running(delay.timer) else state.start(delay.timer, delay.ms)
        return state, frozenset(moving), frozenset(delayed)

    def _check_names(self) -> None:
        coils = {coil for contacts in self.relay_contacts.values() for _, coil, _ in contacts}
        parts = {part for failures in self.stands_for.values() for part in failures}
        unknown = (coils - self.loads.keys()) | (parts - self.branches.keys())
        unknown |= self.stands_for.keys() - self.installation.faults.keys()
        if unknown:
            raise ValueError(f"the circuits name {sorted(unknown)}, which nothing declares")


def schematic_of(installation: Installation[Any]) -> Schematic:
    """An installation with no circuits has an empty schematic."""
    found = installation.schematic
    return found if isinstance(found, Schematic) else Schematic(installation, ())
