"""Each model's pieces, its fixings and its order of assembly."""

from __future__ import annotations

from typing import NamedTuple

from logic.language.text import Text


class Piece(NamedTuple):
    name: str  # the value of `part` that shows it
    title: Text
    away: tuple[float, float, float] = (0, 0, 0)  # how far the exploded view moves it
    needs: str = ""  # the parameter without which it is left out
    printed: bool = True


class Fixing(NamedTuple):
    title: Text
    pieces: int
    needs: str = ""


class Step(NamedTuple):
    words: Text
    needs: str = ""


class Model(NamedTuple):
    name: str  # of its file in models/, and of its picture
    title: Text
    pieces: tuple[Piece, ...]
    fixings: tuple[Fixing, ...]
    steps: tuple[Step, ...]


LOCKED, ONE_WAY = "locked", "one_way"


def _screw(size: str, pieces: int, needs: str = "") -> Fixing:
    return Fixing(Text("Screw, {size}", "Vite {size}").fill(size=size), pieces, needs)


_FRAME, _BACK = Text("frame", "telaio"), Text("back", "fondello")
_BOLT, _GRIP = Text("bolt", "chiavistello"), Text("grip", "impugnatura")
_KEY, _SOLENOID = Text("key", "chiave"), Text("solenoid", "elettromagnete")
_ROTARY, _MICRO = Text("rotary switch", "commutatore"), Text("microswitch", "microinterruttore")
_TIES = Fixing(Text("Cable tie, 2.5 mm", "Fascetta da 2,5 mm"), 2, LOCKED)
_FIT_THE_LOCK = Step(
    Text(
        "Glue the bolt to the solenoid’s plunger, and slide it into its guide. Tie the solenoid "
        "down where its spring holds the bolt right out. Power must draw the bolt back by 3.5 mm.",
        "Incolla il chiavistello al nucleo dell’elettromagnete e infilalo nella guida. Fissa "
        "l’elettromagnete con le fascette dove la molla tiene il chiavistello tutto fuori. "
        "Alimentato, deve ritirarlo di 3,5 mm.",
    ),
    LOCKED,
)
_SCREW_ON = Step(
    Text(
        "Screw it to the back of the plate, from the front.",
        "Avvita il tutto dietro la lastra, con le viti dal davanti.",
    )
)
_CUT_THE_SHAFT = Text(
    "Cut the switch’s shaft 15 mm from its body, and fit the switch to the frame with its nut "
    "a little loose.",
    "Taglia l’albero del commutatore a 15 mm dal corpo e montalo sul telaio, col dado un po’ "
    "lento.",
)

SOCKET = Model(
    "socket",
    Text("Key socket", "Serratura della chiave"),
    (
        Piece("socket", Text("socket", "serratura")),
        Piece("key", _KEY, (0, 0, 48)),
        Piece("bolt", _BOLT, (-34, -6, 0), LOCKED),
        Piece("solenoid", _SOLENOID, (-34, -24, 0), LOCKED, printed=False),
        Piece("switch", _MICRO, (-30, 0, -12), printed=False),
    ),
    (_screw("M3 × 10", 2), _screw("M2 × 12", 2), _TIES),
    (
        Step(
            Text(
                "Screw the microswitch under the keyway. Bend its lever until it clicks only "
                "when the key is right home.",
                "Avvita il microinterruttore sotto la toppa. Piega la leva finché scatta solo "
                "con la chiave a fondo.",
            )
        ),
        _FIT_THE_LOCK,
        Step(
            Text(
                "With no power, the key must click in and then refuse to come out.",
                "Senza alimentazione la chiave deve entrare con uno scatto e non uscire più.",
            ),
            LOCKED,
        ),
        _SCREW_ON,
    ),
)

COVER = Model(
    "cover",
    Text("The unit’s cover", "Coperchio dell’unità"),
    (
        Piece("cover", Text("cover", "coperchio"), (0, 0, 60)),
        Piece("hinge", Text("hinge", "cerniera")),
        Piece("bracket", Text("bracket", "staffa"), (0, 0, -10)),
        Piece("switch", _MICRO, (0, 26, -10), printed=False),
    ),
    (_screw("M3 × 10", 6), _screw("M2 × 12", 2)),
    (
        Step(
            Text(
                "Screw the hinge to the front of the plate, from behind.",
                "Avvita la cerniera sul davanti della lastra, con le viti da dietro.",
            )
        ),
        Step(
            Text(
                "Hang the cover on a screw through each ear, loose enough to swing.",
                "Monta il coperchio con una vite in ogni orecchia, lasciandolo libero di ruotare.",
            )
        ),
        Step(
            Text(
                "Screw the microswitch to the bracket, and the bracket behind the finger’s hole. "
                "The switch must click as the cover shuts.",
                "Avvita il microinterruttore alla staffa e la staffa dietro il foro del perno. "
                "Deve scattare quando il coperchio si chiude.",
            )
        ),
    ),
)

