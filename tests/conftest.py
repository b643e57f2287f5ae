import pytest
from hypothesis import settings

from tests.support.browser import chromium, serve, visit  # noqa: F401 - fixtures
from tests.support.programs import program

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# These take minutes together, so they have a target of their own.
SLOW = ("test_conditions.py", "test_against_ngspice.py", "wiring/mechanics/", "-hunt-", "hunts/")


def pytest_collection_modifyitems(items):
    for item in items:
        if {"chromium", "page"} & set(getattr(item, "fixturenames", ())):
            item.add_marker("browser")
        elif any(part in item.nodeid for part in SLOW):
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch, tmp_path_factory):
    """English messages, and a data folder that is not the developer's."""
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path_factory.getbasetemp() / "user-data"))


@pytest.fixture(autouse=True)
def _patient_with_the_disk(monkeypatch):
    """A loaded test machine may take longer over one sync than the panel allows an SD card."""
    monkeypatch.setattr("panel.record.write_queue.STALL_S", 60)


@pytest.fixture
def cli(capsys):
    """Runs `banco` in this process. Returns its status, its output and its errors."""
    from banco.cli.main import main

    def run(*words):
        capsys.readouterr()
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run


@pytest.fixture
def page():
    """A page in Chromium."""
    path = program("chromium", "chromium-browser")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser.new_page()
        browser.close()
