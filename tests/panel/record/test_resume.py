"""Which shift a panel takes up, and how it finds it."""

import json
from dataclasses import dataclass

import pytest

from logic.catalogue import installations
from logic.language.errors import InputError
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.record import codec, writer
from panel.record.facts import StepFact
from panel.record.stored import list_shifts, read_shift
from panel.runtime.log import Kind
from panel.script.files import load_rig
from tests.panel.record.shifts import WORKED, after_a_power_cut, notes, record, running, tamper


def told(panel):
    lines = panel.loop.log.lines
    return [(line.clock, line.kind, line.text) for line in lines if "Shift 0" not in line.text.en]


@pytest.mark.parametrize("ending", ["closed", "cut", "cut, with checkpoints"])
def test_a_shift_resumes_as_it_stood(tmp_path, ending, monkeypatch):
    monkeypatch.setattr(writer, "CHECKPOINT_EVERY", 7 if "checkpoints" in ending else 10**6)
    with running(tmp_path / "closed") as before:
        for line in WORKED.strip().splitlines():
            before.durably(line)
        after_a_power_cut(before, tmp_path / "closed", tmp_path / "cut")
    with running(tmp_path / ending.partition(",")[0]) as after:
        assert after.shift.name == "0001"
        assert after.shift.world == before.loop.panel.world
        assert told(after) == told(before)
        after.play("""
            expect key turned
            expect indicator between
            expect no mismatch
            expect breach deac.tail-check
            expect entry resealing
            expect did authorise
            expect no danger
        """)


def test_a_dispaccio_still_counts_once(tmp_path):
    once = "expect entry authorise\nexpect no entry authorise 2 times"
    record(tmp_path, f"do authorise train=2471\n{once}")
    record(tmp_path, once)


def test_dangers_are_still_counted(tmp_path):
    record(tmp_path, "set route reverse\nwait 1s\ndo proceed\nexpect danger")
    record(tmp_path, "expect danger")


def test_handles_moved_meanwhile_are_mismatches(tmp_path):
    record(tmp_path, "set a.mr request\nset b.mc consent")
    with running(tmp_path, contacts={"deac.b.mc": "normal", "deac.b.t1": "turned"}) as panel:
        panel.play("""
            expect mismatch b.mc
            expect b.mc consent
            expect mismatch b.t1
            expect b.t1.seal intact
        """)


def test_a_sprung_key_that_was_held_is_let_go(tmp_path):
    record(tmp_path, "unseal b.t1\nset b.t1 turned")
    for _ in range(2):
        record(
            tmp_path, "expect b.t1 rest\nexpect no mismatch\nwait 1m\nexpect no breach key-left-on"
        )
    assert len(list_shifts(tmp_path)) == 1


def test_time_stands_still_while_the_panel_is_off(tmp_path):
    record(tmp_path, "set route reverse\nwait 2s")  # of a stroke of 3 s
    record(tmp_path, "wait 999ms\nexpect indicator between\nwait 1ms\nexpect indicator reverse")


def test_a_train_goes_on_from_where_it_was(tmp_path):
    before = record(tmp_path, "train 2473 depart by-order\nwait 15s").snapshot()
    after = record(tmp_path, "").snapshot()
    assert (after.time, after.trains) == (15_000, before.trains)


def test_the_numbering_of_entries_goes_on(tmp_path):
    for _ in range(2):
        record(tmp_path, "do authorise train=12")
    with read_shift(tmp_path) as shift:
        numbers = [(entry.number, entry.message_number[:2]) for entry in shift.only(Entry)]
    assert numbers == [(1, "1/"), (2, "1/"), (3, "2/"), (4, "2/")]


@pytest.mark.parametrize(
    ("first", "then", "name"),
    [
        ({}, {}, "0001"),
        ({"trainee": "A", "seed": 5}, {}, "0001"),
        ({"trainee": "A", "seed": 5}, {"trainee": "A", "seed": 5}, "0001"),
        ({}, {"new": True}, "0002"),
        ({"trainee": "A"}, {"trainee": "B"}, "0002"),
        ({"seed": 5}, {"seed": 6}, "0002"),
        ({}, {"rig": "deac"}, "0002"),
        ({"rig": "deac"}, {}, "0002"),
        ({}, {"rig": load_rig("desk", {"turns": "6"})}, "0002"),
        ({}, {"drill": "miscount"}, "0002"),
        ({"drill": "miscount"}, {}, "0002"),
        ({"drill": "miscount"}, {"drill": "miscount"}, "0002"),
    ],
)
def test_what_begins_a_new_shift(tmp_path, first, then, name):
    record(tmp_path, "set a.mr request", **first)
    panel = record(tmp_path, "", **then)
    assert (panel.shift.name, panel.shift.warning) == (name, None)
    assert panel.values["deac.a.mr"] == ("request" if name == "0001" else "normal")


def test_rewiring_keeps_the_shift(tmp_path):
    rig = tmp_path / "rig.toml"
    rig.write_text("[deac]\n[pins]\nb.t1 = 17")
    record(tmp_path, "set a.mr request", rig)
    rig.write_text('name = "Club"\n[deac]\n[pins]\nb.t1 = 18\nb.white = 17')
    record(tmp_path, "expect a.mr request", rig)
    with read_shift(tmp_path, "1") as shift:
        assert shift.rig.name == "Club"


