"""No signal that can be caught leaves a load on, and no terminal keeps the process alive."""

import os
import signal
from pathlib import Path

import pytest

from panel.record.stored import read_shift
from tests.panel.record.shifts import record
from tests.panel.service.support import needs_sockets, started, until

pytestmark = needs_sockets
ON_SCREEN = "Belvedere"
COIL = "[key-release]\n[pins]\nblue = 26\nlock = { pin = 12, max_on_s = 1 }"


def is_stopped(pid):
    return os.waitid(os.P_PID, pid, os.WSTOPPED | os.WNOHANG) is not None


@pytest.mark.parametrize("name", ["SIGQUIT", "SIGABRT", "SIGUSR1", "SIGALRM", "SIGXCPU"])
def test_a_signal_that_would_end_it_turns_the_outputs_off(tmp_path, name):
    with started(tmp_path, "serve") as serve:
        serve.shows("Ready")
        assert serve.lit()
        serve.process.send_signal(getattr(signal, name))
        assert (serve.status(), serve.closed_pins()["lit"]) == (0, [])


def test_the_watchdogs_signal_turns_them_off_though_the_scan_has_hung(tmp_path):
    with started(tmp_path, "serve") as serve:
        serve.shows("Ready")
        (tmp_path / "hang").touch()
        until((tmp_path / "hung").exists, "the scan hangs")
        serve.process.send_signal(signal.SIGABRT)
        assert (serve.status(), serve.closed_pins()["lit"]) == (3, [])
        serve.shows("the scan has hung")


@pytest.mark.parametrize("name", ["SIGTSTP", "SIGTTIN", "SIGTTOU"])
def test_a_stopped_panel_is_dark_and_a_coil_that_ran_out_stays_off(tmp_path, cli, name):
    Path(rig := tmp_path / "coil.toml").write_text(COIL)
    with started(tmp_path, "serve", rig) as serve:
        serve.shows("Ready: coil on")  # a rig with no name goes by its file's
        assert cli("do", "--data", serve.data, "set consent on", "set cover open")[0] == 0
        serve.process.send_signal(getattr(signal, name))
        until(lambda: is_stopped(serve.process.pid), "it has stopped")
        assert serve.lit() == []
        serve.process.send_signal(signal.SIGCONT)
        until(lambda: serve.lit() == ["GPIO26"], "the blue signal alone is lit again")


@pytest.mark.parametrize("name", ["SIGTSTP", "SIGTTOU"])
@pytest.mark.parametrize("command", ["run", "demo --pins gpio", "replay --pins gpio"])
def test_so_is_a_stopped_mirror_that_holds_the_pins(tmp_path, command, name):
    record(tmp_path / "data", "wait 1m")
    with started(tmp_path, *command.split(), terminal=True) as banco:
        banco.shows(ON_SCREEN)
        assert banco.lit()
        banco.process.send_signal(getattr(signal, name))
        until(lambda: is_stopped(banco.process.pid), "it has stopped")
        assert banco.lit() == []
        banco.process.send_signal(signal.SIGCONT)
        until(banco.lit, "the lamps are lit again")
        banco.process.send_signal(signal.SIGQUIT)
        assert (banco.status(), banco.closed_pins()["lit"]) == (0, [])


@pytest.mark.parametrize("stalled", [False, True])
def test_a_drill_whose_terminal_is_closed_ends_and_is_graded(tmp_path, stalled):
    with started(tmp_path, "drill", "deac/18", "--exam", terminal=True) as drill:
        drill.shows(ON_SCREEN)
        if stalled:  # so that it is closed in the middle of a repaint
            drill.stall()
        drill.unplug()
        assert (drill.status(), drill.closed_pins()["lit"]) == (1, [])
    with read_shift(tmp_path / "data") as shift:
        assert (shift.result["passed"], shift.result["ending"]) == (False, "left")


@pytest.mark.parametrize("command", ["run", "serve"])
def test_a_stalled_terminal_ends_nothing_and_blocks_no_sigterm(tmp_path, cli, command):
    with started(tmp_path, command, terminal=True) as banco:
        banco.shows(ON_SCREEN if command == "run" else "Ready")
        banco.stall()
        # Each of these changes the mirror's screen, or gives `serve` a trouble to print.
        assert cli("do", "--data", banco.data, "speed 60", "pin 23 low", "wait 3s")[0] == 0
        assert banco.process.poll() is None
        banco.process.terminate()
        assert (banco.status(), banco.closed_pins()["lit"]) == (0, [])
