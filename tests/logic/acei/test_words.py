"""What scripts cannot see: what a person is told, and what fills the blanks."""

import pytest

from logic.core.interlock import Refusal
from panel.script.files import load_rig
from panel.script.parser import Parser

IN = "train 2471 offer; set west-i.push pushed; train 2471 arrive"
FACING = "train 2471 offer; train 2474 offer from=east"
LOOP = "set command-key hand; set command-key desk"
ON_LOOP = f"{LOOP}; do p1.work-by-hand; set west-ii.push pushed; train 2471 arrive"
SECOND_HELD = f"{IN}; train 2474 offer from=east; {LOOP}; set east-ii.push pushed"


@pytest.fixture(scope="module")
def rig():
    return load_rig("acei")


def play(rig, steps):
    """The result of the last step."""
    parser, world = Parser(rig), rig.engine.at_rest()
    for step in steps.split(";"):
        result = rig.engine.step(world, parser.parse_line(step))
        world = world if isinstance(result, Refusal) else result.world
    return result


WRITTEN = {
    f"{FACING}; do crossing": "treno 2471 arriva in binario I e treno 2474 in binario II",
    f"{FACING}; do crossing; do open-signal": "Aprite segnale al treno 2471",
    f"{FACING}; do crossing track=II other-track=I; do open-signal": "segnale al treno 2474",
    "train 2471 offer; do crossing other=2474": "treno 2471 arriva in binario I e treno 2474",
    f"{IN}; train 2474 offer from=east; do late-crossing": "treno 2474 arriva in binario II",
    f"{ON_LOOP}; train 511 offer; do overtaking": "treno 511 arriva in binario I.",
    f"{SECOND_HELD}; do confirm-arrival-route": "treno 2474 in II (binario deviato)",
    f"{SECOND_HELD}; do countersign": "Capotreno del treno 2471",
    f"{SECOND_HELD}; do m40-route": "Treno 2471: itinerario di partenza disposto",
    f"{IN}; fault p2.detection; do m40-route": "via impedita: deviatoio 2 senza controllo",
    "do report-fault": ": anormalità all'apparato.",
    "fault cdb-i.wagon; do report-fault": ": binario I risulta occupato.",
    "fault cdb-i; set west-i.push pushed; do report-fault": ": binario I risulta occupato.",
    "fault p1.detection; set west-i.push pushed; do report-fault": "1 senza controllo.",
    "fault west.home; set west-i.push pushed; do report-fault": "ovest non si dispone a via libera",
    f"fault west.release; {IN}; do report-fault": ": itinerario 1-I non liberato.",
    f"{LOOP}; set west-ii.push pushed; do report-fault": ": anormalità all'apparato.",
    f"{LOOP}; do p1.clamp; set west-ii.push pushed; do report-fault": ": anormalità all'apparato.",
    f"{LOOP}; do p1.space; set west-ii.push pushed; do report-fault": ": anormalità all'apparato.",
}
TOLD = {
    "train 2474 offer from=east; do check-route": "2-I: the track is clear. Points 2 lie right.",
    f"{IN}; do check-route": "Route I-2:",
    f"{IN}; train 2473 offer; fault cdb-12; set i-east.push pushed; do check-route": "Route I-2:",
    "fault cdb-ii.wagon; do check-route west-ii": "stands on track II! Points 1 lie wrong!",
    "do p1.inspect": "Nothing is in the blades' way.",
    "fault p1.obstruction; do p1.inspect": "a stone",
    "do issue-m45 points=2; do begin-works": "points 2",
    f"{FACING}; set east-i.push pushed; do hand-signal": "Train 2471 is called in",
    f"{FACING}; fault cdb-i; set east-i.push pushed; do hand-signal": "Train 2474 is called in",
}
REFUSED = {
    "do hand-signal train=2471": "at a home signal at danger",
    f"{IN}; do hand-signal train=2471": "at a home signal at danger",
    "train 2471 offer; do hand-signal train=2473": "at a home signal at danger",
    "train 2471 offer; do give-m40 train=2471": "at a starter at danger",
    "do crossing": "the other train, as other=",
    f"{FACING}; do crossing other-track=3": "the other's track",
    f"{FACING}; train 2473 offer": "one of the two trains gone",
    f"{LOOP}; set west-i.push pushed; set west-ii.push pushed": "none of 1-I, I-1, II-1 set",
}
POINTS = {
    2: "key-in-safe running-track",
    3: "starter-on-word",
    4: "act-as-incaricato incaricato-too-long",
    5: "crossing-dispaccio crossing-tracks first-on-dispaccio departures-on-word against-a-train",
    6: "second-on-word countersigned-entry countersign-first entry-true",
    7: "tell-du check-before-tl",
    8: "secure-points",
    9: "checks-before-calling passed-at-danger",
    10: "left-without-m40 checks-before-m40 m40-complete always-at-sight",
    11: "works-are-the-dus works-allowed works-clear-of-trains works-without-m45 "
    "bridged-contact functional-test",
}


