"""Choosing a back end, and what is said when it cannot start. tests/kernel has the real ones."""

import errno
import os
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from gpiozero import PinUnknownPi
from gpiozero.pins.mock import MockFactory

from logic.language.errors import InputError
from logic.language.text import Text
from panel.pins import failures, system
from panel.pins.backends import open_pins
from panel.pins.emulated import EmulatedChip
from tests.support.workbench import rig_of, wait_until
from wiring.pins import parse_pin

header = pytest.importorskip("panel.pins.header", reason="needs POSIX", exc_type=ImportError)

PI_1, PI_4, PI_5, PI_500 = 0x0010, 0xC03111, 0xD04170, 0xD04190


class Machine:
    """A Pi 4 with every library but gpiod, until a test takes something away."""

    def __init__(self, monkeypatch, devices):
        self.monkeypatch, self.devices = monkeypatch, devices
        self.revision, self.labels, self.users, self.opened = PI_4, {}, {}, []
        self.expanders = {0x20: EmulatedChip(), 0x21: EmulatedChip()}
        self.lgpio = SimpleNamespace(
            error=type("error", (Exception,), {}),
            gpiochip_open=lambda chip: chip,
            gpiochip_close=lambda handle: None,
            gpio_get_chip_info=lambda chip: [0, 58, f"gpiochip{chip}", self.labels[chip]],
            gpio_get_line_info=lambda chip, line: [0, line, 0, "", self.users.get(line, "")],
        )
        self.install("gpiod", None)
        self.install("lgpio", self.lgpio)
        self.install("RPi", SimpleNamespace())
        self.install("RPi.GPIO", SimpleNamespace())
        self.install("gpiozero.pins.rpigpio", SimpleNamespace(RPiGPIOFactory=MockFactory))
        self.install("smbus2", SimpleNamespace(SMBus=self._bus))
        monkeypatch.setattr(system, "DEVICES", devices)
        monkeypatch.setattr(system, "get_pi_revision", self._revision)
        monkeypatch.setattr(header, "_lgpio_factory", self._factory)
        self.chips({0: "pinctrl-bcm2711"})
        (devices / "gpiomem").touch()
        (devices / "i2c-1").touch()

    def install(self, name, module):
        """None makes the import fail."""
        self.monkeypatch.setitem(sys.modules, name, module)

    def chips(self, labels):
        self.labels |= labels
        for number in labels:
            (self.devices / f"gpiochip{number}").touch()

    def forbid(self, device):
        self.monkeypatch.setattr(os, "access", lambda path, _: Path(path).name != device)

    def _revision(self):
        if self.revision is None:
            raise PinUnknownPi
        return self.revision

    def _factory(self, lgpio, chip):
        self.opened.append(chip)
        return MockFactory()

    def _bus(self, number):
        def chip(address):
            if isinstance(found := self.expanders[address], OSError):
                raise found
            return found

        file = (self.devices / f"i2c-{number}").open("r+b")
        return SimpleNamespace(
            fd=file.fileno(),
            close=file.close,
            read_i2c_block_data=lambda at, *what: chip(at).read_i2c_block_data(at, *what),
            write_byte_data=lambda at, *what: chip(at).write_byte_data(at, *what),
        )


@pytest.fixture
def pi(monkeypatch, tmp_path):
    return Machine(monkeypatch, tmp_path)


def refusal(backend, rig="desk"):
    with pytest.raises(InputError) as caught:
        open_pins(rig_of(rig), backend)
    return str(caught.value)


def chosen(backend):
    with closing(open_pins(rig_of("desk"), backend)) as pins:
        return pins.backend


@pytest.mark.parametrize("revision", [PI_1, PI_4, PI_5, PI_500])
def test_without_gpiod_gpio_means_lgpio_on_every_pi(pi, revision):
    pi.revision = revision
    assert chosen("gpio") == "lgpio"


