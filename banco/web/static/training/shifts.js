/** The stored shifts, each with its debrief and its replay. */

import { element } from "../dom.js";
import { button, documentLink, go, Listing, word } from "./widgets.js";

/**
 * A shift that cannot be read has only its name and its trouble.
 * @typedef {{
 *   name: string, trouble?: string, started: string, length: string, title: string,
 *   trainee: string, breaches: number, passed: boolean | null, result: string | null,
 * }} Shift
 */

export class Shifts extends Listing {
  prepare() {
    this.reset();
  }

  /** @param {Shift[]} newer those that are listed already */
  load(newer = []) {
    this.fetch("shifts", { skip: newer.length }, ({ shifts, more }) => {
      const all = [...newer, ...shifts];
      const list = element("ol", { class: "training-shifts" }, ...all.map(row));
      return [list, more && button(word("older"), () => this.load(all))];
    });
  }
}

/** @param {Shift} shift */
function row(shift) {
  const { name, trouble, title, trainee, result } = shift;
  const number = element("span", { class: "number" }, name);
  if (trouble) return element("li", {}, number, element("p", { class: "bad" }, trouble));
  const facts = [
    shift.started,
    word("length", { length: shift.length }),
    word("breaches", { n: shift.breaches }),
  ];
  return element(
    "li",
    { "data-shift": name },
    number,
    element(
      "p",
      {},
      element("b", {}, [title, trainee].filter(Boolean).join(" · ")),
      element("small", {}, facts.join(" · ")),
      result && element("small", { class: shift.passed ? "good" : "bad" }, result),
    ),
    element(
      "div",
      { class: "buttons", role: "group", "aria-label": word("shift", { name }) },
      button(word("replay"), () => go("replay", { shift: name })),
      documentLink("debrief", `debrief/${name}`),
    ),
  );
}

customElements.define("banco-shifts", Shifts);
