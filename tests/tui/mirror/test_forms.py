from tests.support.mirror import at_the_mirror


async def test_a_filled_form_records_what_it_shows():
    async with at_the_mirror("acei") as user:
        await user.type_step("fault p2.detection")
        await user.press("a", *"report-fault", "enter")
        await user.settle()
        assert "deviatoio 2 senza controllo" in user.words
        await user.press("enter")
        assert any(
            "deviatoio 2 senza controllo" in line.text.it for line in user.panel.snapshot().log
        )


async def test_an_empty_form_keeps_what_was_typed_when_it_is_refused():
    async with at_the_mirror("deac") as user:
        await user.type_step("do write-unaided b")
        await user.press("a", *"works over", "enter")
        assert "Alberone" not in str([box.value for box in user.mirror.screen.query("Input")])
        await user.press(*"boh", "enter", *"Parigi", "enter")
        assert "a time such as 8:30" in user.words.replace("│", " ").replace("   ", " ")
        await user.press(*"8.00", "enter")
        assert len(user.mirror.screen_stack) == 1
        assert any("Parigi" in line.text.it for line in user.panel.snapshot().log)


async def test_a_dispaccio_is_read_back_by_filling_in_its_particulars():
    async with at_the_mirror("key-release", seat="key-release.crew") as user:
        user.panel.seat = "instructor"
        for step in ("do write-unaided crew", "train 12 approach", "do authorise"):
            user.panel.send(step)
        user.panel.seat = "key-release.crew"
        await user.settle()
        assert "you must read it back" in user.words
        await user.press("a", "1")
        await user.press(*"12", "enter", "1", "enter")
        assert user.panel.snapshot().log[-1].text.en == "Correct."
        assert "you must read it back" not in user.words


async def test_a_typed_until_says_what_it_found_when_its_time_runs_out():
    async with at_the_mirror("deac") as user:
        await user.type_step("until b.white on within 1s")
        assert "Expected on, found off" in user.words
