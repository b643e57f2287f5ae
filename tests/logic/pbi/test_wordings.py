"""The prescribed wordings are the letter's, with its dotted blanks filled in."""

import re
from pathlib import Path

import pytest

from logic.procedure.rulebook import DeclaredRule
from panel.script.files import load_rig

POINTS = ' con lettera "A" da considerare accesa a luce lampeggiante rispetto impegno deviatoi'
CROSSINGS = " Marcia a vista in corrispondenza dei PL n° 1, n° 2."
GO_ON = "Proseguite con segnale disposto a via impedita<points>.<crossings>"
TELEPHONE_BLOCK = (
    "Circolazione treni sul binario pari fra Alberone e Belvedere regolata con il blocco "
    "telefonico dopo passaggio treno 2471. "
)
HELD = 'Segnale n° 7 mantenuto a via impedita con lettera "A" regolarmente funzionante'
LETTER = {
    "authorise": f"Tratto da PBI n° 7 alla stazione di Belvedere libero da treni. {GO_ON}",
    "last-train": "Rispetto liberazione artificiale B.ca ultimo treno 2471 partito ore 08:15.",
    "b.authorise-unsealing": "Autorizzo spiombamento Tl B.ca.",
    "release-train": "Proseguite dal PBI n° 7 rispettando le indicazioni del segnale.",
    "authorise-after-release": (
        f"Tratto dal PBI n° 7 alla stazione di Belvedere libero da treni. {GO_ON}"
    ),
    "telephone-block": (
        f"{TELEPHONE_BLOCK}Treni non esonerati dal rispetto del segnale del PBI n° 7."
    ),
    "authorise-on-m5": (
        f"Tratto dal PBI n° 7 a Belvedere libero da treni come da M 5 in vostro possesso. {GO_ON}"
    ),
    "telephone-block-exempt": f"{TELEPHONE_BLOCK}Treni esonerati dal rispetto del segnale del PBI.",
    "order-past-signal": (
        f"Proseguite dal PBI n° 7 con segnale disposto a via impedita{POINTS}.<crossings>"
    ),
    "guard-orders": (
        "Manca via libera, viaggiate con marcia a vista fino alla successiva stazione di Belvedere "
        "di cui rispetterete i segnali. Proseguite dal PBI n° 7 con segnale disposto a via "
        "impedita<points>.<crossings>"
    ),
    "order-for-works": (
        "Proseguite dal PBI n° 7 con segnale da considerare a via impedita comunque disposto con "
        'lettera "A" accesa a luce lampeggiante rispetto impegno deviatoi.<crossings>'
    ),
    "annotate-crossings": f"{HELD}.",
    "annotate-points": f'{HELD} escluso aspetto "A" fissa.',
}


@pytest.mark.parametrize("points", ["no", "yes"])
@pytest.mark.parametrize("crossings", ["0", "2"])
def test_the_prescribed_wordings_follow_the_letter_and_the_layout(points, crossings):
    options = {"points": points, "crossings": crossings, "number": "7", "track": "even"}
    actions = load_rig("pbi", options).engine.installations["pbi"].actions
    written = {
        name: action.formula.completed(
            {blank.name: blank.default for blank in action.options}
            | {"train": "2471", "left": "08:15"}
        ).it
        for name, action in actions.items()
        if action.formula and action.formula.prescribed
    }
    assert written == {
        name: words.replace("<points>", POINTS if points == "yes" else "").replace(
            "<crossings>", CROSSINGS if crossings == "2" else ""
        )
        for name, words in LETTER.items()
    }


def test_every_fault_formula_and_rule_has_a_script():
    options = {"points": "yes", "crossings": "1", "rockfall": "yes", "authorised": "yes"}
    options |= {"a-staff": "attendant", "b-staff": "attendant"}
    pbi, here = load_rig("pbi", options).engine.installations["pbi"], Path(__file__).parent
    scripts = "".join(path.read_text(encoding="utf-8") for path in here.glob("*/*.banco"))

    def named(step):
        return set(re.findall(rf"^{step} (\S+)$", scripts, re.MULTILINE))

    assert named("fault") == set(pbi.faults)
    assert named("expect entry") >= {name for name, a in pbi.actions.items() if a.formula}
    for rule in {each.rule.name for each in pbi.declared(DeclaredRule)}:
        assert rule in named("expect breach")
        assert (here / "rules" / f"{rule.partition('.')[2]}-kept.banco").exists()
