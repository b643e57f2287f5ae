"""The benchmarks' own arithmetic, and that their checks can fail. Nothing here is timed."""

import math
import subprocess
import sys

from benchmarks import bus, crank, traffic
from benchmarks.latency import answers
from benchmarks.table import Result, markdown, percentile, spread, with_results
from benchmarks.wires import Edge, Write
from panel import Bench
from wiring.pins import Pin


def test_a_percentile_is_by_nearest_rank():
    samples = list(range(500, 0, -1))
    assert (percentile(samples, 50), percentile(samples, 99)) == (250, 495)


def test_a_lamp_that_misses_a_change_is_not_credited_with_a_later_one():
    cover, lock = Pin(5), Pin(12)
    edges = [Edge(1, cover, False), Edge(2, cover, True), Edge(3, cover, False)]
    late = Write(3.1, lock, True, 3.1)
    assert list(answers(edges, [late])) == [None, None, late]
    assert spread([1, 2, math.inf], 0) == "inf ms (median 2), 1 lost"


def test_the_crank_loses_nothing_at_three_turns_a_second_and_does_at_thirteen():
    assert crank.on_the_virtual_clock(3) == (0, 3 * 12 * 24)
    assert crank.on_the_virtual_clock(13)[0] > 0  # a state then lasts less than a scan


def test_the_round_of_traffic_can_be_repeated():
    with Bench("desk") as bench:
        bench.play("\n".join(traffic.ROUND * 2))
        assert bench["b.t1.seal"] == "intact"


def test_new_results_replace_only_the_old_ones():
    table = markdown([Result("Lamp", "9 ms", target="≤ 5 ms", met=False)])
    page = with_results("# Title\n\n## Results\n\nold\n\n## Method\n\nkept\n", table)
    assert page == (
        "# Title\n\n## Results\n\n"
        "| Measure | banco | Peer | Target | Result     |\n"
        "| ------- | ----- | ---- | ------ | ---------- |\n"
        "| Lamp    | 9 ms  |      | ≤ 5 ms | **missed** |\n"
        "\n## Method\n\nkept\n"
    )


def test_a_served_panel_loads_neither_the_drills_nor_the_mirror():
    served = "banco.cli.main, banco.cli.commands.serve, panel.service.assembly"
    code = f"import sys, {served}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "panel.service.live_panel" in loaded
    assert not {
        "panel.training.drills.reader",
        "panel.training.drills.director",
        "starlette",
        "textual",
        "jinja2",
    } & {*loaded}


def test_the_bus_charges_every_bit_of_a_transfer():
    assert (bus.read_bits(1), bus.read_bits(2), bus.WRITE_BITS) == (39, 48, 29)
