"""The rules for a maintainer's work at the circuits, which are alike in every installation."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from logic.core.declarations import Conduct
from logic.core.events import CIRCUITS, Maintain
from logic.language.text import Text
from logic.procedure.assurances import Duty
from logic.procedure.rulebook import DANGEROUS, SERIOUS, DeclaredRule, Owed, When
from logic.procedure.terms import Term, Trigger, any_of

POST = "maintainer"


def _job(text: Text, job: str) -> Trigger:
    """Its subject is the part that is worked on."""
    return Trigger(
        text,
        lambda m: m.event.at if isinstance(m.event, Maintain) and m.event.job == job else None,
        {CIRCUITS},
    )


INTERFERES = any_of(
    _job(Text("a link is opened", "si apre un sezionatore"), "disconnect"),
    _job(Text("a fuse is pulled", "si estrae un fusibile"), "pull"),
    _job(Text("a part is replaced", "si sostituisce un componente"), "replace"),
    _job(Text("a contact is bridged", "si ponticella un contatto"), "bridge"),
)
_BRIDGED = Text("a safety contact is bridged", "si ponticella un contatto di sicurezza")
_BRIDGES = _job(_BRIDGED, "bridge").where(
    _BRIDGED, lambda m: m.installation.schematic.guards_safety(m.subject)
)
_TEST_OWED = Duty(
    "functional-test",
    Text("a functional test that is passed", "una prova di funzionamento con esito regolare"),
    post=POST,
    owed_on=[INTERFERES.about(lambda _: True)],
    discharged_by=[
        _job(Text("the functional test is passed", "la prova di funzionamento è regolare"), "test")
    ],
)


def works_rules(
    rule: Callable[..., DeclaredRule],
    article: str,
    under_m45: Term | None = None,
    hands_back: Trigger | None = None,
) -> Iterator[Conduct]:
    """`under_m45` is asked of the part, where the regulation wants an M.45 for works.

    The functional test is due before `hands_back`, which is the M.45a.
    """
    if under_m45:
        yield rule(
            "works-without-m45",
            article,
            SERIOUS,
            Text("Works on a circuit without an M.45", "Lavori a un circuito senza M.45"),
            Text(
                "Hand in the M.45 and wait for the DM's signature before you disturb a circuit. "
                "Until then you may only measure.",
                "Consegna l'M.45 e attendi la firma del DM prima di intervenire su un circuito. "
                "Fino ad allora puoi solo misurare.",
            ),
            When(INTERFERES, requires=[under_m45], post=POST),
        )
    yield rule(
        "bridged-contact",
        article,
        DANGEROUS,
        Text("Safety contact bridged", "Contatto di sicurezza ponticellato"),
        Text(
            "Never bridge a safety contact: the apparatus then takes its condition as met. "
            "Measure across the contact instead.",
            "Non ponticellare mai un contatto di sicurezza: l'apparato dà per soddisfatta la sua "
            "condizione. Misura invece la tensione ai suoi capi.",
        ),
        When(_BRIDGES, post=POST, assumed=True),
    )
    yield _TEST_OWED
    yield rule(
        "functional-test",
        article,
        SERIOUS,
        Text(
            "Works ended without a functional test", "Lavori conclusi senza prova di funzionamento"
        ),
        Text(
            "Put back every link and fuse, then test the circuits before you hand them back. A new "
            "part may not have been the only thing wrong.",
            "Richiudi i sezionatori e reinserisci i fusibili, poi prova i circuiti prima di "
            "restituirli all'esercizio. Il componente sostituito poteva non essere l'unico guasto.",
        ),
        Owed(_TEST_OWED, before=[hands_back] if hands_back else [], assumed=True),
    )
