from panel.script.files import load_rig
from panel.training.demos.show import Show, demos_for
from tests.support.mirror import User, at_the_mirror
from tui.mirror.app import Mirror


async def test_a_demos_scene_is_chosen_from_the_menu():
    show = Show(*demos_for(load_rig("desk")), clock=lambda: 0)
    mirror = Mirror(show, "en")
    async with mirror.run_test(size=(80, 24)) as pilot:
        user = User(show, mirror, pilot)
        await user.press("s", *"obstr", "enter")
        assert "[15/17] An obstruction" in user.words
        assert mirror.owner == "key-release"


async def test_an_observer_is_offered_nothing_that_moves():
    async with at_the_mirror(seat="observer") as user:
        bar = user.screen.split("\n")[-1]
        assert "help" in bar
        assert not {"actions", "seals", "faster", "inside", "scenes"} & set(bar.split())
