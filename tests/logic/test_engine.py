"""The engine and its books, on a small cabin that is made for the purpose.

What is expected of seals and entries is from Disposizione 28/2001, art. 1, and
docs/trainee/registers.md.
"""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

import pytest
from frozendict import frozendict

from logic.core.declarations import Action, Done, Fault, Gauge, Post, Relay, Timer, TrainMove
from logic.core.events import Act, Drive, Fail, Move, Repair, Reseal, Turn, Unseal
from logic.core.formulas import Book, Formula
from logic.core.installation import Installation
from logic.core.interlock import Condition, Interlock, Refusal
from logic.core.items import LAMP, SPRUNG_KEY, Control, Crank, Form, Indication, Travel, on_when
from logic.engine import Engine
from logic.language.options import Option
from logic.language.text import as_text
from logic.procedure.assurances import Assurance
from logic.procedure.casebook import Casebook, KeyNeed
from logic.procedure.moment import Moment
from logic.procedure.rulebook import DeclaredRule, InTheBooks, Rulebook, When
from logic.procedure.staff import Cue, Part, let_go, work_sealed
from logic.procedure.statements import Statement
from logic.procedure.terms import HANDS_OVER, moves
from logic.registers import blanks
from logic.registers.blanks import TIME
from logic.registers.books import Books, time_of_day
from logic.registers.breaches import Rule, Severity
from logic.registers.cases import Addition, Case

SECOND, MINUTE, HOUR = 1000, 60_000, 3_600_000
WHY = as_text("why")
HOLD_MS = 5 * SECOND


def rule(name):
    return Rule(name=name, source="", severity=Severity.MINOR, title=WHY, advice=as_text(name))


def item(kind, name, values, post="box", **more):
    more = {"legend": name.capitalize(), "form": Form.KEY, **more}
    values = {value: as_text(value) for value in values}
    return kind(name=name, title=as_text(name), post=post, values=values, **more)


def formula(name, words, post="box", **more):
    return Action(
        name=name,
        title=WHY,
        post=post,
        options=tuple(Option(blank, WHY) for blank in re.findall(r"{(\w+)}", words)),
        formula=Formula(Book.FAULTS, as_text(words)),
        **more,
    )


@dataclass(frozen=True)
class Memory:
    turns: Fraction = Fraction(0)
    latched: bool = False
    repeated: bool = False
    lit: bool = False
    failures: int = 0


