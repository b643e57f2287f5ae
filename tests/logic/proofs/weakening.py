"""Takes named conditions out of their interlocks, and looks for what notices."""

from collections import defaultdict
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from unittest.mock import patch

from logic.catalogue import installations
from logic.core.interlock import Interlock
from logic.proofs.explorer import explore
from logic.proofs.model import models_of
from panel.script.reply import PanelError
from panel.testing.script_runner import run_file
from tools.reference import layouts
from wiring.station.library import install

TESTS = Path(__file__).parents[1]


@cache
def conditions(name):
    """Each (interlock, condition), with the options of the plainest layout that has it."""
    found = {}
    for rig in layouts(name).values():
        installation = rig.engine.installations[name]
        explaining = [each.needs for each in installation.indications.values() if each.needs]
        for interlock in (*installation.interlocks.values(), *explaining):
            for condition in interlock.conditions:
                found.setdefault((interlock.name, condition.name), installation.options)
    return found


@contextmanager
def _judged_by(unmet):
    """Every interlock asks `unmet` for the conditions that stand in its way."""
    with (
        patch.object(Interlock, "met", lambda self, state: not any(unmet(self, state))),
        patch.object(Interlock, "missing", lambda self, s: [c.text for c in unmet(self, s)]),
    ):
        yield


def without(interlock, condition):
    def unmet(lock, state):
        gone = condition if lock.name == interlock else None
        return (c for c in lock.conditions if c.name != gone and not c.holds(state))

    return _judged_by(unmet)


@cache
def _deciding_scripts(name):
    """Only a script in which a condition is ever alone in the way can miss it."""
    scripts = defaultdict(dict)

    def unmet(lock, state):
        failing = [condition for condition in lock.conditions if not condition.holds(state)]
        if len({condition.name for condition in failing}) == 1:
            scripts[lock.name, failing[0].name][script] = None
        return failing

    folder = TESTS / name.replace("-", "_")
    with _judged_by(unmet):
        for script in sorted(folder.rglob("*.banco"), key=_likeliest_first):
            assert not run_file(script)[0], f"{script} fails on the sound equipment"
    return scripts


def _likeliest_first(script):
    """The equipment's longer scripts go through its conditions one by one."""
    return script.parent.name != "equipment", -script.stat().st_size, script


def script_that_fails(name, interlock, condition):
    scripts = _deciding_scripts(name)[interlock, condition]
    with without(interlock, condition):
        return next((script for script in scripts if _fails(script)), None)


def _fails(script):
    try:
        return run_file(script)[0] is not None
    except PanelError:
        return True


def property_that_fails(name, interlock, condition, faults=None):
    with without(interlock, condition):
        installation = install(installations()[name], conditions(name)[interlock, condition])
        for model in models_of(installation, faults):
            if found := explore(model).counter_example:
                return found.property
    return None
