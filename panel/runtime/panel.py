"""One scan, as a PLC makes it: read the contacts, step the engine, write the lamps."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from logic.core.equipment import States
from logic.core.events import Act, Drive, Event, Move, Turn, Unseal
from logic.core.interlock import Refusal
from logic.core.items import FLASHING, Form
from logic.language.text import Text
from logic.procedure.world import Outcome, World
from panel.io.debounce import ContactReader
from panel.io.failsafe import Failsafe
from panel.io.inputs import SEAL, Found, Inputs
from panel.io.lamps import Lamps
from panel.io.locks import Locks
from panel.pins.ports import Levels, Pins
from panel.runtime.step_record import CONTACTS, Listener, StepRecord
from wiring.accessories import MISMATCH
from wiring.model import Rig

RESTING_MS = 10  # between scans of polled pins, while nothing is moving
BLADES_MS = 40  # between moves of a servo whose blades may be travelling
HUNG_S = 3  # a scan that has not ended this long after it was told to stop never will
TWO_CONTACTS = Text(
    "{name} ({pins}) has two contacts made at once, so its position is unknown: check the switch.",
    "{name} ({pins}) ha due contatti chiusi insieme e la posizione è ignota: controllalo.",
)
NO_CONTACT = Text(
    "{name} ({pins}) has no contact made: put it in a position, or check its wires.",
    "{name} ({pins}) non ha alcun contatto chiuso: mettilo in posizione, o controlla i fili.",
)
SEVERED = Text(
    "{name} ({pins}) opened together with other contacts, and is ignored: check the common wire.",
    "{name} ({pins}) si è aperto insieme ad altri ed è ignorato: controlla il filo comune.",
)
HELD_AT_STOP = Refusal(
    Text(
        "The signal is held at stop, because the position of a control is unknown",
        "Il segnale è mantenuto a via impedita, perché la posizione di un comando è ignota",
    )
)
HELD_LOCKED = Refusal(
    Text(
        "The lock is held shut, because the position of a control is unknown",
        "Il blocco è mantenuto chiuso, perché la posizione di un comando è ignota",
    )
)
FLAPPING = Text(
    "{name} ({pins}) is flapping, and is ignored until it is steady: check its wire.",
    "{name} ({pins}) è instabile ed è ignorato finché non si ferma: controlla il filo.",
)


class Panel:
    """Has no clock and no thread: it is told the time, `now`, in milliseconds from its start.

    The shift has a time of its own, which a pause stops and a drill may speed up.
    """

    def __init__(self, rig: Rig, pins: Pins, world: World) -> None:
        self.rig, self.engine, self.pins, self.world = rig, rig.engine, pins, world
        self.values = self.engine.values(world)
        self.inputs = Inputs(rig)
        self.mismatches: dict[str, str] = {}  # what contacts show, where the engine disagrees
        self.withheld: dict[str, str] = {}  # lamps held at rest while a contact is in doubt
        self.accessories = {name: "off" for name in rig.lamps if name not in self.engine.items}
        self.on_button: Callable[[str, str], None] = lambda name, position: None
        self.listeners: list[Listener] = []
        self.worked_by: dict[str, str] = {}  # the seat whose step is moving each control's contacts
        # Called with the wired controls that the engine has moved while their contacts stood still.
        self.on_engine_move: Callable[[Iterable[str]], None] = lambda _: None
        # Told what lamps now show, when that is because a doubt has come or gone.
        self.on_withheld: list[Callable[[Mapping[str, str]], None]] = []
        self.now, self.time, self.speed = 0, world.time, 1
        self._as_wired, self._lamps, self._locks = rig, Lamps(rig, pins), Locks(rig)
        self._blades_due = 0
        self._sprung = {name: c.rest for name, c in self.engine.controls.items() if c.sprung}
        self._horizon = world.time
        self._failsafe = Failsafe(self.engine)
        self._take_stock()

    def ignore_contacts(self, names: Collection[str]) -> None:
        """Work these controls, and no others, as if they had no pins."""
        rig, levels = self._as_wired, self.inputs.levels
        if not names and self.rig is rig:
            return
        switches = {name: part for name, part in rig.switches.items() if name not in names}
        cranks = {name: part for name, part in rig.cranks.items() if name not in names}
        self.rig = rig.model_copy(update={"switches": switches, "cranks": cranks}) if names else rig
        self.inputs = Inputs(self.rig)
        self.mismatches.clear()
        if levels:
            self.start(levels)

    def start(self, levels: Levels | None = None) -> None:
        """Light the lamps, and take the contacts as they are found, without counting any move."""
        self.inputs.start(self.pins.read(self.now) if levels is None else levels)
        self._show_everything()

    def begin_again(self, world: World) -> None:
        """Go on in another world, in which a real handle may be out of place."""
        self.world, self.time, self._horizon, self.speed = world, world.time, world.time, 1
        self.values |= self.engine.values(world)
        self._failsafe = Failsafe(self.engine)
        self._take_stock()
        self.ignore_contacts(())
        self.on_engine_move(self.inputs.readers)
        self._show_everything()

    def _show_everything(self) -> None:
        self._failsafe.doubt(self.inputs.doubtful(), self.world.states)
        self._show(self.values, self.world.states)
        self._compare(self.inputs.readers)
        self._lamps.place_blades(self.world.states)

    def show_accessories(self, values: Mapping[str, str], afresh: Collection[str] = ()) -> None:
        """A solenoid that is shown `afresh` has its whole time limit before it."""
        own = self.accessories
        if changes := {n: v for n, v in values.items() if own.get(n, v) != v or n in afresh}:
            own |= changes
            self._lamps.show(changes, self.withheld, self.now)

    def energise(self, name: str) -> bool:
        """Give a solenoid its time again, if it has been cut. Tells whether it is now on."""
        if (on := self.shown(name) == "on") and self._lamps.is_cut(name):
            self._lamps.show({name: "on"}, self.withheld, self.now)
        return on

    def shown(self, name: str) -> str:
        """What an item or a wired accessory shows."""
        if name in self.rig.buttons:
            return self.inputs.readers[name].position or "unknown"
        return self.withheld.get(name) or self.values.get(name) or self.accessories[name]

    def scan(self, now: int) -> None:
        self.time += (now - self.now) * self.rate
        self.now = now
        turns = self.inputs.feed(self.pins.read(now), now, self.pins.edges)
        self._keep_time()
        if turns or self.inputs.unsettled:
            for event in (*turns, *self.inputs.settle(now)):
                self._handled(event)
            self._weigh_doubts()
            self._keep_time()
        self._lamps.refresh(now)
        if self._blades_travel and now >= self._blades_due:
            self._blades_due = now + BLADES_MS
            self._lamps.place_blades(self.engine.elapse(self.world, self._horizon).world.states)

    @property
    def rate(self) -> int:
        """How fast the shift runs. It is never sped up under a finger on a sprung key."""
        return min(self.speed, 1) if self._key_held else self.speed

    @property
    def quiet(self) -> bool:
        """Whether nothing will happen until a contact moves."""
        return self._deadline is None and not self.inputs.unsettled

    @property
    def hurried(self) -> bool:
        """Whether something is moving that a scan at the resting rate could miss."""
        return self._crank_free or self.inputs.moving

    def when(self, time: int | None) -> int | None:
        """The `now` at which the shift will reach this time."""
        if time is None or not self.rate:
            return None
        return self.now + max(-((self.time - time) // self.rate), 0)

    def due(self) -> int | None:
        """The next `now` at which a scan will find something, if no contact moves."""
        if self._horizon < self.time:
            return self.inputs.due()
        return earliest(self.inputs.due(), self.when(self._deadline))

    def lamps_due(self) -> int | None:
        """The next `now` at which a lamp flashes, a coil is cut or a servo moves on."""
        return earliest(
            self._lamps.due(self.now), self._blades_due if self._blades_travel else None
        )

    def troubles(self) -> Iterator[Text]:
        """What is wrong with the pins and the wires."""
        yield from self.pins.troubles()
        for name, reader in self.inputs.readers.items():
            if trouble := _trouble_of(reader):
                pins = ", ".join(str(contact.pin) for contact in reader.contacts.values())
                yield trouble.fill(name=self.engine.items.short(name.removesuffix(SEAL)), pins=pins)

    def attempt(self, event: Event) -> Outcome | Refusal:
        """What the engine would make of this event now, without applying it."""
        self._catch_up()
        return self.engine.step(self.world, event)

    def foresee(self, event: Event) -> Outcome | Refusal:
        """What the equipment alone would answer, which is all that a hand on a control learns."""
        self._catch_up()
        operated = self.engine.operate(self.world, event)
        if isinstance(operated, Refusal):
            return operated
        done = operated.done
        return Outcome(self.world, done.notices, done.dangers) if done else Outcome(self.world)

    def filled_in(self, act: Act) -> Act:
        """The action with what is true now in each blank that it leaves out."""
        self._catch_up()
        return self.engine.filled_in(self.world, act)

    def apply(self, event: Event, seat: str) -> Outcome | Refusal:
        """The lamps are written as soon as the equipment has stepped, before books and rules."""
        # While nothing is timed, a move does the same at any time, so the clock can wait too.
        # At time 0 the engine gives no deadline for what is due at once.
        if self._deadline is not None or not isinstance(event, Move) or not self.world.time:
            self._catch_up()
        if self.withheld and (held := self._held_back(event)):
            return self.refuse(event, seat, held)
        operated = self.engine.operate(self.world, event)
        if isinstance(operated, Refusal):
            self._catch_up()
            return self.refuse(event, seat, operated)
        if self._failsafe.doubtful:
            self._failsafe.operate(self.world, event)
        else:
            self._lamps.hasten(operated.states, self.world.states, self.now)
        changes = self._light(operated.states)
        self._catch_up()
        result = self.engine.judge(self.world, operated)
        if isinstance(result, Refusal):
            return self.refuse(event, seat, result)
        self._adopt(result.world, changes, event.name if isinstance(event, Move) else None)
        self._tell(StepRecord(self.world.time, seat, event, result, changes))
        return result

    def refuse(self, event: Event, seat: str, refusal: Refusal) -> Refusal:
        self._tell(StepRecord(self.world.time, seat, event, refusal))
        return refusal

    def _held_back(self, event: Event) -> Refusal | None:
        """Trains and keys go by the aspects and locks that are shown, and not by the engine's."""
        if isinstance(event, Drive):
            refusal = HELD_AT_STOP
        elif isinstance(event, Move) and event.name not in self._failsafe.doubtful:
            refusal = HELD_LOCKED
            if all(self.engine.items[name].form is not Form.SOLENOID for name in self.withheld):
                return None
        else:
            return None
        self._catch_up()
        return refusal if self._failsafe.relied_on_by(self.world, event) else None

    def _catch_up(self) -> None:
        if self.world.time < self._horizon:
            self._elapse(self._horizon)

    def _elapse(self, until: int) -> None:
        outcome = self.engine.elapse(self.world, until)
        self._failsafe.elapse(self.world, until)
        changes = self._light(outcome.world.states)
        self._adopt(outcome.world, changes)
        if changes or outcome.breaches:
            self._tell(StepRecord(until, "", None, outcome, changes))

    def _light(self, states: States) -> dict[str, str]:
        """Write the lamps that these states change. Returns every value that they change."""
        if states is self.world.states:
            return {}
        values = self.engine.readings(states, since=self.world.states)
        changes = {name: value for name, value in values.items() if self.values[name] != value}
        self._show(changes, states)
        return changes

    def _show(self, changes: Mapping[str, str], states: States) -> None:
        before, self.withheld = self.withheld, self._failsafe.withheld(states)
        self._lamps.show(changes, self.withheld, self.now)
        if before != self.withheld:
            freed = {name: changes.get(name, self.values[name]) for name in before}
            for listener in self.on_withheld:
                listener(freed | self.withheld)

    def _adopt(self, world: World, changes: Mapping[str, str], by_hand: str | None = None) -> None:
        self.world = world
        self.values |= changes
        self._take_stock()
        if wired := [name for name in changes if name in self.inputs.readers]:
            self.on_engine_move(name for name in wired if name != by_hand)
            self._compare(wired)
        if self._locks.controls:
            self._work_locks(moved=changes)
        self._lamps.place_blades(world.states)

    def _work_locks(self, moved: Collection[str] = ()) -> None:
        afresh = [lock for lock, control in self._locks.controls.items() if control in moved]
        values = self._locks.values(self.world, self._failsafe, self.mismatches)
        self.show_accessories(values, afresh)

    def _tell(self, record: StepRecord) -> None:
        for listener in self.listeners:
            listener(record)

    def _weigh_doubts(self) -> None:
        if (doubtful := self.inputs.doubtful()) == self._failsafe.doubtful:
            return
        self._catch_up()
        self._failsafe.doubt(doubtful, self.world.states)
        self._show({}, self.world.states)
        # A sprung key whose contacts cannot be read is taken to have been let go.
        for name in doubtful:
            if name in self._sprung and self.values[name] != self._sprung[name]:
                self.inputs.forget(name)
                self.apply(Move(name, self._sprung[name]), CONTACTS)
        self._compare(doubtful)

    def _keep_time(self) -> None:
        # A key whose contacts are all open may have been drawn when they opened. The engine's time
        # waits at that instant until we know, so that a release running then still counts.
        undecided = self.inputs.undecided_ms(self.now) * self.rate
        self._horizon = max(self.time - undecided, self._horizon)
        while self._deadline is not None and self._deadline <= self._horizon:
            self._elapse(self._deadline)

    def _take_stock(self) -> None:
        self._deadline = self.engine.deadline(self.world)
        self._blades_travel = self._lamps.has_blades and self._deadline is not None
        self._key_held = not self._sprung.items() <= self.values.items()
        self._crank_free = any(map(self._is_free, self.inputs.decoders))

    def _is_free(self, crank: str) -> bool:
        owner, _, name = crank.partition(".")
        return self.engine.installations[owner].cranks[name].lock.met(self.world.states[owner])

    def _handled(self, event: Move | Turn | Found) -> None:
        name, seat = event.name, self.worked_by.get(event.name, CONTACTS)
        if isinstance(event, Turn):
            self.apply(event, seat)
            return
        if isinstance(event, Move) and name in self.rig.buttons:
            self.on_button(name, event.position)
            return
        # A control that is out of place counts again once it is back, and not before.
        counts = name not in self.mismatches
        if isinstance(event, Move) and counts and event.position != self.values[name]:
            if not name.endswith(SEAL):
                self._moved(event, seat)
            elif event.position == "broken":
                self.apply(Unseal(name.removesuffix(SEAL), by_force=True), seat)
        self._compare([name])

    def _moved(self, move: Move, seat: str) -> None:
        name = move.name
        control = self.engine.controls[name]
        if self.values.get(name + SEAL) == "intact" and name + SEAL not in self.inputs.readers:
            self.apply(Unseal(name, by_force=True), seat)
        # A quick hand crosses the position that has no contact before it can be read.
        crossed = self.inputs.readers[name].open_position
        neighbours = control.neighbours(self.values[name])
        skipped = move.position not in neighbours and crossed in neighbours
        if crossed and skipped and move.position in control.neighbours(crossed):
            self.apply(Move(name, crossed), seat)
        self.apply(move, seat)

    def _compare(self, names: Iterable[str]) -> None:
        for name in names:
            shown = self.inputs.readers[name].position
            if shown is None or shown == self.values.get(name, shown):
                self.mismatches.pop(name, None)
            else:
                self.mismatches[name] = shown
        warning = FLASHING if self.mismatches else "on" if self._failsafe.doubtful else "off"
        self.show_accessories({MISMATCH: warning})
        self._work_locks()


def _trouble_of(reader: ContactReader) -> Text | None:
    if reader.severed or reader.flapping:
        return SEVERED if reader.severed else FLAPPING
    if reader.ambiguous:
        return TWO_CONTACTS if reader.doubled else NO_CONTACT
    return None


def earliest(*times: int | None) -> int | None:
    known = [time for time in times if time is not None]
    return min(known) if known else None