class Cabin(Installation):
    """A signal box, an office that sends it orders, and a key under a cover by the line."""

    name, regulation, declared_options = "cabin", "Disposizione RFI 28/2001", ()

    def declare(self):
        opened = Condition("open", as_text("the cover open"), lambda s: s.at("cover", "open"))
        cover = Interlock("cover", WHY, opened)
        latched = Condition("latched", WHY, lambda s: s.memory.latched)
        repeated = Condition("repeated", WHY, lambda s: s.memory.repeated)
        yield from (Post(name=name, title=WHY) for name in ("box", "office"))
        yield Post(name="line", title=WHY, signal_box=False)
        yield item(Control, "tb", SPRUNG_KEY, sealed=True, sprung=True)
        yield item(
            Control,
            "tl",
            SPRUNG_KEY,
            "office",
            sealed=True,
            sprung=True,
            hold_ms=HOLD_MS,
        )
        yield item(Control, "tex", ["included", "excluded"], sealed=True, legend="INTERRUTTORE 1")
        yield item(Control, "cover", ["closed", "open"], "line", effect=lambda s: s.start("t", 900))
        yield item(
            Control,
            "release",
            SPRUNG_KEY,
            "line",
            sealed=True,
            sprung=True,
            seal_lock=cover,
            seal_fault="tampered",
        )
        yield item(Control, "mc", ["normal", "consent", "blocked"], travel=Travel.ONE_WAY)
        yield item(Control, "lever", "abcde", locks={("a", "b"): Interlock("lever", WHY, opened)})
        yield item(Crank, "crank", (), "line", lock=cover, effect=lambda s, n: s.remember(turns=n))
        yield item(Indication, "white", LAMP, shows=on_when(lambda s: s.memory.lit))
        yield Relay(Interlock("lamp", WHY, repeated), lambda s: s.remember(lit=True))
        yield Relay(Interlock("repeater", WHY, latched), lambda s: s.remember(repeated=True))
        yield Relay(Interlock("staged", WHY, latched), lambda s: s, shown=False)
        yield Timer("t", lambda s: s.remember(latched=True))
        yield Gauge("turns", WHY, lambda s: s.memory.turns)
        yield Fault(
            name="tampered",
            title=WHY,
            symptom=WHY,
            falls=lambda s: s.remember(failures=s.memory.failures + 1),
            mended=lambda s: s.remember(failures=s.memory.failures - 1),
        )
        yield TrainMove(name="depart", title=WHY, does=lambda s, *_: Done(s))
        yield Action(name="look", title=WHY, post="line")
        yield formula("order", "Ore {time} liberate", "office", to="box")
        yield formula(
            "confirm",
            "{lever} dalle {since}",
            truth=lambda s: {"lever": s.positions["lever"]},
        )
        moved = Assurance("moved", WHY, given_by=[moves(WHY, "lever")], ends_on=[HANDS_OVER])
        yield moved
        yield Statement(
            ["confirm"], blanks=lambda m: {"since": h.since} if (h := moved.held(m.knew)) else {}
        )
        yield DeclaredRule(rule("cabin.blocked"), (When(moves(WHY, "mc", "blocked")),))
        yield Part("line", lambda state, _: self.cues(state))

    def cues(self, state):
        yield from let_go(state, "release")
        if state.failed("tampered"):
            yield work_sealed(state, "release", "turned", WHY)

    def memory_at_rest(self):
        return Memory()

    def trains(self, state):
        return ()


WRONG_FORMULA, WRONG_BLANK, UNRECORDED = (
    Rulebook("cabin", "{}").rule(name, 1, Severity.MINOR, WHY, WHY, InTheBooks(WHY))
    for name in ("wrong-formula", "wrong-blank", "unrecorded")
)
BLANK_TYPES = {
    "km": blanks.KILOMETRE,
    "cause": blanks.ABNORMALITY,
    "order": blanks.MESSAGE_NUMBER,
    "circuit": blanks.NUMBER,
    "time": blanks.TIME_OF_DAY,
    "since": blanks.TIME_OF_DAY,
}
BY_HAND = Formula(Book.FAULTS, as_text("Ripiombato con piombo N. {seal}. Manovrato a mano"))
FAILED = Case(formula="failed", facts=frozendict(circuit="11"), owed=UNRECORDED.rule)
USED = Case(formula="used", key="tb", facts=frozendict(km="12+450"), words=frozendict(cause="neve"))


def typed(action):
    options = (blanks.Blank(o.name, WHY, type=BLANK_TYPES[o.name]) for o in action.options)
    return replace(action, options=tuple(options))


class NumberedCabin(Cabin):
    """It has numbered formulas too. The test says what arises, and how its keys stand."""

    arisen, standings = (), frozendict()

    def declare(self):
        yield from super().declare()
        yield typed(formula("used", "Km {km} per {cause}, ordine {order}. Ore {time}"))
        yield typed(formula("trailed", "Tallonato ore {since}. Ore {time}"))
        yield typed(formula("failed", "Circuito {circuit} guasto dalle {since}"))
        yield typed(formula("notice", "Avviso: circuito {circuit} guasto", "office"))
        yield from (WRONG_FORMULA, WRONG_BLANK, UNRECORDED)
        yield Casebook(
            formulas=frozenset({"used", "trailed", "failed", "notice"}),
            arising=lambda moment: self.arisen if moment.does("look") else (),
            standing=lambda _, __, key: self.standings.get(key, KeyNeed.OVER),
            wrong_formula=WRONG_FORMULA,
            wrong_blank=WRONG_BLANK,
            resealings={"by-hand": BY_HAND},
        )


