/** The meter. Moving a probe measures nothing, since a drill counts every measurement. */

import { element, setText } from "../dom.js";
import { take, word } from "./steps.js";

/** @import { Job } from "./types.js" */

export const RANGES = ["volts", "ohms", "amps"];
const NO_READING = "- - - -";

export class Meter extends HTMLElement {
  #circuit = "";
  #range = "volts";
  /** @type {"red" | "black"} */
  #hand = "red";
  /** @type {{red: number | null, black: number, clamp: string}} */
  #at = { red: null, black: 0, clamp: "" };
  /** @type {Job | null} the measurement on the display, until anything is moved */
  #held = null;
  #display = element("output", { class: "display" });
  #measure = element("button", { type: "button", class: "button primary" });
  /** @type {Record<string, {input: HTMLInputElement, label: HTMLElement}>} */
  #choices = {};
  #hands = element("div");

  /** @param {() => void} moved */
  constructor(moved) {
    super();
    this.moved = moved;
    this.#measure.addEventListener("click", () => take(this.#step));
  }

  /** @param {boolean} works */
  prepare(works) {
    const ranges = this.#switch("range", RANGES, (range) => this.#change(() => (this.#range = range)));
    this.#hands = this.#switch("probe", ["red", "black"], (hand) => {
      this.#hand = hand === "red" ? "red" : "black";
      this.#draw();
    });
    this.role = "group";
    this.ariaLabel = this.#display.ariaLabel = word("meter");
    setText(this.#measure, word("measure"));
    this.replaceChildren(this.#display, ...(works ? [this.#measure, ranges, this.#hands] : []));
    this.#draw();
  }

  /** @param {string} circuit */
  moveTo(circuit) {
    this.#circuit = circuit;
    this.#hand = "red";
    this.#change(() => (this.#at = { red: null, black: 0, clamp: "" }));
  }

  /** @param {number} terminal */
  touch(terminal) {
    this.#withProbes(() => (this.#at[this.#hand] = terminal));
  }

  /** @param {number[]} ends */
  across([red, black]) {
    this.#withProbes(() => Object.assign(this.#at, { red, black }));
  }

  /** @param {string} part */
  clamp(part) {
    if (this.#range === "amps") this.#change(() => (this.#at.clamp = part));
    else this.#at.clamp = part;
  }

  /** @param {Job} job the latest, whoever did it */
  follow(job) {
    const number = (/** @type {string} */ terminal) => Number(terminal.split(".").pop());
    const measured = RANGES.includes(job.job) && circuitOf(job) === this.#circuit;
    this.#held = measured ? job : null;
    if (measured) this.#range = job.job;
    if (measured && job.to) Object.assign(this.#at, { red: number(job.at), black: number(job.to) });
    else if (measured) this.#at.clamp = `${job.installation}.${job.at}`;
    this.#draw();
  }

  /** @param {string | number} place a part or a terminal */
  probesAt(place) {
    const inUse = this.#range === "amps" ? ["clamp"] : ["red", "black"];
    return Object.entries(this.#at).flatMap(([probe, at]) =>
      at === place && inUse.includes(probe) ? probe : [],
    );
  }

  get #step() {
    const { red, black, clamp } = this.#at;
    if (this.#range === "amps") return clamp && `measure amps ${clamp}`;
    return red === null ? "" : `measure ${this.#range} ${this.#circuit}.${red} ${black}`;
  }

  /** @param {() => unknown} move */
  #withProbes(move) {
    if (this.#range === "amps") this.#range = "volts";
    this.#change(move);
  }

  /** @param {() => unknown} move */
  #change(move) {
    move();
    this.#held = null;
    this.#draw();
  }

  /**
   * @param {string} name
   * @param {string[]} positions
   * @param {(position: string) => void} turn
   */
  #switch(name, positions, turn) {
    const labels = positions.map((value) => {
      const onchange = () => turn(value);
      const input = element("input", { type: "radio", name: `meter-${name}`, value, onchange });
      this.#choices[value] = { input, label: element("span") };
      return element("label", { "data-choice": value }, input, this.#choices[value].label);
    });
    return element("div", { class: "switch", role: "radiogroup", "aria-label": word(name) }, ...labels);
  }

  #draw() {
    for (const [value, { input, label }] of Object.entries(this.#choices)) {
      input.checked = value === this.#range || value === this.#hand;
      const at = value === "red" ? this.#at.red : this.#at.black;
      setText(label, word(value, { at: at ?? "–" }));
    }
    const advice = this.#measure.isConnected && !this.#step;
    const idle = advice ? word(this.#range === "amps" ? "placeClamp" : "placeProbe") : NO_READING;
    setText(this.#display, this.#held ? (this.#held.shown ?? word("danger")) : idle);
    const reading = this.#held?.done ? "reading" : "refused";
    this.#display.dataset.shows = this.#held ? reading : advice ? "advice" : "nothing";
    this.#hands.inert = this.#range === "amps";
    this.#measure.disabled = !this.#step;
    this.moved();
  }
}

/** @param {Job} job For a job on a whole installation or box, it is the name of no circuit. */
export function circuitOf({ installation, at }) {
  return `${installation}.${at.slice(0, Math.max(at.lastIndexOf("."), 0))}`;
}

customElements.define("banco-meter", Meter);
