"""Every circuit's diagram is tidy, and is wired as its netlist is."""

from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import pytest

from logic.circuits.appearance import seen_live, seen_on_site
from logic.circuits.schematic import schematic_of
from logic.core.events import Damage
from tests.support.layouts import LAYOUTS, rig_of
from wiring.schematic.diagram import Diagram, Overlay, Probes, circuit_svg, key_svg
from wiring.schematic.ladder import SYMBOL


@cache
def schematic(layout):
    rig = rig_of(LAYOUTS[layout])
    (installation,) = rig.engine.installations.values()
    return schematic_of(installation)


def diagrams(layout, language="en"):
    assert schematic(layout).circuits
    return [Diagram(schematic(layout), name, language) for name in schematic(layout).circuits]


def boxes(diagram):
    """The left, top, right and bottom of each label, symbol and terminal with its probes."""
    for words in diagram.words:
        left = words.x - (words.width / 2 if words.anchor == "middle" else 0)
        yield left, words.y - 0.9 * words.size, left + words.width, words.y + 0.22 * words.size
    for place in diagram.places:
        yield place.x - SYMBOL, place.y - 23, place.x + SYMBOL, place.y + 22
    for each in diagram.terminals:
        red, black = (24 + 13 * len(diagram.tag(p, each.number)) for p in ("red", "black"))
        yield each.x - 15, each.y - red, each.x + 15, each.y + black


def meet(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def assert_tidy(diagram):
    taken = list(boxes(diagram))
    assert [pair for pair in combinations(taken, 2) if meet(*pair)] == [], diagram.circuit.name
    assert all(0 <= a < c <= diagram.width and 0 <= b < d <= diagram.height for a, b, c, d in taken)
    wires = [(r.x, r.y, r.x + r.across, r.y + r.down) for r in diagram.runs]
    words_and_symbols = taken[: -len(diagram.terminals)]
    assert not [box for box in words_and_symbols for wire in wires if meet(box, wire)]


ONE_INSTALLATION = [name for name in LAYOUTS if name != "all"]


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("layout", ONE_INSTALLATION)
def test_no_label_or_symbol_overlaps_another_or_a_wire(layout, language):
    for diagram in diagrams(layout, language):
        assert_tidy(diagram)


@pytest.mark.parametrize("layout", ONE_INSTALLATION)
def test_following_the_drawn_wires_gives_the_netlist(layout):
    for diagram in diagrams(layout):
        nets = []
        for run in diagram.runs:
            ends = {(run.x, run.y), (run.x + run.across, run.y + run.down)}
            ends.add((run.x + run.across / 2, run.y + run.down / 2))
            nets = [n for n in nets if not n & ends] + [ends.union(*(n for n in nets if n & ends))]
        numbers = [[t.number for t in diagram.terminals if (t.x, t.y) in net] for net in nets]
        assert sorted(numbers) == [[n] for n in range(diagram.circuit.terminals)]
        at = {point: n for net, (n,) in zip(nets, numbers, strict=True) for point in net}
        drawn = {
            p.branch.name: (at[p.x - SYMBOL, p.y], at[p.x + SYMBOL, p.y]) for p in diagram.places
        }
        assert drawn == {n: (b.start, b.end) for n, b in diagram.circuit.branches.items()}


def test_a_long_path_of_probes_makes_room_for_its_numbers():
    path = [Probes(f"unit.{2 + n % 2}", f"unit.{n % 3 * 2}", n) for n in range(1, 20)]
    diagram = Diagram(schematic("key-release"), "unit", "en", Overlay(probes=path))
    assert diagram.tag("red", 3) == [str(n) for n in range(1, 20, 2)]
    assert_tidy(diagram)


def test_probes_and_marks_are_drawn_where_they_belong():
    probes = [Probes("unit.3", "unit.0", n) for n in (1, 2, 3, 5)] + [Probes("unit.fuse", number=4)]
    overlay = Overlay(probes=probes, marks={"unit.link": "suspect", "consent.fuse": "replaced"})
    svg = ElementTree.fromstring(circuit_svg(schematic("key-release"), "unit", "en", overlay))

    def words(path):
        return "".join(svg.find(path).itertext()).split()

    assert words(".//*[@data-terminal='3']/*[@class='probe-red']") == ["1-3", "5"]
    assert words(".//*[@data-part='unit.fuse']//*[@class='probe-clamp']") == ["4"]
    marked = svg.findall(".//*[@data-mark]/..")
    assert [each.get("data-part") for each in marked] == ["unit.link"]


def consent_given(*damage):
    circuits = schematic("key-release")
    state = circuits.installation.at_rest().moved("consent", "on")
    for part, failure in damage:
        state = circuits.apply(state, Damage("key-release.circuits", part, failure)).state
    return circuits, circuits.solved(circuits.awake(state))


def wires(circuits, appearance):
    diagram = Diagram(circuits, "consent", "en", Overlay(appearance))
    return {(run.terminal, diagram.wire(run)) for run in diagram.runs}


def test_a_live_diagram_shows_how_far_the_voltage_gets():
    circuits, state = consent_given()
    assert wires(circuits, seen_live(circuits, state)) == {(n, "carrying") for n in range(8)}
    circuits, state = consent_given(("consent.link", "open"))
    live, dead = {(n, "live") for n in (1, 2, 3)}, {(n, "dead") for n in (4, 5, 6, 7, 0)}
    assert wires(circuits, seen_live(circuits, state)) == live | dead


def test_on_site_two_faults_with_one_symptom_look_the_same():
    def seen(*damage):
        circuits, state = consent_given(*damage)
        return circuit_svg(circuits, "consent", "en", Overlay(seen_on_site(circuits, state)))

    assert seen(("consent.fuse", "blown")) == seen(("consent.return", "open")) != seen()


def test_a_relay_and_its_contacts_have_the_arrow_of_its_state_at_rest():
    def arrows(circuit):
        diagram = Diagram(schematic("key-release"), circuit, "en")
        return {p.branch.name: diagram.symbol(p.branch).up_at_rest for p in diagram.places}

    assert arrows("consent")["consent.cs"] is arrows("unit")["unit.cs-1"] is False
    assert arrows("detection")["detection.normal"] is arrows("signal")["signal.normal-1"] is True


def test_each_diagram_says_whose_it_is_and_that_ac_is_rms():
    assert "Our own teaching circuit" in circuit_svg(schematic("pbi"), "control", "en")
    assert "RMS" not in circuit_svg(schematic("pbi"), "control", "en")
    assert "RMS" in circuit_svg(schematic("pbi"), "signal", "en")
    assert "Ritardato all&#39;eccitazione" in key_svg("it", "symbols")