class Shift:
    def __init__(self, cabin):
        self.cabin, self.engine = cabin, Engine([cabin])
        self.world, self.entries, self.breaches = self.engine.at_rest(), [], []

    def _keep(self, outcome):
        assert not isinstance(outcome, Refusal), outcome.text.en
        self.world = outcome.world
        self.entries += outcome.entries
        self.breaches += outcome.breaches

    def play(self, *events):
        for event in events:
            self._keep(self.engine.step(self.world, in_full(event)))

    def refusal(self, event):
        return self.engine.step(self.world, in_full(event)).text.en

    def wait(self, ms):
        self._keep(self.engine.elapse(self.world, self.world.time + ms))

    def write(self, event):
        self.play(event)
        return self.entries[-1].words.it

    def arise(self, *cases):
        self.cabin.arisen = cases
        self.play(Act("look"))

    def accused(self):
        """Of what, and who, since this was last asked."""
        found, self.breaches = self.breaches, []
        return [f"{b.rule.name.partition('.')[2]} {b.post.partition('.')[2]}" for b in found]

    def cue(self, post):
        cue = self.engine.cue(self.world, f"cabin.{post}")
        return cue and cue.event

    def __getitem__(self, name):
        return self.engine.values(self.world)[f"cabin.{name}"]


def in_full(event):
    return event if "." in event.name else replace(event, name=f"cabin.{event.name}")


def do(name, **options):
    return Act(name, frozendict(options))


def record(key, **blanks):
    return do("register.record", key=f"cabin.{key}", **blanks)


HANDOVER, CLOSE_BOOKS = do("register.handover"), do("register.close-books")


@pytest.fixture
def shift():
    return Shift(Cabin())


@pytest.fixture
def numbered():
    return Shift(NumberedCabin())


# The equipment


def test_a_lever_goes_one_position_at_a_time_and_a_lock_names_what_it_needs(shift):
    lever = shift.cabin.controls["lever"]
    assert ["".join(lever.neighbours(at)) for at in "abcde"] == ["b", "ac", "bd", "ce", "d"]
    assert shift.refusal(Move("lever", "b")) == "lever cannot go to “b”. It needs: the cover open."
    shift.play(Move("cover", "open"), Move("lever", "b"))
    assert shift.refusal(Move("lever", "d")).endswith("one position at a time, so next “a / c”.")
    assert Refusal(WHY).text.en == "why."


def test_mc_goes_one_way_round_and_a_rule_blocks_nothing(shift):
    shift.play(Move("mc", "consent"))
    assert shift.refusal(Move("mc", "normal")).endswith("one way only, so next “blocked”.")
    assert shift.accused() == []
    shift.play(Move("mc", "blocked"), Move("mc", "blocked"), Move("mc", "normal"))
    assert shift.accused() == ["blocked box"]


def test_a_seal_holds_its_key_and_is_fitted_only_to_a_key_at_rest(shift):
    assert shift.refusal(Move("tb", "turned")).endswith("It needs: its seal broken first.")
    assert shift.refusal(Reseal("tb", "1")).endswith("this one is intact.")
    shift.play(Move("tb", "rest"), Unseal("tb"), Move("tb", "turned"))
    assert (shift["tb.seal"], shift["tl.seal"]) == ("broken", "intact")
    assert shift.refusal(Reseal("tb", "1")).endswith("It needs: the key at rest.")
    shift.play(Move("tb", "rest"), Reseal("tb", "1"))
    assert shift["tb.seal"] == "intact"


