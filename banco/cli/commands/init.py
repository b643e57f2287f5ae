"""`banco init`: a commented rig to start from: a built-in one, or a station's desk."""

from __future__ import annotations

import os
from argparse import Namespace
from pathlib import Path

from banco.cli.commands import Options, rig_options
from banco.cli.console import Console
from banco.cli.output import require_new, write_whole
from logic.language.names import choose
from logic.language.text import Text
from logic.station.installation import STATION, StationInstallation
from panel.script.files import built_in_rigs, load_rig, names_a_station
from wiring.assignment import assigned_tables
from wiring.model import Rig, Source
from wiring.reader import read_rig
from wiring.starter import starter
from wiring.station.library import built_in_stations
from wiring.writer import toml

SUMMARY = Text(
    "Write a commented copy of a built-in rig, to start from",
    "Scrive una copia commentata di un banco predefinito, da cui partire",
)
WRITTEN = Text(
    "Wrote {file}. Edit it to match what you build, then run: banco check {file}",
    "Ho scritto {file}. Adattalo a ciò che costruisci, poi esegui: banco check {file}",
)
ASSIGNED = Text(
    "Wired: {wired} items, on the header and {expanders} expanders.",
    "Collegati: {wired} elementi, sul connettore GPIO e su {expanders} espansioni.",
)
ON_SCREEN = Text(
    "Eight expanders are not enough for this desk. These {n} items are left on screen: {names}.",
    "Otto espansioni non bastano per questo banco. Questi {n} elementi restano a video: {names}.",
)


def configure(options: Options) -> None:
    about = Text(
        "a built-in rig, or a station (default: desk)",
        "un banco predefinito, o una stazione (se omesso: desk)",
    )
    options.add("rig", about, nargs="?", default="desk", metavar="RIG")
    about = Text("options, as in station=trevie.toml", "opzioni, come station=trevie.toml")
    options.add("options", about, nargs="*", metavar="option=value")
    about = Text(
        "the file to write (default: RIG.toml)", "il file da scrivere (se omesso: RIG.toml)"
    )
    options.add("--out", about, type=Path, metavar="FILE")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    name = arguments.rig
    if not names_a_station(name):
        name = choose(Text("built-in rig", "banco predefinito"), name, built_in_rigs())
    rig = load_rig(name, rig_options(arguments))
    usual = name if name in built_in_rigs() else f"{Path(name).stem}-rig"
    path = arguments.out or Path(f"{usual}.toml")
    require_new(path)
    assigning = any(given.get(STATION, n) != n for n, given in rig.installations.items())
    rig = _with_pins(rig, path) if assigning else rig
    write_whole({path: starter(rig, console.language).encode()})
    console.say(WRITTEN.fill(file=path))
    report: dict[str, object] = {"ok": True, "file": str(path)}
    if assigning:
        left = [rig.items.short(item) for item in rig.engine.items if item not in rig.wired]
        console.say(ASSIGNED.fill(wired=len(rig.wired), expanders=len(rig.expanders)))
        if left:
            console.say(ON_SCREEN.fill(n=len(left), names=", ".join(left)))
        report |= {"expanders": len(rig.expanders), "on_screen": left}
    console.report(report)
    return 0


def _with_pins(rig: Rig, path: Path) -> Rig:
    """The same installations, with every pin assigned, and stations found from the new file."""
    plans = (
        i.plan for i in rig.engine.installations.values() if isinstance(i, StationInstallation)
    )
    lines, stations = [f"name = {toml(next(plans).layout.name)}"], {}
    for name, given in rig.installations.items():
        options = {option: value for option, value in given.items() if value}
        if (station := options.get(STATION, "")) in rig.source.stations:
            if station not in built_in_stations():
                options[STATION] = _from(path.parent, station)
            stations[options[STATION]] = rig.source.stations[station]
        lines += [f"[{name}]", *(f"{option} = {toml(value)}" for option, value in options.items())]
    text = "\n".join([*lines, assigned_tables(rig)])
    return read_rig(Source(file=str(path), text=text, stations=stations))


def _from(folder: Path, file: str) -> str:
    relative = os.path.relpath(Path(file).resolve(), folder.resolve())
    return f"./{relative}" if relative.lower() in built_in_stations() else relative
