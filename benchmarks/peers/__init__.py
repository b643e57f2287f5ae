"""The programs that banco is measured beside. Neither imports anything of ours."""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.processes import PROJECT

HERE = Path(__file__).parent
PINNED = HERE / "pinball.txt"
ENVIRONMENT = PROJECT / "build/mpf"


def pinball(folder, job):
    """The command that runs Mission Pinball Framework, which is installed if need be."""
    python, installed = ENVIRONMENT / "bin/python", ENVIRONMENT / PINNED.name
    if not installed.exists() or installed.read_text() != PINNED.read_text():
        subprocess.run([sys.executable, "-m", "venv", "--clear", ENVIRONMENT], check=True)
        install = [python, "-m", "pip", "install", "--quiet", "--requirement", PINNED]
        subprocess.run(install, stdout=sys.stderr, check=True)
        shutil.copy(PINNED, installed)
    return [python, HERE / "pinball.py", folder / "pinball", job]


def pinball_latencies_ms(folder, gaps):
    command = pinball(folder, "latency")
    return json.loads(subprocess.check_output(command, input=json.dumps(gaps), text=True))
