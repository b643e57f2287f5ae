"""Opening a Pi's own 40-pin header, through libgpiod, lgpio or RPi.GPIO."""

from __future__ import annotations

import errno
import fcntl
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from logic.language.errors import InputError
from logic.language.text import Text
from panel.pins import failures, libgpiod, system
from panel.pins.ports import Header, Levels
from wiring.model import Contact, Rig
from wiring.pins import Pin

# A chip's number changes from one kernel to the next, but its label does not.
HEADER_LABELS = ("pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835")
LGPIO_USER = "lg"  # the kernel's name for any program that holds a line through lgpio
LINE_IN_USE = 1
THE_HEADER = Text("the GPIO header", "il connettore GPIO")


def open_gpiod(rig: Rig) -> Header:
    gpiod = system.load("gpiod")
    with _explained("gpiod"), ExitStack() as stack:
        device = str(_header_chip(partial(_gpiod_label, gpiod)))
        with gpiod.Chip(device) as chip:
            infos = {pin: chip.get_line_info(pin.line) for pin in rig.header_pins}
        _require_free({pin: _user(info.consumer, info.used) for pin, info in infos.items()})
        _hold_registers(stack, fcntl.LOCK_SH)
        return Header(rig, libgpiod.GpiodFactory(gpiod, device), stack.pop_all())


def open_lgpio(rig: Rig) -> Header:
    lgpio = system.load("lgpio")
    with _explained("lgpio"), ExitStack() as stack:
        chip = _number(_header_chip(partial(_lgpio_label, lgpio)))
        with _opened(lgpio, chip) as handle:
            infos = {pin: lgpio.gpio_get_line_info(handle, pin.line) for pin in rig.header_pins}
        _require_free(
            {pin: _user(user, flags & LINE_IN_USE) for pin, (*_, flags, _, user) in infos.items()}
        )
        _hold_registers(stack, fcntl.LOCK_SH)
        return Header(rig, _lgpio_factory(lgpio, chip), stack.pop_all())


def open_rpigpio(rig: Rig) -> Header:
    registers = system.DEVICES / "gpiomem"
    if not registers.exists():
        raise InputError(failures.NO_DEVICE.fill(device=registers))
    system.require_access(registers, "gpio")
    with _explained("RPi.GPIO"), ExitStack() as stack:
        from gpiozero.pins.rpigpio import RPiGPIOFactory

        _hold_registers(stack, fcntl.LOCK_EX)
        return Header(rig, RPiGPIOFactory(), stack.pop_all())


@contextmanager
def _explained(library: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # lgpio.error has no nearer base, and rpi-lgpio raises it too
        if "GPIO busy" in str(error) or getattr(error, "errno", None) == errno.EBUSY:
            raise InputError(failures.ALREADY_RUNNING.fill(what=THE_HEADER)) from None
        raise InputError(failures.LIBRARY_FAILED.fill(library=library, why=error)) from None


def _hold_registers(stack: ExitStack, how: int) -> None:
    """RPi.GPIO goes round the kernel, so only this lock keeps it off a running panel's pins."""
    with suppress(FileNotFoundError, PermissionError):  # then RPi.GPIO cannot run either
        registers = stack.enter_context((system.DEVICES / "gpiomem").open("rb", buffering=0))
        try:
            fcntl.flock(registers, how | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(failures.ALREADY_RUNNING.fill(what=THE_HEADER)) from None


@contextmanager
def _opened(lgpio: Any, chip: int) -> Iterator[int]:
    handle = lgpio.gpiochip_open(chip)
    try:
        yield handle
    finally:
        lgpio.gpiochip_close(handle)


def _number(device: Path) -> int:
    return int(device.name.removeprefix("gpiochip"))


def _lgpio_label(lgpio: Any, device: Path) -> str | None:
    with suppress(lgpio.error), _opened(lgpio, _number(device)) as handle:
        return str(lgpio.gpio_get_chip_info(handle)[-1])
    return None


def _gpiod_label(gpiod: Any, device: Path) -> str | None:
    with suppress(OSError), gpiod.Chip(str(device)) as chip:
        return str(chip.get_info().label)
    return None


def _header_chip(label_of: Callable[[Path], str | None]) -> Path:
    labels, refusals = [], []
    for device in sorted({path.resolve() for path in system.DEVICES.glob("gpiochip[0-9]*")}):
        try:
            system.require_access(device, "gpio")
        except InputError as refusal:
            refusals.append(refusal)
            continue
        if (label := label_of(device)) in HEADER_LABELS:
            return device
        if label is not None:
            labels.append(label)
    if refusals:
        raise refusals[0]
    raise InputError(failures.NO_CHIP.fill(labels=", ".join(labels) or Text("none", "nessuno")))


def _require_free(users: Mapping[Pin, str]) -> None:
    """Asked before any line is claimed, so as to name whoever holds one."""
    for pin, user in users.items():
        if user in (LGPIO_USER, libgpiod.USER):
            raise InputError(failures.ALREADY_RUNNING.fill(what=pin))
    if held := [failures.HELD_BY_DRIVER.fill(pin=p, user=u) for p, u in users.items() if u]:
        raise InputError(*held)


def _user(name: str | None, in_use: bool) -> str:
    return name or ("kernel" if in_use else "")  # SPI and the like give no name


def _lgpio_factory(lgpio: Any, chip: int) -> Any:
    from gpiozero.pins.lgpio import LGPIOFactory, LGPIOPin

    class SteadyPin(LGPIOPin):  # type: ignore[misc]
        """gpiozero's pin drives a new output low first, which blips an active-low load on."""

        def output_with_state(self, state: bool) -> None:
            lgpio.gpio_claim_output(self.factory._handle, self._number, int(state))

    class GroupingFactory(LGPIOFactory):  # type: ignore[misc]
        def claim_inputs(
            self, contacts: Mapping[Pin, Contact], stack: ExitStack
        ) -> Callable[[], Levels]:
            """Read all lines of one pull in one system call, and so a crank's pair together."""
            groups = []
            for pull, flag in (("up", lgpio.SET_PULL_UP), ("down", lgpio.SET_PULL_DOWN)):
                if pins := [pin for pin, contact in contacts.items() if contact.pull == pull]:
                    lgpio.group_claim_input(self._handle, [pin.line for pin in pins], flag)
                    stack.callback(lgpio.group_free, self._handle, pins[0].line)
                    groups.append(pins)

            @lru_cache(maxsize=1)  # at rest, each scan gives the very same levels
            def levels(*words: int) -> Levels:
                return {
                    pin: word >> bit & 1 == 1
                    for pins, word in zip(groups, words, strict=True)
                    for bit, pin in enumerate(pins)
                }

            handle, leaders = self._handle, [pins[0].line for pins in groups]
            return lambda: levels(*[lgpio.group_read(handle, line)[1] for line in leaders])

    factory = GroupingFactory(chip=chip)
    if factory.chip != chip:  # gpiozero 2.0.1, as Raspberry Pi OS has it, ignores the argument
        factory.close()
        too_old = Text("gpiozero is older than 2.0.1.post3", "gpiozero è anteriore a 2.0.1.post3")
        raise InputError(failures.LIBRARY_FAILED.fill(library="lgpio", why=too_old))
    factory.pin_class = SteadyPin
    return factory
