"""A builder who follows the wire table, and nothing else, gets a rig that works."""

from functools import cache
from itertools import product

import pytest

from banco import Bench
from panel.script.files import load_rig
from tests.wiring.sheet.rigs import ALL_RIGS, rig_with
from tests.wiring.sheet.soldered import Soldered, printed_table
from wiring.sheet.fittings import role_of

WAYS = [
    f'pull = "{pull}", normally = "{normally}"'
    for pull, normally in product(("up", "down"), ("open", "closed"))
]


def misread(rig, soldered):
    """Each position in which some pin does not show what the rig file says that it shows."""
    wrong = []
    for name, switch in {**rig.switches, **rig.buttons}.items():
        for position, words in rig.items[name].values.items():
            levels = soldered.levels(rig, {rig.items.short(name): [words.en]})
            if any(
                levels[c.pin] != c.level(made=p == position) for p, c in switch.contacts.items()
            ):
                wrong.append((rig.items.short(name), position))
    return wrong


@pytest.mark.parametrize("name", ALL_RIGS)
def test_every_contact_is_read_and_every_load_is_lit_alone(name):
    rig = load_rig(name)
    soldered = Soldered(printed_table(rig))
    assert misread(rig, soldered) == []
    dark = {pin: load.level(on=False) for pin, load in rig.outputs.items()}
    assert soldered.lit(dark) == set()
    for wire in rig.wires:
        pin = wire.part.pin
        if pin in dark:
            assert soldered.lit(dark | {pin: not dark[pin]}) == {rig.job(wire)}
        elif wire.role == "seal" or wire.item in rig.cranks:
            for doing in ([role_of(rig, wire).en], []):
                levels = soldered.levels(rig, {rig.items.short(wire.item): doing})
                assert levels[pin] == wire.part.level(made=bool(doing))


@pytest.mark.parametrize(
    "contacts",
    [
        *(
            f"unit = 7, machine = {{ pin = 8, {one} }}, turned = {{ pin = 16, {other} }}"
            for one, other in product(WAYS, WAYS)
        ),
        "unit = 7, hand = 16, machine = 8",
        "unit = 7, hand = 8, turned = 16",
        "hand = 7, machine = 8, turned = 16",
    ],
)
def test_the_key_shows_one_place_at_a_time_however_its_contacts_are_wired(contacts):
    rig = rig_with(f"key = {{ {contacts} }}\ncover = {{ closed = 5 }}\nb.tex-key = {{ in = 6 }}")
    assert misread(rig, Soldered(printed_table(rig))) == []


def test_without_the_chain_a_turned_key_would_show_two_places():
    rig = load_rig("desk")
    unchained = [
        (job, [[hop for hop in run if hop != "“turned” microswitch NC; COM"] for run in runs])
        for job, runs in printed_table(rig)
    ]
    assert misread(rig, Soldered(unchained)) == [("key", "turned")]


def test_a_crew_throws_the_points_by_hand_on_a_desk_wired_from_the_table():
    rig = load_rig("desk")
    soldered = Soldered(printed_table(rig))
    where = {"b.mc": ("normal",), "cover": ("closed",), "key": ("in the unit",)}
    levels = cache(lambda *doings: soldered.levels(rig, dict(doings)))
    with Bench("desk") as bench:

        def move(item, *doing):
            where[item] = doing
            for pin, high in levels(*where.items()).items():
                if bench.pins[str(pin)] != high:
                    bench.pins[str(pin)] = high
            bench.wait(0.003 if item == "crank" else 1)

        def lit():
            outputs = {pin: bench.pins[str(pin)] for pin in rig.outputs}
            return soldered.lit(outputs) - {"a.blue", "b.blue"}

        bench.play("fault motor\nset route reverse\nset key-release.consent on")
        assert lit() == {"key-release.white"}
        move("cover", "open")
        assert lit() == {"key-release.white", "lock"}
        for words in ("in hand", "in the machine", "turned"):
            move("key", words)
        bench.expect("key turned")
        for _ in range(12 * 24):  # turns, and pulses in each; anticlockwise, B closes first
            for closed in ("B", "AB", "A", ""):
                move("crank", *closed)
        for words in ("in the machine", "in hand", "in the unit"):
            move("key", words)
        move("cover", "closed")
        assert lit() == {"key-release.white", "key-release.blue"}
