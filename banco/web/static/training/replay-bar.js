/** Under the desk during a replay: the time slider, with a mark at each breach. */

import { element, setText } from "../dom.js";
import { openScreen } from "../shell.js";
import { steer, Transport } from "./transport.js";
import { button, documentLink, fill, go, turnTo, word } from "./widgets.js";

/** @import { Setup, View } from "../types.js" */
/** @typedef {{ms: number, title: string}} Mark */

const NOTCHES = 100; // an arrow key moves the slider by one

export class ReplayBar extends HTMLElement {
  #transport = new Transport();
  /** @type {HTMLInputElement} */
  #slider = element("input", {
    type: "range",
    step: "any",
    oninput: () => this.#seek(Number(this.#slider.value)),
    onkeydown: (event) => this.#nudge(event),
  });
  #time = element("span", { class: "time" });
  /** @type {Mark[]} */
  #marks = [];
  #duration = 0;
  #ms = 0;
  #followed = "";
  #installations = {};
  /** @type {number | null} where the slider was last put, until the server has been there */
  #wanted = null;

  /** @param {Setup} setup */
  prepare({ installations, training: { replay, steers, attempt } }) {
    this.className = "training training-playback";
    this.hidden = !replay;
    if (!replay) return;
    this.#marks = replay.marks;
    this.#duration = replay.duration;
    this.#followed = "";
    this.#installations = installations;
    this.#transport.prepare();
    Object.assign(this.#slider, { max: replay.duration, disabled: !steers });
    this.#slider.ariaLabel = word("position");
    const title = [word("shift", { name: replay.shift }), replay.title, replay.trainee];
    const ways = element(
      "div",
      { class: "buttons" },
      attempt && button(word("result"), () => openScreen("result")),
      steers && documentLink("debrief", `debrief/${replay.shift}`),
      steers && button(word("freeDesk"), () => go("desk")),
    );
    const marks = element("div", { class: "marks" }, ...this.#flags(steers));
    const nextBreach = this.#marks.length > 0 && button(word("nextBreach"), () => this.#nextBreach(), "roomy");
    fill(
      this,
      element("header", {}, element("h2", {}, title.filter(Boolean).join(" · ")), this.#time),
      element("div", { class: "track" }, marks, this.#slider),
      element("footer", {}, steers && this.#transport, steers && nextBreach, ways),
    );
  }

  /** @param {View} view */
  show(view) {
    if (this.hidden) return;
    this.#ms = view.training.ms;
    this.#transport.run(view.speed);
    if (this.#wanted === null) this.#slider.value = String(this.#ms);
    const time = `${span(this.#ms)} / ${span(this.#duration)}`;
    setText(this.#time, time);
    this.#slider.ariaValueText = time;
    // The desk in view follows the work, and can be changed by hand until the work moves on.
    const busy = view.log.findLast((line) => line.installation in this.#installations)?.installation;
    if (busy && busy !== this.#followed) turnTo((this.#followed = busy));
  }

  /**
   * Breaches at one instant share a flag.
   * @param {boolean} steers
   */
  #flags(steers) {
    return [...new Set(this.#marks.map(({ ms }) => ms))].map((ms) => {
      const titles = this.#marks.filter((mark) => mark.ms === ms).map(({ title }) => title);
      const label = word("mark", { at: span(ms), title: titles.join("; ") });
      const onclick = () => this.#stopAt(ms);
      const attributes = { type: "button", title: label, "aria-label": label, disabled: !steers };
      const flag = element("button", { ...attributes, onclick }, "!");
      flag.style.left = `${(100 * ms) / (this.#duration || 1)}%`;
      return flag;
    });
  }

  #nextBreach() {
    this.#stopAt((this.#marks.find(({ ms }) => ms > this.#ms) ?? this.#marks[0]).ms);
  }

  /** @param {number} ms */
  #stopAt(ms) {
    steer("speed 0");
    this.#seek(ms);
  }

  /** @param {KeyboardEvent} event */
  #nudge(event) {
    const way = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
    if (!way) return;
    event.preventDefault();
    const notch = Math.max(this.#duration / NOTCHES, 1000);
    this.#seek(Math.min(Math.max((this.#wanted ?? this.#ms) + way * notch, 0), this.#duration));
  }

  /**
   * A drag sends one seek at a time, and always ends with the last place that it was at.
   * @param {number} ms
   */
  async #seek(ms) {
    const seeking = this.#wanted !== null;
    this.#wanted = Math.round(ms);
    if (seeking) return;
    for (let sent = -1; sent !== this.#wanted; ) {
      sent = this.#wanted;
      await steer(`seek ${sent}ms`);
    }
    this.#wanted = null;
    this.#slider.value = String(this.#ms);
  }
}

/** @param {number} ms */
function span(ms) {
  const seconds = Math.floor(ms / 1000);
  const padded = [(seconds / 60) % 60, seconds % 60].map((n) => String(Math.floor(n)).padStart(2, "0"));
  return [Math.floor(seconds / 3600), ...padded].join(":");
}

customElements.define("banco-replay-bar", ReplayBar);
