"""Reading a stored shift, even while a panel is writing it."""

from __future__ import annotations

import json
from collections import Counter, deque
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from logic.registers.books import Entry
from panel.record import checksums, shift_folder
from panel.record.database import DamagedError, ShiftHeader, explained
from panel.record.facts import Fact, Opening, Result, Staffing, Withheld
from panel.record.reader import ShiftReader
from panel.record.rows import EVENTS, KINDS, Row, from_row
from panel.runtime.latest_entries import ENTRIES_KEPT
from wiring.model import Rig
from wiring.reader import read_rig

F = TypeVar("F")
AT_A_TIME = 500  # rows; a read that stayed open would keep the writer's log growing
UNCLOSED = Text(
    "This shift was never closed, and may be incomplete: its newest facts were in a -wal file "
    "that is not beside it. To copy a shift whole, use `banco export`.",
    "Questo turno non è mai stato chiuso e può essere incompleto: gli ultimi fatti erano in un "
    "file -wal che qui manca. Per copiare un turno per intero, usa `banco export`.",
)
_HEADER_CHANGED = Text("its header fails its checksum", "l'intestazione non supera il controllo")
_FACT_CHANGED = Text("fact {n} fails its checksum", "il fatto n. {n} non supera il controllo")
_FACTS_MISSING = Text("some facts are missing", "mancano alcuni fatti")


class Checkpoint(NamedTuple):
    serial: int  # of the last fact before the checkpoint
    values: dict[str, str]
    world: str


class StoredShift(AbstractContextManager["StoredShift"]):
    """A shift as it stood when this was opened. Close it, or use it in a `with`."""

    def __init__(self, path: Path) -> None:
        self.path, self.name = path, path.stem
        with explained(path):
            self._reader = ShiftReader(path)
        try:
            self.header = self._header()
            last = self._ask_unverified(
                "SELECT serial, time, kind FROM facts ORDER BY serial DESC LIMIT 1"
            )
        except InputError:
            self.close()
            raise
        self.last: int = last[0][0] if last else 0  # facts are numbered from 1
        self.duration: int = last[0][1] if last else 0
        self.closed = bool(last) and last[0][2] == "closing"
        # A shift that is running, or was killed, is whole so long as its log is beside it.
        self.may_be_cut = not self.closed and self._reader.lacks_log
        self._verified = False

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._reader.close()

    def facts(self) -> Iterator[Fact]:
        """All the facts, in the order in which they happened."""
        return (fact for _, fact in self.numbered())

    def only(self, *kinds: type[F]) -> Iterator[F]:
        """The facts of these kinds, as in `only(Entry)` or `only(Breach)`."""
        names = ", ".join(f"'{name}'" for kind in kinds for name in KINDS[kind])
        found = self._select(f"kind IN ({names})", 0, self.last)
        return (fact for _, fact in found if isinstance(fact, kinds))

    def numbered(self, after: int = 0, until: int | None = None) -> Iterator[tuple[int, Fact]]:
        return self._select("1", after, self.last if until is None else until)

    def latest_entries(self, until: int) -> list[Entry]:
        """As many as a panel keeps at hand, as of the fact numbered `until`."""
        query = """SELECT serial FROM facts WHERE kind = 'entry' AND serial <= ?
                   ORDER BY serial DESC LIMIT 1 OFFSET ?"""
        after = next((serial for (serial,) in self._ask(query, until, ENTRIES_KEPT)), 0)
        found = self._select("kind = 'entry'", after, until)
        return [fact for _, fact in found if isinstance(fact, Entry)]

    def withheld(self, until: int) -> Mapping[str, str]:
        """The lamps that a contact in doubt held at rest, as of the fact numbered `until`."""
        latest = deque(self._select("kind IN ('opening', 'withheld')", 0, until), maxlen=1)
        return next((fact.values for _, fact in latest if isinstance(fact, Withheld)), {})

    @property
    def result(self) -> dict[str, Any] | None:
        """The drill's result, if this shift is a drill that was concluded."""
        return next((fact.result for fact in self.only(Result)), None)

    @property
    def automatic(self) -> Mapping[str, bool]:
        """Whether each post played itself at the end. It is empty if nobody changed any post."""
        query = "SELECT max(serial) FROM facts WHERE kind = 'staffing' AND serial <= ?"
        serial = self._ask(query, self.last)[0][0] or 0
        facts = (fact for _, fact in self.numbered(serial - 1, serial))
        return next((fact.automatic for fact in facts if isinstance(fact, Staffing)), {})

    @cached_property
    def rig(self) -> Rig:
        """The rig as it was last wired. Raises InputError if this version cannot build it."""
        sources = [opening.rig for opening in self.only(Opening)]
        if not sources:
            empty = Text("nothing happened in this shift", "in questo turno non è accaduto nulla")
            raise InputError(Mistake(empty, str(self.path)))
        return read_rig(sources[-1])

    def counts(self) -> Counter[tuple[str, str]]:
        """How many facts there are of each kind and name."""
        query = "SELECT kind, name, count(*) FROM facts WHERE serial <= ? GROUP BY kind, name"
        return Counter({(kind, name): n for kind, name, n in self._ask(query, self.last)})

    def received(self) -> Counter[str]:
        """How many entries of each formula are the receiver's copy of a message."""
        query = """SELECT name, count(*) FROM facts WHERE kind = 'entry' AND serial <= ?
                   AND json_extract(data, '$.post') = json_extract(data, '$.receiver')
                   GROUP BY name"""
        return Counter(dict(self._ask(query, self.last)))

    def dangers(self) -> int:
        query = """SELECT total(json_array_length(data, '$.dangers')) FROM facts
                   WHERE instr(data, '"dangers"') AND serial <= ?"""
        return int(self._ask(query, self.last)[0][0])

    def checkpoint(self, until: int) -> Checkpoint | None:
        """The last undamaged checkpoint at or before the fact numbered `until`."""
        query = f"""SELECT serial, readings, world FROM checkpoints
                    WHERE serial <= ? AND {checksums.intact("checkpoints")}
                    ORDER BY serial DESC LIMIT 1"""
        with explained(self.path):
            for serial, values, world in self._ask(query, until):
                return Checkpoint(serial, json.loads(values), world)
        return None

    def serial_at(self, time: int) -> int:
        """The serial of the last fact that had happened by this time."""
        query = "SELECT serial FROM facts WHERE time <= ? AND serial <= ? ORDER BY serial DESC"
        found = self._ask(f"{query} LIMIT 1", time, self.last)
        return int(found[0][0]) if found else 0

    def verify(self) -> None:
        """Go through every page and every fact of the file, once. Raises DamagedError."""
        if self._verified:
            return
        if (verdict := self._ask_unverified("PRAGMA quick_check(1)")[0][0]) != "ok":
            raise DamagedError(self.path, verdict.splitlines()[-1])
        query = f"""SELECT count(*), min(CASE WHEN NOT {checksums.intact("facts")} THEN serial END)
                    FROM facts WHERE serial <= ?"""
        count, changed = self._ask_unverified(query, self.last)[0]
        if changed is not None:
            raise DamagedError(self.path, _FACT_CHANGED.fill(n=changed))
        if count != self.last:
            raise DamagedError(self.path, _FACTS_MISSING)
        self._verified = True

    def as_one_file(self) -> bytes:
        """The bytes of a file that needs no other, and reads as this shift does."""
        self.verify()
        with explained(self.path):
            return self._reader.as_one_file(whole=not self.may_be_cut)

    def _header(self) -> ShiftHeader:
        query = f"""SELECT started, rig, installations, seed, trainee, drill, token FROM shift
                    WHERE {checksums.intact("shift")}"""
        with explained(self.path):
            for started, rig, options, *rest in self._reader.ask(query):
                return ShiftHeader(datetime.fromisoformat(started), rig, json.loads(options), *rest)
        raise DamagedError(self.path, _HEADER_CHANGED)

    def _select(self, condition: str, after: int, until: int) -> Iterator[tuple[int, Fact]]:
        query = f"""SELECT serial, time, kind, name, seat, data FROM facts
                    WHERE serial > ? AND serial <= ? AND {condition} ORDER BY serial LIMIT ?"""
        while rows := self._ask(query, after, until, AT_A_TIME):
            with explained(self.path):
                facts = [(serial, from_row(Row(*row))) for serial, *row in rows]
            yield from facts
            after = rows[-1][0]

    def _ask(self, query: str, *values: int) -> list[Any]:
        self.verify()  # all of the file, since a damaged fact may be one that a query passes over
        return self._ask_unverified(query, *values)

    def _ask_unverified(self, query: str, *values: int) -> list[Any]:
        with explained(self.path):
            return self._reader.ask(query, *values)


