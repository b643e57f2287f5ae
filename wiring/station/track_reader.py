"""What every station file has: its pieces, how they are joined, its lines and its signals."""

from __future__ import annotations

from logic.language.errors import InputError
from logic.language.text import Text, joined, printable
from logic.station.layout import Layout
from logic.station.pieces import ENDS_OF, End, Kind
from wiring.findings import Findings
from wiring.station.entries import Entries
from wiring.station.file_model import MOST_POINTS, MOST_SIGNALS, MOST_TRACKS
from wiring.station.spelling import Declared

_TOO_MANY = Text(
    "{n} {what} are past the limit of {most}; divide the station into two",
    "{n} {what} superano il limite di {most}; dividi la stazione in due",
)
_NOT_AN_END = Text(
    '"{end}" is not an end of {piece}; write one of: {ends}',
    '"{end}" non è un\'estremità di {piece}; scrivi una tra: {ends}',
)
_JOINED_TWICE = Text(
    "{end} is already joined on line {first}; an end has one join, so branch with points",
    "{end} è già unita alla riga {first}; un'estremità ha una sola giunzione, quindi per "
    "diramare usa un deviatoio",
)
_TO_ITSELF = Text(
    "{end} is joined to itself; name two different ends",
    "{end} è unita a sé stessa; indica due estremità diverse",
)
_SIGNALLED_TWICE = Text(
    "signal {other} already stands at {end}; keep one of the two",
    "in {end} c'è già il segnale {other}; lasciane uno solo",
)
_WRONG_KIND = Text(
    "{name} is listed under {kind}; here name one from {wanted}",
    "{name} è elencato in {kind}; qui indicane uno di {wanted}",
)
_MISSING = Text(
    "the station has no {key}; `banco routes four-track --source` shows a whole station file",
    "nella stazione manca {key}; `banco routes four-track --source` mostra un file completo",
)


class TrackReader:
    def __init__(self, entries: Entries, findings: Findings) -> None:
        self._entries, self._findings = entries, findings
        self.pieces = Declared(Text("track or points", "binario o deviatoio"))
        self.signals = Declared(Text("signal", "segnale"))
        self._kinds: dict[str, Kind] = {}

    def read(self) -> Layout:
        entries, findings = self._entries, self._findings
        self._check_size()
        for kind in Kind:
            for name in entries.listed(kind):
                with findings.on(name.line):
                    self._kinds[self.pieces.add(name)] = kind
        if not self._kinds and not findings.mistakes:
            findings.add(entries.lines.get("tracks", 1), _MISSING.fill(key="tracks"))
        if not self._kinds:
            findings.raise_any()  # every other line would be a mistake too
        title = next((entry.value.text for entry in entries.table("name")), "")
        return Layout(
            name=printable(title),
            pieces=self._kinds,
            lines=self.all_of("lines", Kind.TRACK),
            joins=self._joins(),
            signals=self._signals(),
        )

    def piece(self, name: str, *kinds: Kind) -> str:
        piece = self.pieces.find(name)
        if kinds and self._kinds[piece] not in kinds:
            words = {"name": piece, "kind": self._kinds[piece], "wanted": joined(kinds)}
            raise InputError(_WRONG_KIND.fill(**words))
        return piece

    def end(self, spelling: str, *kinds: Kind) -> End:
        name, _, end = spelling.partition(".")
        piece = self.piece(name, *kinds)
        if end.lower() not in (ends := ENDS_OF[self._kinds[piece]]):
            known = joined(End(piece, each) for each in ends)
            raise InputError(_NOT_AN_END.fill(end=spelling[:60], piece=piece, ends=known))
        return End(piece, end.lower())

    def all_of(self, key: str, *kinds: Kind) -> tuple[str, ...]:
        """The pieces that a list names."""
        found = []
        for name in self._entries.listed(key):
            with self._findings.on(name.line):
                found.append(self.piece(name.text, *kinds))
        return tuple(dict.fromkeys(found))

    def _check_size(self) -> None:
        entries = self._entries
        pointwork = [
            name for kind in Kind if kind is not Kind.TRACK for name in entries.listed(kind)
        ]
        for names, most, what in (
            (entries.listed(Kind.TRACK), MOST_TRACKS, Text("tracks", "binari")),
            (
                pointwork,
                MOST_POINTS,
                Text("points, slips and crossings", "deviatoi e intersezioni"),
            ),
            ([e.name for e in entries.table("signals")], MOST_SIGNALS, Text("signals", "segnali")),
        ):
            if len(names) > most:
                self._findings.add(
                    names[most].line, _TOO_MANY.fill(n=len(names), what=what, most=most)
                )
                self._findings.raise_any()

    def _joins(self) -> tuple[tuple[End, End], ...]:
        joins: list[tuple[End, End]] = []
        lines: dict[End, int] = {}
        for pair in self._entries.listed("joins"):
            ends: list[End] = []
            for word in pair:
                with self._findings.on(word.line):
                    if (end := self.end(word.text)) in ends:
                        raise InputError(_TO_ITSELF.fill(end=end))
                    if end in lines:
                        raise InputError(_JOINED_TWICE.fill(end=end, first=lines[end]))
                    ends.append(end)
                    lines[end] = word.line
            if len(ends) == len(pair):
                joins.append((ends[0], ends[1]))
        return tuple(joins)

    def _signals(self) -> dict[str, End]:
        standing: dict[End, str] = {}
        for name, _, place in self._entries.table("signals"):
            with self._findings.on(name.line):
                signal, end = self.signals.add(name), self.end(place.text, Kind.TRACK)
                if end in standing:
                    raise InputError(_SIGNALLED_TWICE.fill(other=standing[end], end=end))
                standing[end] = signal
        return {signal: end for end, signal in standing.items()}
