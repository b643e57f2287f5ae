"""The wording of the self-test's screen. Its questions are those of the terminal."""

from logic.language.text import Text

WORDS = {
    "title": Text("Self-test", "Collaudo"),
    "lead": Text(
        "The self-test works each lamp and asks for each control, and tells you what is miswired.",
        "Il collaudo prova ogni lampada e ogni comando, e dice che cosa è collegato male.",
    ),
    "real": Text("Test the rig", "Collauda il banco"),
    "realAbout": Text(
        "The desk stops meanwhile, and its shift resumes afterwards.",
        "Nel frattempo il banco si ferma, e al termine il turno riprende.",
    ),
    "noPins": Text(
        "This server has no real pins to test. On the Pi, start it with --pins gpio.",
        "Questo server non ha pin reali da collaudare. Sul Pi avvialo con --pins gpio.",
    ),
    "practice": Text("Practise on a breadboard", "Fai pratica su una basetta"),
    "practiceAbout": Text(
        "A drawn breadboard has a few wiring mistakes for you to find. No pin is touched.",
        "Una basetta disegnata contiene alcuni errori di cablaggio da trovare. Non usa i pin.",
    ),
    "seed": Text("Seed, to repeat a board", "Seme, per ripetere una basetta"),
    "board": Text("Breadboard, seed {seed}", "Basetta, seme {seed}"),
    "dark": Text(
        "Every output is off. Tick any that is on all the same, then press Enter.",
        "Tutte le uscite sono spente. Spunta quelle accese lo stesso, poi premi Invio.",
    ),
    "which": Text(
        "If another of these answered instead, tick it. Then press Enter.",
        "Se al suo posto ha risposto un'altra di queste, spuntala. Poi premi Invio.",
    ),
    "enter": Text("Enter", "Invio"),
    "yes": Text("Yes", "Sì"),
    "no": Text("No", "No"),
    "again": Text("Again", "Ripeti"),
    "unlock": Text("Free the lock", "Sblocca"),
    "skip": Text("Skip", "Salta"),
    "quit": Text("End the test", "Termina il collaudo"),
    "desk": Text("Back to the desk", "Torna al banco"),
    "report": Text("What the test found", "Esito del collaudo"),
    "outputs": Text("Outputs", "Uscite"),
    "off": Text("off", "spento"),
    "on": Text("on", "acceso"),
    "blinking": Text("goes on and off", "si accende e si spegne"),
    "mistake": Text("miswired", "collegato male"),
}
