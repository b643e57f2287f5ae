import pytest
from textual import events

from tests.support.mirror import at_the_mirror

SEATS = ["instructor", "deac.b", "maintainer", "viewer"]


async def paste(user, text):
    user.mirror.post_message(events.Paste(text))
    await user.settle()


def seal(user):
    return user.panel.snapshot().values["deac.b.t1.seal"]


def watch_exits(user):
    exits = []
    user.mirror.exit = lambda: exits.append(True)
    return exits


@pytest.mark.parametrize("seat", SEATS)
async def test_every_seat_is_asked_in_its_language_before_it_quits(seat):
    async with at_the_mirror(seat=seat) as user:
        exits = watch_exits(user)
        assert "^C quit" in user.words
        await user.press("ctrl+c")
        assert "Quit banco?" in user.words
        await user.press("n")
        assert "Quit banco?" not in user.words
        await user.type_step("quit")
        assert "Quit banco?" in user.words
        await user.press("escape", "l")
        await user.type_step("Esci")
        assert "Uscire da banco?" in user.words
        assert not exits
        await user.press("s")
        assert exits


@pytest.mark.parametrize(("over", "yes"), [("?", "y"), ("f", "enter"), (":", "ctrl+c")])
async def test_ctrl_c_asks_over_whatever_is_open(over, yes):
    async with at_the_mirror() as user:
        exits = watch_exits(user)
        await user.press(over, "ctrl+c")
        assert not exits
        await user.press(yes)
        assert exits


async def test_going_on_keeps_what_was_typed_in_a_form():
    async with at_the_mirror() as user:
        await user.press("N", *"good", "ctrl+c")
        assert "Quit banco?" in user.words
        await user.press("n")
        await user.press("enter")
        assert "Note: good" in user.words


async def test_ctrl_c_copies_selected_text():
    async with at_the_mirror() as user:
        user.mirror.query_one("#advice").text_select_all()
        await user.press("ctrl+c")
        assert user.mirror.clipboard.startswith("Press n to send a train")
        assert "Quit banco?" not in user.words


async def test_pasted_steps_are_sent_one_at_each_enter():
    async with at_the_mirror() as user:
        await user.press(":")
        await paste(user, "\r\nfault miscount\r\n\r\nunseal b.t1\rrepair miscount\n")
        assert "Pasted lines after this one: 2" in user.words
        assert not user.panel.snapshot().faults
        await user.press("enter")
        assert (user.panel.snapshot().faults, seal(user)) == (("deac.miscount",), "intact")
        await user.press("enter", "enter")
        assert (user.panel.snapshot().faults, seal(user)) == ((), "broken")
        assert "? help" in user.words


async def test_a_pasted_mistake_is_explained_and_escape_drops_the_rest():
    async with at_the_mirror() as user:
        await user.press(":")
        await paste(user, "set b.mcc consent\nunseal b.t1\nfault miscount")
        await user.press("enter")
        assert "did you mean b.mc?" in user.words
        await user.press("escape", ":", "enter", "enter")
        assert (user.panel.snapshot().faults, seal(user)) == ((), "intact")


async def test_a_blank_takes_every_pasted_line_or_says_why_not():
    async with at_the_mirror() as user:
        await user.press("N")
        longest = user.mirror.focused.blank.longest
        await paste(user, "x\n" * longest)
        assert f"takes at most {longest} characters" in user.words
        await paste(user, "one\r\ntwo\x1b\nthree\n")
        await user.press("enter")
        assert "Note: one two? three" in user.words
