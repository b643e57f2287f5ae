import pytest

from logic.language.errors import InputError
from panel.training.drills.reader import Playbook
from tests.panel.training.drills.sample import HEAD, PLAIN, RECEIVE, TRAIN, drill_of, written

LAST = PLAIN.count("\n") + 1


@pytest.mark.parametrize(
    ("added", "below", "words"),
    [
        ("titel", 0, "did you mean title"),
        ("title\n en Again\n it Ancora", 0, "given twice"),
        ("lesson\n en Only English", 1, "both languages"),
        ("lesson Well done", 0, "stands alone"),
        ("lesson\n set b.mc consent", 1, "begin with en or it"),
        ("setup\n fault $fault", 1, 'unknown pick "fault"'),
        ("setup\n set b.mc consent", 1, "only the trainee"),
        ("setup\n auto b on", 1, "only the trainee"),
        ("setup\n force a.mr request", 1, "any rig"),
        ("when\n wait 1s", 0, "a condition is needed"),
        ("when refused\n wait 1s", 0, "a condition is needed"),
        ("after soon", 0, "not a duration"),
        ("goal\n en A\n it B", 0, "one or more expect"),
        ("hint did arrive\n en A\n it B", 0, "one step"),
        ("mistake tail-chek", 0, "tail-check"),
        ("pick n 9..1", 0, "write: pick"),
        ("pick n", 0, "write: pick"),
        ("pick n a\npick n b", 1, "picked twice"),
        ("pick n a b\nif $n is c\nend", 1, "choose from: a, b"),
        ("pick n a b\nif $n = a\nend", 1, "write: if"),
        ("pick n a b\nif $n is a", 1, "no end"),
        ("end", 0, "after an if"),
        ("pick a 1 2 3 4 5 6 7\npick b 1 2 3 4 5 6 7", 1, "too many"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, added, below, words):
    with pytest.raises(InputError) as raised:
        drill_of(tmp_path, PLAIN + added)
    assert f"own.banco:{LAST + below}: " in str(raised.value)
    assert words in str(raised.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_it_is_read_as_notepad_saves_it(tmp_path, encoding):
    text = PLAIN.replace("Le consegne.", 'È il n. #1: "vai".').replace("goal", "GOAL")
    path = written(tmp_path, text.replace("\n", "\r\n"), encoding)
    assert Playbook(path).drill(0).briefing.it == 'È il n. #1: "vai".'


def test_a_seed_always_draws_the_same_and_seeds_differ(tmp_path):
    picks = Playbook(written(tmp_path, PLAIN + "pick a 1..3\npick b 1..3\npick f x y z")).picks
    drawn = [picks.drawn(seed) for seed in range(40)]
    assert drawn == [picks.drawn(seed) for seed in range(40)]
    assert {each["a"] for each in drawn} == {"1", "2", "3"}
    assert all(each["a"] != each["b"] for each in drawn)
    assert sorted(picks.drawn(seed)["f"] for seed in picks.covering_seeds()) == ["x", "y", "z"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace("  set b.home clear\n", ""), "until did arrive"),
        (PLAIN.replace("  set b.mc normal\n", ""), "missed “Receive it”"),
        (PLAIN.replace("  set b.home stop\n", ""), "refused"),
        (PLAIN.replace("did arrive\n  expect b.mc normal", "did offer"), "doing nothing"),
        (PLAIN.replace("mistake", "mistake tail-check"), "expected: deac.tail-check"),
        (PLAIN.replace("  wait 1s\n", f"{RECEIVE}set b.mc normal"), "do not fail"),
        (PLAIN.replace("mistake\n  wait 1s\n", ""), "no typical mistake"),
        (PLAIN + "pick f none none none none block\nsetup\n fault $f", "f=block"),
        (f"{HEAD}{TRAIN}answer\n unseal b.t1\n{RECEIVE}set b.mc normal", "record-unsealing"),
    ],
    ids=range(9),
)
def test_the_check_finds_a_bad_drill(cli, tmp_path, text, words):
    status, out, _ = cli("drill", "--check", written(tmp_path, text))
    assert status == 1
    assert words in out


@pytest.mark.parametrize(
    ("steps", "status"),
    [
        ("unseal b.t1\npress b.t1\nexpect breach line-check-before-t1", 0),
        ("unseal b.t1\npress b.t1", 1),
        ("until b.white on", 1),
        ("set b.mc consent", 1),
        ("set b.mc consent\nexpect refused", 0),
        ("set a.mr request\nexpect refused", 1),
    ],
)
def test_banco_test_checks_a_demo(cli, tmp_path, steps, status):
    demo = f"rig deac\ntitle\nen A\nit B\nscene\nen C\nit D\n{steps}"
    assert cli("test", written(tmp_path, demo))[0] == status


def test_pytest_checks_a_drill(pytester):
    pytester.makefile(".banco", good=PLAIN, bad=PLAIN.replace("  set b.mc normal\n", ""))
    pytester.runpytest("-p", "no:asyncio").assert_outcomes(passed=1, failed=1)