def test_what_is_under_a_cover_needs_it_open(shift):
    half = Turn("crank", Fraction(1, 2))
    for event in (Unseal("release"), half):
        assert shift.refusal(event).endswith("It needs: the cover open.")
    shift.play(Unseal("release", by_force=True), Unseal("release"), Fail("tampered"))
    assert shift.refusal(Reseal("release", "1")).endswith("It needs: the cover open.")
    shift.play(Move("cover", "open"), Reseal("release", "1"), half)
    state = shift.world.states["cabin"]
    assert (state.faults, shift.engine.gauges["cabin.turns"].reads(state)) == (set(), 0.5)


def test_a_fault_or_a_repair_may_be_repeated_harmlessly(shift):
    shift.play(Fail("tampered"), Fail("tampered"))
    assert shift.world.states["cabin"].memory.failures == 1
    shift.play(Repair("tampered"), Repair("tampered"))
    assert shift.world.states["cabin"] == shift.cabin.at_rest()


def test_a_timer_runs_out_at_its_deadline_and_the_relays_follow_in_any_order(shift):
    shift.wait(100)
    assert shift.engine.deadline(shift.world) is None
    shift.play(Move("cover", "open"))
    before = shift.world
    shift.wait(899)
    assert (shift["white"], shift.engine.deadline(shift.world)) == ("off", 1000)
    shift.wait(1)
    assert (shift["white"], shift.engine.deadline(shift.world)) == ("on", None)
    assert shift.engine.readings(shift.world.states, since=before.states)["cabin.white"] == "on"
    assert shift.engine.readings(shift.world.states, since=shift.world.states) == {}
    assert not before.states["cabin"].cancel("t").cancel("t").running("t")


def test_the_inside_view_has_every_interlock_of_the_apparatus(shift):
    assert set(shift.cabin.interlocks) == {"cover", "lever", "lamp", "repeater"}


def test_unless_declared_otherwise_a_gauge_is_hidden_and_a_post_plays_itself(shift):
    assert not shift.cabin.gauges["turns"].in_sight
    assert shift.cabin.posts["box"].automatic


def test_each_event_is_from_its_post_or_from_nobody(shift):
    posts = {
        Move("tl", "turned"): "cabin.office",
        Turn("crank", 1): "cabin.line",
        Unseal("tb"): "cabin.box",
        Reseal("tb", "1"): "cabin.box",
        Act("look"): "cabin.line",
        record("tl"): "cabin.office",
        HANDOVER: "",
        Fail("tampered"): "",
        Drive("depart", "1"): "",
    }
    assert {event: shift.engine.post_of(in_full(event)) for event in posts} == posts


def test_a_moment_tells_a_move_from_an_action_or_a_trains_move_of_the_same_name():
    for event in (Move("x", "on"), Act("x"), Drive("x", "1")):
        moment = Moment(None, None, event, None, None, None, 0)
        told = {Move: moment.moves, Act: moment.does, Drive: moment.drives}
        assert [kind for kind, tells in told.items() if tells("x")] == [type(event)]
        assert not any(tells("y") for tells in told.values())


# Seals and the M.125a


@pytest.mark.parametrize(("key", "post", "effect"), [("tb", "box", 0), ("tl", "office", HOLD_MS)])
def test_a_key_may_be_held_for_ten_seconds_beyond_its_effect(shift, key, post, effect):
    shift.wait(MINUTE)
    shift.play(Unseal(key), Move(key, "turned"))
    shift.wait(effect + 10 * SECOND)
    assert (shift.accused(), shift.engine.deadline(shift.world)) == ([], shift.world.time + 1)
    shift.wait(1)
    assert shift.accused() == [f"key-left-on {post}"]
    shift.wait(HOUR)
    assert shift.accused() == []


def test_no_other_key_is_left_on(shift):
    shift.play(Unseal("tb"), Move("tb", "turned"), Move("tb", "rest"))
    shift.play(Unseal("tex"), Move("tex", "excluded"))
    shift.play(Unseal("release", by_force=True), Move("release", "turned"))
    shift.wait(HOUR)
    assert shift.accused() == []


