"""Run in the guest of `tests/kernel/boot`: `banco serve desk` on gpiod and lgpio, and gpiozero.

Prints one line of JSON. It imports the installed product, and nothing of the benchmarks.
"""

import json
import random
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from itertools import permutations
from pathlib import Path

from machine import PI_5, TRACING, Chip, Served, be_board

from panel.script.files import load_rig

SETTLE_S, IDLE_S, WINDOWS = 0.5, 2, 7
CHANGES, GAP_S = 30, (0.2, 0.3)  # no quicker than a hand
NORMAL, UNIT, COVER, LOCK = 22, 7, 5, 12


def cpu_seconds(pid):
    """Of all its threads, as the scheduler counts it: clock ticks would miss a short scan."""
    threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def idle_percent(pid):
    cpu, began = cpu_seconds(pid), time.monotonic()
    time.sleep(IDLE_S)
    return 100 * (cpu_seconds(pid) - cpu) / (time.monotonic() - began)


def latency_ms(chip, *, closing):
    """From just before the contact moves until its lamp is written, by the kernel's own trace."""
    chip.watch_writes()
    with chip.pull_of(COVER).open("wb", buffering=0) as pull:
        (TRACING / "trace_marker").write_text("edge")
        pull.write(b"pull-down" if closing else b"pull-up")
    time.sleep(random.uniform(*GAP_S))
    trace = (TRACING / "trace").read_text()
    edge = re.search(r"([\d.]+): tracing_mark_write", trace)
    lamp = re.search(rf"([\d.]+): gpio_value: {chip.base + LOCK} set {closing:d}", trace)
    return 1000 * (float(lamp[1]) - float(edge[1])) if lamp else float("inf")


@contextmanager
def alone(process, other):
    other.send_signal(signal.SIGSTOP)
    try:
        time.sleep(SETTLE_S)
        yield process.pid
    finally:
        other.send_signal(signal.SIGCONT)


@contextmanager
def plain_gpiozero(chip, rig, folder):
    def listed(pins, first):
        return ",".join(map(str, sorted((pin.line for pin in pins), key=first.__ne__)))

    command = [
        sys.executable,
        Path(__file__).parent / "peers/buttons.py",
        chip.device.name.removeprefix("gpiochip"),
        listed(rig.inputs, COVER),
        listed(rig.outputs, LOCK),
    ]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline().startswith("Ready")
            yield process
        finally:
            process.terminate()


def desk_at_rest(label):
    chip = Chip(label, 54)
    chip.open(*range(28))
    chip.close(NORMAL, UNIT)
    return chip


def beside_gpiozero(backend, library, chips, rig):
    """Each has a chip of its own. They take turns, so that both meet the same host."""
    figures = [{"idle": [], "ms": []} for _ in chips]
    with (
        tempfile.TemporaryDirectory() as folder,
        Served("desk", backend, Path(folder)) as panel,
        plain_gpiozero(chips[1], rig, folder) as peer,
    ):
        assert f"on {library} pins" in panel.greeting
        panel.do("auto regulator off", "set consent on")
        turns = list(zip(permutations((panel.process, peer)), chips, figures, strict=True))
        for processes, _, its in turns * WINDOWS:
            with alone(*processes) as pid:
                its["idle"].append(idle_percent(pid))
        for processes, chip, its in turns:
            with alone(*processes):
                its["ms"] = [latency_ms(chip, closing=n % 2 == 0) for n in range(CHANGES)]
    return {"ours": figures[0], "theirs": figures[1], "contacts": len(rig.inputs)}


def main():
    random.seed(0)
    be_board(PI_5)
    rig, chips = load_rig("desk"), [desk_at_rest("pinctrl-rp1"), desk_at_rest("peer")]
    backends = {"gpiod": "gpio", "lgpio": "lgpio"}
    print(
        json.dumps({lib: beside_gpiozero(name, lib, chips, rig) for lib, name in backends.items()})
    )


if __name__ == "__main__":
    main()
