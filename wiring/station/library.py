"""The stations that a rig may name, and building an installation for the one that it does name."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from frozendict import frozendict

from logic.core.installation import Installation
from logic.language.names import unknown
from logic.language.options import read_options, with_defaults
from logic.language.text import Text
from logic.station.installation import STATION, StationInstallation


@cache
def built_in_stations() -> dict[str, str]:
    """The text of each, by name."""
    folder = files("wiring") / "stations"
    found = sorted((file for file in folder.iterdir() if file.name.endswith(".toml")), key=str)
    return {file.name.removesuffix(".toml"): file.read_text(encoding="utf-8") for file in found}


class StationText(NamedTuple):
    file: str
    text: str


def install(
    kind: type[Installation[Any]],
    options: Mapping[str, object],
    stations: Mapping[str, StationText] = frozendict(),
) -> Installation[Any]:
    """`stations` are those that the rig carries. Any other must be a built-in one."""
    if not issubclass(kind, StationInstallation):
        return kind(options)
    from wiring.station.reader import read_station  # it needs the rig's model, which needs this

    declared = kind.declared_options
    name = with_defaults(declared, read_options(declared, options))[STATION]
    file, text = stations.get(name) or built_in_station(name)
    return kind(options, read_station(text, file))


def built_in_station(name: str) -> StationText:
    if text := built_in_stations().get(name.lower()):
        return StationText(name.lower(), text)
    raise unknown(Text("station", "stazione"), name, built_in_stations())
