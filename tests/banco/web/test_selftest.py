from playwright.sync_api import expect

from banco.web.selftest import part, stage
from panel.pins.mock import MockPins
from tests.support.browser import assert_accessible
from tests.support.workbench import wait_until
from wiring.pins import Pin

RIG = "[deac]\n[pins]\nb.t1 = 17\nb.blue = 9\n"


def press(page, name, then):
    page.get_by_role("button", name=name, exact=True).click()
    expect(page.locator("banco-selftest")).to_contain_text(then)


def test_a_phone_tests_the_rig_and_the_desk_comes_back(serve, visit, tmp_path, monkeypatch):
    (tmp_path / "rig.toml").write_text(RIG)
    served = serve(str(tmp_path / "rig.toml"))
    served.do("set b.home clear")
    pins = MockPins(served.room.rig)
    monkeypatch.setattr(part, "has_real_pins", lambda room: True)
    monkeypatch.setattr(stage, "open_pins", lambda rig, backend: pins)
    page = visit(served, size="phone", touch=True)
    page.evaluate("import('/static/shell.js').then((shell) => shell.openScreen('selftest'))")
    press(page, "Test the rig", "Put every control at rest")
    press(page, "Enter", "Every output is off")
    assert_accessible(page)
    press(page, "Enter", "Is it blinking?")
    wait_until(lambda: pins.level(Pin(9)), "the lamp")
    page.reload()
    press(page, "Yes", "Hold it at")
    press(page, "Enter", "Put it at")  # but its wire is broken, so the pin does not move
    press(page, "Enter", "b.t1 is dead")
    assert_accessible(page)
    page.get_by_role("button", name="Back to the desk").last.click()
    expect(page.locator("body")).to_have_attribute("data-stage", "desk")
    served.do("expect b.home clear")


def test_practice_shows_the_board_and_its_mistakes_only_at_the_end(serve, visit):
    served = serve("desk")
    page, trainee = visit(served), visit(served, seat="deac.b")
    page.get_by_role("button", name="Self-test").click()
    expect(page.get_by_role("button", name="Test the rig")).to_be_disabled()
    page.get_by_label("Seed").fill("7")
    press(page, "Practise on a breadboard", "Breadboard, seed 7")
    expect(trainee.locator("body")).to_contain_text("The rig is being tested")
    press(page, "Enter", "Every output is off")
    press(page, "Enter", "goes on and off")
    expect(page.locator(".breadboard .wrong")).to_have_count(0)
    assert_accessible(page)
    press(page, "End the test", "The mistakes that were made")
    expect(page.locator(".breadboard .wrong").first).to_be_visible()
