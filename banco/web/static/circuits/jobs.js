/** The jobs that can be done to the chosen part, and the list of those that have been done. */

import { element } from "../dom.js";
import { take, word } from "./steps.js";

/** @import { Job, Part } from "./types.js" */

/**
 * @param {string} text
 * @param {() => unknown} onclick
 * @param {string} kind
 */
export function button(text, onclick, kind = "") {
  return element("button", { type: "button", class: `button ${kind}`, onclick }, text);
}

export class PartJobs extends HTMLElement {
  #drawn = "";
  #instructs = false;

  /** @param {(ends: number[]) => void} putProbes */
  constructor(putProbes) {
    super();
    this.putProbes = putProbes;
  }

  /** @param {boolean} instructs */
  prepare(instructs) {
    this.#instructs = instructs;
    this.#drawn = "";
    this.role = "group";
    this.ariaLabel = word("part");
  }

  /** @param {Part | undefined} part */
  draw(part) {
    const drawn = JSON.stringify([part?.part, part?.jobs, part?.failed]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    if (!part) return this.replaceChildren(element("p", {}, word("choosePart")));
    const focused = this.#controls.findIndex((control) => control === document.activeElement);
    const jobs = part.jobs.map((job) => {
      const text = word(job === "replace" && part.boxed ? "replaceBox" : job);
      return button(text, () => take(`${job} ${part.part}`), job === "bridge" ? "danger" : "");
    });
    const across = button(word("across"), () => this.putProbes(part.ends));
    this.replaceChildren(
      element("h3", {}, part.title),
      element("div", { class: "buttons" }, across, ...jobs),
      ...(this.#instructs && Object.keys(part.failures).length ? [damage(part)] : []),
    );
    this.#controls[Math.min(focused, this.#controls.length - 1)]?.focus();
  }

  get #controls() {
    return [...this.querySelectorAll("button")];
  }
}

/** @param {Part} part */
function damage({ part, failures, failed }) {
  const row = element("div", { class: "buttons" });
  if (failed) {
    const repair = button(word("repair"), () => take(`repair ${part}`));
    row.append(element("strong", {}, word("failed", { how: failed })), repair);
  } else {
    const options = Object.entries(failures).map(([value, text]) => element("option", { value }, text));
    const how = element("select", { class: "field", "aria-label": word("failure") }, ...options);
    row.append(how, button(word("inject"), () => take(`fault ${part} ${how.value}`), "danger"));
  }
  return row;
}

export class JobsDone extends HTMLElement {
  /** @param {Job[]} jobs */
  draw(jobs) {
    const lines = jobs.map(({ number, said, done }) =>
      element("li", { value: number, class: done ? null : "refused" }, said),
    );
    this.role = "group";
    this.tabIndex = 0;
    this.ariaLabel = word("jobs");
    const list = element("ol", {}, ...lines.reverse());
    this.replaceChildren(lines.length ? list : element("p", {}, word("noJobs")));
  }
}

customElements.define("banco-part-jobs", PartJobs);
customElements.define("banco-jobs-done", JobsDone);
