"""On the real libraries and a simulated kernel chip, beside gpiozero. `guest.py` measures."""

from __future__ import annotations

import json
import subprocess
from statistics import median

from benchmarks.processes import PROJECT
from benchmarks.table import Result

SHARE_OF_BUTTONS = {"gpiod": 0.25, "lgpio": 0.5}


def idle(folder):
    kernel = PROJECT / "tests/kernel"
    guest = ["env", f"PYTHONPATH={kernel}", "python", "-P", PROJECT / "benchmarks/guest.py"]
    booted = subprocess.run([kernel / "boot", *guest], stdout=subprocess.PIPE, text=True)
    if booted.returncode:
        raise RuntimeError(f"the guest failed:\n{booted.stdout}")
    figures = json.loads(next(line for line in booted.stdout.splitlines() if line[:1] == "{"))
    for library, share in SHARE_OF_BUTTONS.items():
        ours, theirs, contacts = (figures[library][key] for key in ("ours", "theirs", "contacts"))
        yield Result(
            f"Idle CPU on {library}, emulated",
            f"{median(ours['idle']):.1f} %",
            f"{contacts} `Button`s {median(theirs['idle']):.1f} %",
            f"≤ {share} × gpiozero",
            median(ours["idle"]) <= share * median(theirs["idle"]),
        )
        yield Result(
            f"Contact to lamp on {library}, emulated: median",
            f"{median(ours['ms']):.1f} ms",
            f"`Button` to `LED` {median(theirs['ms']):.1f} ms",
        )
