"""The bench's wording."""

from __future__ import annotations

from logic.language.text import Text

WORDS = {
    "title": Text("Circuits", "Circuiti"),
    "circuit": Text("Circuit", "Circuito"),
    "desk": Text("Desk", "Banco"),
    "enlarge": Text("Enlarge", "Ingrandisci"),
    "key": Text("Symbols", "Legenda"),
    "live": Text("Live diagram", "Schema animato"),
    "paper": Text("Paper diagram: measure the rest", "Schema su carta: il resto va misurato"),
    "relays": Text("Relays in sight", "Relè in vista"),
    "meter": Text("Meter", "Tester"),
    "range": Text("What to measure", "Grandezza da misurare"),
    "volts": Text("Volts", "Volt"),
    "ohms": Text("Ohms", "Ohm"),
    "amps": Text("Clamp", "Pinza"),
    "probe": Text("The probe in your hand", "Il puntale che hai in mano"),
    "red": Text("Red: {at}", "Rosso: {at}"),
    "black": Text("Black: {at}", "Nero: {at}"),
    "redIsHere": Text("the red probe is here", "qui c'è il puntale rosso"),
    "blackIsHere": Text("the black probe is here", "qui c'è il puntale nero"),
    "clampIsHere": Text("the clamp is here", "qui c'è la pinza"),
    "measure": Text("Measure", "Misura"),
    "placeProbe": Text("Choose a terminal for the probe.", "Scegli un morsetto per il puntale."),
    "placeClamp": Text("Choose a part for the clamp.", "Scegli un componente per la pinza."),
    "danger": Text("LIVE", "TENSIONE"),
    "part": Text("Part", "Componente"),
    "choosePart": Text(
        "Choose a part on the diagram to work on it.",
        "Scegli un componente sullo schema per intervenire.",
    ),
    "across": Text("Probes across it", "Puntali ai suoi capi"),
    "disconnect": Text("Open", "Apri"),
    "reconnect": Text("Close", "Richiudi"),
    "pull": Text("Pull", "Estrai"),
    "refit": Text("Refit", "Reinserisci"),
    "bridge": Text("Bridge", "Ponticella"),
    "unbridge": Text("Remove the bridge", "Togli il ponticello"),
    "replace": Text("Replace", "Sostituisci"),
    "replaceBox": Text("Replace its box", "Sostituisci l'apparecchio"),
    "failure": Text("Failure", "Tipo di guasto"),
    "inject": Text("Make it fail", "Provoca il guasto"),
    "repair": Text("Repair", "Ripara"),
    "failed": Text("Failed: {how}", "Guasto: {how}"),
    "test": Text("Functional test", "Prova di funzionamento"),
    "jobs": Text("Readings and jobs", "Misure e interventi"),
    "noJobs": Text("Nothing has been measured yet.", "Non è stata ancora fatta alcuna misura."),
}

TERMINAL = Text("Terminal {n}", "Morsetto {n}")
BETWEEN = Text("from terminal {start} to {end}", "dal morsetto {start} al {end}")
RELAY = {True: Text("up", "alto"), False: Text("down", "basso")}
LAMP = {True: Text("lit", "accesa"), False: Text("dark", "spenta")}
LOAD = {True: Text("working", "in funzione"), False: Text("not working", "a riposo")}
CONTACT = {True: Text("closed", "chiuso"), False: Text("open", "aperto")}
CONTACT_AT_REST = Text("{state} at rest", "{state} a riposo")
FLASHING = Text("flashing", "lampeggiante")
PULLED = Text("pulled", "estratto")
BRIDGED = Text("bridged", "ponticellato")
NO_SUCH_CIRCUIT = Text("This rig has no such circuit", "Questo banco non ha tale circuito")
