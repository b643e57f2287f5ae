"""What the operator is told must never pass for a train's completeness (26/2000, art. 3.5 b)."""

from panel.files import load_rig
from panel.script.parser import Parser


def told(*steps):
    """The notices of the last step."""
    rig = load_rig("deac", {})
    world = rig.engine.at_rest()
    for step in steps:
        outcome = rig.engine.step(world, Parser(rig).parse_line(step))
        world = outcome.world
    return outcome.notices


def test_a_parted_train_is_not_announced_as_giunto():
    (notice,) = told("train 1 depart by-order", "train 1 arrive axles=8 by-order")
    assert "giunto" not in notice.it


def test_the_last_tail_does_not_stand_for_a_train_still_on_the_line():
    seen, warning = told(
        "train 1 depart by-order",
        "train 1 arrive by-order",
        "train 2 depart by-order",
        "do b.check-tail",
    )
    assert "last train in is complete" in seen.en
    assert "2 has not arrived" in warning.en
