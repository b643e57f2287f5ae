"""One installation: its declarations, and the pure step that they drive."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from typing import Any, ClassVar, Generic, Protocol, TypeVar, assert_never

from frozendict import frozendict

from logic.core import seals
from logic.core.declarations import (
    Action,
    Conduct,
    Done,
    Fault,
    Gauge,
    Motor,
    Post,
    Relay,
    Timer,
    TrainMove,
    TrainSight,
)
from logic.core.events import (
    Act,
    Damage,
    Drive,
    Event,
    Fail,
    Maintain,
    Move,
    Repair,
    Reseal,
    Turn,
    Unseal,
)
from logic.core.interlock import Interlock, Refusal
from logic.core.items import Control, Crank, Effect, Indication, Item, Travel
from logic.core.state import M, State
from logic.language.errors import InputError
from logic.language.names import by_name
from logic.language.options import Option, read_options, with_defaults
from logic.language.text import Text, joined

D = TypeVar("D")

MOST_ROUNDS = 1000  # in one instant, after which the equipment is taken never to come to rest
_MOST_SOLVED_ROUNDS = 20
_KINDS = (Post, Item, Fault, Action, TrainMove, Gauge, Timer, Relay, Motor, Interlock, Conduct)
_UNKNOWN_KIND = Text(
    "{owner} declares a thing of an unknown kind, {kind}; remove it",
    "{owner} dichiara un elemento di tipo sconosciuto, {kind}; eliminalo",
)
_RESTLESS = Text(
    "{owner} does not settle after {rounds} rounds; check what works: {parts}",
    "{owner} non si stabilizza dopo {rounds} cicli; controlla che cosa aziona: {parts}",
)


class Solvable(Protocol):
    """What a step needs of an installation's circuits, which `logic.circuits` provides."""

    def apply(self, state: State[Any], event: Damage | Maintain) -> Done[Any] | Refusal: ...

    def solved(self, state: State[Any]) -> State[Any]: ...


