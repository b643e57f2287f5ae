from panel.runtime.scan_loop import ScanLoop
from panel.script.files import load_rig
from panel.service.assembly import PanelSettings, open_panel
from panel.service.live_panel import LocalLink
from panel.session.session import Session
from tests.panel.table.tables import Table


def test_traffic_comes_at_its_interval_and_is_worked_by_the_automatic_posts(tmp_path):
    table = Table("[deac]\n[traffic]\nevery_s = 600", tmp_path, staffed=True)
    table.play("auto b on", "wait 59m", "expect did arrive 6 times", "expect no did offer 7 times")
    table.play("expect no breach")


def test_trains_do_not_pile_up_where_nobody_works(tmp_path):
    table = Table("[deac]\n[key-release]\n[traffic]\nevery_s = 60", tmp_path)
    table.play("wait 1h", "expect did offer", "expect no did offer 2 times", "expect did approach")


def test_a_timetable_keeps_the_shifts_clock(tmp_path):
    timetable = '"08:15" = ["train 11 offer"]\n":45" = "train next offer"\n9.30 = "train 13 offer"'
    table = Table(f"[deac]\n[timetable]\n{timetable}", tmp_path)
    table.play("wait 899s")  # a script's shift opens at 08:00
    assert table.trains == []
    table.play("wait 1s")
    assert table.trains == ["11"]
    table.play("wait 90m")
    assert table.trains == ["11", "2473", "13", "2477"]
    table.play("do set-clock 08:30", "wait 1m", "do set-clock 09:40", "wait 1m")
    assert len(table.trains) == 4


FAULTS = '[deac]\n[faults]\namong = ["a.treadle", "b.treadle"]\nevery_s = 100\nlasting_s = 30\n'


def faults_each_second(table, seconds):
    return [table.play("wait 1s") or table.snapshot().faults for _ in range(seconds)]


def test_faults_fall_one_at_a_time_and_the_seed_repeats_them(tmp_path):
    seen, again, other = (faults_each_second(Table(FAULTS, tmp_path, s), 900) for s in (1, 1, 2))
    assert seen == again != other
    assert set(seen) == {(), ("deac.a.treadle",), ("deac.b.treadle",)}
    first = next(second for second, faults in enumerate(seen) if faults)
    assert 49 <= first <= 150
    assert seen[first + 29]
    assert not seen[first + 30]


def test_a_drill_has_no_traffic_or_faults_but_its_own(tmp_path):
    table = Table(FAULTS + "[traffic]\nevery_s = 10", tmp_path)
    table.play("drill start deac/1")
    assert set(faults_each_second(table, 300)) == {()}
    table.play("expect no did offer 2 times")


def test_an_exhibit_tidies_itself_once_when_it_is_left_alone(tmp_path):
    table = Table(FAULTS + "[exhibit]\nidle_s = 200\n", tmp_path, staffed=True)
    assert set(faults_each_second(table, 300)) == {()}
    table.play("unseal b.t1", "set a.mr request", "wait 199s", "speed 0", "expect b.t1.seal broken")
    table.play("wait 1s", "expect b.t1.seal intact", "expect a.mr normal", "expect b.blue on")
    table.play("wait 1h", "expect a.blue on", "expect b.blue on")
    assert (table.snapshot().speed, "deac.a" in table.snapshot().automatic) == (1, True)
    assert sum("A new shift" in line for line in table.said) <= 1
    assert table.snapshot().time == 3_600_000


def test_a_real_handle_that_was_left_out_of_place_is_a_mismatch_until_it_is_back(tmp_path):
    table = Table("[deac]\n[pins]\nb.home = 4\nmismatch = 18\n[exhibit]\nidle_s = 60", tmp_path)
    table.loop.panel.on_engine_move = lambda names: None  # as on real pins
    table.play("pin 4 low", "wait 61s", "expect b.home stop", "expect mismatch b.home")
    table.play("pin 4 high", "wait 1s", "expect no mismatch")


def test_an_exhibit_is_in_order_at_power_on(tmp_path):
    (tmp_path / "rig.toml").write_text("[deac]\n[exhibit]\n")
    for _ in range(2):
        with open_panel(load_rig(str(tmp_path / "rig.toml")), PanelSettings(tmp_path)) as running:
            link = LocalLink(running.live)
            assert link.snapshot().values["deac.b.t1.seal"] == "intact"
            link.send("unseal b.t1").result(30)


def test_a_random_fault_is_still_repaired_after_a_restart(tmp_path):
    table = Table(FAULTS, tmp_path)
    while not table.snapshot().faults:
        table.play("wait 1s")
    table.loop = ScanLoop(table.rig, table.pins, table.loop.panel.world)
    table.session = Session(table.loop)
    table.loop.panel.start()
    assert [bool(faults) for faults in faults_each_second(table, 31)] == [True] * 29 + [False] * 2
