"""`banco circuit`: a rig's circuits as they stand, in words, as diagrams or as SPICE decks."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from banco.cli.commands import Options, rig_options
from banco.cli.console import Console
from banco.cli.output import require_apart, save
from logic.circuits import meter, spice
from logic.circuits.netlist import Branch
from logic.circuits.parts import FAILURES, Coil, Contact, Load
from logic.circuits.schematic import Schematic, schematic_of
from logic.circuits.solution import BRIDGED, OPENED, Solution
from logic.core.state import State
from logic.language.errors import InputError, Mistake, located
from logic.language.text import Text, joined
from logic.procedure.world import World
from panel.record.shift import title_of
from panel.script.files import TextFile, load_rig
from panel.script.script_file import Failure, parse_lines, parse_rig_step, play, significant
from panel.script.words import split
from panel.session.virtual_panel import VirtualPanel
from panel.testing.script_runner import describe_failure
from wiring.model import Rig

SUMMARY = Text(
    "Show a rig's circuits, with their voltages and their SPICE decks",
    "Mostra i circuiti di un banco, con le tensioni e le netlist SPICE",
)
OURS = Text(
    "These are our own teaching circuits. Volts are against terminal 0, and AC is given as RMS.",
    "Sono nostri circuiti didattici. Le tensioni sono riferite al morsetto 0; in c.a. sono valori "
    "efficaci.",
)
NONE = Text("This rig has no circuits.", "Questo banco non ha circuiti.")
ANOTHER_RIG = Text(
    "this script is for other installations than those of {rig}; name the same rig in both",
    "lo script riguarda impianti diversi da quelli di {rig}; indica lo stesso banco",
)
NOT_A_PAGE = Text(
    "the diagrams are a web page; give --out a name that ends in .html",
    "gli schemi sono una pagina web; dai a --out un nome che finisce in .html",
)
WRITTEN = Text(
    "Wrote {page}: open it in a browser, and print it on A4.",
    "Scritto {page}: aprilo in un browser e stampalo su A4.",
)
_CHANGES = FAILURES | {
    OPENED: Text("opened", "sezionato"),
    BRIDGED: Text("bridged", "ponticellato"),
}
_CONTACT = {True: Text("closed", "chiuso"), False: Text("open", "aperto")}
_RELAY = {True: Text("up", "alto"), False: Text("down", "basso")}
_LOAD = {True: Text("on", "in funzione"), False: Text("off", "a riposo")}


def configure(options: Options) -> None:
    options.rig(with_options=True)
    about = Text(
        "play this script first; its rig step, if it has one, gives the options",
        "esegue prima questo script; il suo passo rig, se c'è, fornisce le opzioni",
    )
    options.add("--after", about, type=Path, metavar="SCRIPT")
    about = Text(
        "write the diagrams to print; with --after they show the circuits as they then stand",
        "scrive gli schemi da stampare; con --after mostrano i circuiti nello stato raggiunto",
    )
    options.add("--out", about, type=Path, metavar="FILE.html")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    rig = load_rig(arguments.rig, rig_options(arguments))
    rig, world = _after(rig, arguments) if arguments.after else (rig, rig.engine.at_rest())
    if isinstance(world, Failure):
        why = describe_failure(str(arguments.after), world, console.language)
        console.aside(f"{why}\n")
        console.report({"ok": False, "failure": why, "circuits": []})
        return 1
    circuits: list[dict[str, object]] = []
    for owner, installation in rig.engine.installations.items():
        schematic = schematic_of(installation)
        if schematic.circuits:
            state = schematic.awake(world.states[owner])
            circuits += _described(console, schematic, state)
            if not arguments.out:
                _show(console, schematic, state)
    if arguments.out:
        _write_diagrams(arguments, console, rig, world)
    else:
        console.say(OURS if circuits else NONE)
    written = {"diagrams": str(arguments.out)} if arguments.out else {}
    console.report({"ok": True, "circuits": circuits, **written})
    return 0


def _write_diagrams(arguments: Namespace, console: Console, rig: Rig, world: World) -> None:
    from wiring.schematic.booklet import booklet  # late, since Jinja would slow down `--help`

    page: Path = arguments.out
    if page.suffix.lower() not in (".html", ".htm"):
        raise InputError(Mistake(NOT_A_PAGE, str(page)))
    require_apart(page, Path(rig.source.file), *filter(None, [arguments.after]))
    html = booklet(rig, title_of(rig), console.language, world if arguments.after else None)
    save(page, html)
    console.say(WRITTEN.fill(page=str(page)))


def _after(rig: Rig, arguments: Namespace) -> tuple[Rig, World | Failure]:
    path, seed = arguments.after, 0
    with TextFile(path) as text:
        lines = list(significant(text))
    if lines and lines[0][1].split()[0].lower() == "rig":
        number, first = lines.pop(0)
        with located(str(path), number):
            own, seed = parse_rig_step(split(first), path.parent)
            if own.engine.installations.keys() != rig.engine.installations.keys():
                raise InputError(ANOTHER_RIG.fill(rig=arguments.rig))
        rig = rig if arguments.options else own
    steps = parse_lines(lines, rig, str(path))
    with closing(VirtualPanel(rig, seed)) as virtual:
        failure = play(steps, lambda line: virtual.perform(line.step))
        panel = virtual.loop.panel
        return rig, failure or rig.engine.elapse(panel.world, panel.time).world


def _show(console: Console, schematic: Schematic, state: State[Any]) -> None:
    assert state.circuits
    for local, solution in schematic.solutions(state).items():
        name, title = f"{schematic.installation.name}.{local}", solution.circuit.title
        console.say(joined([name, title], ": "))
        width = max(map(len, solution.circuit.branches))
        for branch in solution.circuit.branches.values():
            ends = (_terminal(console, solution, n) for n in (branch.start, branch.end))
            about = joined(
                [schematic.title(branch.name), *_standing(branch, solution, state.circuits.on)],
                "; ",
            )
            console.say(f"  {branch.name:<{width}}  {' -> '.join(ends)}  {console.words(about)}")
        console.say()


def _described(
    console: Console, schematic: Schematic, state: State[Any]
) -> Iterator[dict[str, object]]:
    for local, solution in schematic.solutions(state).items():
        name = f"{schematic.installation.name}.{local}"
        yield {
            "name": name,
            "title": console.words(solution.circuit.title),
            "spice": spice.deck(name, solution),
            "volts": spice.node_voltages(solution),
        }


def _terminal(console: Console, solution: Solution, number: int) -> str:
    volts = meter.display("volts", round(solution.volts[number], 1) or 0)
    return f"{number:>2}: {console.words(volts):>7}"


def _standing(branch: Branch, solution: Solution, on: frozenset[str]) -> Iterator[Text]:
    if isinstance(branch.part, Contact):
        yield _CONTACT[branch.name in solution.closed]
    elif isinstance(branch.part, Load):
        yield (_RELAY if isinstance(branch.part, Coil) else _LOAD)[branch.name in on]
    yield from (_CHANGES[how] for name, how in sorted(solution.changes) if name == branch.name)
