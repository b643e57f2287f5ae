"""What the real back ends need of the machine: its board, its libraries and its devices."""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from enum import Enum, auto
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from gpiozero import PinUnknownPi
from gpiozero.pins.local import get_pi_revision

from logic.language.errors import InputError
from logic.language.text import Text
from panel.pins import failures, installing

DEVICES = Path("/dev")
EXTRAS = {"gpiod": "gpiod", "lgpio": "lgpio", "RPi.GPIO": "rpigpio", "smbus2": "i2c"}
BCM2712 = 4  # in a revision code's processor field: the Pi 5, the Pi 500 and the CM5


class Board(Enum):
    NOT_A_PI = auto()
    BEFORE_PI_5 = auto()
    PI_5 = auto()  # or later


def board() -> Board:
    try:
        revision = get_pi_revision()
    except (PinUnknownPi, OSError, ValueError):
        return Board.NOT_A_PI
    return Board.PI_5 if revision >> 12 & 0xF >= BCM2712 else Board.BEFORE_PI_5


def has(library: str) -> bool:
    """Whether a library is installed. It is not imported, since RPi.GPIO raises off a Pi."""
    package = library.partition(".")[0]
    return bool(sys.modules.get(package) or find_spec(package))


def has_gpiod() -> bool:
    """Version 2. Bookworm's own package is version 1, with another interface by the same name."""
    try:
        return hasattr(import_module("gpiod"), "request_lines")
    except (ImportError, OSError):
        return False


def not_installed(library: str) -> Text:
    return failures.NO_LIBRARY.fill(library=library, remedy=installing.remedy(library))


def load(library: str) -> Any:
    """Import one of the optional libraries."""
    try:
        with _room_for_lgpio():  # always, since RPi.GPIO may be rpi-lgpio, which imports lgpio
            module = import_module(library)
    except ModuleNotFoundError:
        raise InputError(not_installed(library)) from None
    except (ImportError, OSError, RuntimeError) as error:
        raise InputError(failures.LIBRARY_FAILED.fill(library=library, why=error)) from None
    if library == "lgpio" and not hasattr(module, "gpiochip_open"):
        raise InputError(
            failures.EMPTY_LGPIO.fill(
                uninstall=installing.removal(library), remedy=installing.remedy(library)
            )
        )
    return module


@contextmanager
def _room_for_lgpio() -> Iterator[None]:
    """Importing lgpio changes to the folder $LG_WD and makes a pipe, so lend it a scratch one."""
    with ExitStack() as stack:
        try:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="banco-"))
        except OSError:
            raise InputError(failures.NO_SCRATCH) from None
        with suppress(OSError):  # we may have been started in a folder that is gone
            stack.callback(_return_to, Path.cwd())
        if "LG_WD" in os.environ:
            stack.callback(os.environ.update, LG_WD=os.environ["LG_WD"])
        else:
            stack.callback(os.environ.pop, "LG_WD")
        os.environ["LG_WD"] = folder
        yield


def _return_to(folder: Path) -> None:
    with suppress(PermissionError):  # as under `sudo -u`, from someone else's home
        os.chdir(folder)


def require_access(device: Path, group: str) -> None:
    if not os.access(device, os.R_OK | os.W_OK):
        raise InputError(failures.NO_PERMISSION.fill(device=device, group=group))
