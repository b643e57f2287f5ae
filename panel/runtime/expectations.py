"""Checking what a script expects, and saying why it is not so."""

from __future__ import annotations

from math import inf

from logic.language.text import Text, as_text, joined
from panel.io.inputs import SEAL
from panel.io.lamps import lit_load
from panel.runtime.counters import Counters
from panel.runtime.panel import Panel
from panel.script.reply import Reply, Status
from panel.script.steps import (
    Expectation,
    ExpectCount,
    ExpectMismatch,
    ExpectPin,
    ExpectReading,
    ExpectValue,
)

_LEVELS = {True: "high", False: "low", None: "unknown"}
_ACTIVE = {"high": Text("high", "alto"), "low": Text("low", "basso")}
_SEALED = {"intact": Text("sealed", "piombato"), "broken": Text("unsealed", "spiombato")}
_READS = as_text("{item}: {value}.")
_RULE = as_text("{title} ({source}).")


def check(panel: Panel, counters: Counters, *conditions: Expectation) -> Reply:
    """The reply tells of the first condition that does not hold."""
    for step in conditions:
        expected, found = _compare(panel, counters, step)
        if expected != found:
            return Reply(Status.UNMET, _why(panel, counters, step), expected, found)
    return Reply()


def holds(panel: Panel, counters: Counters, step: Expectation) -> bool:
    expected, found = _compare(panel, counters, step)
    return expected == found


def reading(panel: Panel, name: str) -> str:
    """An item's value. A lamp is read back from its pins, where they allow it."""
    value, lamp = panel.shown(name), panel.rig.lamps.get(name)
    levels = {v: panel.pins.level(load.pin) for v, load in lamp.loads.items()} if lamp else {}
    if not lamp or lamp.max_on_s or None in levels.values():  # a coil may be cut off early
        return "unknown" if name in panel.inputs.unknown() else value
    lit = [v for v, load in lamp.loads.items() if levels[v] == load.level(on=True)]
    meant = lit_load(lamp, value, panel.now)
    return value if lit == ([meant] if meant else []) else "+".join(lit) or "off"


def _compare(panel: Panel, counters: Counters, step: Expectation) -> tuple[str, str]:
    short = panel.engine.items.short
    match step:
        case ExpectValue(name, value):
            return value, reading(panel, name)
        case ExpectPin(pin, level):
            return _LEVELS[level], _LEVELS[panel.pins.level(pin)]
        case ExpectMismatch(name):
            expected = f"mismatch {short(name)}" if name else "no mismatch"
            others = ", ".join(map(short, panel.mismatches))
            found = f"mismatch {others}" if others else "no mismatch"
            return expected, expected if name in panel.mismatches else found
        case ExpectReading():
            return _compare_reading(step, counters.reading)
        case ExpectCount(kind, name, wanted, times):
            so_far = counters.counts[kind]
            count = so_far[name] if name else so_far.total()
            expected = " ".join(filter(None, ["" if wanted else "no", kind, name]))
            if wanted == (count >= times):
                return expected, expected
            if times > 1 or (kind == "did" and wanted):
                often = f" {times} times" if times > 1 else ""
                return expected + often, f"{count} times"
            return expected, f"{kind} {', '.join(so_far)}" if so_far else f"no {kind}"


def _compare_reading(step: ExpectReading, shown: float | None) -> tuple[str, str]:
    expected = "OL" if step.lowest == inf else f"{step.lowest:g}..{step.highest:g}"
    if shown is None:
        return expected, "-"
    within = step.lowest <= shown <= step.highest
    return expected, expected if within else "OL" if shown == inf else f"{shown:g}"


def _why(panel: Panel, counters: Counters, step: Expectation) -> Text:
    match step:
        case ExpectValue(name):
            return _why_value(panel, name)
        case ExpectPin(pin):
            wire = next(wire for wire in panel.rig.wires if wire.part.pin == pin)
            drives = Text(
                "{pin} drives {job}, active {active}.", "{pin} pilota {job}, attivo {active}."
            )
            job, active = panel.rig.job(wire), _ACTIVE[panel.rig.outputs[pin].active]
            reason = _why_value(panel, wire.item)
            return joined([drives.fill(pin=pin, job=job, active=active), reason], " ")
        case ExpectCount("breach", name):
            names = [name] if name else counters.counts["breach"]
            return joined((_why_broken(panel, counters, rule) for rule in names), " ")
        case ExpectReading():
            return Text(
                "A reading lasts from a measure step until the next job at the circuits.",
                "Una lettura vale dal passo measure fino al successivo intervento sui circuiti.",
            )
        case ExpectMismatch():
            return Text(
                "A mismatch lasts from a move that the engine refuses until the control is back.",
                "Una discordanza dura dal movimento rifiutato finché il comando non torna a posto.",
            )
    return Text(
        "This counts all that has happened so far.", "Conta tutto ciò che è accaduto finora."
    )


def _why_broken(panel: Panel, counters: Counters, name: str) -> Text:
    rule, breach = panel.engine.rules[name], counters.latest.get(name)
    cited = _RULE.fill(title=rule.title, source=rule.source)
    return joined([cited, breach.explanation], " ") if breach and breach.explanation.en else cited


def _why_value(panel: Panel, name: str) -> Text:
    if name not in panel.values:
        accessory = panel.rig.items[name]
        value = accessory.values.get(panel.shown(name), Text("unknown", "ignoto"))
        return _READS.fill(item=accessory.title, value=value)
    owner, _, local = name.partition(".")
    item, state = panel.engine.items[name.removesuffix(SEAL)], panel.world.states[owner]
    if name.endswith(SEAL):
        return _READS.fill(item=item.title, value=_SEALED[panel.values[name]])
    parts = [_READS.fill(item=item.title, value=item.values[panel.values[name]])]
    indication = panel.engine.installations[owner].indications.get(local)
    dark = panel.values[name] == item.rest
    if dark and indication and indication.needs and (missing := indication.needs.missing(state)):
        parts.append(Text("It needs: {m}.", "Occorre: {m}.").fill(m=joined(missing, "; ")))
    if name in panel.mismatches:
        parts.append(Text("Its contacts are out of place.", "I suoi contatti sono fuori posto."))
    if state.faults:
        parts.append(Text("Faults: {f}.", "Guasti: {f}.").fill(f=joined(sorted(state.faults))))
    return joined(parts, " ")
