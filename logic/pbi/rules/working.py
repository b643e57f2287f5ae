"""§4.2: works under M.45."""

from __future__ import annotations

from dataclasses import replace

from logic.language.text import Text
from logic.pbi.equipment.post import DEVICES, applied
from logic.pbi.rules.in_force import (
    AT_SIGHT,
    BLOCK_WORKS,
    EXEMPT,
    EXEMPTING,
    HANDS_IN_M45,
    PAST_THE_WORKS,
    POINTS_WORKS,
    SIGNS_M45,
    SIGNS_M45A,
    UNDER_WAY,
    WORKS,
    form_to_sign,
)
from logic.pbi.rules.terms import (
    DEPARTS,
    SECOND_SHOWS_FREE,
    SENDS_TRAIN,
    PbiMoment,
    line,
    request,
    rule,
    sender,
    train_named,
)
from logic.procedure.assurances import Assurance
from logic.procedure.rulebook import DANGEROUS, When
from logic.procedure.terms import Either, Fact, Trigger, any_of, does, moves, writes

_SIGNS = writes(SIGNS_M45.text, "countersign-m45").about(form_to_sign)


def _signs(works: str, en: str, it: str) -> Trigger:
    text = Text("an M.45 for {w} is countersigned", "si controfirma un M.45 per lavori {w}")
    return _SIGNS.where(text.fill(w=Text(en, it)), lambda m: m.subject == works)


_SIGNS_FOR_BLOCK = _signs("block", "the block", "al blocco")
_SIGNS_FOR_CROSSINGS = _signs("crossings", "the crossings", "ai PL")
_SIGNS_FOR_POINTS = _signs("points", "the points", "ai deviatoi")

WORKS_TELEPHONE_BLOCK = rule(
    "works-telephone-block",
    "4.2.1",
    DANGEROUS,
    Text("Works on the block without telephone block", "Lavori al blocco senza blocco telefonico"),
    Text(
        "Set up telephone block, with trains exempt, before you countersign, and keep it until "
        "the M.45a. During works the signals prove nothing.",
        "Istituisci il blocco telefonico con esonero prima di controfirmare e mantienilo fino "
        "all'M.45a. Durante i lavori i segnali non garantiscono nulla.",
    ),
    When(_SIGNS_FOR_BLOCK, requires=[EXEMPTING]),
    When(
        writes(
            Text(
                "the exemption or telephone block is ended",
                "si fa cessare l'esonero o il blocco telefonico",
            ),
            ["telephone-block", "end-telephone-block"],
        ),
        forbids=[BLOCK_WORKS],
    ),
)


def _with_a_train_coming(signs: Trigger) -> Trigger:
    text = Text("{t} with a train between A and the PBI", "{t} con un treno tra A e il PBI")
    coming = signs.about(lambda m: [train.number for train in line(m).at("a")])
    return replace(coming, text=text.fill(t=signs.text))


MAKE_SAFE = rule(
    "make-safe",
    "4.2.1, §4.2.3 b",
    DANGEROUS,
    Text(
        "M.45 countersigned with a train running towards the works",
        "M.45 controfirmato con un treno in corsa verso i lavori",
    ),
    Text(
        "Make the traffic safe before you sign. A train that has already left knows nothing of "
        "the works: let it pass first.",
        "Prima di firmare garantisci la sicurezza della circolazione. Un treno già partito non sa "
        "nulla dei lavori: lascialo prima passare.",
    ),
    When(
        _with_a_train_coming(_SIGNS_FOR_BLOCK),
        requires=[Either(EXEMPT, PAST_THE_WORKS)],
        assumed=True,
    ),
    When(_with_a_train_coming(_SIGNS_FOR_POINTS), assumed=True),
    When(
        _with_a_train_coming(_SIGNS_FOR_CROSSINGS),
        forbids=[EXEMPT],
        unless=[AT_SIGHT],
        assumed=True,
    ),
)

_ANNOTATIONS = [f"annotate-{works}" for works in DEVICES]
_ANNOTATED = Text("the maintainer annotates the M.45", "il manutentore annota l'M.45")


def works_annotated(m: PbiMoment) -> str:
    return m.event.name.removeprefix("annotate-")


ANNOTATED = Assurance(
    "annotated",
    Text(
        "the annotation that the signal is held at danger",
        "l'annotazione che il segnale è mantenuto a via impedita",
    ),
    post=sender,
    given_by=[does(_ANNOTATED, _ANNOTATIONS).about(works_annotated)],
    ends_on=[SIGNS_M45A],
)
ANNOTATION = rule(
    "annotation",
    "4.2.2, §4.2.3 a",
    DANGEROUS,
    Text("M.45 countersigned without its annotation", "M.45 controfirmato senza l'annotazione"),
    Text(
        "Do not sign. Ask the maintainer to apply the device and write in the remarks that the "
        "signal is held at danger.",
        "Non firmare. Invita il manutentore ad azionare il dispositivo e ad annotare nelle "
        "osservazioni che il segnale è mantenuto a via impedita.",
    ),
    When(any_of(_SIGNS_FOR_CROSSINGS, _SIGNS_FOR_POINTS), requires=[ANNOTATED]),
)

