"""One module for each subcommand, with its `SUMMARY`, `configure(options)` and `run`."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from logic.language.errors import InputError, Mistake
from logic.language.text import Language, Text
from panel.script.decoding import as_meant


class Options:
    """Declares a subcommand's arguments. Those that several subcommands share have a method."""

    def __init__(self, parser: ArgumentParser, language: Language) -> None:
        self._parser, self._language = parser, language

    def add(self, name: str, about: Text, **settings: Any) -> None:
        self._parser.add_argument(name, help=about.say(self._language), **settings)

    def flag(self, name: str, about: Text) -> None:
        self.add(name, about, action="store_true")

    def rig(self, *, with_options: bool = False) -> None:
        about = Text(
            "a built-in rig or a rig file (default: desk)",
            "un banco predefinito o un file di banco (se omesso: desk)",
        )
        self.add("rig", about, nargs="?", default="desk", metavar="RIG")
        if with_options:
            about = Text("options, as in track=single", "opzioni, come track=single")
            self.add("options", about, nargs="*", metavar="option=value")

    def pins(self) -> None:
        about = Text(
            "the back end; gpio picks the board's (default: the rig file's, or mock)",
            "il back end; gpio sceglie quello della scheda (se omesso: quello del file, o mock)",
        )
        self.add("--pins", about, choices=("mock", "gpio", "lgpio", "rpigpio"), type=str.lower)

    def data(self) -> None:
        about = Text(
            "the folder of the shifts and the socket", "la cartella dei turni e del socket"
        )
        self.add("--data", about, type=_data_folder, default=usual_data(), metavar="DIR")

    def json(self) -> None:
        self.flag("--json", Text("report as JSON", "risponde in JSON"))


def usual_data() -> Path:
    return user_data_path("banco", appauthor=False)


def rig_options(arguments: Namespace) -> dict[str, str]:
    pairs = (as_meant(option).partition("=") for option in arguments.options)
    # With no name before its =, the whole word is reported as the option that is unknown.
    return {key.lower() or sign + value: value for key, sign, value in pairs}


def _data_folder(spelling: str) -> Path:
    if os.path.isfile(spelling):  # noqa: PTH113 - unlike Path.is_file, it never raises
        a_file = Text(
            "this is a file; --data takes a folder", "questo è un file; --data vuole una cartella"
        )
        raise InputError(Mistake(a_file, spelling))
    return Path(spelling).absolute()
