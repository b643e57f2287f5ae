/** The buttons, dialogs and lists that the training screens share. */

import { element } from "../dom.js";
import { ask, Refused, send } from "../link.js";
import { closeScreen, remark } from "../shell.js";
import { say } from "../words.js";

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @param {string} key of the training part's wording
 * @param {Record<string, string | number>} [blanks]
 */
export function word(key, blanks) {
  return say(`training.${key}`, blanks);
}

/**
 * @param {string} text
 * @param {() => unknown} onclick
 * @param {string} kind such as "primary"
 */
export function button(text, onclick, kind = "") {
  return element("button", { type: "button", class: `button ${kind}`, onclick }, text);
}

/**
 * A link to a document for printing, which opens in a tab of its own.
 * @param {string} key of its wording
 * @param {string} path
 */
export function documentLink(key, path) {
  const href = `${path}?lang=${document.documentElement.lang}`;
  return element("a", { class: "button", href, target: "_blank" }, word(key));
}

/**
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child || []));
}

/**
 * Send one of the training part's messages.
 * @param {string} verb
 * @param {Record<string, unknown>} [fields]
 * @returns {Promise<string>} why it was refused, or ""
 */
export async function request(verb, fields) {
  try {
    await ask(`training.${verb}`, fields);
    return "";
  } catch (error) {
    if (error instanceof Refused) return error.message;
    throw error;
  }
}

/**
 * Change the stage and show it, or say why not.
 * @param {string} verb
 * @param {Record<string, unknown>} [fields]
 */
export async function go(verb, fields) {
  const refusal = await request(verb, fields);
  remark(refusal);
  if (refusal) return;
  closeScreen();
  // The space bar must then pause, and not open the menu again.
  const play = document.querySelector(":not([hidden]) > footer banco-transport:not([hidden]) .primary");
  if (play instanceof HTMLElement) play.focus();
}

/**
 * @param {string} line of script
 * @returns {Promise<string>} why it was refused, or ""
 */
export async function step(line) {
  const reply = await send(line);
  return reply.accepted ? "" : reply.text;
}

/** @param {unknown} attempt null if the drill that has ended ran on the free desk's own panel */
export function freeDeskButton(attempt) {
  return button(word("freeDesk"), () => (attempt ? go("desk") : step("drill end").then(remark)));
}

/**
 * A modal form. It stays open, with the reason, if what it asks for is refused.
 * @param {string} title
 * @param {string} verb on the button that submits it
 * @param {(answers: Record<string, string>) => Promise<string>} submit gives the refusal, or ""
 * @param {...Child} children
 */
export function openDialog(title, verb, submit, ...children) {
  const refusal = element("p", { class: "refusal", role: "alert" });
  const confirm = element("button", { class: "button primary" }, verb);
  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const answers = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
    confirm.disabled = true;
    refusal.textContent = await submit(Object.fromEntries(answers));
    confirm.disabled = false;
    if (!refusal.textContent) dialog.close();
  }
  const cancel = button(word("cancel"), () => dialog.close());
  const form = element(
    "form",
    { onsubmit },
    element("h2", { id: "training-dialog-title" }, title),
    element("div", { class: "questions" }, ...children),
    refusal,
    element("div", { class: "buttons" }, cancel, confirm),
  );
  const dialog = element(
    "dialog",
    { class: "training card", "aria-labelledby": "training-dialog-title" },
    form,
  );
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}

export function closeDialogs() {
  for (const dialog of document.querySelectorAll("dialog.training")) dialog.remove();
}

/**
 * One of a set of radio buttons.
 * @param {string} name
 * @param {string} value
 * @param {boolean} checked
 * @param {...Child} label
 */
export function choice(name, value, checked, ...label) {
  const input = element("input", { type: "radio", name, value, checked, required: true });
  return element("label", { class: "choice" }, input, element("span", {}, ...label));
}

/**
 * Whether this tab meets this value for the first time. A reload is not a first time.
 * @param {string} key
 * @param {string} value
 */
export function isNew(key, value) {
  const before = sessionStorage.getItem(key);
  sessionStorage.setItem(key, value);
  return before !== value;
}

/** @param {string} installation whose desk is to be in view */
export function turnTo(installation) {
  /** @type {any} */ (document.querySelector("banco-desk")).turnTo(installation);
}

/** @param {[string | null, boolean][]} goals each one's title, and whether it is met */
export function goalList(goals) {
  const items = goals.map(([title, met]) => {
    const label = { class: "tick", role: "img", "aria-label": word(met ? "met" : "unmet") };
    return element("li", { "data-met": String(met) }, element("span", label), title);
  });
  return element("ul", { class: "goals", "aria-label": word("goals") }, ...items);
}

/** A screen that asks the server for its contents each time that it is opened. */
export class Listing extends HTMLElement {
  static observedAttributes = ["hidden"];
  list = element("div");
  #stale = true;
  #asked = 0;

  attributeChangedCallback() {
    this.#stale = true;
  }

  /** @param {...Child} head what stays above the list */
  reset(...head) {
    this.#stale = true;
    this.className = "training training-list";
    fill(this.list, element("p", {}, word("loading")));
    fill(this, ...head, this.list);
  }

  show() {
    if (this.#stale) this.load();
    this.#stale = false;
  }

  load() {}

  /**
   * An answer is dropped if a later question has been asked meanwhile.
   * @param {string} verb
   * @param {Record<string, unknown>} fields
   * @param {(answer: any) => Child[]} draw
   */
  async fetch(verb, fields, draw) {
    const asked = ++this.#asked;
    try {
      const answer = await ask(`training.${verb}`, fields);
      if (asked === this.#asked) fill(this.list, ...draw(answer));
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      if (asked === this.#asked) fill(this.list, element("p", { class: "caveat" }, error.message));
    }
  }
}
