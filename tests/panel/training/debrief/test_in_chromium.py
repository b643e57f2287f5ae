import re

import pytest

from panel.record.shift_state import ShiftState
from panel.record.stored import read_shift
from panel.training import course
from panel.training.debrief.page import as_page
from panel.training.drills.reader import Playbook
from tests.panel.record.shifts import record, running, tamper
from tests.panel.training.debrief.sittings import NO_TAIL_CHECK, play, sit, sitting
from tests.wiring.sheet.test_in_chromium import OVERFLOWING, PRINTED_WIDTH, PX_PER_MM

PRINTED_HEIGHT = 270 * PX_PER_MM  # A4, less the margins
# The level at which a lane's ink crosses a step's column, just after the step: as an eye reads it.
READ_OFF = """([name, step]) => {
    const column = document.getElementById(`step-${step}`), head = column.getBoundingClientRect()
    const lane = column.closest('figure').querySelector(`[data-lane="${name}"]`)
    const svg = lane.querySelector('svg'), x = head.left + head.width * 0.8
    return [...lane.querySelectorAll('.levels span')].filter(level => {
        const box = level.getBoundingClientRect()
        const at = new DOMPoint(x, box.top + box.height / 2)
            .matrixTransform(svg.getScreenCTM().inverse())
        const near = [-0.2, 0, 0.2].map(dy => new DOMPoint(at.x, at.y + dy))
        return [...svg.querySelectorAll('path, rect')].some(shape => near.some(point =>
            shape.matches('path') ? shape.isPointInStroke(point) : shape.isPointInFill(point)))
    }).map(level => level.textContent)
}"""
NORMAL_TRAIN = """
    set a.mr request
    set b.mc consent
    set a.starter clear
    train 2473 depart
    set b.mc blocked
    set a.starter stop
    set b.home clear
    wait 2m
    train 2473 arrive
    set b.home stop
    set b.mc normal
    set a.mr normal
    wait 10m
"""


def show(page, data, language="en", **how):
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PRINTED_WIDTH, "height": 1000})
    with read_shift(data) as shift:
        page.set_content(as_page(shift, language, **how))


def step_of(page, words):
    return page.locator(".steps li", has_text=words).first.get_attribute("value")


def fits_the_paper(page):
    heights = page.eval_on_selector_all(".strip", "all => all.map(each => each.offsetHeight)")
    return page.evaluate(OVERFLOWING) == [] and max(heights) < PRINTED_HEIGHT


def test_the_chart_shows_a_lost_axle_and_marks_the_breach_at_t1(page, tmp_path):
    record(tmp_path, NO_TAIL_CHECK)
    show(page, tmp_path)
    left, arrived, t1 = (step_of(page, words) for words in ("has left", "arrived", "T1: turned"))

    def reads(lane):
        return [page.evaluate(READ_OFF, [lane, step]) for step in (left, arrived, t1)]

    # Art. 3.5 b: the train is in, both lamps stay dark, and T1 lights them.
    assert reads("deac.b.white") == reads("deac.b.blue") == [["off"], ["off"], ["on"]]
    assert reads("deac.b.mc") == [["consent"], ["blocked"], ["blocked"]]
    assert reads("deac.b.t1.seal") == [["intact"], ["intact"], ["broken"]]
    assert reads("train 2473") == [["on the track"], [], []]
    assert page.locator(".column:has(.flag.breach)").get_attribute("id") == f"step-{t1}"
    finding = page.locator('[data-rule="deac.tail-check"]')
    assert "art. 3.5 b" in finding.inner_text()
    assert finding.locator("a").get_attribute("href") == f"#step-{t1}"
    assert re.fullmatch(r"2 min|1 min 59 s", page.inner_text(".column.wait"))


def test_the_chart_shows_the_vehicles_that_a_parted_train_left(page, tmp_path):
    record(
        tmp_path, NO_TAIL_CHECK.replace("fault miscount", "").replace("arrive", "arrive axles=20")
    )
    show(page, tmp_path)
    at_t1 = step_of(page, "T1: turned")
    assert page.evaluate(READ_OFF, ["train 2473", at_t1]) == ["vehicles left behind"]


@pytest.mark.parametrize("owner", sorted({name.partition("/")[0] for name in course.drills()}))
def test_each_installations_longest_drill_fits_the_paper(page, tmp_path, owner):
    own = {name: path for name, path in course.drills().items() if name.startswith(f"{owner}/")}
    sit(tmp_path, max(own, key=lambda name: len(Playbook(own[name]).drill(0).answer)))
    for language, verdict in (("en", "PASSED"), ("it", "SUPERATA")):
        show(page, tmp_path, language)
        assert page.inner_text(".verdict") == verdict
        assert fits_the_paper(page)


def test_a_long_shift_is_drawn_round_its_breaches(page, tmp_path):
    recovery = "set a.starter stop\nset b.mc normal\nset a.mr normal\n"
    record(tmp_path, NORMAL_TRAIN * 15 + NO_TAIL_CHECK + recovery + NORMAL_TRAIN * 15)
    show(page, tmp_path)
    assert page.locator(".omission").count() == 2
    assert page.locator(".column .flag.breach").count() == 1
    assert page.evaluate(READ_OFF, ["deac.b.white", step_of(page, "T1: turned")]) == ["on"]
    assert fits_the_paper(page)
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) <= 6
    show(page, tmp_path, whole=True)
    drawn = page.eval_on_selector_all(".steps li", "all => all.map(each => each.value)")
    assert drawn == list(range(1, len(drawn) + 1))
    assert page.locator(".steps li", has_text="has arrived").count() == 31


def test_no_fact_is_played_twice_even_with_no_checkpoint(tmp_path, monkeypatch):
    with running(tmp_path) as panel:
        for _ in range(5):
            panel.play(NORMAL_TRAIN * 4 + 'do note "here"')
    tamper(tmp_path, "DELETE FROM checkpoints")
    taken, take = [], ShiftState.take
    monkeypatch.setattr(ShiftState, "take", lambda s, n, fact: (taken.append(n), take(s, n, fact)))
    with read_shift(tmp_path) as shift:
        assert as_page(shift, "en").count('class="omission"') > 3
    assert taken == sorted(set(taken))


def test_users_words_stay_text_and_nothing_is_fetched(page, cli, tmp_path):
    name = "</title><script>document.title='x'</script>{{7*7}}" + "W" * 30
    note = "<img src=x.png onerror=alert(1)>&amp;" + "W" * 150
    with sitting(tmp_path, "deac/4", name) as (panel, drill):
        panel.play(f'do note "{note}"')
        play(panel, drill, drill.mistakes[0].beats)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    files = [tmp_path / "class.html", tmp_path / "own.html"]
    for file, words in zip(files, (["--class"], []), strict=True):
        assert cli("debrief", "--out", file, "--data", tmp_path, *words)[0] == 0
        page.goto(file.as_uri())
        assert name in page.inner_text("body")
        assert page.locator("script, img").count() == 0
        assert page.evaluate(OVERFLOWING) == []
    assert note in page.inner_text("#notes")
    assert requests == [file.as_uri() for file in files]
