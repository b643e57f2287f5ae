"""Resuming the latest shift, if it has the same installations, trainee and seed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from logic.engine import Engine
from logic.language.errors import InputError
from logic.language.text import Text
from logic.procedure.world import World
from logic.registers.books import Entry
from panel.record import shift_folder
from panel.record.database import DamagedError, NewerError, ShiftHeader
from panel.record.facts import Fact
from panel.record.shift_state import ShiftState, recent
from panel.record.stored import StoredShift

SET_ASIDE = Text(
    "The file of shift {name} is damaged. It is kept as {file}, and a new shift has begun.",
    "Il file del turno {name} è danneggiato. È conservato come {file}; inizia un nuovo turno.",
)
UNREADABLE = Text(
    "Shift {name} cannot be read ({why}), so a new one has begun.",
    "Impossibile leggere il turno {name} ({why}): ne è iniziato uno nuovo.",
)
OUTGROWN = Text(
    "This version of banco cannot take up shift {name} as it stood, so a new one has begun.",
    "Questa versione di banco non può riprendere il turno {name} com'era: ne è iniziato uno nuovo.",
)
_COUNTED_AS = {"breach": "breach", "entry": "entry", "act": "did", "drive": "did"}


@dataclass(frozen=True)
class ShiftSoFar:
    """All that a panel needs of its shift so far."""

    path: Path
    world: World
    last: int = 0
    recent: list[Fact] = field(default_factory=list)
    counts: dict[str, Counter[str]] = field(default_factory=dict)  # as `Counters` keeps them
    automatic: Mapping[str, bool] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)


def take_up(
    shifts: Path, engine: Engine, wanted: ShiftHeader, *, any_seed: bool, name: str = ""
) -> ShiftSoFar | Text | None:
    """The shift to resume, a warning if it should resume but cannot, or None if there is none.

    It is the latest, unless it has a `name`, as a drill's must.
    """
    try:
        path = [each for each in shift_folder.shift_files(shifts) if name in ("", each.stem)][-1]
    except (IndexError, OSError):  # the write queue will report what is wrong with the folder
        return None
    try:
        with StoredShift(path) as shift:
            if not _continues(shift.header, wanted, engine, any_seed=any_seed):
                return None
            shift.verify()
            state = ShiftState(shift, engine, shift.last)
            if not state.faithful:
                return OUTGROWN.fill(name=shift.name)
            told, entries = recent(shift, shift.last), shift.latest_entries(shift.last)
            return ShiftSoFar(
                path, state.world, shift.last, told, _counts(shift), shift.automatic, entries
            )
    except NewerError:
        raise
    except DamagedError:
        aside = path
        with suppress(OSError):  # where it cannot be renamed, it cannot be overwritten either
            aside = shift_folder.set_aside(path)
        return SET_ASIDE.fill(name=path.stem, file=aside)
    except InputError as error:
        return UNREADABLE.fill(name=path.stem, why=error.mistakes[0].text)


def _continues(stored: ShiftHeader, wanted: ShiftHeader, engine: Engine, *, any_seed: bool) -> bool:
    # An option that is newer than the stored shift is taken to have had its default.
    options = {
        name: {option.name: option.default for option in installation.declared_options}
        | stored.installations.get(name, {})
        for name, installation in engine.installations.items()
    }
    return (
        stored.drill == wanted.drill
        and stored.installations.keys() == wanted.installations.keys()
        and options == wanted.installations
        and wanted.trainee in ("", stored.trainee)
        and (any_seed or wanted.seed == stored.seed)
    )


def _counts(shift: StoredShift) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = {kind: Counter() for kind in _COUNTED_AS.values()}
    for (kind, name), count in shift.counts().items():
        if kind in _COUNTED_AS:
            counts[_COUNTED_AS[kind]][name] += count
    counts["entry"] -= shift.received()
    return counts | {"danger": +Counter(danger=shift.dangers())}
