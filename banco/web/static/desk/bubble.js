/** The note that appears beside a control: why it will not move, or what to do with its seal. */

import { element } from "../dom.js";
import { say } from "../words.js";
import { targetOf } from "./svg.js";

const MARGIN = 10; // pixels, from the control and from the screen's edge
const READING_MS = 12_000;

export class Bubble {
  // It takes the tap that puts it away, which must not work a control that it hides.
  element = element("div", { class: "bubble", hidden: true, onclick: () => this.hush() });
  /** The number that a new seal would have, if this seat is told it. */
  nextSeal = "";
  /** @type {SVGElement | null} */
  #beside = null;
  #timer = 0;

  /**
   * @param {SVGElement} control
   * @param {string} text
   * @param {"refusal" | "notice"} kind
   */
  say(control, text, kind) {
    const sentence = text.charAt(0).toUpperCase() + text.slice(1);
    this.#open(control, kind, element("p", { role: "alert" }, sentence));
    this.#timer = setTimeout(() => this.close(), READING_MS);
  }

  /**
   * Breaking a seal has to be answered for, so a stray finger must not do it.
   * @param {SVGElement} seal
   * @param {() => void} unseal
   */
  offerUnsealing(seal, unseal) {
    this.#ask(seal, say("desk.unseal"), unseal);
  }

  /**
   * @param {SVGElement} seal
   * @param {(number: string) => void} reseal
   */
  offerResealing(seal, reseal) {
    const number = element("input", {
      class: "field",
      value: this.nextSeal,
      required: true,
      pattern: "[0-9A-Za-z]{1,12}",
      inputmode: "numeric",
      autocomplete: "off",
    });
    const blank = element("label", {}, say("desk.sealNumber"), number);
    this.#ask(seal, say("desk.reseal"), () => reseal(number.value), blank);
    if (!this.nextSeal) number.focus();
  }

  /** Take away a remark, but leave a question open. */
  hush() {
    if (this.element.dataset.kind !== "question") this.close();
  }

  close() {
    clearTimeout(this.#timer);
    if (this.element.contains(document.activeElement)) this.#beside?.focus({ preventScroll: true });
    this.element.hidden = true;
    this.element.replaceChildren();
    this.#beside = null;
  }

  /** It goes to the right of its control, or else to the left, above or below. */
  place() {
    if (!this.#beside) return;
    const control = targetOf(this.#beside).getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height, style } = this.element;
    const level = control.top + (control.height - height) / 2;
    const centred = control.left + (control.width - width) / 2;
    let [left, top] = [control.right + MARGIN, level];
    if (left + width + MARGIN > innerWidth) left = control.left - MARGIN - width;
    if (left < MARGIN) [left, top] = [centred, control.top - MARGIN - height];
    if (top < MARGIN) top = control.bottom + MARGIN;
    style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN))}px`;
    style.top = `${Math.max(MARGIN, Math.min(top, innerHeight - height - MARGIN))}px`;
    this.element.dataset.side = top !== level ? "" : left > control.left ? "right" : "left";
  }

  /**
   * @param {SVGElement} seal
   * @param {string} verb
   * @param {() => void} act
   * @param {HTMLElement} [blank]
   */
  #ask(seal, verb, act, blank) {
    const title = seal.getAttribute("aria-label");
    const confirm = element("button", { class: "button primary" }, verb);
    const cancel = element("button", { class: "button", type: "button", onclick: () => this.close() }, say("desk.cancel"));
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.close();
      act();
    };
    const form = element("form", { "aria-label": title, onsubmit }, element("p", {}, title), blank, confirm, cancel);
    this.#open(seal, "question", form);
    confirm.focus();
  }

  /**
   * @param {SVGElement} control
   * @param {string} kind
   * @param {HTMLElement} contents
   */
  #open(control, kind, contents) {
    this.close();
    this.#beside = control;
    this.element.dataset.kind = kind;
    this.element.hidden = false;
    this.element.append(contents);
    this.place();
  }
}
