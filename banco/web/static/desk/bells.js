/** The bells' sound, which is made here and not loaded. */

const PARTIALS = [[1, 0.16], [2.02, 0.07], [2.76, 0.05], [4.1, 0.02]]; // pitch and loudness
const STROKE_MS = 320; // a bell that is fed for longer than this trembles
const TREMBLE_MS = 70;
const MUTED = "banco.desk.muted";

/** @type {AudioContext | null} */
let audio = null;
/** @type {Map<string, number>} the timer of each ringing bell's next stroke */
const ringing = new Map();

// A browser makes no sound until the page has been touched.
for (const type of ["pointerup", "keydown"]) {
  addEventListener(type, () => (audio ??= new AudioContext()).resume(), { capture: true });
}

export function isMuted() {
  return localStorage.getItem(MUTED) === "yes";
}

/** @param {boolean} muted */
export function setMuted(muted) {
  localStorage.setItem(MUTED, muted ? "yes" : "no");
}

/**
 * @param {string} bell
 * @param {number} hertz each bell has a note of its own
 */
export function ring(bell, hertz, pause = STROKE_MS) {
  silence(bell);
  if (audio?.state === "running" && !isMuted()) strike(audio, hertz, pause === STROKE_MS ? 1 : 0.4);
  ringing.set(bell, setTimeout(() => ring(bell, hertz, TREMBLE_MS), pause));
}

/** @param {string} bell */
export function silence(bell) {
  clearTimeout(ringing.get(bell));
  ringing.delete(bell);
}

export function silenceAll() {
  for (const bell of ringing.keys()) silence(bell);
}

/**
 * @param {AudioContext} context
 * @param {number} hertz
 * @param {number} force
 */
function strike(context, hertz, force) {
  const now = context.currentTime;
  for (const [pitch, loudness] of PARTIALS) {
    const tone = new OscillatorNode(context, { frequency: hertz * pitch });
    const volume = new GainNode(context);
    const end = now + (1.4 * force) / Math.sqrt(pitch);
    volume.gain.setValueAtTime(loudness * force, now).exponentialRampToValueAtTime(0.0005, end);
    tone.connect(volume).connect(context.destination);
    tone.start(now);
    tone.stop(end);
  }
}
