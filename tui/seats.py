"""The options that the commands which open a panel, or join one, have in common."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from logic.text import Text
from panel.files import load_rig
from panel.happening import INSTRUCTOR
from tui.commands import Options

if TYPE_CHECKING:
    from panel.service.assembly import Plan


def panel_options(options: Options) -> None:
    options.rig()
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


def plan_from(arguments: Namespace) -> Plan:
    from panel.service.assembly import Plan

    rig = load_rig(arguments.rig)
    return Plan(rig, arguments.data, arguments.pins, arguments.group, new_shift=arguments.new_shift)