def test_only_the_first_unsealing_and_the_last_resealing_are_entered(shift):
    for seal in ("7", "8"):
        shift.play(Unseal("tb"))
        shift.wait(10 * MINUTE)
        shift.play(Reseal("tb", seal))
        shift.wait(10 * MINUTE)
    assert shift.write(record("tb")) == "Ore 08:00 spiombato tasto Tb per anormalità"
    assert shift.write(record("tb")) == "Ore 08:30 ripiombato tasto Tb con piombo N. 8"
    assert shift.refusal(record("tb")).startswith("No entry is due for tb.")
    assert [(e.number, e.clock, e.time) for e in shift.entries] == [
        (number, "08:40", 40 * MINUTE) for number in (1, 2)
    ]
    assert not any(entry.corrects or entry.sender for entry in shift.entries)
    shift.play(Unseal("tb"))
    assert shift.write(record("tb", cause="neve")) == "Ore 08:40 spiombato tasto Tb per neve"
    formulas = shift.engine.formulas
    assert formulas["register.resealing"].prescribed
    assert not formulas["register.unsealing"].prescribed


def test_a_switch_is_not_called_a_key(shift):
    shift.play(Unseal("tex"))
    assert "spiombato interruttore 1 per" in shift.write(record("tex"))


@pytest.mark.parametrize(
    ("events", "at_closing", "at_handover"),
    [
        ([Unseal("tb")], ["record-unsealing box"], ["reseal-at-handover box"]),
        ([Unseal("tb"), record("tb"), Move("tb", "turned")], [], ["reseal-at-handover box"]),
        ([Unseal("tb"), record("tb"), Reseal("tb", "1")], ["record-resealing box"], []),
        ([Unseal("tex"), record("tex")], [], ["reseal-at-handover box"]),
        ([Unseal("tex"), record("tex"), Move("tex", "excluded")], [], []),
        ([Unseal("release", by_force=True)], [], []),
    ],
)
def test_an_omission_is_charged_once_and_a_handover_wants_every_seal_on(
    shift, events, at_closing, at_handover
):
    shift.play(*events, CLOSE_BOOKS)
    assert shift.accused() == at_closing
    shift.play(HANDOVER)
    assert shift.accused() == at_handover


def test_one_post_hands_over_alone(shift):
    shift.play(Unseal("tb"), Unseal("tl"), do("register.close-books", post="cabin.office"))
    assert shift.accused() == ["record-unsealing office"]


def test_an_idle_signal_box_does_its_own_paperwork_with_the_next_seal(shift):
    shift.play(Unseal("tb"), Move("tb", "turned"), Unseal("tl"))
    assert shift.cue("box") == record("tb")
    shift.play(record("tb"))
    assert shift.cue("box") is None
    shift.play(Move("tb", "rest"))
    assert shift.cue("box") == Reseal("cabin.tb", "4101")
    shift.play(Reseal("tb", "A7"), Reseal("tl", "500"))
    assert shift.cue("box") == record("tb")
    shift.play(record("tb"), Unseal("tex"), record("tex"))
    assert shift.cue("box") == Reseal("cabin.tex", "501")


def test_a_post_by_the_line_plays_its_part_and_keeps_no_m125a(shift):
    shift.play(Move("cover", "open"), Fail("tampered"))
    assert shift.cue("box") is None
    for event in (Unseal("release"), Move("release", "turned"), Move("release", "rest")):
        assert shift.cue("line") == in_full(event)
        shift.play(event)
    shift.play(Repair("tampered"))
    assert shift.cue("line") is None


@pytest.mark.parametrize(("number", "fitted"), [("", "4101"), ("77", "77")])
def test_a_part_may_leave_the_seals_number_to_the_books(shift, number, fitted):
    shift.cabin.cues = lambda _: [Cue(Reseal("release", number), WHY)]
    assert shift.cue("line").number == fitted


# Entries, messages and the clock


