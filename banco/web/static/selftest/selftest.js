/** The self-test's screen: one question at a time, with buttons large enough for one thumb. */

import { element } from "../dom.js";
import { Refused, ask } from "../link.js";
import { addScreen, closeScreen, openScreen, remark } from "../shell.js";
import { say } from "../words.js";

/** @import { Setup, View } from "../types.js" */
/**
 * @typedef {{job: string, pin: string, wrong: boolean, colour?: string, sight?: string,
 *   made?: boolean}} Wire
 * @typedef {{seed: number, lamps: Wire[], contacts: Wire[]}} Board
 * @typedef {{asked: number, kind: string | null, question: string | null, heading: string | null,
 *   said: string[], report: string[] | null, outputs: string[], board: Board | null}} Test
 */

/** @type {(name: string, fields?: Record<string, unknown>) => Promise<boolean>} */
async function tell(name, fields = {}) {
  try {
    await ask(`selftest.${name}`, fields);
    return true;
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    remark(error.message);
    return false;
  }
}

/** @type {(key: string, onclick: () => unknown, style?: string) => HTMLButtonElement} */
function button(key, onclick, style = "") {
  return element("button", { type: "button", class: `button ${style}`, onclick }, say(`selftest.${key}`));
}

/** @param {Board} board */
function breadboard({ seed, lamps, contacts }) {
  /** @type {(wire: Wire, part: HTMLElement, name: string) => HTMLElement} */
  const row = (wire, part, name) =>
    element(
      "li",
      { class: wire.wrong && "wrong" },
      part,
      element("span", {}, element("b", {}, name), element("small", {}, wire.pin)),
      wire.sight && wire.sight !== "off" && element("em", {}, say(`selftest.${wire.sight}`)),
      wire.wrong && element("em", {}, say("selftest.mistake")),
    );
  const lampRows = lamps.map((wire, index) => {
    const part = element("i", { class: `led ${wire.sight}`, "data-colour": wire.colour });
    return row(wire, part, `${index + 1}  ${wire.job}`);
  });
  const contactRows = contacts.map((wire) =>
    row(wire, element("i", { class: wire.made ? "contact made" : "contact" }), wire.job),
  );
  return element(
    "figure",
    { class: "breadboard" },
    element("figcaption", {}, say("selftest.board", { seed })),
    element("ul", {}, ...lampRows),
    element("ul", {}, ...contactRows),
  );
}

class Selftest extends HTMLElement {
  /** @type {Test | null | undefined} */
  #test;
  #offer = { realPins: false, locks: false };

  /** @param {Setup} setup */
  prepare(setup) {
    this.#offer = setup.selftest;
    this.#test = undefined;
    if (setup.stage === "selftest") queueMicrotask(() => openScreen("selftest"));
  }

  /** @param {View} view */
  show(view) {
    /** @type {Test | null} */
    const test = view.selftest;
    if (test === this.#test) return;
    this.#test = test;
    if (!test) return this.replaceChildren(...this.#choices());
    const card = test.report ? this.#report(test.report) : this.#question(test);
    this.replaceChildren(card, ...(test.board ? [breadboard(test.board)] : []));
    card.querySelector("h3")?.focus();
  }

  #choices() {
    const seed = element("input", { class: "field", inputmode: "numeric", size: 6 });
    const real = button("real", () => tell("start", { practice: false }), "primary");
    real.disabled = !this.#offer.realPins;
    return [
      element(
        "div",
        { class: "card" },
        element("p", {}, say("selftest.lead")),
        element("p", {}, say(real.disabled ? "selftest.noPins" : "selftest.realAbout")),
        real,
      ),
      element(
        "div",
        { class: "card" },
        element("p", {}, say("selftest.practiceAbout")),
        element("label", {}, say("selftest.seed"), seed),
        button("practice", () => tell("start", { practice: true, seed: seed.value }), "primary"),
      ),
    ];
  }

  /** @param {Test} test */
  #question({ asked, kind, question, heading, said, outputs }) {
    /** @type {(key: string, answer: string, style?: string) => HTMLElement} */
    const answering = (key, answer, style) => button(key, () => tell("answer", { asked, answer }), style);
    const type = { dark: "checkbox", which: "radio" }[kind ?? ""];
    const ticks = type ? outputs.map(() => element("input", { type, name: "output" })) : [];
    const enter = () => {
      const answer = ticks.flatMap((tick, index) => (tick.checked ? [index + 1] : [])).join(" ");
      tell("answer", { asked, answer });
    };
    const moving = kind === "move" || kind === "turn";
    return element(
      "div",
      { class: "card question" },
      element("p", { class: "heading" }, heading),
      element("h3", { tabindex: -1 }, type ? say(`selftest.${kind}`) : question),
      type &&
        element(
          "fieldset",
          { "aria-label": say("selftest.outputs") },
          ...ticks.map((tick, index) => element("label", {}, tick, `${index + 1}  ${outputs[index]}`)),
        ),
      element(
        "div",
        { class: "answers" },
        ...(kind === "watch"
          ? [answering("yes", "y", "primary"), answering("no", "n", "primary")]
          : [button("enter", enter, "primary")]),
      ),
      element(
        "div",
        { class: "others" },
        kind === "watch" && answering("again", "r"),
        moving && this.#offer.locks && answering("unlock", "u"),
        (moving || kind === "watch") && answering("skip", "x"),
        answering("quit", "q", "danger"),
      ),
      ...(type ? [] : said.map((words) => element("p", { class: "said" }, words))),
    );
  }

  /** @param {string[]} lines */
  #report(lines) {
    const leave = async () => (await tell("leave")) && closeScreen();
    return element(
      "div",
      { class: "card" },
      element("h3", { tabindex: -1 }, say("selftest.report")),
      element("pre", {}, lines.join("\n").trim()),
      button("desk", leave, "primary"),
    );
  }
}

customElements.define("banco-selftest", Selftest);
addScreen({
  name: "selftest",
  title: "selftest.title",
  element: new Selftest(),
  when: (/** @type {Setup} */ setup) =>
    setup.granted === "instructor" && ["desk", "selftest"].includes(setup.stage),
});
