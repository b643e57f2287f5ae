"""An installation that is declared wrongly is reported, and never half built."""

import pytest

from logic import InputError
from logic.core.declarations import Action, Fault, Gauge, Post, Relay, Timer, TrainMove
from logic.core.events import Fail
from logic.core.installation import Installation
from logic.core.interlock import Condition, Interlock
from logic.core.items import Control, Form, Indication
from logic.engine import Engine
from logic.language.text import as_text
from logic.procedure.assurances import Assurance
from logic.procedure.rulebook import Rulebook
from logic.procedure.terms import HANDS_OVER
from logic.registers.breaches import Severity

WHY = as_text("why")
ITEM = {"title": WHY, "legend": "", "form": Form.KEY, "post": "box", "values": {"rest": WHY}}


def cabin(*things):
    class Cabin(Installation):
        name, declared_options = "cabin", ()

        def declare(self):
            return (Post(name="box", title=WHY), *things)

        def memory_at_rest(self):
            return 0

        def trains(self, state):
            return ()

    return Cabin()


KINDS = {
    "post": lambda: Post(name="x", title=WHY),
    "control": lambda: Control(name="x", **ITEM),
    "fault": lambda: Fault(name="x", title=WHY, symptom=WHY),
    "action": lambda: Action(name="x", title=WHY, post="box"),
    "train move": lambda: TrainMove(name="x", title=WHY, does=print),
    "gauge": lambda: Gauge("x", WHY, float),
    "timer": lambda: Timer("x", print),
    "interlock": lambda: Interlock("x", WHY),
    "rule": lambda: Rulebook("cabin", "{}").rule("x", 1, Severity.MINOR, WHY, WHY),
    "assurance": lambda: Assurance("x", WHY, given_by=[], ends_on=[HANDS_OVER]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_name_declared_twice_is_an_error(kind):
    Engine([cabin(KINDS[kind]())])
    with pytest.raises(InputError, match='x" is declared twice'):
        Engine([cabin(KINDS[kind](), KINDS[kind]())])


@pytest.mark.parametrize(
    "other", [Indication(name="x", shows=str, **ITEM), Control(name="y", aliases=("x",), **ITEM)]
)
def test_no_other_item_may_take_a_controls_name(other):
    with pytest.raises(InputError, match='x" is declared twice'):
        Engine([cabin(KINDS["control"](), other)])


def test_a_rig_holds_an_installation_once():
    with pytest.raises(InputError, match='"cabin" is declared twice'):
        Engine([cabin(), cabin()])


def test_a_list_that_was_not_unpacked_is_no_declaration():
    with pytest.raises(InputError, match="cabin declares a thing of an unknown kind, list"):
        cabin([KINDS["fault"]()])


def test_relays_that_never_settle_are_named():
    failed = Condition("failed", WHY, lambda state: state.failed("x"))
    buzzer = Relay(
        Interlock("buzzer", WHY, failed), lambda s: s.start("t", 1 + s.timers.get("t", 0) % 2)
    )
    engine = Engine([cabin(KINDS["fault"](), buzzer)])
    with pytest.raises(InputError, match=r"cabin does not settle after 1000 rounds.*: buzzer$"):
        engine.step(engine.at_rest(), Fail("cabin.x"))


def test_a_timer_that_restarts_itself_with_no_delay_is_named():
    installation = cabin(Timer("flasher", lambda state: state.start("flasher", 0)))
    with pytest.raises(InputError, match=r"does not settle.*: flasher$"):
        installation.elapse(installation.at_rest().start("flasher", 5), 10)


def test_an_assurance_must_say_what_ends_it():
    with pytest.raises(ValueError, match="must say what ends it"):
        Assurance("x", WHY, given_by=[HANDS_OVER])
