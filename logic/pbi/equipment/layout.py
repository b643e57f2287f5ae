"""What the signal protects and who staffs the stations, within what §2 allows."""

from __future__ import annotations

from collections.abc import Mapping

from logic.language.options import Option, OptionError, flag
from logic.language.text import Text

LETTER = "Lettera FS 1/7/1993"
FARTHEST_POINTS_M = 350  # §2.2
FARTHEST_UNANNOUNCED_CROSSING_M = 2000  # §2.6
_STAFF = ("dm", "attendant")
_METRES = range(1, 20_001)

OPTIONS = (
    Option("number", Text("the PBI's number", "il numero del PBI"), "12", longest=4),
    Option("track", Text("the track", "il binario"), "odd", ("odd", "even")),
    flag("points", Text("the signal protects points", "il segnale protegge deviatoi")),
    Option(
        "points-at",
        Text("metres from the signal to the points", "i metri dal segnale ai deviatoi"),
        "200",
        within=_METRES,
    ),
    Option(
        "crossings",
        Text("level crossings beyond the signal", "i passaggi a livello a valle del segnale"),
        "0",
        within=range(5),
    ),
    Option(
        "crossings-at",
        Text("metres from the signal to the first crossing", "i metri dal segnale al primo PL"),
        "800",
        within=_METRES,
    ),
    Option(
        "crossings-under",
        Text("the signal that protects the crossings", "il segnale che protegge i PL"),
        "pbi",
        ("pbi", "starter"),
    ),
    Option(
        "crossing-signals",
        Text(
            "where a further crossing's own signals stand, against the last one protected",
            "dove sono i segnali propri di un altro PL, rispetto all'ultimo PL protetto",
        ),
        "none",
        ("none", "after", "before"),
    ),
    flag(
        "rockfall",
        Text("the signal protects a rockfall site", "il segnale protegge una zona di caduta massi"),
    ),
    Option(
        "posts",
        Text("PBIs between the two stations", "i PBI tra le due stazioni"),
        "1",
        within=range(1, 10),
    ),
    flag(
        "authorised",
        Text(
            "head office has authorised the layout (§2.4, §2.7)",
            "le Unità centrali hanno autorizzato l'impianto (§2.4, §2.7)",
        ),
    ),
    Option("a-staff", Text("who is at A", "chi presenzia A"), "dm", _STAFF),
    Option("b-staff", Text("who is at B", "chi presenzia B"), "dm", _STAFF),
    Option("a-name", Text("A's name", "il nome di A"), "Alberone", longest=24),
    Option("b-name", Text("B's name", "il nome di B"), "Belvedere", longest=24),
    Option(
        "rear-name",
        Text("the open station before A", "la stazione abilitata che precede A"),
        "Zolino",
        longest=24,
    ),
    Option(
        "beyond-name",
        Text("the open station after B", "la stazione abilitata che segue B"),
        "Castagneto",
        longest=24,
    ),
)


class Layout:
    def __init__(self, options: Mapping[str, str]) -> None:
        self._options = options
        self.number = options["number"]
        self.track = Text(options["track"], {"odd": "dispari", "even": "pari"}[options["track"]])
        self.points, self.rockfall = options["points"] == "yes", options["rockfall"] == "yes"
        self.crossings = int(options["crossings"])
        # The DMs' posts. A switched-out station's duties go to the nearest open one (§3.1, §3.2).
        self.sender = "rear" if self.switched_out("a") else "a"
        self.receiver = "beyond" if self.switched_out("b") else "b"
        self._check()

    def switched_out(self, end: str) -> bool:
        return self._options[f"{end}-staff"] == "attendant"

    def dm(self, end: str) -> str:
        """The post whose DM answers for this end."""
        return self.sender if end == "a" else self.receiver

    def name(self, station: str) -> str:
        return self._options[f"{station}-name"]

    def has(self, works: str) -> bool:
        return {"block": True, "crossings": self.crossings > 0, "points": self.points}[works]

    @property
    def plates(self) -> list[str]:
        """§2.3 and §2.6: what is written under the letter A, from the top down."""
        crossings = {0: [], 1: ["PL"]}.get(self.crossings, [f"{self.crossings} PL"])
        return ["Ns", f"PBI n° {self.number}", *crossings]

    @property
    def crossings_announced(self) -> bool:
        """§2.6: a yellow plate gives warning of crossings that are far from the signal."""
        far = int(self._options["crossings-at"]) > FARTHEST_UNANNOUNCED_CROSSING_M
        return self.crossings > 0 and far

    def _check(self) -> None:
        options = self._options
        if int(options["points-at"]) > FARTHEST_POINTS_M:
            raise _forbidden(
                "points-at",
                "2.2",
                "a PBI's signal may protect points up to 350 m from it ({source}); "
                "set points-at to 350 or less",
                "il segnale di un PBI può proteggere deviatoi fino a 350 m ({source}); "
                "imposta points-at a 350 o meno",
            )
        if self.crossings and options["crossings-under"] == "starter":
            raise _forbidden(
                "crossings-under",
                "2.6",
                "crossings beyond a PBI may not be protected by the starter behind it "
                "({source}); set crossings-under to pbi",
                "i PL a valle di un PBI non possono essere protetti dal segnale di partenza della "
                "stazione precedente ({source}); imposta crossings-under a pbi",
            )
        if self.crossings and options["crossing-signals"] == "before":
            raise _forbidden(
                "crossing-signals",
                "2.6",
                "no crossing's own signal may stand before the last crossing that the PBI "
                "protects ({source}); set crossing-signals to after or none",
                "nessun segnale proprio di PL può precedere l'ultimo PL protetto dal PBI "
                "({source}); imposta crossing-signals ad after o none",
            )
        if options["authorised"] == "yes":
            return
        if options["posts"] != "1":
            raise _forbidden(
                "posts",
                "2.4",
                "more than one PBI between two stations needs head office's authority "
                "({source}); set authorised to yes, or posts to 1",
                "per più di un PBI tra due stazioni occorre l'autorizzazione delle Unità centrali "
                "({source}); imposta authorised a yes, o posts a 1",
            )
        if self.rockfall:
            raise _forbidden(
                "rockfall",
                "2.7",
                "protecting a rockfall site with a PBI's signal needs head office's authority "
                "({source}); set authorised to yes, or rockfall to no",
                "per proteggere una zona di caduta massi con un PBI occorre l'autorizzazione "
                "delle Unità centrali ({source}); imposta authorised a yes, o rockfall a no",
            )


def _forbidden(option: str, paragraph: str, en: str, it: str) -> OptionError:
    return OptionError(option, Text(en, it).fill(source=f"{LETTER}, §{paragraph}"))