@pytest.mark.parametrize(
    "change",
    [
        "replace(world, 'deac.Section', 'deac.Renamed')",
        """replace(world, '"proved":', '"shown":')""",
        """replace(world, '"b.mc","normal"', '"b.mc","elsewhere"')""",
        "'not JSON'",
    ],
)
def test_a_checkpoint_that_cannot_be_read_gives_way_to_the_events(tmp_path, change):
    before = record(tmp_path)
    tamper(tmp_path, f"UPDATE checkpoints SET world = {change}")
    with read_shift(tmp_path) as shift:
        facts = list(shift.facts())
    assert record(tmp_path, "").shift.world == before.loop.panel.world
    with read_shift(tmp_path) as shift:
        assert list(shift.facts())[: len(facts)] == facts


@pytest.mark.parametrize(
    "change",
    [
        "name = 'deac.gone' WHERE kind = 'fail'",
        """data = replace(data, 'indicator":"between"', 'indicator":"normal"')""",
    ],
)
def test_a_shift_that_this_engine_plays_otherwise_is_left_as_it_is(tmp_path, change):
    record(tmp_path)
    tamper(tmp_path, "DELETE FROM checkpoints", f"UPDATE facts SET {change}")
    panel = record(tmp_path, "")
    assert panel.shift.name == "0002"
    assert "cannot take up shift 0001" in panel.shift.warning.en
    with read_shift(tmp_path, "1") as shift:
        assert "deac.tail-check" in [breach.rule.name for breach in shift.only(Breach)]


def test_a_fact_that_cannot_be_read_is_damage(tmp_path):
    record(tmp_path)
    tamper(tmp_path, "UPDATE facts SET data = '{' WHERE kind = 'act'")
    assert "damaged" in record(tmp_path, "").shift.warning.en


def test_a_file_that_was_set_aside_before_is_not_overwritten(tmp_path):
    (shifts := tmp_path / "shifts").mkdir()
    for junk in (b"first" * 5000, b"second" * 5000):
        (shifts / "0007.sqlite").write_bytes(junk)
        record(tmp_path, "")
        (shifts / "0008.sqlite").unlink()
    kept = {path.read_bytes()[:5] for path in shifts.glob("*.damaged")}
    assert kept == {b"first", b"secon"}


def test_a_shift_from_a_newer_version_is_refused_untouched(tmp_path, cli):
    record(tmp_path)
    tamper(tmp_path, "PRAGMA user_version = 99")
    before = (file := tmp_path / "shifts/0001.sqlite").read_bytes()
    with pytest.raises(InputError, match=r"format 99.*upgrade"):
        record(tmp_path, "")
    for command in ("serve", "register", "replay"):
        status, _, errors = cli(command, "--data", tmp_path)
        assert (status, "newer banco" in errors) == (2, True)
    assert record(tmp_path, "", new=True).shift.name == "0002"
    assert "newer banco" in cli("shifts", "--data", tmp_path)[1]
    assert file.read_bytes() == before


def test_a_shift_is_read_as_it_stood_while_it_is_written(tmp_path):
    with running(tmp_path) as panel:
        panel.durably("do note one")
        with read_shift(tmp_path) as shift:
            facts = shift.facts()
            next(facts)
            panel.durably("do note two")
            assert list(facts)[-1].text == "one"
        assert notes(tmp_path) == ["one", "two"]


def test_each_event_has_its_time_and_seat_and_a_drill_its_result(tmp_path):
    with running(tmp_path, drill="miscount") as panel:
        panel.play("wait 2s")
        panel.seat = "deac.a"
        panel.play("set a.starter clear\nset a.mr request")
        panel.shift.conclude({"passed": False, "marks": [1, 2]})
    with read_shift(tmp_path) as shift:
        refused, done = list(shift.only(StepFact))[-2:]
        assert shift.result == {"passed": False, "marks": [1, 2]}
    assert (refused.time, refused.seat, refused.event.name) == (2000, "deac.a", "deac.a.starter")
    assert refused.refusal.text == next(
        x.text for x in panel.loop.log.lines if x.kind is Kind.REFUSAL
    )
    assert (done.refusal, done.changes["deac.a.a1"]) == (None, "red")


@pytest.mark.parametrize("name", installations())
def test_the_codec_keeps_every_installation(name):
    world = load_rig(name).engine.at_rest(seed=7)
    assert codec.decode(codec.encode(world)) == world


@dataclass
class Stranger:
    built = False

    def __post_init__(self):
        Stranger.built = True


@pytest.mark.parametrize("name", [f"{__name__}:Stranger", "logic.engine:replace", "logic.x:Y"])
def test_the_codec_builds_only_the_engines_own_values(name):
    assert codec.decode(json.dumps([name, {}])) is None
    assert not Stranger.built


def test_nobody_acts_for_a_post_that_was_being_worked_by_hand(tmp_path):
    with running(tmp_path / "data", automatic=["deac.a", "deac.driver"]) as before:
        before.play("set a.mr request\nauto regulator on")
        after_a_power_cut(before, tmp_path / "data", tmp_path / "cut")
    with running(tmp_path / "cut", automatic=["deac.a", "deac.driver"]) as after:
        after.play("wait 1m\nexpect a.mr request")
        assert after.loop.automatic.posts == {"deac.driver", "key-release.regulator"}
