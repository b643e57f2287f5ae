"""The wordings of Disposizione 28/2001, and what the M.125a ends up saying."""

import re
from pathlib import Path

import pytest

from panel.script.files import load_rig
from tests.logic.ace.steps import GIVE_CONSENT, after, hold, through

ENGINE = load_rig("ace").engine
SCRIPTS = Path(__file__).parent
ON_ORDER = (
    "Per ordine del Capo Stazione (Mod. M. 100b N.) liberata artificialmente leva consenso N. Ore"
)
# As the text has them, less its rows of dots and its notes on what goes in a blank. Our copy's
# "deviatore" and "deviatioio" are mended to "deviatoio".
QUOTED = {
    "8": "Deviatoio N. manca indicazione ottica del controllo. Liberata leva azionando tasto di "
    "controllo ore",
    "9": "Tacitata soneria azionando tasto Tt. Ore",
    "15": "Deviatoio N non potuta effettuare manovra per. Riportata leva azionando tasto di fine "
    "corsa. Ore",
    "16": "Leva deviatoio N. immobilizzata per guasto circuito di binario N. liberata leva "
    "azionando tasto di binario. Ore",
    "17": "Leva deviatoio N. immobilizzata per guasto circuito di binario N. nonostante "
    "azionamento tasto di binario. Ore",
    "19": "Manovrata leva deviatoio N. mediante azionamento del tasto di binario per occupazione "
    "circuito N. Ore",
    "20": "Deviatoio N. tallonato ore spiombato tasto di controllo ore",
    "21": "Deviatoio N. tallonato ore effettuata manovra a mano. Ottenuto con tale mezzo il "
    "controllo. Spiombato tasto di controllo ore",
    "28": "Leva N. barriere P.L. km. incagliata fra le posizioni d'attesa di controllo. Azionato "
    "tasto per sbloccamento artificiale. Ore",
    "33": "Liberata artificialmente leva N. per mancato funzionamento dispositivo di liberazione. "
    "Ore",
    "34": "Per ordine del Capo Stazione (mod. M.100-b N.) liberata artificialmente leva segnale "
    "N. Ore",
    "41": "Leva di consenso N. immobilizzata per guasto circuito di binario N. liberata leva "
    "azionando tasto di binario. Ore",
    "43-44": "Dietro autorizzazione del Capo Stazione (mod. M.100-b N.) liberata artificialmente "
    "leva consenso N. per mancato funzionamento dispositivo di liberazione. Ore",
    "45": ON_ORDER,
    "46": ON_ORDER,
    "49": "Circuito di binario N. guasto dalle ore per cause ignote",
    "49-notice": "Circuito di binario N. guasto per cause ignote",
    "resealing-by-hand": "Ore ripiombato con piombo N. Manovrato deviatoio a mano",
}

ARTICLES = {
    2: ["8", "9", "15"],
    3: ["16", "17", "19"],
    4: ["20", "21"],
    6: ["28"],
    8: ["33", "34"],
    9: ["41"],
    10: ["43-44", "45", "46"],
    11: ["49", "49-notice"],
}


def words(wording):
    return re.findall(r"\w+", re.sub(r"\{\w+\}", " ", wording))


def play(*steps):
    shift = after(*steps)
    return shift.entries, shift.broken


def test_the_prescribed_wordings_are_the_texts():
    prescribed = {
        name.removeprefix("ace.").removeprefix("formula-"): words(formula.wording.it)
        for name, formula in ENGINE.formulas.items()
        if formula.prescribed and name.startswith("ace.")
    }
    assert prescribed == {number: words(quoted) for number, quoted in QUOTED.items()}


def test_each_formula_cites_its_article_and_all_but_the_notice_go_in_the_m125a():
    for article, numbers in ARTICLES.items():
        for number in numbers:
            action = ENGINE.actions[f"ace.formula-{number}"]
            assert action.source == f"art. {article}"
            assert action.formula.book == ("M.100" if number == "49-notice" else "M.125a")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("obstruction", "ostacolo tra ago e contrago"),
        ("motor", "guasto al motore"),
        ("detection", "mancato controllo"),
    ],
)
def test_formula_15_gives_the_true_cause(fault, cause):
    entries, _ = play(
        *["set p1.lever check-n", f"fault p1.{fault}", *through("p1", "wait-n", "wait-r")],
        *["wait 3s", "set p1.lever wait-n", "wait 3s", *hold("p1.tf", "set p1.lever check-n")],
        "do record p1.tf",
    )
    assert f"manovra per {cause}. Riportata normale leva" in entries[-1].words


