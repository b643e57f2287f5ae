/** The list of what can be written or done, and the form that has been taken from it. */

import { element } from "../dom.js";
import { ask, isUp, Refused } from "../link.js";
import { say } from "../words.js";
import { blotter, keep, newTicket } from "./blotter.js";
import { Form } from "./form.js";
import { matches, searchBox } from "./widgets.js";

/** @import { Setup, View } from "../types.js" */
/** @import { Layout, Offer, Outcome } from "./types.js" */
/**
 * @typedef {object} Use
 * @property {string} pane
 * @property {(offer: Offer) => boolean} takes whether it is listed here
 * @property {boolean} [short] a short list has no headings and no search
 * @property {() => void} [listed] called each time that the list has come
 * @property {(book: string) => void} [entered] called once a form has gone into a book
 */

const FOLDED_PAST = 14; // offers, past which the headings start closed

export class Offers extends HTMLElement {
  /** @type {Offer[] | null} all that the seat has, listed here or not */
  offers = null;
  /** @type {View | null} */
  #view = null;
  /** @type {Form | null} */
  #form = null;
  /** @type {(() => void) | null} what waits for the list to come */
  #pending = null;
  /** @type {Map<string, boolean>} */
  #unfolded = new Map();
  #asked = "";
  #busy = false;
  #receipt = element("p", { class: "receipt", role: "status" });
  #rows = element("div", { class: "offers" });

  /**
   * @param {Setup} setup
   * @param {Use} use
   */
  constructor(setup, use) {
    super();
    this.setup = setup;
    this.use = use;
    this.search = searchBox("paper.search", () => this.#list());
    this.listing = element("div", {}, this.#receipt, !use.short && this.search, this.#rows);
    this.append(this.listing);
  }

  get #installation() {
    return this.#view?.installation ?? "";
  }

  get #place() {
    return `${this.use.pane} ${this.#installation}`;
  }

