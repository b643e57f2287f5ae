"""Reading the files that people write, however their editor saved them."""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack
from importlib.resources import files
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO

from logic.language.errors import InputError, Mistake, located
from logic.language.names import unknown
from logic.language.text import Text
from logic.station.installation import STATION
from panel.script.decoding import BLOCK, decode
from panel.script.parser import step_mistakes
from panel.script.seat_names import unknown_seats
from wiring.checks import Finding
from wiring.model import Rig, Source
from wiring.reader import read_rig, stations_named
from wiring.station.library import StationText, built_in_station, built_in_stations

LARGEST_SCRIPT = 32 * 2**20
LARGEST_RIG = 256 * 2**10
STATION_DESK = "[acei]\n"  # the rig of a station that is named with no rig
_ONLY_IN_STATIONS = re.compile(r"(?im)^[ \t]*(?:tracks|joins)[ \t]*=")
TOO_LARGE = Text(
    "the file is over the limit of {size}; check that it is the right one",
    "il file supera il limite di {size}; controlla che sia quello giusto",
)
NOT_A_RIG = Text(
    "a .banco file is no rig; give it to `banco test`, `banco drill` or `banco demo`",
    "un file .banco non descrive un banco; passalo a `banco test`, `banco drill` o `banco demo`",
)


class TextFile(AbstractContextManager["TextFile"]):
    """A file's text in blocks of whole lines, read again each time that it is iterated."""

    def __init__(self, path: Path, largest: int = LARGEST_SCRIPT) -> None:
        self._name = str(path)
        with ExitStack() as stack:
            try:
                self._source: IO[bytes] = stack.enter_context(path.open("rb"))
                status = os.fstat(self._source.fileno())
                size = status.st_size
                if not stat.S_ISREG(status.st_mode):  # a pipe can be read only once
                    spool = stack.enter_context(SpooledTemporaryFile(LARGEST_RIG))
                    while spool.tell() <= largest and (data := self._source.read(BLOCK)):
                        spool.write(data)
                    self._source, size = spool, spool.tell()
            except (OSError, ValueError) as error:
                raise InputError(Mistake(why_not(error), self._name)) from None
            if size > largest:
                limit = f"{largest >> 20} MiB" if largest >> 20 else f"{largest >> 10} KiB"
                raise InputError(Mistake(TOO_LARGE.fill(size=limit), self._name))
            self._stack = stack.pop_all()

    def __iter__(self) -> Iterator[str]:
        try:
            yield from decode(self._source, self._name)
        except OSError as error:
            raise InputError(Mistake(why_not(error), self._name)) from None

    def __exit__(self, *_: object) -> None:
        self._stack.close()


def read_text(path: Path, largest: int = LARGEST_SCRIPT) -> str:
    with TextFile(path, largest) as blocks:
        return "".join(blocks)


def why_not(error: Exception) -> Text:
    """Why a file could not be opened."""
    match error:
        case FileNotFoundError() | NotADirectoryError():
            return Text(
                "no such file or folder; check the path",
                "file o cartella inesistente; controlla il percorso",
            )
        case IsADirectoryError():
            return Text("this is a folder; name a file", "questa è una cartella; indica un file")
        case PermissionError():
            return Text(
                "permission denied; check who owns it",
                "permesso negato; controlla a chi appartiene",
            )
    reason = getattr(error, "strerror", None) or error
    return Text("cannot be opened: {why}", "impossibile aprire: {why}").fill(why=reason)


def built_in_rigs() -> dict[str, str]:
    """The text of each built-in rig, by name."""
    folder = files("wiring") / "rigs"
    found = sorted((file for file in folder.iterdir() if file.name.endswith(".toml")), key=str)
    return {file.name.removesuffix(".toml"): file.read_text(encoding="utf-8") for file in found}


def load_rig(
    name: str,
    options: Mapping[str, str] | None = None,
    folder: Path = Path(),
    checks: Iterable[Callable[[Rig], Iterable[Finding]]] = (),
) -> Rig:
    """A built-in rig, or a file found from `folder`. `checks` look for further mistakes."""
    return checked_rig(find_rig(name, options or {}, folder), checks)


def checked_rig(source: Source, checks: Iterable[Callable[[Rig], Iterable[Finding]]] = ()) -> Rig:
    return read_rig(source, [step_mistakes, unknown_seats, *checks])


def find_rig(name: str, options: Mapping[str, str], folder: Path = Path()) -> Source:
    built_in = built_in_rigs()
    if name.lower() in built_in:
        file, text = name.lower(), built_in[name.lower()]
    elif names_a_station(name, folder):
        file = name.lower() if name.lower() in built_in_stations() else str(folder / name)
        text, options = STATION_DESK, {**options, STATION: name}
    elif _is_bare(name, folder):
        beside = [f"{name}.toml"] if (folder / f"{name}.toml").is_file() else []
        raise unknown(Text("rig", "banco"), name, beside or built_in)
    else:
        file, text = str(folder / name), read_text(folder / name, LARGEST_RIG)
        if file.lower().endswith(".banco"):
            raise InputError(Mistake(NOT_A_RIG, file))
    given, stations = dict(options), {}
    for station, line in stations_named(text).items():
        with located(file, line):
            stations[station] = _named_station(station, Path(file).parent)
    for option, station in options.items():
        if option.lower().rpartition(".")[2] == STATION:
            found = _named_station(station, folder)
            # Its whole path tells it from a station of the same name beside the rig file.
            whole = found.file if found.file in built_in_stations() else Path(found.file).absolute()
            given[option], stations[str(whole)] = str(whole), found
    return Source(file=file, text=text, options=given, stations=stations)


def names_a_station(name: str, folder: Path = Path()) -> bool:
    """Where a rig is wanted, a station stands for its ACEI desk, with no pins."""
    if name.lower() in built_in_rigs():
        return False
    if os.path.isfile(folder / name):  # noqa: PTH113 - unlike Path.is_file, it never raises
        return bool(_ONLY_IN_STATIONS.search(read_text(folder / name, LARGEST_RIG)))
    return name.lower() in built_in_stations()


def find_station(name: str, folder: Path = Path()) -> StationText:
    """A built-in station, or a station file found from `folder`."""
    if name.lower() not in built_in_stations() and not _is_bare(name, folder):
        return StationText(str(folder / name), read_text(folder / name, LARGEST_RIG))
    if name.lower() not in built_in_stations() and (folder / f"{name}.toml").is_file():
        raise unknown(Text("station", "stazione"), name, [f"{name}.toml"])
    return built_in_station(name)


def about_file(mistake: Mistake) -> Text:
    """A file that cannot be opened is the mistake of the line that names it."""
    about = Text("{file}: {why}", "{file}: {why}").fill(file=mistake.file, why=mistake.text)
    return about if mistake.file else mistake.text


def _named_station(name: str, folder: Path) -> StationText:
    try:
        return find_station(name, folder)
    except InputError as error:
        raise InputError(*(m if m.line else about_file(m) for m in error.mistakes)) from None


def _is_bare(name: str, folder: Path) -> bool:
    """It looks like a built-in name, and no file has it."""
    return name.replace("-", "").isalnum() and len(name) < 80 and not (folder / name).is_file()