def test_an_entry_has_the_times_of_the_event_and_of_the_key_not_of_the_writing():
    entries, _ = play(
        "wait 2m", "fault p2.run-through", "wait 3m", *hold("p2.tc"), "wait 4m", "do record p2.tc"
    )
    assert entries[-1].words == (
        "Deviatoio N. 2 tallonato ore 08:02 spiombato tasto di controllo ore 08:05"
    )


def test_formula_20_has_the_time_of_the_unsealing_not_of_the_turn():
    entries, _ = play(
        "fault p2.run-through", "unseal p2.tc", "wait 9m", "set p2.tc turned", "do record p2.tc"
    )
    assert entries[-1].words.endswith("spiombato tasto di controllo ore 08:00")


def test_a_breaker_is_not_entered_as_a_key():
    entries, _ = play(
        "unseal p1.breaker", "do record p1.breaker", "reseal p1.breaker 7", "do record p1.breaker"
    )
    assert entries[-1].words == "Ore 08:00 ripiombato interruttore 1 con piombo N. 7"


def test_a_circuit_has_failed_since_it_failed_not_since_the_visit():
    entries, _ = play("wait 7m", "fault cdb-ii", "wait 9m", "do cdb-ii.visit", "do formula-49")
    assert entries[-1].words == "Circuito di binario N. II guasto dalle ore 08:07 per cause ignote"


def test_a_circuit_that_fails_again_is_entered_again():
    once = ["fault cdb-i", "do cdb-i.visit"]
    written = ["do formula-49", "do formula-49-notice"]
    assert play(*once, *written, "do cdb-i.visit", "do handover")[1] == []
    _, breaches = play(*once, *written, "repair cdb-i", *once, "do handover", "do handover")
    assert breaches == ["ace.record-circuit", "ace.tell-maintainer"]


@pytest.mark.parametrize("by_hand", [False, True])
def test_the_resealing_says_if_the_points_were_worked_by_hand(by_hand):
    worked = ["set p1.hand open", "set p1.hand engaged", "do p1.work-by-hand"] * by_hand
    entries, _ = play(
        *["fault cdb-11", "fault p1.tb", *hold("p1.tb"), "do record p1.tb"],
        *[*worked, "reseal p1.tb 77", "do record p1.tb"],
    )
    plain = "Ore 08:00 ripiombato tasto Tb 1 con piombo N. 77"
    assert entries[-1].words == plain + ". Manovrato deviatoio a mano" * by_hand


ORDERED = [
    *["set home.lever wait-i", "set home.lever i", "set home.lever wait-i"],
    *["do home.order-release", *hold("home.tl", "set home.lever normal")],
]


def test_a_release_cites_the_orders_own_number():
    entries, _ = play(*ORDERED, "do record home.tl")
    assert f"(mod. M.100-b N. {entries[0].message_number})" in entries[-1].words
    assert play(*ORDERED, "do formula-34 order=2")[1] == ["ace.wrong-blank"]
    assert play(*ORDERED, "do formula-33")[1] == ["ace.wrong-formula"]


def test_formula_43_44_cites_the_authority_for_this_release_and_no_earlier_one():
    arrives = ["train 2472 arrive from=east", "set consent.lever wait"]
    release = [*hold("consent.tl", "set consent.lever check"), "do record consent.tl"]
    shift = after("fault consent.release", *GIVE_CONSENT, *arrives, "do consent.allow-release")
    authority = f"M.100-b N. {shift.entries[-1].message_number})"
    shift.play(*release)
    assert authority in shift.entries[-1].words

    shift.play("reseal consent.tl 1", "do record consent.tl", "set consent.lever normal")
    shift.play("train 2472 depart by-order", *GIVE_CONSENT[-3:], *arrives, *release)
    assert "M.100-b N. …)" in shift.entries[-1].words


def test_every_fault_and_formula_is_in_a_script():
    text = "".join(path.read_text(encoding="utf-8") for path in SCRIPTS.rglob("*.banco"))
    steps = [f"fault {name.partition('.')[2]}" for name in ENGINE.faults]
    steps += [f"expect entry {name.partition('.')[2]}" for name in ENGINE.formulas]
    assert [step for step in steps if f"\n{step}\n" not in text] == []