def test_each_rule_cites_its_point(rig):
    cited = {n: r.source.split()[-1] for n, r in rig.engine.rules.items() if n.startswith("acei.")}
    assert cited == {
        f"acei.{n}": str(point) for point, names in POINTS.items() for n in names.split()
    }


def test_no_hint_asks_for_a_route_that_the_desk_would_refuse(rig):
    # The next train waits while a route that conflicts with its own is held under a shunt.
    steps = (
        "set east-i.push pushed; set east-i.push rest; train 9 shunt on=cdb-12; train 2471 offer"
    )
    assert rig.engine.cue(play(rig, steps).world, "acei.assistant") is None


def test_only_a_starter_has_one_list_of_conditions_to_explain_it(rig):
    assert rig.engine.items["acei.i-east.starter"].needs.name == "i-east.clears"
    assert rig.engine.items["acei.west.home"].needs is None


def test_blanks_are_filled_with_what_is_true(rig):
    for steps, words in WRITTEN.items():
        assert words in f"{play(rig, steps).entries[0].words.it}.", steps


def test_what_a_person_is_told(rig):
    for steps, words in TOLD.items():
        assert words in play(rig, steps).notices[0].en, steps


def test_a_refusal_names_what_is_missing(rig):
    for steps, words in REFUSED.items():
        assert words in play(rig, steps).text.en, steps


def test_the_assistant_sees_the_tools_fitted_and_the_duties_held(rig):
    state = play(rig, "do p1.clamp; do p2.space; do become-incaricato").world.states["acei"]
    in_sight = {name: g.reads(state) for name, g in rig.engine.gauges.items() if g.in_sight}
    assert in_sight == {
        "acei.p1.clamps": 1,
        "acei.p1.spacers": 0,
        "acei.p2.clamps": 0,
        "acei.p2.spacers": 1,
        "acei.incaricato": 1,
    }


def test_only_the_assistant_has_a_desk_and_waits_for_a_trainee(rig):
    for name, post in rig.engine.posts.items():
        assert post.signal_box == (not post.automatic) == (name == "acei.assistant")


def test_the_legends_follow_the_plan(rig):
    legends = {
        "west.home": "Protezione 1",
        "ii-east.starter": "Partenza II-2",
        "east-i.push": "2-I",
    }
    for name, legend in legends.items():
        assert rig.engine.items[f"acei.{name}"].legend == legend


def test_a_driver_at_a_clear_signal_is_not_told_to_pass_it_by_order(rig):
    world = play(rig, "train 2471 offer; set west-i.push pushed").world
    assert rig.engine.cue(world, "acei.driver").event.options == {}


def test_the_dus_intentions_are_given_with_the_offer_alone(rig):
    moves = rig.engine.train_moves.items()
    assert [name for name, m in moves if "to" in (o.name for o in m.options)] == ["acei.offer"]


def test_the_inside_view_says_at_which_end_the_conflict_is(rig):
    state = play(rig, "set east-i.push pushed").world.states["acei"]
    conditions = rig.engine.items["acei.west-i.lamp"].needs.conditions
    assert [c.name for c in conditions if not c.holds(state)] == ["east-conflicts"]
