"""A file or a stream that cannot be written: a clear error, and nothing lost."""

import os
import subprocess
import sys

import pytest

from tests.panel.record.shifts import record

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit and /dev/full")


def banco(words, folder, before=""):
    command = f'{before} "{sys.executable}" -B -m banco {words}'
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        command, shell=True, cwd=folder, env=environment, capture_output=True, text=True
    )
    return done.returncode, done.stderr


@pytest.mark.parametrize(
    "words",
    [
        "debrief --data . --out old.html",
        "register --data . --out old.html",
        "sheet deac --out old.html",
        "service --out old.html",
        "replay --data . --script old.banco",
        "export --data .",
        "init",
    ],
)
def test_a_failed_write_leaves_the_folder_as_it_was(tmp_path, words):
    record(tmp_path)
    for name in ("old.html", "old.banco"):
        (tmp_path / name).write_text("old")
    status, errors = banco(words, tmp_path, "prlimit --fsize=200")
    assert (status, "cannot be written: it is over the system's limit" in errors) == (2, True)
    files = {file.name: file.read_text() for file in tmp_path.iterdir() if file.is_file()}
    assert files == {"old.html": "old", "old.banco": "old"}


def test_a_file_keeps_its_link_and_its_permissions(tmp_path, cli):
    (real := tmp_path / "real").touch(0o600)
    (link := tmp_path / "link").symlink_to(real)
    assert cli("service", "--out", link)[0] == 0
    assert (link.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o600)
    assert "[Service]" in real.read_text()


def test_a_pipe_is_written_and_not_replaced(tmp_path, cli):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        assert cli("service", "--out", pipe)[0] == 0
        assert (pipe.is_fifo(), "[Service]" in reader.read()) == (True, True)


@pytest.mark.parametrize(
    "words",
    ["check desk", "check desk --json", "check -h", "register --data .", "debrief --data . --json"],
)
def test_a_full_standard_output_is_one_line_and_status_2(tmp_path, words):
    record(tmp_path)
    said = "banco: standard output: cannot be written: the disk is full; make room\n"
    assert banco(f"{words} >/dev/full", tmp_path) == (2, said)


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("check no.toml 2>/dev/full", 2),
        ("check --what 2>/dev/full", 2),
        ("check no.toml --json >/dev/full", 2),
        ("check desk >&-", 0),
    ],
)
def test_the_status_survives_a_stream_that_fails(tmp_path, words, status):
    found, errors = banco(words, tmp_path)
    assert (found, "Traceback" in errors) == (status, False)
