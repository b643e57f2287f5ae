"""Points 7 and 8: faults are reported, routes are checked, and points are secured."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from logic.acei.equipment.layout import (
    ASSISTANT,
    DRIVER,
    AceiState,
    Desk,
    End,
    Itinerary,
    is_set,
    set_at,
    trains,
)
from logic.acei.equipment.symptoms import bound_to_fail, evident, persists, phrases, symptoms
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import BEGIN_WORKS, UNEXPLAINED, WHAT, blanks_at
from logic.acei.forms.groundwork import CHECK, fouled
from logic.acei.rules import terms as t
from logic.acei.rules.terms import AceiMoment, desk_of, rule, way
from logic.language.options import AND
from logic.language.text import Text
from logic.procedure.assurances import Assurance, Duty, Kept
from logic.procedure.key_use import KeyUse
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import DANGEROUS, SERIOUS, Owed, When
from logic.procedure.statements import Statement, Truth
from logic.procedure.terms import (
    CLOSES_BOOKS,
    TRUTHFUL,
    Fact,
    Trigger,
    any_of,
    does,
    drives,
    writes,
)
from logic.registers.actions import CLOSE_BOOKS
from logic.station import failures, yard
from logic.station.plan import Points
from logic.station.traffic import find

DRILL_GRACE_MS = 5 * 60_000


def _owner(m: AceiMoment) -> str:
    """The end or the points that a key or an action belongs to, as in `west.tl` or `p1.clamp`."""
    return m.event.name.partition(".")[0]


def _end(m: AceiMoment) -> End:
    return desk_of(m).ends[_owner(m)]


def _points(m: AceiMoment) -> Points:
    return desk_of(m).points[m.subject]


def _at_points(text: Text, *verbs: str) -> Trigger:
    """Its subject is the points."""
    endings = tuple(f".{verb}" for verb in verbs)
    return Trigger(
        text, lambda m: m.event.name.endswith(endings) and m.does(m.event.name) and _owner(m)
    )


def _turns_tl(text: Text) -> Trigger:
    return Trigger(text, lambda m: t.works_a(m, "tl") and m.moves(m.event.name, "turned"))


def _lasts(desk: Desk, state: AceiState, symptom: str) -> bool:
    return persists(state, symptom) or symptom in symptoms(desk, state)


def _had_a_minute(kept: Kept, m: AceiMoment) -> bool:
    return t.age(kept, m) > t.PROMPTLY_MS


def _phrase(m: AceiMoment) -> str:
    return symptoms(desk_of(m), m.after)[m.subject].it


LASTS = Fact(
    Text("the fault still there", "il guasto ancora presente"),
    lambda m: _lasts(desk_of(m), m.state, m.subject),
)
SHOWS = Trigger(
    Text("a fault shows", "si manifesta un guasto"),
    lambda m: [name for name in symptoms(desk_of(m), m.after) if not FAULT_SEEN.held(m.knew, name)],
)
FAULT_SEEN: Assurance = Assurance(
    "fault-seen",
    Text("a fault that has shown", "un guasto che si è manifestato"),
    post=ASSISTANT,
    given_by=[SHOWS],
    detail=_phrase,
    lasts_while=[LASTS],
)


def items_named(m: AceiMoment) -> list[str]:
    """Those that the blank `what` names. Free text names none."""
    named = phrases(desk_of(m)).named
    return [named[part] for part in m.blank(WHAT).split(AND) if part in named]


REPORTS = does(
    Text("the fault is reported to the DU", "si informa il D.U. del guasto"), w.REPORT
).about(
    lambda m: items_named(m) or [*t.subjects(FAULT_SEEN, m.knew), *t.subjects(TO_REPORT, m.knew)]
)
FAULT_REPORTED = Assurance(
    "fault-reported",
    Text("the DU told of the fault", "il D.U. informato del guasto"),
    given_by=[REPORTS],
    lasts_while=[LASTS],
)
_BY_HAND = ("work-by-hand", "inspect", "clamp", "space")
_DEALS = Text("the assistant deals with it", "l'aiutante vi provvede")
DEALS_WITH = any_of(
    _at_points(_DEALS, *_BY_HAND),
    _turns_tl(_DEALS).about(lambda m: (_end(m).release, *_end(m).throat)),
    text=_DEALS,
)
TO_REPORT: Duty = Duty(
    "fault-to-report",
    Text("telling the DU of the fault", "l'avviso al D.U. del guasto"),
    post=ASSISTANT,
    owed_on=[SHOWS],
    detail=_phrase,
    discharged_by=[
        REPORTS,
        Trigger(
            Text(
                "the fault goes by itself within a minute",
                "il guasto scompare da sé entro un minuto",
            ),
            lambda m: [
                owed.about
                for owed in TO_REPORT.all(m.knew)
                if m.time - owed.since <= t.PROMPTLY_MS
                and not _lasts(desk_of(m), m.after, owed.about)
                and owed.about not in (*DEALS_WITH.subjects(m), *t.subjects(DEALT_WITH, m.knew))
            ],
        ),
    ],
)
DEALT_WITH: Assurance = Assurance(
    "fault-dealt-with",
    Text(
        "a fault dealt with, and not yet reported",
        "un guasto a cui si è provveduto, non ancora comunicato",
    ),
    post=ASSISTANT,
    given_by=[DEALS_WITH.about(lambda m: m.subject if TO_REPORT.holds(m) else None)],
    lasts_while=[TO_REPORT],
)


def unreported(known: Ledger) -> list[str]:
    """The item and symptom of each fault that the DU has yet to hear of."""
    seen = (each for each in FAULT_SEEN.all(known) if not FAULT_REPORTED.held(known, each.about))
    return [each.detail for each in (*seen, *TO_REPORT.all(known))]


def foresees_danger(state: AceiState, known: Ledger, way: Itinerary) -> bool:
    """The desk, or a fault that showed earlier, says that this signal will not clear."""
    suspects = (way.signal.name, *(points.name for points in way.lies))
    return bound_to_fail(state, way) or any(FAULT_SEEN.held(known, name) for name in suspects)


def abnormality(m: AceiMoment, usual: list[str]) -> dict[str, Truth]:
    """What is true in the blank `what`. A post that writes unaided must name the item."""
    seen = [each.detail for each in (*FAULT_SEEN.all(m.knew), *TO_REPORT.all(m.knew))]
    true = [*evident(desk_of(m), m.state), *seen]
    if f"{m.installation.name}.{m.post}" not in m.books.unaided:
        true.insert(0, UNEXPLAINED.it)
    return {WHAT: (AND.join(dict.fromkeys(usual)), *true) if usual else tuple(true)}


def _to_tell(m: AceiMoment) -> list[str]:
    """With nothing else wrong, a report is of the fault that has just gone."""
    present = [*(words.it for words in symptoms(desk_of(m), m.state).values()), *unreported(m.knew)]
    gone = m.knew.lapsed.get(FAULT_SEEN.name)
    if present or not gone or m.time - gone.time > t.RECENTLY_MS:
        return present
    return [words for words, name in phrases(desk_of(m)).named.items() if name == gone.about][:1]


REPORT = Statement(
    [w.REPORT],
    says=[
        Fact(
            Text("a fault to report", "un guasto da segnalare"),
            lambda m: (
                blanks_at(desk_of(m))[WHAT].is_free_text(m.blank(WHAT))
                or m.state.faults
                or m.state.circuits
                or evident(desk_of(m), m.state)
                or _to_tell(m)
            ),
        )
    ],
    blanks=lambda m: abnormality(m, _to_tell(m)),
)
ALLOWS_SHUNT = _at_points(
    Text("a shunt is allowed over points", "si autorizza una manovra su un deviatoio"),
    "allow-shunt",
)
QUIET_DRILL = Fact(
    Text(
        "a drill that ends within five minutes, with no train about and the fault untouched",
        "un'esercitazione che termina entro cinque minuti, senza treni né interventi sul guasto",
    ),
    lambda m: (
        m.writes(CLOSE_BOOKS)
        and t.age(TO_REPORT, m) < DRILL_GRACE_MS
        and not (trains(m.state) or DEALT_WITH.holds(m))
    ),
)
TELL_DU = rule(
    "tell-du",
    7,
    SERIOUS,
    Text(
        "Fault not reported to the DU, or misreported",
        "Guasto non comunicato al D.U., o comunicato male",
    ),
    Text(
        "Deal with a fault yourself, but tell the DU promptly: nobody else will, and the DU is "
        "planning trains through your station. (Our assumption: within a minute, and before any "
        "movement at danger.)",
        "Provvedi d'iniziativa, ma informa tempestivamente il D.U.: nessun altro lo farà, e il "
        "D.U. sta regolando i treni nella tua stazione. (Nostra ipotesi: entro un minuto, e "
        "prima di ogni movimento a via impedita.)",
    ),
    When(
        writes(Text("a fault is reported", "si segnala un guasto"), w.REPORT), requires=[TRUTHFUL]
    ),
    When(
        t.AUTHORISES.about(lambda m: symptoms(desk_of(m), m.before)),
        requires=[FAULT_REPORTED],
        assumed=True,
    ),
    When(
        REPORTS.about(lambda m: m.subject if TO_REPORT.holds(m) else None),
        requires=[
            Fact(
                Text("a report within half an hour", "l'avviso entro mezz'ora"),
                lambda m: t.age(TO_REPORT, m) <= t.RECENTLY_MS,
            )
        ],
        assumed=True,
    ),
    Owed(
        TO_REPORT,
        before=[t.COMMANDS.about(lambda _: True), ALLOWS_SHUNT.about(lambda _: True)],
        grace_ms=t.PROMPTLY_MS,
        unless=[QUIET_DRILL],
        assumed=True,
    ),
    # Whoever has dealt with a fault needs no minute in which to notice it.
    When(
        CLOSES_BOOKS.about(
            lambda m: [
                n
                for n in t.subjects(DEALT_WITH, m.knew)
                if not _had_a_minute(TO_REPORT, m.about(n))
            ]
        ),
        forbids=[DEALT_WITH],
        post=ASSISTANT,
    ),
)


def circuits(m: AceiMoment) -> tuple[str, ...]:
    return tuple(way(m).circuits)


def _items_of(way: Itinerary) -> list[str]:
    """All that must be in order for the route's signal to clear, but for the signal itself."""
    return [*(points.name for points in way.lies), *way.circuits, *(c.name for c in way.crossings)]