BARREL = Model(
    "barrel",
    Text("The point machine’s barrel", "Serratura della cassa di manovra"),
    (
        Piece("housing", Text("housing", "corpo")),
        Piece("plug", Text("plug", "rotore"), (0, 0, -36)),
        Piece("back", _BACK, (0, 0, -72)),
        Piece("key", _KEY, (0, 0, 44), printed=False),
        Piece("switch", Text("“in” switch", "contatto «inserita»"), (-30, 0, -84), printed=False),
        Piece(
            "turned-switch",
            Text("“turned” switch", "contatto «ruotata»"),
            (0, -14, -56),
            printed=False,
        ),
    ),
    (_screw("M3 × 10", 4), _screw("M2 × 12", 4)),
    (
        Step(
            Text(
                "Screw the “in” switch to the back’s wall, under the hole, and the “turned” switch "
                "flat on its other face, with the lever towards the hole.",
                "Avvita il contatto «inserita» alla parete del fondello, sotto il foro, e il "
                "contatto «ruotata» di piatto sull’altra faccia, con la leva verso il foro.",
            )
        ),
        Step(
            Text(
                "Put the plug in the housing with the two keyways in line, and screw the back on.",
                "Metti il rotore nel corpo con le due toppe allineate e avvita il fondello.",
            )
        ),
        Step(
            Text(
                "One switch must click as the key goes home, and the other at the end of half a "
                "turn clockwise. Bend their levers until they do.",
                "Un contatto deve scattare con la chiave a fondo, l’altro al termine di mezzo "
                "giro in senso orario. Piega le leve finché è così.",
            )
        ),
        _SCREW_ON,
    ),
)

CRANK = Model(
    "crank",
    Text("Crank and its mount", "Manovella e supporto"),
    (
        Piece("mount", Text("mount", "supporto")),
        Piece("back", _BACK, (0, 0, -16)),
        Piece("crank", Text("crank", "manovella"), (0, 0, 32)),
        Piece("grip", _GRIP, (0, 0, 46)),
        Piece("encoder", Text("encoder", "encoder"), (0, 0, -46), printed=False),
    ),
    (_screw("M3 × 10", 4), _screw("M3 × 8", 1), _screw("M4 × 30", 1)),
    (
        Step(
            Text(
                "Fit the encoder to the back with its nut. Cut its shaft 17 mm from its body, and "
                "screw the back to the mount.",
                "Fissa l’encoder al fondello col suo dado. Taglia l’albero a 17 mm dal corpo e "
                "avvita il fondello al supporto.",
            )
        ),
        _SCREW_ON,
        Step(
            Text(
                "Push the crank onto the shaft from the front. Drive the short screw into the "
                "mount’s side until it just enters the crank’s groove.",
                "Infila la manovella sull’albero dal davanti. Avvita la vite corta nel fianco del "
                "supporto finché entra appena nella gola della manovella.",
            )
        ),
        Step(
            Text(
                "Fit the grip with the M4 screw, loose enough to spin.",
                "Monta l’impugnatura con la vite M4, lasciandola libera di girare.",
            )
        ),
    ),
)

GUARD = Model(
    "guard",
    Text("Guard for a sealed key", "Protezione di un tasto piombato"),
    (Piece("base", Text("base", "base")), Piece("cap", Text("cap", "cappuccio"), (0, 0, 34))),
    (),
    (
        Step(
            Text(
                "Put the base under the key switch’s bezel, with its lug downwards, and tighten "
                "the switch’s nut.",
                "Metti la base sotto la ghiera del selettore, con l’aletta in basso, e stringi il "
                "dado.",
            )
        ),
        Step(
            Text(
                "Push the cap on. Thread the seal’s wire through the lug and the fin, and then "
                "through the two small holes in the plate or round their terminals.",
                "Infila il cappuccio. Passa il filo del piombo nelle due alette, poi nei due "
                "forellini della lastra o attorno ai loro morsetti.",
            )
        ),
    ),
)

