"""The keys of a station file, the shape of each, and the limits on a station's size."""

from __future__ import annotations

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, StrictBool, StrictStr

from logic.language.text import Text

MOST_POINTS = 200  # slips and crossings count too
MOST_TRACKS = 1000
MOST_SIGNALS = 500

Words = list[StrictStr]
Pairs = list[tuple[StrictStr, StrictStr]]
Short = Annotated[StrictStr, Field(max_length=60)]
Coordinate = Annotated[float, Field(strict=True, ge=-1000, le=1000)]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class AtOnceTable(_Table):
    arrivals: StrictBool = True
    arrival_and_departure: StrictBool = True
    opposite_departures: StrictBool = True


class LevelCrossingTable(_Table):
    on: StrictStr = ""
    km: Short = ""


class NamesTable(_Table):
    name: Short = ""
    legend: Short = ""
    en: Short = ""
    it: Short = ""


def _like(example: str) -> Any:
    """An optional key. Whoever gets its shape wrong is shown the example."""
    return Field(None, examples=[example])


class StationFile(_Table):
    name: Annotated[StrictStr, Field(max_length=80)] | None = _like('name = "Trevie"')
    tracks: Words | None = _like('tracks = ["west", "I", "II", "east"]')
    points: Words | None = _like('points = ["1", "2"]')
    crossings: Words | None = _like('crossings = ["X"]')
    slips: Words | None = _like('slips = ["5"]')
    lines: Words | None = _like('lines = ["west", "east"]')
    joins: Pairs | None = _like('joins = [["west.b", "1.toe"], ["1.normal", "I.a"]]')
    platforms: Words | None = _like('platforms = ["I", "II"]')
    stop_boards: Words | None = _like('stop_boards = ["II.a"]')
    crossovers: Pairs | None = _like('crossovers = [["1", "3"]]')
    leave_out: Words | None = _like('leave_out = ["A-3d"]')
    key_release: Words | None = _like('key_release = ["1"]')
    remote: Words | None = _like('remote = ["10"]')
    signals: dict[str, StrictStr] | None = _like('[signals] A = "west.b"')
    circuits: dict[str, Words] | None = _like('[circuits] 11 = ["1", "3"]')
    flank: dict[str, Words] | None = _like('[flank] A-1d = ["3.reverse"]')
    overlaps: dict[str, Words] | None = _like('[overlaps] 1d = ["2"]')
    level_crossings: dict[str, LevelCrossingTable] | None = _like(
        '[level_crossings] 3 = { on = "13", km = "12+450" }'
    )
    places: dict[str, tuple[Coordinate, Coordinate]] | None = _like("[places] II = [3, 1]")
    at_once: AtOnceTable | None = _like("[at_once] arrivals = false")
    names: dict[str, NamesTable] | None = _like(
        '[names] A = { name = "west.home", legend = "Protezione" }'
    )


TABLES = (
    "signals",
    "circuits",
    "flank",
    "overlaps",
    "level_crossings",
    "places",
    "at_once",
    "names",
)
FIELDS_OF: dict[str, type[BaseModel]] = {
    "at_once": AtOnceTable,
    "level_crossings": LevelCrossingTable,
    "names": NamesTable,
}


def wrong_shape(key: str) -> Text:
    example = (StationFile.model_fields[key].examples or [""])[0]
    if key in TABLES:
        return Text(
            "this is not how [{key}] is written; under that heading write lines such as: {line}",
            "[{key}] non si scrive così; sotto quell'intestazione scrivi righe come: {line}",
        ).fill(key=key, line=example.partition("] ")[2])
    return Text(
        "this is not how {key} is written; write it like this: {line}",
        "{key} non si scrive così; segui questo esempio: {line}",
    ).fill(key=key, line=example)
