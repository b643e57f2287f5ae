"""Opening the back end that was asked for. One that cannot start is an error, never mock."""

from __future__ import annotations

from contextlib import ExitStack

from logic.language.errors import InputError, Mistake
from panel.pins import failures, system
from panel.pins.mock import MockPins
from panel.pins.ports import Pins, Port
from panel.pins.system import Board
from wiring.model import Rig

# The libraries that each back end may use, the best first. `gpio` tries gpiod before them.
LIBRARIES = {"gpio": ("lgpio", "RPi.GPIO"), "lgpio": ("lgpio",), "rpigpio": ("RPi.GPIO",)}


def open_pins(rig: Rig, backend: str | None = None) -> Pins:
    """Open the pins with every load off. For `gpio`, their `backend` names the library chosen."""
    backend = backend or rig.backend
    if backend == "mock":
        return MockPins(rig)
    if backend not in LIBRARIES:
        raise InputError(failures.UNKNOWN_BACKEND.fill(name=backend))
    library = _library_for(backend)

    from panel.pins import header, i2c  # these two need Linux

    ports: dict[str, Port] = {}
    with ExitStack() as stack:
        # The header first: a second panel is turned away before it writes to an expander.
        openers = {"gpiod": header.open_gpiod, "lgpio": header.open_lgpio}
        ports[""] = own = openers.get(library, header.open_rpigpio)(rig)
        stack.callback(own.close)
        mistakes: list[Mistake] = []
        for name in rig.expanders:
            try:
                ports[name] = i2c.open_expander(rig, name, own.alarm)
                stack.callback(ports[name].close)
            except InputError as error:
                mistakes += error.mistakes
        if mistakes:
            raise InputError(*dict.fromkeys(mistakes))
        servos = i2c.open_servos(rig) if rig.servos else None
        stack.pop_all()
    return Pins(system.EXTRAS[library], ports, rig, own.alarm, servos)


def _library_for(backend: str) -> str:
    board = system.board()
    usable = [name for name in LIBRARIES[backend] if name == "lgpio" or board is not Board.PI_5]
    if not usable:
        raise InputError(failures.NOT_ON_PI_5)
    if board is Board.NOT_A_PI:
        absent = [] if system.has(usable[0]) else [system.not_installed(usable[0])]
        raise InputError(failures.NOT_A_PI.fill(name=backend), *absent)
    if backend == "gpio" and system.has_gpiod():
        return "gpiod"
    errors = []
    for library in usable:
        try:
            system.load(library)
        except InputError as error:
            errors.append(error)
        else:
            return library
    raise errors[0]
