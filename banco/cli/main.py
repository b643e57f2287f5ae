"""The entry point. Each subcommand is a module of `commands`, loaded only when it is used."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules
from typing import NoReturn

from banco.cli import commands
from banco.cli.console import Console, OutputError, language_of_locale
from banco.cli.output import why_not_written
from logic.language.errors import InputError
from logic.language.names import unknown
from logic.language.text import Language, Text, printable
from panel.script.files import built_in_rigs
from panel.script.reply import PanelError
from tui.charset import fitted

ABOUT = Text(
    "A training panel for Italian railway signalling. Never connect it to a working railway.",
    "Un banco didattico di segnalamento ferroviario. Mai collegarlo a un impianto in esercizio.",
)
NO_OUTPUT = Text("standard output: {why}", "standard output: {why}")
DEFAULT = "run"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))  # argparse quotes the user's arguments unescaped

    def format_help(self) -> str:
        return fitted(super().format_help(), sys.stdout)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    console = Console(_language(words), as_json="--json" in words)
    try:
        status = _run(words, console)
    except InputError as error:
        console.mistakes(error.mistakes)
        return 2
    except PanelError as error:
        console.error(error.text)
        return 3
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after `| head`
        return 0
    except OutputError as error:
        console.error(NO_OUTPUT.fill(why=why_not_written(error)))
        return 2
    return status


def _run(words: list[str], console: Console) -> int:
    try:
        arguments = _parse(words, console.language)
    except SystemExit:  # argparse has printed the help, or a mistake
        console.flush()
        raise
    status: int = arguments.command.run(arguments, console)
    console.flush()
    return status


def _language(words: list[str]) -> Language:
    """Read --lang before parsing, since the help and the parser's errors are in that language."""
    spelt = " ".join(words).lower().replace("--lang=", "--lang ")
    if "--lang it" in spelt or "--lang en" in spelt:
        return "it" if "--lang it" in spelt else "en"
    return language_of_locale()


def _parse(words: list[str], language: Language) -> argparse.Namespace:
    names = [module.name for module in iter_modules(commands.__path__)]
    parser = _Parser(prog="banco", description=ABOUT.say(language))
    if words[:1] == ["help"]:
        words = [*words[1:], "--help"] if set(words[1:2]) & set(names) else ["--help"]
    if words[:1] == ["--version"]:
        from importlib.metadata import version

        parser.add_argument("--version", action="version", version=f"banco {version('banco')}")
    elif words[:1] not in (["-h"], ["--help"]):
        words = _with_command(words, names)
        names = words[:1]
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for name in names:
        command = import_module(f"banco.cli.commands.{name}")
        summary = command.SUMMARY.say(language)
        subparser = subparsers.add_parser(
            name, help=summary, description=summary, allow_abbrev=False
        )
        subparser.set_defaults(command=command)
        options = commands.Options(subparser, language)
        command.configure(options)
        options.add(
            "--lang", Text("the language", "la lingua"), choices=("en", "it"), type=str.lower
        )
    return parser.parse_args(words)


def _with_command(words: list[str], names: list[str]) -> list[str]:
    """`banco` and `banco RIG` mean `banco run`."""
    first = words[0] if words else ""
    if first in names:
        return words
    if first.isalpha() and first.lower() not in built_in_rigs() and not os.path.isfile(first):  # noqa: PTH113
        kind = Text("command or rig", "comando o banco")
        raise unknown(kind, first, [*names, *built_in_rigs()], listed_by="banco --help")
    if first.startswith("-") and (late := next((word for word in words if word in names), None)):
        misplaced = Text(
            "options go after the subcommand: banco {command} {option} …",
            "le opzioni vanno dopo il sottocomando: banco {command} {option} …",
        )
        raise InputError(misplaced.fill(command=late, option=first))
    return [DEFAULT, *words]
