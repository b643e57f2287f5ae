"""Collects `*.banco` scripts as tests, and offers the `banco` fixture."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pytest

from logic.language.errors import InputError, Mistake
from panel.testing.bench import Bench
from panel.testing.script_runner import Watcher, describe_failure, run_file


@pytest.fixture
def banco() -> Iterator[Callable[..., Bench]]:
    """Opens rigs on mock pins, as in `banco("deac", track="single")`, and closes them after."""
    with ExitStack() as opened:
        yield lambda *rig, **options: opened.enter_context(Bench(*rig, **options))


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
