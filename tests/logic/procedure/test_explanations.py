"""A breach says what happened, and what it needed."""

from tests.support.rehearsal import Rehearsal


def test_a_breach_names_what_happened_and_not_what_else_would_break_the_rule():
    line = Rehearsal("deac")
    line.play("set a.mr request", "set b.mc consent", "set a.starter clear", "train 12 depart")
    line.play("unseal b.t1", "set b.t1 turned")
    why = next(each.why.en for each in line.breaches if each.rule.name == "deac.line-occupied")
    assert "T1 is turned" in why
    assert "TlA" not in why


def test_a_term_that_is_asked_of_another_subject_keeps_its_own_wording():
    line = Rehearsal("deac")
    line.play("do b.sign-m45a")
    assert "works to close" in line.breaches[0].why.en
