"""`python -m benchmarks [ROW…]`: measure, and print the table. The status is 1 after a miss."""

from __future__ import annotations

import argparse
import compileall
import os
import platform
import re
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.bench_speed import against_release, opening
from benchmarks.browser import browser
from benchmarks.circuits import faulty_circuits, whole_circuits
from benchmarks.crank import crank
from benchmarks.day import day
from benchmarks.expanders import expanders
from benchmarks.idle import idle
from benchmarks.latency import contact, settled
from benchmarks.mqtt import mqtt
from benchmarks.processes import PROJECT
from benchmarks.resume import resume
from benchmarks.scaling import scaling, script
from benchmarks.start import start
from benchmarks.stations import stations
from benchmarks.table import Result, markdown, with_results

ROWS = {
    row.__name__: row
    for rows in (
        (contact, settled, expanders, idle, start, crank, scaling, script, day, resume),
        (opening, against_release, mqtt, browser, whole_circuits, faulty_circuits, stations),
    )
    for row in rows
}
PAGE = PROJECT / "docs/tester/benchmarks.md"


def main():
    arguments = _parse()
    # As pip does for an installed product, and has done for the peers.
    for package in ("logic", "wiring", "panel", "tui", "banco"):
        compileall.compile_dir(PROJECT / package, quiet=1)
    load, began = os.getloadavg()[0], time.monotonic()
    results = [result for name in arguments.rows or ROWS for result in _measure(name)]
    report = f"{markdown(results)}\n\n{_machine(load, time.monotonic() - began)}"
    print(report)
    if arguments.docs:
        PAGE.write_text(with_results(PAGE.read_text(encoding="utf-8"), report), encoding="utf-8")
    return int(any(result.met is False for result in results))


def _parse():
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"of: {', '.join(ROWS)}")
    parser.add_argument("--docs", action="store_true", help=f"put the results in {PAGE.name}")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.rows if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]}; choose from: {', '.join(ROWS)}")
    if arguments.docs and arguments.rows:
        parser.error("--docs takes the results of a whole run; name no row")
    if sys.platform != "linux":
        parser.error("the benchmarks need Linux")
    return arguments


def _measure(name):
    print(f"Measuring {name}…", file=sys.stderr)
    (PROJECT / "build").mkdir(exist_ok=True)  # on a disk, as /tmp may not be
    with tempfile.TemporaryDirectory(dir=PROJECT / "build") as folder:
        try:
            return list(ROWS[name](Path(folder)))
        except Exception as error:  # the other rows are still worth having
            print(f"{name}: {type(error).__name__}: {error}", file=sys.stderr)
            return [Result(name, "could not be measured", met=False)]


def _machine(load, seconds):
    named = re.search(r"(?m)^(?:model name|Model)\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}. The load average was {load:.1f} at the start, "
        f"and the run took {seconds:.0f} s."
    )


if __name__ == "__main__":
    sys.exit(main())
