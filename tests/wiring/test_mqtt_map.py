"""The `[mqtt]` tables of a rig file."""

import pytest

from logic.language.errors import InputError
from wiring.model import Source
from wiring.reader import read_rig

OUT, IN = "[mqtt.publish]\n", "[mqtt.subscribe]\n"


def read(text, **options):
    text = f"[deac]\n[key-release]\n{text}"
    return read_rig(Source(file="rig.toml", text=text, options=options)).mqtt


@pytest.mark.parametrize(
    ("line", "topic", "payloads", "offline"),
    [
        ("B.Blue = { Light = 'Blu' }", "track/light/Blu", "OFF|ON", "OFF"),
        ("b.blue.sensor = 7", "track/sensor/7", "INACTIVE|ACTIVE", ""),
        ("indicator.turnout = 1", "track/turnout/1", "CLOSED|INCONSISTENT|THROWN", "UNKNOWN"),
        ("home-signal = { topic = 'x', stop = 0, clear = 1 }", "x", "0|1", "0"),
        ("b.mc = { topic = 'x', offline = '?' }", "x", "normal|consent|blocked", "?"),
        (
            "home-signal = { mast = 3, clear = 'Approach; Lit; Unheld' }",
            "track/signalmast/3",
            "Stop; Lit; Unheld|Approach; Lit; Unheld",
            "Stop; Lit; Unheld",
        ),
    ],
)
def test_topics_and_payloads_are_jmris_unless_they_are_given(line, topic, payloads, offline):
    (mapped,) = read(OUT + line).publish.values()
    assert (mapped.topic, mapped.offline, mapped.line) == (topic, offline, 4)
    assert list(mapped.payloads.values()) == payloads.split("|")


def test_the_channel_and_the_folders_are_settings():
    text = "[mqtt]\nchannel = '/trains/'\nlight = 'luci/'\n[mqtt.publish.b.blue]\nlight = 1\n"
    mqtt = read(text + IN + "route.turnout = 2\ncover.topic = 'own'")
    topics = [mapped.topic for mapped in (mqtt.publish | mqtt.subscribe).values()]
    assert topics == ["/trains/luci/1", "/trains/track/turnout/2", "own"]


def test_an_item_that_an_option_takes_away_is_not_mapped():
    text = f"[deac]\ntrack = 'single'\n{OUT}a.white.light = 1"
    source = Source(file="rig.toml", text=text)
    assert list(read_rig(source).mqtt.publish) == ["deac.a.white"]
    assert not read_rig(source.model_copy(update={"options": {"track": "double"}})).mqtt.publish


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (OUT + "b.bleu = { light = 1 }", "did you mean b.blue"),
        (OUT + "b.blue = { ligth = 1 }", "did you mean light"),
        (OUT + "b.blue = 1", "exactly one of"),
        (OUT + "b.blue = {}", "exactly one of"),
        (OUT + "b.blue = { light = 1, sensor = 1 }", "exactly one of"),
        (OUT + "b.blue = { light = '' }", "empty"),
        (OUT + "b.blue = { light = true }", "a text in quotes"),
        (OUT + 'b.blue = { light = "a\\u0000" }', "printable"),
        (OUT + "b.blue = { light = 'a/#' }", "cannot be a topic"),
        (OUT + "b.blue = { light = 1, on = '' }", "no payload for on"),
        (OUT + "b.mc = { sensor = 1, normal = 'INACTIVE' }", "no payload for consent, blocked"),
        (OUT + "crank = { sensor = 1 }", "no value"),
        (OUT + "mismatch = { light = 1 }", "no value"),
        (OUT + "b.blue.light = 1\na.blue.light = 1", "already the topic of b.blue, on line 4"),
        (OUT + "b.blue = { light = 1 }\nb.blue = { light = 2 }", "already given on line 4"),
        (IN + "b.blue = { light = 1 }", "not a control"),
        (IN + "b.mc = { sensor = 1 }", "no payload"),
        (IN + "route = { turnout = 1, reverse = 'closed' }", "one payload for two"),
        (IN + "route = { turnout = 1, offline = 'x' }", "offline"),
        (OUT + "indicator.turnout = 1\n" + IN + "route.turnout = 1", "topic of indicator"),
        (OUT + "route.turnout = 1\n" + IN + "route = { turnout = 1, normal = 0 }", "both ways"),
        ("[mqtt]\nb.blue = { light = 1 }", "[mqtt.publish]"),
        ("[mqtt]\npublish = 1", "[mqtt.publish]"),
        ("[mqtt]\nchanel = 'a/'", "did you mean channel"),
        ("[mqtt]\nchannel = '+/'", "cannot be a topic"),
        ("[mqtt.pubish]", "did you mean publish"),
    ],
)
def test_a_mistake_is_told_once_at_its_line(text, why):
    with pytest.raises(InputError) as raised:
        read(text)
    (mistake,) = raised.value.mistakes
    assert (mistake.file, mistake.line) == ("rig.toml", 3 + text.count("\n"))
    assert why in mistake.text.en
