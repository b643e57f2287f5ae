import json
import re
import subprocess

import pytest

from panel.script.files import built_in_rigs, load_rig
from tests.support.programs import program
from tests.wiring.sheet.rigs import EVERYTHING, rig_with
from wiring.plate import tiles
from wiring.sheet.build import build_sheet

PX_PER_MM, POINTS_PER_MM = 96 / 25.4, 72 / 25.4
PRINTED_WIDTH = round(186 * PX_PER_MM)  # A4, less the margins

OVERFLOWING = """() => [...document.querySelectorAll('html, td, p, h1, h3, li, figure')]
    .filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.textContent)"""
# Words that touch other words or a hole, or that leave their schematic.
COLLIDING = """() => [...document.querySelectorAll('.true-size svg, .circuit svg')].flatMap(svg => {
    const inked = shape => {
        const box = shape.getBoundingClientRect(), air = shape.matches('text') ? box.height / 6 : 0
        const {left, right} = box
        return {shape, left, right, top: box.top + air, bottom: box.bottom - air}
    }
    const frame = svg.getBoundingClientRect(), onPlate = svg.closest('.tile')
    const words = [...svg.querySelectorAll(onPlate ? '.engrave text' : 'text')].map(inked)
    const others = [...words, ...[...svg.querySelectorAll('.cut circle')].map(inked)]
    const meet = (a, b) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
    return words
        .filter(a => !onPlate && (a.left < frame.left || a.right > frame.right)
            || others.some(b => a !== b && meet(a, b)))
        .map(a => a.shape.textContent)
})"""


def show(page, rig, language):
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PRINTED_WIDTH, "height": 1000})
    page.set_content(build_sheet(rig, language, "sheet").html)


def test_every_sheet_has_every_wire_and_nothing_overflows(page):
    for name, language in [
        *((name, "it") for name in built_in_rigs()),
        (str(EVERYTHING), "it"),
        (str(EVERYTHING), "en"),
    ]:
        rig = load_rig(name)
        show(page, rig, language)
        assert page.evaluate(OVERFLOWING) == [], name
        assert page.evaluate(COLLIDING) == [], name
        pins = page.eval_on_selector_all("[data-pin]", "rows => rows.map(row => row.dataset.pin)")
        assert sorted(pins) == sorted(str(wire.part.pin) for wire in rig.wires)


def test_hostile_words_stay_text_and_nothing_is_fetched(page, tmp_path):
    name = "</title><script>document.title='x'</script>{{7*7}}" + "W" * 30
    legend, wide = '"><img src=x.png onerror=alert(1)>&amp;', "W" * 40
    expander = "w" * 90
    rig = rig_with(
        f"b.t1 = 17\nb.blue = 9\nb.white = 10\nb.released = 11\n"
        f"[legends]\nb.t1 = {json.dumps(legend)}\nb.blue = '{wide}'\nb.white = '{wide}'",
        f"name = {json.dumps(name)}\n[expanders.'{expander}']",
    )
    file = tmp_path / "sheet.html"
    file.write_text(build_sheet(rig, "en", "<i>").html, encoding="utf-8")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(file.as_uri())
    assert requests == [file.as_uri()]
    assert page.locator("script, img, [src], [href]:not([href^='#'], [href^='data:'])").count() == 0
    assert page.title() == f"{name} · Build sheet"
    assert page.locator("[data-pin=GPIO17] b").text_content() == legend
    assert expander in page.locator(".chip h3").last.text_content()
    assert "<i>-faceplate.svg" in page.locator("ol").first.text_content()
    assert page.evaluate(OVERFLOWING) == page.evaluate(COLLIDING) == []
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 400


def test_each_tile_prints_on_one_a4_page_at_true_scale(page, tmp_path):
    program("pdftotext")
    # With nothing near its joins, this plate's tiles are the largest that any rig can have.
    size = f"[plate]\nwidth = {2 * tiles.WIDEST}\nheight = {2 * tiles.TALLEST}"
    rig = rig_with(f"b.t1 = 17\n{size}\n[plate.items]\nb.t1 = {{ x = 90, y = 90 }}")
    show(page, rig, "it")
    key = page.locator(".tile .cut circle[r='9.5']").first
    across = key.evaluate("hole => hole.getBBox().width * hole.getScreenCTM().a")
    assert across / PX_PER_MM == pytest.approx(19, abs=0.02)
    page.pdf(path=tmp_path / "sheet.pdf", prefer_css_page_size=True)
    command = ["pdftotext", "-bbox", tmp_path / "sheet.pdf", "-"]
    pages = subprocess.run(command, capture_output=True, check=True).stdout.decode().split("<page ")
    templates = [printed for printed in pages if ">1:1<" in printed]
    assert templates == pages[-page.locator(".tile").count() :]
    for printed in templates:
        size = [float(n) / POINTS_PER_MM for n in re.findall(r"[\d.]+", printed)[:2]]
        assert size == pytest.approx([210, 297], abs=0.5)
        assert _middle(printed, "100") - _middle(printed, "0") == pytest.approx(100, abs=0.2)


def _middle(printed, word):
    left, right = re.findall(rf'xMin="([\d.]+)".*xMax="([\d.]+)".*>{word}<', printed)[-1]
    return (float(left) + float(right)) / 2 / POINTS_PER_MM
