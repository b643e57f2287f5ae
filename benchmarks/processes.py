"""Each figure comes from a process of its own, which no earlier row has warmed or swollen."""

from __future__ import annotations

import multiprocessing
import os
import pty
import re
import subprocess
import sys
import termios
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
BANCO = Path(sys.executable).with_name("banco")
MIRROR_SIZE = 40, 120


def apart(job, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(job, *arguments).result()


def memory_mib(pid="self", *, peak=False):
    """Resident, as Linux counts it."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.search(rf"{'VmHWM' if peak else 'VmRSS'}:\s*(\d+)", status)[1]) / 1024


@contextmanager
def running(command, **settings):
    with subprocess.Popen(command, **settings) as process:
        try:
            yield process
            if process.poll() is not None:
                raise RuntimeError(f"{command} ended while it was being measured")
        finally:
            process.terminate()


@contextmanager
def ready(command, **settings):
    """A process, from when it says that its first lamp is lit."""
    with running(command, stdout=subprocess.PIPE, text=True, **settings) as process:
        if not process.stdout.readline().startswith("Ready"):
            raise RuntimeError(f"{command} did not start")
        yield process


@contextmanager
def mirror(data, seat):
    """`banco attach` on a terminal of its own, from when it has drawn the desk."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, MIRROR_SIZE)
    command = [BANCO, "attach", "--data", data, "--seat", seat, "--lang", "en"]
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    with (
        os.fdopen(screen, "rb", buffering=0) as shown,
        ExitStack() as reading,  # until the mirror has drawn its last
        running(command, env=os.environ | {"TERM": "xterm-256color"}, **streams),
    ):
        os.close(terminal)
        drawn = b""
        while "─".encode() not in drawn:  # raises OSError if the mirror has ended
            drawn += shown.read(4096)
        unseen = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
        reading.enter_context(subprocess.Popen(["cat"], stdin=shown, **unseen))
        yield
