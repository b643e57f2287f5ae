from tests.support.mirror import at_the_mirror
from tui.mirror.gestures import lets_go

MC, HOME, T1 = "3", "4", "6"


async def receive_a_train(user):
    await user.press("n")
    await user.wait(3)
    assert "A asks for consent: give it. [3]" in user.words
    await user.press(MC)
    await user.wait(5)
    assert "2471 >" in user.screen
    assert user["b.blue"] == "off"
    await user.press(MC, HOME)
    await user.wait(15)
    await user.press(HOME)


async def test_a_whole_train():
    async with at_the_mirror() as user:
        await receive_a_train(user)
        assert (user["b.white"], user["b.released"]) == ("on", "on")
        await user.press(MC)
        assert (user["b.mc"], user["b.white"]) == ("normal", "off")
        assert not user.panel.loop.counters.counts["breach"]


async def test_a_lost_axle_is_recovered_with_t1():
    async with at_the_mirror() as user:
        await user.press("f")
        await user.click("[ ] Lost axle")
        await receive_a_train(user)
        assert user["b.white"] == "off"
        await user.press("enter")  # the hint: check the tail
        assert "The train is complete" in user.words
        await user.press(T1)
        assert "its seal broken first" in user.words
        await user.press("u", "1")
        await user.press(T1)
        assert user["b.white"] == "on"


async def test_an_entry_is_written_by_filling_in_its_formula():
    async with at_the_mirror() as user:
        await user.type_step("unseal b.t1")
        await user.press("a", "1")
        await user.press("enter")
        await user.press("u", "1")
        await user.press(*"77", "enter")
        await user.press("a", "1")
        assert "«Ore 08:00 ripiombato tasto T1 DEAC con piombo N. 77»" in user.words
        await user.press("enter")
        await user.press("r")
        assert "Ore 08:00 ripiombato tasto T1 DEAC con piombo N. 77" in user.words


async def test_the_arrows_move_the_selected_control_and_take_its_post_over():
    async with at_the_mirror() as user:
        assert "plays itself" in user.screen
        await user.press("tab", "right")
        assert user["a.mr"] == "request"
        assert "plays itself" not in user.screen
        await user.press("left")
        assert user["a.mr"] == "normal"


async def test_a_sprung_key_can_be_held():
    async with at_the_mirror() as user:
        await user.type_step("unseal b.t1")
        await user.press(T1)
        await user.press("h")
        await user.wait(3)
        assert user["b.t1"] == "turned"
        await user.press("h")
        assert user["b.t1"] == "rest"


async def test_the_command_line_explains_a_mistake():
    async with at_the_mirror() as user:
        await user.type_step("set b.mcc consent")
        assert "did you mean b.mc?" in user.words


async def test_the_language_switch_rewords_what_is_already_in_the_log():
    async with at_the_mirror() as user:
        await user.press(MC)
        assert "It needs: an unused request" in user.words
        await user.press("l")
        assert "Occorre: una richiesta di A" in user.words


async def test_time_slows_to_a_pause():
    async with at_the_mirror() as user:
        await user.press("n", "-")
        await user.wait(10)
        assert "PAUSED" in user.screen
        assert user["a.mr"] == "normal"


async def test_ctrl_q_quits_even_from_the_help():
    async with at_the_mirror() as user:
        await user.press("?")
        assert "never connect it to a working railway" in user.words
        await user.pilot.press("ctrl+q")
    assert user.mirror.return_code == 0


async def test_a_menu_opens_on_what_the_hint_means():
    async with at_the_mirror() as user:
        await user.type_step("fault miscount")
        await receive_a_train(user)
        await user.press("a", "enter")
        assert "The train is complete" in user.words
        await user.press("u", "enter")
        assert user.panel.snapshot().values["deac.b.t1.seal"] == "broken"


async def test_an_armed_fault_is_shown_and_can_be_disarmed():
    async with at_the_mirror() as user:
        await user.type_step("arm miscount")
        await user.press("i")
        await user.settle()
        assert "At the next train: Lost axle" in user.screen
        await user.press("f", "end")
        await user.click(": disarm")
        assert not user.panel.snapshot().armed


async def test_the_command_line_completes_and_recalls():
    async with at_the_mirror() as user:
        await user.press(":", *"fault misc")
        await user.press("right", "enter")
        assert user.panel.snapshot().faults == ("deac.miscount",)
        await user.type_step("repair miscount")
        await user.press(":", "up", "up", "enter")
        assert user.panel.snapshot().faults == ("deac.miscount",)


async def test_typing_narrows_a_menu():
    async with at_the_mirror() as user:
        await user.press("f", *"lost")
        assert "Lost axle" in user.screen
        assert "disturbed" not in user.screen
        await user.press("enter")
        assert user.panel.snapshot().faults == ("deac.miscount",)


async def test_the_instructor_has_a_key_for_a_note():
    async with at_the_mirror() as user:
        await user.press("N", *"good", "enter")
        assert "Note: good" in user.words


async def test_a_maintainer_is_offered_only_what_that_seat_may_do():
    async with at_the_mirror(seat="maintainer") as user:
        assert "Axle count" in user.screen
        assert "seals" not in user.screen
        await user.press("f")
        await user.click("Lost axle")
        assert "only in a fault-finding drill" in user.words


async def test_the_entry_that_is_due_shows_its_numbered_formula():
    async with at_the_mirror("ace") as user:
        await user.type_step("fault cdb-11")
        for step in ("set p1.lever check-n", "unseal p1.tb", "set p1.tb turned"):
            await user.type_step(step)
        await user.type_step("set p1.lever wait-n")
        (due,) = user.panel.snapshot().due
        assert "16" in due.formula


async def test_a_search_does_not_offer_the_digits():
    async with at_the_mirror() as user:
        await user.press("f")
        assert "1-9" in user.words
        await user.press(*"axle")
        assert "1-9" not in user.words


async def test_the_keys_have_their_italian_names():
    async with at_the_mirror(seat="viewer", language="it") as user:
        assert "Spazio pausa" in user.words


async def test_a_lever_is_not_drawn_like_a_key_to_press():
    async with at_the_mirror("ace") as user:
        assert "(3)" in user.screen
        assert "[3]" not in user.screen


def test_only_the_release_of_the_key_being_pressed_goes_unhinted():
    assert lets_go("press deac.b.t1", "set b.t1 rest")
    assert not lets_go("press deac.b.t1", "set b.tla rest")
    assert not lets_go("set deac.b.t1 turned", "set b.t1 rest")
