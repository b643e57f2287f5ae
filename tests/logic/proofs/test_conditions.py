"""Whichever named condition is taken out of an interlock, a script or a proof notices."""

import pytest

from logic.catalogue import installations
from tests.logic.proofs.weakening import conditions, property_that_fails, script_that_fails

# Each of these is never alone in the way, so without it only a refusal's words and the inside
# view would change. It is held here by name, and its partner by a script.
IMPLIED = {
    # "arrived": a train is in on a consent only until Mc goes back to normal.
    "deac": {(f"{end}.proof", "mc-off-normal") for end in "ab"},
    # "lever-2": this route needs it normal, and lever 6 holds it reversed.
    "ace": {("5-I.sets", "lever-6")},
    # "registered": a command locks its route at once, on less than its signal needs.
    # "waiting": only a set route's relays are tried, and to lock one twice changes nothing.
    "acei": {
        (f"{way}.{interlock}", condition)
        for interlock, condition in (("clears", "locked"), ("locks", "waiting"))
        for end in ("west", "east")
        for track in ("i", "ii")
        for way in (f"{end}-{track}", f"{track}-{end}")
    },
}


@pytest.mark.parametrize("name", installations())
def test_no_condition_can_go_unnoticed(name):
    implied = IMPLIED.get(name, set())
    unscripted = {each for each in conditions(name) if not script_that_fails(name, *each)}
    assert implied <= unscripted, "one of these is gone from its interlock, or is not implied"
    for each in sorted(left := unscripted - implied):
        assert property_that_fails(name, *each), f"nothing needs {each}; no script needs {left}"
