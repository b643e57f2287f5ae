"""The optional settings of a station file. Some name routes, so they are read after the rest."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from logic.language.errors import InputError
from logic.language.names import choose
from logic.language.text import Text, printable
from logic.station.layout import AtOnce, Layout, LevelCrossing, Naming
from logic.station.paths import Path
from logic.station.pieces import WITH_BLADES, End, Kind, Passage
from logic.station.plan import OTHER_LIE
from logic.station.survey import guards_of
from wiring.findings import Findings
from wiring.model import Written
from wiring.station.entries import Entries
from wiring.station.spelling import Declared
from wiring.station.track_reader import TrackReader

_SCRIPT_NAME = re.compile(r"[^\W_][\w-]*(\.[^\W_][\w-]*)?")
_USED_TWICE = Text(
    "{name} is already in another entry of {key}; keep it in one",
    "{name} compare già in un'altra voce di {key}; lascialo in una sola",
)
_A_LINE = Text(
    "{name} is a line, so it is outside the station; name a piece inside it",
    "{name} è una linea, quindi è fuori dalla stazione; indica un elemento interno",
)
_NOT_ALONE = Text(
    "routes begin or end on {name}, so it needs a track circuit to itself; take it out of this one",
    "su {name} iniziano o finiscono degli itinerari, quindi gli serve un circuito di binario "
    "proprio; toglilo da questo",
)
_CIRCUIT_TAKEN = Text(
    "{name} is also the name of a piece outside this track circuit; give the circuit another name",
    "{name} è anche il nome di un elemento fuori dal circuito; dai al circuito un nome diverso",
)
_NO_SIGNAL = Text(
    "no route ends on {name}; give it a signal, or take it out of platforms",
    "nessun itinerario finisce su {name}; dagli un segnale, o toglilo da platforms",
)
_HAS_A_SIGNAL = Text(
    "a signal already stands at {end}; keep either the signal or the stop board",
    "in {end} c'è già un segnale; lascia il segnale oppure la tabella di arresto",
)
_NOT_NEXT = Text(
    "{name} is not next beyond signal {signal}; list the pieces in the order that a train meets "
    "them, and stop at the next signal",
    "{name} non è il successivo oltre il segnale {signal}; elenca gli elementi nell'ordine in cui "
    "un treno li incontra, fino al segnale seguente",
)
_BOTH_LIES = Text(
    "route {route} would need points {n} both normal and reverse; check [flank], [overlaps] and "
    "crossovers, or put the route in leave_out",
    "l'itinerario {route} vorrebbe il deviatoio {n} sia normale sia rovescio; controlla [flank], "
    "[overlaps] e crossovers, o metti l'itinerario in leave_out",
)
_WHERE = Text(
    'level crossing {name} has no place; add on = "TRACK"',
    'il passaggio a livello {name} non ha un posto; aggiungi on = "BINARIO"',
)
_BAD_SCRIPT_NAME = Text(
    '"{name}" cannot be its name; use letters, digits, hyphens and at most one dot, and give it to '
    "nothing else",
    '"{name}" non può essere il suo nome; usa lettere, cifre, trattini e al massimo un punto, e '
    "non darlo a nient'altro",
)


class SettingsReader:
    def __init__(
        self, entries: Entries, track: TrackReader, layout: Layout, findings: Findings
    ) -> None:
        self._entries, self._track, self._layout, self._on = entries, track, layout, findings.on

    def before_routes(self) -> Layout:
        self._layout = replace(self._layout, stop_boards=self._stop_boards())
        circuits = self._circuits()
        self._layout = replace(
            self._layout,
            circuits=circuits,
            remote=self._remote(circuits),
            platforms=self._platforms(),
            crossovers=self._crossovers(),
            overlaps=self._overlaps(),
            level_crossings=self._level_crossings(),
            key_release=self._track.all_of("key_release", *WITH_BLADES),
            places=self._places(),
            at_once=AtOnce(**{e.field: e.value for e in self._entries.table("at_once")}),
        )
        return self._layout

    def about_routes(self, paths: Mapping[str, Path]) -> Layout:
        routes, left_out = Declared(Text("route", "itinerario"), paths), []
        for name in self._entries.listed("leave_out"):
            with self._on(name.line):
                left_out.append(routes.find(name.text))
        flank, names = self._flank(routes), self._names(routes, paths)
        layout = replace(self._layout, leave_out=(*left_out,), flank=flank, names=names)
        lines = self._entries.lines
        for label in (label for label in paths if label not in left_out):
            lies: dict[str, str] = {}
            with self._on(lines.get("flank") or lines.get("overlaps", 1)):
                for piece, lie in guards_of(layout, label, paths[label]):
                    if lies.setdefault(piece, lie) != lie:
                        raise InputError(_BOTH_LIES.fill(route=label, n=piece))
        return layout

    def _inside(self, name: str, *kinds: Kind) -> str:
        if (piece := self._track.piece(name, *kinds)) in self._layout.lines:
            raise InputError(_A_LINE.fill(name=piece))
        return piece

    def _bounds_routes(self, piece: str) -> bool:
        layout = self._layout
        return any(
            end in layout.signal_at or end in layout.stop_boards for end in layout.ends(piece)
        )

    def _stop_boards(self) -> tuple[End, ...]:
        found = []
        for place in self._entries.listed("stop_boards"):
            with self._on(place.line):
                if (end := self._track.end(place.text, Kind.TRACK)) in self._layout.signal_at:
                    raise InputError(_HAS_A_SIGNAL.fill(end=end))
                found.append(end)
        return tuple(found)

    def _circuits(self) -> dict[str, str]:
        declared, circuits = (
            Declared(Text("track circuit", "circuito di binario")),
            dict[str, str](),
        )
        for name, _, pieces in self._entries.table("circuits"):
            for word in pieces:
                with self._on(word.line):
                    if (piece := self._inside(word.text)) in circuits:
                        raise InputError(_USED_TWICE.fill(name=piece, key="[circuits]"))
                    if len(pieces) > 1 and self._bounds_routes(piece):
                        raise InputError(_NOT_ALONE.fill(name=piece))
                    circuits[piece] = name.text
        for name, _, _ in self._entries.table("circuits"):
            with self._on(name.line):
                declared.add(name)
                if name.text in self._track.pieces and self._track.piece(name.text) not in circuits:
                    raise InputError(_CIRCUIT_TAKEN.fill(name=name.text))
        return circuits

    def _remote(self, circuits: Mapping[str, str]) -> tuple[str, ...]:
        inside = (piece for piece in self._layout.pieces if piece not in self._layout.lines)
        declared = Declared(
            Text("track circuit", "circuito di binario"), (circuits.get(p, p) for p in inside)
        )
        found = []
        for name in self._entries.listed("remote"):
            with self._on(name.line):
                found.append(declared.find(name.text))
        return tuple(found)

    def _platforms(self) -> tuple[str, ...]:
        found = []
        for name in self._entries.listed("platforms"):
            with self._on(name.line):
                if not self._bounds_routes(piece := self._inside(name.text, Kind.TRACK)):
                    raise InputError(_NO_SIGNAL.fill(name=piece))
                found.append(piece)
        return tuple(dict.fromkeys(found))

    def _crossovers(self) -> tuple[tuple[str, str], ...]:
        found: list[tuple[str, str]] = []
        for pair in self._entries.listed("crossovers"):
            with self._on(pair[0].line):
                one, other = (self._track.piece(name.text, *WITH_BLADES) for name in pair)
                for piece in (one, other):
                    if one == other or any(piece in earlier for earlier in found):
                        raise InputError(_USED_TWICE.fill(name=piece, key="crossovers"))
                found.append((one, other))
        return tuple(found)

    def _overlaps(self) -> dict[str, tuple[Passage, ...]]:
        found = {}
        for name, _, words in self._entries.table("overlaps"):
            with self._on(name.line):
                signal = self._track.signals.find(name.text)
                pieces = [self._inside(word.text) for word in words]
                if signal in self._layout.signals:
                    found[signal] = self._overlap(signal, pieces)
        return found

    def _overlap(self, signal: str, pieces: list[str]) -> tuple[Passage, ...]:
        layout, found = self._layout, []
        entry = layout.joined.get(layout.signals[signal])
        for piece, following in zip(pieces, [*pieces[1:], None], strict=False):
            if not entry or entry.piece != piece:
                raise InputError(_NOT_NEXT.fill(name=piece, signal=signal))
            ways = layout.onward[entry]
            leading = [w for w in ways if layout.joined.get(w.exit, w.exit).piece == following]
            # Facing points at the very end may lie either way.
            way = (leading or ways)[0] if following or len(ways) == 1 else ways[0]._replace(lie="")
            found.append(way)
            entry = None if way.exit in layout.signal_at else layout.joined.get(way.exit)
        return tuple(found)

    def _level_crossings(self) -> dict[str, LevelCrossing]:
        declared, found = Declared(Text("level crossing", "passaggio a livello")), {}
        for name, fields in self._with_fields("level_crossings").items():
            with self._on(name.line):
                if "on" not in fields:
                    raise InputError(_WHERE.fill(name=name.text))
                on = self._inside(fields["on"])
                found[declared.add(name)] = LevelCrossing(on, fields.get("km", ""))
        return found

    def _places(self) -> dict[str, tuple[float, float]]:
        found = {}
        for name, _, (column, row) in self._entries.table("places"):
            with self._on(name.line):
                found[self._track.piece(name.text)] = (column, row)
        return found

    def _flank(self, routes: Declared) -> dict[str, dict[str, str]]:
        found = {}
        for name, _, guards in self._entries.table("flank"):
            with self._on(name.line):
                key = ".".join(self._lie(name.text)) if "." in name.text else routes.find(name.text)
                found[key] = dict(self._lie(guard.text) for guard in guards)
        return found

    def _lie(self, spelling: str) -> tuple[str, str]:
        name, _, lie = spelling.partition(".")
        piece = self._track.piece(name, *WITH_BLADES)
        return piece, choose(Text("lie", "posizione"), lie[:40], OTHER_LIE)

    def _names(self, routes: Declared, paths: Mapping[str, Path]) -> dict[str, Naming]:
        signals, found = self._track.signals, {}
        taken = {name.lower() for name in (*paths, *(f"signal.{s}" for s in self._layout.signals))}
        for name, fields in self._with_fields("names").items():
            with self._on(name.line):
                line = next((n for n in self._layout.lines if n.lower() == name.text.lower()), "")
                label = line or (signals if name.text in signals else routes).find(name.text)
                if given := fields.get("name", ""):
                    if not _SCRIPT_NAME.fullmatch(given) or given.lower() in taken:
                        raise InputError(_BAD_SCRIPT_NAME.fill(name=given))
                    taken.add(given.lower())
                en, it = fields.get("en", ""), fields.get("it", "")
                title = Text(en or it, it or en) if en or it else None
                given = given.lower() if label in signals else given
                found[label] = Naming(given, fields.get("legend", ""), title)
        return found

    def _with_fields(self, key: str) -> dict[Written, dict[str, Any]]:
        first: dict[str, Written] = {}
        found: dict[Written, dict[str, Any]] = {}
        for name, field, value in self._entries.table(key):
            entry = found.setdefault(first.setdefault(name.text.lower(), name), {})
            entry[field] = printable(value.text)
        return found
