"""A rig may hold any installations together."""

import pytest

from logic.catalogue import installations
from tests.support.mirror import at_the_mirror


@pytest.fixture
def everything(tmp_path):
    rig = tmp_path / "everything.toml"
    rig.write_text("".join(f"[{name}]\n" for name in installations()))
    return rig


def title_bar(user):
    return user.screen.split("\n")[0]


async def test_each_desk_takes_its_own_train(everything):
    async with at_the_mirror(everything) as user:
        for _ in installations():
            await user.press("n", "v")
        await user.wait(3)
        assert "Refused" not in user.screen
        logged = {line.installation for line in user.panel.snapshot().log}
        assert logged >= set(installations())


async def test_a_desk_is_chosen_from_a_list(everything):
    async with at_the_mirror(everything) as user:
        await user.press("V")
        await user.click("PBI: ")
        assert "[PBI]" in title_bar(user)


async def test_a_desk_out_of_view_calls_when_someone_is_wanted_there():
    async with at_the_mirror() as user:
        await user.press("n", "v")
        assert "DEAC*" not in title_bar(user)
        await user.wait(3)
        assert "DEAC*" in title_bar(user)
        await user.click("DEAC*")
        assert "[DEAC]" in title_bar(user)


async def test_a_seat_opens_at_its_own_desk(everything):
    async with at_the_mirror(everything, seat="pbi.a") as user:
        assert "[PBI]" in title_bar(user)
