"""Every rule, fault and formula, in any layout, is shown by a script."""

from collections import defaultdict

import pytest

from logic.catalogue import installations
from logic.core.events import Fail
from panel.script.script_file import play
from panel.script.steps import Arm, ExpectCount
from panel.session.virtual_panel import VirtualPanel
from panel.training.drills.reader import is_staged
from tests.docs.pages import ROOT, text_of
from tests.support.script_files import read_script
from tools.reference import layouts


@pytest.fixture(scope="module")
def shown():
    seen = defaultdict(set)
    for path in ROOT.glob("tests/**/*.banco"):
        if is_staged(text_of(path)):
            continue
        script = read_script(path)
        for step in (line.step for line in script.lines):
            if isinstance(step, Fail | Arm):
                seen["faults"].add(step.name)
            elif isinstance(step, ExpectCount) and step.kind == "breach" and step.wanted:
                seen["rules"].add(step.name)
        panel = VirtualPanel(script.rig, script.seed)
        play(script.lines, lambda line, panel=panel: panel.perform(line.step))
        panel.close()
        seen["formulas"] |= set(panel.loop.counters.counts["entry"])
    return seen


def test_nothing_declared_is_without_a_script(shown):
    engines = [rig.engine for name in installations() for rig in layouts(name).values()]
    missing = {
        kind: sorted({name for engine in engines for name in getattr(engine, kind)} - shown[kind])
        for kind in ("rules", "faults", "formulas")
    }
    assert missing == {"rules": [], "faults": [], "formulas": []}
