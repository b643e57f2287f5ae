"""`banco check` on the tables of a rig with no keyboard. Each | is a new line."""

import json

import pytest

from logic.language.errors import InputError
from tests.panel.table.tables import Table

BUTTON = "[deac]|[buttons.x]|pin = 4|"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (BUTTON + 'closed = ["fault b.tredle"]', 4, "did you mean b.treadle"),
        (BUTTON + 'closed = [|"wait 1s", # "a"|"set b.mc",|]', 6, "set NAME POSITION"),
        (BUTTON + 'closed = ["wait 1s", 3]', 4, "list of up to 20 texts"),
        (BUTTON + 'closed = ["wait 1s"|opened = ["wait 1s"]', 4, ""),
        (BUTTON + 'close = ["wait 1s"]', 4, "did you mean closed"),
        (BUTTON + 'closed = ["press x"]', 4, "belongs in a script"),
        (BUTTON + 'closed = ["wait 1s"]|seat = "c"', 5, "unknown post"),
        (BUTTON + 'closed = ["wait 1s"]|seat = "instuctor"', 5, "did you mean instructor"),
        (BUTTON + 'seat = "b"|closed = ["fault b.treadle"]', 5, "not done from this post"),
        (BUTTON + 'closed = ["drill start deac/99"]', 4, "unknown drill"),
        (BUTTON + 'closed = ["drill start pbi/1"]', 4, "needs [pbi]"),
        (BUTTON + 'closed = ["energise b.mc-lock"]', 4, "has no pin"),
        (BUTTON + 'closed = ["wait 1s"]|fitting = "lever"', 5, "choose from"),
        (BUTTON + 'closed = ["wait 1s"]|[pins]|b.t1 = 4', 6, "used by both x"),
        (BUTTON, 2, "does nothing"),
        ('[deac]|[buttons.x]|closed = ["wait 1s"]', 2, "lacks a pin"),
        ("[deac]|[buttons.t1]|pin = 4", 2, "call the button t1-button"),
        ("[deac]|[buttons.breach]|pin = 4", 2, "already has a meaning"),
        ("[deac]|[buttons.reading]|pin = 4", 2, "already has a meaning"),
        ("[deac]|[buttons]|x = 4", 3, "each button has a table"),
        ("[deac]|[pins]|b.t1-lock = 12", 3, "unknown item"),
        ("[deac]|[pins]|b.home-lock = 4", 3, "is a solenoid"),
        ("[deac]|[traffic]|every_s = 0", 3, "from 10 to 86400"),
        ('[deac]|[traffic]|trains = ["train next ofer"]', 3, "did you mean offer"),
        ("[deac]|[traffic]|trains = []", 3, "trains is empty"),
        ('[deac]|[timetable]|"25:00" = ["wait 1s"]', 3, "is not a time"),
        ('[deac]|[timetable]|"8:00" = "wait 1s"|"08:00" = "wait 1s"', 4, "already given"),
        ('[deac]|[faults]|among = ["treadle"]', 3, "ambiguous fault"),
        ("[deac]|[exhibit]|idle = 60", 3, "did you mean idle_s"),
        ("[deac]|[servos]|b.home = 0", 3, "unknown signal or blades"),
        ("[deac]|[servos]|b.home-signal = 16", 3, "from 0 to 15"),
        ("[deac]|[servos]|b.home-signal = { stop = 1000 }", 3, "lacks a channel"),
        ("[deac]|[servos]|b.home-signal = { channel = 1, clear = 90 }", 3, "500 to 2500"),
        ("[deac]|[servos]|b.home-signal = 1|a.starter-signal = 1", 4, "used by both"),
        ("[deac]|[servos]|b.home-signal = 1|[pins]|b.t1 = 2", 5, "carries I²C"),
    ],
)
def test_one_mistake_gets_one_message_on_its_line(text, line, words, cli, tmp_path):
    (tmp_path / "rig.toml").write_text(text.replace("|", "\n"), encoding="utf-8")
    status, out, _ = cli("check", tmp_path / "rig.toml", "--json")
    (mistake,) = json.loads(out)["mistakes"]
    assert (status, mistake["line"]) == (2, line)
    assert words in mistake["message"]


def test_no_panel_opens_with_a_button_at_an_unknown_seat(tmp_path):
    with pytest.raises(InputError, match=r"rig.toml:5: unknown post"):
        Table(BUTTON.replace("|", "\n") + 'closed = ["wait 1s"]\nseat = "c"', tmp_path)
