"""What holds of every installation's circuits."""

from random import Random
from unittest.mock import patch

from logic.circuits.schematic import Schematic, schematic_of
from logic.core.events import CIRCUITS, Damage, Fail, Maintain
from logic.core.interlock import Refusal
from logic.proofs.explorer import played
from tests.support.circuits import WITH_CIRCUITS, failures_of, walk


def after(installation, state, *events):
    for event in events:
        state = installation.step(state, event).state
    return state


@WITH_CIRCUITS
def test_a_whole_run_on_the_solved_circuits_matches_the_interlocks(installation):
    solved = None
    for before, play, plain in walk(installation, Random(1), 400):
        solved, _ = played(installation, solved or schematic_of(installation).awake(before), play)
        assert solved.circuits
        assert solved.with_circuits(None) == plain
        assert installation.values(solved) == installation.values(plain)


@WITH_CIRCUITS
def test_nothing_is_solved_while_the_circuits_are_whole(installation):
    with patch.object(Schematic, "solved", side_effect=AssertionError):
        assert [installation.values(state) for _, _, state in walk(installation, Random(2), 100)]


@WITH_CIRCUITS
def test_replacing_a_part_says_the_same_whether_or_not_it_had_failed(installation):
    schematic, rest = schematic_of(installation), installation.at_rest()
    for part, failure in failures_of(installation):
        replace = Maintain(CIRCUITS, "replace", schematic.branches[part].unit)
        mended = installation.step(
            after(installation, rest, Damage(CIRCUITS, part, failure)), replace
        )
        assert mended.notices == installation.step(rest, replace).notices
        assert part not in schematic.failures(mended.state)


@WITH_CIRCUITS
def test_new_parts_repair_a_named_fault(installation):
    schematic, test = schematic_of(installation), Maintain(CIRCUITS, "test")
    for fault, parts in schematic.stands_for.items():
        state = after(installation, installation.at_rest(), Fail(fault))
        for part in parts:
            assert isinstance(installation.step(state, test), Refusal), fault
            unit = schematic.branches[part].unit
            state = after(installation, state, Maintain(CIRCUITS, "replace", unit))
        assert not state.faults
        assert state.circuits is None
        assert installation.step(state, test).state is state


@WITH_CIRCUITS
def test_any_failures_leave_the_desk_working_without_an_error(installation):
    chance = Random(3)
    for _ in range(6):
        moves = list(walk(installation, chance, 60))
        damage = [Damage(CIRCUITS, *each) for each in chance.sample(failures_of(installation), 4)]
        state = after(installation, moves[0][0], *damage)
        for _, play, _ in moves:
            state = played(installation, state, play)[0] or state
            for name, value in installation.values(state).items():
                assert name.endswith(".seal") or value in installation.items[name].values


@WITH_CIRCUITS
def test_the_currents_at_every_terminal_add_up_to_nothing(installation):
    *_, (_, _, state) = walk(installation, Random(4), 50)
    for each in schematic_of(installation).solutions(state).values():
        branches = each.circuit.branches.values()
        for terminal in range(1, each.circuit.terminals):
            leaving = [
                each.amps[b.name] * ((b.start == terminal) - (b.end == terminal)) for b in branches
            ]
            assert abs(sum(leaving)) < 1e-5


@WITH_CIRCUITS
def test_time_may_be_cut_up_anyhow_whatever_has_failed(installation):
    chance = Random(5)
    states = [state for _, _, state in walk(installation, chance, 300)]
    for part, failure in failures_of(installation):
        state = after(installation, chance.choice(states), Damage(CIRCUITS, part, failure))
        in_pieces = installation.elapse(installation.elapse(state, 700), 6300)
        assert in_pieces == installation.elapse(state, 7000), (part, failure)
