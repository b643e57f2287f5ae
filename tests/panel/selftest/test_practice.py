import json
import os

import pytest

from banco.cli.commands import selftest as command
from panel.script.files import load_rig
from panel.selftest import practice
from panel.selftest.breadboard import Breadboard
from panel.selftest.walk import selftest
from tests.panel.selftest.simulated import SimulatedBuilder
from wiring.edits import edited
from wiring.model import Load


class Learner:
    """Answers truly from what is shown, or says yes to everything."""

    def __init__(self, rig, careless=False):
        self.loads, self.careless = [w for w in rig.wires if isinstance(w.part, Load)], careless

    def show(self, request, sight):
        self.sight = sight

    def tell(self, text):
        pass

    def ask(self, request):
        self.request = request

    def answer(self):
        kind, _, item, role = self.request
        seen = {w: str(n) for n, w in enumerate(self.loads, 1) if self.sight.get(w) == "blinking"}
        if self.careless:
            return "y" if kind == "watch" else ""
        if kind == "dark":
            return " ".join(str(n) for n, wire in enumerate(self.loads, 1) if wire in self.sight)
        if kind == "watch":
            return "y" if any((w.item, w.role) == (item, role) for w in seen) else "n"
        return next(iter(seen.values()), "") if kind == "which" else ""

    def now_ms(self):
        return 0


def practised(name, seed, **manner):
    board = Breadboard(load_rig(name), seed)
    learner = Learner(board.rig, **manner)
    return board, selftest(board.rig, board.pins, practice.Practice(board, learner, learner.show))


@pytest.mark.parametrize("name", ["desk", "table", "pbi"])
def test_true_answers_find_every_mistake_and_nothing_else(name):
    kinds = set()
    for seed in range(8):
        board, report = practised(name, seed)
        assert practice.found(board, report) == [True] * 3, (seed, board.planted, report.problems)
        assert practice.false_alarms(board, report) == []
        kinds |= {mistake.kind for mistake in board.planted}
    assert kinds >= {"dead", "swapped", "inverted"}


def test_a_learner_who_does_not_look_misses_the_lamps_mistakes():
    for seed in range(10):
        board, report = practised("desk", seed, careless=True)
        on_contacts = [not isinstance(m.wires[0].part, Load) for m in board.planted]
        assert practice.found(board, report) == on_contacts


def test_the_command_draws_the_board_and_names_its_mistakes(cli, monkeypatch):
    reading, writing = os.pipe()
    monkeypatch.setattr(command, "STDIN", reading)
    os.write(writing, b"\n\nq\n" * 2)
    os.close(writing)
    with os.fdopen(reading):
        status, out, err = cli("selftest", "--practice", "--seed", "7", "--json")
    report = json.loads(out)
    assert (status, report["seed"], [m["found"] for m in report["planted"]]) == (1, 7, [False] * 3)
    assert "GPIO17 b.t1" in err
    assert "(*)─GPIO10 a.blue" in err


@pytest.mark.parametrize("pins", ["mock", "gpio"])
def test_with_no_pi_the_advice_is_one_that_works(cli, pins):
    status, _, err = cli("selftest", "--pins", pins)
    assert (status, "--practice" in err, "--pins mock" in err) == (2, True, False)


@pytest.mark.parametrize(
    "buttons",
    [
        '[buttons.x]\npin = {x}\nclosed = ["wait 1s"]\n',
        '[buttons]\nx = {{ pin = {x}, closed = ["wait 1s"] }}\n',
    ],
)
def test_a_miswired_button_is_found_and_its_line_is_mended(buttons):
    text = "[deac]\n[pins]\nb.t1 = {t1}\n" + buttons
    builder = SimulatedBuilder(text.format(t1=17, x=4), text.format(t1=4, x=17))
    report = builder.run()
    assert [problem.kind for problem in report.problems] == ["swapped"] * 2
    mended = SimulatedBuilder(edited(builder.rig.source.text, report.edits)).rig
    assert mended.buttons["x"].contacts["closed"].pin.line == 17
    assert mended.buttons["x"].closed[0].text == "wait 1s"


def test_a_servo_is_moved_to_both_ends_and_left_at_stop():
    answers = {("watch", "deac.b.home-signal"): [(1500, "n")]}
    builder = SimulatedBuilder("[deac]\n[servos]\nb.home-signal = 3\n", answers=answers)
    moves, move = [], builder.pins.servos.move
    builder.pins.servos.move = lambda name, us: (moves.append(us), move(name, us))
    (problem,) = builder.run().problems
    assert (moves[0], moves[-1], problem.wire.part.line) == (2000, 1000, 3)
    assert "does not move as it should on PCA9685 0x40:3" in problem.text.en