def test_blanks_left_out_are_filled_with_what_is_true(shift):
    shift.wait(5 * MINUTE)
    shift.play(Move("cover", "open"), Move("lever", "b"))
    shift.wait(HOUR)
    assert shift.write(do("confirm")) == "b dalle 08:05"
    assert shift.write(do("confirm", lever="e")) == "e dalle 08:05"
    assert {(entry.sender, entry.receiver) for entry in shift.entries} == {("", "")}


def test_a_dispaccio_takes_each_ends_next_number_and_is_entered_at_both(shift):
    shift.play(do("order"), do("order"))
    assert [entry.number for entry in shift.entries] == [1, 2, 3, 4]
    sent, received = shift.entries[2:]
    assert (sent.post, sent.sender, sent.receiver) == ("cabin.office", "cabin.office", "cabin.box")
    assert received == replace(sent, number=4, post="cabin.box")
    assert (sent.message_number[:2], sent.control_number[:2]) == ("2/", "2/")


def test_a_messages_two_digits_are_any_and_come_from_the_seed(shift):
    shift.play(do("order"))
    sent = shift.entries[0]
    numbers = [Books(seed).write(sent, 0)[1][0].message_number for seed in range(900)]
    assert set(numbers) == {f"1/{digits:02}" for digits in range(100)}
    assert numbers[0] == sent.message_number


def test_only_an_entry_that_exists_is_corrected(shift):
    correction = do("register.correct", entry="1", text="{errato}")
    assert shift.refusal(correction).startswith("Entry 1 cannot be corrected.")
    shift.play(do("confirm"))
    assert shift.write(correction) == "Rettifica della registrazione n. 1: {errato}"
    assert shift.entries[-1].corrects == 1


def test_what_each_registers_action_cannot_do_without(shift):
    needed = {
        name.removeprefix("register."): [
            option.name for option in action.options if option.required
        ]
        for name, action in shift.engine.actions.items()
    }
    assert {name: options for name, options in needed.items() if options} == {
        "record": ["key"],
        "correct": ["entry", "text"],
        "note": ["text"],
        "set-clock": ["to"],
        "read-back": ["text"],
        "write-unaided": ["post"],
    }


def test_the_clock_is_set_and_runs_past_midnight(shift):
    shift.wait(HOUR)
    shift.play(do("register.set-clock", to="23:59:58"))
    clock, now = shift.world.books.clock, shift.world.time
    assert (clock(now), clock(now + 1999, seconds=True)) == ("23:59", "23:59:59")
    assert clock(now + 2000, seconds=True) == "00:00:00"
    assert shift.refusal(do("register.set-clock", to="24:00")).endswith("a time such as 14:30.")


def test_a_time_of_day_is_written_in_any_usual_way():
    assert {time_of_day(words) for words in ("8:05", "08.05", "8,05")} == {8 * HOUR + 5 * MINUTE}
    assert {time_of_day(words) for words in ("8", "8:5", "8:60", "", "otto")} == {None}


@pytest.mark.parametrize(
    ("happened", "now", "right", "wrong"),
    [
        ("09:00", 2 * HOUR, ["08:55", "09:30", "10:05"], ["08:54:59", "10:05:01", "21:00", "?"]),
        ("23:50", 16 * HOUR + 10 * MINUTE, ["23:45", "00:00", "00:15"], ["23:44", "00:16"]),
    ],
)
def test_a_time_is_any_from_the_event_to_the_writing_give_or_take_five_minutes(
    happened, now, right, wrong
):
    assert [time for time in right + wrong if Books(0).timely(time, happened, now)] == right


# Numbered formulas


def test_record_writes_the_formula_of_the_keys_first_use(numbered):
    numbered.play(Unseal("tb"))
    numbered.wait(20 * MINUTE)
    numbered.arise(USED, Case(formula="trailed", key="tb"))
    assert (
        numbered.write(record("tb", cause="anormalità"))
        == "Km 12+450 per neve, ordine …. Ore 08:00"
    )
    assert numbered.refusal(record("tb")).startswith("No entry is due")
    assert numbered.accused() == []


