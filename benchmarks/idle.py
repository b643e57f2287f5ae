"""On the real lgpio and a simulated kernel chip, beside plain gpiozero. `guest.py` measures."""

from __future__ import annotations

import json
import subprocess
from statistics import median

from benchmarks.processes import PROJECT
from benchmarks.table import Result

SHARE_OF_BUTTONS = 0.5


def idle(folder):
    kernel = PROJECT / "tests/kernel"
    guest = ["env", f"PYTHONPATH={kernel}", "python", "-P", PROJECT / "benchmarks/guest.py"]
    booted = subprocess.run([kernel / "boot", *guest], stdout=subprocess.PIPE, text=True)
    if booted.returncode:
        raise RuntimeError(f"the guest failed:\n{booted.stdout}")
    figures = json.loads(next(line for line in booted.stdout.splitlines() if line[:1] == "{"))
    ours, theirs = figures["ours"], figures["theirs"]
    yield Result(
        "Idle CPU on lgpio, emulated",
        f"{median(ours['idle']):.1f} %",
        f"{figures['contacts']} `Button`s {median(theirs['idle']):.1f} %",
        f"≤ {SHARE_OF_BUTTONS} × gpiozero",
        median(ours["idle"]) <= SHARE_OF_BUTTONS * median(theirs["idle"]),
    )
    yield Result(
        "Contact to lamp on lgpio, emulated: median",
        f"{median(ours['ms']):.1f} ms",
        f"`Button` to `LED` {median(theirs['ms']):.1f} ms",
    )
