"""Turning the inside view to the route that is being worked, and to a circuit."""

from tests.support.mirror import at_the_mirror


async def test_only_the_route_that_is_being_worked_is_shown():
    async with at_the_mirror("acei", size=(80, 40), seat="maintainer") as user:
        user.panel.seat = "instructor"
        for step in ("set command-key hand", "set command-key desk", "press west-ii.push"):
            assert user.panel.send(step).result().status == "done"
        await user.press("i")
        await user.settle()
        assert "Route 1-II: signal" in user.screen
        assert "Route 1-I:" not in user.screen
        assert "Only what is being worked is shown" in user.screen


async def test_a_maintainer_reads_a_circuit_and_the_meter_in_a_small_window():
    async with at_the_mirror("deac", seat="maintainer") as user:
        await user.press("I", *"b.blue", "enter")
        await user.type_step("measure volts b.blue.2 0")
        assert "1-2 b.blue.fuse Fuse, 2 A" in user.words
        assert "Meter, from b.blue.2 to b.blue.0: 47.9 V" in user.words
