/** How a drill went, and where to go from there. */

import { element } from "../dom.js";
import { closeScreen, openScreen } from "../shell.js";
import { button, documentLink, fill, freeDeskButton, go, goalList, word } from "./widgets.js";

/** @import { Setup, View } from "../types.js" */
/**
 * @typedef {{
 *   shift: string, passed: boolean | null, headline: string, remarks: string[],
 *   goals: [string, boolean][], findings: string[][],
 * }} Outcome
 */

export class Result extends HTMLElement {
  /** @type {Setup | null} */
  #setup = null;
  #drawn = "";

  /** @param {Setup} setup */
  prepare(setup) {
    this.#setup = setup;
    this.#drawn = "";
    this.className = "training";
  }

  /** @param {View} view */
  show(view) {
    /** @type {Outcome | null} */
    const outcome = view.training.outcome;
    if (!outcome) return closeScreen();
    if (!this.#setup || outcome.shift === this.#drawn) return;
    this.#drawn = outcome.shift;
    const verdict = element(
      "header",
      { class: "card", "data-passed": String(outcome.passed) },
      element("h3", {}, outcome.headline),
      element("p", {}, outcome.remarks.join(" ")),
    );
    const findings = outcome.findings.map(([first, ...rest]) =>
      element(
        "div",
        { class: "finding" },
        element("p", {}, rest.length ? element("b", {}, first) : first),
        ...rest.map((line) => element("p", {}, line)),
      ),
    );
    const details = element("div", { class: "card" }, goalList(outcome.goals), ...findings);
    fill(this, verdict, ways(this.#setup, outcome), outcome.goals.length > 0 && details);
  }
}

/**
 * @param {Setup} setup
 * @param {Outcome} outcome
 */
function ways({ stage, training: { attempt, inCharge } }, { shift, passed }) {
  if (!inCharge) return null;
  const debrief = documentLink("debrief", `debrief/${shift}`);
  if (!attempt) return element("div", { class: "buttons" }, debrief, freeDeskButton(attempt));
  return element(
    "div",
    { class: "buttons" },
    button(word("course"), () => openScreen("course"), passed ? "primary" : ""),
    button(word("again"), () => go("drill", attempt), passed ? "" : "primary"),
    debrief,
    button(word("replay"), () => (stage === "replay" ? closeScreen() : go("end"))),
    freeDeskButton(attempt),
  );
}

customElements.define("banco-result", Result);
