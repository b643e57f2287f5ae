"""The wording of the desk's own controls. The apparatus is worded by its installation."""

from logic.language.text import Text

WORDS = {
    "desks": Text("Desks", "Banchi"),
    "mute": Text("Mute the bells", "Silenzia le suonerie"),
    "magnify": Text("Enlarge the diagram", "Ingrandisci lo schema"),
    "diagram": Text("The line and its signals", "La linea e i suoi segnali"),
    "lead": Text("{key}, seal {number}: {state}", "{key}, piombo {number}: {state}"),
    "bring": Text("{key}: move it to “{place}”", "{key}: portala su «{place}»"),
    "unseal": Text("Break the seal", "Spiomba"),
    "reseal": Text("Fit a new seal", "Ripiomba"),
    "sealNumber": Text("Number on the new lead", "Numero del nuovo piombo"),
    "cancel": Text("Cancel", "Annulla"),
    "held": Text("{seconds} s", "{seconds} s"),
    "hinted": Text("This is the next thing to work.", "È il prossimo comando da azionare."),
    "unknown": Text("Its contacts cannot be read.", "I suoi contatti non sono leggibili."),
    # How each kind of control is worked.
    "sprung": Text(
        "Hold it, or hold Space. With Shift it stays held until it is pressed again.",
        "Tienilo premuto, anche con la barra spaziatrice. Con Maiusc resta azionato finché non "
        "lo premi di nuovo.",
    ),
    "lever": Text(
        "Drag it, tap a position, or use the arrow keys.",
        "Trascinala, tocca una posizione o usa le frecce.",
    ),
    "handle": Text(
        "Turn it, tap it, or use the arrow keys.", "Ruota il comando, toccalo o usa le frecce."
    ),
    "toggle": Text("Tap it, or press Space.", "Toccalo o premi la barra spaziatrice."),
    "place": Text(
        "Tap where the key is to go, or drag it there.",
        "Tocca il posto in cui portare la chiave, o trascinala.",
    ),
    "crank": Text(
        "Turn it round, or use the left and right arrow keys.",
        "Falla girare, o usa le frecce sinistra e destra.",
    ),
    "turn": Text("It makes one whole turn.", "Fa compiere un giro intero."),
    "seal": Text("Tap it to break it, or to renew it.", "Toccalo per spiombare o ripiombare."),
}
