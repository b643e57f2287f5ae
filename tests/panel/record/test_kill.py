"""`banco serve`, killed at random moments, comes back with every step that it acknowledged."""

import multiprocessing
import os
import random
import signal
import threading
from itertools import count

import pytest

from banco.cli.main import main
from logic.language.errors import InputError
from logic.registers.books import Entry
from panel.record.stored import list_shifts, read_shift
from panel.script.reply import Status
from panel.service.client import Client
from tests.panel.record.shifts import until

KILLS = 200 if os.environ.get("CI") else 25
# Each panel is forked from a process that has done the imports, which are most of a start-up.
PRELOADED = ["banco.cli.main", "banco.cli.commands.serve", "panel.service.assembly", "pytest"]


def seat_at(data):
    seats = []

    def seated():
        try:
            seats.append(Client.at(data))
        except InputError:
            return False
        return True

    until(seated, "the panel to start")
    return seats[0]


@pytest.mark.skipif(os.name != "posix", reason="needs fork and Unix sockets")
def test_every_acknowledged_step_outlives_a_kill(tmp_path):
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(PRELOADED)
    chance, numbers, acknowledged = random.Random(4), count(), []
    for kill in range(KILLS):
        panel = processes.Process(target=main, args=(["serve", "deac", "--data", str(tmp_path)],))
        panel.start()
        try:
            if kill % 5 == 0:  # while the file is being made, or the shift resumed
                panel.join(chance.uniform(0, 0.08))
                continue
            with seat_at(tmp_path) as seat:
                # Sealed until the first of these, the key must be found unsealed ever after.
                first = "expect b.t1.seal broken" if acknowledged else "unseal b.t1"
                assert seat.perform(first).status is Status.DONE
                axe = threading.Timer(chance.uniform(0, 0.12), panel.kill)
                for step, number in enumerate(numbers):
                    reply = seat.perform(f"do b.sign-m45 remarks={number}")
                    if reply.status is not Status.DONE:
                        break
                    acknowledged.append(str(number))
                    if step == 0:
                        axe.start()
                axe.join()
        finally:
            panel.kill()
            panel.join()
            assert panel.exitcode == -signal.SIGKILL
    assert [shift.name for shift in list_shifts(tmp_path)] == ["0001"]
    with read_shift(tmp_path) as shift:
        shift.verify()
        entries = list(shift.only(Entry))
    written = [entry.words.it.split()[-1] for entry in entries]
    assert set(written) >= set(acknowledged)
    assert written == sorted(set(written), key=int)
    assert [entry.number for entry in entries] == list(range(1, len(entries) + 1))