def test_a_further_use_does_not_move_the_time_of_the_first(numbered):
    numbered.play(Unseal("tb"))
    for _ in range(2):
        numbered.arise(USED)
        numbered.wait(HOUR)
    assert numbered.write(record("tb")).endswith("Ore 08:00")


def test_an_entry_made_before_the_key_was_used_does_not_say_why(numbered):
    numbered.play(Unseal("tb"), record("tb"))
    numbered.wait(20 * MINUTE)
    numbered.arise(USED)
    assert numbered.write(record("tb", cause="gelo")) == "Km 12+450 per gelo, ordine …. Ore 08:20"


def test_a_case_lasts_as_long_as_its_keys_use(numbered):
    numbered.arise(USED)
    numbered.play(do("used"))
    assert numbered.accused() == ["wrong-formula box"]
    numbered.play(Unseal("tb"))
    numbered.arise(USED, FAILED)
    numbered.play(Reseal("tb", "1"), Unseal("tb"), do("used"), Reseal("tb", "2"), record("tb"))
    assert numbered.accused() == []
    numbered.play(Unseal("tb"), do("used"), do("failed"))
    assert numbered.accused() == ["wrong-formula box"]


@pytest.mark.parametrize(
    ("blanks", "true"),
    [({"km": "12,450"}, True), ({"km": "12+540"}, False), ({TIME.name: "07:00"}, False)],
)
def test_a_wrong_blank_is_written_but_settles_nothing(numbered, blanks, true):
    numbered.play(Unseal("tb"))
    numbered.arise(USED)
    numbered.play(do("used", **blanks), CLOSE_BOOKS)
    assert len(numbered.entries) == 1
    assert numbered.accused() == ([] if true else ["wrong-blank box", "record-unsealing box"])


def test_a_formula_with_no_case_is_entered_as_untrue_and_the_breach_names_the_one_due(numbered):
    numbered.play(Unseal("tb"))
    numbered.arise(USED)
    numbered.play(do("trailed"))
    assert numbered.entries[-1].untrue == numbered.breaches[-1].why
    assert "The entry that was due" in numbered.breaches[-1].why.en
    assert numbered.accused() == ["wrong-formula box"]


def test_a_further_use_of_a_key_takes_no_entry(numbered):
    numbered.play(Unseal("tb"))
    numbered.arise(USED)
    numbered.play(do("used"))
    numbered.arise(USED)
    assert numbered.accused() == []
    numbered.play(do("used"))
    assert numbered.accused() == ["wrong-formula box"]


def test_an_unaided_writer_must_choose_the_numbered_formula(numbered):
    numbered.play(do("register.write-unaided", post="cabin.box"), Unseal("tb"))
    numbered.arise(USED)
    numbered.play(record("tb", time="8:00"), CLOSE_BOOKS)
    assert numbered.entries[-1].formula == "register.unsealing"
    assert numbered.accused() == ["wrong-formula box", "record-unsealing box"]


def test_an_order_is_cited_by_its_number_or_its_serial(numbered):
    numbered.play(do("order"), Unseal("tb"))
    numbered.arise(replace(USED, cites=("order", "order")))
    assert f"ordine {numbered.entries[0].message_number}." in numbered.write(do("used"))
    numbered.play(do("used", order="1"))
    assert numbered.accused() == []
    numbered.play(do("used", order="2"))
    assert numbered.accused() == ["wrong-blank box"]


def test_a_fuller_formula_takes_the_place_and_the_times_of_the_first(numbered):
    numbered.play(Unseal("tb"))
    numbered.arise(replace(USED, times=frozendict(since=-10 * MINUTE)))
    numbered.wait(HOUR)
    numbered.arise(Case(formula="trailed", key="tb", replaces="used"))
    assert numbered.write(record("tb")) == "Tallonato ore 07:50. Ore 08:00"


