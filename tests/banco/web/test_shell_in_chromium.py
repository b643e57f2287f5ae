"""The page's frame and its link, in a real browser."""

import asyncio
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

from playwright.sync_api import expect

from banco.web import limits
from tests.panel.service.support import attached, until
from tests.support.browser import SIZES, assert_accessible
from tests.support.mirror import User
from tui.mirror.app import Mirror

T1 = "deac.b.t1"


def type_step(page, step):
    if not page.is_visible("banco-command-line"):
        page.click("[data-pane=log]")
    page.get_by_label("Script step").fill(step)
    page.keyboard.press("Enter")


def call(page, function, argument):
    """Use the link as a desk would."""
    return page.evaluate(f"async x => (await import('/static/link.js')).{function}(x)", argument)


def value(served, name):
    return served.room.desk.hosted.link.snapshot().values[name]


def link_is(page, state):
    expect(page.locator("body")).to_have_attribute("data-link", state)


class Cable:
    """A relay in front of the server. While it is not `whole` it holds back all that it carries,
    and tells neither end, as a network does when a tablet leaves its range."""

    def __init__(self):
        self.whole, self.port = threading.Event(), None
        self._door = socket.create_server(("127.0.0.1", 0))
        self._lines = [self._door]
        self.origin = f"http://127.0.0.1:{self._door.getsockname()[1]}"
        self.whole.set()
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                ends = self._door.accept()[0], socket.create_connection(("127.0.0.1", self.port))
                self._lines += ends
                for way in (ends, ends[::-1]):
                    threading.Thread(target=self._carry, args=way, daemon=True).start()

    def _carry(self, source, sink):
        with suppress(OSError):
            while (data := source.recv(65536)) and self.whole.wait():
                sink.sendall(data)
            self.whole.wait()
            sink.shutdown(socket.SHUT_WR)

    def close(self):
        self.whole.set()
        for line in self._lines:
            with line, suppress(OSError):
                line.shutdown(socket.SHUT_RDWR)


def test_the_instructor_hands_out_a_seat_tries_it_in_another_tab_and_revokes_it(serve, visit):
    served = serve()
    page = visit(served)
    assert served.link().rpartition("/")[2] not in page.url + page.evaluate("document.cookie")
    page.get_by_role("button", name="Seats").click()
    page.get_by_role("button", name="Hand out: Station B").click()
    expect(page.get_by_alt_text("QR code for Station B")).to_be_visible()
    assert_accessible(page)
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open in a new tab").click()
    trainee = opened.value
    expect(trainee.locator("#seat")).to_have_text("Station B, Belvedere")
    expect(trainee.get_by_role("button", name="Seats")).to_be_hidden()

    page.reload()
    expect(page.locator("#seat")).to_have_text("Instructor")
    expect(page.locator("[data-seat='deac.b']")).to_contain_text("Pages open: 1")
    assert_accessible(page)
    page.get_by_role("button", name="Revoke: Station B").click()
    expect(trainee.locator("#link-state")).to_contain_text("has been revoked")
    trainee.reload()
    expect(trainee.locator("main")).to_contain_text("open the link or scan the QR code")
    assert_accessible(trainee)


def test_a_silent_loss_lets_go_of_the_key_shows_the_desk_as_old_and_queues_nothing(
    serve, visit, monkeypatch
):
    with closing(Cable()) as cable:
        served = serve(url=cable.origin)
        cable.port = served.port
        served.do("unseal b.t1")
        page = visit(served)
        assert call(page, "hold", T1)["accepted"]

        cable.whole.clear()
        monkeypatch.setattr(limits, "LET_GO_AFTER_S", 1)
        monkeypatch.setattr(limits, "STALE_S", 3)
        assert "look at the desk" in call(page, "send", "unseal b.tla")["text"]
        expect(page.locator("#link-state")).to_contain_text("this picture is old")
        assert page.evaluate("document.querySelector('#slot-desk').inert")
        until(lambda: value(served, T1) == "rest", "the key is let go")
        assert "nothing was sent" in call(page, "send", "unseal b.tex")["text"]

        cable.whole.set()
        link_is(page, "up")
        until(lambda: len(served.room.visitors) == 1, "the old socket has been read to its end")
        served.do("expect b.tla.seal intact", "expect b.tex.seal intact")


