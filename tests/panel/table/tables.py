"""A rig file's text on mock pins, with its drills on offer as on any free desk."""

from panel.runtime.automatic_posts import usually_automatic
from panel.script.files import load_rig
from panel.script.reply import Status
from panel.session.virtual_panel import VirtualPanel
from panel.training.drills.at_the_table import offer_drills


class Table(VirtualPanel):
    def __init__(self, text, folder=None, seed=0, staffed=False):
        if "\n" in text:
            (folder / "rig.toml").write_text(text, encoding="utf-8")
        rig = load_rig(str(folder / "rig.toml") if "\n" in text else text)
        super().__init__(rig, seed, usually_automatic(rig) if staffed else ())
        offer_drills(self.session)

    def play(self, *steps):
        for step in steps:
            reply = self.send(step).result()
            assert reply.status is Status.DONE, (step, reply)

    def refusal(self, step):
        reply = self.send(step).result()
        assert reply.status is not Status.DONE
        return reply.text.en

    @property
    def trains(self):
        return [train.number for trains in self.snapshot().trains.values() for train in trains]

    @property
    def said(self):
        return [line.text.en for line in self.snapshot().log]
