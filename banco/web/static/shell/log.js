/** The log, and under it the line on which script steps are typed. */

import { element, setText } from "../dom.js";
import { send } from "../link.js";
import { addPane } from "../shell.js";
import { say } from "../words.js";

/** @import { LogLine, Setup, View } from "../types.js" */

const NAMED = ["refusal", "breach", "danger", "note"]; // kinds that colour alone must not tell

/** @param {LogLine} line */
export function logRow(line) {
  const kind = NAMED.includes(line.kind) && element("b", {}, `${say(`shell.kind.${line.kind}`)}: `);
  return element(
    "p",
    { class: "log-row", "data-kind": line.kind },
    element("time", {}, line.clock),
    element("span", {}, kind, line.text),
  );
}

class Log extends HTMLElement {
  #rows = element("div", { class: "rows", role: "log", "aria-live": "off", tabindex: 0 });
  #command = new CommandLine();
  /** @type {LogLine[] | null} */
  #shown = null;

  /** @param {Setup} setup */
  prepare(setup) {
    this.#shown = null;
    this.#rows.ariaLabel = say("shell.log");
    this.#rows.dataset.empty = say("shell.emptyLog");
    this.#command.hidden = setup.role === "observer";
    this.#command.prepare(setup);
    if (!this.#rows.isConnected) this.append(this.#rows, this.#command);
  }

  /** @param {View} view */
  show({ log }) {
    if (log === this.#shown) return;
    const rows = this.#rows;
    const atEnd = !this.#shown || rows.scrollHeight - rows.scrollTop - rows.clientHeight < 40;
    // The rows that stay are kept, so that reading back or selecting is not disturbed.
    const shown = this.#shown ?? [];
    const start = shown.indexOf(log[0]);
    if (start >= 0) {
      for (let gone = 0; gone < start; gone++) rows.firstChild?.remove();
      rows.append(...log.slice(shown.length - start).map(logRow));
    } else {
      rows.replaceChildren(...log.map(logRow));
    }
    this.#shown = log;
    if (atEnd) rows.scrollTop = rows.scrollHeight;
  }
}

/** Shift with Up or Down recalls earlier steps; the arrows alone belong to the suggestions. */
class CommandLine extends HTMLElement {
  #input = element("input", {
    class: "field",
    list: "usual-steps",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "send",
  });
  #steps = element("datalist", { id: "usual-steps" });
  #send = element("button", { class: "button primary" });
  #answer = element("p", { role: "status" });
  /** @type {string[]} */
  #typed = [];
  #recalled = 0;

  connectedCallback() {
    const form = element("form", {}, this.#input, this.#send, this.#steps);
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#submit(this.#input.value.trim());
    };
    this.#input.onkeydown = (event) => {
      if (!event.shiftKey || !["ArrowUp", "ArrowDown"].includes(event.key)) return;
      event.preventDefault();
      const wanted = this.#recalled + (event.key === "ArrowUp" ? -1 : 1);
      this.#recalled = Math.max(0, Math.min(wanted, this.#typed.length));
      this.#input.value = this.#typed[this.#recalled] ?? "";
    };
    this.replaceChildren(this.#answer, form);
  }

  /** @param {Setup} setup */
  prepare(setup) {
    this.#input.ariaLabel = say("shell.command");
    this.#input.placeholder = say("shell.example");
    this.#send.textContent = say("shell.send");
    this.#answer.textContent = "";
    this.#steps.replaceChildren(...setup.steps.map((value) => element("option", { value })));
  }

  /** @param {string} step */
  async #submit(step) {
    if (!step) return;
    if (step !== this.#typed.at(-1)) this.#typed.push(step);
    this.#recalled = this.#typed.length;
    this.#input.value = this.#answer.textContent = "";
    const reply = await send(step);
    setText(this.#answer, reply.text || say(reply.accepted ? "shell.done" : "shell.kind.refusal"));
    this.#answer.className = reply.accepted ? "" : "refused";
    // A mistyped step comes back to be mended.
    if (reply.status === "unusable" && !this.#input.value) this.#input.value = step;
  }
}

customElements.define("banco-command-line", CommandLine);
customElements.define("banco-log", Log);
addPane({ name: "log", title: "shell.log", element: new Log() });
