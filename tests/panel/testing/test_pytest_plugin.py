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
