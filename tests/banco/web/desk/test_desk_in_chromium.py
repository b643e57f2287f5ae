"""What every desk does: sprung keys, seals, bells, marks, pages and sizes."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import SIZES
from tests.support.desk_hands import Fingers, Mouse, control, is_held, reads, stands
from tests.support.layouts import LAYOUTS

T1, TLA = "deac.b.t1", "deac.b.tla"
COUNT_STROKES = """() => {
  const start = OscillatorNode.prototype.start;
  window.tones = 0;
  OscillatorNode.prototype.start = function (when) { window.tones++; start.call(this, when); };
}"""
MEASURE_EACH_PAGE = """tabs => tabs.map(tab => {
  tab.click();
  const boxes = selector => [...document.querySelectorAll(selector)]
    .map(part => part.getBoundingClientRect()).filter(box => box.width);
  const [[room], plates] = [boxes("banco-desk"), boxes("banco-desk .plate")];
  return {
    page: tab.textContent,
    across: plates.every(box => box.left >= room.left && box.right <= room.right),
    down: plates.every(box => box.top >= room.top && box.bottom <= room.bottom),
    target: Math.min(...boxes("banco-desk .target").flatMap(box => [box.width, box.height])),
  };
})"""


@pytest.fixture
def serve_text(serve, tmp_path):
    def start(text):
        (tmp_path / "rig.toml").write_text(text)
        return serve(tmp_path / "rig.toml")

    return start


def test_a_sprung_key_is_held_only_as_long_as_a_finger_or_a_key_is(serve, visit):
    served = serve("deac")
    served.do("unseal t1", "unseal tla")
    page = visit(served, size="tablet", touch=True)
    fingers = Fingers(page)
    (x, y), other = (fingers.middle(control(page, key)) for key in (T1, TLA))
    fingers.down((x, y))
    fingers.down(other, finger=1)
    is_held(page, T1)
    is_held(page, TLA)
    fingers.move((x, y - 120))
    is_held(page, T1, held=False)
    served.do("expect tla turned")
    fingers.up(finger=1)
    is_held(page, TLA, held=False)
    fingers.up()

    control(page, T1).focus()
    page.keyboard.down("Space")
    is_held(page, T1)
    page.keyboard.up("Space")
    is_held(page, T1, held=False)
    control(page, T1).dispatch_event("click")  # as a screen reader does
    is_held(page, T1)
    page.keyboard.press("Escape")
    is_held(page, T1, held=False)


def test_a_held_key_is_let_go_when_the_link_drops_and_can_be_held_again(serve, visit):
    served = serve("deac")
    served.do("unseal t1")
    page = visit(served)
    mouse = Mouse(page)
    mouse.hold(T1)
    is_held(page, T1)
    page.evaluate("dispatchEvent(new Event('offline'))")
    is_held(page, T1, held=False)
    expect(page.locator("body")).to_have_attribute("data-link", "up")
    mouse.hold(T1)
    is_held(page, T1)


def test_a_seal_is_broken_only_when_confirmed_and_is_renewed_with_a_number(serve, visit):
    served = serve("deac")
    page = visit(served, seat="deac.b")
    mouse, seal = Mouse(page), control(page, f"{T1}.seal")
    wire, cut = (seal.locator(f'[href="#d-{name}"]') for name in ("wire", "cut-wire"))
    mouse.tap(f"{T1}.seal")
    mouse.confirm("Cancel")
    served.do("expect t1.seal intact")
    expect(wire).to_be_visible()
    mouse.tap(f"{T1}.seal")
    mouse.confirm("Break the seal")
    expect(cut).to_be_visible()
    expect(wire).to_be_hidden()
    mouse.tap(f"{T1}.seal")
    page.get_by_label("Number on the new lead").fill("7305")
    mouse.confirm("Fit a new seal")
    expect(seal).to_have_accessible_name("B's T1, seal 7305: intact")
    expect(seal.locator("text")).to_have_text("7305")


def test_a_refusal_is_beside_its_control_in_the_language_of_the_page(serve, visit):
    page = visit(serve("deac"), seat="deac.b", language="it")
    Mouse(page).tap("deac.a.mr")
    bubble = page.locator("banco-desk .bubble")
    expect(bubble).to_contain_text("Questo non spetta al tuo posto")
    note, handle = bubble.bounding_box(), control(page, "deac.a.mr").bounding_box()
    assert 0 < note["x"] - (handle["x"] + handle["width"]) < 20
    assert handle["y"] < note["y"] + note["height"] / 2 < handle["y"] + handle["height"]
    bubble.click()
    expect(bubble).to_be_hidden()


def test_a_bell_is_seen_and_heard_until_it_is_muted(serve_text, visit):
    served = serve_text(LAYOUTS["deac-manual"])
    page = visit(served, seat="deac.b")
    page.evaluate(COUNT_STROKES)
    mute, waves = page.get_by_label("Mute the bells"), page.locator("banco-desk .ringing:visible")
    page.locator("banco-desk .panorama").click()  # a page makes no sound until it is touched
    served.do("auto a off", "set a.mr-push pushed")
    expect(waves).to_have_count(1)
    page.wait_for_function("() => window.tones > 0")
    served.do("set a.mr-push rest")
    expect(waves).to_have_count(0)
    mute.click()
    page.reload()
    expect(mute).to_have_attribute("aria-pressed", "true")
    page.evaluate(COUNT_STROKES)
    page.locator("banco-desk .panorama").click()
    served.do("set a.mr-push pushed")
    expect(waves).to_have_count(1)
    assert page.evaluate("window.tones") == 0


def test_a_hint_a_mismatch_and_an_unreadable_control_are_marked(serve, visit):
    served = serve("desk")
    page = visit(served, seat="deac.b")
    mc = control(page, "deac.b.mc")
    served.do("auto a off", "train 2471 offer", "set a.mr request")
    expect(mc).to_have_attribute("data-mark", "hinted")
    expect(page.locator("banco-desk .wanted")).to_have_text("Consenso")
    room = page.locator("banco-desk").bounding_box()
    served.do("force tex-key out")
    expect(control(page, "deac.b.tex-key").locator(".mark")).to_have_text("≠")
    expect(page.locator("banco-lines .mismatches")).to_contain_text("Tex key")
    assert page.locator("banco-desk").bounding_box() == room
    served.do("pin 23 low")  # a second contact of Mc
    expect(mc.locator(".mark")).to_have_text("?")
    expect(mc).to_have_attribute("aria-description", "Its contacts cannot be read.")


def test_a_viewer_can_work_nothing(serve, visit):
    served = serve("deac")
    page = visit(served, seat="viewer")
    expect(page.locator("banco-desk [data-control]:not([aria-disabled=true])")).to_have_count(0)
    served.do("set b.home clear")
    stands(page, "deac.b.home", "clear")


def test_a_train_glides_unless_motion_is_reduced(serve, visit):
    served = serve("ace")
    served.do("auto driver off", "train 2471 offer", "set home.lever wait-i", "set home.lever i")
    page = visit(served)
    engine = page.locator('banco-desk .train [href="#d-engine"]')
    watch = """engine => {
      window.places = new Set();
      const note = () => window.places.add(engine.getAttribute("transform"));
      note();
      new MutationObserver(note).observe(engine, { attributes: true });
    }"""
    page.wait_for_selector("banco-desk .train [transform]")
    page.emulate_media(reduced_motion="reduce")
    engine.evaluate(watch)
    served.do("train 2471 advance")
    reads(page, "ace.cdb-10", "dark (occupied)")
    page.wait_for_function("() => window.places.size > 1")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert page.evaluate("window.places.size") == 2
    page.emulate_media(reduced_motion="no-preference")
    served.do("train 2471 advance")
    page.wait_for_function("() => window.places.size > 3")


def test_every_desk_fits_every_screen_with_room_for_a_finger(serve_text, visit):
    rig = '[deac]\ntrack = "single"\npushes = "manual"\n[key-release]\n[pbi]\n[ace]\n[acei]'
    page = visit(serve_text(rig))
    tabs = page.get_by_role("navigation", name="Desks").get_by_role("button")
    expect(tabs).to_have_text(["DEAC A", "DEAC B", "Points", "PBI", "ACE", "ACEI"])
    for name, (width, height) in SIZES.items():
        page.set_viewport_size({"width": width, "height": height})
        for found in tabs.evaluate_all(MEASURE_EACH_PAGE):
            assert found["across"], (name, found)
            assert found["down"] or name == "phone", (name, found)
            # WCAG 2.2 asks for 24 pixels. A tablet is worked all day, so it gets more.
            assert found["target"] >= (24 if name == "phone" else 36), (name, found)
    page.set_viewport_size({"width": 844, "height": 390})  # a phone on its side
    expect(page.get_by_role("button", name="Drawer")).to_be_in_viewport(ratio=1)
    page.reload()
    expect(tabs.last).to_have_attribute("aria-current", "true")


def test_on_a_phone_a_swipe_beside_a_lever_scrolls_and_the_diagram_can_be_enlarged(serve, visit):
    served = serve("ace")
    page = visit(served, size="phone", touch=True)
    diagram = page.locator('[data-plate="ace.diagram"]')
    page.get_by_label("Enlarge the diagram").tap()
    expect(diagram).to_have_css("width", re.compile(r"^1\d\d\d"))
    page.get_by_label("Enlarge the diagram").tap()
    expect(diagram).to_be_in_viewport(ratio=0.99)
    lever = control(page, "ace.p1.lever")
    Fingers(page).drag(lever, [[35, 40 - 10 * step] for step in range(9)])
    page.wait_for_function("() => document.querySelector('banco-desk').scrollTop > 0")
    served.do("expect p1.lever normal")


def test_on_a_phone_the_desk_opens_at_the_seats_own_post(serve, visit):
    page = visit(serve("deac"), seat="deac.b", size="phone")
    expect(control(page, "deac.b.mc")).to_be_in_viewport(ratio=1)
    expect(page.locator('[data-reads="deac.a.a1"]')).not_to_be_in_viewport()


def test_a_desk_that_was_behind_a_screen_opens_at_the_seats_own_post_too(serve, visit):
    page = visit(serve("desk"), seat="deac.b", size="phone")
    page.get_by_role("button", name="Course").click()
    page.reload()
    expect(page.get_by_role("heading", name="Course")).to_be_visible()
    page.get_by_role("navigation", name="Desks").get_by_role("button", name="DEAC").click()
    expect(control(page, "deac.b.mc")).to_be_in_viewport(ratio=1)


def test_an_empty_hook_does_not_say_that_the_key_is_on_it(serve, visit):
    served = serve("deac")
    hook = control(visit(served), "deac.b.tex-key")
    expect(hook).to_have_accessible_name("B's Tex key: move it to “out”")
    served.do("unseal tex", "set tex excluded", "set tex-key out")
    expect(hook).to_have_accessible_name("B's Tex key: out")
