"""The real processes: how they start, and each way in which they end."""

import json
import os
import select
import signal
import socket
import time

import pytest

from panel.record.stored import list_shifts
from tests.panel.service.support import DEADLINE_S, needs_sockets, started, until

pytestmark = needs_sockets
SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP"]
ON_SCREEN = "Belvedere"


@pytest.mark.parametrize("name", SIGNALS)
def test_a_signal_ends_serve_cleanly_and_it_never_loaded_textual(tmp_path, cli, name):
    with started(tmp_path, "serve") as serve:
        serve.shows("Ready")
        assert cli("do", "--data", serve.data, "expect b.blue on")[0] == 0
        serve.process.send_signal(getattr(signal, name))
        assert serve.status() == 0
        assert serve.closed_pins() == {"lit": [], "textual": False}
        assert not (serve.data / "banco.sock").exists()


@pytest.mark.parametrize(
    ("name", "pins"), [*((name, "mock") for name in SIGNALS), ("SIGHUP", "gpio")]
)
def test_a_signal_ends_run_cleanly(tmp_path, name, pins):
    with started(tmp_path, "run", "--pins", pins, terminal=True) as run:
        run.shows(ON_SCREEN)
        run.process.send_signal(getattr(signal, name))
        assert run.status() == 0
        assert run.closed_pins()["lit"] == []
        run.shows("\x1b[?1049l")  # the terminal has its own screen back


def test_a_signal_before_the_mirror_is_up_ends_run_cleanly(tmp_path):
    with started(tmp_path, "run", terminal=True) as run:
        until((run.data / "banco.sock").exists, "the panel is opening")
        run.process.terminate()
        assert run.status() == 0
        assert run.closed_pins()["lit"] == []


@pytest.mark.parametrize("pins", ["mock", "gpio"])
def test_run_with_no_terminal_says_so_and_begins_no_shift(tmp_path, pins):
    with started(tmp_path, "run", "--pins", pins) as run:
        assert run.status() == 2
        run.shows("needs a terminal")
        assert run.closed_pins()["lit"] == []
        assert list_shifts(run.data) == []


def test_a_back_end_that_fails_is_reported_before_the_lack_of_a_terminal(tmp_path):
    (tmp_path / "RPi.py").write_text("raise ImportError")  # so that it fails on a Pi too
    with started(tmp_path, "run", "--pins", "rpigpio", PYTHONPATH=str(tmp_path)) as run:
        assert run.status() == 2
        run.shows("rpigpio")
        assert b"terminal" not in run.screen
        assert b"Traceback" not in run.screen


def test_run_exits_when_its_terminal_goes_away_with_no_signal(tmp_path):
    with started(tmp_path, "run", terminal=True) as run:
        run.shows(ON_SCREEN)
        run.unplug()
        assert run.status() == 0
        assert run.closed_pins()["lit"] == []


@pytest.mark.parametrize("words", [["serve"], ["run"], ["run", "--pins", "gpio"]], ids=" ".join)
def test_an_exception_in_the_loop_turns_the_lamps_off_and_gives_status_3(tmp_path, words):
    with started(tmp_path, *words, terminal=True) as banco:
        banco.shows(ON_SCREEN if "run" in words else "Ready")
        (tmp_path / "fail").touch()
        assert banco.status() == 3
        banco.shows("the panel has stopped, with its outputs off: OSError: the chip is gone")
        assert banco.closed_pins()["lit"] == []


def test_on_real_pins_the_panel_is_a_process_that_does_not_outlive_its_mirror(tmp_path, cli):
    with started(tmp_path, "run", "--pins", "gpio", terminal=True) as run:
        run.shows(ON_SCREEN)
        assert run.pins_owner() != run.process.pid
        assert cli("do", "--data", run.data, "expect b.blue on")[0] == 0
        run.process.kill()
        assert run.closed_pins() == {"lit": [], "textual": False}
        until(lambda: not (run.data / "banco.sock").exists(), "its socket is gone")


def test_run_warns_of_the_outputs_when_its_panel_is_killed(tmp_path):
    with started(tmp_path, "run", "--pins", "gpio", terminal=True) as run:
        run.shows(ON_SCREEN)
        os.kill(run.pins_owner(), signal.SIGKILL)
        assert run.status() == 3
        run.shows("may have left outputs on")


def test_an_attached_mirror_waits_for_a_killed_panel_to_come_back(tmp_path, cli):
    with started(tmp_path, "serve") as first:
        first.shows("Ready")
        with started(tmp_path, "attach", "--seat", "b", terminal=True) as mirror:
            mirror.shows(ON_SCREEN)
            first.process.kill()
            mirror.shows("reconnecting")
            assert (first.data / "banco.sock").exists()  # stale
            with started(tmp_path, "serve") as second:
                second.shows("Ready")
                assert cli("do", "--data", second.data, "train 4711 shunt")[0] == 0
                mirror.shows("4711")
            mirror.process.terminate()
            assert mirror.status() == 0


def test_systemd_hears_of_readiness_and_is_fed_only_while_the_loop_turns(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sd")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(address := str(folder / "n"))
        systemd.settimeout(DEADLINE_S)
        with started(folder, "serve", NOTIFY_SOCKET=address, WATCHDOG_USEC="100000") as serve:
            assert systemd.recv(99) == b"READY=1"
            assert (serve.data / "banco.sock").exists()
            assert systemd.recv(99) == b"WATCHDOG=1"

            (folder / "hang").touch()
            until((folder / "hung").exists, "the scan hangs")
            waiting(systemd)
            time.sleep(1.2)  # to show that nothing comes: it would have been fed 6 times
            assert len(waiting(systemd)) <= 2  # for the scans just before

            (folder / "hang").unlink()
            assert systemd.recv(99) == b"WATCHDOG=1"
            serve.process.terminate()
            until(lambda: b"STOPPING=1" in waiting(systemd), "it says that it stops")


def waiting(line):
    heard = []
    while select.select([line], [], [], 0)[0]:
        heard.append(line.recv(99))
    return heard


def test_a_program_can_take_a_drills_result_while_the_trainee_has_the_screen(tmp_path):
    with (
        (tmp_path / "result.json").open("w") as report,
        started(tmp_path, "drill", "deac/1", "--json", terminal=True, report=report) as drill,
    ):
        drill.shows(ON_SCREEN)
        drill.type(b"\x11")  # Ctrl+Q
        assert drill.status() == 1
    result = json.loads((tmp_path / "result.json").read_text())
    assert (result["ok"], result["ending"], result["trainee"]) == (False, "left", None)
