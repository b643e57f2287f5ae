import json

import pytest

from panel.record import shift_folder
from panel.record.stored import StoredShift
from panel.script.files import load_rig
from panel.script.parser import Parser
from panel.script.reply import Status
from panel.service.assembly import PanelSettings, open_panel
from panel.service.live_panel import LocalLink
from panel.training.course import find_drill
from panel.training.drills.at_the_table import offer_drills
from panel.training.drills.sitting import Sitting
from tests.panel.table.tables import Table


def test_choosing_blinks_the_drills_number():
    table = Table("table")
    table.play("press choose-drill", "wait 5s", "press choose-drill", "wait 5s")
    table.play("drill choose next")
    for _ in range(3):
        table.play("until drill-running on within 1s", "until drill-running off within 1s")
    assert table.refusal("until drill-running on within 1m")
    table.play("press start-drill", "expect drill-running on")
    assert table.snapshot().drill.title.en == "The start of a shift"


def test_next_passes_over_a_drill_for_other_options():
    table = Table("table")
    table.play("drill choose deac/13", "drill choose next")
    assert not any(n in table.said[-1] for n in ("deac/13", "deac/14"))
    assert "track=single" in table.refusal("drill start deac/14")


def test_a_drill_that_is_ended_early_fails_and_the_next_press_frees_the_desk():
    table = Table("table", staffed=True)
    table.play("fault b.treadle", "press start-drill", "expect b.blue on", "wait 20s")
    assert "under way" in table.refusal("drill start")
    table.play("press end-drill", "expect drill-failed on", "expect drill-running off")
    table.play("expect buzzer on", "wait 1s", "expect buzzer off", "expect drill-passed off")
    table.play("press end-drill", "expect drill-failed off")
    seen = table.snapshot()
    assert (seen.drill, table.trains) == (None, [])
    assert "key-release.crew" not in seen.automatic


@pytest.mark.parametrize(("level", "shown"), [("guided", "flashing"), ("exam", "off")])
def test_an_exam_shows_no_breach_until_it_is_graded(level, shown):
    table = Table("table")
    table.play(f"drill start deac/1 {level}", "wait 1s", "unseal b.t1", "set b.t1 turned")
    table.play(f"expect breach-lamp {shown}", f"expect buzzer {'on' if shown != 'off' else 'off'}")
    table.play("set b.t1 rest", "wait 10s", "drill end", "wait 10s", "expect breach-lamp on")
    table.play("expect danger-lamp off", "reset", "expect breach-lamp off", "expect no breach")


def test_a_trainee_cannot_start_an_exam_again_or_have_its_blanks_filled():
    table = Table("table")
    table.play("drill start deac/1 exam", "wait 1s", "unseal b.t1")
    for line in ("reset", "drill end", "drill start", "reseal next", "do record next"):
        reply = table.perform(Parser(table.rig).parse_line(line), "deac.b")
        assert reply.status is Status.REFUSED


def test_the_instructors_button_gives_an_examinee_no_seal_number():
    table = Table("table")
    table.play("drill start deac/1 exam", "wait 1s", "unseal b.t1", "press new-seal")
    table.play("expect b.t1.seal broken")


def test_a_lone_user_passes_from_the_instructors_seat():
    table = Table("table")
    table.play("press start-drill", "until a.mr request", "set b.mc consent", "set b.home clear")
    table.play("until did depart", "set b.mc blocked", "until did arrive", "set b.home stop")
    table.play("set b.mc normal", "until drill-passed on within 10s")


def test_a_drill_that_is_graded_as_the_panel_closes_lights_nothing():
    table = Table("table")
    table.play("drill start", "wait 1s", "expect drill-running on")
    table.close()
    assert table.session.drills()["passed"] is False
    lamps = {pin: load for pin, load in table.rig.outputs.items() if pin.expander}
    assert all(table.pins.level(pin) == load.level(on=False) for pin, load in lamps.items())


def test_a_file_is_started_only_if_the_rig_names_it(tmp_path):
    (tmp_path / "mine.banco").write_bytes(find_drill("deac/1")[1].read_bytes())
    table = Table('[deac]\n[buttons.go]\npin = 4\nclosed = ["drill start mine.banco"]', tmp_path)
    assert "only if a button" in table.refusal(f"drill start {tmp_path / 'mine.banco'}")
    table.play("press go")
    assert table.snapshot().drill.title.en == "Your first train"


def test_each_drill_is_stored_as_a_shift_of_its_own(tmp_path, cli):
    with open_panel(load_rig("table"), PanelSettings(tmp_path), offer_drills) as running:
        link = LocalLink(running.live)
        for step in ("set b.home clear", "drill start deac/1", "drill end", "drill end"):
            assert link.send(step).result(30).status is Status.DONE
        assert link.send("drill start deac/2").result(30).status is Status.DONE
    drills = []
    for path in shift_folder.shift_files(shift_folder.folder_of(tmp_path)):
        with StoredShift(path) as shift:
            shift.verify()
            drills.append(shift.header.drill)
    assert drills == ["", "deac/01-first-train", "", "deac/02-sending"]
    listed = json.loads(cli("drill", "--data", tmp_path, "--json")[1])["drills"]
    assert [(drill["attempts"], drill["passes"]) for drill in listed[:3]] == [
        (1, 0),
        (1, 0),
        (0, 0),
    ]


def test_a_panel_opened_for_one_drill_stays_with_it(tmp_path):
    sitting = Sitting(find_drill("deac/1")[1], seed=1)
    with open_panel(load_rig("table"), PanelSettings(tmp_path, drill="x"), sitting) as running:
        link = LocalLink(running.live)
        for step in ("reset", "drill start", "drill end"):
            assert link.send(step).result(30).status is Status.REFUSED
        assert link.send("expect drill-running on").result(30).status is Status.DONE