def _checked_and_run_over(m: AceiMoment) -> list[str]:
    passed = set(t.run_over(m))
    return [n for n in t.subjects(ROUTE_CHECKED, m.knew) if passed & {*circuits(m.about(n))}]


def _newly_wrong(m: AceiMoment) -> list[str]:
    return [
        name for name in symptoms(desk_of(m), m.after) if name not in symptoms(desk_of(m), m.before)
    ]


def _fails(m: AceiMoment) -> bool:
    """A signal's failure counts only if nothing else hides it."""
    route, signal = way(m), way(m).signal.name
    if m.after.failed(signal) and not m.before.failed(signal):
        return not bound_to_fail(m.before, route)
    if m.does(BEGIN_WORKS):
        return any(points.number == m.blank("points") for points in route.lies)
    return bool({*_newly_wrong(m)} & {*_items_of(route)})


CHECKS = does(
    Text("the route is checked on the ground", "si accerta l'itinerario sul posto"), CHECK
).about(lambda m: m.blank("route"))
RUNS_OVER = Text("a train runs over it", "vi transita un treno")
FAILS = Text("a new abnormality arises on it", "vi insorge una nuova anormalità")
CLEAR = t.of_route(
    Text("its track clear", "il suo binario sgombro"), lambda state, way: not fouled(state, way)
)
CHECK_IS_RECENT: Fact = Fact(
    Text("a check of the last half hour", "un accertamento dell'ultima mezz'ora"),
    lambda m: t.age(ROUTE_CHECKED, m) <= t.RECENTLY_MS,
)
ROUTE_CHECKED: Assurance = Assurance(
    "route-checked",
    Text("the route checked on the ground", "l'itinerario accertato sul posto"),
    given_by=[CHECKS],
    provided=[CLEAR, t.LIES_RIGHT],
    ends_on=[
        Trigger(
            RUNS_OVER,
            _checked_and_run_over,
            t.MOVES.events,
        ),
        Trigger(
            FAILS, lambda m: [n for n in t.subjects(ROUTE_CHECKED, m.knew) if _fails(m.about(n))]
        ),
    ],
    lasts_while=[CLEAR, t.LIES_RIGHT, CHECK_IS_RECENT],
)
_EMPTY = Fact(
    Text("nothing standing on it", "nessun veicolo che lo ingombri"),
    lambda m: not yard.standing_on(m.state, m.subject),
)
FOUND_CLEAR = Assurance(
    "found-clear",
    Text("the track circuit found clear", "il circuito di binario accertato sgombro"),
    given_by=[CHECKS.about(circuits)],
    provided=[_EMPTY],
    ends_on=[
        Trigger(RUNS_OVER, t.run_over, t.MOVES.events),
        Trigger(FAILS, _newly_wrong),
    ],
    lasts_while=[_EMPTY],
)
FOUND_BLOCKED = Assurance(
    "found-blocked",
    Text("a vehicle found on the track", "un veicolo trovato sul binario"),
    given_by=[CHECKS.about(lambda m: fouled(m.state, way(m)))],
    lasts_while=[
        Fact(
            Text("the vehicle still there", "il veicolo ancora sul posto"),
            lambda m: not _EMPTY.holds(m),
        )
    ],
)


