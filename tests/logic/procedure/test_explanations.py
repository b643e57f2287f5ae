"""A breach says what happened, and what it needed."""

from panel.script.files import load_rig
from panel.script.parser import Parser


def explanations(*steps):
    rig = load_rig("deac")
    world, breaches = rig.engine.at_rest(), []
    for step in steps:
        outcome = rig.engine.step(world, Parser(rig).parse_line(step))
        world, breaches = outcome.world, [*breaches, *outcome.breaches]
    return {breach.rule.name: breach.why.en for breach in reversed(breaches)}


def test_a_breach_names_what_happened_and_not_what_else_would_break_the_rule():
    sent = ("set a.mr request", "set b.mc consent", "set a.starter clear", "train 12 depart")
    why = explanations(*sent, "unseal b.t1", "set b.t1 turned")["deac.line-occupied"]
    assert "T1 is turned" in why
    assert "TlA" not in why


def test_a_term_that_is_asked_of_another_subject_keeps_its_own_wording():
    [why] = explanations("do b.sign-m45a").values()
    assert "works to close" in why