HANDLE = Model(
    "handle",
    Text("Block handle", "Maniglia di blocco"),
    (
        Piece("frame", _FRAME),
        Piece("wheel", Text("wheel", "ruota"), (0, 0, 42)),
        Piece("ratchet", Text("ratchet", "ruota d’arresto"), (0, 0, 78), ONE_WAY),
        Piece("grip", _GRIP, (0, 0, 92)),
        Piece("pawl", Text("pawl", "nottolino"), (-14, 12, 26), ONE_WAY),
        Piece("bolt", _BOLT, (8, -7, 30), LOCKED),
        Piece("solenoid", _SOLENOID, (22, -18, 30), LOCKED, printed=False),
        Piece("switch", _ROTARY, (0, 0, -42), printed=False),
    ),
    (
        _screw("M3 × 10", 2),
        _screw("M3 × 16", 1, ONE_WAY),
        Fixing(Text("Ballpoint pen’s spring, 4 × 28 mm", "Molla di penna, 4 × 28 mm"), 1, ONE_WAY),
        _TIES,
    ),
    (
        Step(_CUT_THE_SHAFT),
        Step(
            Text(
                "Push the wheel onto the shaft. Turn the switch’s body until, on the lug for rest, "
                "the flat of the wheel’s stem faces right. Tighten the nut.",
                "Infila la ruota sull’albero. Ruota il corpo del commutatore finché, sul terminale "
                "di riposo, la spianatura del gambo guarda a destra. Stringi il dado.",
            )
        ),
        Step(
            Text(
                "Slide the pawl into its guide, put the spring behind it, and drive the long screw "
                "into the spring. Glue the ratchet on the stem, with its collar towards the plate.",
                "Infila il nottolino nella guida, metti dietro la molla e avvita la vite lunga "
                "dentro la molla. Incolla la ruota d’arresto sul gambo, col collare verso la "
                "lastra.",
            ),
            ONE_WAY,
        ),
        _FIT_THE_LOCK,
        _SCREW_ON,
        Step(Text("Push the grip onto the stem.", "Infila l’impugnatura sul gambo.")),
    ),
)

LEVER = Model(
    "lever",
    Text("Lever with its stops and lock", "Leva con arresti e serratura"),
    (
        Piece("frame", _FRAME),
        Piece("pinion", Text("pinion", "pignone"), (-30, 0, 0)),
        Piece("lever", Text("lever", "leva"), (-72, 0, 0)),
        Piece("knob", Text("knob", "pomello"), (-72, 0, 22)),
        Piece("bolt", _BOLT, (-36, 0, -10), LOCKED),
        Piece("solenoid", _SOLENOID, (-36, 0, -26), LOCKED, printed=False),
        Piece("switch", _ROTARY, (62, 0, 0), printed=False),
    ),
    (
        _screw("M3 × 10", 2),
        Fixing(
            Text(
                "Screw, M4 × 30, with a washer and a lock nut",
                "Vite M4 × 30, con rondella e dado autobloccante",
            ),
            1,
        ),
        _TIES,
    ),
    (
        Step(_CUT_THE_SHAFT),
        Step(
            Text(
                "Push the pinion onto the shaft, and turn the switch to one end. Mesh the lever "
                "against the end stop from which it can move, and fit it with the M4 screw.",
                "Infila il pignone sull’albero e porta il commutatore a un estremo. Ingrana la "
                "leva contro l’arresto da cui può muoversi e fissala con la vite M4.",
            )
        ),
        Step(
            Text(
                "Turn the switch’s body until each click falls on one of the lever’s stops. "
                "Tighten the nut.",
                "Ruota il corpo del commutatore finché ogni scatto cade su una posizione della "
                "leva. Stringi il dado.",
            )
        ),
        _FIT_THE_LOCK,
        Step(
            Text(
                "Screw it behind the slot with the switch on the right, and glue the knob on.",
                "Avvita il tutto dietro l’asola, col commutatore a destra, e incolla il pomello.",
            )
        ),
    ),
)

MODELS = (SOCKET, COVER, BARREL, CRANK, GUARD, HANDLE, LEVER)
