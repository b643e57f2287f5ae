import pytest

from logic.catalogue import installations
from panel.script.reply import PanelError
from tests.support.mirror import at_the_mirror

CONSOLE_GLYPHS = set("●■█░─│┌┐└┘├┤┬┴┼═║╔╗╚╝╠╣╦╩╬")


@pytest.mark.parametrize("rig", installations())
async def test_every_control_has_a_key_and_a_console_can_draw_it(rig, monkeypatch):
    monkeypatch.setenv("TERM", "linux")
    async with at_the_mirror(rig, language="it") as user:
        keyed = set()
        for _ in user.mirror.desks:
            keyed |= {spot.item for spot in user.mirror.desk.spots if spot.key}
            assert {c for c in user.screen if ord(c) > 255} <= CONSOLE_GLYPHS
            await user.press("v")
        assert keyed >= set(user.panel.rig.engine.controls)


@pytest.mark.parametrize("size", [(80, 24), (200, 60)])
async def test_the_legends_are_as_engraved(size):
    async with at_the_mirror(size=size) as user:
        for legend in ("Esonero Accertamento Coda", "T1 DEAC", "Tex DEAC"):
            assert legend in user.screen
        assert "mock pins" in user.screen


async def test_a_tiny_window_asks_for_more_room():
    async with at_the_mirror(size=(50, 20)) as user:
        assert "at least 80×24" in user.screen


async def test_the_inside_view_has_the_count_and_each_condition():
    async with at_the_mirror(size=(140, 40)) as user:
        await user.type_step("train 9 shunt axles=6")
        await user.press("i")
        await user.settle()
        assert "Axle count: 6" in user.screen
        assert "[■] Tex included" in user.screen
        assert "[ ] B's blue lamp lit" in user.screen


async def test_a_trainee_sees_neither_faults_nor_the_inside():
    async with at_the_mirror(size=(140, 40), seat="deac.b") as user:
        user.panel.seat = "instructor"
        user.panel.send("fault miscount")
        user.panel.seat = "deac.b"
        await user.press("i", "f")
        assert "Lost axle" not in user.screen
        assert "Axle count" not in user.screen
        await user.press("1")
        assert "not done from this post" in user.words


async def test_a_mismatch_says_which_handle_to_put_back():
    async with at_the_mirror() as user:
        await user.type_step("force b.mc consent")
        assert "B's Mc is out of place: put it back to “normal”" in user.words


async def test_users_text_stays_text():
    async with at_the_mirror(**{"b-name": "[/b]\x1b[2J{x}"}) as user:
        await user.type_step('do note "[bold]x[/] \x1b[31m"')
        assert "[/b]?[2J{x}" in user.screen
        assert "[bold]x[/] ?[31m" in user.screen
        await user.press("a")
        assert "[/b]?[2J{x}" in user.screen


async def test_the_mirror_closes_when_the_panel_fails(monkeypatch):
    failure = PanelError(OSError("no pins"))

    def fail():
        raise failure

    async with at_the_mirror() as user:
        monkeypatch.setattr(user.panel, "snapshot", fail)
        user.mirror.look()
    assert user.mirror.failure is failure


async def test_the_inside_view_is_enlarged_in_a_wide_window_too():
    async with at_the_mirror(size=(140, 40)) as user:
        seen = []
        for _ in range(3):
            await user.press("i")
            await user.settle()
            rows = [row for row in user.screen.split("\n") if "Axle count" in row]
            seen.append(([row.index("Axle count") for row in rows], "T1 DEAC" in user.screen))
        assert seen == [([94], True), ([1], False), ([], True)]


@pytest.mark.parametrize(
    ("language", "keys"), [("en", "Right step Left back"), ("it", "Destra passo Sinistra indietro")]
)
async def test_a_viewers_bar_names_the_keys_that_step(language, keys):
    async with at_the_mirror(seat="viewer", language=language) as user:
        assert keys in user.words