def _under_authority(m: AceiMoment) -> list[str]:
    """The points and the track circuits that a train has been authorised to run over."""
    ways = (w for w in t.authorised_ways(desk_of(m), m.state, m.knew) if is_set(m.state, w))
    return [name for each in ways for name in _items_of(each)]


FAILED_SINCE = Assurance(
    "failed-since",
    Text(
        "an abnormality that has arisen since the train was authorised",
        "un'anormalità insorta dopo l'autorizzazione al treno",
    ),
    post=ASSISTANT,
    given_by=[
        Trigger(
            FAILS, lambda m: [n for n in sorted({*_under_authority(m)}) if n in _newly_wrong(m)]
        )
    ],
    lasts_while=[
        LASTS,
        Fact(
            Text("the authority still standing", "l'autorizzazione ancora in atto"),
            lambda m: m.subject in _under_authority(m),
        ),
    ],
)


def runs_into(
    trigger: Trigger, items: Callable[[AceiMoment], Iterable[str]], text: Text
) -> Trigger:
    """Its subject is an item that has failed since, if the assistant had the time to act."""
    return trigger.about(items).where(
        text,
        lambda m: (
            FAILED_SINCE.holds(m) and (FAULT_REPORTED.holds(m) or _had_a_minute(FAILED_SINCE, m))
        ),
    )


