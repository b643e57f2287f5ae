"""Why real pins did not open, each with its remedy. docs/builder/building.md lists them all."""

from __future__ import annotations

from logic.language.text import Text

UNKNOWN_BACKEND = Text(
    'there is no back end "{name}"; choose mock, gpio, lgpio or rpigpio',
    'il back end "{name}" non esiste; scegli mock, gpio, lgpio o rpigpio',
)
NOT_A_PI = Text(
    "this machine is not a Raspberry Pi, which the {name} back end needs; use --pins mock here",
    "questa macchina non è un Raspberry Pi, necessario al back end {name}; qui usa --pins mock",
)
NOT_ON_PI_5 = Text(
    "RPi.GPIO does not work on a Raspberry Pi 5; use --pins lgpio",
    "RPi.GPIO non funziona su un Raspberry Pi 5; usa --pins lgpio",
)
NO_LIBRARY = Text(
    "the {library} library is not installed; {remedy}",
    "la libreria {library} non è installata; {remedy}",
)
EMPTY_LGPIO = Text(
    "the installed lgpio is an empty placeholder; run {uninstall}; then {remedy}",
    "la libreria lgpio installata è un segnaposto vuoto; esegui {uninstall}; poi {remedy}",
)
NO_SCRATCH = Text(
    "lgpio needs a temporary folder, and none is writable; set TMPDIR to one that is",
    "a lgpio serve una cartella temporanea e nessuna è scrivibile; indicane una con TMPDIR",
)
NO_CHIP = Text(
    "no GPIO chip belongs to a Raspberry Pi's header (found: {labels}); use Raspberry Pi OS, "
    "and give a container the /dev/gpiochip devices",
    "nessun chip GPIO è quello del connettore di un Raspberry Pi (trovati: {labels}); usa "
    "Raspberry Pi OS e, in un container, rendi visibili i dispositivi /dev/gpiochip",
)
NO_DEVICE = Text(
    "{device} is missing, and RPi.GPIO needs it; use --pins lgpio",
    "manca {device}, necessario a RPi.GPIO; usa --pins lgpio",
)
NO_PERMISSION = Text(
    "no permission to use {device}; run sudo usermod -aG {group} $USER, then log in again",
    "manca il permesso di usare {device}; esegui sudo usermod -aG {group} $USER, poi esci e "
    "rientra",
)
ALREADY_RUNNING = Text(
    "{what} is in use: banco, or another GPIO program, is already running; stop it, or join a "
    "running banco with banco attach",
    "{what} è in uso: banco, o un altro programma per i GPIO, è già in esecuzione; fermalo, o "
    "collegati al banco attivo con banco attach",
)
HELD_BY_DRIVER = Text(
    '{pin} is held by "{user}"; stop that program, switch that interface off with '
    "sudo raspi-config, or move the wire to another pin",
    '{pin} è occupato da "{user}"; ferma quel programma, disattiva quell\'interfaccia con '
    "sudo raspi-config o sposta il filo su un altro pin",
)
I2C_OFF = Text(
    "I²C is switched off ({device} is missing); run sudo raspi-config nonint do_i2c 0, or "
    "correct the bus of {what}",
    "il bus I²C è disattivato (manca {device}); esegui sudo raspi-config nonint do_i2c 0, o "
    "correggi il bus indicato per {what}",
)
ADDRESS_TAKEN = Text(
    "a kernel driver holds address {address} of {what}; remove its dtoverlay line from "
    "/boot/firmware/config.txt and reboot",
    "un driver del kernel occupa l'indirizzo {address}, che usa {what}; togli la sua riga "
    "dtoverlay da /boot/firmware/config.txt e riavvia",
)
NO_ANSWER = Text(
    "{what} does not answer at {address}; check its supply, SDA, SCL, {pins}, "
    "and look for it with i2cdetect -y {bus}",
    "{what} non risponde all'indirizzo {address}; controlla alimentazione, SDA, SCL, "
    "{pins}, e cercala con i2cdetect -y {bus}",
)
LIBRARY_FAILED = Text(
    "{library} could not open the pins ({why}); run make pi again, or try another back end "
    "with --pins",
    "{library} non ha potuto aprire i pin ({why}); riesegui make pi, o prova un altro back end "
    "con --pins",
)
