/** The operator's hand: it turns intentions into steps, and shows why one was refused. */

import { hold, letGo, send } from "../link.js";
import { say } from "../words.js";
import { listed, shape, targetOf } from "./svg.js";

/** @import { Reply } from "../types.js" */
/** @import { Bubble } from "./bubble.js" */
/** @import { Item } from "./types.js" */

const CATCH_UP_MS = 1000; // for the view to show a move that has been accepted

export class Hand {
  /** @type {Record<string, string>} */
  values = {};
  /** @type {Map<string, string>} where each moving control is headed */
  #goals = new Map();
  /** @type {Map<string, {position: string, until: number}>} */
  #justMoved = new Map();
  /** @type {Map<SVGElement, () => void>} each held key, with how to stop its count of seconds */
  #held = new Map();

  /**
   * @param {Record<string, Item>} items
   * @param {Bubble} bubble
   */
  constructor(items, bubble) {
    this.items = items;
    this.bubble = bubble;
  }

  /** @param {Record<string, string>} values */
  see(values) {
    this.values = values;
    for (const [name, { position }] of this.#justMoved) {
      if (values[name] === position) this.#justMoved.delete(name);
    }
  }

  /**
   * Where a control is, or will be once the steps that are under way are done.
   * @param {string} name
   */
  position(name) {
    return this.#goals.get(name) ?? this.#reached(name);
  }

  /** @param {string} name */
  #reached(name) {
    const moved = this.#justMoved.get(name);
    return moved && performance.now() < moved.until ? moved.position : this.values[name];
  }

  /**
   * Move a control through each of its stops as far as `goal`, or until one is refused.
   * @param {SVGElement} control
   * @param {string} goal
   * @returns {Promise<boolean>} false if this call met a refusal
   */
  async move(control, goal) {
    const [name] = listed(control, "control");
    const { positions = [], round } = this.items[name];
    const moving = this.#goals.has(name);
    this.#goals.set(name, goal);
    if (moving) return true;
    let accepted = true;
    while (accepted && this.#reached(name) !== this.position(name)) {
      const [here, there] = [this.#reached(name), this.position(name)].map((p) => positions.indexOf(p));
      // A handle that goes round is never taken the long way: the panel says which way it turns.
      const position = positions[round ? there : here + Math.sign(there - here)];
      accepted = await this.do(control, `set ${name} ${position}`);
      if (accepted) this.#justMoved.set(name, { position, until: performance.now() + CATCH_UP_MS });
    }
    this.#goals.delete(name);
    this.see(this.values);
    return accepted;
  }

  /**
   * @param {SVGElement} control
   * @param {string} step
   */
  async do(control, step) {
    return this.#heard(control, await send(step));
  }

  /** @param {SVGElement} key */
  holds(key) {
    return this.#held.has(key);
  }

  /** @param {SVGElement} key */
  async hold(key) {
    if (this.holds(key)) return;
    const stopCounting = countSeconds(key);
    this.#held.set(key, stopCounting);
    const accepted = this.#heard(key, await hold(listed(key, "control")[0]));
    if (!accepted && this.#held.get(key) === stopCounting) this.letGo(key);
  }

  /** @param {SVGElement} key */
  letGo(key) {
    this.#held.get(key)?.();
    if (this.#held.delete(key)) letGo(listed(key, "control")[0]);
  }

  letGoOfAll() {
    for (const key of this.#held.keys()) this.letGo(key);
  }

  /**
   * @param {SVGElement} control
   * @param {Reply} reply
   */
  #heard(control, { accepted, text }) {
    if (text) this.bubble.say(control, text, accepted ? "notice" : "refusal");
    else this.bubble.hush();
    if (!accepted && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
      control.animate({ translate: ["0 0", "0 1.2px", "0 -0.8px", "0 0"] }, 180);
    }
    return accepted;
  }
}

/**
 * Some keys must be held for a time, so a held key shows for how long it has been.
 * @param {SVGElement} key
 */
function countSeconds(key) {
  const { x, y, width } = targetOf(key).getBBox();
  const transform = key.getAttribute("transform") ?? "";
  const count = shape("text", { class: "seconds", "aria-hidden": "true", transform, x: x + width - 3, y: y + 6 });
  const since = performance.now();
  const timer = setInterval(() => {
    count.textContent = say("desk.held", { seconds: Math.round((performance.now() - since) / 1000) });
  }, 1000);
  key.parentNode?.append(count);
  key.classList.add("held");
  return () => {
    clearInterval(timer);
    count.remove();
    key.classList.remove("held");
  };
}
