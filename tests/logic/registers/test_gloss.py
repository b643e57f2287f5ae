"""The English beside an entry translates our stock words, and quotes a person's own."""

import pytest

from tests.logic.ace.steps import hold, through

TAKEN_BACK = [
    *through("p1", "check-n", "wait-n", "wait-r"),
    *["wait 3s", "set p1.lever wait-n", "wait 3s"],
    *hold("p1.tf", "set p1.lever check-n"),
]


@pytest.mark.parametrize(
    ("rig", "steps", "entered", "gloss"),
    [
        ("deac", ["unseal b.t1", "do record b.t1"], "per anormalità", "for an abnormality"),
        ("deac", ["unseal b.t1", "do record b.t1 cause=pioggia"], "per pioggia", "for pioggia"),
        ("pbi", ["do telephone-block train=2471"], "binario dispari", "the odd track"),
        (
            "ace",
            ["fault p1.motor", *TAKEN_BACK, "do formula-15"],
            "per guasto al motore. Riportata normale",
            "because of a motor fault. Lever put back normal with",
        ),
        (
            "acei",
            ["fault cdb-i", "fault p2.detection", "do report-fault"],
            "binario I risulta occupato; deviatoio 2 senza controllo",
            "track I shows occupied; points 2 lack detection",
        ),
        ("acei", ["do report-fault"], "anormalità all'apparato", "an abnormality in the equipment"),
        ("acei", ["do report-fault what=nessuna"], ": nessuna", ": nessuna"),
    ],
)
def test_the_gloss(banco, rig, steps, entered, gloss):
    bench = banco(rig)
    bench.play("\n".join(steps))
    entry = bench.entries[-1]
    assert entered in entry.words
    assert gloss in entry.gloss
