"""The circular's own words."""

import re

from panel.script.files import load_rig

# Our copy's "deviatori" is mended to "deviatoi".
QUOTED = {
    "crossing": "Per incrocio treno arriva in binario e treno in binario",
    "open-signal": "Aprite segnale al treno",
    "late-crossing": "Per incrocio treno arriva in binario (binario deviato)",
    "confirm-arrival-route": "Disposto arrivo treno in (binario deviato) f.to",
    "m40-at-sight": "marcia a vista non superando velocità 30 km/h sui deviatoi di uscita",
}


def without_blanks(wording):
    return " ".join(re.sub(r"\{[\w-]+\}", " ", wording).split())


def test_the_prescribed_wordings_are_the_circulars():
    assert {
        name.removeprefix("acei."): without_blanks(formula.wording.it)
        for name, formula in load_rig("acei").engine.formulas.items()
        if formula.prescribed and name.startswith("acei.")
    } == QUOTED


def test_describe_lists_them(cli):
    status, out, _ = cli("describe", "acei")
    assert status == 0
    for quoted in QUOTED.values():
        assert quoted in without_blanks(out.replace("…", " "))
