"""The wording of the training screens."""

from logic.language.text import Text

WORDS = {
    "course": Text("Course", "Corso"),
    "shifts": Text("Shifts", "Turni"),
    "scenes": Text("Demo", "Demo"),
    "result": Text("Result", "Esito"),
    "loading": Text("Reading…", "Lettura in corso…"),
    "freeDesk": Text("Free desk", "Banco libero"),
    "cancel": Text("Cancel", "Annulla"),
    "trainee": Text("Trainee's name", "Nome dell'allievo"),
    "traineeHelp": Text(
        "Results are kept under this name.", "I risultati si conservano sotto questo nome."
    ),
    "next": Text("To practise next", "Da fare adesso"),
    "allDone": Text(
        "You have passed every drill as an exam.", "Hai superato come esame tutte le esercitazioni."
    ),
    "passedOf": Text("{n} of {all} passed", "{n} superate su {all}"),
    "about": Text("{post} · {minutes} min", "{post} · {minutes} min"),
    "level": Text("Level", "Livello"),
    "guided": Text("Guided", "Guidata"),
    "practice": Text("Practice", "Pratica"),
    "exam": Text("Exam", "Esame"),
    "guidedHelp": Text(
        "Hints, and forms that fill themselves in.",
        "Con suggerimenti, e moduli che si compilano da soli.",
    ),
    "practiceHelp": Text(
        "No help, but each mistake is told at once.",
        "Senza aiuti, ma ogni errore è segnalato subito.",
    ),
    "examHelp": Text(
        "Nothing is told until the end, and you cannot pause.",
        "Nulla è segnalato fino alla fine, e non si può sospendere.",
    ),
    "sitter": Text("Who sits it", "Chi la svolge"),
    "myself": Text("I do, on this screen", "Io, su questo schermo"),
    "onLink": Text("The trainee with the link for: {seat}", "L'allievo con il link per: {seat}"),
    "noLinks": Text(
        "To watch a trainee sit it, first hand out a link.",
        "Per farla svolgere a un allievo, prima dagli un link.",
    ),
    "more": Text("More options", "Altre opzioni"),
    "seed": Text("Seed, to repeat a run", "Seme, per ripetere una prova"),
    "speed": Text("Run the waits this many times faster", "Accelera le attese di tante volte"),
    "start": Text("Start", "Inizia"),
    "timeLeft": Text("Time left", "Tempo rimasto"),
    "briefing": Text("Briefing", "Il compito"),
    "goals": Text("Goals", "Obiettivi"),
    "goalsMet": Text("Goals reached: {n} of {all}", "Obiettivi raggiunti: {n} su {all}"),
    "met": Text("Done", "Fatto"),
    "unmet": Text("Not done", "Non fatto"),
    "waiting": Text(
        "Put every handle and key at rest, and the drill will begin.",
        "Metti a riposo tutte le maniglie e i tasti, e l'esercitazione avrà inizio.",
    ),
    "reached": Text(
        "The goal is reached. When you have nothing left to do, hand over.",
        "Obiettivo raggiunto. Quando non ti resta altro da fare, dai le consegne.",
    ),
    "examEnds": Text("To finish, hand over.", "Per finire, dai le consegne."),
    "nameIt": Text(
        "Now name the fault. You have one answer.", "Ora indica il guasto. Hai una sola risposta."
    ),
    "paused": Text("Paused", "In pausa"),
    "pause": Text("Pause", "Pausa"),
    "goOn": Text("Go on", "Riprendi"),
    "handOver": Text("Hand over", "Dai le consegne"),
    "handOverHelp": Text(
        "The handover is judged like any other act. If the goals are met, it ends the drill.",
        "Le consegne sono valutate come ogni altro atto. "
        "Se gli obiettivi sono raggiunti, concludono l'esercitazione.",
    ),
    "end": Text("End now", "Termina"),
    "endHelp": Text(
        "The drill is graded as it stands, and counts as an attempt.",
        "L'esercitazione è valutata così com'è, e conta come tentativo.",
    ),
    "diagnose": Text("Name the fault", "Indica il guasto"),
    "diagnoseHelp": Text(
        "What is wrong? You have one answer.", "Che cosa non va? Hai una sola risposta."
    ),
    "noFault": Text("Nothing has failed", "Nessun guasto"),
    "answer": Text("Answer", "Rispondi"),
    "debrief": Text("Debrief", "Resoconto"),
    "again": Text("Sit it again", "Ripeti"),
    "replay": Text("Replay", "Rivedi"),
    "shift": Text("Shift {name}", "Turno {name}"),
    "length": Text("Length {length}", "Durata {length}"),
    "breaches": Text("Breaches: {n}", "Infrazioni: {n}"),
    "older": Text("Older shifts", "Turni precedenti"),
    "position": Text("Time in the shift", "Momento del turno"),
    "mark": Text("Breach at {at}: {title}", "Infrazione a {at}: {title}"),
    "nextBreach": Text("Next breach", "Infrazione seguente"),
    "play": Text("Play", "Avvia"),
    "stepBack": Text("One step back", "Un passo indietro"),
    "stepOn": Text("One step on", "Un passo avanti"),
    "pace": Text("Speed", "Velocità"),
    "sceneMenu": Text("Scenes", "Scene"),
    "scene": Text("{n}/{all} · {title}", "{n}/{all} · {title}"),
    "handout": Text("Handout", "Dispensa"),
    "takeOver": Text("Take over from here", "Prendi i comandi"),
    "handBack": Text("Back to the demo", "Torna alla demo"),
    "takenOver": Text(
        "The desk is yours. Nothing is stored, and the demo goes on from where you took over.",
        "Il banco è tuo. Nulla viene salvato, e la dimostrazione riprenderà da dove l'hai fermata.",
    ),
    "takenOverWatched": Text(
        "The instructor is working the desk.", "L'istruttore sta manovrando il banco."
    ),
    "takenOverPins": Text(
        "Work the desk on the screen: the rig's own handles are not read.",
        "Manovra a video: le maniglie del banco fisico non vengono lette.",
    ),
    "fullScreen": Text("Full screen", "Schermo intero"),
}
