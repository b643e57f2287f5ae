from tests.support.mirror import at_the_mirror


async def act(user, action):
    await user.click("a actions")
    await user.click(action)


async def test_a_whole_hand_operation():
    async with at_the_mirror(number="7") as user:
        await user.click("Points")
        await user.click("f faults")
        await user.click("[ ] Point motor failed")
        await user.click("n train")
        await user.wait(7)
        assert (user["route"], user["indicator"]) == ("reverse", "normal")
        await act(user, "Stop short of the blades")
        await act(user, "Report to the regulator")
        await user.wait(2)
        assert user["key-release.white"] == "on"
        await user.click("Coperchio", below=2)
        assert "O═7═╦╦" in user.screen
        for place in ("6 in hand", "7 in the machine", "8 turned"):
            await user.click(place, below=1)
        await user.click("ccw", times=12)
        assert user["indicator"] == "reverse"
        await act(user, "Check the blades")
        for place in ("7 in the machine", "6 in hand", "5 in the unit"):
            await user.click(place, below=1)
        assert user["key-release.blue"] == "on"
        await act(user, "Proceed over the points")
        assert "The train passes over the points" in user.words
        assert not user.panel.loop.counters.counts["breach"]


async def test_a_click_on_a_seal_breaks_it_and_leaves_the_key_alone():
    async with at_the_mirror("key-release") as user:
        await user.click("Coperchio", below=2)
        await user.click("Pb")
        assert "~x" in user.screen
        assert user["lock"] == "off"