DEVICE_ON = Fact(
    Text("the device applied", "il dispositivo azionato"), lambda m: applied(m.state, m.subject)
)
# A dead lamp can be seen only while the section is free, when the letter ought to be lit.
LETTER_WORKS = Fact(
    Text("the letter A working normally", "la lettera A regolarmente funzionante"),
    lambda m: not (m.state.failed("letter-lamp") and SECOND_SHOWS_FREE.holds(m)),
)
_REMOVES_DEVICE = moves(
    Text("the device is removed", "si rimuove il dispositivo"), DEVICES.values(), "off"
).about(lambda m: m.event.name.removesuffix("-device"))
DEVICE_APPLIED = rule(
    "device-applied",
    "4.2.2, §4.2.3 a",
    DANGEROUS,
    Text(
        "Signal not held at danger as the M.45 says",
        "Segnale non mantenuto a via impedita come da M.45",
    ),
    Text(
        "Before the DM gets the annotation, apply the device and see that the letter A lights. "
        "Keep the device on throughout the works. "
        "For points, remove it only when the DM has countersigned the M.45a.",
        "Prima che il DM riceva l'annotazione, aziona il dispositivo e verifica che la lettera A "
        "si accenda. Lascia azionato il dispositivo per tutti i lavori. Per i deviatoi, rimuovilo "
        "solo dopo che il DM ha controfirmato l'M.45a.",
    ),
    When(
        any_of(
            HANDS_IN_M45.where(
                Text("an annotated M.45 is handed in", "si consegna un M.45 annotato"),
                ANNOTATED.holds,
            ),
            writes(_ANNOTATED, _ANNOTATIONS)
            .about(works_annotated)
            .where(
                Text("an M.45 that the DM has is annotated", "si annota un M.45 già consegnato"),
                WORKS.holds,
            ),
        ),
        requires=[DEVICE_ON, LETTER_WORKS],
    ),
    When(
        _REMOVES_DEVICE,
        forbids=[
            Fact(
                Text(
                    "an open M.45, annotated or signed", "un M.45 aperto, annotato o controfirmato"
                ),
                lambda m: WORKS.holds(m) and (ANNOTATED.holds(m) or WORKS.at(*UNDER_WAY).holds(m)),
            )
        ],
        # Only §4.2.3 a keeps the device on until the M.45a is countersigned.
        unless=[
            Fact(
                Text("the crossings' M.45a handed in", "l'M.45a dei PL già consegnato"),
                lambda m: m.subject == "crossings" and WORKS.at("handed-back").holds(m),
            )
        ],
    ),
)

_GRANTS_POINTS = does(
    Text("the maintainer gives the go-ahead", "il manutentore dà il benestare"), "grant-points"
)
POINTS_ASKED = request(
    "ask-points",
    Text("a request for the use of the points", "la richiesta di utilizzazione dei deviatoi"),
    sender,
    _GRANTS_POINTS,
    SIGNS_M45A.where(SIGNS_M45A.text, lambda m: m.subject == "points"),
)
POINTS_GRANTED = Assurance(
    "points-granted",
    Text(
        "the maintainer's go-ahead for this train", "il benestare del manutentore per questo treno"
    ),
    post=sender,
    given_by=[_GRANTS_POINTS.about(train_named)],
    ends_on=[DEPARTS],
    lasts_while=[POINTS_WORKS],
)
POINTS_GO_AHEAD = rule(
    "points-go-ahead",
    "4.2.3 c",
    DANGEROUS,
    Text(
        "Train sent during works on the points without the go-ahead",
        "Treno inoltrato durante i lavori ai deviatoi senza benestare",
    ),
    Text(
        "Ask for the temporary use of the points for each train, and wait for the maintainer's "
        "go-ahead.",
        "Per ogni treno chiedi la temporanea utilizzazione dei deviatoi e attendi il benestare "
        "del manutentore.",
    ),
    When(
        SENDS_TRAIN.where(
            Text(
                "a train leaves during works on the points",
                "un treno parte durante i lavori ai deviatoi",
            ),
            POINTS_WORKS.holds,
        ),
        requires=[POINTS_GRANTED],
        post=sender,
    ),
)


def _under_its_m45(m: PbiMoment) -> bool:
    """The points and the crossings have an M.45 each. All other circuits count as the block."""
    circuit = m.subject.partition(".")[0]
    return WORKS.stage(m.knew, circuit if circuit in DEVICES else "block") in ("signed", "done")


UNDER_M45 = Fact(
    Text(
        "a countersigned M.45 for these works, with no M.45a handed in",
        "un M.45 controfirmato per questi lavori, e nessun M.45a già consegnato",
    ),
    _under_its_m45,
)
HANDS_BACK = writes(Text("the M.45a is handed in", "si consegna l'M.45a"), "issue-m45a")
