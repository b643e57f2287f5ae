"""`banco drill`: list the course, sit a drill, or check one."""

from __future__ import annotations

import shlex
import shutil
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Any

from banco.cli.commands import Options, test, usual_data
from banco.cli.console import Console
from banco.cli.seats import mirror_on
from banco.hosting import host_panel
from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.decoding import as_meant
from panel.script.files import load_rig
from panel.service.assembly import PanelSettings
from panel.session.link import Link
from panel.session.seats import Level
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.drills.sitting import (
    SEED,
    SPEED,
    TRAINEE,
    Sitting,
    any_seed,
    rig_for,
    settings_for,
)
from panel.training.grading.progress import progress, what_next
from tui import terminal

SUMMARY = Text(
    "List the course, or sit a graded drill", "Elenca il corso, o avvia un'esercitazione"
)
WIDEST = 100
CHECK_WHAT = Text("name the file: --check FILE", "indica il file: --check FILE")
TWO_LEVELS = Text(
    "--exam and --level {level} contradict each other; keep one",
    "--exam e --level {level} si contraddicono; lasciane uno",
)
THE_PAGE = Text(
    "To print it, with the timing chart: banco debrief --out debrief.html{data}",
    "Per stamparlo, con il diagramma dei tempi: banco debrief --out resoconto.html{data}",
)
NEXT = Text("Next: {name} --level {level}. {why}", "Prossima: {name} --level {level}. {why}")
HOW_TO_SIT = Text(
    "To sit one: banco drill deac/1 --trainee NAME [--level guided|practice|exam]",
    "Per svolgerne una: banco drill deac/1 --trainee NOME [--level guided|practice|exam]",
)


def configure(options: Options) -> None:
    about = Text(
        "a drill of the course, such as deac/3, or a file (default: list the course)",
        "un'esercitazione del corso, come deac/3, o un file (se omesso: elenca il corso)",
    )
    options.add("drill", about, nargs="?", metavar="NAME|FILE")
    options.add("--trainee", TRAINEE.title, metavar="NAME")
    about = Text(
        "guided (the default) has hints and fills in the forms; practice does neither; "
        "exam also tells no mistake until the end",
        "guided (se omesso) dà suggerimenti e compila i moduli; practice no; "
        "exam inoltre rivela gli errori solo alla fine",
    )
    options.add("--level", about, choices=[level.value for level in Level], type=str.lower)
    options.flag("--exam", Text("the same as --level exam", "equivale a --level exam"))
    options.add("--seed", SEED.title, metavar="N")
    options.add("--speed", SPEED.title, default="1", metavar="N")
    options.add("--rig", Text("your own wiring", "il tuo cablaggio"), metavar="RIG")
    options.pins()
    about = Text(
        "let this group's members attach, as the instructor does",
        "consente a questo gruppo di collegarsi, come fa l'istruttore",
    )
    options.add("--group", about)
    about = Text(
        "check that it can be passed and failed, and show nothing",
        "verifica che si possa superare e sbagliare, senza avviarla",
    )
    options.flag("--check", about)
    options.data()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    trainee = TRAINEE.read(as_meant(arguments.trainee)) if arguments.trainee else ""
    level = _level(arguments)
    if arguments.drill is None:
        if arguments.check:
            raise InputError(CHECK_WHAT)
        return _list(arguments.data, trainee, console)
    name, path = course.find_drill(arguments.drill)
    if arguments.check:
        Playbook(path)  # refuses a plain script, which `banco test` would pass
        return test.run(Namespace(paths=[path]), console)
    with terminal.screen_beside_report() if console.as_json else nullcontext():
        result = _sit(name, path, trainee, level, arguments, console)
    for paragraph in console.words(Text(**result["verdict"])).split("\n"):
        console.say(textwrap.fill(paragraph, min(shutil.get_terminal_size().columns, WIDEST)))
    console.say()
    data = "" if arguments.data == usual_data() else f" --data {shlex.quote(str(arguments.data))}"
    console.say(THE_PAGE.fill(data=data))
    console.report({"ok": result["passed"], "drill": name, "trainee": trainee or None, **result})
    return 0 if result["passed"] else 1


def _level(arguments: Namespace) -> Level:
    if arguments.exam and arguments.level not in (None, Level.EXAM):
        raise InputError(TWO_LEVELS.fill(level=arguments.level))
    return Level.EXAM if arguments.exam else Level(arguments.level or Level.GUIDED)


def _list(data: Path, trainee: str, console: Console) -> int:
    so_far, rows = progress(data, trainee), []
    drills = course.read_drills()
    for owner, names in groupby(drills, lambda name: name.partition("/")[0]):
        for place, name in enumerate(names):
            drill = drills[name]
            if not place:
                console.say(drill.rig.engine.installations[owner].title)
            title = console.words(drill.title)
            passes = console.words(so_far[name].words)
            console.say(f"  {course.number_of(name)}  {title:<44} {passes}".rstrip())
            rows.append({"name": name, "title": title, "post": drill.post, **asdict(so_far[name])})
        console.say()
    if advice := what_next(drills, so_far):
        name, level = course.number_of(advice.drill), advice.level.value
        console.say(NEXT.fill(name=name, level=level, why=advice.why))
    console.say(HOW_TO_SIT)
    console.report({"ok": True, "trainee": trainee or None, "drills": rows})
    return 0


def _sit(
    name: str, path: Path, trainee: str, level: Level, arguments: Namespace, console: Console
) -> dict[str, Any]:
    seed = any_seed() if arguments.seed is None else int(SEED.read(arguments.seed))
    drill = Playbook(path).drill(seed)
    rig = rig_for(drill, load_rig(arguments.rig) if arguments.rig else None, arguments.pins)
    usual = PanelSettings(arguments.data, arguments.pins, arguments.group)
    settings = settings_for(drill, name, trainee, usual)
    sitting = Sitting(path, seed, level, int(SPEED.read(arguments.speed)))
    results: list[dict[str, Any]] = []

    @contextmanager
    def seat() -> Iterator[Link]:
        with host_panel(rig, settings, drill.post, sitting, terminal.require_terminal) as hosted:
            yield hosted.link
        results.extend(filter(None, [hosted.result]))

    if status := mirror_on(seat(), console.language):
        raise SystemExit(status)
    return results[0]
