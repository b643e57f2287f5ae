/**
 * A form that is written in place. It is kept on the blotter until the panel has accepted it, and
 * once sent it cannot be sent again until it is known not to have been entered.
 */

import { element, setText } from "../dom.js";
import { ask, isUp, Refused } from "../link.js";
import { say } from "../words.js";
import { Blank } from "./blank.js";
import { blotter, keep, newTicket } from "./blotter.js";
import { masthead } from "./books.js";

/** @import { Setup, View } from "../types.js" */
/** @import { BookLine, Layout, Outcome } from "./types.js" */
/**
 * @typedef {object} Use
 * @property {(outcome: Outcome, layout: Layout | null) => void} done it has been accepted
 * @property {(why: string) => void} [closed] without it, the form stays open and has no heading
 * @property {string} [verb] the wording of its button
 */

export class Form extends HTMLElement {
  /** @type {Layout | null} */
  #layout = null;
  /** @type {Blank[]} */
  #blanks = [];
  /** @type {BookLine[]} */
  #entries = [];
  #fields = element("fieldset");
  #answer = element("div", { class: "answer", role: "alert" });
  #buttons = element("div", { class: "buttons" });
  /** @type {"away" | "waiting" | "ready"} whether the form has to be fetched or asked after */
  #state = "away";

  /**
   * @param {Setup} setup
   * @param {{installation: string, key: string}} which
   * @param {Use} use
   */
  constructor(setup, which, use) {
    super();
    this.setup = setup;
    this.which = which;
    this.use = use;
    this.takesFocus = false;
  }