def gpiod_with(*, interrupts):
    """Enough of gpiod 2 to open pins that all read high."""

    def request_lines(device, config, **_):
        edges = [settings.get("edge_detection") for settings in config.values()]
        if gpiod.line.Edge.BOTH in edges and not interrupts:
            raise OSError(errno.ENXIO, "no interrupt")
        lines = MagicMock()
        lines.__enter__.return_value = lines
        lines.get_values = lambda offsets: [gpiod.line.Value.ACTIVE] * len(offsets)
        lines.wait_edge_events.return_value = False
        return lines

    gpiod = MagicMock(request_lines=request_lines, LineSettings=dict)
    chip = gpiod.Chip.return_value.__enter__.return_value
    chip.get_info.return_value.label = "pinctrl-bcm2711"
    chip.get_line_info.return_value = SimpleNamespace(consumer="", used=False)
    return gpiod


@pytest.mark.parametrize("interrupts", [True, False])
def test_gpio_prefers_gpiod_which_is_polled_if_it_has_no_edges(pi, monkeypatch, interrupts):
    monkeypatch.setattr("gpiozero.pins.local.get_pi_revision", lambda: PI_4)
    pi.install("gpiod", gpiod_with(interrupts=interrupts))
    with closing(open_pins(rig_of("desk"), "gpio")) as pins:
        assert (pins.backend, pins.alarm.hears_edges) == ("gpiod", interrupts)
        assert pins.read(0) == dict.fromkeys(rig_of("desk").inputs, True)
    with closing(open_pins(rig_of("desk"), "lgpio")) as pins:
        assert (pins.backend, pins.alarm.hears_edges) == ("lgpio", False)


def test_the_first_version_of_gpiod_is_passed_over(pi):
    pi.install("gpiod", SimpleNamespace(Chip=None))
    assert chosen("gpio") == "lgpio"


def test_without_lgpio_gpio_means_rpigpio_but_only_before_the_pi_5(pi):
    pi.install("lgpio", None)
    assert chosen("gpio") == "rpigpio"
    pi.revision = PI_5
    assert "lgpio library is not installed" in refusal("gpio")


@pytest.mark.parametrize("revision", [PI_5, PI_500])
def test_rpigpio_is_refused_on_a_pi_5(pi, revision):
    pi.revision = revision
    assert "use --pins lgpio" in refusal("rpigpio")


@pytest.mark.parametrize("backend", ["gpio", "lgpio", "rpigpio"])
def test_another_machine_is_status_2_and_never_mock(pi, cli, backend):
    pi.revision = None
    status, _, errors = cli("run", "--pins", backend)
    assert status == 2
    assert "not a Raspberry Pi" in errors


@pytest.mark.parametrize(
    ("library", "backend", "advice"),
    [
        ("lgpio", "lgpio", "python3-lgpio && /usr/bin/python3 -m venv --system-site-packages"),
        ("RPi.GPIO", "rpigpio", "{pip} install RPi.GPIO"),
        ("smbus2", "gpio", "{pip} install smbus2"),
    ],
)
@pytest.mark.parametrize("pip", ["pipx runpip banco", "'/my banco/python' -m pip"])
def test_a_missing_library_is_named_once_with_a_command_for_this_install(
    pi, library, backend, advice, pip, tmp_path, monkeypatch
):
    (prefix := tmp_path / "banco").mkdir()
    if "pipx" in pip:
        (prefix / "pipx_metadata.json").touch()
    monkeypatch.setattr("sys.prefix", str(prefix))
    monkeypatch.setattr("sys.executable", "/my banco/python")
    pi.install(library, None)
    assert refusal(backend, "expander.toml").count(advice.format(pip=pip)) == 1


def test_the_empty_lgpio_is_told_from_a_missing_one(pi):
    pi.install("lgpio", SimpleNamespace())
    assert "empty placeholder" in refusal("lgpio")


def test_the_chip_is_found_by_its_label(pi):
    pi.chips({0: "gpio-brcmstb", 11: "raspberrypi-exp-gpio", 15: "pinctrl-rp1"})
    (pi.devices / "gpiochip4").symlink_to("gpiochip15")
    chosen("lgpio")
    assert pi.opened == [15]


def test_with_no_such_chip_the_others_are_listed(pi):
    pi.chips({0: "gpio-brcmstb"})
    assert "found: gpio-brcmstb" in refusal("lgpio")


