"""`banco verify`: explore every reachable state of each installation in a rig."""

from __future__ import annotations

import gc
import time
from argparse import Namespace
from itertools import groupby
from typing import Any

from banco.cli.commands import Options, rig_options
from banco.cli.console import Console
from banco.cli.progress_line import ProgressLine
from logic.circuits.fail_safe import verdicts
from logic.circuits.parts import FAILURES
from logic.circuits.schematic import schematic_of
from logic.language.names import choose
from logic.language.text import Text, joined
from logic.proofs.circuit_check import CircuitCheck
from logic.proofs.explorer import Proof, explore
from logic.proofs.model import WHOLE, Model, Property, models_of
from panel.script.counter_example import as_script
from panel.script.files import load_rig
from wiring.model import Rig

SUMMARY = Text(
    "Prove a rig's safety properties over every reachable state",
    "Dimostra le proprietà di sicurezza di un banco su ogni stato raggiungibile",
)
BOUNDS = Text("Faults at once: {n}. {rest}", "Guasti insieme: {n}. {rest}")
PROGRESS = Text("{n} states, {left} to visit", "{n} stati, {left} da visitare")
TOTALS = Text(
    "  {states} states and {transitions} transitions visited in {seconds} s",
    "  visitati {states} stati e {transitions} transizioni in {seconds} s",
)
FAIL_SAFE = Text(
    "{name}, circuits: {safe} of the {all} single failures are safe",
    "{name}, circuiti: {safe} dei {all} guasti singoli sono in sicurezza",
)
OPEN_IS_SAFE = Text(
    "Every open circuit fails safe.", "Ogni interruzione di circuito è un guasto in sicurezza."
)
WRONG_SIDE = Text(
    "  not safe: {part}, {failure}, can wrongly work {loads}",
    "  non in sicurezza: {part}, {failure}, può azionare indebitamente {loads}",
)
VERDICTS = {
    "proved": Text("proved ", "provata "),
    "failed": Text("FAILED ", "VIOLATA "),
    "unchecked": Text("-      ", "-       "),
}


def configure(options: Options) -> None:
    options.rig(with_options=True)
    about = Text(
        "the most faults at once (default: the installation's own bound)",
        "quanti guasti al massimo insieme (se omesso: il limite proprio dell'impianto)",
    )
    options.add("--faults", about, type=int, choices=range(10), metavar="N")
    about = Text(
        "explore only this slice of a large installation",
        "esplora solo questa parte di un impianto grande",
    )
    options.add("--slice", about, metavar="NAME")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    rig = load_rig(arguments.rig, rig_options(arguments))
    installations = rig.engine.installations.values()
    models = [model for each in installations for model in models_of(each, arguments.faults)]
    if arguments.slice is not None:
        chosen = choose(Text("slice", "parte"), arguments.slice, {m.name: m for m in models})
        models = [model for model in models if model.name == chosen]
    proofs, failures = [], []
    for installation, own in groupby(models, lambda model: model.installation):
        check = CircuitCheck(schematic_of(installation))
        wired = bool(check.schematic.circuits)
        proofs += [_prove(rig, m, [check.of(m)] if wired else [], console) for m in own]
        if wired and not any(proof["counter_example"] for proof in proofs):
            failures.append(_try_failures(check, console))
    ok = not any(proof["counter_example"] for proof in proofs) and all(f["ok"] for f in failures)
    whole = ok and arguments.slice is None
    covered = {
        m.installation.name: console.words(m.coverage) for m in models if m.coverage and whole
    }
    for name, words in covered.items():
        console.say(f"{name}: {words}")
    console.report({"ok": ok, "proofs": proofs, "circuits": failures, "coverage": covered})
    return 0 if ok else 1


def _try_failures(check: CircuitCheck, console: Console) -> dict[str, Any]:
    name, found = (
        check.schematic.installation.name,
        list(verdicts(check.schematic, check.situations)),
    )
    unsafe = [verdict for verdict in found if verdict.endangers]
    ok = not any(verdict.is_forbidden for verdict in unsafe)
    console.say(FAIL_SAFE.fill(name=name, safe=len(found) - len(unsafe), all=len(found)))
    console.say(
        f"  {console.words(VERDICTS['proved' if ok else 'failed'])} {console.words(OPEN_IS_SAFE)}"
    )
    for part, failure, endangers in unsafe:
        console.say(WRONG_SIDE.fill(part=part, failure=FAILURES[failure], loads=joined(endangers)))
    rows = [verdict._asdict() | {"safe": not verdict.endangers} for verdict in found]
    return {"installation": name, "ok": ok, "failures": rows}


def _prove(
    rig: Rig, model: Model[Any], also: list[Property[Any]], console: Console
) -> dict[str, Any]:
    installation = model.installation
    bounds = BOUNDS.fill(n=model.faults_at_once, rest=model.bounds)
    title = installation.name if model.name == WHOLE else f"{installation.name}, {model.name}"
    console.say(f"{title}: {console.words(bounds)}")
    began, proof = time.monotonic(), _explore(model, also, console)
    seconds, found = round(time.monotonic() - began, 1), proof.counter_example
    properties = []
    for name, text in proof.properties.items():
        status = "proved" if not found else "failed" if name == found.property else "unchecked"
        properties.append({"name": name, "text": console.words(text), "status": status})
        console.say(f"  {console.words(VERDICTS[status])} {console.words(text)}")
    totals = {"states": proof.states, "transitions": proof.transitions, "seconds": seconds}
    console.say(TOTALS.fill(**totals))
    script = "\n".join(as_script(rig, installation, found)) if found else None
    if script:
        console.say(f"\n{script}\n")
    return {
        "installation": installation.name,
        "slice": model.name,
        "bounds": console.words(bounds),
        **totals,
        "properties": properties,
        "counter_example": script,
    }


def _explore(model: Model[Any], also: list[Property[Any]], console: Console) -> Proof:
    gc.disable()  # states hold no cycles, and the collector would walk them all again and again
    try:
        with ProgressLine(console, in_logs=True) as line:
            return explore(model, lambda found, left: line.show(PROGRESS, n=found, left=left), also)
    finally:
        gc.enable()