@dataclass(frozen=True)
class Summary:
    name: str
    path: Path
    header: ShiftHeader | None = None  # None if the file cannot be read, and `trouble` says why
    trouble: Text | None = None
    duration: int = 0
    events: int = 0
    entries: int = 0
    breaches: int = 0
    closed: bool = False
    may_be_cut: bool = False


def span(ms: int) -> str:
    """A time in the shift, as H:MM:SS."""
    minutes, seconds = divmod(ms // 1000, 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def list_shifts(data: Path) -> list[Summary]:
    """A summary of each shift in a data folder, oldest first."""
    return [summary_of(path) for path in shift_files(data)]


def read_shift(data: Path, name: str | None = None) -> StoredShift:
    """The shift of that number, or in that file; or else the latest."""
    if name and not name.isdecimal() and Path(name).suffix:
        return _in_file(Path(name))
    paths = shift_files(data)
    if not paths:
        none = Text(
            "there is no shift here yet; run the panel first, or name its folder with --data",
            "qui non c'è ancora alcun turno; avvia prima il banco, o indica la cartella con --data",
        )
        raise InputError(Mistake(none, str(data)))
    for path in reversed(paths):
        if not name or path.stem.lstrip("0") == name.lstrip("0"):
            return StoredShift(path)
    unknown = Text(
        'there is no shift "{name}"; the latest is {latest}, and `banco shifts` lists them',
        "il turno \"{name}\" non esiste; l'ultimo è {latest}, e `banco shifts` ne dà l'elenco",
    )
    raise InputError(unknown.fill(name=name, latest=paths[-1].stem))


def _in_file(path: Path) -> StoredShift:
    try:
        return StoredShift(path)
    except DamagedError:
        if ".sqlite" in path.suffixes:
            raise
        other = Text(
            "this is no shift; give a shift's number, or its NNNN.sqlite file",
            "questo non è un turno; indica il numero di un turno, o il suo file NNNN.sqlite",
        )
        raise InputError(Mistake(other, str(path))) from None


def shift_files(data: Path) -> list[Path]:
    with explained(data):
        return shift_folder.shift_files(shift_folder.folder_of(data))


def summary_of(path: Path) -> Summary:
    try:
        with StoredShift(path) as shift:
            kinds: Counter[str] = Counter()
            for (kind, _), count in shift.counts().items():
                kinds[kind] += count
    except InputError as error:
        return Summary(path.stem, path, trouble=error.mistakes[0].text)
    events = sum(kinds[kind] for kind in (*EVENTS, "refusal"))
    sizes = (shift.duration, events, kinds["entry"], kinds["breach"])
    return Summary(shift.name, path, shift.header, None, *sizes, shift.closed, shift.may_be_cut)
