"""Art. 4: the crew *finds* the release key unsealed, which it can do only with the unit open."""

from tests.support.mirror import at_the_mirror


async def test_a_broken_seal_shows_only_once_the_cover_is_open():
    async with at_the_mirror("key-release") as user:
        user.panel.send("fault seal-broken")
        await user.wait(1)
        assert "~x" not in user.screen
        await user.click("Coperchio", below=2)
        assert "~x" in user.screen
