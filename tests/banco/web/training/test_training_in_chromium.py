import re

from playwright.sync_api import expect

from panel.record.stored import read_shift
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.grading.grade import grade_of
from tests.banco.web.training.test_exam import seed_with
from tests.support.browser import assert_accessible
from tests.support.desk_hands import Mouse, control, reads


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def start(page, drill, level, seed="", trainee="", sitter="I do"):
    press(page, "Course")
    page.get_by_label("Trainee's name").fill(trainee)
    page.locator(f'[data-drill="{drill}"]').click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("radio", name=level).check()
    dialog.get_by_role("radio", name=sitter).check()
    dialog.get_by_text("More options").click()
    dialog.get_by_label("Seed").fill(seed)
    dialog.get_by_label("Run the waits").fill("60")
    if trainee:  # axe need see the form only once
        assert_accessible(page)
    press(dialog, "Start")
    expect(page.locator("banco-drill-bar").get_by_role("timer")).to_be_visible()


def hand_on(page):
    """The desk is laid out afresh in the frame after its size changes."""
    page.evaluate("new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)))")
    return Mouse(page)


def unseal_and_turn_t1(page):
    hand = hand_on(page)
    hand.tap("deac.b.t1.seal")
    hand.confirm("Break the seal")
    expect(control(page, "deac.b.t1.seal")).to_have_accessible_name(re.compile("broken"))
    hand.tap("deac.b.t1")
    reads(page, "deac.b.blue", "on")


def opened_by(page, link):
    with page.context.expect_page() as opened:
        page.get_by_role("link", name=link).click()
    return opened.value


def test_a_guided_drill_is_passed_and_the_course_moves_on(serve, visit):
    served = serve("deac")
    page = visit(served)
    start(page, "deac/01-first-train", "Guided", trainee="<b>Anna</b>")
    bar = page.locator("banco-drill-bar")
    expect(bar).to_contain_text("You are the station master at Belvedere")
    expect(page.get_by_role("button", name="Course")).to_be_hidden()
    page.reload()
    expect(bar.get_by_role("img", name="Not done")).to_be_visible()
    assert_accessible(page)
    served.do("until a.mr request")
    hand = hand_on(page)
    hand.turn("deac.b.mc", "consent")
    hand.pull("deac.b.home", "clear")
    served.do("until did depart")
    hand.turn("deac.b.mc", "blocked")
    served.do("until did arrive")
    hand.pull("deac.b.home", "stop")
    hand.turn("deac.b.mc", "normal")
    expect(page.get_by_role("heading", name="PASSED: Your first train", exact=True)).to_be_visible()
    assert_accessible(page)
    expect(opened_by(page, "Debrief").locator(".verdict")).to_have_css("color", "rgb(27, 107, 58)")
    press(page.locator("banco-result"), "Course")
    expect(page.locator('[data-drill="deac/01-first-train"]')).to_contain_text("passed 1/1")
    expect(page.locator(".advice")).to_contain_text("Sending")
    assert_accessible(page)
    with read_shift(served.data) as shift:
        assert (shift.header.trainee, grade_of(shift).passed) == ("<b>Anna</b>", True)


def test_an_exam_is_failed_and_replayed_to_its_breach(serve, visit):
    served = serve("deac")
    page = visit(served, size="tablet")
    start(page, "deac/03-start-of-shift", "Exam", seed_with("b.treadle"))
    expect(page.get_by_role("button", name="Pause")).to_have_count(0)
    unseal_and_turn_t1(page)
    press(page, "Hand over")
    press(page.get_by_role("dialog"), "Hand over")
    expect(page.locator("banco-lines .news")).to_contain_text("The post is handed over")
    press(page, "End now")
    press(page.get_by_role("dialog"), "End now")
    result = page.locator("banco-result")
    expect(result).to_contain_text("NOT PASSED")
    expect(result).to_contain_text("art. 3.5 a")
    assert_accessible(page)
    press(result, "Free desk")
    expect(result).to_be_hidden()

    press(page, "Shifts")
    expect(page.locator('[data-shift="0002"]')).to_contain_text("NOT PASSED, exam")
    assert_accessible(page)
    press(page.locator('[data-shift="0002"]'), "Replay")
    bar = page.locator("banco-replay-bar")
    news = page.locator("banco-lines .news")
    press(bar, "Next breach")
    expect(news).to_contain_text("art. 3.5 a")
    assert served.room.stage.replay.values()["deac.b.t1.seal"] == "broken"
    slider = bar.get_by_role("slider")
    expect(slider).not_to_have_value("0")
    at_the_breach = slider.input_value()
    page.reload()
    expect(slider).to_have_value(at_the_breach)
    assert_accessible(page)
    slider.press("Home")
    expect(news).not_to_contain_text("art. 3.5 a")
    bar.get_by_role("button", name=re.compile("^Breach at")).last.click()
    expect(news).to_contain_text("Handover with a key unsealed")


