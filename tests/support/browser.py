"""A real server in this process, and pages on it in Chromium."""

import asyncio
import queue
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support.programs import missing, program

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
PATIENCE_S = 30
SIZES = {
    "laptop": (1366, 768),
    "tablet": (1180, 820),
    "upright": (820, 1180),
    "projector": (1920, 1080),
    "phone": (390, 844),
}


class Served:
    """`banco web` on a thread, on a free port of the loopback address."""

    def __init__(self, rig, data, **web):
        self.rig, self.data, self._web, self.port = rig, data, web, 0
        self._thread = self._failure = None

    def start(self):
        from banco.web.server import WebSettings, serving
        from panel.script.files import load_rig
        from panel.service.assembly import PanelSettings

        started = queue.Queue()

        async def serve():
            self._loop, self._stopping = asyncio.get_running_loop(), threading.Event()
            web = WebSettings(f"127.0.0.1:{self.port}", **self._web)
            try:
                async with serving(load_rig(str(self.rig)), PanelSettings(self.data), web) as up:
                    started.put(up)
                    while not self._stopping.is_set():
                        await up.tend()
                        await asyncio.sleep(0.05)
            except Exception as error:
                self._failure = error
                started.put(error)

        thread = threading.Thread(target=asyncio.run, args=[serve()], daemon=True)
        thread.start()
        if isinstance(up := started.get(timeout=PATIENCE_S), Exception):
            raise up
        self._thread, self.room, self.passes = thread, up.room, up.passes
        self.origin = self.passes.origins()[-1].replace("[::1]", "127.0.0.1")
        self.port = int(self.origin.rpartition(":")[2])
        return self

    def stop(self):
        if thread := self._thread:
            self._thread = None
            self._stopping.set()
            thread.join(PATIENCE_S)
            assert not thread.is_alive(), "the server did not stop"
            if self._failure:
                raise self._failure

    def restart(self):
        self.stop()
        self.start()

    def run(self, coroutine):
        """Await something, such as `room.change(…)`, on the server's own loop."""
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(PATIENCE_S)

    def link(self, seat="instructor"):
        """The link to a seat, which goes by its full name."""
        self.passes.issue(seat)
        return self.passes.link(seat)

    def do(self, *steps):
        """Take steps as `banco do` would. Each must be done."""
        from panel.service.client import Client

        with Client.at(self.data) as client:
            for step in steps:
                reply = client.perform(step)
                assert reply.status == "done", f"{step}: {reply}"


@pytest.fixture
def serve(tmp_path, monkeypatch):
    # A loaded test machine is no dead link.
    for limit in ("LET_GO_AFTER_S", "STALE_S", "DROP_AFTER_S"):
        monkeypatch.setattr(f"banco.web.limits.{limit}", 2 * PATIENCE_S)
    monkeypatch.setattr("panel.service.remote_link.STALE_S", 2 * PATIENCE_S)
    with ExitStack() as stack:

        def start(rig="deac", data=tmp_path / "data", **web):
            served = Served(rig, data, **web).start()
            stack.callback(served.stop)
            return served

        yield start


@pytest.fixture(scope="module")
def chromium():
    """Shared by a file's tests. Playwright keeps an event loop running on this thread meanwhile,
    so a file that uses it can have no `async` test, and it cannot last for the whole session."""
    path = program("chromium", "chromium-browser")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium, serve):
    """Opens a page at a seat, and waits for its first view. A script's error fails the test."""
    contexts, errors = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            errors.append(message.text)

    def open_page(
        served, seat="instructor", size="laptop", language="en", touch=False, beside=None
    ):
        """`beside` is a page whose browser this one shares, as another tab."""
        if not beside:
            viewport = dict(zip(("width", "height"), SIZES[size], strict=True))
            contexts.append(
                chromium.new_context(viewport=viewport, has_touch=touch, ignore_https_errors=True)
            )
            contexts[-1].add_cookies(
                [{"name": "language", "value": language, "url": served.origin}]
            )
        page = (beside.context if beside else contexts[-1]).new_page()
        page.on("pageerror", lambda error: errors.append(error.stack or error.message))
        page.on("console", note)
        page.goto(served.link(seat))
        page.wait_for_selector("body[data-link=up]", state="attached")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors


def assert_accessible(page):
    """axe finds no serious or critical violation in what the page now shows."""
    if not AXE.is_file():
        missing("axe-core is not installed; run `npm ci`")
    page.evaluate(AXE.read_text() + "; null")
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    serious = [
        f"{violation['id']}: {node['html'][:200]}: {node['failureSummary']}"
        for violation in found
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
    assert not serious, "\n".join(serious)
