"""What the commands that open a panel, or join one, have in common."""

from __future__ import annotations

from argparse import Namespace
from contextlib import AbstractContextManager

from banco.cli.commands import Options
from logic.language.text import Language, Text
from panel.runtime.step_record import INSTRUCTOR
from panel.service.assembly import PanelSettings
from panel.service.shutdown import stop_on_signals
from panel.session.link import Link
from tui.terminal import show


def panel_options(options: Options) -> None:
    options.rig(with_options=True)
    options.pins()
    options.data()
    about = Text(
        "let this group's members attach too", "consente di collegarsi anche a questo gruppo"
    )
    options.add("--group", about)


def new_shift_option(options: Options) -> None:
    about = Text(
        "start a new shift instead of resuming the last",
        "inizia un turno nuovo invece di riprendere l'ultimo",
    )
    options.flag("--new-shift", about)


def seat_options(options: Options) -> None:
    about = Text(
        "the post to take, such as b or crew (default: instructor)",
        "il posto da occupare, come b o crew (se omesso: instructor)",
    )
    options.add("--seat", about, default=INSTRUCTOR, metavar="POST")
    options.data()


def onlooker_options(options: Options) -> None:
    about = Text(
        "see only what this seat may see, such as b or observer (default: instructor)",
        "mostra solo ciò che vede questo posto, come b o observer (se omesso: instructor)",
    )
    options.add("--seat", about, default=INSTRUCTOR, metavar="SEAT")
    options.data()


def settings_from(arguments: Namespace) -> PanelSettings:
    return PanelSettings(
        arguments.data, arguments.pins, arguments.group, new_shift=arguments.new_shift
    )


def mirror_on(seat: AbstractContextManager[Link], language: Language) -> int:
    """Take a seat and show its mirror. A signal, whenever it comes, ends both in good order."""
    signals: list[None] = []
    interruptible = False

    def note() -> None:
        signals.append(None)
        if interruptible:  # the mirror is loading, and has yet to take the signals over
            raise SystemExit(0)

    with stop_on_signals(note), seat as link:
        interruptible = True
        try:
            return 0 if signals else show(link, language)
        finally:
            interruptible = False
