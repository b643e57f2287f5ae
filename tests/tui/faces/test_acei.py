"""The desk in the mirror, worked by its keys."""

import pytest

from tests.support.mirror import at_the_mirror


async def work(user, *steps):
    for step in steps:
        verb, name = step.split(" ", 1)
        spots = user.mirror.desk.spots
        await user.press(next(s.key for s in spots if s.step == f"{verb} acei.{name}" and s.key))
        await user.wait(1)


@pytest.mark.parametrize("language", ["en", "it"])
async def test_every_button_and_seal_fits_80_by_24(language):
    async with at_the_mirror("acei", language=language) as user:
        for legend in ("1-I", "1-II", "I-1", "II-1", "2-I", "2-II", "I-2", "II-2", "Disabilitato"):
            assert f" {legend} " in user.screen
        assert user.screen.count("Pb") == 4


async def test_one_key_sends_a_train_and_two_buttons_see_it_through():
    async with at_the_mirror("acei") as user:
        await user.press("n")
        assert "< 2471" in user.screen
        await work(user, "press east-i.push")
        await user.wait(8)
        assert user["cdb-i"] == "occupied"
        await work(user, "press i-west.push")
        await user.wait(8)
        assert not user.panel.snapshot().trains["acei"]


async def test_the_hints_lead_through_a_crossing():
    async with at_the_mirror("acei") as user:
        await user.press("n", "n")
        await user.wait(5)
        screens = ""
        for _ in range(40):
            await user.press("enter")
            await user.wait(3)
            screens += user.words
            if user["command-key"] == "safe" and not user.panel.snapshot().trains["acei"]:
                break
        assert "Abilitato" in screens
        assert "Apposito Incaricato" in screens
        assert not user.panel.snapshot().trains["acei"]
        assert not user.panel.loop.counters.counts["breach"]


async def test_a_trainee_sees_a_clamp_but_not_a_wagon():
    async with at_the_mirror("acei") as user:
        for step in ("fault cdb-i.wagon", "do p1.clamp", "do p1.space"):
            await user.type_step(step)
        assert "x wagon x" in user.screen
        user.panel.seat = "acei.assistant"
        await user.settle()
        assert "x wagon x" not in user.screen
        assert "clamp + spacer" in user.screen
