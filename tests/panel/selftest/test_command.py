import json
import os
import signal

import pytest

from banco.cli.commands import selftest as command
from tests.panel.selftest.simulated import SimulatedBuilder

RIG = "[deac]\n[pins]\nb.t1 = 17\nb.tex = 27\nb.blue = 9\n"


@pytest.fixture
def bench(tmp_path, monkeypatch):
    """Mock pins that pass for real ones, with T1 and Tex on each other's pins."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rig.toml").write_text(RIG)
    builder = SimulatedBuilder(RIG, "[deac]\n[pins]\nb.t1 = 27\nb.tex = 17\nb.blue = 9\n")
    builder.pins.backend, builder.stop = "lgpio", None
    monkeypatch.setattr(command, "open_pins", lambda rig, backend: builder.pins)
    return builder


@pytest.fixture
def keyboard(monkeypatch):
    reading, writing = os.pipe()
    monkeypatch.setattr(command, "STDIN", reading)
    with os.fdopen(reading), os.fdopen(writing, "wb", buffering=0) as keys:
        yield keys


def test_mock_pins_are_explained_before_anything_is_asked(cli):
    status, out, err = cli("selftest", "desk")
    assert (status, out) == (2, "")
    assert "--pins gpio" in err


def test_it_ends_with_the_lines_to_change(cli, bench, monkeypatch):
    monkeypatch.setattr(command, "TerminalBuilder", lambda *_: bench)
    status, out, _ = cli("selftest", "rig.toml")
    assert status == 1
    assert "rig.toml:3: b.t1 is swapped: it is on GPIO27 (BOARD13), the pin of b.tex" in out
    assert out.endswith("rig.toml:4\n  - b.tex = 27\n  + b.tex = 17\n")


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_typed_answers_in_italian_with_no_prompt_in_the_json(cli, bench, keyboard, encoding):
    keyboard.write("\r\n\nboh\nSì\nx\nx\n".encode(encoding))
    status, out, err = cli("selftest", "rig.toml", "--json", "--lang", "it")
    report = json.loads(out)
    assert (status, report["problems"], len(report["untried"])) == (0, [], 2)
    assert err.count("Lampeggia?") == 2


def test_the_end_of_the_input_ends_the_test(cli, bench, keyboard):
    keyboard.close()
    status, out, _ = cli("selftest", "rig.toml")
    assert status == 1
    assert "Wires tried: 0 of 3" in out


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGHUP"])
def test_a_signal_with_a_lamp_lit_turns_it_off(cli, bench, keyboard, name):
    written, write = [], bench.pins.write

    def signal_when_lit(pin, level):
        write(pin, level)
        written.append(level)
        if level:
            signal.raise_signal(getattr(signal, name))

    bench.pins.write = signal_when_lit
    keyboard.write(b"\n\n")
    assert cli("selftest", "rig.toml")[0] == 1
    assert written == [True, False]
