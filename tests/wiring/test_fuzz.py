"""Whatever a file holds, the answer is a result or an InputError that can be shown."""

import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from logic.language.errors import InputError
from panel.script.files import load_rig
from panel.script.parser import USAGE, Parser
from panel.script.script_file import parse_script
from panel.script.words import Word, quoted, split
from panel.training.drills.reader import Playbook
from panel.training.drills.sections import HEADINGS
from tests.panel.training.drills.sample import PLAIN
from tests.support.script_files import read_script
from wiring.model import Source
from wiring.reader import read_rig

ROUNDS = 250
RIG = """\
name = "Club"
debounce_ms = 10
[deac]
track = "double"
[key-release]
turns = 12
[pins]
b.t1 = { pin = 17 , seal = 4 }
b.mc = { normal = 22 , consent = { pin = "left:B3" , normally = "closed" } }
crank = { a = 20 , b = 21 , pulses = 24 }
lock = { pin = 12 , ma = 300 , max_on_s = 5 }
mismatch = 18
[legends]
b.t1 = "T1"
[expanders.left]
address = 0x20"""
ODD = [
    *"{}[]=,.#\"'\\“”«\n\t\0\x1b\ud800²٣İ",
    *["", '""', '"""', "{}", "[]", "[[", "{x}", "{0}", '"{pin}"', '"a.b"', '"."', "[/b]", "=="],
    *["-1", "0", "1/0", "1e999", "nan", "true", "9" * 1500, "1979-05-27", "07:32:00", "0,5"],
]
RIG_WORDS = [*RIG.split(), "pins", "[expanders]", "expanders", "deac", "pins.b", "[pins.b]", *ODD]


def mutated(rng, text, words):
    lines = [line.split(" ") for line in text.split("\n")]
    for _ in range(rng.randint(1, 4)):
        line = rng.choice(lines)
        at = rng.randrange(len(line) + 1)
        line[at : at + rng.randint(0, 1)] = [rng.choice(words)]
        if rng.random() < 0.2:
            lines.insert(rng.randrange(len(lines)), list(line))
    return "\n".join(rng.choice([" ", " ", ""]).join(line) for line in lines)


def is_usable(read, *arguments):
    try:
        read(*arguments)
    except InputError as error:
        mistakes = error.mistakes
    else:
        return True
    assert mistakes
    for said in (mistake.say(language) for mistake in mistakes for language in ("en", "it")):
        assert said.encode()
        assert not set(said) & set("\x1b\0\n")
    return False


def read_text_as_rig(text):
    return read_rig(Source.model_construct(file="rig.toml", text=text, options={}))


def test_damaged_rig_files():
    rng = random.Random(1)
    usable = [is_usable(read_text_as_rig, mutated(rng, RIG, RIG_WORDS)) for _ in range(ROUNDS)]
    assert set(usable) == {True, False}


def test_damaged_steps():
    rng, rig = random.Random(2), load_rig("desk")
    engine, parser = rig.engine, Parser(rig)
    steps = [
        *("set b.mc consent", "turn crank cw 1/2", "train 1 depart axles=4 by-order", "wait 3 m"),
        *("expect no breach tail-check", "expect pin 9 high", "reseal b.t1 12", "speed 2"),
        *(f"do {action} a" for action in engine.actions),
    ]
    words = [*USAGE, *engine.items, *engine.faults, *" ".join(steps).split(), "key=t1", *ODD]
    lines = (mutated(rng, rng.choice(steps), words) for _ in range(ROUNDS * 5))
    assert {is_usable(parser.parse_line, line) for line in lines} == {True, False}


def test_damaged_rig_steps(tmp_path):
    rng = random.Random(3)
    words = ["rig", "track=single", "b-kind=block-post", "turns=0", "seed=x", "..", *ODD]
    scripts = (mutated(rng, "rig desk seed=1", words) + "\nwait 1s" for _ in range(ROUNDS))
    assert {is_usable(parse_script, text, "a.banco", tmp_path) for text in scripts} == {True, False}


DRILL = f"""{PLAIN}pick n 1..9
pick f miscount none
when did offer and no did arrive
  if $f is not none
    en Train $n
    it Treno $n
  else
    arm $f
  end
hint a.mr request
  en Now
  it Ora
  set b.mc consent"""
DEMO = "rig deac\ntitle\nen A\nit B\nscene\nen C\nit D\nfault counter\nuntil b.blue off"


def read_staged(path):
    book = Playbook(path)
    return book.demo() if book.is_demo else list(map(book.drill, book.picks.covering_seeds()))


@pytest.mark.parametrize("sample", [DRILL, DEMO], ids=["drill", "demo"])
def test_damaged_drills_and_demos(tmp_path, sample):
    rng, path, usable = random.Random(4), tmp_path / "own.banco", set()
    words = [*HEADINGS, *sample.split(), *ODD, "$", "$$", "$x", "..", "9..1", "a=b"]
    for _ in range(ROUNDS // 2):
        lines = sample.split("\n")
        at = rng.randrange(len(lines))
        lines[at] = mutated(rng, lines[at], words) if rng.random() < 0.8 else ""
        if rng.random() < 0.3:
            lines.insert(rng.randrange(len(lines)), rng.choice(lines))
        path.write_bytes("\n".join(lines).encode(errors="surrogatepass"))
        usable.add(is_usable(read_staged, path))
    assert usable == {True, False}


@given(st.binary(max_size=60))
def test_any_bytes(tmp_path_factory, data):
    path = Path(tmp_path_factory.getbasetemp(), "fuzzed.toml")
    path.write_bytes(data)
    assert not is_usable(load_rig, str(path))
    assert not is_usable(read_script, path)
    assert not is_usable(read_staged, path)


@given(st.text(st.sampled_from("a =#\"'“”„‘«\\è"), max_size=8))
def test_any_text_survives_being_quoted(text):
    assert split(f"{quoted(text)} note={quoted(text)}") == [Word(text), Word(text, "note")]


def test_damaged_mqtt_tables():
    tables = (
        '[mqtt]\nchannel = "/trains/"\n[mqtt.subscribe]\nroute = { turnout = "1" }\n'
        '[mqtt.publish]\nb.home-signal = { mast = 12 , clear = "Approach" , offline = "Stop" }'
    )
    words = [*tables.split(), "publish", "[mqtt.publish.b]", "topic", "mismatch", "crank", *ODD]
    texts = (mutated(random.Random(seed), tables, words) for seed in range(ROUNDS))
    files = (f"[deac]\n[key-release]\n{text}".encode(errors="replace").decode() for text in texts)
    assert {is_usable(read_rig, Source(file="x", text=text)) for text in files} == {True, False}
