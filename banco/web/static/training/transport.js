/** Play, pause, step and speed, for a replay or a demo. */

import { element } from "../dom.js";
import { remark } from "../shell.js";
import { fill, step, word } from "./widgets.js";

const SPEEDS = [1, 2, 5, 10, 30, 60];
// A presenter's remote control sends Page Down and Page Up.
/** @type {Record<string, string>} */
const KEYS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };

export class Transport extends HTMLElement {
  #playing = false;
  #back = icon("back", () => steer("back"));
  #play = icon("play", () => this.#toggle());
  #next = icon("next", () => steer("next"));
  /** @type {HTMLSelectElement} */
  #speed = element(
    "select",
    { class: "field", onchange: () => this.#playing && steer(`speed ${this.#speed.value}`) },
    ...SPEEDS.map((speed) => element("option", { value: speed }, `${speed}×`)),
  );

  constructor() {
    super();
    addEventListener("keydown", (event) => this.#press(event));
  }

  prepare() {
    this.className = "buttons";
    this.#play.classList.add("primary");
    name(this.#back, word("stepBack"));
    name(this.#next, word("stepOn"));
    this.#speed.ariaLabel = word("pace");
    fill(this, this.#back, this.#play, this.#next, this.#speed);
  }

  /** @param {number} speed 0 while it is paused */
  run(speed) {
    this.#playing = speed > 0;
    this.#play.dataset.icon = this.#playing ? "pause" : "play";
    name(this.#play, word(this.#play.dataset.icon));
    const choosing = document.activeElement === this.#speed;
    if (SPEEDS.includes(speed) && !choosing) this.#speed.value = String(speed);
  }

  #toggle() {
    steer(`speed ${this.#playing ? 0 : this.#speed.value}`);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { key, target, altKey, ctrlKey, metaKey } = event;
    if (!this.offsetParent || altKey || ctrlKey || metaKey || !(target instanceof Element)) return;
    if (event.defaultPrevented || target.closest("input, select, textarea, dialog, #pane")) return;
    if (key in KEYS) steer(KEYS[key]);
    else if (key === " " && !target.closest("button, a, summary")) this.#toggle();
    else return;
    event.preventDefault();
  }
}

/** @param {string} line */
export async function steer(line) {
  remark(await step(line));
}

/**
 * @param {string} shape
 * @param {() => unknown} onclick
 */
export function icon(shape, onclick) {
  return element("button", { type: "button", class: "button", "data-icon": shape, onclick });
}

/**
 * @param {HTMLElement} control
 * @param {string} text
 */
export function name(control, text) {
  control.ariaLabel = control.title = text;
}

customElements.define("banco-transport", Transport);