class Installation(ABC, Generic[M]):
    name: ClassVar[str]
    title: ClassVar[Text]
    regulation: ClassVar[str]
    declared_options: ClassVar[tuple[Option, ...]]

    @abstractmethod
    def declare(self) -> Iterable[object]:
        """Every item, fault, action, relay and so on that these options give, in any order."""

    @abstractmethod
    def memory_at_rest(self) -> M: ...

    @abstractmethod
    def trains(self, state: State[M]) -> Iterable[TrainSight]: ...

    @cached_property
    def schematic(self) -> Solvable | None:
        """Its circuits, if it has any. They are loaded only when they are first needed."""
        return None

    def __init__(self, options: Mapping[str, object] = frozendict()) -> None:
        given = read_options(self.declared_options, options)
        self.options = with_defaults(self.declared_options, given)
        self._declared = tuple(self.declare())
        if strangers := [thing for thing in self._declared if not isinstance(thing, _KINDS)]:
            raise InputError(_UNKNOWN_KIND.fill(owner=self.name, kind=type(strangers[0]).__name__))
        self.posts: dict[str, Post] = self._by_name(Post)
        self.items: dict[str, Item] = self._by_name(Item)
        self.controls: dict[str, Control[M]] = self._by_name(Control)
        self.cranks: dict[str, Crank[M]] = self._by_name(Crank)
        self.indications: dict[str, Indication[M]] = self._by_name(Indication)
        self.faults: dict[str, Fault[M]] = self._by_name(Fault)
        self.actions: dict[str, Action[M]] = self._by_name(Action)
        self.train_moves: dict[str, TrainMove[M]] = self._by_name(TrainMove)
        self.gauges: dict[str, Gauge[M]] = self._by_name(Gauge)
        self._seals = {name: f"{name}.seal" for name, c in self.controls.items() if c.sealed}
        self._timers: dict[str, Timer[M]] = self._by_name(Timer)
        self._relays: list[Relay[M]] = self.declared(Relay)
        self._motors: list[Motor[M]] = self.declared(Motor)
        self.interlocks = by_name((lock.name, lock) for lock in self._all_interlocks())

    @property
    def new_train(self) -> str:
        """The move that brings a train, which then drives itself. It is declared first."""
        return next(iter(self.train_moves))

    def declared(self, kind: type[D]) -> list[D]:
        return [thing for thing in self._declared if isinstance(thing, kind)]

    def _by_name(self, kind: type[Any]) -> dict[str, Any]:
        return by_name((thing.name, thing) for thing in self.declared(kind))

    def _all_interlocks(self) -> Iterable[Interlock[M]]:
        for thing in self._declared:
            match thing:
                case Interlock():
                    yield thing
                case Relay() if thing.shown:
                    yield thing.interlock
                case Crank():
                    yield thing.lock
                case Control():
                    yield from thing.locks.values()
                    yield from filter(None, [thing.seal_lock])

    def at_rest(self) -> State[M]:
        positions = frozendict({name: control.rest for name, control in self.controls.items()})
        return self._settle(State(self.memory_at_rest(), positions))

    def values(self, state: State[M]) -> dict[str, str]:
        """What each control, seal and indication reads."""
        values = dict(state.positions)
        for name, seal in self._seals.items():
            values[seal] = "broken" if name in state.unsealed else "intact"
        for name, indication in self.indications.items():
            values[name] = indication.shows(state)
        return values

    def step(self, state: State[M], event: Event) -> Done[M] | Refusal:
        """Apply the event, then let the relays settle: only a settled state reaches the lamps."""
        result = self.unsettled(state, event)
        if isinstance(result, Refusal):
            return result
        settled = self._settle(result.state)
        if settled is result.state:
            return result
        return Done(settled, result.notices, result.dangers, result.reading)

    def supposing(self, state: State[M], control: str, position: str) -> State[M]:
        """As if the control were found in this position, with no lock or seal in its way."""
        worked, moved = self.controls[control], state.moved(control, position)
        return self._settle(worked.effect(self._answered(moved) if worked.wired else moved))

    def deadline(self, state: State[M]) -> int | None:
        """In how many milliseconds something happens by itself, if anything will."""
        due = list(state.timers.values())
        for motor in self._motors:
            if (ms := motor.due(state)) is not None:
                due.append(ms)
        return min(due) if due else None

    def elapse(self, state: State[M], ms: int) -> State[M]:
        """Let time pass. However it is cut up, the result is the same."""
        idle_rounds = 0
        while ms and (due := self.deadline(state)) is not None:
            if (idle_rounds := 0 if due else idle_rounds + 1) > MOST_ROUNDS:
                raise self._restless([name for name, left in state.timers.items() if not left])
            state = self._tick(state, min(ms, due))
            ms -= min(ms, due)
        return state

    def _tick(self, state: State[M], ms: int) -> State[M]:
        expired = sorted(name for name, left in state.timers.items() if left <= ms)
        timers = frozendict({name: left - ms for name, left in state.timers.items() if left > ms})
        state = state.with_timers(timers)
        for motor in self._motors:
            state = motor.run(state, ms)
        for name in expired:
            if timer := self._timers.get(name):
                state = timer.effect(state)
        return self._settle(state)

    def _settle(self, state: State[M]) -> State[M]:
        if state.circuits is not None:
            return self._settle_with_circuits(state)
        for _ in range(MOST_ROUNDS):
            before = state
            for relay in self.live_relays(state):
                if relay.interlock.met(state):
                    state = relay.effect(state)
            if state is before or state == before:
                return state
        raise self._restless([r.interlock.name for r in self._relays if r.interlock.met(state)])

    def _settle_with_circuits(self, state: State[M]) -> State[M]:
        """A broken circuit may never come to rest. It is then left as the last round finds it."""
        assert self.schematic, "only an installation that has circuits can have them disturbed"
        for _ in range(_MOST_SOLVED_ROUNDS):
            before, state = state, self.schematic.solved(state)
            for relay in self.live_relays(state):
                if not relay.wired and relay.interlock.met(state):
                    state = relay.effect(state)
            if state == before:
                break
        return state

    def _answered(self, state: State[M]) -> State[M]:
        return self.schematic.solved(state) if state.circuits and self.schematic else state

    def live_relays(self, state: State[M]) -> Iterable[Relay[M]]:
        """Those that could pick up. A large installation leaves out any that it knows cannot."""
        return self._relays

    def _restless(self, parts: list[str]) -> InputError:
        return InputError(_RESTLESS.fill(owner=self.name, rounds=MOST_ROUNDS, parts=joined(parts)))

    def unsettled(self, state: State[M], event: Event) -> Done[M] | Refusal:
        """What the event does before any relay has answered it."""
        match event:
            case Move(name, position):
                return _move(self.controls[name], state, position, self._answered)
            case Turn(name, turns):
                crank = self.cranks[name]
                if missing := crank.lock.missing(state):
                    what = Text("{crank} will not turn", "{crank} non gira")
                    return Refusal(what.fill(crank=crank.title), tuple(missing))
                return Done(crank.effect(state, turns))
            case Unseal(name, by_force):
                return seals.unseal(self.controls[name], state, by_force=by_force)
            case Reseal(name):
                return seals.reseal(self.controls[name], state)
            case Fail(name):
                failed = state.with_faults(state.faults | {name})
                return Done(state if state.failed(name) else self.faults[name].falls(failed))
            case Repair(name):
                mended = self.faults[name].mended
                return Done(mended(state.cured(name)) if state.failed(name) else state)
            case Drive(name, train, options):
                return self.train_moves[name].does(state, train, options)
            case Act(name, options):
                return self.actions[name].does(state, options)
            case Damage() | Maintain():
                return self._at_the_circuits(state, event)
        assert_never(event)

    def _at_the_circuits(self, state: State[M], event: Damage | Maintain) -> Done[M] | Refusal:
        assert self.schematic, "a step can name only the parts that there are"
        done = self.schematic.apply(state, event)
        if isinstance(done, Refusal) or done.state is state:
            return done
        after = self._settle(done.state)
        circuits = after.circuits
        if circuits and not (circuits.failed or circuits.opened or circuits.bridged):
            after = after.with_circuits(None)
        return Done(after, done.notices, done.dangers)


