"""Debian's ngspice finds the voltages that banco finds, within 1% or 10 mV."""

import json
import re
import subprocess
from random import Random

import pytest

from logic.circuits import spice
from logic.circuits.netlist import Circuit, Parallel
from logic.circuits.parts import BATTERY, Coil, Diode, Link, Resistor, always
from logic.circuits.schematic import schematic_of
from logic.circuits.solution import OPENED, Solution
from logic.core.events import CIRCUITS, Damage, Maintain
from logic.language.text import NOTHING
from tests.support.circuits import WITH_CIRCUITS, failures_of, walk
from tests.support.programs import program


def assert_agreement(decks, folder):
    """`decks` gives banco's voltages for each deck. One ngspice is given them all, as they are."""
    commands = []
    for number, deck in enumerate(decks):
        (folder / f"{number}.cir").write_text(deck)
        commands += [
            f"source {number}.cir",
            "run",
            "echo DECK",
            "print all",
            "remcirc",
            "destroy all",
        ]
    (folder / "all.cir").write_text(
        "\n".join(["all", ".control", *commands, "quit", ".endc", ".end"])
    )
    command = [program("ngspice"), "-n", "-b", "all.cir"]
    printed = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    for (deck, ours), part in zip(decks.items(), printed.split("DECK\n")[1:], strict=True):
        theirs = {node: float(v) for node, v in re.findall(r"^(\w+) = (\S+)$", part, re.MULTILINE)}
        assert ours == pytest.approx(theirs, rel=0.01, abs=0.01), deck


def as_decks(solutions):
    return {spice.deck("circuit", each): spice.node_voltages(each) for each in solutions}


@WITH_CIRCUITS
def test_every_failure_in_a_seeded_state(installation, tmp_path):
    chance, schematic, solutions = Random(18), schematic_of(installation), []
    states = [after for _, _, after in walk(installation, chance, 300)]
    for part, failure in failures_of(installation):
        state = installation.step(chance.choice(states), Damage(CIRCUITS, part, failure)).state
        circuit = schematic.circuit_of[part]
        if circuit.contacts and chance.random() < 0.3:
            bridge = Maintain(CIRCUITS, "bridge", chance.choice(list(circuit.contacts)))
            state = installation.step(state, bridge).state
        solutions.append(schematic.solutions(state)[circuit.name])
    assert_agreement(as_decks(solutions), tmp_path)


def test_diodes_either_way_round_loaded_or_floating(tmp_path):
    def way(name, ohms, **diode):
        return [
            Link(f"{name}-feed", NOTHING),
            Diode(name, NOTHING, **diode),
            Link(f"{name}-link", NOTHING),
            Coil(f"{name}-load", NOTHING, ohms=ohms, meant=always),
        ]

    ways = way("heavy", 2), way("light", 1e5), way("blocked", 1200, reverse=True)
    circuit = Circuit("d", NOTHING, BATTERY, Resistor("r", NOTHING, ohms=9), Parallel(*ways))
    links = [name for name, branch in circuit.branches.items() if isinstance(branch.part, Link)]
    changes = [frozenset(), *(frozenset({(link, OPENED)}) for link in links)]
    assert_agreement(as_decks(Solution(circuit, frozenset(), each) for each in changes), tmp_path)


def test_the_command_gives_the_decks_after_a_script(cli, tmp_path):
    (script := tmp_path / "s.banco").write_text(
        "set consent on\nfault key-release.consent.link resistive\n"
    )
    status, out, _ = cli("circuit", "desk", "--after", str(script), "--json")
    circuits = {each["name"]: each for each in json.loads(out)["circuits"]}
    assert status == 0
    assert {name.partition(".")[0] for name in circuits} >= {"deac", "key-release"}
    # The joint's 1500 ohms and the relay's 1200 share the 48 V.
    assert circuits["key-release.consent"]["volts"]["t5"] == pytest.approx(48 * 1200 / 2700, 0.01)
    assert_agreement({each["spice"]: each["volts"] for each in circuits.values()}, tmp_path)
