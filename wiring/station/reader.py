"""From a station file's text to its plan, or to every mistake in it."""

from __future__ import annotations

from functools import lru_cache

from logic.language.text import Text
from logic.station.paths import TooManyRoutesError, paths_of
from logic.station.plan import StationPlan
from logic.station.survey import plan_of
from wiring.findings import Findings
from wiring.station.entries import Entries
from wiring.station.settings_reader import SettingsReader
from wiring.station.track_reader import TrackReader

_NO_ROUTE = Text(
    "the station has no route; under [signals] add a signal at the end of a track that is joined "
    'to something, as in A = "west.b"',
    "la stazione non ha itinerari; sotto [signals] aggiungi un segnale all'estremità di un binario "
    'unita a qualcosa, come A = "west.b"',
)


@lru_cache(maxsize=16)
def read_station(text: str, file: str) -> StationPlan:
    """`file` is only for the mistakes. A plan is immutable, so the same text gives the same one."""
    findings = Findings(file)
    entries = Entries(text, findings)
    track = TrackReader(entries, findings)
    settings = SettingsReader(entries, track, track.read(), findings)
    layout = settings.before_routes()
    findings.raise_any()  # the routes of a faulty layout are not those that the file names
    try:
        paths = paths_of(layout)
    except TooManyRoutesError as error:
        findings.mistakes += error.placed(file, track.signals.line_of(error.signal))
        findings.raise_any()
    layout = settings.about_routes(paths)
    if not paths.keys() - {*layout.leave_out}:
        findings.add(entries.lines.get("signals", 1), _NO_ROUTE)
    findings.raise_any()
    return plan_of(layout, paths)
