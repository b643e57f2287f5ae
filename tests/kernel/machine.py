"""Inside the guest: a Raspberry Pi made of a simulated GPIO chip, and a panel running on it."""

import mmap
import re
import subprocess
import time
from pathlib import Path

from panel.script.reply import Status
from panel.service.client import Client

PI_4, PI_5 = "c03111", "d04170"
DEADLINE_S = 240  # everything is emulated, perhaps on a busy machine
TRACING = Path("/sys/kernel/tracing")


def wait_until(condition, what):
    end = time.monotonic() + DEADLINE_S
    while not condition():
        assert time.monotonic() < end, f"still waiting for {what}"
        time.sleep(0.02)


def be_board(revision):
    fake = Path(f"/dev/shm/cpuinfo-{revision}")
    fake.write_text(f"Hardware\t: BCM2835\nRevision\t: {revision}\n")
    subprocess.run(["mount", "--bind", fake, "/proc/cpuinfo"], check=True)


class Chip:
    """A GPIO chip, seen from the far ends of its wires."""

    def __init__(self, label, lines):
        config = Path("/sys/kernel/config/gpio-sim", label)
        (config / "bank").mkdir(parents=True)
        (config / "bank/label").write_text(label)
        (config / "bank/num_lines").write_text(str(lines))
        (config / "live").write_text("1")
        name = (config / "bank/chip_name").read_text().strip()
        self.device = Path("/dev", name)
        self._lines = Path("/sys/devices/platform", (config / "dev_name").read_text().strip(), name)
        (self.base,) = (
            int((chip / "base").read_text())
            for chip in Path("/sys/class/gpio").glob("gpiochip*")
            if (chip / "label").read_text().strip() == label
        )

    def open(self, *lines):
        self._pull(lines, "pull-up")

    def close(self, *lines):
        self._pull(lines, "pull-down")

    def is_high(self, line):
        return (self._lines / f"sim_gpio{line}/value").read_text().strip() == "1"

    def watch_writes(self):
        """A line that is let go forgets its level, so only the kernel's trace shows the last."""
        (TRACING / "events/gpio/gpio_value/filter").write_text("get == 0")
        (TRACING / "events/gpio/gpio_value/enable").write_text("1")
        (TRACING / "trace").write_text("")

    def writes(self, line):
        """The levels that it has been driven to, without repeats."""
        found = re.findall(rf": {self.base + line} set (\d)", (TRACING / "trace").read_text())
        return [int(level) for n, level in enumerate(found) if n == 0 or level != found[n - 1]]

    def pull_of(self, line):
        return self._lines / f"sim_gpio{line}/pull"

    def _pull(self, lines, pull):
        for line in lines:
            self.pull_of(line).write_text(pull)


def gpio_registers():
    """What RPi.GPIO maps, as 32-bit words. It is plain memory: nothing follows from a write."""
    with Path("/dev/gpiomem").open("w+b") as file:
        file.truncate(4096)
        return memoryview(mmap.mmap(file.fileno(), 4096)).cast("I")


def banco(*words, through=()):
    command = [*through, "banco", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE_S)


class Served:
    """`banco serve`, once it is ready."""

    def __init__(self, rig, backend, data):
        self.data = data
        command = ["banco", "serve", rig, "--pins", backend, "--data", data]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.greeting = self.process.stdout.readline()
        assert self.greeting.startswith("Ready")
        self._client = Client.at(data, "instructor")

    def do(self, *steps):
        """As `banco do`, without the seconds that an emulated Python takes to start."""
        for step in steps:
            reply = self._client.perform(step)
            assert reply.status is Status.DONE, (step, reply)

    def comes_to(self, state):
        wait_until(lambda: self._client.perform(f"expect {state}").status is Status.DONE, state)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self._client.__exit__(*error)
        self.process.terminate()
        self.process.wait(DEADLINE_S)
