"""`banco check`: every mistake in a rig file, found without touching a pin."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import Any

from banco.cli.commands import Options, rig_options
from banco.cli.console import WARNING, Console
from logic.language.errors import Mistake
from logic.language.text import Text
from logic.station.installation import StationInstallation
from panel.script.files import built_in_rigs, load_rig
from panel.session.wired_steps import seat_mistakes
from panel.training.drills.at_the_table import drill_mistakes
from wiring.checks import budget_ma, draw_ma, spare_gpios, warnings
from wiring.model import Rig

SUMMARY = Text(
    "Report every mistake in a rig file, touching no pin",
    "Segnala tutti gli errori di un file di banco, senza toccare alcun pin",
)

NOT_THE_COPY = Text(
    "this is the built-in rig; for your own file, write {name}.toml",
    "questo è il banco predefinito; per il tuo file scrivi {name}.toml",
)
NOTE = Text("{file}: note ({name}): {text}", "{file}: nota ({name}): {text}")
SOUND = Text("{file}: no mistakes ({installations})", "{file}: nessun errore ({installations})")
HEADER = Text("header", "connettore GPIO")
PORT = Text(
    "  {port}: inputs {inputs}, outputs {outputs}, current {ma} of {budget_ma} mA",
    "  {port}: ingressi {inputs}, uscite {outputs}, corrente {ma} su {budget_ma} mA",
)
SPARE = Text("  free GPIOs: {spare}", "  GPIO liberi: {spare}")


def configure(options: Options) -> None:
    options.rig(with_options=True)
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    # Imported here, or the drawings would slow down `banco --help`.
    from wiring.plate.clearance import misfits
    from wiring.plate.faceplate import faceplate_of

    rig = load_rig(arguments.rig, rig_options(arguments), checks=[seat_mistakes, drill_mistakes])
    file, spare = rig.source.file, spare_gpios(rig)
    found = [*warnings(rig), *misfits(rig, faceplate_of(rig))]
    doubts = [Mistake(text, file, line) for line, text in sorted(found)]
    if file in built_in_rigs() and Path(f"{file}.toml").is_file():
        doubts.append(Mistake(NOT_THE_COPY.fill(name=file), file))
    ports = [_port(rig, expander) for expander in ("", *rig.expanders)]
    for doubt in doubts:
        console.say(Mistake(WARNING.fill(text=doubt.text), file, doubt.line).say(console.language))
    stations = (i for i in rig.engine.installations.values() if isinstance(i, StationInstallation))
    notes = [(station.name, text) for station in stations for text in station.misfits()]
    for name, text in notes:
        console.say(NOTE.fill(file=file, name=name, text=text))
    console.say(SOUND.fill(file=file, installations=", ".join(rig.installations)))
    for port in ports:
        console.say(
            PORT.fill(**port | {"port": port["expander"] or HEADER, "ma": f"{port['ma']:g}"})
        )
    console.say(SPARE.fill(spare=", ".join(map(str, spare)) or Text("none", "nessuno")))
    console.report(
        {
            "ok": True,
            "mistakes": [],
            "warnings": [console.as_data(doubt) for doubt in doubts],
            "misfits": [{"installation": n, "message": console.words(t)} for n, t in notes],
            "installations": list(rig.installations),
            "ports": ports,
            "free_gpios": spare,
        }
    )
    return 0


def _port(rig: Rig, expander: str) -> dict[str, Any]:
    return {
        "expander": expander or None,
        "inputs": sum(pin.expander == expander for pin in rig.inputs),
        "outputs": sum(pin.expander == expander for pin in rig.outputs),
        "ma": round(draw_ma(rig, expander), 1),
        "budget_ma": budget_ma(expander),
    }