def found_blocked(known: Ledger, way: Itinerary) -> bool:
    return any(FOUND_BLOCKED.held(known, track) for track in way.circuits)


def _red_behind_train(m: AceiMoment) -> list[str]:
    route = set_at(m.state, _end(m))
    behind = route.throat if route and route.name in m.state.memory.entered else []
    return [circuit for circuit in behind if not yard.shows_free(m.state, circuit)]


CHECK_BEFORE_TL = rule(
    "check-before-tl",
    7,
    DANGEROUS,
    Text("Route released without a check", "Itinerario liberato senza accertamenti"),
    Text(
        "If the points' circuit still shows occupied after the train, check the route on the "
        "ground before you free it.",
        "Se dopo il treno il circuito del deviatoio risulta ancora occupato, accerta l'itinerario "
        "sul posto prima di liberarlo.",
    ),
    When(
        _turns_tl(
            Text(
                "Tl frees a route whose points still show occupied behind the train",
                "si libera col Tl un itinerario il cui deviatoio risulta ancora occupato "
                "dopo il treno",
            ),
        ).about(_red_behind_train),
        requires=[FOUND_CLEAR],
        assumed=True,
    ),
)


def _faults_of(state: AceiState, *items: str) -> list[str]:
    named = [fault for fault in state.faults if any(f"{fault}.".startswith(f"{i}.") for i in items)]
    return named + failures.parts_of(state, *items)


def _reasons_for_tl(end: End, m: AceiMoment) -> list[str]:
    """With no fault, Tl is for the one route that is being taken back."""
    faults = _faults_of(m.state, end.release, *end.throat)
    faults += failures.of_locking(m.state, *(way.route for way in end.ways))
    return faults or [way.name for way in end.ways if way.name in m.state.memory.locked]


