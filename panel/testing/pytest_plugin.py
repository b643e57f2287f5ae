"""Collects `*.banco` scripts, offers the `banco` fixture, and explains a failed test's rigs."""

from __future__ import annotations

import re
import tempfile
import warnings
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pytest

from logic.language.errors import InputError, Mistake
from panel.testing.bench import Bench
from panel.testing.script_runner import Watcher, describe_failure, run_file
from panel.testing.step_player import StepPlayer, on_use
from panel.testing.trace import summary, trace

MOST_SHOWN = 3  # of the rigs that a failed test used
_USED = pytest.StashKey[list[StepPlayer]]()  # the one used last comes last


@pytest.fixture
def banco() -> Iterator[Callable[..., Bench]]:
    """Opens rigs on mock pins, as in `banco("deac", track="single")`, and closes them after."""
    with ExitStack() as opened:
        yield lambda *rig, **options: opened.enter_context(Bench(*rig, **options))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item: pytest.Item) -> Generator[None, object, object]:
    used = item.stash[_USED] = list[StepPlayer]()

    def note(player: StepPlayer) -> None:
        used[:] = [*(other for other in used if other is not player), player][-MOST_SHOWN:]

    on_use.append(note)
    try:
        return (yield)
    finally:
        on_use.remove(note)
        used.clear()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item,
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    for number, player in enumerate(item.stash.get(_USED, []) if report.failed else [], start=1):
        told = "\n".join([*summary(player), _save_trace(item, number, player)])
        if add_section := getattr(report.longrepr, "addsection", None):
            add_section("banco", told)
        else:
            report.sections.append(("banco", told))
    return report


def _save_trace(item: pytest.Item, number: int, player: StepPlayer) -> str:
    """Into pytest's cache, where the next failure of the same test replaces it."""
    cache = getattr(item.config, "cache", None)  # none under `-p no:cacheprovider`
    name = re.sub(r"[^\w-]+", "_", item.name, flags=re.ASCII)[:80]
    try:
        folder = cache.mkdir("banco") if cache else Path(tempfile.mkdtemp(prefix="banco-"))
        path = folder / f"{name}-{zlib.crc32(item.nodeid.encode()):08x}-{number}.banco"
        path.write_text(trace(player), encoding="utf-8", errors="replace")
    except OSError as error:
        return f"The trace could not be written: {error}"
    return f"Trace: {path}"


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> ScriptFile | None:
    if file_path.suffix.lower() == ".banco":
        return ScriptFile.from_parent(parent, path=file_path)
    return None


class ScriptFile(pytest.File):
    def collect(self) -> Iterator[ScriptTest]:
        yield ScriptTest.from_parent(self, name=self.path.stem)


class _Warner(Watcher):
    def warn(self, doubt: Mistake) -> None:
        warnings.warn_explicit(doubt.text.en, UserWarning, doubt.file, doubt.line)


class ScriptTest(pytest.Item):
    def runtest(self) -> None:
        try:
            failure, _ = run_file(self.path, _Warner())
        except InputError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if failure:
            pytest.fail(describe_failure(str(self.path), failure, "en"), pytrace=False)

    def reportinfo(self) -> tuple[Path, Any, str]:
        return self.path, 0, self.name
