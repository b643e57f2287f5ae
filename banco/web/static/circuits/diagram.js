/** A circuit's picture, with a button over each part and terminal. */

import { element } from "../dom.js";
import { picture, word } from "./steps.js";

/** @import { Part, Sheet, Terminal } from "./types.js" */
/** @import { Meter } from "./meter.js" */

const LEAST_SCALE = 0.72; // below which a terminal is too small for a finger

export class Diagram extends HTMLElement {
  #page = element("div", { class: "page" });
  #picture = element("div", { "aria-hidden": "true" });
  /** @type {Map<string | number, HTMLElement>} */
  #buttons = new Map();
  /** @type {Sheet | null} */
  #sheet = null;
  #enlarged = false;
  #works = false;

  /** @param {(target: Terminal | Part) => void} choose */
  constructor(choose) {
    super();
    this.choose = choose;
    new ResizeObserver(() => this.#fit()).observe(this);
  }

  /** @param {boolean} works whether this seat uses the meter, or only watches */
  prepare(works) {
    this.#works = works;
    this.role = "group";
    this.tabIndex = 0;
    this.ariaLabel = word("circuit");
    this.replaceChildren(this.#page);
    this.draw(null);
  }

  /** @param {boolean} enlarged */
  enlarge(enlarged) {
    this.#enlarged = enlarged;
    this.#fit();
  }

  /** @param {Sheet | null} sheet The buttons last as long as the circuit, and so keep the focus. */
  draw(sheet) {
    const before = this.#sheet;
    this.#sheet = sheet;
    this.dataset.circuit = sheet?.name ?? "";
    if (!sheet) return this.#page.replaceChildren();
    if (sheet.svg !== before?.svg) this.#picture.replaceChildren(picture(sheet.svg));
    if (sheet.name === before?.name) return;
    this.#buttons = new Map(sheet.targets.map((each) => [nameOf(each), this.#button(each, sheet)]));
    this.#page.replaceChildren(this.#picture, ...this.#buttons.values());
    this.#fit();
    this.scrollTo(0, 0);
  }

  /**
   * @param {Meter} meter
   * @param {string} chosen the part that is being worked on
   */
  mark(meter, chosen) {
    for (const target of this.#sheet?.targets ?? []) {
      const button = this.#buttons.get(nameOf(target));
      if (!button) continue;
      const probes = meter.probesAt(nameOf(target));
      button.dataset.probes = probes.join(" ");
      button.ariaLabel = [target.label, ...probes.map((probe) => word(`${probe}IsHere`))].join(", ");
      if ("part" in target && this.#works) button.ariaPressed = String(target.part === chosen);
    }
  }

  /** Bring the probe that a demo has just moved into sight. */
  showProbe() {
    const probe = this.querySelector("[data-probes~=red], [data-probes~=clamp]");
    probe?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /**
   * @param {Terminal | Part} target
   * @param {Sheet} sheet
   */
  #button(target, sheet) {
    const button = this.#works
      ? element("button", { type: "button", onclick: () => this.choose(target) })
      : element("span", { role: "img" });
    button.className = "target";
    button.dataset["part" in target ? "part" : "terminal"] = String(nameOf(target));
    button.style.left = `${(100 * target.x) / sheet.width}%`;
    button.style.top = `${(100 * target.y) / sheet.height}%`;
    return button;
  }

  #fit() {
    if (!this.#sheet) return;
    const { width, height } = this.#sheet;
    const largest = parseFloat(getComputedStyle(document.documentElement).fontSize) / 13;
    const whole = Math.min((this.offsetWidth - 2) / width, (this.offsetHeight - 2) / height, largest);
    const scale = this.#enlarged ? largest : Math.max(whole, this.#works ? LEAST_SCALE : 0.55);
    this.#page.style.setProperty("--px", `${scale}px`);
    this.#page.style.width = `${Math.floor(width * scale)}px`;
  }
}

/** @param {Terminal | Part} target */
const nameOf = (target) => ("part" in target ? target.part : target.terminal);

customElements.define("banco-circuit", Diagram);
