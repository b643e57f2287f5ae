"""Every route and message is tried from every kind of seat, and by a stranger."""

import json
import re
import stat

import pytest
from websockets.exceptions import InvalidStatus

from banco.web import address
from banco.web.page_socket import FORBIDDEN
from banco.web.parts import messages, routes
from logic.language.errors import InputError
from tests.docs.pages import ROOT
from tests.support.web_client import Holder, Tab, close_code, fetch

SEATS = {
    "instructor": "instructor",
    "post": "deac.b",
    "maintainer": "maintainer",
    "viewer": "viewer",
    "observer": "observer",
}
REVOKED = 4401


def promised(heading):
    """The manual's table under this heading: who may use each route, or each message."""
    manual = (ROOT / "docs/instructor/browser.md").read_text(encoding="utf-8")
    section = manual.partition(f"\n### {heading}\n")[2].partition("\n#")[0]
    return {
        name: set(SEATS) if who == "every seat" else set(who.split(", "))
        for names, who in re.findall(r"(?m)^\| (`.*?) \| (.*?) \|", section)
        for name in re.findall(r"`(.*?)`", names)
        if who != "anyone"
    }


def seated_routes():
    found = {path.removeprefix("/at/ID/"): who for path, who in promised("Routes").items()}
    del found["socket"]
    return found


def test_the_manual_lists_every_route_and_message():
    assert set(seated_routes()) == {"", *(route.path for route in routes())}
    assert set(promised("Messages")) == set(messages())


@pytest.mark.parametrize("role", SEATS)
def test_a_seat_gets_the_routes_and_messages_that_the_manual_gives_it(serve, role):
    with Tab(serve().link(SEATS[role])) as tab:
        assert tab.setup["seat"] == SEATS[role]
        for path, who in seated_routes().items():
            status = tab.holder.fetch(re.sub(r"\{.*?\}", "1", path)).status
            assert (status != 403) == (role in who), path
            assert status < 500, path
        for name, who in (promised("Messages") | {"no-such-message": ()}).items():
            # The seat is checked before the fields are, so nothing is done here.
            refusal = tab.ask(name, no_such_field=1)["refusal"]
            assert refusal, name
            assert (refusal != FORBIDDEN.en) == (role in who), name


@pytest.mark.parametrize("cookie", ["none", "made up", "of another seat", "revoked"])
def test_a_stranger_gets_nothing(serve, cookie):
    served = serve()
    stranger, other = Holder(served.link("viewer")), Holder(served.link("deac.b"))
    stranger.cookie = {
        "none": "",
        "made up": "banco=" + "è" * 22,
        "of another seat": other.cookie,
        "revoked": stranger.cookie,
    }[cookie]
    if cookie == "revoked":
        served.passes.revoke("viewer")
    for path in seated_routes():
        assert stranger.fetch(re.sub(r"\{.*?\}", "1", path)).status == 403, path
    with stranger.dial() as socket:
        assert close_code(socket) == REVOKED
    assert fetch(served.origin).status == fetch(f"{served.origin}/join/guess").status == 403


def test_a_page_cannot_name_its_seat(serve):
    with Tab(serve().link("deac.b"), query="?seat=instructor") as tab:
        assert tab.setup["seat"] == "deac.b"
        assert tab.ask("step", step="fault b.treadle", seat="instructor")["refusal"]
        assert not tab.step("fault b.treadle")["accepted"]
        assert not tab.step("set a.mr request")["accepted"]


def test_the_cookie_and_the_headers_protect_the_seat(serve):
    served = serve()
    joined = fetch(served.link())
    attributes = joined.headers["Set-Cookie"].lower().split("; ")
    assert {"httponly", "samesite=lax", f"path={joined.headers['Location']}"} <= set(attributes)
    page = Holder(served.link()).fetch()
    for response in (joined, page, fetch(f"{served.origin}/nowhere")):
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy
        assert response.headers["Cache-Control"] == "no-store"
    assert served.link().rpartition("/")[2] not in page.text


def test_only_the_servers_own_names_and_pages_are_answered(serve):
    served = serve(url="aula.test")
    link = served.link().replace("aula.test", "127.0.0.1")
    for host, status in {"aula.test": 303, "LOCALHOST": 303, "other.test": 403}.items():
        assert fetch(link, Host=f"{host}:{served.port}").status == status
    assert fetch(link, Origin="http://other.test").status == 403
    for origin in (None, "null", "http://other.test", "http://127.0.0.1:1"):
        with pytest.raises(InvalidStatus, match="403"), Holder(link).dial(origin=origin):
            pass


def test_on_every_address_the_links_use_the_machines_own(monkeypatch):
    monkeypatch.setattr(address, "own_addresses", lambda: ["192.0.2.7"])
    monkeypatch.setattr("socket.gethostname", lambda: "Aula")
    origins = address.origins("0.0.0.0", 8080, "http", None)
    assert origins[:3] == ["http://192.0.2.7:8080", "http://aula.local:8080", "http://aula:8080"]
    assert address.origins("0.0.0.0", 80, "http", None)[0] == "http://192.0.2.7"
    assert address.origins("::", 8080, "http", "https://Rig.test/")[0] == "https://rig.test"
    assert address.origins("::1", 8443, "https", None)[0] == "https://[::1]:8443"


def test_revoking_closes_the_open_pages_for_good(serve):
    served = serve()
    with Tab(served.link()) as instructor:
        seats = instructor.ask("seats.issue", seat="b")["result"]["seats"]
        link = next(seat["link"] for seat in seats if seat["name"] == "deac.b")
        with Tab(link) as trainee:
            instructor.ask("seats.revoke", seat="deac.b")
            assert close_code(trainee.socket) == REVOKED
        assert instructor.ask("seats.revoke", seat="instructor")["refusal"]
    served.restart()
    assert fetch(link).status == 403
    assert served.link("deac.b") != link


def test_a_revocation_reaches_another_server_on_the_same_folder(serve):
    first, second = serve(), serve()
    with Tab(first.link("viewer")) as viewer, Tab(second.link()) as instructor:
        instructor.ask("seats.revoke", seat="viewer")
        assert close_code(viewer.socket) == REVOKED


def test_links_outlast_a_restart_in_a_file_that_only_the_owner_reads(serve):
    served = serve()
    links = [served.link(), served.link("deac.b")]
    served.restart()
    assert [fetch(link).status for link in links] == [303, 303]
    assert stat.S_IMODE((served.data / "links.json").stat().st_mode) == 0o600


def test_the_first_format_of_the_links_keeps_opening(serve, tmp_path):
    held = {"seat": "deac.b", "door": "0123abcd", "secret": "s" * 22}
    (tmp_path / "links.json").write_text(json.dumps({"format": 1, "passes": [held]}))
    with Tab(f"{serve(data=tmp_path).origin}/join/{'s' * 22}") as tab:
        assert tab.setup["seat"] == "deac.b"


@pytest.mark.parametrize(
    "text",
    [
        "",
        '{"format": 2, "passes": []}',
        '{"format": 1, "passes": [{"seat": "instructor", "door": "0123abcd", "secret": ""}]}',
    ],
)
def test_a_damaged_file_of_links_is_refused_and_kept(serve, tmp_path, text):
    (tmp_path / "links.json").write_text(text)
    with pytest.raises(InputError, match=r"links\.json: this file of links is damaged"):
        serve(data=tmp_path)
    assert (tmp_path / "links.json").read_text() == text