@pytest.mark.parametrize(("case", "entered"), [("used", "cabin.by-hand"), ("trailed", None)])
def test_a_resealing_has_an_addition_only_in_the_case_that_calls_for_it(numbered, case, entered):
    numbered.play(Unseal("tb"))
    numbered.arise(USED, Addition("tb", case, "by-hand", BY_HAND))
    numbered.play(record("tb"), Reseal("tb", "1"), record("tb"))
    assert numbered.entries[-1].formula == (entered or "register.resealing")
    assert numbered.engine.formulas["cabin.by-hand"] == BY_HAND


@pytest.mark.parametrize(
    ("cabin", "blanks", "accused"),
    [
        (NumberedCabin, {"seal": "2"}, ["wrong-blank box", "record-resealing box"]),
        (NumberedCabin, {"time": "07:00"}, ["wrong-blank box", "record-resealing box"]),
        (NumberedCabin, {"time": "8.02"}, []),
        (Cabin, {"seal": "2"}, ["record-resealing box"]),
        (Cabin, {"time": "07:00"}, ["record-resealing box"]),
    ],
)
def test_a_resealings_blanks_are_judged_where_formulas_are(cabin, blanks, accused):
    shift = Shift(cabin())
    shift.play(Unseal("tb"), record("tb"), Reseal("tb", "1"), record("tb", **blanks), HANDOVER)
    assert shift.accused() == accused


def test_a_key_waits_for_its_entry_and_its_seal_while_the_matter_lasts(numbered):
    numbered.cabin.standings = {"tb": KeyNeed.IN_HAND, "tex": KeyNeed.LASTING}
    numbered.play(Unseal("tb"), Unseal("tex"))
    assert numbered.cue("box") == record("tex")
    numbered.play(record("tex"))
    assert numbered.cue("box") is None


def test_an_entry_that_is_owed_is_cued_to_its_post_and_missed_once(numbered):
    numbered.arise(replace(FAILED, owed=None))
    numbered.play(HANDOVER)
    assert (numbered.accused(), numbered.cue("box")) == ([], None)
    numbered.arise(FAILED, replace(FAILED, formula="notice"), replace(FAILED, owed=None))
    assert numbered.cue("office") == do("cabin.notice", circuit="11")
    numbered.play(do("register.close-books", post="cabin.box"))
    assert numbered.accused() == ["unrecorded box"]
    numbered.play(HANDOVER)
    assert numbered.accused() == ["unrecorded office"]


@pytest.mark.parametrize(
    ("first", "written", "anew", "since"),
    [
        (FAILED, False, True, "08:00"),
        (FAILED, True, True, "09:00"),
        (FAILED, True, False, None),
        (replace(FAILED, owed=None), False, True, "09:00"),
        (replace(FAILED, owed=None), False, False, "08:00"),
    ],
)
def test_a_second_failure_needs_its_own_entry_unless_the_first_is_still_owed(
    numbered, first, written, anew, since
):
    numbered.arise(replace(first, times=frozendict(since=0)))
    if written:
        numbered.play(do("failed"))
    numbered.wait(HOUR)
    numbered.arise(replace(FAILED, times=frozendict(since=HOUR), anew=anew))
    cue = numbered.cue("box")
    assert (cue and numbered.write(cue)[-5:]) == since


def test_an_entry_is_about_a_case_that_it_fits_and_then_one_that_is_due_or_unwritten(numbered):
    def failed(circuit, **more):
        return replace(FAILED, facts=frozendict(circuit=circuit), **more)

    numbered.arise(failed("1"), *(failed(circuit, owed=None) for circuit in "234"))
    written = [numbered.write(do("failed", circuit="4"))]
    written += [numbered.write(do("failed")) for _ in range(3)]
    assert [words.split()[1] for words in written] == ["4", "1", "3", "2"]
    numbered.play(Unseal("tb"))
    numbered.arise(USED, replace(USED, facts=frozendict(km="3+000")))
    assert numbered.write(do("used")).startswith("Km 12+450")
    assert numbered.accused() == []
