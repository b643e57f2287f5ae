"""The frame in the mirror, worked by its keys."""

import pytest

from tests.support.mirror import at_the_mirror


def key_for(user, step):
    return next(spot.key for spot in user.mirror.desk.spots if spot.step == step and spot.key)


@pytest.mark.parametrize("language", ["en", "it"])
async def test_every_lever_and_key_fits_80_by_24(language):
    async with at_the_mirror("ace", language=language) as user:
        controls = user.panel.rig.engine.controls
        assert {spot.item for spot in user.mirror.desk.spots if spot.key} == set(controls)
        assert user.screen.count("Pb") == sum(control.sealed for control in controls.values())
        for plate in ("1 Deviatoio", "3 Barriere", "4 Protezione", "5 Partenza", "6 Consenso"):
            assert plate in user.screen
        assert "km 12+450" in user.screen  # formula 28 asks for it


async def test_a_key_stays_held_while_its_lever_is_moved():
    async with at_the_mirror("ace") as user:
        await user.type_step("fault cdb-11")
        await user.type_step("unseal p1.tb")
        for step in ("p1.lever check-n", "p1.tb turned", "p1.lever wait-n", "p1.tb rest"):
            await user.press(key_for(user, f"set ace.{step}"))
        assert (user["p1.lever"], user["p1.tb"]) == ("wait-n", "rest")


async def test_a_trainee_cannot_see_the_wagon_that_darkens_a_circuit():
    async with at_the_mirror("ace") as user:
        for step in ("fault cdb-11.wagon", "train 2471 arrive by-order"):
            await user.type_step(step)
        assert "wagon >" in user.screen
        user.panel.seat = "ace.cabin"
        await user.settle()
        assert "wagon >" not in user.screen
        assert "-" * 9 in user.screen