  /** @param {View} view */
  show(view) {
    const turned = view.installation !== this.#installation;
    this.#view = view;
    if (turned) {
      this.offers = null;
      this.#rows.replaceChildren();
      this.#lay(blotter.open[this.#place] ?? "", false);
    }
    this.#form?.show(view);
    if (this.#asked !== `${view.installation} ${view.paper.revision}`) this.#fetch(view);
  }

  /** @param {View} view */
  async #fetch({ installation, paper }) {
    const asked = (this.#asked = `${installation} ${paper.revision}`);
    const offers = await ask("paper.offers", { installation }).catch(() => null);
    if (asked !== this.#asked) return;
    if (!offers) return void (this.#asked = ""); // the next view asks again
    this.offers = offers;
    this.#list();
    this.use.listed?.();
    const pending = this.#pending;
    this.#pending = null;
    pending?.();
  }

  /**
   * Open the first form that fits, as soon as the list is known.
   * @param {(offer: Offer) => boolean} fits
   * @param {Record<string, string>} words to be put in its blanks
   */
  open(fits, words = {}) {
    this.#pending = () => {
      const key = this.offers?.find((offer) => offer.has_form && fits(offer))?.key;
      if (!key) return;
      const draft = (blotter.drafts[key] ??= { words: {} });
      if (draft.sentAfter === undefined) Object.assign(draft.words, words);
      this.#lay(key, true);
    };
    if (this.#view) this.#fetch(this.#view);
  }

  /**
   * @param {string} key the form to lay on top, or "" for the list
   * @param {boolean} takesFocus
   */
  #lay(key, takesFocus) {
    blotter.open[this.#place] = key;
    keep();
    this.#form?.remove();
    this.#form = null;
    this.#tell("", true);
    this.listing.hidden = Boolean(key);
    if (!key || !this.#view) return;
    /** @param {string} text @param {boolean} accepted */
    const back = (text, accepted) => {
      if (this.#form !== form) return;
      this.#lay("", false);
      this.#list(key);
      this.#tell(text, accepted);
    };
    /** @param {Outcome} outcome @param {Layout | null} layout */
    const done = (outcome, layout) => {
      const label = layout?.label ?? this.offers?.find((offer) => offer.key === key)?.label;
      back(outcome.text || (label ? say("paper.done", { what: label }) : say("shell.done")), true);
      if (layout?.book && !layout.is_read_back) this.use.entered?.(layout.book);
    };
    const which = { installation: this.#installation, key };
    const form = new Form(this.setup, which, { done, closed: (why) => back(why, false) });
    form.takesFocus = takesFocus;
    this.append((this.#form = form));
    form.show(this.#view);
  }

  /** @param {Offer} offer one that has no form */
  async #do({ key, label }) {
    if (this.#busy) return;
    this.#busy = true;
    const request = { installation: this.#installation, key, words: {}, ticket: newTicket() };
    try {
      const { status, text } = await ask("paper.write", request);
      this.#tell(text || say("paper.done", { what: label }), status === "done");
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.#tell(error.message, false);
    } finally {
      this.#busy = false;
    }
  }

  /**
   * @param {string} text
   * @param {boolean} accepted
   */
  #tell(text, accepted) {
    this.#receipt.textContent = text;
    this.#receipt.classList.toggle("refused", !accepted);
  }

  /** @param {string} [returnTo] the key of the offer that takes the focus, and is brought into sight */
  #list(returnTo) {
    const active = document.activeElement;
    // A row that merely keeps the focus must not scroll the pane away from an incoming call.
    const focus = returnTo ?? (active instanceof HTMLElement && this.#rows.contains(active) ? active.dataset.key : undefined);
    const mine = (this.offers ?? []).filter(this.use.takes);
    const found = mine.filter((offer) => matches(this.search, `${offer.label} ${offer.book}`));
    const books = Object.keys(this.setup.paper.books);
    const order = ["due", "begun", "hinted", "checks", ...books, "seals", "trains", "post"];
    const groups = order.flatMap((heading) => {
      const rows = found.filter((offer) => headingOf(offer) === heading).map((o) => this.#row(o));
      if (!rows.length || this.use.short) return rows;
      const title = this.setup.paper.books[heading]?.title ?? say(`paper.heading.${heading}`);
      const code = books.includes(heading) && element("span", { class: "code", "data-book": heading }, heading);
      if (order.indexOf(heading) < order.indexOf("checks")) {
        return element("section", { class: "pressing" }, element("h3", {}, title), ...rows);
      }
      const open = Boolean(this.search.value) || (this.#unfolded.get(heading) ?? mine.length <= FOLDED_PAST);
      const onclick = () => this.#unfolded.set(heading, !group.open);
      /** @type {HTMLDetailsElement} */
      const group = element(
        "details",
        { open },
        element("summary", { onclick, "data-key": heading }, element("span", {}, title), code),
        ...rows,
      );
      return /** @type {HTMLElement} */ (group);
    });
    const nothing = this.offers && !groups.length && element("p", {}, say("paper.noMatch"));
    this.#rows.replaceChildren(...groups, nothing || "");
    if (focus === undefined) return;
    const rows = [...this.#rows.querySelectorAll("[data-key]")];
    const row = rows.find((one) => one.getAttribute("data-key") === focus && !one.matches("details:not([open]) > .offer"));
    /** @type {HTMLElement | undefined} */ (row ?? rows[0])?.focus({ preventScroll: !row || !returnTo });
  }

  /** @param {Offer} offer */
  #row(offer) {
    /** @param {MouseEvent} event */
    const onclick = (event) => {
      if (event.detail > 1) return; // the second of a double tap may land on another offer
      if (!isUp()) this.#tell(say("shell.notSent"), false);
      else if (offer.has_form) this.#lay(offer.key, true);
      else this.#do(offer);
    };
    const moved = offer.book && headingOf(offer) !== offer.book;
    return element(
      "button",
      { type: "button", class: "offer", "data-key": offer.key, "data-form": offer.has_form, onclick },
      element("span", {}, offer.label),
      moved && element("span", { class: "code", "data-book": offer.book }, offer.book),
      !offer.has_form && element("small", {}, say("paper.doNow")),
    );
  }
}

/** @param {Offer} offer */
function headingOf(offer) {
  if (offer.heading === "due") return offer.heading;
  if (Object.keys(blotter.drafts[offer.key]?.words ?? {}).length) return "begun";
  return offer.hinted ? "hinted" : offer.heading;
}

customElements.define("banco-offers", Offers);