@pytest.mark.parametrize(
    ("device", "backend", "group"),
    [("gpiochip0", "lgpio", "gpio"), ("gpiomem", "rpigpio", "gpio"), ("i2c-1", "lgpio", "i2c")],
)
def test_a_forbidden_device_names_the_group_to_join(pi, device, backend, group):
    pi.forbid(device)
    assert f"{device}; run sudo usermod -aG {group}" in refusal(backend, "expander.toml")


def test_rpigpio_needs_its_device(pi):
    (pi.devices / "gpiomem").unlink()
    assert "gpiomem is missing" in refusal("rpigpio")


def test_pins_in_use_are_named_with_their_holder_before_any_is_claimed(pi):
    pi.users = {7: "spi0 CS1", 8: "spi0 CS0", 2: "not ours"}
    first, second = refusal("lgpio").splitlines()
    assert first.startswith('GPIO7 is held by "spi0 CS1"')
    assert second.startswith('GPIO8 is held by "spi0 CS0"')
    pi.users[17] = "lg"
    assert "already running" in refusal("lgpio")
    assert pi.opened == []


@pytest.mark.parametrize(("why", "said"), [("GPIO busy", "already running"), ("odd", "(odd)")])
def test_lgpios_own_errors_are_explained(pi, monkeypatch, why, said):
    def fail(*_):
        raise pi.lgpio.error(why)

    monkeypatch.setattr(header, "_lgpio_factory", fail)
    assert said in refusal("lgpio")


@pytest.mark.parametrize(
    ("first", "second"), [("rpigpio", "rpigpio"), ("rpigpio", "lgpio"), ("lgpio", "rpigpio")]
)
def test_rpigpio_shares_the_header_with_no_other_panel(pi, first, second):
    with closing(open_pins(rig_of("desk"), first)):
        assert "already running" in refusal(second)
    assert chosen(second) == second


def test_i2c_switched_off(pi):
    (pi.devices / "i2c-1").unlink()
    assert "raspi-config nonint do_i2c 0" in refusal("lgpio", "expander.toml")


def test_every_unusable_expander_is_reported_and_the_header_is_let_go(pi):
    pi.expanders[0x20].connected = False
    pi.expanders[0x21] = OSError(errno.EBUSY, "busy")
    silent, taken = refusal("rpigpio", "expander.toml").splitlines()
    assert "keys does not answer at 0x20" in silent
    assert "kernel driver holds address 0x21" in taken
    assert chosen("rpigpio") == "rpigpio"


def test_expanders_open_beside_the_header(pi):
    with closing(open_pins(rig_of("expander.toml"), "lgpio")) as pins:
        pins.write(parse_pin("lamps:A7"), True)
        pi.expanders[0x20].drive(2, False)
        wait_until(lambda: pins.read(0)[parse_pin("keys:A2")] is False, "the lever")
        wait_until(lambda: pi.expanders[0x21].level(7), "the lamp")


@pytest.mark.parametrize("theirs", [None, "/their/own"])
def test_importing_lgpio_leaves_the_process_as_it_was(monkeypatch, tmp_path, theirs):
    (tmp_path / "lgpio.py").write_text(
        "import os\nos.chdir(os.environ['LG_WD'])\nos.mkfifo('.lgd-nfy0')\ngpiochip_open = None\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "lgpio", None)
    del sys.modules["lgpio"]
    monkeypatch.setenv("LG_WD", theirs) if theirs else monkeypatch.delenv("LG_WD", raising=False)
    monkeypatch.chdir(tmp_path)
    system.load("lgpio")
    assert (Path.cwd(), os.environ.get("LG_WD")) == (tmp_path.resolve(), theirs)
    assert not (tmp_path / ".lgd-nfy0").exists()


def test_with_no_temporary_folder(pi, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(pi.devices / "gone"))
    assert "set TMPDIR" in refusal("lgpio")


def test_the_manual_lists_every_start_up_message():
    manual = (Path(__file__).parents[3] / "docs/builder/building.md").read_text(encoding="utf-8")
    for text in (value for value in vars(failures).values() if isinstance(value, Text)):
        cause = text.en.partition(";")[0]
        assert cause.format_map(Dots()) in manual


class Dots(dict):
    def __missing__(self, _):
        return "…"
