"""`banco replay`: play a shift back, or write it out as a script."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.commands.shifts import name_a_shift
from banco.cli.console import Console
from banco.cli.output import SCRIPT, check_name, write_whole
from banco.cli.seats import mirror_on
from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.record.stored import UNCLOSED, StoredShift, read_shift
from panel.script.files import load_rig, read_text
from panel.script.words import doubt_about, duration_ms
from panel.service.playback_on_rig import on_the_rig
from panel.session.replay import Replay
from panel.testing.shift_script import RIG_HEADING, ShiftScript
from tui import terminal
from wiring.model import Rig

SUMMARY = Text(
    "Play a shift back, or write it as a script", "Fa rivedere un turno, o ne ricava uno script"
)
LEFT_OUT = Text(
    "this version does not bear out {n} of the shift's lines; they are kept as comments",
    "questa versione non conferma {n} righe del turno; restano come commenti",
)
CUT_SHORT = Text(
    "the record has a gap, and the script ends there",
    "la registrazione ha una lacuna, e lo script finisce lì",
)
IN_THE_WAY = Text(
    "the script's rig would overwrite this file; give the script another name",
    "il banco dello script sovrascriverebbe questo file; dai un altro nome allo script",
)
WIRED_TODAY = Text(
    "the lamps are driven as they are wired today: name the rig's file with --rig",
    "le lampade si pilotano come sono cablate oggi: indica il file del banco con --rig",
)


def configure(options: Options) -> None:
    name_a_shift(options)
    about = Text("begin this far in, as in 90s or 25m", "parte da questo punto, come 90s o 25m")
    options.add("--from", about, dest="start", default="0s", metavar="TIME")
    about = Text(
        "also light the rig's lamps, through this back end",
        "accende anche le lampade del banco, con questo back end",
    )
    options.add("--pins", about, choices=("mock", "gpio", "lgpio", "rpigpio"), type=str.lower)
    about = Text(
        "the wiring for --pins (default: the shift's rig file, as it is now)",
        "il cablaggio per --pins (se omesso: il file di banco del turno, com'è ora)",
    )
    options.add("--rig", about, metavar="RIG")
    about = Text(
        "write a script for `banco test`, with its rig file beside it, and play nothing",
        "scrive uno script per `banco test`, con accanto il suo file di banco, e non mostra nulla",
    )
    options.add("--script", about, type=Path, metavar="FILE")
    options.data()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    with read_shift(arguments.data, arguments.shift) as shift:
        if arguments.script:
            return _write(shift, arguments.script, console)
        return _play(shift, arguments, console)


def _play(shift: StoredShift, arguments: Namespace, console: Console) -> int:
    shift.verify()
    if doubt := doubt_about(arguments.start):
        console.warn(Mistake(doubt))
    replay = Replay(shift)
    replay.send(f"seek {duration_ms(arguments.start)}ms")
    return mirror_on(_shown(replay, shift, arguments), console.language)


@contextmanager
def _shown(replay: Replay, shift: StoredShift, arguments: Namespace) -> Iterator[Replay]:
    with ExitStack() as stack:
        if arguments.pins:
            rig = _wiring(shift, arguments.rig)
            stack.enter_context(on_the_rig(replay, rig, arguments.pins, arguments.data))
        terminal.require_terminal()
        yield replay


def _wiring(shift: StoredShift, named: str | None) -> Rig:
    """Today's wiring, never the stored one: a lamp's old pin may now have a contact to ground."""
    if named:
        return load_rig(named)
    try:
        return load_rig(shift.rig.source.file, shift.rig.source.options)
    except InputError as error:
        raise InputError(*error.mistakes, WIRED_TODAY) from None


def _write(shift: StoredShift, script: Path, console: Console) -> int:
    rig = script.parent / f"{script.stem}.rig.toml"
    as_script = ShiftScript(shift, script.stem)
    beside = {script.parent / file: text for file, text in as_script.stations.items()}
    beside[rig] = as_script.rig_text
    for path in beside:
        if path.exists() and not read_text(path).startswith(RIG_HEADING):
            raise InputError(Mistake(IN_THE_WAY, str(path)))
    check_name(script, SCRIPT)
    steps = "".join(f"{line}\n" for line in as_script.lines(rig.name))
    write_whole({path: text.encode() for path, text in {script: steps, **beside}.items()})
    if shift.may_be_cut:
        console.error(UNCLOSED)
    if as_script.left_out:
        console.error(LEFT_OUT.fill(n=as_script.left_out))
    if not as_script.complete:
        console.error(CUT_SHORT)
    written = Text("Written: {script}, with {rig}", "Scritto: {script}, con {rig}")
    console.say(written.fill(script=script, rig=rig))
    console.report(
        {
            "ok": True,
            "shift": shift.name,
            "script": str(script),
            "rig_file": str(rig),
            "left_out": as_script.left_out,
            "complete": as_script.complete and not shift.may_be_cut,
        }
    )
    return 0
