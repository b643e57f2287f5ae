"""`banco replay --script` gives a script that passes, and that holds the shift to its lamps."""

import json
import random

import pytest

from logic.catalogue import installations
from logic.procedure.world import Outcome
from panel.record import codec
from panel.script.files import load_rig
from panel.script.writer import as_step
from tests.panel.record.shifts import WORKED, record, running, tamper


@pytest.fixture
def transcribe(tmp_path, cli):
    def run(left_out=0):
        script = tmp_path / "shift one.banco"
        status, report, _ = cli("replay", "--data", tmp_path, "--script", script, "--json")
        assert (status, json.loads(report)["left_out"]) == (0, left_out), script.read_text()
        status, output, errors = cli("test", script)
        assert status == 0, output + errors
        return script.read_text().splitlines()

    return run


def test_it_expects_lamps_refusals_and_breaches(tmp_path, transcribe):
    record(tmp_path, WORKED)
    lines = transcribe()
    assert lines[lines.index("set b.t1 turned") + 1] == "expect refused"
    assert "expect b.blue off" in lines[lines.index("train 2473 depart") :]
    assert {"expect breach deac.tail-check", "expect no breach deac.line-occupied"} <= set(lines)
    assert len([line for line in lines if line.startswith("turn")]) == 2


def test_forced_handles_and_seals(tmp_path, transcribe):
    record(
        tmp_path,
        """
        force b.mc blocked
        set b.mc consent
        force b.mc normal
        force b.t1 turned
        wait 11s
        force b.t1 rest
        force release turned
        force release rest
        set cover open
        press release
        set key hand
        reseal release 7
        unseal release
        expect breach key-left-on
        """,
    )
    assert "expect breach seal.key-left-on" in transcribe()


def test_a_key_taken_at_the_last_moment(tmp_path, transcribe):
    steps = (
        "set cover open\nunseal release\npress release\nwait 4.95s\nset key hand\nexpect key hand"
    )
    record(tmp_path, steps)
    assert "expect refused" not in transcribe()


def test_a_clock_that_was_paused_and_sped_up_and_a_restart(tmp_path, transcribe):
    record(tmp_path, "speed 0\nset route reverse\nwait 1h\nunseal b.t1\nset b.t1 turned")
    record(tmp_path, "speed 60\nwait 1s\nexpect indicator reverse")
    lines = transcribe()
    assert lines[lines.index("expect indicator reverse") - 1] == "wait 3s"
    assert "set b.t1 rest" in lines


def test_peoples_words_stay_words(tmp_path, transcribe):
    rig = load_rig("deac", {"a-name": 'S. "Elia" \\ è'})
    record(tmp_path, 'do note "a ""b"" # “c” d=e"\ndo b.sign-m45', rig, trainee="x\nset b.mc y")
    assert 'do note text="a ""b"" # “c” d=e"' in transcribe()


def test_what_this_engine_does_otherwise_is_a_comment(tmp_path, transcribe):
    record(tmp_path, "set a.mr request")
    red, white = '"deac.a.a1":"red"', '"deac.a.a1":"white"'
    tamper(tmp_path, f"UPDATE facts SET data = replace(data, '{red}', '{white}')")
    assert "# Not so in this version: expect a.a1 white" in transcribe(left_out=1)


@pytest.mark.parametrize("where", ["mine.banco", "no/folder.banco", "shifts/0001.sqlite"])
def test_nothing_else_is_overwritten(tmp_path, cli, where):
    record(tmp_path, "set a.mr request")
    (tmp_path / "mine.rig.toml").write_text("[deac]")
    assert cli("replay", "--data", tmp_path, "--script", tmp_path / where)[0] == 2
    assert (tmp_path / "mine.rig.toml").read_text() == "[deac]"
    assert cli("register", "--data", tmp_path)[0] == 0


def any_step(panel, chance):
    rig, engine = panel.rig, panel.rig.engine
    name = chance.choice(list(engine.controls))
    position = chance.choice(list(engine.controls[name].values))
    cues = [engine.cue(panel.loop.panel.world, post) for post in engine.posts]
    steps = [
        *[f"set {name} {position}"] * 3,
        f"{'force' if name in rig.switches else 'set'} {name} {position}",
        *(as_step(engine, cue.event) for cue in cues if cue),
        *(f"turn {crank} {chance.choice(['cw', 'ccw'])} 0.5" for crank in rig.cranks),
        f"{chance.choice(['fault', 'repair', 'repair'])} {chance.choice(list(engine.faults))}",
        f"train {chance.randint(1, 2)} {chance.choice(list(engine.train_moves))}",
        f"do {chance.choice(list(engine.actions))}",
        f"wait {chance.choice([1, 9, 400, 2990, 11_000])}ms",
        f"speed {chance.choice([0, 1, 1, 5])}",
        f"auto {chance.choice(list(engine.posts))} on",
    ]
    if engine.sealed:
        key = chance.choice(list(engine.sealed))
        steps.append(chance.choice([f"unseal {key}", f"reseal {key} 12", f"do record {key}"]))
    return chance.choice(steps)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", ["desk", *installations()])
def test_any_shift_resumes_and_is_transcribed(tmp_path, transcribe, name, seed):
    chance, rig = random.Random(seed), load_rig(name)
    for _ in range(3):
        with running(tmp_path, rig, seed=seed) as panel:
            assert panel.shift.name == "0001"
            results = []
            panel.loop.panel.listeners.append(lambda record, to=results: to.append(record.result))
            for _ in range(60):
                panel.send(any_step(panel, chance))
        for world in [result.world for result in results if isinstance(result, Outcome)][::10]:
            assert codec.decode(codec.encode(world)) == world
    assert len(transcribe()) > 100
