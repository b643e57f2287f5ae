"""All that reaches a page is searched for what its seat may not see."""

import json

import pytest

from tests.support.web_client import Tab

NOTE = "a word for the examiner alone"
FAULTS = "deac.b.treadle", "deac.a.treadle"


def without(message, *fields):
    return {key: value for key, value in message.items() if key not in fields}


@pytest.mark.parametrize("seat", ["deac.b", "maintainer", "observer", "viewer"])
def test_a_hidden_fault_and_a_note_reach_only_the_seats_that_may_see_them(serve, seat):
    served = serve()
    served.do("speed 0")
    with Tab(served.link(seat)) as before:
        page = before.holder.fetch().text
        served.do(f"fault {FAULTS[0]}", f"arm {FAULTS[1]}", f'do note text="{NOTE}"', "unseal b.t1")
        for step in ("expect b.blue on", "expect no breach", f"repair {FAULTS[0]}", "speed 0"):
            before.step(step)
        with Tab(served.link(seat)) as after:
            assert after.holder.fetch().text == page
            # The setup may list every fault there could be, but is the same whichever is set.
            assert after.setup == before.setup
            heard = [json.loads(text) for text in (*before.heard, *after.heard)]
    told = json.dumps([without(message, "setup") for message in heard], ensure_ascii=False)
    serials = [line["serial"] for line in after.view["log"]]
    assert serials == list(range(1, len(serials) + 1)), "a gap would tell of a hidden line"
    faults = served.room.rig.engine.faults
    for secret in (*FAULTS, faults[FAULTS[0]].title.en, NOTE):
        assert (secret in told) == (seat == "viewer"), secret


def test_no_page_is_sent_a_link_that_it_did_not_ask_for(serve):
    served = serve()
    links = [served.link(seat) for seat in ("instructor", "deac.b", "viewer")]
    for link in links:
        with Tab(link) as tab:
            told = "".join([*tab.heard, tab.holder.fetch().text])
        assert not any(other.rpartition("/")[2] in told for other in links)
