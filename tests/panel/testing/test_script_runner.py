"""Long scripts, and lines that could be misread."""

import json
import sys
import tracemalloc

import pytest

from banco import Bench
from logic.language.errors import InputError
from panel.script import decoding
from panel.script.files import load_rig, read_text
from panel.session.virtual_panel import VirtualPanel
from panel.testing.script_runner import Watcher, run_file
from panel.training.drills.picks import Picks
from tests.panel.record.shifts import record


@pytest.fixture
def script(tmp_path):
    def write(steps):
        (path := tmp_path / "a.banco").write_text(f"rig deac\n{steps}", encoding="utf-8")
        return path

    return write


def test_memory_does_not_grow_with_the_script(script):
    def peak(steps):
        path = script("".join(f"wait {n}ms  # {'x' * 100}\n" for n in range(steps)))
        tracemalloc.start()
        try:
            assert run_file(path) == (None, steps)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(12_000) < peak(3_000) + 500_000


def test_a_mistake_at_the_end_is_found_before_any_step_is_played(script):
    class Strict(Watcher):
        def playing(self, step, steps):
            pytest.fail("a step was played")

    with pytest.raises(InputError, match=r"a\.banco:30002: "):
        run_file(script("wait 1s\n\n# a comment\n" * 10_000 + "wiat 1s"), Strict())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("block", [1, 2, 3, 7])
def test_a_block_may_end_anywhere(tmp_path, monkeypatch, encoding, block):
    monkeypatch.setattr(decoding, "BLOCK", block)
    (path := tmp_path / "a").write_bytes("però\r\n\r\n“è”\rfine".encode(encoding))
    assert read_text(path) == "però\n\n“è”\nfine"


def test_progress_shows_on_a_terminal_only(script, cli, monkeypatch):
    monkeypatch.setattr("banco.cli.progress_line.TERMINAL_S", 0)
    path = script("wait 1s\nwait 2s")
    assert cli("test", path)[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    shown = [line.strip() for line in cli("test", path)[2].split("\r")]
    assert shown == ["checking line 2", "checking line 3", "step 1 of 2", "step 2 of 2", "", ""]


@pytest.mark.parametrize(
    ("duration", "advice"),
    [("1.000h", "as 1h; write that, or 1000h"), ("1,125 s", "as 1,1250s; write that, or 1125s")],
)
def test_a_wait_that_reads_two_ways_is_played_with_a_warning(script, cli, duration, advice):
    path = script(f"wait 0.125s\nwait {duration}\nwait 1.5h # not 1.500h")
    status, out, errors = cli("test", path, "--json")
    assert status == 0
    assert errors == f'{path}:3: warning: "{duration}" reads in two ways, and is taken {advice}\n'
    assert [each["line"] for each in json.loads(out)["scripts"][0]["warnings"]] == [3]
    assert advice in VirtualPanel(load_rig("deac")).send(f"wait {duration}").result().text.en
    with Bench("deac") as bench, pytest.warns(UserWarning, match=advice):
        bench.play(f"wait {duration}")


@pytest.mark.parametrize("span", ["2100…2199", "2100 … 2199", "2100–2199", "2100-2199", "5s…30s"])
def test_a_mistyped_range_is_blamed_on_its_own_line(span):
    with pytest.raises(InputError, match=r"^a\.banco:2: write: pick"):
        Picks([(2, f"pick train {span}"), (9, "train $train offer")], "a.banco")


def test_a_failed_expect_did_says_how_often(script, cli):
    assert (
        "  expected: did deac.offer\n  found:    0 times\n"
        in (cli("test", script("expect did offer"))[1])
    )


def test_a_seal_loop_that_is_cut_twice_is_replayed_as_it_was(tmp_path, cli):
    (rig := tmp_path / "rig.toml").write_text("[deac]\n[pins]\nb.t1 = { pin = 17, seal = 4 }")
    steps = "wait 1234ms\nunseal b.t1\nreseal b.t1 1\nunseal b.t1\nexpect b.t1.seal broken"
    record(tmp_path, steps, rig)
    out = cli("replay", "--data", tmp_path, "--script", tmp_path / "s.banco", "--json")[1]
    assert json.loads(out)["left_out"] == 0
    assert (tmp_path / "s.banco").read_text(encoding="utf-8").count("\nunseal b.t1") == 2
    assert cli("test", tmp_path / "s.banco")[::2] == (0, "")