def _reasons_for_tz(end: End, m: AceiMoment) -> list[str]:
    items = {name for way in end.ways if way.arrival for name in _items_of(way)}
    return [*_faults_of(m.state, end.home, *items), *(m.state.memory.works & items)]


def key_uses(desk: Desk) -> Iterator[KeyUse]:
    yield from (KeyUse([end.tl], partial(_reasons_for_tl, end)) for end in desk.ends.values())
    yield from (KeyUse([end.tz], partial(_reasons_for_tz, end)) for end in desk.homes)


def _points_under_shunt(m: AceiMoment) -> list[str]:
    shunt = find(m.after, m.train)
    on = desk_of(m).plan.points_on(shunt.track) if shunt and shunt.kind == "shunt" else []
    return [points.name for points in on]


WORKS_BY_HAND = _at_points(
    Text("points are worked by hand", "si manovra a mano un deviatoio"), "work-by-hand"
)
SHUNT_ENTERS = drives(
    Text("a shunt runs on to points", "una manovra impegna un deviatoio"), ["advance", "back"]
).about(_points_under_shunt)
SHUNT_ALLOWED = Assurance(
    "shunt-allowed",
    Text("a shunt allowed over the points", "una manovra autorizzata sul deviatoio"),
    post=DRIVER,
    given_by=[ALLOWS_SHUNT],
    ends_on=[SHUNT_ENTERS],
    lasts_while=[
        Fact(
            Text("a shunt in the station", "una manovra in stazione"),
            lambda m: any(each.kind == "shunt" for each in m.state.memory.trains),
        )
    ],
)
_SECURED = Fact(t.POINTS_SAFE, lambda m: t.secured(m.state, _points(m)))
_IN_USE = Fact(
    Text(
        "a movement on the points, or authorised over them",
        "un movimento in atto o autorizzato sul deviatoio",
    ),
    lambda m: t.movement_over(desk_of(m), m.state, m.knew, _points(m)),
)
SECURE_POINTS = rule(
    "secure-points",
    8,
    DANGEROUS,
    Text(
        "Movement over points neither detected nor secured",
        "Movimento su deviatoio senza controllo e non assicurato",
    ),
    Text(
        "Points without detection take a train or a shunt only with the clamp and the spacer "
        "fitted. Nothing else proves that the blades will stay. (Our assumption: they are "
        "always needed. The circular says «nei casi occorrenti».)",
        "Un deviatoio senza controllo si percorre, con treni o manovre, solo con fermascambio a "
        "morsa e distanziatore. Nient'altro garantisce che gli aghi restino fermi. "
        "(Nostra ipotesi: occorrono sempre. La circolare dice «nei casi occorrenti».)",
    ),
    When(t.AUTHORISES, requires=[t.SECURED], assumed=True),
    When(
        runs_into(
            t.PASSES_SIGNAL,
            lambda m: [points.name for points in way(m).lies],
            Text(
                "a train runs on to points that have lost detection since it was authorised",
                "un treno impegna un deviatoio che ha perso il controllo dopo l'autorizzazione",
            ),
        ),
        requires=[_SECURED],
        post=ASSISTANT,
        assumed=True,
    ),
    When(ALLOWS_SHUNT, requires=[_SECURED], assumed=True),
    When(
        SHUNT_ENTERS,
        requires=[_SECURED],
        post=lambda m: ASSISTANT if SHUNT_ALLOWED.holds(m) else DRIVER,
        assumed=True,
    ),
    When(
        _at_points(
            Text("clamp and spacer come off", "si tolgono morsa e distanziatore"), "unclamp"
        ).where(
            Text(
                "clamp and spacer come off points without detection",
                "si tolgono morsa e distanziatore a un deviatoio senza controllo",
            ),
            lambda m: _SECURED.holds(m) and not t.secured(m.after, _points(m)),
        ),
        forbids=[_IN_USE, SHUNT_ALLOWED],
        assumed=True,
    ),
    When(
        WORKS_BY_HAND.where(
            Text("points are thrown over by hand", "si inverte a mano un deviatoio"),
            lambda m: yard.lie(m.before, points := _points(m)) != yard.lie(m.after, points),
        ),
        forbids=[_IN_USE],
        assumed=True,
    ),
)
