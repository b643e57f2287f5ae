import pytest

from logic import InputError


def test_scripts_are_collected_and_a_failure_names_its_line(pytester):
    pytester.makefile(
        ".banco", good="rig deac\nexpect b.blue on", bad="rig deac\nexpect b.blue off"
    )
    pytester.makefile(".banco", empty="")
    result = pytester.runpytest_subprocess("-p", "no:asyncio", "-p", "no:hypothesispytest")
    result.assert_outcomes(passed=1, failed=2)
    result.stdout.fnmatch_lines(["*bad.banco:2: expect b.blue off"])


def test_the_fixture_opens_separate_rigs_with_options(banco):
    first, second = banco("deac", track="single", b_name="Bivio"), banco()
    first.play("set b.mr request\nunseal a.t1")
    assert (first["b.mr"], first["a.t1.seal"], second["a.mr"]) == ("request", "broken", "normal")


def test_a_failure_and_a_mistake_are_told_apart(banco):
    with pytest.raises(AssertionError, match="an unused request"):
        banco().play("set b.mc consent")
    with pytest.raises(InputError, match="did you mean"):
        banco().play("set b.mcc consent")


FAILING = """
from banco import Bench

def test_passes():
    Bench("pbi").close()

def test_fails():
    with Bench("deac", b_name="Bivio Est", seed=3) as rig:
        rig.pins.spike(7)
        for _ in range(10):
            rig.wait(1)
        rig.press("b.t1")
        rig.until("b.white on", within="1m")
"""


@pytest.mark.parametrize("options", [(), ("-p", "no:cacheprovider")])
def test_a_failed_test_shows_its_last_steps_and_a_trace_that_fails_alike(
    pytester, cli, options, monkeypatch
):
    monkeypatch.setattr("tempfile.tempdir", str(pytester.path))
    pytester.makepyfile(FAILING)
    result = pytester.runpytest_inprocess("-p", "no:asyncio", *options)
    result.assert_outcomes(passed=1, failed=1)
    shown = ['rig deac b-name="Bivio Est" seed=3', "(3 earlier steps)", "* press b.t1"]
    result.stdout.fnmatch_lines([*shown, "*missing: its seal broken first", "* until b.white on*"])
    (trace,) = (line[7:] for line in result.outlines if line.startswith("Trace: "))
    status, out, _ = cli("test", trace)
    assert status == 1
    assert "until b.white on within 1m" in out
