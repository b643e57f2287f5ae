"""What the server sends of the forms and the books, and what it takes back."""

import json

import pytest

from banco.web.paper import offers
from banco.web.paper.form import form_of, problems
from logic.core.formulas import blanks_in
from panel.script.files import load_rig
from panel.script.parser import Parser
from panel.session.virtual_panel import VirtualPanel
from tests.support.web_client import Tab


def key_of(tab, installation, name):
    listed = tab.ask("paper.offers", installation=installation)["result"]
    return {
        "installation": installation,
        "key": next(o["key"] for o in listed if o["name"] == name),
    }


@pytest.mark.parametrize("installation", ["pbi", "deac", "key-release", "ace", "acei"])
def test_every_action_and_move_has_a_form_with_a_place_for_each_blank(installation):
    panel = VirtualPanel(rig := load_rig(installation))
    choices = offers.choices(panel, installation).values()
    declared = {*rig.engine.actions, *rig.engine.train_moves, *rig.engine.sealed}
    assert {name for name in declared if name.startswith(installation)} <= {c.name for c in choices}
    for choice in choices:
        form = form_of(choice, {}, "en", is_message=False)
        places = [name for _, name in form.printed if name]
        assert {*places, *form.separate} == {blank.name for blank in choice.blanks}
        if choice.formula:
            assert list(dict.fromkeys(places)) == blanks_in(choice.formula.wording.it)
        words = {field.name: field.words for field in form.fields}
        if not problems(choice, words):
            assert Parser(rig).parse_line(choice.step_with(words))


def test_a_ticket_is_entered_once_and_a_seat_writes_only_its_own_forms(serve):
    served = serve("ace")
    with Tab(served.link("ace.cabin")) as cabin, Tab(served.link("ace.master")) as master:
        form = key_of(cabin, "ace", "ace.formula-9") | {"words": {}, "ticket": "1"}
        assert [cabin.ask("paper.write", **form)["result"]["status"] for _ in "12"] == ["done"] * 2
        assert master.ask("paper.write", **form)["refusal"]
        assert [line["number"] for line in cabin.view["entries"]] == [1]
        assert master.view["entries"] == []
        assert cabin.holder.fetch("registers").status == 403
    with Tab(served.link("viewer")) as viewer:
        assert viewer.ask("paper.offers", installation="ace")["result"] == []
        assert viewer.ask("paper.write", **form)["refusal"]
    with Tab(served.link()) as instructor:
        assert "Tacitata soneria" in instructor.holder.fetch("registers").text


def test_in_an_exam_no_blank_is_filled_in_and_no_entry_is_judged(serve):
    served = serve("deac")
    with Tab(served.link()) as tab:
        tab.ask("training.drill", drill="deac/03-start-of-shift", level="exam", sitter="instructor")
        tab.until(lambda: tab.setup["seat"] == "deac.b" and tab.view)
        assert tab.setup["instructor"] == {}
        served.do("speed 0", "do set-clock 09:12", "unseal b.tex", "reseal b.tex 4127")
        listed = tab.ask("paper.offers", installation="deac")["result"]
        assert not any(offer["hinted"] or offer["heading"] == "due" for offer in listed)
        assert tab.view["paper"]["owed"] == 0
        key = next(o["key"] for o in listed if "b.tex" in o["key"] and "resealing" in o["label"])
        form = {"installation": "deac", "key": key}
        assert [f["words"] for f in tab.ask("paper.open", **form)["result"]["fields"]] == ["", ""]
        tab.heard.clear()
        untrue = {"time": "03:00", "seal": "9999"}
        assert tab.ask("paper.check", **form, words=untrue)["result"] == {}
        outcome = tab.ask("paper.write", **form, words=untrue, ticket="1")["result"]
        assert outcome == {"status": "done", "text": "", "problems": {}}
        tab.until(lambda: tab.view["entries"])
        told = json.dumps(tab.view["entries"])
        assert "9999" in told
        assert "4127" not in told
        assert "09:12" not in tab.view["entries"][0]["words"]
