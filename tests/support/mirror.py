"""The mirror under Textual's Pilot, on mock pins and a virtual clock."""

import asyncio
from contextlib import asynccontextmanager

from panel.runtime.automatic_posts import usually_automatic
from panel.script.files import load_rig
from panel.session.virtual_panel import VirtualPanel
from tui.mirror.app import Mirror


class User:
    def __init__(self, panel, mirror, pilot):
        self.panel, self.mirror, self.pilot = panel, mirror, pilot

    def __getitem__(self, name):
        return self.panel.snapshot().values[self.panel.rig.engine.items.resolve(name)]

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.mirror.screen._compositor.render_strips())

    @property
    def words(self):
        """The screen's text with its line breaks taken out."""
        return " ".join(self.screen.split())

    async def settle(self):
        await self.pilot.pause()
        await asyncio.wait_for(self.mirror.settled(), 60)
        self.mirror.look()
        await self.pilot.pause()

    async def press(self, *keys):
        for key in keys:
            await self.pilot.press(key)
        await self.settle()

    async def wait(self, seconds):
        self.panel.advance(seconds * 1000)
        await self.settle()

    async def type_step(self, step):
        await self.press(":")
        self.mirror.focused.value = step
        await self.press("enter")

    async def click(self, words, *, below=0, times=1):
        """Click where these words stand on the screen, or some rows below them."""
        rows = self.screen.split("\n")
        y = next(y for y, row in enumerate(rows) if words in row)
        for _ in range(times):
            await self.pilot.click(offset=(rows[y].index(words) + len(words) // 2, y + below))
        await self.settle()


@asynccontextmanager
async def at_the_mirror(rig="desk", *, size=(80, 24), seat="instructor", language="en", **options):
    rig = load_rig(str(rig), options)
    panel = VirtualPanel(rig, automatic=set(usually_automatic(rig)) - {seat}, seat=seat)
    mirror = Mirror(panel, language)
    async with mirror.run_test(size=size) as pilot:
        user = User(panel, mirror, pilot)
        await user.settle()
        await user.settle()
        yield user
