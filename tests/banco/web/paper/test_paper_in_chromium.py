"""The forms, the books and the telephone, as a trainee uses them."""

from playwright.sync_api import expect

from logic.registers.books import Entry
from panel.record.stored import read_shift
from tests.support.browser import assert_accessible

MARKUP = '<img src=x onerror=alert(1)> "a" #b {time}'


def entries(served):
    with read_shift(served.data) as shift:
        return [entry.words.it for entry in shift.only(Entry)]


def button(page, name):
    return page.locator("#pane").get_by_role("button", name=name)


def blank(page, name):
    return page.locator(f"banco-paper form [name={name}]")


def open_form(page, words):
    if not page.locator("banco-paper").is_visible():
        page.click("[data-pane=paper]")
    page.get_by_role("searchbox").fill(words)
    page.locator("banco-paper .offer", has_text=words).click()
    expect(page.locator("banco-paper form")).to_be_visible()


def unsealed(serve):
    served = serve("deac")
    served.do("speed 0", "do set-clock 09:12", "unseal b.tex")
    return served


def test_a_keys_entries_are_written_and_corrected_by_keyboard(serve, visit):
    served = unsealed(serve)
    page = visit(served, "deac.b")
    expect(page.locator("[data-pane=paper]")).to_have_attribute("title", "Waiting for you: 1")
    page.locator("[data-pane=paper]").press("Enter")
    expect(button(page, "enter its unsealing")).to_be_visible()
    assert_accessible(page)
    button(page, "enter its unsealing").press("Enter")
    expect(blank(page, "time")).to_have_value("09:12")
    for key in ("Tab", "Tab", "Control+a"):
        page.keyboard.press(key)
    page.keyboard.type(MARKUP)
    assert_accessible(page)
    page.keyboard.press("Enter")

    written = f"Ore 09:12 spiombato tasto Tex DEAC per {MARKUP}"
    expect(page.locator("#entry-1")).to_contain_text(written)
    expect(page.locator("#entry-1")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(blank(page, "text")).to_be_focused()
    page.keyboard.type("per lavori\n")
    button(page, "Read the books").press("Enter")
    expect(page.locator("#entry-1")).to_contain_text("Corrected: see no. 2")
    assert entries(served) == [written, "Rettifica della registrazione n. 1: per lavori"]
    assert page.locator("#pane img").count() == 0
    assert_accessible(page)


def test_by_touch_a_wrong_blank_is_told_beside_it_and_nothing_is_filled_in_unaided(serve, visit):
    served = serve("ace")
    served.do("speed 0", "do write-unaided ace.cabin")
    page = visit(served, "ace.cabin", size="upright", language="it", touch=True)
    page.tap("[data-pane=paper]")
    page.locator("summary", has_text="M.125a").tap()
    button(page, "Formula 15").tap()
    for name in ("points", "cause", "lie", "time"):
        expect(blank(page, name)).to_have_value("")
    blank(page, "time").fill("25:70")
    blank(page, "points").tap()
    expect(blank(page, "time")).to_have_accessible_description("Occorre un orario come 8:30.")
    button(page, "Firma").tap()
    expect(blank(page, "points")).to_have_accessible_description("Compila questo campo.")
    expect(blank(page, "points")).to_be_focused()
    assert entries(served) == []

    page.locator("summary", has_text="Scegli dall'elenco").tap()
    (cause := page.locator("banco-paper form details label").first).tap()
    assert_accessible(page)
    said = cause.inner_text()
    blank(page, "points").fill("n. 1")
    blank(page, "lie").select_option("normale")
    blank(page, "time").fill("830")
    button(page, "Firma").tap()
    expect(page.locator("#entry-1")).to_be_visible()
    assert entries(served) == [
        f"Deviatoio N. 1 non potuta effettuare manovra per {said}. "
        "Riportata normale leva azionando tasto di fine corsa. Ore 08:30"
    ]


def test_a_half_written_form_outlasts_a_reload_a_lost_link_and_a_restart(serve, visit):
    served = unsealed(serve)
    page = visit(served, "deac.b", size="phone")
    open_form(page, "enter its unsealing")
    blank(page, "cause").fill("lavori al")
    page.reload()
    expect(blank(page, "cause")).to_have_value("lavori al")

    served.stop()
    expect(page.locator("body")).to_have_attribute("data-link", "down")
    blank(page, "cause").fill("lavori al DEAC")
    button(page, "Sign").click()
    expect(page.locator("banco-paper form")).to_contain_text("nothing was sent")
    assert_accessible(page)
    served.start()
    expect(page.locator("body")).to_have_attribute("data-link", "up")
    page.reload()
    button(page, "Put aside").click()
    assert entries(served) == []
    button(page, "enter its unsealing").click()
    button(page, "Sign").dblclick()
    expect(page.locator("#entry-1")).to_contain_text("per lavori al DEAC")

    served.restart()
    page.reload()
    expect(page.locator("banco-books .entry")).to_have_count(1)


def sign_and_lose_the_answer(page):
    """The page closes its socket as the form leaves, and cannot dial again until it is reloaded."""
    page.evaluate("""() => {
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (text) {
            send.call(this, text);
            if (!text.includes("paper.write")) return;
            this.onmessage = null;
            window.WebSocket = class { close() {} };
        };
    }""")
    button(page, "Sign").click()


def test_a_form_whose_answer_is_lost_is_not_sent_twice(serve, visit):
    served = serve("ace")
    page, watcher = visit(served, "ace.cabin"), visit(served, "viewer")
    watcher.click("[data-pane=paper]")
    open_form(page, "Formula 9")
    sign_and_lose_the_answer(page)
    expect(watcher.locator(".entry")).to_have_count(1)
    page.reload()
    expect(page.locator(".receipt")).to_contain_text("Done")

    open_form(page, "Formula 9")
    sign_and_lose_the_answer(page)
    expect(watcher.locator(".entry")).to_have_count(2)
    served.restart()
    page.reload()
    form = page.locator("banco-paper form")
    expect(form.locator(".answer")).to_contain_text("no answer came")
    expect(form.locator(".answer .hand")).to_contain_text(["Tacitata soneria"])
    expect(button(page, "Sign")).to_have_count(0)
    assert_accessible(page)
    button(page, "Discard").click()
    expect(form).to_have_count(0)
    assert len(entries(served)) == 2


def test_a_dispaccio_rings_at_a_closed_pane_and_is_read_back(serve, visit):
    served = serve("acei")
    page = visit(served, "acei.assistant", size="tablet")
    served.do("speed 0", "do write-unaided acei.assistant", "do order-track train=2471 track=II")
    expect(page.locator("#remark")).to_contain_text("2471")
    expect(page.locator("[data-pane=paper]")).to_have_attribute("title", "Incoming dispaccio")
    assert_accessible(page)
    page.click("[data-pane=paper]")
    expect(page.locator(".call")).to_contain_text("Dirigente Unico")
    assert_accessible(page)
    page.locator(".call").get_by_role("button", name="Read back").click()
    expect(blank(page, "train")).to_be_focused()
    expect(blank(page, "train")).to_have_value("")
    assert_accessible(page)
    page.keyboard.type("2471\n2\n")
    expect(page.locator(".receipt")).to_have_text("Correct.")
    expect(page.locator("[data-pane=paper]")).to_have_attribute("title", "")
    served.do("do close-books", "expect no breach")


def test_a_dispaccio_comes_into_sight_though_a_row_of_the_list_has_the_focus(serve, visit):
    served = serve("key-release")
    page = visit(served, "key-release.crew", size="phone")
    served.do("speed 0", "do write-unaided key-release.crew")
    page.click("[data-pane=paper]")
    button(page, "Correct an entry").focus()
    served.do("do authorise train=12")
    expect(page.locator("banco-paper .pressing")).to_contain_text("Read dispaccio")
    expect(page.locator(".call")).to_be_in_viewport(ratio=0.9)


def test_seals_checks_and_the_handover_are_in_the_list(serve, visit):
    served = serve("deac")
    page = visit(served, "deac.b")
    page.click("[data-pane=paper]")
    page.get_by_role("searchbox").fill("tex")
    button(page, "unseal").dblclick()
    button(page, "reseal").click()
    blank(page, "seal").fill("4127")
    button(page, "Confirm").click()
    expect(page.locator(".receipt")).to_contain_text("Done")
    served.do("do record b.tex", "do record b.tex")
    assert entries(served)[-1].endswith("con piombo N. 4127")
    page.get_by_role("searchbox").fill("line is free")
    button(page, "Check that the line is free").click()
    expect(page.locator(".receipt")).to_contain_text("free")
    open_form(page, "Hand the post over")
    button(page, "Confirm").click()
    expect(page.locator(".receipt")).to_contain_text("Done")
    served.do("expect did b.check-line", "expect did handover")