  get #draft() {
    return (blotter.drafts[this.which.key] ??= { words: {} });
  }

  get #words() {
    return Object.fromEntries(this.#blanks.map((blank) => [blank.field.name, blank.words]));
  }

  /** @param {View} view */
  show(view) {
    this.#entries = view.entries;
    if (this.#state === "away" && isUp()) this.#takeUp();
  }

  async #takeUp() {
    this.#state = "waiting";
    const { ticket, sentAfter } = this.#draft;
    try {
      /** @type {Outcome | false} */
      const outcome = sentAfter !== undefined && (await ask("paper.outcome", { ticket }));
      if (outcome && outcome.status === "done") return this.#settle(outcome);
      const layout = this.#layout ?? (await ask("paper.open", this.which));
      if (!layout) return this.#discard(say("paper.withdrawn"));
      if (!this.#layout) this.#draw(layout);
      this.#state = "ready";
      if (outcome) this.#settle(outcome);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.#state = "away";
      if (isUp()) this.use.closed?.(error.message);
    }
  }

  /** @param {Layout} layout */
  #draw(layout) {
    const { words } = this.#draft;
    this.#layout = layout;
    this.#blanks = layout.fields.map((field) => new Blank(field, words[field.name] ?? field.words));
    const separate = this.#blanks.filter((blank) => layout.separate.includes(blank.field.name));
    const title = element("h3", { tabindex: -1 }, layout.label);
    this.#fields.replaceChildren(
      layout.printed.length ? this.#formula(layout) : "",
      separate.length ? element("div", { class: "separate" }, ...separate.map((b) => b.element)) : "",
    );
    const form = element(
      "form",
      { class: this.use.closed ? "sheet" : null, "data-book": layout.book, "aria-label": layout.label },
      layout.book && masthead(this.setup, layout.book),
      this.use.closed && title,
      layout.instructions && element("p", { class: "instructions" }, layout.instructions),
      this.#fields,
      layout.gloss && element("p", { class: "gloss" }, layout.gloss),
      layout.filled_in && element("p", { class: "small-print" }, say("paper.filledIn")),
      this.#answer,
      this.#buttons,
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#send();
    };
    for (const blank of this.#blanks) this.#listen(blank, form);
    this.replaceChildren(form);
    this.#offerToSign();
    for (const blank of this.#blanks) blank.fit();
    if (this.takesFocus) {
      // A tablet's keyboard would cover a form that its user has yet to read.
      const typing = matchMedia("(pointer: fine)").matches && this.#blanks.find((b) => !b.words && !b.field.placeholder);
      const first = this.use.closed ? title : this.#buttons.querySelector("button");
      (typing ? typing.input : first)?.focus({ preventScroll: true });
      if (this.use.closed) this.scrollIntoView({ block: "start" });
    }
  }

  /** @param {Layout} layout */
  #formula(layout) {
    const formula = element("div", { class: "formula", lang: "it" });
    for (const [words, name] of layout.printed) {
      const blank = this.#blanks.find((one) => one.field.name === name);
      formula.append(words);
      if (blank) formula.append(formula.contains(blank.element) ? blank.echo() : blank.element);
    }
    return formula;
  }

  /**
   * @param {Blank} blank
   * @param {HTMLFormElement} form
   */
  #listen(blank, form) {
    /** @type {HTMLElement} */
    const input = blank.input;
    input.oninput = () => {
      this.#draft.words[blank.field.name] = blank.words;
      keep();
    };
    input.onchange = async () => {
      const { words } = blank;
      const problems = await ask("paper.check", { ...this.which, words: this.#words }).catch(() => null);
      if (problems && words && words === blank.words) blank.complain(problems[blank.field.name] ?? "");
    };
    input.onkeydown = (event) => {
      if (event.key !== "Enter" || event.isComposing || input instanceof HTMLSelectElement) return;
      event.preventDefault();
      const later = this.#blanks.slice(this.#blanks.indexOf(blank) + 1);
      const empty = later.find((one) => !one.words && !one.field.placeholder);
      if (empty) empty.input.focus();
      else if (!event.repeat) form.requestSubmit();
    };
  }

  #offerToSign() {
    const layout = /** @type {Layout} */ (this.#layout);
    const written = layout.is_message ? "transmit" : layout.book ? "sign" : "confirm";
    const verb = this.use.verb ?? say(`paper.${layout.is_read_back ? "readBack" : written}`);
    this.#fields.disabled = false;
    this.#answer.replaceChildren();
    this.#buttons.replaceChildren(element("button", { class: "button primary" }, verb));
    if (!this.use.closed) return;
    if (layout.fields.length) this.#buttons.append(button("putAside", () => this.use.closed?.("")));
    this.#buttons.append(button("discard", () => this.#discard("")));
  }

  async #send() {
    const draft = this.#draft;
    if (this.#state !== "ready" || draft.sentAfter !== undefined) return;
    if (!isUp()) return setText(this.#answer, say("shell.notSent"));
    const words = this.#words;
    draft.ticket ??= newTicket();
    Object.assign(draft, { words, sentAfter: this.#entries.at(-1)?.number ?? 0 });
    keep();
    this.#state = "waiting";
    this.#answer.replaceChildren();
    try {
      this.#settle(await ask("paper.write", { ...this.which, words, ticket: draft.ticket }));
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      if (isUp()) return this.#settle({ status: "refused", text: error.message, problems: {} });
      this.#state = "away";
      this.#fields.disabled = true;
      setText(this.#answer, say("paper.sending"));
    }
  }

  /** @param {Outcome} outcome */
  #settle(outcome) {
    this.#state = "ready";
    if (outcome.status === "failed") return this.#doubt(outcome.text);
    if (outcome.status === "done") {
      this.#state = "waiting";
      delete blotter.drafts[this.which.key];
      keep();
      return this.use.done(outcome, this.#layout);
    }
    delete this.#draft.sentAfter;
    keep();
    this.#fields.disabled = false;
    setText(this.#answer, outcome.text);
    for (const blank of this.#blanks) blank.complain(outcome.problems[blank.field.name] ?? "");
    this.#blanks.find((blank) => blank.field.name in outcome.problems)?.input.focus();
    if (outcome.text) this.#buttons.scrollIntoView({ block: "nearest" });
  }

  /**
   * Only the writer can tell from the books whether the form was entered.
   * @param {string} why
   */
  #doubt(why) {
    const since = this.#entries.filter((line) => line.number > (this.#draft.sentAfter ?? 0));
    this.#fields.disabled = true;
    this.#answer.replaceChildren(
      element("p", {}, `${say("paper.doubt")} ${why}`),
      element("p", {}, say(since.length ? "paper.since" : "paper.noneSince")),
      ...since.map((line) => element("p", { class: "hand", lang: "it" }, `${line.clock} ${line.words}`)),
    );
    const again = () => {
      delete this.#draft.sentAfter;
      keep();
      this.#offerToSign();
      this.#blanks[0]?.input.focus();
    };
    this.#buttons.replaceChildren(button("discard", () => this.#discard("")), button("again", again));
  }

  /** @param {string} why */
  #discard(why) {
    delete blotter.drafts[this.which.key];
    keep();
    if (this.use.closed) return this.use.closed(why);
    [this.#layout, this.#state] = [null, "away"]; // the next view lays out a clean one
    this.replaceChildren();
  }
}

/**
 * @param {string} key
 * @param {() => void} onclick
 */
function button(key, onclick) {
  return element("button", { type: "button", class: "button", onclick }, say(`paper.${key}`));
}

customElements.define("banco-form", Form);
