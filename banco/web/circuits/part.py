"""The bench's setup, view and messages. Its jobs are script steps, which the page sends as such."""

from __future__ import annotations

import asyncio
from weakref import WeakKeyDictionary

from banco.web.circuits.sheet import sheet
from banco.web.circuits.words import NO_SUCH_CIRCUIT, WORDS
from banco.web.parts import EVERYONE, Message, Part, Role
from banco.web.visitor import Visitor
from logic.circuits import meter
from logic.circuits.schematic import Schematic, schematic_of
from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.latest_jobs import Job
from panel.session.link import LinkToLivePanel
from panel.session.snapshot import Snapshot
from wiring.schematic.diagram import key_svg

_HAVE_A_BENCH = (Role.INSTRUCTOR, Role.MAINTAINER, Role.VIEWER)
_opened = WeakKeyDictionary[Visitor, tuple[Schematic, str]]()  # the circuit that each page shows


def _has_bench(visitor: Visitor) -> bool:
    """It goes by the seat at this stage, since every link is a viewer at a demo."""
    return Role.of(visitor.link.seat) in _HAVE_A_BENCH


def _setup(visitor: Visitor) -> bool:
    """A page asks again for its diagram after each setup."""
    _opened.pop(visitor, None)
    _want_circuits(visitor, wanted=False)
    return _has_bench(visitor)


def _want_circuits(visitor: Visitor, *, wanted: bool) -> None:
    if _has_bench(visitor) and isinstance(visitor.link, LinkToLivePanel):
        visitor.link.want_circuits(wanted=wanted)


def _schematics(visitor: Visitor) -> dict[str, Schematic]:
    installations = visitor.link.rig.engine.installations if _has_bench(visitor) else {}
    every = {name: schematic_of(each) for name, each in installations.items()}
    return {name: schematic for name, schematic in every.items() if schematic.circuits}


async def _list(visitor: Visitor) -> list[dict[str, object]]:
    """It is not in the setup, since a large station's circuits take time to declare."""
    return [
        {
            "title": schematic.installation.title,
            "circuits": {f"{owner}.{name}": c.title for name, c in schematic.circuits.items()},
        }
        for owner, schematic in (await asyncio.to_thread(_schematics, visitor)).items()
    ]


def _view(visitor: Visitor, snapshot: Snapshot) -> dict[str, object]:
    """It takes the place of the snapshot's own field, which holds every circuit."""
    seen, drawn = snapshot.circuits, None
    if visitor in _opened:
        schematic, circuit = _opened[visitor]
        owner, instructs = (
            schematic.installation.name,
            Role.of(visitor.link.seat) is Role.INSTRUCTOR,
        )
        # A demo's audience is to follow the hunt, and not to be shown its end.
        failed = seen.failed.get(owner, {}) if seen and instructs else {}
        appearance = seen.appearances[owner] if seen else None
        drawn = sheet(schematic, circuit, visitor.language, appearance, frozenset(failed.items()))
    return {"sheet": drawn, "jobs": [_job(job) for job in seen.jobs] if seen else []}


def _job(job: Job) -> dict[str, object]:
    """A shift stores a reading only as the end of its sentence, so the display is cut from that."""
    is_reading = job.done and job.job in meter.UNITS
    shown = Text(*(words.rpartition(": ")[2] for words in job.said)) if is_reading else None
    return vars(job) | {"shown": shown}


async def _open(visitor: Visitor, name: str) -> None:
    """An empty name closes the bench."""
    owner, _, circuit = name.partition(".")
    schematic = _schematics(visitor).get(owner)
    if schematic and circuit in schematic.circuits:
        _opened[visitor] = schematic, circuit
    elif name:
        raise InputError(NO_SUCH_CIRCUIT)
    else:
        _opened.pop(visitor, None)
    _want_circuits(visitor, wanted=bool(name))


async def _key(visitor: Visitor, columns: int) -> str:
    sections = ("wires", "states", "symbols")
    return str(key_svg(visitor.language, *sections, columns=min(max(columns, 1), 6)))


PART = Part(
    words=WORDS,
    scripts=("circuits/bench.js",),
    styles=("circuits/circuits.css",),
    setup=_setup,
    view=_view,
    messages=(
        Message("circuits.list", EVERYONE, _list),
        Message("circuits.open", EVERYONE, _open),
        Message("circuits.key", EVERYONE, _key),
    ),
)
