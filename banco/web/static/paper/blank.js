/** One blank of a form: its input, its small print, and what is wrong with it. */

import { element, setText } from "../dom.js";
import { say } from "../words.js";

/** @import { Field } from "./types.js" */

let made = 0;

export class Blank {
  /** @type {HTMLInputElement[]} */
  #ticks = [];
  /** @type {HTMLElement[]} where the printed words repeat it */
  #echoes = [];

  /**
   * @param {Field} field
   * @param {string} words
   */
  constructor(field, words) {
    const id = `blank-${++made}`;
    this.field = field;
    this.input = inputFor(field);
    this.input.id = id;
    this.input.name = field.name;
    this.input.setAttribute("aria-describedby", `${id}-problem`);
    this.problem = element("span", { class: "problem", id: `${id}-problem`, role: "alert" });
    const { lang } = document.documentElement;
    const title = element("label", { for: id, lang }, field.title);
    this.problem.lang = lang;
    this.element = element("span", { class: `blank ${field.kind}` }, this.input, title, this.problem);
    if (field.kind === "ticks") this.element.append(this.#list(lang));
    else if (field.kind === "line" && field.phrases.length) {
      this.input.setAttribute("list", `${id}-list`);
      this.element.append(element("datalist", { id: `${id}-list` }, ...options(field)));
    }
    this.input.addEventListener("input", () => {
      this.complain("");
      this.fit();
    });
    if (this.input instanceof HTMLInputElement && field.kind === "flag") {
      this.input.checked = words === field.phrases[1][0];
    } else this.input.value = words;
    this.fit();
  }

  get words() {
    const { input, field } = this;
    const ticked = input instanceof HTMLInputElement && input.checked;
    return field.kind === "flag" ? field.phrases[Number(ticked)][0] : input.value;
  }

  get #parts() {
    return this.words.split(this.field.separator.trim()).map((part) => part.trim()).filter(Boolean);
  }

  /** @param {string} problem or "" */
  complain(problem) {
    setText(this.problem, problem);
    this.input.ariaInvalid = problem ? "true" : null;
  }

  echo() {
    const echo = element("span", { class: "hand" });
    this.#echoes.push(echo);
    this.fit();
    return echo;
  }

  /** Make room for the words, and bring whatever repeats them into step. */
  fit() {
    const { input, field, words } = this;
    for (const echo of this.#echoes) echo.textContent = words || "……";
    for (const tick of this.#ticks) tick.checked = this.#parts.includes(tick.value);
    if (field.kind === "line") input.style.width = `${Math.max(field.size, words.length) + 1}ch`;
    if (input instanceof HTMLTextAreaElement && input.offsetParent) {
      input.style.height = "0";
      input.style.height = `${input.scrollHeight + 2}px`;
    }
  }

  /** @param {string} lang */
  #list(lang) {
    const rows = this.field.phrases.map(([value, offered]) => {
      const tick = element("input", { type: "checkbox", value });
      tick.oninput = () => {
        const others = this.#parts.filter((part) => part !== value);
        this.input.value = (tick.checked ? [...others, value] : others).join(this.field.separator);
        this.input.dispatchEvent(new Event("input", { bubbles: true }));
      };
      this.#ticks.push(tick);
      return element("label", {}, tick, offered);
    });
    return element("details", { lang }, element("summary", {}, say("paper.phrases")), ...rows);
  }
}

/** @param {Field} field */
function options(field) {
  return field.phrases.map(([value, offered]) => element("option", { value }, offered));
}

/** @param {Field} field */
function inputFor(field) {
  if (field.kind === "flag") return element("input", { type: "checkbox" });
  if (field.kind === "list") {
    return element("select", {}, !field.words && element("option", { value: "" }), ...options(field));
  }
  const typed = { autocomplete: "off", spellcheck: "false", placeholder: field.placeholder || null };
  if (field.kind === "line") return element("input", { ...typed, inputmode: field.keyboard });
  return element("textarea", { ...typed, rows: 1, autocapitalize: "off" });
}
