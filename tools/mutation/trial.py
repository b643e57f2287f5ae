"""Playing the scripts against one mutant, in a process of its own.

mutmut's own runner starts pytest for each mutant, which takes far longer than the scripts do,
and it leaves alone what a module declares at its top level, where many conditions are.
"""

import gc
import os
import pickle
import re
import signal
import sys
from collections import defaultdict
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from unittest.mock import patch

import grimp
import pytest
from _pytest.config import default_plugins
from coverage import Coverage

TESTS = Path("tests/logic")
SHARED = ("", "language", "procedure", "registers", "station")
TOO_SLOW = re.compile(r"tests\.(support\.mirror|support\.careful|panel\.record\.shifts)")
BEYOND_LOGIC = re.compile(r"[(, ](banco|cli)[(),]|\b(panel|tests)\.|from panel ")
CPU_SECONDS = {".banco": 3, ".py": 20}
ON_IMPORT = "import"


class Stuck(BaseException):
    pass


def checks(file):
    """An installation's own tests; for shared code its own, and then every installation's."""
    installations = [each.parent.name for each in Path("logic").glob("*/rules")]
    if file.parts[1] in installations:
        return _checks_in([file.parts[1], "procedure"])
    return _checks_in(SHARED) + _checks_in(installations)


def _checks_in(folders):
    """Scripts come first, being the quickest."""
    scripts, modules = (
        sorted(test for folder in folders for test in _found(folder, pattern))
        for pattern in ("*.banco", "test_*.py")
    )
    quick = (test for test in modules if not TOO_SLOW.search(test.read_text(encoding="utf-8")))
    return [str(test) for test in (*scripts, *quick)]


def _found(folder, pattern):
    return (TESTS / folder).rglob(pattern) if folder else TESTS.glob(pattern)


def worth_trying_first(check):
    """A script is cheap, and a module that needs only logic/ is cheaper than loading the panel."""
    return check.endswith(".banco") or (
        Path(check).parent in [TESTS / f for f in SHARED] and _logic_only(check)
    )


def _logic_only(module):
    return not BEYOND_LOGIC.search(Path(module).read_text(encoding="utf-8"))


def passes(check):
    if check.endswith(".banco"):
        return _passes_unwired(check) or _plays(check)
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    quick = ["-x", "--assert=plain", "-pno:cacheprovider", "-pno:terminal"]
    fixtures = "--noconftest" if _logic_only(check) else "-ppanel.testing.pytest_plugin"
    return pytest.main([check, *quick, "-pno:unraisableexception", fixtures]) == 0


def _plays(script):
    return import_module("panel.testing.script_runner").run_file(Path(script))[0] is None


def _passes_unwired(script):
    """Many times quicker than through the pins. Only the real thing may say that it fails."""
    with (
        patch.object(import_module("panel.script.script_file"), "load_rig", _unwired),
        suppress(Exception),
    ):
        return _plays(script)
    return False


def _unwired(name, options, folder):
    return _read_once(name, tuple(options.items()), folder)


@cache
def _read_once(name, options, folder):
    rig = import_module("panel.script.files").load_rig(name, dict(options), folder)
    return type(rig)(source=rig.source, installations=rig.installations)


def forked(work, *arguments):
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(work(*arguments), pipe)
        except BaseException:
            sys.excepthook(*sys.exc_info())
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(answer)


def reach(files):
    """For each file and line, the checks that run it. They must all pass."""
    coverage = Coverage(data_file=None, source=["logic"], config_file=False)
    coverage.start()
    coverage.switch_context(ON_IMPORT)
    load()
    for check in sorted({check for file in files for check in checks(file)}):
        coverage.switch_context(check)
        _read_once.cache_clear()  # or only a rig's first script would seem to run its declarations
        if not passes(check):
            raise AssertionError(f"{check} fails with no mutant")
    coverage.stop()
    data, reached = coverage.get_data(), defaultdict(dict)
    for file in data.measured_files():
        reached[Path(file).relative_to(Path.cwd())] = dict(data.contexts_by_lineno(file))
    return reached


def load():
    """Whatever is imported and compiled here, no child has to."""
    SourceFileLoader.get_code = _compiled
    for name in ("hypothesis", *(f"_pytest.{plugin}" for plugin in default_plugins)):
        import_module(name)
    import_module("panel.testing.script_runner")
    dict(import_module("logic.catalogue").installations())
    gc.freeze()


_compiled = cache(SourceFileLoader.get_code)  # loaders of one file are equal


@cache
def _graph():
    return grimp.build_graph("logic", "wiring", "panel", "tui", "banco", cache_dir=None)


@cache
def dependants(file):
    module = ".".join(file.with_suffix("").parts).removesuffix(".__init__")
    # `panel` itself imports only on demand, and a new one would not know its sub-packages.
    return {module} | _graph().find_downstream_modules(module) - {"panel", "banco"}


def catcher(mutant, to_try):
    """The first check that fails on it, if any does."""
    for name in dependants(mutant.file) & set(sys.modules):
        package, _, last = name.rpartition(".")
        if package in sys.modules:  # or `from package import module` would find the old one
            vars(sys.modules[package]).pop(last, None)
        del sys.modules[name]
    _serve(mutant)
    gc.disable()  # the process is about to end
    signal.signal(signal.SIGPROF, _give_up)
    check = ON_IMPORT
    try:
        import_module("logic.catalogue").installations.cache_clear()
        for check in to_try:
            signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS[Path(check).suffix])
            if not passes(check):
                return check
    except (Exception, Stuck):
        return check
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return None


def _serve(mutant):
    """Have the next import of its file compile the mutant instead."""
    usual = SourceFileLoader.get_code

    def get_code(loader, name):
        if Path(loader.path) == mutant.file.absolute():
            return compile(mutant.source, loader.path, "exec")
        return usual(loader, name)

    SourceFileLoader.get_code = get_code


def _give_up(*_):
    raise Stuck
