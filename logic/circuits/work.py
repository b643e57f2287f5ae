"""What the maintainer's jobs do to the circuits, and what the instructor's damage does.

A job's words are the same whether or not the part was faulty.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from frozendict import frozendict

from logic.circuits import functional_test, meter
from logic.circuits.parts import Axle, Breaker, Contact, Fuse, Link, Part
from logic.core.declarations import Done
from logic.core.events import Damage, Maintain
from logic.core.interlock import Refusal
from logic.core.state import State
from logic.language.text import Text

if TYPE_CHECKING:
    from logic.circuits.schematic import Schematic

# The jobs that are done to one part, with what is then said. The others are the meter's
# (`meter.UNITS`) and `test`.
DONE = {
    "disconnect": Text("{part}: opened.", "{part}: aperto."),
    "reconnect": Text("{part}: closed.", "{part}: richiuso."),
    "pull": Text("{part}: pulled.", "{part}: estratto."),
    "refit": Text("{part}: refitted.", "{part}: reinserito."),
    "bridge": Text("{part}: bridged.", "{part}: applicato un ponticello."),
    "unbridge": Text("{part}: bridge removed.", "{part}: tolto il ponticello."),
    "replace": Text("{part}: replaced.", "{part}: sostituzione eseguita."),
}
LIVE = Refusal(
    Text(
        "The meter warns of a voltage at its probes, and reads no ohms",
        "Il tester segnala tensione ai puntali e non misura la resistenza",
    ),
    (
        Text(
            "a dead circuit: pull its fuse or open a link",
            "il circuito disalimentato: estrai il fusibile o apri un sezionatore",
        ),
    ),
)
_PASSED = Text("Functional test: passed.", "Prova di funzionamento: esito regolare.")
_NOT_PASSED = Refusal(
    Text("Functional test: not passed", "Prova di funzionamento: esito irregolare")
)
_BETWEEN = Text("Meter, from {red} to {black}: {shown}", "Tester, tra {red} e {black}: {shown}")
_IN_HAND = Text(
    "Meter, on the pulled fuse {part}: {shown}", "Tester, sul fusibile estratto {part}: {shown}"
)
_CLAMP = Text("Clamp, at {part}: {shown}", "Pinza amperometrica, su {part}: {shown}")
_RMS = Text("{shown} AC (RMS)", "{shown} c.a. (valore efficace)")


def suits(job: str, part: Part) -> bool:
    """Whether this job can be done to this kind of part."""
    match job:
        case "disconnect" | "reconnect":
            return isinstance(part, Link | Breaker)
        case "pull" | "refit":
            return isinstance(part, Fuse)
        case "bridge" | "unbridge":
            return isinstance(part, Contact) and not isinstance(part, Axle)
    return job != "replace" or bool(part.failures)


def named(schematic: Schematic, part: str) -> Text:
    return Text("{title} ({name})", "{title} ({name})").fill(title=schematic.title(part), name=part)


def passes_test(schematic: Schematic, state: State[Any]) -> bool:
    changes = schematic.changes(state)
    return all(functional_test.passes(each, changes) for each in schematic.circuits.values())


def carry_out(
    schematic: Schematic, state: State[Any], event: Damage | Maintain
) -> Done[Any] | Refusal:
    if isinstance(event, Damage):
        return Done(_damaged(schematic, schematic.awake(state), event.part, event.failure))
    if event.job in meter.UNITS:
        return _measure(schematic, state, event)
    if event.job == "test":
        return Done(state, (_PASSED,)) if passes_test(schematic, state) else _NOT_PASSED
    said = DONE[event.job].fill(part=named(schematic, event.at))
    return Done(_worked_on(schematic, schematic.awake(state), event.job, event.at), (said,))


def _measure(schematic: Schematic, state: State[Any], event: Maintain) -> Done[Any] | Refusal:
    job, (circuit, _, red), black = event.job, event.at.rpartition("."), event.to.split(".")[-1]
    solution = schematic.solutions(state)[circuit]
    if job == "amps":
        reading: float | None = meter.amps(solution, event.at)
    else:
        reading = (meter.volts if job == "volts" else meter.ohms)(solution, int(red), int(black))
    if reading is None:
        return LIVE
    shown = meter.display(job, reading)
    shown = _RMS.fill(shown=shown) if meter.is_ac(solution) and job != "ohms" else shown
    words = _CLAMP if job == "amps" else _BETWEEN
    said = words.fill(part=event.at, red=event.at, black=event.to, shown=shown)
    if job == "ohms" and (fuse := meter.fuse_in_hand(solution, int(red), int(black))):
        said = _IN_HAND.fill(part=fuse.name, shown=shown)
    return Done(state, (said,), reading=reading)


def _worked_on(schematic: Schematic, state: State[Any], job: str, part: str) -> State[Any]:
    circuits = state.circuits
    assert circuits
    match job:
        case "disconnect" | "pull":
            circuits = replace(circuits, opened=circuits.opened | {part})
        case "reconnect" | "refit":
            circuits = replace(circuits, opened=circuits.opened - {part})
        case "bridge":
            circuits = replace(circuits, bridged=circuits.bridged | {part})
        case "unbridge":
            circuits = replace(circuits, bridged=circuits.bridged - {part})
        case _:
            return _replaced(schematic, state, part)
    return state.with_circuits(circuits)


def _replaced(schematic: Schematic, state: State[Any], unit: str) -> State[Any]:
    """A new fuse is fitted as it is replaced. Rewiring either of two crossed cores mends both."""
    for name, how in schematic.failures(state).items():
        beside = getattr(schematic.branches[name].part, "beside", "") if how == "crossed" else ""
        if unit in (schematic.branches[name].unit, f"{schematic.circuit_of[name].name}.{beside}"):
            state = _damaged(schematic, state, name, "")
    is_fuse = unit in schematic.branches and suits("refit", schematic.branches[unit].part)
    return _worked_on(schematic, state, "refit", unit) if is_fuse else state


def _damaged(schematic: Schematic, state: State[Any], part: str, failure: str) -> State[Any]:
    """A failure that is all of a named fault becomes that fault, of which the rules know."""
    faults, failed = schematic.installation.faults, dict[str, str]()
    for fault, failures in schematic.stands_for.items():
        if state.failed(fault) and part in failures:
            state = faults[fault].mended(state.cured(fault))
            failed |= failures
    assert state.circuits
    failed = {name: how for name, how in (state.circuits.failed | failed).items() if name != part}
    same = [fault for fault, parts in schematic.stands_for.items() if parts == {part: failure}]
    if failure and not same:
        failed[part] = failure
    state = state.with_circuits(replace(state.circuits, failed=frozendict(failed)))
    return faults[same[0]].falls(state.with_faults(state.faults | {same[0]})) if same else state