def _move(
    control: Control[M], state: State[M], position: str, answered: Effect[M]
) -> Done[M] | Refusal:
    present = state.positions[control.name]
    if position == present:
        return Done(state)
    missing = [seals.UNSEALED] if seals.holds(control, state) else []
    if position not in control.neighbours(present):
        missing.append(_one_at_a_time(control, present))
    elif lock := control.locks.get((present, position)):
        missing += lock.missing(state)
    if missing:
        return Refusal(_cannot_go(control.title, control.values[position]), (*missing,))
    moved = state.moved(control.name, position)
    after = control.effect(answered(moved) if control.wired else moved)
    return Done(after, dangers=tuple(control.dangers(state, after)))


@cache  # the proofs try every move in every state
def _cannot_go(control: Text, to: Text) -> Text:
    what = Text("{control} cannot go to “{to}”", "{control} non può andare su «{to}»")
    return what.fill(control=control, to=to)


def _one_at_a_time(control: Control[M], present: str) -> Text:
    if control.travel is Travel.ONE_WAY:
        rule = Text(
            "one position at a time and one way only, so next “{next}”",
            "una posizione alla volta e in un solo verso, quindi ora «{next}»",
        )
    else:
        rule = Text(
            "one position at a time, so next “{next}”",
            "una posizione alla volta, quindi ora «{next}»",
        )
    return rule.fill(next=joined((control.values[p] for p in control.neighbours(present)), " / "))
