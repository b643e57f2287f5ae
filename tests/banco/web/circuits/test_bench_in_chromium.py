"""The maintainer's bench, worked by mouse, finger and keyboard."""

from playwright.sync_api import expect

from panel.training import course
from tests.support.browser import assert_accessible
from tests.support.web_client import Tab


def open_bench(page, circuit):
    page.click("[data-pane=circuits]")
    page.select_option("banco-bench .choices select", circuit)
    page.wait_for_selector(f'banco-circuit[data-circuit="{circuit}"]')


def terminal(page, number):
    return page.locator(f'button[data-terminal="{number}"]')


def part(page, name):
    return page.locator(f'button[data-part="key-release.{name}"]')


def press(page, name):
    page.locator("banco-bench").get_by_role("button", name=name, exact=True).click()


def test_a_maintainer_finds_an_open_core_and_replaces_it(serve, visit):
    served = serve("key-release")
    served.do("fault consent.line open", "set consent on")
    page = visit(served, "maintainer")
    open_bench(page, "key-release.consent")
    display = page.locator("banco-meter output")
    for number, reading in ((4, "48.0 V"), (5, "0.0 V")):
        terminal(page, number).click()
        press(page, "Measure")
        expect(display).to_have_text(reading)

    part(page, "consent.line").click()
    press(page, "Probes across it")
    page.get_by_label("Ohms").check()
    press(page, "Measure")
    expect(display).to_have_text("LIVE")
    part(page, "consent.fuse").click()
    press(page, "Pull")
    press(page, "Measure")
    expect(display).to_have_text("OL")
    assert_accessible(page)

    press(page, "Refit")
    part(page, "consent.line").click()
    press(page, "Replace")
    expect(part(page, "consent.cs")).to_have_attribute(
        "aria-label", "Consent relay (consent.cs), from terminal 5 to 6, up"
    )
    press(page, "Functional test")
    expect(page.locator("banco-jobs-done li").first).to_have_text("Functional test: passed.")
    expect(page.locator("banco-jobs-done li")).to_have_count(8)


def test_the_instructor_fails_and_repairs_a_part_by_keyboard(serve, visit):
    served = serve("key-release")
    served.do("set consent on")
    page = visit(served, language="it")
    open_bench(page, "key-release.consent")
    carrying = page.locator("[data-wire=carrying]")
    expect(carrying).not_to_have_count(0)
    part(page, "consent.fuse").press("Enter")
    page.get_by_role("button", name="Provoca il guasto").press("Enter")
    expect(carrying).to_have_count(0)
    expect(page.get_by_role("button", name="Ripara")).to_be_focused()
    assert_accessible(page)
    page.keyboard.press("Enter")
    expect(carrying).not_to_have_count(0)
    page.get_by_label("Pinza", exact=True).press("Space")
    page.get_by_role("button", name="Misura", exact=True).press("Enter")
    expect(page.locator("banco-meter output")).to_have_text("0,040 A")  # 48 V over about 1200 Ω


def test_fingers_can_place_both_probes_on_a_small_screen(serve, visit):
    page = visit(serve("deac"), "maintainer", "phone", touch=True)
    open_bench(page, "deac.b.release")
    terminal(page, 11).tap()
    page.locator("[data-choice=black]").tap()
    terminal(page, 2).tap()
    page.get_by_role("button", name="Measure", exact=True).tap()
    # The meter's 100 kΩ is in series with a coil of 1200 Ω.
    expect(page.locator("banco-meter output")).to_have_text("-47.4 V")
    assert terminal(page, 2).bounding_box()["width"] >= 24
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert_accessible(page)


def test_a_replay_opens_the_circuit_that_is_measured_and_shows_the_probes(serve, visit):
    served = serve("key-release")
    served.do("wait 1s", "measure volts unit.2 0", "wait 1s", "reset")
    page = visit(served, size="projector")
    with Tab(served.link()) as tab:
        assert not tab.ask("training.replay", shift="1")["refusal"]
    page.wait_for_selector("body[data-stage=replay]")
    page.get_by_role("button", name="Play").click()
    expect(page.locator("banco-circuit")).to_have_attribute("data-circuit", "key-release.unit")
    expect(page.locator("[data-probes=red]")).to_have_attribute("data-terminal", "2")
    expect(page.locator("banco-meter output")).to_have_text("48.0 V")
    assert_accessible(page)


def test_a_demo_follows_the_hunt_and_does_not_mark_the_faulty_part(serve, visit):
    served = serve("deac")
    page = visit(served)
    before_the_meter = course.demo_named("deac").read_text().partition("  measure ")[0]
    scene = before_the_meter.count("\nscene")
    with Tab(served.link()) as tab:
        assert not tab.ask("training.demo", installation="deac", scene=scene)["refusal"]
        tab.step("speed 0")
        assert any(tab.step("next") and tab.view["circuits"]["jobs"] for _ in range(20))
    expect(page.locator("banco-circuit")).to_have_attribute("data-circuit", "deac.b.blue")
    expect(page.locator("[data-probes=black]")).to_have_attribute("data-terminal", "0")
    expect(page.locator("[data-wire=live]")).not_to_have_count(0)
    expect(page.locator("banco-circuit [data-mark]")).to_have_count(0)
