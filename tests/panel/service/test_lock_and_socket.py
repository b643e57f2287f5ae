"""The lock and the socket."""

import errno
import os
import socket
import stat
import tempfile
from contextlib import contextmanager, nullcontext
from pathlib import Path

import pytest

from logic.language.errors import InputError
from panel.script.reply import Status
from panel.service import lock_and_socket
from panel.service.live_panel import LocalLink
from tests.panel.service.support import attached, do, needs_sockets, serving

pytestmark = needs_sockets


@pytest.fixture(autouse=True)
def spare(monkeypatch, tmp_path_factory):
    monkeypatch.setattr(lock_and_socket, "SPARE", tmp_path_factory.mktemp("s"))
    return lock_and_socket.SPARE


@pytest.fixture
def own_group():
    import grp

    return grp.getgrgid(os.getgid()).gr_name


def answers(data):
    with attached(data) as link:
        return do(link, "expect b.blue on").status is Status.DONE


@pytest.mark.parametrize("command", ["serve", "run"])
def test_a_second_panel_says_why_and_leaves_the_first_alone(tmp_path, cli, command):
    (tmp_path / "alias").symlink_to(tmp_path / "data")
    with serving(tmp_path / "data"):
        status, _, errors = cli(command, "--data", tmp_path / "alias")
        assert status == 2
        assert "already running" in errors
        assert answers(tmp_path / "data")


def test_the_socket_is_its_owners_alone_whatever_the_umask(tmp_path):
    before = os.umask(0)
    try:
        with serving(tmp_path):
            assert stat.S_IMODE((tmp_path / "banco.sock").stat().st_mode) == 0o600
    finally:
        os.umask(before)


def test_a_group_may_open_it_and_is_told_of_a_folder_in_its_way(tmp_path, own_group):
    tmp_path.chmod(0o700)
    with serving(tmp_path, group=own_group) as running:
        status = (tmp_path / "banco.sock").stat()
        assert (stat.S_IMODE(status.st_mode), status.st_gid) == (0o660, os.getgid())
        assert "cannot enter" in running.live.session.troubles()[0].en


def test_an_unknown_group_is_a_mistake(tmp_path, cli):
    status, _, errors = cli("serve", "--data", tmp_path, "--group", "no-such-group")
    assert status == 2
    assert "groupadd" in errors


def test_a_path_too_long_for_a_socket_address_works_all_the_same(tmp_path, spare):
    data = tmp_path / ("è" * 100) / ("x" * 200)
    with serving(data):
        assert (data / "banco.sock").is_socket()
        assert answers(data)
    assert list(spare.iterdir()) == []


def test_a_stale_socket_is_no_panel_and_is_replaced(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind("banco.sock")
    with pytest.raises(InputError, match="no panel is running"):
        attached(tmp_path)
    with serving(tmp_path):
        assert answers(tmp_path)


def test_somebodys_file_in_the_sockets_place_is_kept(tmp_path):
    (tmp_path / "banco.sock").write_text("mine")
    with serving(tmp_path):
        assert answers(tmp_path)
    assert (tmp_path / "banco.sock").read_text() == "mine"


def test_with_a_folder_that_cannot_be_written_lamps_seats_and_lock_still_work(tmp_path):
    (tmp_path / "file").touch()  # unlike a mode, this stops root too
    data = tmp_path / "file" / "data"
    with serving(data, automatic=()), attached(data) as link:
        assert do(link, "fault counter").status is Status.FAILED  # done, but not durable
        assert do(link, "expect b.blue on").found == "off"
        with pytest.raises(InputError, match="already running"), serving(data):
            pass


def test_with_nowhere_for_a_socket_the_lamps_work_and_it_says_so(tmp_path, monkeypatch):
    def read_only(*_):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(socket.socket, "bind", read_only)
    with serving(tmp_path) as running:
        link = LocalLink(running.live)
        assert do(link, "expect b.blue on").status is Status.DONE
        assert "No other seat can attach" in link.snapshot().troubles[0].en


def test_a_spare_folder_that_others_can_write_is_not_used(tmp_path):
    (tmp_path / "banco.sock").touch()
    with serving(tmp_path):
        next(lock_and_socket.SPARE.iterdir()).chmod(0o777)
        with pytest.raises(InputError, match="no panel is running"):
            attached(tmp_path)


def test_a_system_with_no_unix_sockets_runs_the_panel_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(lock_and_socket, "HAS_SOCKETS", False)
    with serving(tmp_path) as running:
        assert do(LocalLink(running.live), "expect b.blue on").status is Status.DONE
        assert running.live.session.troubles() == ()
        with pytest.raises(InputError, match="SSH"):
            attached(tmp_path)


@pytest.mark.skipif(
    not hasattr(os, "getuid") or os.getuid() != 0, reason="only root can change user"
)
def test_another_user_gets_in_only_as_a_member_of_the_group(own_group):
    @contextmanager
    def as_another_user():  # who is still in our group
        os.seteuid(65534)
        try:
            yield
        finally:
            os.seteuid(0)

    with tempfile.TemporaryDirectory() as name:  # pytest's own folders are closed to others
        (data := Path(name)).chmod(0o755)
        for group, outcome in [
            (None, pytest.raises(InputError, match="you may not open")),
            (own_group, nullcontext()),
        ]:
            with lock_and_socket.listening(data, group), outcome, as_another_user():
                lock_and_socket.dial(data, 60).close()
