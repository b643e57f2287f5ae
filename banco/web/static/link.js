/** The link to the server. Nothing is queued while it is down, and nothing is sent twice. */

import { say } from "./words.js";

/** @import { Reply } from "./types.js" */
/** @typedef {"up" | "down" | "full" | "revoked"} LinkState */

const LONGEST_MESSAGE = 16 * 1024;
const SILENT_SECONDS = 4; // the server speaks at least once a second
const RETRY_MS = 500;
/** @type {Record<number, LinkState>} */
const CLOSE_CODES = { 4401: "revoked", 4503: "full" };

/** The server refused a message, or could not be asked. The message is for the user to read. */
export class Refused extends Error {}

/** @type {WebSocket | null} */
let socket = null;
let up = false;
let heard = 0; // the server's stamp on its last message
let heardAt = 0; // by this machine's clock, which runs on while it sleeps
let silentSeconds = 0;
let asked = 0;
/** @type {Map<number, {resolve(result: any): void, reject(why: Refused): void}>} */
const unanswered = new Map();
/** @type {{message(message: any): void, state(state: LinkState): void}} */
let listener;

export function isUp() {
  return up;
}

/**
 * Send one of the messages in the server's table. Throws Refused.
 * @param {string} name
 * @param {Record<string, unknown>} fields
 * @returns {Promise<any>}
 */
export function ask(name, fields = {}) {
  return new Promise((resolve, reject) => {
    if (!up || !socket) throw new Refused(say("shell.notSent"));
    const request = JSON.stringify({ heard, number: ++asked, name, fields });
    if (new Blob([request]).size > LONGEST_MESSAGE) throw new Refused(say("shell.tooLong"));
    unanswered.set(asked, { resolve, reject });
    socket.send(request);
  });
}

/**
 * Send one line of script, at the seat that the server granted.
 * @param {string} step
 */
export function send(step) {
  return work("step", { step });
}

/**
 * Work a sprung key until `letGo`. The server lets it go if the link drops.
 * @param {string} control its full name
 */
export function hold(control) {
  return work("hold", { control });
}

/** @param {string} control */
export function letGo(control) {
  return work("let-go", { control });
}

/**
 * @param {string} name
 * @param {Record<string, string>} fields
 * @returns {Promise<Reply>}
 */
async function work(name, fields) {
  try {
    return await ask(name, fields);
  } catch (error) {
    if (error instanceof Refused) return { accepted: false, status: "failed", text: error.message };
    throw error;
  }
}

/** @param {typeof listener} given */
export function connect(given) {
  listener = given;
  dial();
  // Ticks are counted, and not the time, since a busy page has its messages waiting for it.
  setInterval(() => socket && ++silentSeconds > SILENT_SECONDS && drop("down"), 1000);
  addEventListener("offline", () => socket && drop("down"));
  // A tablet that wakes has counted no ticks.
  document.addEventListener("visibilitychange", () => {
    if (up && Date.now() - heardAt > SILENT_SECONDS * 1000) drop("down");
  });
}

function dial() {
  const address = new URL(`socket?lang=${document.documentElement.lang}`, location.href);
  address.protocol = location.protocol.replace("http", "ws");
  silentSeconds = 0;
  socket = new WebSocket(address);
  socket.onmessage = (event) => hear(JSON.parse(event.data));
  socket.onclose = (event) => drop(CLOSE_CODES[event.code] ?? "down");
}

/** @param {any} message */
function hear(message) {
  [heard, heardAt, silentSeconds] = [message.at, Date.now(), 0];
  socket?.send(JSON.stringify({ heard }));
  if (!up) {
    up = true;
    listener.state("up");
  }
  if (message.kind !== "answer") return listener.message(message);
  const waiting = unanswered.get(message.number);
  unanswered.delete(message.number);
  if (message.refusal) waiting?.reject(new Refused(message.refusal));
  else waiting?.resolve(message.result);
}

/** @param {LinkState} state */
function drop(state) {
  if (socket) {
    socket.onmessage = socket.onclose = null;
    socket.close();
  }
  [socket, up] = [null, false];
  for (const waiting of unanswered.values()) waiting.reject(new Refused(say("shell.lost")));
  unanswered.clear();
  listener.state(state);
  if (state !== "revoked") setTimeout(dial, state === "full" ? 4 * RETRY_MS : RETRY_MS);
}