def test_a_restarted_server_comes_back_to_the_same_place(serve, visit):
    served = serve()
    page = visit(served, "deac.b")
    type_step(page, "unseal b.t1")
    expect(page.locator("banco-log")).to_contain_text("T1: unsealed")
    page.get_by_label("Script step").fill("expect b.t1.seal")
    served.stop()
    link_is(page, "down")
    assert_accessible(page)
    served.start()
    link_is(page, "up")
    page.keyboard.type(" broken\n")
    expect(page.locator("banco-command-line p")).to_have_text("Done.")


def test_a_browser_a_terminal_and_the_pins_keep_in_step(serve, visit):
    served = serve()
    page, log = visit(served), "banco-log"
    served.do("auto a off")
    page.click("[data-pane=log]")
    page.click('[data-control="deac.a.mr"]')

    async def at_the_terminal():
        with attached(served.data) as link:
            async with (mirror := Mirror(link, "en")).run_test(size=(120, 40)) as pilot:
                user = User(link, mirror, pilot)
                async with asyncio.timeout(30):
                    while "A's Mr: request" not in user.words:
                        await user.settle()
                await user.type_step("set b.mc consent")

    with ThreadPoolExecutor(1) as thread:  # Playwright has this thread's event loop
        thread.submit(asyncio.run, at_the_terminal()).result()
    expect(page.locator(log)).to_contain_text("B's Mc: consent")

    wired = served.room.rig.wires
    lever = next(wire.part for wire in wired if wire.item == "deac.b.home")
    served.do(f"pin {lever.pin} {'high' if lever.level(made=True) else 'low'}")
    expect(page.locator('[data-when="deac.b.home-signal clear"]').first).to_be_visible()
    green = next(w.part for w in wired if (w.item, w.role) == ("deac.b.home-signal", "clear"))
    type_step(page, f"expect pin {green.pin} high")
    expect(page.locator("banco-command-line p")).to_have_text("Done.")


def test_the_language_is_switched_and_remembered(serve, visit):
    page = visit(serve())
    page.click("[data-pane=log]")
    page.get_by_role("button", name="Italiano").click()
    for _ in ("at once", "after a reload"):
        expect(page.locator("html")).to_have_attribute("lang", "it")
        expect(page.locator("#pane-title")).to_have_text("Diario")
        expect(page.locator("banco-log")).to_contain_text("Inizia il turno")
        page.reload()


def test_the_instructor_is_not_offered_the_trainees_move_in_a_drill(serve, visit):
    served = serve("table")
    page = visit(served)
    served.do("press start-drill", "speed 10")
    expect(page.locator(".hint")).to_contain_text("A asks for consent")
    expect(page.get_by_role("button", name="Do it")).to_be_hidden()


def test_the_lines_give_the_hint_the_pace_and_a_breach_and_leave_text_as_text(serve, visit):
    served = serve()
    page = visit(served)
    served.do("train 2471 offer")
    expect(page.locator(".hint")).to_contain_text("A asks for consent")
    page.get_by_role("button", name="Do it").click()
    until(lambda: value(served, "deac.b.mc") == "consent", "the hint has been followed")
    served.do("speed 0", 'do note text="<img src=x><b>bold</b>"')
    expect(page.locator("banco-corner .speed")).to_have_text("Paused")
    expect(page.locator(".news")).to_contain_text("Note: <img src=x><b>bold</b>")
    served.do("speed 1", "unseal b.t1", "press b.t1", 'do note text="lesser news"')
    type_step(page, "set b.mc sideways")
    expect(page.locator("banco-command-line p")).to_contain_text("choose from")
    expect(page.get_by_label("Script step")).to_have_value("set b.mc sideways")
    expect(page.locator(".news")).to_contain_text("Breach: ")
    assert_accessible(page)


def test_at_every_size_the_desk_has_most_of_the_room_and_nothing_spills(serve, visit):
    page = visit(serve("desk"), language="it")
    for size, (width, height) in SIZES.items():
        page.set_viewport_size({"width": width, "height": height})
        desk = page.locator("#slot-desk").bounding_box()
        assert desk["width"] == width, size
        assert desk["height"] > height * 2 / 3, size
        assert page.evaluate("document.body.scrollWidth") <= width, size
        hidden = page.locator("#tools").evaluate("tools => tools.scrollWidth - tools.clientWidth")
        assert size == "phone" or not hidden, size
