"""Panels to test against, in this process and in their own."""

import json
import os
import select
import socket
import subprocess
import sys
import termios
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

import pytest

from panel.script.files import load_rig
from panel.service.assembly import PanelSettings, open_panel
from panel.service.client import Client
from panel.service.remote_link import RemoteLink

DEADLINE_S = 60
needs_sockets = pytest.mark.skipif(not hasattr(socket, "AF_UNIX"), reason="no Unix sockets")


def until(condition, what):
    deadline = time.monotonic() + DEADLINE_S
    while not (met := condition()):
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.01)
    return met


def serving(data, rig="desk", **settings):
    return open_panel(load_rig(rig), PanelSettings(data, **settings))


def attached(data, seat="instructor"):
    connect = partial(Client.at, data, seat)
    return RemoteLink(connect(), connect)


def do(link, step):
    return link.send(step).result(DEADLINE_S)


class Banco:
    """The real command, on the stand-in pins."""

    def __init__(self, folder, process):
        self.folder, self.process, self.data = folder, process, folder / "data"
        self.screen = bytearray()

    def status(self):
        return self.process.wait(DEADLINE_S)

    def shows(self, words):
        until(lambda: words.encode() in self.screen, f"it shows {words!r}")

    def closed_pins(self):
        until((self.folder / "closed").exists, "the pins are closed")
        return json.loads((self.folder / "closed").read_text())

    def lit(self):
        until((self.folder / "lit").exists, "a load is written")
        return json.loads((self.folder / "lit").read_text())

    def pins_owner(self):
        return int((self.folder / "pid").read_text())


@contextmanager
def started(folder, *words, terminal=False, report=None, **environment):
    """Its output gathers in `screen`. `unplug` takes its terminal away.

    A `report` file takes its standard output alone.
    """
    paths = [str(Path(__file__).with_name("stand_in")), os.environ.get("PYTHONPATH")]
    stand_in = {"PYTHONPATH": os.pathsep.join(filter(None, paths)), "RIG_STAND_IN": str(folder)}
    ours, theirs = os.openpty() if terminal else os.pipe()
    process = subprocess.Popen(
        [sys.executable, "-m", "banco", *words, "--data", folder / "data"],
        stdin=theirs if terminal else subprocess.DEVNULL,
        stdout=report or theirs,
        stderr=theirs,
        env=os.environ
        | stand_in
        | {"TERM": "xterm", "COLUMNS": "120", "LINES": "40"}
        | environment,
        start_new_session=True,
    )
    tty = os.dup(theirs) if terminal else None
    os.close(theirs)
    banco, unplugged = Banco(folder, process), threading.Event()

    def gather():
        with suppress(OSError):
            while not unplugged.is_set():
                if select.select([ours], [], [], 0.02)[0]:
                    banco.screen += (heard := os.read(ours, 65536))
                    if not heard:
                        return

    reader = threading.Thread(target=gather)
    reader.start()
    with ExitStack() as cable:
        if terminal:
            cable.callback(os.close, tty)
        cable.callback(os.close, ours)
        cable.callback(reader.join)
        cable.callback(unplugged.set)
        banco.unplug, banco.type = cable.close, partial(os.write, ours)
        banco.stall = lambda: termios.tcflow(tty, termios.TCOOFF)
        try:
            yield banco
        finally:
            process.kill()
            process.wait()