def test_a_trainee_is_given_a_drill_and_names_the_fault(serve, visit):
    served, drill = serve("deac"), "deac/17-find-at-rest"
    page = visit(served, "deac.a", size="phone")
    start(visit(served), drill, "Practice", seed_with("none", drill), sitter="Station A")
    press(page, "Name the fault")
    page.get_by_role("radio", name="Nothing has failed").check()
    assert_accessible(page)
    press(page, "Answer")
    expect(page.locator("banco-result h3")).to_have_text(re.compile("^PASSED"))
    press(page.locator("banco-result"), "Course")
    press(page, "Start")
    press(page.get_by_role("dialog"), "Start")
    expect(page.locator("banco-drill-bar")).to_contain_text("Your first train")


def test_a_drill_begun_from_the_rig_is_shown_and_ended_in_the_browser(serve, visit):
    page = visit(served := serve("deac"))
    served.do("drill start deac/1")
    press(page, "End now")
    press(page.get_by_role("dialog"), "End now")
    expect(page.locator("banco-result")).to_contain_text("NOT PASSED: Your first train")
    press(page.locator("banco-result"), "Free desk")
    expect(page.locator("body")).to_have_attribute("data-drill", "")
    expect(page.locator("banco-desk")).to_be_visible()


def test_a_demo_is_stepped_taken_over_and_handed_back(serve, visit):
    served = serve("deac")
    page, projector = visit(served), visit(served, "viewer", "projector", "it")
    press(page, "Demo")
    page.locator("[data-demo=deac]").get_by_role("button", name="A disturbed treadle").click()
    expect(page.get_by_role("button", name="Pause")).to_be_focused()
    page.keyboard.press("Space")
    caption = page.locator("banco-demo-bar .subtitle")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    served.room.stage.show.go_to(2)  # on a slow machine it may have run on meanwhile
    expect(caption).to_contain_text("Symptom: one blue lamp is dark")
    page.keyboard.press("PageDown")
    expect(caption).to_contain_text("Remedy")
    press(page, "One step back")
    expect(projector.locator("banco-demo-bar .subtitle")).to_contain_text("Sintomo")
    assert_accessible(page)
    assert_accessible(projector)

    show = served.room.stage.show
    press(page, "Take over from here")
    expect(caption).to_contain_text("The desk is yours")
    unseal_and_turn_t1(page)
    assert show.values()["deac.b.blue"] == "on"
    assert_accessible(page)
    press(page, "Back to the demo")
    expect(caption).to_contain_text("Symptom: one blue lamp is dark")
    assert show.values()["deac.b.blue"] == "off"

    handout = opened_by(page, "Handout")
    expect(handout.locator("#scene-2")).to_contain_text("art. 3.5 a")
    assert_accessible(handout)
    press(page, "Scenes")
    expect(page.locator("banco-scenes [aria-current]")).to_contain_text("A disturbed treadle")
    assert_accessible(page)
    page.keyboard.press("Escape")
    press(page, "Free desk")
    expect(projector.locator("body")).to_have_attribute("data-stage", "desk")


def test_a_hunt_is_sat_at_the_bench_and_its_inside_view_keeps_only_the_counts(serve, visit):
    drill = "key-release/12-hunt-medium"
    case = Playbook(course.drills()[drill]).drill(1).hunt.case
    page = visit(serve("key-release"))
    start(page, drill, "Exam", "1")
    expect(page.locator("banco-drill-bar")).to_contain_text("Reported")
    expect(page.locator("banco-bench")).to_be_visible()
    expect(page.get_by_role("button", name="Name the fault")).to_have_count(0)
    page.click("[data-pane=inside]")
    expect(page.locator("banco-inside")).to_contain_text("conditions are not shown")
    expect(page.locator("banco-inside .gauges")).not_to_be_empty()

    page.click("[data-pane=circuits]")
    circuit = f"key-release.{case.culprit.part.rpartition('.')[0]}"
    page.select_option("banco-bench .choices select", circuit)
    page.locator('button[data-terminal="4"]').click()
    press(page.locator("banco-bench"), "Measure")
    expect(page.locator("banco-meter output")).to_contain_text(" V")
    page.locator(f'button[data-part="key-release.{case.culprit.part}"]').click()
    press(page.locator("banco-bench"), "Replace")
    press(page.locator("banco-bench"), "Functional test")
    expect(page.locator("banco-result h3")).to_have_text(re.compile("^PASSED"))
    expect(page.locator("banco-result")).to_contain_text("It ruled out")
