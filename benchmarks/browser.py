"""The browser's desk: a tap's answer, the first load, and what browsers cost the real lamps."""

from __future__ import annotations

import json
import random
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

from benchmarks.latency import contact_to_lamp
from benchmarks.processes import apart, running
from benchmarks.table import Result, percentile, spread
from panel.script.files import built_in_rigs

TAPS = 200
GAP_S = 0.1, 0.2
LONGEST_MS, HEAVIEST_KB = 50, 400
SCAN_MS = 1  # a difference under this is less than the scan itself can show
TABLET = {"width": 1180, "height": 820}
LEVER, SIGNAL = "deac.b.home", "deac.b.home-signal"

# From the finger's lifting, which makes it a tap, to the lamp's change and to the next frame.
STOPWATCH = """lamp => {
  let lifted;
  addEventListener("pointerup", event => lifted = event.timeStamp, {capture: true});
  window.laps = [];
  new MutationObserver(() => {
    const [from, changed] = [lifted, performance.now()];
    requestAnimationFrame(() => setTimeout(() => {
      laps.push([changed - from, performance.now() - from]);
      window.onLap?.();
    }));
  }).observe(lamp, {attributeFilter: ["display"]});
}"""
LAP = """n => new Promise((done, fail) => {
  window.onLap = () => laps.length > n && done();
  onLap();
  setTimeout(() => fail(new Error("a tap changed no lamp")), 10000);
})"""


def browser(folder):
    with _chromium() as chromium:
        yield _tap("its own panel", chromium, folder / "own")
        command = [sys.executable, "-m", "banco", "serve", "deac", "--data", folder / "joined"]
        with running(command, stdout=subprocess.PIPE) as panel:
            panel.stdout.readline()
            yield _tap("a panel in another process", chromium, folder / "joined")
        weights = {rig: _first_load(chromium, rig, folder / rig) for rig in built_in_rigs()}
    heaviest = max(weights, key=weights.get)
    yield Result(
        "Browser: first load of the heaviest built-in rig",
        f"{weights[heaviest]:.0f} kB ({heaviest})",
        target=f"≤ {HEAVIEST_KB} kB",
        met=weights[heaviest] <= HEAVIEST_KB,
    )
    alone, _ = apart(contact_to_lamp, folder / "alone")
    watched, _ = apart(_contact_to_lamp_with_browsers, folder / "watched")
    yield Result(
        "Contact to lamp, three browsers: p99",
        spread(watched, 1),
        f"none: {spread(alone, 1)}",
        f"within {SCAN_MS} ms of none",
        all(percentile(watched, p) <= percentile(alone, p) + SCAN_MS for p in (50, 99)),
    )


@contextmanager
def _chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        yield playwright.chromium.launch(executable_path=path)


@contextmanager
def _web(rig, data):
    """`banco web`, and the instructor's link."""
    words = ["web", rig, "--data", data, "--listen", "127.0.0.1:0", "--json", "--lang", "en"]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with running([sys.executable, "-m", "banco", *words], **streams) as server:
        yield json.loads(server.stdout.readline())["url"]


def _open(page, url):
    page.goto(url)
    page.wait_for_selector("body[data-link=up] #slot-desk svg", state="attached")
    return page


def _tap(where, chromium, data):
    chance = random.Random(0)
    with _web("deac", data) as url, chromium.new_page(viewport=TABLET, has_touch=True) as page:
        _open(page, url)
        page.locator(f'[data-when="{SIGNAL} clear"]').first.evaluate(STOPWATCH)
        lever = page.locator(f'[data-control="{LEVER}"]').bounding_box()
        for tap in range(TAPS):
            time.sleep(chance.uniform(*GAP_S))
            page.touchscreen.tap(lever["x"] + lever["width"] / 2, lever["y"] + lever["height"] / 2)
            page.evaluate(LAP, tap)
        changed, drawn = zip(*page.evaluate("laps"), strict=True)
    return Result(
        f"Browser: tap to lamp, {where}: p95",
        f"{percentile(changed, 95):.0f} ms (drawn by {percentile(drawn, 95):.0f})",
        target=f"≤ {LONGEST_MS} ms",
        met=percentile(changed, 95) <= LONGEST_MS,
    )


def _first_load(chromium, rig, data):
    """In kB, with an empty cache: HTTP as it travels, and the socket's messages uncompressed."""
    sizes = []
    with _web(rig, data) as url, chromium.new_page(viewport=TABLET) as page:
        tools = page.context.new_cdp_session(page)
        tools.on("Network.loadingFinished", lambda got: sizes.append(got["encodedDataLength"]))
        tools.on(
            "Network.webSocketFrameReceived",
            lambda got: sizes.append(len(got["response"]["payloadData"].encode())),
        )
        tools.send("Network.enable")
        _open(page, url).wait_for_load_state("networkidle")
    return sum(sizes) / 1000


def _contact_to_lamp_with_browsers(folder):
    return contact_to_lamp(folder, beside=_three_browsers)


@contextmanager
def _three_browsers(data):
    """The server has a process apart from the panel's, as it has on real pins."""
    with _web("desk", data) as url, _chromium() as chromium:
        pages = [_open(chromium.new_page(viewport=TABLET), url)]
        for seat in ("deac.b", "key-release.crew"):
            issue = "async seat => (await import('/static/link.js')).ask('seats.issue', {seat})"
            seats = pages[0].evaluate(issue, seat)["seats"]
            link = next(one["link"] for one in seats if one["name"] == seat)
            pages.append(_open(chromium.new_page(viewport=TABLET), link))
        yield
        for page in pages:
            assert page.get_attribute("body", "data-link") == "up", "a browser lost its link"
