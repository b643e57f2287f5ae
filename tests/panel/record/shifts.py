"""Making shifts for tests, on a virtual clock."""

import shutil
import sqlite3
import time
from concurrent.futures import Future
from contextlib import closing, contextmanager

from panel.pins.mock import MockPins
from panel.record import checksums
from panel.record.facts import Note
from panel.record.shift import open_shift
from panel.record.stored import read_shift
from panel.runtime.scan_loop import ScanLoop
from panel.script.files import load_rig
from panel.script.parser import Parser
from panel.script.reply import Status
from panel.script.script_file import significant
from panel.session.session import Session
from panel.session.virtual_panel import VirtualPanel

PATIENCE_S = 60

# A train is in, and the white lamp has stayed dark.
LOST_AXLE = """
    fault miscount
    set a.mr request
    set b.mc consent
    set a.starter clear
    train 2473 depart
    set b.mc blocked
    set b.home clear
    wait 2m
    train 2473 arrive
    set b.home stop
"""
# A lost axle and its paperwork (26/2000, art. 3.5 b), T1 turned before the tail is checked, and
# then points worked by hand on a recorded authorisation.
WORKED = f"""{LOST_AXLE}\
    press b.t1
    unseal b.t1
    do record b.t1 cause="mancato conteggio di un asse"
    press b.t1
    set b.mc normal
    wait 3m
    reseal b.t1 4127
    do record b.t1 seal=4172
    do correct 2 "il piombo è il N. 4127"
    do record b.t1
    do note "T1 before the tail check"
    fault motor
    set route reverse
    do stop-before-blades
    do authorise train=12
    set cover open
    unseal release
    press release
    set key hand
    set key machine
    set key turned
    turn crank ccw 1
    wait 30s
    do b.sign-m45
"""


class Recorded(VirtualPanel):
    """A virtual panel that belongs to a shift."""

    def __init__(self, rig, shift, automatic=(), contacts=None):
        self.rig, self.seat, self.shift, self.pins = rig, "instructor", shift, MockPins(rig)
        self.loop = ScanLoop(rig, self.pins, shift.world, automatic)
        self.session = Session(self.loop)
        for name, position in (contacts or {}).items():
            self.pins.place(rig.switches[name].contacts, position)
        shift.attach(self.loop)
        self.loop.panel.start()

    @property
    def values(self):
        return self.loop.panel.values

    def play(self, steps):
        """Steps may be refused, but expectations must hold."""
        for _, line in significant(steps):
            reply = self.perform(Parser(self.rig).parse_line(line))
            assert reply.status is not Status.UNMET, (line, reply)

    def durably(self, line):
        answer = Future()
        self.shift.acknowledge(self.send(line).result(), answer.set_result)
        return answer.result(PATIENCE_S)


@contextmanager
def running(data, rig="desk", automatic=(), contacts=None, **how):
    rig = load_rig(str(rig)) if not hasattr(rig, "engine") else rig
    with open_shift(data, rig, **how) as shift:
        panel = Recorded(rig, shift, automatic, contacts)
        try:
            yield panel
        finally:
            panel.close()


def record(data, steps=WORKED, rig="desk", **how):
    with running(data, rig, **how) as panel:
        panel.play(steps)
    return panel


def notes(data, name=None):
    with read_shift(data, name) as shift:
        return [note.text for note in shift.only(Note)]


def until(condition, what):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.002)


def after_a_power_cut(panel, data, copy):
    """The folder as it is while the panel runs, with nothing closed."""
    assert panel.durably("wait 0s").status is Status.DONE
    shutil.copytree(data, copy, ignore=shutil.ignore_patterns("*-shm"))
    return copy


def tamper(data, *statements, unnoticed=True):
    """Change the file. If `unnoticed`, it is as though banco had written it so."""
    if unnoticed:
        statements += tuple(
            f"UPDATE {t} SET checksum = {checksums.of(t)}" for t in checksums.COLUMNS
        )
    with closing(sqlite3.connect(data / "shifts" / "0001.sqlite", isolation_level=None)) as db:
        checksums.enable(db)
        db.executescript(";".join(["DROP TRIGGER IF EXISTS never_edited", *statements]))
