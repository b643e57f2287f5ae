"""The instructor's drawer and the inside view."""

from playwright.sync_api import expect

from tests.support.browser import assert_accessible

NOTE = '<b>late</b> & "unsure" <img src=x onerror=alert(1)>'


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def test_the_drawer_runs_time_trains_faults_posts_and_notes(serve, visit):
    served = serve("deac")
    page = visit(served)
    page.click("[data-pane=drawer]")
    drawer, panel = page.locator("banco-drawer"), served.room.stage.hosted.link
    press(drawer, "×5")
    expect(drawer.locator(".pace [aria-pressed=true]")).to_have_text("×5")
    press(drawer, "Pause")
    expect(drawer.locator(".pace [aria-pressed=true]")).to_have_text("Pause")

    drawer.locator("[name=axles]").fill("0")
    press(drawer, "Send a train")
    expect(drawer.locator(".problem").nth(1)).to_contain_text("from 1 to 999")
    drawer.locator("[name=axles]").fill("36")
    press(drawer, "Send a train")
    expect(drawer).to_contain_text("Trains now: 2471")
    assert [(t.number, t.axles) for t in panel.snapshot().trains["deac"]] == [("2471", 36)]
    assert_accessible(page)
    press(drawer, "Passes the second treadle and the home signal")
    press(drawer, "Confirm")
    expect(drawer.locator("banco-offers .answer")).not_to_be_empty()
    press(drawer, "Discard")

    press(drawer, "Faults")
    axle, counter = (drawer.get_by_role("group", name=n) for n in ("Lost axle", "Counting unit"))
    press(axle, "At the next train")
    press(counter, "Set now")
    expect(counter).to_contain_text("Failed")
    assert (panel.snapshot().faults, panel.snapshot().armed) == (
        ("deac.counter",),
        ("deac.miscount",),
    )
    assert_accessible(page)
    press(axle, "Disarm")
    press(counter, "Repair")
    expect(counter).to_contain_text("Set now")
    assert panel.snapshot().faults == panel.snapshot().armed == ()

    press(drawer, "Posts")
    (station := drawer.get_by_role("switch", name="Station A")).click()
    expect(station).not_to_be_checked()
    assert "deac.a" not in panel.snapshot().automatic
    assert_accessible(page)

    press(drawer, "Notes")
    drawer.locator("[name=text]").fill(NOTE)
    page.reload()
    press(drawer, "Keep the note")
    expect(drawer.locator(".notes")).to_contain_text(NOTE)
    expect(drawer.locator("[name=text]")).to_have_value("")
    assert drawer.locator(".notes img").count() == 0
    assert_accessible(page)


def test_the_inside_view_shows_what_has_changed_and_is_withheld_from_a_post(serve, visit):
    served = serve("deac")
    served.do("speed 0", "fault b.white-lamp")
    page = visit(served, "maintainer")
    page.click("[data-pane=inside]")
    inside = page.locator("banco-inside")
    consent = inside.locator(".all .interlock", has_text="A's starter")
    expect(consent).to_contain_text("2 missing")
    served.do("set a.mr request", "set b.mc consent")
    expect(inside.locator(".changed .interlock", has_text="A's starter")).to_contain_text("changed")
    expect(consent).to_have_attribute("data-met", "")
    assert_accessible(page)
    inside.get_by_label("Only what is missing").check()
    expect(consent).to_be_hidden()
    expect(inside.locator(".failed")).to_be_empty()
    expect(page.locator("[data-pane=drawer]")).to_be_hidden()

    post = visit(served, "deac.b")
    post.goto(f"{post.url}#pane=inside")
    post.reload()
    expect(post.locator("[data-pane=paper]")).to_be_visible()
    for withheld in ("#pane", "[data-pane=inside]", "[data-pane=drawer]"):
        expect(post.locator(withheld)).to_be_hidden()
    assert_accessible(post)
